//! How R-parity violation is read, noted and refused.

use nmssm_decay::{Options, Spectrum, decays};
use num_complex::Complex64;

use crate::{all_widths, assert_noted, assert_same, block, complex_block, mass_block, point, read, without};

const COUPLINGS: [&str; 3] = ["RVLAMLLE", "RVLAMLQD", "RVLAMUDD"];

const SLEPTONS: [i32; 6] = [1000011, 1000013, 1000015, 2000011, 2000013, 2000015];

/// An MSSM spectrum whose lightest sparticle is a bino, with these blocks.
fn with(blocks: &str) -> String {
    without(&point("r-parity-all-couplings").read("spectrum.slha"), &COUPLINGS) + blocks
}

#[track_caller]
fn assert_refused(text: &str, cause: &str) {
    let message = Spectrum::from_slha(text).map(|_| ()).expect_err(cause).to_string();
    assert!(message.contains(cause), "{cause:?} in {message:?}");
}

#[test]
fn one_coupling_in_every_spelling() {
    let expected = read(&with("BLOCK RVLAMLLE\n 1 2 3 0.01\n"));
    for blocks in [
        "BLOCK RVLAMLLE\n 2 1 3 -0.01\n",
        "BLOCK RVLAMLLE\n 1 2 3 0.01\n 2 1 3 -0.01\n 1 1 1 0\n",
        "BLOCK RVLAMPBDA\n 1 2 3 0.01\n",
        "BLOCK RVLAMLLEIN\n 1 2 1 0.5\nBLOCK RVLAMLQDIN\n 1 1 1 0\nBLOCK RVLAMLLE\n 1 2 3 0.01\n",
    ] {
        assert_eq!(read(&with(blocks)), expected, "{blocks}");
    }
    for (blocks, words) in [
        ("BLOCK RVLAMLLEIN\n 1 2 3 0.01\n", "input scale"),
        ("BLOCK RVLAMLLE Q= 2e16\n 1 2 3 0.01\n", "far from Q"),
        ("BLOCK RVLAMLLE\n 1 2 3 0.01\n 2 1 3 0.01\n", "not antisymmetric"),
        ("BLOCK RVLAMLLE\n 1 2 3 0.01\nBLOCK RVTLLE\n 1 2 3 5\n", "RVTLLE"),
        ("BLOCK RVLAMLLE\n 1 2 3 0.01\nBLOCK RVKAPPA\n 1 1e-6\n", "bilinear"),
    ] {
        let spectrum = read(&with(blocks));
        assert_eq!(spectrum.parameters(), expected.parameters(), "{blocks}");
        assert_noted(spectrum.notes(), words);
    }
}

#[test]
fn an_announced_violation_with_no_coupling_is_noted() {
    let spectrum = read(&with("BLOCK RVLAMUDD\n 1 1 2 0\n"));
    assert!(spectrum.parameters().r_parity.is_none());
    assert_noted(spectrum.notes(), "MODSEL 4");
}

#[test]
fn refusals() {
    assert_refused(&with("BLOCK RVKAPPA\n 3 1e-4\n"), "block RVKAPPA");
    assert_refused(&with("BLOCK RVLAMLLE\n 1 2 3 1e-6\nBLOCK RVSNVEV\n 3 1e-2\n"), "bilinear R-parity violation");
    assert_refused(&with("BLOCK RVLAMLQD\n 1 4 1 0.1\n"), "generation");
    assert_refused(&with("BLOCK RVLAMLQD\n 1 1 1 1e3\n"), "block RVLAMLQD, line");
}

#[test]
fn a_lightest_sparticle_that_needs_more_daughters_is_noted() {
    let mut options = Options::default();
    options.masses.push((1000015, 200.0));
    let tables = decays(&read(&with("BLOCK RVLAMUDD\n 1 1 2 0.01\n")), &options).unwrap();
    assert_eq!(tables.get(1000015).unwrap().width, 0.0);
    assert_noted(tables.notes(), "stau1- may decay mostly to four particles");
}

/// A matrix with `inner` in the rows and columns from `start` on, and a unit matrix elsewhere.
fn padded<Row: AsRef<[Complex64]>>(inner: &[Row], start: usize, size: usize) -> Vec<Vec<Complex64>> {
    let entry = |i: usize, j: usize| inner.get(i.checked_sub(start)?)?.as_ref().get(j.checked_sub(start)?).copied();
    (0..size).map(|i| (0..size).map(|j| entry(i, j).unwrap_or(f64::from(i == j).into())).collect()).collect()
}

/// In SLHA2's order of masses the sneutrinos of this point come before the heavy Higgs boson, and the
/// charged sleptons before the charged one.
#[test]
fn the_large_matrices_of_broken_lepton_number() {
    let text = with("BLOCK RVLAMLQD\n 1 1 1 0.01\n");
    let usual = read(&text);
    let (p, zero) = (usual.parameters(), Complex64::ZERO);
    let [light, heavy, _] = p.scalar_mixing.map(|[down, up, _]| [down, up, 0.0, 0.0, 0.0]);
    let snu = |generation: usize| std::array::from_fn(|column| f64::from(column == generation + 1));
    let pure = |column: usize| std::array::from_fn(|at| Complex64::from(f64::from(at == column)));
    let [stau1, stau2] = p.stau_mixing.map(|[left, right]| [zero, zero, zero, zero, left, zero, zero, right]);
    let codes = [
        [(1000016, 35), (1000012, 1000012), (1000014, 1000014), (35, 1000016)].as_slice(),
        &[(2000011, 37), (1000015, 1000011), (2000013, 1000013), (2000015, 1000015)],
        &[(1000011, 2000011), (1000013, 2000013), (37, 2000015)],
    ]
    .concat();
    let code = |own: i32| codes.iter().find(|pair| pair.0 == own).map_or(own, |pair| pair.1);
    let large = [
        without(&text, &["MASS", "MSOFT", "NMIX", "UMIX", "VMIX", "ALPHA", "STAUMIX"]),
        mass_block(&usual, code),
        complex_block("RVNMIX", &padded(&p.neutralino_mixing[..4], 3, 7)),
        complex_block("RVUMIX", &padded(&p.chargino_u, 3, 5)),
        complex_block("RVVMIX", &padded(&p.chargino_v, 3, 5)),
        block("RVHMIX", &[light, snu(3), snu(1), snu(2), heavy]),
        complex_block("RVLMIX", &[pure(5), stau1, pure(6), stau2, pure(2), pure(3), pure(0)]),
        "BLOCK MSOFT\n 3 -730\n".into(),
    ];
    let adjust = |options: &mut Options| (options.loops, options.qcd) = (false, false);
    // Code 37 is positive and the sleptons' are negative, whichever state has them.
    let sign = |own: i32| if (own == 37) == (code(own) == 37) { 1 } else { -1 };
    let signed = |own: i32| own.signum() * sign(own.abs()) * code(own.abs());
    let conjugate =
        |own: i32| if [22, 23, 25, 35, 36, 1000022, 1000023, 1000025, 1000035].contains(&own) { own } else { -own };
    let expected = all_widths(&usual, adjust).into_iter().filter(|((parent, _), _)| *parent > 1000000);
    let expected = expected.map(|((parent, daughters), width)| {
        let daughters = daughters.into_iter().map(|own| signed(if sign(parent) < 0 { conjugate(own) } else { own }));
        (nmssm_decay_tests::key(code(parent), &daughters.collect::<Vec<_>>()), width)
    });
    let mut found = all_widths(&read(&large.concat().replace("\n 1000021 ", "\n 1000021 -")), adjust);
    found.retain(|(parent, _), _| ![6, 25, 36, code(35), code(37)].contains(parent));
    assert_same(&found, &expected.collect(), 1e-9);
}

/// SOFTSUSY keeps the Higgs bosons' codes. It puts the charged one's row first, and gives the sleptons their codes in
/// order of mass but not their rows.
#[test]
fn the_large_matrices_as_softsusy_orders_them() {
    let text = with("BLOCK RVLAMLQD\n 1 1 1 0.01\n");
    let usual = read(&text);
    let mut by_mass = SLEPTONS;
    by_mass.sort_by(|&a, &b| usual.mass(a).unwrap().total_cmp(&usual.mass(b).unwrap()));
    let code = |own: i32| by_mass.iter().position(|&other| other == own).map_or(own, |at| SLEPTONS[at]);
    let pure = |column: usize| std::array::from_fn(|at| f64::from(at == column));
    let [stau1, stau2] =
        usual.parameters().stau_mixing.map(|[left, right]| [0.0, 0.0, 0.0, 0.0, left.re, 0.0, 0.0, right.re]);
    let soft = |name: &str, first: i32, hand: usize| {
        let staus = usual.parameters().stau_mixing.iter().zip([1000015, 2000015]);
        let third = staus.map(|(row, code)| row[hand].norm_sqr() * usual.mass(code).unwrap().powi(2)).sum();
        let [electron, muon] = [first, first + 2].map(|code| usual.mass(code).unwrap().powi(2));
        block(name, &[[electron, 0.0, 0.0], [0.0, muon, 0.0], [0.0, 0.0, third]])
    };
    let large = [
        without(&text, &["MASS", "STAUMIX"]),
        mass_block(&usual, code).replace("\n 1000021 ", "\n 1000021 -"),
        block("RVLMIX", &[pure(0), pure(2), pure(3), stau2, pure(5), pure(6), stau1]),
        soft("MSL2", 1000011, 0),
        soft("MSE2", 2000011, 1),
    ];
    let found = read(&large.concat());
    for code in SLEPTONS.into_iter().chain([37]) {
        assert_eq!(found.mass(code), usual.mass(code), "{code}");
    }
}
