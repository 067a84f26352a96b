//! The table of particles, each with its decays.

use amplitude_algebra::colour;
use amplitude_algebra::one_loop::OneLoop;
use amplitude_syntax::{Particle, Spin};
use itertools::Itertools;
use num_traits::Signed;
use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};

use crate::arithmetic::Code;
use crate::kernels::Kernels;
use crate::names::{ident, integer};
use crate::{Context, loops};

/// `live` lists the decays that have a module.
pub fn file(context: &Context, live: &[usize], one_loop: &mut OneLoop, kernels: &mut Kernels) -> TokenStream {
    let all = context.model.particles.iter().enumerate();
    let (positions, particles): (Vec<_>, Vec<_>) = all.filter(|(_, particle)| !particle.is_auxiliary).unzip();
    let names = particles.iter().map(|particle| ident(&particle.name)).collect_vec();
    let sizes = particles.iter().map(|particle| particle.codes.len());
    let firsts = sizes.clone().scan(0, |next, size| Some(integer(std::mem::replace(next, *next + size))));
    let (count, sizes) = (integer(sizes.clone().sum()), sizes.map(integer));
    let members = particles.iter().flat_map(|particle| (0..particle.codes.len()).map(|member| entry(particle, member)));
    let decays = positions.iter().map(|&parent| decays(context, live, parent));
    let lists = particles.iter().map(|particle| format_ident!("of_{}", particle.name));
    let self_energies = positions.iter().map(|&particle| loops::self_energy(context, one_loop, particle, kernels));
    quote! {
        use super::prelude::*;

        /// Every declared particle.
        pub static PARTICLES: [Particle; #count] = [#(#members),*];

        /// Where each family starts in [`PARTICLES`], and its size.
        pub mod field {
            use super::Field;
            #(pub const #names: Field = Field::new(#firsts, #sizes);)*
        }

        /// The decays of each family.
        mod decays {
            use super::{Decays, channels};
            #(pub static #names: Decays = #decays;)*
        }

        /// The QCD self-energy of each family.
        mod self_energies {
            use crate::generated::prelude::*;
            #(pub static #lists: &[Loop] = #self_energies;)*
        }
    }
}

fn decays(context: &Context, live: &[usize], parent: usize) -> TokenStream {
    let with_legs = |legs: usize, is_virtual: bool, is_loop: bool| {
        let is_listed = move |&&at: &&usize| {
            let decay = &context.model.decays[at];
            decay.legs.len() == legs
                && decay.virtual_boson.is_some() == is_virtual
                && decay.is_loop == is_loop
                && decay.legs[0].field.particle == parent
        };
        live.iter().filter(is_listed).map(|&at| {
            let (group, module) = (ident(context.names.group(at)), context.names.decay(at));
            quote!(&channels::#group::#module::FAMILY)
        })
    };
    let (two_body, three_body) = (with_legs(3, false, false), with_legs(4, false, false));
    let (hadronic, four_body) = (with_legs(3, true, false), with_legs(4, true, false));
    let loop_induced = with_legs(3, false, true);
    quote! {
        Decays {
            two_body: &[#(#two_body),*], loop_induced: &[#(#loop_induced),*], three_body: &[#(#three_body),*],
            hadronic: &[#(#hadronic),*], four_body: &[#(#four_body),*],
        }
    }
}

fn entry(particle: &Particle, member: usize) -> TokenStream {
    let (name, anti_name) = names(particle, &particle.names[member]);
    let anti_name = if particle.is_self_conjugate { quote!(None) } else { quote!(Some(#anti_name)) };
    let code = Literal::i32_unsuffixed(particle.codes[member]);
    let charge = Literal::i128_unsuffixed((particle.charge * 3).to_integer());
    let colours = Literal::i128_unsuffixed(colour::dimension(particle.colour));
    let mass = particle.mass.map(Code::number).map_or(quote!(None), |mass| quote!(Some(#mass)));
    let spin = format_ident!("{}", format!("{:?}", particle.spin));
    let (is_sparticle, member, family) = (particle.is_sparticle(), integer(member), ident(&particle.name));
    let (is_light, loops) = (particle.is_light, format_ident!("of_{}", particle.name));
    quote! {
        Particle {
            code: #code, name: #name, anti_name: #anti_name, spin: Spin::#spin, charge: #charge, colours: #colours, mass: #mass,
            is_sparticle: #is_sparticle, is_light: #is_light, self_energy: self_energies::#loops,
            member: #member, decays: &decays::#family,
        }
    }
}

/// The names of the particle and its antiparticle.
fn names(particle: &Particle, stem: &str) -> (String, String) {
    let (own, anti) = match particle.spin {
        _ if particle.charge.abs() == 1.into() && particle.charge.is_positive() => ("+", "-"),
        _ if particle.charge.abs() == 1.into() => ("-", "+"),
        Spin::Scalar => ("", "*"),
        _ => ("", "bar"),
    };
    (format!("{stem}{own}"), format!("{stem}{anti}"))
}
