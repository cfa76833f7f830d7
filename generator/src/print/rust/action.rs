//! The polynomials for exp(A)·v as Rust source. They multiply whole vectors, so `f64` serves all scalars.

use super::tokens::literal;
use crate::certify::Threshold;
use crate::math::Scalar;
use crate::published::{Interpolant, PointAxis, action::Action};
use proc_macro2::{Literal, TokenStream};
use quote::quote;
use rug::{Float, Integer, float::Round};

/// The type of an interpolant in `matfun-tables`.
pub fn definition() -> TokenStream {
    quote! {
        /// p(x) = Σ weight_k·(x − z_0)···(x − z_(k−1)) / k!, which interpolates exp at z_0 to z_m.
        #[derive(Clone, Copy, Debug)]
        #[non_exhaustive]
        pub struct Leja {
            /// The point z_k and the weight of each term.
            pub terms: &'static [(f64, f64)],
            /// Whether the points stand for i·z_k. Then each y > 0 is followed by −y, and in the
            /// term between them the factor of y is x alone, so that all is real.
            pub imaginary: bool,
            /// The error series vanishes up to and including this power.
            pub order: u32,
            /// p(X) = exp(X + E) with ‖E‖ ≤ tolerance·‖X‖ for ‖X‖ ≤ θ.
            pub theta: f64,
        }
        impl Leja {
            /// An interpolant from its parts.
            pub const fn new(terms: &'static [(f64, f64)], imaginary: bool, order: u32, theta: f64) -> Self {
                Self { terms, imaginary, order, theta }
            }
        }
    }
}

/// The constants `TAYLOR` and `LEJA`.
pub fn constants(action: &Action) -> TokenStream {
    let taylor = action.taylor.iter().map(theta);
    let leja = (action.leja.iter()).map(|(axis, found)| interpolant(*axis, found));
    quote! {
        /// exp(X)·v by Taylor's polynomial, by degree, at one product a degree: certified θ.
        const TAYLOR: &[f64] = &[#(#taylor),*];
        /// The same by interpolation at Leja–Hermite points.
        const LEJA: &[Leja] = &[#(#leja),*];
    }
}

fn theta(threshold: &Threshold) -> TokenStream {
    literal(Scalar::F64.text(threshold.lower(), Round::Zero))
}

fn interpolant(axis: PointAxis, found: &Interpolant) -> TokenStream {
    let terms = found.points.iter().zip(&found.differences);
    let terms = (0..).zip(terms).map(|(k, (&point, difference))| {
        let weight = difference.clone() * Integer::from(Integer::factorial(k));
        let [point, weight] = [Float::with_val(53, point), weight]
            .map(|value| literal(Scalar::F64.text(&value, Round::Nearest)));
        quote!((#point, #weight))
    });
    let (imaginary, theta) = (axis == PointAxis::Imaginary, theta(&found.theta));
    let order = Literal::usize_unsuffixed(found.contact);
    quote!(Leja::new(&[#(#terms),*], #imaginary, #order, #theta))
}
