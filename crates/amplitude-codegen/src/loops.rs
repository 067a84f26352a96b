//! QCD corrections, self-energies and loop-induced families: their couplings, bound to kernels.

use amplitude_algebra::one_loop::{self, Correction, Induced, Loop, Mechanism, OneLoop};
use amplitude_algebra::rules::Fitted;
use amplitude_syntax::{Decay, Field, Gauge};
use itertools::Itertools;
use proc_macro2::TokenStream;
use quote::quote;

use crate::Context;
use crate::arithmetic::Code;
use crate::couplings::indexed_legs;
use crate::family::Parts;
use crate::kernels::Kernels;
use crate::loop_kernels::{self, Shape};
use crate::names::{self, ident, integer};

/// The variables that hold the indices of the legs and of the lines.
const INDICES: [&str; 6] = ["i", "j", "k", "x", "y", "z"];

/// A vertex's couplings, read from `c`.
fn couplings(context: &Context, fitted: &Fitted) -> TokenStream {
    let (vertex, table) = (&context.model.vertices[fitted.vertex], context.names.vertex(fitted.vertex));
    let index = |line: usize| ident(INDICES[line.checked_sub(one_loop::line(0)).map_or(line, |n| 3 + n)]);
    let indices = indexed_legs(context.model, vertex).map(|leg| index(fitted.ends[leg].line));
    let values = quote!(c.#table #([#indices])*);
    if fitted.is_conjugate { quote!(pair(conjugated(#values))) } else { quote!(pair(#values)) }
}

fn gauge_coupling(context: &Context, gauge: Gauge) -> TokenStream {
    let name = ident(&context.model.parameters[gauge.coupling].name);
    quote!(c.derived.#name)
}

fn diagram(context: &Context, diagram: &Loop, shape: Shape, user: &str, kernels: &mut Kernels) -> TokenStream {
    let model = context.model;
    let is_quartic = shape == Shape::Triangle && diagram.lines.iter().any(|&field| model.particle(field).is_auxiliary);
    let shape = if is_quartic { Shape::Quartic } else { shape };
    let name = diagram.describe(model, shape == Shape::Mixing);
    let kernel = kernels.share(shape.word(), format!("`{user}`: {name}"), loop_kernels::of_loop(&diagram.terms, shape));
    let fields = (0..3).map(|n| match diagram.lines.get(n).filter(|&&field| !model.particle(field).is_auxiliary) {
        Some(&field) => {
            let field = names::field(model, field);
            quote!(Some(#field))
        }
        None => quote!(None),
    });
    let vertices = diagram.vertices.iter().map(|vertex| couplings(context, vertex)).pad_using(3, |_| quote!(pair([])));
    let weight = Code::number(diagram.weight);
    quote! {
        Loop {
            name: #name, lines: [#(#fields),*], weight: #weight, kernel: #kernel,
            couplings: |c, [i, j, k], [x, y, z]| [#(#vertices),*],
        }
    }
}

/// The static `QCD` of a two-body family.
pub fn correction(
    context: &Context,
    decay: &Decay,
    derived: &Correction,
    gluon: Gauge,
    kernels: &mut Kernels,
) -> TokenStream {
    let name = context.model.decay_name(decay);
    let square = kernels.share("square", format!("`{name}`"), loop_kernels::form(&derived.square, false));
    let with_gluon = kernels.share(Shape::Gluon.word(), format!("`{name}`"), loop_kernels::form(&derived.gluon, true));
    let number = integer(kernels.number(&with_gluon));
    let triangles =
        derived.triangles.iter().map(|triangle| diagram(context, triangle, Shape::Triangle, &name, kernels));
    let (tree, coupling) = (couplings(context, &derived.vertex), gauge_coupling(context, gluon));
    let halves = derived.is_left.map(|is_left| is_left.map(|is_left| integer(usize::from(!is_left))));
    let halves = halves.iter().map(|halves| quote!([#(#halves),*]));
    quote! {
        /// The one-loop SUSY-QCD correction.
        static QCD: Correction = Correction {
            couplings: |c, [i, j, k]| #tree, halves: [#(#halves),*], square: #square,
            gauge_coupling: |c| #coupling, gluon: #with_gluon, gluon_number: #number, triangles: &[#(#triangles),*],
        };
    }
}

/// The list of a family's self-energy diagrams.
pub fn self_energy(context: &Context, one_loop: &mut OneLoop, particle: usize, kernels: &mut Kernels) -> TokenStream {
    let (name, loops) =
        (&context.model.particles[particle].name, one_loop.self_energy(Field { particle, anti: false }));
    let diagrams = loops.iter().map(|bubble| diagram(context, bubble, Shape::SelfEnergy, name, kernels));
    quote!(&[#(#diagrams),*])
}

pub fn induced(context: &Context, decay: &Decay, induced: &Induced, kernels: &mut Kernels) -> Parts {
    let name = context.model.decay_name(decay);
    let square = kernels.share("square", format!("`{name}`"), loop_kernels::form(&induced.square, false));
    let (shape, mechanism) = match induced.mechanism {
        Mechanism::Mixing => (Shape::Mixing, quote!(Mechanism::Mixing)),
        Mechanism::Dipole(gauge) => {
            let coupling = gauge_coupling(context, gauge);
            let ceiling = |one: &Loop| {
                let user = format!("`{name}`: {}", one.describe(context.model, false));
                kernels.share(Shape::Ceiling.word(), user, loop_kernels::ceiling(&one.terms))
            };
            let ceilings = induced.loops.iter().map(ceiling).collect_vec();
            (Shape::Dipole, quote!(Mechanism::Dipole { gauge_coupling: |c| #coupling, ceilings: &[#(#ceilings),*] }))
        }
    };
    let loops = induced.loops.iter().map(|one| diagram(context, one, shape, &name, kernels));
    Parts {
        kind: quote!(LoopFamily),
        rules: quote!(LoopRules { mechanism: #mechanism, square: #square, loops: &[#(#loops),*] }),
        items: TokenStream::new(),
    }
}
