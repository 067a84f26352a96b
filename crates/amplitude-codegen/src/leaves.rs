//! How a function gets the numbers that its tape starts from.

use decay_ir::tape::{Index, Integral, Leaf, Product, Signature};
use proc_macro2::{Ident, TokenStream};
use quote::quote;

use crate::names::{INDICES, ident, integer};

/// A leaf as Rust.
pub struct Reading {
    pub value: TokenStream,
    /// The name of the variable that is to hold it, if it is to have one.
    pub name: Option<String>,
    /// A statement that the value needs, and that other leaves may share.
    pub needs: Option<TokenStream>,
}

impl Reading {
    fn inline(value: TokenStream) -> Self {
        Self { value, name: None, needs: None }
    }

    /// A variable that the function's signature or its first lines define.
    fn given(name: &str) -> Self {
        let name = ident(name);
        Self::inline(quote!(#name))
    }

    fn named(name: impl Into<String>, value: TokenStream) -> Self {
        Self { value, name: Some(name.into()), needs: None }
    }

    fn after(self, statement: TokenStream) -> Self {
        Self { needs: Some(statement), ..self }
    }
}

pub fn number_type(is_real: bool) -> TokenStream {
    if is_real { quote!(f64) } else { quote!(Complex64) }
}

fn index(index: &Index) -> TokenStream {
    match *index {
        Index::Fixed(value) => integer(value).to_string(),
        Index::OfLeg(leg) => INDICES[leg].to_owned(),
    }
    .parse()
    .expect("a number and a letter are tokens")
}

/// `slots` has the variable of each slot of a formula.
pub fn reading(leaf: &Leaf, signature: &Signature, slots: &[Ident]) -> Reading {
    match *leaf {
        Leaf::Entry { slot, ref indices, is_real } => {
            let name = &slots[slot];
            let sizes = indices.iter().rev().map(|&(_, size)| integer(size));
            let shape = sizes.fold(number_type(is_real), |inner, size| quote!([#inner; #size]));
            let indices = indices.iter().map(|(own, _)| index(own));
            let slot = integer(slot);
            Reading::inline(quote!(#name #([#indices])*)).after(quote!(let #name: #shape = c.read(#slot);))
        }
        Leaf::PoleMass(slot, ref member) => {
            let name = match *member {
                Index::Fixed(0) => format!("mass_of_{}", slots[slot]),
                Index::Fixed(member) => format!("mass_of_{}_{}", slots[slot], member + 1),
                Index::OfLeg(leg) => format!("mass_of_{}_{}", slots[slot], INDICES[leg]),
            };
            let (slot, member) = (integer(slot), index(member));
            Reading::named(name, quote!(c.pole_mass(#slot, #member)))
        }
        Leaf::Delta(ref a, ref b) => {
            let [a, b] = [a, b].map(index);
            Reading::inline(quote!(delta(#a, #b)))
        }
        Leaf::Argument(position, is_real) => {
            let position = integer(position);
            Reading::inline(if is_real { quote!(arguments[#position].re) } else { quote!(arguments[#position]) })
        }
        Leaf::Coupling(vertex, position) => {
            let [vertex, position] = [vertex, position].map(integer);
            Reading::inline(match signature {
                Signature::TwoBody => quote!(vertex.get(#position)),
                Signature::Residues => quote!(vertices[#vertex].get(#position)),
                _ => quote!(vertices[#vertex][#position]),
            })
        }
        Leaf::Mass(leg) if matches!(signature, Signature::Dalitz | Signature::Ceiling) => {
            Reading::given(["m0", "ma", "mb", "mc"][leg])
        }
        Leaf::Mass(leg) => Reading::given(["m0", "m1", "m2", "m3", "mx"][leg]),
        Leaf::Excess => Reading::given("excess"),
        Leaf::Product(Product::Bc) => Reading::given("bc"),
        Leaf::Product(Product::Ab) => Reading::given("ab"),
        Leaf::Product(Product::Ac) => Reading::given("ac"),
        Leaf::Product(Product::Spread) => Reading::given("spread"),
        Leaf::Form(form) => {
            let position = integer(form);
            Reading::named(format!("f{form}"), quote!(own[#position].at(lane)))
        }
        Leaf::Moment(moment) => {
            let position = integer(moment);
            Reading::inline(quote!(other[#position].at(lane)))
        }
        Leaf::Modulus(form) => {
            let position = integer(form);
            Reading::named(format!("f{form}"), quote!(moduli[#position]))
        }
        Leaf::Integral(own) => integral(own),
    }
}

/// The counterpart of `LoopValues` in `decay-model`, which does the same for a tape.
fn integral(integral: Integral) -> Reading {
    let at = integer;
    let others = |n: usize| [at((n + 1) % 3), at((n + 2) % 3)];
    let of_list = |list: TokenStream, n: usize, field: TokenStream| {
        let n = at(n);
        quote!(#list[#n] #field)
    };
    let self_energy = quote!(let [values, slopes] = integrals.self_energy(legs[0], lines[0], lines[1]););
    let bubble = |n: usize, lines: TokenStream| {
        let [first, second] = others(n);
        let leg = at(n);
        Reading::named(format!("B0_{n}"), quote!(integrals.bubble(legs[#leg], #lines[#first], #lines[#second])))
    };
    let emission = |name: String, method: TokenStream, legs: &[usize]| {
        let legs = legs.iter().copied().map(at);
        Reading::named(name, quote!(emission.#method(#(#legs),*)))
            .after(quote!(let emission = integrals.emission(legs);))
    };
    let moment = |line: usize, a: usize, b: usize| {
        let name = format!("moment{line}_{a}{b}");
        let [line, a, b] = [line, a, b].map(at);
        Reading::named(name, quote!(moments[#line].of(#a, #b)))
    };
    match integral {
        Integral::Leg(n) => Reading::named(format!("m{n}"), of_list(quote!(legs), n, quote!(.value))),
        Integral::Line(n) => Reading::named(format!("M{n}"), of_list(quote!(lines), n, quote!(.value))),
        Integral::Gap => Reading::named("gap", quote!(legs[0].value - legs[1].value - legs[2].value)),
        Integral::Tadpole(n) => Reading::named(format!("A0_{n}"), of_list(quote!(lines), n, quote!(.tadpole()))),
        Integral::Log(n) => Reading::named(format!("log_{n}"), of_list(quote!(legs), n, quote!(.log))),
        Integral::SoftLog => Reading::named("soft_log", quote!(integrals.gluon().log)),
        Integral::SelfEnergy(n) => {
            Reading::named(format!("B{n}"), of_list(quote!(values), n, quote!())).after(self_energy)
        }
        Integral::Slope(n) => Reading::named(format!("dB{n}"), of_list(quote!(slopes), n, quote!())).after(self_energy),
        Integral::Bubble(n) => bubble(n, quote!(lines)),
        Integral::BubbleOfLegs(n) => bubble(n, quote!(legs)),
        Integral::Triangle(n) => {
            Reading::named(["B0_0", "B0_1", "B0_2", "C0"][n], of_list(quote!(scalars), n, quote!()))
                .after(quote!(let scalars = integrals.triangle(legs, lines);))
        }
        Integral::Exchange(n) => emission(format!("C0_{n}"), quote!(exchange), &[(n + 1) % 3, (n + 2) % 3]),
        Integral::Volume => emission("volume".into(), quote!(volume), &[]),
        Integral::Inverse(i) => emission(format!("inverse_{i}"), quote!(inverse), &[i]),
        Integral::Ratio(i, j) => emission(format!("ratio_{i}{j}"), quote!(ratio), &[i, j]),
        Integral::Eikonal(i, j) => emission(format!("eikonal_{i}{j}"), quote!(eikonal), &[i, j]),
        Integral::Dipole(line, a, b) => moment(line, a, b).after(quote!(let moments = integrals.dipole(legs, lines);)),
        Integral::DipoleCeiling(line, a, b) => moment(line, a, b),
    }
}
