//! Python's mathematical functions, as those of the amplitude language.

use itertools::Itertools;
use num_complex::Complex64;

use crate::formula::{Formula, Range, whole_exponent};

/// What becomes of a root or a logarithm of a real number.
#[derive(Clone, Copy, PartialEq)]
pub enum Roots {
    /// It is complex, as in Python, unless the number cannot be negative.
    Complex,
    /// It is real if that holds near the model's defaults. This is for a parameter that is typed as real: where a card
    /// makes its root imaginary, an error that names the parameter is better than dropping that part.
    Real,
}

type Numeric = fn(Complex64) -> Complex64;

/// Python's name, ours, the function, and the real numbers that it takes to real ones.
const ANALYTIC: [(&str, &str, Numeric, [f64; 2]); 15] = [
    ("sqrt", "sqrt", Complex64::sqrt, [0.0, f64::INFINITY]),
    ("log", "ln", Complex64::ln, [0.0, f64::INFINITY]),
    ("exp", "exp", Complex64::exp, ALL),
    ("sin", "sin", Complex64::sin, ALL),
    ("cos", "cos", Complex64::cos, ALL),
    ("tan", "tan", Complex64::tan, ALL),
    ("asin", "asin", Complex64::asin, [-1.0, 1.0]),
    ("acos", "acos", Complex64::acos, [-1.0, 1.0]),
    ("atan", "atan", Complex64::atan, ALL),
    ("sinh", "sinh", Complex64::sinh, ALL),
    ("cosh", "cosh", Complex64::cosh, ALL),
    ("tanh", "tanh", Complex64::tanh, ALL),
    ("asinh", "asinh", Complex64::asinh, ALL),
    ("acosh", "acosh", Complex64::acosh, [1.0, f64::INFINITY]),
    ("atanh", "atanh", Complex64::atanh, [-1.0, 1.0]),
];
const ALL: [f64; 2] = [f64::NEG_INFINITY, f64::INFINITY];

/// A function of Python, `math` or `cmath`, if we know one of this name and number of arguments.
pub fn call(name: &str, arguments: &[Formula], roots: Roots) -> Option<Formula> {
    Some(match (name, arguments) {
        ("complex", [x]) => x.clone(),
        ("complex", [x, y]) => Formula::sum([x.clone(), y.clone().times(&Formula::imaginary(1.0))]),
        ("real" | "float", [z]) => real_part(z),
        ("imag" | "conjugate", [z]) if z.range() != Range::Complex => {
            if name == "imag" {
                Formula::default()
            } else {
                z.clone()
            }
        }
        ("imag", [z]) => written("im", &[z], Range::Real, z.value().im.into()),
        ("conjugate", [z]) => written("conj", &[z], Range::Complex, z.value().conj()),
        ("abs" | "fabs", [z]) => size(z),
        ("phase", [z]) => written("arg", &[z], Range::Real, z.value().arg().into()),
        ("atan2", [y, x]) => call("phase", &[call("complex", &[x.clone(), y.clone()], roots)?], roots)?,
        ("pow", [base, exponent]) => power(base.clone(), exponent, roots),
        ("log10", [z]) => call("log", &[z.clone(), Formula::number(10.0)], roots)?,
        ("log", [z, base]) => {
            let [above, below] = [z, base].map(|part| call("log", std::slice::from_ref(part), roots));
            above?.times(&below?.power(-1))
        }
        ("max" | "min", [_, _, ..]) => arguments.iter().map(real_part).reduce(|a, b| {
            let choose = if name == "max" { f64::max } else { f64::min };
            written(name, &[&a, &b], Range::Real, choose(a.value().re, b.value().re).into())
        })?,
        (_, [z]) => analytic(name, z, roots)?,
        _ => return None,
    })
}

fn analytic(python_name: &str, argument: &Formula, roots: Roots) -> Option<Formula> {
    let (_, name, function, domain) = ANALYTIC.into_iter().find(|known| known.0 == python_name)?;
    let value = function(argument.value());
    if matches!(argument.as_number(), Some(0.0 | 1.0)) && (value == 0.0.into() || value == 1.0.into()) {
        return Some(Formula::number(value.re));
    }
    if !stays_real(argument, domain, roots) {
        return Some(written(name, &[&as_complex(argument)], Range::Complex, value));
    }
    let range = if matches!(name, "sqrt" | "exp") { Range::NotNegative } else { Range::Real };
    Some(written(name, &[argument], range, value.re.into()))
}

fn stays_real(argument: &Formula, domain: [f64; 2], roots: Roots) -> bool {
    match argument.range() {
        Range::Complex => false,
        Range::NotNegative if domain == [0.0, f64::INFINITY] => true,
        _ if domain == ALL => true,
        _ => {
            let value = argument.value().re;
            (roots == Roots::Real || argument.as_number().is_some()) && !(value < domain[0] || value > domain[1])
        }
    }
}

pub fn power(base: Formula, exponent: &Formula, roots: Roots) -> Formula {
    if let Some(whole) = whole_exponent(exponent) {
        return base.power(whole);
    }
    let value = base.value().powc(exponent.value());
    let is_real = exponent.range() != Range::Complex && stays_real(&base, [0.0, f64::INFINITY], roots);
    let base = if is_real { base } else { as_complex(&base) };
    let text = format!("({}^{})", base.operand(), exponent.operand());
    Formula::atom(text, if is_real { Range::NotNegative } else { Range::Complex }, value)
}

pub fn real_part(z: &Formula) -> Formula {
    if z.range() == Range::Complex { written("re", &[z], Range::Real, z.value().re.into()) } else { z.clone() }
}

pub fn size(z: &Formula) -> Formula {
    match z.as_number() {
        Some(number) => Formula::number(number.abs()),
        None if z.range() == Range::NotNegative => z.clone(),
        None => written("abs", &[z], Range::NotNegative, z.value().norm().into()),
    }
}

/// 1 where the real part is positive, else 0.
pub fn step(x: &Formula) -> Formula {
    let value = f64::from(x.value().re > 0.0);
    match x.as_number() {
        Some(_) => Formula::number(value),
        None => written("step", &[&real_part(x)], Range::NotNegative, value.into()),
    }
}

/// The first choice where the condition is not zero, else the second.
pub fn choice(condition: &Formula, choices: [Formula; 2]) -> Formula {
    let chosen = &choices[usize::from(condition.value() == 0.0.into())];
    if condition.as_number().is_some() {
        return chosen.clone();
    }
    let range = choices[0].range().max(choices[1].range());
    written("if", &[&size(condition), &choices[0], &choices[1]], range, chosen.value())
}

fn as_complex(z: &Formula) -> Formula {
    if z.range() == Range::Complex { z.clone() } else { written("complex", &[z], Range::Complex, z.value()) }
}

fn written(name: &str, arguments: &[&Formula], range: Range, value: Complex64) -> Formula {
    Formula::atom(format!("{name}({})", arguments.iter().format(", ")), range, value)
}
