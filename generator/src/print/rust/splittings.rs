//! The splittings of exp(D + B) as Rust. They hold at every tolerance.

use super::tokens::literal;
use crate::error::Error;
use crate::published::splitting::{Splitting, splittings};
use crate::published::splitting_error::error_series;
use proc_macro2::{Literal, TokenStream};
use quote::quote;
use rug::{Float, float::Round};

fn entry(splitting: &Splitting) -> TokenStream {
    let name = format!("splitting-{}", splitting.name);
    let drifts = splitting
        .steps
        .iter()
        .map(|step| Literal::f64_unsuffixed(step.real().to_f64()));
    let share = Literal::f64_unsuffixed(0.5f64.powi(splitting.steps.len() as i32 - 1));
    let weight =
        |k| Literal::f64_unsuffixed(splitting.commutators.get(k).map_or(0.0, Float::to_f64));
    let commutators = [0, 1].map(weight);
    let error = error_series(splitting).into_iter().map(|terms| {
        let terms = terms
            .iter()
            .map(|c| literal(format!("{:?}", c.to_f64_round(Round::Up))));
        quote!(&[#(#terms),*])
    });
    quote!(Splitting { name: #name, drifts: &[#(#drifts),*], kick: [#share, #(#commutators),*], error: &[#(#error),*] })
}

/// The constant of those without commutators, for the module of the published methods.
pub fn without_commutators() -> Result<TokenStream, Error> {
    let all = splittings()?;
    let entries = all
        .iter()
        .filter(|splitting| splitting.commutators.is_empty())
        .map(|splitting| {
            let is_complex = splitting.steps.iter().any(|step| !step.imag().is_zero());
            let parts = splitting.steps.iter().filter(|_| is_complex);
            let (real, parts) = (
                entry(splitting),
                parts.map(|step| Literal::f64_unsuffixed(step.imag().to_f64())),
            );
            quote!((#real, &[#(#parts),*]))
        });
    Ok(quote! {
        /// The splittings without commutators. A complex one comes with the imaginary parts of its drifts.
        pub const PLAIN_SPLITTINGS: &[(Splitting, &[f64])] = &[#(#entries),*];
    })
}

/// Those with commutators, which are real and the most accurate for their products.
pub fn module() -> Result<TokenStream, Error> {
    let all = splittings()?;
    let entries = all
        .iter()
        .filter(|splitting| !splitting.commutators.is_empty())
        .map(entry);
    Ok(quote! {
        /// One step of exp(D + B) by modified squaring, for a small B.
        #[derive(Clone, Copy, Debug)]
        #[non_exhaustive]
        pub struct Splitting {
            /// A short name for reports.
            pub name: &'static str,
            /// The a of each Y ← Y·exp(aD)·Y, which costs one product, and last that of
            /// exp(aD)·Y·exp(aD).
            pub drifts: &'static [f64],
            /// The first Y is the exponential of this combination of B, ad_D²(B) and ad_D⁴(B).
            pub kick: [f64; 3],
            /// The leading terms of a bound on the error: entry d of list k goes with
            /// ‖B‖^(k+1)·‖ad_D‖^d.
            pub error: &'static [&'static [f64]],
        }
        /// The splittings that the runtime chooses from.
        pub const SPLITTINGS: &[Splitting] = &[#(#entries),*];
    })
}
