//! `explain`.

use std::fmt::{self, Write};
use std::path::PathBuf;

use anyhow::Result;
use clap::Args;
use decay_engine::{Channel, Coupling, Diagram, Explanation, Subject, explain};

use crate::context::Context;
use crate::destination::print;
use crate::messages::tell_notes;
use crate::model::Loaded;
use crate::particles;
use crate::physics::Physics;
use crate::source::Source;

/// Show where a channel's width comes from, or why the channel is absent
#[derive(Args)]
#[command(
    allow_negative_numbers = true,
    after_help = "\
Examples:
  {program} explain spectrum.slha PARENT
  {program} explain spectrum.slha PARENT DAUGHTER DAUGHTER"
)]
pub struct Arguments {
    /// An SLHA spectrum, or an input of parameters; - is standard input
    spectrum: PathBuf,
    /// The decaying particle, by name or PDG code
    parent: String,
    /// Its daughters, in any order; without them, its channels are listed
    daughters: Vec<String>,
    #[command(flatten)]
    physics: Physics,
}

impl Arguments {
    pub fn execute(self, context: &Context) -> Result<()> {
        let mut setup = self.physics.setup(context)?;
        setup.need_table(particles::find(context.model, &self.parent)?);
        let source = Source::read(&self.spectrum)?;
        print(&source.with(|document| setup.with_point(document, &[], |loaded| self.text(loaded)))?)
    }

    fn text(&self, loaded: &Loaded) -> Result<String> {
        let subject = loaded.labelled();
        let parent = particles::code(loaded, &self.parent)?;
        let daughters = particles::codes(loaded, &self.daughters)?;
        let tables = loaded.decays()?;
        let table = particles::table(subject, &tables, parent)?;
        if daughters.is_empty() {
            tell_notes(tables.notes());
            let listed = loaded.report(&tables).table_of(table);
            return Ok(format!("{listed}\nName the daughters after the parent to see a channel's diagrams.\n"));
        }
        let explanation = explain(loaded.subject(), &loaded.settings, parent, &daughters)?;
        tell_notes(tables.notes());
        tell_notes(particles::impossibility(subject, parent, &daughters).as_slice());
        let names: Vec<&str> = daughters.iter().map(|&code| particles::name(subject, code)).collect();
        let mut text = format!("{} -> {}\n", particles::name(subject, parent), names.join(" "));
        if particles::name(subject, parent) != table.name {
            writeln!(text, "This has the width of its charge conjugate, which is shown.")?;
        }
        write_explanation(&mut text, subject, &explanation)?;
        Ok(text)
    }
}

fn write_explanation(text: &mut String, subject: Subject, explanation: &Explanation) -> fmt::Result {
    if let Some((declaration, source)) = explanation.declaration.zip(explanation.source) {
        writeln!(text, "Declared in {source}: {declaration}")?;
    }
    if let Some(absence) = &explanation.absence {
        writeln!(text, "\nThis channel is absent. {absence}")?;
    }
    if let Some(channel) = &explanation.channel {
        writeln!(text, "{}", if explanation.absence.is_some() { "Otherwise it would have:" } else { "" })?;
        write_width(text, channel)?;
        if let Some(scale) = explanation.qcd_scale {
            writeln!(text, "  scale of couplings  {scale:.3} GeV")?;
        }
    }
    let mut diagrams: Vec<&Diagram> = explanation.diagrams.iter().collect();
    diagrams.sort_by(|a, b| b.width.total_cmp(&a.width));
    if let Some(channel) = explanation.channel.filter(|_| !diagrams.is_empty()) {
        writeln!(text, "\n{:>16}{:>11}   diagram", "width (GeV)", "share")?;
        let kept = diagrams.iter().filter(|diagram| diagram.left_out.is_none());
        let mut rows: Vec<_> = kept.map(|diagram| (diagram.width, diagram.description.as_str())).collect();
        rows.extend((rows.len() > 1).then_some((explanation.interference, "interference")));
        for (width, description) in rows {
            writeln!(text, "{width:16.6e}{:10.3}%   {description}", 100.0 * width / channel.tree)?;
        }
    }
    diagrams.into_iter().try_for_each(|diagram| write_diagram(text, subject, diagram))
}

fn write_width(text: &mut String, channel: &Channel) -> fmt::Result {
    writeln!(text, "  branching ratio     {:.6e}", channel.ratio)?;
    writeln!(text, "  width               {:.6e} GeV", channel.width)?;
    writeln!(text, "  at lowest order     {:.6e} GeV", channel.tree)?;
    write!(text, "  QCD factor          {:.6}", channel.width / channel.tree)?;
    if channel.correction <= -1.0 {
        write!(text, ", which is 1/(1 - corr), since corr is {:.4}", channel.correction)?;
    }
    match channel.error {
        0.0 => writeln!(text, "\n  integration error   none"),
        error => writeln!(text, "\n  integration error   {error:.1e} GeV"),
    }
}

fn write_diagram(text: &mut String, subject: Subject, diagram: &Diagram) -> fmt::Result {
    writeln!(text, "\n{}", diagram.description)?;
    if let Some(reason) = &diagram.left_out {
        writeln!(text, "  left out: {reason}")?;
    }
    if let Some((code, mass)) = diagram.mediator {
        writeln!(text, "  mediator {}, {mass:.3} GeV", particles::name(subject, code))?;
    }
    for vertex in &diagram.vertices {
        let couplings: Vec<String> = vertex.couplings.iter().map(coupling).collect();
        writeln!(text, "  vertex {} ({}): {}", vertex.legs.join(" "), vertex.source, couplings.join(", "))?;
    }
    Ok(())
}

fn coupling(&Coupling { name, re, im, .. }: &Coupling) -> String {
    match (re, im) {
        (0.0, 0.0) => format!("{name} = 0"),
        (_, 0.0) => format!("{name} = {re:.4e}"),
        (0.0, _) => format!("{name} = {im:.4e} i"),
        _ => format!("{name} = {re:.4e} {} {:.4e} i", if im < 0.0 { '-' } else { '+' }, im.abs()),
    }
}
