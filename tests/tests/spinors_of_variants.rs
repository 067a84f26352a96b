//! The check of `spinors`, on the variant that has every vertex of R-parity violation, general flavour and CP mixing.

#[allow(dead_code)]
#[path = "spinors/explicit/mod.rs"]
mod explicit;

use std::sync::LazyLock;

use decay_model::{Catalogue, Spin};

use crate::explicit::{Listed, Trial};

static MODEL: &LazyLock<Catalogue> = &nmssm_channels::FLAVOURED;

#[test]
fn vertices_are_hermitian_and_symmetric() {
    Trial::new(1).assert_consistent_vertices();
}

#[test]
fn two_body_families() {
    let count = Trial::new(2).two_body();
    assert!(count > 2000, "{count}");
}

/// These have the three-body decays that violate R-parity.
#[test]
fn three_body_families_of_fermions() {
    let count = Trial::new(3).three_body(|parent| parent.particle().spin != Spin::Scalar);
    assert!(count > 500, "{count}");
}
