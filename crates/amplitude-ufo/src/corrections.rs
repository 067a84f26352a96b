//! The declarations that give a model its loop-induced decays and QCD corrections.

use crate::formula::Formula;
use crate::functions::size;
use crate::particles::{GLUON, PHOTON, Particles, Spin};
use crate::vertices::{Vertex, Vertices};

pub fn declarations(particles: &Particles, vertices: &Vertices) -> String {
    let gauge = |code: i32| {
        let (boson, coupling) = vertices.list.iter().find_map(|vertex| gauge_coupling(code, vertex, particles))?;
        Some(format!("gauge {boson} = {coupling};\n"))
    };
    let [photon, gluon] = [PHOTON, GLUON].map(gauge);
    if photon.is_none() && gluon.is_none() {
        return String::new();
    }
    let qcd = match gluon {
        None => String::new(),
        Some(_) if vertices.list.iter().any(|vertex| joins_coloured_matter(vertex, particles)) => format!(
            "for parent in [{}] {{\n    note parent if qcd * width \"has no QCD corrections, since those of \
             this model need counterterms that a UFO does not state\";\n}}\n",
            particles.names(|particle| particle.has_table() && particle.colour != 1)
        ),
        Some(_) => format!("rule corrected: from = parents;\n{}", yukawa_note(particles, vertices)),
    };
    format!(
        "\n{}{}every loop decay of parents;\nrule alone: from = spin(1/2), with = codes({PHOTON}, {PHOTON});\n{qcd}",
        photon.unwrap_or_default(),
        gluon.unwrap_or_default()
    )
}

/// Many cards have the b quark's pole mass in its Yukawa coupling, which makes the corrected width twice too large.
fn yukawa_note(particles: &Particles, vertices: &Vertices) -> String {
    let with_bottoms = |vertex: &Vertex| match vertex.legs[..] {
        [first, second, boson] if [first, second].iter().all(|&leg| particles.of(leg).code == 5) => {
            Some(particles.of(boson).code)
        }
        _ => None,
    };
    let codes: Vec<i32> = vertices.list.iter().filter_map(with_bottoms).collect();
    let scalars = particles.names(|own| own.spin == Spin::Scalar && own.has_table() && codes.contains(&own.code));
    if scalars.is_empty() {
        return String::new();
    }
    format!(
        "for parent in [{scalars}] {{\n    note parent if qcd * (quark_ratio - 0.1) \"has QCD corrections that take the \
         card's Yukawa couplings as running ones, so those should not hold pole masses\";\n}}\n"
    )
}

/// The boson's name and the size of its coupling, if this is its vertex with a charged fermion or a triplet.
fn gauge_coupling<'a>(code: i32, vertex: &Vertex, particles: &'a Particles) -> Option<(&'a str, Formula)> {
    let &[barred, fermion, boson] = &vertex.legs[..] else { return None };
    let boson = particles.of(boson);
    let is_gauge = boson.code == code && boson.is_massless && boson.is_self_conjugate() && boson.spin == Spin::Vector;
    let has_unit_charge = match boson.colour {
        8 => code == GLUON && particles.colour(fermion).abs() == 3,
        _ => code == PHOTON && particles.charge(fermion).abs() == 1.0,
    };
    let coupling = vertex.terms.get(&(String::new(), "gamma(3) * P_L".into()))?;
    (is_gauge && has_unit_charge && barred == particles.anti(fermion)).then(|| (&*boson.name, size(coupling)))
}

/// With such a vertex, as a gluino's, the gluon's loops are only a part of the correction. The rest depends on
/// quartic couplings and on how the mixing angles are renormalised.
fn joins_coloured_matter(vertex: &Vertex, particles: &Particles) -> bool {
    let is_matter = |&leg| particles.colour(leg) != 1 && particles.of(leg).code != GLUON;
    vertex.legs.len() == 3 && vertex.legs.iter().all(is_matter)
}
