//! The factor √Z of a leg whose self-energy is near a threshold.
//!
//! It diverges as 1/velocity just below the mass of the two lines in its loop, and with it the QCD correction of
//! every channel with that leg. The widths of the lines cut this off. So within two widths of the threshold, √Z is
//! a blend of its values on both sides, neither taken nearer than one width.

use decay_model::State;

use crate::point::Point;
use crate::widths::fade::fade;
use crate::widths::mediators::MediatorWidths;

/// The masses at which to take √Z, each with its weight. `None` if its own mass will do.
pub fn smeared_shell(point: &Point, widths: &MediatorWidths, leg: State) -> Option<[(f64, f64); 2]> {
    let mass = Some(point.mass(leg)).filter(|_| point.settings.is_smooth() && point.settings.three_body)?;
    // The divergence grows with the lighter line's mass, so of several thresholds that with the heaviest counts.
    let mut strongest: Option<[f64; 3]> = None;
    for diagram in point.catalogue.decays(leg).self_energy {
        let [Some(first), Some(second), _] = diagram.lines else { continue };
        for lines in first.members().flat_map(|a| second.members().map(move |b| [a, b])) {
            let [a, b] = point.masses_of(lines);
            let is_massive = lines.iter().all(|&line| !point.particle(line).is_light) && a.min(b) > 0.0;
            if is_massive && (mass - a - b).abs() < 0.1 * mass && strongest.is_none_or(|[known, ..]| a.min(b) > known) {
                let width = (widths.of(lines[0]) + widths.of(lines[1])).min(0.05 * mass);
                if (mass - a - b).abs() < 2.0 * width {
                    strongest = Some([a.min(b), a + b, width]);
                }
            }
        }
    }
    let [_, threshold, width] = strongest?;
    let x = (mass - threshold) / (2.0 * width);
    let (distance, below) = (width * (1.0 + x * x), fade(0.5 * (x + 1.0)));
    Some([(threshold - distance, below), (threshold + distance, 1.0 - below)])
}
