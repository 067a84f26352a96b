//! One-loop results: polynomials in masses and scalar integrals.

use amplitude_syntax::Particle;

use crate::polynomial::Polynomial;

/// What a one-loop formula depends on. Legs and lines are numbered from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Variable {
    /// The mass of a leg.
    Leg(u8),
    /// The mass of a line of the loop.
    Line(u8),
    /// The parent's mass less the daughters'.
    Gap,
    /// The inverse propagator of a line, or of a leg that has emitted. No result holds it.
    Denominator(u8),
    /// A0 of a line.
    Tadpole(u8),
    /// B0 at the mass of a leg, with the two lines that meet there.
    Bubble(u8),
    /// B1 of a self-energy.
    VectorBubble,
    /// The derivative by p² of a self-energy's B0 or B1.
    Slope(u8),
    /// C0.
    Triangle,
    /// ln(m²/Q²) of a leg.
    Log(u8),
    /// ln(λ²/Q²), where λ is the mass that regulates the gluon.
    SoftLog,
    /// C0 with a gluon between the two other legs.
    Exchange(u8),
    /// The integral of 1 over the phase space of an emitted gluon.
    Volume,
    /// That of 1/xi, where xi is a leg's inverse propagator.
    Inverse(u8),
    /// That of xi/xj.
    Ratio(u8, u8),
    /// That of 1/(xi xj).
    Eikonal(u8, u8),
    /// The integral of sᵃ tᵇ/Δ over the Feynman parameters of a triangle in which a line emits a massless
    /// vector, given that line, a and b. s belongs to the other line, and t to the emitter's half next
    /// to the parent.
    Moment(u8, [u8; 2]),
}

/// A polynomial in masses that is linear in the integrals.
pub type Formula = Polynomial<Variable>;

/// A real symmetric matrix in the one or two couplings of a vertex, which parity exchanges: its
/// diagonal entry, and the other.
pub type Form = [Formula; 2];

/// The same with the parent's mass written through the gap, so that it keeps its digits at threshold.
pub fn through_gap(formula: &Formula) -> Formula {
    let parent: Formula = [Variable::Leg(1), Variable::Leg(2), Variable::Gap].map(Formula::variable).into_iter().sum();
    formula
        .substitute(|variable| if variable == Variable::Leg(0) { parent.clone() } else { Formula::variable(variable) })
}

/// The matrix with these entries, for a vertex with so many couplings.
pub fn form(couplings: usize, mut entry: impl FnMut(usize) -> Formula) -> Form {
    [0, 1].map(|other| if other < couplings { entry(other) } else { Formula::default() })
}

/// The limit in which light legs and lines, and auxiliary lines, have no mass.
pub fn massless(formula: &Formula, legs: &[&Particle], lines: &[&Particle]) -> Formula {
    formula.without(|variable| match variable {
        Variable::Leg(leg) => legs[usize::from(leg)].is_light,
        Variable::Line(n) | Variable::Tadpole(n) => {
            lines[usize::from(n)].is_light || lines[usize::from(n)].is_auxiliary
        }
        _ => false,
    })
}
