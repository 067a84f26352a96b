//! The value of a derived square at one point of phase space.

use amplitude_algebra::lorentz::{Momentum as Of, Scalar, Symbol};
use amplitude_algebra::rules::Fitted;
use amplitude_algebra::{Exchange, Patterns, derive};
use amplitude_syntax::{Expr, Function, Model, Rational, Source, parse, render};
use num_complex::Complex64 as C;

use crate::explicit::dirac::{Momentum, Vector, dot};
use crate::explicit::random::Random;

/// The mass of a mediator that declares none.
pub const MEDIATOR_MASS: f64 = 9.5;

pub fn model(text: &str) -> Model {
    let sources = [Source { path: "test.amp".into(), text: format!("no_prelude;\n{text}") }];
    parse(&sources).unwrap_or_else(|errors| panic!("{}", render(&sources, &errors)))
}

/// The masses and physical momenta of a parent and its daughters.
pub struct Kinematics {
    pub masses: Vec<f64>,
    pub momenta: Vec<Momentum>,
}

impl Kinematics {
    /// The parent's mass is whatever random daughters of these masses add up to.
    pub fn random(daughters: &[f64]) -> Self {
        let mut momenta = Random(17).daughters(daughters);
        let parent: Momentum = [0, 1, 2, 3].map(|mu| momenta.iter().map(|own| own[mu]).sum());
        momenta.insert(0, parent);
        let mass = dot(parent.map(C::from), parent.map(C::from)).re.sqrt();
        Self { masses: [&[mass], daughters].concat(), momenta }
    }

    /// The same in the parent's rest frame.
    pub fn at_rest(mut self) -> Self {
        let [energy, x, y, z] = self.momenta[0];
        let mass = self.masses[0];
        for own in &mut self.momenta {
            let along = (own[1] * x + own[2] * y + own[3] * z) / mass;
            let share = along / (energy + mass) - own[0] / mass;
            *own = [own[0] * energy / mass - along, own[1] + share * x, own[2] + share * y, own[3] + share * z];
        }
        self
    }

    pub fn incoming(&self, leg: usize) -> Vector {
        self.momenta[leg].map(|p| C::from(if leg == 0 { p } else { -p }))
    }

    /// The squared mass of two daughters.
    pub fn pair(&self, a: usize, b: usize) -> f64 {
        self.masses[a].powi(2) + self.masses[b].powi(2) + 2.0 * dot(self.incoming(a), self.incoming(b)).re
    }

    fn value(&self, scalar: &Scalar, mediator: f64) -> f64 {
        let symbol = |symbol: Symbol| match symbol {
            Symbol::Mass(leg) => self.masses[usize::from(leg)],
            Symbol::Dot(Of::Leg(a), Of::Leg(b)) => dot(self.incoming(a.into()), self.incoming(b.into())).re,
            _ => mediator,
        };
        let term = |monomial: &[(Symbol, i32)]| monomial.iter().map(|&(own, n)| symbol(own).powi(n)).product::<f64>();
        scalar.terms().map(|(monomial, number)| float(number) * term(monomial)).sum()
    }
}

fn float(number: Rational) -> f64 {
    *number.numer() as f64 / *number.denom() as f64
}

fn formula(expr: &Expr, members: &[usize], locals: &[C]) -> C {
    let of = |inner: &Expr| formula(inner, members, locals);
    match expr {
        Expr::Number(number) => float(*number).into(),
        Expr::I => C::I,
        Expr::Local(binding, _) => locals[*binding],
        Expr::Delta(a, b) => f64::from(a.value(members) == b.value(members)).into(),
        Expr::Sum(terms) => terms.iter().map(of).sum(),
        Expr::Product(factors) => factors.iter().map(of).product(),
        Expr::Call(Function::Conj, inner) => of(inner).conj(),
        _ => panic!("the couplings of these tests are numbers, and {expr:?} is none"),
    }
}

fn coupling(model: &Model, fitted: &Fitted, coupling: usize, indices: &[usize]) -> C {
    let vertex = &model.vertices[fitted.vertex];
    let members: Vec<usize> = fitted.ends.iter().map(|end| indices[end.line]).collect();
    let mut locals = Vec::new();
    for binding in &vertex.bindings {
        locals.push(formula(&binding.value, &members, &locals));
    }
    let value = formula(&vertex.couplings[coupling], &members, &locals);
    if fitted.is_conjugate { value.conj() } else { value }
}

/// |M|² of the first channel of the model's first decay, averaged over the parent's spins and colours.
pub fn square(text: &str, kinematics: &Kinematics) -> f64 {
    let model = model(text);
    let decay = &model.decays[0];
    let derivation = derive(&model, decay, &mut Patterns::default()).expect("the decay has a diagram");
    let mut indices = decay.channels[0].clone();
    indices.resize(Exchange::LINE + 1, 0);
    let mut forms = vec![C::ZERO; derivation.structures.len()];
    for diagram in derivation.diagrams.iter().filter(|_| !derivation.vanishes[0]) {
        let mediator = diagram.tree.exchange.map(|exchange| model.particle(exchange.mediator));
        let mass = if mediator.is_some_and(|mediator| mediator.is_massless) { 0.0 } else { MEDIATOR_MASS };
        let pair: Vec<usize> = (1..=3).filter(|&leg| leg != diagram.spectator).collect();
        let denominator = mediator.map_or(1.0, |_| kinematics.pair(pair[0], pair[1]) - mass * mass);
        for member in 0..mediator.map_or(1, |mediator| mediator.codes.len()) {
            indices[Exchange::LINE] = member;
            for (&structure, residue) in diagram.residues.iter() {
                for product in residue {
                    let at_vertices = diagram.tree.vertices.iter().zip(&product.couplings);
                    let couplings: C =
                        at_vertices.map(|(fitted, &own)| coupling(&model, fitted, own, &indices)).product();
                    forms[structure] += couplings * kinematics.value(&product.masses, mass) / denominator;
                }
            }
        }
    }
    let row = |(row, first): (&Vec<Scalar>, &C)| -> f64 {
        row.iter().zip(&forms).map(|(entry, second)| (first * second.conj()).re * kinematics.value(entry, 0.0)).sum()
    };
    derivation.squares.iter().zip(&forms).map(row).sum()
}

#[track_caller]
pub fn assert_equal(derived: f64, expected: f64) {
    assert!(expected > 0.0 && (derived / expected - 1.0).abs() < 1e-9, "derived {derived}, expected {expected}");
}
