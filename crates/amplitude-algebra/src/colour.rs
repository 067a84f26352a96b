//! SU(3) colour, through the Fierz identity T^a_ij T^a_kl = (δ_il δ_kj − δ_ij δ_kl / 3) / 2,
//! through ε_ijk ε^lmn = det δ, and for sextets through K_s^ij K̄^s_kl = (δ_ik δ_jl + δ_il δ_jk) / 2.
//!
//! An incoming triplet is a column index, and an incoming antitriplet a row index.

use std::fmt::{self, Display, Formatter};

use amplitude_syntax::{Colour, ColourFactor, ColourIndex, Rational};
use itertools::Itertools;
use num_traits::One;

/// A colour index. Those below [`FIRST_SUMMED`] belong to external legs.
pub type Label = u16;

/// The first label of an internal line.
pub const FIRST_SUMMED: Label = 5;
/// Each vertex has a block of labels from here up for its own traces.
const FIRST_PRIVATE: Label = 100;
/// And one from here up for the indices that its rule sums over.
const FIRST_WRITTEN: Label = 300;
const WRITTEN_PER_VERTEX: Label = 32;
/// The most vertices in a diagram.
const VERTICES: Label = 4;
/// Keeps the summed labels of a conjugate apart from those of the tensor that it multiplies.
const CONJUGATE: Label = 1000;

/// T^a_(row, column), or δ_(row, column) where there is no `a`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Matrix {
    adjoint: Option<Label>,
    row: Label,
    column: Label,
}

/// ε with three row indices, or with three column indices.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Epsilon {
    has_rows: bool,
    labels: [Label; 3],
}

/// The K that joins a sextet to two triplet indices, both rows or both columns.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Clebsch {
    sextet: Label,
    has_rows: bool,
    labels: [Label; 2],
}

/// A number times generators, deltas, ε and K tensors.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Product {
    weight: Rational,
    matrices: Vec<Matrix>,
    epsilons: Vec<Epsilon>,
    sextets: Vec<Clebsch>,
}

impl Product {
    fn of(weight: i128, matrices: Vec<Matrix>) -> Product {
        Product { weight: weight.into(), matrices, epsilons: Vec::new(), sextets: Vec::new() }
    }

    /// The value where no label is free. Then each ε and each K has a partner of the other kind.
    fn closed(mut self) -> Rational {
        if let Some(first) = self.sextets.pop() {
            let partner = self.sextets.iter().position(|other| other.sextet == first.sextet);
            let second = self.sextets.remove(partner.expect("a sextet's label occurs twice"));
            let [rows, [k, l]] = if first.has_rows { [first, second] } else { [second, first] }.map(|k| k.labels);
            let with = |columns: [Label; 2]| {
                let mut product = self.clone();
                product.matrices.extend([0, 1].map(|n| Matrix { adjoint: None, row: rows[n], column: columns[n] }));
                product.closed()
            };
            return (with([k, l]) + with([l, k])) / 2;
        }
        let Some(first) = self.epsilons.pop() else { return self.weight * closed(self.matrices) };
        let partner = self.epsilons.iter().position(|other| other.has_rows != first.has_rows);
        let second = self.epsilons.remove(partner.expect("colour is conserved"));
        let [rows, columns] = if first.has_rows { [first, second] } else { [second, first] }.map(|e| e.labels);
        // The determinant: the three cyclic orders of the columns, less the three reversed ones.
        let term = |(shift, (sign, step)): (usize, (i128, usize))| {
            let delta = |n: usize| Matrix { adjoint: None, row: rows[n], column: columns[(shift + step * n) % 3] };
            let matrices = self.matrices.iter().copied().chain((0..3).map(delta)).collect();
            Product { weight: self.weight * sign, matrices, epsilons: self.epsilons.clone(), sextets: Vec::new() }
                .closed()
        };
        (0..3).cartesian_product([(1, 1), (-1, 2)]).map(term).sum()
    }
}

/// A sum of products. Repeated labels are summed.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Tensor(Vec<Product>);

impl Tensor {
    /// The tensor of a vertex with these incoming colours, beside any singlets: 1, δ_ji or T^a_ji for a
    /// triplet i and an antitriplet j, δ^ab, i f^abc or ε_ijk in the order of the legs, or a sextet's K, δ or T^a.
    /// Vertices that are multiplied need different `number`s.
    ///
    /// # Panics
    /// For colours that no [`ColourFactor`] joins, which the checks of the language refuse.
    pub fn vertex(number: Label, legs: &[(Colour, Label)]) -> Tensor {
        if let Some(product) = with_sextet(number, legs) {
            return Tensor(vec![product]);
        }
        let with = |colour: Colour| legs.iter().filter(|leg| leg.0 == colour).map(|leg| leg.1).collect_vec();
        let trace = |weight: i128, generators: &[Label]| {
            let line = |n: usize| private(number, (n % generators.len()) as Label);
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

    /// The product of the colour factors of one structure, where `lines` has the label of each leg.
    pub fn of_factors(number: Label, factors: &[ColourFactor], lines: &[Label]) -> Tensor {
        let labelled = |&(colour, index): &(Colour, ColourIndex)| match index {
            ColourIndex::Leg(leg) => (colour, lines[usize::from(leg)]),
            ColourIndex::Summed(own) => (colour, FIRST_WRITTEN + WRITTEN_PER_VERTEX * number + Label::from(own)),
        };
        let mut product = Tensor::vertex(number, &[]);
        for (place, factor) in (0..).zip(factors) {
            let mut tensor =
                Tensor::vertex(number + VERTICES * place, &factor.indices.iter().map(labelled).collect_vec());
            // i f is 2 tr(a b c) − 2 tr(b a c), and d is their sum.
            if factor.is_d {
                tensor.0[1].weight = -tensor.0[1].weight;
            }
            product = product.times(&tensor);
        }
        product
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
            sextets: [&a.sextets[..], &b.sextets].concat(),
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
        let sextet =
            |k: &Clebsch| Clebsch { sextet: rename(k.sextet), has_rows: !k.has_rows, labels: k.labels.map(rename) };
        let product = |product: &Product| Product {
            weight: product.weight,
            matrices: product.matrices.iter().map(matrix).collect(),
            epsilons: product.epsilons.iter().map(epsilon).collect(),
            sextets: product.sextets.iter().map(sextet).collect(),
        };
        Tensor(self.0.iter().map(product).collect())
    }

    /// This tensor times the conjugate of the other, summed over all external colours.
    pub fn overlap(&self, other: &Tensor) -> Rational {
        let apart = |label: Label| if label < FIRST_SUMMED { label } else { label + CONJUGATE };
        self.times(&other.conjugate_with(apart)).0.into_iter().map(Product::closed).sum()
    }
}

/// One of the four labels that a vertex has to itself.
fn private(vertex: Label, n: Label) -> Label {
    FIRST_PRIVATE + 4 * vertex + n
}

/// The tensor of a vertex that has a sextet: K, δ = K K̄, or T^a = 2 K T^a K̄.
fn with_sextet(number: Label, legs: &[(Colour, Label)]) -> Option<Product> {
    let with = |colour: Colour| legs.iter().filter(move |leg| leg.0 == colour).map(|leg| leg.1);
    let clebsch = |sextet, has_rows, labels| Clebsch { sextet, has_rows, labels };
    let pair = |colour: Colour| with(colour).collect_array();
    let [i, j, k] = [0, 1, 2].map(|n| private(number, n));
    Some(match (with(Colour::Antisextet).next(), with(Colour::Sextet).next()) {
        (None, None) => return None,
        (Some(row), None) => {
            Product { sextets: vec![clebsch(row, false, pair(Colour::Triplet)?)], ..Product::of(1, vec![]) }
        }
        (None, Some(column)) => {
            Product { sextets: vec![clebsch(column, true, pair(Colour::Antitriplet)?)], ..Product::of(1, vec![]) }
        }
        (Some(row), Some(column)) => {
            let adjoint = with(Colour::Octet).next();
            let middle =
                Product::of(if adjoint.is_some() { 2 } else { 1 }, vec![Matrix { adjoint, row: i, column: k }]);
            Product { sextets: vec![clebsch(row, false, [i, j]), clebsch(column, true, [k, j])], ..middle }
        }
    })
}

/// With the numbers of the legs as indices, and higher ones for those that are summed.
impl Display for Tensor {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let matrix = |&Matrix { adjoint, row, column }: &Matrix| match adjoint {
            Some(a) => format!("T{a}({row},{column})"),
            None => format!("delta({row},{column})"),
        };
        let mut products = self.0.iter().map(|Product { weight, matrices, epsilons, sextets }| {
            let sextets = sextets.iter().map(|k| format!("K{}({})", k.sextet, k.labels.iter().join(",")));
            let epsilons = epsilons.iter().map(|epsilon| format!("eps({})", epsilon.labels.iter().join(",")));
            let factors = matrices.iter().map(matrix).chain(epsilons).chain(sextets).collect_vec();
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
        Colour::Sextet | Colour::Antisextet => 6,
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
    use Colour::{Antisextet, Antitriplet, Octet, Sextet, Singlet, Triplet};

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
    fn sextets_have_six_colours_and_the_casimir_ten_thirds() {
        let clebsch = Tensor::vertex(0, &[(Antisextet, 0), (Triplet, 1), (Triplet, 2)]);
        assert_eq!(clebsch.overlap(&clebsch), 6.into());
        let generator = Tensor::vertex(0, &[(Antisextet, 0), (Sextet, 1), (Octet, 2)]);
        assert_eq!(generator.overlap(&generator), 20.into());
    }

    #[test]
    fn d_is_orthogonal_to_f() {
        let indices = (0..3).map(|leg| (Octet, ColourIndex::Leg(leg))).collect_vec();
        let [f, d] = [false, true]
            .map(|is_d| Tensor::of_factors(0, &[ColourFactor { indices: indices.clone(), is_d }], &[0, 1, 2]));
        assert_eq!([d.overlap(&d), d.overlap(&f)], [Rational::new(40, 3), 0.into()]);
    }

    #[test]
    fn epsilon_is_antisymmetric() {
        let epsilon = |labels: [Label; 3]| Tensor::vertex(0, &labels.map(|label| (Triplet, label)));
        assert_eq!(epsilon([0, 1, 2]).overlap(&epsilon([0, 1, 2])), 6.into());
        assert_eq!(epsilon([1, 2, 0]).overlap(&epsilon([0, 1, 2])), 6.into());
        assert_eq!(epsilon([1, 0, 2]).overlap(&epsilon([0, 1, 2])), (-6).into());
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
    }
}
