//! What to compute, and by which rules.

use std::collections::BTreeSet;

use decay_engine::names::UnknownName;
use decay_engine::options::Field;
use decay_engine::{Catalogue, Settings};

use crate::{Error, HiggsTables, SquarkMixing, Wording};

/// The conventions for masses, couplings and approximations. `docs/physics.md` lists what they change.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Conventions {
    /// The best answer that we can give.
    #[default]
    Physical,
    /// Those of NMSDECAY: mb = 4.54 GeV, massless first two generations, free quarks at any mass gap, couplings at the
    /// spectrum's scale, sharp thresholds and running squark mixing.
    Nmsdecay,
}

decay_engine::option_words!(Conventions { Physical = "physical", Nmsdecay = "nmsdecay" });

decay_engine::with_common_options! {
    /// The settings of a calculation. Start from [`Options::default`] and assign fields.
    ///
    /// ```
    /// let mut options = nmssm_decay::Options::default();
    /// options.qcd = false;
    /// options.masses.push((5, 4.8));
    /// ```
    #[derive(Clone, Debug, PartialEq)]
    #[non_exhaustive]
    pub struct Options {
        /// Compute decays to and of the gravitino even where the spectrum does not ask for them.
        pub gravitino: bool = false,
        /// Leave the gravitino out even where the spectrum asks for it, unless [`gravitino`](Self::gravitino) is set.
        pub no_gravitino: bool = false,
        /// Which tables of the Higgs bosons and the top to compute. By default none.
        pub higgs_tables: HiggsTables = HiggsTables::None,
        /// The scheme of the spectrum's squark mixing, from which the QCD corrections start.
        pub squark_mixing: SquarkMixing = SquarkMixing::Auto,
        /// How notes and explanations name an option.
        pub wording: Wording = Wording::Fields,
        /// The conventions for masses, couplings and approximations.
        pub conventions: Conventions = Conventions::Physical,
        /// Kinematic masses in GeV by the spectrum's own PDG codes, applied after the conventions.
        pub masses: Vec<(i32, f64)> = Vec::new(),
        /// The particles, by the spectrum's own PDG codes, whose tables in the input stay in place of ours.
        pub kept_tables: Vec<i32> = Vec::new(),
        /// If any particles are here, by the spectrum's own PDG codes, they alone get a table. Each table is the same as
        /// among all the others.
        pub only: Vec<i32> = Vec::new(),
        /// A [model](crate::Model)'s optional particles by name, each with whether it takes part.
        pub optional: Vec<(String, bool)> = Vec::new(),
        /// A model's groups of tables by name, each with those that are wanted.
        pub table_groups: Vec<(String, HiggsTables)> = Vec::new(),
        /// The name of a model's own set of conventions, in place of [`conventions`](Self::conventions).
        pub declared_conventions: Option<String> = None,
        /// Use the widest SIMD instructions of this processor. The results are the same without.
        pub simd: bool = true,
    }
}

impl Options {
    /// Checks that every number is in its range. [`decays`](crate::decays) does so too.
    pub fn validate(&self) -> Result<(), Error> {
        Ok(self.settings().validate()?)
    }

    /// The same, as `decay-engine` takes it for the built-in model.
    pub fn settings(&self) -> Settings {
        // Every calculation refuses a name that the model does not declare.
        self.settings_in(&nmssm_channels::STANDARD).unwrap_or_else(|_| self.fixed_settings())
    }

    /// The same for any model. It is an error if they name what that does not declare.
    #[doc(hidden)]
    pub fn settings_in(&self, catalogue: &Catalogue) -> Result<Settings, Error> {
        let mut settings = self.fixed_settings();
        for (name, is_on) in &self.optional {
            let optional = catalogue.particles.iter().filter(|particle| particle.is_optional);
            settings.switches.push((declared("optional particle", name, optional.map(|own| own.name))?, *is_on));
        }
        for (name, request) in &self.table_groups {
            let groups = catalogue.particles.iter().filter_map(|particle| particle.table_group);
            settings.requests.push((declared("group of tables", name, groups)?, *request));
        }
        if let Some(name) = &self.declared_conventions {
            let sets = catalogue.conventions.iter().map(|set| set.name);
            settings.conventions = Some(declared("set of conventions", name, sets)?);
        }
        Ok(settings)
    }

    /// Without the options that name a model's declarations.
    fn fixed_settings(&self) -> Settings {
        let mut settings = Settings::default();
        for ((_, theirs), (_, ours)) in settings.common_mut().zip(self.common()) {
            // Both have the same fields.
            let _ = theirs.set(ours.get());
        }
        settings.mixing = self.squark_mixing;
        settings.mixing_option = "squark-mixing";
        settings.wording = self.wording;
        settings.simd = self.simd;
        settings.masses.clone_from(&self.masses);
        settings.only = (!self.only.is_empty()).then(|| self.only.clone());
        settings.kept_tables.clone_from(&self.kept_tables);
        settings.switches.extend((self.gravitino || self.no_gravitino).then_some(("gravitino", self.gravitino)));
        settings.requests.extend((self.higgs_tables != HiggsTables::None).then_some(("higgs", self.higgs_tables)));
        settings.conventions = (self.conventions == Conventions::Nmsdecay).then_some("nmsdecay");
        settings
    }

    /// The names of the options that C and Python set to a switch, a number or a word.
    #[doc(hidden)]
    pub fn names() -> impl Iterator<Item = &'static str> {
        let own = Self::default().own_fields().map(|own| own.0);
        Self::COMMON.iter().map(|option| option.name).chain(own)
    }

    /// The option with one of those names.
    #[doc(hidden)]
    pub fn field(&mut self, name: &str) -> Option<&mut dyn Field> {
        if Self::COMMON.iter().any(|option| option.name == name) {
            return self.common_mut().find(|own| own.0.name == name).map(|own| own.1);
        }
        self.own_fields().into_iter().find(|own| own.0 == name).map(|own| own.1)
    }

    fn own_fields(&mut self) -> [(&'static str, &mut dyn Field); 5] {
        [
            ("gravitino", &mut self.gravitino),
            ("no_gravitino", &mut self.no_gravitino),
            ("conventions", &mut self.conventions),
            ("squark_mixing", &mut self.squark_mixing),
            ("higgs_tables", &mut self.higgs_tables),
        ]
    }
}

fn declared(kind: &str, name: &str, known: impl Iterator<Item = &'static str>) -> Result<&'static str, UnknownName> {
    let known: BTreeSet<&'static str> = known.collect();
    known.get(name).copied().ok_or_else(|| UnknownName::new(kind, name, known.iter().copied()))
}
