//! The algebra of loops, as kernels.

use std::collections::BTreeMap;

use amplitude_algebra::one_loop::{Form, Formula, Term, Variable};
use amplitude_syntax::Rational;
use itertools::Itertools;
use num_traits::Signed;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use crate::arithmetic::Code;
use crate::names::{ident, integer};

/// What kind of diagram a kernel is for.
#[derive(Clone, Copy, PartialEq)]
pub enum Shape {
    /// Line n is opposite leg n.
    Triangle,
    /// The same without C0, since a line is auxiliary.
    Quartic,
    /// Both lines meet leg 0.
    SelfEnergy,
    /// Either of two lines emits leg 2.
    Dipole,
    /// The same, with an upper bound for each integral.
    Ceiling,
    /// As a dipole, but the parts are the form factors of two vector bosons that are even and odd under parity.
    Bosons,
    /// There is no integral.
    Mixing,
    /// A gluon is opposite any leg, and the two other lines are the legs themselves.
    Gluon,
}

impl Shape {
    /// What the names of its kernels start with.
    pub fn word(self) -> &'static str {
        match self {
            Shape::Triangle => "triangle",
            Shape::Quartic => "quartic",
            Shape::SelfEnergy => "self_energy",
            Shape::Dipole => "dipole",
            Shape::Ceiling => "dipole_ceiling",
            Shape::Bosons => "bosons",
            Shape::Mixing => "mixing",
            Shape::Gluon => "gluon",
        }
    }
}

/// The name of a variable and its value, which may use what [`shared`] defines.
fn definition(variable: Variable, shape: Shape) -> (Ident, TokenStream) {
    let (n, other) = match variable {
        Variable::Leg(n) | Variable::Line(n) | Variable::Tadpole(n) | Variable::Bubble(n) => (n, 0),
        Variable::Slope(n) | Variable::Log(n) | Variable::Exchange(n) | Variable::Inverse(n) => (n, 0),
        Variable::Ratio(n, other) | Variable::Eikonal(n, other) | Variable::Moment(_, [n, other]) => (n, other),
        _ => (0, 0),
    };
    let [i, j, next, last] = [n, other, (n + 1) % 3, (n + 2) % 3].map(|index| integer(index.into()));
    let (name, value) = match (variable, shape) {
        (Variable::Leg(_), _) => (format!("m{n}"), quote!(legs[#i].value)),
        (Variable::Line(_), _) => (format!("M{n}"), quote!(lines[#i].value)),
        (Variable::Gap, _) => ("gap".into(), quote!(legs[0].value - legs[1].value - legs[2].value)),
        (Variable::Tadpole(_), _) => (format!("A0_{n}"), quote!(lines[#i].tadpole())),
        (Variable::Bubble(_), Shape::SelfEnergy) => ("B0".into(), quote!(values[0])),
        (Variable::Bubble(_), Shape::Gluon) => {
            (format!("B0_{n}"), quote!(integrals.bubble(legs[#i], legs[#next], legs[#last])))
        }
        (Variable::Bubble(_), Shape::Triangle) => (format!("B0_{n}"), quote!(scalars[#i])),
        (Variable::Bubble(_), _) => (format!("B0_{n}"), quote!(integrals.bubble(legs[#i], lines[#next], lines[#last]))),
        (Variable::VectorBubble, _) => ("B1".into(), quote!(values[1])),
        (Variable::Slope(_), _) => (format!("dB{n}"), quote!(slopes[#i])),
        (Variable::Triangle, _) => ("C0".into(), quote!(scalars[3])),
        (Variable::Log(_), _) => (format!("log_{n}"), quote!(legs[#i].log)),
        (Variable::SoftLog, _) => ("soft_log".into(), quote!(integrals.gluon().log)),
        (Variable::Exchange(_), _) => (format!("C0_{n}"), quote!(emission.exchange(#next, #last))),
        (Variable::Volume, _) => ("volume".into(), quote!(emission.volume())),
        (Variable::Inverse(_), _) => (format!("inverse_{n}"), quote!(emission.inverse(#i))),
        (Variable::Ratio(..), _) => (format!("ratio_{n}{other}"), quote!(emission.ratio(#i, #j))),
        (Variable::Eikonal(..), _) => (format!("eikonal_{n}{other}"), quote!(emission.eikonal(#i, #j))),
        (Variable::Moment(line, _), _) => {
            let emitter = integer(line.into());
            (format!("moment{line}_{n}{other}"), quote!(moments[#emitter].of(#i, #j)))
        }
        (Variable::Denominator(_), _) => unreachable!("every denominator is integrated over"),
    };
    (ident(&name), value)
}

/// The statement, if any, that computes several integrals at once, this one among them.
fn shared(variable: Variable, shape: Shape) -> Option<TokenStream> {
    Some(match (variable, shape) {
        (Variable::Triangle | Variable::Bubble(_), Shape::Triangle) => {
            quote!(let scalars = integrals.triangle(legs, lines);)
        }
        (Variable::Volume, _) => quote!(let emission = integrals.emission(legs);),
        (Variable::Moment(..), Shape::Ceiling) => quote!(let moments = Moments::ceilings(legs, lines)?;),
        (Variable::Moment(..), _) => quote!(let moments = integrals.dipole(legs, lines);),
        (Variable::Bubble(_) | Variable::VectorBubble | Variable::Slope(_), Shape::SelfEnergy) => {
            quote!(let [values, slopes] = integrals.self_energy(legs[0], lines[0], lines[1]);)
        }
        _ => return None,
    })
}

/// The statements that define the variables of these formulas.
fn definitions<'a>(formulas: impl Iterator<Item = &'a Formula>, shape: Shape) -> TokenStream {
    let factors = formulas.flat_map(Formula::terms).flat_map(|(monomial, _)| monomial);
    let variables = factors.map(|factor| factor.0).sorted().dedup().collect_vec();
    let needs_emission = variables.iter().any(|variable| matches!(variable, Variable::Eikonal(..)));
    let leading = variables.iter().copied().chain(needs_emission.then_some(Variable::Volume));
    let shared = leading.filter_map(|variable| shared(variable, shape)).unique_by(ToString::to_string);
    let (names, values): (Vec<_>, Vec<_>) = variables.iter().map(|&variable| definition(variable, shape)).unzip();
    quote!(#(#shared)* #(let #names = #values;)*)
}

fn polynomial(formula: &Formula, shape: Shape) -> Code {
    Code::polynomial(formula, &|variable| Code::atom(definition(variable, shape).0))
}

/// A kernel that gives a [`Form`], with or without integrals.
pub fn form(form: &Form, has_integrals: bool) -> TokenStream {
    let statements = definitions(form.iter(), Shape::Gluon);
    let [same, opposite] = form.each_ref().map(|entry| polynomial(entry, Shape::Gluon));
    let integrals = has_integrals.then(|| quote!(integrals: &mut Integrals,));
    quote! {
        (#integrals legs: &[Mass; 3]) -> Form {
            #statements
            Form { same: #same, opposite: #opposite }
        }
    }
}

/// The kernel of a loop. It asks for no integral if the couplings vanish, and writes proportional
/// formulas once.
pub fn of_loop(terms: &[Term], shape: Shape) -> TokenStream {
    let product_name = |couplings: &[usize]| format_ident!("g{}", couplings.iter().join(""));
    let product = |term: &Term| match Code::atom(product_name(&term.couplings)) {
        product if term.is_conjugate => product.suffixed(quote!(conj())),
        product => product,
    };
    let choices = terms.iter().map(|term| &term.couplings).sorted().dedup().collect_vec();
    let names = choices.iter().map(|couplings| product_name(couplings)).collect_vec();
    let products = choices.iter().map(|couplings| {
        let factor = |(vertex, &coupling): (usize, &usize)| {
            let (vertex, coupling) = (integer(vertex), integer(coupling));
            Code::atom(quote!(vertices[#vertex][#coupling]))
        };
        Code::product(couplings.iter().enumerate().map(factor))
    });

    let mut groups: BTreeMap<Formula, Vec<(&Term, Rational)>> = BTreeMap::new();
    for term in terms {
        let (factor, normal) = term.formula.normalised();
        groups.entry(normal).or_default().push((term, factor));
    }
    let statements = definitions(groups.keys(), shape);
    let factors = (0..groups.len()).map(|number| format_ident!("k{number}")).collect_vec();
    let values = groups.keys().map(|formula| polynomial(formula, shape));
    let parts = [0, 1].map(|part| {
        let sums = groups.values().zip(&factors).filter_map(|(members, name)| {
            let own = members.iter().filter(|(term, _)| term.part == part);
            let own = own.map(|(term, factor)| Code::number(*factor).times(product(term)));
            let own = own.collect_vec();
            (!own.is_empty()).then(|| Code::sum(own).times(Code::atom(name)))
        });
        let sums = sums.collect_vec();
        if sums.is_empty() { Code::atom(quote!(Complex64::ZERO)) } else { Code::sum(sums) }
    });
    quote! {
        (integrals: &mut Integrals, legs: &[Mass; 3], lines: &[Mass; 3], vertices: &[Pair; 3]) -> Pair {
            #(let #names = #products;)*
            if are_zero([#(#names),*]) {
                return [Complex64::ZERO; 2];
            }
            #statements
            #(let #factors = #values;)*
            [#(#parts),*]
        }
    }
}

/// A kernel that bounds the sum of the sizes of a dipole loop's two parts, term by term.
pub fn ceiling(terms: &[Term]) -> TokenStream {
    let mut sums: BTreeMap<&[usize], Formula> = BTreeMap::new();
    for term in terms {
        let sizes = term.formula.terms().map(|(monomial, factor)| Formula::term(monomial.clone(), factor.abs()));
        *sums.entry(&term.couplings).or_default() += sizes.sum();
    }
    let mut groups: BTreeMap<Formula, Vec<Code>> = BTreeMap::new();
    for (couplings, sum) in sums {
        let size = |(vertex, &coupling): (usize, &usize)| {
            let (vertex, coupling) = (integer(vertex), integer(coupling));
            Code::atom(quote!(vertices[#vertex][#coupling].l1_norm()))
        };
        groups.entry(sum).or_default().push(Code::product(couplings.iter().enumerate().map(size)));
    }
    let statements = definitions(groups.keys(), Shape::Ceiling);
    let sum =
        Code::sum(groups.into_iter().map(|(sum, sizes)| Code::sum(sizes).times(polynomial(&sum, Shape::Ceiling))));
    quote! {
        (legs: &[Mass; 3], lines: &[Mass; 3], vertices: &[Pair; 3]) -> Option<f64> {
            #statements
            Some(#sum)
        }
    }
}
