//! Loop-induced decays: an independent calculation, limits, and the values of NMSDECAY and SDECAY.

use std::f64::consts::{FRAC_1_SQRT_2, PI};

use nalgebra::{Matrix2, Matrix5};
use nmssm_decay::{Options, Spectrum, decays};
use nmssm_decay_tests::{ByChannel, Key, Point, SLEPTONS, SQUARKS, key, points, totals, widths};
use num_complex::Complex64;

const NEUTRALINOS: [i32; 5] = [1000022, 1000023, 1000025, 1000035, 1000045];
const CHARGINOS: [i32; 2] = [1000024, 1000037];

fn two_body(spectrum: &Spectrum, mut options: Options) -> ByChannel {
    (options.three_body, options.qcd, options.multilim, options.min_br) = (false, false, 0.0, 0.0);
    widths(&decays(spectrum, &options).unwrap())
}

/// Inos that are exactly those of their mass matrices, with real mixing and signed masses.
struct Inos {
    spectrum: Spectrum,
    neutralinos: [(f64, [f64; 5]); 5],
    /// The mass, and the rows of U and V.
    charginos: [(f64, [f64; 2], [f64; 2]); 2],
}

impl Inos {
    fn new([m1, m2, mu, singlino]: [f64; 4], sfermions: f64) -> Self {
        let base = Point::new("nmssm", "compressed-inos").spectrum();
        let mut p = base.parameters().clone();
        let [vd, vu] = [p.tan_beta.atan().cos(), p.tan_beta.atan().sin()].map(|part| part * p.v * FRAC_1_SQRT_2);
        let (g1, g2, mut matrix) = (p.g1 * FRAC_1_SQRT_2, p.g2 * FRAC_1_SQRT_2, Matrix5::zeros());
        let gauge = [(0, 0, m1), (1, 1, m2), (0, 2, -g1 * vd), (0, 3, g1 * vu), (1, 2, g2 * vd), (1, 3, -g2 * vu)];
        for (i, j, entry) in
            gauge.into_iter().chain([(2, 3, -mu), (2, 4, -p.lambda * vu), (3, 4, -p.lambda * vd), (4, 4, singlino)])
        {
            (matrix[(i, j)], matrix[(j, i)]) = (entry, entry);
        }
        let (eigen, svd) = (matrix.symmetric_eigen(), Matrix2::new(m2, p.g2 * vu, p.g2 * vd, mu).svd(true, true));
        let mut neutralinos: [(f64, [f64; 5]); 5] =
            std::array::from_fn(|i| (eigen.eigenvalues[i], eigen.eigenvectors.column(i).into()));
        neutralinos.sort_by(|a, b| a.0.abs().total_cmp(&b.0.abs()));
        let (u, v) = (svd.u.unwrap(), svd.v_t.unwrap().transpose());
        let charginos: [(f64, [f64; 2], [f64; 2]); 2] =
            [1, 0].map(|k| (svd.singular_values[k], u.column(k).into(), v.column(k).into()));
        p.neutralino_mixing = neutralinos.map(|(_, row)| row.map(Complex64::from));
        (p.chargino_u, p.chargino_v) = (charginos.map(|c| c.1.map(Into::into)), charginos.map(|c| c.2.map(Into::into)));
        let w = 0.5 * p.g2 * p.v;
        let builder = Spectrum::builder(p).masses(base.masses()).mass(24, w);
        let builder = builder.masses(NEUTRALINOS.into_iter().zip(neutralinos.map(|n| n.0)));
        let builder = builder.masses(CHARGINOS.into_iter().zip(charginos.map(|c| c.0)));
        let spectrum =
            builder.masses(SQUARKS.into_iter().chain(SLEPTONS).map(|code| (code, sfermions))).build().unwrap();
        Self { spectrum, neutralinos, charginos }
    }

    /// The chargino loops of Haber and Wyler, with the Goldstone boson's couplings from the Lagrangian
    /// and the singlino's added. It holds below every threshold.
    fn radiative_width(&self, parent: usize, daughter: usize) -> f64 {
        let (p, ((mi, a), (mj, b))) =
            (self.spectrum.parameters(), (self.neutralinos[parent], self.neutralinos[daughter]));
        let ((sin, cos), [w, higgs]) =
            (p.tan_beta.atan().sin_cos(), [24, 37].map(|code| self.spectrum.mass(code).unwrap()));
        let mut amplitude = 0.0;
        for (m, u, v) in self.charginos {
            let left = |n: [f64; 5]| n[1] * v[0] - n[3] * v[1] * FRAC_1_SQRT_2;
            let right = |n: [f64; 5]| n[1] * u[0] + n[2] * u[1] * FRAC_1_SQRT_2;
            let [_, j, i2, k] = integrals([mi, mj], m, w);
            amplitude += (left(a) * left(b) - right(a) * right(b)) * (mi * (i2 - j - k) + mj * (j - k))
                + 2.0 * m * (left(b) * right(a) - right(b) * left(a)) * j;
            for (up, down, boson) in [(sin, -cos, w), (cos, sin, higgs)] {
                let (gaugino, lambda) = (|n: [f64; 5]| (n[1] + n[0] * p.g1 / p.g2) * FRAC_1_SQRT_2, p.lambda / p.g2);
                let left = |n: [f64; 5]| up * (n[3] * v[0] + gaugino(n) * v[1]) + lambda * down * n[4] * v[1];
                let right = |n: [f64; 5]| down * (n[2] * u[0] - gaugino(n) * u[1]) + lambda * up * n[4] * u[1];
                let [i, _, i2, k] = integrals([mi, mj], m, boson);
                amplitude -= 0.5 * (left(a) * left(b) - right(a) * right(b)) * (mi * (i2 - k) - mj * k)
                    + 0.5 * m * (left(b) * right(a) - right(b) * left(a)) * i;
            }
        }
        let coupling = p.g2.powi(3) * p.g1 / p.g1.hypot(p.g2) * amplitude / (8.0 * PI * PI);
        coupling * coupling * ((mi * mi - mj * mj) / mi.abs()).powi(3) / (8.0 * PI)
    }
}

/// Haber and Wyler's I, J, I² and K, by the midpoint rule.
fn integrals([mi, mj]: [f64; 2], fermion: f64, boson: f64) -> [f64; 4] {
    const STEPS: u32 = 20_000;
    let (mut sums, gap) = ([0.0; 3], mi * mi - mj * mj);
    for angle in (0..STEPS).map(|step| PI * (f64::from(step) + 0.5) / f64::from(STEPS)) {
        let (x, weight) = (0.5 - 0.5 * angle.cos(), 0.5 * angle.sin() * PI / f64::from(STEPS));
        let lower = fermion * fermion * x + boson * boson * (1.0 - x) - mj * mj * x * (1.0 - x);
        let log = weight * (-gap * x * (1.0 - x) / lower).ln_1p() / gap;
        sums = [sums[0] + log / (1.0 - x), sums[1] + log / x, sums[2] + log];
    }
    let [i, j, i2] = sums;
    [i, j, i2, -(1.0 + fermion * fermion * i + boson * boson * j - mi * mi * i2) / gap]
}

/// Ours takes the Goldstone boson from the Ward identity, so this tests gauge invariance too.
#[test]
fn the_chargino_loops_are_those_of_haber_and_wyler() {
    let mut compared = 0;
    for inputs in [[400.0, 410.0, 420.0, 430.0], [-130.0, 220.0, 160.0, 120.0], [250.0, -900.0, -300.0, 200.0]] {
        let inos = Inos::new(inputs, 1e9);
        let mut options = Options::default();
        options.conventions = nmssm_decay::Conventions::Nmsdecay;
        let (ours, threshold) = (two_body(&inos.spectrum, options), inos.charginos[0].0 + 75.0);
        for parent in (1..5).filter(|&parent| inos.neutralinos[parent].0.abs() < threshold) {
            for daughter in 0..parent {
                let ratio = ours[&key(NEUTRALINOS[parent], &[NEUTRALINOS[daughter], 22])]
                    / inos.radiative_width(parent, daughter);
                assert!((ratio - 1.0).abs() < 1e-4, "{inputs:?}, {parent} -> {daughter}: {ratio}");
                compared += 1;
            }
        }
    }
    assert!(compared >= 9, "{compared}");
}

#[test]
fn radiative_widths_follow_the_cube_of_a_small_gap() {
    let spectrum = Point::new("nmssm", "compressed-higgsinos").spectrum();
    for (parent, boson) in [(1000023, 22), (1000021, 21)] {
        let scaled = [1e-3, 1e-5, 1e-7].map(|gap| {
            let mut options = Options::default();
            options.masses.push((parent, spectrum.mass(1000022).unwrap() + gap));
            two_body(&spectrum, options)[&key(parent, &[1000022, boson])] / gap.powi(3)
        });
        assert!(scaled.iter().all(|width| (width / scaled[0] - 1.0).abs() < 1e-3), "{scaled:?}");
    }
}

#[test]
fn heavy_squarks_decouple_from_the_gluino_up_to_a_logarithm() {
    let amplitudes = [1e6, 1e7, 1e8, 1e9].map(|mass: f64| {
        let spectrum = Inos::new([900.0, 800.0, 200.0, 700.0], mass).spectrum;
        two_body(&spectrum, Options::default())[&key(1000021, &[1000022, 21])].sqrt() * mass * mass
    });
    assert!(amplitudes[1] > amplitudes[0]);
    for three in amplitudes.windows(3) {
        assert!((three[0] - 2.0 * three[1] + three[2]).abs() < 1e-4 * three[1], "{amplitudes:?}");
    }
}

#[test]
fn each_photon_channel_faces_multilim_alone_and_the_switch_removes_all() {
    let is_induced = |(parent, daughters): &Key| {
        daughters.len() == 2
            && (daughters[0] == 21 || daughters[0] == 22 || (*parent == 1000006 && [2, 4].contains(&daughters[0])))
    };
    let (mut kept, mut dropped) = (0, 0);
    for point in points("nmssm") {
        let run = |loops: bool, multilim: f64| {
            widths(&point.tables(|options| {
                (options.three_body, options.qcd, options.loops, options.multilim) = (false, false, loops, multilim)
            }))
        };
        let (without, all) = (run(false, 0.0), run(true, 0.0));
        assert!(!without.keys().any(|channel| is_induced(channel) && channel.1[1] != 1000039), "{}", point.name);
        for multilim in [1e-2, 1e-5] {
            let (some, two_body) = (run(true, multilim), totals(&without));
            for (channel, &width) in all.iter().filter(|(channel, _)| !without.contains_key(channel)) {
                let counts = channel.1[0] != 22 || width > multilim * two_body.get(&channel.0).unwrap_or(&0.0);
                assert_eq!(some.get(channel), counts.then_some(&width), "{}: {channel:?}", point.name);
                *if counts { &mut kept } else { &mut dropped } += 1;
            }
        }
    }
    assert!(kept > 100 && dropped > 100);
}

/// Our width over the reference's, for the channels with this boson or quark whose parent has no other
/// two-body decay: the references drop absorptive parts.
fn ratios(model: &str, product: i32, edit: impl Fn(&Spectrum, &Key) -> Option<Spectrum>) -> Vec<f64> {
    let mut ratios = Vec::new();
    for point in points(model) {
        let (tree, spectrum) = (point.reference("tree"), point.spectrum());
        for (channel, width) in point.reference("loop_or_gravitino") {
            let is_alone = !tree.keys().any(|other| other.0 == channel.0 && other.1.len() == 2);
            if is_alone
                && channel.1[0] == product
                && channel.1[1] != 1000039
                && let Some(edited) = edit(&spectrum, &channel)
            {
                ratios.push(two_body(&edited, point.options())[&channel] / width);
            }
        }
    }
    ratios.sort_by(f64::total_cmp);
    println!("{model} {product}: {ratios:?}");
    ratios
}

#[test]
fn the_gluino_agrees_with_the_references() {
    for model in ["nmssm", "mssm"] {
        let ratios = ratios(model, 21, |spectrum, _| Some(spectrum.clone()));
        assert!(ratios.len() > 10 && (ratios[ratios.len() / 2] - 1.0).abs() < 1e-3, "{ratios:?}");
    }
}

/// The references' integral I² is on the wrong branch where the parent's squared mass exceeds the sum of
/// the W's and a chargino's. They lack the singlino's coupling.
#[test]
fn the_photon_channels_agree_where_the_references_have_no_fault() {
    let is_fair = |spectrum: &Spectrum, (parent, daughters): &Key| {
        let (p, mass) = (spectrum.parameters(), |code: i32| spectrum.mass(code).unwrap());
        let singlino = |code: i32| p.neutralino_mixing[NEUTRALINOS.iter().position(|&n| n == code).unwrap()][4].norm();
        let is_doublet = singlino(*parent).max(singlino(daughters[1])) < 0.1;
        (is_doublet && mass(*parent) < mass(1000024).hypot(mass(24))).then(|| spectrum.clone())
    };
    let ratios = [ratios("nmssm", 22, is_fair), ratios("mssm", 22, is_fair)].concat();
    // On one point the loops cancel to 0.3% of their size, which shows the pole masses in our Goldstone vertex.
    let within = |limit: f64| ratios.iter().filter(|ratio| (*ratio - 1.0).abs() < limit).count();
    assert_eq!([within(0.01), within(0.2), ratios.len()], [8, 9, 9], "{ratios:?}");
}

/// Against the renormalisation group, both references have the other sign for the term in the bottom's
/// trilinear coupling, and NMSDECAY for the soft mass of Hd.
#[test]
fn the_stop_agrees_with_the_references_given_their_signs() {
    for (model, sign) in [("nmssm", -1.0), ("mssm", 1.0)] {
        let with_their_signs = |spectrum: &Spectrum, _: &Key| {
            let mut p = spectrum.parameters().clone();
            (p.a_bottom, p.soft_hd) = (-p.a_bottom, sign * p.soft_hd);
            // They also take the top's pole mass, and the charm squark's mass at tree level.
            let (beta, neutral) = (p.tan_beta.atan(), (p.g2 * p.g2 - p.g1 * p.g1 / 3.0) * p.v * p.v / 8.0);
            p.y_top = spectrum.mass(6)? / (p.v * beta.sin() * FRAC_1_SQRT_2);
            let squark = (p.soft_q[1] + neutral * (2.0 * beta).cos()).sqrt();
            p.soft_q = [p.soft_q[1]; 3];
            Spectrum::builder(p).masses(spectrum.masses()).mass(1000004, squark).mass(1000002, squark).build().ok()
        };
        let ratios = [4, 2].map(|quark| ratios(model, quark, with_their_signs)).concat();
        assert!(ratios.len() >= 2 && ratios.iter().all(|ratio| (ratio - 1.0).abs() < 0.1), "{ratios:?}");
    }
}
