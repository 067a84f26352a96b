//! What to compute, and by which rules.

use decay_numerics::loops::Regulators;

use crate::Error;
use crate::options::Value;

/// The scheme in which the spectrum gives the mixing of its coloured scalars. QCD corrections start from it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Mixing {
    /// As the spectrum shows for each flavour. Under a named set of conventions, running.
    #[default]
    Auto,
    /// DR-bar, at the scale of the couplings.
    Running,
    /// With its loop corrections.
    OnShell,
}

/// How notes and explanations name an option.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Wording {
    /// As a library's field or keyword: "the option finite_widths".
    #[default]
    Fields,
    /// As a command's flag: "--finite-widths".
    Flags,
}

impl Wording {
    /// Names the option with this flag, which comes without its dashes.
    pub(crate) fn spell(self, flag: &str) -> String {
        match self {
            Self::Fields => format!("the option {}", flag.trim_start_matches("no-").replace('-', "_")),
            Self::Flags => format!("--{flag}"),
        }
    }

    /// For an option whose two names differ by more than their spelling.
    pub(crate) fn either(self, flag: &'static str, field: &'static str) -> &'static str {
        if self == Self::Flags { flag } else { field }
    }
}

/// Which tables of a group that is declared to get them on request are computed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Request {
    /// None.
    #[default]
    None,
    /// Those that the spectrum's file lacks. One with no channels, or that this program wrote, counts as lacking.
    Missing,
    /// All.
    All,
}

option_words!(Mixing { Auto = "auto", Running = "running", OnShell = "on-shell" });
option_words!(Request { None = "none", Missing = "missing", All = "all" });

with_common_options! {
    /// The settings of a calculation. Start from [`Settings::default`] and assign fields.
    #[derive(Clone, Debug)]
    #[non_exhaustive]
    pub struct Settings {
        /// Optional particles by name, each with whether it takes part, whatever the spectrum asks for.
        pub switches: Vec<(&'static str, bool)> = Vec::new(),
        /// Groups of tables by name, each with those that are wanted. Of a group that is not here, none are.
        pub requests: Vec<(&'static str, Request)> = Vec::new(),
        /// The scheme in which the spectrum's coloured scalars mix.
        pub mixing: Mixing = Mixing::Auto,
        /// What the program calls the option for that.
        pub mixing_option: &'static str = "mixing",
        /// How notes and explanations name an option.
        pub wording: Wording = Wording::Fields,
        /// The name of a declared set of conventions, to take the place of the spectrum's own.
        pub conventions: Option<&'static str> = None,
        /// Kinematic masses in GeV by the spectrum's own PDG codes, applied after the conventions.
        pub masses: Vec<(i32, f64)> = Vec::new(),
        /// The particles, by the spectrum's own PDG codes, whose tables in the input stay in place of ours.
        pub kept_tables: Vec<i32> = Vec::new(),
        /// The particles, by the spectrum's own PDG codes, that alone get a table, whatever is requested of their groups.
        pub only: Option<Vec<i32>> = None,
        /// A particle that is heavier than so many GeV gets no table.
        pub heaviest_parent: f64 = f64::INFINITY,
        /// Use the widest SIMD instructions of this processor. The results are the same without.
        pub simd: bool = true,
        /// Options that the front end has applied itself, for the outputs to state. Each has a space before it.
        pub further_flags: String = String::new(),
        /// The masses that regulate the infrared in QCD corrections. No result depends on them.
        pub regulators: Regulators = Regulators::default(),
    }
}

impl Settings {
    /// What is wanted of a group of tables.
    pub fn request(&self, group: &str) -> Request {
        self.requests.iter().rfind(|request| request.0 == group).map_or(Request::None, |request| request.1)
    }

    /// The same, with a table for this particle even if it gets one only on request.
    pub fn with_table_of(&self, particle: &decay_model::Particle) -> Self {
        let mut settings = self.clone();
        settings.only = None;
        settings.requests.extend(particle.table_group.map(|group| (group, Request::All)));
        settings
    }

    /// Whether mediators near their shells get their widths.
    pub(crate) fn is_smooth(&self) -> bool {
        self.finite_widths || !(self.zero_widths || self.conventions.is_some())
    }

    /// Checks that every number is in its range. [`decays`](crate::decays) does so too.
    pub fn validate(&self) -> Result<(), Error> {
        let check = |name: &'static str, value: f64, low: f64, high: f64, expected: &'static str| {
            if (low..=high).contains(&value) { Ok(()) } else { Err(Error::InvalidOption { name, value, expected }) }
        };
        for (option, field) in self.common() {
            if let (Value::Number(value), Some((low, high, expected))) = (field.get(), option.range) {
                check(option.flag, value, low, high, expected)?;
            }
        }
        self.masses.iter().try_for_each(|&(_, mass)| check("mass", mass, 0.0, 1e19, "a mass from 0 to 1e19 GeV"))
    }
}
