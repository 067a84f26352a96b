//! Who is who at one point, and how each decays. Codes are the catalogue's.

use std::cell::OnceCell;
use std::collections::BTreeSet;

use decay_cascade::{Cascade, Ends, FileTables, Table, Tables, standard};
use decay_engine::{Role, decay_length};
use decay_model::Catalogue;
use slha_format::Document;

use crate::particle::Particle;

const TOP: i32 = 6;
const PHOTON: i32 = 22;

/// What has been calculated of a point.
pub trait Calculation {
    /// The table of the particle with this positive code.
    fn table(&self, code: i32) -> Option<Table>;

    /// The particle that plays a role.
    fn role(&self, role: Role) -> Option<i32>;

    /// Whether the point is known to lack the particle with this positive code.
    fn lacks(&self, _code: i32) -> bool {
        false
    }

    /// Whether the file's table of this particle stands in place of the calculated one.
    fn yields(&self, _code: i32) -> bool {
        false
    }

    /// The file's code for one of the catalogue's.
    fn file_code(&self, code: i32) -> i32 {
        code
    }

    /// The inverse.
    fn canonical_code(&self, file_code: i32) -> i32 {
        file_code
    }
}

/// The particles of one point, with the tables of a calculation and of a file.
pub struct Cast<'a> {
    /// It has the names.
    pub catalogue: &'a Catalogue,
    /// Whether every table of the file stands in place of the calculated one.
    pub prefers_file: bool,
    calculation: &'a dyn Calculation,
    text: &'a str,
    file: OnceCell<Option<FileTables<'a>>>,
    roles: [OnceCell<Option<i32>>; Role::ALL.len()],
}

impl<'a> Cast<'a> {
    /// `text` is the file, which may be empty.
    pub fn new(catalogue: &'a Catalogue, calculation: &'a dyn Calculation, text: &'a str) -> Self {
        Self { catalogue, prefers_file: false, calculation, text, file: OnceCell::new(), roles: Default::default() }
    }

    /// The particle that plays a role.
    pub fn role(&self, role: Role) -> Option<i32> {
        *self.roles[role as usize].get_or_init(|| self.calculation.role(role))
    }

    /// The code of a particle that is named, or of the one that plays its role.
    pub fn code(&self, particle: Particle) -> Option<i32> {
        if let Particle::Role(role) = particle { self.role(role) } else { particle.code() }
    }

    fn file_code(&self, code: i32) -> i32 {
        self.calculation.file_code(code)
    }

    /// The catalogue's code for a PDG code of the file, or for a name that the file declares.
    pub fn code_of(&self, word: &str) -> Option<i32> {
        let file_code = word.parse().ok().or_else(|| self.file()?.code(word))?;
        Some(self.calculation.canonical_code(file_code))
    }

    /// Whether the point has this particle.
    pub fn has(&self, code: i32) -> bool {
        let code = code.saturating_abs();
        let is_declared = self.catalogue.state(code).is_some() && !self.calculation.lacks(code);
        is_declared || standard::has_table(code) || self.file().is_some_and(|file| file.mentions(self.file_code(code)))
    }

    /// Whether the file gives channels for this particle or its antiparticle.
    pub fn file_has_channels(&self, code: i32) -> bool {
        self.file().is_some_and(|file| file.has_channels(self.file_code(code)))
    }

    /// Whether this particle's table is the file's. A file that is preferred may also call a particle stable, unless it is
    /// one for which files hold a width of 0 as a placeholder.
    pub fn is_from_file(&self, code: i32) -> bool {
        let code = code.saturating_abs();
        if self.file_has_channels(code) {
            if self.calculation.yields(code) {
                return true;
            }
            // Spectrum programs print rough tables of the W and the Z, which the standard ones beat.
            if standard::has_table(code) && code != TOP {
                return self.prefers_file && (self.file_sum(code) - 1.0).abs() < 1e-3;
            }
            return self.calculation.table(code).is_none() || (self.prefers_file && self.file_sum(code).is_normal());
        }
        let is_on_request = |state| self.catalogue.particle(state).table_group.is_some();
        self.prefers_file
            && self.file().and_then(|file| file.width(self.file_code(code))) == Some(0.0)
            && !(standard::has_table(code) || self.catalogue.state(code).is_some_and(is_on_request))
    }

    /// The sum of the ratios in the file's table, which is NaN if that cannot be read.
    fn file_sum(&self, code: i32) -> f64 {
        let read = |code: i32| self.file()?.table(self.file_code(code)).ok()?;
        read(code).or_else(|| read(-code)).map_or(f64::NAN, |table| table.channels().map(|channel| channel.1).sum())
    }

    /// The electric charge in thirds, if the model or the Standard Model has the particle.
    pub fn charge(&self, code: i32) -> Option<i32> {
        let declared = self.catalogue.state(code).map(|state| self.catalogue.particle(state).charge);
        Some(code.signum() * declared.or_else(|| Some(standard_particle(code)?.2))?)
    }

    /// Whether this particle leaves no trace: it is stable, has neither charge nor colour, and is no photon or hadron.
    pub fn is_invisible(&self, code: i32) -> bool {
        self.escapes(code, None)
    }

    /// The same, or it would be if it did not decay after flying more than `max_ctau`.
    pub fn escapes(&self, code: i32, max_ctau: Option<f64>) -> bool {
        let code = code.saturating_abs();
        if code == PHOTON || standard::is_hadron(code) || !self.is_neutral(code) {
            return false;
        }
        match self.width(code) {
            Some(width) => width == 0.0 || max_ctau.is_some_and(|most| decay_length(width) > most),
            None => !self.should_decay(code),
        }
    }

    /// Follows some parents. The notes say what had to be mended, and which particles lack the table to be followed.
    pub fn follow(&self, parents: &[i32], ends: &Ends) -> Result<(Cascade, Vec<String>), decay_cascade::Error> {
        let cascade = Cascade::new(self, parents, ends)?;
        let mut notes = cascade.notes().to_vec();
        let finals =
            cascade.particles().filter(|particle| particle.is_final && !ends.particles.contains(&particle.code));
        let mut codes: Vec<i32> = finals.map(|particle| particle.code.saturating_abs()).collect();
        codes.sort_unstable();
        codes.dedup();
        codes.retain(|&code| self.lacks_table(code, ends.max_ctau));
        if !codes.is_empty() {
            let names: Vec<String> = codes.iter().take(20).map(|&code| self.name(code)).collect();
            notes.push(format!("The cascade ends with {}, for want of a decay table", names.join(", ")));
        }
        Ok((cascade, notes))
    }

    /// For a file that is preferred, the particles of a cascade whose tables in it could not be used.
    pub fn passed_over(&self, cascade: &Cascade) -> BTreeSet<String> {
        let codes = cascade.particles().filter(|particle| !particle.is_final).map(|own| own.code.saturating_abs());
        let unfit = codes.filter(|&code| self.prefers_file && self.file_has_channels(code) && !self.is_from_file(code));
        unfit.map(|code| self.name(code)).collect()
    }

    /// Whether a particle would decay within `max_ctau`, but nothing gives its channels.
    pub fn lacks_table(&self, code: i32, max_ctau: Option<f64>) -> bool {
        let code = code.saturating_abs();
        if standard::is_seen(code)
            || standard::is_hadron(code)
            || standard::has_table(code)
            || self.file_has_channels(code)
        {
            return false;
        }
        if !self.calculation.yields(code) && self.calculation.table(code).is_some() {
            return false;
        }
        match self.width(code) {
            Some(width) => width > 0.0 && max_ctau.is_none_or(|most| decay_length(width) <= most),
            None => self.should_decay(code),
        }
    }

    /// Whether the model has decays for a particle that nothing here has a table for.
    fn should_decay(&self, code: i32) -> bool {
        let Some(state) = self.catalogue.state(code) else { return false };
        let particle = self.catalogue.particle(state);
        let has_decays = particle.has_table || particle.table_group.is_some();
        has_decays && !particle.is_optional && self.role(Role::Lightest) != Some(code)
    }

    fn width(&self, code: i32) -> Option<f64> {
        let stated = || self.file()?.width(self.file_code(code));
        if self.calculation.yields(code) || self.is_from_file(code) {
            return stated();
        }
        self.calculation.table(code).or_else(|| standard::table(code)).map(|table| table.width).or_else(stated)
    }

    /// A particle that nothing describes is taken as neutral if it is its own antiparticle.
    fn is_neutral(&self, code: i32) -> bool {
        if let Some(state) = self.catalogue.state(code) {
            let particle = self.catalogue.particle(state);
            return particle.charge == 0 && particle.colours == 1;
        }
        match standard_particle(code) {
            Some(_) => [12, 14, 16, 23].contains(&code),
            None => self.file().and_then(|file| file.is_neutral(code)).unwrap_or_else(|| !self.has_antiparticle(code)),
        }
    }

    fn file(&self) -> Option<&FileTables<'a>> {
        self.file.get_or_init(|| Document::parse(self.text).ok().map(|document| FileTables::new(&document))).as_ref()
    }
}

impl Tables for Cast<'_> {
    fn table(&self, code: i32) -> Result<Option<Table>, String> {
        let file = match self.file() {
            Some(file) if self.is_from_file(code) => file,
            _ if code < 0 || self.calculation.yields(code) => return Ok(None),
            _ => return Ok(self.calculation.table(code)),
        };
        let table = file.table(self.file_code(code))?;
        Ok(table.map(|table| table.renumbered(|code| self.calculation.canonical_code(code))))
    }

    fn has_antiparticle(&self, code: i32) -> bool {
        let declared = self.catalogue.state(code).map(|state| !state.is_self_conjugate);
        let stated = || self.file().map(|file| file.has_antiparticle(code));
        declared.or_else(stated).or_else(|| standard::has_antiparticle(code)).unwrap_or(true)
    }

    fn name(&self, code: i32) -> String {
        if let Some(state) = self.catalogue.state(code) {
            return self.catalogue.name_of(state).to_owned();
        }
        match (standard_particle(code), self.charge(code)) {
            (Some((_, stem, _)), Some(3)) => format!("{stem}+"),
            (Some((_, stem, _)), Some(-3)) => format!("{stem}-"),
            (Some((_, stem, _)), _) => format!("{stem}{}", if code < 0 { "bar" } else { "" }),
            (None, _) => self.file().map_or_else(|| code.to_string(), |file| file.name(code)),
        }
    }
}

fn standard_particle(code: i32) -> Option<(i32, &'static str, i32)> {
    standard::PARTICLES.into_iter().find(|own| own.0 == code.saturating_abs())
}
