//! Tables as Rust source. prettyplease lays it out, so it does not depend on rustfmt.

mod action;
pub mod fitted;
mod kernels;
mod methods;
mod roots;
mod splittings;
pub(super) mod tokens;
mod types;

use super::decimal;
use crate::error::Error;
use crate::ladder::{Ladder, Ladders};
use crate::lower::kernel::{Kernel, reduction::Reduction, series};
use crate::math::{Scalar, Tolerance};
use crate::published::{LogPade, action::Action};
use crate::targets::catalogue::{FIELDS, SHIPPED_TOLERANCES};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};
use rug::float::Round;
use std::collections::BTreeMap;
use tokens::{literal, scheme};

/// Rises when an earlier runtime could not read the modules.
const FORMAT_VERSION: u32 = 1;
pub const REGEN: &str = "cargo xtask regen";

/// The definitions of schemes that are the same at every tolerance, by name.
pub type SharedSchemes = BTreeMap<String, TokenStream>;

/// The module of `matfun-tables` for a shipped tolerance: `single`, or `bits_16` for 2^-16.
pub fn module_name(tolerance: &str) -> String {
    tolerance.replace("2^-", "bits_")
}

/// `lib.rs` of `matfun-tables`.
pub fn crate_root() -> String {
    let definitions = types::definitions();
    let modules: Vec<_> = SHIPPED_TOLERANCES
        .iter()
        .map(|name| format_ident!("{}", module_name(name)))
        .collect();
    let version = Literal::u32_unsuffixed(FORMAT_VERSION);
    let tokens = quote! {
        #![doc = " Certified thresholds and evaluation schemes for matfun."]
        #![doc = ""]
        #![doc = " Only what `matfun::tables` shows is stable."]
        #![no_std]
        #![deny(missing_docs)]
        // A fitted coefficient may happen to begin like a constant of mathematics.
        #![allow(clippy::approx_constant)]
        #(mod #modules;)*
        pub mod kernels;
        #[cfg(feature = "methods")]
        pub mod methods;
        pub mod enclosures;
        #[cfg(feature = "cuda")]
        pub mod cuda;
        pub mod fractions;
        pub mod resolvents;
        pub mod roots;
        mod shared;
        mod splittings;
        pub use splittings::{SPLITTINGS, Splitting};
        pub use double::TABLES as DOUBLE;
        pub use single::TABLES as SINGLE;
        /// The tables of every shipped tolerance, the loosest first.
        pub const SHIPPED: &[&Tables] = &[#(&#modules::TABLES),*];
        /// The version of the table format. Modules of this and every earlier version compile.
        pub const FORMAT_VERSION: u32 = #version;
        #definitions
    };
    layout(REGEN, tokens)
}

/// A module of `matfun-tables`. The schemes that it shares with the others go to `shared`.
pub fn shipped_module(
    (ladders, action): &(Ladders, Action),
    tolerance: &Tolerance,
    kernels: &[Kernel],
    shared: &mut SharedSchemes,
) -> String {
    // The largest size gains least from a series.
    let reduced =
        (kernels.iter().rev()).find_map(|kernel| Some((kernel.size, kernel.reduction.as_ref()?)));
    let body = module((ladders, action), tolerance, None, reduced, shared);
    let tokens = quote! {
        use crate::shared::*;
        use crate::{Ladders, Leja, LogPade, Rung, Scheme, Step, Tables};
        #body
    };
    layout(REGEN, tokens)
}

/// `shared.rs` of `matfun-tables`.
pub fn shared_module(shared: &SharedSchemes) -> String {
    let definitions = shared.values();
    layout(REGEN, quote!(use crate::{Scheme, Step}; #(#definitions)*))
}

/// `kernels.rs` of `matfun-tables`.
pub fn kernels_module(exp: &series::Exp, kernels: &[Kernel]) -> String {
    layout(REGEN, kernels::module(exp, kernels))
}

/// `splittings.rs` of `matfun-tables`.
pub fn splittings_module() -> Result<String, Error> {
    Ok(layout(REGEN, splittings::module()?))
}

/// `roots.rs` of `matfun-tables`.
pub fn roots_module() -> Result<String, Error> {
    Ok(layout(REGEN, roots::module()?))
}

/// `methods.rs` of `matfun-tables`.
pub fn methods_module() -> Result<String, Error> {
    Ok(layout(REGEN, methods::module()?))
}

/// A module for another crate, fit for `mod` or `include!`.
pub fn custom_module(
    (ladders, action): &(Ladders, Action),
    tolerance: &Tolerance,
    only: Option<Scalar>,
) -> String {
    let command = super::command_line(tolerance, only);
    let version = Literal::u32_unsuffixed(FORMAT_VERSION);
    let mut shared = SharedSchemes::new();
    let body = module((ladders, action), tolerance, only, None, &mut shared);
    let definitions = shared.values();
    let decimals = decimal::is_needed(tolerance).then(|| decimals(ladders, tolerance));
    let tokens = quote! {
        use matfun::tables::{Ladders, Leja, LogPade, Rung, Scheme, Step, Tables};
        #body
        #(#definitions)*
        #decimals
        const _: () = assert!(matfun::tables::FORMAT_VERSION >= #version, "these tables need a newer matfun");
    };
    layout(&command, tokens)
}

/// The rungs again, with more digits than `f64` holds.
fn decimals(ladders: &Ladders, tolerance: &Tolerance) -> TokenStream {
    let rows = ladders.schemes.iter().flat_map(|ladder| {
        ladder.rungs.iter().map(|rung| {
            let (name, products) = (
                &ladder.function.name,
                Literal::usize_unsuffixed(rung.scheme.steps.len()),
            );
            let theta = rung.theta.to_string();
            let scheme = rung
                .scheme
                .map(|c| decimal::text(c, Round::Nearest, tolerance));
            let lists = scheme.lists().map(|list| quote!(&[#(#list),*]));
            quote!((#name, #products, #theta, &[#(#lists),*]))
        })
    });
    quote! {
        /// For arithmetic finer than `f64`, each rung's function, products, θ and coefficients:
        /// the left and the right factor of each step, then the outputs.
        #[allow(dead_code, clippy::type_complexity)]
        pub const DECIMALS: &[(&str, usize, &str, &[&[&str]])] = &[#(#rows),*];
    }
}

pub(super) fn layout(command: &str, tokens: TokenStream) -> String {
    let file = syn::parse2(tokens).expect("the emitter writes valid Rust");
    let source = prettyplease::unparse(&file)
        .replace("\n}\n", "\n}\n\n")
        .replace(";\n///", ";\n\n///");
    format!(
        "// Emitted by `{command}` in table format {FORMAT_VERSION}. Do not edit.\n\n{}\n",
        source.trim_end()
    )
}

/// With a size that is `reduced`, the rungs come with their series.
fn module(
    (ladders, action): (&Ladders, &Action),
    tolerance: &Tolerance,
    only: Option<Scalar>,
    reduced: Option<(usize, &Reduction)>,
    shared: &mut SharedSchemes,
) -> TokenStream {
    let mut constants = TokenStream::new();
    let mut arguments = Vec::new();
    for scalar in Scalar::ALL {
        let mut argument = quote!(Ladders::EMPTY);
        for field in FIELDS
            .iter()
            .filter(|_| only.is_none_or(|only| only == scalar))
        {
            let (names, items): (Vec<_>, Vec<_>) = ladders
                .of(field)
                .map(|ladder| constant(ladder, scalar, tolerance, reduced, shared))
                .unzip();
            let builder = format_ident!("with_{}", field.name);
            argument.extend(if field.is_indexed() {
                quote!(.#builder(&[#(#names),*]))
            } else {
                quote!(.#builder(#(#names)*))
            });
            constants.extend(items);
        }
        if only.is_none_or(|only| only == scalar) {
            let (name, item) = logarithm(&ladders.log, scalar, shared);
            argument.extend(quote!(.with_log(#name)));
            constants.extend(item);
        }
        arguments.push(argument);
    }
    let action = action::constants(action);
    let value = literal(Scalar::tolerance_text(tolerance));
    let summary = format!(" The tables certified for the tolerance `{tolerance}`.");
    quote! {
        #[doc = #summary]
        pub const TABLES: Tables = Tables::new(#value, #(#arguments),*).with_action(TAYLOR, LEJA);
        #constants
        #action
    }
}

/// The name and the definition of one ladder.
fn constant(
    ladder: &Ladder,
    scalar: Scalar,
    tolerance: &Tolerance,
    reduced: Option<(usize, &Reduction)>,
    shared: &mut SharedSchemes,
) -> (Ident, TokenStream) {
    let (function, real) = (&ladder.function, format_ident!("{}", scalar.name()));
    let identifier = |middle: &str| {
        let name = format!("{}{middle}_{real}", function.name);
        format_ident!("{}", name.replace('-', "_").to_uppercase())
    };
    let mut documentation = vec![format!(
        " {}, by matrix products: certified θ, and measured rounding error on scalars and matrices.",
        function.name
    )];
    let mut rungs = Vec::new();
    for (products, rung) in (1..)
        .zip(&ladder.rungs)
        .filter(|(_, rung)| scalar.holds(rung.theta.to_f64()))
    {
        let mut scheme = scheme(&rung.scheme, scalar);
        if function.field.is_indexed() {
            let name = identifier(&format!("_IN_{products}"));
            let summary = format!(
                " {} as {}. Matrix products: {products}.",
                function.name, rung.name
            );
            let definition = quote!(const #name: Scheme<#real> = #scheme;);
            shared.insert(name.to_string(), quote!(#[doc = #summary] pub #definition));
            scheme = quote!(#name);
        }
        let figures = rung.stability(scalar);
        documentation.push(format!(
            " - {products}: θ = {}, {:.1}u and {:.1}u",
            rung.theta, figures.scalar_error, figures.matrix_error
        ));
        let theta = literal(scalar.text(rung.theta.lower(), Round::Zero));
        let beta = literal(scalar.text(&rung.theta.beta(), Round::Zero));
        let (name, order) = (&rung.name, Literal::usize_unsuffixed(rung.order));
        let outputs = reduced.and_then(|reduced| series::of_rung(rung, reduced, scalar, tolerance));
        let series = outputs.map(|outputs| {
            let nearest = |c| literal(scalar.text(c, Round::Nearest));
            let lists = outputs
                .iter()
                .map(|output| output.iter().map(nearest))
                .map(|list| quote!(&[#(#list),*]));
            let mut lists = quote!(&[#(#lists),*]);
            if function.field.is_indexed() {
                let degree = outputs[0].len() - 1;
                let name = identifier(&format!("_IN_{products}_TO_{degree}"));
                let summary = format!(
                    " {} as {}, in powers of X up to {degree}.",
                    function.name, rung.name
                );
                shared.insert(
                    name.to_string(),
                    quote!(#[doc = #summary] pub const #name: &[&[#real]] = #lists;),
                );
                lists = quote!(#name);
            }
            quote!(.with_series(#lists))
        });
        rungs.push(quote!(Rung::new(#name, #scheme, #theta, #beta, #order) #series));
    }
    let name = identifier("");
    let item = quote! {
        #(#[doc = #documentation])*
        const #name: &[Rung<#real>] = &[#(#rungs),*];
    };
    (name, item)
}

/// The name and the definition of the logarithm's approximants.
fn logarithm(
    approximants: &[LogPade],
    scalar: Scalar,
    shared: &mut SharedSchemes,
) -> (Ident, TokenStream) {
    let (real, suffix) = (
        format_ident!("{}", scalar.name()),
        scalar.name().to_uppercase(),
    );
    let rows: Vec<_> = (approximants.iter())
        .map(|pade| {
            let degree = pade.nodes.len();
            let name = format_ident!("LOG_TERMS_{degree}_{suffix}");
            let summary =
                format!(" The {degree}-point Gauss–Legendre rule on [0, 1]: nodes and weights.");
            let nearest = |value| literal(scalar.text(value, Round::Nearest));
            let (nodes, weights) = (
                pade.nodes.iter().map(nearest),
                pade.weights.iter().map(nearest),
            );
            let definition = quote!(const #name: &[(#real, #real)] = &[#((#nodes, #weights)),*];);
            shared.insert(name.to_string(), quote!(#[doc = #summary] pub #definition));
            let [theta, beta] = [&pade.theta, &pade.beta]
                .map(|reach| literal(scalar.text(reach.lower(), Round::Zero)));
            quote!(LogPade::new(#name, #theta, #beta))
        })
        .collect();
    let name = format_ident!("LOG_{suffix}");
    let item = quote! {
        /// log(I + X), by degree, at one inverse a degree: certified θ and β.
        const #name: &[LogPade<#real>] = &[#(#rows),*];
    };
    (name, item)
}
