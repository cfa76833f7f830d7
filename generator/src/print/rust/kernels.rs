//! The kernels for small matrices, as Rust that is generic over the runtime's vectors.

use super::tokens::literal;
use crate::lower::kernel::graph::{Graph, Operand, Operation};
use crate::lower::kernel::reduction::{POWERS, Reduction};
use crate::lower::kernel::series::{Exp, split};
use crate::lower::kernel::{Block, Kernel};
use crate::math::Scalar;
use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};
use rug::Float;
use rug::float::{Constant, Round};

pub fn module(exp: &Exp, kernels: &[Kernel]) -> TokenStream {
    let (sizes, constants) = (
        kernels.iter().map(size),
        Scalar::ALL.map(|scalar| constants(exp, scalar)),
    );
    let reduced = kernels.iter().filter(|kernel| kernel.reduction.is_some());
    let largest = number(reduced.map(|kernel| kernel.size).max().unwrap_or(0));
    quote! {
        #![doc = " Unrolled kernels for small matrices."]
        /// Up to this size a polynomial is evaluated by Cayley and Hamilton's theorem.
        pub const LARGEST_REDUCED: usize = #largest;
        /// The constants of exp at those sizes.
        pub struct ExpConstants<R: 'static> {
            /// The Taylor coefficients of exp − 1.
            pub series: &'static [R],
            /// The scaling brings ‖X²‖ below the square of this.
            pub reach: R,
            /// log 2 as a sum of two. The product of the first with any exponent is exact.
            pub log_two: [R; 2],
            /// The same for π.
            pub pi: [R; 2],
        }
        #(#constants)*
        /// What a kernel may do with N×N matrices. The runtime lays them in vectors.
        pub trait Arithmetic<const N: usize> {
            /// A coefficient.
            type Real: Copy;
            /// A real number for each matrix that is worked on at once.
            type Weight: Copy;
            /// A real or complex number for each.
            type Entry: Copy;
            /// A column of each.
            type Column: Copy;
            /// The registers that a column takes.
            const COLUMN_REGISTERS: usize;
            /// The same value for each matrix.
            fn constant(value: Self::Real) -> Self::Entry;
            /// One row of a column.
            fn entry(column: &Self::Column, row: usize) -> Self::Entry;
            /// a + b.
            fn plus(a: Self::Entry, b: Self::Entry) -> Self::Entry;
            /// a·b.
            fn times(a: Self::Entry, b: Self::Entry) -> Self::Entry;
            /// c + a·b.
            fn times_plus(a: Self::Entry, b: Self::Entry, c: Self::Entry) -> Self::Entry;
            /// c − a·b.
            fn times_minus(a: Self::Entry, b: Self::Entry, c: Self::Entry) -> Self::Entry;
            /// a·weight.
            fn weighted(a: Self::Entry, weight: Self::Weight) -> Self::Entry;
            /// column·a.
            fn scaled(column: Self::Column, a: Self::Entry) -> Self::Column;
            /// sum + column·a.
            fn scaled_plus(column: Self::Column, a: Self::Entry, sum: Self::Column) -> Self::Column;
            /// The column with `a` added to one row.
            fn plus_at(column: Self::Column, row: usize, a: Self::Entry) -> Self::Column;
        }
        /// The kernels for N×N matrices, which are arrays of columns.
        pub trait Kernels<const N: usize> {
            /// The operations of `polynomial` apart from Horner's rule, which takes N for each
            /// degree from N up. It is `None` where a scheme takes fewer.
            const REDUCTION: Option<usize> = None;
            /// Hands each column of left·right to `store`, with its index.
            fn multiply<A: Arithmetic<N>>(
                left: &[A::Column; N],
                right: &[A::Column; N],
                store: impl FnMut(usize, A::Column),
            );
            /// Σ series_k·(factor·X)^k, from X, X² and the powers of the factor from the first up. The
            /// series has at least N terms. The result is `None` if `REDUCTION` is.
            #[inline(always)]
            fn polynomial<A: Arithmetic<N>>(
                _powers: [&[A::Column; N]; 2],
                _weights: [A::Weight; N],
                _series: &[A::Real],
            ) -> Option<[A::Column; N]> {
                None
            }
        }
        /// It has the kernels of each size.
        pub struct Emitted;
        #(#sizes)*
    }
}

fn constants(exp: &Exp, scalar: Scalar) -> TokenStream {
    let nearest = |value: &Float| literal(scalar.text(value, Round::Nearest));
    let (series, reach) = (
        Vec::from_iter(exp.series().iter().map(nearest)),
        nearest(&exp.reach),
    );
    let [log_two, pi] = [Constant::Log2, Constant::Pi]
        .map(|constant| split(constant, scalar).each_ref().map(nearest));
    let (real, name) = (
        format_ident!("{}", scalar.name()),
        format_ident!("EXP_{}", scalar.name().to_uppercase()),
    );
    let summary = format!(
        " In `{real}`. The certified θ of degree {} covers the reach at every shipped tolerance.",
        exp.degree
    );
    quote! {
        #[doc = #summary]
        pub const #name: ExpConstants<#real> = ExpConstants {
            series: &[#(#series),*],
            reach: #reach,
            log_two: [#(#log_two),*],
            pi: [#(#pi),*],
        };
    }
}

fn number(value: usize) -> Literal {
    Literal::usize_unsuffixed(value)
}

fn operand(operand: Operand) -> TokenStream {
    match operand {
        Operand::Step(index) => {
            let name = format_ident!("t{index}");
            quote!(#name)
        }
        Operand::Row(row) => {
            let row = number(row);
            quote!(#row)
        }
        Operand::Input(name) => {
            let name = format_ident!("{name}");
            quote!(#name)
        }
        Operand::Element(array, index) => {
            let (array, index) = (format_ident!("{array}"), number(index));
            quote!(#array[#index])
        }
    }
}

fn steps(graph: &Graph) -> TokenStream {
    let lines = (graph.steps.iter().enumerate()).map(|(index, (operation, operands))| {
        let method = match operation {
            Operation::Constant => quote!(constant),
            Operation::Entry => quote!(entry),
            Operation::Plus => quote!(plus),
            Operation::Times => quote!(times),
            Operation::TimesPlus => quote!(times_plus),
            Operation::TimesMinus => quote!(times_minus),
            Operation::Weighted => quote!(weighted),
            Operation::Scaled => quote!(scaled),
            Operation::ScaledPlus => quote!(scaled_plus),
            Operation::PlusAt => quote!(plus_at),
        };
        let borrow = (*operation == Operation::Entry).then(|| quote!(&));
        let (name, operands) = (
            operand(Operand::Step(index)),
            operands.iter().copied().map(operand),
        );
        quote!(let #name = A::#method(#borrow #(#operands),*);)
    });
    lines.collect()
}

/// A block whose value is the array of the results.
fn array(graph: &Graph) -> TokenStream {
    let (steps, results) = (steps(graph), graph.results.iter().copied().map(operand));
    quote!({ #steps [#(#results),*] })
}

fn size(kernel: &Kernel) -> TokenStream {
    let (n, [by_scheme, by_reduction]) = (kernel.size, kernel.counts);
    let summary = [
        format!(" {n}×{n}. A product takes {} operations.", n.pow(3)),
        format!(
            " exp after X², alone and in a batch together: {by_scheme} vector instructions by its scheme, {by_reduction} reduced."
        ),
    ];
    let choice = (kernel.blocks.iter().rev())
        .map(|block| (number(block.column_registers), columns(n, block)))
        .reduce(|(most, narrower), (limit, wider)| {
            let test = quote!(if const { A::COLUMN_REGISTERS <= #limit } #wider else #narrower);
            (most, test)
        })
        .map(|(_, choice)| choice);
    let polynomial = (kernel.reduction.as_ref()).map(|reduction| polynomial(n, reduction));
    let n = number(n);
    quote! {
        #(#[doc = #summary])*
        impl Kernels<#n> for Emitted {
            #[inline(always)]
            fn multiply<A: Arithmetic<#n>>(
                left: &[A::Column; #n],
                right: &[A::Column; #n],
                mut store: impl FnMut(usize, A::Column),
            ) {
                #choice
            }
            #polynomial
        }
    }
}

/// The whole product, a block at a time.
fn columns(n: usize, block: &Block) -> TokenStream {
    let (steps, results) = (steps(&block.graph), &block.graph.results);
    let is_whole = results.len() == n;
    let stores = results.iter().enumerate().map(|(index, &result)| {
        let (result, column) = (operand(result), number(index));
        match (is_whole, index) {
            (true, _) => quote!(store(#column, #result);),
            (false, 0) => quote!(store(first, #result);),
            (false, _) => quote!(store(first + #column, #result);),
        }
    });
    let (count, width) = (number(n / results.len()), number(results.len()));
    match results.len() {
        _ if is_whole => quote!({ #steps #(#stores)* }),
        1 => quote!({
            for first in 0..#count {
                let right = &right[first..];
                #steps #(#stores)*
            }
        }),
        _ => quote!({
            for block in 0..#count {
                let first = block * #width;
                let right = &right[first..];
                #steps #(#stores)*
            }
        }),
    }
}

fn polynomial(n: usize, reduction: &Reduction) -> TokenStream {
    let Reduction {
        invariants,
        step,
        sum,
    } = reduction;
    let count = invariants.operations(n) + sum.operations(n) + n.saturating_sub(3) * n.pow(3);
    let name = |power: usize| format_ident!("{}", POWERS[power - 1]);
    let square = if n > 2 { quote!(x2) } else { quote!(_) };
    let powers = (3..n).map(|power| {
        let (name, lower) = (name(power), name(power - 1));
        let borrow = (power > 3).then(|| quote!(&));
        quote! {
            let mut #name = *x;
            Self::multiply::<A>(#borrow #lower, x, #[inline(always)] |index, column| #name[index] = column);
        }
    });
    let highest = (0..n).map(number);
    let ([invariants, step, sum], count, n) =
        ([invariants, step, sum].map(array), number(count), number(n));
    quote! {
        const REDUCTION: Option<usize> = Some(#count);
        #[inline(always)]
        fn polynomial<A: Arithmetic<#n>>(
            [x, #square]: [&[A::Column; #n]; 2],
            weights: [A::Weight; #n],
            series: &[A::Real],
        ) -> Option<[A::Column; #n]> {
            let (lower, highest) = series.split_last_chunk::<#n>()?;
            let e = #invariants;
            let mut r = [#(A::constant(highest[#highest])),*];
            for &coefficient in lower.iter().rev() {
                r = #step;
            }
            #(#powers)*
            Some(#sum)
        }
    }
}
