//! Declared formulas as tapes.

use std::cell::RefCell;
use std::f64::consts::PI;

use amplitude_syntax::{self as syntax, Analytic, Binding, Callee, Expr, Function, Phase};
use decay_ir::tape::{Builder, Elementary, Index, Leaf, Operation, Signature, Value};
use decay_ir::{Formula, FunctionId, QuantityId, Read};
use itertools::Itertools;

use crate::arithmetic::float;
use crate::context::{Context, list};
use crate::library::Library;
use crate::titles::Title;

/// Writes the tape of formulas that share their arguments and bindings.
pub struct Formulas<'a> {
    context: &'a Context<'a>,
    tape: Builder,
    /// What the slots hold, in the order of their first use, each with its name.
    slots: RefCell<Vec<(Read, &'a str)>>,
    arguments: Vec<&'a str>,
    locals: Vec<Value>,
}

impl<'a> Formulas<'a> {
    pub fn new(context: &'a Context<'a>, bindings: &[Binding]) -> Self {
        Self::with_arguments(context, Vec::new(), bindings)
    }

    /// For the body of a function whose arguments have these names.
    pub fn with_arguments(context: &'a Context<'a>, arguments: Vec<&'a str>, bindings: &[Binding]) -> Self {
        let mut formulas =
            Self { context, tape: Builder::default(), slots: RefCell::default(), arguments, locals: vec![] };
        for binding in bindings {
            let value = formulas.tape.label(formulas.value(&binding.value), &binding.name);
            formulas.locals.push(value);
        }
        formulas
    }

    /// The formula with these one or two values.
    pub fn finish(self, values: &[Expr], library: &mut Library, title: impl FnOnce() -> Title) -> Formula {
        self.finish_as(Signature::Formula, values, library, title)
    }

    pub fn finish_as(
        self,
        signature: Signature,
        values: &[Expr],
        library: &mut Library,
        title: impl FnOnce() -> Title,
    ) -> Formula {
        let outputs = values.iter().map(|value| self.value(value)).collect_vec();
        let slots = self.slots.into_inner();
        let names = slots.iter().map(|&(_, name)| name.to_owned()).collect();
        let kernel = library.formula(self.tape.finish(signature, &[], &outputs), names, title);
        Formula { kernel, reads: list(slots.iter().map(|&(read, _)| read)) }
    }

    fn slot(&self, read: Read, name: &'a str) -> usize {
        let mut slots = self.slots.borrow_mut();
        slots.iter().position(|slot| slot.0 == read).unwrap_or_else(|| {
            slots.push((read, name));
            slots.len() - 1
        })
    }

    fn entry(&self, id: QuantityId, name: &'a str, indices: Vec<(Index, usize)>, phase: Phase) -> Value {
        self.tape.read(Leaf::Entry {
            slot: self.slot(Read::Quantity(id), name),
            indices,
            is_real: phase == Phase::Real,
        })
    }

    fn value(&self, expr: &Expr) -> Value {
        let Self { context, tape, .. } = self;
        let model = context.model;
        match expr {
            Expr::Number(value) => tape.number(float(*value)),
            Expr::I => tape.i(),
            Expr::Pi => tape.number(PI),
            Expr::Virtuality => tape.label(tape.read(Leaf::Argument(0, true)), "q2"),
            Expr::Argument(position, phase) => {
                tape.label(tape.read(Leaf::Argument(*position, *phase == Phase::Real)), self.arguments[*position])
            }
            Expr::Local(binding, _) => self.locals[*binding],
            Expr::Input(position, indices, phase) => {
                let input = &model.inputs[*position];
                let indices = indices.iter().map(index).zip(input.shape.iter().copied()).collect();
                self.entry(context.input(*position), &input.name, indices, *phase)
            }
            Expr::Parameter(position, phase) => {
                self.entry(context.parameter(*position), &model.parameters[*position].name, Vec::new(), *phase)
            }
            &Expr::PoleMass(particle, member) => {
                let Some(field) = context.line(syntax::Field { particle, anti: false }) else {
                    return tape.number(0.0);
                };
                tape.read(Leaf::PoleMass(
                    self.slot(Read::Masses(field), &model.particles[particle].name),
                    index(&member),
                ))
            }
            Expr::Delta(a, b) => tape.read(Leaf::Delta(index(a), index(b))),
            Expr::Sum(terms) => tape.sum(terms.iter().map(|term| self.value(term))),
            Expr::Product(factors) => {
                // Real factors first: they multiply each other at a quarter of the cost.
                let factors = factors.iter().map(|factor| self.value(factor));
                tape.product(factors.sorted_by_key(|&factor| !tape.is_real(factor)))
            }
            Expr::Power(base, exponent) => tape.power(self.value(base), (*exponent).into()),
            Expr::Call(function, argument) => {
                let value = self.value(argument);
                operation(*function, expr.phase() == Phase::Real).map_or(value, |own| tape.call(own, &[value]))
            }
            Expr::Apply(callee, arguments, phase) => {
                let arguments = arguments.iter().map(|argument| self.value(argument)).collect_vec();
                match *callee {
                    Callee::Max => tape.call(Operation::Max, &arguments),
                    Callee::Min => tape.call(Operation::Min, &arguments),
                    Callee::Power => {
                        tape.call(Operation::Elementary(Elementary::Power, *phase == Phase::Real), &arguments)
                    }
                    Callee::If => tape.call(Operation::Elementary(Elementary::If, *phase == Phase::Real), &arguments),
                    Callee::Declared(position) => {
                        let slot =
                            self.slot(Read::Function(FunctionId::new(position)), &model.functions[position].name);
                        tape.apply(slot, &arguments, *phase == Phase::Real)
                    }
                }
            }
        }
    }
}

fn index(index: &syntax::Index) -> Index {
    match *index {
        syntax::Index::Fixed(value) => Index::Fixed(value),
        syntax::Index::OfLeg(leg) => Index::OfLeg(leg),
    }
}

/// `complex(x)` needs none: it only decides whether the functions around it are real.
fn operation(function: Function, is_real: bool) -> Option<Operation> {
    Some(match function {
        Function::Conj => Operation::Conj,
        Function::Re => Operation::Re,
        Function::Im => Operation::Im,
        Function::Abs => Operation::Norm,
        Function::Arg => Operation::Elementary(Elementary::Arg, true),
        Function::Complex => return None,
        Function::Li2 => Operation::Li2,
        Function::Step => Operation::Step,
        Function::Analytic(Analytic::Sqrt) if is_real => Operation::Sqrt,
        Function::Analytic(Analytic::Ln) if is_real => Operation::Ln,
        Function::Analytic(Analytic::Exp) if is_real => Operation::Exp,
        Function::Analytic(function) => Operation::Elementary(elementary(function), is_real),
    })
}

fn elementary(function: Analytic) -> Elementary {
    match function {
        Analytic::Sqrt => Elementary::Sqrt,
        Analytic::Ln => Elementary::Ln,
        Analytic::Exp => Elementary::Exp,
        Analytic::Sin => Elementary::Sin,
        Analytic::Cos => Elementary::Cos,
        Analytic::Tan => Elementary::Tan,
        Analytic::Asin => Elementary::Asin,
        Analytic::Acos => Elementary::Acos,
        Analytic::Atan => Elementary::Atan,
        Analytic::Sinh => Elementary::Sinh,
        Analytic::Cosh => Elementary::Cosh,
        Analytic::Tanh => Elementary::Tanh,
        Analytic::Asinh => Elementary::Asinh,
        Analytic::Acosh => Elementary::Acosh,
        Analytic::Atanh => Elementary::Atanh,
    }
}
