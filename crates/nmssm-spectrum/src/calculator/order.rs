//! The order of a calculation.

/// How far in perturbation theory a spectrum goes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Order {
    /// Every mass is that of the Lagrangian at the input scale, those of W, Z, t, b and τ too.
    /// Far from the real masses, but gauge cancellations between diagrams are exact.
    Tree,
    /// With the leading corrections to the Higgs, squark, gluino, neutralino and chargino masses.
    #[default]
    Leading,
}

impl Order {
    pub(super) fn warning(self) -> &'static str {
        match self {
            Self::Tree => "This spectrum is approximate: all masses are at tree level, those of W, Z, t, b and tau too",
            Self::Leading => {
                "This spectrum is approximate: it has only the leading corrections, so expect errors of a few per cent"
            }
        }
    }
}
