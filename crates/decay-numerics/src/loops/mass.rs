//! A mass, as the loop functions take it.

/// A mass that [`Integrals`](super::Integrals) knows. Equal masses share their integrals.
#[derive(Clone, Copy, Debug)]
pub struct Mass {
    /// The mass.
    pub value: f64,
    /// ln(m²/Q²), or 0 if the mass is.
    pub log: f64,
    pub(super) number: u64,
}

impl Mass {
    /// No mass at all.
    pub const ZERO: Mass = Mass { value: 0.0, log: 0.0, number: 0 };

    /// The bits that a mass takes in a key.
    pub(super) const BITS: u32 = 10;

    /// m².
    #[inline]
    pub fn square(self) -> f64 {
        self.value * self.value
    }

    /// A0.
    #[inline]
    pub fn tadpole(self) -> f64 {
        self.square() * (1.0 - self.log)
    }
}
