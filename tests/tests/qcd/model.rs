//! Spectra whose coloured masses and mixing are exactly those of their Lagrangian.

use std::collections::BTreeMap;
use std::f64::consts::{PI, SQRT_2};

use nmssm_decay::{Channel, Options, Parameters, Spectrum, decays};
use nmssm_decay_tests::{Key, Point, key};
use num_complex::Complex64;

const LIGHT_SQUARKS: [i32; 4] = [1, 2, 3, 4];

/// The parameters, and the soft masses that they lack.
#[derive(Clone)]
pub struct Lagrangian {
    pub parameters: Parameters,
    pub gluino: Complex64,
    /// The squared soft masses Q, U and D, for every generation.
    pub soft: [f64; 3],
    /// The masses of what has no colour.
    pub others: BTreeMap<i32, f64>,
}

impl Lagrangian {
    /// Every coloured parameter is complex, and the neutralinos have arbitrary phases.
    pub fn new(gluino: f64, soft: [f64; 3], heavy_inos: f64) -> Self {
        let spectrum = Point::new("nmssm", "heavy-gluino").spectrum();
        let mut parameters = spectrum.parameters().clone();
        (parameters.scale, parameters.tan_beta, parameters.y_bottom) = (1000.0, 20.0, 0.3);
        (parameters.a_top, parameters.a_bottom) = (Complex64::new(1100.0, -500.0), Complex64::new(-700.0, 900.0));
        parameters.mu = Complex64::new(400.0, 150.0);
        for (row, phase) in parameters.neutralino_mixing.iter_mut().zip([0.3, -1.1, 2.0, 0.7, -2.4]) {
            row.iter_mut().for_each(|entry| *entry *= Complex64::cis(phase));
        }
        let mut others: BTreeMap<_, _> = spectrum.masses().collect();
        others.extend([(25, 110.0), (35, 125.0), (45, 260.0), (36, 150.0), (46, 270.0), (37, 280.0)]);
        others.extend([(1000022, 90.0), (1000023, 200.0), (1000025, 330.0), (1000024, 210.0)]);
        others.extend([(1000035, heavy_inos), (1000045, 1.1 * heavy_inos), (1000037, 1.02 * heavy_inos)]);
        Self { parameters, gluino: Complex64::from_polar(gluino, 2.2), soft: soft.map(|mass| mass * mass), others }
    }

    /// The same theory at a scale exp(t) times higher, by the strong part of the one-loop beta
    /// functions of the MSSM, for small t.
    pub fn run(&self, t: f64) -> Self {
        let mut next = self.clone();
        let (p, step) = (&mut next.parameters, t * self.parameters.g3.powi(2) / (16.0 * PI * PI));
        p.scale *= t.exp();
        p.g3 *= 1.0 - 3.0 * step;
        p.y_top *= 1.0 - 16.0 / 3.0 * step;
        p.y_bottom *= 1.0 - 16.0 / 3.0 * step;
        p.a_top += 32.0 / 3.0 * step * self.gluino;
        p.a_bottom += 32.0 / 3.0 * step * self.gluino;
        next.gluino *= 1.0 - 6.0 * step;
        next.soft = self.soft.map(|soft| soft - 32.0 / 3.0 * step * self.gluino.norm_sqr());
        next
    }

    /// The mass of a quark, the diagonal entries of its squarks' squared masses, and the entry of
    /// right* left.
    fn sector(&self, flavour: i32) -> (f64, [f64; 2], Complex64) {
        let (p, beta) = (&self.parameters, self.parameters.tan_beta.atan());
        let (vd, vu) = (p.v * beta.cos() / SQRT_2, p.v * beta.sin() / SQRT_2);
        let (isospin, charge, right) = if flavour % 2 == 0 { (0.5, 2.0 / 3.0, 1) } else { (-0.5, -1.0 / 3.0, 2) };
        let (mass, mixing) = match flavour {
            5 => (p.y_bottom * vd, p.y_bottom * (p.a_bottom * vd - p.mu.conj() * vu)),
            6 => (p.y_top * vu, p.y_top * (p.a_top * vu - p.mu.conj() * vd)),
            _ => (0.0, Complex64::ZERO),
        };
        let d_terms = [isospin * p.g2 * p.g2 - (charge - isospin) * p.g1 * p.g1, charge * p.g1 * p.g1];
        let [d_left, d_right] = d_terms.map(|coupling| 0.5 * coupling * (vd * vd - vu * vu) + mass * mass);
        (mass, [self.soft[0] + d_left, self.soft[right] + d_right], mixing)
    }

    /// The masses and the mixing of the stops or sbottoms.
    fn diagonalised(&self, flavour: i32) -> ([f64; 2], [[Complex64; 2]; 2]) {
        let (_, [left, right], mixing) = self.sector(flavour);
        let spread = (0.5 * (left - right)).hypot(mixing.norm());
        let (sin, cos) = (0.5 * (2.0 * mixing.norm()).atan2(right - left)).sin_cos();
        let phase = Complex64::cis(-mixing.arg());
        let masses = [-spread, spread].map(|shift| (0.5 * (left + right) + shift).sqrt());
        (masses, [[cos.into(), -sin * phase], [sin.into(), cos * phase]])
    }

    /// All masses at tree level.
    pub fn masses(&self) -> BTreeMap<i32, f64> {
        let mut masses = self.others.clone();
        masses.insert(1000021, self.gluino.norm());
        for flavour in 1..=6 {
            let (quark, diagonal, _) = self.sector(flavour);
            let is_light = LIGHT_SQUARKS.contains(&flavour);
            let [first, second] = if is_light { diagonal.map(f64::sqrt) } else { self.diagonalised(flavour).0 };
            masses.extend([(flavour, quark), (1000000 + flavour, first), (2000000 + flavour, second)]);
        }
        masses
    }

    /// The spectrum with these couplings and mixing, and with given pole masses.
    pub fn spectrum(&self, masses: &BTreeMap<i32, f64>) -> Spectrum {
        let mut parameters = self.parameters.clone();
        (parameters.sbottom_mixing, parameters.stop_mixing) = (self.diagonalised(5).1, self.diagonalised(6).1);
        parameters.gluino_phase = Complex64::cis(0.5 * self.gluino.arg());
        Spectrum::builder(parameters).masses(masses.clone()).build().expect("a valid spectrum")
    }

    /// The channels that have a correction, at given pole masses.
    pub fn corrected(&self, masses: &BTreeMap<i32, f64>) -> BTreeMap<Key, Channel> {
        let mut options = Options::default();
        (options.three_body, options.loops, options.min_br) = (false, false, 0.0);
        options.squark_mixing = nmssm_decay::SquarkMixing::Running;
        corrected(&self.spectrum(masses), &options)
    }
}

/// The channels that have a correction.
pub fn corrected(spectrum: &Spectrum, options: &Options) -> BTreeMap<Key, Channel> {
    let tables = decays(spectrum, options).expect("finite widths");
    let all = tables.tables().iter().flat_map(|table| table.channels.iter().map(|channel| (table.code, channel)));
    let corrected = all.filter(|(_, channel)| channel.correction != 0.0);
    corrected.map(|(parent, channel)| (key(parent, channel.daughters()), *channel)).collect()
}

/// A channel with each particle replaced by its kind.
pub fn class((parent, daughters): &Key) -> String {
    let kind = |code: &i32| match code.abs() {
        1000021 => "gluino",
        1000024 | 1000037 => "C",
        1000022..=1000045 => "N",
        code if code > 1000000 => ["squark", "sbottom", "stop"][(code % 100 - 4).max(0) as usize],
        23 => "Z",
        24 => "W",
        37 => "H+",
        36 | 46 => "A",
        25.. => "H",
        _ => "quark",
    };
    let mut kinds: Vec<_> = daughters.iter().map(kind).filter(|&kind| kind != "quark").collect();
    kinds.sort_by_key(|kind| std::cmp::Reverse(kind.len()));
    format!("{} -> {}", kind(parent), kinds.join(" "))
}
