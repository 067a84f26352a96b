//! The decays to two particles that the vertices allow and that nothing declares. They are in no table, but a
//! mediator has its width from them too.

use decay_model::{Family, Member, State, Undeclared};
use decay_numerics::two_body::TwoBody;

use crate::point::Point;

/// A table is in doubt if it lacks this part of its total width.
const SIZEABLE: f64 = 0.01;

/// Visits the open channels, each with what it and its conjugate add to the total width at tree level.
fn each(point: &Point, parent: State, mut visit: impl FnMut(&Family<3, Undeclared>, Member<3>, f64)) {
    // It is no fault if an input is missing that only these channels need, so a copy of the couplings finds that out.
    let mut copy = None;
    for family in point.catalogue.decays(parent).undeclared {
        point.each_lighter(family, parent, point.mass(parent), |member| {
            if let Some(kinematics) = TwoBody::new(point.masses_of(member.states)) {
                let couplings = copy.get_or_insert_with(|| point.couplings.clone());
                let squared = couplings.squared(&family.rules.squared, &member, &kinematics);
                visit(
                    family,
                    member,
                    member.multiplicity() * squared * kinematics.phase_space() / member.permutations(),
                );
            }
        });
    }
}

/// Their sum.
pub fn width(point: &Point, parent: State) -> f64 {
    let mut sum = 0.0;
    each(point, parent, |_, _, width| sum += width.max(0.0));
    sum
}

/// Names the largest that a table of this total width lacks, unless an exception covers it.
pub fn note(point: &Point, parent: State, total: f64) -> Option<String> {
    let mut largest = (SIZEABLE * total, None);
    each(point, parent, |family, member, width| {
        if !family.rules.is_excepted && width > largest.0 {
            largest = (width, Some((family.declaration, member)));
        }
    });
    let (width, Some((declaration, member))) = largest else { return None };
    let channel = format!("{} -> {}", point.name(parent), point.names(&member.states[1..]));
    Some(format!(
        "{channel} is open, with {width:.2e} GeV, but the table lacks it and any three-body diagram with one of these as \
         its mediator on shell: declare `decay {declaration};`"
    ))
}
