//! What a model's couplings must obey, which only their values at a point can show.

use crate::ids::KernelId;
use crate::vertex::Link;

/// Sums that must vanish for every choice of the members at one vertex.
pub struct Check {
    /// The vertex with its legs on the lines 0, 1 and so on, and then the vertex in another reading.
    pub vertices: [Link; 2],
    /// It is called as that of a diagram's residues, and gives each sum followed by the size of its terms.
    pub kernel: KernelId,
    /// What the user is told if one does not vanish.
    pub complaint: &'static str,
}
