//! Particles by name. The codes here are the canonical ones of [`Spectrum`](crate::Spectrum).

use decay_engine::names;
use nmssm_channels::STANDARD;

/// The name of a particle or an antiparticle, such as `stop1`.
pub fn particle_name(code: i32) -> Option<&'static str> {
    STANDARD.state(code).map(|state| STANDARD.name_of(state))
}

/// The inverse of [`particle_name`]. It also takes aliases such as `N2` or `~g`, and a name without its sign.
/// Letter case matters only where it decides, as in `h` and `H`.
pub fn particle_code(name: &str) -> Option<i32> {
    names::find(&STANDARD, name).map(|state| STANDARD.code(state))
}

/// All names, each with its code.
pub fn particle_names() -> impl Iterator<Item = (&'static str, i32)> {
    STANDARD.states_and_conjugates().map(|state| (STANDARD.name_of(state), STANDARD.code(state)))
}
