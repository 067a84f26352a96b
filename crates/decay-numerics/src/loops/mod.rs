//! One-loop functions and the integrals of real emission.
//!
//! Conventions are those of Denner, Fortsch. Phys. 41 (1993) 307: the measure is d⁴k/(iπ²), and the
//! denominators are k² − m0², (k + p1)² − m1² and (k + p2)² − m2². Masses are real. The ultraviolet
//! pole Δ = 1/ε − γ + ln 4π is left out, which is minimal subtraction; it always stands beside
//! ln Q², so multiplying the squared scale by exp Δ puts it back.

mod bubble;
pub(crate) mod dilogarithm;
mod dipole;
mod dispersive;
mod edge;
mod emission;
mod integrals;
mod mass;
mod simplex;
#[cfg(test)]
mod tests;
mod triangle;

pub use bubble::{Bubble, tadpole};
pub use dilogarithm::{li2, li2_real};
pub use dipole::Moments;
pub use emission::Emission;
pub use integrals::{Integrals, Memo, Regulators};
pub use mass::Mass;
pub use triangle::{Triangle, TriangleTensors};
