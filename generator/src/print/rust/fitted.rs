//! A fitted or stored scheme as a module for the runtime's `Function::Scheme`.

use super::tokens::{scheme, with_solves};
use crate::error::Error;
use crate::lower::routine::Description;
use crate::lower::{self, builder::Builder, fitted::Care};
use crate::math::{Region, Scalar};
use crate::scheme::fraction::RationalFit;
use crate::scheme::program::{Composition, Iteration, Program};
use crate::scheme::resolvents::MOST_DOUBLINGS;
use crate::scheme::{PRECISION, Scheme, Step, expansion};
use proc_macro2::{Literal, TokenStream};
use quote::quote;
use rug::{Float, Rational};

/// The test's degree is 2 to this power times the scheme's. Beyond the domain the error grows about as a
/// Chebyshev polynomial of the scheme's degree, so as the eighth root of what the test lets pass.
const FURTHER_DOUBLINGS: u32 = 3;

/// The stages that the runtime runs as a test of the domain, with `UNCHECKED` after them, and their products.
fn tested(program: &Program) -> Option<(TokenStream, usize)> {
    let list = |values: &[Rational]| {
        Vec::from_iter(values.iter().map(|value| Float::with_val(PRECISION, value)))
    };
    let onto_unit = |low: Rational, high: Rational| {
        let width = high.clone() - &low;
        [-(low + high) / &width, 2 / width]
    };
    let is_sign = program.function.as_deref() == Some(Iteration::Sign.name());
    let (steps, map, doubled) = match program.domain.as_ref()?.region() {
        Region::Disc(radius) => (
            Vec::new(),
            list(&[0.into(), radius.clone().recip()]),
            [0, 0, 1],
        ),
        // The interval holds the moduli of the eigenvalues.
        Region::Interval(low, high) if is_sign => {
            let [shift, slope] = onto_unit(low.clone().square(), high.clone().square());
            (square(), list(&[shift, 0.into(), slope]), [-1, 0, 2])
        }
        Region::Interval(low, high) => (
            Vec::new(),
            list(&onto_unit(low.clone(), high.clone())),
            [-1, 0, 2],
        ),
    };
    let degree = (expansion::degree(&program.scheme) >> steps.len()).clamp(1, 1 << MOST_DOUBLINGS);
    let doublings = (degree.next_power_of_two().ilog2() + FURTHER_DOUBLINGS).min(MOST_DOUBLINGS);
    let (products, outputs) = (steps.len() + doublings as usize, vec![map]);
    let map = scheme(&Scheme { steps, outputs }, Scalar::F64);
    Some((before_unchecked(map, doubled, doublings), products))
}

fn whole(values: &[i32]) -> Vec<Float> {
    values
        .iter()
        .map(|&value| Float::with_val(PRECISION, value))
        .collect()
}

fn square() -> Vec<Step<Float>> {
    let (left, right) = (whole(&[0, 1]), whole(&[0, 1]));
    vec![Step { left, right }]
}

/// The map, so many times the quadratic with these coefficients, and then `UNCHECKED`.
fn before_unchecked(map: TokenStream, doubled: [i32; 3], doublings: u32) -> TokenStream {
    let (steps, outputs) = (square(), vec![whole(&doubled)]);
    let doubling = scheme(&Scheme { steps, outputs }, Scalar::F64);
    let times = Literal::u32_unsuffixed(doublings);
    quote!(#map.repeated(0).then(&#doubling.repeated(#times).then(&UNCHECKED)))
}

pub fn rational_module(fit: &RationalFit) -> Result<String, Error> {
    let description = lower::rational::lower(Builder::new(Scalar::F64), fit, false)?.description;
    let (map, doublings) = fit.test_of_the_span();
    let [map, form] =
        [map, fit.form()].map(|form| with_solves(&form.scheme, &form.solves, Scalar::F64));
    let test = (
        before_unchecked(map, [-1, 0, 2], doublings),
        doublings as usize,
    );
    Ok(constants(&description, form, Some(test)))
}

pub fn module(program: &Program) -> Result<String, Error> {
    // It also refuses coefficients that `f64` cannot hold.
    let bare = Care {
        normalises: false,
        tests_domain: false,
    };
    let description = lower::fitted::lower(Builder::new(Scalar::F64), program, bare)?.description;
    let mut stages = match &program.composition {
        Some(Composition {
            iteration: Iteration::Polar,
            ..
        }) => {
            return Err(Error::Malformed {
                what: "request",
                reason:
                    "the runtime's schemes take no transposes, so `polar` needs `matfun-gen code`"
                        .into(),
            });
        }
        // Each stage starts afresh, so the work needs the buffers of only one.
        Some(Composition {
            iteration: iteration @ Iteration::Sign,
            stages,
        }) => {
            let alone = |stage| {
                Composition {
                    iteration: *iteration,
                    stages: vec![stage],
                }
                .flat()
            };
            stages.iter().cloned().map(alone).collect()
        }
        _ => vec![program.scheme.clone()],
    };
    stages
        .iter_mut()
        .for_each(|stage| stage.outputs.truncate(1));
    let chain = (stages.iter().rev().map(|stage| scheme(stage, Scalar::F64)))
        .reduce(|next, stage| quote!(#stage.then(&#next)));
    Ok(constants(&description, quote!(#chain), tested(program)))
}

/// The module, from the function's stages and from those that test its domain.
fn constants(
    description: &Description,
    chain: TokenStream,
    test: Option<(TokenStream, usize)>,
) -> String {
    let lines = [
        format!(
            " For `matfun::Function::Scheme`. It computes {}.",
            description.value
        ),
        String::new(),
        format!(" Products: {}.", description.products[0]),
        format!(" Bound: {}", description.bound),
    ];
    let (checked, test) = match test {
        Some((stages, products)) => (
            stages,
            format!(
                " [`UNCHECKED`] after a test of its domain, which takes up to {products} more products."
            ),
        ),
        None => (
            quote!(UNCHECKED),
            " [`UNCHECKED`], as the scheme's file states no domain to test.".to_owned(),
        ),
    };
    let tokens = quote! {
        #[allow(unused_imports)]
        use matfun::tables::{Scheme, Step};
        #(#[doc = #lines])*
        #[allow(clippy::approx_constant, rustdoc::broken_intra_doc_links)]
        pub const UNCHECKED: Scheme<f64> = #chain;
        #[doc = #test]
        #[allow(clippy::approx_constant, dead_code)]
        pub const SCHEME: Scheme<f64> = #checked;
    };
    super::layout("matfun-gen emit --scheme", tokens)
}
