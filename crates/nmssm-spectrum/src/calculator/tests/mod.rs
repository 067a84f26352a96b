mod corrections;
mod inputs;
mod mssm;

use super::{Input, Parameter};

const INPUT: &str = "\
BLOCK MINPAR
  3 4
BLOCK EXTPAR
  2 600
 11 1500
 12 800
 13 -400
 33 700
 36 500
 43 1600
 46 1200
 49 1400
 61 0.3
 62 0.2
 65 450
 124 1100
 125 350
";

fn input_with(changes: &[(Parameter, f64)]) -> Input {
    let mut input = Input::from_slha(INPUT).unwrap();
    for &(parameter, value) in changes {
        input.set(parameter, value).unwrap();
    }
    input
}

#[track_caller]
fn assert_within(found: f64, expected: f64, tolerance: f64) {
    assert!((found - expected).abs() <= tolerance * expected.abs(), "{found} against {expected}");
}
