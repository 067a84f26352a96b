//! Sums of ratios over the channels that have certain daughters, which may be groups or roles.

use std::cell::OnceCell;

use decay_cascade::Table;
use decay_engine::{DecayTables, Role, Settings, Subject};
use decay_scan::parts::{Calculation, Cast, Computed, FinalState, with_cascade_tables};
use pyo3::prelude::*;

use crate::error::refusal;
use crate::options::Options;
use crate::reading::Reading;

/// Only `invisible` needs the other particles' tables, so they are computed when it asks.
struct OnDemand<'a> {
    subject: Subject<'a>,
    settings: Settings,
    tables: OnceCell<Option<DecayTables>>,
}

impl Calculation for OnDemand<'_> {
    fn table(&self, code: i32) -> Option<Table> {
        let Self { subject, ref settings, .. } = *self;
        let compute = || decay_engine::decays(subject, &with_cascade_tables(subject.catalogue, settings)).ok();
        Computed { subject, settings, tables: self.tables.get_or_init(compute).as_ref()? }.table(code)
    }

    fn role(&self, role: Role) -> Option<i32> {
        role.code(self.subject, &self.settings).ok().flatten()
    }
}

/// The column `br(parent -> daughters)`, for channels in the spectrum's codes.
pub fn ratio<'a>(
    spectrum: &Reading,
    options: &Options,
    parent: i32,
    daughters: &str,
    channels: impl Iterator<Item = (&'a [i32], f64)>,
) -> PyResult<f64> {
    let canonical = |&code: &i32| spectrum.inputs().canonical_code(code);
    let state = spectrum
        .catalogue()
        .state(canonical(&parent))
        .ok_or_else(|| refusal(nmssm_decay::Error::UnknownParticle(parent)))?;
    let wanted = FinalState::parse(spectrum.catalogue(), Some(state), daughters).map_err(refusal)?;
    let settings = options.settings_of(spectrum).map_err(|failure| failure.exception(None))?;
    let calculation = OnDemand { subject: spectrum.inner.subject(), settings, tables: OnceCell::new() };
    let cast = Cast::new(spectrum.catalogue(), &calculation, &spectrum.text);
    let held = channels.filter(|channel| wanted.holds(&cast, &channel.0.iter().map(canonical).collect::<Vec<_>>()));
    Ok(held.fold(0.0, |sum, channel| sum + channel.1))
}
