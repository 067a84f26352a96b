//! What a name of the builder stands for.

use nmssm_decay::{MixingScheme, Parameters};
use num_complex::Complex64;

/// A place for one number.
pub enum Slot<'a> {
    Real(&'a mut f64),
    Complex(&'a mut Complex64),
    /// The scale at which a mixing matrix runs.
    Scale(&'a mut MixingScheme),
}

pub enum Field {
    Number(Need, fn(&mut Parameters) -> Slot),
    /// Rows and columns in the MSSM and in the NMSSM, and the slot of each entry.
    Matrix([(usize, usize); 2], fn(&mut Parameters, usize, usize) -> Slot),
}

/// When a number must be set. Zero would be a valid value for most, so it cannot stand for "not set".
#[derive(Clone, Copy, PartialEq)]
pub enum Need {
    Always,
    Nmssm,
    Never,
}
