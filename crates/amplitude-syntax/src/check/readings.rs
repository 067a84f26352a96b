//! Joins the declarations of one set of fields into one complete [`Vertex`].
//!
//! `vertex chi[2] chi[1] V` gives one entry of the table of `chi chi V`. Its legs can also be read in another order,
//! or conjugated, and still be those fields. Each such reading supplies the entries that are zero so far.

use itertools::Itertools;

use super::checker::{Checked, Checker};
use super::rule::Rule;
use super::scope::Scope;
use super::vertex::Declaration;
use crate::ast::{Entry, Node};
use crate::diagnostic::{Diagnostic, Origin};
use crate::expr::{Expr, Function, Index};
use crate::field::Field;
use crate::functions::Binding;
use crate::lorentz::Lorentz;
use crate::model::Model;
use crate::structure::Structure;
use crate::vertex::Vertex;

/// The member at each leg, and 0 for the legs that a vertex lacks.
type Members = [usize; 4];

/// A way to read a declaration as a vertex.
pub(super) struct Reading {
    /// For each declared leg, its position in the vertex.
    pub places: Vec<u8>,
    pub is_conjugate: bool,
}

impl Reading {
    /// The members of the declared legs, given those of the vertex's.
    fn declared(&self, members: Members) -> Members {
        std::array::from_fn(|leg| self.places.get(leg).map_or(0, |&place| members[usize::from(place)]))
    }
}

impl<'a> Checker<'a> {
    pub(super) fn vertex(
        &mut self,
        origin: Origin,
        legs: &'a [Node],
        entries: &'a [Entry],
        scope: &Scope<'a>,
    ) -> Checked<()> {
        let declaration = self.declaration(origin.span, legs, entries, scope)?;
        let fields = declaration.fields();
        let mut bindings = Vec::new();
        let rule = self.declared_rule(&declaration, &[0, 1, 2, 3], &mut bindings)?;
        let live = live(&self.model, &fields, &bindings, &rule.couplings);
        let Rule { lorentz, structures, couplings } = rule;
        let is_hidden = self.scheme.is_some();
        let own =
            Vertex { fields, lorentz, structures, bindings, couplings, live, scheme: self.scheme, is_hidden, origin };

        self.warn_if_incomplete(&declaration, &own);
        let mut alike = self.model.index.joining(own.fields.iter().copied()).iter().copied();
        let earlier = alike.find(|&at| self.model.vertices[at].scheme == self.scheme);
        let position = earlier.unwrap_or_else(|| self.push_vertex(own.clone()));
        let readings = readings(&self.model, &own, &self.model.vertices[position]);
        self.claim_members(&declaration, position, &readings)?;
        for reading in &readings {
            self.supply(&declaration, &own, reading, position)?;
        }
        Ok(())
    }

    /// Warns if another reading of a declaration has couplings that it lacks at members that it names itself.
    fn warn_if_incomplete(&mut self, declaration: &Declaration, own: &Vertex) {
        let model = &self.model;
        let adds =
            |reading: &Reading| gaps(model, own, reading, own).iter().any(|gap| is_written(model, declaration, gap));
        let Some(reading) = readings(model, own, own).into_iter().find(adds) else { return };
        let fault = if reading.is_conjugate { "is not Hermitian" } else { "lacks the symmetry of its identical legs" };
        let text = format!("as written this vertex {fault}, so the couplings that it lacks for that are added");
        self.model.findings.warn(&own.origin, &text);
    }

    fn push_vertex(&mut self, vertex: Vertex) -> usize {
        let position = self.model.vertices.len();
        let conjugates = vertex.fields.iter().map(|&field| self.model.anti(field)).collect_vec();
        self.model.index.insert(position, &vertex.fields);
        self.model.index.insert(position, &conjugates);
        self.claims.push(vec![None; members(&self.model, &vertex.fields).len()]);
        self.model.vertices.push(vertex);
        position
    }

    /// Notes the members that a declaration names. No earlier one may have named them, in any order.
    fn claim_members(&mut self, declaration: &Declaration, position: usize, readings: &[Reading]) -> Checked<()> {
        let vertex = &self.model.vertices[position];
        let twice = Diagnostic::new(declaration.span, "this vertex is declared twice");
        if readings.is_empty() {
            return Err(twice
                .first_declared(vertex.origin.span)
                .help("for four fermions in several pairings, write one `rule`"));
        }
        for (claim, members) in self.claims[position].iter_mut().zip(members(&self.model, &vertex.fields)) {
            let is_named = |reading: &Reading| {
                let declared = reading.declared(members);
                declaration.legs.iter().zip(&declared).all(|(leg, &member)| leg.index.value(&declared) == member)
            };
            if readings.iter().any(is_named)
                && let Some(first) = claim.replace(declaration.span)
            {
                return Err(twice.first_declared(first).help("a vertex stands for its Hermitian conjugate too"));
            }
        }
        Ok(())
    }

    /// Adds to a vertex what it lacks of one reading of `own`, the declaration as written.
    fn supply(
        &mut self,
        declaration: &Declaration<'a>,
        own: &Vertex,
        reading: &Reading,
        position: usize,
    ) -> Checked<()> {
        let vertex = &self.model.vertices[position];
        let gaps = gaps(&self.model, own, reading, vertex);
        if gaps.is_empty() {
            return Ok(());
        }
        let mut vertex = vertex.clone();
        let rule = self.declared_rule(declaration, &reading.places, &mut vertex.bindings)?;
        for gap in gaps {
            let mut value = rule.couplings[gap.coupling].clone();
            if reading.is_conjugate {
                value = Expr::call(Function::Conj, value);
            }
            if !gap.is_whole {
                value = Expr::product(vec![indicator(&self.model, &vertex.fields, &gap.entries), value]);
            }
            add(&mut vertex, gap, value);
        }
        self.model.vertices[position] = vertex;
        Ok(())
    }
}

/// The entries that one coupling of a reading supplies.
struct Gap {
    /// Its position in the declaration.
    coupling: usize,
    /// Its structure, on the legs of the vertex.
    structure: Structure,
    entries: Vec<bool>,
    /// Whether these are all entries at which the coupling can be other than zero.
    is_whole: bool,
}

/// Whether a gap lies at members that the declaration itself names.
fn is_written(model: &Model, declaration: &Declaration, gap: &Gap) -> bool {
    let is_named =
        |members: Members| declaration.legs.iter().zip(members).all(|(leg, own)| leg.index.value(&members) == own);
    members(model, &declaration.fields()).zip(&gap.entries).any(|(members, &is_gap)| is_gap && is_named(members))
}

fn gaps(model: &Model, own: &Vertex, reading: &Reading, vertex: &Vertex) -> Vec<Gap> {
    let entry_of = |members: Members| {
        let declared = own.fields.iter().zip(reading.declared(members));
        declared.fold(0, |entry, (&field, member)| entry * model.size(field) + member)
    };
    let own_entries = members(model, &vertex.fields).map(entry_of).collect_vec();
    let mut gaps = Vec::new();
    for (coupling, live) in own.live.iter().enumerate().filter(|(_, live)| live.contains(&true)) {
        let structure = own.structures[coupling].read(&reading.places, reading.is_conjugate);
        // The structures of a short form are independent, so `left` can imply `right`. Those of a general rule may
        // be written in many ways, so it is taken as whole wherever it is not zero.
        let same = vertex.structures.iter().position(|known| structure.ratio(known).is_some());
        let is_given = |entry: usize| match same {
            Some(same) if own.lorentz != Lorentz::General => vertex.live[same][entry],
            None if own.lorentz != Lorentz::General => false,
            _ => vertex.live.iter().any(|live| live[entry]),
        };
        let offered = own_entries.iter().map(|&entry| live[entry]).collect_vec();
        let entries = (0..offered.len()).map(|entry| offered[entry] && !is_given(entry)).collect_vec();
        if entries.contains(&true) {
            gaps.push(Gap { coupling, structure, is_whole: entries == offered, entries });
        }
    }
    gaps
}

fn add(vertex: &mut Vertex, gap: Gap, value: Expr) {
    let same = vertex.structures.iter().enumerate().find_map(|(at, known)| Some((at, gap.structure.ratio(known)?)));
    let Some((at, ratio)) = same else {
        vertex.lorentz = Lorentz::General;
        vertex.structures.push(gap.structure);
        vertex.couplings.push(value);
        vertex.live.push(gap.entries);
        return;
    };
    let earlier = std::mem::replace(&mut vertex.couplings[at], Expr::integer(0));
    vertex.couplings[at] = Expr::sum(vec![earlier, Expr::product(vec![Expr::Number(ratio), value])]);
    for (is_live, is_supplied) in vertex.live[at].iter_mut().zip(gap.entries) {
        *is_live |= is_supplied;
    }
}

/// Every way to read `own` as `vertex`. The short form of four fermions is one pairing of them, which must be kept.
pub(super) fn readings(model: &Model, own: &Vertex, vertex: &Vertex) -> Vec<Reading> {
    let is_paired = own.lorentz == Lorentz::FourFermions;
    if is_paired != (vertex.lorentz == Lorentz::FourFermions) {
        return Vec::new();
    }
    let mut readings = Vec::new();
    for is_conjugate in [false, true] {
        let fitting = |&field: &Field| {
            let field = if is_conjugate { model.anti(field) } else { field };
            (0..).zip(&vertex.fields).filter(|(_, other)| **other == field).map(|(place, _)| place).collect::<Vec<u8>>()
        };
        for places in own.fields.iter().map(fitting).multi_cartesian_product() {
            if places.iter().all_unique() && (!is_paired || places[0] / 2 == places[1] / 2) {
                readings.push(Reading { places, is_conjugate });
            }
        }
    }
    readings
}

/// Every choice of a member for each field, the last running fastest.
fn members(model: &Model, fields: &[Field]) -> impl ExactSizeIterator<Item = Members> + use<> {
    let [a, b, c, d] = std::array::from_fn(|leg| fields.get(leg).map_or(1, |&field| model.size(field)));
    (0..a * b * c * d).map(move |entry| [entry / (b * c * d), entry / (c * d) % b, entry / d % c, entry % d])
}

/// The formula that is 1 at these entries, and 0 at the others.
fn indicator(model: &Model, fields: &[Field], entries: &[bool]) -> Expr {
    let at = |members: Members| {
        let of_families =
            members.into_iter().enumerate().take(fields.len()).filter(|&(leg, _)| model.size(fields[leg]) > 1);
        Expr::product(of_families.map(|(leg, member)| Expr::delta(Index::OfLeg(leg), Index::Fixed(member))).collect())
    };
    let chosen = members(model, fields).zip(entries).filter(|(_, is_chosen)| **is_chosen);
    Expr::sum(chosen.map(|(members, _)| at(members)).collect())
}

/// The entries of [`Vertex::live`].
fn live(model: &Model, fields: &[Field], bindings: &[Binding], couplings: &[Expr]) -> Vec<Vec<bool>> {
    let mut live = vec![Vec::new(); couplings.len()];
    let mut vanishing = Vec::new();
    for members in members(model, fields) {
        vanishing.clear();
        for binding in bindings {
            vanishing.push(binding.value.vanishes(&members, &vanishing));
        }
        for (entries, coupling) in live.iter_mut().zip(couplings) {
            entries.push(!coupling.vanishes(&members, &vanishing));
        }
    }
    live
}
