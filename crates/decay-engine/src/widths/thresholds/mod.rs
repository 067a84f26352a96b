//! Widths that are smooth through the thresholds of two-body decays.
//!
//! With zero widths, a three-body width grows without bound as its mediator nears the shell, and the
//! two-body width then starts from zero. The width of the mediator mends both:
//!
//! - Just below the threshold its diagrams get their Breit–Wigner width ([`below`]).
//! - Just above it they are left out of the three-body channels, as the mediator rule says. What they
//!   give beyond their narrow-width limit is added to the two-body channel ([`above`]).
//!
//! The two sides are the same integrals at the threshold. Each fades away from it, and a parent is left
//! alone unless a rough estimate says that its total width would move. The QCD corrections have a
//! singularity of their own at a threshold, which [`legs`] smooths.

mod above;
mod below;
pub mod legs;
mod near;
mod resonances;
mod threshold;

pub use self::near::Thresholds;
pub use self::threshold::weight;
