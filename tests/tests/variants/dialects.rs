//! One spectrum with flavour or CP violation, as different programs write it.

use nalgebra::{Matrix3, Rotation3};
use nmssm_decay::{Options, Spectrum, decays};
use nmssm_decay_tests::{data, points, totals};
use num_complex::Complex64;

use crate::{all_widths, assert_noted, assert_same, block, complex_block, mass_block, point, read, rebuilt, without};

type Matrix = Matrix3<Complex64>;

#[track_caller]
fn assert_equivalent(text: &str, expected: &Spectrum) {
    let adjust = |options: &mut Options| (options.three_body, options.qcd) = (false, false);
    let [found, expected] = [&read(text), expected].map(|spectrum| {
        let mut widths = all_widths(spectrum, adjust);
        widths.retain(|(parent, _), _| *parent > 1000000);
        widths
    });
    assert_same(&found, &expected, 1e-6);
}

fn unitary(seed: f64) -> Matrix {
    let rotation = |angle: f64| Rotation3::from_euler_angles(angle, 2.0 * angle, 0.3).matrix().map(Complex64::from);
    rotation(seed) * Matrix::from_diagonal(&[1.0, 2.0, 0.5].map(|n| Complex64::cis(n * seed)).into()) * rotation(-0.4)
}

fn matrix(rows: &[[Complex64; 3]; 3]) -> Matrix {
    Matrix::from_fn(|i, j| rows[i][j])
}

fn written(name: &str, matrix: Matrix) -> String {
    complex_block(name, &matrix.transpose().data.0)
}

#[test]
fn sneutrinos_in_the_basis_of_the_neutrino_masses_or_split() {
    let text = point("flavour-all-mixed").read("spectrum.slha");
    let (spectrum, pmns) = (read(&text), unitary(0.6));
    let codes = [1000012, 1000014, 1000016].map(|code| (spectrum.canonical_code(code) as usize - 1000012) / 2);
    let mixing = matrix(&codes.map(|row| spectrum.parameters().flavour.as_ref().unwrap().sneutrino_mixing[row]));
    let rest = without(&text, &["SNUMIX", "IMSNUMIX"]);
    for given in [mixing * pmns, mixing] {
        assert_equivalent(&[rest.clone(), written("UPMNS", pmns), written("SNUMIX", given)].concat(), &spectrum);
    }
    let split = [rest, written("SNSMIX", mixing), written("SNAMIX", mixing)].concat();
    assert_equivalent(&split, &spectrum);
    assert_noted(read(&split).notes(), "scalars and pseudoscalars");
}

#[test]
fn quarks_in_a_gauge_basis() {
    let text = point("flavour-all-mixed").read("spectrum.slha");
    let spectrum = read(&text);
    let (p, down_left) = (spectrum.parameters(), unitary(0.2));
    let f = p.flavour.as_ref().unwrap();
    let blocks =
        ["VCKM", "YU", "YD", "TU", "TD", "USQMIX", "DSQMIX"].map(|name| [name.to_owned(), format!("IM{name}")]);
    let mut rotated = without(&text, &blocks.as_flattened().iter().map(String::as_str).collect::<Vec<_>>());
    let mut unknown = rotated.clone();
    for (kind, first, mixing, [y1, y2], y3, t, left, right) in [
        ("U", 1000002, f.up_squark_mixing, f.light_y_up, p.y_top, f.t_up, matrix(&f.ckm) * down_left, unitary(0.3)),
        ("D", 1000001, f.down_squark_mixing, f.light_y_down, p.y_bottom, f.t_down, down_left, unitary(0.25)),
    ] {
        let codes = [0, 2, 4, 1000000, 1000002, 1000004].map(|shift| first + shift);
        let rows = codes.map(|code| {
            let row = mixing[codes.iter().position(|&own| own == spectrum.canonical_code(code)).unwrap()];
            let halves = [(0, left), (3, right.conjugate())];
            halves.map(|(start, turn)| [0, 1, 2].map(|j| (0..3).map(|i| row[start + i] * turn[(i, j)]).sum())).concat()
        });
        let yukawas = Matrix::from_diagonal(&[y1, y2, y3].map(Complex64::from).into());
        let couplings = [("Y", yukawas), ("T", matrix(&t))]
            .map(|(name, couplings)| written(&format!("{name}{kind}"), right.transpose() * couplings * left));
        unknown += &(complex_block(&format!("{kind}SQMIX"), &rows) + &couplings.concat());
        rotated += &(complex_block(&format!("{kind}SQMIX"), &rows) + &couplings.concat());
        rotated += &(written(&format!("U{kind}LMIX"), left) + &written(&format!("U{kind}RMIX"), right));
    }
    assert_equivalent(&rotated, &spectrum);
    assert!(Spectrum::from_slha(&unknown).unwrap_err().to_string().contains("not diagonal"));
}

#[test]
fn the_ckm_matrix_from_its_inputs() {
    let text = without(&point("flavour-all-mixed").read("spectrum.slha"), &["VCKM", "IMVCKM"]);
    let spectrum = read(&format!("{text}BLOCK VCKMIN\n 1 0.2257\n 2 0.814\n 3 0.135\n 4 0.349\n"));
    let v = spectrum.parameters().flavour.as_ref().unwrap().ckm;
    let apex = -v[0][0] * v[0][2].conj() / (v[1][0] * v[1][2].conj());
    assert!((apex - Complex64::new(0.135, 0.349)).norm() < 1e-12, "{apex}");
    assert_noted(spectrum.notes(), "VCKMIN");
    assert_noted(read(&text).notes(), "quarks do not mix");
}

/// The rows in order of mass, as all programs give them.
fn higgs_rows(spectrum: &Spectrum) -> Vec<[f64; 6]> {
    let rows = spectrum.parameters().cp_mixing.as_ref().unwrap().neutral_mixing;
    let states = [25, 35, 45, 36, 46].into_iter().zip(rows);
    let mut states: Vec<_> = states.filter_map(|(code, row)| Some((spectrum.mass(code)?, row))).collect();
    states.sort_by(|a, b| a.0.total_cmp(&b.0));
    states.into_iter().map(|(_, row)| row).collect()
}

#[test]
fn the_nmssm_higgs_matrix_with_goldstone_columns_or_rows() {
    let text = point("cp-mixing-gauginos-stops").read("spectrum.slha");
    let (spectrum, rest) = (read(&text), without(&text, &["CVNMHMIX"]));
    let mut rows = higgs_rows(&spectrum);
    assert_equivalent(&(rest.clone() + &block("CVNMHMIX", &rows)), &spectrum);
    let (sin, cos) = spectrum.parameters().tan_beta.atan().sin_cos();
    rows.insert(0, [0.0, 0.0, 0.0, -cos, sin, 0.0]);
    assert_equivalent(&(rest + &block("SCALARMIX", &rows)), &spectrum);
}

/// SARAH's Hu and S scalars are e^(iη) times ours, while its higgsino and singlino are not rephased.
#[test]
fn vevs_with_phases() {
    let text = point("cp-mixing-gauginos-stops").read("spectrum.slha");
    let (spectrum, [up, singlet]) = (read(&text), [0.4, -1.1]);
    let (p, cp) = (spectrum.parameters(), spectrum.parameters().cp_mixing.as_ref().unwrap());
    let lambda = p.lambda * Complex64::cis(cp.lambda_phase - up - singlet);
    let kappa = p.kappa * Complex64::cis(cp.kappa_phase - 3.0 * singlet);
    let n = p.neutralino_mixing.map(|[b, w, d, u, s]| [b, w, d, u * Complex64::cis(-up), s * Complex64::cis(-singlet)]);
    let blocks = [
        without(&text, &["NMSSMRUN", "IMNMSSMRUN", "NMNMIX", "IMNMNMIX", "VMIX", "IMVMIX"]),
        format!("BLOCK NMSSMRUN\n 1 {:e}\n 2 {:e}\n 5 {:e}\n", lambda.re, kappa.re, 2f64.sqrt() * p.mu.re / p.lambda),
        format!("BLOCK IMNMSSMRUN\n 1 {:e}\n 2 {:e}\nBLOCK HMIX\n 500 {up}\n 501 {singlet}\n", lambda.im, kappa.im),
        complex_block("NMNMIX", &n),
        complex_block("VMIX", &p.chargino_v.map(|[wino, higgsino]| [wino, higgsino * Complex64::cis(-up)])),
    ];
    assert_equivalent(&blocks.concat(), &spectrum);
}

#[test]
fn the_mssm_higgs_matrix_in_three_bases() {
    let text = point("flavour-all-mixed").read("spectrum.slha");
    let spectrum = rebuilt(&read(&text), |p| {
        let ([light, heavy, _], [odd, _]) = (p.scalar_mixing, p.pseudoscalar_mixing);
        let mixed =
            |even: f64, other: f64| [even * heavy[0], even * heavy[1], 0.0, other * odd[0], other * odd[1], 0.0];
        let rows = &mut p.cp_mixing.insert(Box::default()).neutral_mixing;
        (rows[0], rows[1], rows[3]) = ([light[0], light[1], 0.0, 0.0, 0.0, 0.0], mixed(0.8, 0.6), mixed(-0.6, 0.8));
    });
    let rest = without(&text, &["ALPHA", "MASS"]) + &mass_block(&spectrum, |code| spectrum.file_code(code));
    let (rows, beta) = (higgs_rows(&spectrum), spectrum.parameters().tan_beta.atan());
    let [charged, w, z] = [37, 24, 23].map(|code| spectrum.mass(code).unwrap().powi(2));
    let (sin, cos) = (0.5 * ((2.0 * beta).tan() * (charged - w + z) / (charged - w - z)).atan()).sin_cos();
    let odd = |row: &[f64; 6]| row[3] / beta.sin();
    type Basis<'a> = &'a dyn Fn(&[f64; 6]) -> Vec<f64>;
    let bases: [Basis; 3] =
        [&|row| vec![row[0], row[1], row[3], row[4]], &|row| vec![row[0], row[1], odd(row)], &|row| {
            vec![cos * row[1] - sin * row[0], cos * row[0] + sin * row[1], odd(row)]
        }];
    for basis in bases {
        assert_equivalent(&(rest.clone() + &block("CVHMIX", &rows.iter().map(basis).collect::<Vec<_>>())), &spectrum);
    }
}

/// NMSSMTools 5 writes A_μ as TE 2 2. A trace of slepton mixing picks the other variant, and must change little.
#[test]
fn nmssmtools_has_a_terms_in_its_t_blocks_for_every_generation() {
    let total = |spectrum: &Spectrum| {
        totals(&all_widths(spectrum, |options| {
            (options.three_body, options.qcd, options.loops) = (false, false, false)
        }))
    };
    let texts = points("nmssm").into_iter().map(|point| point.read("spectrum.slha"));
    let texts: Vec<_> = texts.filter(|text| text.contains("BLOCK SELMIX") && text.contains("BLOCK TE")).collect();
    assert!(texts.len() > 40);
    for text in texts {
        let mixing = "BLOCK MODSEL\n 6 2\nBLOCK SNUMIX\n 1 1 1\n 2 2 1\n 3 3 1\nBLOCK SELMIX\n 1 5 3e-4\n 5 1 -3e-4\n";
        let flavoured = read(&format!("{text}{mixing}"));
        let (found, expected) = (total(&flavoured), total(&read(&text)));
        for (code, width) in expected.into_iter().filter(|&(_, width)| width > 1e-4) {
            assert!((found[&code] / width - 1.0).abs() < 0.02, "{code}: {} against {width}", found[&code]);
        }
    }
    let case = std::fs::read_to_string(data().join("cases/flavoured-te.slha")).unwrap();
    for text in [without(&case, &["AU", "AD", "AE"]), case] {
        let spectrum = read(&text);
        assert!(spectrum.parameters().flavour.is_some());
        let table = decays(&spectrum, &Options::default()).unwrap().get(1000013).unwrap().clone();
        assert!(table.channel(&[2000013, 35]).is_none_or(|channel| channel.ratio < 1e-5));
    }
}

/// A gluino loop with mixed squarks turns one quark into another. Sleptons do no such thing.
#[test]
fn only_squarks_that_mix_the_quarks_get_the_note_on_qcd() {
    let is_noted = |spectrum: Spectrum| {
        let mut options = Options::default();
        options.three_body = false;
        let tables = decays(&spectrum, &options).unwrap();
        tables.notes().iter().any(|note| note.contains("mix the quark flavours"))
    };
    assert!(is_noted(read(&std::fs::read_to_string(data().join("cases/mixed-squarks.slha")).unwrap())));
    assert!(!is_noted(point("flavour-neutralino-3body-taumu").spectrum()));
}
