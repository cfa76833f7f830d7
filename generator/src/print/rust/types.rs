//! The types of the `matfun-tables` crate.
//!
//! Emitted modules use only their constructors and builders, so fields can be added.

use crate::targets::catalogue::{FIELDS, LOG_MEANING};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

/// The definitions, with a ladder for each field of the catalogue.
pub fn definitions() -> TokenStream {
    let (scheme, rung, log_pade, ladders) = (scheme(), rung(), log_pade(), ladders());
    let leja = super::action::definition();
    quote! {
        #scheme
        #rung
        #log_pade
        #leja
        #ladders
        /// Everything that the runtime needs for one tolerance.
        #[derive(Clone, Copy, Debug)]
        #[non_exhaustive]
        pub struct Tables {
            /// The tolerance that the thresholds are certified for, rounded up.
            pub tolerance: f64,
            /// The ladders, rounded to `f32`.
            pub single: Ladders<f32>,
            /// The ladders, rounded to `f64`.
            pub double: Ladders<f64>,
            /// For exp(X)·v. Entry m − 1 is θ of Taylor's polynomial of degree m, as for [`Leja`].
            pub taylor: &'static [f64],
            /// For exp(X)·v.
            pub leja: &'static [Leja],
        }
        impl Tables {
            /// Tables from their parts.
            pub const fn new(tolerance: f64, single: Ladders<f32>, double: Ladders<f64>) -> Self {
                Self { tolerance, single, double, taylor: &[], leja: &[] }
            }
            /// Replaces the polynomials for exp(X)·v.
            #[must_use]
            pub const fn with_action(self, taylor: &'static [f64], leja: &'static [Leja]) -> Self {
                Self { taylor, leja, ..self }
            }
        }
    }
}

fn scheme() -> TokenStream {
    quote! {
        /// One product, or one solve, of two linear combinations of I, X and the earlier steps.
        #[derive(Clone, Copy, Debug)]
        #[non_exhaustive]
        pub struct Step<R: 'static> {
            /// The left factor: k + 2 coefficients in step k, counted from 0.
            pub left: &'static [R],
            /// The right factor, likewise.
            pub right: &'static [R],
            /// Whether the step appends left⁻¹·right in place of left·right.
            pub solves: bool,
        }
        impl<R> Step<R> {
            /// The step that appends left·right.
            pub const fn new(left: &'static [R], right: &'static [R]) -> Self {
                Self { left, right, solves: false }
            }
            /// The step that appends left⁻¹·right.
            pub const fn solve(left: &'static [R], right: &'static [R]) -> Self {
                Self { left, right, solves: true }
            }
        }
        /// A program that starts from the basis I, X and appends one matrix a step.
        #[derive(Clone, Copy, Debug)]
        #[non_exhaustive]
        pub struct Scheme<R: 'static> {
            /// The products and solves, in order.
            pub steps: &'static [Step<R>],
            /// The results, each with `steps.len() + 2` coefficients.
            pub outputs: &'static [&'static [R]],
            /// How often this stage runs, each time with the first output as the new X.
            pub repeats: u32,
            /// The stage that follows, with the first output as its X.
            pub next: Option<&'static Scheme<R>>,
        }
        impl<R> Scheme<R> {
            /// A scheme of one stage, which runs once.
            pub const fn new(steps: &'static [Step<R>], outputs: &'static [&'static [R]]) -> Self {
                Self { steps, outputs, repeats: 1, next: None }
            }
            /// Sets how often this stage runs.
            #[must_use]
            pub const fn repeated(mut self, times: u32) -> Self {
                self.repeats = times;
                self
            }
            /// Sets the stage that follows this one.
            #[must_use]
            pub const fn then(mut self, next: &'static Self) -> Self {
                self.next = Some(next);
                self
            }
        }
    }
}

fn rung() -> TokenStream {
    quote! {
        /// A scheme and the norms for which it meets the tolerance.
        #[derive(Clone, Copy, Debug)]
        #[non_exhaustive]
        pub struct Rung<R: 'static> {
            /// A short name for reports.
            pub name: &'static str,
            /// The scheme. Its first step is X·X.
            pub scheme: Scheme<R>,
            /// A norm up to which the unrounded scheme is certified, rounded toward zero.
            pub theta: R,
            /// The same for its Fréchet derivative, whose error is then at most tolerance·‖E‖ in the
            /// direction E. It is at most θ, and zero where nothing is certified.
            pub beta: R,
            /// The error series vanishes, to 100 digits, up to and including this power.
            pub order: u32,
            series: &'static [&'static [R]],
        }
        impl<R> Rung<R> {
            /// A rung from its parts.
            pub const fn new(name: &'static str, scheme: Scheme<R>, theta: R, beta: R, order: u32) -> Self {
                Self { name, scheme, theta, beta, order, series: &[] }
            }
            /// Each output in powers of X, for the [kernels]. Only some shipped rungs have them.
            #[doc(hidden)]
            pub const fn series(&self) -> &'static [&'static [R]] {
                self.series
            }
            const fn with_series(mut self, series: &'static [&'static [R]]) -> Self {
                if cfg!(feature = "series") {
                    self.series = series;
                }
                self
            }
        }
    }
}

fn log_pade() -> TokenStream {
    quote! {
        /// r(X) = Σ weight·(I + node·X)⁻¹·X, which equals log(I + X + ΔX).
        #[derive(Clone, Copy, Debug)]
        #[non_exhaustive]
        pub struct LogPade<R: 'static> {
            /// The node and the weight of each term.
            pub terms: &'static [(R, R)],
            /// ‖ΔX‖ ≤ tolerance·‖X‖ for ‖X‖ ≤ θ.
            pub theta: R,
            /// For ‖X‖ ≤ β its Fréchet derivative is exact for a direction within tolerance·‖E‖ of E.
            pub beta: R,
        }
        impl<R> LogPade<R> {
            /// An approximant from its parts.
            pub const fn new(terms: &'static [(R, R)], theta: R, beta: R) -> Self {
                Self { terms, theta, beta }
            }
        }
    }
}

fn ladders() -> TokenStream {
    let fields: Vec<_> = FIELDS
        .iter()
        .map(|field| format_ident!("{}", field.name))
        .collect();
    let types: Vec<_> = FIELDS
        .iter()
        .map(|field| match field.is_indexed() {
            true => quote!(&'static [&'static [Rung<R>]]),
            false => quote!(&'static [Rung<R>]),
        })
        .collect();
    let builders = FIELDS
        .iter()
        .map(|field| format_ident!("with_{}", field.name));
    let meanings = FIELDS.iter().map(|field| format!(" {}", field.meaning));
    let log = format!(" {LOG_MEANING}");
    quote! {
        /// For each function, its rungs for 1, 2, ... products, with θ rising.
        #[derive(Clone, Copy, Debug)]
        #[non_exhaustive]
        pub struct Ladders<R: 'static> {
            #(#[doc = #meanings] pub #fields: #types,)*
            #[doc = #log]
            pub log: &'static [LogPade<R>],
        }
        impl<R> Ladders<R> {
            /// No rung for any function.
            pub const EMPTY: Self = Self { #(#fields: &[],)* log: &[] };
            /// Replaces the logarithm's approximants.
            #[must_use]
            pub const fn with_log(mut self, approximants: &'static [LogPade<R>]) -> Self {
                self.log = approximants;
                self
            }
            #(
                /// Replaces this function's ladder.
                #[must_use]
                pub const fn #builders(mut self, rungs: #types) -> Self {
                    self.#fields = rungs;
                    self
                }
            )*
        }
    }
}
