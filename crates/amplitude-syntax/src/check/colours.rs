//! The colour tensors of a `rule`, and which way their indices point.

use itertools::Itertools;

use super::checker::Checked;
use super::terms::WrittenColour;
use crate::colour::Colour::{self, Antisextet, Antitriplet, Octet, Sextet, Triplet};
use crate::colour::{ColourFactor, ColourIndex};
use crate::diagnostic::{Diagnostic, Span};

/// The name of each tensor, with the lists of incoming colours that it can join.
pub const TENSORS: [(&str, &[&[Colour]]); 7] = [
    (
        "colour_delta",
        &[
            &[Antitriplet, Triplet],
            &[Triplet, Antitriplet],
            &[Octet, Octet],
            &[Antisextet, Sextet],
            &[Sextet, Antisextet],
        ],
    ),
    ("T", &[&[Octet, Antitriplet, Triplet]]),
    ("f", &[&[Octet, Octet, Octet]]),
    ("d", &[&[Octet, Octet, Octet]]),
    ("colour_epsilon", &[&[Triplet, Triplet, Triplet], &[Antitriplet, Antitriplet, Antitriplet]]),
    ("K6", &[&[Antisextet, Triplet, Triplet], &[Sextet, Antitriplet, Antitriplet]]),
    ("T6", &[&[Octet, Antisextet, Sextet]]),
];

/// The most colour tensors in one term.
const MAX_FACTORS: usize = 4;

/// The factors of one term, on legs of these colours. With none written, the colours must fix them.
pub fn factors(written: &[WrittenColour], legs: &[Colour], span: Span) -> Checked<Vec<ColourFactor>> {
    if written.is_empty() {
        return ColourFactor::implied(legs).ok_or_else(|| {
            Diagnostic::new(span, "a term of this rule has no colour tensor, and the legs' colours do not fix one")
        });
    }
    if written.len() > MAX_FACTORS {
        return Err(Diagnostic::new(span, format!("a term has more than {MAX_FACTORS} colour tensors")));
    }
    let counts = written.iter().flat_map(|factor| &factor.indices).copied().counts();
    let wanted = |index: &ColourIndex| if matches!(index, ColourIndex::Leg(_)) { 1 } else { 2 };
    let coloured = (0..).zip(legs).filter(|(_, colour)| **colour != Colour::Singlet);
    let lacks_leg = coloured.into_iter().any(|(leg, _)| !counts.contains_key(&ColourIndex::Leg(leg)));
    if lacks_leg || counts.iter().any(|(index, &count)| count != wanted(index)) {
        return Err(Diagnostic::new(written[0].span, "the colour indices of this term do not match")
            .help("each coloured leg stands in one colour tensor, and each summed name stands twice"));
    }
    let candidates = written.iter().map(|factor| fitting(factor, legs)).collect::<Checked<Vec<_>>>()?;
    candidates.into_iter().multi_cartesian_product().find(|factors| sums_match(factors)).ok_or_else(|| {
        Diagnostic::new(written[0].span, "a summed colour index of this term does not join a colour to its conjugate")
    })
}

/// The readings of a tensor that fit the colours of its legs.
fn fitting(written: &WrittenColour, legs: &[Colour]) -> Checked<Vec<ColourFactor>> {
    let (name, signatures) = TENSORS[written.tensor];
    let fits = |(colour, index): &(Colour, ColourIndex)| match index {
        ColourIndex::Leg(leg) => legs[usize::from(*leg)] == *colour,
        ColourIndex::Summed(_) => true,
    };
    let factor = |colours: &&[Colour]| ColourFactor {
        indices: colours.iter().copied().zip(written.indices.iter().copied()).collect(),
        is_d: name == "d",
    };
    let found = signatures.iter().map(factor).filter(|factor| factor.indices.iter().all(fits)).collect_vec();
    if found.is_empty() {
        let words = |colours: &&[Colour]| format!("({})", colours.iter().map(|colour| colour.word()).join(", "));
        return Err(Diagnostic::new(written.span, format!("`{name}` does not fit the colours of these legs"))
            .help(format!("it takes {}; `anti(q)` is an antitriplet", signatures.iter().map(words).join(" or "))));
    }
    Ok(found)
}

fn sums_match(factors: &[ColourFactor]) -> bool {
    let indices = factors.iter().flat_map(|factor| &factor.indices);
    indices.tuple_combinations().all(|(first, second)| first.1 != second.1 || first.0 == second.0.conjugate())
}
