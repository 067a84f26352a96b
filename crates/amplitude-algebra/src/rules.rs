//! Feynman rules: declared vertices fitted to the lines of a diagram, and the lines themselves.

use amplitude_syntax::{Field, Lorentz, Model, Particle, Rational, Spin};
use itertools::{Itertools, iproduct};

use crate::colour::{Label, Tensor};
use crate::lorentz::{Combination, Expression, Port, Scalar, Symbol, index, momentum, negated};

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
    /// The vertex that joins these ends, if one is declared.
    pub fn find(model: &Model, ends: &[End]) -> Option<Fitted> {
        // The sum of the families' positions rules out nearly all vertices, at little cost.
        let (wanted, mut alike) = (ends.iter().map(|end| end.field.particle).sum::<usize>(), Vec::new());
        for (position, vertex) in model.visible_vertices() {
            match vertex.fields[..] {
                [a, b, c] if a.particle + b.particle + c.particle != wanted => {}
                _ => alike.push((position, vertex)),
            }
        }
        [false, true].into_iter().cartesian_product(alike).find_map(|(is_conjugate, (vertex, declared))| {
            let mut unused = ends.iter().collect_vec();
            let take = |&field: &Field| {
                let field = if is_conjugate { model.anti(field) } else { field };
                let at = unused.iter().position(|end| end.field == field)?;
                Some(unused.remove(at).clone())
            };
            let ends = declared.fields.iter().map(take).collect::<Option<_>>()?;
            unused.is_empty().then_some(Fitted { vertex, is_conjugate, ends })
        })
    }

    /// The diagrams that this vertex makes alone. A declared rule is the whole one, save that of four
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
        self.live_couplings(model, indices) >> coupling & 1 == 0
    }

    /// A bit for each coupling that is not.
    pub(crate) fn live_couplings(&self, model: &Model, indices: &[usize]) -> u8 {
        let mut position = 0;
        for end in &self.ends {
            position = position * model.size(end.field) + indices[end.line];
        }
        model.vertices[self.vertex].live[position]
    }

    /// The colour tensor. Each vertex of a diagram has its own `number`.
    pub fn colour(&self, model: &Model, number: Label) -> Tensor {
        let declared = model.vertices[self.vertex].fields.iter().zip(&self.ends);
        let legs = declared.map(|(&field, end)| (model.colour(field), end.line as Label)).collect_vec();
        let tensor = Tensor::vertex(number, &legs);
        if self.is_conjugate { tensor.conjugate() } else { tensor }
    }

    /// What multiplies each coupling (or its conjugate) in the Feynman rule divided by i.
    pub fn structures(&self, model: &Model) -> Vec<Expression> {
        let lorentz = model.vertices[self.vertex].lorentz;
        if !self.is_conjugate {
            return structures(lorentz, &self.ends);
        }
        let reversed = |end: &End| End { momentum: negated(&end.momentum), ..end.clone() };
        let ends = self.ends.iter().map(reversed).collect_vec();
        structures(lorentz, &ends).iter().map(|structure| structure.conjugate(|port| port)).collect()
    }
}

fn structures(lorentz: Lorentz, ends: &[End]) -> Vec<Expression> {
    let bilinears = |first: usize, slashed: &[Combination]| {
        [true, false].map(|is_left| Expression::chain(ends[first].port, slashed, is_left, ends[first + 1].port))
    };
    let chiral = |slashed: &[Combination]| bilinears(0, slashed).to_vec();
    let metric = |a: usize, b: usize| Expression::metric(ends[a].port, ends[b].port);
    let current = |a: usize, b: usize, vector: usize| {
        let difference = [ends[a].momentum.clone(), negated(&ends[b].momentum)].concat();
        Expression::dot(&difference, &index(ends[vector].port))
    };
    let along_third = || Expression::dot(&ends[2].momentum, &index(ends[0].port));
    let times = |parts: Vec<Expression>, factor: &Expression| parts.iter().map(|part| part * factor).collect_vec();
    match lorentz {
        Lorentz::FermionFermionScalar | Lorentz::TwoFermionsTwoScalars => chiral(&[]),
        Lorentz::FermionFermionVector => chiral(&[index(ends[2].port)]),
        Lorentz::TwoScalars | Lorentz::ThreeScalars | Lorentz::FourScalars => {
            vec![Expression::scalar(Scalar::constant(1))]
        }
        Lorentz::ScalarScalarVector => vec![current(0, 1, 2)],
        Lorentz::ScalarVectorVector => vec![metric(1, 2)],
        Lorentz::ThreeVectors => {
            let cyclic = [(0, 1, 2), (1, 2, 0), (2, 0, 1)];
            vec![cyclic.into_iter().map(|(a, b, c)| &metric(a, b) * &current(a, b, c)).sum()]
        }
        Lorentz::TwoScalarsTwoVectors => vec![metric(2, 3)],
        Lorentz::FourVectors => {
            [(1, 2, 3), (2, 1, 3), (3, 1, 2)].map(|(a, b, c)| &metric(0, a) * &metric(b, c)).to_vec()
        }
        Lorentz::FourFermions => {
            let kinds = [vec![], vec![index(Port::summed(0))]];
            kinds
                .iter()
                .flat_map(|slashed| iproduct!(bilinears(0, slashed), bilinears(2, slashed)))
                .map(|(a, b)| &a * &b)
                .collect()
        }
        Lorentz::VectorSpinorFermionScalarVector => times(chiral(&[]), &metric(0, 3)),
        Lorentz::VectorSpinorFermionScalar => times(chiral(&[]), &along_third()),
        Lorentz::VectorSpinorFermionVector => {
            let first = times(chiral(&[index(ends[2].port)]), &along_third());
            let second = times(chiral(std::slice::from_ref(&ends[2].momentum)), &metric(0, 2).scaled(-1));
            first.into_iter().zip(second).map(|(a, b)| a + b).chain(times(chiral(&[]), &metric(0, 2))).collect()
        }
    }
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
    let metric = Expression::metric(first, second).scaled(-1);
    let transverse = || metric.clone() + &(&along(first) * &along(second)) * &mass(-2);
    let line = |slashed: &[Combination]| Expression::dirac(inner[0], slashed, inner[1]);
    let dirac = || line(std::slice::from_ref(momentum)) + &line(&[]) * &mass(1);
    let joined = |numerator: Expression| (expression * &numerator).join(first, inner[0]).join(inner[1], second);
    match particle.spin {
        Spin::Scalar => expression.clone(),
        Spin::Fermion => joined(dirac()),
        Spin::Vector if particle.is_massless => expression * &metric,
        Spin::Vector => expression * &transverse(),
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
