//! Checked decays.

use crate::diagnostic::{Origin, Span};
use crate::expr::Expr;
use crate::field::{Field, Leg};
use crate::functions::{Binding, Factors};
use crate::virtual_boson::VirtualBoson;

/// A family of decay channels.
#[derive(Clone, Debug)]
pub struct Decay {
    /// The parent, then the daughters.
    pub legs: Vec<Leg>,
    /// The index of each leg, for each distinct channel in which the parent is no daughter.
    pub channels: Vec<Vec<usize>>,
    /// The particles that may mediate it, each with its place in the text. Empty for all.
    pub via: Vec<(usize, Span)>,
    /// What the last daughter turns into, if it is a virtual boson.
    pub virtual_boson: Option<VirtualBoson>,
    /// Whether it is declared as `loop decay`, and so has no tree diagram.
    pub is_loop: bool,
    /// Whether `every decay` or `every loop decay` proposed it, so that it is no fault if it cannot be derived.
    pub is_tentative: bool,
    /// What multiplies its widths.
    pub factors: Option<Factors>,
    /// The position in [`Model::schemes`](crate::Model::schemes) of the scheme whose vertices it sees.
    pub scheme: Option<usize>,
    /// Where it is declared.
    pub origin: Origin,
}

impl Decay {
    /// A decay at tree level that the vertices allow, and that no declaration of its own has asked for.
    pub(crate) fn found(legs: Vec<Leg>, channels: Vec<Vec<usize>>, origin: Origin) -> Self {
        Self {
            legs,
            channels,
            via: Vec::new(),
            virtual_boson: None,
            is_loop: false,
            is_tentative: true,
            factors: None,
            scheme: None,
            origin,
        }
    }
}

/// One particle in the loops of a scalar's decay to two vector bosons.
#[derive(Clone, Debug)]
pub struct LoopLine {
    /// The parent, the daughters, and then the particle in the loop.
    pub fields: Vec<Field>,
    /// Named formulas in the indices of those four.
    pub bindings: Vec<Binding>,
    /// The mass in its propagators, unless that is the pole mass.
    pub mass: Option<Expr>,
    /// What multiplies the amplitude of its loops.
    pub factor: Expr,
    /// Where it is declared.
    pub origin: Origin,
}

impl LoopLine {
    /// Whether it is declared for this decay.
    pub fn belongs_to(&self, decay: &Decay) -> bool {
        decay.is_loop && decay.legs.iter().map(|leg| &leg.field).eq(&self.fields[..3])
    }
}
