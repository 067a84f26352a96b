//! Numbers for values that are compared and looked up far more often than they are made.

use std::collections::HashMap;
use std::hash::Hash;
use std::ops::Index;

/// Equal values get the same number, from 0 up.
pub struct Interned<T> {
    values: Vec<T>,
    numbers: HashMap<T, usize>,
}

impl<T> Default for Interned<T> {
    fn default() -> Self {
        Self { values: Vec::new(), numbers: HashMap::new() }
    }
}

impl<T: Clone + Eq + Hash> Interned<T> {
    pub fn number(&mut self, value: T) -> usize {
        *self.numbers.entry(value).or_insert_with_key(|value| {
            self.values.push(value.clone());
            self.values.len() - 1
        })
    }
}

impl<T> Index<usize> for Interned<T> {
    type Output = T;
    fn index(&self, number: usize) -> &T {
        &self.values[number]
    }
}
