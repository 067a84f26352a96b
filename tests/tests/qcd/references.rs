//! The factors of NMSDECAY and SDECAY, and the causes of the two places where they differ from ours.

use std::collections::BTreeMap;
use std::f64::consts::PI;
use std::sync::{Arc, LazyLock};

use decay_numerics::loops::{Bubble, Triangle, li2_real, tadpole};
use nmssm_decay::Spectrum;
use nmssm_decay_tests::{Key, points, totals};

use crate::model::{class, corrected};

/// A channel with a ratio over 1% and a reference correction under 50%.
struct Comparison {
    spectrum: Arc<Spectrum>,
    channel: Key,
    /// Those of the bottom and the top.
    masses: [f64; 2],
    ours: f64,
    theirs: f64,
}

static COMPARISONS: LazyLock<Vec<Comparison>> = LazyLock::new(|| {
    let mut comparisons = Vec::new();
    for point in ["nmssm", "mssm"].into_iter().flat_map(points) {
        let (spectrum, mut options, tree) = (Arc::new(point.spectrum()), point.options(), point.reference("tree"));
        (options.three_body, options.loops) = (false, false);
        let (ours, totals) = (corrected(&spectrum, &options), totals(&tree));
        let masses = [options.masses.first().map_or(4.54, |given| given.1), spectrum.mass(6).unwrap()];
        for (channel, factor) in point.reference("qcd_factor") {
            if tree[&channel] > 0.01 * totals[&channel.0] && (factor - 1.0).abs() < 0.5 {
                let (ours, theirs) = (ours[&channel].correction, factor - 1.0);
                comparisons.push(Comparison { spectrum: spectrum.clone(), channel, masses, ours, theirs });
            }
        }
    }
    comparisons
});

/// For each class and reference program, the sorted sizes of `difference`, where there is one.
fn differences(difference: impl Fn(&Comparison) -> Option<f64>) -> BTreeMap<String, Vec<f64>> {
    let mut classes: BTreeMap<String, Vec<f64>> = BTreeMap::new();
    for (c, gap) in COMPARISONS.iter().filter_map(|c| Some((c, difference(c)?))) {
        let program = if c.spectrum.is_nmssm() { "NMSDECAY" } else { "SDECAY" };
        classes.entry(format!("{program}: {}", class(&c.channel))).or_default().push(gap.abs());
    }
    classes.values_mut().for_each(|gaps| gaps.sort_by(f64::total_cmp));
    classes
}

fn assert_below(classes: &BTreeMap<String, Vec<f64>>, count: usize, quantile: f64, limit: f64) {
    let at = |gaps: &[f64]| gaps[((gaps.len() - 1) as f64 * quantile).round() as usize];
    let summary: Vec<_> = classes.iter().map(|(name, gaps)| (name, gaps.len(), at(gaps))).collect();
    println!("{summary:?}");
    assert!(summary.iter().all(|&(_, _, gap)| gap < limit), "{summary:?}");
    assert!(classes.values().map(Vec::len).sum::<usize>() >= count, "{summary:?}");
}

fn plain(is_wanted: impl Fn(&str) -> bool) -> BTreeMap<String, Vec<f64>> {
    differences(|c| is_wanted(&class(&c.channel)).then_some(c.ours - c.theirs))
}

#[test]
fn every_ino_vertex_of_the_third_generation_agrees() {
    assert_below(&plain(|class| class.contains(['N', 'C']) && !class.contains("squark")), 1000, 1.0, 1e-5);
}

/// The references cancel the running of five flavours, which leaves a few per cent.
#[test]
fn gluino_vertices_agree_to_some_per_cent() {
    let classes = plain(|class| class.contains("gluino"));
    for (quantile, limit) in [(0.5, 0.05), (0.9, 0.12), (1.0, 0.25)] {
        assert_below(&classes, 900, quantile, limit);
    }
}

/// The references put running quark masses in some loops.
#[test]
fn higgs_vertices_agree_to_some_per_cent() {
    let classes = plain(|class| class.contains(['H', 'A']));
    for (quantile, limit) in [(0.5, 0.01), (0.9, 0.03), (1.0, 0.06)] {
        assert_below(&classes, 70, quantile, limit);
    }
}

/// The correction of squark → quark neutralino without quark masses, in units of 4 αs/3π (Djouadi,
/// Hollik and Jünger), for κ γ < 1. κ and γ are the squared masses of the neutralino and the gluino over
/// the squark's, and `sign` is that of the product of their masses.
fn massless_correction(k: f64, g: f64, sign: f64) -> f64 {
    let dilogarithms = |x: f64| li2_real(x / (g * k - 1.0)) - li2_real(k * x / (g * k - 1.0));
    let (triangle, threshold) = (dilogarithms(g - 1.0) - dilogarithms(g + k - 2.0), (g - 1.0).abs().ln());
    let gluon =
        -(3.0 * k - 5.0) / (8.0 * (k - 1.0)) - PI * PI / 3.0 - 2.0 * li2_real(k) - (1.5 + k.ln()) * (1.0 - k).ln()
            + (3.0 * k - 4.0) * k / (4.0 * (k - 1.0).powi(2)) * k.ln();
    let legs = -(4.0 * g * g - 27.0 * g + 25.0) / (8.0 * (g - 1.0)) - 0.5 * (g * g - 1.0) * (threshold - g.ln())
        + (3.0 * g * g - 4.0 * g + 2.0) / (4.0 * (1.0 - g).powi(2)) * g.ln();
    let vertex = (1.0 - k).ln() / k
        + (g * g.ln() - (g - 1.0) * threshold) / (1.0 - k)
        + (k + g - 2.0) / (1.0 - k).powi(2) * triangle;
    gluon + legs + sign * (k * g).sqrt() * vertex
}

/// κ, γ and the unit of [`massless_correction`], for the decay of a light squark to an ino.
fn massless_arguments(c: &Comparison) -> Option<[f64; 3]> {
    ["squark -> N", "squark -> C"].contains(&class(&c.channel).as_str()).then_some(())?;
    let (g3, ino) = (c.spectrum.parameters().g3, c.channel.1.iter().map(|code| code.abs()).max()?);
    let ratio = |code: i32| Some((c.spectrum.mass(code)? / c.spectrum.mass(c.channel.0)?).powi(2));
    let (k, g) = (ratio(ino)?, ratio(1000021)?);
    (k * g < 1.0).then_some([k, g, g3 * g3 / (3.0 * PI * PI)])
}

#[test]
fn light_squarks_follow_the_closed_form() {
    let gaps = differences(|c| {
        let ([k, g, unit], p) = (massless_arguments(c)?, c.spectrum.parameters());
        let row = [1000022, 1000023, 1000025, 1000035, 1000045].iter().position(|&code| code == c.channel.1[1])?;
        let sign = (p.neutralino_mixing[row][0] * p.gluino_phase).powi(2).re.signum();
        Some(c.ours - unit * massless_correction(k, g, sign))
    });
    assert_below(&gaps, 800, 1.0, 1e-10);
}

/// They use it for charginos too, and without the sign.
/// NMSDECAY also has 3 (κ² − 4κ) for 3κ² − 4κ, which makes a pole at threshold.
#[test]
fn the_references_have_slips_in_that_closed_form() {
    let gaps = differences(|c| {
        let [k, g, unit] = massless_arguments(c)?;
        let misprint = if c.spectrum.is_nmssm() { -2.0 * k * k.ln() / (1.0 - k).powi(2) } else { 0.0 };
        Some(c.theirs - unit * (massless_correction(k, g, 1.0) + misprint))
    });
    assert_below(&gaps, 1200, 1.0, 1e-5);
}

/// The mixing angle of a flavour, and the finite part at Q of its counterterm in the on-shell scheme
/// of Eberl, Bartl and Majerotto.
fn on_shell_angle(c: &Comparison, flavour: i32, quark: f64) -> Option<[f64; 2]> {
    let p = c.spectrum.parameters();
    let (mixing, isospin, charge) =
        if flavour == 6 { (p.stop_mixing, 0.5, 2.0 / 3.0) } else { (p.sbottom_mixing, -0.5, -1.0 / 3.0) };
    let (angle, scale) = ((mixing[0][1] / mixing[0][0]).re.atan(), p.scale * p.scale);
    let [first, second] = [c.spectrum.mass(1000000 + flavour)?, c.spectrum.mass(2000000 + flavour)?].map(|m| m * m);
    let gluino = c.spectrum.mass(1000021)? * p.gluino_phase.powi(2).re;
    let bubble = |momentum: f64| Bubble::new(momentum, gluino * gluino, quark * quark).values(scale)[0].re;
    let to_z = |left: f64| 4.0 * (left * left - charge / isospin * p.g1 * p.g1 / (p.g1 * p.g1 + p.g2 * p.g2));
    let quartic = (4.0 * angle).sin() / 6.0 * (tadpole(second, scale) - tadpole(first, scale));
    let with_gluino = gluino * quark / 3.0 * (bubble(second) * to_z(angle.cos()) - bubble(first) * to_z(angle.sin()));
    Some([angle, p.g3 * p.g3 / (4.0 * PI * PI) * (quartic + with_gluino) / (first - second)])
}

/// What the references add by taking, in the gluino's triangle, the coefficient of the gluino's line for
/// C1, that of the parent's quark. `right` is each squark's right-handed part over its left-handed one.
fn wrong_coefficient(c: &Comparison, quarks: [f64; 2], right: [f64; 2]) -> Option<f64> {
    let (p, (parent, daughters)) = (c.spectrum.parameters(), &c.channel);
    let square = |code: i32| Some(c.spectrum.mass(code)?.powi(2));
    let gluino = c.spectrum.mass(1000021)? * p.gluino_phase.powi(2).re;
    let momenta = [square(*parent)?, square(daughters[0])?, square(daughters[1])?];
    let t = Triangle::new(momenta, [gluino, quarks[0], quarks[1]].map(|mass| mass * mass)).tensors(1.0);
    let charge_over_isospin = if parent % 10 == 6 { 4.0 / 3.0 } else { 2.0 / 3.0 };
    let weak_mixing = if daughters[0] == 23 { p.g1 * p.g1 / (p.g1 * p.g1 + p.g2 * p.g2) } else { 0.0 };
    let flips = (1.0 - 2.0 * charge_over_isospin * weak_mixing) * (quarks[0] * right[0] + quarks[1] * right[1]);
    let factor = momenta[0] + gluino * gluino - gluino * flips + quarks[0] * quarks[1] * right[0] * right[1];
    Some(p.g3 * p.g3 / (3.0 * PI * PI) * factor * (-t.c0 - 2.0 * t.c1 - t.c2).re)
}

/// They also renormalise the mixing on shell, though their tree has the DR-bar angle.
#[test]
fn the_references_have_a_wrong_tensor_coefficient_in_decays_to_w_and_z() {
    let gaps = differences(|c| {
        class(&c.channel).contains(['W', 'Z']).then_some(())?;
        let squarks = [c.channel.0, c.channel.1[1]];
        let quarks = squarks.map(|squark| c.masses[usize::from(squark % 10 == 6)]);
        let (mut right, mut scheme) = ([0.0; 2], 0.0);
        for leg in 0..2 {
            let [angle, counterterm] = on_shell_angle(c, squarks[leg] % 10, quarks[leg])?;
            right[leg] = if squarks[leg] < 2000000 { angle.tan() } else { -1.0 / angle.tan() };
            // The coupling is the product of the two squarks' left-handed parts.
            scheme -= 2.0 * counterterm * right[leg];
        }
        Some(c.ours + scheme + wrong_coefficient(c, quarks, right)? - c.theirs)
    });
    assert_below(&gaps, 100, 1.0, 1e-4);
}
