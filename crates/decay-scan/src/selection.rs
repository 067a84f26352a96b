//! A name that stands for some of a point's particles: one of them, a role or a group, with a sign if one is written.

use decay_cascade::{Tables, standard};
use decay_engine::Role;
use decay_engine::names::{self, UnknownName};
use decay_model::Catalogue;

use crate::cast::Cast;
use crate::groups::{self, INVISIBLE};
use crate::particle::Particle;
use crate::refusal::Refusal;

/// Some of a point's particles.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Selection {
    kind: Kind,
    sign: Sign,
}

/// Codes are positive, and the catalogue's.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Kind {
    Role(Role),
    One(i32),
    Group(&'static str, Vec<i32>),
    Invisible,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Sign {
    Either,
    Particle,
    Antiparticle,
    /// The sign of the electric charge.
    Charge(i32),
}

/// The names of particles, roles and groups.
#[derive(Clone, Copy)]
pub struct Names<'a> {
    catalogue: &'a Catalogue,
    /// The catalogue's code for one of a file's, or for a name that the file declares.
    of_file: &'a dyn Fn(&str) -> Option<i32>,
}

impl<'a> Names<'a> {
    /// Those that hold at every point of a model.
    pub fn of(catalogue: &'a Catalogue) -> Self {
        Self { catalogue, of_file: &|_| None }
    }

    /// Those of one point, with its file's own [codes and names](Cast::code_of).
    pub fn with(catalogue: &'a Catalogue, of_file: &'a dyn Fn(&str) -> Option<i32>) -> Self {
        Self { catalogue, of_file }
    }

    /// The model's own names come first, so that no group or role hides one.
    pub fn selection(self, word: &str) -> Result<Selection, Refusal> {
        let word = word.trim();
        if let Some(code) = self.code(word) {
            let sign = match code {
                ..0 if self.catalogue.state(code).is_some_and(|state| state.is_self_conjugate) => Sign::Either,
                ..0 => Sign::Antiparticle,
                _ if word.starts_with('+') || word.ends_with(['+', '-']) => Sign::Particle,
                _ => Sign::Either,
            };
            return Ok(Selection { kind: Kind::One(code.saturating_abs()), sign });
        }
        let marks = [("", Sign::Either), ("+", Sign::Charge(1)), ("-", Sign::Charge(-1))];
        let mut marks = marks.into_iter().chain(["bar", "*", "~"].map(|mark| (mark, Sign::Antiparticle)));
        let marked =
            marks.find_map(|(mark, sign)| Some(Selection { kind: self.kind(word.strip_suffix(mark)?)?, sign }));
        marked.ok_or_else(|| {
            let groups = groups::names(self.catalogue).chain(["tau_h"]);
            UnknownName::new("particle", word, Particle::names(self.catalogue).chain(groups)).into()
        })
    }

    fn code(self, word: &str) -> Option<i32> {
        let of_file = || (self.of_file)(word);
        match word.parse::<i32>() {
            Ok(0) => None,
            Ok(code) => of_file().or(Some(code)),
            Err(_) => names::find(self.catalogue, word).map(|state| self.catalogue.code(state)).or_else(of_file),
        }
    }

    fn kind(self, stem: &str) -> Option<Kind> {
        if let Some(role) = Role::find(stem) {
            return Some(Kind::Role(role));
        }
        if stem.eq_ignore_ascii_case(INVISIBLE) {
            return Some(Kind::Invisible);
        }
        if let Some((name, codes)) = groups::find(self.catalogue, stem) {
            return Some(Kind::Group(name, codes));
        }
        standard::PARTICLES.into_iter().find(|own| own.1 == stem).map(|own| Kind::One(own.0))
    }
}

impl Selection {
    /// Whether it is the group `invisible`, with any sign.
    pub fn is_invisible(&self) -> bool {
        self.kind == Kind::Invisible
    }

    /// What leaves no trace in a detector.
    pub const INVISIBLE: Self = Self { kind: Kind::Invisible, sign: Sign::Either };

    /// Whether the particle with this signed code is among them.
    pub fn holds(&self, cast: &Cast, code: i32) -> bool {
        self.holds_within(cast, code, None)
    }

    /// The same, where a neutral particle that flies more than `max_ctau` is invisible too.
    pub fn holds_within(&self, cast: &Cast, code: i32, max_ctau: Option<f64>) -> bool {
        let particle = code.saturating_abs();
        let is_member = match &self.kind {
            Kind::One(own) => *own == particle,
            Kind::Role(role) => cast.role(*role) == Some(particle),
            Kind::Group(_, members) => members.contains(&particle),
            Kind::Invisible => cast.escapes(particle, max_ctau),
        };
        is_member
            && match self.sign {
                Sign::Either => true,
                Sign::Particle => code > 0,
                Sign::Antiparticle => code < 0 || !cast.has_antiparticle(particle),
                Sign::Charge(sign) => cast.charge(code).is_some_and(|charge| charge.signum() == sign),
            }
    }

    /// The signed codes of its members, with the particle before its antiparticle. `invisible` lists none.
    pub fn members(&self, cast: &Cast) -> Vec<i32> {
        let particles = match &self.kind {
            Kind::One(code) => vec![*code],
            Kind::Role(role) => Vec::from_iter(cast.role(*role)),
            Kind::Group(_, members) => members.clone(),
            Kind::Invisible => Vec::new(),
        };
        let mut codes: Vec<i32> = particles.into_iter().flat_map(|code| [code, cast.conjugate(code)]).collect();
        codes.dedup();
        codes.retain(|&code| self.holds(cast, code));
        codes
    }

    /// The signed code, if it is one particle at every point. Without a sign that is the positive one.
    pub fn code(&self) -> Option<i32> {
        match (&self.kind, self.sign) {
            (Kind::One(code), Sign::Antiparticle) => Some(-code),
            (Kind::One(code), Sign::Either | Sign::Particle) => Some(*code),
            _ => None,
        }
    }

    /// Its role, if it is one.
    pub fn role(&self) -> Option<Role> {
        if let Kind::Role(role) = self.kind { Some(role) } else { None }
    }

    /// Whether it may be several particles at one point.
    pub fn is_group(&self) -> bool {
        matches!(self.kind, Kind::Group(..) | Kind::Invisible)
    }

    /// Whether a sign was written.
    pub fn has_sign(&self) -> bool {
        self.sign != Sign::Either
    }

    /// The name of its role or its group, or else its code, with the mark that was written.
    pub fn word(&self) -> String {
        let stem = match &self.kind {
            Kind::One(code) => {
                let standard = standard::PARTICLES.into_iter().find(|own| own.0 == *code);
                standard.map_or_else(|| code.to_string(), |own| own.1.to_owned())
            }
            Kind::Role(role) => role.name().to_owned(),
            Kind::Group(name, _) => (*name).to_owned(),
            Kind::Invisible => INVISIBLE.to_owned(),
        };
        match self.sign {
            Sign::Either | Sign::Particle => stem,
            Sign::Antiparticle => stem + "bar",
            Sign::Charge(sign) => stem + if sign > 0 { "+" } else { "-" },
        }
    }

    /// With one particle's name taken for that particle alone, and not for its antiparticle too.
    pub(crate) fn signed(self) -> Self {
        match (&self.kind, self.sign) {
            (Kind::One(_), Sign::Either) => Self { sign: Sign::Particle, ..self },
            _ => self,
        }
    }

    pub(crate) fn conjugate(&self, catalogue: &Catalogue) -> Self {
        let is_own = self.code().and_then(|code| catalogue.state(code)).is_some_and(|state| state.is_self_conjugate);
        let sign = match self.sign {
            Sign::Particle if !is_own => Sign::Antiparticle,
            Sign::Antiparticle => Sign::Particle,
            Sign::Charge(sign) => Sign::Charge(-sign),
            same => same,
        };
        Self { kind: self.kind.clone(), sign }
    }
}
