//! A heavy particle's loop couples a scalar to photons through that particle's share of the β function.

use amplitude_algebra::one_loop::{Formula, OneLoop, Variable};
use amplitude_syntax::{Rational, Source, parse};

/// The even and the odd form factor of the one loop in a model, where the loop's mass is 1 and its legs
/// have none, for couplings of these values.
fn heavy_limit(declarations: &str, couplings: &[i128]) -> [Rational; 2] {
    let text = format!(
        "particle S: real_scalar, pdg = 25; particle photon: real_vector, massless, pdg = 22; gauge photon = 1;
        loop decay S -> photon photon; {declarations}"
    );
    let model = parse(&[Source { path: "loop.amp".into(), text }]).unwrap();
    let induced = OneLoop::new(&model).induced(&model.decays[0]).unwrap();
    let [ring] = &induced.loops[..] else { panic!("{} loops", induced.loops.len()) };
    let factorial = |n: u8| (1..=i128::from(n)).product::<i128>();
    let limit = |variable: Variable| match variable {
        Variable::Moment(_, [a, b]) => {
            Formula::constant(Rational::new(factorial(a) * factorial(b), factorial(a + b + 2)))
        }
        Variable::Line(_) => Formula::constant(1),
        _ => Formula::default(),
    };
    let mut parts = [Rational::from(0); 2];
    for term in &ring.terms {
        let value: Rational = term.formula.substitute(limit).terms().map(|(_, value)| value).sum();
        parts[term.part] += ring.weight * value * couplings[term.couplings[0]];
    }
    parts
}

/// With L = −F²/4 (1 − b ln m²(S)/16π²), the form factor is b ∂ ln m²/∂S, up to the sign of the
/// convention. Each vertex here makes that derivative 2.
#[test]
fn the_even_form_factor_is_the_coefficient_of_the_beta_function() {
    let fermion = "particle f: dirac, charge = 1, pdg = 1; vertex anti(f) f S { left = -1, right = -1 }";
    let quark = "particle f: dirac, triplet, charge = 2/3, pdg = 1; vertex anti(f) f S { left = -1, right = -1 }";
    let scalar = "particle s: scalar, charge = 1, pdg = 37; vertex anti(s) s S { value = -2 }";
    let vector = "particle W: vector, charge = 1, pdg = 24; vertex anti(W) W S { value = 2 }";
    for (declarations, couplings, b) in [
        (fermion, &[-1, -1][..], Rational::new(4, 3)),
        (quark, &[-1, -1], Rational::new(16, 9)),
        (scalar, &[-2], Rational::new(1, 3)),
        (vector, &[2], Rational::from(-7)),
    ] {
        assert_eq!(heavy_limit(declarations, couplings), [b * 2, 0.into()], "{declarations}");
    }
}

/// The anomaly makes it 3/2 of the even one.
#[test]
fn a_pseudoscalar_coupling_gives_the_odd_form_factor_alone() {
    let fermion = "particle f: dirac, charge = 1, pdg = 1; vertex anti(f) f S { left = I, right = -I }";
    let [even, odd] = heavy_limit(fermion, &[1, -1]);
    assert_eq!([even, odd * odd], [0.into(), 16.into()]);
}
