//! The width of a three-body decay, as a sum of one-dimensional integrals.
//!
//! A diagram has a *spectator*, and a pole in the invariant mass of the other two daughters. The
//! diagrams with one spectator a are squared in one *pass* over the mass of the pair (b, c). At fixed
//! pair mass, that square is a polynomial in the decay angle of the pair, and its interference with
//! another spectator's diagrams is a polynomial over a simple pole. Both angular integrals are done
//! in closed form. So a double pole only ever meets the quadrature in its own variable, where panels
//! are graded towards it.

mod amplitude;
pub mod cascade;
mod ceiling;
mod geometry;
mod integrand;
mod moments;
mod quadrature;

pub use self::amplitude::{
    Amplitude, Ceiling, Interference, Kernel, Lines, MAX_BOUNDED_FORMS, MAX_MOMENTS, Pass, Pole,
};
pub use self::geometry::{Extremes, ThreeBody};
pub use self::quadrature::{Integrator, Survey};
