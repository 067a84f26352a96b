//! From a declared decay to its [`Derivation`]. Hundreds of decays share a few dozen patterns of spins, colours and
//! vertices, and the algebra of each pattern is done once.

use std::collections::{BTreeMap, HashMap};
use std::rc::Rc;

use amplitude_syntax::{Colour, Decay, Diagnostic, Model, Rational};
use itertools::Itertools;

use crate::budget::{Budget, DECLARED};
use crate::colour;
use crate::derivation::{Derivation, Diagram, Product, Residue, Structure};
use crate::lorentz::Scalar;
use crate::polarisations::{self, Polarisations};
use crate::reduced::{Legs, Line, Reductions, line};
use crate::square::{self, SpinSums};
use crate::topology::{Entries, Tree, trees};

/// The algebra that has been done.
#[derive(Default)]
pub struct Patterns {
    reductions: Reductions,
    sums: SpinSums,
    /// Each with the position of every diagram among the trees.
    known: HashMap<Pattern, (Derivation, Vec<usize>)>,
    /// Derivations without their diagrams.
    squares: HashMap<Square, Derivation>,
}

/// All that the algebra of a decay depends on.
#[derive(PartialEq, Eq, Hash)]
struct Pattern {
    legs: Vec<(Line, Colour)>,
    scalar_leg: Option<usize>,
    budget: Budget,
    trees: Vec<TreePattern>,
}

#[derive(PartialEq, Eq, Hash)]
struct TreePattern {
    outline: usize,
    mediator: Option<Colour>,
    /// The products of couplings that do not vanish.
    products: Vec<Vec<usize>>,
}

/// A [`Structure`], by the numbers that [`Reductions`] gives its parts.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Numbered {
    spectator: usize,
    colour: usize,
    lorentz: usize,
}

/// All that the matrix of squares depends on.
#[derive(PartialEq, Eq, Hash)]
struct Square {
    legs: Vec<Line>,
    /// The number of the parent's states of spin and colour.
    states: i128,
    structures: Vec<Numbered>,
    is_transverse: bool,
    budget: Budget,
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
    let derivation = patterns.derive(model, decay, trees, None);
    if derivation.is_too_long && (!decay.is_tentative || decay.legs.len() == 3) {
        let Budget { structures, terms, .. } = DECLARED;
        return Err(Diagnostic::new(
            decay.origin.span,
            format!("the square of `{}` is too long", model.decay_name(decay)),
        )
        .help(format!("the limits are {structures} structures and {terms} terms; `via` leaves out mediators")));
    }
    Ok(derivation)
}

/// The part of spin 0 of a decay with a virtual vector boson at this leg: its amplitude with the boson's momentum in
/// place of the polarisation.
pub fn derive_scalar_part(model: &Model, decay: &Decay, leg: usize, patterns: &mut Patterns) -> Derivation {
    patterns.derive(model, decay, trees(model, decay), Some(leg))
}

fn check(model: &Model, decay: &Decay, trees: &[Tree]) -> Result<(), Diagnostic> {
    let name = || model.decay_name(decay);
    let mediates =
        |particle: usize| trees.iter().filter_map(|tree| tree.exchange).any(|e| e.mediator.particle == particle);
    if let Some(&(particle, span)) = decay.via.iter().find(|via| !mediates(via.0)) {
        let message = format!("no diagram of `{}` has the mediator `{}`", name(), model.particles[particle].name);
        return Err(Diagnostic::new(span, message));
    }
    if trees.is_empty() {
        let help = "no declared vertex, or pair of vertices, joins these particles";
        return Err(Diagnostic::new(decay.origin.span, format!("`{}` has no diagram", name())).help(help));
    }
    Ok(())
}

impl Patterns {
    fn derive(&mut self, model: &Model, decay: &Decay, trees: Vec<Tree>, scalar_leg: Option<usize>) -> Derivation {
        let entries = trees.iter().map(|tree| tree.entries(model, &decay.channels)).collect_vec();
        let pattern = self.pattern(model, decay, &trees, &entries, scalar_leg);
        let (known, positions) = match self.known.get(&pattern) {
            Some(known) => known,
            None => {
                let algebra = self.algebra(model, decay, &trees, &pattern);
                self.known.entry(pattern).or_insert(algebra)
            }
        };
        let mut diagrams = Vec::new();
        let mut vanishes = vec![true; decay.channels.len()];
        let kept = trees.into_iter().zip(entries).enumerate().filter(|(position, _)| positions.contains(position));
        for ((_, (tree, entries)), Diagram { spectator, residues, .. }) in kept.zip(&known.diagrams) {
            for (channel, vanishes) in vanishes.iter_mut().enumerate().filter(|(_, vanishes)| **vanishes) {
                let is_live = |product: &Product| tree.is_live(model, &product.couplings, entries.of_channel(channel));
                *vanishes = !known.is_too_long && !residues.values().flatten().any(is_live);
            }
            diagrams.push(Diagram { tree, spectator: *spectator, residues: residues.clone() });
        }
        Derivation {
            diagrams,
            vanishes,
            structures: known.structures.clone(),
            squares: known.squares.clone(),
            ..*known
        }
    }

    fn pattern(
        &mut self,
        model: &Model,
        decay: &Decay,
        trees: &[Tree],
        entries: &[Entries],
        scalar_leg: Option<usize>,
    ) -> Pattern {
        let legs =
            decay.legs.iter().map(|leg| (line(model.particle(leg.field)), model.colour(leg.field))).collect_vec();
        // The kernels of a leg with a Lorentz index are long, and so are not written again for each choice of
        // vanishing couplings.
        let takes_all = legs.len() == 4 && legs.iter().any(|((spin, _), _)| spin.lorentz_indices() > 0);
        let of_tree = |(tree, entries): (&Tree, &Entries)| {
            let mut products = tree.all_products(model);
            let is_live = |couplings: &Vec<usize>| tree.is_live(model, couplings, &entries.places);
            if !takes_all || !products.iter().any(is_live) {
                products.retain(is_live);
            }
            let mediator = tree.exchange.map(|exchange| model.colour(exchange.mediator));
            TreePattern { outline: self.reductions.outline(model, tree), mediator, products }
        };
        let budget = Budget::of(model, decay, trees);
        Pattern { trees: trees.iter().zip(entries).map(of_tree).collect(), legs, scalar_leg, budget }
    }

    /// The derivation of a new pattern, and the position of each diagram among the trees.
    fn algebra(&mut self, model: &Model, decay: &Decay, trees: &[Tree], pattern: &Pattern) -> (Derivation, Vec<usize>) {
        let legs =
            Legs::new(decay.legs.iter().map(|leg| model.particle(leg.field).clone()).collect(), pattern.scalar_leg);
        let number = self.known.len();
        let indices: usize = legs.particles.iter().map(|leg| leg.spin.lorentz_indices()).sum();
        if indices > pattern.budget.indices && trees.iter().any(|tree| tree.exchange.is_some()) {
            return too_long(trees, pattern, number);
        }
        let mut amplitude = Amplitude::default();
        let mut positions = Vec::new();
        for (position, (tree, own)) in trees.iter().zip(&pattern.trees).enumerate() {
            if amplitude.add(&mut self.reductions, model, &legs, tree, own) {
                positions.push(position);
            }
            if amplitude.structures.len() > pattern.budget.structures {
                return too_long(trees, pattern, number);
            }
        }
        let parent = &legs.particles[0];
        let is_two_body = legs.particles.len() == 3;
        if !is_two_body {
            amplitude.sort(&self.reductions);
        }
        let is_invariant = |&at: &usize| {
            let products = pattern.trees[at].products.iter();
            polarisations::are_invariant(&legs.all(), products.map(|couplings| trees[at].amplitude(model, couplings)))
        };
        let square = Square {
            legs: legs.lines(),
            states: square::states(parent) * colour::dimension(parent.colour),
            structures: amplitude.structures,
            is_transverse: is_two_body && !positions.iter().all(is_invariant),
            budget: pattern.budget,
        };
        match self.squared(&legs, square) {
            derivation if derivation.is_too_long => too_long(trees, pattern, number),
            derivation => (Derivation { diagrams: amplitude.diagrams, pattern: number, ..derivation }, positions),
        }
    }

    /// A derivation with these structures and their squares, and no diagrams.
    fn squared(&mut self, legs: &Legs, square: Square) -> Derivation {
        if let Some(known) = self.squares.get(&square) {
            return known.clone();
        }
        let written = |&Numbered { spectator, colour, lorentz }: &Numbered| Structure {
            spectator,
            colour: self.reductions.colours[colour].clone(),
            lorentz: self.reductions.lorentz[lorentz].clone(),
        };
        let structures = square.structures.iter().map(written).collect_vec();
        let squares = self.matrix(legs, &square, &structures);
        let derivation = Derivation {
            structures: structures.into(),
            is_too_long: squares.is_none(),
            squares: squares.unwrap_or_default().into(),
            square: self.squares.len(),
            ..Derivation::default()
        };
        self.squares.entry(square).or_insert(derivation).clone()
    }

    /// The matrix of [`Derivation::squares`], unless its diagonal shows that it will exceed the budget.
    fn matrix(&mut self, legs: &Legs, square: &Square, structures: &[Structure]) -> Option<Vec<Vec<Scalar>>> {
        let legs = legs.all();
        let lorentz = structures.iter().map(|structure| &structure.lorentz).collect();
        let polarisations = Polarisations::new(&legs, lorentz, square.is_transverse);
        let mut entry = |k: usize, l: usize| {
            let colour = self.reductions.overlap(square.structures[k].colour, square.structures[l].colour);
            if colour == Rational::ZERO {
                return Scalar::default();
            }
            polarisations.sum(&mut self.sums, k, l).scaled(colour / square.states)
        };
        let count = structures.len();
        let mut matrix = vec![vec![Scalar::default(); count]; count];
        let mut terms = 0;
        for (k, row) in matrix.iter_mut().enumerate() {
            row[k] = entry(k, k);
            // An entry off the diagonal is about half as long as those on it.
            terms += row[k].terms().len() * count / 2;
            if terms > square.budget.terms {
                return None;
            }
        }
        for (k, l) in (0..count).tuple_combinations() {
            matrix[k][l] = entry(k, l);
            matrix[l][k] = matrix[k][l].clone();
        }
        Some(matrix)
    }
}

/// A derivation that only lists the diagrams whose couplings do not vanish.
fn too_long(trees: &[Tree], pattern: &Pattern, number: usize) -> (Derivation, Vec<usize>) {
    let positions = pattern.trees.iter().positions(|tree| !tree.products.is_empty()).collect_vec();
    let diagram = |&at: &usize| {
        let spectator = trees[at].exchange.map_or(1, |exchange| exchange.spectator);
        Diagram { tree: trees[at].clone(), spectator, residues: Rc::default() }
    };
    let diagrams = positions.iter().map(diagram).collect();
    (Derivation { diagrams, pattern: number, is_too_long: true, ..Derivation::default() }, positions)
}

/// The sum of the diagrams so far.
#[derive(Default)]
struct Amplitude {
    structures: Vec<Numbered>,
    diagrams: Vec<Diagram>,
}

impl Amplitude {
    /// Adds a diagram. Returns false, and adds nothing, if it is zero.
    fn add(&mut self, reductions: &mut Reductions, model: &Model, legs: &Legs, tree: &Tree, own: &TreePattern) -> bool {
        let spectator = match tree.exchange {
            Some(exchange) => exchange.spectator,
            None if legs.particles.len() == 3 => 0,
            None => self.structures.first().map_or(1, |structure| structure.spectator),
        };
        let mut residues: BTreeMap<usize, Residue> = BTreeMap::new();
        for couplings in &own.products {
            let colour = reductions.colours.number(tree.colour_of(model, couplings));
            if reductions.overlap(colour, colour) == Rational::ZERO {
                continue;
            }
            for &(lorentz, ref masses) in reductions.amplitude(model, legs, tree, own.outline, couplings).iter() {
                let (position, ratio) = self.place(reductions, Numbered { spectator, colour, lorentz });
                let product = Product { couplings: couplings.clone(), masses: masses.scaled(ratio) };
                residues.entry(position).or_default().push(product);
            }
        }
        if residues.is_empty() {
            return false;
        }
        self.diagrams.push(Diagram { tree: tree.clone(), spectator, residues: residues.into() });
        true
    }

    /// The position of the known structure that this one is a multiple of, and the multiple.
    fn place(&mut self, reductions: &mut Reductions, new: Numbered) -> (usize, Rational) {
        for (position, old) in self.structures.iter().enumerate() {
            if old.spectator == new.spectator
                && old.lorentz == new.lorentz
                && let Some(ratio) = reductions.ratio(new.colour, old.colour)
            {
                return (position, ratio);
            }
        }
        self.structures.push(new);
        (self.structures.len() - 1, Rational::ONE)
    }

    /// In a fixed order, decays whose diagrams come in another order or are conjugated can share their kernels.
    fn sort(&mut self, reductions: &Reductions) {
        let key = |&at: &usize| (self.structures[at].spectator, &reductions.lorentz[self.structures[at].lorentz]);
        let order = (0..self.structures.len()).sorted_by_key(key).collect_vec();
        for Diagram { residues, .. } in &mut self.diagrams {
            let mut old = Rc::unwrap_or_clone(std::mem::take(residues));
            *residues =
                Rc::new(order.iter().enumerate().filter_map(|(new, at)| Some((new, old.remove(at)?))).collect());
        }
        self.structures = order.iter().map(|&old| self.structures[old]).collect();
    }
}
