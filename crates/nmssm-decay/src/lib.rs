//! Widths and branching ratios of all sparticles in the NMSSM and the MSSM.
