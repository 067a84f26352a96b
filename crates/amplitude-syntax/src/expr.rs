//! Checked formulas for parameters and couplings. The constructors fold constants.

use num_traits::{CheckedAdd, CheckedMul, One, Zero};

/// An exact number.
pub type Rational = num_rational::Ratio<i128>;

/// An index into a family or a matrix, counted from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Index {
    /// A literal.
    Fixed(usize),
    /// The index of the leg in this position of the vertex or decay.
    OfLeg(usize),
}

impl Index {
    /// The value, given the index of each leg.
    pub fn value(self, legs: &[usize]) -> usize {
        match self {
            Index::Fixed(value) => value,
            Index::OfLeg(leg) => legs[leg],
        }
    }
}

/// A function of one argument.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Function {
    /// The complex conjugate.
    Conj,
    /// The real part.
    Re,
    /// The imaginary part.
    Im,
    /// The absolute value.
    Abs,
    /// The angle in the complex plane, above −π and up to π.
    Arg,
    /// The same number, taken as complex.
    Complex,
    /// The real part of the dilogarithm of a real number.
    Li2,
    /// 1 for a positive real number, else 0.
    Step,
    /// A function whose value is real or complex as its argument is.
    Analytic(Analytic),
}

/// A function of a real or a complex number. For the latter it has its principal value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "the names are those of mathematics")]
pub enum Analytic {
    Sqrt,
    Ln,
    Exp,
    Sin,
    Cos,
    Tan,
    Asin,
    Acos,
    Atan,
    Sinh,
    Cosh,
    Tanh,
    Asinh,
    Acosh,
    Atanh,
}

/// A function of any number of arguments.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Callee {
    /// The greater of two real numbers.
    Max,
    /// The lesser of two real numbers.
    Min,
    /// The first to the power of the second. It is real if both are.
    Power,
    /// The second where the first is positive, else the third. The other may be infinite or undefined.
    If,
    /// The one with this position in [`Model::functions`](crate::Model::functions).
    Declared(usize),
}

/// Where in the complex plane a formula lies, whatever the inputs are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Phase {
    /// On the real axis.
    Real,
    /// On the imaginary axis.
    Imaginary,
    /// Anywhere.
    Complex,
}

/// A formula.
#[derive(Clone, Debug, PartialEq)]
pub enum Expr {
    /// A fraction.
    Number(Rational),
    /// The imaginary unit.
    I,
    /// π.
    Pi,
    /// `q2`, the squared mass of the virtual boson of a current.
    Virtuality,
    /// An entry of the input with this position in [`Model::inputs`](crate::Model::inputs).
    Input(usize, Vec<Index>, Phase),
    /// The parameter with this position in [`Model::parameters`](crate::Model::parameters).
    Parameter(usize, Phase),
    /// The binding with this position in the same vertex.
    Local(usize, Phase),
    /// The kinematic mass of a member of the family with this position in [`Model::particles`](crate::Model::particles).
    PoleMass(usize, Index),
    /// 1 where the indices are equal, else 0.
    Delta(Index, Index),
    /// Two or more terms.
    Sum(Vec<Expr>),
    /// Two or more factors. A number comes first.
    Product(Vec<Expr>),
    /// An integer power.
    Power(Box<Expr>, i32),
    /// A function call.
    Call(Function, Box<Expr>),
    /// A call with a list of arguments.
    Apply(Callee, Vec<Expr>, Phase),
    /// The argument with this position, in the body of a function.
    Argument(usize, Phase),
}

impl Expr {
    pub(crate) fn integer(value: i128) -> Expr {
        Expr::Number(value.into())
    }

    /// Whether this is the literal 0.
    pub fn is_zero(&self) -> bool {
        *self == Expr::integer(0)
    }

    pub(crate) fn delta(a: Index, b: Index) -> Expr {
        match (a, b) {
            _ if a == b => Expr::integer(1),
            (Index::Fixed(_), Index::Fixed(_)) => Expr::integer(0),
            _ => Expr::Delta(a, b),
        }
    }

    pub(crate) fn sum(terms: Vec<Expr>) -> Expr {
        let flat = terms.into_iter().flat_map(|term| match term {
            Expr::Sum(inner) => inner,
            other => vec![other],
        });
        let (constant, rest) = fold(flat, Rational::zero(), Rational::checked_add);
        join(constant, Rational::zero(), rest, Expr::Sum)
    }

    pub(crate) fn product(factors: Vec<Expr>) -> Expr {
        let flat = factors.into_iter().flat_map(|factor| match factor {
            Expr::Product(inner) => inner,
            other => vec![other],
        });
        match fold(flat, Rational::one(), Rational::checked_mul) {
            (constant, _) if constant.is_zero() => Expr::integer(0),
            (constant, rest) => join(constant, Rational::one(), rest, Expr::Product),
        }
    }

    /// The caller rules out a negative power of the literal 0.
    pub(crate) fn power(self, exponent: i32) -> Expr {
        match self {
            _ if exponent == 0 => Expr::integer(1),
            Expr::Number(base) => {
                let factor = if exponent < 0 { base.recip() } else { base };
                match Expr::product(vec![Expr::Number(factor); exponent.unsigned_abs() as usize]) {
                    exact @ Expr::Number(_) => exact,
                    _ => Expr::Power(Box::new(Expr::Number(base)), exponent),
                }
            }
            base if exponent == 1 => base,
            base => Expr::Power(Box::new(base), exponent),
        }
    }

    pub(crate) fn call(function: Function, argument: Expr) -> Expr {
        match (function, argument.phase(), argument.axis()) {
            (Function::Conj | Function::Re, Phase::Real, _) => argument,
            (Function::Re, _, Phase::Imaginary) | (Function::Im, _, Phase::Real) => Expr::integer(0),
            _ => Expr::Call(function, Box::new(argument)),
        }
    }

    /// As [`phase`](Self::phase), but a product of two imaginary numbers is real.
    fn axis(&self) -> Phase {
        let Expr::Product(factors) = self else { return self.phase() };
        factors.iter().fold(Phase::Real, |a, b| match (a, b.phase()) {
            (Phase::Real, phase) | (phase, Phase::Real) => phase,
            (Phase::Imaginary, Phase::Imaginary) => Phase::Real,
            _ => Phase::Complex,
        })
    }

    /// The value, if this is arithmetic on numbers alone.
    pub(crate) fn constant(&self) -> Option<f64> {
        match self {
            Expr::Number(number) => Some(*number.numer() as f64 / *number.denom() as f64),
            Expr::Pi => Some(std::f64::consts::PI),
            Expr::Sum(terms) => terms.iter().map(Expr::constant).sum(),
            Expr::Product(factors) => factors.iter().map(Expr::constant).product(),
            Expr::Power(base, exponent) => Some(base.constant()?.powi(*exponent)),
            _ => None,
        }
    }

    /// Calls `visit` for this formula and each of its parts.
    pub fn walk(&self, visit: &mut impl FnMut(&Expr)) {
        visit(self);
        match self {
            Expr::Sum(parts) | Expr::Product(parts) | Expr::Apply(_, parts, _) => {
                parts.iter().for_each(|part| part.walk(visit))
            }
            Expr::Power(inner, _) | Expr::Call(_, inner) => inner.walk(visit),
            _ => {}
        }
    }

    /// Where the value lies.
    pub fn phase(&self) -> Phase {
        use Phase::{Complex, Imaginary, Real};
        match self {
            Expr::Number(_) | Expr::Pi | Expr::Virtuality | Expr::Delta(..) | Expr::PoleMass(..) => Real,
            Expr::I => Imaginary,
            Expr::Apply(_, _, phase) | Expr::Argument(_, phase) => *phase,
            Expr::Input(_, _, phase) | Expr::Parameter(_, phase) | Expr::Local(_, phase) => *phase,
            Expr::Sum(terms) => {
                let common = terms.iter().map(Expr::phase).reduce(|a, b| if a == b { a } else { Complex });
                common.unwrap_or(Real)
            }
            // A product of two imaginary numbers stays `Complex`, so that `Real` formulas are
            // exactly those that can be evaluated in real arithmetic.
            Expr::Product(factors) => factors.iter().fold(Real, |a, b| match (a, b.phase()) {
                (Real, phase) | (phase, Real) => phase,
                _ => Complex,
            }),
            Expr::Power(base, _) if base.phase() == Real => Real,
            Expr::Power(..) => Complex,
            Expr::Call(Function::Conj, argument) => argument.phase(),
            Expr::Call(Function::Complex, _) => Complex,
            Expr::Call(Function::Analytic(_), argument) if argument.phase() != Real => Complex,
            Expr::Call(..) => Real,
        }
    }

    /// Whether the formula is zero for all inputs at these indices of the legs, given which of the
    /// earlier bindings are.
    pub(crate) fn vanishes(&self, legs: &[usize], locals: &[bool]) -> bool {
        use Analytic::{Acos, Acosh, Cos, Cosh, Exp, Ln};
        match self {
            Expr::Local(binding, _) => locals[*binding],
            Expr::Delta(a, b) => a.value(legs) != b.value(legs),
            Expr::Sum(terms) => terms.iter().all(|term| term.vanishes(legs, locals)),
            Expr::Product(factors) => factors.iter().any(|factor| factor.vanishes(legs, locals)),
            Expr::Power(base, exponent) => *exponent > 0 && base.vanishes(legs, locals),
            Expr::Call(Function::Analytic(Ln | Exp | Cos | Acos | Cosh | Acosh), _) => false,
            Expr::Call(_, inner) => inner.vanishes(legs, locals),
            _ => self.is_zero(),
        }
    }
}

/// Combines the numbers among the operands. One that would overflow stays an operand.
fn fold(
    operands: impl Iterator<Item = Expr>,
    mut constant: Rational,
    combine: fn(&Rational, &Rational) -> Option<Rational>,
) -> (Rational, Vec<Expr>) {
    let mut rest = Vec::new();
    for operand in operands {
        let combined = match &operand {
            Expr::Number(number) => combine(&constant, number).filter(|c| *c.numer() != i128::MIN),
            _ => None,
        };
        match combined {
            Some(combined) => constant = combined,
            None => rest.push(operand),
        }
    }
    (constant, rest)
}

fn join(constant: Rational, neutral: Rational, mut rest: Vec<Expr>, node: fn(Vec<Expr>) -> Expr) -> Expr {
    if constant != neutral || rest.is_empty() {
        rest.insert(0, Expr::Number(constant));
    }
    if rest.len() == 1 { rest.remove(0) } else { node(rest) }
}
