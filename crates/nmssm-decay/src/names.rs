//! Particles by name. The codes here are the canonical ones of [`Spectrum`](crate::Spectrum).

use nmssm_channels::STANDARD;

/// The name of a particle or an antiparticle, such as `stop1`.
pub fn particle_name(code: i32) -> Option<&'static str> {
    STANDARD.state(code).map(|state| STANDARD.name_of(state))
}

/// The inverse of [`particle_name`]. Letter case does not matter.
pub fn particle_code(name: &str) -> Option<i32> {
    particle_names().find(|(known, _)| known.eq_ignore_ascii_case(name)).map(|(_, code)| code)
}

/// All names, each with its code.
pub fn particle_names() -> impl Iterator<Item = (&'static str, i32)> {
    STANDARD.states_and_conjugates().map(|state| (STANDARD.name_of(state), STANDARD.code(state)))
}
