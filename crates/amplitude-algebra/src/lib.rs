//! Finds Feynman diagrams and squares them exactly.
