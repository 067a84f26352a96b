//! The parameters of a point, and their SLHA form.

use std::collections::BTreeMap;

use slha_format::{Block, Document, Writer};

use super::{Error, Parameter};

/// No dimensionful parameter is larger than this, in GeV.
const LARGEST_VALUE: f64 = 1e12;

/// The entries of EXTPAR that only the general NMSSM has.
const Z3_BREAKING_TERMS: [(i32, &str); 7] = [
    (23, "the explicit mu term"),
    (24, "the MSSM's B mu term"),
    (66, "the tadpole xi_F"),
    (67, "the tadpole xi_S"),
    (68, "the singlet mass mu'"),
    (69, "the soft mass m_S'^2"),
    (72, "the soft mass m_3^2"),
];

/// The entries of MODSEL that switch on what the calculator lacks.
const UNSUPPORTED_SWITCHES: [(i32, &str); 4] =
    [(4, "R-parity violation"), (5, "CP violation"), (6, "flavour violation"), (10, "a scan")];

/// The parameters of the Z3-invariant NMSSM at the SUSY scale.
///
/// It holds only what was set, so a default such as M1 = M2/2 follows a later change of M2.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Input {
    values: BTreeMap<Parameter, f64>,
}

impl Input {
    /// An input with nothing set.
    pub fn new() -> Self {
        Self::default()
    }

    /// Reads the text of an NMSSMTools-style input file.
    pub fn from_slha(text: &str) -> Result<Self, Error> {
        Self::from_document(&Document::parse(text)?)
    }

    /// Reads MODSEL, SMINPUTS, MINPAR and EXTPAR, and ignores any spectrum beside them. Of a
    /// repeated entry the last counts.
    pub fn from_document(document: &Document) -> Result<Self, Error> {
        // The model comes first, since it decides what the other entries mean.
        document.blocks_named("MODSEL").try_for_each(check_model)?;
        let mut input = Self::new();
        for block in document.blocks() {
            let name = block.name().to_ascii_uppercase();
            if matches!(name.as_str(), "SMINPUTS" | "MINPAR" | "EXTPAR") {
                for entry in block.entries() {
                    let ([index], value) = entry.indexed()?;
                    input.read_entry(&name, index, value)?;
                }
            } else if is_unsupported_input_block(&name) {
                return Err(Error::Unsupported(format!("block {}", name.escape_default())));
            }
        }
        for (mass, tadpole) in [(Parameter::MA, "xi_F"), (Parameter::MP, "xi_S")] {
            let given = |parameter: &Parameter| input.get(*parameter).is_some();
            if let Some(trilinear) = mass.alternative().filter(|a| given(a) && given(&mass)) {
                let (mass, trilinear) = (mass.describe(), trilinear.describe());
                let term = format!("giving both {mass} and {trilinear} implies {tadpole}, which");
                return Err(Error::BreaksZ3(term));
            }
        }
        Ok(input)
    }

    /// Sets a parameter, or leaves the input as it was if the value is out of range. Setting MA
    /// unsets A_λ and the reverse, and likewise for MP and A_κ.
    pub fn set(&mut self, parameter: Parameter, value: f64) -> Result<&mut Self, Error> {
        self.insert(parameter, value)?;
        if let Some(alternative) = parameter.alternative() {
            self.values.remove(&alternative);
        }
        Ok(self)
    }

    /// The value of a parameter, if it was set.
    pub fn get(&self, parameter: Parameter) -> Option<f64> {
        self.values.get(&parameter).copied()
    }

    /// The input file, with nine digits of each value.
    pub fn to_slha(&self) -> String {
        self.writer().finish()
    }

    pub(super) fn writer(&self) -> Writer {
        let mut writer = Writer::new();
        writer.block("MODSEL", "");
        writer.integer_entry(1, 0, "parameters at the SUSY scale");
        writer.integer_entry(3, 1, "NMSSM");
        let mut open = "";
        for (parameter, &value) in &self.values {
            let (block, index) = parameter.location();
            if block != open {
                writer.block(block, "");
                open = block;
            }
            writer.entry(&[index], value, parameter.name());
        }
        writer
    }

    pub(super) fn require(&self, parameter: Parameter) -> Result<f64, Error> {
        self.get(parameter).ok_or(Error::Missing(parameter))
    }

    fn insert(&mut self, parameter: Parameter, value: f64) -> Result<(), Error> {
        use Parameter::{Lambda, MA, MP, Mu, Scale, TanBeta};
        let is_measured = parameter.location().0 == "SMINPUTS";
        let is_positive = is_measured || matches!(parameter, Lambda | TanBeta);
        let expected = match parameter {
            _ if !value.is_finite() => "a finite number",
            _ if is_positive && value <= 0.0 => "positive",
            MA | MP if value < 0.0 => "zero or positive",
            Mu if value == 0.0 => "different from zero",
            // A scale that high gets an error of its own.
            _ if value.abs() > LARGEST_VALUE && parameter != Scale => "at most 1e12 in size",
            _ => {
                self.values.insert(parameter, value);
                return Ok(());
            }
        };
        Err(Error::OutOfRange { parameter, value, expected })
    }

    fn read_entry(&mut self, block: &str, index: i32, value: f64) -> Result<(), Error> {
        let is_here = |parameter: &&Parameter| parameter.location() == (block, index);
        if let Some(&parameter) = Parameter::ALL.iter().find(is_here) {
            return self.insert(parameter, value);
        }
        let entry = format!("{block} {index}");
        let z3_breaking = Z3_BREAKING_TERMS.iter().find(|term| term.0 == index);
        match (block, index, z3_breaking) {
            ("MINPAR", 0, _) if self.get(Parameter::Scale).is_none() => self.insert(Parameter::Scale, value),
            ("MINPAR", 1 | 2 | 5, _) => Err(Error::HighScale(entry)),
            ("EXTPAR", _, Some((_, term))) if value != 0.0 => Err(Error::BreaksZ3(format!("{term} ({entry})"))),
            // Light fermion masses and A terms, the sign of μ, which EXTPAR 65 overrides, and the
            // gravitino's coupling change no mass here.
            ("SMINPUTS", ..) | ("MINPAR", 0 | 4 | 6, _) | ("EXTPAR", 14..=16, _) => Ok(()),
            ("EXTPAR", _, Some(_)) => Ok(()),
            _ => Err(Error::Unsupported(entry)),
        }
    }
}

fn check_model(modsel: Block) -> Result<(), Error> {
    for entry in modsel.entries() {
        let ([index], value) = entry.indexed()?;
        // NMSSMTools gives 0 and 3 to the general and the Z3-invariant model at the SUSY scale.
        if index == 1 && value != 0.0 && value != 3.0 {
            return Err(Error::HighScale(format!("MODSEL 1 = {value}")));
        }
        let switch = UNSUPPORTED_SWITCHES.iter().find(|switch| switch.0 == index);
        if let Some((_, feature)) = switch.filter(|_| value != 0.0) {
            return Err(Error::Unsupported(format!("{feature} (MODSEL {index})")));
        }
    }
    Ok(())
}

/// Imaginary parts, and SLHA2's matrix-valued inputs such as MSQ2IN. Quark and lepton mixing is
/// harmless.
fn is_unsupported_input_block(name: &str) -> bool {
    let is_matrix_input = name.ends_with("IN") && !matches!(name, "VCKMIN" | "UPMNSIN");
    is_matrix_input || matches!(name, "IMMINPAR" | "IMEXTPAR" | "QEXTPAR")
}
