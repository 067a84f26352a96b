//! The integrand of one pass: form factors from the poles, then the generated kernels.

use fearless_simd::{dispatch, f64x8, prelude::*};
use num_complex::Complex64;

use super::amplitude::{Amplitude, Interference, Lines, MAX_MOMENTS, Pass, Pole};
use super::geometry::{Line, ThreeBody};
use super::moments;
use crate::lanes::{ComplexLanes, Instructions, LANES, Lanes};
use crate::wide::Complex;

/// Evaluates passes, and keeps the memory for their form factors.
pub(super) struct Integrand {
    instructions: Instructions,
    own: Vec<ComplexLanes>,
    other: Vec<ComplexLanes>,
}

/// The fraction of the range of s that lies below the position u. It is quadratic at both ends,
/// which takes the square roots of the phase space out of the integrand.
#[inline(always)]
pub(super) fn fraction(u: f64) -> f64 {
    u * u * (3.0 - 2.0 * u)
}

impl Integrand {
    pub fn new(instructions: Instructions) -> Self {
        Self { instructions, own: Vec::new(), other: Vec::new() }
    }

    /// The area of the Dalitz plot per unit of u, times the mean of the pass, at the positions
    /// u = `centre` + `half` × `nodes`.
    pub fn along(&mut self, amplitude: &Amplitude, pass: &Pass, centre: f64, half: f64, nodes: &[f64; LANES]) -> Lanes {
        dispatch!(self.instructions.0, simd => self.along_with(simd, amplitude, pass, centre, half, nodes))
    }

    #[inline(always)]
    fn along_with<S: Simd>(
        &mut self,
        simd: S,
        amplitude: &Amplitude,
        pass: &Pass,
        centre: f64,
        half: f64,
        nodes: &[f64; LANES],
    ) -> Lanes {
        let length = amplitude.kinematics.length(pass.spectator);
        let offset = f64x8::load_array_ref(simd, nodes) * half;
        let (u, rest) = (offset + centre, -offset + (1.0 - centre));
        let above = u * u * (rest * 2.0 + 1.0) * length;
        let below = rest * rest * (u * 2.0 + 1.0) * length;
        let masses = amplitude.kinematics.masses_for(pass.spectator);
        let line = Line::new(
            masses,
            above,
            below,
            #[inline(always)]
            |x| x.sqrt(),
        );
        let mean = self.mean(simd, amplitude, pass, [above, below], &line);
        Lanes((mean * line.spread * u * rest * (24.0 * length)).to_array())
    }

    /// The pass at one point, given the products (pb·pc, pa·pb, pa·pc) for its spectator a.
    pub fn at(&mut self, amplitude: &Amplitude, pass: &Pass, [bc, ab, ac]: [f64; 3]) -> f64 {
        let [_, _, mb, mc] = amplitude.kinematics.masses_for(pass.spectator);
        self.on_line(amplitude, pass, 2.0 * (bc - mb * mc), &Line { bc, ab, ac, spread: 0.0 })
    }

    /// The mean of the pass along one line, whose s lies this far `above` its least value.
    pub fn on_line(&mut self, amplitude: &Amplitude, pass: &Pass, above: f64, line: &Line<f64>) -> f64 {
        dispatch!(self.instructions.0, simd => {
            let (above, bc, spread) = (f64x8::splat(simd, above), f64x8::splat(simd, line.bc), f64x8::splat(simd, line.spread));
            let (ab, ac) = (f64x8::splat(simd, line.ab), f64x8::splat(simd, line.ac));
            let below = -above + amplitude.kinematics.length(pass.spectator);
            self.mean(simd, amplitude, pass, [above, below], &Line { bc, ab, ac, spread })[0]
        })
    }

    #[inline(always)]
    fn mean<S: Simd>(
        &mut self,
        simd: S,
        amplitude: &Amplitude,
        pass: &Pass,
        [above, below]: [f64x8<S>; 2],
        line: &Line<f64x8<S>>,
    ) -> f64x8<S> {
        let own = zeroed(simd, &mut self.own, pass.forms);
        for pole in amplitude.poles_of(pass.spectator) {
            // From the nearer end, so that a pole at the boundary keeps its distance from every node.
            let beyond = amplitude.kinematics.beyond(pass.spectator, pole.mass);
            let distance = if beyond >= 0.0 {
                -below - beyond
            } else {
                above - amplitude.kinematics.excess(pass.spectator, pole.mass)
            };
            if pole.width > 0.0 {
                add_resonance(simd, amplitude, pole, distance, own);
                continue;
            }
            let one = f64x8::splat(simd, 1.0);
            let propagator = if pole.is_contact() { one } else { one / distance };
            for (form, residue) in amplitude.residues_of(pole) {
                add(simd, &mut own[form], residue, propagator);
            }
        }
        let [bc, ab, ac, spread] = &[Lanes(*line.bc), Lanes(*line.ab), Lanes(*line.ac), Lanes(*line.spread)];
        let masses = amplitude.kinematics.masses_for(pass.spectator);
        let lines = Lines { masses, bc, ab, ac, spread, instructions: self.instructions };
        let mut mean = f64x8::load_array(simd, pass.kernel.mean(&lines, own, &[]).0) * pass.weight;
        for term in pass.interferences {
            if amplitude.poles_of(term.spectator).next().is_none() {
                continue;
            }
            // An interference kernel takes the other spectator as c.
            let lines = if term.spectator == ThreeBody::pair(pass.spectator)[1] {
                lines
            } else {
                Lines { masses: [masses[0], masses[1], masses[3], masses[2]], ab: ac, ac: ab, ..lines }
            };
            let other = zeroed(simd, &mut self.other, term.forms * term.moments);
            match term.moments {
                ..=3 => add_moments::<S, 3>(simd, amplitude, term, &lines, other),
                4..=7 => add_moments::<S, 7>(simd, amplitude, term, &lines, other),
                _ => add_moments::<S, MAX_MOMENTS>(simd, amplitude, term, &lines, other),
            }
            mean += f64x8::load_array(simd, term.kernel.mean(&lines, own, other).0) * term.weight;
        }
        mean
    }
}

#[inline(always)]
fn zeroed<S: Simd>(_: S, memory: &mut Vec<ComplexLanes>, count: usize) -> &mut [ComplexLanes] {
    memory.clear();
    memory.resize(count, ComplexLanes::default());
    memory
}

#[inline(always)]
fn add<S: Simd>(simd: S, sum: &mut ComplexLanes, residue: Complex64, factor: f64x8<S>) {
    (f64x8::load_array_ref(simd, &sum.re.0) + factor * residue.re).store_array(&mut sum.re.0);
    (f64x8::load_array_ref(simd, &sum.im.0) + factor * residue.im).store_array(&mut sum.im.0);
}

/// Adds the means of zⁿ times each form factor of the other spectator, whose s is that of (a, b).
#[inline(always)]
fn add_moments<S: Simd, const N: usize>(
    simd: S,
    amplitude: &Amplitude,
    term: &Interference,
    lines: &Lines,
    sums: &mut [ComplexLanes],
) {
    let [_, ma, mb, _] = lines.masses;
    let (heavy, light) = (ma.max(mb), ma.min(mb));
    let spread = f64x8::load_array_ref(simd, &lines.spread.0);
    for pole in amplitude.poles_of(term.spectator) {
        let offset = (heavy - pole.mass) * (heavy + pole.mass) + light * light;
        let distance = f64x8::load_array_ref(simd, &lines.ab.0) * 2.0 + offset;
        if pole.width > 0.0 {
            add_resonant_moments::<S, N>(simd, amplitude, pole, term, [distance, spread], sums);
            continue;
        }
        // Rounding can put a node on a pole that touches a corner of the plot, where there is no area.
        let mut factor = distance.simd_eq(0.0).select(f64x8::splat(simd, 0.0), f64x8::splat(simd, 1.0) / distance);
        let mut moments = moments::real::<S, N>(simd, spread * factor * -2.0);
        if pole.is_contact() {
            // At its infinite distance, the moments are the means of the powers.
            factor = f64x8::splat(simd, 1.0);
        }
        for moment in &mut moments {
            *moment *= factor;
            factor *= spread;
        }
        for (form, residue) in amplitude.residues_of(pole) {
            for (sum, &moment) in sums[form * term.moments..][..term.moments].iter_mut().zip(&moments) {
                add(simd, sum, residue, moment);
            }
        }
    }
}

/// The propagator is (`distance` − i m Γ) / (`distance`² + m² Γ²).
#[inline(always)]
fn add_resonance<S: Simd>(simd: S, amplitude: &Amplitude, pole: &Pole, distance: f64x8<S>, sums: &mut [ComplexLanes]) {
    let offset = pole.mass * pole.width;
    let norm = f64x8::splat(simd, 1.0) / (distance * distance + offset * offset);
    for (form, residue) in amplitude.residues_of(pole) {
        add(simd, &mut sums[form], residue, distance * norm);
        add(simd, &mut sums[form], residue * Complex64::new(0.0, -offset), norm);
    }
}

#[inline(always)]
fn add_resonant_moments<S: Simd, const N: usize>(
    simd: S,
    amplitude: &Amplitude,
    pole: &Pole,
    term: &Interference,
    [distance, spread]: [f64x8<S>; 2],
    sums: &mut [ComplexLanes],
) {
    let mut factor = Complex { re: distance, im: f64x8::splat(simd, pole.mass * pole.width) }.inverse(simd);
    for (n, moment) in
        moments::complex::<S, N>(simd, factor.scaled(spread * -2.0)).iter().enumerate().take(term.moments)
    {
        let Complex { re, im } = moment.times(factor);
        for (form, residue) in amplitude.residues_of(pole) {
            add(simd, &mut sums[form * term.moments + n], residue, re);
            add(simd, &mut sums[form * term.moments + n], Complex64::new(-residue.im, residue.re), im);
        }
        factor = factor.scaled(spread);
    }
}
