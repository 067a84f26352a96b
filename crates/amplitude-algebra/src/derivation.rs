//! From a declared decay to its squared amplitude.
//!
//! The amplitude is a sum of form factors times structures. A form factor is a sum over mediators of
//! residue / (p² − m²), so the cost of squaring does not grow with the number of mediators.

use std::collections::{BTreeMap, HashMap};
use std::rc::Rc;

use amplitude_syntax::{Colour, Decay, Diagnostic, Lorentz, Model, Particle, Rational, Spin};
use itertools::Itertools;

use crate::colour::{self, Tensor};
use crate::lorentz::{Expression, Port, Scalar, Symbol, index, momentum};
use crate::polarisations::{self, Polarisations};
use crate::rules::Fitted;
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
    pub residues: Rc<BTreeMap<usize, Residue>>,
}

/// A decay's amplitude and its square.
#[derive(Clone, Debug, Default)]
pub struct Derivation {
    /// The diagrams, by spectator.
    pub diagrams: Vec<Diagram>,
    /// The structures, by spectator.
    pub structures: Rc<Vec<Structure>>,
    /// The real symmetric matrix T with |M|² = Σ F_k T_kl conj(F_l), summed over the spins and
    /// colours of the daughters and averaged over the parent's.
    pub squares: Rc<Vec<Vec<Scalar>>>,
    /// For each of the decay's channels, whether its amplitude is zero for all inputs.
    pub vanishes: Vec<bool>,
    /// Equal for the derivations of one [`Patterns`] that have the same algebra.
    pub pattern: usize,
}

/// The algebra that has been done. Hundreds of decays share a few dozen patterns of spins, colours and vertices.
#[derive(Default)]
pub struct Patterns {
    sums: SpinSums,
    /// Each with the position of every diagram among the trees.
    known: HashMap<Pattern, (Derivation, Vec<usize>)>,
}

/// All that the algebra of a decay depends on.
#[derive(PartialEq, Eq, Hash)]
struct Pattern {
    legs: Vec<Line>,
    scalar_leg: Option<usize>,
    trees: Vec<Outline>,
}

/// A tree's mediator, its vertices, and the products of couplings that do not vanish.
type Outline = (Option<Line>, Vec<Junction>, Vec<Vec<usize>>);
/// The spin, whether it is massless, and the colour.
type Line = (Spin, bool, Colour);

/// All that the algebra sees of a vertex.
#[derive(PartialEq, Eq, Hash)]
struct Junction {
    lorentz: Lorentz,
    /// Empty for a short form.
    structures: Vec<amplitude_syntax::Structure>,
    is_conjugate: bool,
    /// The colour and the line at each leg.
    legs: Vec<(Colour, usize)>,
}

impl Junction {
    fn of(model: &Model, fitted: &Fitted) -> Junction {
        let vertex = &model.vertices[fitted.vertex];
        let legs = vertex.fields.iter().zip(&fitted.ends).map(|(&field, end)| (model.colour(field), end.line));
        Junction {
            lorentz: vertex.lorentz,
            structures: if vertex.lorentz == Lorentz::General { vertex.structures.clone() } else { Vec::new() },
            is_conjugate: fitted.is_conjugate,
            legs: legs.collect(),
        }
    }
}

/// Derives a decay. It is an error if its vertices give no diagram, or none with a `via` particle.
/// There are no diagrams in the result if all are zero, as they may be for one flavour of a loop,
/// or if it is a `loop decay`, which [`one_loop`](crate::one_loop) derives.
pub fn derive(model: &Model, decay: &Decay, patterns: &mut Patterns) -> Result<Derivation, Diagnostic> {
    if decay.is_loop {
        return Ok(Derivation { vanishes: vec![false; decay.channels.len()], ..Derivation::default() });
    }
    let trees = trees(model, decay);
    check(model, decay, &trees)?;
    Ok(patterns.derive(model, decay, &trees, None))
}

/// The part of spin 0 of a decay with a virtual vector boson at this leg: its amplitude with the boson's momentum in
/// place of the polarisation.
pub fn derive_scalar_part(model: &Model, decay: &Decay, leg: usize, patterns: &mut Patterns) -> Derivation {
    patterns.derive(model, decay, &trees(model, decay), Some(leg))
}

impl Patterns {
    fn derive(&mut self, model: &Model, decay: &Decay, trees: &[Tree], scalar_leg: Option<usize>) -> Derivation {
        let line = |field| (model.particle(field).spin, model.particle(field).is_massless, model.colour(field));
        let entries = trees.iter().map(|tree| tree.entries(model, &decay.channels)).collect_vec();
        // The kernels of a leg with a Lorentz index are long, and so are not written again for each choice of vanishing couplings.
        let is_general = decay.legs.len() == 4
            && decay.legs.iter().any(|leg| matches!(line(leg.field).0, Spin::Vector | Spin::VectorSpinor));
        let described = trees.iter().zip(&entries).map(|(tree, entries)| {
            let mut products = tree.all_products(model);
            let is_live = |couplings: &Vec<usize>| tree.is_live(model, couplings, &entries.places);
            if !is_general || !products.iter().any(is_live) {
                products.retain(is_live);
            }
            let junctions = tree.vertices.iter().map(|vertex| Junction::of(model, vertex)).collect();
            (tree.exchange.map(|exchange| line(exchange.mediator)), junctions, products)
        });
        let legs = decay.legs.iter().map(|leg| line(leg.field)).collect();
        let (pattern, number) = (Pattern { legs, scalar_leg, trees: described.collect() }, self.known.len());
        let (known, positions) = self.known.entry(pattern).or_insert_with_key(|pattern| {
            let (derivation, positions) = algebra(model, decay, trees, pattern, &mut self.sums);
            (Derivation { pattern: number, ..derivation }, positions)
        });
        let mut derivation = Derivation { vanishes: vec![true; decay.channels.len()], ..known.clone() };
        for (diagram, &position) in derivation.diagrams.iter_mut().zip(&*positions) {
            diagram.tree = trees[position].clone();
            let used =
                diagram.residues.values().flatten().map(|product| &product.couplings).sorted().dedup().collect_vec();
            for (channel, vanishes) in derivation.vanishes.iter_mut().enumerate().filter(|(_, vanishes)| **vanishes) {
                let places = entries[position].of_channel(channel);
                *vanishes = !used.iter().any(|couplings| diagram.tree.is_live(model, couplings, places));
            }
        }
        derivation
    }
}

/// The diagrams and the squares of a new pattern, and the position of each diagram among the trees.
fn algebra(
    model: &Model,
    decay: &Decay,
    trees: &[Tree],
    pattern: &Pattern,
    sums: &mut SpinSums,
) -> (Derivation, Vec<usize>) {
    let mut legs = decay.legs.iter().map(|leg| model.particle(leg.field).clone()).collect_vec();
    let factor = pattern.scalar_leg.map_or(Expression::scalar(Scalar::constant(1)), |leg| {
        legs[leg].spin = Spin::Scalar;
        Expression::dot(&momentum(leg as u8), &index(Port::leg(leg as u8)))
    });
    let (legs, mut derivation) = (legs.iter().collect_vec(), Derivation::default());
    let is_added = |&at: &usize| derivation.add(model, &legs, &trees[at], &pattern.trees[at].2, &factor);
    let positions = (0..trees.len()).filter(is_added).collect_vec();
    if legs.len() == 4 {
        derivation.sort_structures();
    }
    let is_invariant = |&position: &usize| {
        let amplitude = |couplings: &Vec<usize>| trees[position].amplitude(model, couplings);
        pattern.trees[position].2.iter().all(|couplings| polarisations::is_invariant(&legs, &amplitude(couplings)))
    };
    let is_transverse = legs.len() == 3 && !positions.iter().all(is_invariant);
    let squares = squares(&legs, &derivation.structures, is_transverse, sums);
    (Derivation { squares: squares.into(), ..derivation }, positions)
}

/// The matrix of [`Derivation::squares`].
fn squares(legs: &[&Particle], structures: &[Structure], is_transverse: bool, sums: &mut SpinSums) -> Vec<Vec<Scalar>> {
    let average = Rational::new(1, square::states(legs[0]) * colour::dimension(legs[0].colour));
    let colours = structures.iter().map(|structure| &structure.colour).sorted().dedup().collect_vec();
    let overlaps = colours.iter().map(|a| colours.iter().map(|b| a.overlap(b) * average).collect_vec()).collect_vec();
    let colour_of = structures.iter().map(|own| colours.partition_point(|&colour| *colour < own.colour)).collect_vec();
    let lorentz = structures.iter().map(|structure| &structure.lorentz).collect_vec();
    let polarisations = Polarisations::new(legs, lorentz, is_transverse);
    let mut squares: Vec<Vec<Scalar>> = Vec::new();
    for k in 0..structures.len() {
        let entry = |l: usize| match overlaps[colour_of[k]][colour_of[l]] {
            _ if l < k => squares[l][k].clone(),
            colour if colour == 0.into() => Scalar::default(),
            colour => polarisations.sum(sums, k, l).scaled(colour),
        };
        squares.push((0..structures.len()).map(entry).collect());
    }
    squares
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
    /// Adds a diagram with these products of couplings. Returns false, and adds nothing, if it is zero.
    fn add(
        &mut self,
        model: &Model,
        legs: &[&Particle],
        tree: &Tree,
        products: &[Vec<usize>],
        factor: &Expression,
    ) -> bool {
        let spectator = match tree.exchange {
            Some(exchange) => exchange.spectator,
            None if legs.len() == 3 => 0,
            None => self.structures.first().map_or(1, |structure| structure.spectator),
        };
        let mut residues: BTreeMap<usize, Residue> = BTreeMap::new();
        for couplings in products {
            let colour = tree.colour_of(model, couplings);
            if colour.overlap(&colour) == 0.into() {
                continue;
            }
            for (factors, scalar) in (&tree.amplitude(model, couplings) * factor).on_shell(legs).terms() {
                let parts = independent(scalar, legs.len()).collect(|symbol| matches!(symbol, Symbol::Dot(..)));
                for (dots, masses) in parts {
                    let lorentz = Expression::term(factors.clone(), Scalar::term(dots, 1.into()));
                    let (position, ratio) = self.place(Structure { spectator, colour: colour.clone(), lorentz });
                    let product = Product { couplings: couplings.clone(), masses: masses.scaled(ratio) };
                    residues.entry(position).or_default().push(product);
                }
            }
        }
        let is_live = !residues.is_empty();
        self.diagrams.extend(is_live.then(|| Diagram { tree: tree.clone(), spectator, residues: residues.into() }));
        is_live
    }

    /// In a fixed order, decays whose diagrams come in another order or are conjugated can share their kernels.
    fn sort_structures(&mut self) {
        let key = |&at: &usize| (self.structures[at].spectator, &self.structures[at].lorentz);
        let order = (0..self.structures.len()).sorted_by_key(key).collect_vec();
        for Diagram { residues, .. } in &mut self.diagrams {
            let moved = order.iter().enumerate().filter_map(|(new, old)| Some((new, residues.get(old)?.clone())));
            *residues = Rc::new(moved.collect());
        }
        self.structures = Rc::new(order.iter().map(|&old| self.structures[old].clone()).collect());
    }

    /// The position of the known structure that this one is a multiple of, and the multiple.
    fn place(&mut self, new: Structure) -> (usize, Rational) {
        let known = self.structures.iter().enumerate().find_map(|(position, old)| {
            let is_alike = old.spectator == new.spectator && old.lorentz == new.lorentz;
            Some((position, is_alike.then(|| new.colour.ratio(&old.colour))??))
        });
        known.unwrap_or_else(|| {
            Rc::make_mut(&mut self.structures).push(new);
            (self.structures.len() - 1, 1.into())
        })
    }
}
