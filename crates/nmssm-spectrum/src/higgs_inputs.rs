//! The inputs of the Higgs bosons' and the top's decays. Each is computed only if it is asked for.

use std::sync::OnceLock;

use decay_model::Array;
use slha_format::{DecaySection, Document};

use crate::Spectrum;
use crate::codes::{CHARGED_HIGGS, PSEUDOSCALARS, SCALARS};
use crate::low_energy_qcd::{LowEnergyQcd, Quark};
use crate::running::StandardModelInputs;

/// The name under which our decay tables are signed.
const PROGRAM: &str = "nmssm-decay";

/// What a spectrum keeps for those decays. It is no part of the physics, so all are equal.
#[derive(Clone, Debug, Default)]
pub(crate) struct HiggsMemo {
    /// The file's codes of the Higgs bosons, and the top's, if it has a usable table that is not ours.
    given_tables: Vec<i32>,
    qcd: OnceLock<LowEnergyQcd>,
}

impl PartialEq for HiggsMemo {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl HiggsMemo {
    pub(crate) fn of(document: &Document) -> Self {
        let is_ours_to_compute =
            |code| [6, CHARGED_HIGGS].iter().chain(&SCALARS).chain(&PSEUDOSCALARS).any(|&own| own == code);
        let is_given = |table: &DecaySection| {
            is_ours_to_compute(table.parent().saturating_abs())
                && table.width().is_some_and(|width| width > 0.0)
                && table.has_channels()
                && !table.is_signed_by(PROGRAM)
        };
        let given_tables = document.decay_sections().filter(is_given).map(|table| table.parent().abs()).collect();
        Self { given_tables, qcd: OnceLock::new() }
    }
}

impl Spectrum {
    pub(crate) fn has_given_table(&self, code: i32) -> bool {
        self.higgs_memo.given_tables.contains(&self.file_code(code))
    }

    pub(crate) fn higgs_input(&self, name: &str) -> Option<Array> {
        Some(match name {
            "higgs_tan_beta" => Array::of(&self.mixing_tan_beta()),
            "singlino_mass" => Array::of(&self.singlino_mass()),
            "t_lambda" => Array::of(&self.singlet_trilinears()[0]),
            "t_kappa" => Array::of(&self.singlet_trilinears()[1]),
            "shift_electron" => Array::of(&self.light_mass_shift(11)),
            "shift_muon" => Array::of(&self.light_mass_shift(13)),
            "shift_tau" => Array::of(&self.tau_mass_shift()),
            "shift_strange" => Array::of(&self.light_mass_shift(3)),
            "shift_bottom" => Array::of(&self.bottom_mass_shift()),
            _ => return None,
        })
    }

    /// αs or a quark's mass at a scale.
    pub(crate) fn running_input(&self, name: &str, scale: f64) -> Option<f64> {
        let qcd = self.higgs_memo.qcd.get_or_init(|| {
            let (p, [m_z, m_top]) = (&self.parameters, self.masses_of([23, 6]));
            let (alpha_s, m_bottom) = (p.alpha_s_mz, p.m_bottom);
            LowEnergyQcd::new(&StandardModelInputs { alpha_s, m_z, m_bottom, m_top, ..Default::default() })
        });
        let quark = match name {
            "alpha_s" => return Some(qcd.alpha_s(scale)),
            "running_strange" => Quark::Strange,
            "running_charm" => Quark::Charm,
            "running_bottom" => Quark::Bottom,
            "running_top" => Quark::Top,
            _ => return None,
        };
        Some(qcd.mass(quark, scale))
    }
}
