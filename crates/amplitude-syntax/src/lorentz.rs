//! Spins, and the Lorentz structures that they allow at a vertex.

/// In the order in which a vertex holds its legs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Spin {
    /// Spin 3/2.
    VectorSpinor,
    /// Spin 1/2.
    Fermion,
    /// Spin 0.
    Scalar,
    /// Spin 1.
    Vector,
}

impl Spin {
    /// Whether the field anticommutes.
    pub fn is_fermionic(self) -> bool {
        self <= Spin::Fermion
    }
}

/// The spins at a vertex, which fix its Lorentz structures.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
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

    /// The name of each structure's coupling.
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
            _ => &["value"],
        }
    }
}
