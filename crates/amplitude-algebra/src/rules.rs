//! Feynman rules: declared vertices fitted to the lines of a diagram, and the lines themselves.

use amplitude_syntax::{Field, Lorentz, Model, Monomial, Particle, Rational, Slot, Spin};
use itertools::{Itertools, iproduct};

use crate::colour::{Label, Tensor};
use crate::lorentz::{Combination, Expression, Factors, Port, Scalar, Symbol, index, momentum, negated};

/// The end of a line at a vertex.
#[derive(Clone, Debug)]
pub struct End {
    /// What flows into the vertex.
    pub field: Field,
    /// The line: an external leg's number, or a higher one. It labels colour and family indices.
    pub line: usize,
    /// The port of spinor and Lorentz indices.
    pub port: Port,
    /// The momentum that flows into the vertex.
    pub momentum: Combination,
}

impl End {
    /// The end of an external leg.
    pub fn external(leg: usize, field: Field) -> End {
        End { field, line: leg, port: Port::leg(leg as u8), momentum: momentum(leg as u8) }
    }
}

/// A declared vertex, or its Hermitian conjugate, at a place in a diagram.
#[derive(Clone, Debug)]
pub struct Fitted {
    /// The position in [`Model::vertices`].
    pub vertex: usize,
    /// Whether the conjugate is used.
    pub is_conjugate: bool,
    /// The line at each leg of the declaration.
    pub ends: Vec<End>,
}

impl Fitted {
    /// The vertex that joins these ends, if one is declared. Where ends are alike, any order of them will do, since
    /// a vertex holds the rule for every order of its members.
    pub fn find(model: &Model, ends: &[End]) -> Option<Fitted> {
        let mut alike = model.index.joining(ends.iter().map(|end| end.field)).iter().copied();
        let vertex = alike.find(|&vertex| !model.vertices[vertex].is_hidden)?;
        [false, true].into_iter().find_map(|is_conjugate| {
            let mut unused = ends.iter().collect_vec();
            let take = |&field: &Field| {
                let field = if is_conjugate { model.anti(field) } else { field };
                let at = unused.iter().position(|end| end.field == field)?;
                Some(unused.remove(at).clone())
            };
            let ends = model.vertices[vertex].fields.iter().map(take).collect::<Option<_>>()?;
            Some(Fitted { vertex, is_conjugate, ends })
        })
    }

    /// Whether it has a short form and no leg of spin 3/2. Loops, and the bounds on a width, know no other.
    pub fn is_renormalisable(&self, model: &Model) -> bool {
        let has_high_spin = self.ends.iter().any(|end| model.particle(end.field).spin == Spin::VectorSpinor);
        model.vertices[self.vertex].lorentz != Lorentz::General && !has_high_spin
    }

    /// The diagrams that this vertex makes alone. A declared rule is the whole one, save the short form of four
    /// fermions, which makes one diagram for each way to pair the lines into its two bilinears.
    pub fn pairings(self, model: &Model) -> Vec<Fitted> {
        let declared = &model.vertices[self.vertex];
        if declared.lorentz != Lorentz::FourFermions {
            return vec![self];
        }
        let orders =
            [false, true].into_iter().cartesian_product(self.ends.iter().cloned().permutations(4).collect_vec());
        let readings = orders.map(|(is_conjugate, ends)| Fitted { vertex: self.vertex, is_conjugate, ends });
        let fits = |reading: &Fitted| {
            let fields =
                declared.fields.iter().map(|&field| if reading.is_conjugate { model.anti(field) } else { field });
            fields.eq(reading.ends.iter().map(|end| end.field))
        };
        let partner =
            |reading: &Fitted| reading.ends.iter().position(|end| end.line == 0).map(|at| reading.ends[at ^ 1].line);
        readings.filter(fits).unique_by(partner).collect()
    }

    /// Whether a coupling is zero for all inputs, given the family index of each line.
    pub fn vanishes(&self, model: &Model, coupling: usize, indices: &[usize]) -> bool {
        !model.vertices[self.vertex].live[coupling][self.entry(model, indices)]
    }

    /// The place in the vertex's table, given the family index of each line.
    pub(crate) fn entry(&self, model: &Model, indices: &[usize]) -> usize {
        self.ends.iter().fold(0, |entry, end| entry * model.size(end.field) + indices[end.line])
    }

    /// The colour tensor of the first coupling, which all those of a short form share.
    pub fn colour(&self, model: &Model, number: Label) -> Tensor {
        self.colour_of(model, 0, number)
    }

    /// The colour tensor of one coupling. Each vertex of a diagram has its own `number`.
    pub fn colour_of(&self, model: &Model, coupling: usize, number: Label) -> Tensor {
        let lines = self.ends.iter().map(|end| end.line as Label).collect_vec();
        let structure = model.vertices[self.vertex].structures.get(coupling);
        let tensor = Tensor::of_factors(number, structure.map_or(&[], |structure| &structure.colour), &lines);
        if self.is_conjugate { tensor.conjugate() } else { tensor }
    }

    /// What multiplies each coupling (or its conjugate) in the Feynman rule divided by i.
    pub fn structures(&self, model: &Model) -> Vec<Expression> {
        (0..model.vertices[self.vertex].couplings.len()).map(|coupling| self.structure(model, coupling, 0)).collect()
    }

    /// The same for one coupling. Vertices with different `number`s share no summed index.
    pub fn structure(&self, model: &Model, coupling: usize, number: u8) -> Expression {
        let terms = model.vertices[self.vertex].structures[coupling].lorentz.iter();
        let sum: Expression = terms.map(|(monomial, weight)| self.product(monomial, *weight, number)).sum();
        if self.is_conjugate { sum.conjugate(|port| port) } else { sum }
    }

    /// One term of a declared structure on these ends. The momenta of a conjugate are reversed.
    fn product(&self, monomial: &Monomial, weight: Rational, number: u8) -> Expression {
        let end = |leg: u8| &self.ends[usize::from(leg)];
        let mut is_used = [false; 4];
        let mut vector = |slot: Slot| match slot {
            Slot::Momentum(leg) if self.is_conjugate => negated(&end(leg).momentum),
            Slot::Momentum(leg) => end(leg).momentum.clone(),
            Slot::Leg(leg) if std::mem::replace(&mut is_used[usize::from(leg)], true) => index(end(leg).port.twin()),
            Slot::Leg(leg) => index(end(leg).port),
            Slot::Summed(own) => index(Port::summed(SUMMED_PER_VERTEX * number + own)),
        };
        let mut product = Expression::scalar(Scalar::constant(weight));
        for bilinear in &monomial.bilinears {
            let slashed = bilinear.gammas.iter().map(|&slot| vector(slot)).collect_vec();
            let [left, right] = [bilinear.left, bilinear.right].map(|leg| end(leg).port);
            product = &product * &Expression::chain(left, &slashed, bilinear.is_left, right);
        }
        for &[a, b] in &monomial.dots {
            product = &product * &Expression::dot(&vector(a), &vector(b));
        }
        for slots in &monomial.epsilons {
            product = &product * &epsilon(slots.map(&mut vector));
        }
        product
    }
}

/// More than the summed indices that a term of a rule can have.
const SUMMED_PER_VERTEX: u8 = 32;

/// i ε, contracted with four sums of vectors.
fn epsilon([a, b, c, d]: [Combination; 4]) -> Expression {
    let term = |((w, a), (x, b), (y, c), (z, d))| {
        let weight: i128 = [w, x, y, z].into_iter().product::<i128>();
        Expression::term(Factors { epsilons: vec![[a, b, c, d]], ..Factors::default() }, Scalar::constant(weight))
    };
    iproduct!(a, b, c, d).map(term).sum()
}

/// Joins two ports by the numerator of a propagator, which is also the sum over polarisations.
/// `momentum` flows into the vertex at `first`. The factor i / (p² − m²) is the caller's.
pub fn connect(
    expression: &Expression,
    particle: &Particle,
    [first, second]: [Port; 2],
    momentum: &Combination,
    mass: Symbol,
) -> Expression {
    let inner = Port::PROPAGATOR;
    let mass = |exponent: i32| Expression::scalar(Scalar::power(mass, exponent));
    let along = |port: Port| Expression::dot(momentum, &index(port));
    let metric = |a: Port, b: Port| Expression::metric(a, b).scaled(-1);
    let projector = |a: Port, b: Port| metric(a, b) + &(&along(a) * &along(b)) * &mass(-2);
    let transverse = || projector(first, second);
    let line = |slashed: &[Combination]| Expression::dirac(inner[0], slashed, inner[1]);
    let dirac = || line(std::slice::from_ref(momentum)) + &line(&[]) * &mass(1);
    let joined = |numerator: Expression| (expression * &numerator).join(first, inner[0]).join(inner[1], second);
    match particle.spin {
        Spin::Scalar => expression.clone(),
        Spin::Fermion => joined(dirac()),
        Spin::Vector if particle.is_massless => expression * &metric(first, second),
        Spin::Vector => expression * &transverse(),
        Spin::Tensor => {
            let straight = &transverse() * &projector(first.twin(), second.twin());
            let crossed = &projector(first, second.twin()) * &projector(first.twin(), second);
            let traces = &projector(first, first.twin()) * &projector(second, second.twin());
            expression * &((straight + crossed).scaled(Rational::new(1, 2)) + traces.scaled(Rational::new(-1, 3)))
        }
        Spin::VectorSpinor => {
            // The part of spin 1/2 is (γ^μ + p^μ/m) (p̸ − m) (γ^ν + p^ν/m) / 3.
            let one = mass(0);
            let outer = |port: Port| [(Some(index(port)), one.clone()), (None, &along(port) * &mass(-1))];
            let middle = [(Some(momentum.clone()), one.clone()), (None, mass(1).scaled(-1))];
            let product = |(a, b, c): (_, _, _)| {
                let (slashed, factors): (Vec<Option<Combination>>, Vec<Expression>) = [a, b, c].into_iter().unzip();
                factors
                    .iter()
                    .fold(line(&slashed.into_iter().flatten().collect_vec()), |product, factor| &product * factor)
            };
            let half: Expression = iproduct!(outer(first), middle, outer(second)).map(product).sum();
            joined(&dirac() * &transverse() + half.scaled(Rational::new(-1, 3)))
        }
    }
}
