//! The options that change a result.

use clap::{Args, ValueEnum};
use nmssm_decay::Options;

use crate::messages::Usage;

#[derive(Args)]
#[command(next_help_heading = "Physics")]
pub struct Physics {
    /// Leave out the one-loop SUSY-QCD corrections
    #[arg(long)]
    no_qcd: bool,
    /// Leave out decays to three or more particles
    #[arg(long)]
    no_three_body: bool,
    /// Leave out loop-induced decays
    #[arg(long)]
    no_loops: bool,
    /// Give mediators their widths, so that total widths are continuous through thresholds
    #[arg(long)]
    finite_widths: bool,
    /// Include decays to and of the gravitino, even where MODSEL does not ask for them
    #[arg(long)]
    gravitino: bool,
    /// Count a particle's three-body channels only above X times its two-body width
    #[arg(long, value_name = "X", default_value = "0.01", allow_negative_numbers = true)]
    multilim: f64,
    /// Leave a three-body diagram out if the parent can produce its mediator (heavy), or only if the mediator can
    /// resonate in this channel (off-shell)
    #[arg(long, value_name = "RULE", default_value = "heavy")]
    mediators: Mediators,
    /// The light fermions' masses; nmsdecay takes mb = 4.54 GeV, massless first two generations and no hadrons
    #[arg(long, value_name = "NAME", default_value = "physical")]
    conventions: Conventions,
    /// Override a kinematic mass, after the conventions; may repeat
    #[arg(long, value_name = "PDG=GEV", value_parser = parse_mass)]
    mass: Vec<(i32, f64)>,
    /// List no ratio below X; the total width keeps them
    #[arg(long, value_name = "X", default_value = "1e-9", allow_negative_numbers = true)]
    min_br: f64,
    /// Aim for each ratio to X of itself or to X/1000, whichever is more
    #[arg(long, value_name = "X", default_value = "1e-4", allow_negative_numbers = true)]
    tolerance: f64,
}

#[derive(Clone, Copy, ValueEnum)]
enum Mediators {
    Heavy,
    OffShell,
}

#[derive(Clone, Copy, ValueEnum)]
enum Conventions {
    Physical,
    Nmsdecay,
}

impl Physics {
    pub fn options(&self) -> Result<Options, Usage> {
        let mut options = Options::default();
        (options.qcd, options.three_body, options.loops) = (!self.no_qcd, !self.no_three_body, !self.no_loops);
        (options.finite_widths, options.gravitino) = (self.finite_widths, self.gravitino);
        (options.multilim, options.min_br, options.tolerance) = (self.multilim, self.min_br, self.tolerance);
        options.masses.clone_from(&self.mass);
        options.mediators = match self.mediators {
            Mediators::Heavy => nmssm_decay::Mediators::Heavy,
            Mediators::OffShell => nmssm_decay::Mediators::OffShell,
        };
        options.conventions = match self.conventions {
            Conventions::Physical => nmssm_decay::Conventions::Physical,
            Conventions::Nmsdecay => nmssm_decay::Conventions::Nmsdecay,
        };
        options.validate().map_err(|error| Usage(format!("--{error}")))?;
        Ok(options)
    }
}

fn parse_mass(text: &str) -> Result<(i32, f64), &'static str> {
    let parsed = text.split_once('=').and_then(|(code, mass)| code.trim().parse().ok().zip(mass.trim().parse().ok()));
    parsed.ok_or("expected a PDG code and a mass in GeV, such as 5=4.8")
}
