//! The `nmssm-decay` command.

use clap::Parser;
use nmssm_decay::{Conventions, Mediators, Options, Spectrum, decays};

#[derive(Parser)]
struct Arguments {
    command: String,
    spectrum: String,
    #[arg(long)]
    no_qcd: bool,
    #[arg(long)]
    no_loops: bool,
    #[arg(long)]
    no_three_body: bool,
    #[arg(long, default_value_t = 0.01)]
    multilim: f64,
    #[arg(long, default_value_t = 1e-9)]
    min_br: f64,
    #[arg(long, default_value = "physical")]
    conventions: String,
    #[arg(long, default_value = "heavy")]
    mediators: String,
    #[arg(long)]
    mass: Vec<String>,
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let arguments = Arguments::parse();
    let mut options = Options::default();
    (options.qcd, options.loops, options.three_body) =
        (!arguments.no_qcd, !arguments.no_loops, !arguments.no_three_body);
    (options.multilim, options.min_br) = (arguments.multilim, arguments.min_br);
    if arguments.conventions == "nmsdecay" {
        options.conventions = Conventions::Nmsdecay;
    }
    if arguments.mediators == "off-shell" {
        options.mediators = Mediators::OffShell;
    }
    for (code, mass) in arguments.mass.iter().filter_map(|text| text.split_once('=')) {
        options.masses.push((code.parse()?, mass.parse()?));
    }
    let spectrum = Spectrum::from_slha(&slha_format::read(std::fs::File::open(arguments.spectrum)?)?)?;
    let mut writer = slha_format::Writer::new();
    for table in decays(&spectrum, &options)?.tables() {
        writer.decay(table.code, table.width, table.name);
        table.channels.iter().for_each(|channel| writer.channel(channel.ratio, channel.daughters(), ""));
    }
    print!("{}", writer.finish());
    Ok(())
}
