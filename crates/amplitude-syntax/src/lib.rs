//! Reads the amplitude language into checked declarations.
