//! What to compute, and by which rules.

use decay_engine::Settings;

use crate::{Error, Mediators};

/// The masses of the Standard Model fermions in the kinematics.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Conventions {
    /// e, μ, s and c have their masses, and b its pole mass.
    #[default]
    Physical,
    /// mb = 4.54 GeV, massless first two generations, and free quarks at any mass gap.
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
    /// Give mediators their widths, so that total widths are continuous through thresholds.
    pub finite_widths: bool,
    /// A particle's three-body channels count only if their sum exceeds this times its two-body sum.
    pub multilim: f64,
    /// The rule for mediators that can be on shell.
    pub mediators: Mediators,
    /// The masses of the light fermions.
    pub conventions: Conventions,
    /// Kinematic masses in GeV by the spectrum's own PDG codes, applied after the conventions.
    pub masses: Vec<(i32, f64)>,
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
            multilim,
            mediators,
            masses,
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
            finite_widths,
            multilim,
            mediators,
            conventions,
            masses,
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
        settings.masses.clone_from(&self.masses);
        settings.switches.extend((self.gravitino || self.no_gravitino).then_some(("gravitino", self.gravitino)));
        settings.conventions = (self.conventions == Conventions::Nmsdecay).then_some("nmsdecay");
        settings
    }
}
