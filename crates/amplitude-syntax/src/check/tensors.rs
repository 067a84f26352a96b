//! Multiplies out the formula of a `rule`, and knows the tensors that may stand in it.

use itertools::Itertools;

use super::checker::{Checked, Checker};
use super::colours;
use super::scope::{Scope, not_a};
use super::terms::{FIRST_OPEN, Term, WrittenColour};
use crate::ast::{Kind, Name, Node};
use crate::colour::{Colour, ColourIndex};
use crate::diagnostic::{Diagnostic, Span};
use crate::expr::{Expr, Rational};
use crate::lorentz::Spin;
use crate::structure::{Monomial, Slot};

/// These keep the algebra of a rule within seconds.
const MAX_TERMS: usize = 20_000;
const MAX_SLOTS: usize = 20;
const MAX_GAMMAS: usize = 6;
const MAX_NAMES: usize = 24;

/// The Lorentz tensors that are written as calls, with their arguments.
const TENSORS: [(&str, &[&str]); 11] = [
    ("dot", &["a", "b"]),
    ("metric", &["a", "b"]),
    ("epsilon", &["a", "b", "c", "d"]),
    ("gamma", &["a"]),
    ("sigma", &["a", "b"]),
    ("bilinear", &["leg", "matrix", "leg"]),
    ("F", &["leg", "a", "b"]),
    ("FF", &["leg", "leg"]),
    ("FF_dual", &["leg", "leg"]),
    ("sigma_F", &["leg"]),
    ("partial_slash", &["leg"]),
];

/// The legs of a vertex, sorted by spin.
pub struct Legs {
    pub spins: Vec<Spin>,
    pub colours: Vec<Colour>,
    /// For each leg as written, its position here.
    pub places: Vec<u8>,
}

/// A sum of slots, each with a number.
type Vector = Vec<(Term, Slot)>;

/// Reads one `rule`.
pub struct Expander<'a, 'c> {
    pub checker: &'c Checker<'a>,
    pub legs: &'c Legs,
    /// The names of summed indices, of colour or Lorentz, as they have appeared.
    pub names: Vec<&'a Name>,
}

impl<'a> Expander<'a, '_> {
    pub fn terms(&mut self, node: &'a Node, scope: &Scope<'a>) -> Checked<Vec<Term>> {
        let (node, scope) = scope.resolve(node);
        let scope = &scope.deeper();
        self.checker.step(node.span, scope)?;
        let projector = |is_left: bool| Term { is_left: Some(is_left), ..Term::one() };
        let scalar = || Ok(vec![Term::scalar(self.checker.formula(node, scope)?)]);
        match &node.kind {
            Kind::Name(name, indices) if indices.is_empty() => match name.text.as_str() {
                "P_L" => Ok(vec![projector(true)]),
                "P_R" => Ok(vec![projector(false)]),
                "gamma5" => Ok(vec![projector(false), projector(true).scaled(-1)]),
                _ => scalar(),
            },
            Kind::Call(name, arguments) => {
                if let Some(tensor) = colours::TENSORS.iter().position(|tensor| tensor.0 == name.text) {
                    return Ok(vec![self.colour_tensor(tensor, arguments, node.span, scope)?]);
                }
                match TENSORS.iter().find(|tensor| tensor.0 == name.text) {
                    Some((_, wanted)) if wanted.len() == arguments.len() => {
                        let terms = self.lorentz_tensor(&name.text, arguments, scope)?;
                        product(&[Term::one()], &terms, node.span)
                    }
                    Some((known, wanted)) => {
                        Err(Diagnostic::new(node.span, format!("expected `{known}({})`", wanted.join(", "))))
                    }
                    None => scalar(),
                }
            }
            Kind::Negative(inner) => Ok(self.terms(inner, scope)?.into_iter().map(|term| term.scaled(-1)).collect()),
            Kind::Sum(parts) => self.sum(parts.iter().map(|part| (part, scope.clone())).collect(), node.span),
            Kind::SumOver(term, head) => {
                let turns = self.checker.iterations(head, scope)?;
                self.sum(turns.into_iter().map(|(_, inner)| (&**term, inner)).collect(), node.span)
            }
            Kind::Product(factors) => factors
                .iter()
                .try_fold(vec![Term::one()], |left, factor| product(&left, &self.terms(factor, scope)?, node.span)),
            Kind::Power(base, exponent) => {
                let base = self.terms(base, scope)?;
                if base.iter().all(Term::is_scalar) {
                    return Ok(vec![Term::scalar(self.checker.formula(node, scope)?)]);
                }
                if *exponent < 0 {
                    return Err(Diagnostic::new(node.span, "a rule cannot divide by a tensor or a momentum"));
                }
                (0..*exponent).try_fold(vec![Term::one()], |left, _| product(&left, &base, node.span))
            }
            _ => scalar(),
        }
    }

    /// A sum of numbers stays one factor.
    fn sum(&mut self, parts: Vec<(&'a Node, Scope<'a>)>, span: Span) -> Checked<Vec<Term>> {
        let mut terms = Vec::new();
        for (part, scope) in parts {
            terms.extend(self.terms(part, &scope)?);
            if terms.len() > MAX_TERMS {
                return Err(too_long(span));
            }
        }
        if !terms.iter().all(Term::is_scalar) {
            return Ok(terms);
        }
        let value = |term: &Term| Expr::product(vec![Expr::Number(term.number), term.coupling()]);
        Ok(vec![Term::scalar(Expr::sum(terms.iter().map(value).collect()))])
    }

    fn lorentz_tensor(&mut self, name: &str, arguments: &'a [Node], scope: &Scope<'a>) -> Checked<Vec<Term>> {
        let vector_leg = |at: usize| self.leg_with(&arguments[at], scope, "a vector", |spin| spin == Spin::Vector);
        let field = |leg: u8| [Slot::Momentum(leg), Slot::Leg(leg)];
        // With all momenta incoming ∂ is −i p, so F^ab = −i (p^a e^b − p^b e^a).
        Ok(match name {
            "FF" => {
                let [p, e] = field(vector_leg(0)?);
                let [q, f] = field(vector_leg(1)?);
                vec![dots(&[[p, f], [q, e]]).scaled(2), dots(&[[p, q], [e, f]]).scaled(-2)]
            }
            "FF_dual" => vec![epsilon(&[field(vector_leg(0)?), field(vector_leg(1)?)].concat()).scaled(-2)],
            "sigma_F" => commutator(&field(vector_leg(0)?)),
            "partial_slash" => vec![gammas(&[Slot::Momentum(self.leg(&arguments[0], scope)?)]).times_i().scaled(-1)],
            "F" => {
                let [p, e] = field(vector_leg(0)?);
                self.linear(&arguments[1..], scope, |slots| {
                    let crossed = dots(&[[p, slots[1]], [e, slots[0]]]);
                    vec![crossed.times_i(), dots(&[[p, slots[0]], [e, slots[1]]]).times_i().scaled(-1)]
                })?
            }
            "bilinear" => {
                let left = self.leg_with(&arguments[0], scope, "a fermion", Spin::is_fermionic)?;
                let right = self.leg_with(&arguments[2], scope, "a fermion", Spin::is_fermionic)?;
                self.terms(&arguments[1], scope)?.into_iter().flat_map(|term| term.between(left, right)).collect()
            }
            "epsilon" => self.linear(arguments, scope, |slots| vec![epsilon(slots)])?,
            "gamma" => self.linear(arguments, scope, |slots| vec![gammas(slots)])?,
            "sigma" => self.linear(arguments, scope, |slots| {
                commutator(slots).into_iter().map(|term| term.times_i().scaled(Rational::new(1, 2))).collect()
            })?,
            _ => self.linear(arguments, scope, |slots| vec![dots(&[[slots[0], slots[1]]])])?,
        })
    }

    /// A tensor whose arguments may be sums of vectors.
    fn linear(
        &mut self,
        arguments: &'a [Node],
        scope: &Scope<'a>,
        tensor: impl Fn(&[Slot]) -> Vec<Term>,
    ) -> Checked<Vec<Term>> {
        let vectors = arguments.iter().map(|node| self.slot(node, scope)).collect::<Checked<Vec<Vector>>>()?;
        let mut terms = Vec::new();
        for choice in vectors.iter().multi_cartesian_product() {
            let slots = choice.iter().map(|(_, slot)| *slot).collect_vec();
            let weighted = |term: Term| choice.iter().try_fold(term, |term, (weight, _)| term.times(weight));
            terms.extend(tensor(&slots).into_iter().filter_map(weighted));
            if terms.len() > MAX_TERMS {
                return Err(too_long(arguments[0].span));
            }
        }
        Ok(terms)
    }

    /// A leg's number, a summed name, or a sum of momenta.
    fn slot(&mut self, node: &'a Node, scope: &Scope<'a>) -> Checked<Vector> {
        let (text, inner) = scope.resolve(node);
        let slot = match &text.kind {
            Kind::Number(_) => {
                Slot::Leg(self.leg_with(node, scope, "of spin 1, 3/2 or 2", |spin| spin.lorentz_indices() > 0)?)
            }
            Kind::Name(name, indices) if indices.is_empty() && momentum_number(name).is_none() => {
                Slot::Summed(FIRST_OPEN + self.number_of(name)?)
            }
            _ => return self.momenta(text, &inner),
        };
        Ok(vec![(Term::one(), slot)])
    }

    fn momenta(&self, node: &'a Node, scope: &Scope<'a>) -> Checked<Vector> {
        let (node, scope) = scope.resolve(node);
        let scope = &scope.deeper();
        self.checker.step(node.span, scope)?;
        let times = |vector: Vector, factor: Term| {
            vector.into_iter().filter_map(|(weight, slot)| Some((weight.times(&factor)?, slot))).collect()
        };
        let unknown =
            || not_a("a momentum", node).help("write a leg's number, a summed name, or a sum such as `2 * p1 - p2`");
        match &node.kind {
            Kind::Name(name, indices) if indices.is_empty() => {
                let number = momentum_number(name).ok_or_else(unknown)?;
                Ok(vec![(Term::one(), Slot::Momentum(self.place(number, node)?))])
            }
            Kind::Call(name, arguments) if name.text == "partial" && arguments.len() == 1 => {
                Ok(vec![(Term::one().times_i().scaled(-1), Slot::Momentum(self.leg(&arguments[0], scope)?))])
            }
            Kind::Negative(inner) => Ok(times(self.momenta(inner, scope)?, Term::one().scaled(-1))),
            Kind::Sum(parts) => {
                Ok(parts.iter().map(|part| self.momenta(part, scope)).collect::<Checked<Vec<_>>>()?.concat())
            }
            Kind::Product(factors) if factors.len() == 2 => {
                let factor = Term::scalar(self.checker.formula(&factors[0], scope)?);
                Ok(times(self.momenta(&factors[1], scope)?, factor))
            }
            _ => Err(unknown()),
        }
    }

    fn colour_tensor(&mut self, tensor: usize, arguments: &'a [Node], span: Span, scope: &Scope<'a>) -> Checked<Term> {
        let (name, signatures) = colours::TENSORS[tensor];
        if arguments.len() != signatures[0].len() {
            return Err(Diagnostic::new(span, format!("`{name}` takes {} colour indices", signatures[0].len())));
        }
        let index = |node: &'a Node| match &scope.resolve(node).0.kind {
            Kind::Name(name, indices) if indices.is_empty() => self.number_of(name).map(ColourIndex::Summed),
            _ => self.leg(node, scope).map(ColourIndex::Leg),
        };
        let indices = arguments.iter().map(index).collect::<Checked<_>>()?;
        let term = Term { colour: vec![WrittenColour { tensor, indices, span }], ..Term::one() };
        // A structure holds i f.
        Ok(if name == "f" { term.times_i().scaled(-1) } else { term })
    }

    fn number_of(&mut self, name: &'a Name) -> Checked<u8> {
        let known = self.names.iter().position(|known| known.text == name.text);
        if known.is_none() && self.names.len() == MAX_NAMES {
            return Err(Diagnostic::new(name.span, format!("a rule has at most {MAX_NAMES} names of summed indices")));
        }
        let number = known.unwrap_or_else(|| {
            self.names.push(name);
            self.names.len() - 1
        });
        Ok(number as u8)
    }

    /// The position of the leg whose number is written here.
    fn leg(&self, node: &'a Node, scope: &Scope<'a>) -> Checked<u8> {
        match scope.resolve(node).0.kind {
            Kind::Number(number) if number.is_integer() => {
                self.place(usize::try_from(number.to_integer()).unwrap_or(0), node)
            }
            _ => Err(not_a("the number of a leg", node)),
        }
    }

    fn leg_with(&self, node: &'a Node, scope: &Scope<'a>, what: &str, fits: impl Fn(Spin) -> bool) -> Checked<u8> {
        let leg = self.leg(node, scope)?;
        if !fits(self.legs.spins[usize::from(leg)]) {
            return Err(Diagnostic::new(node.span, format!("this leg is not {what}"))
                .help("in a `rule`, the legs are numbered from 1 as they are written"));
        }
        Ok(leg)
    }

    fn place(&self, number: usize, node: &Node) -> Checked<u8> {
        let place = number.checked_sub(1).and_then(|written| self.legs.places.get(written));
        let message = || format!("the legs of this vertex are numbered 1 to {}", self.legs.places.len());
        place.copied().ok_or_else(|| Diagnostic::new(node.span, message()))
    }
}

/// The 2 of `p2`.
fn momentum_number(name: &Name) -> Option<usize> {
    name.text.strip_prefix('p')?.parse().ok()
}

fn product(left: &[Term], right: &[Term], span: Span) -> Checked<Vec<Term>> {
    if left.len() * right.len() > MAX_TERMS {
        return Err(too_long(span));
    }
    let terms = left.iter().cartesian_product(right).filter_map(|(left, right)| left.times(right)).collect_vec();
    if terms.iter().any(|term| term.slots().count() > MAX_SLOTS || term.gammas.len() > MAX_GAMMAS) {
        let message = format!("a term has more than {MAX_SLOTS} Lorentz indices, or {MAX_GAMMAS} γ matrices in a row");
        return Err(Diagnostic::new(span, message));
    }
    Ok(terms)
}

fn too_long(span: Span) -> Diagnostic {
    Diagnostic::new(span, format!("this multiplies out to more than {MAX_TERMS} terms"))
}

fn dots(dots: &[[Slot; 2]]) -> Term {
    Term { monomial: Monomial { dots: dots.to_vec(), ..Monomial::default() }, ..Term::one() }
}

fn gammas(slots: &[Slot]) -> Term {
    Term { gammas: slots.to_vec(), ..Term::one() }
}

fn commutator(slots: &[Slot]) -> Vec<Term> {
    vec![gammas(slots), gammas(&[slots[1], slots[0]]).scaled(-1)]
}

/// ε is −i times the i ε that a structure holds.
fn epsilon(slots: &[Slot]) -> Term {
    let epsilons = vec![[slots[0], slots[1], slots[2], slots[3]]];
    Term { monomial: Monomial { epsilons, ..Monomial::default() }, ..Term::one() }.times_i().scaled(-1)
}
