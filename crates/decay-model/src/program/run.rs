//! Runs the steps of a program, on `N` sets of numbers at once.

use std::array;

use decay_ir::tape::Leaf;
use num_complex::Complex64;

use super::operations;
use super::steps::{Callee, MultiplyAdd, Parts, Program, Step};
use crate::values::Scope;

/// Up to so many registers stand on the stack.
const ON_STACK: usize = 64;

/// `N` complex numbers: their real parts, then their imaginary parts.
#[derive(Clone, Copy)]
pub struct Numbers<const N: usize>(pub [[f64; N]; 2]);

impl Numbers<1> {
    #[inline(always)]
    pub fn one(value: Complex64) -> Self {
        Self([[value.re], [value.im]])
    }
}

impl<const N: usize> Numbers<N> {
    #[inline(always)]
    pub fn real(values: [f64; N]) -> Self {
        Self([values, [0.0; N]])
    }

    #[inline(always)]
    pub fn from_fn(mut value: impl FnMut(usize) -> Complex64) -> Self {
        let [mut real, mut imaginary] = [[0.0; N]; 2];
        for (lane, (re, im)) in real.iter_mut().zip(&mut imaginary).enumerate() {
            Complex64 { re: *re, im: *im } = value(lane);
        }
        Self([real, imaginary])
    }

    #[inline(always)]
    pub fn at(&self, lane: usize) -> Complex64 {
        Complex64::new(self.0[0][lane], self.0[1][lane])
    }
}

struct Registers<'a, const N: usize>(&'a mut [[f64; N]]);

impl<const N: usize> Registers<'_, N> {
    #[inline(always)]
    fn get(&self, [re, im]: Parts) -> Numbers<N> {
        Numbers([self.0[re as usize], self.0[im as usize]])
    }

    #[inline(always)]
    fn set(&mut self, [re, im]: Parts, value: Numbers<N>) {
        [self.0[re as usize], self.0[im as usize]] = value.0;
    }

    #[inline(always)]
    fn compute(&mut self, operations: &[MultiplyAdd]) {
        for &MultiplyAdd { factors: [a, b], term, result, sign } in operations {
            let [a, b, term] = [self.0[a as usize], self.0[b as usize], self.0[term as usize]];
            let result = &mut self.0[result as usize];
            for lane in 0..N {
                result[lane] = a[lane] * b[lane] * sign + term[lane];
            }
        }
    }

    #[inline(never)]
    fn call(&self, scope: Option<&dyn Scope>, callee: Callee, arguments: &[Parts]) -> Numbers<N> {
        Numbers::from_fn(|lane| {
            let argument = |&parts: &Parts| self.get(parts).at(lane);
            match callee {
                Callee::BuiltIn(operation) => {
                    let values: [_; 3] = array::from_fn(|at| arguments.get(at).map_or(Complex64::ZERO, argument));
                    operations::value(operation, &values)
                }
                Callee::Declared(slot) => {
                    let values: Vec<_> = arguments.iter().map(argument).collect();
                    scope.expect("only formulas apply declared functions").apply(slot, &values)
                }
            }
        })
    }
}

impl Program {
    /// Takes the leaves from `read`, and hands each result to `store` with its position. There are none if a guard
    /// ends the run.
    #[inline(always)]
    pub fn run<const N: usize>(
        &self,
        scope: Option<&dyn Scope>,
        mut read: impl FnMut(&Leaf) -> Numbers<N>,
        mut store: impl FnMut(usize, Numbers<N>),
    ) {
        let mut on_stack;
        let mut on_heap;
        let mut registers = Registers(if self.registers <= ON_STACK {
            on_stack = [[0.0; N]; ON_STACK];
            &mut on_stack[..]
        } else {
            on_heap = vec![[0.0; N]; self.registers];
            &mut on_heap[..]
        });
        for (register, &constant) in registers.0.iter_mut().zip(&self.constants) {
            *register = [constant; N];
        }
        for step in &self.steps {
            match step {
                Step::Read(leaves) => {
                    for (leaf, parts) in leaves {
                        registers.set(*parts, read(leaf));
                    }
                }
                Step::Arithmetic(operations) => registers.compute(operations),
                Step::Call(callee, arguments, result) => {
                    let value = registers.call(scope, *callee, arguments);
                    registers.set(*result, value);
                }
                Step::Guard(guards) if guards.iter().all(|&guard| registers.0[guard as usize] == [0.0; N]) => return,
                Step::Guard(_) => {}
            }
        }
        for (position, &parts) in self.results.iter().enumerate() {
            store(position, registers.get(parts));
        }
    }
}
