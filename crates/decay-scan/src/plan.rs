//! The points of a scan. Each follows from its number alone, so any thread can compute any of them.

use std::str::FromStr;

use decay_formula::split_list;

use crate::refusal::Refusal;

/// About a day's work on two cores. Whoever wants more has mistyped, or should split the scan.
const MOST_POINTS: u64 = 100_000_000;

/// The values of one parameter.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Range {
    /// The first value.
    pub from: f64,
    /// The last value.
    pub to: f64,
    /// The number of values in a grid.
    pub points: Option<u64>,
    /// Whether the values are spaced evenly in their logarithm.
    pub is_log: bool,
}

impl FromStr for Range {
    type Err = Refusal;

    /// `FROM:TO`, then `:POINTS` and `:log` if wanted.
    fn from_str(text: &str) -> Result<Self, Refusal> {
        let mut parts: Vec<&str> = text.split(':').map(str::trim).collect();
        let is_log = parts.pop_if(|last| last.eq_ignore_ascii_case("log")).is_some();
        let (&[from, to] | &[from, to, _]) = &parts[..] else {
            return Err(Refusal(format!(
                "`{text}` is no range; write FROM:TO:POINTS, as in 100:400:7 or 0.01:1:9:log, or a list such as 1,2,5"
            )));
        };
        let count = |part: &&str| match number(part)? {
            count if count >= 0.0 && count.fract() == 0.0 => Ok(count as u64),
            _ => Err(Refusal(format!("the number of points is `{part}`, but must be a whole number, 1 or more"))),
        };
        Ok(Self { from: number(from)?, to: number(to)?, points: parts.get(2).map(count).transpose()?, is_log })
    }
}

impl Range {
    fn check(&self, is_grid: bool) -> Result<(), &'static str> {
        let Self { from, to, points, is_log } = *self;
        let has_one_sign = (from > 0.0 && to > 0.0) || (from < 0.0 && to < 0.0);
        match points.filter(|_| is_grid) {
            _ if !(to - from).is_finite() => Err("needs finite ends"),
            _ if is_log && !has_one_sign => Err("is logarithmic, so its ends must have one sign and not be 0"),
            None if is_grid => Err("needs a number of points for a grid, as in 100:400:7"),
            Some(0) => Err("has no points"),
            Some(1) if from != to => Err("has one point, which cannot be at both its ends"),
            Some(1) => Ok(()),
            _ if from == to => Err("has equal ends"),
            Some(..=MOST_POINTS) if self.step(0) == self.step(1) => Err("has points too close to tell apart"),
            _ => Ok(()),
        }
    }

    fn step(&self, step: u64) -> f64 {
        match self.points.unwrap_or(1) - 1 {
            _ if step == 0 => self.from,
            last if step == last => self.to,
            last => self.at(step as f64 / last as f64),
        }
    }

    /// Rounded to twelve digits, so that a table shows 0.3 and not 0.30000000000000004.
    fn at(&self, fraction: f64) -> f64 {
        let Self { from, to, .. } = *self;
        let value = match self.is_log {
            true => from.signum() * (from.abs().ln() * (1.0 - fraction) + to.abs().ln() * fraction).exp(),
            false => Some(from + (to - from) * fraction).filter(|sum| sum.abs() > 1e-14 * from.abs()).unwrap_or(0.0),
        };
        format!("{value:.11e}").parse().unwrap_or(value).clamp(from.min(to), from.max(to))
    }
}

/// The values along one dimension of a scan.
#[derive(Clone, Debug, PartialEq)]
pub enum Steps {
    /// Evenly spaced, or random.
    Range(Range),
    /// Just these, in this order. A random point takes any of them.
    List(Vec<f64>),
}

impl FromStr for Steps {
    type Err = Refusal;

    /// A [`Range`], or numbers with commas between them.
    fn from_str(text: &str) -> Result<Self, Refusal> {
        if text.contains(':') {
            return text.parse().map(Self::Range);
        }
        text.split(',').map(|part| number(part.trim())).collect::<Result<_, _>>().map(Self::List)
    }
}

impl Steps {
    /// The least value.
    pub fn least(&self) -> f64 {
        match self {
            Self::Range(range) => range.from.min(range.to),
            Self::List(values) => values.iter().copied().fold(f64::INFINITY, f64::min),
        }
    }

    fn count(&self) -> u64 {
        match self {
            Self::Range(range) => range.points.unwrap_or(1),
            Self::List(values) => values.len() as u64,
        }
    }

    fn check(&self, is_grid: bool) -> Result<(), &'static str> {
        match self {
            Self::Range(range) => range.check(is_grid),
            Self::List(values) => {
                let mut sorted = values.clone();
                sorted.sort_by(f64::total_cmp);
                if sorted.windows(2).any(|pair| pair[0] == pair[1]) { Err("lists a value twice") } else { Ok(()) }
            }
        }
    }

    fn step(&self, step: u64) -> f64 {
        match self {
            Self::Range(range) => range.step(step),
            Self::List(values) => values[step as usize],
        }
    }

    /// For a fraction from 0 to below 1.
    fn at(&self, fraction: f64) -> f64 {
        match self {
            Self::Range(range) => range.at(fraction),
            Self::List(values) => values[(fraction * values.len() as f64) as usize],
        }
    }
}

fn number(text: &str) -> Result<f64, Refusal> {
    slha_format::parse_number(text).ok_or_else(|| Refusal(format!("`{text}` is no finite number")))
}

/// A grid, or random points in a box.
#[derive(Clone, Debug)]
pub struct Plan {
    /// Each with the number of names that take its values.
    dimensions: Vec<(Steps, usize)>,
    names: Vec<String>,
    count: u64,
    seed: Option<u64>,
}

impl Plan {
    /// Every combination of the values. The last dimension changes fastest. Each has a name, or several with commas
    /// between them, which all take the same value.
    pub fn grid(dimensions: &[(String, Steps)]) -> Result<Self, Refusal> {
        Self::new(dimensions, dimensions.iter().map(|(_, steps)| steps.count() as f64).product(), None)
    }

    /// Points that are uniform in each range, or in its logarithm. More of them only add to the end.
    pub fn random(dimensions: &[(String, Steps)], count: u64, seed: u64) -> Result<Self, Refusal> {
        Self::new(dimensions, count as f64, Some(seed))
    }

    fn new(named: &[(String, Steps)], count: f64, seed: Option<u64>) -> Result<Self, Refusal> {
        let mut plan = Self { dimensions: Vec::new(), names: Vec::new(), count: count as u64, seed };
        for (names, steps) in named {
            steps.check(seed.is_none()).map_err(|fault| Refusal(format!("the range of {names} {fault}")))?;
            let names = split_list(names);
            plan.dimensions.push((steps.clone(), names.len()));
            plan.names.extend(names.into_iter().map(str::to_owned));
        }
        if !(1.0..=MOST_POINTS as f64).contains(&count) {
            return Err(Refusal(format!("the scan has {count:.3e} points, but must have from 1 to {MOST_POINTS:e}")));
        }
        Ok(plan)
    }

    /// The number of points.
    pub fn count(&self) -> u64 {
        self.count
    }

    /// Every name that varies.
    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// The value of each name at the point with this number, from 0.
    pub fn point(&self, number: u64) -> Vec<f64> {
        let mut stride = self.count;
        let mut values = Vec::with_capacity(self.names.len());
        for ((steps, names), dimension) in self.dimensions.iter().zip(0..) {
            let value = match self.seed {
                Some(seed) => steps.at(uniform([seed, number, dimension])),
                None => {
                    stride /= steps.count();
                    steps.step(number / stride % steps.count())
                }
            };
            values.extend(std::iter::repeat_n(value, *names));
        }
        values
    }
}

/// A number in [0, 1) that depends on nothing but the keys, through SplitMix64's mixing function.
/// It is ours and no crate's, so that a seed gives the same points in every release.
fn uniform(keys: [u64; 3]) -> f64 {
    let bits = keys.into_iter().fold(0, |state: u64, key| {
        let state = (state ^ key).wrapping_add(0x9e37_79b9_7f4a_7c15);
        let state = (state ^ (state >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let state = (state ^ (state >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        state ^ (state >> 31)
    });
    (bits >> 11) as f64 / (1_u64 << 53) as f64
}

#[cfg(test)]
mod tests {
    use super::*;

    fn ranges(texts: &[&str]) -> Vec<(String, Steps)> {
        texts.iter().map(|text| ("x".to_owned(), text.parse().unwrap())).collect()
    }

    #[test]
    fn a_grid_has_both_ends_and_round_values() {
        let values = |text| {
            let plan = Plan::grid(&ranges(&[text])).unwrap();
            (0..plan.count()).map(|number| plan.point(number)[0]).collect::<Vec<_>>()
        };
        assert_eq!(values("-0.1:0.3:5"), [-0.1, 0.0, 0.1, 0.2, 0.3]);
        assert_eq!(values("-1e3:-1d0:4:log"), [-1000.0, -100.0, -10.0, -1.0]);
        assert_eq!(Plan::grid(&ranges(&["1:2:2", "10:30:3"])).unwrap().point(4), [2.0, 20.0]);
    }

    #[test]
    fn random_points_fill_the_box_evenly_and_independently() {
        let plan = Plan::random(&ranges(&["0:4", "1:1e4:log"]), 16_000, 7).unwrap();
        let mut cells = [[0; 4]; 4];
        (0..plan.count()).map(|at| plan.point(at)).for_each(|p| cells[p[0] as usize][p[1].log10() as usize] += 1);
        // Four standard deviations.
        assert!(cells.as_flattened().iter().all(|count| (875..1125).contains(count)), "{cells:?}");
    }
}
