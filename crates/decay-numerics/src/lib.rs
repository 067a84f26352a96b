//! Phase space, quadrature and loop functions for nmssm-decay.

pub mod loops;

pub mod dalitz;
pub mod lanes;
pub mod two_body;
