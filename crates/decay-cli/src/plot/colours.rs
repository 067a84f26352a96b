//! The colour scale, and its bar.

use super::axes::{Axis, Frame, Side};
use super::svg::Svg;

pub const SHADES: usize = 96;

/// The shade at this fraction of the scale, or at its nearer end.
pub fn shade(fraction: f64) -> usize {
    ((fraction * SHADES as f64) as usize).min(SHADES - 1)
}

/// From dark blue to yellow with rising lightness, so that it survives printing in grey.
pub fn colour(shade: usize) -> String {
    const STOPS: [[f64; 3]; 5] =
        [[68.0, 1.0, 84.0], [59.0, 82.0, 139.0], [33.0, 145.0, 140.0], [94.0, 201.0, 98.0], [253.0, 231.0, 37.0]];
    let place = (shade as f64 + 0.5) / SHADES as f64 * (STOPS.len() - 1) as f64;
    let (below, above) = (STOPS[place as usize], STOPS[place as usize + 1]);
    let [red, green, blue] = [0, 1, 2].map(|part| (below[part] + (above[part] - below[part]) * place.fract()) as u8);
    format!("#{red:02x}{green:02x}{blue:02x}")
}

/// Each band reaches the top and is painted over, which leaves no seams.
pub fn draw_bar(svg: &mut Svg, bar: Frame, scale: &Axis) {
    for shade in 0..SHADES {
        let band = Frame { bottom: bar.point(0.0, shade as f64 / SHADES as f64).1, ..bar };
        svg.area(&band.corners(), &colour(shade), "");
    }
    bar.outline(svg);
    bar.axis(svg, scale, Side::Right);
}
