//! The mixing of the neutral Higgs bosons.

use slha_format::{Block, parse_number};

use super::blocks::Reader;
use super::higgs_order::{dot, nearest};
use super::table::{Result, Table};
use crate::codes::PSEUDOSCALARS;
use crate::mixing::{check_unitarity, unitarity_defect};

impl Reader<'_> {
    pub fn read_higgs_mixing(&mut self) -> Result<()> {
        if self.read_neutral_higgs_mixing()? {
            return Ok(());
        }
        let (sin, cos) = self.draft.parameters.tan_beta.atan().sin_cos();
        if !self.draft.is_nmssm() {
            let [light, heavy] = self.mssm_scalars()?.map(|[down, up]| [down, up, 0.0]);
            self.draft.parameters.scalar_mixing = [light, heavy, [0.0; 3]];
            self.draft.parameters.pseudoscalar_mixing[0] = [sin, cos, 0.0];
            return Ok(());
        }
        let scalars = self.first_table(["NMHMIX", "SCALARMIX"])?;
        let pseudoscalars = self.first_table(["NMAMIX", "PSEUDOSCALARMIX"])?;
        for table in [&scalars, &pseudoscalars] {
            if table.is_empty() {
                return Err(table.missing([1, 1]));
            }
        }
        let even = scalars.orthogonal()?;
        let odd = without_goldstone(&pseudoscalars, [cos, -sin, 0.0])?;
        self.match_scalar_rows(scalars.name, &even);
        self.match_pseudoscalar_rows(pseudoscalars.name, &odd);
        self.draft.parameters.scalar_mixing = even;
        self.draft.parameters.pseudoscalar_mixing = odd;
        self.read_mixing_tan_beta(odd[nearest(&odd, [sin, cos, 0.0])]);
        Ok(())
    }

    /// The doublet pseudoscalar shows whether the mixing belongs to the input tan β. If it is at neither
    /// that nor the running one, loops have mixed it with the Goldstone boson, and it says nothing.
    fn read_mixing_tan_beta(&mut self, [down, up, _]: [f64; 3]) {
        let input = self.table("MINPAR").and_then(|table| table.get([3])).ok().flatten();
        let p = &mut self.draft.parameters;
        if let Some(input) = input {
            let is_input = (down - input * up).abs() < 0.1 * (down - p.tan_beta * up).abs();
            p.higgs_tan_beta = if is_input { input } else { p.tan_beta };
        }
    }

    fn mssm_scalars(&mut self) -> Result<[[f64; 2]; 2]> {
        let alpha = match self.alpha()? {
            Some(alpha) => alpha,
            None => {
                let matrix = self.table("SCALARMIX")?;
                if !matrix.is_empty() {
                    return matrix.orthogonal();
                }
                self.tree_level_alpha()
            }
        };
        let (sin, cos) = alpha.sin_cos();
        Ok([[-sin, cos], [cos, sin]])
    }

    /// The value may stand alone or after an index.
    fn alpha(&mut self) -> Result<Option<f64>> {
        for name in ["ALPHA", "FRALPHA"] {
            let Some(entry) = self.named(name).flat_map(Block::entries).last() else { continue };
            let has_index = entry.indices::<1>().is_ok() && entry.fields().nth(1).is_some();
            let alpha = match has_index {
                true => self.empty_table::<1>(name).value(&entry)?,
                false => self.empty_table::<0>(name).value(&entry)?,
            };
            let is_alpha = |field| parse_number(field) == Some(alpha);
            if self.named(name).flat_map(Block::entries).any(|other| !other.fields().any(is_alpha)) {
                self.draft.note(format!("{name} is given more than once with different values; the last is used."));
            }
            return Ok(Some(alpha));
        }
        Ok(None)
    }

    fn tree_level_alpha(&mut self) -> f64 {
        let [a, z] = (self.draft.masses_of([PSEUDOSCALARS[0], 23])).map(|mass| mass * mass);
        let (sin, cos) = (2.0 * self.draft.parameters.tan_beta.atan()).sin_cos();
        let alpha = 0.5 * (-sin * (a + z)).atan2(-cos * (a - z));
        self.draft
            .note(format!("The Higgs mixing angle (ALPHA) is not given; its tree-level value {alpha:.4} is used."));
        alpha
    }
}

/// The two physical rows of a 2×3 matrix, or of a 3×3 one that holds the Goldstone boson too.
fn without_goldstone(table: &Table<2>, goldstone: [f64; 3]) -> Result<[[f64; 3]; 2]> {
    let full = table.dense::<3, 3>()?;
    let physical = if full[2] != [0.0; 3] {
        table.orthogonal::<3, 3>()?;
        [[1, 2], [0, 2], [0, 1]][nearest(&full, goldstone)].map(|row| full[row])
    } else if table.entries().iter().all(|([row, _], _)| *row < 3) {
        table.orthogonal()?
    } else {
        [full[0], full[1]]
    };
    let defect = unitarity_defect(&physical);
    let leak = physical.map(|row| dot(row, goldstone).powi(2));
    check_unitarity(defect.max(leak[0] + leak[1]), || {
        format!("{}, beside the Goldstone boson of tan(beta)", table.place())
    })?;
    Ok(physical)
}
