//! The conservation laws that vertices and decays obey.

use itertools::Itertools;
use num_traits::{CheckedAdd, Zero};

use super::checker::Checked;
use crate::colour::Colour;
use crate::diagnostic::{Diagnostic, Span};
use crate::expr::Rational;
use crate::field::Field;
use crate::model::Model;

/// Checks that these incoming fields can annihilate.
pub fn check(model: &Model, what: &str, span: Span, incoming: &[Field]) -> Checked<()> {
    let broken =
        |law: &str, reason: String| Err(Diagnostic::new(span, format!("this {what} breaks {law}")).help(reason));
    let count = |holds: &dyn Fn(Field) -> bool| incoming.iter().filter(|&&field| holds(field)).count();

    let charge = incoming.iter().try_fold(Rational::zero(), |sum, &field| sum.checked_add(&model.charge(field)));
    if charge != Some(Rational::zero()) {
        let charges = incoming.iter().map(|&field| model.charge(field)).join(", ");
        return broken("charge conservation", format!("the charges flowing in are {charges}"));
    }
    let colours = incoming.iter().map(|&field| model.colour(field)).filter(|&colour| colour != Colour::Singlet);
    if !make_a_singlet(&colours.clone().collect_vec()) {
        return broken(
            "colour conservation",
            format!("the colours flowing in are {}", colours.map(Colour::word).join(", ")),
        );
    }
    if count(&|field| model.particle(field).spin.is_fermionic()) % 2 == 1 {
        return broken("angular momentum conservation", "it has an odd number of fermions".into());
    }
    if let Some(law) = model.policy.conserved.iter().find(|law| !law.allows(incoming)) {
        let carriers = incoming.iter().filter(|field| law.thirds[field.particle] != 0);
        let carriers = carriers.map(|&field| model.field_name(field)).join(", ");
        return broken(&law.name, format!("of the fields flowing in, it is carried by {carriers}"));
    }
    Ok(())
}

/// Whether up to four colours, none of which is a singlet, can add up to one.
fn make_a_singlet(colours: &[Colour]) -> bool {
    match colours {
        [_] => false,
        [first, second] => *first == second.conjugate(),
        _ => colours.iter().map(|colour| colour.triality()).sum::<usize>() % 3 == 0,
    }
}
