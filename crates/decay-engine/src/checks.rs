//! What is wrong with the model itself, as far as its declarations and the couplings of this point show.

use decay_model::{Check, Diagram, Link};

use crate::point::Point;

/// A sum counts as zero under this part of its terms. Inputs seldom have more digits.
const ROUNDING: f64 = 1e-5;

/// Beyond so many faulty vertices, the rest are only counted.
const NAMED: usize = 4;

/// It runs after the widths, and looks only at the vertices that they have used.
pub fn notes(point: &Point) -> Vec<String> {
    let mut faulty: Vec<&Check> = Vec::new();
    for check in point.catalogue.checks {
        let vertex = check.vertices[0].vertex;
        let is_named = faulty.iter().any(|known| known.vertices[0].vertex == vertex);
        if !is_named && point.couplings.is_used(vertex) && fails(point, check) {
            faulty.push(check);
        }
    }
    let complaints = faulty.iter().take(NAMED).map(|check| check.complaint);
    let mut notes: Vec<String> = point.catalogue.warnings.iter().copied().chain(complaints).map(String::from).collect();
    if faulty.len() > NAMED {
        notes.push(format!("Further vertices break a symmetry or gauge invariance: {} in all", faulty.len()));
    }
    notes
}

/// Whether, among all choices of members that take part, a sum is large beside the largest terms.
fn fails(point: &Point, check: &Check) -> bool {
    let legs = point.catalogue.vertices[check.vertices[0].vertex.index()].legs;
    let kernel = point.catalogue.kernel(check.kernel);
    let mut results = Vec::new();
    for mut choice in 0..legs.iter().map(|leg| usize::from(leg.size)).product() {
        let mut indices = [0; Link::LINES];
        let mut masses = [0.0; Diagram::MEDIATOR + 1];
        for (line, leg) in legs.iter().enumerate() {
            indices[line] = choice % usize::from(leg.size);
            choice /= usize::from(leg.size);
            masses[line] = point.mass(leg.at(indices[line] as u16));
        }
        if masses.iter().all(|mass| mass.is_finite()) {
            let entries = check.vertices.each_ref().map(|link| point.couplings.entry(link, &indices));
            kernel.residues(entries, &masses, &mut results);
        }
    }
    let largest = |part: usize| results.chunks(2).map(|pair| pair[part].l1_norm()).fold(0.0, f64::max);
    largest(0) > ROUNDING * largest(1)
}
