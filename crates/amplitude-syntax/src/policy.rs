//! What a model declares beside its Lagrangian: conservation laws, conventions, and the rules of its tables.

use std::collections::{BTreeMap, BTreeSet};

use crate::decay::Decay;
use crate::expr::{Expr, Rational};
use crate::field::{Field, Leg};

/// Families of particles, by position in [`Model::particles`](crate::Model::particles). Each stands for its
/// antiparticles too.
pub type Selection = BTreeSet<usize>;

/// All that decides what is computed, and how it is counted.
#[derive(Clone, Debug, Default)]
pub struct Policy {
    /// The quantum numbers that every vertex and decay conserves, beside charge and colour.
    pub conserved: Vec<Conserved>,
    /// Those that some vertices may break. `every decay` takes at most one such vertex in a diagram.
    pub broken: Vec<Conserved>,
    /// The particles that get a decay table.
    pub tables: Selection,
    /// The named groups of particles that get one on request.
    pub table_groups: Vec<(String, Selection)>,
    /// The particles that take part only on request.
    pub optional: Selection,
    /// By the position of the family, and the member.
    pub labels: BTreeMap<(usize, usize), Labels>,
    /// The groups that labels name, in the order in which they first do.
    pub groups: Vec<String>,
    /// The named sets of conventions.
    pub conventions: Vec<Conventions>,
    /// The rules for kinds of channel.
    pub rules: Vec<Rule>,
    /// The positions in [`Model::parameters`](crate::Model::parameters) of the mass gaps between which free quarks
    /// take over from hadrons.
    pub hand_over: Option<[usize; 2]>,
    /// The position there of the scale of the couplings, if that is declared.
    pub scale: Option<usize>,
    /// Pairs of families, each with the position of the least mass that two such daughters can have together.
    pub pair_thresholds: Vec<([usize; 2], usize)>,
    /// The same for the pairs that a massless mediator makes. Its diagram is then never left out.
    pub massless_mediators: Vec<([usize; 2], usize)>,
}

impl Policy {
    /// Whether a rule of this kind covers the decay.
    pub fn covers(&self, kind: RuleKind, decay: &Decay) -> bool {
        let holds = |selection: &Option<Selection>, legs: &[Leg]| {
            selection.as_ref().is_none_or(|chosen| legs.iter().any(|leg| chosen.contains(&leg.field.particle)))
        };
        let (parent, daughters) = decay.legs.split_at(1);
        self.rules.iter().any(|rule| rule.kind == kind && holds(&rule.from, parent) && holds(&rule.with, daughters))
    }
}

/// What people call a particle, and how pictures show it.
#[derive(Clone, Debug, Default)]
pub struct Labels {
    /// Further names.
    pub aliases: Vec<String>,
    /// Empty if the name will do.
    pub symbol: String,
    /// The symbol that it shares with other flavours, or nothing.
    pub generic: String,
    /// Its position in [`Policy::groups`].
    pub group: Option<usize>,
    /// The whole name in the output, in place of the usual one.
    pub name: Option<String>,
    /// Likewise for the antiparticle.
    pub anti_name: Option<String>,
}

/// A conserved quantum number.
#[derive(Clone, Debug)]
pub struct Conserved {
    /// Its name in messages.
    pub name: String,
    /// Whether it is conserved modulo 2 only.
    pub is_parity: bool,
    /// The amount that each family of particles carries, in thirds. An odd particle has 3.
    pub thirds: Vec<i32>,
}

impl Conserved {
    /// Whether these incoming fields can annihilate.
    pub fn allows(&self, incoming: &[Field]) -> bool {
        let signed = |field: &Field| self.thirds[field.particle] * if field.anti { -1 } else { 1 };
        let sum: i32 = incoming.iter().map(signed).sum();
        if self.is_parity { sum % 2 == 0 } else { sum == 0 }
    }
}

/// Masses and values that replace the spectrum's and the declared ones, when they are asked for by name.
#[derive(Clone, Debug, Default)]
pub struct Conventions {
    /// The name.
    pub name: String,
    /// The lines of its `///` comment.
    pub docs: Vec<String>,
    /// Kinematic masses in GeV.
    pub masses: Vec<(Field, Rational)>,
    /// Constants, by position in [`Model::inputs`](crate::Model::inputs).
    pub inputs: Vec<(usize, Expr)>,
    /// Formulas, by position in [`Model::parameters`](crate::Model::parameters).
    pub parameters: Vec<(usize, Expr)>,
}

/// A rule, for the channels with such a parent and at least one such daughter. `None` is any.
#[derive(Clone, Debug)]
pub struct Rule {
    /// What it says.
    pub kind: RuleKind,
    /// The parents.
    pub from: Option<Selection>,
    /// The daughters.
    pub with: Option<Selection>,
}

/// What a [`Rule`] says of its channels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RuleKind {
    /// A two-body width gets its one-loop QCD correction.
    Corrected,
    /// A three-body channel is left out if any of its diagrams is.
    Whole,
    /// A loop-induced channel counts only if it passes multilim alone.
    Alone,
}
