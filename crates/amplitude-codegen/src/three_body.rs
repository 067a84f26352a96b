//! Three-body families, in the passes that `decay_numerics::dalitz` integrates.

use std::cmp::Reverse;

use amplitude_algebra::colour::dimension;
use amplitude_algebra::lorentz::{Momentum, Scalar, Symbol};
use amplitude_algebra::polynomial::Polynomial;
use amplitude_algebra::{Derivation, Diagram, Exchange};
use amplitude_syntax::{Decay, Diagnostic, Rational, RuleKind};
use itertools::{Either, Itertools};
use num_traits::Signed;
use proc_macro2::TokenStream;
use quote::quote;

use crate::arithmetic::Code;
use crate::context::Context;
use crate::kernels::{self, Kernels};
use crate::names::{self, ident, integer};
use crate::residues::residues;

/// What the integrator provides.
const MAX_MOMENTS: usize = 7;
/// Beyond this the kernels take many megabytes, and the compiler many minutes.
const MAX_TERMS: usize = 50_000;

/// Up to so many structures, a ceiling holds a term for each pair.
const MOST_PAIRED_STRUCTURES: usize = 6;

/// The variables of a line across the Dalitz plot, with the spectator a and the pair (b, c).
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Variable {
    /// Of the parent, a, b or c.
    Mass(usize),
    Bc,
    Ab,
    Ac,
    /// The position along the line, or after averaging its largest value.
    Z,
}

impl Variable {
    fn code(self) -> Code {
        Code::atom(ident(match self {
            Variable::Mass(leg) => ["m0", "ma", "mb", "mc"][leg],
            Variable::Bc => "bc",
            Variable::Ab => "ab",
            Variable::Ac => "ac",
            Variable::Z => "spread",
        }))
    }
}

/// A scalar along a line, where `daughters` are the legs a, b and c.
fn on_line(scalar: &Scalar, daughters: [usize; 3]) -> Polynomial<Variable> {
    let role = |leg: u8| daughters.iter().position(|&daughter| daughter == usize::from(leg)).map_or(0, |at| at + 1);
    let variable = Polynomial::variable;
    scalar.substitute(|symbol| match symbol {
        Symbol::Mass(leg) => variable(Variable::Mass(role(leg))),
        Symbol::Dot(Momentum::Leg(x), Momentum::Leg(y)) => match role(x) + role(y) {
            3 => variable(Variable::Ab) + variable(Variable::Z),
            4 => variable(Variable::Ac) - variable(Variable::Z),
            _ => variable(Variable::Bc),
        },
        _ => unreachable!("a square holds the masses and momenta of the legs only"),
    })
}

struct Writer<'a> {
    context: &'a Context<'a>,
    decay: &'a Decay,
    derivation: &'a Derivation,
}

pub fn rules(
    context: &Context,
    decay: &Decay,
    derivation: &Derivation,
    scalar_part: Option<TokenStream>,
    kernels: &mut Kernels,
) -> Result<TokenStream, Diagnostic> {
    let terms: usize = derivation.squares.iter().flatten().map(|entry| entry.terms().len()).sum();
    if terms > MAX_TERMS {
        let message =
            format!("the square of this decay has {terms} terms, too many to compile; the limit is {MAX_TERMS}");
        return Err(
            Diagnostic::new(decay.origin.span, message).help("an exchange between four massive vectors does that")
        );
    }
    let writer = Writer { context, decay, derivation };
    // An interference costs a logarithm for each mediator of the later pass, so the most go first.
    let mediators =
        |spectator: usize| writer.mediators(spectator).map(|field| context.model.size(field)).sum::<usize>();
    let order = (1..=3)
        .filter(|&leg| !writer.structures(leg).is_empty())
        .sorted_by_key(|&leg| Reverse(mediators(leg)))
        .collect_vec();
    let paths = kernels.once(derivation, &order, |kernels| writer.algebra(&order, kernels))?;
    let (passes, residues) = (&paths[0], &paths[1..]);
    let (diagrams, contacts): (Vec<_>, Vec<_>) =
        derivation.diagrams.iter().zip(residues).partition_map(|(one, residues)| {
            let entry = writer.diagram(one, residues);
            if one.tree.exchange.is_some() { Either::Left(entry) } else { Either::Right(entry) }
        });
    let contacts = (!contacts.is_empty()).then(|| quote!(contacts: &[#(#contacts),*],));
    let falls_whole = context.model.policy.covers(RuleKind::Whole, decay).then(|| quote!(falls_whole: true,));
    let massless = writer.massless_mediator();
    let scalar_part = scalar_part.map(|part| quote!(scalar_part: Some(&#part),));
    Ok(quote! {
        ThreeBodyRules {
            diagrams: &[#(#diagrams),*], #contacts passes: &#passes, #falls_whole #massless #scalar_part ..ThreeBodyRules::PLAIN
        }
    })
}

impl Writer<'_> {
    fn structures(&self, spectator: usize) -> Vec<usize> {
        self.derivation.structures.iter().positions(|structure| structure.spectator == spectator).collect()
    }

    fn mediators(&self, spectator: usize) -> impl Iterator<Item = amplitude_syntax::Field> {
        let exchanges = self.derivation.diagrams.iter().filter_map(|diagram| diagram.tree.exchange);
        exchanges.filter(move |exchange| exchange.spectator == spectator).map(|exchange| exchange.mediator)
    }

    /// The field of this name, if a massless boson makes a pair for which the rule is declared.
    fn massless_mediator(&self) -> Option<TokenStream> {
        let (model, names) = (self.context.model, &self.context.names);
        let exchanges = self.derivation.diagrams.iter().filter_map(|diagram| diagram.tree.exchange);
        exchanges.filter(|exchange| model.particle(exchange.mediator).is_massless).find_map(
            |Exchange { spectator, .. }| {
                let pair =
                    (1..=3).filter(|&leg| leg != spectator).map(|leg| self.decay.legs[leg].field.particle).sorted();
                let &(_, mass) = model.policy.massless_mediators.iter().rfind(|rule| pair.clone().eq(rule.0))?;
                let (spectator, mass) = (integer(spectator), names.parameter(mass));
                Some(quote!(massless_mediator: Some((#spectator, quantity::#mass)),))
            },
        )
    }

    /// The diagrams of some spectators, for a kernel's comment.
    fn describe(&self, spectators: &[usize]) -> String {
        let model = self.context.model;
        let name =
            |diagram: &Diagram| diagram.tree.exchange.map_or("contact".into(), |own| model.field_name(own.mediator));
        let of = |&leg: &usize| self.derivation.diagrams.iter().filter(|one| one.spectator == leg).map(name).join(", ");
        format!("`{}` via {}", model.decay_name(self.decay), spectators.iter().map(of).join(" with "))
    }

    /// The same, with the structures: f for those of the first spectator, and g for those of the other.
    fn describe_fully(&self, spectators: &[usize]) -> String {
        let legend = |(&leg, letter): (&usize, char)| {
            kernels::legend(letter, self.derivation.structures.iter().filter(|structure| structure.spectator == leg))
        };
        self.describe(spectators) + &spectators.iter().zip(['f', 'g']).map(legend).join("")
    }

    /// The path of the passes, which run over the spectators in this order, and then those of each diagram's residues.
    fn algebra(&self, order: &[usize], kernels: &mut Kernels) -> Result<Vec<TokenStream>, Diagnostic> {
        let passes = (0..order.len()).map(|at| self.pass(order[at], &order[at + 1..], kernels));
        let (passes, count) = (passes.collect::<Result<Vec<_>, _>>()?, integer(order.len()));
        let passes = kernels.share_static("passes", self.describe(order), quote!(: [Pass; #count] = [#(#passes),*];));
        let residues = self.derivation.diagrams.iter().map(|diagram| self.residues(diagram, kernels));
        Ok(std::iter::once(passes).chain(residues).collect())
    }

    fn residues(&self, diagram: &Diagram, kernels: &mut Kernels) -> TokenStream {
        let (model, own) = (self.context.model, self.structures(diagram.spectator));
        let forms =
            diagram.residues.keys().filter_map(|structure| own.iter().position(|own| own == structure)).map(integer);
        let (reads, residues) = residues(model, diagram);
        let (colour, parent) = (diagram.tree.colour(model), model.colour(self.decay.legs[0].field));
        let colour = Code::number(colour.overlap(&colour) / dimension(parent));
        let code = quote! {
            : Residues = Residues {
                forms: &[#(#forms),*],
                colour: #colour,
                kernel: |[vertex1, vertex2], &[m0, m1, m2, m3, mx], out| {
                    #reads
                    out.extend([#(#residues),*]);
                },
            };
        };
        kernels.share_static("residues", format!("`{}`", diagram.tree.describe(model, self.decay)), code)
    }

    /// A diagram's entry in the family.
    fn diagram(&self, diagram: &Diagram, residues: &TokenStream) -> TokenStream {
        let (model, spectator) = (self.context.model, integer(diagram.spectator));
        let vertices = diagram.tree.vertices.iter().map(|vertex| self.context.link(vertex, 4, Exchange::LINE));
        match diagram.tree.exchange.map(|exchange| names::field(model, exchange.mediator)) {
            Some(mediator) => quote!(Diagram::new(#spectator, #mediator, [#(#vertices),*], &#residues)),
            None => quote!(Contact { spectator: #spectator, vertex: #(#vertices)*, residues: &#residues }),
        }
    }

    fn pass(&self, spectator: usize, later: &[usize], kernels: &mut Kernels) -> Result<TokenStream, Diagnostic> {
        let own = self.structures(spectator);
        let (b, c) = (1..=3).filter(|&leg| leg != spectator).collect_tuple().expect("a pair is two daughters");
        let mean = |k: usize, l: usize| {
            let powers = on_line(&self.derivation.squares[k][l], [spectator, b, c]).powers_of(Variable::Z).into_iter();
            let even = powers.filter(|(n, _)| n % 2 == 0);
            even.map(|(n, part)| &part.scaled(Rational::new(1, i128::from(n) + 1)) * &Polynomial::power(Variable::Z, n))
                .sum()
        };
        let (weight, value) = kernels::bilinear(kernels::square(&own, mean), &Variable::code);
        let kernel = kernels.share("square", self.describe_fully(&[spectator]), kernel(own.len(), 0, &value));
        let ceiling = kernels.share("ceiling", self.describe(&[spectator]), ceiling(&own, mean));
        let interferences = later.iter().filter_map(|&other| self.interference(spectator, other, kernels).transpose());
        let interferences = interferences.collect::<Result<Vec<_>, _>>()?;
        let (spectator, forms, weight) = (integer(spectator), integer(own.len()), Code::number(weight));
        Ok(quote! {
            Pass {
                spectator: #spectator, forms: #forms, weight: #weight, kernel: #kernel, ceiling: #ceiling,
                interferences: &[#(#interferences),*],
            }
        })
    }

    /// `None` where colour or chirality forbids it.
    fn interference(
        &self,
        spectator: usize,
        other: usize,
        kernels: &mut Kernels,
    ) -> Result<Option<TokenStream>, Diagnostic> {
        let (own, others) = (self.structures(spectator), self.structures(other));
        let mut parts = Vec::new();
        for (k, l) in (0..own.len()).cartesian_product(0..others.len()) {
            let entry = on_line(&self.derivation.squares[own[k]][others[l]], [spectator, 6 - spectator - other, other]);
            parts.extend(entry.scaled(2).powers_of(Variable::Z).into_iter().map(|(n, part)| (k, l, n as usize, part)));
        }
        let Some(moments) = parts.iter().map(|part| part.2 + 1).max() else { return Ok(None) };
        if moments > MAX_MOMENTS {
            let message = format!(
                "an interference of this decay has degree {} in an angle; the limit is {}",
                moments - 1,
                MAX_MOMENTS - 1
            );
            return Err(Diagnostic::new(self.decay.origin.span, message));
        }
        let terms = parts.into_iter().map(|(k, l, n, part)| {
            let (form, moment) = (kernels::form(k), integer(l * moments + n));
            (part, Code::atom(quote!(overlap(#form, other[#moment].at(lane)))))
        });
        let (weight, value) = kernels::bilinear(terms.collect(), &Variable::code);
        let code = kernel(own.len(), others.len() * moments, &value);
        let kernel = kernels.share("interference", self.describe_fully(&[spectator, other]), code);
        let ([other, forms, moments], weight) = ([other, others.len(), moments].map(integer), Code::number(weight));
        Ok(Some(quote! {
            Interference { spectator: #other, forms: #forms, moments: #moments, weight: #weight, kernel: #kernel }
        }))
    }
}

/// The signature and body of a kernel that reads so many form factors and moments.
fn kernel(forms: usize, moments: usize, value: &Code) -> TokenStream {
    let (names, positions) = ((0..forms).map(kernels::form), (0..forms).map(integer));
    let (forms, moments) = (integer(forms), integer(moments));
    quote! {
        (lines: &Lines, own: &[ComplexLanes], other: &[ComplexLanes]) -> Lanes {
            let (own, other) = (first::<#forms>(own), first::<#moments>(other));
            let [m0, ma, mb, mc] = lines.masses;
            lines.instructions.map(#[inline(always)] |lane| {
                let [bc, ab, ac, spread] = lines.at(lane);
                #(let #names = own[#positions].at(lane);)*
                #value
            })
        }
    }
}

/// The signature and body of the square with every term taken as positive. With many structures, the product of two
/// is bounded by their squares, which is looser and far shorter.
fn ceiling(structures: &[usize], mean: impl Fn(usize, usize) -> Polynomial<Variable>) -> TokenStream {
    let positive = |k: usize, l: usize| -> Polynomial<Variable> {
        let entry = mean(structures[k], structures[l]).scaled(if k == l { 1 } else { 2 });
        entry.terms().map(|(monomial, factor)| Polynomial::term(monomial.clone(), factor.abs())).sum()
    };
    let (count, form) = (structures.len(), |k: usize| Code::atom(kernels::form(k)));
    let value = if count > MOST_PAIRED_STRUCTURES {
        let square = |k: usize| Code::polynomial(&positive(k, k), &Variable::code);
        Code::sum((0..count).map(|k| (k, square(k))).map(|(k, own)| form(k).times(Code::atom(quote!(f64::sqrt(#own))))))
            .power(2)
    } else {
        let pairs = (0..count).flat_map(|k| (k..count).map(move |l| (k, l)));
        let (weight, value) =
            kernels::bilinear(pairs.map(|(k, l)| (positive(k, l), form(k).times(form(l)))).collect(), &Variable::code);
        Code::number(weight).times(value)
    };
    let forms = (0..count).map(kernels::form);
    quote! {
        (extremes: &Extremes, forms: &[f64]) -> f64 {
            let Extremes { masses: [m0, ma, mb, mc], bc, ab, ac, spread } = *extremes;
            let [#(#forms,)* ..] = *forms else { return f64::INFINITY };
            #value
        }
    }
}
