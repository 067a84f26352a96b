//! Drawing a sweep.

use std::collections::BTreeMap;

use decay_model::Catalogue;

use super::steps::Step;
use crate::plot::axes::{Axis, Frame, Side};
use crate::plot::svg::{Anchor, INK, PALETTE, Point, Svg, coordinates};
use crate::plot::symbols::channel_symbols;

/// In m/s.
const SPEED_OF_LIGHT: f64 = 299_792_458.0;
const LEAST_RATIO: f64 = 1e-3;
const RATIOS: Frame = Frame { left: 115.0, right: 795.0, top: 62.0, bottom: 442.0 };
const LIFETIME: Frame = Frame { top: 462.0, bottom: 652.0, ..RATIOS };

/// The steps lie evenly along `x`.
pub fn draw(catalogue: &Catalogue, steps: &[Option<Step>], x: &Axis, [title, remark]: [&str; 2]) -> Svg {
    let mut svg = Svg::new(1060, 735);
    shade_gaps(&mut svg, steps);
    draw_ratios(&mut svg, catalogue, steps, x);
    draw_lifetime(&mut svg, steps, x);
    RATIOS.heading(&mut svg, title, remark);
    svg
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

fn draw_ratios(svg: &mut Svg, catalogue: &Catalogue, steps: &[Option<Step>], x: &Axis) {
    let (y, labels) = (Axis::new([LEAST_RATIO, 1.4], true, "branching ratio", ""), leading(steps));
    let corners = coordinates(&RATIOS.corners());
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
        curve(&channel_symbols(catalogue, label), colour, style, &|other| other == label);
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
