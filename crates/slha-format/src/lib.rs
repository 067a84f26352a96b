//! Reads and writes SLHA blocks and decay tables.
