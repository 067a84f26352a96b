//! Masses that are set anew while the mixing stays.

use crate::codes::{CHARGINOS, NEUTRALINOS, PSEUDOSCALARS, SBOTTOMS, SCALARS, STAUS, STOPS};
use crate::cross_check;
use crate::spectrum::{Spectrum, listing};

/// The states that mix with each other.
const FAMILIES: [&[i32]; 7] = [&NEUTRALINOS, &CHARGINOS, &STOPS, &SBOTTOMS, &STAUS, &SCALARS, &PSEUDOSCALARS];

/// Loops move a mass by this share of itself, so the mixing fits such a change as well as it did before.
const SLIGHT: f64 = 0.03;

/// A mixing angle goes as the inverse of the splitting, and is off if that changes by this share.
const SPLITTING: f64 = 0.25;

impl Spectrum {
    /// A note if any of `masses`, given by the source's codes, no longer fits the mixing or the couplings.
    pub(crate) fn note_on_changed_masses(&self, masses: &[(i32, f64)]) -> Option<String> {
        let is_new = |&(code, mass): &(i32, f64)| self.mass(code).is_some_and(|old| (mass - old).abs() > SLIGHT * old);
        let canonical = masses.iter().map(|&(code, mass)| (self.canonical_code(code).saturating_abs(), mass));
        let mut changes: Vec<_> = canonical.collect();
        if !changes.iter().any(|change| change.0 > 24 && is_new(change)) {
            return None;
        }
        let (mut before, mut after) = (self.without_notes(), self.without_notes());
        for &(code, mass) in &changes {
            after.states.entry(code).and_modify(|state| state.mass = mass);
        }
        changes.retain(|change| change.0 > 24 && is_new(change) && after.mass(change.0) == Some(change.1));
        cross_check::run(&mut before);
        cross_check::run(&mut after);
        let splits: Vec<_> = changes.iter().filter(|change| self.splitting_changes(&after, change.0)).collect();
        let misfits =
            if splits.is_empty() && after.notes.len() > before.notes.len() { changes.iter().collect() } else { splits };
        let names: Vec<_> =
            misfits.iter().map(|(code, mass)| format!("{} ({mass} GeV)", self.file_code(*code))).collect();
        (!names.is_empty()).then(|| {
            format!(
                "The mass that is set for {} no longer fits the mixing and the couplings, which stay those of the \
                 spectrum; widths that depend on them may be wrong.",
                listing(&names, 120)
            )
        })
    }

    fn without_notes(&self) -> Self {
        Self { states: self.states.clone(), ..Self::draft(self.parameters.clone()) }
    }

    fn splitting_changes(&self, after: &Self, code: i32) -> bool {
        let family = FAMILIES.into_iter().find(|family| family.contains(&code)).unwrap_or_default();
        family.iter().filter(|&&other| other != code && self.mass(other).is_some()).any(|&other| {
            let [old, new] =
                [self, after].map(|spectrum| spectrum.masses_of([code, other])).map(|[own, other]| own - other);
            (new - old).abs() > SPLITTING * old.abs()
        })
    }
}
