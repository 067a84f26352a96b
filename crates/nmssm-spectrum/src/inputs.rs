//! How a spectrum answers the questions of a catalogue.

use decay_model::{Array, Inputs, MixingScheme};

use crate::codes::{DOWN_SQUARKS, GRAVITINO, SBOTTOMS, SINGLET_STATES, STOPS, UP_SQUARKS};
use crate::parameters::Parameters;
use crate::spectrum::Spectrum;

impl Inputs for Spectrum {
    fn mass(&self, code: i32) -> Option<f64> {
        self.mass(code)
    }

    fn scale(&self) -> f64 {
        self.parameters.scale
    }

    fn named(&self, name: &str) -> Option<Array> {
        match name {
            "induced_stop_mixing" => Some(Array::of(&self.induced_stop_mixing())),
            _ => field(&self.parameters, name)
                .or_else(|| crate::variants::input(&self.parameters, name))
                .or_else(|| self.light_lepton_input(name))
                .or_else(|| self.higgs_input(name)),
        }
    }

    fn function(&self, name: &str, argument: f64) -> Option<f64> {
        self.running_input(name, argument)
    }

    fn has_table(&self, code: i32) -> bool {
        self.has_given_table(code)
    }

    fn entry(&self, block: &str, keys: &[i32]) -> Result<Option<f64>, String> {
        self.blocks.number(block, keys, self.parameters.scale)
    }

    fn lacks(&self, code: i32) -> bool {
        SINGLET_STATES.contains(&code) && !self.is_nmssm()
    }

    fn wants(&self, code: i32) -> bool {
        code == GRAVITINO && self.wants_gravitino()
    }

    fn mixing_scheme(&self, code: i32) -> MixingScheme {
        let flavour = match self.parameters.flavour {
            Some(_) => [UP_SQUARKS, DOWN_SQUARKS].iter().position(|codes| codes.contains(&code)),
            None => [STOPS, SBOTTOMS].iter().position(|codes| codes.contains(&code)),
        };
        flavour.map_or(MixingScheme::Running, |flavour| self.parameters.squark_schemes[flavour])
    }

    fn file_code(&self, code: i32) -> i32 {
        self.file_code(code)
    }

    fn canonical_code(&self, file_code: i32) -> i32 {
        self.canonical_code(file_code)
    }

    fn decay_text(&self) -> &str {
        &self.tables.0
    }

    fn note_on_masses(&self, masses: &[(i32, f64)]) -> Option<String> {
        self.note_on_changed_masses(masses)
    }

    fn notes(&self) -> &[String] {
        self.notes()
    }
}

/// Each field of [`Parameters`] is an input of the same name.
fn field(parameters: &Parameters, name: &str) -> Option<Array> {
    macro_rules! one_of {
        ($($field:ident)*) => {
            match name {
                $(stringify!($field) => Some(Array::of(&parameters.$field)),)*
                _ => None,
            }
        };
    }
    one_of! {
        scale g1 g2 g3 tan_beta v lambda kappa mu
        y_top y_bottom y_tau a_top a_bottom a_tau
        neutralino_mixing chargino_u chargino_v gluino_phase
        scalar_mixing pseudoscalar_mixing stop_mixing sbottom_mixing stau_mixing
        soft_q soft_d soft_hd derived_delta_b fermi_constant alpha_s_mz top_ckm
    }
}
