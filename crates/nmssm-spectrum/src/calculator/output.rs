//! A computed spectrum as SLHA blocks: in the layout that NMSSMTools writes, or as SLHA1 for the MSSM.

use std::array::from_fn;

use slha_format::Writer;

use super::input::{Input, PROGRAM};
use super::lagrangian::{D, E, KAPPA, L, LAMBDA, Lagrangian, Q, U};
use super::order::Order;
use super::parameter::Parameter;
use super::states::States;

pub(super) fn write_spectrum(
    writer: &mut Writer,
    input: &Input,
    order: Order,
    lagrangian: &Lagrangian,
    states: &States,
) {
    writer.block("SPINFO", "");
    writer.text_entry(1, PROGRAM, "spectrum calculator");
    writer.text_entry(2, env!("CARGO_PKG_VERSION"), "version");
    writer.text_entry(3, order.warning(), "");
    input.notes.iter().for_each(|note| writer.text_entry(3, note, ""));
    writer.block("MASS", "");
    let mut masses = states.masses.clone();
    masses.sort_by_key(|&(code, _)| (code % 1000000 > 20, code > 1000000, code % 1000000, code));
    for (code, mass) in masses {
        writer.entry(&[code], mass, "");
    }
    input.write_masses(writer);
    if lagrangian.has_singlet() {
        write_matrix(writer, "NMHMIX", &states.scalar_mixing);
        write_matrix(writer, "NMAMIX", &states.pseudoscalar_mixing);
        write_matrix(writer, "NMNMIX", &states.neutralino_mixing);
    } else {
        let [down, up, _] = states.scalar_mixing[0];
        writer.block("ALPHA", "");
        writer.entry(&[], (-down / up).atan(), "alpha");
        let corner: [[f64; 4]; 4] = from_fn(|row| from_fn(|column| states.neutralino_mixing[row][column]));
        write_matrix(writer, "NMIX", &corner);
    }
    write_matrix(writer, "UMIX", &states.chargino_u);
    write_matrix(writer, "VMIX", &states.chargino_v);
    for (name, mixing) in ["STOPMIX", "SBOTMIX", "STAUMIX"].into_iter().zip(&states.sfermion_mixing) {
        write_matrix(writer, name, mixing);
    }
    write_couplings(writer, input, lagrangian);
    write_soft_masses(writer, lagrangian);
}

fn write_matrix<const N: usize>(writer: &mut Writer, name: &str, rows: &[[f64; N]]) {
    writer.block(name, "");
    for (i, row) in (1..).zip(rows) {
        for (j, &entry) in (1..).zip(row) {
            writer.entry(&[i, j], entry, "");
        }
    }
}

fn write_couplings(writer: &mut Writer, input: &Input, lagrangian: &Lagrangian) {
    let p = lagrangian.parameters();
    let mut list = |name, entries: &[(f64, &str)]| {
        writer.block_at_scale(name, p.scale, "");
        for (index, &(value, comment)) in (1..).zip(entries) {
            writer.entry(&[index], value, comment);
        }
    };
    let (mu, heavy_doublet) = (lagrangian.mu, lagrangian.heavy_doublet_squared());
    list("GAUGE", &[(p.g1, "g'"), (p.g2, "g"), (p.g3, "g3")]);
    let (a_lambda, a_kappa) = (lagrangian.trilinear[LAMBDA], lagrangian.trilinear[KAPPA]);
    if lagrangian.has_singlet() {
        list(
            "NMSSMRUN",
            &[(p.lambda, "lambda"), (p.kappa, "kappa"), (a_lambda, "A_lambda"), (a_kappa, "A_kappa"), (mu, "mu")],
        );
    }
    list("HMIX", &[(mu, "mu"), (p.tan_beta, "tan_beta"), (p.v, "v"), (heavy_doublet, "MA^2")]);
    // These hold at the stop scale, so nothing else would show that EXTPAR has been edited since.
    for parameter in [Parameter::MA, Parameter::MP].into_iter().filter(|_| lagrangian.has_singlet()) {
        if let Some(value) = input.get(parameter) {
            writer.entry(&[parameter.location().1], value, &format!("{parameter}, as given"));
        }
    }
    let yukawas = ["YU", "YD", "YE"].into_iter().zip(lagrangian.yukawa);
    for (name, value) in yukawas.chain(["AU", "AD", "AE"].into_iter().zip(lagrangian.trilinear)) {
        writer.block_at_scale(name, p.scale, "");
        writer.entry(&[3, 3], value, "");
    }
}

fn write_soft_masses(writer: &mut Writer, lagrangian: &Lagrangian) {
    writer.block_at_scale("MSOFT", lagrangian.scale, "");
    for (index, mass) in (1..).zip(lagrangian.gaugino) {
        writer.entry(&[index], mass, &format!("M{index}"));
    }
    let [hd, hu, _] = lagrangian.higgs_soft_masses();
    writer.entry(&[21], hd, "mHd^2, at tree level");
    writer.entry(&[22], hu, "mHu^2, at tree level");
    for (field, name, base) in [(L, "mL", 30), (E, "mE", 33), (Q, "mQ", 40), (U, "mU", 43), (D, "mD", 46)] {
        for (generation, soft) in (1..).zip(lagrangian.soft) {
            let mass = soft[field].abs().sqrt().copysign(soft[field]);
            writer.entry(&[base + generation], mass, &format!("{name}{generation}"));
        }
    }
}
