//! The checks of a model: those that its declarations decide, and those that need the values of a point.

use std::collections::{BTreeMap, BTreeSet};

use amplitude_algebra::lorentz::Scalar;
use amplitude_algebra::{Derivation, Residue, longitudinal};
use amplitude_syntax::{Decay, Model, Symmetry, Vertex};
use decay_ir::tape::{Builder, Leaf, Operation, Signature, Value};
use decay_ir::{Check, Decays, Link};
use itertools::Itertools;
use num_traits::Signed;

use crate::arithmetic::{float, polynomial};
use crate::context::{Context, list, source, text};
use crate::library::Library;
use crate::residues::mass;
use crate::titles::Title;

/// Finds the declarations of decays that give no channel. One in a loop may vanish for some of its turns.
#[derive(Default)]
pub struct Vanishing<'a>(BTreeMap<(&'a str, usize), Option<&'a Decay>>);

impl<'a> Vanishing<'a> {
    pub fn add(&mut self, decay: &'a Decay, derivation: &Derivation) {
        if decay.is_tentative {
            return;
        }
        let vanishing = self.0.entry((&decay.origin.path, decay.origin.line)).or_insert(Some(decay));
        if derivation.vanishes.contains(&false) {
            *vanishing = None;
        }
    }

    pub fn warnings(self, model: &Model) -> impl Iterator<Item = String> {
        self.0.into_values().flatten().map(|decay| {
            let name = model.decay_name(decay);
            format!(
                "{}: all diagrams of `{name}` vanish, whatever the inputs, so it has no width",
                source(&decay.origin)
            )
        })
    }
}

/// A warning for each mixing of two scalars that no `loop decay` uses.
pub fn unused_mixings(context: &Context, decays: &[Decays]) -> Vec<String> {
    let loops = decays.iter().flat_map(|decays| decays.loop_induced).flat_map(|family| family.rules.loops);
    let used: BTreeSet<_> = loops.flat_map(|diagram| diagram.vertices).map(|link| link.vertex).collect();
    let declared = context.model.vertices.iter().zip(&context.vertex_ids);
    let unused = declared.filter(|(vertex, id)| vertex.fields.len() == 2 && id.is_some_and(|id| !used.contains(&id)));
    let advice =
        "is a mixing, which is not used at tree level: give the mixed states' vertices, or declare a `loop decay`";
    unused.map(|(vertex, _)| complaint(context.model, vertex, advice)).collect()
}

fn complaint(model: &Model, vertex: &Vertex, text: &str) -> String {
    let legs = vertex.fields.iter().map(|&field| model.field_name(field)).join(" ");
    format!("{}: `vertex {legs}` {text}", source(&vertex.origin))
}

/// The symmetries of the vertices, and the Ward identities of those with three legs.
pub fn at_each_point(context: &Context, library: &mut Library) -> &'static [Check] {
    let model = context.model;
    let mut checks = Vec::new();
    for own in &model.findings.symmetries {
        checks.extend(symmetry(context, own, library));
    }
    for (position, vertex) in model.vertices.iter().enumerate().filter(|(_, vertex)| vertex.fields.len() == 3) {
        for leg in vertex.fields.iter().positions(|&field| model.particle(field).is_massless) {
            checks.extend(ward_identity(context, position, leg, library));
        }
    }
    list(checks)
}

/// The vertex with its legs in order, and with them in these places. `None` if it is in no tree.
fn links(context: &Context, vertex: usize, places: &[u8]) -> Option<[Link; 2]> {
    let id = context.vertex_ids[vertex]?;
    let vertex = &context.vertices[id.index()];
    let places = places.iter().copied().map(usize::from).collect_vec();
    (!vertex.legs.is_empty()).then(|| [&[0, 1, 2, 3], &places[..]].map(|lines| Link::new(id, vertex, lines, false)))
}

fn symmetry(context: &Context, symmetry: &Symmetry, library: &mut Library) -> Option<Check> {
    let vertices = links(context, symmetry.vertex, &symmetry.places)?;
    let tape = Builder::default();
    let mut outputs = Vec::new();
    for (coupling, &(image, factor)) in symmetry.images.iter().enumerate() {
        let mut read = tape.read(Leaf::Coupling(1, coupling));
        if symmetry.is_conjugate {
            read = tape.call(Operation::Conj, &[read]);
        }
        let own = tape.read(Leaf::Coupling(0, image));
        outputs.extend([tape.sum([own, tape.times(tape.number(-float(factor)), read)]), own]);
    }
    let model = context.model;
    let vertex = &model.vertices[symmetry.vertex];
    let is_majorana = |&field| model.particle(field).spin.is_fermionic() && model.particle(field).is_self_conjugate;
    let fault = match symmetry.is_conjugate {
        true => "is its own conjugate but is not Hermitian",
        false if vertex.fields.iter().filter(|field| is_majorana(*field)).count() > 1 => {
            "lacks the symmetry of its identical Majorana legs"
        }
        false => "lacks the symmetry of its identical legs",
    };
    let complaint = complaint(model, vertex, &format!("{fault}, so the widths with it are wrong"));
    Some(check(vertices, tape, &outputs, complaint, library))
}

fn ward_identity(context: &Context, position: usize, leg: usize, library: &mut Library) -> Option<Check> {
    let vertices = links(context, position, &[0, 1, 2])?;
    let model = context.model;
    let tape = Builder::default();
    let outputs = longitudinal(model, position, leg).iter().flat_map(|sum| sum_and_size(&tape, sum)).collect_vec();
    let vertex = &model.vertices[position];
    let boson = model.field_name(vertex.fields[leg]);
    let fault = format!(
        "breaks gauge invariance: it does not vanish if `{boson}` is polarised along its momentum, so the widths with it \
         mean little"
    );
    (!outputs.is_empty()).then(|| check(vertices, tape, &outputs, complaint(model, vertex, &fault), library))
}

/// The value of a sum of couplings times masses, and the same with every term taken as positive.
fn sum_and_size(tape: &Builder, sum: &Residue) -> [Value; 2] {
    let masses = |masses: &Scalar| polynomial(tape, masses, &|symbol| mass(tape, symbol));
    let mut terms = [Vec::new(), Vec::new()];
    for product in sum {
        let coupling = tape.read(Leaf::Coupling(0, product.couplings[0]));
        let positive = product.masses.terms().map(|(monomial, factor)| Scalar::term(monomial.clone(), factor.abs()));
        terms[0].push(tape.times(coupling, masses(&product.masses)));
        terms[1].push(tape.times(tape.call(Operation::Norm, &[coupling]), masses(&positive.sum())));
    }
    terms.map(|terms| tape.sum(terms))
}

fn check(vertices: [Link; 2], tape: Builder, outputs: &[Value], complaint: String, library: &mut Library) -> Check {
    let title = || Title::new("check", format!("the check that says: {complaint}"));
    let kernel = library.kernel(tape.finish(Signature::Residues, &[], outputs), title);
    Check { vertices, kernel, complaint: text(complaint) }
}
