//! The tables of the published methods as Rust.

use super::tokens::{literal, scheme};
use crate::error::Error;
use crate::math::Scalar::F64;
use crate::published::methods::{METHOD_TABLES, Row};
use crate::scheme::Scheme;
use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};
use rug::{Float, float::Round};

pub fn module() -> Result<TokenStream, Error> {
    let mut constants = TokenStream::new();
    for table in METHOD_TABLES {
        let (name, rows) = (format_ident!("{}", table.name), table.rows()?);
        let summary = format!(" {} Certified for `{}`.", table.meaning, table.tolerance);
        let rows = rows.iter().map(row);
        constants.extend(quote!(#[doc = #summary] pub const #name: &[Row] = &[#(#rows),*];));
    }
    constants.extend(super::splittings::without_commutators()?);
    Ok(quote! {
        #![doc = " The tables of the published methods. Unlike a ladder's, their schemes use I."]
        use crate::{Scheme, Splitting, Step};
        /// One degree of a method. Each step of its scheme costs one product or one solve.
        #[derive(Clone, Copy, Debug)]
        pub struct Row {
            /// The degree m of the approximant.
            pub degree: u32,
            /// The bound on ‖X‖, rounded toward zero.
            pub theta: f64,
            /// What the method's rule needs beside θ.
            pub figures: &'static [f64],
            /// The approximant.
            pub scheme: Scheme<f64>,
        }
        #constants
    })
}

fn row(row: &Row) -> TokenStream {
    let degree = Literal::usize_unsuffixed(row.degree);
    let theta = literal(F64.text(&row.theta, Round::Zero));
    let figures = (row.figures.iter()).map(|figure| literal(F64.text(figure, Round::Nearest)));
    let scheme = match row.is_rational {
        true => quotients(&row.scheme),
        false => scheme(&row.scheme, F64),
    };
    quote! {
        Row {
            degree: #degree,
            theta: #theta,
            figures: &[#(#figures),*],
            scheme: #scheme,
        }
    }
}

/// The products of `pairs`, then a solve for each numerator and denominator among its outputs.
/// The new outputs are those quotients.
fn quotients(pairs: &Scheme<Float>) -> TokenStream {
    let pairs = pairs.map(|c| literal(F64.text(c, Round::Nearest)));
    let padded = |list: &[TokenStream], length: usize| {
        let zeros = (list.len()..length).map(|_| quote!(0.0));
        quote!(&[#(#list,)* #(#zeros),*])
    };
    let products = pairs.steps.iter().map(|step| {
        let (left, right) = (&step.left, &step.right);
        quote!(Step::new(&[#(#left),*], &[#(#right),*]))
    });
    // A step's place in the basis is also the length of its lists.
    let first = pairs.steps.len() + 2;
    let places = first..first + pairs.outputs.len() / 2;
    let solves = (pairs.outputs.chunks_exact(2).zip(places.clone())).map(|(pair, place)| {
        let (numerator, denominator) = (padded(&pair[0], place), padded(&pair[1], place));
        quote!(Step::solve(#denominator, #numerator))
    });
    let outputs = places.clone().map(|place| {
        let list = (0..places.end).map(|k| if k == place { quote!(1.0) } else { quote!(0.0) });
        quote!(&[#(#list),*])
    });
    quote!(Scheme::new(&[#(#products,)* #(#solves),*], &[#(#outputs),*]))
}
