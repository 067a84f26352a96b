//! The spectrum calculator against NMSSMTools 5.6.2 and SuSpect 2.41.

use nmssm_decay::{Options, Spectrum, decays};
use nmssm_decay_tests::{data, points, table_with};
use nmssm_spectrum::calculator::{Error, Input, Order};

/// A name, and whether a PDG code belongs to it.
type Class = (&'static str, fn(i32) -> bool);

/// Each accepted point's name, with our spectrum and NMSSMTools'.
fn pairs() -> Vec<(String, Spectrum, Spectrum)> {
    let with_input = points("nmssm").into_iter().filter(|point| point.folder.join("input.slha").exists());
    let compute = |point: nmssm_decay_tests::Point| match Input::from_slha(&point.read("input.slha"))
        .and_then(|input| input.spectrum(Order::Leading))
    {
        Ok(ours) => Some((point.name.clone(), ours, point.spectrum())),
        Err(Error::HighScale(_) | Error::BreaksZ3(_) | Error::Tachyon { .. }) => None,
        Err(error) => panic!("{}: {error}", point.name),
    };
    let pairs: Vec<_> = with_input.filter_map(compute).collect();
    assert!(pairs.len() >= 49, "{}", pairs.len());
    pairs
}

/// The median and the greatest size. `--nocapture` shows them.
fn summary(title: &str, mut differences: Vec<(f64, String)>) -> (f64, f64) {
    differences.sort_by(|a, b| a.0.abs().total_cmp(&b.0.abs()));
    let at = |share: f64| differences[((differences.len() - 1) as f64 * share) as usize].0.abs();
    let worst = &differences[differences.len() - 1].1;
    println!("{title}: median {:.2}, 95% under {:.2}, worst {:.2} ({worst})", at(0.5), at(0.95), at(1.0));
    (at(0.5), at(1.0))
}

#[test]
fn masses_agree() {
    let pairs = pairs();
    let classes: [Class; 6] = [
        ("all sparticles", |code| code > 1000000),
        ("neutralinos and charginos", |code| (1000022..1000046).contains(&code)),
        ("gluino", |code| code == 1000021),
        ("squarks", |code| code > 1000000 && code % 100 < 10),
        ("sleptons", |code| code > 1000000 && (11..20).contains(&(code % 100))),
        ("all Higgs bosons", |code| (25..47).contains(&code)),
    ];
    for (class, holds) in classes {
        let mut differences = Vec::new();
        for (name, ours, theirs) in &pairs {
            for (code, mass) in ours.masses().filter(|&(code, _)| holds(code)) {
                let other = theirs.mass(code).unwrap();
                differences.push((100.0 * (mass / other - 1.0), format!("{name}, {code}: {mass:.1} for {other:.1}")));
            }
        }
        let (median, worst) = summary(&format!("{class}, in per cent"), differences);
        // A light singlet's mass is a difference of large terms.
        let allowed = if holds(25) { 15.0 } else { 5.0 };
        assert!(median < 2.0 && worst < allowed, "{class}: median {median}, worst {worst}");
    }
}

/// The mass of the scalar that couples most strongly to W and Z.
fn standard_model_like(spectrum: &Spectrum) -> f64 {
    let p = spectrum.parameters();
    let states = p.scalar_mixing.iter().map(|row| (row[0] + p.tan_beta * row[1]).abs()).zip([25, 35, 45]);
    spectrum.mass(states.max_by(|a, b| a.0.total_cmp(&b.0)).unwrap().1).unwrap()
}

#[test]
fn the_standard_model_like_higgs_mass_agrees() {
    let difference = |(name, ours, theirs)| (standard_model_like(&ours) - standard_model_like(&theirs), name);
    let (median, worst) = summary("SM-like Higgs boson, in GeV", pairs().into_iter().map(difference).collect());
    assert!(worst < 5.0, "median {median}, worst {worst}");
}

/// The running parameters of an MSSM spectrum, as an input.
fn mssm_input(point: &nmssm_decay_tests::Point) -> Input {
    let (text, spectrum) = (point.read("spectrum.slha"), point.spectrum());
    let (document, p) = (slha_format::Document::parse(&text).unwrap(), spectrum.parameters());
    let entries = |name| {
        let entries = document.blocks_named(name).flat_map(|block| block.entries());
        entries.map(|entry| entry.indexed::<1>().unwrap()).map(|([index], value)| (index, value)).collect::<Vec<_>>()
    };
    let mut extpar = vec![(0, p.scale), (11, p.a_top.re), (12, p.a_bottom.re), (13, p.a_tau.re), (23, p.mu.re)];
    extpar.extend([(25, p.tan_beta), (26, spectrum.mass(36).unwrap())]);
    extpar.extend(entries("MSOFT").into_iter().filter(|(index, _)| !matches!(index, 21 | 22)));
    let lines =
        |entries: Vec<(i32, f64)>| entries.iter().map(|(i, value)| format!(" {i} {value}\n")).collect::<String>();
    Input::from_slha(&format!("BLOCK SMINPUTS\n{}BLOCK EXTPAR\n{}", lines(entries("SMINPUTS")), lines(extpar))).unwrap()
}

#[test]
fn mssm_masses_agree_with_suspect() {
    let (mut sparticles, mut higgs_bosons) = (Vec::new(), Vec::new());
    for point in points("mssm") {
        let (ours, theirs) = (mssm_input(&point).spectrum(Order::Leading).unwrap(), point.spectrum());
        for (code, mass) in ours.masses().filter(|&(code, _)| code > 24) {
            let other = theirs.mass(code).unwrap();
            let difference =
                (100.0 * (mass / other - 1.0), format!("{}, {code}: {mass:.1} for {other:.1}", point.name));
            if code > 1000000 { &mut sparticles } else { &mut higgs_bosons }.push(difference);
        }
    }
    for (class, differences) in [("MSSM sparticles", sparticles), ("MSSM Higgs bosons", higgs_bosons)] {
        let (median, worst) = summary(&format!("{class}, in per cent"), differences);
        assert!(median < 1.0 && worst < 15.0, "{class}: median {median}, worst {worst}");
    }
}

/// A spectrum with these gaugino and higgsino masses, and all else heavy.
fn inos(m1: f64, m2: f64, mu: f64) -> Spectrum {
    let heavy: String = [3, 26, 33, 36, 43, 46, 49].map(|index| format!(" {index} 3e4\n")).concat();
    let text = format!("BLOCK MINPAR\n 3 40\nBLOCK EXTPAR\n 1 {m1}\n 2 {m2}\n 23 {mu}\n 11 0\n 12 0\n 13 0\n{heavy}");
    Input::from_slha(&text).unwrap().spectrum(Order::Leading).unwrap()
}

fn gap(spectrum: &Spectrum) -> f64 {
    spectrum.mass(1000024).unwrap() - spectrum.mass(1000022).unwrap()
}

fn lacks_splitting(spectrum: &Spectrum) -> Option<&String> {
    spectrum.notes().iter().find(|note| note.contains("lacks the radiative splitting"))
}

/// The one-loop gaps of a pure wino and a pure higgsino, from a separate calculation. The higgsinos' hold 40 to 50 MeV
/// of mixing at tree level.
#[test]
fn loops_lift_the_chargino_above_its_neutralino() {
    for (m1, m2, mu, expected) in
        [(3e3, 150.0, 3e4, 0.1544), (3e3, -500.0, 3e4, 0.1601), (1e5, 1e5, 200.0, 0.3398), (1e5, 1e5, 1000.0, 0.3828)]
    {
        let spectrum = inos(m1, m2, mu);
        assert!((gap(&spectrum) / expected - 1.0).abs() < 0.02, "{m2}, {mu}: {}", gap(&spectrum));
        assert_eq!(lacks_splitting(&spectrum), None);
    }
    let length = decays(&inos(3e3, 500.0, 3e4), &Options::default()).unwrap().get(1000024).unwrap().decay_length();
    assert!((0.055..0.07).contains(&length), "{length}");
}

#[test]
fn no_mixing_takes_the_gap_under_that_of_the_wino() {
    for mu in [-3e4, -1e4, -2e3, -520.0, -200.0, 200.0, 500.0, 2e3, 1e4] {
        let spectrum = inos(3e3, 500.0, mu);
        assert!(gap(&spectrum) > 0.15 && lacks_splitting(&spectrum).is_none(), "{mu}: {}", gap(&spectrum));
    }
}

/// NMSSMTools 5.6.2 has the gap of the mixing alone, 120 MeV. The note's mass and length are checked against the tables.
#[test]
fn a_file_without_those_loops_gets_a_note_with_the_true_lifetime() {
    let text = std::fs::read_to_string(data().join("cases/higgsino-without-splitting.slha")).unwrap();
    let spectrum = Spectrum::from_slha(&text).unwrap();
    let words = lacks_splitting(&spectrum).unwrap().split(' ');
    let [loops, _, mass, length] = words.filter_map(|word| word.parse().ok()).collect::<Vec<f64>>()[..] else {
        panic!("{:?}", spectrum.notes())
    };
    assert!((loops - 328.0).abs() < 5.0, "{loops}");
    let table = table_with(&spectrum, 1000024, &[(1000024, mass)], |_| ());
    assert!((length / table.decay_length() - 1.0).abs() < 0.1, "{length} against {}", table.decay_length());
    let with_loops = text.replace("5.16240638E+02", &mass.to_string());
    assert_eq!(lacks_splitting(&Spectrum::from_slha(&with_loops).unwrap()), None);
}
