//! Masses that the settings give, and masses that the widths outgrow.

use crate::point::Point;
use crate::{DecayTable, Error};

/// The amplitudes sum over two polarisations of such a boson, so a mass would make them wrong.
pub fn refuse_massless(point: &Point) -> Result<(), Error> {
    for &(code, _) in point.settings.masses.iter().filter(|given| given.1 != 0.0) {
        if let Some(particle) = point.state(code).ok().map(|state| point.particle(state)).filter(|p| p.is_massless) {
            return Err(Error::Massless(particle.name));
        }
    }
    Ok(())
}

pub fn notes(point: &Point, tables: &[DecayTable]) -> Vec<String> {
    let broad: Vec<_> = tables.iter().filter(|table| table.width > table.mass).map(|table| table.name).collect();
    let broad = (!broad.is_empty()).then(|| {
        format!(
            "The width exceeds the mass, so perturbation theory fails and the table means little: {}",
            broad.join(", ")
        )
    });
    point.inputs.note_on_masses(&point.settings.masses).into_iter().chain(broad).collect()
}
