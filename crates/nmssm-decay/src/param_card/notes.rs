//! Where MadGraph will not do what the card's tables say.

use std::f64::consts::PI;

use super::Card;
use crate::{particle_name, subject};

const LIGHTEST_NEUTRALINO: i32 = 1000022;

/// The codes of the rows of the scalar mixing.
const SCALARS: [i32; 3] = [25, 35, 45];

/// MadGraph's other vertices are as far as this from ours.
const USUAL_DIFFERENCE: f64 = 0.1;

impl Card<'_> {
    /// MadGraph takes y_b from YD, which holds it at Q for the sparticles' sake. A decay chain divides the width
    /// that follows by the card's total, so it gets a wrong ratio. The note is for the Standard Model-like boson,
    /// whose table has `partial` GeV for b b̄.
    pub(super) fn note_bottom_yukawa(&mut self, code: i32, partial: f64) {
        let p = self.spectrum.parameters();
        let along_vev = |row: &[f64; 3]| (row[0] + p.tan_beta * row[1]).abs();
        let states = SCALARS.into_iter().zip(p.scalar_mixing);
        let Some((observed, [down, ..])) = states.max_by(|a, b| along_vev(&a.1).total_cmp(&along_vev(&b.1))) else {
            return;
        };
        let mass = self.mass(code);
        let velocity = (1.0 - (2.0 * self.mass(5) / mass).powi(2)).sqrt();
        let share = 3.0 * (p.y_bottom * down).powi(2) * mass * velocity.powi(3) / (16.0 * PI) / partial;
        if code == observed && share > 0.0 && (share - 1.0).abs() > USUAL_DIFFERENCE {
            let name = particle_name(code).unwrap_or_default();
            let matching = p.y_bottom / share.sqrt();
            self.notes.push(format!(
                "MadGraph's {name} -> b bbar is {share:.2} of the card's partial width, since YD holds y_b at Q, and a \
                 decay chain is off by as much: let Pythia decay {name}, or set YD 3 3 to {matching:.4e}"
            ));
        }
    }

    pub(super) fn note_reset_width(&mut self, code: i32, width: f64) {
        if code == LIGHTEST_NEUTRALINO && width > 0.0 {
            self.notes.push(format!(
                "MadGraph resets the width of neutralino1 to zero, which its model {} fixes: put this card's DECAY \
                 1000022 back into the event file before Pythia reads it",
                self.model()
            ));
        }
    }

    pub(super) fn note_what_the_model_lacks(&mut self) {
        let model = self.model();
        if self.twins_differ {
            self.notes.push(format!(
                "The first two generations of sfermions differ, and MadGraph's default restriction would make them \
                 equal: use `import model {model}-full`"
            ));
        }
        if !std::ptr::eq(subject(self.spectrum).catalogue, &*nmssm_channels::STANDARD) {
            self.notes.push(format!(
                "MadGraph's model {model} conserves R-parity, flavour and CP: only the decay tables of the card show \
                 their violation"
            ));
        }
        if self.spectrum.is_nmssm() && self.spectrum.parameters().a_kappa.is_some() {
            self.notes.push(
                "MadGraph's model nmssm has no term that breaks Z3, so its Higgs self-couplings will be off".into(),
            );
        }
    }
}
