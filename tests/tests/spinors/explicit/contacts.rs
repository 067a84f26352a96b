//! The vertices with four legs of `docs/language.md`, each of which is a diagram by itself.

use std::collections::BTreeMap;

use decay_model::{Couplings, Spin, State};
use num_complex::Complex64 as C;

use super::Listed;
use super::colour;
use super::dirac::{METRIC, Matrix, Wave, dot, product};
use super::random::Random;
use super::vertices::{choices, is_fermion};
use crate::MODEL;

/// A declared vertex at fixed indices, or its Hermitian conjugate, as it fits the four legs of a decay.
pub struct Contact {
    /// The declared legs.
    legs: [State; 4],
    /// The leg of the decay that each of them meets.
    lines: [usize; 4],
    couplings: Vec<C>,
    is_conjugate: bool,
}

/// The diagrams for these incoming states: one reading of a vertex, or of each pairing of four fermions.
pub fn find(couplings: &Couplings, scheme: Option<&str>, states: [State; 4], random: &mut Random) -> Vec<Contact> {
    let mut readings: BTreeMap<usize, Vec<Contact>> = BTreeMap::new();
    let orders = choices(&[4; 4]).into_iter().filter(|order| (0..4).all(|line| order.contains(&line)));
    for lines in orders.map(|order| [order[0], order[1], order[2], order[3]]) {
        for is_conjugate in [false, true] {
            let legs = lines.map(|line| states[line].conjugate_if(is_conjugate));
            let fields = legs.map(|leg| leg.sibling(0));
            let visible = MODEL.vertices.iter().filter(|vertex| vertex.scheme.is_none() || vertex.scheme == scheme);
            let fitting = visible.filter(|vertex| vertex.legs.iter().map(|leg| leg.first).eq(fields));
            if let Some(vertex) = fitting.max_by_key(|vertex| vertex.scheme) {
                let [i, j, k, l] = legs.map(|leg| leg.member.into());
                let entry = couplings.entry(&MODEL.link(vertex, &[0, 1, 2, 3]), &[i, j, k, l, 0, 0]);
                let couplings = (0..vertex.names.len()).map(|at| entry.get(at)).collect();
                let parent = lines.iter().position(|&line| line == 0).unwrap();
                let pairing = if legs.into_iter().all(is_fermion) { lines[parent ^ 1] } else { 0 };
                readings.entry(pairing).or_default().push(Contact { legs, lines, couplings, is_conjugate });
            }
        }
    }
    readings.into_values().map(|mut all| all.swap_remove(random.below(all.len()))).collect()
}

impl Contact {
    /// The colour factor, for these colours of the decay's legs.
    pub fn colour(&self, colours: &[usize]) -> C {
        let value = colour::vertex([0, 1, 2, 3].map(|leg| (self.legs[leg], colours[self.lines[leg]])));
        if self.is_conjugate { value.conj() } else { value }
    }

    /// The legs at which the flow starts and ends, for the bilinear whose barred field is the declared leg `first`.
    fn flow(&self, first: usize) -> [usize; 2] {
        let [barred, other] = [self.lines[first], self.lines[first + 1]];
        if self.is_conjugate { [barred, other] } else { [other, barred] }
    }

    /// The fermions in the order of their flows.
    pub fn fermions(&self) -> Vec<usize> {
        [0, 2].into_iter().filter(|&first| is_fermion(self.legs[first])).flat_map(|first| self.flow(first)).collect()
    }

    /// The Feynman rule over i, between these wave functions of the decay's legs.
    pub fn value(&self, waves: &[Wave]) -> C {
        let bilinear = |first: usize, matrix: Matrix| {
            let [start, end] = self.flow(first).map(|leg| waves[leg]);
            product(end.row, if self.is_conjugate { matrix.adjoint() } else { matrix }.apply(start.column))
        };
        let metric = |a: usize, b: usize| dot(waves[self.lines[a]].polarisation, waves[self.lines[b]].polarisation);
        let projectors = [Matrix::chiral(C::ONE, C::ZERO), Matrix::chiral(C::ZERO, C::ONE)];
        let structures = match [0, 3].map(|leg| self.legs[leg].particle().spin) {
            [Spin::Scalar, Spin::Scalar] => vec![C::ONE],
            [Spin::Scalar, _] => vec![metric(2, 3)],
            [Spin::Vector, _] => {
                vec![metric(0, 1) * metric(2, 3), metric(0, 2) * metric(1, 3), metric(0, 3) * metric(1, 2)]
            }
            [Spin::VectorSpinor, _] => projectors.map(|projector| bilinear(0, projector) * metric(0, 3)).to_vec(),
            [_, Spin::Scalar] => projectors.map(|projector| bilinear(0, projector)).to_vec(),
            _ => {
                let gamma = |mu: usize| Matrix::slash([0, 1, 2, 3].map(|nu| f64::from(mu == nu).into()));
                let pairs = [[0, 0], [0, 1], [1, 0], [1, 1]].map(|pair| pair.map(|hand| projectors[hand]));
                let currents = |[a, b]: [Matrix; 2]| {
                    (0..4)
                        .map(|mu| METRIC[mu] * bilinear(0, gamma(mu).times(&a)) * bilinear(2, gamma(mu).times(&b)))
                        .sum()
                };
                [pairs.map(|[a, b]| bilinear(0, a) * bilinear(2, b)), pairs.map(currents)].concat()
            }
        };
        let couplings = self.couplings.iter().map(|c| if self.is_conjugate { c.conj() } else { *c });
        couplings.zip(structures).map(|(coupling, structure)| coupling * structure).sum()
    }
}
