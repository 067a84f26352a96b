//! What to compute, and by which rules.

use decay_engine::Settings;

use crate::{Error, HiggsTables, Mediators, SquarkMixing, Wording};

/// The conventions for masses, couplings and approximations. `docs/physics.md` lists what they change.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Conventions {
    /// The best answer that we can give.
    #[default]
    Physical,
    /// Those of NMSDECAY: mb = 4.54 GeV, massless first two generations, free quarks at any mass gap, couplings at the
    /// spectrum's scale, sharp thresholds and running squark mixing.
    Nmsdecay,
}

/// The settings of a calculation. Start from [`Options::default`] and assign fields.
///
/// ```
/// let mut options = nmssm_decay::Options::default();
/// options.qcd = false;
/// options.masses.push((5, 4.8));
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Options {
    /// Apply one-loop SUSY-QCD corrections to two-body widths.
    pub qcd: bool,
    /// Compute decays to three or more particles.
    pub three_body: bool,
    /// Compute loop-induced decays.
    pub loops: bool,
    /// Compute decays to and of the gravitino even where the spectrum does not ask for them.
    pub gravitino: bool,
    /// Leave the gravitino out even where the spectrum asks for it, unless [`gravitino`](Self::gravitino) is set.
    pub no_gravitino: bool,
    /// Which tables of the Higgs bosons and the top to compute. By default none.
    pub higgs_tables: HiggsTables,
    /// Keep thresholds smooth, whatever [`zero_widths`](Self::zero_widths) and the conventions say.
    pub finite_widths: bool,
    /// Give mediators no widths, so that thresholds are sharp. [`Conventions::Nmsdecay`] implies it.
    pub zero_widths: bool,
    /// The scheme of the spectrum's squark mixing, from which the QCD corrections start.
    pub squark_mixing: SquarkMixing,
    /// How notes and explanations name an option.
    pub wording: Wording,
    /// A particle's three-body channels count only if their sum exceeds this times its two-body sum.
    pub multilim: f64,
    /// The rule for mediators that can be on shell.
    pub mediators: Mediators,
    /// The conventions for masses, couplings and approximations.
    pub conventions: Conventions,
    /// Kinematic masses in GeV by the spectrum's own PDG codes, applied after the conventions.
    pub masses: Vec<(i32, f64)>,
    /// The particles, by the spectrum's own PDG codes, whose tables in the input stay in place of ours.
    pub kept_tables: Vec<i32>,
    /// Channels with a smaller branching ratio are not listed. The total width keeps them.
    pub min_br: f64,
    /// Each ratio is computed to this fraction of itself, or to a thousandth of it if that is more.
    pub tolerance: f64,
    /// Use the widest SIMD instructions of this processor. The results are the same without.
    pub simd: bool,
}

impl Default for Options {
    fn default() -> Self {
        let Settings {
            qcd,
            three_body,
            loops,
            finite_widths,
            zero_widths,
            mixing: squark_mixing,
            wording,
            multilim,
            mediators,
            masses,
            kept_tables,
            min_br,
            tolerance,
            simd,
            ..
        } = Settings::default();
        let (gravitino, no_gravitino, conventions) = (false, false, Conventions::default());
        Self {
            qcd,
            three_body,
            loops,
            gravitino,
            no_gravitino,
            higgs_tables: HiggsTables::None,
            finite_widths,
            zero_widths,
            squark_mixing,
            wording,
            multilim,
            mediators,
            conventions,
            masses,
            kept_tables,
            min_br,
            tolerance,
            simd,
        }
    }
}

impl Options {
    /// Checks that every number is in its range. [`decays`](crate::decays) does so too.
    pub fn validate(&self) -> Result<(), Error> {
        Ok(self.settings().validate()?)
    }

    /// The same, as `decay-engine` takes it.
    pub fn settings(&self) -> Settings {
        let mut settings = Settings::default();
        (settings.qcd, settings.three_body, settings.loops) = (self.qcd, self.three_body, self.loops);
        (settings.multilim, settings.min_br, settings.tolerance) = (self.multilim, self.min_br, self.tolerance);
        (settings.finite_widths, settings.mediators, settings.simd) = (self.finite_widths, self.mediators, self.simd);
        (settings.zero_widths, settings.mixing, settings.mixing_option) =
            (self.zero_widths, self.squark_mixing, "squark-mixing");
        settings.wording = self.wording;
        settings.masses.clone_from(&self.masses);
        settings.kept_tables.clone_from(&self.kept_tables);
        settings.switches.extend((self.gravitino || self.no_gravitino).then_some(("gravitino", self.gravitino)));
        settings.requests.extend((self.higgs_tables != HiggsTables::None).then_some(("higgs", self.higgs_tables)));
        settings.conventions = (self.conventions == Conventions::Nmsdecay).then_some("nmsdecay");
        settings
    }
}
