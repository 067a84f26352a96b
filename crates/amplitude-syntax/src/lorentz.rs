//! Spins, and the short forms of vertices: the usual Lorentz structures for each choice of spins.

use itertools::{Itertools, iproduct};

use crate::colour::ColourFactor;
use crate::structure::Slot::{Leg, Momentum, Summed};
use crate::structure::{Bilinear, Monomial, Slot, Structure};

/// In the order in which a vertex holds its legs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Spin {
    /// Spin 3/2.
    VectorSpinor,
    /// Spin 1/2.
    Fermion,
    /// Spin 0.
    Scalar,
    /// Spin 1.
    Vector,
    /// Spin 2.
    Tensor,
}

impl Spin {
    /// Whether the field anticommutes.
    pub fn is_fermionic(self) -> bool {
        self <= Spin::Fermion
    }

    /// How many Lorentz indices the field has.
    pub fn lorentz_indices(self) -> usize {
        match self {
            Spin::Scalar | Spin::Fermion => 0,
            Spin::Vector | Spin::VectorSpinor => 1,
            Spin::Tensor => 2,
        }
    }
}

/// The short form of a vertex: its spins, which then fix its Lorentz structures.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Lorentz {
    /// `left` P_L + `right` P_R.
    FermionFermionScalar,
    /// γ^μ (`left` P_L + `right` P_R).
    FermionFermionVector,
    /// `value`, a mixing that loops induce.
    TwoScalars,
    /// `value`.
    ThreeScalars,
    /// `value` (p1 − p2)^μ.
    ScalarScalarVector,
    /// `value` g^μν.
    ScalarVectorVector,
    /// `value` (g^μν (p1 − p2)^ρ + cyclic).
    ThreeVectors,
    /// p3^μ (`left` P_L + `right` P_R), where μ is the index of leg 1.
    VectorSpinorFermionScalar,
    /// (p3^μ γ^ρ − g^μρ p̸3) (`left` P_L + `right` P_R) + g^μρ (`contact_left` P_L + `contact_right` P_R).
    VectorSpinorFermionVector,
    /// g^μσ (`left` P_L + `right` P_R).
    VectorSpinorFermionScalarVector,
    /// `value`.
    FourScalars,
    /// `value` g^ρσ.
    TwoScalarsTwoVectors,
    /// `value_12` g^μν g^ρσ + `value_13` g^μρ g^νσ + `value_14` g^μσ g^νρ.
    FourVectors,
    /// `left` P_L + `right` P_R.
    TwoFermionsTwoScalars,
    /// The bilinear of legs 1 and 2 times that of legs 3 and 4: `left_right` P_L ⊗ P_R,
    /// `vector_left_right` γ^μ P_L ⊗ γ_μ P_R, and so on.
    FourFermions,
    /// No short form: the vertex lists its structures.
    General,
}

impl Lorentz {
    pub(crate) fn of(spins: &[Spin]) -> Option<Lorentz> {
        use Spin::{Fermion, Scalar, Vector, VectorSpinor};
        Some(match spins {
            [Fermion, Fermion, Scalar] => Lorentz::FermionFermionScalar,
            [Fermion, Fermion, Vector] => Lorentz::FermionFermionVector,
            [Scalar, Scalar] => Lorentz::TwoScalars,
            [Scalar, Scalar, Scalar] => Lorentz::ThreeScalars,
            [Scalar, Scalar, Vector] => Lorentz::ScalarScalarVector,
            [Scalar, Vector, Vector] => Lorentz::ScalarVectorVector,
            [Vector, Vector, Vector] => Lorentz::ThreeVectors,
            [VectorSpinor, Fermion, Scalar] => Lorentz::VectorSpinorFermionScalar,
            [VectorSpinor, Fermion, Vector] => Lorentz::VectorSpinorFermionVector,
            [VectorSpinor, Fermion, Scalar, Vector] => Lorentz::VectorSpinorFermionScalarVector,
            [Scalar, Scalar, Scalar, Scalar] => Lorentz::FourScalars,
            [Scalar, Scalar, Vector, Vector] => Lorentz::TwoScalarsTwoVectors,
            [Vector, Vector, Vector, Vector] => Lorentz::FourVectors,
            [Fermion, Fermion, Scalar, Scalar] => Lorentz::TwoFermionsTwoScalars,
            [Fermion, Fermion, Fermion, Fermion] => Lorentz::FourFermions,
            _ => return None,
        })
    }

    /// The name of each structure's coupling. [`Vertex::names`](crate::Vertex::names) has those of any vertex.
    pub fn couplings(self) -> &'static [&'static str] {
        match self {
            Lorentz::FermionFermionScalar
            | Lorentz::FermionFermionVector
            | Lorentz::VectorSpinorFermionScalar
            | Lorentz::VectorSpinorFermionScalarVector
            | Lorentz::TwoFermionsTwoScalars => &["left", "right"],
            Lorentz::VectorSpinorFermionVector => &["left", "right", "contact_left", "contact_right"],
            Lorentz::FourVectors => &["value_12", "value_13", "value_14"],
            Lorentz::FourFermions => &[
                "left_left",
                "left_right",
                "right_left",
                "right_right",
                "vector_left_left",
                "vector_left_right",
                "vector_right_left",
                "vector_right_right",
            ],
            Lorentz::General => &[],
            _ => &["value"],
        }
    }

    /// What each coupling multiplies, given the colour factor.
    pub(crate) fn structures(self, colour: &[ColourFactor]) -> Vec<Structure> {
        let structure = |terms: Terms| {
            let terms = terms.into_iter().map(|(sign, monomial)| (monomial, sign.into()));
            Structure::new(colour.to_vec(), terms.collect())
        };
        self.terms().into_iter().map(structure).collect()
    }

    fn terms(self) -> Vec<Terms> {
        let metric = |a: u8, b: u8| [Leg(a), Leg(b)];
        let along_third = [Momentum(2), Leg(0)];
        match self {
            Lorentz::FermionFermionScalar | Lorentz::TwoFermionsTwoScalars => chiral(&[(1, &[], &[])]),
            Lorentz::FermionFermionVector => chiral(&[(1, &[Leg(2)], &[])]),
            Lorentz::TwoScalars | Lorentz::ThreeScalars | Lorentz::FourScalars => vec![vec![(1, dots(&[]))]],
            Lorentz::ScalarScalarVector => vec![current([0, 1, 2], &[])],
            Lorentz::ScalarVectorVector => vec![vec![(1, dots(&[metric(1, 2)]))]],
            Lorentz::ThreeVectors => {
                vec![[[0, 1, 2], [1, 2, 0], [2, 0, 1]].map(|[a, b, c]| current([a, b, c], &[metric(a, b)])).concat()]
            }
            Lorentz::TwoScalarsTwoVectors => vec![vec![(1, dots(&[metric(2, 3)]))]],
            Lorentz::FourVectors => [[1, 2, 3], [2, 1, 3], [3, 1, 2]]
                .map(|[a, b, c]| vec![(1, dots(&[metric(0, a), metric(b, c)]))])
                .to_vec(),
            Lorentz::FourFermions => {
                let product = |(gammas, first, second): (&[Slot], bool, bool)| {
                    let bilinears = vec![bilinear(0, gammas, first), bilinear(2, gammas, second)];
                    vec![(1, Monomial { bilinears, ..Monomial::default() })]
                };
                iproduct!([&[][..], &[Summed(0)]], [true, false], [true, false]).map(product).collect()
            }
            Lorentz::VectorSpinorFermionScalarVector => chiral(&[(1, &[], &[metric(0, 3)])]),
            Lorentz::VectorSpinorFermionScalar => chiral(&[(1, &[], &[along_third])]),
            Lorentz::VectorSpinorFermionVector => {
                let field_strength = chiral(&[(1, &[Leg(2)], &[along_third]), (-1, &[Momentum(2)], &[metric(0, 2)])]);
                [field_strength, chiral(&[(1, &[], &[metric(0, 2)])])].concat()
            }
            Lorentz::General => Vec::new(),
        }
    }
}

/// A sum of products, each with its sign.
type Terms = Vec<(i128, Monomial)>;

/// A sign, the γ matrices between the first two legs, and metric tensors.
type DiracTerm<'a> = (i128, &'a [Slot], &'a [[Slot; 2]]);

fn dots(dots: &[[Slot; 2]]) -> Monomial {
    Monomial { dots: dots.to_vec(), ..Monomial::default() }
}

fn bilinear(left: u8, gammas: &[Slot], is_left: bool) -> Bilinear {
    Bilinear { left, right: left + 1, gammas: gammas.to_vec(), is_left }
}

/// The sum of these terms with P_L, and with P_R.
fn chiral(terms: &[DiracTerm]) -> Vec<Terms> {
    let with = |is_left: bool| {
        let term = |&(sign, gammas, metrics): &DiracTerm| {
            (sign, Monomial { bilinears: vec![bilinear(0, gammas, is_left)], ..dots(metrics) })
        };
        terms.iter().map(term).collect_vec()
    };
    vec![with(true), with(false)]
}

/// (p_a − p_b) along the polarisation of leg c, times further metric tensors.
fn current([a, b, c]: [u8; 3], metrics: &[[Slot; 2]]) -> Terms {
    let along = |leg: u8| dots(&[metrics, &[[Momentum(leg), Leg(c)]]].concat());
    vec![(1, along(a)), (-1, along(b))]
}
