//! Blocks MASS and SMINPUTS, the gravitino, and the scale that the masses point to.

use slha_format::{Entry, Scientific, parse_number};

use super::blocks::Reader;
use super::table::{Result, Table, missing_block, place};
use crate::bounds::{self, check_mass};
use crate::builder::LIGHT_PARTICLES;
use crate::codes::{self, GRAVITINO, SINGLET_STATES, STOPS};
use crate::error::SpectrumError;
use crate::mass_matrices::doublet_vevs;
use crate::running::StandardModelInputs;

/// In GeV. mb(mb) is near 4.2 and the pole mass near 4.8.
const LEAST_BOTTOM_POLE_MASS: f64 = 4.5;

/// In GeV, as spectrum programs round it.
const REDUCED_PLANCK_MASS: f64 = 2.4e18;

/// In the comment of a mass that the output adds to block MASS.
const ADDED_MASS: &str = "added by nmssm-decay";

impl Reader<'_> {
    /// Reads every mass under the file's own code.
    pub fn read_masses(&mut self) -> Result<()> {
        let table = self.table("MASS")?;
        if !table.entries().iter().any(|([code], _)| codes::is_sparticle(*code)) {
            return Err(match self.has_mixing() {
                true => missing_block("MASS"),
                false => SpectrumError::NoSpectrum,
            });
        }
        if !self.has_mixing() {
            return Err(SpectrumError::NoMixing);
        }
        let nmssm = table.entry([SINGLET_STATES[0]]).is_some() || self.has_entries("NMNMIX");
        if let Some(code) = codes::required(nmssm).find(|&code| table.entry([code]).is_none()) {
            return Err(table.missing([code]));
        }
        for &([code], entry) in table.entries() {
            let is_used = codes::is_required(code) || matches!(code, 5 | 6 | 15 | 23 | 24 | GRAVITINO);
            let is_fixed = LIGHT_PARTICLES.iter().any(|light| light.0 == code);
            if code <= 0 || is_fixed || (!nmssm && SINGLET_STATES.contains(&code)) {
                continue;
            }
            let mass = table.value(&entry).and_then(|mass| {
                // MadGraph cards switch a Standard Model mass off with a zero.
                let is_given = mass != 0.0 || code > 24;
                let check = || check_mass(code, mass, || place("MASS", entry.line()));
                is_given.then(check).transpose()
            });
            match mass {
                Ok(Some(mass)) => self.draft.set_mass(code, mass),
                Err(error) if is_used => return Err(error),
                _ => {}
            }
        }
        self.compare_antiparticles(&table);
        Ok(())
    }

    /// Some cards list the antiparticles too, and an edit may reach only one of a pair.
    fn compare_antiparticles(&mut self, table: &Table) {
        for &([code], entry) in table.entries().iter().take_while(|([code], _)| *code < 0) {
            let particle = code.saturating_abs();
            if let (Ok((_, mass)), Some(used)) = (entry.indexed::<1>(), self.draft.mass(code))
                && (mass.abs() - used.abs()).abs() > 1e-6 * used.abs()
            {
                self.draft.note(format!("MASS {code} differs from MASS {particle}, which is used for both."));
            }
        }
    }

    fn has_mixing(&self) -> bool {
        let is_mixing =
            |name: &str| name.as_bytes().last_chunk::<3>().is_some_and(|end| end.eq_ignore_ascii_case(b"MIX"));
        self.blocks.iter().any(|(_, block)| is_mixing(block.name()) && block.entries().next().is_some())
    }

    /// The states decide the model, since MODSEL is often absent.
    pub fn compare_model(&mut self, model: &Table) {
        let (name, expected) = if self.draft.is_nmssm() { ("NMSSM", 1.0) } else { ("MSSM", 0.0) };
        if let Some(given) = model.get([3]).ok().flatten().filter(|&given| given != expected) {
            self.draft.note(format!(
                "MODSEL 3 is {given} and is not used: the masses and mixing are those of the {name}, for which it is {expected}."
            ));
        }
    }

    fn has_entries(&self, name: &str) -> bool {
        self.named(name).any(|block| block.entries().next().is_some())
    }

    /// A pole mass in MASS outranks SMINPUTS, since event generators will use it.
    pub fn read_standard_model(&mut self) -> Result<StandardModelInputs> {
        let table = self.table("SMINPUTS")?;
        let mut given = [None; 7];
        for ((value, index), allowed) in given.iter_mut().zip(1..).zip(bounds::STANDARD_MODEL_INPUTS) {
            *value = table.nonzero([index], allowed)?;
        }
        let [alpha_em_inverse, fermi_constant, alpha_s, m_z, m_bottom, m_top, m_tau] = given;
        let defaults = StandardModelInputs::default();
        let listed_bottom = self.draft.mass(5);
        let running_bottom = listed_bottom.filter(|mass| (4.0..LEAST_BOTTOM_POLE_MASS).contains(mass));
        let inputs = StandardModelInputs {
            alpha_em_inverse: alpha_em_inverse.unwrap_or(defaults.alpha_em_inverse),
            fermi_constant: fermi_constant.unwrap_or(defaults.fermi_constant),
            alpha_s: alpha_s.unwrap_or(defaults.alpha_s),
            m_bottom: m_bottom.or(running_bottom).unwrap_or(defaults.m_bottom),
            m_z: self.pole_mass(23, "Z", m_z, defaults.m_z),
            m_top: self.pole_mass(6, "top", m_top, defaults.m_top),
            m_tau: self.pole_mass(15, "tau", m_tau, defaults.m_tau),
        };
        if listed_bottom.is_none_or(|mass| mass < LEAST_BOTTOM_POLE_MASS) {
            self.draft.set_mass(5, inputs.bottom_pole_mass());
            if m_bottom.or(running_bottom).is_none() {
                let mass = inputs.m_bottom;
                self.draft.note(format!("The b mass is not given; mb(mb) = {mass} GeV is used."));
            }
        }
        self.read_w_mass(&inputs);
        Ok(inputs)
    }

    /// In a tree-level spectrum every mass is that of the couplings, and gauge cancellations need
    /// the b mass to stay so, although it is far below a pole mass.
    pub fn keep_tree_level_bottom(&mut self, listed: Option<f64>) {
        let p = &self.draft.parameters;
        let is_exactly = |mass: f64, tree: f64| (mass - tree).abs() < 1e-7 * tree;
        let [w] = self.draft.masses_of([24]);
        if let Some(bottom) = listed
            && is_exactly(bottom, p.y_bottom * doublet_vevs(p).0)
            && is_exactly(w, 0.5 * p.g2 * p.v)
        {
            self.draft.set_mass(5, bottom);
        }
    }

    fn pole_mass(&mut self, code: i32, name: &str, input: Option<f64>, default: f64) -> f64 {
        if let (Some(listed), Some(input)) = (self.draft.mass(code), input)
            && (listed.abs() / input - 1.0).abs() > 2e-3
        {
            self.draft
                .note(format!("The {name} mass is {listed} GeV in MASS, which is used, and {input} GeV in SMINPUTS."));
        }
        let mass = self.draft.mass(code).or(input).unwrap_or_else(|| {
            self.draft.note(format!("The {name} mass is not given; {default} GeV is used."));
            default
        });
        self.draft.set_mass(code, mass);
        mass.abs()
    }

    fn read_w_mass(&mut self, inputs: &StandardModelInputs) {
        let expected = inputs.w_mass();
        match self.draft.mass(24) {
            None => {
                self.draft.set_mass(24, expected);
                self.draft.note(format!(
                    "The W mass (MASS 24) is not given; {expected:.2} GeV is derived from the \
                     Standard Model inputs."
                ));
            }
            Some(mass) if (mass - expected).abs() > 1.0 => self.draft.note(format!(
                "MASS 24 is {mass:.2} GeV and is used as the W pole mass, though the Standard \
                 Model inputs give {expected:.2} GeV."
            )),
            Some(_) => {}
        }
    }

    /// A gravitino counts if MODSEL says so, or if it is the lightest sparticle: then it decides the fate of
    /// the next one. Some programs list a heavy one for models that have none.
    pub fn read_gravitino(&mut self, model: &Table) -> Result<()> {
        let gauge_mediation = model.get([1])? == Some(2.0);
        if gauge_mediation {
            self.derive_gravitino_mass()?;
        }
        let is_lightest = self.draft.mass(GRAVITINO).is_some_and(|gravitino| {
            let mut others = self.draft.masses().filter(|&(code, _)| codes::is_sparticle(code));
            others.all(|(_, mass)| gravitino.abs() < mass.abs())
        });
        self.draft.wants_gravitino = is_lightest || gauge_mediation || model.get([13])? == Some(2.0);
        Ok(())
    }

    /// Our output lists the mass that was used. When that is read back, the value and the note stay the same.
    fn derive_gravitino_mass(&mut self) -> Result<()> {
        let is_ours = |entry: &Entry| entry.comment().contains(ADDED_MASS);
        let listed = self.draft.mass(GRAVITINO);
        if listed.is_some() && !self.table("MASS")?.entry([GRAVITINO]).is_some_and(is_ours) {
            return Ok(());
        }
        let inputs = self.table("MINPAR")?;
        let input = |index| inputs.nonzero([index], bounds::MASS_TERM);
        let (Some(lambda), Some(messenger)) = (input(1)?, input(2)?) else {
            return Ok(());
        };
        let breaking = (input(6)?.unwrap_or(1.0) * lambda * messenger).abs();
        let exact = breaking / (3f64.sqrt() * REDUCED_PLANCK_MASS);
        let mass = parse_number(&Scientific(exact).to_string()).unwrap_or(exact);
        self.draft.set_mass(GRAVITINO, listed.unwrap_or(mass));
        self.draft.note(format!(
            "The spectrum program gives no gravitino mass (MASS 1000039); the gauge-mediation scales in MINPAR \
             imply {mass:.3e} GeV, which is used unless another is set."
        ));
        Ok(())
    }

    /// HMIX is written only near the SUSY scale, and masses may have been edited, so it goes first.
    pub fn locate_susy_scale(&mut self) -> Result<()> {
        let heaviest = self.draft.masses().map(|(_, mass)| mass.abs()).fold(1e3, f64::max);
        self.highest_scale = 100.0 * heaviest;
        self.susy_scale = self.stop_scale();
        for name in ["HMIX", "GAUGE"] {
            self.susy_scale = self.scale_of(name)?.unwrap_or(self.susy_scale);
        }
        Ok(())
    }

    pub fn stop_scale(&self) -> f64 {
        let [light, heavy] = self.draft.masses_of(STOPS);
        (light * heavy).sqrt()
    }
}
