//! End-to-end tests and their data.
