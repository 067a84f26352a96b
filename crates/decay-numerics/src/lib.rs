//! Phase space, quadrature and loop functions for nmssm-decay.

pub mod dalitz;
pub mod lanes;
pub mod loops;
pub mod quadrature;
pub mod two_body;
pub mod virtual_pair;
mod wide;
