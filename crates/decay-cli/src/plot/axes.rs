//! Axes with round ticks and units, and the frame that holds two of them.

use super::svg::{Anchor, INK, Point, Svg, text_width};

const TICK_FONT: f64 = 17.0;
const LABEL_FONT: f64 = 20.0;

#[derive(Clone)]
pub struct Axis {
    pub low: f64,
    pub high: f64,
    pub is_log: bool,
    quantity: String,
    unit: String,
    /// About the most numbers that stand along a linear axis.
    most_numbers: f64,
}

impl Axis {
    /// `low` is below `high`, and positive on a logarithmic axis.
    pub fn new([low, high]: [f64; 2], is_log: bool, quantity: &str, unit: &str) -> Self {
        Self { low, high, is_log, quantity: quantity.to_owned(), unit: unit.to_owned(), most_numbers: 7.0 }
    }

    /// For a short axis.
    pub fn with_ticks(self, most_numbers: f64) -> Self {
        Self { most_numbers, ..self }
    }

    /// From 0 at the low end to 1 at the high end.
    pub fn fraction(&self, value: f64) -> f64 {
        let scaled = |value: f64| if self.is_log { value.ln() } else { value };
        (scaled(value) - scaled(self.low)) / (scaled(self.high) - scaled(self.low))
    }

    /// The inverse of [`fraction`](Self::fraction).
    pub fn at(&self, fraction: f64) -> f64 {
        let Self { low, high, .. } = *self;
        if self.is_log { low * (high / low).powf(fraction) } else { low + (high - low) * fraction }
    }

    /// Under a decade, even a logarithmic axis has its ticks at equal steps.
    fn has_decades(&self) -> bool {
        self.is_log && self.high >= 9.0 * self.low
    }

    /// The power of ten that the label, if there is one, takes out of the ticks.
    fn exponent(&self) -> i32 {
        match self.low.abs().max(self.high.abs()).log10().floor() as i32 {
            exponent if self.has_decades() || self.quantity.is_empty() || (-2..=3).contains(&exponent) => 0,
            exponent => exponent,
        }
    }

    fn label(&self) -> String {
        let factor = Some(self.exponent()).filter(|&exponent| exponent != 0).map(power_of_ten).unwrap_or_default();
        match format!("{factor} {}", self.unit).trim() {
            "" => self.quantity.clone(),
            unit => format!("{}  [{unit}]", self.quantity),
        }
    }

    /// Each tick's fraction, and a label if it is a major one.
    fn ticks(&self) -> Vec<(f64, Option<String>)> {
        let ticks = if self.has_decades() { self.decade_ticks() } else { self.even_ticks() };
        let placed = ticks.into_iter().map(|(value, label)| (self.fraction(value), label));
        placed.filter(|(fraction, _)| (-1e-9..=1.0 + 1e-9).contains(fraction)).collect()
    }

    /// The values that have a number beside their tick.
    pub fn major_ticks(&self) -> Vec<f64> {
        let ticks = if self.has_decades() { self.decade_ticks() } else { self.even_ticks() };
        ticks.into_iter().filter_map(|(value, label)| label.map(|_| value)).collect()
    }

    fn even_ticks(&self) -> Vec<(f64, Option<String>)> {
        let rough = (self.high - self.low) / self.most_numbers;
        let decade = 10_f64.powf(rough.log10().floor());
        let steps = [(1.0, 5), (2.0, 4), (5.0, 5)].into_iter().map(|(factor, parts)| (factor * decade, parts));
        let (step, parts) = steps.into_iter().find(|step| step.0 >= rough).unwrap_or((10.0 * decade, 5));
        let (minor, unit) = (step / parts as f64, 10_f64.powi(self.exponent()));
        let decimals = (-(step / unit).log10() - 1e-6).ceil().clamp(0.0, 15.0) as usize;
        let tick = |count: i64| {
            let value = count as f64 * minor;
            (value, (count % parts == 0).then(|| format!("{:.decimals$}", value / unit).replace('-', "−")))
        };
        ((self.low / minor).floor() as i64..).take(50).map(tick).collect()
    }

    fn decade_ticks(&self) -> Vec<(f64, Option<String>)> {
        let (first, last) = (self.low.log10().floor() as i32, self.high.log10().ceil() as i32);
        let (every, is_plain) = ((last - first + 6) / 7, -3 <= first && last <= 4);
        let tick = |exponent: i32, digit: i32| {
            let value = f64::from(digit) * 10_f64.powi(exponent);
            let is_major = (digit == 1 && exponent % every == 0)
                || (self.high < self.low * if is_plain { 200.0 } else { 50.0 } && matches!(digit, 2 | 5));
            let label = || match digit {
                _ if is_plain => format!("{value:.*}", (-exponent).max(0) as usize),
                1 => power_of_ten(exponent),
                _ => format!("{digit}×{}", power_of_ten(exponent)),
            };
            (value, is_major.then(label))
        };
        let digits = if every == 1 { 9 } else { 1 };
        (first..=last).flat_map(|exponent| (1..=digits).map(move |digit| tick(exponent, digit))).collect()
    }
}

fn power_of_ten(exponent: i32) -> String {
    format!("10^{{{exponent}}}").replace('-', "−")
}

#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Side {
    Left,
    Right,
    Top,
    Bottom,
}

fn class(side: Side, part: &str) -> String {
    format!(r#"class="{side:?}-{part}""#).to_lowercase()
}

/// A rectangle of the picture.
#[derive(Clone, Copy)]
pub struct Frame {
    pub left: f64,
    pub right: f64,
    pub top: f64,
    pub bottom: f64,
}

impl Frame {
    /// The point at these fractions of the width and the height, from the bottom left.
    pub fn point(&self, x: f64, y: f64) -> Point {
        (self.left + x * (self.right - self.left), self.bottom + y * (self.top - self.bottom))
    }

    pub fn corners(&self) -> [Point; 4] {
        [self.point(0.0, 0.0), self.point(1.0, 0.0), self.point(1.0, 1.0), self.point(0.0, 1.0)]
    }

    pub fn outline(&self, svg: &mut Svg) {
        svg.area(&self.corners(), "none", &format!(r#"stroke="{INK}" stroke-width="1.4""#));
    }

    /// The outline, with ticks on all sides and labels on the left and at the bottom.
    pub fn draw(&self, svg: &mut Svg, x: &Axis, y: &Axis) {
        self.outline(svg);
        for (axis, labelled, opposite) in [(x, Side::Bottom, Side::Top), (y, Side::Left, Side::Right)] {
            self.axis(svg, axis, labelled);
            self.ticks(svg, axis, opposite);
        }
    }

    /// Text above the frame, at its left and its right end.
    pub fn heading(&self, svg: &mut Svg, title: &str, remark: &str) {
        svg.text((self.left, self.top - 28.0), 24.0, Anchor::Start, title, "");
        svg.text((self.right, self.top - 24.0), 16.0, Anchor::End, remark, r##"fill="#555""##);
    }

    pub fn ticks(&self, svg: &mut Svg, axis: &Axis, side: Side) {
        for (fraction, label) in axis.ticks() {
            let length = if label.is_some() { 9.0 } else { 4.5 };
            svg.line(&[self.beside(side, fraction, 0.0), self.beside(side, fraction, -length)], INK, 1.1, "");
        }
    }

    pub fn numbered_ticks(&self, svg: &mut Svg, axis: &Axis, side: Side) {
        self.ticks(svg, axis, side);
        let (gap, anchor) = match side {
            Side::Left => (8.0, Anchor::End),
            Side::Right => (8.0, Anchor::Start),
            Side::Top | Side::Bottom => (19.0, Anchor::Middle),
        };
        for (fraction, label) in axis.ticks() {
            if let Some(label) = label {
                svg.text(self.beside(side, fraction, gap), TICK_FONT, anchor, &label, &class(side, "tick"));
            }
        }
    }

    /// Ticks with their numbers, and the axis' label.
    pub fn axis(&self, svg: &mut Svg, axis: &Axis, side: Side) {
        self.numbered_ticks(svg, axis, side);
        match side {
            Side::Left | Side::Right => {
                let widths = axis.ticks().into_iter().filter_map(|tick| Some(text_width(&tick.1?, TICK_FONT)));
                let distance = (widths.fold(0.0, f64::max) + 32.0).clamp(72.0, 100.0);
                svg.upright_text(self.beside(side, 0.5, distance), LABEL_FONT, &axis.label(), &class(side, "label"));
            }
            _ => {
                svg.text(self.beside(side, 0.5, 54.0), LABEL_FONT, Anchor::Middle, &axis.label(), &class(side, "label"))
            }
        }
    }

    /// The point at this fraction along a side, and this far outside it.
    fn beside(&self, side: Side, fraction: f64, distance: f64) -> Point {
        let (x, y) = self.point(fraction, fraction);
        match side {
            Side::Left => (self.left - distance, y),
            Side::Right => (self.right + distance, y),
            Side::Top => (x, self.top - distance),
            Side::Bottom => (x, self.bottom + distance),
        }
    }
}
