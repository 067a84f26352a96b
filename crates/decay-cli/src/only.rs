//! The option `--only`.

use clap::Args;
use decay_scan::parts::Particle;

use crate::declared_flags::HEADING;
use crate::messages::Usage;
use crate::setup::Setup;

#[derive(Args)]
pub struct Only {
    /// Compute this particle's table and no other; may repeat
    #[arg(long, value_name = "PARTICLE", allow_negative_numbers = true, help_heading = HEADING)]
    only: Vec<String>,
}

impl Only {
    pub fn is_given(&self) -> bool {
        !self.only.is_empty()
    }

    pub fn apply(&self, setup: &mut Setup) -> Result<(), Usage> {
        let catalogue = setup.model.catalogue();
        for name in &self.only {
            let particle = Particle::find(catalogue, name).map_err(|error| Usage(format!("--only: {error}")))?;
            if let Particle::Named(code) = particle
                && let Some(own) = catalogue.state(code).map(|state| catalogue.particle(state))
                && !own.has_table
                && own.table_group.is_none()
            {
                return Err(Usage(format!("--only: {} has no decay table", own.name)));
            }
            setup.only_table(particle);
        }
        Ok(())
    }
}
