//! QCD corrections, self-energies and loop-induced families: their couplings, bound to kernels.

use amplitude_algebra::one_loop::{self, Correction, Induced, Loop, Mechanism, OneLoop};
use amplitude_syntax::{Decay, Field, Gauge, LoopLine, RuleKind};
use itertools::Itertools;
use proc_macro2::TokenStream;
use quote::quote;

use crate::arithmetic::Code;
use crate::context::Context;
use crate::formulas::{self, Formulas};
use crate::kernels::Kernels;
use crate::loop_kernels::{self, Shape};
use crate::names::{self, integer};

fn gauge_coupling(context: &Context, gauge: Gauge) -> TokenStream {
    let name = context.names.parameter(gauge.coupling);
    quote!(quantity::#name)
}

fn diagram(context: &Context, diagram: &Loop, shape: Shape, user: &str, kernels: &mut Kernels) -> TokenStream {
    let model = context.model;
    let is_quartic = shape == Shape::Triangle && diagram.lines.iter().any(|&field| model.particle(field).is_auxiliary);
    let shape = if is_quartic { Shape::Quartic } else { shape };
    let name = diagram.describe(model, shape == Shape::Mixing);
    let kernel = kernels.share(shape.word(), format!("`{user}`: {name}"), loop_kernels::of_loop(&diagram.terms, shape));
    let line = |n: usize| diagram.lines.get(n).filter(|&&field| !model.particle(field).is_auxiliary);
    let fields = (0..3).map(|n| names::option(line(n).map(|&field| names::field(model, field))));
    let vertices = diagram.vertices.iter().map(|vertex| context.link(vertex, 3, one_loop::line(0)));
    let weight = Code::number(diagram.weight);
    quote! {
        Loop {
            name: #name, lines: [#(#fields),*], weight: #weight, kernel: #kernel,
            vertices: &[#(#vertices),*],
        }
    }
}

/// The `&Correction` of a two-body family.
pub fn correction(context: &Context, decay: &Decay, derived: &Correction, kernels: &mut Kernels) -> TokenStream {
    let name = context.model.decay_name(decay);
    let square = kernels.share("square", format!("`{name}`"), loop_kernels::form(&derived.square, false));
    let with_gluon = kernels.share(Shape::Gluon.word(), format!("`{name}`"), loop_kernels::form(&derived.gluon, true));
    let number = integer(kernels.number(&with_gluon));
    let triangles =
        derived.triangles.iter().map(|triangle| diagram(context, triangle, Shape::Triangle, &name, kernels));
    let coupling = gauge_coupling(context, derived.gauge);
    let halves = derived.is_left.map(|is_left| is_left.map(|is_left| integer(usize::from(!is_left))));
    let halves = halves.iter().map(|halves| quote!([#(#halves),*]));
    quote! {
        &Correction {
            halves: [#(#halves),*], square: #square, gauge_coupling: #coupling, gluon: #with_gluon,
            gluon_number: #number, triangles: &[#(#triangles),*],
        }
    }
}

/// The list of a family's self-energy diagrams.
pub fn self_energy(context: &Context, one_loop: &mut OneLoop, particle: usize, kernels: &mut Kernels) -> TokenStream {
    let (name, loops) =
        (&context.model.particles[particle].name, one_loop.self_energy(Field { particle, anti: false }));
    let diagrams = loops.iter().map(|bubble| diagram(context, bubble, Shape::SelfEnergy, name, kernels));
    quote!(&[#(#diagrams),*])
}

pub fn induced(context: &Context, decay: &Decay, induced: &Induced, kernels: &mut Kernels) -> TokenStream {
    let name = context.model.decay_name(decay);
    let square = kernels.share("square", format!("`{name}`"), loop_kernels::form(&induced.square, false));
    let (shape, mechanism) = match induced.mechanism {
        Mechanism::Mixing => (Shape::Mixing, quote!(Mechanism::Mixing)),
        Mechanism::Bosons(first, second) => {
            let couplings = first.into_iter().chain([second]).map(|gauge| gauge_coupling(context, gauge));
            let lines = context.model.loop_lines.iter().filter(|line| line.belongs_to(decay));
            let lines = lines.map(|line| loop_line(context, line));
            (Shape::Bosons, quote!(Mechanism::Bosons { gauge_couplings: &[#(#couplings),*], lines: &[#(#lines),*] }))
        }
        Mechanism::Dipole(gauge) => {
            let coupling = gauge_coupling(context, gauge);
            let ceiling = |one: &Loop| {
                let user = format!("`{name}`: {}", one.describe(context.model, false));
                kernels.share(Shape::Ceiling.word(), user, loop_kernels::ceiling(&one.terms))
            };
            let ceilings = induced.loops.iter().map(ceiling).collect_vec();
            (Shape::Dipole, quote!(Mechanism::Dipole { gauge_coupling: #coupling, ceilings: &[#(#ceilings),*] }))
        }
    };
    let loops = induced.loops.iter().map(|one| diagram(context, one, shape, &name, kernels));
    let is_alone = context.model.policy.covers(RuleKind::Alone, decay);
    quote!(LoopRules { mechanism: #mechanism, square: #square, is_alone: #is_alone, loops: &[#(#loops),*] })
}

fn loop_line(context: &Context, line: &LoopLine) -> TokenStream {
    let declared = [line.factor.clone()].into_iter().chain(line.mass.clone()).collect_vec();
    let Formulas { reads, bindings, values } = Formulas::new(context, &line.bindings, &declared);
    let (field, mass) = (names::field(context.model, line.fields[3]), names::option(values.get(1)));
    let factor = formulas::complex(&line.factor, &values[0]);
    quote!(LoopLine { field: #field, values: |c, [i, j, k, l]| { #reads #bindings (#mass, #factor) } })
}
