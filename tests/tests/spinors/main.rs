//! The generated squared amplitudes against a numerical evaluation with explicit spinors, polarisation
//! vectors and colour matrices. The two share the values of the declared couplings, and nothing else.
//!
//! `tests/toy` runs the same check on a model with other vertices.

mod explicit;
mod rules;

use std::sync::LazyLock;

use decay_model::{Catalogue, Spin, State};

use crate::explicit::{Listed, Trial};

static MODEL: &LazyLock<Catalogue> = &nmssm_channels::STANDARD;

#[test]
fn vertices_are_hermitian_and_symmetric() {
    Trial::new(6).assert_consistent_vertices();
}

#[test]
fn two_body_families() {
    let count: usize = (0..2).map(|seed| Trial::new(seed).two_body()).sum();
    assert!(count > 1000, "{count}");
}

#[test]
fn three_body_families_of_fermions() {
    let count = Trial::new(2).three_body(|parent| parent.particle().spin != Spin::Scalar);
    assert!(count > 100, "{count}");
}

#[test]
fn three_body_families_of_scalars() {
    let count = Trial::new(3).three_body(|parent| parent.particle().spin == Spin::Scalar);
    assert!(count > 100, "{count}");
}

#[test]
fn families_with_a_hadronic_current() {
    let count = Trial::new(4).hadronic();
    assert!(count >= 40, "{count}");
}

#[test]
fn every_two_body_decay_that_the_vertices_allow_is_listed_once() {
    let trial = Trial::new(5);
    for parent in MODEL.states().filter(|state| state.particle().has_table) {
        let (particle, mut listed) = (parent.particle(), Vec::new());
        for family in MODEL.decays(particle.state).two_body {
            for member in family.members(parent.member) {
                let [_, a, b] = member.states;
                listed.push([a, b]);
                listed.extend(member.has_conjugate().then(|| [a.conjugate(), b.conjugate()]));
            }
        }
        listed.iter_mut().for_each(|daughters| daughters.sort());
        listed.sort();
        let names = |pairs: &[[State; 2]]| pairs.iter().map(|pair| pair.map(State::name)).collect::<Vec<_>>();
        assert_eq!(names(&listed), names(&trial.vertices.daughters(parent)), "{}", parent.name());
    }
}
