//! The masses and integrals that the tape of a loop reads.

use decay_ir::tape::Integral;
use decay_numerics::loops::{Emission, Integrals, Mass, Moments};
use num_complex::Complex64;

/// The integrals of one loop. Those that are computed together are kept for the next that is asked for.
pub struct LoopValues<'a> {
    integrals: &'a mut Integrals,
    legs: &'a [Mass; 3],
    lines: &'a [Mass; 3],
    triangle: Option<[f64; 4]>,
    self_energy: Option<[[f64; 2]; 2]>,
    emission: Option<Emission>,
    dipole: Option<[Moments<Complex64>; 2]>,
}

impl<'a> LoopValues<'a> {
    pub fn new(integrals: &'a mut Integrals, legs: &'a [Mass; 3], lines: &'a [Mass; 3]) -> Self {
        Self { integrals, legs, lines, triangle: None, self_energy: None, emission: None, dipole: None }
    }

    pub fn get(&mut self, integral: Integral) -> Complex64 {
        let Self { legs, lines, .. } = *self;
        let others = |n: usize| [(n + 1) % 3, (n + 2) % 3];
        let real = match integral {
            Integral::SoftLog => self.integrals.gluon().log,
            Integral::SelfEnergy(n) => self.self_energy()[0][n],
            Integral::Slope(n) => self.self_energy()[1][n],
            Integral::Bubble(n) => self.integrals.bubble(legs[n], lines[others(n)[0]], lines[others(n)[1]]),
            Integral::BubbleOfLegs(n) => self.integrals.bubble(legs[n], legs[others(n)[0]], legs[others(n)[1]]),
            Integral::Triangle(n) => self.triangle.get_or_insert_with(|| self.integrals.triangle(legs, lines))[n],
            Integral::Exchange(n) => self.emission().exchange(others(n)[0], others(n)[1]),
            Integral::Volume => self.emission().volume(),
            Integral::Inverse(i) => self.emission().inverse(i),
            Integral::Ratio(i, j) => self.emission().ratio(i, j),
            Integral::Eikonal(i, j) => self.emission().eikonal(i, j),
            Integral::Dipole(line, a, b) => {
                return self.dipole.get_or_insert_with(|| self.integrals.dipole(legs, lines))[line].of(a, b);
            }
            _ => of_masses(integral, legs, lines),
        };
        real.into()
    }

    fn self_energy(&mut self) -> &[[f64; 2]; 2] {
        let [first, second, _] = *self.lines;
        self.self_energy.get_or_insert_with(|| self.integrals.self_energy(self.legs[0], first, second))
    }

    fn emission(&mut self) -> &Emission {
        self.emission.get_or_insert_with(|| self.integrals.emission(self.legs))
    }
}

/// The value of what needs no integration.
pub fn of_masses(integral: Integral, legs: &[Mass; 3], lines: &[Mass; 3]) -> f64 {
    match integral {
        Integral::Leg(n) => legs[n].value,
        Integral::Line(n) => lines[n].value,
        Integral::Gap => legs[0].value - legs[1].value - legs[2].value,
        Integral::Tadpole(n) => lines[n].tadpole(),
        Integral::Log(n) => legs[n].log,
        _ => unreachable!("{integral:?} is an integral"),
    }
}
