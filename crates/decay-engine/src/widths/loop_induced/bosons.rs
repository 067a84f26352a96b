//! The loops of a scalar's decay to two vector bosons.

use decay_model::{Loop, LoopLine, Member, Pair, State};
use decay_numerics::loops::Mass;
use num_complex::Complex64;

use crate::widths::loops::{LOOP_FACTOR, Loops, add};

/// The form factors that are even and odd under parity, over the gauge couplings.
pub fn form_factors(
    loops: &mut Loops,
    diagrams: &[Loop],
    declared: &[LoopLine],
    member: &Member<3>,
    legs: &[Mass; 3],
) -> Pair {
    let (point, mut indices, mut sum) = (loops.point, member.indices(), [Complex64::ZERO; 2]);
    for diagram in diagrams {
        let [Some(field), other, _] = diagram.lines else { continue };
        for first in field.members().filter(|&state| point.has(state)) {
            let partners = other.map_or(first.member..first.member + 1, |other| 0..other.size);
            for second in partners.map(|member| other.unwrap_or(field).at(member)).filter(|&state| point.has(state)) {
                (indices[3], indices[4]) = (first.member.into(), second.member.into());
                let mut vertices = [[Complex64::ZERO; 2]; 3];
                for (pair, link) in vertices.iter_mut().zip(diagram.vertices) {
                    *pair = point.couplings.pair(link, &indices);
                }
                if vertices[..diagram.vertices.len()].contains(&[Complex64::ZERO; 2]) {
                    continue;
                }
                let (mass, factor) = line(loops, declared, member, first);
                let (other_mass, other_factor) =
                    if second == first { (mass, factor) } else { line(loops, declared, member, second) };
                let kernel = point.catalogue.kernel(diagram.kernel);
                let value = kernel.of_loop(&mut loops.integrals, legs, &[mass, other_mass, Mass::ZERO], &vertices);
                add(&mut sum, 0.5 * LOOP_FACTOR * diagram.weight * (factor + other_factor), value);
            }
        }
    }
    sum
}

/// The mass in a particle's propagators, and the factor on its loops. A light fermion keeps its mass here, since its
/// loop is proportional to that.
fn line(loops: &mut Loops, declared: &[LoopLine], member: &Member<3>, state: State) -> (Mass, Complex64) {
    let (point, [i, j, k, ..]) = (loops.point, member.indices());
    let own = declared.iter().find(|line| line.field.holds(state));
    let (mass, factor) = own.map_or((None, Complex64::ONE), |own| {
        let [factor, mass] = point.couplings.formula(&own.values, [i, j, k, state.member.into()], &[]);
        (own.has_mass.then_some(mass.re), factor)
    });
    match mass.or(point.particle(state).is_light.then(|| point.mass(state))) {
        // The regulator must not stand in for a formula that failed.
        Some(mass) if mass.is_nan() => (loops.masses.of(state), mass.into()),
        Some(mass) => (loops.integrals.mass(mass.abs()), factor),
        None => (loops.masses.of(state), factor),
    }
}
