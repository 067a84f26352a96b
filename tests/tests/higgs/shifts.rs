//! The Δ of m = y ⟨Hd⟩ (1 + Δ), and its place in the couplings.

use std::f64::consts::{FRAC_1_SQRT_2, PI, SQRT_2};

use decay_model::{Couplings, Field, Spin, State};
use nmssm_channels::STANDARD;
use nmssm_decay::Spectrum;
use nmssm_spectrum::calculator::{Input, Order};

use super::{assert_within, tables, width};

/// A tree-level spectrum with a large tan β, and sparticles far above the weak scale.
fn exact_spectrum(changes: &[(&str, f64)]) -> Spectrum {
    #[rustfmt::skip]
    let common = [
        ("tan_beta", 40.0), ("mu", 5e3), ("MA", 3e3), ("M1", -2e3), ("M2", 4e3), ("M3", 3e3), ("A_t", 7e3), ("A_b", 0.0),
        ("A_tau", 0.0), ("mQ3", 6e3), ("mU3", 4.5e3), ("mD3", 8e3), ("mL3", 3.5e3), ("mE3", 2.5e3),
    ];
    let mut input = Input::new();
    for (name, value) in common.iter().chain(changes) {
        input.set(name.parse().unwrap(), *value).unwrap();
    }
    input.spectrum(Order::Tree).unwrap()
}

/// What the loops of an ino and a sfermion add to a fermion's mass, as a part of it. They are summed over the mass
/// eigenstates, with the vertices of the sparticles' decays.
fn self_energy(spectrum: &Spectrum, fermion: i32) -> f64 {
    let mass = |state: State| spectrum.mass(STANDARD.particle(state).code);
    let masses: Vec<f64> = STANDARD.states().map(|state| mass(state).unwrap_or(0.0)).collect();
    let (couplings, mut sum) = (Couplings::new(&STANDARD, spectrum, None, &masses), 0.0);
    for vertex in STANDARD.vertices.iter().filter(|vertex| vertex.legs.len() == 3 && vertex.scheme.is_none()) {
        let leg = |is_it: &dyn Fn(&Field) -> bool| vertex.legs.iter().position(is_it);
        let odd = |spin| leg(&|field| STANDARD.is_odd(field.first) && STANDARD.particle(field.first).spin == spin);
        let own = leg(&|field| STANDARD.particle(field.first).code == fermion);
        let (Some(_), Some(ino), Some(sfermion)) = (own, odd(Spin::Fermion), odd(Spin::Scalar)) else { continue };
        for (a, b) in vertex.legs[ino].members().flat_map(|a| vertex.legs[sfermion].members().map(move |b| (a, b))) {
            let (Some(m), Some(scalar)) = (mass(a), mass(b)) else { continue };
            let mut indices = [0; 6];
            (indices[ino], indices[sfermion]) = (a.member.into(), b.member.into());
            let [left, right] = couplings.pair(&STANDARD.link(vertex, &[0, 1, 2]), &indices);
            let x = (scalar / m).powi(2);
            let bubble = 1.0 - 2.0 * (m / spectrum.parameters().scale).ln() - x * x.ln() / (x - 1.0);
            let colour = if STANDARD.particle(a).colours == 8 { 4.0 / 3.0 } else { 1.0 };
            sum -= colour * (left * right.conj()).re * m * bubble / (16.0 * PI * PI);
        }
    }
    let p = spectrum.parameters();
    sum / (if fermion == 5 { p.y_bottom } else { p.y_tau } * p.v * FRAC_1_SQRT_2 / p.tan_beta.hypot(1.0))
}

/// The terms that grow with tan β are those that are odd in μ. They scale the pseudoscalar's coupling by 1/(1 + Δ).
#[test]
fn the_shifts_are_the_self_energies_in_the_mass_basis() {
    let spectra = [5e3, -5e3].map(|mu| exact_spectrum(&[("mu", mu)]));
    let tables = spectra.each_ref().map(|spectrum| tables(spectrum, &[], |options| options.three_body = false));
    for fermion in [5, 15] {
        let expected = 0.5 * (self_energy(&spectra[0], fermion) - self_energy(&spectra[1], fermion));
        let [plus, minus] = tables.each_ref().map(|own| width(own.get(36).unwrap(), &[fermion, -fermion]).sqrt());
        assert!(expected.abs() > 0.02, "{expected}");
        assert_within((minus - plus) / (minus + plus), expected, 0.01, fermion);
    }
}

#[test]
fn a_heavy_doublet_has_one_coupling_to_leptons() {
    let tables = tables(&exact_spectrum(&[]), &[], |options| options.three_body = false);
    let [scalar, pseudoscalar, charged] =
        [(35, [15, -15]), (36, [15, -15]), (37, [16, -15])].map(|(code, pair)| width(tables.get(code).unwrap(), &pair));
    assert_within(scalar, pseudoscalar, 2e-3, "H");
    assert_within(charged, pseudoscalar, 2e-3, "H+");
}

/// With κ = 0 both terms of the mass have one Peccei–Quinn charge, so the axion's coupling does not see Δ.
#[test]
fn an_axion_couples_by_its_charge_alone() {
    let a_lambda = 5e3 * (40.0 + 1.0 / 40.0);
    let given = exact_spectrum(&[("lambda", 0.3), ("kappa", 0.0), ("A_lambda", a_lambda)]);
    // The symmetry is exact only if the couplings hold the same v as the mixing.
    let mut parameters = given.parameters().clone();
    parameters.fermi_constant = FRAC_1_SQRT_2 / parameters.v.powi(2);
    let spectrum = Spectrum::builder(parameters).masses(given.masses()).build().unwrap();
    let (p, tau, mass) = (spectrum.parameters(), spectrum.mass(15).unwrap(), 50.0);
    let in_hd = p.pseudoscalar_mixing[0][0] * p.tan_beta.hypot(1.0);
    let velocity = (1.0 - (2.0 * tau / mass).powi(2)).sqrt();
    let expected = SQRT_2 * p.fermi_constant * (tau * in_hd).powi(2) * mass * velocity / (8.0 * PI);
    let tables = tables(&spectrum, &[(36, mass)], |options| options.three_body = false);
    assert_within(width(tables.get(36).unwrap(), &[15, -15]), expected, 2e-3, "axion");
}
