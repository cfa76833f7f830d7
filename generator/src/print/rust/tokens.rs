//! Numbers and schemes as Rust expressions.

use crate::math::Scalar;
use crate::scheme::Scheme;
use proc_macro2::TokenStream;
use quote::quote;
use rug::{Float, float::Round};

/// A `Scheme` of `matfun-tables`, with its coefficients rounded to nearest.
pub fn scheme(scheme: &Scheme<Float>, scalar: Scalar) -> TokenStream {
    let scheme = scheme.map(|c| literal(scalar.text(c, Round::Nearest)));
    let steps = scheme.steps.iter().map(|step| {
        let (left, right) = (&step.left, &step.right);
        quote!(Step::new(&[#(#left),*], &[#(#right),*]))
    });
    let outputs = scheme.outputs.iter().map(|output| quote!(&[#(#output),*]));
    quote!(Scheme::new(&[#(#steps),*], &[#(#outputs),*]))
}

/// A printed number, with its digits as they are.
pub fn literal(text: String) -> TokenStream {
    text.parse().expect("a printed number is a token")
}
