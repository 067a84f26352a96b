//! The conservation laws that vertices and decays obey.

use itertools::Itertools;
use num_traits::Zero;

use super::checker::Checked;
use crate::diagnostic::{Diagnostic, Span};
use crate::expr::Rational;
use crate::field::{Colour, Field};
use crate::model::Model;

/// Checks that these incoming fields can annihilate.
pub fn check(model: &Model, what: &str, span: Span, incoming: &[Field]) -> Checked<()> {
    let broken =
        |law: &str, reason: String| Err(Diagnostic::new(span, format!("this {what} breaks {law}")).help(reason));
    let count = |holds: &dyn Fn(Field) -> bool| incoming.iter().filter(|&&field| holds(field)).count();
    let with_colour = |colour: Colour| count(&|field| model.colour(field) == colour);

    let charge: Rational = incoming.iter().map(|&field| model.charge(field)).sum();
    if !charge.is_zero() {
        let charges = incoming.iter().map(|&field| model.charge(field)).join(", ");
        return broken("charge conservation", format!("the charges flowing in are {charges}"));
    }
    let (triplets, antitriplets) = (with_colour(Colour::Triplet), with_colour(Colour::Antitriplet));
    let octets = with_colour(Colour::Octet);
    if triplets % 3 != antitriplets % 3 || (triplets + antitriplets == 0 && octets == 1) {
        let reason = format!("flowing in are {triplets} triplets, {antitriplets} antitriplets and {octets} octets");
        return broken("colour conservation", reason);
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
