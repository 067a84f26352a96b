//! The distribution of an invariant mass.

use anyhow::{Result, ensure};

use super::axes::{Axis, Frame};
use super::channel::{Legs, NO_WIDTH, ThreeBodyChannel, crowded};
use super::svg::{Anchor, PALETTE, Svg};
use crate::model::Loaded;

const STEPS: u32 = 400;

pub fn draw(legs: &Legs, loaded: &Loaded) -> Result<Svg> {
    let channel = ThreeBodyChannel::new(loaded, legs)?;
    let [low, high] = channel.plot.mass_range(0);
    let masses = (0..=STEPS).map(|step| crowded([low, high], f64::from(step) / f64::from(STEPS)));
    let curve: Vec<_> = masses.map(|mass| (mass, channel.plot.mass_distribution(0, mass))).collect();
    let peak = curve.iter().map(|point| point.1).fold(0.0, f64::max);
    ensure!(peak > 0.0 && peak.is_finite(), NO_WIDTH);

    let margin = 0.06 * (high - low);
    let x = Axis::new([(low - margin).max(0.0), high + margin], false, &format!("m({})", channel.pair(1)), "GeV");
    let y = Axis::new([0.0, 1.15 * peak], false, "dΓ/dm", "GeV/GeV");
    let (mut svg, frame) = (Svg::new(900, 620), Frame { left: 115.0, right: 865.0, top: 62.0, bottom: 535.0 });
    let points: Vec<_> = curve.iter().map(|&(mass, value)| frame.point(x.fraction(mass), y.fraction(value))).collect();
    svg.area(&points, PALETTE[0], r#"class="distribution" opacity="0.18""#);
    let (edge, above) = (frame.point(x.fraction(high), 0.0), frame.point(x.fraction(high), 1.0));
    svg.line(&[edge, above], "#777", 1.2, r#"stroke-dasharray="6 5""#);
    let decimals = (3.0 - (high - low).log10().floor()).clamp(0.0, 12.0) as usize;
    let endpoint = format!("endpoint {high:.decimals$} GeV");
    svg.text((above.0 - 10.0, above.1 + 30.0), 16.0, Anchor::End, &endpoint, r##"fill="#555""##);
    svg.line(&points, PALETTE[0], 3.0, "");
    frame.draw(&mut svg, &x, &y);
    frame.heading(&mut svg, &channel.title, &channel.remark);
    Ok(svg)
}
