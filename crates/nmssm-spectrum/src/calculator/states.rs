//! The mass eigenstates of a theory.

use nalgebra::{DMatrix, Matrix3, SMatrix, Vector3};

use super::boundary::Theory;
use super::error::Error;
use super::higgs::HiggsMatrices;
use super::lagrangian::{BOTTOM, D, E, L, Lagrangian, Q, TOP, U};
use super::order::Order;
use super::self_energy::{self, SfermionPair};
use crate::bounds::LIGHTEST;
use crate::codes::{NEUTRALINOS, PSEUDOSCALARS, SCALARS};
use crate::mass_matrices::{self, Sfermion};
use crate::splitting;

/// Far more than any finite matrix needs.
const MAX_ITERATIONS: usize = 1000;

/// Masses in GeV, and real mixing matrices whose rows are the states.
pub(super) struct States {
    /// By PDG code. Neutralinos and the gluino carry the sign of their eigenvalue.
    pub masses: Vec<(i32, f64)>,
    pub neutralino_mixing: [[f64; 5]; 5],
    pub chargino_u: [[f64; 2]; 2],
    pub chargino_v: [[f64; 2]; 2],
    pub scalar_mixing: [[f64; 3]; 3],
    pub pseudoscalar_mixing: [[f64; 3]; 2],
    /// Stops, sbottoms and staus.
    pub sfermion_mixing: [[[f64; 2]; 2]; 3],
}

impl States {
    pub(super) fn new(theory: &Theory, order: Order) -> Result<Self, Error> {
        let mut masses = standard_model_masses(theory, order).to_vec();
        // The sfermions come first, since a tachyon among them spoils the Higgs masses.
        let sfermion_mixing = sfermions(theory, order, &mut masses)?;
        let (scalar_mixing, pseudoscalar_mixing) = higgs_bosons(theory, order, &mut masses)?;

        let lagrangian = &theory.at_input;
        let ([m1, m2, m3], mu) = match order {
            Order::Tree => (lagrangian.gaugino, lagrangian.mu),
            Order::Leading => (self_energy::gaugino_masses(lagrangian), self_energy::higgsino_mass(lagrangian)),
        };
        masses.push((1000021, m3));
        let (p, singlets) = (lagrangian.parameters(), usize::from(lagrangian.has_singlet()));
        let mut neutralino = mass_matrices::neutralino(&p, m1.into(), m2.into()).map(|z| z.re);
        let mut chargino = mass_matrices::chargino(&p, m2.into()).map(|z| z.re);
        (neutralino.m34, neutralino.m43, chargino.m22) = (-mu, -mu, mu);
        if order == Order::Leading {
            let inputs = &theory.standard_model;
            let [wino, higgsino] = splitting::charged_shifts(inputs, inputs.w_mass(), m2, mu);
            chargino.m11 += wino * m2.signum();
            chargino.m22 += higgsino * mu.signum();
        }
        let (signed, neutralino_mixing) = diagonalise(&neutralino, 4 + singlets, f64::abs, "the neutralino masses")?;
        masses.extend(NEUTRALINOS.into_iter().zip(signed).take(4 + singlets));
        let (charginos, chargino_u, chargino_v) = singular_values(&chargino)?;
        masses.extend([1000024, 1000037].into_iter().zip(charginos));
        Ok(Self {
            masses,
            neutralino_mixing,
            chargino_u,
            chargino_v,
            scalar_mixing,
            pseudoscalar_mixing,
            sfermion_mixing,
        })
    }
}

fn standard_model_masses(theory: &Theory, order: Order) -> [(i32, f64); 5] {
    let masses = match order {
        Order::Tree => {
            let p = theory.at_input.parameters();
            let [vd, vu] = theory.at_input.vevs;
            [p.y_bottom * vd, p.y_top * vu, p.y_tau * vd, 0.5 * p.g1.hypot(p.g2) * p.v, 0.5 * p.g2 * p.v]
        }
        Order::Leading => {
            let inputs = &theory.standard_model;
            [inputs.bottom_pole_mass(), inputs.m_top, inputs.m_tau, inputs.m_z, inputs.w_mass()]
        }
    };
    std::array::from_fn(|i| ([5, 6, 15, 23, 24][i], masses[i]))
}

/// Adds the masses of all sfermions, and returns the third generation's mixing.
fn sfermions(theory: &Theory, order: Order, masses: &mut Vec<(i32, f64)>) -> Result<[[[f64; 2]; 2]; 3], Error> {
    // Each kind with its first generation's fermion, its multiplets, and the names of its flavours.
    const KINDS: [(Sfermion, i32, [usize; 2], [&str; 3]); 4] = [
        (Sfermion::Up, 2, [Q, U], ["up squark", "charm squark", "stop"]),
        (Sfermion::Down, 1, [Q, D], ["down squark", "strange squark", "sbottom"]),
        (Sfermion::Electron, 11, [L, E], ["selectron", "smuon", "stau"]),
        (Sfermion::Neutrino, 12, [L, L], ["electron sneutrino", "muon sneutrino", "tau sneutrino"]),
    ];
    let mut mixings = [[[0.0; 2]; 2]; 3];
    for (index, (kind, first_code, fields, names)) in KINDS.into_iter().enumerate() {
        for (generation, flavour) in names.into_iter().enumerate() {
            let is_squark = fields[0] == Q;
            let is_mixed = generation == 2 && kind != Sfermion::Neutrino;
            let lagrangian = if is_squark && is_mixed { &theory.at_stops } else { &theory.at_input };
            let soft = fields.map(|field| lagrangian.soft[generation][field]);
            let mut pair = SfermionPair::tree(lagrangian, kind, soft, is_mixed)?;
            let is_stable = pair.squared.iter().all(|&squared| squared > 0.0);
            if order == Order::Leading && is_squark && is_stable {
                pair.correct_squarks(lagrangian, kind, is_mixed);
            }
            let labels: &[&str] = match kind {
                Sfermion::Neutrino => &[""],
                _ if is_mixed => &["lighter ", "heavier "],
                _ => &["left ", "right "],
            };
            let fermion = first_code + 2 * generation as i32;
            for ((label, squared), series) in labels.iter().zip(pair.squared).zip([1000000, 2000000]) {
                masses.push((series + fermion, mass_of(squared, || format!("the {label}{flavour}"))?));
            }
            if is_mixed {
                mixings[index] = pair.mixing;
            }
        }
    }
    Ok(mixings)
}

impl SfermionPair {
    fn tree(lagrangian: &Lagrangian, kind: Sfermion, soft: [f64; 2], is_mixed: bool) -> Result<Self, Error> {
        let p = lagrangian.parameters();
        let (squared, mixing) = if is_mixed {
            let matrix = mass_matrices::sfermion(&p, kind, soft).map(|z| z.re);
            diagonalise(&matrix, 2, |squared| squared, "the sfermion masses")?
        } else {
            (mass_matrices::light_sfermion(&p, kind, soft), [[1.0, 0.0], [0.0, 1.0]])
        };
        Ok(Self { squared, mixing })
    }

    /// Turns running masses into pole masses. The mixing stays the running one.
    fn correct_squarks(&mut self, lagrangian: &Lagrangian, kind: Sfermion, is_mixed: bool) {
        if !is_mixed {
            self.squared = self_energy::squarks_with_qcd(lagrangian, self, 0.0);
            return;
        }
        let [vd, vu] = lagrangian.vevs;
        let (term, vev) = if kind == Sfermion::Up { (TOP, vu) } else { (BOTTOM, vd) };
        let strong = self_energy::squarks_with_qcd(lagrangian, self, lagrangian.yukawa[term] * vev);
        let yukawa = self_energy::squark_yukawa_shifts(lagrangian, self, term);
        self.squared = [strong[0] + yukawa[0], strong[1] + yukawa[1]];
        if self.squared[0] > self.squared[1] {
            self.squared.reverse();
            self.mixing.reverse();
        }
    }
}

/// The scalar and the pseudoscalar mixing.
type HiggsMixing = ([[f64; 3]; 3], [[f64; 3]; 2]);

/// Adds the masses of the Higgs bosons.
fn higgs_bosons(theory: &Theory, order: Order, masses: &mut Vec<(i32, f64)>) -> Result<HiggsMixing, Error> {
    let matrices = match order {
        Order::Tree => HiggsMatrices::tree(&theory.at_stops),
        Order::Leading => HiggsMatrices::corrected(&theory.at_stops, &theory.standard_model),
    };
    let singlets = usize::from(theory.at_input.has_singlet());
    let (mut odd, rotation) = diagonalise(&matrices.pseudoscalar, 1 + singlets, |m| m, "the Higgs masses")?;
    // For κ = 0 the lighter pseudoscalar is a Goldstone boson, of which only rounding errors are left.
    // It gets the least mass that a scalar may have.
    if odd[0].abs() < 16.0 * f64::EPSILON * odd[1] {
        odd[0] = LIGHTEST * LIGHTEST;
    }
    for (code, squared) in PSEUDOSCALARS.into_iter().zip(odd).take(1 + singlets) {
        masses.push((code, mass_of(squared, || "the lighter CP-odd Higgs boson".into())?));
    }
    masses.push((37, mass_of(matrices.charged, || "the charged Higgs boson".into())?));
    let (even, scalar_mixing) = scalar_states(&matrices, &theory.at_stops)?;
    for (code, squared) in SCALARS.into_iter().zip(even).take(2 + singlets) {
        masses.push((code, mass_of(squared, || "the lightest CP-even Higgs boson".into())?));
    }
    let [cos, sin] = theory.at_input.vev_direction();
    Ok((scalar_mixing, rotation.map(|[doublet, singlet]| [doublet * sin, doublet * cos, singlet])))
}

/// The squared masses of the CP-even bosons, and their parts of (Hd, Hu, S).
///
/// They are found in the basis of the light and the heavy doublet, where the heavy one's mass stands in one entry.
/// An eigenvalue is exact only to the rounding of the largest, so each is taken again from its eigenvector.
fn scalar_states(matrices: &HiggsMatrices, lagrangian: &Lagrangian) -> Result<([f64; 3], [[f64; 3]; 3]), Error> {
    let [cos, sin] = lagrangian.vev_direction();
    let basis = Matrix3::new(cos, sin, 0.0, sin, -cos, 0.0, 0.0, 0.0, 1.0);
    let mut matrix = basis * matrices.scalar * basis;
    matrix.m22 += matrices.heavy_doublet;
    let size = 2 + usize::from(lagrangian.has_singlet());
    let (_, rows) = diagonalise(&matrix, size, |squared| squared, "the Higgs masses")?;
    let rows = rows.map(Vector3::from);
    Ok((rows.map(|row| row.dot(&(matrix * row))), rows.map(|row| (basis * row).into())))
}

fn mass_of(mass_squared: f64, state: impl Fn() -> String) -> Result<f64, Error> {
    if mass_squared < 0.0 {
        return Err(Error::Tachyon { state: state(), mass_squared });
    }
    Ok(mass_squared.sqrt())
}

/// The eigenvalues of a symmetric matrix by rising `key`, and its eigenvectors as rows. Only the
/// first `size` rows and columns count, and the result is filled up with zeros.
fn diagonalise<const N: usize>(
    matrix: &SMatrix<f64, N, N>,
    size: usize,
    key: fn(f64) -> f64,
    what: &'static str,
) -> Result<([f64; N], [[f64; N]; N]), Error> {
    let eigen = Some(DMatrix::from_fn(size, size, |row, column| matrix[(row, column)]))
        .filter(|matrix| matrix.iter().all(|entry| entry.is_finite()))
        .and_then(|matrix| matrix.try_symmetric_eigen(f64::EPSILON, MAX_ITERATIONS))
        .ok_or(Error::NotPerturbative(what))?;
    let mut order: [usize; N] = std::array::from_fn(|i| i);
    order[..size].sort_by(|&i, &j| key(eigen.eigenvalues[i]).total_cmp(&key(eigen.eigenvalues[j])));
    let vector =
        |i: usize| std::array::from_fn(|component| eigen.eigenvectors.get((component, i)).copied().unwrap_or(0.0));
    Ok((order.map(|i| eigen.eigenvalues.get(i).copied().unwrap_or(0.0)), order.map(vector)))
}

/// The rising masses of the charginos, with U and V.
type Charginos = ([f64; 2], [[f64; 2]; 2], [[f64; 2]; 2]);

fn singular_values(matrix: &SMatrix<f64, 2, 2>) -> Result<Charginos, Error> {
    let svd = matrix.try_svd(true, true, f64::EPSILON, MAX_ITERATIONS);
    let parts = svd.and_then(|svd| Some((svd.singular_values, svd.u?, svd.v_t?)));
    let (values, u, v_t) = parts.ok_or(Error::NotPerturbative("the chargino masses"))?;
    let rising = [1, 0];
    Ok((rising.map(|i| values[i]), rising.map(|i| [u[(0, i)], u[(1, i)]]), rising.map(|i| [v_t[(i, 0)], v_t[(i, 1)]])))
}
