//! Masses and widths that are formulas.
//!
//! The engine knows positive masses only. A fermion with a negative one is the same physics once its left-handed
//! half is multiplied by i and its right-handed half by −i, so those phases are put into its couplings.

use std::collections::BTreeSet;

use itertools::Itertools;
use num_traits::Signed;

use super::checker::{Checked, Checker, Global};
use super::scope::{Local, Scope, not_a};
use crate::ast::{Entry, Item, ItemKind, Kind, Node};
use crate::diagnostic::Diagnostic;
use crate::expr::{Analytic, Callee, Expr, Function, Index, Phase};
use crate::field::Field;
use crate::model::{InputSource, Model};
use crate::structure::{Monomial, Structure};
use crate::vertex::Vertex;

impl<'a> Checker<'a> {
    /// Runs when all parameters are known. A mass that is a plain number has been read with its particle.
    pub(super) fn masses(&mut self, item: &'a Item) -> Checked<()> {
        let ItemKind::Particle { name, properties, .. } = &item.kind else { return Ok(()) };
        let &Global::Particle(position) = self.global(name, &Scope::default())? else { return Ok(()) };
        if let Some(node) = value_of("width", properties) {
            self.model.particles[position].widths = self.for_each_member(position, "width", node)?;
        }
        let Some(node) = value_of("mass", properties) else { return Ok(()) };
        if self.model.particles[position].mass.is_some() {
            return Ok(());
        }
        let masses = self.for_each_member(position, "mass", node)?;
        let is_fermion = self.model.particles[position].spin.is_fermionic();
        let is_negative =
            |&mass: &usize| matches!(self.model.parameters[mass].value, Expr::Number(x) if x.is_negative());
        if !is_fermion && masses.iter().any(is_negative) {
            return Err(not_a("a mass in GeV", node));
        }
        self.model.particles[position].masses = masses;
        match (0..self.model.particles[position].codes.len()).any(|member| needs_itself(&self.model, position, member))
        {
            true => Err(Diagnostic::new(node.span, "this mass is defined in terms of itself")),
            false => Ok(()),
        }
    }

    /// A parameter for each member, from a list or from one formula in which `i` is the member.
    fn for_each_member(&mut self, particle: usize, what: &str, node: &'a Node) -> Checked<Vec<usize>> {
        let names = self.model.particles[particle].names.clone();
        let nodes = match &node.kind {
            Kind::List(nodes) if nodes.len() == names.len() => nodes.iter().collect(),
            Kind::List(nodes) => {
                let message =
                    format!("expected {} entries, one for each member, but found {}", names.len(), nodes.len());
                return Err(Diagnostic::new(node.span, message));
            }
            _ => vec![node; names.len()],
        };
        let mut parameters = Vec::new();
        for (member, (node, name)) in nodes.into_iter().zip(names).enumerate() {
            let mut scope = Scope::default();
            if self.model.particles[particle].is_indexed {
                scope.bind_word("i", Local::Index(Index::Fixed(member), member + 1));
            }
            let value = self.real(node, &scope)?;
            parameters.push(self.unnamed_parameter(&format!("{what}_of_{name}"), value));
        }
        Ok(parameters)
    }

    /// Runs when all vertices are known.
    pub(super) fn rephase(&mut self) {
        let phases = (0..self.model.particles.len()).map(|particle| self.phases(particle)).collect_vec();
        for vertex in &mut self.model.vertices {
            if vertex.fields.iter().any(|field| !phases[field.particle].is_empty()) {
                rephase(vertex, &phases);
            }
        }
    }

    /// For each member, 1 or i. There are none for a particle whose mass cannot be negative.
    fn phases(&mut self, position: usize) -> Vec<Expr> {
        let particle = self.model.particles[position].clone();
        let is_signed = |&mass: &usize| may_be_negative(&self.model, &self.model.parameters[mass].value);
        if !particle.spin.is_fermionic() || !particle.masses.iter().any(is_signed) {
            return Vec::new();
        }
        let phase = |(&mass, name): (&usize, &String)| {
            let opposite = Expr::product(vec![Expr::integer(-1), Expr::Parameter(mass, Phase::Real)]);
            let value = Expr::Apply(Callee::If, vec![opposite, Expr::I, Expr::integer(1)], Phase::Complex);
            Expr::Parameter(self.unnamed_parameter(&format!("phase_of_{name}"), value), Phase::Complex)
        };
        particle.masses.iter().zip(&particle.names).map(phase).collect()
    }
}

fn value_of<'a>(property: &str, properties: &'a [Entry]) -> Option<&'a Node> {
    properties.iter().find(|entry| entry.name.text == property)?.value.as_ref()
}

fn may_be_negative(model: &Model, mass: &Expr) -> bool {
    match mass {
        Expr::Number(number) => number.is_negative(),
        Expr::Call(Function::Abs | Function::Analytic(Analytic::Sqrt), _) | Expr::PoleMass(..) => false,
        Expr::Input(input, ..) => {
            !matches!(&model.inputs[*input].source, InputSource::Matrix(of) if of.kind.has_masses())
        }
        _ => true,
    }
}

/// Whether the formula of a member's mass leads to that mass, by way of `pole_mass`.
fn needs_itself(model: &Model, particle: usize, member: usize) -> bool {
    let own = model.particles[particle].masses[member];
    let mut parameters = BTreeSet::new();
    let mut functions = BTreeSet::new();
    let mut pending = vec![&model.parameters[own].value];
    while let Some(formula) = pending.pop() {
        formula.walk(&mut |part| {
            let used: &[usize] = match part {
                Expr::Parameter(parameter, _) => std::slice::from_ref(parameter),
                Expr::PoleMass(of, Index::Fixed(member)) => {
                    model.particles[*of].masses.get(*member..=*member).unwrap_or(&[])
                }
                Expr::Input(input, ..) => match &model.inputs[*input].source {
                    InputSource::Matrix(matrix) => &matrix.entries,
                    _ => &[],
                },
                Expr::Apply(Callee::Declared(function), ..) if functions.insert(*function) => {
                    if let Some((bindings, value)) = &model.functions[*function].body {
                        pending.extend(bindings.iter().map(|binding| &binding.value).chain([value]));
                    }
                    &[]
                }
                _ => &[],
            };
            pending.extend(used.iter().filter(|&&at| parameters.insert(at)).map(|&at| &model.parameters[at].value));
        });
    }
    parameters.contains(&own)
}

/// Gives each coupling the phases of its fermions. A structure that holds several hands of one is split.
fn rephase(vertex: &mut Vertex, phases: &[Vec<Expr>]) {
    let structures = std::mem::take(&mut vertex.structures);
    let couplings = std::mem::take(&mut vertex.couplings);
    let live = std::mem::take(&mut vertex.live);
    for ((structure, coupling), live) in structures.into_iter().zip(couplings).zip(live) {
        let signed_hands = |monomial: &Monomial| {
            hands(monomial)
                .into_iter()
                .filter(|&(leg, _)| !phases[vertex.fields[leg].particle].is_empty())
                .collect_vec()
        };
        let parts = structure.lorentz.into_iter().into_group_map_by(|term| signed_hands(&term.0));
        for (hands, lorentz) in parts.into_iter().sorted() {
            let factors = hands.into_iter().map(|(leg, is_left)| leg_phase(leg, vertex.fields[leg], is_left, phases));
            vertex.couplings.push(Expr::product(factors.chain([coupling.clone()]).collect()));
            vertex.structures.push(Structure { colour: structure.colour.clone(), lorentz });
            vertex.live.push(live.clone());
        }
    }
}

/// Each fermion's leg, and whether its left-handed half takes part. Each γ matrix makes the two ends differ.
fn hands(monomial: &Monomial) -> Vec<(usize, bool)> {
    let ends = monomial.bilinears.iter().flat_map(|bilinear| {
        let differs = bilinear.gammas.len() % 2 == 1;
        [(bilinear.left.into(), bilinear.is_left != differs), (bilinear.right.into(), bilinear.is_left)]
    });
    ends.sorted().collect()
}

fn leg_phase(leg: usize, field: Field, is_left: bool, phases: &[Vec<Expr>]) -> Expr {
    let phase = match &phases[field.particle][..] {
        [only] => only.clone(),
        members => {
            let term = |(member, phase): (usize, &Expr)| {
                Expr::product(vec![Expr::delta(Index::OfLeg(leg), Index::Fixed(member)), phase.clone()])
            };
            Expr::sum(members.iter().enumerate().map(term).collect())
        }
    };
    if is_left { phase } else { Expr::call(Function::Conj, phase) }
}
