//! From a declared decay to its squared amplitude.
//!
//! The amplitude is a sum of form factors times structures. A form factor is a sum over mediators of
//! residue / (p² − m²), so the cost of squaring does not grow with the number of mediators.

use std::collections::BTreeMap;

use amplitude_syntax::{Decay, Diagnostic, Model, Particle, Rational, Spin};
use itertools::Itertools;

use crate::colour::{self, Tensor};
use crate::lorentz::{Expression, Port, Scalar, Symbol, index, momentum};
use crate::square::{self, SpinSums, independent};
use crate::topology::{Tree, trees};

/// What a form factor multiplies.
#[derive(Clone, Debug)]
pub struct Structure {
    /// The spectator of the diagrams that add to the form factor, or 0 in a two-body decay.
    pub spectator: usize,
    /// The colour part.
    pub colour: Tensor,
    /// The spin part.
    pub lorentz: Expression,
}

/// One coupling from each vertex of a diagram, times a polynomial in the masses.
#[derive(Clone, Debug)]
pub struct Product {
    /// For each vertex, a position in its couplings.
    pub couplings: Vec<usize>,
    /// The polynomial.
    pub masses: Scalar,
}

/// A diagram's share of one form factor.
pub type Residue = Vec<Product>;

/// A diagram that does not vanish.
#[derive(Clone, Debug)]
pub struct Diagram {
    /// Its lines and vertices.
    pub tree: Tree,
    /// The spectator of its structures. A vertex with four legs joins those of some exchange.
    pub spectator: usize,
    /// Its residues, by position in [`Derivation::structures`].
    pub residues: BTreeMap<usize, Residue>,
}

/// A decay's amplitude and its square.
#[derive(Clone, Debug, Default)]
pub struct Derivation {
    /// The diagrams, by spectator.
    pub diagrams: Vec<Diagram>,
    /// The structures, by spectator.
    pub structures: Vec<Structure>,
    /// The real symmetric matrix T with |M|² = Σ F_k T_kl conj(F_l), summed over the spins and
    /// colours of the daughters and averaged over the parent's.
    pub squares: Vec<Vec<Scalar>>,
}

/// Derives a decay. It is an error if its vertices give no diagram, or none with a `via` particle.
/// There are no diagrams in the result if all are zero, as they may be for one flavour of a loop,
/// or if it is a `loop decay`, which [`one_loop`](crate::one_loop) derives.
pub fn derive(model: &Model, decay: &Decay, sums: &mut SpinSums) -> Result<Derivation, Diagnostic> {
    if decay.is_loop {
        return Ok(Derivation::default());
    }
    check(model, decay, &trees(model, decay))?;
    let legs = decay.legs.iter().map(|leg| model.particle(leg.field)).collect_vec();
    Ok(contracted_with(&Expression::scalar(Scalar::constant(1)), model, decay, &legs, sums))
}

/// The part of spin 0 of a decay whose last daughter is a virtual vector boson: its amplitude with
/// the boson's momentum in place of the polarisation.
pub fn derive_scalar_part(model: &Model, decay: &Decay, sums: &mut SpinSums) -> Derivation {
    let (mut legs, last) = (decay.legs.iter().map(|leg| model.particle(leg.field)).collect_vec(), decay.legs.len() - 1);
    let scalar = Particle { spin: Spin::Scalar, ..legs[last].clone() };
    legs[last] = &scalar;
    let along_momentum = Expression::dot(&momentum(last as u8), &index(Port::leg(last as u8)));
    contracted_with(&along_momentum, model, decay, &legs, sums)
}

fn contracted_with(
    factor: &Expression,
    model: &Model,
    decay: &Decay,
    legs: &[&Particle],
    sums: &mut SpinSums,
) -> Derivation {
    let mut derivation = Derivation::default();
    for tree in trees(model, decay) {
        derivation.add(model, decay, legs, tree, factor);
    }
    let average = Rational::new(1, square::states(legs[0]) * colour::dimension(legs[0].colour));
    let structures = &derivation.structures;
    for (k, a) in structures.iter().enumerate() {
        let entry = |(l, b): (usize, &Structure)| match derivation.squares.get(l) {
            Some(earlier) => earlier[k].clone(),
            None => sums.of(legs, &a.lorentz, &b.lorentz).scaled(a.colour.overlap(&b.colour) * average),
        };
        let row = structures.iter().enumerate().map(entry).collect();
        derivation.squares.push(row);
    }
    derivation
}

fn check(model: &Model, decay: &Decay, trees: &[Tree]) -> Result<(), Diagnostic> {
    let name = model.decay_name(decay);
    let mediates =
        |particle: usize| trees.iter().filter_map(|tree| tree.exchange).any(|e| e.mediator.particle == particle);
    if let Some(&(particle, span)) = decay.via.iter().find(|via| !mediates(via.0)) {
        let message = format!("no diagram of `{name}` has the mediator `{}`", model.particles[particle].name);
        return Err(Diagnostic::new(span, message));
    }
    if trees.is_empty() {
        let help = "no declared vertex, or pair of vertices, joins these particles";
        return Err(Diagnostic::new(decay.origin.span, format!("`{name}` has no diagram")).help(help));
    }
    Ok(())
}

impl Derivation {
    /// Whether the amplitude is zero for all inputs, at these indices of the legs.
    pub fn vanishes(&self, model: &Model, channel: &[usize]) -> bool {
        self.diagrams.iter().all(|Diagram { tree, residues, .. }| {
            residues.values().flatten().all(|product| tree.vanishes(model, channel, &product.couplings))
        })
    }

    fn add(&mut self, model: &Model, decay: &Decay, legs: &[&Particle], tree: Tree, factor: &Expression) {
        let spectator = match tree.exchange {
            Some(exchange) => exchange.spectator,
            None if legs.len() == 3 => 0,
            None => self.structures.first().map_or(1, |structure| structure.spectator),
        };
        let colour = tree.colour(model);
        let choices = tree.vertices.iter().map(|fitted| 0..model.vertices[fitted.vertex].couplings.len());
        let mut residues: BTreeMap<usize, Residue> = BTreeMap::new();
        let is_live = |c: &Vec<usize>| !decay.channels.iter().all(|channel| tree.vanishes(model, channel, c));
        for couplings in choices.multi_cartesian_product().filter(is_live) {
            for (factors, scalar) in (&tree.amplitude(model, &couplings) * factor).on_shell(legs).terms() {
                let parts = independent(scalar, legs.len()).collect(|symbol| matches!(symbol, Symbol::Dot(..)));
                for (dots, masses) in parts {
                    let lorentz = Expression::term(factors.clone(), Scalar::term(dots, 1.into()));
                    let (position, ratio) = self.place(Structure { spectator, colour: colour.clone(), lorentz });
                    let product = Product { couplings: couplings.clone(), masses: masses.scaled(ratio) };
                    residues.entry(position).or_default().push(product);
                }
            }
        }
        if !residues.is_empty() {
            self.diagrams.push(Diagram { tree, spectator, residues });
        }
    }

    /// The position of the known structure that this one is a multiple of, and the multiple.
    fn place(&mut self, new: Structure) -> (usize, Rational) {
        let known = self.structures.iter().enumerate().find_map(|(position, old)| {
            let is_alike = old.spectator == new.spectator && old.lorentz == new.lorentz;
            Some((position, is_alike.then(|| new.colour.ratio(&old.colour))??))
        });
        known.unwrap_or_else(|| {
            self.structures.push(new);
            (self.structures.len() - 1, 1.into())
        })
    }
}
