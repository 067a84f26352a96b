//! Tree diagrams and their sum, by the rules of Denner, Eck, Hahn and Küblbeck for Majorana fermions.
//!
//! Each fermion chain gets a flow at random, and each vertex a reading at random, since the result may
//! depend on neither. A diagram's sign is that of the order of the external fermions along its chains.

use num_complex::Complex64 as C;

use super::Listed;
use super::colour;
use super::contacts::Contact;
use super::dirac::{External, METRIC, Matrix, Momentum, Vector, Wave, product};
use super::random::Random;
use super::vertices::{Inflow, Rule, Vertices, choices, is_fermion};
use decay_model::{Spin, State};

/// An external line. Leg 0 is the parent.
pub struct Leg {
    /// What flows into the diagram.
    pub state: State,
    momentum: Momentum,
    /// The terms of the wave function of each spin state.
    pub waves: Vec<Vec<Wave>>,
}

impl Leg {
    pub fn new(state: State, external: External) -> Self {
        let waves = match state.particle().spin {
            Spin::Scalar => vec![vec![Wave::default()]],
            Spin::Fermion => external.spinors().map(|wave| vec![wave]).to_vec(),
            Spin::Vector => {
                let wave = |polarisation| vec![Wave { polarisation, ..Wave::default() }];
                external.polarisations().into_iter().map(wave).collect()
            }
            Spin::VectorSpinor => external.vector_spinors(),
            Spin::Tensor => unreachable!("`rules` checks spin 2"),
        };
        match external.is_incoming {
            true => Self { state, momentum: external.momentum, waves },
            false => Self { state: state.conjugate(), momentum: external.momentum.map(|p| -p), waves },
        }
    }

    fn inflow(&self, wave: &Wave) -> Inflow {
        Inflow { momentum: self.momentum, polarisation: wave.polarisation }
    }
}

/// One or two vertices. Each has three lines, of which the last is the mediator if there is one.
pub struct Diagram<'a> {
    /// Each rule, with its external legs. A fermion flow runs from earlier legs to later ones.
    vertices: Vec<(&'a Rule, Vec<usize>)>,
    /// What runs from the first vertex to the second, and its mass.
    mediator: Option<(State, f64)>,
}

/// All diagrams, with mediators from this list of states and masses.
pub fn find<'a>(
    rules: &'a Vertices,
    legs: &[Leg],
    mediators: &[(State, f64)],
    random: &mut Random,
) -> Vec<Diagram<'a>> {
    let fit = |mut own: Vec<usize>, inner: Option<State>, random: &mut Random| {
        if random.below(2) == 1 {
            own.reverse();
        }
        let states = [0, 1, 2].map(|line| own.get(line).map(|&leg| legs[leg].state).or(inner).unwrap());
        let readings = rules.find(states);
        (!readings.is_empty()).then(|| (&readings[random.below(readings.len())], own))
    };
    if legs.len() == 3 {
        return Vec::from_iter(fit(vec![0, 1, 2], None, random).map(|v| Diagram { vertices: vec![v], mediator: None }));
    }
    let mut diagrams = Vec::new();
    for mut pairs in [[[0, 1], [2, 3]], [[0, 2], [1, 3]], [[0, 3], [1, 2]]] {
        pairs.rotate_left(random.below(2));
        for &(state, mass) in mediators {
            if let Some(first) = fit(pairs[0].to_vec(), Some(state.conjugate()), random)
                && let Some(second) = fit(pairs[1].to_vec(), Some(state), random)
            {
                diagrams.push(Diagram { vertices: vec![first, second], mediator: Some((state, mass)) });
            }
        }
    }
    diagrams
}

impl Diagram<'_> {
    /// The colour factor for each choice of external colours.
    fn colours(&self, choices: &[Vec<usize>]) -> Vec<C> {
        let inner = self.mediator.map_or(1, |(state, _)| colour::count(state));
        let mut known = vec![[[[None; 8]; 8]; 8]; self.vertices.len()];
        let mut factor = |external: &[usize], inner: usize| {
            let mut product = C::ONE;
            for ((rule, own), known) in self.vertices.iter().zip(&mut known) {
                let [a, b, c] = [external[own[0]], external[own[1]], own.get(2).map_or(inner, |&leg| external[leg])];
                product *= *known[a][b][c].get_or_insert_with(|| rule.colour([a, b, c]));
            }
            product
        };
        choices.iter().map(|external| (0..inner).map(|inner| factor(external, inner)).sum()).collect()
    }

    fn sign(&self, legs: &[Leg]) -> f64 {
        let order = self.vertices.iter().flat_map(|(_, own)| own).filter(|&&leg| is_fermion(legs[leg].state));
        sign(&order.copied().collect::<Vec<_>>())
    }

    /// The amplitude without colour and sign. The factors of i are the same in all exchanges.
    fn value(&self, legs: &[Leg], waves: &[Wave]) -> C {
        let inflows = |vertex: usize, momentum: Momentum, polarisation: Vector| {
            let external = |&leg: &usize| legs[leg].inflow(&waves[leg]);
            [0, 1, 2].map(|line| self.vertices[vertex].1.get(line).map_or(Inflow { momentum, polarisation }, external))
        };
        // The external fermions of a vertex, each with its line there.
        let fermions = |vertex: usize| -> Vec<(usize, Wave)> {
            let own = self.vertices[vertex].1.iter().enumerate();
            own.filter(|&(_, &leg)| is_fermion(legs[leg].state)).map(|(line, &leg)| (line, waves[leg])).collect()
        };
        let closed = |vertex: usize, momentum: Momentum, polarisation: Vector| {
            let (rule, inflows) = (self.vertices[vertex].0, inflows(vertex, momentum, polarisation));
            match fermions(vertex)[..] {
                [(entry, start), (_, end)] => product(end.row, rule.matrix(inflows, entry).apply(start.column)),
                _ => rule.number(inflows),
            }
        };
        let none = Vector::default();
        let Some((state, mass)) = self.mediator else { return closed(0, [0.0; 4], none) };
        let q = [0, 1, 2, 3].map(|mu| self.vertices[0].1.iter().map(|&leg| legs[leg].momentum[mu]).sum::<f64>());
        let back = q.map(|p| -p);
        let numerator = match state.particle().spin {
            Spin::Scalar => closed(0, back, none) * closed(1, q, none),
            Spin::Vector => {
                let gauge = if mass > 0.0 { mass.powi(-2) } else { 0.0 };
                let term = |mu: usize| {
                    let unit = [0, 1, 2, 3].map(|nu| C::from(f64::from(mu == nu)));
                    let row = [0, 1, 2, 3].map(|nu| gauge * q[mu] * q[nu] - METRIC[mu] * unit[nu]);
                    closed(0, back, unit) * closed(1, q, row)
                };
                (0..4).map(term).sum()
            }
            _ => {
                let ((entry, start), (_, end)) = (fermions(0)[0], fermions(1)[0]);
                let first = self.vertices[0].0.matrix(inflows(0, back, none), entry);
                let second = self.vertices[1].0.matrix(inflows(1, q, none), 2);
                product(end.row, second.apply(Matrix::numerator(q, mass).apply(first.apply(start.column))))
            }
        };
        numerator / ((0..4).map(|mu| METRIC[mu] * q[mu] * q[mu]).sum::<f64>() - mass * mass)
    }
}

/// The sign of a permutation.
fn sign(order: &[usize]) -> f64 {
    let swaps: usize = (0..order.len()).map(|n| order[..n].iter().filter(|&&leg| leg > order[n]).count()).sum();
    if swaps.is_multiple_of(2) { 1.0 } else { -1.0 }
}

/// |M|², summed over the daughters' spins and colours and averaged over the parent's.
pub fn squared(legs: &[Leg], diagrams: &[Diagram], contacts: &[Contact]) -> f64 {
    let sizes = |size: fn(&Leg) -> usize| choices(&legs.iter().map(size).collect::<Vec<_>>());
    let colours = sizes(|leg| colour::count(leg.state));
    let nonzero = |diagram: &Diagram| -> Vec<_> {
        diagram.colours(&colours).into_iter().enumerate().filter(|&(_, factor)| factor != C::ZERO).collect()
    };
    let tensors: Vec<_> = diagrams.iter().map(nonzero).collect();
    let mut sum = 0.0;
    for spins in sizes(|leg| leg.waves.len()) {
        let states: Vec<_> = legs.iter().zip(spins).map(|(leg, spin)| &leg.waves[spin]).collect();
        let mut amplitudes = vec![C::ZERO; colours.len()];
        for terms in choices(&states.iter().map(|terms| terms.len()).collect::<Vec<_>>()) {
            let waves: Vec<_> = states.iter().zip(terms).map(|(state, term)| state[term]).collect();
            for (diagram, tensor) in diagrams.iter().zip(&tensors) {
                let value = diagram.sign(legs) * diagram.value(legs, &waves);
                tensor.iter().for_each(|&(choice, factor)| amplitudes[choice] += value * factor);
            }
            for contact in contacts {
                // One factor of i, where an exchange has three.
                let value = -sign(&contact.fermions()) * contact.value(&waves);
                amplitudes.iter_mut().zip(&colours).for_each(|(sum, colours)| *sum += value * contact.colour(colours));
            }
        }
        sum += amplitudes.iter().map(C::norm_sqr).sum::<f64>();
    }
    sum / (legs[0].waves.len() * colour::count(legs[0].state)) as f64
}
