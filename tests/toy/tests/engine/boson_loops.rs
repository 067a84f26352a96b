//! The derived loops of S → g g, γ γ and Z γ against their closed forms.

use std::f64::consts::{FRAC_PI_2, PI};

use decay_numerics::quadrature::integrate;
use num_complex::Complex64 as C;

use crate::{G, Point, assert_close};

const E: f64 = 0.3;
const G3: f64 = 1.1;
const Z: f64 = 91.0;
const FERMIONS: [i32; 2] = [7, 8];
const SCALARS: [i32; 2] = [42, 43];

/// A Hermitian matrix, by its diagonal and its entry (1, 2).
type Hermitian = ([f64; 2], C);

const EVEN: Hermitian = ([0.7, -0.2], C::new(0.3, 0.5));
const ODD: Hermitian = ([0.4, 0.9], C::new(-0.6, 0.1));
const CHARGES: Hermitian = ([0.25, 0.1], C::new(0.2, -0.35));

fn point(parent: f64, lines: &[(i32, f64)]) -> Point {
    let mut point = Point::new(&[&[(35, parent), (23, Z)], lines].concat());
    for (block, ([first, second], mixed)) in [("EVEN", EVEN), ("ODD", ODD), ("CHARGES", CHARGES)] {
        for (keys, value) in [([1, 1], first.into()), ([2, 2], second.into()), ([1, 2], mixed), ([2, 1], mixed.conj())]
        {
            point
                .entries
                .extend([(block.into(), keys.into(), value.re), (format!("IM{block}"), keys.into(), value.im)]);
        }
    }
    point
}

/// The functions I1 and I2 of a loop of this mass, for a parent and a first daughter of those masses.
fn functions(mass: f64, parent: f64, boson: f64) -> [C; 2] {
    // With x = p²/4m²: f = arcsin²√x and g = √(1/x − 1) arcsin √x, continued above the threshold.
    let both = |x: f64| match x {
        0.0 => [C::ZERO, C::ONE],
        ..=1.0 => [x.sqrt().asin().powi(2).into(), ((1.0 / x - 1.0).sqrt() * x.sqrt().asin()).into()],
        _ => {
            let angle = C::new(FRAC_PI_2, x.sqrt().acosh());
            [angle * angle, -C::I * (1.0 - 1.0 / x).sqrt() * angle]
        }
    };
    let [x, y] = [parent, boson].map(|leg| (leg / (2.0 * mass)).powi(2));
    let ([fx, gx], [fy, gy]) = (both(x), both(y));
    [(0.5 * (fx - fy) + y * (gx - gy)) / (x - y).powi(2) - 0.5 / (x - y), 0.5 * (fx - fy) / (x - y)]
}

/// A loop's even and odd amplitude, for unit charges. A heavy one's is b ∂ ln m/∂S, with b its share of the β function.
type Amplitudes = [C; 2];

fn fermion(mass: f64, parent: f64, boson: f64) -> Amplitudes {
    let [i1, i2] = functions(mass, parent, boson);
    [4.0 * (i2 - i1) * EVEN.0[0] / mass, 4.0 * i2 * ODD.0[0] / mass]
}

fn scalar(mass: f64, parent: f64, boson: f64) -> Amplitudes {
    [functions(mass, parent, boson)[0] * EVEN.0[0] / (mass * mass), C::ZERO]
}

fn vector(mass: f64, parent: f64, boson: f64) -> Amplitudes {
    let ([i1, i2], goldstone) = (functions(mass, parent, boson), 0.5 * (parent / mass).powi(2));
    let tan_squared = (boson / mass).powi(2) - 1.0;
    let sum = 4.0 * (3.0 - tan_squared) * i2 + ((1.0 + goldstone) * tan_squared - 5.0 - goldstone) * i1;
    [-sum * EVEN.0[0] / (2.0 * mass * mass), C::ZERO]
}

/// The width to two different bosons, from each loop's product of charges and its amplitudes.
fn width(parent: f64, boson: f64, loops: &[(f64, Amplitudes)]) -> f64 {
    let part = |part: usize| loops.iter().map(|(charges, own)| charges * own[part]).sum::<C>().norm_sqr();
    (parent - boson * boson / parent).powi(3) / (2048.0 * PI.powi(5)) * (part(0) + part(1))
}

/// Compares the three channels, for loops given by code, mass, colours, charge, charge under the Z, and closed form.
#[track_caller]
fn compare(parent: f64, loops: &[Particle]) {
    let point = point(parent, &loops.iter().map(|&(code, mass, ..)| (code, mass)).collect::<Vec<_>>());
    let expected = |boson: f64, charges: &dyn Fn(f64, f64, f64) -> f64| {
        let own = |&(_, mass, [colours, charge, weak], form): &Particle| {
            (charges(colours, charge, weak), form(mass, parent, boson))
        };
        width(parent, boson, &loops.iter().map(own).collect::<Vec<_>>())
    };
    let photons = 0.5 * expected(0.0, &|colours, charge, _| colours * (E * charge).powi(2));
    assert_close(point.channel(35, &[22, 22]).width, photons, 1e-7);
    let gluons = 4.0 * expected(0.0, &|colours, _, _| 0.25 * (colours - 1.0) * G3 * G3);
    if gluons > 0.0 {
        assert_close(point.channel(35, &[21, 21]).width, gluons, 1e-7);
    }
    if parent > Z {
        assert_close(
            point.channel(35, &[23, 22]).width,
            expected(Z, &|colours, charge, weak| colours * E * charge * weak),
            1e-6,
        );
    }
}

type Particle = (i32, f64, [f64; 3], fn(f64, f64, f64) -> Amplitudes);

fn particles([f, s, v]: [f64; 3]) -> [Particle; 3] {
    let weak = CHARGES.0[0];
    [(7, f, [3.0, 2.0 / 3.0, weak], fermion), (42, s, [3.0, -1.0 / 3.0, weak], scalar), (24, v, [1.0, 1.0, G], vector)]
}

#[test]
fn a_fermion_a_scalar_and_a_w_give_their_closed_forms() {
    for parent in [5.0, 92.0, 125.0, 700.0, 2e4] {
        // The thresholds of the parent and of the Z, and where the series for heavy lines starts.
        let edges = [0.5 * parent, 0.5 * Z, parent].map(|edge| [1.0 - 1e-9, 1.0, 1.0 + 1e-9].map(|near| near * edge));
        for mass in [5e-4, 1.5, 30.0, 80.4, 173.0, 10.0 * parent].into_iter().chain(edges.concat()) {
            // The closed forms cancel for much heavier loops.
            particles([mass.min(10.0 * parent); 3]).into_iter().for_each(|particle| compare(parent, &[particle]));
        }
    }
}

#[test]
fn loops_interfere_with_the_signs_of_the_closed_forms() {
    for parent in [125.0, 700.0] {
        compare(parent, &particles([900.0, 30.0, 80.4]));
    }
}

#[test]
fn heavy_loops_obey_the_low_energy_theorem() {
    for mass in [1e6, 1e10, 1e15] {
        let limits: [fn(f64, f64, f64) -> Amplitudes; 3] = [
            |m, _, _| [4.0 / 3.0 * EVEN.0[0] / m, 2.0 * ODD.0[0] / m].map(C::from),
            |m, _, _| [EVEN.0[0] / (6.0 * m * m), 0.0].map(C::from),
            |m, _, _| [-3.5 * EVEN.0[0] / (m * m), 0.0].map(C::from),
        ];
        for ((code, mass, charges, _), limit) in particles([mass; 3]).into_iter().zip(limits) {
            compare(125.0, &[(code, mass, charges, limit)]);
        }
    }
}

#[test]
fn a_light_fermion_keeps_its_mass_and_a_massless_one_adds_nothing() {
    let [even, _] = fermion(1.777, 125.0, 0.0);
    let expected = 0.5 * width(125.0, 0.0, &[(E * E, [even, C::ZERO])]);
    assert_close(point(125.0, &[(15, 1.777)]).channel(35, &[22, 22]).width, expected, 1e-9);
    let [with, without] =
        [&[(7, 173.0), (15, 0.0)][..], &[(7, 173.0)]].map(|lines| point(125.0, lines).channel(35, &[22, 22]));
    assert_close(with.width, without.width, 1e-5);
}

#[test]
fn a_declared_line_has_its_own_mass_and_factor() {
    let top = C::I * 1.25 * fermion(86.5, 125.0, 0.0)[0] / EVEN.0[0];
    let loops = [[top, C::ZERO], fermion(5.0, 125.0, 0.0)].map(|own| (0.5 * G3 * G3, own));
    assert_close(
        point(125.0, &[(6, 173.0), (7, 5.0)]).channel(35, &[21, 21]).width,
        4.0 * width(125.0, 0.0, &loops),
        1e-9,
    );
}

/// The Z turns one member into the other, and either radiates the photon. With s the Feynman parameter of the other
/// line and t that of the emitter next to the parent, the numerators are those of the traces taken by hand.
#[test]
fn members_of_different_masses_share_a_loop() {
    let (parent, masses) = (300.0, [170.0, 410.0]);
    let integral = |m: f64, n: f64, numerator: &dyn Fn(f64, f64) -> f64| {
        let delta = |s: f64, t: f64| s * n * n + (1.0 - s) * m * m - s * (t * parent * parent + (1.0 - s - t) * Z * Z);
        let inner = |s: f64| integrate(|t| numerator(s, t) / delta(s, t), &[0.0, 1.0 - s], 1e-10).value;
        integrate(inner, &[0.0, 1.0], 1e-9).value
    };
    let product =
        |a: Hermitian, i: usize, j: usize| if i == j { a.0[i] * CHARGES.0[i] } else { (a.1 * CHARGES.1.conj()).re };
    let (mut fermions, mut scalars) = (Vec::new(), Vec::new());
    for (i, j) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
        let (m, n) = (masses[i], masses[j]);
        let even = integral(m, n, &|s, t| n * (s - 2.0 * s * t) + m * (1.0 - s - 2.0 * s * t));
        let odd = integral(m, n, &|s, _| n * s + m * (1.0 - s));
        fermions.push((2.0 * E, [4.0 * even * product(EVEN, i, j), 4.0 * odd * product(ODD, i, j)].map(C::from)));
        scalars.push((-E, [4.0 * integral(m, n, &|s, t| s * t) * product(EVEN, i, j), 0.0].map(C::from)));
    }
    for (codes, loops) in [(FERMIONS, fermions), (SCALARS, scalars)] {
        let point = point(parent, &[(codes[0], masses[0]), (codes[1], masses[1])]);
        assert_close(point.channel(35, &[23, 22]).width, width(parent, Z, &loops), 1e-7);
    }
}

/// Furry's theorem.
#[test]
fn the_axial_coupling_of_one_fermion_drops_out() {
    let mut point = point(300.0, &[(7, 100.0)]);
    let vector_alone = point.channel(35, &[23, 22]).width;
    point.entries.push(("AXIAL".into(), vec![1], 0.8));
    assert_close(point.channel(35, &[23, 22]).width, vector_alone, 1e-12);
}
