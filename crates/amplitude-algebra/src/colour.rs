//! SU(3) colour, through the Fierz identity T^a_ij T^a_kl = (δ_il δ_kj − δ_ij δ_kl / 3) / 2,
//! and ε_ijk ε^lmn = det δ.
//!
//! An incoming triplet is a column index, and an incoming antitriplet a row index.

use std::fmt::{self, Display, Formatter};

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

/// ε with three row indices, or with three column indices.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Epsilon {
    has_rows: bool,
    labels: [Label; 3],
}

/// A number times generators, deltas and ε tensors.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Product {
    weight: Rational,
    matrices: Vec<Matrix>,
    epsilons: Vec<Epsilon>,
}

impl Product {
    fn of(weight: i128, matrices: Vec<Matrix>) -> Product {
        Product { weight: weight.into(), matrices, epsilons: Vec::new() }
    }

    /// The value where no label is free. Then each ε has a partner of the other kind.
    fn closed(mut self) -> Rational {
        let Some(first) = self.epsilons.pop() else { return self.weight * closed(self.matrices) };
        let partner = self.epsilons.iter().position(|other| other.has_rows != first.has_rows);
        let second = self.epsilons.remove(partner.expect("colour is conserved"));
        let [rows, columns] = if first.has_rows { [first, second] } else { [second, first] }.map(|e| e.labels);
        // The determinant: the three cyclic orders of the columns, less the three reversed ones.
        let term = |(shift, (sign, step)): (usize, (i128, usize))| {
            let delta = |n: usize| Matrix { adjoint: None, row: rows[n], column: columns[(shift + step * n) % 3] };
            let matrices = self.matrices.iter().copied().chain((0..3).map(delta)).collect();
            Product { weight: self.weight * sign, matrices, epsilons: self.epsilons.clone() }.closed()
        };
        (0..3).cartesian_product([(1, 1), (-1, 2)]).map(term).sum()
    }
}

/// A sum of products. Repeated labels are summed.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Tensor(Vec<Product>);

impl Tensor {
    /// The tensor of a vertex with these incoming colours, beside any singlets: 1, δ_ji or T^a_ji for a
    /// triplet i and an antitriplet j, δ^ab, i f^abc, or ε_ijk in the order of the legs. Vertices that
    /// are multiplied need different `number`s.
    ///
    /// # Panics
    /// For other colours, which the checks of the language refuse.
    pub fn vertex(number: Label, legs: &[(Colour, Label)]) -> Tensor {
        let with = |colour: Colour| legs.iter().filter(|leg| leg.0 == colour).map(|leg| leg.1).collect_vec();
        let trace = |weight: i128, generators: &[Label]| {
            let line = |n: usize| FIRST_PRIVATE + 4 * number + (n % generators.len()) as Label;
            let matrix = |(n, &a): (usize, &Label)| Matrix { adjoint: Some(a), row: line(n), column: line(n + 1) };
            Product::of(weight, generators.iter().enumerate().map(matrix).collect())
        };
        let matrix = |adjoint, row, column| Product::of(1, vec![Matrix { adjoint, row, column }]);
        let epsilon =
            |has_rows, labels| Product { epsilons: vec![Epsilon { has_rows, labels }], ..Product::of(1, vec![]) };
        let [rows, columns, octets] = [Colour::Antitriplet, Colour::Triplet, Colour::Octet].map(with);
        Tensor(match (&rows[..], &columns[..], &octets[..]) {
            ([], [], []) => vec![Product::of(1, Vec::new())],
            (&[row], &[column], []) => vec![matrix(None, row, column)],
            (&[row], &[column], &[a]) => vec![matrix(Some(a), row, column)],
            ([], [], &[a, b]) => vec![trace(2, &[a, b])],
            ([], [], &[a, b, c]) => vec![trace(2, &[a, b, c]), trace(-2, &[b, a, c])],
            (&[i, j, k], [], []) => vec![epsilon(true, [i, j, k])],
            ([], &[i, j, k], []) => vec![epsilon(false, [i, j, k])],
            _ => unreachable!("the colours of a vertex make one singlet"),
        })
    }

    /// The number of ε tensors in it. Each changes the baryon number by one.
    pub fn epsilons(&self) -> usize {
        self.0.first().map_or(0, |product| product.epsilons.len())
    }

    /// The product, summed over shared labels.
    pub fn times(&self, other: &Tensor) -> Tensor {
        let product = |(a, b): (&Product, &Product)| Product {
            weight: a.weight * b.weight,
            matrices: [&a.matrices[..], &b.matrices].concat(),
            epsilons: [&a.epsilons[..], &b.epsilons].concat(),
        };
        Tensor(self.0.iter().cartesian_product(&other.0).map(product).collect())
    }

    /// The complex conjugate, with the same labels.
    pub fn conjugate(&self) -> Tensor {
        self.conjugate_with(|label| label)
    }

    fn conjugate_with(&self, rename: impl Fn(Label) -> Label + Copy) -> Tensor {
        let matrix =
            |m: &Matrix| Matrix { adjoint: m.adjoint.map(rename), row: rename(m.column), column: rename(m.row) };
        let epsilon = |e: &Epsilon| Epsilon { has_rows: !e.has_rows, labels: e.labels.map(rename) };
        let product = |product: &Product| Product {
            weight: product.weight,
            matrices: product.matrices.iter().map(matrix).collect(),
            epsilons: product.epsilons.iter().map(epsilon).collect(),
        };
        Tensor(self.0.iter().map(product).collect())
    }

    /// This tensor times the conjugate of the other, summed over all external colours.
    pub fn overlap(&self, other: &Tensor) -> Rational {
        let apart = |label: Label| if label < FIRST_SUMMED { label } else { label + CONJUGATE };
        self.times(&other.conjugate_with(apart)).0.into_iter().map(Product::closed).sum()
    }

    /// The number x with `self` = x `other`, if there is one.
    pub fn ratio(&self, other: &Tensor) -> Option<Rational> {
        let (mixed, norm) = (self.overlap(other), other.overlap(other));
        (mixed * mixed == self.overlap(self) * norm).then(|| mixed / norm)
    }
}

/// With the numbers of the legs as indices, and higher ones for those that are summed.
impl Display for Tensor {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let matrix = |&Matrix { adjoint, row, column }: &Matrix| match adjoint {
            Some(a) => format!("T{a}({row},{column})"),
            None => format!("delta({row},{column})"),
        };
        let mut products = self.0.iter().map(|Product { weight, matrices, epsilons }| {
            let epsilons = epsilons.iter().map(|epsilon| format!("eps({})", epsilon.labels.iter().join(",")));
            let factors = matrices.iter().map(matrix).chain(epsilons).collect_vec();
            (!weight.is_one() || factors.is_empty()).then(|| weight.to_string()).into_iter().chain(factors).join(" ")
        });
        f.write_str(&products.join(" + "))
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

/// The value of a product of matrices with no free label.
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
    fn epsilon_is_antisymmetric() {
        let epsilon = |labels: [Label; 3]| Tensor::vertex(0, &labels.map(|label| (Triplet, label)));
        assert_eq!(epsilon([0, 1, 2]).overlap(&epsilon([0, 1, 2])), 6.into());
        assert_eq!(epsilon([1, 2, 0]).ratio(&epsilon([0, 1, 2])), Some(1.into()));
        assert_eq!(epsilon([1, 0, 2]).ratio(&epsilon([0, 1, 2])), Some((-1).into()));
    }

    /// The three flows of an octet's decay to three triplets add up to zero, since ε is invariant.
    #[test]
    fn an_octet_meets_each_leg_of_epsilon() {
        let flow = |leg: Label| {
            let labels = [1, 2, 3].map(|label| (Triplet, if label == leg { 5 } else { label }));
            Tensor::vertex(0, &[(Octet, 0), (Triplet, leg), (Antitriplet, 5)]).times(&Tensor::vertex(1, &labels))
        };
        assert_eq!([1, 2, 3].map(|leg| flow(1).overlap(&flow(leg))), [8, -4, -4].map(Rational::from));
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
