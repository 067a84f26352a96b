//! Scan points joined into cells, and the regions and contours of a value that they carry.
//!
//! Each corner of a cell owns the kite between itself, the middles of its two sides and the cell's centre. So a point
//! that has no value blanks just its own surroundings, and the rest of the cell is interpolated among the others.

use std::collections::BTreeMap;
use std::fmt::Write;

use crate::plot::svg::Point;

/// A place in hundredths of a pixel. Whole numbers let the pieces of a line be joined exactly.
type Spot = [i32; 2];
type Node = (Spot, f64);
type Segment = [Spot; 2];

pub struct Mesh {
    places: Vec<Point>,
    /// The corners of each, all in one sense of rotation.
    cells: Vec<Vec<usize>>,
}

impl Mesh {
    /// `None` unless there is exactly one point at each crossing of a grid.
    pub fn of_grid(places: &[Point]) -> Option<Self> {
        let mut order: Vec<usize> = (0..places.len()).collect();
        order.sort_by(|&a, &b| places[a].0.total_cmp(&places[b].0).then(places[a].1.total_cmp(&places[b].1)));
        let columns: Vec<&[usize]> = order.chunk_by(|&a, &b| places[a].0 == places[b].0).collect();
        let heights = |column: &[usize]| column.iter().map(|&at| places[at].1).collect::<Vec<_>>();
        let rows = heights(columns.first()?);
        if !rows.is_sorted_by(|a, b| a < b) || columns.iter().any(|column| heights(column) != rows) {
            return None;
        }
        let cells = columns.windows(2).flat_map(|pair| {
            (1..rows.len()).map(|row| vec![pair[0][row - 1], pair[1][row - 1], pair[1][row], pair[0][row]])
        });
        Some(Self { places: places.to_vec(), cells: cells.collect() })
    }

    /// Delaunay's triangles. `None` if the points lie on a line.
    pub fn of_scattered(places: &[Point]) -> Option<Self> {
        let points: Vec<_> = places.iter().map(|&(x, y)| delaunator::Point { x, y }).collect();
        let cells: Vec<_> = delaunator::triangulate(&points).triangles.chunks(3).map(<[usize]>::to_vec).collect();
        (!cells.is_empty()).then(|| Self { places: places.to_vec(), cells })
    }

    /// The same cells, with the first points moved to these places. A cell with one of the other points is dropped.
    ///
    /// It is `None` if the sheet folds over itself, so that a place has two values. Slivers that turn over where the sheet
    /// is pressed flat, as when two masses become equal, are only dropped.
    pub fn moved(mut self, places: &[Point]) -> Option<Self> {
        const MOST_FOLDED: f64 = 0.02;
        self.places = places.to_vec();
        self.cells.retain(|cell| cell.iter().all(|&corner| corner < places.len()));
        let area = |cell: &Vec<usize>| -> f64 {
            let sides = cell.iter().zip(cell.iter().cycle().skip(1)).map(|(&from, &to)| (places[from], places[to]));
            sides.map(|(from, to)| from.0 * to.1 - to.0 * from.1).sum()
        };
        let net: f64 = self.cells.iter().map(area).sum();
        let all: f64 = self.cells.iter().map(|cell| area(cell).abs()).sum();
        self.cells.retain(|cell| area(cell) * net > 0.0);
        (net.abs() > (1.0 - 2.0 * MOST_FOLDED) * all).then_some(self)
    }

    /// The part of the plane whose points have a value.
    pub fn surface(&self, value: impl Fn(usize) -> Option<f64>) -> Surface {
        let node = |corners: &[usize]| -> Node {
            let mean = |part: fn(&Point) -> f64| {
                let sum: f64 = corners.iter().map(|&at| part(&self.places[at])).sum();
                (100.0 * sum / corners.len() as f64).round() as i32
            };
            let known = || corners.iter().filter_map(|&at| value(at));
            ([mean(|place| place.0), mean(|place| place.1)], known().sum::<f64>() / known().count() as f64)
        };
        let (mut triangles, mut edges) = (Vec::new(), BTreeMap::<Segment, Vec<[Node; 2]>>::new());
        for cell in self.cells.iter().filter(|cell| cell.iter().any(|&corner| value(corner).is_some())) {
            let centre = node(cell);
            for (at, &corner) in cell.iter().enumerate().filter(|(_, corner)| value(**corner).is_some()) {
                let [next, last] = [1, cell.len() - 1].map(|step| node(&[corner, cell[(at + step) % cell.len()]]));
                let own = node(&[corner]);
                triangles.extend([[own, next, centre], [own, centre, last]]);
                for [from, to] in [[own, next], [next, centre], [centre, last], [last, own]] {
                    // An edge between two kites is met once in each direction, and is no part of the rim.
                    if edges.get_mut(&[to.0, from.0]).and_then(Vec::pop).is_none() {
                        edges.entry([from.0, to.0]).or_default().push([from, to]);
                    } else if edges[&[to.0, from.0]].is_empty() {
                        edges.remove(&[to.0, from.0]);
                    }
                }
            }
        }
        Surface { triangles, rim: edges.into_values().flatten().collect() }
    }
}

/// A value that is linear on each of many triangles.
pub struct Surface {
    triangles: Vec<[Node; 3]>,
    rim: Vec<[Node; 2]>,
}

impl Surface {
    /// The lines on which the value is `level`.
    pub fn contours(&self, level: f64) -> Vec<Vec<Point>> {
        join(self.crossings(level).collect())
    }

    /// The closed lines around where the value is `level` or more.
    pub fn region(&self, level: f64) -> Vec<Vec<Point>> {
        let rim = self.rim.iter().filter_map(|&[from, to]| match (from.1 >= level, to.1 >= level) {
            (true, true) => Some([from.0, to.0]),
            (true, false) => Some([from.0, crossing(from, to, level)]),
            (false, true) => Some([crossing(to, from, level), to.0]),
            (false, false) => None,
        });
        join(self.crossings(level).chain(rim).collect())
    }

    /// Each goes from where a triangle's outline leaves the region to where it comes back.
    fn crossings(&self, level: f64) -> impl Iterator<Item = Segment> {
        self.triangles.iter().filter_map(move |corners| {
            let sides = || (0..3).map(|at| (corners[at], corners[(at + 1) % 3]));
            let (inside, outside) = sides().find(|(from, to)| from.1 >= level && to.1 < level)?;
            let (before, back) = sides().find(|(from, to)| from.1 < level && to.1 >= level)?;
            Some([crossing(inside, outside, level), crossing(back, before, level)])
        })
    }
}

fn crossing(above: Node, below: Node, level: f64) -> Spot {
    let share = (above.1 - level) / (above.1 - below.1);
    [0, 1].map(|part| above.0[part] + (share * f64::from(below.0[part] - above.0[part])).round() as i32)
}

/// Joins segments end to start. Open lines are begun at their starts, and then only closed ones are left.
fn join(segments: Vec<Segment>) -> Vec<Vec<Point>> {
    let (mut onward, mut surplus) = (BTreeMap::<Spot, Vec<Spot>>::new(), BTreeMap::<Spot, i32>::new());
    for [from, to] in segments.into_iter().filter(|[from, to]| from != to) {
        onward.entry(from).or_default().push(to);
        *surplus.entry(from).or_default() += 1;
        *surplus.entry(to).or_default() -= 1;
    }
    let open = surplus.iter().filter(|spot| *spot.1 > 0);
    let mut lines = Vec::new();
    for (&start, _) in open.chain(&surplus) {
        while onward.get(&start).is_some_and(|ends| !ends.is_empty()) {
            let spots = std::iter::successors(Some(start), |spot| onward.get_mut(spot)?.pop());
            lines.push(spots.map(|[x, y]| (0.01 * f64::from(x), 0.01 * f64::from(y))).collect());
        }
    }
    lines
}

/// As SVG's path data, without the corners that lie on a straight horizontal or vertical stretch.
pub fn path(lines: &[Vec<Point>]) -> String {
    let mut data = String::new();
    for line in lines {
        for (at, &(x, y)) in line.iter().enumerate() {
            let neighbours = at.checked_sub(1).and_then(|last| Some((line[last], *line.get(at + 1)?)));
            if !neighbours.is_some_and(|(last, next)| (last.0 == x && next.0 == x) || (last.1 == y && next.1 == y)) {
                let _ = write!(data, "{}{x:.2} {y:.2}", if at == 0 { 'M' } else { 'L' });
            }
        }
    }
    data
}

#[test]
fn a_region_has_the_area_of_its_points_and_a_contour_its_place() {
    let places: Vec<Point> = (0..25).map(|at| (f64::from(at / 5) * 10.0, f64::from(at % 5) * 10.0)).collect();
    let area = |lines: Vec<Vec<Point>>| {
        let sides = lines.iter().flat_map(|line| line.windows(2));
        sides.map(|side| 0.5 * (side[0].0 * side[1].1 - side[1].0 * side[0].1)).sum::<f64>().abs()
    };
    for mesh in [Mesh::of_grid(&places), Mesh::of_scattered(&places)].map(Option::unwrap) {
        let slope = mesh.surface(|at| Some(places[at].0 + places[at].1));
        assert!((area(slope.region(27.0)) - (1600.0 - 0.5 * 27.0 * 27.0)).abs() < 0.5);
        let lines = slope.contours(27.0);
        assert!(lines.len() == 1 && lines[0].iter().all(|(x, y)| (x + y - 27.0).abs() < 0.02));
    }
    let holed = Mesh::of_grid(&places).unwrap().surface(|at| (at != 12).then_some(1.0));
    assert!((area(holed.region(0.0)) - 1500.0).abs() < 1e-6);
    assert!(Mesh::of_grid(&places[1..]).is_none());
}
