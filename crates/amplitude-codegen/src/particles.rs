//! The table of particles, each with its decays.

use amplitude_algebra::colour;
use amplitude_algebra::one_loop::OneLoop;
use amplitude_syntax::{Labels, Model, Particle, Spin};
use num_traits::Signed;
use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};

use crate::arithmetic::Code;
use crate::context::Context;
use crate::kernels::Kernels;
use crate::loops;
use crate::names::{self, ident, integer};

/// The families that propagate, with their positions.
fn listed(model: &Model) -> impl Iterator<Item = (usize, &Particle)> {
    model.particles.iter().enumerate().filter(|(_, particle)| !particle.is_auxiliary)
}

/// The module `field`.
pub fn handles(model: &Model) -> TokenStream {
    let fields = listed(model).scan(0, |next, (_, Particle { name, codes, is_self_conjugate, .. })| {
        let (name, [first, size]) =
            (ident(name), [std::mem::replace(next, *next + codes.len()), codes.len()].map(integer));
        Some(quote!(pub const #name: Field = Field::new(#first, #size, #is_self_conjugate);))
    });
    quote! {
        /// Where each family starts among the particles, its size, and whether it is its own conjugate.
        mod field { use super::Field; #(#fields)* }
    }
}

pub fn file(context: &Context, one_loop: &mut OneLoop, kernels: &mut Kernels) -> TokenStream {
    let model = context.model;
    let members = listed(model).flat_map(|(at, family)| (0..family.codes.len()).map(move |n| entry(model, at, n)));
    let self_energies = listed(model).map(|(at, particle)| {
        let (name, loops) = (names::of_particle(particle), loops::self_energy(context, one_loop, at, kernels));
        quote!(pub static #name: &[Loop] = #loops;)
    });
    quote! {
        /// Every declared particle.
        pub static PARTICLES: &[Particle] = &[#(#members),*];

        /// The QCD self-energy of each family.
        mod self_energy { use super::*; #(#self_energies)* }
    }
}

fn entry(model: &Model, position: usize, member: usize) -> TokenStream {
    let (particle, policy) = (&model.particles[position], &model.policy);
    let (name, anti_name) = names(particle, &particle.names[member]);
    let declared = policy.labels.get(&(position, member));
    let anti_name = declared.and_then(|own| own.anti_name.clone()).filter(|_| anti_name != name).unwrap_or(anti_name);
    let labels = labels(model, position, declared);
    let code = Literal::i32_unsuffixed(particle.codes[member]);
    let charge = Literal::i128_unsuffixed((particle.charge * 3).to_integer());
    let colours = Literal::i128_unsuffixed(colour::dimension(particle.colour));
    let numbers =
        policy.conserved.iter().chain(&policy.broken).map(|law| Literal::i32_unsuffixed(law.thirds[position]));
    let (spin, mass) =
        (format_ident!("{}", format!("{:?}", particle.spin)), names::option(particle.mass.map(Code::number)));
    let (field, own, member) = (ident(&particle.name), names::of_particle(particle), integer(member));
    let (has_table, is_optional) = (policy.tables.contains(&position), policy.optional.contains(&position));
    let group = policy.table_groups.iter().find(|group| group.1.contains(&position) && !has_table);
    let table_group = names::option(group.map(|group| &group.0));
    let Particle { is_massless, is_light, .. } = particle;
    quote! {
        Particle {
            state: field::#field.at(#member), code: #code, name: #name, anti_name: #anti_name, spin: Spin::#spin,
            charge: #charge, colours: #colours, numbers: &[#(#numbers),*], mass: #mass, is_massless: #is_massless,
            is_light: #is_light, has_table: #has_table, table_group: #table_group, is_optional: #is_optional, self_energy: self_energy::#own,
            labels: #labels, decays: &channels::#own,
        }
    }
}

/// A family with tables and no labels is a group of its own, after the declared ones.
fn labels(model: &Model, position: usize, declared: Option<&Labels>) -> TokenStream {
    let (groups, has_table) = (&model.policy.groups, model.policy.tables.contains(&position));
    let group = match declared {
        Some(declared) => declared.group.map(|at| (at, &groups[at])),
        None => has_table.then(|| (groups.len() + position, &model.particles[position].name)),
    };
    let group =
        names::option(group.map(|(order, name)| (integer(order), name)).map(|(order, name)| quote!((#order, #name))));
    let Labels { aliases, symbol, generic, .. } = declared.cloned().unwrap_or_default();
    quote!(Labels { aliases: &[#(#aliases),*], symbol: #symbol, generic: #generic, group: #group })
}

/// The names of the particle and its antiparticle.
fn names(particle: &Particle, stem: &str) -> (String, String) {
    let (own, anti) = match particle.spin {
        _ if particle.is_self_conjugate => ("", ""),
        _ if particle.charge.abs() == 1.into() && particle.charge.is_positive() => ("+", "-"),
        _ if particle.charge.abs() == 1.into() => ("-", "+"),
        Spin::Scalar => ("", "*"),
        _ => ("", "bar"),
    };
    (format!("{stem}{own}"), format!("{stem}{anti}"))
}
