//! The parameters of a point, and their SLHA form.

mod remarks;

use std::collections::BTreeMap;
use std::str::FromStr;

use slha_format::{Document, Edits, Writer};

use self::remarks::Remarks;
use super::error::Error;
use super::parameter::Parameter;
use crate::codes;

/// SPINFO 1 of a computed spectrum.
pub(super) const PROGRAM: &str = "nmssm-decay";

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

/// The entries of MODSEL that choose what NMSSMTools or another program computes or writes beside the spectrum.
const OTHER_PROGRAMS_SWITCHES: std::ops::RangeInclusive<i32> = 7..=21;

/// The parameters of the Z3-invariant NMSSM at the SUSY scale, or without λ those of the MSSM.
///
/// It holds only what was set, so a default such as M1 = M2/2 follows a later change of M2.
#[derive(Clone, Debug, Default)]
pub struct Input {
    values: BTreeMap<Parameter, f64>,
    /// Whether the file that it came from was of the NMSSM, with or without λ.
    is_read_as_nmssm: bool,
    /// The masses of particles that the calculator knows nothing of, such as the gravitino, by code.
    pub(super) masses: BTreeMap<i32, f64>,
    /// What the file said in vain. They go into SPINFO.
    pub(super) notes: Vec<String>,
}

/// Two inputs are equal if they describe the same point.
impl PartialEq for Input {
    fn eq(&self, other: &Self) -> bool {
        self.values == other.values && self.masses == other.masses && self.is_nmssm() == other.is_nmssm()
    }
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

    /// Reads MODSEL, SMINPUTS, MINPAR and EXTPAR, and from MASS the particles beyond the model, such
    /// as the gravitino. Of a repeated entry the last counts. The spectrum will have a note on that,
    /// and on all else that is not read.
    pub fn from_document(document: &Document) -> Result<Self, Error> {
        Self::read(document, Remarks::default())
    }

    /// As [`from_document`](Self::from_document), for a spectrum that is appended to a [copy](Self::copy_of) of
    /// the file. There the blocks that only the decays need are still in force.
    pub(super) fn for_copy_of(document: &Document) -> Result<Self, Error> {
        Self::read(document, Remarks::beside_copy())
    }

    fn read(document: &Document, mut remarks: Remarks) -> Result<Self, Error> {
        let mut input = Self::new();
        // The model comes first, since it decides what the other entries mean.
        let mut model = BTreeMap::new();
        for block in document.blocks_named("MODSEL") {
            model.extend(remarks.entries(&block)?);
        }
        input.is_read_as_nmssm = check_model(&model, document, &mut remarks)?;
        let mut unread = Vec::new();
        for block in document.blocks() {
            let name = block.name().to_ascii_uppercase();
            if matches!(name.as_str(), "SMINPUTS" | "MINPAR" | "EXTPAR" | "MASS") {
                for (index, value) in remarks.entries(&block)? {
                    if !input.read_entry(&name, index, value)? {
                        unread.push((name.clone(), index, value));
                    }
                }
            } else if is_unsupported_input_block(&name) {
                return Err(Error::Unsupported(format!("block {}", name.escape_default())));
            }
        }
        for (block, index, value) in unread {
            input.read_last(&block, index, value, &mut remarks)?;
        }
        if let [Some(low), Some(running)] = [Parameter::TanBeta, Parameter::TanBetaAtScale].map(|form| input.get(form))
            && low != running
        {
            remarks.pass_over("MINPAR 3, which EXTPAR 25 outranks".into());
        }
        input.refuse_two_forms()?;
        input.notes = remarks.into_notes(document);
        Ok(input)
    }

    /// Sets several parameters, as [`set`](Self::set) does each. Since they come at once, it is an
    /// error if one is there twice or in two forms, such as MP and A_κ.
    pub fn set_all(&mut self, values: &[(Parameter, f64)]) -> Result<&mut Self, Error> {
        let mut changed = self.clone();
        for (count, &(parameter, value)) in values.iter().enumerate() {
            changed.set(parameter, value)?;
            if let Some(&(lost, _)) = values[..count].iter().find(|&&(other, old)| changed.get(other) != Some(old)) {
                return Err(Error::GivenTwice(lost, parameter));
            }
        }
        *self = changed;
        Ok(self)
    }

    /// Sets a parameter, or leaves the input as it was if the value is out of range. Setting MA
    /// unsets A_λ and the reverse, and likewise for MA and MA2, and for MP and A_κ. Setting tan_beta unsets tan_beta_Q.
    pub fn set(&mut self, parameter: Parameter, value: f64) -> Result<&mut Self, Error> {
        self.insert(parameter, value)?;
        for alternative in parameter.alternatives() {
            self.values.remove(alternative);
        }
        Ok(self)
    }

    /// The value of a parameter, if it was set.
    pub fn get(&self, parameter: Parameter) -> Option<f64> {
        self.values.get(&parameter).copied()
    }

    /// The input file, with nine digits of each value.
    pub fn to_slha(&self) -> String {
        let mut writer = self.writer();
        if !self.masses.is_empty() {
            writer.block("MASS", "");
            self.write_masses(&mut writer);
        }
        writer.finish()
    }

    pub(super) fn write_masses(&self, writer: &mut Writer) {
        self.masses.iter().for_each(|(&code, &mass)| writer.entry(&[code], mass, "as given"));
    }

    /// A copy of the file that this input came from, with the model in MODSEL. Its masses are left
    /// out, since they join those that are computed.
    pub(super) fn copy_of(&self, document: &Document) -> Writer {
        let mut edits = Edits::default();
        edits.drop_block("MASS");
        edits.keep_credits(PROGRAM);
        if !document.blocks_named("MODSEL").flat_map(|block| block.entries()).any(|entry| entry.indices() == Ok([3])) {
            edits.set("MODSEL", 3, |writer| self.write_model(writer));
        }
        Writer::editing(document, &edits, |_| false)
    }

    /// Whether the model has a singlet. Any of the singlet's parameters makes it so.
    pub(super) fn is_nmssm(&self) -> bool {
        self.is_read_as_nmssm || Parameter::OF_SINGLET.iter().any(|parameter| self.values.contains_key(parameter))
    }

    fn write_model(&self, writer: &mut Writer) {
        writer.integer_entry(3, self.is_nmssm().into(), if self.is_nmssm() { "NMSSM" } else { "MSSM" });
    }

    pub(super) fn writer(&self) -> Writer {
        let mut writer = Writer::new();
        writer.block("MODSEL", "");
        writer.integer_entry(1, 0, "parameters at the SUSY scale");
        self.write_model(&mut writer);
        let mut open = "";
        for (parameter, &value) in &self.values {
            let (block, index) = parameter.location_in(self.is_nmssm());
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
        use Parameter::{Lambda, MA, MASquared, MP, Mu, Scale, TanBeta, TanBetaAtScale};
        let is_measured = parameter.location().0 == "SMINPUTS";
        let is_positive = is_measured || matches!(parameter, Lambda | TanBeta | TanBetaAtScale);
        let expected = match parameter {
            _ if !value.is_finite() => "a finite number",
            _ if is_positive && value <= 0.0 => "positive",
            MA | MP if value < 0.0 => "zero or positive",
            Mu if value == 0.0 => "different from zero",
            MASquared if value.abs() > LARGEST_VALUE.powi(2) => "at most 1e24 in size",
            // A scale that high gets an error of its own.
            _ if value.abs() > LARGEST_VALUE && !matches!(parameter, Scale | MASquared) => "at most 1e12 in size",
            _ => {
                self.values.insert(parameter, value);
                return Ok(());
            }
        };
        Err(Error::OutOfRange { parameter, value, expected })
    }

    /// Whether the entry is read. One that would change the spectrum if it were read is an error.
    fn read_entry(&mut self, block: &str, index: i32, value: f64) -> Result<bool, Error> {
        let is_here = |parameter: &&Parameter| parameter.location_in(self.is_read_as_nmssm) == (block, index);
        let is_of_model = |parameter: &&Parameter| match self.is_read_as_nmssm {
            true => **parameter != Parameter::MASquared,
            false => !Parameter::OF_SINGLET.contains(parameter),
        };
        if let Some(&parameter) = Parameter::ALL.iter().filter(is_of_model).find(is_here) {
            return self.insert(parameter, value).map(|()| true);
        }
        let entry = format!("{block} {index}");
        let z3_breaking = Z3_BREAKING_TERMS.iter().find(|term| term.0 == index);
        match (block, index, z3_breaking) {
            ("MASS", 26.., _) if !codes::is_required(index) => {
                self.masses.insert(index, value);
                Ok(true)
            }
            ("MINPAR", 1 | 2 | 5, _) => Err(Error::HighScale(entry)),
            ("EXTPAR", 21 | 22 | 61..=125, _) if !self.is_read_as_nmssm => Ok(false),
            ("EXTPAR", _, Some((_, term))) if value != 0.0 => Err(Error::BreaksZ3(format!("{term} ({entry})"))),
            // Light fermion masses and A terms, the sign of μ, which μ itself overrides, and the
            // gravitino's coupling change no mass here.
            ("SMINPUTS" | "MASS", ..) | ("MINPAR", 0 | 4 | 6, _) | ("EXTPAR", 14..=16, _) => Ok(false),
            ("EXTPAR", _, Some(_)) => Ok(false),
            _ => Err(Error::Unsupported(entry)),
        }
    }

    /// An entry that counts only if no other outranks it, and needs no note if it says what holds anyway.
    fn read_last(&mut self, block: &str, index: i32, value: f64, remarks: &mut Remarks) -> Result<(), Error> {
        let holds = match (block, index) {
            ("MINPAR", 0) if self.get(Parameter::Scale).is_none() => return self.insert(Parameter::Scale, value),
            ("MINPAR", 0) => self.get(Parameter::Scale) == Some(value),
            // Whoever gives the sign of μ may mean it to multiply μ.
            ("MINPAR", 4) => value == 1.0 && self.get(Parameter::Mu).is_some_and(|mu| mu > 0.0),
            _ => value == 0.0,
        };
        if !holds {
            remarks.pass_over(format!("{block} {index}"));
        }
        Ok(())
    }

    /// NMSSMTools takes a mass beside its A term for the model with a tadpole.
    fn refuse_two_forms(&self) -> Result<(), Error> {
        use Parameter::{AKappa, ALambda, MA, MASquared, MP};
        if self.get(MA).is_some() && self.get(MASquared).is_some() {
            return Err(Error::GivenTwice(MA, MASquared));
        }
        for (mass, trilinear, tadpole) in [(MA, ALambda, "xi_F"), (MP, AKappa, "xi_S")] {
            if self.get(mass).is_some() && self.get(trilinear).is_some() {
                let (mass, trilinear) = (mass.describe(), trilinear.describe());
                let term =
                    format!("remove one of two entries: giving both {mass} and {trilinear} implies {tadpole}, which");
                return Err(Error::BreaksZ3(term));
            }
        }
        Ok(())
    }
}

/// Whether `document` is a spectrum program's input: it has MINPAR or EXTPAR, but neither SPINFO nor
/// the mass of a sparticle other than the gravitino.
pub fn is_input(document: &Document) -> bool {
    let has = |name| document.blocks_named(name).next().is_some();
    let mut masses = document.blocks_named("MASS").flat_map(|block| block.entries());
    (has("MINPAR") || has("EXTPAR"))
        && !has("SPINFO")
        && !has("UMIX")
        && !masses.any(|entry| entry.indices().is_ok_and(|[code]| codes::is_sparticle(code)))
}

/// Whether the model is the NMSSM. Where MODSEL does not say, the entries of EXTPAR do.
fn is_nmssm(document: &Document) -> bool {
    let has = |index| has_entry(document, index);
    let entries = document.blocks_named("MODSEL").flat_map(|block| block.entries());
    let switch = entries.filter_map(|entry| entry.indexed().ok()).filter(|entry| entry.0 == [3]).last();
    switch.map_or_else(|| has(61) || (has(65) && !has(23)), |switch| switch.1 == 1.0)
}

fn has_entry(document: &Document, index: i32) -> bool {
    document.blocks_named("EXTPAR").flat_map(|block| block.entries()).any(|entry| entry.indices() == Ok([index]))
}

/// Refuses what the calculator lacks, and returns [`is_nmssm`].
fn check_model(model: &BTreeMap<i32, f64>, document: &Document, remarks: &mut Remarks) -> Result<bool, Error> {
    if let Some(&value) = model.get(&3).filter(|&&value| value != 0.0 && value != 1.0) {
        return Err(Error::UnknownModel(value));
    }
    let is_nmssm = is_nmssm(document);
    match (is_nmssm, has_entry(document, 61)) {
        (false, true) => return Err(Error::ModelMismatch),
        (true, false) if has_entry(document, 23) => return Err(Error::MssmParameters),
        _ => {}
    }
    for (&index, &value) in model {
        let switch = UNSUPPORTED_SWITCHES.iter().find(|switch| switch.0 == index);
        match (index, switch) {
            // NMSSMTools gives 0 and 3 to the general and the Z3-invariant model at the SUSY scale.
            (1, _) if value != 0.0 && (value != 3.0 || !is_nmssm) => {
                return Err(Error::HighScale(format!("MODSEL 1 = {value}")));
            }
            (4, _) if remarks.passes_on_r_parity(document) => {}
            (_, Some((_, feature))) if value != 0.0 => {
                return Err(Error::Unsupported(format!("{feature} (MODSEL {index})")));
            }
            (1 | 3, _) | (_, Some(_)) => {}
            _ if OTHER_PROGRAMS_SWITCHES.contains(&index) => {}
            _ => remarks.pass_over(format!("MODSEL {index}")),
        }
    }
    Ok(is_nmssm)
}

/// Imaginary parts, and SLHA2's matrix-valued inputs such as MSQ2IN. Quark and lepton mixing is
/// harmless.
fn is_unsupported_input_block(name: &str) -> bool {
    let is_matrix_input = name.ends_with("IN") && !matches!(name, "VCKMIN" | "UPMNSIN");
    is_matrix_input || matches!(name, "IMMINPAR" | "IMEXTPAR" | "QEXTPAR")
}

impl Parameter {
    /// The block and the index that hold it in this input file, and then those of the entries that setting it must
    /// remove, since they fix the same term in another way.
    pub fn places_in(self, document: &Document) -> Vec<(&'static str, i32)> {
        let is_nmssm = is_nmssm(document);
        let mut places: Vec<_> =
            [self].iter().chain(self.alternatives()).map(|own| own.location_in(is_nmssm)).collect();
        // Either model's file may give these in the other's place.
        places.extend(Some(self.location_in(!is_nmssm)).filter(|other| *other != places[0]));
        places
    }
}

impl FromStr for Parameter {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let known = Self::ALL.iter().find(|known| known.name().eq_ignore_ascii_case(name));
        known.copied().ok_or_else(|| Error::UnknownParameter(name.to_owned()))
    }
}
