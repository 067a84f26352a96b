//! Vertices.

use itertools::Itertools;

use super::checker::{Checked, Checker};
use super::conservation;
use super::scope::{Local, Scope};
use crate::ast::{Entry, Node};
use crate::diagnostic::{Diagnostic, Origin};
use crate::expr::{Expr, Index};
use crate::field::{Colour, Field};
use crate::functions::Binding;
use crate::lorentz::Lorentz;
use crate::model::Model;
use crate::vertex::Vertex;

impl<'a> Checker<'a> {
    pub(super) fn vertex(
        &self,
        origin: Origin,
        legs: &'a [Node],
        entries: &'a [Entry],
        scope: &Scope<'a>,
    ) -> Checked<Vertex> {
        let spin = |leg: &'a Node| Ok((self.model.particle(self.field(leg, scope)?.0).spin, leg));
        let mut by_spin = legs.iter().map(spin).collect::<Checked<Vec<_>>>()?;
        by_spin.sort_by_key(|(spin, _)| *spin);
        let (spins, nodes): (Vec<_>, Vec<_>) = by_spin.into_iter().unzip();

        let mut scope = scope.clone();
        let legs = self.legs(&nodes, &mut scope)?;
        let fields = legs.iter().map(|leg| leg.field).collect_vec();
        conservation::check(&self.model, "vertex", origin.span, &fields)?;
        let lorentz = Lorentz::of(&spins).ok_or_else(|| {
            Diagnostic::new(origin.span, "no Lorentz structure is known for these particles")
                .help("a vertex has three legs, mixes two scalars, or has the spins 0 0 0 0, 0 0 1 1, 1 1 1 1, ½ ½ 0 0 or ½ ½ ½ ½")
        })?;
        self.check_colour(&fields, &origin)?;
        self.check_unique(&fields, &origin)?;

        let (bindings, mut couplings) = self.couplings(lorentz.couplings(), entries, scope)?;
        // A literal or repeated index restricts the vertex to those members.
        for (position, leg) in legs.iter().enumerate().filter(|(_, leg)| self.model.size(leg.field) > 1) {
            let restriction = Expr::delta(Index::OfLeg(position), leg.index);
            for coupling in &mut couplings {
                *coupling = Expr::product(vec![restriction.clone(), coupling.clone()]);
            }
        }
        Ok(Vertex {
            live: live(&self.model, &fields, &bindings, &couplings),
            fields,
            lorentz,
            bindings,
            couplings,
            scheme: self.scheme,
            is_hidden: self.scheme.is_some(),
            origin,
        })
    }

    /// The colours must fix the colour factor, since a declaration has no way to give one.
    fn check_colour(&self, fields: &[Field], origin: &Origin) -> Checked<()> {
        let count = |colour: Colour| fields.iter().filter(|&&field| self.model.colour(field) == colour).count();
        match [Colour::Triplet, Colour::Antitriplet, Colour::Octet].map(count) {
            [0, 0, 0..=3] | [1, 1, 0..=1] | [3, 0, 0] | [0, 3, 0] => Ok(()),
            _ => Err(Diagnostic::new(origin.span, "these colours make more than one singlet")
                .help("at most three legs of a vertex are coloured; declare the exchange of a heavy particle instead")),
        }
    }

    fn check_unique(&self, fields: &[Field], origin: &Origin) -> Checked<()> {
        let is_same = |other: &&Vertex| other.scheme == self.scheme && self.model.are_one_vertex(fields, &other.fields);
        match self.model.vertices.iter().find(is_same) {
            None => Ok(()),
            Some(first) => Err(Diagnostic::new(origin.span, "this vertex is declared twice")
                .first_declared(first.origin.span)
                .help("a vertex stands for its Hermitian conjugate too")),
        }
    }

    /// The bindings, and each coupling in terms of them. A coupling that is not given is 0.
    pub(super) fn couplings(
        &self,
        names: &[&str],
        entries: &'a [Entry],
        mut scope: Scope<'a>,
    ) -> Checked<(Vec<Binding>, Vec<Expr>)> {
        let (mut bindings, mut couplings) = (Vec::new(), vec![Expr::integer(0); names.len()]);
        for (position, Entry { is_let, name, value }) in entries.iter().enumerate() {
            let fail = |message: String| Err(Diagnostic::new(name.span, message));
            let coupling = names.iter().position(|known| *known == name.text);
            let Some(value) = value else { return fail(format!("expected `{} = ...`", name.text)) };
            if entries[..position].iter().any(|earlier| earlier.name.text == name.text) {
                return fail(format!("`{}` is given twice", name.text));
            }
            if coupling.is_none() && !is_let {
                let known = names.iter().map(|name| format!("`{name}`")).join(" and ");
                return fail(format!("this declaration has {known}, but no `{}`", name.text));
            }
            let mut value = self.formula(value, &scope)?;
            if !matches!(value, Expr::Number(_)) {
                let reference = Expr::Local(bindings.len(), value.phase());
                bindings.push(Binding { name: name.text.clone(), value });
                value = reference;
            }
            if let Some(coupling) = coupling {
                couplings[coupling] = value.clone();
            }
            scope.bind(name, Local::Value(value));
        }
        Ok((bindings, couplings))
    }
}

/// The entries of [`Vertex::live`].
fn live(model: &Model, fields: &[Field], bindings: &[Binding], couplings: &[Expr]) -> Vec<u8> {
    let bits = |indices: Vec<usize>| {
        let mut locals = Vec::new();
        for binding in bindings {
            locals.push(binding.value.vanishes(&indices, &locals));
        }
        couplings.iter().rev().fold(0, |bits, coupling| bits << 1 | u8::from(!coupling.vanishes(&indices, &locals)))
    };
    fields.iter().map(|&field| 0..model.size(field)).multi_cartesian_product().map(bits).collect()
}
