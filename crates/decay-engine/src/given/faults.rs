//! What makes a given table unfit for an event generator.

use decay_model::{Spin, State};
use slha_format::{DecayChannel, DecaySection, DecayTable};

use crate::point::Point;

/// Forbidden channels with less than this share of a table do no harm: a generator switches them off.
const HARMLESS: f64 = 0.01;

/// Programs list a decay to a virtual W, Z, top or Higgs boson under its two-body codes, down to this share of
/// that daughter's mass.
const VIRTUAL_SHARE: f64 = 0.5;

pub const MALFORMED: &str = "a line of it is not a ratio, the number of daughters and their codes";

/// What is wrong with a table.
#[derive(Clone, Copy)]
pub enum Fault {
    DaughterZero,
    NotANumber,
    /// The masses close channels that have this share of it.
    Closed(f64),
    /// Channels with this share of it do not conserve charge, or are closed.
    Charge(f64),
}

impl Fault {
    /// Whether nothing of the table can be used.
    pub fn is_fatal(self) -> bool {
        match self {
            Self::DaughterZero | Self::NotANumber => true,
            Self::Closed(share) | Self::Charge(share) => share >= 1.0,
        }
    }

    pub fn describe(self) -> String {
        let part = |share: f64| if self.is_fatal() { "all".to_owned() } else { format!("{:.0}% of", 100.0 * share) };
        match self {
            Self::DaughterZero => "it has the daughter 0, which is no particle".into(),
            Self::NotANumber => "a ratio of it is not a number".into(),
            Self::Closed(share) => format!("the masses close {} its decays", part(share)),
            Self::Charge(share) => format!("the charges forbid {} its decays", part(share)),
        }
    }
}

/// The fault of a table whose parent takes part.
pub fn find(point: &Point, table: &DecayTable) -> Option<Fault> {
    if table.channels.iter().any(|channel| channel.daughters.contains(&0)) {
        return Some(Fault::DaughterZero);
    }
    if table.channels.iter().any(|channel| !channel.ratio.is_finite()) {
        return Some(Fault::NotANumber);
    }
    let parent = point.declared_state(table.parent);
    let (mut total, mut forbidden, mut breaks_charge) = (0.0, 0.0, false);
    for channel in table.channels.iter().filter(|channel| channel.ratio != 0.0) {
        let Balance { is_open, conserves_charge } = Balance::of(point, parent, channel);
        // Pythia takes a negative ratio for a channel that is switched off.
        total += channel.ratio.abs();
        if !conserves_charge || !is_open {
            forbidden += channel.ratio.abs();
        }
        breaks_charge |= !conserves_charge;
    }
    let share = forbidden / total;
    (share > HARMLESS).then_some(if breaks_charge { Fault::Charge(share) } else { Fault::Closed(share) })
}

/// Why a table will not do in place of one that we can compute. One with a daughter that we lack is the only source
/// for that decay, so it does if any of it can be used.
pub fn of_relied_on(point: &Point, given: &DecaySection) -> Option<String> {
    let has_foreign = || given.daughters().any(|code| point.state(code).is_err());
    let Ok(table) = given.parse() else { return Some(MALFORMED.into()) };
    let fault = find(point, &table)?;
    (fault.is_fatal() || !has_foreign()).then(|| fault.describe())
}

/// Whether the masses and the charges allow a channel, as far as they are known.
pub fn is_allowed(point: &Point, parent: i32, channel: &DecayChannel) -> bool {
    let Balance { is_open, conserves_charge } = Balance::of(point, point.declared_state(parent), channel);
    is_open && conserves_charge
}

/// How a channel's daughters stand to its parent.
struct Balance {
    /// A daughter whose mass nobody gives may be light.
    is_open: bool,
    /// A daughter that we do not know may have any charge.
    conserves_charge: bool,
}

impl Balance {
    fn of(point: &Point, parent: Option<State>, channel: &DecayChannel) -> Self {
        let Some(parent) = parent else { return Self { is_open: true, conserves_charge: true } };
        let charge = |state: State| point.particle(state).charge * if state.anti { -1 } else { 1 };
        let lists_virtual_daughters = point.particle(parent).table_group.is_some();
        let least_mass = |state: State| {
            let particle = point.particle(state);
            let is_wide = particle.table_group.is_some() || particle.spin == Spin::Vector;
            point.mass(state) * if lists_virtual_daughters && is_wide { VIRTUAL_SHARE } else { 1.0 }
        };
        let (mut masses, mut charges) = (0.0, Some(0));
        for &code in &channel.daughters {
            let state = point.declared_state(code);
            charges = charges.zip(state).map(|(sum, state)| sum + charge(state));
            masses += match state.filter(|&state| point.has(state)) {
                Some(state) => least_mass(state),
                None => point.inputs.mass(code.saturating_abs()).unwrap_or(0.0),
            };
        }
        Self {
            is_open: !point.has(parent) || masses < point.mass(parent),
            conserves_charge: charges.is_none_or(|sum| sum == charge(parent)),
        }
    }
}
