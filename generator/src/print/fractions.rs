//! exp on the negative axis as a sum of partial fractions, for the runtime.

use super::rust::tokens::literal;
use super::rust::{REGEN, layout};
use crate::ladder::resolvents::Resolvents;
use proc_macro2::Literal;
use quote::quote;
use rug::Complex;
use rug::float::Round;

/// The r in limit + Σ Re(r / (x − pole)), for the factor with this index. No pole is real.
fn residue(found: &Resolvents, index: usize) -> Complex {
    let own = &found.factors[index];
    let others = (found.factors.iter().enumerate()).filter(|other| other.0 != index);
    others.fold(own.weight.clone() * &found.limit, |all, (_, other)| {
        let upper = other.weight.clone() / (own.pole.clone() - &other.pole);
        let lower = other.weight.clone().conj() / (own.pole.clone() - other.pole.clone().conj());
        all * ((upper + lower) / 2_u32 + 1_u32)
    })
}

/// `fractions.rs` of `matfun-tables`, for an even order.
pub fn module(found: &Resolvents) -> String {
    let number = |value: f64| literal(format!("{value:?}"));
    let parts = |z: &Complex| {
        let [re, im] = [z.real(), z.imag()].map(|part| number(part.to_f64()));
        quote!([#re, #im])
    };
    let terms = found.factors.iter().enumerate().map(|(index, factor)| {
        let (pole, residue) = (parts(&factor.pole), parts(&residue(found, index)));
        quote!([#pole, #residue])
    });
    let (limit, error) = (found.limit.to_f64(), found.error.to_f64_round(Round::Up));
    let [limit, error] = [limit, error].map(number);
    let count = Literal::usize_unsuffixed(found.factors.len());
    let tokens = quote! {
        #![doc = " exp(x) for x ≤ 0 is limit + Σ Re(residue / (x − pole))."]
        /// A bound of the error, before the terms are rounded.
        pub const ERROR: f64 = #error;
        /// The value at −∞.
        pub const LIMIT: f64 = #limit;
        /// The real and imaginary parts of each pole and of its residue.
        pub static TERMS: [[[f64; 2]; 2]; #count] = [#(#terms),*];
    };
    layout(REGEN, tokens)
}
