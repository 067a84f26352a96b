//! The engine's result for one point, as a cascade sees it: the tables that SLHA output would hold.

use decay_cascade::Table;
use decay_engine::{DecayTables, Request, Role, Settings, Subject};
use decay_model::Catalogue;

use crate::cast::Calculation;
use crate::decays::canonical_table;

/// A point with its tables.
#[derive(Clone, Copy)]
pub struct Computed<'a> {
    /// With the point's own variant of the catalogue.
    pub subject: Subject<'a>,
    /// The user's.
    pub settings: &'a Settings,
    /// From settings that had gone through [`with_cascade_tables`], if a cascade is to be followed.
    pub tables: &'a DecayTables,
}

/// The settings with those tables that come on request and that the file lacks. An option that says otherwise outranks it.
pub fn with_cascade_tables(catalogue: &Catalogue, settings: &Settings) -> Settings {
    let mut settings = settings.clone();
    settings.only = None;
    for group in catalogue.particles.iter().filter_map(|particle| particle.table_group) {
        if settings.requests.iter().all(|request| request.0 != group) {
            settings.requests.push((group, Request::Missing));
        }
    }
    settings
}

impl Calculation for Computed<'_> {
    fn table(&self, code: i32) -> Option<Table> {
        self.tables.get(self.file_code(code)).map(|table| canonical_table(self.subject, table))
    }

    fn role(&self, role: Role) -> Option<i32> {
        role.code(self.subject, self.settings).ok().flatten()
    }

    fn lacks(&self, code: i32) -> bool {
        let Subject { catalogue, inputs } = self.subject;
        let has_table = catalogue.state(code).is_some_and(|state| catalogue.particle(state).has_table);
        inputs.lacks(code) || (has_table && self.tables.get(inputs.file_code(code)).is_none())
    }

    fn yields(&self, code: i32) -> bool {
        self.tables.kept().iter().any(|kept| kept.unsigned_abs() == self.file_code(code).unsigned_abs())
    }

    fn file_code(&self, code: i32) -> i32 {
        self.subject.inputs.file_code(code)
    }

    fn canonical_code(&self, file_code: i32) -> i32 {
        self.subject.inputs.canonical_code(file_code)
    }
}

/// The mass that the settings leave a particle, by the catalogue's code.
pub fn kinematic_mass(Subject { catalogue, inputs }: Subject, settings: &Settings, code: i32) -> Option<f64> {
    let state = catalogue.state(code)?;
    let given = settings.masses.iter().rfind(|given| inputs.canonical_code(given.0).saturating_abs() == code);
    let conventions = catalogue.conventions.iter().filter(|set| Some(set.name) == settings.conventions);
    let conventional = conventions.flat_map(|set| set.masses).find(|own| own.0 == state);
    let own = || inputs.mass(code).or(catalogue.particle(state).mass);
    given.map(|given| given.1).or(conventional.map(|own| own.1)).or_else(own)
}
