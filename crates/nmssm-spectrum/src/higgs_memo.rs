//! What a spectrum remembers for the decays of the Higgs bosons and the top.

use std::sync::OnceLock;

use slha_format::{DecaySection, Document};

use crate::codes::{CHARGED_HIGGS, PSEUDOSCALARS, SCALARS};
use crate::low_energy_qcd::LowEnergyQcd;

/// The name under which our decay tables are signed.
const PROGRAM: &str = "nmssm-decay";

/// What a spectrum keeps for those decays. It is no part of the physics, so all are equal.
#[derive(Clone, Debug, Default)]
pub(crate) struct HiggsMemo {
    /// The file's codes of the Higgs bosons, and the top's, if it has a usable table that is not ours.
    pub given_tables: Vec<i32>,
    pub qcd: OnceLock<LowEnergyQcd>,
}

impl PartialEq for HiggsMemo {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl HiggsMemo {
    /// `file_code` gives the document's code for a canonical one.
    pub(crate) fn of(document: &Document, file_code: impl Fn(i32) -> i32) -> Self {
        let parents = [6, CHARGED_HIGGS].iter().chain(&SCALARS).chain(&PSEUDOSCALARS);
        let parents: Vec<i32> = parents.map(|&code| file_code(code).saturating_abs()).collect();
        let is_given = |table: &DecaySection| {
            parents.contains(&table.parent().saturating_abs())
                && table.width().is_some_and(|width| width > 0.0)
                && table.has_channels()
                && !table.is_signed_by(PROGRAM)
        };
        let given_tables = document.decay_sections().filter(is_given).map(|table| table.parent().abs()).collect();
        Self { given_tables, qcd: OnceLock::new() }
    }
}
