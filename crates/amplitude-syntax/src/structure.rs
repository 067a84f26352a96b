//! What a coupling multiplies in a Feynman rule: colour tensors times a Lorentz structure.
//!
//! All numbers in a structure are real fractions. Any i belongs to the coupling, which is why the basic tensors
//! are i ε and i f.

use std::collections::BTreeMap;

use num_traits::Zero;

use crate::colour::{ColourFactor, ColourIndex, sort_antisymmetric};
use crate::expr::Rational;

/// What a Lorentz index of a tensor is contracted with.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Slot {
    /// The incoming momentum of the leg in this position.
    Momentum(u8),
    /// The polarisation of the leg in this position. That of spin 2 fills two slots.
    Leg(u8),
    /// The other slot with this number.
    Summed(u8),
}

/// The bilinear bar(ψ^c_left) γ…γ P ψ_right of the anticommuting fields at two legs.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Bilinear {
    /// The position of the barred leg.
    pub left: u8,
    /// The position of the other.
    pub right: u8,
    /// The slot of each γ matrix.
    pub gammas: Vec<Slot>,
    /// Whether the projector P is P_L.
    pub is_left: bool,
}

impl Bilinear {
    /// Exchanges the ends and reverses the matrices, the projector among them.
    fn reverse(&mut self) {
        std::mem::swap(&mut self.left, &mut self.right);
        self.gammas.reverse();
        self.is_left ^= self.gammas.len() % 2 == 1;
    }
}

/// A product of Lorentz tensors.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Monomial {
    /// One for each pair of fermions.
    pub bilinears: Vec<Bilinear>,
    /// Metric tensors.
    pub dots: Vec<[Slot; 2]>,
    /// Each is i ε^abcd, with ε^0123 = −1.
    pub epsilons: Vec<[Slot; 4]>,
}

impl Monomial {
    /// Every slot.
    pub fn slots(&self) -> impl Iterator<Item = Slot> {
        let gammas = self.bilinears.iter().flat_map(|bilinear| &bilinear.gammas);
        gammas.chain(self.dots.iter().flatten()).chain(self.epsilons.iter().flatten()).copied()
    }

    /// Every slot, in the same order.
    pub fn slots_mut(&mut self) -> impl Iterator<Item = &mut Slot> {
        let gammas = self.bilinears.iter_mut().flat_map(|bilinear| &mut bilinear.gammas);
        gammas.chain(self.dots.iter_mut().flatten()).chain(self.epsilons.iter_mut().flatten())
    }

    /// Writes it in a fixed way, and returns the number that multiplies the result.
    pub(crate) fn normalise(&mut self) -> i128 {
        let mut factor = self.contract();
        for bilinear in self.bilinears.iter_mut().filter(|bilinear| bilinear.left > bilinear.right) {
            bilinear.reverse();
            if bilinear.gammas.len() % 2 == 1 {
                factor = -factor;
            }
        }
        self.bilinears.sort();
        self.renumber();
        for epsilon in &mut self.epsilons {
            factor *= sort_antisymmetric(epsilon);
        }
        self.epsilons.sort();
        self.dots.iter_mut().for_each(|dot| dot.sort());
        self.dots.sort();
        factor
    }

    /// Takes out each metric tensor that has a summed index. Returns 4 for each trace of one.
    fn contract(&mut self) -> i128 {
        let mut factor = 1;
        while let Some(at) = self.dots.iter().position(|dot| dot.iter().any(|slot| matches!(slot, Slot::Summed(_)))) {
            let mut dot = self.dots.remove(at);
            dot.sort();
            let [other, summed] = dot;
            match self.slots_mut().find(|slot| **slot == summed) {
                Some(twin) => *twin = other,
                None => factor *= 4,
            }
        }
        factor
    }

    /// Numbers the summed indices in the order in which they appear.
    fn renumber(&mut self) {
        let mut numbers = BTreeMap::new();
        for slot in self.slots_mut() {
            if let Slot::Summed(number) = slot {
                let next = numbers.len() as u8;
                *number = *numbers.entry(*number).or_insert(next);
            }
        }
    }

    fn move_legs(&mut self, places: &[u8]) {
        for slot in self.slots_mut() {
            if let Slot::Momentum(leg) | Slot::Leg(leg) = slot {
                *leg = places[usize::from(*leg)];
            }
        }
        for bilinear in &mut self.bilinears {
            bilinear.left = places[usize::from(bilinear.left)];
            bilinear.right = places[usize::from(bilinear.right)];
        }
    }

    /// Turns it into that of the conjugate vertex, whose momenta are reversed, but for the sign that is returned.
    fn conjugate(&mut self) -> i128 {
        for bilinear in &mut self.bilinears {
            bilinear.reverse();
            bilinear.is_left = !bilinear.is_left;
        }
        let momenta = self.slots().filter(|slot| matches!(slot, Slot::Momentum(_))).count();
        if (momenta + self.epsilons.len()) % 2 == 1 { -1 } else { 1 }
    }
}

/// What one coupling multiplies.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Structure {
    /// The colour tensors, which multiply each other.
    pub colour: Vec<ColourFactor>,
    /// The terms of the Lorentz structure, in order.
    pub lorentz: Vec<(Monomial, Rational)>,
}

impl Structure {
    /// The structure with these factors and terms, written in a fixed way.
    pub(crate) fn new(mut colour: Vec<ColourFactor>, terms: Vec<(Monomial, Rational)>) -> Structure {
        let sign = sort_colour(&mut colour);
        let mut sums: BTreeMap<Monomial, Rational> = BTreeMap::new();
        for (mut monomial, weight) in terms {
            let factor = monomial.normalise();
            *sums.entry(monomial).or_default() += weight * (sign * factor);
        }
        Structure { colour, lorentz: sums.into_iter().filter(|(_, weight)| !weight.is_zero()).collect() }
    }

    /// The structure, or its Hermitian conjugate, with each leg moved to its new place.
    pub(crate) fn read(&self, places: &[u8], is_conjugate: bool) -> Structure {
        let Structure { mut colour, mut lorentz } = self.clone();
        let mut sign = 1;
        for factor in &mut colour {
            for (_, index) in &mut factor.indices {
                if let ColourIndex::Leg(leg) = index {
                    *leg = places[usize::from(*leg)];
                }
            }
            if is_conjugate {
                sign *= factor.conjugate();
            }
        }
        for (monomial, weight) in &mut lorentz {
            monomial.move_legs(places);
            if is_conjugate {
                *weight *= sign * monomial.conjugate();
            }
        }
        Structure::new(colour, lorentz)
    }

    /// The x with `self` = x `other`, if they are written alike.
    pub(crate) fn ratio(&self, other: &Structure) -> Option<Rational> {
        if self.colour != other.colour || self.lorentz.len() != other.lorentz.len() {
            return None;
        }
        let ratio = self.lorentz.first()?.1 / other.lorentz.first()?.1;
        let mut pairs = self.lorentz.iter().zip(&other.lorentz);
        pairs.all(|(own, theirs)| own.0 == theirs.0 && own.1 == ratio * theirs.1).then_some(ratio)
    }
}

/// Writes a product of colour tensors in a fixed way, and returns the sign that this costs.
pub(crate) fn sort_colour(factors: &mut [ColourFactor]) -> i128 {
    let sign = factors.iter_mut().map(ColourFactor::sort).product();
    factors.sort();
    sign
}
