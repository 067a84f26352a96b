//! Names by a spectrum's own PDG codes.

use crate::Subject;

/// A hash table with linear probing, since every line of the output needs several names. The
/// declared particles and antiparticles fill less than half of it, and code 0 marks a free slot.
pub struct Names(Vec<(i32, &'static str)>);

const BITS: u32 = 10;

impl Names {
    pub fn new(Subject { catalogue, inputs }: Subject) -> Self {
        let mut names = Self(vec![(0, "?"); 1 << BITS]);
        for state in catalogue.states_and_conjugates() {
            let code = inputs.file_code(catalogue.code(state));
            let slot = names.slot(code);
            names.0[slot] = (code, catalogue.name_of(state));
        }
        names
    }

    #[inline]
    pub fn of(&self, code: i32) -> &'static str {
        self.0[self.slot(code)].1
    }

    #[inline]
    fn slot(&self, code: i32) -> usize {
        let mut slot = (code.cast_unsigned().wrapping_mul(0x9e37_79b9) >> (32 - BITS)) as usize;
        while self.0[slot].0 != code && self.0[slot].0 != 0 {
            slot = (slot + 1) % (1 << BITS);
        }
        slot
    }
}
