//! The generated couplings and decay channels of nmssm-decay.
