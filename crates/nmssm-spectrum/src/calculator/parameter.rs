//! The numbers that an input can set.

use std::fmt;
use std::str::FromStr;

use super::Error;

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

            /// The block and the index that hold it in an input file.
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
    TanBeta, "tan_beta", MINPAR 3, "", "tan β at low energy. Required.";
    Scale, "Q", EXTPAR 0, "GeV", "the scale of the input. By default, the root mean square of the second generation's squark masses.";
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
    Lambda, "lambda", EXTPAR 61, "", "λ, which is positive. Required.";
    Kappa, "kappa", EXTPAR 62, "", "κ. By default 0.";
    ALambda, "A_lambda", EXTPAR 63, "GeV", "A_λ, the alternative to MA. By default 0.";
    AKappa, "A_kappa", EXTPAR 64, "GeV", "A_κ, the alternative to MP. By default 0.";
    Mu, "mu", EXTPAR 65, "GeV", "μ_eff = λ⟨S⟩, which is not zero. Required.";
    MA, "MA", EXTPAR 124, "GeV", "the doublet's diagonal entry in the tree-level pseudoscalar mass matrix, at the stop scale.";
    MP, "MP", EXTPAR 125, "GeV", "the singlet's diagonal entry in that matrix.";
}

impl Parameter {
    /// The other way to fix the same term of the Lagrangian.
    pub(super) fn alternative(self) -> Option<Self> {
        match self {
            Self::ALambda => Some(Self::MA),
            Self::MA => Some(Self::ALambda),
            Self::AKappa => Some(Self::MP),
            Self::MP => Some(Self::AKappa),
            _ => None,
        }
    }

    /// The name with its place in a file, such as `lambda (EXTPAR 61)`.
    pub(super) fn describe(self) -> String {
        let (block, index) = self.location();
        format!("{self} ({block} {index})")
    }
}

impl fmt::Display for Parameter {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.pad(self.name())
    }
}

impl FromStr for Parameter {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let known = Self::ALL.iter().find(|known| known.name().eq_ignore_ascii_case(name));
        known.copied().ok_or_else(|| Error::UnknownParameter(name.to_owned()))
    }
}
