//! Every symbol with a type's letter, in the order of the header.

use std::ffi::{c_int, c_void};

use matfun::{Complex, Function, Options, Scalar};

use crate::action::{Job, Operand, apply};
use crate::arrays::{In, Out, Text};
use crate::call::{Given, call, function};
use crate::{dense, enclose};

/// The arguments are checked as far as they can be, but a function is as unsafe as its header says.
macro_rules! export {
    ($letter:ident: $(fn $name:ident $arguments:tt $body:block)*) => {$(
        #[unsafe(export_name = concat!("matfun_", stringify!($letter), stringify!($name)))]
        unsafe extern "C" fn $name $arguments -> c_int $body
    )*};
}

macro_rules! plain {
    ($letter:ident: $($name:ident = $function:expr,)*) => {$(
        export! { $letter:
            fn $name(n: usize, count: usize, a: In<T>, result: Out<T>) {
                evaluate_with(None, Ok($function), [n, n, count], a, result)
            }
        }
    )*};
}

fn evaluate_with<T: Scalar>(
    given: Option<&Given>,
    function: Result<Function, matfun::Error>,
    shape: [usize; 3],
    a: In<T>,
    result: Out<T>,
) -> c_int {
    call(given, shape[2], |call| {
        dense::evaluate(call, function?, shape, a, result)
    })
}

macro_rules! dense {
    ($($letter:ident = $scalar:ty: $real:ty),*) => {$(const _: () = {
        type T = $scalar;
        plain! { $letter:
            exp = Function::Exp,
            expm1 = Function::Expm1,
            cos = Function::Cos,
            sin = Function::Sin,
            tan = Function::Tan,
            cosh = Function::Cosh,
            sinh = Function::Sinh,
            tanh = Function::Tanh,
            log = Function::Log,
            sqrt = Function::Sqrt,
            inverse_sqrt = Function::Power(-0.5),
            sign = Function::Sign,
        }
        export! { $letter:
            fn evaluate(name: Text, n: usize, count: usize, a: In<T>, result: Out<T>, given: Option<&Given>) {
                evaluate_with(given, function(name), [n, n, count], a, result)
            }
            fn power(n: usize, count: usize, a: In<T>, exponent: f64, result: Out<T>, given: Option<&Given>) {
                evaluate_with(given, Ok(Function::Power(exponent)), [n, n, count], a, result)
            }
            fn root(n: usize, count: usize, a: In<T>, degree: c_int, result: Out<T>, given: Option<&Given>) {
                evaluate_with(given, Ok(Function::Root(degree.max(0) as u32)), [n, n, count], a, result)
            }
            fn phi(n: usize, count: usize, a: In<T>, order: c_int, result: Out<T>, given: Option<&Given>) {
                evaluate_with(given, Ok(Function::Phi(order as usize)), [n, n, count], a, result)
            }
            fn phis(n: usize, count: usize, a: In<T>, orders: usize, results: Out<T>, given: Option<&Given>) {
                call(given, count, |call| dense::phis(call, [n, n, count], a, orders, results))
            }
            fn sin_cos(n: usize, count: usize, a: In<T>, sine: Out<T>, cosine: Out<T>, given: Option<&Given>) {
                call(given, count, |call| dense::pair(call, [n, n, count], a, [sine, cosine], Options::sin_cos_batch))
            }
            fn sinh_cosh(n: usize, count: usize, a: In<T>, sine: Out<T>, cosine: Out<T>, given: Option<&Given>) {
                call(given, count, |call| dense::pair(call, [n, n, count], a, [sine, cosine], Options::sinh_cosh_batch))
            }
            fn wave(n: usize, count: usize, a: In<T>, time: f64, cosine: Out<T>, sine: Out<T>, given: Option<&Given>) {
                let batch = |options: &Options, n, a: &[T], both: &mut [T]| options.wave_batch(n, a, time, both);
                call(given, count, |call| dense::pair(call, [n, n, count], a, [cosine, sine], batch))
            }
            fn sqrt_and_inverse(n: usize, count: usize, a: In<T>, root: Out<T>, inverse: Out<T>, given: Option<&Given>) {
                call(given, count, |call| dense::sqrt_and_inverse(call, [n, n, count], a, [root, inverse]))
            }
            fn unitary(n: usize, count: usize, h: In<T>, result: Out<<T as Scalar>::Complex>, given: Option<&Given>) {
                call(given, count, |call| dense::unitary(call, [n, n, count], h, result))
            }
            fn polar(lines: usize, length: usize, count: usize, a: In<T>, u: Out<T>, given: Option<&Given>) {
                call(given, count, |call| dense::polar(call, [lines, length, count], a, u))
            }
            fn gramian(
                layout: c_int, n: usize, count: usize, a: In<T>, q: In<T>, time: f64, exp: Out<T>, integral: Out<T>,
                given: Option<&Given>
            ) {
                call(given, count, |call| dense::gramian(call, layout, [n, n, count], [a, q], time, [exp, integral]))
            }
            fn analytic(
                f: Option<dense::Derivatives>, context: *mut c_void, n: usize, count: usize, a: In<T>, result: Out<T>,
                given: Option<&Given>
            ) {
                call(given, count, |call| dense::analytic(call, (f, context), [n, n, count], a, result))
            }
            fn frechet(
                name: Text, n: usize, count: usize, a: In<T>, e: In<T>, value: Out<T>, derivative: Out<T>,
                given: Option<&Given>
            ) {
                call(given, count, |call| dense::frechet(call, function(name)?, [n, n, count], [a, e], [value, derivative]))
            }
            fn adjoint(name: Text, n: usize, count: usize, a: In<T>, g: In<T>, result: Out<T>, given: Option<&Given>) {
                call(given, count, |call| dense::adjoint(call, function(name)?, [n, n, count], [a, g], result))
            }
            fn enclose(
                name: Text, n: usize, count: usize, a: In<T>, a_radius: In<$real>, midpoint: Out<T>, radius: Out<$real>,
                given: Option<&Given>
            ) {
                let real = |entry: T| Complex::<$real>::from(entry).re;
                call(given, count, |call| enclose::each(call, function(name)?, [n, n, count], (a, a_radius), (midpoint, radius), real))
            }
            fn condition(
                name: Text, layout: c_int, n: usize, count: usize, a: In<T>, result: Out<f64>, given: Option<&Given>
            ) {
                call(given, count, |call| dense::condition(call, function(name)?, layout, [n, n, count], a, result))
            }
        }
    };)*};
}
dense!(s = f32: f32, d = f64: f64, c = Complex<f32>: f32, z = Complex<f64>: f64);

macro_rules! actions {
    ($($letter:ident = $scalar:ty),*) => {$(const _: () = {
        type T = $scalar;
        export! { $letter:
            fn action(
                name: Text, a: Option<&Operand<T>>, time_count: usize, times: In<f64>, vector_count: usize, v: In<T>,
                result: Out<T>, given: Option<&Given>
            ) {
                call(given, 0, |call| {
                    let (function, times) = (Some(function(name)?), call.arrays.input(times, [time_count, 1, 1])?);
                    apply(call, a, Job { function, times, v, vector_count, result })
                })
            }
            fn phi_action(
                a: Option<&Operand<T>>, time: f64, vector_count: usize, v: In<T>, result: Out<T>, given: Option<&Given>
            ) {
                call(given, 0, |call| apply(call, a, Job { function: None, times: &[time], v, vector_count, result }))
            }
        }
    };)*};
}
actions!(d = f64, z = Complex<f64>);
