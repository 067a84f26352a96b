//! Which of a table's parameters were varied independently. The others were linked to those, or follow by a formula.

use std::collections::HashSet;

/// The positions of the columns that do not follow from the ones before them.
///
/// In a grid, a column follows from the earlier ones if it tells no more points apart. Among random points the first
/// column already tells all apart, so there a column only counts as linked if it rises or falls with an earlier one.
pub fn independent(columns: &[Vec<f64>]) -> Vec<usize> {
    let mut kept: Vec<usize> = Vec::new();
    for (at, column) in columns.iter().enumerate() {
        let mut chosen: Vec<&[f64]> = kept.iter().map(|&own| &columns[own][..]).collect();
        let is_grid = chosen.iter().all(|own| 2 * distinct(&[own], column.len()) <= column.len());
        let is_linked = !is_grid && chosen.iter().any(|own| is_monotonic(own, column));
        let before = distinct(&chosen, column.len());
        chosen.push(column);
        if !is_linked && (!is_grid || distinct(&chosen, column.len()) > before) {
            kept.push(at);
        }
    }
    kept
}

/// The place of each value among the distinct ones. That spaces a logarithmic range evenly too.
pub fn ranks(column: &[f64]) -> Vec<f64> {
    let mut sorted = column.to_vec();
    sorted.sort_by(f64::total_cmp);
    sorted.dedup();
    column.iter().map(|value| sorted.partition_point(|own| own < value) as f64 / sorted.len() as f64).collect()
}

fn distinct(columns: &[&[f64]], rows: usize) -> usize {
    let row = |at: usize| columns.iter().map(|column| column[at].to_bits()).collect::<Vec<_>>();
    (0..rows).map(row).collect::<HashSet<_>>().len()
}

fn is_monotonic(argument: &[f64], values: &[f64]) -> bool {
    let mut pairs: Vec<(f64, f64)> = argument.iter().copied().zip(values.iter().copied()).collect();
    pairs.sort_by(|a, b| a.0.total_cmp(&b.0));
    let is_function = pairs.windows(2).all(|two| two[0].0 != two[1].0 || two[0].1 == two[1].1);
    is_function && (pairs.is_sorted_by(|a, b| a.1 <= b.1) || pairs.is_sorted_by(|a, b| a.1 >= b.1))
}

#[test]
fn linked_and_derived_columns_are_no_dimensions() {
    let columns = |functions: &[fn(f64) -> f64]| -> Vec<Vec<f64>> {
        functions.iter().map(|function| (0..24).map(|row| function(row.into())).collect()).collect()
    };
    assert_eq!(independent(&columns(&[|_| 7.0, |n| n % 4.0, |n| n % 4.0, |n| (n / 4.0).floor(), f64::sin])), [1, 3]);
    assert_eq!(independent(&columns(&[f64::sin, |n| -2.0 * n.sin(), f64::cos, f64::tan, |_| 7.0])), [0, 2, 3]);
}
