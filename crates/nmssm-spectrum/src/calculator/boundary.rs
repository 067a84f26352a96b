//! From an input to the Lagrangian: defaults, couplings, and the A terms that give MA and MP.

use std::f64::consts::{FRAC_1_SQRT_2, PI};

use super::error::Error;
use super::input::Input;
use super::lagrangian::{BOTTOM, D, E, KAPPA, L, LAMBDA, Lagrangian, Q, TAU, TOP, U};
use super::order::Order;
use super::parameter::Parameter;
use super::{higgs, self_energy};
use crate::running::{Couplings, LOOP_FACTOR, StandardModelInputs, Thresholds};
use crate::{bounds, mass_matrices};

/// NMSSMTools' floor for the masses that set a scale, in GeV.
const LOWEST_SCALE: f64 = 100.0;

/// An input scale this many times the heaviest soft mass is a high scale.
const HIGH_SCALE_RATIO: f64 = 100.0;

/// The masses of Q, U, D, L and E, by generation.
const SFERMION_MASSES: [[Parameter; 5]; 3] = {
    use Parameter::*;
    [[MQ1, MU1, MD1, ML1, ME1], [MQ2, MU2, MD2, ML2, ME2], [MQ3, MU3, MD3, ML3, ME3]]
};

/// One theory at the two scales where masses are computed.
pub(super) struct Theory {
    pub standard_model: StandardModelInputs,
    pub at_input: Lagrangian,
    /// At √(mQ3 mU3), which keeps the logarithms in the Higgs and stop masses small. At tree level
    /// nothing runs, and this is the same as [`at_input`](Self::at_input).
    pub at_stops: Lagrangian,
}

impl Theory {
    pub(super) fn new(input: &Input, order: Order) -> Result<Self, Error> {
        let standard_model = standard_model(input)?;
        let running_tan_beta = input.get(Parameter::TanBetaAtScale);
        let tan_beta = running_tan_beta.map_or_else(|| input.require(Parameter::TanBeta), Ok)?;
        let mut lagrangian = soft_terms(input)?;
        lagrangian.scale = input_scale(input, &lagrangian)?;
        lagrangian.set_couplings(standard_model.couplings_at(lagrangian.scale, tan_beta), tan_beta);
        lagrangian.check_couplings()?;
        lagrangian.match_pseudoscalars(input);
        lagrangian.match_running_mass(input);
        let mut theory = Self { standard_model, at_input: lagrangian, at_stops: lagrangian };
        if order == Order::Leading {
            theory.correct_couplings(tan_beta, running_tan_beta);
            theory.at_input.check_couplings()?;
            theory.at_input.match_running_mass(input);
            theory.run_to_stops(input);
            theory.at_stops.check_couplings()?;
        }
        Ok(theory)
    }

    /// Takes the sparticles' real masses into account in the couplings and in tan β.
    fn correct_couplings(&mut self, low_energy_tan_beta: f64, running_tan_beta: Option<f64>) {
        let stop_scale = self.at_input.stop_scale();
        let (inputs, lagrangian) = (&self.standard_model, &mut self.at_input);
        let scale = lagrangian.scale;
        let thresholds = Thresholds {
            wino: lagrangian.gaugino[1],
            gluino: lagrangian.gaugino[2],
            higgsino: lagrangian.mu,
            heavy_higgs: floored_mass(lagrangian.heavy_doublet_squared()),
            sfermions: lagrangian.soft.map(|generation| generation.map(floored_mass)),
        };
        // tan β starts to run where the second doublet enters, and at the stop scale at the latest.
        let start = thresholds.heavy_higgs.max(inputs.m_top).min(stop_scale);
        let y = lagrangian.yukawa.map(|y| y * y);
        let rate = LOOP_FACTOR * (3.0 * (y[BOTTOM] - y[TOP]) + y[TAU]);
        let tan_beta = running_tan_beta.unwrap_or(low_energy_tan_beta * (scale / start).powf(rate));

        let couplings = inputs.couplings_at(scale, tan_beta);
        lagrangian.set_couplings(couplings.with_thresholds(scale, &thresholds, inputs.m_z), tan_beta);
        let [top, bottom] = self_energy::quark_mass_shifts(lagrangian);
        lagrangian.yukawa[TOP] /= 1.0 + top;
        lagrangian.yukawa[BOTTOM] /= 1.0 + bottom;
    }

    /// MA and MP hold at the stop scale, so A_λ and A_κ at the input scale are found by iteration.
    fn run_to_stops(&mut self, input: &Input) {
        const ITERATIONS: usize = 4;
        for _ in 0..ITERATIONS {
            let reached = self.at_input.run_to(self.at_input.stop_scale());
            self.at_stops = reached;
            self.at_stops.match_pseudoscalars(input);
            if !reached.has_singlet() && input.get(Parameter::MA).is_some() {
                // The MSSM's MA is the pole mass.
                self.at_stops.trilinear[LAMBDA] -= higgs::a_lambda_shift(&self.at_stops, &self.standard_model);
            }
            for term in [LAMBDA, KAPPA] {
                self.at_input.trilinear[term] += self.at_stops.trilinear[term] - reached.trilinear[term];
            }
        }
    }
}

impl Lagrangian {
    fn stop_scale(&self) -> f64 {
        (floored_mass(self.soft[2][Q]) * floored_mass(self.soft[2][U])).sqrt()
    }

    fn set_couplings(&mut self, couplings: Couplings, tan_beta: f64) {
        let Couplings { g1, g2, g3, y_top, y_bottom, y_tau, v } = couplings;
        self.gauge = [g1, g2, g3];
        self.yukawa[..LAMBDA].copy_from_slice(&[y_top, y_bottom, y_tau]);
        let vd = v * FRAC_1_SQRT_2 / tan_beta.hypot(1.0);
        self.vevs = [vd, vd * tan_beta];
    }

    /// Refuses a coupling y with y²/4π above one, or one that its corrections made negative.
    fn check_couplings(&self) -> Result<(), Error> {
        let [y_top, y_bottom, y_tau, lambda, kappa] = self.yukawa;
        let couplings = self.gauge.map(|g| (g, "a gauge coupling")).into_iter().chain([
            (lambda, "lambda"),
            (kappa.abs(), "kappa"),
            (y_top, "the top Yukawa coupling"),
            (y_bottom, "the bottom Yukawa coupling"),
            (y_tau, "the tau Yukawa coupling"),
        ]);
        for (coupling, name) in couplings {
            if !(0.0..(4.0 * PI).sqrt()).contains(&coupling) {
                return Err(Error::NotPerturbative(name));
            }
        }
        Ok(())
    }

    /// Solves for the MSSM's B term where the input gives the running MA².
    fn match_running_mass(&mut self, input: &Input) {
        let [cos, sin] = self.vev_direction();
        if let Some(squared) = input.get(Parameter::MASquared) {
            self.trilinear[LAMBDA] = squared * sin * cos / self.mu;
        }
    }

    /// Solves for A_λ and A_κ where the input gives MA and MP in their place.
    fn match_pseudoscalars(&mut self, input: &Input) {
        let [cos, sin] = self.vev_direction();
        if let Some(m_a) = input.get(Parameter::MA) {
            self.trilinear[LAMBDA] = m_a * m_a * sin * cos / self.mu - self.kappa_s();
        }
        if let Some(m_p) = input.get(Parameter::MP) {
            let without = mass_matrices::pseudoscalar(&self.parameters(), self.trilinear[LAMBDA], 0.0);
            self.trilinear[KAPPA] = (without.m22 - m_p * m_p) / (3.0 * self.kappa_s());
        }
    }
}

fn floored_mass(squared: f64) -> f64 {
    squared.max(LOWEST_SCALE * LOWEST_SCALE).sqrt()
}

fn standard_model(input: &Input) -> Result<StandardModelInputs, Error> {
    let mut inputs = StandardModelInputs::default();
    let fields = [
        (Parameter::AlphaEmInverse, &mut inputs.alpha_em_inverse),
        (Parameter::FermiConstant, &mut inputs.fermi_constant),
        (Parameter::AlphaS, &mut inputs.alpha_s),
        (Parameter::MZ, &mut inputs.m_z),
        (Parameter::MBottom, &mut inputs.m_bottom),
        (Parameter::MTop, &mut inputs.m_top),
        (Parameter::MTau, &mut inputs.m_tau),
    ];
    for ((parameter, field), allowed) in fields.into_iter().zip(bounds::STANDARD_MODEL_INPUTS) {
        *field = allowed.check(input.get(parameter).unwrap_or(*field), || parameter.describe())?;
    }
    Ok(inputs)
}

/// All that the input gives directly, with NMSSMTools' defaults for what it leaves out.
fn soft_terms(input: &Input) -> Result<Lagrangian, Error> {
    let or = |parameter, default| input.get(parameter).unwrap_or(default);
    let lambda = if input.is_nmssm() { input.require(Parameter::Lambda)? } else { 0.0 };
    let kappa = or(Parameter::Kappa, 0.0);
    match (input.is_nmssm(), input.get(Parameter::MASquared)) {
        (true, Some(_)) => return Err(Error::BreaksZ3(format!("with lambda, {}", Parameter::MASquared.describe()))),
        (false, None) => _ = input.require(Parameter::MA)?,
        _ => {}
    }
    if kappa == 0.0 && input.get(Parameter::MP).is_some() {
        let mass = Parameter::MP.describe();
        return Err(Error::BreaksZ3(format!("with kappa = 0, {mass} implies xi_S, which")));
    }
    let m2 = input.require(Parameter::M2)?;
    let mut soft = [[0.0; 5]; 3];
    for field in [Q, U, D, L, E] {
        let third = input.require(SFERMION_MASSES[2][field])?;
        let second = or(SFERMION_MASSES[1][field], third);
        let first = or(SFERMION_MASSES[0][field], second);
        for (generation, mass) in soft.iter_mut().zip([first, second, third]) {
            generation[field] = mass * mass.abs();
        }
    }
    Ok(Lagrangian {
        gaugino: [or(Parameter::M1, 0.5 * m2), m2, or(Parameter::M3, 3.0 * m2)],
        yukawa: [0.0, 0.0, 0.0, lambda, kappa],
        trilinear: [
            input.require(Parameter::ATop)?,
            input.require(Parameter::ABottom)?,
            input.require(Parameter::ATau)?,
            or(Parameter::ALambda, 0.0),
            or(Parameter::AKappa, 0.0),
        ],
        mu: input.require(Parameter::Mu)?,
        soft,
        ..Lagrangian::default()
    })
}

/// A scale at or below the floor, such as SLHA's −1, asks for the default.
fn input_scale(input: &Input, lagrangian: &Lagrangian) -> Result<f64, Error> {
    let Some(scale) = input.get(Parameter::Scale).filter(|&scale| scale > LOWEST_SCALE) else {
        let squared = lagrangian.soft[1].map(|soft| floored_mass(soft).powi(2));
        let squarks = 0.5 * (2.0 * squared[Q] + squared[U] + squared[D]).sqrt();
        return Ok(if lagrangian.has_singlet() { squarks } else { lagrangian.stop_scale() });
    };
    let sfermions = lagrangian.soft.as_flattened().iter().copied().map(floored_mass);
    let heaviest = sfermions.chain(lagrangian.gaugino.map(f64::abs)).fold(0.0, f64::max);
    if scale > HIGH_SCALE_RATIO * heaviest {
        let entry = Parameter::Scale.describe();
        return Err(Error::HighScale(format!("{entry} = {scale:e} GeV")));
    }
    Ok(scale)
}
