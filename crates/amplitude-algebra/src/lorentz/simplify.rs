//! Contraction of indices, and the reduction of an amplitude to a small basis of structures.

use amplitude_syntax::{Particle, Spin, sort_antisymmetric};
use itertools::Itertools;

use super::expression::{Expression, Factors};
use super::ids::{Momentum, Port, Scalar, Symbol, Vector};

impl Factors {
    /// Sums the repeated indices of scalar products, and moves products of momenta to the scalar.
    pub fn contracted(mut self) -> (Factors, Scalar) {
        let (mut scalar, mut pending) = (Scalar::constant(1), std::mem::take(&mut self.dots));
        'pending: while let Some(mut dot) = pending.pop() {
            dot.sort();
            match dot {
                [Vector::Momentum(a), Vector::Momentum(b)] => scalar = &scalar * &Scalar::variable(Symbol::Dot(a, b)),
                [a, b] if a == b => scalar = scalar.scaled(4),
                [a, b] => {
                    for (index, other) in
                        [(b, a), (a, b)].into_iter().filter(|(index, _)| matches!(index, Vector::Index(_)))
                    {
                        let mut elsewhere = self.vectors_mut().chain(pending.iter_mut().flatten());
                        if let Some(twin) = elsewhere.find(|vector| **vector == index) {
                            *twin = other;
                            continue 'pending;
                        }
                    }
                    self.dots.push(dot);
                }
            }
        }
        (self, scalar)
    }

    /// Writes the last two ε tensors as the determinant of metric tensors that their product is.
    pub(crate) fn without_epsilon_pair(&self) -> Option<Expression> {
        let (rest, [first, second]) = self.epsilons.split_last_chunk()?;
        let term = |mut order: Vec<usize>| {
            let mut factors = Factors { epsilons: rest.to_vec(), ..self.clone() };
            factors.dots.extend(first.iter().zip(&order).map(|(&vector, &place)| [vector, second[place]]));
            Expression::term(factors, Scalar::constant(sort_antisymmetric(&mut order)))
        };
        Some((0..4).permutations(4).map(term).sum())
    }

    /// The same product with a fixed order of factors, and a fixed name for each summed index.
    fn sorted(mut self) -> Factors {
        self.chains.sort();
        self.dots.sort();
        let mut summed = Vec::new();
        for vector in self.vectors_mut() {
            if matches!(*vector, Vector::Index(port) if port.as_leg().is_none()) {
                let known = summed.iter().position(|seen| seen == vector);
                let number = known.unwrap_or(summed.len());
                summed.extend(known.is_none().then_some(*vector));
                *vector = Vector::Index(Port::summed(number as u8));
            }
        }
        self
    }
}

impl Expression {
    /// Applies momentum conservation, the Dirac equation and the transversality of massive particles,
    /// so that equal structures from different diagrams are written alike.
    pub fn on_shell(&self, legs: &[&Particle]) -> Expression {
        let mut reduced = Expression::default();
        // Terms wait together, so that those which meet again are rewritten once.
        let mut pending = self.contracted();
        while let Some((factors, coefficient)) = pending.pop() {
            let Some(rewritten) = step(&factors, legs) else {
                reduced.add_term(symmetrised(factors.sorted(), legs), coefficient);
                continue;
            };
            for (factors, weight) in rewritten.terms() {
                let (factors, scalar) = factors.clone().contracted();
                pending.add_term(factors, &(weight * &scalar) * &coefficient);
            }
        }
        reduced
    }

    /// Sums the repeated indices of scalar products in every term.
    pub(crate) fn contracted(&self) -> Expression {
        self.map(|factors| {
            let (mut factors, scalar) = factors.contracted();
            factors.dots.sort();
            Expression::term(factors, scalar)
        })
    }
}

/// The first rewriting that applies, if any.
fn step(factors: &Factors, legs: &[&Particle]) -> Option<Expression> {
    let is_transverse = |leg: u8| has_index(legs[leg as usize]) && !legs[leg as usize].is_massless;
    for (at, &dot) in factors.dots.iter().enumerate() {
        match dot {
            [Vector::Momentum(Momentum::Leg(a)), Vector::Index(b)] if b.as_leg() == Some(a) && is_transverse(a) => {
                return Some(Expression::default());
            }
            // A polarisation of spin 2 has no trace.
            [Vector::Index(a), Vector::Index(b)] if a == b.twin() && a.as_leg().is_some() => {
                return Some(Expression::default());
            }
            [Vector::Momentum(Momentum::Leg(a)), _] if Some(a) == redundant(legs, &[]) => {
                return Some(conserved(factors, a, legs, |copy| &mut copy.dots[at][0]));
            }
            _ => {}
        }
    }
    factors
        .without_epsilon_pair()
        .or_else(|| epsilon_step(factors, legs))
        .or_else(|| (0..factors.chains.len()).find_map(|at| chain_step(factors, at, legs)))
}

/// The first rewriting of a lone ε tensor: no redundant momentum, and then its arguments in order.
fn epsilon_step(factors: &Factors, legs: &[&Particle]) -> Option<Expression> {
    let vectors = factors.epsilons.first()?;
    if let Some(leg) = redundant(legs, &[])
        && let Some(place) = vectors.iter().position(|&vector| vector == Vector::of_leg(leg))
    {
        return Some(conserved(factors, leg, legs, |copy| &mut copy.epsilons[0][place]));
    }
    if vectors.is_sorted_by(|a, b| a < b) {
        return None;
    }
    let mut sorted = factors.clone();
    let sign = sort_antisymmetric(&mut sorted.epsilons[0]);
    Some(Expression::term(sorted, Scalar::constant(sign)))
}

/// A polarisation of spin 2 is symmetric. So of a reduced term and the one with the two indices exchanged, the lesser
/// stands for both, if that is reduced too.
fn symmetrised(mut factors: Factors, legs: &[&Particle]) -> Factors {
    for leg in legs.iter().positions(|leg| leg.spin == Spin::Tensor) {
        let mut exchanged = factors.clone();
        for vector in exchanged.vectors_mut() {
            if let Vector::Index(port) = vector
                && port.as_leg() == Some(leg as u8)
            {
                *port = port.twin();
            }
        }
        exchanged.dots.iter_mut().for_each(|dot| dot.sort());
        if step(&exchanged, legs).is_none() {
            factors = factors.min(exchanged.sorted());
        }
    }
    factors
}

/// The first rewriting of one chain: its ends in order, no redundant momentum, the Dirac equation at
/// either end, and then one anticommutation.
fn chain_step(factors: &Factors, at: usize, legs: &[&Particle]) -> Option<Expression> {
    let chain = &factors.chains[at];
    let vectors = &chain.gammas.vectors;
    let [left, right] = [chain.left, chain.right].map(|port| port.as_leg().expect("an open chain ends on legs"));
    let edited = |weight: Scalar, edit: &dyn Fn(&mut Factors)| {
        let mut copy = factors.clone();
        edit(&mut copy);
        Expression::term(copy, weight)
    };
    if left > right {
        let (sign, flipped) = chain.flipped();
        return Some(edited(Scalar::constant(sign), &|copy| copy.chains[at] = flipped.clone()));
    }
    if let Some(leg) = redundant(legs, &[left, right])
        && let Some(place) = vectors.iter().position(|&vector| vector == Vector::of_leg(leg))
    {
        return Some(conserved(factors, leg, legs, |copy| &mut copy.chains[at].gammas.vectors[place]));
    }
    if vectors.first() == Some(&Vector::of_leg(left)) {
        let mass = -Scalar::variable(Symbol::Mass(left));
        return Some(edited(mass, &|copy| _ = copy.chains[at].gammas.vectors.remove(0)));
    }
    if vectors.last() == Some(&Vector::of_leg(right)) {
        return Some(edited(Scalar::variable(Symbol::Mass(right)), &|copy| {
            let gammas = &mut copy.chains[at].gammas;
            gammas.vectors.pop();
            gammas.is_left = !gammas.is_left;
        }));
    }
    // Anticommute towards the order in which each end's momentum stands next to its spinor.
    let rank = |vector: Vector| (vector != Vector::of_leg(left), vector == Vector::of_leg(right), vector);
    let place = vectors.windows(2).position(|pair| rank(pair[0]) >= rank(pair[1]))?;
    let contracted = |weight: i128| {
        edited(Scalar::constant(weight), &|copy| {
            copy.chains[at].gammas.vectors.drain(place..place + 2);
            copy.dots.push([vectors[place], vectors[place + 1]]);
        })
    };
    if vectors[place] == vectors[place + 1] {
        return Some(contracted(1));
    }
    let swapped = edited(Scalar::constant(-1), &|copy| copy.chains[at].gammas.vectors.swap(place, place + 1));
    Some(contracted(2) + swapped)
}

/// The leg whose momentum is written through the others: not one of `ends`, and by preference no
/// particle with a Lorentz index, whose own momentum is transverse, and not the parent.
fn redundant(legs: &[&Particle], ends: &[u8]) -> Option<u8> {
    (0..legs.len() as u8).filter(|leg| !ends.contains(leg)).min_by_key(|&leg| (has_index(legs[leg as usize]), leg == 0))
}

fn has_index(particle: &Particle) -> bool {
    particle.spin.lorentz_indices() > 0
}

/// Replaces the momentum of `leg`, at one place, by minus the sum of the others.
fn conserved(
    factors: &Factors,
    leg: u8,
    legs: &[&Particle],
    place: impl Fn(&mut Factors) -> &mut Vector,
) -> Expression {
    let replaced = |other: u8| {
        let mut copy = factors.clone();
        *place(&mut copy) = Vector::of_leg(other);
        Expression::term(copy, Scalar::constant(-1))
    };
    (0..legs.len() as u8).filter(|&other| other != leg).map(replaced).sum()
}
