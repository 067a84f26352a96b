//! The functions that declared formulas may call, beyond those that the algebra needs.

use decay_ir::tape::Elementary;
use num_complex::Complex64;

/// The value of a function. If it `is_real`, it is taken in real arithmetic, and is NaN where it has no real value.
pub fn elementary(function: Elementary, is_real: bool, arguments: &[Complex64]) -> Complex64 {
    // On a cut, the sign of a zero that an earlier step left behind must not pick the side.
    let z = Complex64::new(arguments[0].re, arguments[0].im + 0.0);
    let either = |real: fn(f64) -> f64, complex: fn(Complex64) -> Complex64| {
        if is_real { real(z.re).into() } else { complex(z) }
    };
    match function {
        Elementary::Sqrt => either(f64::sqrt, Complex64::sqrt),
        Elementary::Ln => either(f64::ln, Complex64::ln),
        Elementary::Exp => either(f64::exp, Complex64::exp),
        Elementary::Sin => either(f64::sin, Complex64::sin),
        Elementary::Cos => either(f64::cos, Complex64::cos),
        Elementary::Tan => either(f64::tan, Complex64::tan),
        Elementary::Asin => either(f64::asin, Complex64::asin),
        Elementary::Acos => either(f64::acos, Complex64::acos),
        Elementary::Atan => either(f64::atan, Complex64::atan),
        Elementary::Sinh => either(f64::sinh, Complex64::sinh),
        Elementary::Cosh => either(f64::cosh, Complex64::cosh),
        Elementary::Tanh => either(f64::tanh, Complex64::tanh),
        Elementary::Asinh => either(f64::asinh, Complex64::asinh),
        Elementary::Acosh => either(f64::acosh, Complex64::acosh),
        Elementary::Atanh => either(f64::atanh, Complex64::atanh),
        Elementary::Arg => z.arg().into(),
        Elementary::Power if is_real || z == Complex64::ZERO => z.re.powf(arguments[1].re).into(),
        Elementary::Power => z.powc(arguments[1]),
        Elementary::If if z.re.is_nan() => z,
        Elementary::If => arguments[if z.re > 0.0 { 1 } else { 2 }],
    }
}
