//! The blocks of broken R-parity, flavour and CP, in the dialects that programs write them in.

mod bilinear;
mod ckm;
mod cp_mixing;
mod flavour;
mod large_matrices;
mod nmssmtools;
mod r_parity;
mod translation;

pub(super) use translation::Translation;
