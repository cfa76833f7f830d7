//! The tables of the published methods as Rust.

use super::Scalar::F64;
use super::rust::{literal, scheme};
use crate::Error;
use crate::methods::{Row, TABLES};
use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};
use rug::float::Round;

pub fn module() -> Result<TokenStream, Error> {
    let mut constants = TokenStream::new();
    for table in TABLES {
        let (name, rows) = (format_ident!("{}", table.name), table.rows()?);
        let summary = format!(" {} Certified for `{}`.", table.meaning, table.tolerance);
        let rows = rows.iter().map(row);
        constants.extend(quote!(#[doc = #summary] pub const #name: &[Row] = &[#(#rows),*];));
    }
    Ok(quote! {
        #![doc = " The tables of the published methods. Unlike a ladder's, their schemes use I."]
        use crate::{Scheme, Step};
        /// One degree of a method. Each step of its scheme costs one product.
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
    let scheme = scheme(&row.scheme, F64);
    quote! {
        Row {
            degree: #degree,
            theta: #theta,
            figures: &[#(#figures),*],
            scheme: #scheme,
        }
    }
}
