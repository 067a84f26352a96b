//! Phase space, quadrature and loop functions for nmssm-decay.
