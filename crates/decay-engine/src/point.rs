//! A subject and the settings, in the form that the generated channels read.

use decay_model::{
    Catalogue, Couplings, Family, Field, Formula, Inputs, LoopFamily, Member, MixingScheme, Particle, QuantityId, State,
};
use decay_numerics::dalitz::Integrator;
use decay_numerics::lanes::Instructions;

use crate::{Error, Mixing, Request, Settings, Subject};

/// Within this part of a parent's mass from a threshold, a quick test does not tell on which side it lies.
pub const ROUNDING: f64 = 1e-9;

pub struct Point<'a> {
    pub catalogue: &'static Catalogue,
    pub inputs: &'a dyn Inputs,
    pub settings: &'a Settings,
    pub couplings: Couplings<'a>,
    /// Kinematic masses, by [`State::index`] as the following. One that is infinite closes every channel of a state that takes no part.
    pub masses: Vec<f64>,
    /// At the first member of each family, the least and the greatest mass of those that take part.
    extremes: Vec<[f64; 2]>,
    file_codes: Vec<i32>,
    /// The renormalisation scale of the couplings in GeV, if the model declares it or the spectrum states it.
    pub scale: Option<f64>,
    /// The mass gaps in GeV between which free quarks take over from hadrons.
    pub hand_over: [f64; 2],
    /// The highest of the catalogue's thresholds for pairs of daughters, in GeV.
    pub highest_pair_threshold: f64,
    pub notes: Vec<String>,
    /// The particles whose table in the input counts as missing.
    pub unfit_tables: Vec<State>,
}

impl<'a> Point<'a> {
    pub fn new(subject @ Subject { catalogue, inputs }: Subject<'a>, settings: &'a Settings) -> Result<Self, Error> {
        settings.validate()?;
        let named =
            |name| catalogue.conventions.iter().find(|set| set.name == name).ok_or(Error::UnknownConventions(name));
        let conventions = settings.conventions.map(named).transpose()?;
        let given = |particle: &Particle| match particle.mass_formula {
            Some(_) => f64::NAN,
            None => inputs.mass(particle.code).or(particle.mass).unwrap_or(f64::INFINITY),
        };
        let mut masses: Vec<f64> = catalogue.particles.iter().map(given).collect();
        let file_codes = catalogue.particles.iter().map(|particle| inputs.file_code(particle.code)).collect();
        for &(state, mass) in conventions.map_or(&[][..], |conventions| conventions.masses) {
            masses[usize::from(state.index)] = mass;
        }
        for &(code, mass) in &settings.masses {
            let state = catalogue.state(inputs.canonical_code(code));
            let state = state.filter(|&state| !inputs.lacks(catalogue.particle(state).code));
            masses[usize::from(state.ok_or(Error::UnknownParticle(code))?.index)] = mass;
        }
        let mut notes = Vec::new();
        for (particle, mass) in catalogue.particles.iter().zip(&mut masses).filter(|(_, mass)| !mass.is_nan()) {
            notes.extend(admit(subject, settings, particle, mass)?);
        }
        let couplings = Couplings::new(catalogue, inputs, conventions, &masses);
        for (particle, mass) in catalogue.particles.iter().zip(&mut masses).filter(|(_, mass)| mass.is_nan()) {
            *mass = formula_mass(&couplings, particle)?;
            notes.extend(admit(subject, settings, particle, mass)?);
        }
        let mut extremes = vec![[f64::INFINITY, f64::NEG_INFINITY]; masses.len()];
        for (state, &mass) in catalogue.states().zip(&masses).filter(|(_, mass)| mass.is_finite()) {
            let [least, greatest] = &mut extremes[usize::from(state.sibling(0).index)];
            (*least, *greatest) = (least.min(mass), greatest.max(mass));
        }
        let scale = catalogue.scale.map(|id| couplings.get(id)).or(inputs.has_scale().then(|| inputs.scale()));
        if let Some(value) = scale.filter(|&scale| catalogue.scale.is_some() && !(scale > 0.0 && scale.is_finite())) {
            couplings.check()?;
            return Err(Error::InvalidOption { name: "the model's `rule scale`", value, expected: "above 0" });
        }
        let hand_over = catalogue.hand_over.map_or([0.0; 2], |gaps| gaps.map(|gap| couplings.get(gap)));
        let thresholds = catalogue.pair_thresholds.iter().map(|&(_, mass)| couplings.get(mass));
        let highest_pair_threshold = thresholds.fold(0.0, f64::max);
        Ok(Self {
            catalogue,
            inputs,
            settings,
            couplings,
            masses,
            extremes,
            file_codes,
            scale,
            hand_over,
            highest_pair_threshold,
            notes,
            unfit_tables: Vec::new(),
        })
    }

    pub fn instructions(&self) -> Instructions {
        if self.settings.simd { Instructions::widest() } else { Instructions::portable() }
    }

    /// The scale at which the couplings of a parent's decays are taken to be renormalised.
    pub fn scale_for(&self, parent: State) -> f64 {
        self.scale.unwrap_or(self.mass(parent))
    }

    /// A gauge coupling in the loops of a parent's decays.
    #[inline]
    pub fn gauge_coupling(&self, coupling: QuantityId, parent: State) -> f64 {
        self.for_loops(parent, |couplings| couplings.get(coupling))
    }

    /// Reads the couplings at the scale of a parent's loops.
    #[inline]
    fn for_loops<T>(&self, parent: State, read: impl Fn(&Couplings) -> T) -> T {
        match self.scale {
            Some(_) => read(&self.couplings),
            None => self.couplings.at_scale(self.mass(parent), read),
        }
    }

    pub fn integrator(&self) -> Integrator {
        Integrator::new(self.instructions())
    }

    #[inline]
    pub fn particle(&self, state: State) -> &'static Particle {
        self.catalogue.particle(state)
    }

    pub fn name(&self, state: State) -> &'static str {
        self.catalogue.name_of(state)
    }

    /// The names of some states, with spaces between them.
    pub fn names(&self, states: &[State]) -> String {
        states.iter().map(|&state| self.name(state)).collect::<Vec<_>>().join(" ")
    }

    #[inline]
    pub fn mass(&self, state: State) -> f64 {
        self.masses[usize::from(state.index)]
    }

    /// The least mass in a family.
    #[inline]
    pub fn lightest(&self, family: Field) -> f64 {
        self.extremes[usize::from(family.first.index)][0]
    }

    /// The greatest mass among those of a family that take part.
    #[inline]
    pub fn heaviest(&self, family: Field) -> f64 {
        self.extremes[usize::from(family.first.index)][1]
    }

    /// A plain loop, since the compiler does not always inline `map`.
    #[inline(always)]
    pub fn masses_of<const N: usize>(&self, states: [State; N]) -> [f64; N] {
        let mut masses = [0.0; N];
        for leg in 0..N {
            masses[leg] = self.mass(states[leg]);
        }
        masses
    }

    /// Visits a parent's channels in one family whose daughters together are lighter than `most`, or within rounding
    /// of it.
    #[inline(always)]
    pub fn each_lighter<const LEGS: usize, R>(
        &self,
        family: &Family<LEGS, R>,
        parent: State,
        most: f64,
        visit: impl FnMut(Member<LEGS>),
    ) {
        let most = most * (1.0 + ROUNDING);
        if family.legs[1..].iter().map(|&leg| self.lightest(leg)).sum::<f64>() < most {
            family.each_lighter(parent.member, &self.masses, most, visit);
        }
    }

    /// Whether this state takes part.
    #[inline]
    pub fn has(&self, state: State) -> bool {
        self.mass(state).is_finite()
    }

    /// How the mixing of a coloured scalar's family is renormalised.
    pub fn mixing_scheme(&self, state: State) -> MixingScheme {
        match self.settings.mixing {
            Mixing::Auto if self.settings.conventions.is_none() => self.inputs.mixing_scheme(self.particle(state).code),
            Mixing::Auto | Mixing::Running => MixingScheme::Running,
            Mixing::OnShell => MixingScheme::OnShell,
        }
    }

    /// The particles that get a table.
    pub fn parents(&self) -> impl Iterator<Item = State> {
        let is_in_range = |state: State| self.has(state) && self.mass(state) <= self.settings.heaviest_parent;
        self.catalogue.states().filter(move |&state| self.gets_table(state) && is_in_range(state))
    }

    fn gets_table(&self, state: State) -> bool {
        let particle = self.particle(state);
        if let Some(only) = &self.settings.only {
            let is_named = only.iter().any(|code| code.saturating_abs() == self.code(particle.state).abs());
            return is_named && (particle.has_table || particle.table_group.is_some());
        }
        let request = particle.table_group.map(|group| self.settings.request(group));
        match request {
            None => particle.has_table,
            Some(Request::None) => false,
            Some(Request::Missing) => !self.inputs.has_table(particle.code) || self.unfit_tables.contains(&state),
            Some(Request::All) => true,
        }
    }

    /// A channel's declared `factor`, and its `qcd_factor` or 1 if QCD is switched off.
    #[inline]
    pub fn factors<const LEGS: usize, R>(&self, family: &Family<LEGS, R>, member: &Member<LEGS>) -> Option<[f64; 2]> {
        Some(self.factors_from(&self.couplings, family.factors.as_ref()?, member))
    }

    /// The same for a channel that starts at one loop. A factor that divides by a gauge coupling must see the one
    /// that the loops have.
    pub fn loop_factors(&self, family: &LoopFamily, member: &Member<3>) -> Option<[f64; 2]> {
        let formula = family.factors.as_ref()?;
        Some(self.for_loops(member.states[0], |couplings| self.factors_from(couplings, formula, member)))
    }

    #[inline]
    fn factors_from<const LEGS: usize>(&self, at: &Couplings, formula: &Formula, member: &Member<LEGS>) -> [f64; 2] {
        let [i, j, k, l, ..] = member.indices();
        let [scale, qcd] = at.formula(formula, [i, j, k, l], &[]);
        [scale.re, if self.settings.qcd { qcd.re } else { 1.0 }]
    }

    /// The spectrum's own code for a state.
    #[inline]
    pub fn code(&self, state: State) -> i32 {
        let code = self.file_codes[usize::from(state.index)];
        if state.anti { -code } else { code }
    }

    /// The inverse of [`code`](Self::code).
    pub fn state(&self, code: i32) -> Result<State, Error> {
        self.declared_state(code).filter(|&state| self.has(state)).ok_or(Error::UnknownParticle(code))
    }

    /// The same for one that need not take part.
    pub fn declared_state(&self, code: i32) -> Option<State> {
        // Every daughter in the input's tables comes here, and this is the short way.
        let position = self.file_codes.iter().position(|&own| own == code.saturating_abs());
        let state = position.map(|position| self.catalogue.particles[position].state.conjugate_if(code < 0));
        state.filter(|&state| self.has(state)).or_else(|| self.catalogue.state(self.inputs.canonical_code(code)))
    }
}

fn formula_mass(couplings: &Couplings, particle: &Particle) -> Result<f64, Error> {
    let mass = couplings.mass(particle.state.index.into());
    couplings.check()?;
    match mass {
        _ if !mass.is_finite() => Err(Error::Undefined(couplings.undefined().unwrap_or(particle.name))),
        _ if mass != 0.0 && particle.is_massless => Err(Error::Massless(particle.name)),
        _ => Ok(mass),
    }
}

/// Decides whether a particle takes part, and makes its mass infinite if not. Returns a note if that may surprise.
fn admit(subject: Subject, settings: &Settings, particle: &Particle, mass: &mut f64) -> Result<Option<String>, Error> {
    let Particle { name, code, .. } = *particle;
    if particle.is_massless && !mass.is_finite() {
        *mass = 0.0;
    }
    if !particle.is_optional {
        let is_forgotten = !mass.is_finite() && !subject.inputs.lacks(code);
        return Ok(is_forgotten.then(|| format!("MASS {code} is not given, so all channels with {name} are left out")));
    }
    let switch = settings.switches.iter().rfind(|switch| switch.0 == name).map(|switch| switch.1);
    let (has_mass, is_wanted) = (mass.is_finite() && *mass > 0.0, switch.unwrap_or_else(|| subject.inputs.wants(code)));
    if has_mass && is_wanted {
        return Ok(None);
    }
    *mass = f64::INFINITY;
    let is_given = settings.masses.iter().any(|given| given.0 == code);
    match switch {
        Some(true) => Err(Error::NoMass { name, code }),
        None if is_wanted => {
            let option = settings.wording.either("--mass", "the option masses");
            Ok(Some(format!(
                "Decays to the {name} are left out: it needs a mass above 0, from MASS {code} or {option}"
            )))
        }
        None if has_mass && is_given => {
            Ok(Some(format!("The {name}'s mass has no effect without {}", settings.wording.spell(name))))
        }
        _ => Ok(None),
    }
}
