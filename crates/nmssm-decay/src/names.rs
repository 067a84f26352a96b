//! Particles by name. The codes here are the canonical ones of [`Spectrum`](crate::Spectrum).

use nmssm_channels::State;

/// Every particle and every antiparticle.
fn states() -> impl Iterator<Item = State> {
    State::particles().flat_map(|state| [Some(state), Some(state.conjugate()).filter(|other| other.anti)]).flatten()
}

/// The name of a particle or an antiparticle, such as `stop1`.
pub fn particle_name(code: i32) -> Option<&'static str> {
    State::from_code(code).map(State::name)
}

/// The inverse of [`particle_name`]. Letter case does not matter.
pub fn particle_code(name: &str) -> Option<i32> {
    states().find(|state| state.name().eq_ignore_ascii_case(name)).map(State::code)
}

/// All names, each with its code.
pub fn particle_names() -> impl Iterator<Item = (&'static str, i32)> {
    states().map(|state| (state.name(), state.code()))
}
