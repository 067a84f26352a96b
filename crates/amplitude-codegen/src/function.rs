//! A kernel as a Rust function, with the signature that `decay_model::Code` has for its kind.

use amplitude_lowering::Written;
use decay_ir::tape::{Leaf, Signature};
use proc_macro2::TokenStream;
use quote::quote;

use crate::body::{Body, Statements};
use crate::layout::docs;
use crate::names::{INDICES, ident, integer};

/// The variant of `Code` for a kind of kernel, and the module that holds such kernels.
pub fn kind(signature: &Signature) -> [&'static str; 2] {
    match signature {
        Signature::Formula => ["Formula", "formulas"],
        Signature::Vertex(_) => ["Vertex", "vertices"],
        Signature::TwoBody => ["TwoBody", "two_body"],
        Signature::Residues => ["Residues", "residues"],
        Signature::Dalitz => ["Dalitz", "three_body"],
        Signature::Ceiling => ["Ceiling", "ceilings"],
        Signature::Loop => ["Loop", "loops"],
        Signature::LoopCeiling => ["LoopCeiling", "loops"],
        Signature::Form => ["Form", "loops"],
    }
}

pub fn function(written: &Written) -> TokenStream {
    let comment = docs(format!("As in {}", written.comment).lines());
    let name = ident(written.kernel.name);
    let rest = signature_and_body(Body::new(written));
    quote!(#comment pub fn #name #rest)
}

fn signature_and_body(mut body: Body) -> TokenStream {
    let tape = body.tape;
    let Statements { shared: _, own: before_guard } = body.statements(0..tape.guarded());
    let Statements { shared, own } = body.statements(tape.guarded()..tape.nodes.len());
    let values: Vec<_> = tape.outputs.iter().map(|&output| body.value(output)).collect();
    let mut numbers: Vec<_> = tape.outputs.iter().map(|&output| body.complex(output)).collect();
    let pairs = |numbers: &mut Vec<TokenStream>| {
        numbers.resize(numbers.len().next_multiple_of(2), quote!(Complex64::ZERO));
        numbers.chunks(2).map(|pair| quote!([#(#pair),*])).collect::<Vec<_>>()
    };
    match &tape.signature {
        Signature::Formula => {
            let pairs = pairs(&mut numbers);
            quote!((c: &dyn Scope, [i, j, k, l]: [usize; 4], arguments: &[Complex64]) -> Pair { #shared #own #(#pairs)* })
        }
        Signature::Vertex(sizes) => {
            let pairs = pairs(&mut numbers);
            let mut loops = quote!(#own #(table.push(#pairs);)*);
            for (index, &size) in INDICES.iter().zip(sizes).rev().filter(|(_, size)| **size > 1) {
                let (index, size) = (ident(index), integer(size));
                loops = quote!(for #index in 0..#size { #loops });
            }
            quote!((c: &dyn Scope, table: &mut Vec<Pair>) { #shared #loops })
        }
        Signature::TwoBody => quote! {
            (vertex: Entry, &TwoBody { masses: [m0, m1, m2], excess }: &TwoBody) -> f64 { #own #(#values)* }
        },
        Signature::Residues => quote! {
            (vertices: [Entry; 2], &[m0, m1, m2, m3, mx]: &[f64; 5], out: &mut Vec<Complex64>) {
                #own
                out.extend([#(#numbers),*]);
            }
        },
        Signature::Dalitz => {
            let count = |position: fn(&Leaf) -> Option<usize>| {
                integer(tape.leaves().filter_map(position).max().map_or(0, |last| last + 1))
            };
            let forms = count(|leaf| if let Leaf::Form(form) = leaf { Some(*form) } else { None });
            let moments = count(|leaf| if let Leaf::Moment(moment) = leaf { Some(*moment) } else { None });
            quote! {
                (lines: &Lines, own: &[ComplexLanes], other: &[ComplexLanes]) -> Lanes {
                    let (own, other) = (first::<#forms>(own), first::<#moments>(other));
                    let [m0, ma, mb, mc] = lines.masses;
                    lines.instructions.map(#[inline(always)] |lane| {
                        let [bc, ab, ac, spread] = lines.at(lane);
                        #own
                        #(#values)*
                    })
                }
            }
        }
        Signature::Ceiling => quote! {
            (extremes: &Extremes, moduli: &[f64]) -> f64 {
                let Extremes { masses: [m0, ma, mb, mc], bc, ab, ac, spread } = *extremes;
                #own
                #(#values)*
            }
        },
        Signature::Loop => {
            let guards = tape.guards.iter().map(|&guard| body.complex(guard));
            quote! {
                (integrals: &mut Integrals, legs: &[Mass; 3], lines: &[Mass; 3], vertices: &[Pair; 3]) -> Pair {
                    #before_guard
                    if are_zero([#(#guards),*]) {
                        return [Complex64::ZERO; 2];
                    }
                    #shared
                    #own
                    [#(#numbers),*]
                }
            }
        }
        Signature::LoopCeiling => quote! {
            (legs: &[Mass; 3], lines: &[Mass; 3], vertices: &[Pair; 3]) -> Option<f64> {
                let moments = Moments::ceilings(legs, lines)?;
                #own
                Some(#(#values)*)
            }
        },
        Signature::Form => {
            let [same, opposite] = [&values[0], &values[1]];
            quote!((integrals: &mut Integrals, legs: &[Mass; 3]) -> Form { #shared #own Form { same: #same, opposite: #opposite } })
        }
    }
}
