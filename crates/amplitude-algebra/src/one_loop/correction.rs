//! The SUSY-QCD correction of a two-body decay.

use amplitude_syntax::{Colour, Decay, Field, Lorentz, Particle, Spin};
use itertools::{Itertools, iproduct};

use super::{Form, Loop, OneLoop, form, massless, reduction, ring};
use crate::lorentz::{Expression, Port};
use crate::rules::{End, Fitted};
use crate::square::spin_sum;

/// All but the [self-energies](OneLoop::self_energy) of the legs, which belong to the particles.
/// Spins are summed and colours left out, alike in every part.
#[derive(Clone, Debug)]
pub struct Correction {
    /// The tree's vertex.
    pub vertex: Fitted,
    /// For each leg and coupling, whether the vertex takes the left-handed part of the incoming leg.
    pub is_left: [[bool; 2]; 3],
    /// The square of the tree.
    pub square: Form,
    /// What real and virtual gluons add to the square, divided by the square of their coupling.
    pub gluon: Form,
    /// The other triangles. A term is the interference with the tree's coupling `part`.
    pub triangles: Vec<Loop>,
}

impl OneLoop<'_> {
    /// The correction of a sparticle's two-body decay through a vertex with a coloured scalar or
    /// fermion. There is none for the gravitino, whose vertices are not renormalisable, nor for
    /// coloured vectors or families of coloured fermions.
    pub fn correction(&mut self, decay: &Decay) -> Option<Correction> {
        let (model, ends) = (self.model, ring::incoming(self.model, decay));
        let legs = ends.iter().map(|end| model.particle(end.field)).collect_vec();
        let coloured = legs.iter().filter(|leg| leg.colour != Colour::Singlet).collect_vec();
        let is_known =
            |leg: &&&Particle| leg.spin == Spin::Scalar || (leg.spin == Spin::Fermion && leg.codes.len() == 1);
        let is_plain = legs.len() == 3 && decay.virtual_boson.is_none() && !decay.is_loop && legs[0].is_sparticle();
        let is_massive = !legs.iter().any(|leg| leg.is_massless);
        self.gluon().filter(|_| is_plain && is_massive && !coloured.is_empty() && coloured.iter().all(is_known))?;
        let vertex = Fitted::find(model, &ends)?;
        let lorentz = model.vertices[vertex.vertex].lorentz;
        if !matches!(lorentz, Lorentz::FermionFermionScalar | Lorentz::ThreeScalars | Lorentz::ScalarScalarVector) {
            return None;
        }
        let structures = vertex.structures(model);
        Some(Correction {
            is_left: [0, 1, 2].map(|leg| [0, 1].map(|c| structures.get(c).is_none_or(|s| takes_left(s, leg)))),
            square: self.square(&legs, &structures),
            gluon: self.gluon_part(&legs, &vertex),
            triangles: self.rings(&ends).into_iter().filter_map(|f| self.triangle(decay, &vertex, f)).collect(),
            vertex,
        })
    }

    /// The spin sum of an amplitude with these structures.
    pub(super) fn square(&mut self, legs: &[&Particle], structures: &[Expression]) -> Form {
        form(structures.len(), |other| {
            reduction::in_denominators(&spin_sum(&mut self.tracer, legs, &structures[0], &structures[other]), 0)
        })
    }

    /// The lines of every triangle of coloured particles.
    fn rings(&self, legs: &[End]) -> Vec<[Field; 3]> {
        let fields = self.coloured_matter();
        let meet = |leg: usize, arriving: Field, leaving: Field| {
            self.joins([legs[leg].field, arriving, self.model.anti(leaving)])
        };
        let pairs = iproduct!(&fields, &fields).filter(|&(&a, &b)| meet(2, a, b));
        let all = pairs.cartesian_product(&fields).map(|((&a, &b), &c)| [a, b, c]);
        all.filter(|&[a, b, c]| meet(0, b, c) && meet(1, c, a)).collect()
    }

    fn triangle(&mut self, decay: &Decay, tree: &Fitted, fields: [Field; 3]) -> Option<Loop> {
        let (model, lines) = (self.model, ring::triangle(fields, 0));
        let ends = ring::incoming(model, decay);
        let vertices = ends.iter().map(|leg| Fitted::find(model, &ring::corner(model, &lines, leg)));
        let vertices: Vec<Fitted> = vertices.collect::<Option<_>>()?;
        let tree_colour = tree.colour(model, 0);
        let weight = ring::colour(model, &vertices).overlap(&tree_colour) / tree_colour.overlap(&tree_colour);
        if weight == 0.into() {
            return None;
        }
        let particles = ends.iter().map(|end| end.field).chain(fields).map(|field| model.particle(field)).collect_vec();
        let (tree, mut terms) = (tree.structures(model), Vec::new());
        for (couplings, structures) in ring::choices(model, &vertices, &fields, &decay.channels) {
            let formulas = self.shared("triangle", &particles, [&structures[..], &tree].concat(), |tracer| {
                let (numerator, (legs, inner)) = (ring::numerator(model, &structures, &lines), particles.split_at(3));
                let interference = |tree: &Expression| {
                    let scalar = reduction::in_denominators(&spin_sum(tracer, legs, &numerator, tree), 0);
                    -massless(&reduction::triangle(&scalar), legs, inner)
                };
                tree.iter().map(interference).collect()
            });
            terms.extend(super::terms(couplings, formulas));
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
