//! Decay tables as text.
