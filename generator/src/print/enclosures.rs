//! The truncation bounds of the runtime's enclosures.

use super::rust::tokens::literal;
use super::rust::{REGEN, layout};
use crate::certify::stored::{POWERS, Truncation};
use crate::ladder::Ladders;
use proc_macro2::Literal;
use quote::quote;

/// In double-double the rung of three products serves. It is the last whose X² has the exact coefficient ½.
const WIDE_RUNG: usize = 2;
/// Its error may be 2 to minus this power, which is about the bound on the rounding of a product at n = 128.
const WIDE_BITS: i32 = 90;

/// `enclosures.rs` of `matfun-tables`, from the ladders of the tolerance `double`.
pub fn module(ladders: &Ladders) -> String {
    let number = |value: f64| literal(format!("{value:?}"));
    let (mut lists, mut wide_reach) = (Vec::new(), 0.0);
    let of_field =
        |name| (ladders.schemes.iter()).filter(move |ladder| ladder.function.field.name == name);
    for (order, ladder) in of_field("exp").chain(of_field("phi")).enumerate() {
        let source = match order.checked_sub(1).map(Literal::usize_unsuffixed) {
            None => quote!(exp),
            Some(index) => quote!(phi[#index]),
        };
        let mut rungs = Vec::new();
        for (index, rung) in ladder.rungs.iter().enumerate() {
            let theta = rung.theta.to_f64();
            let bound = Truncation::new(&rung.scheme, order, theta * theta);
            if (order, index) == (0, WIDE_RUNG) {
                wide_reach = bound.reach_for(0.5_f64.powi(WIDE_BITS));
            }
            let (reach, coefficients) = (number(bound.reach), bound.coefficients.map(number));
            let index = Literal::usize_unsuffixed(index);
            rungs.push(quote! {
                Bounded { scheme: STORED.#source[#index].scheme, reach: #reach, error: [#(#coefficients),*] }
            });
        }
        lists.push(quote!(&[#(#rungs),*]));
    }
    let [powers, count, wide_rung] =
        [POWERS, lists.len(), WIDE_RUNG].map(Literal::usize_unsuffixed);
    let wide_reach = number(wide_reach);
    let tokens = quote! {
        #![doc = " Bounds on the truncation error of the schemes in `f64`, with their coefficients as stored."]
        use crate::{Ladders, Scheme};
        const STORED: Ladders<f64> = crate::DOUBLE.double;
        /// A scheme for p!·φ_p(X) − I, where φ₀ is exp.
        pub struct Bounded {
            /// Its first step is X·X.
            pub scheme: Scheme<f64>,
            /// The bound holds for ‖X²‖ up to this, in any submultiplicative norm.
            pub reach: f64,
            /// The error is at most Σ error_k·‖X‖^(k mod 2)·‖X²‖^⌊k/2⌋.
            pub error: [f64; #powers],
        }
        /// The rung of each ladder that serves double-double arithmetic.
        pub const WIDE_RUNG: usize = #wide_rung;
        /// The ‖X²‖ up to which it does.
        pub const WIDE_REACH: f64 = #wide_reach;
        /// Entry p is the ladder of φ_p, with the reach rising.
        pub const LADDERS: [&[Bounded]; #count] = [#(#lists),*];
    };
    layout(REGEN, tokens)
}
