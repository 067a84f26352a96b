//! A cascade as a tree that grows to the right. A line is as wide as its branch is likely.

use decay_cascade::{Branch, Tree};
use decay_engine::Catalogue;
use decay_scan::parts::Survey;

use super::svg::{Anchor, PALETTE, Point, Svg, text_width};
use super::symbols::channel_symbols;

const FONT: f64 = 20.0;
const RATIO_FONT: f64 = 14.0;
const ROW: f64 = 40.0;
const MARGIN: f64 = 24.0;
/// The room for a line and its ratio.
const LINK: f64 = 120.0;
/// The width of a line that is certain to be taken.
const WIDEST: f64 = 12.0;

/// A parent, or the daughters of one branch.
struct Knot {
    label: String,
    depth: usize,
    /// Between those of its first and last children. Each leaf has a row to itself.
    row: f64,
    children: Vec<Link>,
}

struct Link {
    /// The child's position among the knots.
    to: usize,
    caption: String,
    probability: f64,
    /// Which of the unstable daughters decays here.
    daughter: usize,
}

struct Layout<'a> {
    catalogue: &'a Catalogue,
    survey: &'a Survey,
    knots: Vec<Knot>,
    rows: f64,
}

pub fn draw_trees(catalogue: &Catalogue, survey: &Survey) -> Svg {
    let mut layout = Layout { catalogue, survey, knots: Vec::new(), rows: 0.0 };
    for tree in &survey.trees {
        layout.add(&[tree.code], std::slice::from_ref(tree), 0);
    }
    let Layout { knots, rows, .. } = layout;
    let mut lefts = vec![MARGIN];
    for depth in 0..=knots.iter().map(|knot| knot.depth).max().unwrap_or(0) {
        let widths = knots.iter().filter(|knot| knot.depth == depth).map(|knot| text_width(&knot.label, FONT));
        lefts.push(lefts[depth] + widths.fold(0.0, f64::max) + LINK);
    }
    let place = |knot: &Knot| (lefts[knot.depth], MARGIN + (knot.row + 0.5) * ROW);
    let width = lefts[lefts.len() - 1] - LINK + MARGIN;
    let mut svg = Svg::new(width.ceil() as u32, (rows * ROW + 2.0 * MARGIN) as u32);
    for knot in &knots {
        let (x, y) = place(knot);
        svg.text((x, y), FONT, Anchor::Start, &knot.label, "");
        for link in &knot.children {
            draw_link(&mut svg, (x + text_width(&knot.label, FONT) + 6.0, y), place(&knots[link.to]), link);
        }
    }
    svg
}

impl Layout<'_> {
    /// Adds the knot of these particles after all that follows from them, and returns its position.
    fn add(&mut self, codes: &[i32], trees: &[Tree], depth: usize) -> usize {
        let mut children = Vec::new();
        for (daughter, tree) in trees.iter().enumerate() {
            // Where several daughters decay, a caption says whose branch it is.
            let owner = if trees.len() > 1 { self.symbols(&[tree.code]) + ": " } else { String::new() };
            for Branch { daughters, ratio, probability, trees, .. } in &tree.branches {
                let caption = format!("{owner}{:.*}%", usize::from(*ratio < 0.095), 100.0 * ratio);
                children.push(Link {
                    to: self.add(daughters, trees, depth + 1),
                    caption,
                    probability: *probability,
                    daughter,
                });
            }
        }
        let row = match children.first().zip(children.last()) {
            Some((first, last)) => 0.5 * (self.knots[first.to].row + self.knots[last.to].row),
            None => {
                self.rows += 1.0;
                self.rows - 1.0
            }
        };
        self.knots.push(Knot { label: self.symbols(codes), depth, row, children });
        self.knots.len() - 1
    }

    fn symbols(&self, codes: &[i32]) -> String {
        channel_symbols(self.catalogue, &self.survey.words(codes))
    }
}

/// A curve and then a straight stretch, over which the ratio stands.
fn draw_link(svg: &mut Svg, (left, from): Point, (right, to): Point, link: &Link) {
    let end = right - 8.0;
    let straight = end - 0.5 * LINK;
    let bend = straight - 0.35 * LINK;
    let middle = 0.5 * (bend + straight);
    let width = (WIDEST * link.probability).max(0.8);
    let colour = PALETTE[link.daughter % PALETTE.len()];
    let path = format!(
        "M{left:.1} {from:.1}H{bend:.1}C{middle:.1} {from:.1} {middle:.1} {to:.1} {straight:.1} {to:.1}H{end:.1}"
    );
    svg.element(format_args!(
        r#"<path class="branch" d="{path}" fill="none" stroke="{colour}" stroke-width="{width:.1}"/>"#
    ));
    svg.text((end, to - 0.5 * width - 9.0), RATIO_FONT, Anchor::End, &link.caption, "");
}
