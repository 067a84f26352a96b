//! The trilinear couplings that violate R-parity.

use num_complex::Complex64;
use slha_format::{Entry, parse_number};

use crate::bounds::R_PARITY_COUPLING;
use crate::error::SpectrumError;
use crate::reader::blocks::Reader;
use crate::reader::table::{Result, Table};
use crate::variant_parameters::RParity;

type Couplings = [[[Complex64; 3]; 3]; 3];

/// The blocks of λ, λ′ and λ″ with their imaginary parts, as SLHA2 and as SPheno spell them.
const RUNNING: [&[[&str; 2]]; 3] = [
    &[["RVLAMLLE", "IMRVLAMLLE"], ["RVLAMPBDA", "IMRVLAMPBDA"], ["RVLAMBDA", "IMRVLAMBDA"]],
    &[["RVLAMLQD", "IMRVLAMLQD"], ["RVLAMPBDAP", "IMRVLAMPBDAP"], ["RVLAMBDAP", "IMRVLAMBDAP"]],
    &[["RVLAMUDD", "IMRVLAMUDD"], ["RVLAMPBDAPP", "IMRVLAMPBDAPP"], ["RVLAMBDAPP", "IMRVLAMBDAPP"]],
];

/// The same at the input scale.
const INPUT: [&[[&str; 2]]; 3] = [
    &[["RVLAMLLEIN", "IMRVLAMLLEIN"], ["RVLAMPBDAIN", "IMRVLAMPBDAIN"], ["RVLAMBDAIN", "IMRVLAMBDAIN"]],
    &[["RVLAMLQDIN", "IMRVLAMLQDIN"], ["RVLAMPBDAPIN", "IMRVLAMPBDAPIN"], ["RVLAMBDAPIN", "IMRVLAMBDAPIN"]],
    &[["RVLAMUDDIN", "IMRVLAMUDDIN"], ["RVLAMPBDAPPIN", "IMRVLAMPBDAPPIN"], ["RVLAMBDAPPIN", "IMRVLAMBDAPPIN"]],
];

/// Couplings at a scale this many times above or below Q are a tenth or more off.
const DISTANT_SCALE: f64 = 10.0;

impl Reader<'_> {
    /// Whether the name of some block starts with RV or IMRV.
    pub(super) fn has_r_parity_blocks(&self) -> bool {
        let starts =
            |name: &str, start: &str| name.get(..start.len()).is_some_and(|own| own.eq_ignore_ascii_case(start));
        self.blocks.iter().any(|(_, block)| starts(block.name(), "RV") || starts(block.name(), "IMRV"))
    }

    pub(in crate::reader) fn read_r_parity(&mut self, model: &Table) -> Result<()> {
        let is_announced = model.get([4])?.is_some_and(|switch| switch != 0.0);
        if !is_announced && !self.has_r_parity_blocks() {
            return Ok(());
        }
        let [lle, lqd, udd] = [0, 1, 2].map(|kind| self.couplings_of_kind(RUNNING[kind], INPUT[kind]));
        let couplings = RParity { lle: lle?, lqd: lqd?, udd: udd? };
        if couplings != RParity::default() {
            self.draft.parameters.r_parity = Some(Box::new(couplings));
        } else if is_announced {
            self.draft.note("MODSEL 4 announces R-parity violation, but every LLE, LQD and UDD coupling is zero.");
        }
        self.note_soft_r_parity_violation();
        Ok(())
    }

    /// What needs the whole spectrum.
    pub(in crate::reader) fn check_r_parity(&mut self) -> Result<()> {
        if !self.has_r_parity_blocks() {
            return Ok(());
        }
        let Some(couplings) = &self.draft.parameters.r_parity else { return self.weigh_bilinear_terms() };
        let (scale, strengths) = (self.draft.parameters.scale, couplings.strengths());
        for (names, _) in RUNNING.into_iter().zip(strengths).filter(|(_, strength)| *strength > 0.0) {
            let name = names[0][0];
            let scales: Vec<_> = self.named(name).map(|block| block.scale().ok().flatten()).collect();
            let is_far =
                |own: &Option<f64>| own.is_some_and(|own| own > 0.0 && (own / scale).ln().abs() > DISTANT_SCALE.ln());
            if let Some(Some(own)) = scales.first().filter(|_| scales.iter().all(is_far)) {
                self.draft.note(format!("{name} is given at {own:.3e} GeV, far from Q; it is used without running."));
            }
        }
        self.weigh_bilinear_terms()
    }

    /// λ, λ′ or λ″ from its running block. Without one, those of the input scale stand in, since a coupling does
    /// not run to zero. An empty running block says that they vanish, whatever the input was.
    fn couplings_of_kind(&mut self, running: &[[&'static str; 2]], input: &[[&'static str; 2]]) -> Result<Couplings> {
        let has_running = running.iter().flatten().any(|name| self.named(name).next().is_some());
        let couplings = self.trilinear_couplings(if has_running { running } else { input })?;
        let Some(name) = input.iter().flatten().find(|name| self.has_coupling_in(name)) else { return Ok(couplings) };
        if !has_running {
            self.draft.note(format!(
                "{name} gives R-parity-violating couplings at the input scale only; they are used without running."
            ));
        } else if couplings == Couplings::default() {
            self.draft.note(format!("{name} is not used: the running block outranks it, and has only zeros."));
        }
        Ok(couplings)
    }

    fn has_coupling_in(&self, name: &str) -> bool {
        let is_zero = |entry: Entry| entry.fields().last().and_then(parse_number) == Some(0.0);
        self.named(name).any(|block| !block.entries().all(is_zero))
    }

    fn trilinear_couplings(&mut self, spellings: &[[&'static str; 2]]) -> Result<Couplings> {
        let mut couplings = [[[Complex64::ZERO; 3]; 3]; 3];
        let given = spellings.iter().find(|names| names.iter().any(|name| self.filled(name).is_some()));
        for (&name, unit) in given.into_iter().flatten().zip([Complex64::ONE, Complex64::I]) {
            // These blocks count at any scale: to pass one over would make the lightest sparticle stable.
            let highest = std::mem::replace(&mut self.highest_scale, f64::INFINITY);
            let table = self.table::<3>(name);
            self.highest_scale = highest;
            let table = table?;
            for &(index, _) in table.entries() {
                let place = || table.place_of(index);
                let value = table.get(index)?.unwrap_or(0.0);
                R_PARITY_COUPLING.check(value.abs(), place)?;
                let [i @ 0..3, j @ 0..3, k @ 0..3] = index.map(|index| (index as usize).wrapping_sub(1)) else {
                    return Err(SpectrumError::Unsupported {
                        place: place(),
                        what: "a generation other than 1, 2 or 3",
                    });
                };
                couplings[i][j][k] += unit * value;
            }
        }
        Ok(couplings)
    }

    fn note_soft_r_parity_violation(&mut self) {
        if ["RVTLLE", "RVTLQD", "RVTUDD"].into_iter().any(|name| self.has_coupling_in(name)) {
            self.draft.note(
                "The soft R-parity-violating terms (RVTLLE, RVTLQD, RVTUDD) are left out, and with them the decays \
                 of a sfermion to two sfermions.",
            );
        }
    }
}
