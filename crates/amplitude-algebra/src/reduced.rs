//! The amplitudes of single diagrams, reduced to structures. Each is worked out once: thousands of diagrams differ in
//! nothing but their particles and couplings.

use std::collections::HashMap;
use std::rc::Rc;

use amplitude_syntax::{Lorentz, Model, Particle, Rational, Spin, Structure};

use crate::colour::Tensor;
use crate::interned::Interned;
use crate::lorentz::{Expression, Port, Scalar, Symbol, index, momentum};
use crate::rules::Fitted;
use crate::square::independent;
use crate::topology::Tree;

/// The spin of a line, and whether it is massless.
pub type Line = (Spin, bool);

pub fn line(particle: &Particle) -> Line {
    (particle.spin, particle.is_massless)
}

/// The legs of a decay, as the algebra sees them.
pub struct Legs {
    pub particles: Vec<Particle>,
    /// A vector whose polarisation is replaced by its momentum. Among the particles it is a scalar.
    scalar_leg: Option<usize>,
}

impl Legs {
    pub fn new(mut particles: Vec<Particle>, scalar_leg: Option<usize>) -> Legs {
        if let Some(leg) = scalar_leg {
            particles[leg].spin = Spin::Scalar;
        }
        Legs { particles, scalar_leg }
    }

    pub fn all(&self) -> Vec<&Particle> {
        self.particles.iter().collect()
    }

    pub fn lines(&self) -> Vec<Line> {
        self.particles.iter().map(line).collect()
    }
}

/// All that the spin algebra sees of a diagram.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Outline {
    mediator: Option<Line>,
    vertices: Vec<Junction>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Junction {
    lorentz: Lorentz,
    /// Empty for a short form.
    structures: Vec<Structure>,
    is_conjugate: bool,
    /// The line at each leg.
    lines: [usize; 4],
}

impl Junction {
    fn of(model: &Model, fitted: &Fitted) -> Junction {
        let vertex = &model.vertices[fitted.vertex];
        Junction {
            lorentz: vertex.lorentz,
            structures: if vertex.lorentz == Lorentz::General { vertex.structures.clone() } else { Vec::new() },
            is_conjugate: fitted.is_conjugate,
            lines: std::array::from_fn(|leg| fitted.ends.get(leg).map_or(0, |end| end.line)),
        }
    }
}

/// One product of couplings in one outline, between these legs.
#[derive(PartialEq, Eq, Hash)]
struct Key {
    legs: Vec<Line>,
    scalar_leg: Option<usize>,
    outline: usize,
    couplings: Vec<usize>,
}

/// The numbers of spin structures, each with the polynomial in the masses that multiplies it.
type Reduced = Rc<[(usize, Scalar)]>;

/// The structures that diagrams have been reduced to, by number.
#[derive(Default)]
pub struct Reductions {
    pub lorentz: Interned<Expression>,
    pub colours: Interned<Tensor>,
    outlines: Interned<Outline>,
    amplitudes: HashMap<Key, Reduced>,
    overlaps: HashMap<[usize; 2], Rational>,
}

impl Reductions {
    /// A number that is equal for diagrams with the same spins and rules at the same lines.
    pub fn outline(&mut self, model: &Model, tree: &Tree) -> usize {
        self.outlines.number(Outline {
            mediator: tree.exchange.map(|exchange| line(model.particle(exchange.mediator))),
            vertices: tree.vertices.iter().map(|vertex| Junction::of(model, vertex)).collect(),
        })
    }

    /// What multiplies one coupling of each vertex, in a tree with this outline.
    pub fn amplitude(
        &mut self,
        model: &Model,
        legs: &Legs,
        tree: &Tree,
        outline: usize,
        couplings: &[usize],
    ) -> Reduced {
        let key = Key { legs: legs.lines(), scalar_leg: legs.scalar_leg, outline, couplings: couplings.to_vec() };
        let reduce = || {
            let mut amplitude = tree.amplitude(model, couplings);
            if let Some(leg) = legs.scalar_leg {
                amplitude = &amplitude * &Expression::dot(&momentum(leg as u8), &index(Port::leg(leg as u8)));
            }
            let mut reduced = Vec::new();
            for (factors, scalar) in amplitude.on_shell(&legs.all()).terms() {
                let scalar = independent(scalar, legs.particles.len());
                for (dots, masses) in scalar.collect(|symbol| matches!(symbol, Symbol::Dot(..))) {
                    let structure = Expression::term(factors.clone(), Scalar::term(dots, 1.into()));
                    reduced.push((self.lorentz.number(structure), masses));
                }
            }
            reduced.into()
        };
        self.amplitudes.entry(key).or_insert_with(reduce).clone()
    }

    /// One colour tensor times the conjugate of another, summed over all colours.
    pub fn overlap(&mut self, first: usize, second: usize) -> Rational {
        *self.overlaps.entry([first, second]).or_insert_with(|| self.colours[first].overlap(&self.colours[second]))
    }

    /// The number that one colour tensor is of another, which is not zero, if there is one.
    pub fn ratio(&mut self, first: usize, second: usize) -> Option<Rational> {
        if first == second {
            return Some(1.into());
        }
        let mixed = self.overlap(first, second);
        let norm = self.overlap(second, second);
        (mixed * mixed == self.overlap(first, first) * norm).then(|| mixed / norm)
    }
}
