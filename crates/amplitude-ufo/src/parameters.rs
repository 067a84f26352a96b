//! A model's parameters: the entries of its param card, and the formulas that follow from them.

use std::collections::HashMap;
use std::rc::Rc;

use itertools::Itertools;

use crate::error::{Error, Result, excerpt};
use crate::formula::{Formula, Range};
use crate::functions::{Roots, real_part};
use crate::names::{self, Names};
use crate::python::{Object, Value};
use crate::restriction::{Restriction, Verdict};
use crate::symbols::Symbols;

/// The longest chain of parameters that each need the one before. Evaluation recurses that far.
const MAX_CHAIN: usize = 200;
/// How often the parameters that use later ones are tried again.
const MAX_ROUNDS: usize = 16;

pub struct Parameter {
    /// Its name in the amplitude language.
    pub name: String,
    pub definition: Definition,
}

pub enum Definition {
    Input { block: String, keys: Vec<i32>, default: f64 },
    Formula(Formula),
}

pub struct Parameters {
    /// Each after those that it uses.
    pub list: Vec<Parameter>,
    pub symbols: Symbols,
    /// By the model's names: the position in the list, or why the parameter is not there.
    outcomes: HashMap<Rc<str>, Result<usize>>,
    /// By our names: the length of the longest chain of parameters that ends in this one.
    chains: HashMap<String, usize>,
}

impl Parameters {
    /// A formula that cannot be read is no fault until something needs it, since the counterterms of a model for
    /// loops use functions that tree level has no need of.
    pub fn read(objects: &[Object], names: &mut Names, mut restriction: Option<Restriction>) -> Result<Parameters> {
        let symbols = Symbols::new(objects)?;
        let mut parameters = Parameters { list: Vec::new(), symbols, outcomes: HashMap::new(), chains: HashMap::new() };
        let all = objects.iter().filter(|object| object.class == "Parameter");
        let all = all.map(|object| Ok((object.text("name")?, object))).collect::<Result<Vec<_>>>()?;
        // Of two with one name, the later counts.
        let distinct = all.into_iter().rev().unique_by(|own| own.0.clone()).collect_vec();
        let mut pending = Vec::new();
        for (key, object) in distinct.into_iter().rev() {
            let name = names.parameter(&key);
            match &*object.text("nature")? {
                "external" => parameters.input(key, name, object, restriction.as_mut())?,
                _ => pending.push((key, name, object)),
            }
        }
        for _ in 0..MAX_ROUNDS {
            let before = pending.len();
            pending.retain(|(key, name, object)| {
                let outcome = parameters.formula(key, name, object);
                parameters.outcomes.insert(key.clone(), outcome.clone());
                outcome.is_err()
            });
            if pending.len() == before {
                break;
            }
        }
        for (key, ..) in pending {
            if let Err(fault) = &parameters.outcomes[&key] {
                parameters.symbols.condemn(key, fault.clone());
            }
        }
        Ok(parameters)
    }

    /// The parameter that the model calls so, if it has one.
    pub fn get(&self, key: &str) -> Option<std::result::Result<&Parameter, Error>> {
        Some(self.outcomes.get(key)?.clone().map(|position| &self.list[position]))
    }

    /// A card holds real numbers, even for a parameter that is typed as complex.
    fn input(
        &mut self,
        key: Rc<str>,
        name: String,
        object: &Object,
        restriction: Option<&mut Restriction>,
    ) -> Result<()> {
        let block = object.text("lhablock")?.trim().to_ascii_uppercase();
        if !names::is_plain(&block) {
            return Err(
                object.error(&format!("is in `{}`, but a block's name has letters, digits and `_`", excerpt(&block)))
            );
        }
        let keys = object.each("lhacode", "whole numbers", Value::integer)?;
        let default = self.symbols.value_of(object, Roots::Complex)?.value().re;
        if !default.is_finite() {
            return Err(object.error("has no finite value"));
        }
        // A little off the default, so that no relation holds by the accident of a zero or of two equal values.
        let shift = 1e-3 * (1.5 + (self.list.len() as f64).sin());
        let generic = |default: f64| if default == 0.0 { shift } else { default * (1.0 - shift) };
        let input = |default: f64| Formula::atom(name.as_str(), Range::Real, generic(default).into());
        let verdict = restriction.map(|card| card.apply(&block, &keys, default, input)).transpose()?;
        let (value, definition) = match verdict.unwrap_or(Verdict::Free(default)) {
            Verdict::Free(default) => (input(default), Definition::Input { block, keys, default }),
            Verdict::Fixed(formula) => (formula.clone(), Definition::Formula(formula)),
        };
        self.symbols.define(key.clone(), value);
        self.outcomes.insert(key, Ok(self.list.len()));
        self.list.push(Parameter { name, definition });
        Ok(())
    }

    /// Returns the parameter's position. One that is typed as real is the real part of its formula, as in MadGraph.
    fn formula(&mut self, key: &Rc<str>, name: &str, object: &Object) -> Result<usize> {
        let formula = match &*object.text("type")? {
            "real" => real_part(&self.symbols.value_of(object, Roots::Real)?),
            _ => self.symbols.value_of(object, Roots::Complex)?,
        };
        let text = formula.to_string();
        let chain = 1 + names::used_in(&text).filter_map(|used| self.chains.get(used)).max().unwrap_or(&0);
        if chain > MAX_CHAIN {
            return Err(object.error(&format!("ends a chain of more than {MAX_CHAIN} parameters")));
        }
        self.chains.insert(name.to_owned(), chain);
        // A zero is put in wherever it is used, and so takes the vertices with it that it multiplies.
        let value =
            if formula.is_zero() { formula.clone() } else { Formula::atom(name, formula.range(), formula.value()) };
        self.symbols.define(key.clone(), value);
        self.list.push(Parameter { name: name.to_owned(), definition: Definition::Formula(formula) });
        Ok(self.list.len() - 1)
    }
}
