//! Two-body families.

use amplitude_algebra::lorentz::Symbol;
use amplitude_algebra::polynomial::Polynomial;
use amplitude_algebra::{Derivation, derive_scalar_part};
use amplitude_syntax::{Decay, Rational};
use decay_ir::tape::{Builder, Leaf, Signature};
use decay_ir::{HadronicRules, KernelId, Squared};
use itertools::Itertools;

use crate::arithmetic::{bilinear, square};
use crate::context::Context;
use crate::library::Library;
use crate::residues;
use crate::titles::{self, Title};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Variable {
    Mass(Symbol),
    /// m0² − (m1 + m2)². In terms of it, a width that vanishes at threshold does so term by term.
    Excess,
}

/// The square of a decay that has a diagram.
pub fn squared(context: &Context, decay: &Decay, derivation: &Derivation, library: &mut Library) -> Squared {
    let kernel = match library.two_body.get(&derivation.pattern) {
        Some(&known) => known,
        None => kernel(context, decay, derivation, library),
    };
    library.two_body.insert(derivation.pattern, kernel);
    Squared { vertex: context.link(&derivation.diagrams[0].tree.vertices[0], 3, 3), kernel }
}

fn kernel(context: &Context, decay: &Decay, derivation: &Derivation, library: &mut Library) -> KernelId {
    let mass = |leg: u8| Polynomial::variable(Variable::Mass(Symbol::Mass(leg)));
    let variable = |symbol: Symbol| match symbol {
        Symbol::Dot(..) => &mass(1) * &mass(2) + Polynomial::variable(Variable::Excess).scaled(Rational::new(1, 2)),
        _ => Polynomial::variable(Variable::Mass(symbol)),
    };
    let tape = Builder::default();
    let read = |variable: Variable| match variable {
        Variable::Mass(symbol) => residues::mass(&tape, symbol),
        Variable::Excess => tape.read(Leaf::Excess),
    };
    let forms = residues::residues(context, &tape, &derivation.diagrams[0]).into_iter().enumerate();
    let forms = forms.map(|(number, form)| tape.label(form, format!("f{number}"))).collect_vec();
    let terms = square(&tape, &forms, |k, l| derivation.squares[k][l].substitute(variable));
    let (weight, sum) = bilinear(&tape, terms, &read);
    let value = tape.times(tape.number(weight), sum);
    library.kernel(tape.finish(Signature::TwoBody, &[], &[value]), || {
        let legend = titles::legend('f', derivation.structures.iter());
        let comment = format!("`{}`{legend}", context.model.decay_name(decay));
        Title::new(format!("two_body_{}", titles::legs(context.model, decay)), comment)
    })
}

/// The squares of a decay to a particle and a virtual boson that turns into hadrons.
pub fn hadronic(context: &Context, decay: &Decay, derivation: &Derivation, library: &mut Library) -> HadronicRules {
    let vector = squared(context, decay, derivation, library);
    let scalar_part = derive_scalar_part(context.model, decay, 2, &mut library.patterns);
    if !scalar_part.diagrams.is_empty() {
        return HadronicRules { vector, scalar: squared(context, decay, &scalar_part, library) };
    }
    let tape = Builder::default();
    let zero = tape.number(0.0);
    let title = || Title::new("two_body_zero", "a conserved current, which has no part of spin 0");
    let kernel = library.kernel(tape.finish(Signature::TwoBody, &[], &[zero]), title);
    HadronicRules { scalar: Squared { vertex: vector.vertex, kernel }, vector }
}
