//! The mass axis of a spectrum. Long empty stretches are cut out, which sets close levels apart.

use super::sizes::FRAME;
use crate::plot::axes::{Axis, Frame, Side};
use crate::plot::svg::{INK, Svg};

/// A stretch with no particle is cut out if it is this much of the largest mass.
const LONG_GAP: f64 = 0.22;
/// The height of a cut, in pixels.
const CUT: f64 = 14.0;
/// About this many pixels lie between two numbers.
const TICK_DISTANCE: f64 = 60.0;

/// The pieces of the axis from the bottom up, each with its top and bottom in the picture.
pub struct Scale(Vec<(Axis, Frame)>);

impl Scale {
    /// `masses` are sorted. A nearly massless particle rests on the floor. `None` if all are such.
    pub fn logarithmic(masses: &[f64]) -> Option<Self> {
        let (least, most) = (masses.iter().find(|&&mass| mass > 0.1)?, masses.last()?);
        Some(Self(vec![(Axis::new([0.7 * least, 1.25 * most], true, "", ""), FRAME)]))
    }

    /// The lowest piece gets twice the height of the others, since most arrows end there.
    pub fn linear(masses: &[f64], may_cut: bool) -> Option<Self> {
        let most = masses.last().filter(|&&most| most > 0.0)?;
        let bands: Vec<&[f64]> = masses.chunk_by(|low, high| !may_cut || high - low < LONG_GAP * most).collect();
        let weight = |at: usize| {
            if bands[at].len() < 3 {
                0.4
            } else if at == 0 {
                2.0
            } else {
                1.0
            }
        };
        let room = FRAME.bottom - FRAME.top - CUT * (bands.len() - 1) as f64;
        let (unit, mut bottom) = (room / (0..bands.len()).map(weight).sum::<f64>(), FRAME.bottom);
        let piece = |(at, band): (usize, &&[f64])| {
            let (low, high, height) = (band[0], band[band.len() - 1], unit * weight(at));
            // Room for a label at each end.
            let margin = ((high - low) * 30.0 / (height - 60.0).max(30.0)).max(0.02 * high).max(1e-3 * most);
            let low = if at == 0 { 0.0 } else { low - margin };
            let axis =
                Axis::new([low, high + margin], false, "", "").with_ticks((height / TICK_DISTANCE).clamp(2.5, 7.0));
            let frame = Frame { top: bottom - height, bottom, ..FRAME };
            bottom = frame.top - CUT;
            (axis, frame)
        };
        Some(Self(bands.iter().enumerate().map(piece).collect()))
    }

    pub fn height(&self, mass: f64) -> f64 {
        let (axis, frame) = self.0.iter().rfind(|piece| piece.0.low <= mass).unwrap_or(&self.0[0]);
        frame.point(0.0, axis.fraction(mass).max(0.0)).1
    }

    pub fn draw(&self, svg: &mut Svg, right: f64) {
        let whole = Frame { right, ..FRAME };
        for (at, (axis, frame)) in self.0.iter().enumerate() {
            let frame = Frame { right, ..*frame };
            frame.numbered_ticks(svg, axis, Side::Left);
            frame.ticks(svg, axis, Side::Right);
            for x in [frame.left, frame.right] {
                svg.line(&[(x, frame.top), (x, frame.bottom)], INK, 1.4, "");
                let cuts = [(frame.bottom, at > 0), (frame.top, at + 1 < self.0.len())];
                for (y, _) in cuts.into_iter().filter(|cut| cut.1) {
                    svg.line(&[(x - 6.0, y + 3.0), (x + 6.0, y - 3.0)], INK, 1.4, "");
                }
            }
            if at > 0 {
                let y = frame.bottom + 0.5 * CUT;
                svg.line(&[(frame.left, y), (right, y)], "#bbb", 1.0, r#"stroke-dasharray="3 5""#);
            }
        }
        [whole.top, whole.bottom].into_iter().for_each(|y| svg.line(&[(whole.left, y), (right, y)], INK, 1.4, ""));
        svg.upright_text((whole.left - 84.0, whole.point(0.0, 0.5).1), 20.0, "mass  [GeV]", r#"class="left-label""#);
    }
}
