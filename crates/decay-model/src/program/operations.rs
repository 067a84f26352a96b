//! The built-in functions that are no arithmetic.

use decay_ir::tape::Operation;
use decay_numerics::loops::li2_real;
use num_complex::Complex64;

use crate::elementary::elementary;
use crate::values::step;

/// The value of a function. The printer of kernels calls the same ones.
pub fn value(operation: Operation, arguments: &[Complex64]) -> Complex64 {
    let x = arguments[0].re;
    let real = match operation {
        Operation::Elementary(function, is_real) => return elementary(function, is_real, arguments),
        Operation::Norm => arguments[0].norm(),
        Operation::Abs => x.abs(),
        Operation::Recip => x.recip(),
        Operation::Sqrt => x.sqrt(),
        Operation::Ln => x.ln(),
        Operation::Exp => x.exp(),
        Operation::Li2 => li2_real(x),
        Operation::Step => step(x),
        Operation::Max => x.max(arguments[1].re),
        Operation::Min => x.min(arguments[1].re),
        Operation::Negate | Operation::Conj | Operation::Re | Operation::Im | Operation::Overlap => {
            unreachable!("{operation:?} is translated into arithmetic")
        }
    };
    real.into()
}
