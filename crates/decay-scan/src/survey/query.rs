//! What is asked about a cascade, and how the answer is put together.

use std::collections::BTreeMap;

use decay_cascade::{Cascade, Ends, Table, Tables, standard};
use decay_engine::Role;
use decay_model::Catalogue;
use slha_format::Document;

use super::result::{Failure, Survey};
use crate::cast::{Calculation, Cast};
use crate::computed::Computed;
use crate::rate::{Condition, Parents};
use crate::refusal::Refusal;
use crate::selection::Names;

/// Whose tables a cascade follows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sources {
    /// The file's if it has a table for a parent, and else the computed ones.
    Auto,
    /// The file's, and computed ones only for the particles that it has none for.
    File,
    /// Those that SLHA output would hold.
    Computed,
}

/// What is asked about a cascade.
#[derive(Clone, Debug)]
pub struct Query {
    /// Names or the file's codes, with spaces between them.
    pub parents: String,
    /// Each gets its rate.
    pub conditions: Vec<String>,
    /// Particles, roles or groups that are not followed.
    pub stops: Vec<String>,
    /// In metres. A particle that flies further is not followed.
    pub max_ctau: Option<f64>,
    /// The most chains of each parent, and the most final states. With 0 none are sought.
    pub count: usize,
    /// A way through the cascade that is less likely than this is pruned.
    pub threshold: f64,
    /// The least probability of a branch of the trees, if they are wanted.
    pub least_branch: Option<f64>,
    /// Whether light quarks, light leptons and neutrinos keep their flavours.
    pub keeps_flavours: bool,
    /// Whether chains and trees go on through the standard particles and those whose tables come on request.
    pub has_full_chains: bool,
    /// Whose tables are followed.
    pub sources: Sources,
}

/// A file whose spectrum the model cannot compute. Only its masses tell who plays a role.
struct Uncomputed<'a> {
    catalogue: &'a Catalogue,
    text: &'a str,
}

impl Calculation for Uncomputed<'_> {
    fn table(&self, _code: i32) -> Option<Table> {
        None
    }

    fn role(&self, role: Role) -> Option<i32> {
        let document = Document::parse(self.text).ok()?;
        role.by_mass(self.catalogue, |code| document.number("MASS", &[code], 1.0).ok().flatten())
    }
}

impl Query {
    /// For a point that was computed from the file with this text.
    pub fn answer(&self, catalogue: &Catalogue, computed: &Computed, text: &str) -> Result<Survey, Failure> {
        let cast = Cast::new(catalogue, computed, text);
        let parents = self.parents(&cast)?;
        let prefers_file = match self.sources {
            Sources::Auto => parents.iter().any(|&parent| cast.file_has_channels(parent)),
            Sources::File => true,
            Sources::Computed => false,
        };
        let mut cast = Cast::new(catalogue, computed, text);
        cast.prefers_file = prefers_file;
        let mut survey = self.survey(&cast, &parents)?;
        if survey.tables.computed > 0 {
            // What they say of the fate of the file's tables is about SLHA output.
            let notes = computed.tables.notes().iter().filter(|note| !prefers_file || !note.contains("the input's"));
            survey.notes.splice(..0, notes.cloned());
        }
        Ok(survey)
    }

    /// From a file's tables alone, where nothing can be computed for this `reason`. It is `None` if they do not serve.
    pub fn answer_from_file(&self, catalogue: &Catalogue, text: &str, reason: &str) -> Result<Option<Survey>, Failure> {
        let has_tables = Document::parse(text).is_ok_and(|document| document.decay_sections().next().is_some());
        if self.sources == Sources::Computed || !has_tables {
            return Ok(None);
        }
        let uncomputed = Uncomputed { catalogue, text };
        let mut cast = Cast::new(catalogue, &uncomputed, text);
        cast.prefers_file = true;
        let parents = self.parents(&cast)?;
        if let Some(&parent) = parents.iter().find(|&&parent| cast.lacks_table(parent, None)) {
            let name = cast.name(parent);
            return Err(Failure::Input(format!(
                "the file has no decay table of {name}, and none is computed: {reason}"
            )));
        }
        let mut survey = self.survey(&cast, &parents)?;
        if survey.is_cut_short {
            survey.notes.push(format!("No table is computed: {reason}"));
        }
        Ok(Some(survey))
    }

    fn parents(&self, cast: &Cast) -> Result<Vec<i32>, Failure> {
        let of_file = |word: &str| cast.code_of(word);
        Parents::parse(Names::with(cast.catalogue, &of_file), &self.parents)?.codes(cast).map_err(Failure::Input)
    }

    fn survey(&self, cast: &Cast, parents: &[i32]) -> Result<Survey, Failure> {
        let of_file = |word: &str| cast.code_of(word);
        let names = Names::with(cast.catalogue, &of_file);
        let mut ends = Ends::default();
        ends.max_ctau = self.max_ctau;
        for stop in &self.stops {
            let selection = names.selection(stop)?;
            if let Some(role) = selection.role().filter(|&role| cast.role(role).is_none()) {
                return Err(Refusal(format!("no particle is known to be the {}", role.name())).into());
            }
            ends.particles.extend(selection.members(cast));
        }
        let (cascade, notes) = cast.follow(parents, &ends)?;
        let label = |code: i32| if self.keeps_flavours { code } else { flavourless(code).map_or(code, |own| own.0) };
        let mut survey = Survey::new(parents, self.words(cast, &cascade), notes.len() > cascade.notes().len(), notes);
        survey.count_tables(cast, &cascade);
        for name in cast.passed_over(&cascade) {
            survey.notes.push(format!("The file's table of {name} has no ratios that sum to 1, so ours is followed"));
        }
        for text in &self.conditions {
            let rate = Condition::parse(names, text)?.rate(cast, &cascade, self.max_ctau).map_err(Failure::Input)?;
            survey.rates.push((text.trim().to_owned(), rate));
        }
        if self.count > 0 {
            survey.final_states = Some(cascade.final_states(self.count, self.threshold, &label)?);
        }
        if !self.has_full_chains {
            ends.particles.extend(cascade.particles().map(|own| own.code).filter(|&code| is_ordinary(cast, code)));
        }
        for (at, &parent) in parents.iter().enumerate() {
            if parents[..at].contains(&parent) || (self.count == 0 && self.least_branch.is_none()) {
                continue;
            }
            let single = Cascade::new(cast, &[parent], &ends)?;
            if self.count > 0 {
                survey.chains.push((parent, single.chains(self.count, self.threshold, &label)?));
            }
            if let Some(least) = self.least_branch {
                survey.trees.extend(single.trees(least, &label)?);
            }
        }
        Ok(survey)
    }

    /// The name of every code that the lists can have.
    fn words(&self, cast: &Cast, cascade: &Cascade) -> BTreeMap<i32, String> {
        let word = |particle: decay_cascade::Particle| match flavourless(particle.code) {
            Some((code, word)) if particle.is_final && !self.keeps_flavours => (code, word.to_owned()),
            _ => (particle.code, cast.name(particle.code)),
        };
        cascade.particles().map(word).collect()
    }
}

/// The code and the word that stand for all light quarks, all neutrinos, or all light leptons of one charge.
fn flavourless(code: i32) -> Option<(i32, &'static str)> {
    match code {
        -4..=4 => Some((1, "q")),
        11 | 13 => Some((11, "l-")),
        -11 | -13 => Some((-11, "l+")),
        12 | 14 | 16 | -12 | -14 | -16 => Some((12, "nu")),
        _ => None,
    }
}

/// Whether a physicist would write a chain down to this particle, and no further.
fn is_ordinary(cast: &Cast, code: i32) -> bool {
    let is_on_request =
        cast.catalogue.state(code).is_some_and(|state| cast.catalogue.particle(state).table_group.is_some());
    is_on_request || standard::has_table(code)
}
