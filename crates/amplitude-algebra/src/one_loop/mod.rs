//! One-loop amplitudes: the SUSY-QCD correction of a two-body decay, and loop-induced decays.
//!
//! Dimensional reduction keeps the Dirac algebra in four dimensions. With a vertex i V and a
//! propagator i N/(p² − m²), a ring of n lines is (−1)ⁿ ∫ Π V N/(p² − m²) in the measure d⁴k/(iπ²),
//! over 16π². Every formula here leaves that 16π² out, and every ultraviolet pole.
//!
//! Each module uses only those above it:
//!
//! | Module | Holds |
//! |---|---|
//! | `formula` | What a result is written in: masses and scalar integrals |
//! | `ring`, `diagram` | The lines of a loop, and a loop with its terms |
//! | `reduction`, `radiation` | The two ways from a numerator to a formula |
//! | `deriver` | [`OneLoop`], which remembers what it has derived |
//! | `epsilon_scalars`, `self_energy`, `gluon`, `correction` | QCD corrections |
//! | `dipole`, `bosons`, `induced` | Loop-induced decays |

mod bosons;
mod correction;
mod deriver;
mod diagram;
mod dipole;
mod epsilon_scalars;
mod formula;
mod gluon;
mod induced;
mod radiation;
mod reduction;
mod ring;
mod self_energy;

pub use self::correction::{Correction, Uncorrected};
pub use self::deriver::OneLoop;
pub use self::diagram::{Loop, Term};
pub use self::formula::{Form, Formula, Variable};
pub use self::induced::{Induced, Mechanism};
pub use self::ring::line;
