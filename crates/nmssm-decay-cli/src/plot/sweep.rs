//! Ratios and lifetime against a parameter or a mass.

use std::collections::BTreeMap;

use anyhow::{Result, bail};
use clap::Args;
use nmssm_decay::{DecayTable, Spectrum, decays, particle_names};
use nmssm_spectrum::calculator::{self, Input, Order, Parameter};

use super::axes::{Axis, Frame, Side};
use super::svg::{Anchor, INK, PALETTE, Point, Svg};
use super::symbols::{Detail, symbol, symbols};
use super::{Draw, Subject};
use crate::messages::{Usage, tell};
use crate::particles;

/// In m/s.
const SPEED_OF_LIGHT: f64 = 299_792_458.0;
const LEAST_RATIO: f64 = 1e-3;
const RATIOS: Frame = Frame { left: 115.0, right: 795.0, top: 62.0, bottom: 442.0 };
const LIFETIME: Frame = Frame { top: 462.0, bottom: 652.0, ..RATIOS };

#[derive(Args)]
#[group(skip)]
#[command(
    about = "A sparticle's ratios and lifetime against a parameter or a mass",
    after_help = "\
Examples:
  nmssm-decay plot sweep input.slha chargino1 --vary mu --from 150 --to 600 -o sweep.svg
  nmssm-decay plot sweep spectrum.slha stop1 --vary stop1 --from 300 --to 900 -o sweep.svg"
)]
pub struct Arguments {
    /// The decaying sparticle, by name or PDG code
    parent: String,
    /// A parameter of an input, such as lambda, mu or M2; or a particle, whose mass alone then varies
    #[arg(long, value_name = "NAME")]
    vary: String,
    /// The first value; masses are in GeV
    #[arg(long, value_name = "X", allow_negative_numbers = true)]
    from: f64,
    /// The last value
    #[arg(long, value_name = "X", allow_negative_numbers = true)]
    to: f64,
    /// The number of values
    #[arg(long, value_name = "N", default_value_t = 200, value_parser = clap::value_parser!(u32).range(2..=100_000))]
    steps: u32,
    /// Space the values logarithmically
    #[arg(long)]
    log: bool,
}

enum Variable {
    Parameter(Input, Parameter),
    Mass(i32),
}

/// The parent at one value.
struct Step {
    lifetime: f64,
    /// By label.
    ratios: BTreeMap<String, f64>,
}

impl Draw for Arguments {
    fn draw(&self, subject: &Subject) -> Result<Svg> {
        let parent = particles::code(&subject.spectrum, &self.parent)?;
        let variable = self.variable(subject)?;
        let x = self.axis(subject, &variable)?;
        let values = (0..self.steps).map(|step| x.at(f64::from(step) / f64::from(self.steps - 1)));
        let outcomes: Vec<(f64, Result<Step>)> = values.map(|at| (at, variable.step(subject, parent, at))).collect();
        let mut refused = outcomes.iter().filter_map(|(value, outcome)| Some((value, outcome.as_ref().err()?)));
        if let Some((value, error)) = refused.next() {
            match 1 + refused.count() {
                count if count == outcomes.len() => bail!("every value is refused, the first because {error}"),
                count => tell("note", format_args!("{count} values are refused and shaded. At {value:.4}: {error}")),
            }
        }
        let steps: Vec<Option<Step>> = outcomes.into_iter().map(|(_, outcome)| outcome.ok()).collect();

        let mut svg = Svg::new(1060, 735);
        shade_gaps(&mut svg, &steps);
        draw_ratios(&mut svg, &steps, &x);
        draw_lifetime(&mut svg, &steps, &x);
        let title = symbol(particles::name(&subject.spectrum, parent.saturating_abs()), Detail::Exact);
        let remark = match variable {
            Variable::Parameter(..) => "approximate spectrum",
            Variable::Mass(_) => "couplings and other masses fixed",
        };
        RATIOS.heading(&mut svg, &format!("{title} decays"), remark);
        Ok(svg)
    }
}

impl Arguments {
    fn variable(&self, subject: &Subject) -> Result<Variable> {
        let Ok(parameter) = self.vary.parse() else {
            let names = Parameter::ALL.iter().map(|known| known.name()).chain(particle_names().map(|known| known.0));
            let unknown = |_| particles::unknown("parameter or particle", &self.vary, names);
            return Ok(Variable::Mass(particles::code(&subject.spectrum, &self.vary).map_err(unknown)?));
        };
        subject.source.with(|document| {
            if !calculator::is_input(document) {
                let advice = "needs an input of parameters; in a spectrum, name a particle to vary its mass";
                return Err(Usage(format!("--vary {parameter} {advice}")).into());
            }
            Ok(Variable::Parameter(Input::from_document(document)?, parameter))
        })
    }

    fn axis(&self, subject: &Subject, variable: &Variable) -> Result<Axis, Usage> {
        let range = [self.from.min(self.to), self.from.max(self.to)];
        if !((self.to - self.from).is_normal() && (range[0] > 0.0 || !self.log)) {
            return Err(Usage("--from and --to must be finite and differ, and with --log be positive".to_owned()));
        }
        let (quantity, unit) = match *variable {
            Variable::Parameter(_, parameter) => {
                (parameter_symbol(parameter), parameter.unit().replace("^-2", "^{−2}"))
            }
            Variable::Mass(code) => {
                (format!("m({})", symbol(particles::name(&subject.spectrum, code), Detail::Exact)), "GeV".to_owned())
            }
        };
        Ok(Axis::new(range, self.log, &quantity, &unit))
    }
}

fn parameter_symbol(parameter: Parameter) -> String {
    let greek = [("lambda", "λ"), ("kappa", "κ"), ("tau", "τ"), ("alpha", "α")];
    let name = greek.iter().fold(parameter.name().to_owned(), |name, (word, letter)| name.replace(word, letter));
    let mut letters = name.chars();
    match (parameter, letters.next(), letters.as_str().trim_start_matches('_')) {
        (Parameter::TanBeta, ..) => "tan β".to_owned(),
        (Parameter::Mu, ..) => "μ_{eff}".to_owned(),
        (Parameter::AlphaEmInverse, ..) => "1/α".to_owned(),
        (_, Some(first), index) if !index.is_empty() => format!("{first}_{{{index}}}"),
        _ => name.clone(),
    }
}

impl Variable {
    fn step(&self, subject: &Subject, parent: i32, value: f64) -> Result<Step> {
        let (mut options, computed) = (subject.options.clone(), &mut None);
        let spectrum = match self {
            Self::Parameter(input, parameter) => {
                computed.insert(input.clone().set(*parameter, value)?.spectrum(Order::Leading)?)
            }
            Self::Mass(code) => {
                options.masses.push((*code, value));
                &subject.spectrum
            }
        };
        let tables = decays(spectrum, &options)?;
        let table = particles::table(&tables, parent)?;
        Ok(Step { lifetime: table.lifetime(), ratios: grouped_ratios(spectrum, table) })
    }
}

/// Light flavours are summed, and so is a channel with its conjugate.
fn grouped_ratios(spectrum: &Spectrum, table: &DecayTable) -> BTreeMap<String, f64> {
    let name = |code: i32| particles::name(spectrum, code);
    let conjugate = |code: i32| if name(-code) == name(code) { code } else { -code };
    let mut ratios = BTreeMap::new();
    for channel in &table.channels {
        let own = channel.daughters();
        let mirrored: Vec<i32> = own.iter().copied().map(conjugate).collect();
        let has_twin = table.channel(&mirrored).is_some_and(|twin| twin.daughters() != own);
        let shown = if has_twin { own.max(&mirrored) } else { own };
        let label = symbols(shown.iter().map(|&code| name(code)), Detail::LightFlavoursMerged);
        *ratios.entry(label + if has_twin { " + c.c." } else { "" }).or_default() += channel.ratio;
    }
    ratios
}

/// The fraction of the axis at which a step lies.
fn place(steps: &[Option<Step>], step: usize) -> f64 {
    step as f64 / (steps.len() - 1) as f64
}

/// Shades and names the ranges that have no curves.
fn shade_gaps(svg: &mut Svg, steps: &[Option<Step>]) {
    let gap = |step: &Option<Step>| match step {
        None => Some(("no valid spectrum", "#e2e2e2")),
        Some(step) => step.lifetime.is_infinite().then_some(("stable", "#f3efe0")),
    };
    let (mut first, half) = (0, 0.5 * place(steps, 1));
    for run in steps.chunk_by(|a, b| gap(a) == gap(b)) {
        let ends = [place(steps, first) - half, place(steps, first + run.len()) - half];
        let [left, right] = ends.map(|end| RATIOS.point(end.clamp(0.0, 1.0), 0.0).0);
        first += run.len();
        let Some((name, colour)) = gap(&run[0]) else { continue };
        let frames = [RATIOS, LIFETIME].map(|frame| Frame { left, right, ..frame });
        frames.iter().for_each(|frame| svg.area(&frame.corners(), colour, ""));
        if right - left > 30.0 {
            svg.upright_text(frames[0].point(0.5, 0.5), 19.0, name, r##"fill="#666""##);
        }
    }
}

/// The unbroken pieces of a curve, whose height is a fraction of the frame's.
fn pieces(steps: &[Option<Step>], frame: Frame, height: impl Fn(&Step) -> Option<f64>) -> Vec<Vec<Point>> {
    let point = |(at, step): (usize, &Option<Step>)| Some(frame.point(place(steps, at), height(step.as_ref()?)?));
    let points: Vec<Option<Point>> = steps.iter().enumerate().map(point).collect();
    let pieces = points.split(Option::is_none).filter(|piece| !piece.is_empty());
    pieces.map(|piece| piece.iter().flatten().copied().collect()).collect()
}

/// The labels of the channels that matter most, by their mean ratio and their peak together.
fn leading(steps: &[Option<Step>]) -> Vec<&str> {
    let mut sizes: BTreeMap<&str, (f64, f64)> = BTreeMap::new();
    for (label, &ratio) in steps.iter().flatten().flat_map(|step| &step.ratios) {
        let (mean, peak) = sizes.entry(label).or_default();
        (*mean, *peak) = (*mean + ratio / steps.len() as f64, peak.max(ratio));
    }
    let mut labels: Vec<&str> = sizes.keys().copied().filter(|label| sizes[label].1 > LEAST_RATIO).collect();
    labels.sort_by(|a, b| (sizes[b].0 + sizes[b].1).total_cmp(&(sizes[a].0 + sizes[a].1)));
    labels.truncate(PALETTE.len());
    labels
}

fn dashes(pattern: &str) -> String {
    if pattern.is_empty() { String::new() } else { format!(r#"stroke-dasharray="{pattern}""#) }
}

fn draw_ratios(svg: &mut Svg, steps: &[Option<Step>], x: &Axis) {
    let (y, labels) = (Axis::new([LEAST_RATIO, 1.4], true, "branching ratio", ""), leading(steps));
    let corners = super::svg::coordinates(&RATIOS.corners());
    svg.element(format_args!(r#"<clipPath id="ratios"><polygon points="{corners}"/></clipPath>"#));
    let mut key = (RATIOS.right + 20.0, RATIOS.top + 16.0);
    let mut curve = |label: &str, colour: &str, style: &str, holds: &dyn Fn(&str) -> bool| {
        let ratio = |step: &Step| step.ratios.iter().filter(|entry| holds(entry.0)).map(|entry| entry.1).sum::<f64>();
        if steps.iter().flatten().any(|step| ratio(step) > LEAST_RATIO) {
            for piece in pieces(steps, RATIOS, |step| {
                step.lifetime.is_finite().then(|| y.fraction(ratio(step).max(0.1 * LEAST_RATIO)))
            }) {
                svg.line(&piece, colour, 2.6, &format!(r#"clip-path="url(#ratios)" {style}"#));
            }
            svg.line(&[key, (key.0 + 32.0, key.1)], colour, 3.0, style);
            svg.text((key.0 + 42.0, key.1), 19.0, Anchor::Start, label, "");
            key.1 += 37.0;
        }
    };
    // Dashes let a curve show through another that it coincides with.
    let styles = ["", "", "", "", "12 5", "5 5", "18 6", "8 8", "14 4 3 4"].map(dashes);
    for ((&label, colour), style) in labels.iter().zip(PALETTE).zip(&styles) {
        curve(label, colour, style, &|other| other == label);
    }
    curve("others", "#888", &dashes("3 4"), &|other| !labels.contains(&other));
    RATIOS.outline(svg);
    RATIOS.axis(svg, &y, Side::Left);
    [(&y, Side::Right), (x, Side::Top), (x, Side::Bottom)]
        .into_iter()
        .for_each(|(axis, side)| RATIOS.ticks(svg, axis, side));
}

fn draw_lifetime(svg: &mut Svg, steps: &[Option<Step>], x: &Axis) {
    LIFETIME.outline(svg);
    LIFETIME.axis(svg, x, Side::Bottom);
    LIFETIME.ticks(svg, x, Side::Top);
    let lifetimes = || steps.iter().flatten().map(|step| step.lifetime).filter(|lifetime| lifetime.is_finite());
    let (Some(least), Some(most)) = (lifetimes().reduce(f64::min), lifetimes().reduce(f64::max)) else {
        return;
    };
    let margin = (most / least).powf(0.08).max(1.2);
    // A range of under two decades would hold too few powers of ten for a logarithmic axis.
    let is_log = most > 100.0 * least;
    let range = [if is_log { least / margin } else { 0.0 }, most * margin];
    let y = Axis::new(range, is_log, "τ", "s");
    for piece in pieces(steps, LIFETIME, |step| step.lifetime.is_finite().then(|| y.fraction(step.lifetime))) {
        svg.line(&piece, INK, 2.6, "");
    }
    LIFETIME.axis(svg, &y, Side::Left);
    LIFETIME.axis(svg, &Axis::new(range.map(|time| SPEED_OF_LIGHT * time), is_log, "cτ", "m"), Side::Right);
}
