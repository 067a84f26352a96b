//! Names by a spectrum's own PDG codes.

use decay_model::{Catalogue, State};

use crate::Subject;

/// A hash table with linear probing, since every line of the output needs several names. Its length is a power of
/// two, the particles and antiparticles fill less than half of it, and code 0 marks a free slot.
pub struct Names {
    catalogue: &'static Catalogue,
    slots: Vec<(i32, Option<State>)>,
}

impl Names {
    pub fn new(Subject { catalogue, inputs }: Subject) -> Self {
        let length = (4 * catalogue.particles.len() + 1).next_power_of_two();
        let mut names = Self { catalogue, slots: vec![(0, None); length] };
        for particle in catalogue.particles {
            let code = inputs.file_code(particle.code);
            names.insert(code, particle.state);
            if !particle.state.is_self_conjugate {
                names.insert(-code, particle.state.conjugate());
            }
        }
        names
    }

    #[inline]
    pub fn of(&self, code: i32) -> &'static str {
        self.slots[self.slot(code)].1.map_or("?", |state| self.catalogue.name_of(state))
    }

    fn insert(&mut self, code: i32, state: State) {
        let slot = self.slot(code);
        self.slots[slot] = (code, Some(state));
    }

    #[inline]
    fn slot(&self, code: i32) -> usize {
        let mask = self.slots.len() - 1;
        let mut slot = (code.cast_unsigned().wrapping_mul(0x9e37_79b9) >> 20) as usize & mask;
        while self.slots[slot].0 != code && self.slots[slot].0 != 0 {
            slot = (slot + 1) & mask;
        }
        slot
    }
}
