//! The tables of the short cuts for logarithms and roots, as Rust.

use super::tokens::literal;
use crate::error::Error;
use crate::ladder::fractions::{self, Fractions, Markov, SPARE_BITS};
use crate::ladder::truncated::{Cut, Series};
use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};
use rayon::prelude::*;
use rug::Float;

/// The tolerances, as powers of ½. The short cuts gain too little from a loose one to need more.
const LEVELS: [u32; 4] = [11, 24, 38, 53];
const SERIES: [(Series, &str, &str); 2] = [
    (Series::InverseSqrt, "INVERSE_SQRT", "(1 + x)^(−1/2)"),
    (Series::Artanh, "ARTANH", "artanh(√x) / √x"),
];

fn number(value: f64) -> TokenStream {
    literal(format!("{value:?}"))
}

/// The name and the definition of one ladder.
fn ladder(
    name: &str,
    function: &str,
    bits: u32,
    rungs: &[Fractions],
) -> (TokenStream, TokenStream) {
    let name = format_ident!("{name}_{bits}");
    let summary = format!(
        " {function}, to a relative error of 2^-{}, at one tridiagonal inverse a term.",
        bits + SPARE_BITS
    );
    let rungs = rungs.iter().map(|rung| {
        let list = |list: &[Float]| Vec::from_iter(list.iter().map(|c| number(c.to_f64())));
        let (end, shifts, weights) = (number(rung.end), list(&rung.shifts), list(&rung.weights));
        quote!(Fractions { end: #end, shifts: &[#(#shifts),*], weights: &[#(#weights),*] })
    });
    (
        quote!(#name),
        quote!(#[doc = #summary] const #name: &[Fractions] = &[#(#rungs),*];),
    )
}

pub fn module() -> Result<TokenStream, Error> {
    let derive = |bits| {
        Ok([
            fractions::ladder(Markov::InverseSqrt, bits)?,
            fractions::ladder(Markov::LogSlope, bits)?,
        ])
    };
    let derived = LEVELS
        .into_par_iter()
        .map(derive)
        .collect::<Result<Vec<_>, Error>>()?;
    let (mut levels, mut constants) = (Vec::new(), TokenStream::new());
    for (bits, [roots, logs]) in LEVELS.into_iter().zip(derived) {
        let (root, root_item) = ladder("INVERSE_SQRT", "x^(−1/2)", bits, &roots);
        let (log, log_item) = ladder("LOG_SLOPE", "log(x) / (x − 1)", bits, &logs);
        constants.extend([root_item, log_item]);
        let [root_series, log_series] = SERIES.map(|(series, name, _)| {
            let cuts = series.cuts(bits).into_iter().map(
                |Cut {
                     powers,
                     degree,
                     theta,
                 }| {
                    let ([powers, degree], theta) = (
                        [powers, degree].map(Literal::usize_unsuffixed),
                        number(theta),
                    );
                    quote!(Cut { powers: #powers, degree: #degree, theta: #theta })
                },
            );
            let name = format_ident!("{name}");
            quote!(Series { coefficients: #name, cuts: &[#(#cuts),*] })
        });
        let tolerance = number(0.5_f64.powi(bits as i32));
        levels.push(quote!(Level {
            tolerance: #tolerance, inverse_sqrt: #root, log_slope: #log,
            inverse_sqrt_series: #root_series, artanh_series: #log_series
        }));
    }
    for (series, name, function) in SERIES {
        let degree = series.cuts(LEVELS[0]).last().map_or(0, |cut| cut.degree);
        let list =
            (0..=degree).map(|k| number(Float::with_val(53, series.coefficient(k)).to_f64()));
        let (name, summary) = (
            format_ident!("{name}"),
            format!(" Taylor's coefficients of {function}."),
        );
        constants.extend(quote!(#[doc = #summary] const #name: &[f64] = &[#(#list),*];));
    }
    Ok(quote! {
        #![doc = " Approximations for the short cuts to logarithms and roots."]
        /// Σ weight / (x + shift), in which every number is positive.
        #[derive(Debug)]
        pub struct Fractions {
            /// It serves 1/end ≤ x ≤ end.
            pub end: f64,
            /// Rising.
            pub shifts: &'static [f64],
            /// One for each shift.
            pub weights: &'static [f64],
        }
        /// A place at which a series may end.
        #[derive(Debug)]
        pub struct Cut {
            /// The highest power that is formed. It divides the degree.
            pub powers: usize,
            /// The last term that is kept.
            pub degree: usize,
            /// The rest is within half the tolerance if ‖X^k‖ ≤ θ^k for every k above the degree.
            pub theta: f64,
        }
        /// A power series that begins with 1.
        #[derive(Debug)]
        pub struct Series {
            /// From the constant up.
            pub coefficients: &'static [f64],
            /// By powers, and then by degree.
            pub cuts: &'static [Cut],
        }
        /// The approximations for one tolerance.
        #[derive(Debug)]
        pub struct Level {
            /// None has a larger relative error.
            pub tolerance: f64,
            /// x^(−1/2), by the number of terms.
            pub inverse_sqrt: &'static [Fractions],
            /// log(x) / (x − 1), by the number of terms.
            pub log_slope: &'static [Fractions],
            /// (1 + x)^(−1/2).
            pub inverse_sqrt_series: Series,
            /// artanh(√x) / √x.
            pub artanh_series: Series,
        }
        /// The loosest first.
        pub static LEVELS: &[Level] = &[#(#levels),*];
        #constants
    })
}
