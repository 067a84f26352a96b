//! The families of channels, listed by parent.

use std::array;
use std::collections::BTreeSet;

use amplitude_algebra::one_loop::{OneLoop, Uncorrected};
use amplitude_algebra::{Derivation, Patterns, derive, derive_scalar_part};
use amplitude_syntax::{Current, Decay, Diagnostic, Model, RuleKind, Views, VirtualBoson};
use decay_ir::{
    Decays, Endings, Family, HadronicFamily, Live, LoopFamily, ScalarPart, Squared, ThreeBodyFamily, TwoBodyFamily,
    TwoBodyRules, Undeclared,
};
use itertools::Itertools;

use crate::cascades::Steps;
use crate::context::{Context, list, source, text};
use crate::formulas::Formulas;
use crate::library::Library;
use crate::titles::Title;
use crate::{loops, quantities, three_body, two_body};

/// Derives every decay of the model, in order.
pub fn derive_all(model: &Model) -> Result<Vec<Derivation>, Vec<Diagnostic>> {
    let views = Views::new(model);
    let mut patterns = Patterns::default();
    let results = model.decays.iter().map(|decay| derive(views.of(decay.scheme), decay, &mut patterns));
    let (derivations, errors): (Vec<_>, Vec<_>) = results.partition_result();
    if errors.is_empty() { Ok(derivations) } else { Err(errors) }
}

/// The families of one parent that have been found so far.
#[derive(Default)]
struct Lists {
    two_body: Vec<TwoBodyFamily>,
    undeclared: Vec<Family<3, Undeclared>>,
    virtual_pair: Vec<Family<3, Squared>>,
    loop_induced: Vec<LoopFamily>,
    three_body: Vec<ThreeBodyFamily>,
    underived: Vec<ThreeBodyFamily>,
    hadronic: Vec<HadronicFamily>,
    four_body: Vec<ThreeBodyFamily>,
    /// Beside the declared ones.
    notes: Vec<amplitude_syntax::Note>,
}

/// Takes the derived decays of one model, and sorts them by parent and kind.
pub struct Families<'a> {
    context: &'a Context<'a>,
    /// The loops outside all schemes, and then in each.
    loops: Vec<OneLoop<'a>>,
    /// For each declared family of particles.
    lists: Vec<Lists>,
    steps: Steps<'a>,
    /// The families that are virtual in some diagram.
    mediators: BTreeSet<usize>,
}

impl<'a> Families<'a> {
    pub fn new(context: &'a Context<'a>, views: &'a Views<'a>) -> Self {
        let model = context.model;
        let schemes = [None].into_iter().chain((0..model.schemes.len()).map(Some));
        Self {
            context,
            loops: schemes.map(|scheme| OneLoop::new(views.of(scheme))).collect(),
            lists: model.particles.iter().map(|_| Lists::default()).collect(),
            steps: Steps::new(context),
            mediators: BTreeSet::new(),
        }
    }

    /// Adds a decay that has a diagram, or that starts at one loop.
    pub fn add(&mut self, decay: &Decay, derivation: &Derivation, library: &mut Library) -> Result<(), Diagnostic> {
        let context = self.context;
        let lists = &mut self.lists[decay.legs[0].field.particle];
        let one_loop = &mut self.loops[decay.scheme.map_or(0, |scheme| scheme + 1)];
        let entry = Entry { context, decay, derivation };
        let exchanges = derivation.diagrams.iter().filter_map(|diagram| diagram.tree.exchange);
        let bosons = decay.legs.iter().rev().take(decay.virtual_boson.map_or(0, VirtualBoson::count));
        let mediators = exchanges.map(|exchange| exchange.mediator).chain(bosons.map(|leg| leg.field));
        self.mediators.extend(mediators.map(|field| field.particle));
        match decay.virtual_boson {
            _ if decay.is_loop && decay.is_tentative => match one_loop.induced_if_any(decay) {
                Ok(Some(induced)) => {
                    let rules = loops::induced(context, decay, &induced, library);
                    lists.loop_induced.push(entry.with(rules, library));
                }
                Ok(None) => {}
                Err(_) => lists.notes.push(loops::underived(context.model, decay)),
            },
            _ if decay.is_loop => {
                let rules = loops::induced(context, decay, &one_loop.induced(decay)?, library);
                lists.loop_induced.push(entry.with(rules, library));
            }
            Some(VirtualBoson::Hadrons) => {
                lists.hadronic.push(entry.with(two_body::hadronic(context, decay, derivation, library), library));
            }
            Some(VirtualBoson::OffShell) => lists.four_body.push(entry.three_body(library)?),
            Some(VirtualBoson::Decaying) => {
                let scalar_part = scalar_part(context, decay, library)?;
                let mut family = entry.three_body(library)?;
                family.rules.scalar_part = Some(Box::leak(Box::new(scalar_part)));
                lists.four_body.push(family);
            }
            Some(VirtualBoson::Pair) => lists.virtual_pair.push(entry.squared(library)),
            None if decay.legs.len() == 3 => lists.two_body.push(entry.two_body(one_loop, library)?),
            None => match (!derivation.is_too_long).then(|| entry.three_body(library)) {
                Some(Ok(family)) => {
                    lists.three_body.push(family);
                    self.steps.add(decay, derivation);
                }
                Some(Err(error)) if !decay.is_tentative => return Err(error),
                _ => {
                    lists.underived.push(entry.with(three_body::outline(context, decay, derivation, library), library))
                }
            },
        }
        Ok(())
    }

    /// Adds the two-body decays that nothing declares, of the mediators and of the particles that can have a table.
    pub fn add_undeclared(&mut self, library: &mut Library) -> Result<(), Diagnostic> {
        let context = self.context;
        let policy = &context.model.policy;
        for &(ref decay, is_excepted) in &context.model.findings.undeclared {
            let parent = decay.legs[0].field.particle;
            let has_table =
                policy.tables.contains(&parent) || policy.table_groups.iter().any(|own| own.1.contains(&parent));
            if !has_table && !self.mediators.contains(&parent) {
                continue;
            }
            let derivation = &derive(context.model, decay, &mut library.patterns)?;
            if derivation.vanishes.contains(&false) {
                let squared = two_body::squared(context, decay, derivation, library);
                let family = Entry { context, decay, derivation }.with(Undeclared { squared, is_excepted }, library);
                self.lists[parent].undeclared.push(family);
            }
        }
        Ok(())
    }

    /// The decays of each family that propagates, and the endings that their cascades name.
    pub fn finish(mut self, library: &mut Library) -> (&'static [Decays], &'static [Endings]) {
        let context = self.context;
        let decays = list(context.species().map(|(position, species, _)| {
            let lists = std::mem::take(&mut self.lists[position]);
            Decays {
                species,
                two_body: list(lists.two_body),
                undeclared: list(lists.undeclared),
                virtual_pair: list(lists.virtual_pair),
                loop_induced: list(lists.loop_induced),
                three_body: list(lists.three_body),
                cascades: self.steps.take(position),
                underived: list(lists.underived),
                hadronic: list(lists.hadronic),
                four_body: list(lists.four_body),
                self_energy: loops::self_energy(context, &mut self.loops[0], position, library),
                notes: quantities::notes(context, position, &lists.notes, library),
            }
        }));
        (decays, self.steps.endings())
    }
}

/// A derived decay, on its way into the tables.
#[derive(Clone, Copy)]
struct Entry<'a> {
    context: &'a Context<'a>,
    decay: &'a Decay,
    derivation: &'a Derivation,
}

impl Entry<'_> {
    /// Its family, with these rules.
    fn with<const LEGS: usize, Rules>(self, rules: Rules, library: &mut Library) -> Family<LEGS, Rules> {
        let Self { context, decay, derivation } = self;
        let model = context.model;
        let declaration = text(model.decay_name(decay));
        let sizes = decay.legs.iter().map(|leg| model.size(leg.field)).collect_vec();
        let live = decay.channels.iter().zip(&derivation.vanishes).filter(|(_, vanishes)| !**vanishes);
        let factors = decay.factors.as_ref().map(|factors| {
            let stem = || decay.legs.iter().map(|leg| &model.particle(leg.field).name).join("_");
            let title = || Title::new(format!("factors_{}", stem()), format!("the factors of `{declaration}`"));
            Formulas::new(context, &factors.bindings).finish(&factors.values, library, title)
        });
        Family {
            declaration,
            source: text(source(&decay.origin)),
            legs: array::from_fn(|leg| context.field(decay.legs[leg].field)),
            live: Live::new(&sizes, live.map(|(indices, _)| &indices[..])),
            rules,
            factors,
            scheme: context.scheme(decay.scheme),
        }
    }

    fn squared(self, library: &mut Library) -> Family<3, Squared> {
        self.with(two_body::squared(self.context, self.decay, self.derivation, library), library)
    }

    fn two_body(self, one_loop: &mut OneLoop, library: &mut Library) -> Result<TwoBodyFamily, Diagnostic> {
        let Self { context, decay, derivation } = self;
        let squared = two_body::squared(context, decay, derivation, library);
        let mut rules = TwoBodyRules { squared, qcd: None, lacks_qcd: false };
        if context.model.policy.covers(RuleKind::Corrected, decay) {
            match one_loop.correction(decay) {
                Ok(derived) => rules.qcd = Some(loops::correction(context, decay, &derived, library)),
                Err(Uncorrected::Refused(error)) => return Err(*error),
                Err(Uncorrected::Unknown) => rules.lacks_qcd = true,
                Err(Uncorrected::Exempt) => {}
            }
        }
        Ok(self.with(rules, library))
    }

    fn three_body(self, library: &mut Library) -> Result<ThreeBodyFamily, Diagnostic> {
        Ok(self.with(three_body::rules(self.context, self.decay, self.derivation, library)?, library))
    }
}

/// The part of spin 0 of a decay whose last daughter is `decaying`.
fn scalar_part(context: &Context, decay: &Decay, library: &mut Library) -> Result<ScalarPart, Diagnostic> {
    let model = context.model;
    let boson = decay.legs[3].field.particle;
    let is_too_long = |own: &&Current| own.boson.particle == boson && own.hadrons.len() > 2 && own.resonance.is_none();
    if let Some(current) = model.currents.iter().find(is_too_long) {
        let message = format!("with this current, `{}` would have five daughters", model.decay_name(decay));
        return Err(Diagnostic::new(current.origin.span, message).help("give it a first entry `resonance = PARTICLE`"));
    }
    let emission = derive_scalar_part(model, decay, 3, &mut library.patterns);
    let family = Entry { context, decay, derivation: &emission }.three_body(library)?;
    let is_own =
        |own: &&Decay| own.legs[0].field.particle == boson && own.legs.len() == 3 && own.virtual_boson.is_none();
    let mut products = Vec::new();
    for decay in model.decays.iter().filter(is_own) {
        let derivation = &derive_scalar_part(model, decay, 0, &mut library.patterns);
        if !derivation.diagrams.is_empty() {
            products.push(Entry { context, decay, derivation }.squared(library));
        }
    }
    Ok(ScalarPart { family, products: list(products) })
}
