//! Closed chains of lines and vertices.

use amplitude_syntax::{Decay, Field, Model, Particle, Spin};
use itertools::Itertools;

use crate::colour::{FIRST_SUMMED, Tensor};
use crate::lorentz::{Combination, Expression, Port, Symbol, index, loop_momentum, momentum, negated};
use crate::rules::{End, Fitted, connect};

/// The number of a loop's n-th line among all lines of its diagram.
pub fn line(n: usize) -> usize {
    FIRST_SUMMED as usize + n
}

/// The legs of a decay, all incoming.
pub fn incoming(model: &Model, decay: &Decay) -> Vec<End> {
    let end = |(leg, field): (usize, Field)| End::external(leg, if leg == 0 { field } else { model.anti(field) });
    decay.legs.iter().map(|leg| leg.field).enumerate().map(end).collect()
}

/// What a gauge boson with this index couples to, divided by the charge, on a line that runs from
/// one port to another with these momenta.
pub fn current(spin: Spin, [from, to]: [Port; 2], momenta: [&Combination; 2], boson: Port) -> Expression {
    match spin {
        Spin::Fermion => Expression::dirac(to, &[index(boson)], from),
        _ => Expression::dot(&[&momenta[0][..], momenta[1]].concat(), &index(boson)),
    }
}

/// A line of a loop.
#[derive(Clone)]
pub struct Line {
    pub number: usize,
    pub field: Field,
    pub momentum: Combination,
}

impl Line {
    /// The ports of its head and its tail.
    pub fn ports(&self) -> [Port; 2] {
        Port::ends(self.number as u8)
    }

    /// The end at which it arrives.
    pub fn head(&self) -> End {
        let [port, _] = self.ports();
        End { field: self.field, line: line(self.number), port, momentum: self.momentum.clone() }
    }

    /// The end from which it leaves.
    pub fn tail(&self, model: &Model) -> End {
        let head = self.head();
        End { field: model.anti(self.field), port: self.ports()[1], momentum: negated(&self.momentum), ..head }
    }

    /// Joins its ends by the numerator of this particle's propagator.
    pub fn connect(&self, expression: &Expression, particle: &Particle) -> Expression {
        if particle.is_auxiliary {
            return expression * &Expression::dot(&self.momentum, &self.momentum);
        }
        connect(expression, particle, self.ports(), &self.momentum, Symbol::LineMass(self.number as u8))
    }
}

/// The lines of a triangle. Line n is opposite leg n, and runs from leg n + 1 to leg n + 2. Line
/// `base` has the loop momentum.
pub fn triangle(fields: [Field; 3], base: usize) -> [Line; 3] {
    let leg = |step: usize| momentum(((base + step) % 3) as u8);
    [0, 1, 2].map(|number| {
        let offset = [Vec::new(), leg(2), negated(&leg(1))][(number + 3 - base) % 3].clone();
        Line { number, field: fields[number], momentum: [loop_momentum(), offset].concat() }
    })
}

/// The ends that meet at a leg of a triangle.
pub fn corner(model: &Model, lines: &[Line; 3], leg: &End) -> [End; 3] {
    [leg.clone(), lines[(leg.line + 1) % 3].head(), lines[(leg.line + 2) % 3].tail(model)]
}

/// The numerator of a loop with these structures at its vertices.
pub fn numerator(model: &Model, structures: &[Expression], lines: &[Line]) -> Expression {
    let product = structures.iter().cloned().reduce(|a, b| &a * &b).expect("a loop has a vertex");
    lines.iter().fold(product, |product, line| line.connect(&product, model.particle(line.field)))
}

pub fn colour(model: &Model, vertices: &[Fitted]) -> Tensor {
    let tensors = (0..).zip(vertices).map(|(number, vertex)| vertex.colour(model, number));
    tensors.reduce(|a, b| a.times(&b)).expect("a loop has a vertex")
}

/// Each choice of a coupling at every vertex, with its structures, unless their product is zero for
/// all inputs in all `channels` and for all members of the lines.
pub fn choices(
    model: &Model,
    vertices: &[Fitted],
    lines: &[Field],
    channels: &[Vec<usize>],
) -> Vec<(Vec<usize>, Vec<Expression>)> {
    let members = lines.iter().map(|&field| 0..model.size(field)).multi_cartesian_product();
    let indices = channels.iter().cartesian_product(members.collect_vec()).map(|(channel, members)| {
        let mut indices = channel.clone();
        indices.resize(line(0), 0);
        [indices, members].concat()
    });
    let indices = indices.collect_vec();
    let is_live = |choice: &Vec<usize>| {
        indices.iter().any(|at| !vertices.iter().zip(choice).any(|(vertex, &c)| vertex.vanishes(model, c, at)))
    };
    let structures = vertices.iter().map(|vertex| vertex.structures(model)).collect_vec();
    let with_structures = |choice: Vec<usize>| {
        let chosen = structures.iter().zip(&choice).map(|(all, &c)| all[c].clone()).collect();
        (choice, chosen)
    };
    structures.iter().map(|all| 0..all.len()).multi_cartesian_product().filter(is_live).map(with_structures).collect()
}
