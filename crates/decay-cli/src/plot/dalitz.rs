//! The Dalitz plot.

use anyhow::{Result, bail};
use decay_engine::DalitzPlot;

use super::axes::{Axis, Frame};
use super::channel::{Legs, NO_WIDTH, ThreeBodyChannel, crowded};
use super::colours::{SHADES, colour, draw_bar, shade};
use super::svg::{INK, Point, Svg, coordinates};
use crate::messages::tell;
use crate::model::Loaded;

/// Along each axis.
const CELLS: usize = 180;
const FRAME: Frame = Frame { left: 115.0, right: 715.0, top: 62.0, bottom: 602.0 };
const BAR: Frame = Frame { left: 740.0, right: 768.0, ..FRAME };

pub fn draw(legs: &Legs, loaded: &Loaded) -> Result<Svg> {
    let channel = ThreeBodyChannel::new(loaded, legs)?;
    let [x, y] = [(2, 0), (0, 1)].map(|(spectator, first)| {
        let [low, high] = channel.plot.mass_range(spectator).map(|mass| mass * mass);
        let margin = 0.04 * (high - low);
        Axis::new([low - margin, high + margin], false, &format!("m^{{2}}({})", channel.pair(first)), "GeV^{2}")
    });
    let columns: Vec<Vec<Option<f64>>> = (0..CELLS).map(|at| column(&channel.plot, &x, &y, at)).collect();
    let colours = colour_axis(&columns)?;
    if columns.iter().flatten().flatten().count() < CELLS * CELLS / 15 {
        tell("note", "The plot is a thin band. It is wider if the heaviest daughter is named first");
    }
    let boundary: Vec<Point> =
        boundary(&channel.plot).map(|(s01, s12)| FRAME.point(x.fraction(s01), y.fraction(s12))).collect();

    let mut svg = Svg::new(900, 690);
    svg.element(format_args!(r#"<clipPath id="open"><polygon points="{}"/></clipPath>"#, coordinates(&boundary)));
    svg.element(r#"<g clip-path="url(#open)" shape-rendering="crispEdges">"#);
    paint(&mut svg, &columns, &colours);
    svg.element("</g>");
    svg.area(&boundary, "none", &format!(r#"stroke="{INK}" stroke-width="1.2""#));
    FRAME.draw(&mut svg, &x, &y);
    Frame { right: BAR.right + 90.0, ..FRAME }.heading(&mut svg, &channel.title, &channel.remark);
    draw_bar(&mut svg, BAR, &colours);
    Ok(svg)
}

/// The density in each cell of a column. A cell near the boundary takes that of the nearest point
/// inside, so that the colour reaches the line.
fn column(plot: &DalitzPlot, x: &Axis, y: &Axis, at: usize) -> Vec<Option<f64>> {
    let inside =
        |value: f64, [low, high]: [f64; 2]| value.min(high - 1e-4 * (high - low)).max(low + 1e-4 * (high - low));
    let middle = |axis: &Axis, cell: f64| axis.at((cell + 0.5) / CELLS as f64);
    let s01 = |cell: f64| inside(middle(x, cell), plot.mass_range(2).map(|mass| mass * mass));
    let at = at as f64;
    let Some(own) = plot.bounds(s01(at)) else { return vec![None; CELLS] };
    let reach = [-0.5, 0.0, 0.5].into_iter().filter_map(|offset| plot.bounds(s01(at + offset)));
    let [low, high] = reach.fold(own, |all, bounds| [all[0].min(bounds[0]), all[1].max(bounds[1])]);
    let cell = |row: f64| {
        let is_reached = low < middle(y, row + 2.0) && middle(y, row - 2.0) < high;
        is_reached.then(|| plot.density(s01(at), inside(middle(y, row), own)))
    };
    (0..CELLS).map(|row| cell(row as f64)).collect()
}

/// Logarithmic where a peak would leave most of the plot in one colour.
fn colour_axis(columns: &[Vec<Option<f64>>]) -> Result<Axis> {
    let mut values: Vec<f64> = columns.iter().flatten().flatten().copied().filter(|value| value.is_normal()).collect();
    values.sort_by(f64::total_cmp);
    let Some(&peak) = values.last() else { bail!(NO_WIDTH) };
    let is_log = peak > 20.0 * values[values.len() / 2];
    let low = if is_log { values[values.len() / 20] } else { 0.0 };
    Ok(Axis::new([low, peak], is_log, "d^{2}Γ / dm^{2}dm^{2}", "GeV^{−3}"))
}

/// A path for each shade, with a rectangle for each run of its cells.
fn paint(svg: &mut Svg, columns: &[Vec<Option<f64>>], colours: &Axis) {
    let shade = |value: f64| shade(colours.fraction(value));
    let mut paths = vec![String::new(); SHADES];
    for (at, column) in columns.iter().enumerate() {
        let (shades, mut row): (Vec<Option<usize>>, usize) = (column.iter().map(|value| value.map(shade)).collect(), 0);
        for run in shades.chunk_by(|a, b| a == b) {
            if let Some(shade) = run[0] {
                paths[shade] += &format!("M{at} {row}h1v{}h-1z", run.len());
            }
            row += run.len();
        }
    }
    let [across, up] = [FRAME.right - FRAME.left, FRAME.top - FRAME.bottom].map(|length| length / CELLS as f64);
    // The stroke closes the seams that viewers leave between neighbours.
    svg.element(format_args!(
        r#"<g transform="matrix({across:.5} 0 0 {up:.5} {} {})" stroke-width="0.3">"#,
        FRAME.left, FRAME.bottom
    ));
    for (shade, path) in paths.iter().enumerate().filter(|(_, path)| !path.is_empty()) {
        svg.element(format_args!(r#"<path fill="{0}" stroke="{0}" d="{path}"/>"#, colour(shade)));
    }
    svg.element("</g>");
}

/// Once round the edge of the phase space.
fn boundary(plot: &DalitzPlot) -> impl Iterator<Item = (f64, f64)> {
    const STEPS: u32 = 600;
    let range = plot.mass_range(2).map(|mass| mass * mass);
    (0..STEPS).filter_map(move |step| {
        let s01 = crowded(range, f64::from(2 * step + 1) / f64::from(STEPS));
        Some((s01, plot.bounds(s01)?[usize::from(step < STEPS / 2)]))
    })
}
