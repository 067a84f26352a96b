//! The source of decay tables.

/// The decays of one particle.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Table {
    /// The total width in GeV, or NaN if it is unknown. With 0 the particle is stable, whatever channels it has.
    pub width: f64,
    /// The daughters and the branching ratio of each.
    pub channels: Vec<(Vec<i32>, f64)>,
}

/// Decay tables by PDG code.
pub trait Tables {
    /// The table for exactly this signed code, or why it cannot be read. An antiparticle needs none of its own.
    fn table(&self, code: i32) -> Result<Option<Table>, String>;

    /// Whether the particle with this positive code differs from its antiparticle.
    fn has_antiparticle(&self, code: i32) -> bool;

    /// For messages.
    fn name(&self, code: i32) -> String {
        code.to_string()
    }

    /// The antiparticle's code.
    fn conjugate(&self, code: i32) -> i32 {
        let particle = code.saturating_abs();
        if code > 0 && self.has_antiparticle(particle) { -particle } else { particle }
    }
}
