//! The result of a calculation.

use crate::error::Error;

/// ħ in GeV s.
const HBAR: f64 = 6.582_119_569e-25;
/// ħc in GeV m.
const HBAR_C: f64 = 1.973_269_804e-16;

/// The mean lifetime in seconds for a width in GeV.
pub fn lifetime(width: f64) -> f64 {
    HBAR / width
}

/// The decay length cτ in metres for a width in GeV.
pub fn decay_length(width: f64) -> f64 {
    HBAR_C / width
}

/// The decay tables of one spectrum. PDG codes are the spectrum's own.
#[derive(Clone, Debug, PartialEq)]
pub struct DecayTables {
    pub(crate) tables: Vec<DecayTable>,
    pub(crate) notes: Vec<String>,
    pub(crate) kept: Vec<i32>,
    /// How many of the notes, from the last, are about tables of the input that the output no longer has.
    pub(crate) passing_notes: usize,
    /// For an output that copies the input, the sentence that says which tables were left to the input.
    pub(crate) not_computed: Option<String>,
    /// The code, the name and the signed value of each mass that is a formula.
    pub(crate) formula_masses: Vec<(i32, &'static str, f64)>,
    /// The negative codes that the spectrum gives to particles, whose tables are those of their antiparticles.
    turned: Vec<i32>,
}

impl DecayTables {
    /// A table for each particle that has one, in the order in which `amplitudes/` declares the particles.
    pub fn tables(&self) -> &[DecayTable] {
        &self.tables
    }

    /// The table of the particle with this PDG code. Antiparticles have no table of their own. Only where the spectrum
    /// gives a particle a negative code is the table its antiparticle's, and found under either sign.
    pub fn get(&self, code: i32) -> Option<&DecayTable> {
        let code = if self.turned.contains(&code) { -code } else { code };
        self.tables.iter().find(|table| table.code == code)
    }

    /// What the user should know about the spectrum and the result, one sentence each.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// The particles for which SLHA output has the input's table in place of the one here: because that
    /// holds physics which we do not compute, or on request. A note says why.
    pub fn kept(&self) -> &[i32] {
        &self.kept
    }

    pub(crate) fn new(tables: Vec<DecayTable>, notes: Vec<String>) -> Self {
        Self {
            tables,
            notes,
            kept: Vec::new(),
            passing_notes: 0,
            not_computed: None,
            formula_masses: Vec::new(),
            turned: Vec::new(),
        }
    }

    /// Where the spectrum has a negative code for a particle, makes its table that of the antiparticle, since other
    /// programs pass over a table with a negative code. `conjugate` gives the code and the name of an antiparticle.
    pub(crate) fn make_codes_positive(
        &mut self,
        conjugate: impl Fn(i32) -> Result<(i32, &'static str), Error>,
    ) -> Result<(), Error> {
        for table in self.tables.iter_mut().filter(|table| table.code < 0) {
            self.turned.push(table.code);
            (table.code, table.name) = conjugate(table.code)?;
            for code in table.channels.iter_mut().flat_map(|channel| &mut channel.daughters).filter(|code| **code != 0)
            {
                *code = conjugate(*code)?.0;
            }
        }
        Ok(())
    }

    /// The notes that a run on the output would give again.
    pub(crate) fn lasting_notes(&self) -> &[String] {
        &self.notes[..self.notes.len() - self.passing_notes]
    }
}

/// The decays of one particle.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct DecayTable {
    /// The particle's PDG code.
    pub code: i32,
    /// Its declared name.
    pub name: &'static str,
    /// Its mass in GeV.
    pub mass: f64,
    /// Its total width in GeV, which is 0 if it is stable.
    pub width: f64,
    /// Its channels, those with fewer daughters first.
    pub channels: Vec<Channel>,
}

impl DecayTable {
    /// The channel with these daughters, given in any order.
    pub fn channel(&self, daughters: &[i32]) -> Option<&Channel> {
        let count = |codes: &[i32], code: i32| codes.iter().filter(|&&c| c == code).count();
        self.channels.iter().find(|channel| {
            let own = channel.daughters();
            own.len() == daughters.len() && own.iter().all(|&c| count(own, c) == count(daughters, c))
        })
    }

    /// The mean lifetime in seconds, which is infinite for a stable particle.
    pub fn lifetime(&self) -> f64 {
        lifetime(self.width)
    }

    /// The decay length cτ in metres.
    pub fn decay_length(&self) -> f64 {
        decay_length(self.width)
    }
}

/// One final state of a decay. Widths are in GeV.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Channel {
    /// Padded with zeros.
    pub(crate) daughters: [i32; 4],
    /// The branching ratio.
    pub ratio: f64,
    /// The partial width, QCD correction included.
    pub width: f64,
    /// The partial width at its lowest order.
    pub tree: f64,
    /// The relative one-loop QCD correction, or 0. The width is `tree` times (1 + correction),
    /// or times 1/(1 − correction) where the correction is −1 or less.
    pub correction: f64,
    /// The part of `tree` that comes from the widths of mediators near a threshold. With zero widths, `tree`
    /// would be less by this.
    pub shift: f64,
    /// An estimate of the integration error of `width`, which is 0 for two-body decays.
    pub error: f64,
}

impl Channel {
    /// The PDG codes of the daughters, in the order of the declaration.
    pub fn daughters(&self) -> &[i32] {
        let count = self.daughters.iter().take_while(|&&code| code != 0).count();
        &self.daughters[..count]
    }
}
