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
    format!("#{:x}", colorous::VIRIDIS.eval_rational(shade, SHADES))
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
