//! SU(3) colour, through the Fierz identity T^a_ij T^a_kl = (δ_il δ_kj − δ_ij δ_kl / 3) / 2.

use amplitude_syntax::{Colour, Rational};
use itertools::Itertools;
use num_traits::One;

/// A colour index. Those below [`FIRST_SUMMED`] belong to external legs.
pub type Label = u16;

/// The first label of an internal line.
pub const FIRST_SUMMED: Label = 5;
/// Each vertex has a block of labels from here up for its own traces.
const FIRST_PRIVATE: Label = 100;
/// Keeps the summed labels of a conjugate apart from those of the tensor that it multiplies.
const CONJUGATE: Label = 1000;

/// T^a_(row, column), or δ_(row, column) where there is no `a`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Matrix {
    adjoint: Option<Label>,
    row: Label,
    column: Label,
}

/// A sum of products of generators and deltas. Repeated labels are summed.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Tensor(Vec<(Rational, Vec<Matrix>)>);

impl Tensor {
    /// The tensor of a three-leg vertex with these incoming colours: 1, δ_ji or T^a_ji for a triplet
    /// i and an antitriplet j, δ^ab, or i f^abc. Vertices that are multiplied need different `number`s.
    pub fn vertex(number: Label, legs: &[(Colour, Label)]) -> Tensor {
        let with = |colour: Colour| legs.iter().filter(move |leg| leg.0 == colour).map(|leg| leg.1);
        let trace = |weight: i128, generators: &[Label]| {
            let line = |n: usize| FIRST_PRIVATE + 4 * number + (n % generators.len()) as Label;
            let matrix = |(n, &a): (usize, &Label)| Matrix { adjoint: Some(a), row: line(n), column: line(n + 1) };
            (Rational::from(weight), generators.iter().enumerate().map(matrix).collect())
        };
        let octets = with(Colour::Octet).collect_vec();
        Tensor(match (with(Colour::Antitriplet).zip(with(Colour::Triplet)).next(), &octets[..]) {
            (Some((row, column)), _) => {
                vec![(Rational::one(), vec![Matrix { adjoint: octets.first().copied(), row, column }])]
            }
            (None, &[a, b]) => vec![trace(2, &[a, b])],
            (None, &[a, b, c]) => vec![trace(2, &[a, b, c]), trace(-2, &[b, a, c])],
            (None, _) => vec![(Rational::one(), Vec::new())],
        })
    }

    /// The product, summed over shared labels.
    pub fn times(&self, other: &Tensor) -> Tensor {
        let pairs = self.0.iter().cartesian_product(&other.0);
        Tensor(pairs.map(|((x, a), (y, b))| (x * y, [&a[..], b].concat())).collect())
    }

    /// The complex conjugate, with the same labels.
    pub fn conjugate(&self) -> Tensor {
        self.map(|m| Matrix { row: m.column, column: m.row, ..m })
    }

    fn map(&self, map: impl Fn(Matrix) -> Matrix) -> Tensor {
        Tensor(self.0.iter().map(|(x, factors)| (*x, factors.iter().copied().map(&map).collect())).collect())
    }

    /// This tensor times the conjugate of the other, summed over all external colours.
    pub fn overlap(&self, other: &Tensor) -> Rational {
        let apart = |label: Label| if label < FIRST_SUMMED { label } else { label + CONJUGATE };
        let other = other.conjugate().map(|m| Matrix {
            adjoint: m.adjoint.map(apart),
            row: apart(m.row),
            column: apart(m.column),
        });
        self.times(&other).0.into_iter().map(|(weight, factors)| weight * closed(factors)).sum()
    }

    /// The number x with `self` = x `other`, if there is one.
    pub fn ratio(&self, other: &Tensor) -> Option<Rational> {
        let (mixed, norm) = (self.overlap(other), other.overlap(other));
        (mixed * mixed == self.overlap(self) * norm).then(|| mixed / norm)
    }
}

/// The number of colours of a particle.
pub fn dimension(colour: Colour) -> i128 {
    match colour {
        Colour::Singlet => 1,
        Colour::Triplet | Colour::Antitriplet => 3,
        Colour::Octet => 8,
    }
}

/// The value of a product with no free label.
fn closed(mut factors: Vec<Matrix>) -> Rational {
    if let Some(a) = factors.iter().find_map(|matrix| matrix.adjoint) {
        let (pair, rest): (Vec<_>, Vec<_>) = factors.iter().partition(|m| m.adjoint == Some(a));
        let [x, y]: [Matrix; 2] = pair.try_into().expect("an adjoint label occurs twice");
        let with = |deltas: [(Label, Label); 2]| {
            let deltas = deltas.map(|(row, column)| Matrix { adjoint: None, row, column });
            closed([&rest[..], &deltas].concat())
        };
        return with([(x.row, y.column), (y.row, x.column)]) / 2 - with([(x.row, x.column), (y.row, y.column)]) / 6;
    }
    let mut value = Rational::one();
    while let Some(delta) = factors.pop() {
        match factors.iter_mut().find(|next| next.row == delta.column) {
            Some(next) => next.row = delta.row,
            None => value *= 3,
        }
    }
    value
}

#[cfg(test)]
mod tests {
    use super::*;
    use Colour::{Antitriplet, Octet, Singlet, Triplet};

    #[test]
    fn casimirs() {
        let generator = Tensor::vertex(0, &[(Triplet, 0), (Antitriplet, 1), (Octet, 2)]);
        assert_eq!(generator.overlap(&generator), 4.into());
        let f = Tensor::vertex(0, &[(Octet, 0), (Octet, 1), (Octet, 2)]);
        assert_eq!(f.overlap(&f), 24.into());
        let delta = Tensor::vertex(0, &[(Octet, 0), (Octet, 1), (Singlet, 2)]);
        assert_eq!(delta.overlap(&delta), 8.into());
    }

    #[test]
    fn crossed_octet_exchange() {
        let exchange = |first, second| {
            Tensor::vertex(0, &[(Triplet, 0), (Antitriplet, first), (Octet, 5)])
                .times(&Tensor::vertex(1, &[(Triplet, 1), (Antitriplet, second), (Octet, 5)]))
        };
        assert_eq!(exchange(2, 3).overlap(&exchange(2, 3)), 2.into());
        assert_eq!(exchange(2, 3).overlap(&exchange(3, 2)), Rational::new(-2, 3));
        assert_eq!(exchange(2, 3).ratio(&exchange(3, 2)), None);
    }
}
