//! The NMSSM's words in the help and on the axes.

use clap::Command;
use decay_cli::Program;
use nmssm_spectrum::calculator::Parameter;

/// Each is shown under every subcommand that it starts with. The first of each is shown at the top too.
const EXAMPLES: [&str; 26] = [
    "run spectrum.slha -o decays.slha",
    "run input.slha --set M1=200 --format table --min-br 0.01",
    "run spectrum.slha --add axino.amp",
    "run point.slha --model heavy-neutrino/ --format table",
    "run param_card.dat --model SM_HeavyN_NLO -o card_with_widths.dat",
    "batch spectra/ --out-dir decays/ --summary scan.parquet",
    "batch spectra/ --out-dir decays/ --resume",
    "scan input.slha --vary M1=100:400:7 --vary M2=300:900:5 -o plane.csv",
    "scan input.slha --vary lambda=0.01:0.5:log --random 1000 -c 'singlino(N1)' -c 'br(N2 -> N1 h)' -o points.csv",
    "scan input.slha --vary lambda=0.02,0.05,0.1 --set 'kappa=0.5*lambda' -c 'rate(gluino gluino, hSM >= 2)'",
    "cascade spectrum.slha N2 C1 --rate 'l == 3 and b == 0'",
    "cascade spectrum.slha gluino -o tree.pdf",
    "compare decays.slha nmsdecay.slha",
    "spectrum input.slha -o spectrum.slha",
    "explain spectrum.slha neutralino2 neutralino1 e- e+",
    "explain spectrum.slha N2",
    "explain spectrum.slha 1000021 1000006 -6",
    "list 'gluino -> stop'",
    "list axino --add axino.amp",
    "import SM_HeavyN_NLO.tgz -o heavy-neutrino/",
    "plot plane plane.csv --x M1 --y M2 --lifetime chargino2 -o plane.png",
    "plot plane plane.csv --x M1 --y M2 --ratio N3 N1 Z -o plane.pdf",
    "plot spectrum spectrum.slha --max-mass 1500 -o spectrum.pdf",
    "plot dalitz spectrum.slha gluino neutralino1 t tbar -o dalitz.pdf",
    "plot mass spectrum.slha neutralino2 neutralino1 e- e+ -o edge.pdf",
    "plot sweep input.slha chargino1 --vary mu --from 150 --to 600 -o sweep.pdf --numbers sweep.csv",
];

const EXIT_STATUS: &str = "Exit status: 0 done, 1 an input was refused or an output not written, 2 wrong usage.";

pub fn with_examples(command: Command, Program { name, .. }: Program) -> Command {
    let first_word = |example: &&str| example.split(' ').next().map(str::to_owned);
    let firsts = EXAMPLES.chunk_by(|a, b| first_word(a) == first_word(b)).map(|examples| examples[0]);
    let firsts: Vec<_> = firsts
        .filter(|example| first_word(example).is_some_and(|name| command.find_subcommand(name).is_some()))
        .collect();
    let command = command.about("Widths and branching ratios of all sparticles in the NMSSM and the MSSM");
    let command = command.after_help(format!("{}\n\n{EXIT_STATUS}", listed(name, firsts.into_iter())));
    command.mut_subcommands(|inner| with_own_examples(inner, name, ""))
}

fn with_own_examples(command: Command, program: &str, outer: &str) -> Command {
    let path = format!("{outer}{} ", command.get_name());
    let help = listed(program, EXAMPLES.into_iter().filter(|example| example.starts_with(&path)));
    command.after_help(help).mut_subcommands(|inner| with_own_examples(inner, program, &path))
}

fn listed(program: &str, examples: impl Iterator<Item = &'static str>) -> String {
    examples.fold("Examples:".to_owned(), |text, example| format!("{text}\n  {program} {example}"))
}

/// Where it does not follow from the name.
pub fn symbol(parameter: Parameter) -> Option<&'static str> {
    match parameter {
        Parameter::TanBeta => Some("tan β"),
        Parameter::TanBetaAtScale => Some("tan β(Q)"),
        Parameter::Mu => Some("μ_{eff}"),
        Parameter::MASquared => Some("M^{2}_{A}"),
        Parameter::MTau => Some("m_{τ}"),
        Parameter::AlphaEmInverse => Some("1/α"),
        _ => None,
    }
}
