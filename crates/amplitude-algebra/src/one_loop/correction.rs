//! The SUSY-QCD correction of a two-body decay.

use amplitude_syntax::{Colour, Decay, Diagnostic, Field, Gauge, Spin};
use itertools::Itertools;

use super::deriver::OneLoop;
use super::diagram::{self, Loop};
use super::formula::{Form, massless};
use super::{epsilon_scalars, reduction, ring};
use crate::lorentz::{Expression, Port};
use crate::rules::{End, Fitted};
use crate::square::spin_sum;

/// All but the [self-energies](OneLoop::self_energy) of the legs, which belong to the particles.
/// Spins are summed and colours left out, alike in every part.
#[derive(Clone, Debug)]
pub struct Correction {
    /// The gluon.
    pub gauge: Gauge,
    /// For each leg and coupling, whether the vertex takes the left-handed part of the incoming leg.
    pub is_left: [[bool; 2]; 3],
    /// The square of the tree.
    pub square: Form,
    /// What real and virtual gluons add to the square, divided by the square of their coupling.
    pub gluon: Form,
    /// The other triangles. A term is the interference with the tree's coupling `part`.
    pub triangles: Vec<Loop>,
}

/// Why a decay has no [`Correction`].
#[derive(Clone, Debug)]
pub enum Uncorrected {
    /// None is expected: the model has no gluon, no leg has colour, or the vertex is a gravitino's, which is not
    /// renormalisable.
    Exempt,
    /// None is derived, since a leg is a coloured or a massless vector, or a vertex of the tree or of a loop has a
    /// general rule. The user is to be told.
    Unknown,
    /// The declarations have to change.
    Refused(Box<Diagnostic>),
}

impl OneLoop<'_> {
    /// The correction of a two-body decay through a vertex with a coloured scalar or fermion.
    pub fn correction(&mut self, decay: &Decay) -> Result<Correction, Uncorrected> {
        let (model, ends) = (self.model, ring::incoming(self.model, decay));
        let legs = ends.iter().map(|end| model.particle(end.field)).collect_vec();
        let has_colour = legs.iter().any(|leg| leg.colour != Colour::Singlet);
        let is_plain = legs.len() == 3 && decay.virtual_boson.is_none() && !decay.is_loop;
        let is_expected = has_colour && is_plain && legs.iter().all(|leg| leg.spin != Spin::VectorSpinor);
        let gauge = self.gluon().filter(|_| is_expected).ok_or(Uncorrected::Exempt)?;
        let vertex = Fitted::find(model, &ends).ok_or(Uncorrected::Exempt)?;
        if legs.iter().any(|leg| leg.is_massless || (leg.spin == Spin::Vector && leg.colour != Colour::Singlet)) {
            return Err(Uncorrected::Unknown);
        }
        let rings = self.rings(&ends);
        if !vertex.is_renormalisable(model) || self.needs_general_rule(&ends, &rings) {
            return Err(Uncorrected::Unknown);
        }
        ends.iter().try_for_each(|end| self.check_unmixed(decay, end.field))?;
        let structures = vertex.structures(model);
        Ok(Correction {
            is_left: [0, 1, 2]
                .map(|leg| [0, 1].map(|c| structures.get(c).is_none_or(|s| takes_left(s, Port::leg(leg))))),
            square: self.square(&legs, &structures),
            gluon: self.gluon_part(&legs, &vertex),
            triangles: rings.into_iter().filter_map(|f| self.triangle(decay, &vertex, f)).collect(),
            gauge,
        })
    }

    /// Loops may turn one scalar of a family into another, but no such mixing is derived for fermions.
    fn check_unmixed(&mut self, decay: &Decay, field: Field) -> Result<(), Uncorrected> {
        let model = self.model;
        let changes = (0..model.size(field)).permutations(2).collect_vec();
        if model.particle(field).spin != Spin::Fermion || changes.is_empty() {
            return Ok(());
        }
        let mixes = |bubble: &Loop| !ring::choices(model, &bubble.vertices, &bubble.lines, &changes).is_empty();
        let Some(bubble) = self.self_energy(field).into_iter().find(mixes) else { return Ok(()) };
        let (name, family) = (model.decay_name(decay), &model.particle(field).name);
        let message = format!(
            "the QCD correction of `{name}` cannot be derived: a {} mixes the members of `{family}`",
            bubble.describe(model, false)
        );
        let help =
            "give the fermion and its partner one index in that loop's vertex, or declare each member as a particle";
        Err(Uncorrected::Refused(Box::new(Diagnostic::new(decay.origin.span, message).help(help))))
    }

    /// The lines of every triangle of coloured particles.
    fn rings(&self, legs: &[End]) -> Vec<[Field; 3]> {
        let fields = self.coloured_matter();
        let meet = |leg: usize, arriving: Field, leaving: Field| {
            self.joins([legs[leg].field, arriving, self.model.anti(leaving)])
        };
        let with_third = |[a, b]: [Field; 2]| fields.iter().map(move |&c| [a, b, c]);
        let all = self.meeting(legs[2].field, &fields).into_iter().flat_map(with_third);
        all.filter(|&[a, b, c]| meet(0, b, c) && meet(1, c, a)).collect()
    }

    /// Whether one of these triangles, or the self-energy of a coloured leg, has a vertex with a general rule.
    fn needs_general_rule(&self, legs: &[End], rings: &[[Field; 3]]) -> bool {
        let is_general = |leg: &End, [arriving, leaving]: [Field; 2]| {
            self.is_general([leg.field, arriving, self.model.anti(leaving)])
        };
        let in_triangle =
            |leg: &End| rings.iter().any(|ring| is_general(leg, [1, 2].map(|n| ring[(leg.line + n) % 3])));
        let in_bubble = |leg: &End| {
            self.model.colour(leg.field) != Colour::Singlet
                && self.meeting(leg.field, &self.coloured_matter()).into_iter().any(|lines| is_general(leg, lines))
        };
        legs.iter().any(|leg| in_triangle(leg) || in_bubble(leg))
    }

    fn triangle(&mut self, decay: &Decay, tree: &Fitted, fields: [Field; 3]) -> Option<Loop> {
        let (model, lines) = (self.model, ring::triangle(fields, 0));
        let ends = ring::incoming(model, decay);
        let vertices = ends.iter().map(|leg| Fitted::find(model, &ring::corner(model, &lines, leg)));
        let vertices: Vec<Fitted> = vertices.collect::<Option<_>>()?;
        let (colour, tree_colour) = (ring::colour(model, &vertices), tree.colour(model, 0));
        let weight = colour.overlap(&tree_colour) / tree_colour.overlap(&tree_colour);
        // A further pair of ε vertices has its own coupling in place of the strong one.
        if weight == 0.into() || colour.epsilons() > tree_colour.epsilons() {
            return None;
        }
        let particles = ends.iter().map(|end| end.field).chain(fields).map(|field| model.particle(field)).collect_vec();
        let (tree, mut terms) = (tree.structures(model), Vec::new());
        for (couplings, structures) in ring::choices(model, &vertices, &fields, &decay.channels) {
            let formulas = self.shared("triangle", &particles, [&structures[..], &tree].concat(), |tracer| {
                let (numerator, (legs, inner)) = (ring::numerator(model, &structures, &lines), particles.split_at(3));
                let interference = |tree: &Expression| {
                    let scalar = reduction::in_denominators(&spin_sum(tracer, legs, &numerator, tree), 0);
                    let integral =
                        reduction::triangle(&scalar) + epsilon_scalars::removal(tracer, legs, &numerator, tree);
                    -massless(&integral, legs, inner)
                };
                tree.iter().map(interference).collect()
            });
            terms.extend(diagram::terms(couplings, formulas));
        }
        (!terms.is_empty()).then_some(Loop { lines: fields.to_vec(), vertices, weight, terms })
    }
}

/// Whether a structure projects this leg on P_L. A boson counts as left-handed.
fn takes_left(structure: &Expression, leg: Port) -> bool {
    let mut chains = structure.terms().flat_map(|(factors, _)| &factors.chains);
    chains.all(|chain| match leg {
        _ if leg == chain.right => chain.gammas.is_left,
        _ if leg == chain.left => chain.gammas.reversed().is_left,
        _ => true,
    })
}
