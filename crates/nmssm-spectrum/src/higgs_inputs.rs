//! The inputs of the Higgs bosons' and the top's decays. Each is computed only if it is asked for.

use decay_model::Array;

use crate::low_energy_qcd::{LowEnergyQcd, Quark};
use crate::running::StandardModelInputs;
use crate::spectrum::Spectrum;

impl Spectrum {
    pub(crate) fn has_given_table(&self, code: i32) -> bool {
        self.higgs_memo.given_tables.contains(&self.file_code(code).saturating_abs())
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
