//! Formulas as sums of products, tidy enough to be read and edited. Brackets are not multiplied out.

use std::fmt;
use std::rc::Rc;

use itertools::Itertools;
use num_complex::Complex64;

/// A higher power stays a bracket of its own.
const MAX_EXPONENT: i32 = 100;

/// A sum. With no terms it is zero.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Formula {
    terms: Vec<Term>,
}

/// The denominator is kept apart so that 2/3 is printed as it was written.
#[derive(Clone, Debug, PartialEq)]
struct Term {
    numerator: f64,
    denominator: f64,
    has_i: bool,
    factors: Vec<(Atom, i32)>,
}

/// A name, a call or a bracket, as the amplitude language writes it.
#[derive(Clone, Debug, PartialEq)]
struct Atom {
    text: Rc<str>,
    range: Range,
    value: Complex64,
}

/// Where a formula lies, whatever the card holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Range {
    NotNegative,
    Real,
    Complex,
}

impl Term {
    const ONE: Term = Term { numerator: 1.0, denominator: 1.0, has_i: false, factors: Vec::new() };

    fn times(mut self, other: &Term) -> Term {
        self.numerator *= if self.has_i && other.has_i { -other.numerator } else { other.numerator };
        self.denominator *= other.denominator;
        self.has_i ^= other.has_i;
        self.factors.extend_from_slice(&other.factors);
        self.reduced()
    }

    /// Whether this is ±1 or ±i.
    fn is_unit(&self) -> bool {
        self.factors.is_empty() && self.numerator.abs() == self.denominator
    }

    fn reduced(mut self) -> Term {
        if (self.numerator / self.denominator).fract() == 0.0 {
            self.numerator /= self.denominator;
            self.denominator = 1.0;
        }
        self
    }

    fn range(&self) -> Range {
        let of_factor = |(atom, exponent): &(Atom, i32)| match atom.range {
            Range::Real if exponent % 2 == 0 => Range::NotNegative,
            range => range,
        };
        let own = if self.numerator < 0.0 { Range::Real } else { Range::NotNegative };
        self.factors.iter().map(of_factor).fold(if self.has_i { Range::Complex } else { own }, Range::max)
    }

    fn value(&self) -> Complex64 {
        let unit = if self.has_i { Complex64::I } else { Complex64::ONE };
        let factors = self.factors.iter().map(|(atom, exponent)| atom.value.powi(*exponent));
        factors.product::<Complex64>() * unit * self.numerator / self.denominator
    }

    /// The term without its sign.
    fn text(&self) -> String {
        let number = |value: f64| (value != 1.0).then(|| literal(value));
        let powers = |sign: i32| {
            let chosen = self.factors.iter().filter(move |factor| factor.1.signum() == sign);
            chosen.map(|(atom, exponent)| match exponent.abs() {
                1 => atom.text.to_string(),
                power => format!("{}^{power}", atom.text),
            })
        };
        let unit = self.has_i.then(|| "I".to_owned());
        let above = number(self.numerator.abs()).into_iter().chain(unit).chain(powers(1)).join(" * ");
        let above = if above.is_empty() { "1" } else { &above };
        match &number(self.denominator).into_iter().chain(powers(-1)).collect_vec()[..] {
            [] => above.to_owned(),
            [below] => format!("{above} / {below}"),
            below => format!("{above} / ({})", below.join(" * ")),
        }
    }
}

impl Formula {
    pub fn number(value: f64) -> Formula {
        Formula::of(Term { numerator: value, ..Term::ONE })
    }

    pub fn imaginary(value: f64) -> Formula {
        Formula::of(Term { numerator: value, has_i: true, ..Term::ONE })
    }

    /// A name or a call, with its value at a generic point near the model's defaults.
    pub fn atom(text: impl Into<Rc<str>>, range: Range, value: Complex64) -> Formula {
        Formula::of(Term { factors: vec![(Atom { text: text.into(), range, value }, 1)], ..Term::ONE })
    }

    fn of(term: Term) -> Formula {
        Formula { terms: if term.numerator == 0.0 { Vec::new() } else { vec![term] } }
    }

    pub fn is_zero(&self) -> bool {
        self.terms.is_empty()
    }

    /// The value, if this is a plain real number.
    pub fn as_number(&self) -> Option<f64> {
        self.terms.iter().all(|term| term.factors.is_empty() && !term.has_i).then(|| self.value().re)
    }

    /// The value at that point.
    pub fn value(&self) -> Complex64 {
        self.terms.iter().map(Term::value).sum()
    }

    pub fn range(&self) -> Range {
        self.terms.iter().map(Term::range).max().unwrap_or(Range::NotNegative)
    }

    /// Whether the numbers that stand in it have not overflowed.
    pub fn is_writable(&self) -> bool {
        self.terms.iter().all(|term| term.numerator.is_finite() && term.denominator.is_normal())
    }

    /// About the length of its text.
    pub fn size(&self) -> usize {
        let of_term = |term: &Term| 8 + term.factors.iter().map(|factor| 4 + factor.0.text.len()).sum::<usize>();
        self.terms.iter().map(of_term).sum()
    }

    /// Plain numbers are added up, in the place of the first.
    pub fn sum(parts: impl IntoIterator<Item = Formula>) -> Formula {
        let mut terms: Vec<Term> = Vec::new();
        let mut constants = [None; 2];
        for term in parts.into_iter().flat_map(|part| part.terms) {
            let at = match term.factors.is_empty() {
                true => *constants[usize::from(term.has_i)].get_or_insert(terms.len()),
                false => terms.len(),
            };
            let Some(first) = terms.get_mut(at) else {
                terms.push(term);
                continue;
            };
            if first.denominator == term.denominator {
                first.numerator += term.numerator;
            } else {
                first.numerator = first.numerator * term.denominator + term.numerator * first.denominator;
                first.denominator *= term.denominator;
            }
            *first = first.clone().reduced();
        }
        terms.retain(|term| term.numerator != 0.0);
        Formula { terms }
    }

    /// A plain number multiplies each term of a sum, so that the i of a Feynman rule cancels where it stands.
    pub fn times(self, other: &Formula) -> Formula {
        match (&self.terms[..], &other.terms[..]) {
            ([], _) | (_, []) => Formula::default(),
            (_, [number]) if number.is_unit() => {
                Formula::sum(self.terms.into_iter().map(|t| Formula::of(t.times(number))))
            }
            ([number], [_, _, ..]) if number.is_unit() => other.clone().times(&self),
            _ => Formula::of(self.into_term().times(&other.clone().into_term())),
        }
    }

    /// The product with a coefficient that is written in front, whole with its denominator.
    pub fn after(self, coefficient: &Formula) -> Formula {
        let front = match &coefficient.terms[..] {
            [term] if term.denominator != 1.0 || term.factors.iter().any(|factor| factor.1 < 0) => {
                Formula::atom(coefficient.to_string(), coefficient.range(), coefficient.value())
            }
            _ => coefficient.clone(),
        };
        front.times(&self)
    }

    pub fn negated(self) -> Formula {
        self.times(&Formula::number(-1.0))
    }

    /// With an exponent from [`whole_exponent`].
    pub fn power(self, exponent: i32) -> Formula {
        if exponent == 0 {
            return Formula::number(1.0);
        }
        if exponent == 1 || self.is_zero() && exponent > 0 {
            return self;
        }
        if self.is_zero() {
            return Formula::atom("0^-1", Range::Real, f64::INFINITY.into());
        }
        let mut base = self.into_term();
        if base.factors.iter().any(|factor| (factor.1 * exponent).abs() > MAX_EXPONENT) {
            base = Formula::of(base).bracketed();
        }
        let [above, below] = [base.numerator.abs(), base.denominator].map(|number| number.powi(exponent.abs()));
        let quarter_turns = exponent * (i32::from(base.has_i) + if base.numerator < 0.0 { 2 } else { 0 });
        let sign = if quarter_turns.rem_euclid(4) < 2 { 1.0 } else { -1.0 };
        Formula::of(Term {
            numerator: sign * if exponent > 0 { above } else { below },
            denominator: if exponent > 0 { below } else { above },
            has_i: quarter_turns % 2 != 0,
            factors: base.factors.into_iter().map(|(atom, own)| (atom, own * exponent)).collect(),
        })
    }

    /// A factor i that all terms share stays outside the bracket.
    fn into_term(mut self) -> Term {
        if self.terms.len() == 1 {
            return self.terms.remove(0);
        }
        let has_i = self.terms.iter().all(|term| term.has_i);
        self.terms.iter_mut().for_each(|term| term.has_i &= !has_i);
        Term { has_i, ..self.bracketed() }
    }

    fn bracketed(&self) -> Term {
        let atom = Atom { text: format!("({self})").into(), range: self.range(), value: self.value() };
        Term { factors: vec![(atom, 1)], ..Term::ONE }
    }

    /// The text, in brackets unless it is one name, call or number.
    pub fn operand(&self) -> String {
        match &self.terms[..] {
            [Term { numerator: 1.0, denominator: 1.0, has_i: false, factors }] if matches!(factors[..], [(_, 1)]) => {
                self.to_string()
            }
            [Term { numerator: 0.0.., denominator: 1.0, has_i: false, factors }] if factors.is_empty() => {
                self.to_string()
            }
            _ => format!("({self})"),
        }
    }

    /// The text of each term, after the sign that joins it to the one before.
    pub fn signed_terms(&self) -> impl Iterator<Item = String> {
        self.terms.iter().enumerate().map(|(position, term)| {
            let sign = match (position, term.numerator < 0.0) {
                (0, false) => "",
                (0, true) => "-",
                (_, false) => "+ ",
                (_, true) => "- ",
            };
            format!("{sign}{}", term.text())
        })
    }
}

impl fmt::Display for Formula {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if self.is_zero() { f.write_str("0") } else { write!(f, "{}", self.signed_terms().format(" ")) }
    }
}

/// The exponent, if [`Formula::power`] takes it.
pub fn whole_exponent(exponent: &Formula) -> Option<i32> {
    let number = exponent.as_number()?;
    (number.fract() == 0.0 && number.abs() <= MAX_EXPONENT.into()).then_some(number as i32)
}

/// The shortest digits that give this number back.
pub fn literal(value: f64) -> String {
    if value == 0.0 || (1e-4..1e7).contains(&value.abs()) { format!("{value}") } else { format!("{value:e}") }
}
