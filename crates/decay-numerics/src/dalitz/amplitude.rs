//! An amplitude as the integrator takes it: the generated algebra, and the poles of one channel.

use num_complex::Complex64;

use super::geometry::{Extremes, ThreeBody};
use crate::lanes::{ComplexLanes, Instructions, Lanes};

/// The highest power of the angle that an interference term may have, plus one.
pub const MAX_MOMENTS: usize = 13;

/// The most form factors of a pass for which a bound is computed.
pub const MAX_BOUNDED_FORMS: usize = 16;

/// Lines of fixed pair mass across the Dalitz plot, one in each lane, as a kernel sees them.
/// Along a line, pa·pb = `ab` + z and pa·pc = `ac` − z, with z uniform and symmetric about 0.
#[derive(Clone, Copy)]
pub struct Lines<'a> {
    /// The masses of the parent, the spectator a, and b and c.
    pub masses: [f64; 4],
    /// pb·pc.
    pub bc: &'a Lanes,
    /// The mean of pa·pb.
    pub ab: &'a Lanes,
    /// The mean of pa·pc.
    pub ac: &'a Lanes,
    /// The largest z.
    pub spread: &'a Lanes,
    /// The instructions to use.
    pub instructions: Instructions,
}

impl Lines<'_> {
    /// `bc`, `ab`, `ac` and `spread` of one line.
    #[inline(always)]
    pub fn at(&self, lane: usize) -> [f64; 4] {
        [self.bc.0[lane], self.ab.0[lane], self.ac.0[lane], self.spread.0[lane]]
    }
}

/// A part of |M|².
pub trait Kernel: Sync {
    /// Its mean along each line. `own` holds the form factors of the spectator a. For an interference `other` holds,
    /// for each form factor F of the spectator c, the means of F, z F, z² F and so on.
    fn mean(&self, lines: &Lines, own: &[ComplexLanes], other: &[ComplexLanes]) -> Lanes;
}

/// A square with its weight, and with every term taken as positive.
pub trait Ceiling: Sync {
    /// Its value for form factors of these moduli.
    fn ceiling(&self, extremes: &Extremes, moduli: &[f64]) -> f64;
}

/// The square of one spectator's diagrams, and their interference with those of later passes.
pub struct Pass {
    /// The leg, from 1 to 3.
    pub spectator: usize,
    /// The number of form factors.
    pub forms: usize,
    /// The factor in front of the kernel.
    pub weight: f64,
    /// The square.
    pub kernel: &'static dyn Kernel,
    /// A bound on it, unless there are more than [`MAX_BOUNDED_FORMS`] form factors.
    pub ceiling: Option<&'static dyn Ceiling>,
    /// The interferences.
    pub interferences: &'static [Interference],
}

/// The interference of a pass with another spectator's diagrams.
pub struct Interference {
    /// The other spectator.
    pub spectator: usize,
    /// The number of its form factors.
    pub forms: usize,
    /// The number of means of each that the kernel reads.
    pub moments: usize,
    /// The factor in front of the kernel.
    pub weight: f64,
    /// Twice the real part of the product.
    pub kernel: &'static dyn Kernel,
}

/// One mediator of one diagram. It adds residue / (s − m² + i m Γ) to some form factors.
#[derive(Clone, Copy, Debug)]
pub struct Pole {
    /// The leg that is not in the pair, from 1 to 3.
    pub spectator: usize,
    /// The mediator's mass, or [`Pole::CONTACT`].
    pub mass: f64,
    /// Its width, which may be 0 only if it cannot resonate.
    pub width: f64,
    /// The form factors that it adds to.
    pub forms: &'static [u16],
    /// Where its residues start in [`Amplitude::residues`].
    pub residues: usize,
}

impl Pole {
    /// The mass that marks a vertex with four legs. It has no propagator, and adds its residues as they are.
    pub const CONTACT: f64 = f64::INFINITY;

    #[inline(always)]
    pub(super) fn is_contact(&self) -> bool {
        self.mass == Self::CONTACT
    }
}

/// Everything that a width depends on.
#[derive(Clone, Copy)]
pub struct Amplitude<'a> {
    /// The masses.
    pub kinematics: &'a ThreeBody,
    /// The generated algebra.
    pub passes: &'a [Pass],
    /// The mediators.
    pub poles: &'a [Pole],
    /// The residues of all poles.
    pub residues: &'a [Complex64],
}

impl Amplitude<'_> {
    #[inline(always)]
    pub(super) fn poles_of(&self, spectator: usize) -> impl Iterator<Item = &Pole> {
        self.poles.iter().filter(move |pole| pole.spectator == spectator)
    }

    /// Each form factor that a pole adds to, with its residue.
    #[inline(always)]
    pub(super) fn residues_of(&self, pole: &Pole) -> impl Iterator<Item = (usize, Complex64)> {
        pole.forms.iter().zip(&self.residues[pole.residues..]).map(|(&form, &residue)| (form.into(), residue))
    }
}
