//! What `--set`, `--mass` and `--vary` do to a point.
//!
//! Parameters come first, since the spectrum follows from them, and then the kinematic masses. In each of the two steps a
//! formula is evaluated after those that it refers to, whatever their order. Its own name in it is the value before.

use decay_engine::names::UnknownName;
use decay_engine::{Settings, Subject};
use decay_formula::{Dialect, FUNCTIONS, Formula, Name};
use slha_format::Document;

use crate::assignment::{Assignment, take_ready};
use crate::computed::kinematic_mass;
use crate::entry::number;
use crate::particle::Particle;
use crate::refusal::Refusal;
use crate::values::{Values, is_one};
use crate::variable::Variable;
use crate::vocabulary::Vocabulary;

/// Several variables under the names that the user gave them, each with the way in which it gets its value.
#[derive(Clone, Debug, Default)]
pub struct Changes(Vec<Change>);

#[derive(Clone, Debug)]
struct Change {
    name: String,
    variable: Variable,
    rule: Rule,
}

#[derive(Clone, Debug)]
enum Rule {
    /// The next of the values that come with each point.
    Varied,
    Constant(f64),
    /// A constant that gives way to a later change of the same mass.
    Default(f64),
    /// As typed, and with each term's name.
    Formula(String, Formula<(String, Variable)>),
}

impl Changes {
    /// Adds a variable that takes one more of the values that come with each point. Here and in the other two ways, a
    /// group stands for the mass of each of its members.
    pub fn vary(&mut self, vocabulary: &Vocabulary, name: &str) -> Result<Variable, Refusal> {
        if let (Err(_), [first, others @ ..]) = (vocabulary.variable(name), &vocabulary.members(name)[..]) {
            let mass = format!("mass({first})");
            others.iter().try_for_each(|member| self.set_mass(vocabulary, member, &mass))?;
            return self.vary(vocabulary, &mass);
        }
        let variable = vocabulary.variable(name)?;
        self.push(name, variable.clone(), Rule::Varied)?;
        Ok(variable)
    }

    /// Adds `--set NAME=FORMULA`.
    pub fn set(&mut self, vocabulary: &Vocabulary, name: &str, formula: &str) -> Result<(), Refusal> {
        if vocabulary.variable(name).is_err() && !vocabulary.members(name).is_empty() {
            return self.set_mass(vocabulary, name, formula);
        }
        let variable = vocabulary.variable(name)?;
        match rule(vocabulary, &variable, formula)? {
            Rule::Constant(value) if !value.is_finite() => {
                Err(Refusal(format!("{name} is {value}, but must be a finite number")))
            }
            rule => self.push(name, variable, rule),
        }
    }

    /// Adds `--mass PARTICLE=FORMULA`. Its name is a particle's, even if a parameter has it too.
    pub fn set_mass(&mut self, vocabulary: &Vocabulary, name: &str, formula: &str) -> Result<(), Refusal> {
        if let members @ [_, ..] = &vocabulary.members(name)[..] {
            return members.iter().try_for_each(|member| self.set_mass(vocabulary, member, formula));
        }
        let variable = Variable::Mass(Particle::find(vocabulary.catalogue, name)?);
        match rule(vocabulary, &variable, formula)? {
            Rule::Constant(value) => self.push(name, variable, Rule::Default(value)),
            rule => self.push(name, variable, rule),
        }
    }

    fn push(&mut self, name: &str, variable: Variable, rule: Rule) -> Result<(), Refusal> {
        self.0.retain(|earlier| !(matches!(earlier.rule, Rule::Default(_)) && earlier.variable.is_same(&variable)));
        if self.0.iter().any(|earlier| earlier.variable.is_same(&variable)) {
            return Err(Refusal(format!("{name} is given twice")));
        }
        self.0.push(Change { name: name.to_owned(), variable, rule });
        Ok(())
    }

    /// Each name with its variable.
    pub fn all(&self) -> impl Iterator<Item = (&str, &Variable)> {
        self.0.iter().map(|change| (change.name.as_str(), &change.variable))
    }

    /// The masses that are the same at every point.
    pub fn constant_masses(&self) -> impl Iterator<Item = f64> {
        self.0.iter().filter_map(|change| match (&change.variable, &change.rule) {
            (Variable::Mass(_), Rule::Constant(mass) | Rule::Default(mass)) => Some(*mass),
            _ => None,
        })
    }

    /// The options `--set` for the parameters, each after a space. The outputs state the masses themselves.
    pub fn flags(&self) -> String {
        let flag = |Change { name, variable, rule }: &Change| match (variable, rule) {
            (Variable::Mass(_), _) | (_, Rule::Varied) => String::new(),
            (_, Rule::Constant(value) | Rule::Default(value)) => format!(" --set {name}={}", number(*value)),
            (_, Rule::Formula(text, _)) => {
                format!(" --set '{name}={}'", text.split_whitespace().collect::<Vec<_>>().join(" "))
            }
        };
        self.0.iter().map(flag).collect()
    }

    /// Refuses a change to this document that nothing would read, or that another would undo.
    pub fn check(&self, document: &Document, is_input: impl Fn() -> bool) -> Result<(), Refusal> {
        for (count, Change { name, variable, .. }) in self.0.iter().enumerate() {
            let own = variable.entries(document);
            let overlaps = |other: &&Change| {
                let others = other.variable.entries(document);
                own.first().is_some_and(|own| others.contains(own))
                    || others.first().is_some_and(|other| own.contains(other))
            };
            if let Some(earlier) = self.0[..count].iter().find(overlaps) {
                return Err(Refusal(format!("{} and {name} fix the same thing; give one of them", earlier.name)));
            }
        }
        self.0.iter().try_for_each(|Change { name, variable, .. }| match variable {
            Variable::Named(parameter) if parameter.needs_input && !is_input() => Err(Refusal(format!(
                "{name} needs an input of parameters; in a spectrum, name a particle to change its mass"
            ))),
            Variable::Entry(entry) if document.blocks_named(entry.block()).next().is_none() => {
                Err(Refusal(format!("{name} needs block {}, which the file lacks", entry.block())))
            }
            Variable::Entry(entry) if !entry.fits(document) => {
                Err(Refusal(format!("{name} has not as many indices as the lines of block {}", entry.block())))
            }
            _ => Ok(()),
        })
    }

    /// The first step: all that needs no spectrum, from a value for each varied name.
    pub fn values(&self, document: &Document, varied: &[f64]) -> Result<Values, Refusal> {
        let mut varied = varied.iter().copied();
        let mut values = Values::default();
        for Change { variable, rule, .. } in &self.0 {
            match *rule {
                Rule::Varied => values.0.push((variable.clone(), varied.next().unwrap_or(f64::NAN))),
                Rule::Constant(value) | Rule::Default(value) => values.0.push((variable.clone(), value)),
                Rule::Formula(..) => {}
            }
        }
        let mut waiting = self.formulas(false);
        while let Some(next) = take_ready(&mut waiting, |a, b| is_one(a, b, document))? {
            let value = next.value(|term| values.get(term, document))?;
            values.0.push((next.variable.clone(), value));
        }
        Ok(values)
    }

    /// The second step, which puts the masses into the settings. `number` gives a parameter or an entry of this point.
    /// A role is the particle that plays it once the named particles have their constant and varied masses.
    pub fn set_masses(
        &self,
        values: &Values,
        number: impl Fn(&Variable) -> Option<f64>,
        subject: Subject,
        settings: &mut Settings,
    ) -> Result<(), Refusal> {
        let masses = values.0.iter().filter_map(|(variable, mass)| match variable {
            Variable::Mass(particle) => Some((*particle, *mass)),
            _ => None,
        });
        let (named, roles): (Vec<_>, Vec<_>) = masses.partition(|own| own.0.code().is_some());
        for (particle, mass) in named {
            settings.masses.push((particle.file_code(subject, settings)?, mass));
        }
        let mut waiting = self.formulas(true);
        if roles.is_empty() && waiting.is_empty() {
            return Ok(());
        }
        let before = settings.clone();
        let code = |variable: &Variable| match variable {
            Variable::Mass(particle) => particle.file_code(subject, &before).ok().map(i32::saturating_abs),
            _ => None,
        };
        for (particle, mass) in roles {
            settings.masses.push((particle.file_code(subject, &before)?, mass));
        }
        while let Some(next) = take_ready(&mut waiting, |a, b| code(a).is_some() && code(a) == code(b))? {
            let mass = next.value(|term| match code(term) {
                Some(code) => kinematic_mass(subject, settings, subject.inputs.canonical_code(code).saturating_abs()),
                None => number(term),
            })?;
            if mass < 0.0 {
                return Err(Refusal(format!("{}={} is {mass}, but a mass cannot be negative", next.name, next.text)));
            }
            if let Variable::Mass(particle) = next.variable {
                settings.masses.push((particle.file_code(subject, &before)?, mass));
            }
        }
        Ok(())
    }

    fn formulas(&self, of_masses: bool) -> Vec<Assignment<'_>> {
        let chosen = self.0.iter().filter(|change| matches!(change.variable, Variable::Mass(_)) == of_masses);
        let assignments = chosen.filter_map(|Change { name, variable, rule }| match rule {
            Rule::Formula(text, formula) => Some(Assignment { name, variable, text, formula }),
            _ => None,
        });
        assignments.collect()
    }
}

fn rule(vocabulary: &Vocabulary, target: &Variable, text: &str) -> Result<Rule, Refusal> {
    let text = text.trim();
    if let Some(value) = slha_format::parse_number(text).or_else(|| text.parse().ok()) {
        return Ok(Rule::Constant(value));
    }
    let term = |name: Name| {
        if let Some((function, _)) = name.call.filter(|call| call.0 != "mass") {
            return Err(UnknownName::new("function", function, FUNCTIONS.into_iter().chain(["mass"])).into());
        }
        match vocabulary.variable(name.text)? {
            Variable::Mass(_) if !matches!(target, Variable::Mass(_)) => Err(Refusal(format!(
                "{} is a particle's mass, which follows from the parameters and so cannot fix one",
                name.text
            ))),
            variable => Ok((name.text.to_owned(), variable)),
        }
    };
    let formula = Formula::parse(text, Dialect::Quantities, term)?;
    Ok(formula.constant().map_or_else(|| Rule::Formula(text.to_owned(), formula), Rule::Constant))
}
