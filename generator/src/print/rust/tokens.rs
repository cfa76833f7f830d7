//! Numbers and schemes as Rust expressions.

use crate::math::Scalar;
use crate::scheme::Scheme;
use proc_macro2::TokenStream;
use quote::quote;
use rug::{Float, float::Round};

/// A `Scheme` of `matfun-tables`, with its coefficients rounded to nearest.
pub fn scheme(scheme: &Scheme<Float>, scalar: Scalar) -> TokenStream {
    with_solves(scheme, &[], scalar)
}

/// The same, where the steps that are marked divide.
pub fn with_solves(scheme: &Scheme<Float>, solves: &[bool], scalar: Scalar) -> TokenStream {
    let scheme = scheme.map(|c| literal(scalar.text(c, Round::Nearest)));
    let steps = scheme.steps.iter().enumerate().map(|(index, step)| {
        let (left, right) = (&step.left, &step.right);
        let kind = if solves.get(index) == Some(&true) {
            quote!(solve)
        } else {
            quote!(new)
        };
        quote!(Step::#kind(&[#(#left),*], &[#(#right),*]))
    });
    let outputs = scheme.outputs.iter().map(|output| quote!(&[#(#output),*]));
    quote!(Scheme::new(&[#(#steps),*], &[#(#outputs),*]))
}

/// A printed number, with its digits as they are.
pub fn literal(text: String) -> TokenStream {
    text.parse().expect("a printed number is a token")
}
