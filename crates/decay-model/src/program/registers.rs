//! Lets values share a register if their lives do not overlap, so that a long tape stays in the processor's cache.

use super::steps::{Program, Register, Step};

/// Goes backwards: a value takes a free register at its last use, and frees it where it is computed.
pub fn reuse(program: &mut Program) {
    let fixed = program.constants.len() as Register;
    let mut pool = Pool { fixed, count: fixed, free: Vec::new(), taken: vec![None; program.registers] };
    program.results.iter_mut().flatten().for_each(|register| pool.read(register));
    for step in program.steps.iter_mut().rev() {
        match step {
            Step::Read(reads) => reads.iter_mut().rev().for_each(|(_, parts)| pool.write(parts)),
            Step::Arithmetic(operations) => {
                for operation in operations.iter_mut().rev() {
                    pool.write(std::slice::from_mut(&mut operation.result));
                    operation.factors.iter_mut().for_each(|register| pool.read(register));
                    pool.read(&mut operation.term);
                }
            }
            Step::Call(_, arguments, result) => {
                pool.write(result);
                arguments.iter_mut().flatten().for_each(|register| pool.read(register));
            }
            Step::Guard(registers) => registers.iter_mut().for_each(|register| pool.read(register)),
        }
    }
    program.registers = pool.count as usize;
}

struct Pool {
    /// The registers of the constants stay.
    fixed: Register,
    count: Register,
    free: Vec<Register>,
    /// The new register of each old one.
    taken: Vec<Option<Register>>,
}

impl Pool {
    fn read(&mut self, register: &mut Register) {
        if *register < self.fixed {
            return;
        }
        *register = *self.taken[*register as usize].get_or_insert_with(|| {
            self.free.pop().unwrap_or_else(|| {
                self.count += 1;
                self.count - 1
            })
        });
    }

    /// For registers that are written together. One that nothing reads still needs a place for that moment.
    fn write(&mut self, registers: &mut [Register]) {
        registers.iter_mut().for_each(|register| self.read(register));
        self.free.extend(registers.iter().filter(|&&register| register >= self.fixed));
    }
}
