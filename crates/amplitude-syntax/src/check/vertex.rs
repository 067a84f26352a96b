//! The declaration of a vertex: its legs, and its rule as couplings times structures.

use itertools::Itertools;

use super::checker::{Checked, Checker};
use super::conservation;
use super::rule::Rule;
use super::scope::Scope;
use super::tensors::Legs;
use crate::ast::{Entry, Node};
use crate::colour::ColourFactor;
use crate::diagnostic::{Diagnostic, Span};
use crate::expr::{Expr, Index};
use crate::field::{Field, Leg};
use crate::functions::Binding;
use crate::lorentz::Lorentz;

/// One `vertex`, with its legs sorted by spin.
pub struct Declaration<'a> {
    pub span: Span,
    pub legs: Vec<Leg>,
    /// For each leg as written, its position among the sorted ones.
    places: Vec<u8>,
    entries: &'a [Entry],
    /// With the index names of the legs.
    scope: Scope<'a>,
}

impl Declaration<'_> {
    pub fn fields(&self) -> Vec<Field> {
        self.legs.iter().map(|leg| leg.field).collect()
    }
}

impl<'a> Checker<'a> {
    pub(super) fn declaration(
        &self,
        span: Span,
        nodes: &'a [Node],
        entries: &'a [Entry],
        scope: &Scope<'a>,
    ) -> Checked<Declaration<'a>> {
        if !(2..=4).contains(&nodes.len()) {
            return Err(Diagnostic::new(span, "a vertex has three or four legs, or mixes two scalars"));
        }
        let spin = |node: &'a Node| Ok(self.model.particle(self.field(node, scope)?.0).spin);
        let spins = nodes.iter().map(spin).collect::<Checked<Vec<_>>>()?;
        let order = (0..nodes.len()).sorted_by_key(|&written| spins[written]).collect_vec();
        let mut places = vec![0; nodes.len()];
        for (place, &written) in (0..).zip(&order) {
            places[written] = place;
        }
        let mut scope = scope.clone();
        let legs = self.legs(&order.iter().map(|&written| &nodes[written]).collect_vec(), &mut scope)?;
        let declaration = Declaration { span, legs, places, entries, scope };
        conservation::check(&self.model, "vertex", span, &declaration.fields())?;
        self.check_choices(&declaration.fields(), span)?;
        Ok(declaration)
    }

    /// The declared rule, as formulas in which the index of leg n is that of the leg `places[n]`. Its named parts are
    /// added to `bindings`.
    pub(super) fn declared_rule(
        &self,
        declaration: &Declaration<'a>,
        places: &[u8],
        bindings: &mut Vec<Binding>,
    ) -> Checked<Rule> {
        let mut scope = declaration.scope.with_legs_at(places);
        let particles = declaration.legs.iter().map(|leg| self.model.particle(leg.field));
        let legs = Legs {
            spins: particles.map(|particle| particle.spin).collect(),
            colours: declaration.legs.iter().map(|leg| self.model.colour(leg.field)).collect(),
            places: declaration.places.clone(),
        };
        let mut rule = match split_at_rule(declaration.entries)? {
            Some((parts, formula)) if legs.spins.len() > 2 => {
                self.entries(&[], parts, &mut scope, bindings)?;
                self.general_rule(formula, &legs, &scope)?
            }
            _ => {
                let (lorentz, colour) = short_form(&legs, declaration.span)?;
                let couplings = self.entries(lorentz.couplings(), declaration.entries, &mut scope, bindings)?;
                Rule { lorentz, structures: lorentz.structures(&colour), couplings }
            }
        };
        // A literal or repeated index restricts the vertex to those members.
        let moved = |index: Index| match index {
            Index::OfLeg(leg) => Index::OfLeg(places[leg].into()),
            fixed => fixed,
        };
        for (position, leg) in declaration.legs.iter().enumerate().filter(|(_, leg)| self.model.size(leg.field) > 1) {
            let restriction = Expr::delta(moved(Index::OfLeg(position)), moved(leg.index));
            for coupling in &mut rule.couplings {
                *coupling = Expr::product(vec![restriction.clone(), coupling.clone()]);
            }
        }
        Ok(rule)
    }
}

/// The `let` parts and the formula of a declaration that has `rule = ...`.
fn split_at_rule(entries: &[Entry]) -> Checked<Option<(&[Entry], &Node)>> {
    let Some(at) = entries.iter().position(|entry| !entry.is_let && entry.name.text == "rule") else { return Ok(None) };
    let parts = &entries[..at];
    if let Some(other) = parts.iter().find(|entry| !entry.is_let).or(entries.get(at + 1)) {
        let message = "`rule` is the whole Feynman rule: only `let` parts stand beside it, and before it";
        return Err(Diagnostic::new(other.name.span, message));
    }
    match &entries[at].value {
        Some(formula) => Ok(Some((parts, formula))),
        None => Err(Diagnostic::new(entries[at].name.span, "expected `rule = ...`")),
    }
}

/// The structures that the spins and colours fix.
fn short_form(legs: &Legs, span: Span) -> Checked<(Lorentz, Vec<ColourFactor>)> {
    let Some(lorentz) = Lorentz::of(&legs.spins) else {
        let help = match legs.spins.len() {
            2 => "a vertex with two legs mixes two scalars",
            _ => "write its Feynman rule out, as in `rule = c * dot(p1, 2) * metric(3, 4)`",
        };
        return Err(Diagnostic::new(span, "these spins have no short form").help(help));
    };
    let Some(colour) = ColourFactor::implied(&legs.colours) else {
        return Err(Diagnostic::new(span, "these colours do not fix the colour factor")
            .help("write the Feynman rule out, as in `rule = c * T(a, 1, 2) * T(a, 3, 4)`"));
    };
    Ok((lorentz, colour))
}
