//! SVG elements. Coordinates are pixels from the top left.

use std::fmt::Display;

pub type Point = (f64, f64);

pub const INK: &str = "#222";

/// After Paul Tol's colour schemes, which colour-blind readers can tell apart.
pub const PALETTE: [&str; 9] =
    ["#0077bb", "#cc3311", "#009988", "#ee7733", "#aa4499", "#33bbee", "#999933", "#332288", "#ee3377"];

/// The size of a subscript or superscript, relative to its line.
const SCRIPT: f64 = 0.7;
/// The width of a space, likewise.
const SPACE: f64 = 0.32;
/// And that of an accent.
const ACCENT: f64 = 0.5;

/// As superscripts, these go over the letter before them. Combining accents would run into a tall letter, and the
/// converter to PNG and PDF drops letters near them.
pub const TILDE: &str = "˜";
pub const BAR: &str = "¯";

pub struct Svg(String);

impl Svg {
    pub fn new(width: u32, height: u32) -> Self {
        let size = format!(r#"width="{width}" height="{height}""#);
        let font = "DejaVu Sans, Verdana, Arial, sans-serif";
        let mut svg = Self(format!(r#"<svg xmlns="http://www.w3.org/2000/svg" {size} viewBox="0 0 {width} {height}""#));
        svg.element(format_args!(r#" font-family="{font}" fill="{INK}">"#));
        svg.element(format_args!(r#"<rect {size} fill="white"/>"#));
        svg
    }

    pub fn element(&mut self, element: impl Display) {
        self.0.extend([&element.to_string(), "\n"]);
    }

    /// `style` holds further attributes.
    pub fn line(&mut self, points: &[Point], colour: &str, width: f64, style: &str) {
        let stroke = format!(r#"stroke="{colour}" stroke-width="{width:.1}" stroke-linejoin="round""#);
        self.element(format_args!(r#"<polyline points="{}" fill="none" {stroke} {style}/>"#, coordinates(points)));
    }

    pub fn area(&mut self, points: &[Point], colour: &str, style: &str) {
        self.element(format_args!(r#"<polygon points="{}" fill="{colour}" {style}/>"#, coordinates(points)));
    }

    /// Text whose vertical middle is at `y`. In `label`, `^{..}` is a superscript and `_{..}` a
    /// subscript, which goes under a superscript just before it.
    pub fn text(&mut self, (x, y): Point, size: f64, anchor: Anchor, label: &str, style: &str) {
        let anchor = ["start", "middle", "end"][anchor as usize];
        let place = format!(r#"x="{x:.2}" y="{y:.2}" dy="{:.1}" text-anchor="{anchor}""#, 0.35 * size);
        self.element(format_args!(r#"<text {place} font-size="{size}" {style}>{}</text>"#, spans(label, size)));
    }

    /// Text that reads upwards, with its middle at the point.
    pub fn upright_text(&mut self, (x, y): Point, size: f64, label: &str, style: &str) {
        self.text((x, y), size, Anchor::Middle, label, &format!(r#"transform="rotate(-90 {x:.2} {y:.2})" {style}"#));
    }

    pub fn finish(self) -> String {
        self.0 + "</svg>\n"
    }
}

#[derive(Clone, Copy)]
pub enum Anchor {
    Start,
    Middle,
    End,
}

pub fn coordinates(points: &[Point]) -> String {
    points.iter().map(|(x, y)| format!("{x:.2},{y:.2}")).collect::<Vec<_>>().join(" ")
}

/// The runs of a label, each with its shift below the baseline in units of the font's size.
fn runs(label: &str) -> impl Iterator<Item = (&str, f64)> {
    let parts = label.split('}').flat_map(|part| match (part.split_once("^{"), part.split_once("_{")) {
        (Some((plain, script)), _) => [(plain, 0.0), (script, -0.42)],
        (_, Some((plain, script))) => [(plain, 0.0), (script, 0.27)],
        _ => [(part, 0.0), ("", 0.0)],
    });
    parts.filter(|(text, _)| !text.is_empty())
}

/// Shifts are relative, since not every viewer knows `baseline-shift`. Leading spaces become shifts
/// too, since some viewers drop them.
fn spans(label: &str, size: f64) -> String {
    let (mut spans, mut level, mut above, mut overhang) = (String::new(), 0.0, 0.0, 0.0);
    let mut letter = ' ';
    for (run, shift) in runs(label) {
        let text = run.trim_start();
        let gap = SPACE * (run.len() - text.len()) as f64;
        let (back, shift, scale) = match shift {
            _ if is_accent(text) => (0.5 * (advance(letter) + ACCENT), if is_tall(letter) { -0.18 } else { 0.0 }, 1.0),
            0.0 => (0.0, shift, 1.0),
            ..0.0 => (0.0, shift, SCRIPT),
            _ => (above, shift, SCRIPT),
        };
        if text.is_empty() {
            (above, overhang) = (0.0, overhang + gap);
            continue;
        }
        let escaped = text.replace(
            |c: char| c.is_control() || ['\u{fffe}', '\u{ffff}'].contains(&c) || ('\u{300}'..='\u{36f}').contains(&c),
            "",
        );
        let escaped = escaped.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace(' ', "\u{a0}");
        let (dx, dy, size) = ((overhang + gap - back) * size, (shift - level) * size, scale * size);
        spans += &if spans.is_empty() {
            escaped
        } else {
            format!(r#"<tspan dx="{dx:.1}" dy="{dy:.1}" font-size="{size:.1}">{escaped}</tspan>"#)
        };
        let is_superscript = shift < 0.0 && scale == SCRIPT;
        let width = if is_accent(text) { ACCENT } else { script_width(text) };
        (level, overhang) = (shift, (back - width).max(0.0));
        letter = text.chars().next_back().unwrap_or(' ');
        above = if is_superscript { script_width(text) } else { 0.0 };
    }
    spans
}

fn is_accent(text: &str) -> bool {
    text == TILDE || text == BAR
}

fn is_tall(letter: char) -> bool {
    letter.is_uppercase() || "bdfhkltℓβδζθλξ".contains(letter)
}

/// An estimate of a character's width, in units of its font's size.
fn advance(character: char) -> f64 {
    match character {
        ' ' | '.' | ',' | 'i' | 'j' | 'l' => SPACE,
        'f' | 'r' | 't' | 'ℓ' | '(' | ')' => 0.39,
        '*' => 0.48,
        'c' | 's' | 'ν' | 'χ' => 0.56,
        'G' | 'H' | 'N' | 'Q' => 0.76,
        '+' | '−' | '±' | '×' | '→' => 0.8,
        'm' | 'M' | 'W' => 0.94,
        _ => 0.62,
    }
}

fn script_width(text: &str) -> f64 {
    SCRIPT * text.chars().map(advance).sum::<f64>()
}

/// An estimate of a label's width.
pub fn text_width(label: &str, size: f64) -> f64 {
    let width = |(text, shift): (&str, f64)| script_width(text) / if shift == 0.0 { SCRIPT } else { 1.0 };
    size * runs(label).filter(|run| !is_accent(run.0)).map(width).sum::<f64>()
}

/// A number with no more digits than it needs, up to four, as a label.
pub fn short_number(value: f64) -> String {
    let rounded: f64 = format!("{value:.3e}").parse().unwrap_or(value);
    let label = match format!("{rounded:e}").split_once('e') {
        _ if rounded == 0.0 || (1e-3..1e4).contains(&rounded.abs()) => rounded.to_string(),
        Some(("1", exponent)) => format!("10^{{{exponent}}}"),
        Some((mantissa, exponent)) => format!("{mantissa}×10^{{{exponent}}}"),
        None => rounded.to_string(),
    };
    label.replace('-', "−")
}

/// A number with three digits, as a label.
pub fn number(value: f64) -> String {
    let text = format!("{value:.2e}");
    let (mantissa, exponent) = text.split_once('e').unwrap_or((&text, "0"));
    let label = match exponent.parse::<i32>().unwrap_or(0) {
        exponent @ -2..=3 => format!("{value:.*}", (2 - exponent).max(0) as usize),
        exponent => format!("{mantissa}×10^{{{exponent}}}"),
    };
    label.replace('-', "−")
}
