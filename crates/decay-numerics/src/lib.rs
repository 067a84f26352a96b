//! Phase space, quadrature and loop functions for nmssm-decay.

pub mod loops;
