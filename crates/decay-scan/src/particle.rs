//! One particle, as the user gives it.

use decay_engine::names::{self, UnknownName};
use decay_engine::{Role, Settings, Subject};
use decay_model::Catalogue;

use crate::groups;
use crate::refusal::Refusal;

/// A particle as the user gave it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Particle {
    /// By a name, which stands for this code of the catalogue.
    Named(i32),
    /// By the code that it has in the file.
    Numbered(i32),
    /// By the part that it plays at each point.
    Role(Role),
}

impl Particle {
    /// A PDG code, a name, an alias or a role. The model's own names come first.
    pub fn find(catalogue: &Catalogue, text: &str) -> Result<Self, Refusal> {
        if let Ok(code) = text.trim().parse() {
            return Ok(Self::Numbered(code));
        }
        if let Some(state) = names::find(catalogue, text) {
            return Ok(Self::Named(catalogue.code(state)));
        }
        if let Some(role) = Role::find(text) {
            return Ok(Self::Role(role));
        }
        if groups::names(catalogue).any(|group| group == names::split_mark(text.trim()).0) {
            return Err(Refusal(format!("`{text}` is a group, and one particle is needed here")));
        }
        Err(UnknownName::new("particle", text, Self::names(catalogue)).into())
    }

    /// All that [`find`](Self::find) knows.
    pub fn names(catalogue: &Catalogue) -> impl Iterator<Item = &'static str> + use<> {
        names::all(catalogue).chain(Role::ALL.map(Role::name))
    }

    /// Its code in one spectrum. The subject has the point's own variant of the catalogue.
    pub fn file_code(self, subject: Subject, settings: &Settings) -> Result<i32, Refusal> {
        match self {
            Self::Named(code) => Ok(subject.inputs.file_code(code)),
            Self::Numbered(code) => Ok(code),
            Self::Role(role) => match role.code(subject, settings).map_err(|error| Refusal(error.to_string()))? {
                Some(code) => Ok(subject.inputs.file_code(code)),
                None => Err(Refusal(format!("no particle of this spectrum is the {}", role.name()))),
            },
        }
    }

    /// Its code where no spectrum is at hand. A role has none.
    pub fn code(self) -> Option<i32> {
        match self {
            Self::Named(code) | Self::Numbered(code) => Some(code),
            Self::Role(_) => None,
        }
    }

    /// Makes sure of a table for it, even if it gets one only on request.
    pub fn request_table(self, catalogue: &Catalogue, settings: &mut Settings) {
        let could_be = |particle: &&decay_model::Particle| match self {
            Self::Role(Role::StandardScalar) => particle.charge == 0 && !catalogue.is_odd(particle.state),
            Self::Role(_) => catalogue.is_odd(particle.state),
            Self::Named(code) | Self::Numbered(code) => particle.code == code.saturating_abs(),
        };
        for particle in catalogue.particles.iter().filter(could_be) {
            if particle.table_group.is_some_and(|group| settings.request(group) != decay_engine::Request::All) {
                *settings = settings.with_table_of(particle);
            }
        }
    }
}
