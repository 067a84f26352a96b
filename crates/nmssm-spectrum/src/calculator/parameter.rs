//! The numbers that an input can set.

use std::fmt;

macro_rules! parameters {
    ($($variant:ident, $name:literal, $block:ident $index:literal, $unit:literal, $doc:literal;)*) => {
        /// One number of an [`Input`](super::Input). It parses from its [`name`](Self::name), in any
        /// letter case.
        ///
        /// A negative sfermion mass stands for a negative squared mass, as in SLHA.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum Parameter {
            $(#[doc = concat!("`", $name, "`, ", stringify!($block), " ", $index, ": ", $doc)] $variant,)*
        }

        impl Parameter {
            /// Every parameter, in the order of an input file.
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            /// The name, such as `tan_beta`.
            pub fn name(self) -> &'static str {
                match self { $(Self::$variant => $name,)* }
            }

            /// The unit, such as `GeV`; empty for a pure number.
            pub fn unit(self) -> &'static str {
                match self { $(Self::$variant => $unit,)* }
            }

            /// The block and the index that hold it in an input file of the NMSSM.
            pub(super) fn location(self) -> (&'static str, i32) {
                match self { $(Self::$variant => (stringify!($block), $index),)* }
            }
        }
    };
}

parameters! {
    AlphaEmInverse, "alpha_em_inverse", SMINPUTS 1, "", "1/α(MZ), MS-bar.";
    FermiConstant, "G_F", SMINPUTS 2, "GeV^-2", "the Fermi constant.";
    AlphaS, "alpha_s", SMINPUTS 3, "", "αs(MZ), MS-bar.";
    MZ, "MZ", SMINPUTS 4, "GeV", "the Z pole mass.";
    MBottom, "mb", SMINPUTS 5, "GeV", "mb(mb), MS-bar.";
    MTop, "mt", SMINPUTS 6, "GeV", "the top pole mass.";
    MTau, "mtau", SMINPUTS 7, "GeV", "the tau mass.";
    TanBeta, "tan_beta", MINPAR 3, "", "tan β at low energy. Required, unless tan_beta_Q is given.";
    Scale, "Q", EXTPAR 0, "GeV", "the scale of the input. By default, the root mean square of the second generation's squark masses, or in the MSSM the stop scale.";
    M1, "M1", EXTPAR 1, "GeV", "the bino mass. By default M2/2.";
    M2, "M2", EXTPAR 2, "GeV", "the wino mass. Required.";
    M3, "M3", EXTPAR 3, "GeV", "the gluino mass. By default 3 M2.";
    ATop, "A_t", EXTPAR 11, "GeV", "the stop trilinear coupling. Required.";
    ABottom, "A_b", EXTPAR 12, "GeV", "the sbottom trilinear coupling. Required.";
    ATau, "A_tau", EXTPAR 13, "GeV", "the stau trilinear coupling. Required.";
    ML1, "mL1", EXTPAR 31, "GeV", "the left selectron mass. By default mL2.";
    ML2, "mL2", EXTPAR 32, "GeV", "the left smuon mass. By default mL3.";
    ML3, "mL3", EXTPAR 33, "GeV", "the left stau mass. Required.";
    ME1, "mE1", EXTPAR 34, "GeV", "the right selectron mass. By default mE2.";
    ME2, "mE2", EXTPAR 35, "GeV", "the right smuon mass. By default mE3.";
    ME3, "mE3", EXTPAR 36, "GeV", "the right stau mass. Required.";
    MQ1, "mQ1", EXTPAR 41, "GeV", "the first generation's left squark mass. By default mQ2.";
    MQ2, "mQ2", EXTPAR 42, "GeV", "the second generation's left squark mass. By default mQ3.";
    MQ3, "mQ3", EXTPAR 43, "GeV", "the third generation's left squark mass. Required.";
    MU1, "mU1", EXTPAR 44, "GeV", "the right up squark mass. By default mU2.";
    MU2, "mU2", EXTPAR 45, "GeV", "the right charm squark mass. By default mU3.";
    MU3, "mU3", EXTPAR 46, "GeV", "the right stop mass. Required.";
    MD1, "mD1", EXTPAR 47, "GeV", "the right down squark mass. By default mD2.";
    MD2, "mD2", EXTPAR 48, "GeV", "the right strange squark mass. By default mD3.";
    MD3, "mD3", EXTPAR 49, "GeV", "the right sbottom mass. Required.";
    Lambda, "lambda", EXTPAR 61, "", "λ, which is positive. Without it the model is the MSSM.";
    Kappa, "kappa", EXTPAR 62, "", "κ. By default 0.";
    ALambda, "A_lambda", EXTPAR 63, "GeV", "A_λ, the alternative to MA. By default 0.";
    AKappa, "A_kappa", EXTPAR 64, "GeV", "A_κ, the alternative to MP. By default 0.";
    Mu, "mu", EXTPAR 65, "GeV", "μ_eff = λ⟨S⟩, which is not zero. Required. In the MSSM it is μ, EXTPAR 23.";
    MA, "MA", EXTPAR 124, "GeV", "the doublet's diagonal entry in the tree-level pseudoscalar mass matrix, at the stop scale. In the MSSM it is the pole mass, EXTPAR 26.";
    MP, "MP", EXTPAR 125, "GeV", "the singlet's diagonal entry in that matrix.";
    MASquared, "MA2", EXTPAR 24, "GeV^2", "the running squared mass of the MSSM's pseudoscalar at Q, the alternative to MA.";
    TanBetaAtScale, "tan_beta_Q", EXTPAR 25, "", "tan β at Q, which outranks tan_beta.";
}

impl Parameter {
    /// Those that only the NMSSM has.
    pub(super) const OF_SINGLET: [Self; 5] = [Self::Lambda, Self::Kappa, Self::ALambda, Self::AKappa, Self::MP];

    /// The other ways to fix the same term of the Lagrangian.
    pub(super) fn alternatives(self) -> &'static [Self] {
        match self {
            Self::ALambda | Self::MASquared => &[Self::MA],
            Self::MA => &[Self::ALambda, Self::MASquared],
            Self::AKappa => &[Self::MP],
            Self::MP => &[Self::AKappa],
            Self::TanBeta => &[Self::TanBetaAtScale],
            _ => &[],
        }
    }

    /// Its [`location`](Self::location) in an input file of either model.
    pub(super) fn location_in(self, is_nmssm: bool) -> (&'static str, i32) {
        match self {
            Self::Mu if !is_nmssm => ("EXTPAR", 23),
            Self::MA if !is_nmssm => ("EXTPAR", 26),
            _ => self.location(),
        }
    }

    /// The name with its place in a file, such as `lambda (EXTPAR 61)`.
    pub(super) fn describe(self) -> String {
        let ((block, index), (_, in_mssm)) = (self.location(), self.location_in(false));
        let other = if in_mssm == index { String::new() } else { format!(", or {in_mssm} in the MSSM") };
        format!("{self} ({block} {index}{other})")
    }
}

impl fmt::Display for Parameter {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.pad(self.name())
    }
}
