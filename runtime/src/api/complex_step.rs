//! L(A, E) = Im f(A + ihE)/h, for real A and E (Higham and Al-Mohy 2010, section 7.6).
//!
//! Nothing cancels, so h can be tiny. But f must be computed by steps that are real for a real matrix,
//! and whose error has a small derivative. The highest degree of a published method is such.

use super::matrix::staging::{Source, Target};
use super::{Input, Matrix, Options, Output, Scalar};
use crate::base::entry::{Entry, Real, convert, is_finite};
use crate::base::memory::zeroed;
use crate::base::{Error, Order, Report, View, ViewMut};
use crate::dispatch::{Method, Variant};
use crate::functions::Function;
use num_complex::Complex64;

/// The largest entry of hE is about 2 to this power.
const STEP: i32 = -64;

pub fn frechet<T: Scalar>(
    options: &Options,
    function: Function,
    (a, direction): (
        &(impl Input<Scalar = T> + ?Sized),
        &(impl Input<Scalar = T> + ?Sized),
    ),
    value: &mut (impl Output<Scalar = T> + ?Sized),
    derivative: &mut (impl Output<Scalar = T> + ?Sized),
) -> Result<Report, Error> {
    options.plain_method()?;
    let method = match function {
        _ if T::Working::PARTS == 2 => {
            return Err(Error::Parameter("the complex step needs real matrices"));
        }
        Function::Exp => Method::PadeExp,
        Function::Cos | Function::Sin => Method::JointCosSin,
        _ => {
            return Err(Error::Parameter(
                "the complex step takes only exp, cos and sin",
            ));
        }
    };
    let (a, e) = (Source::square(a)?, Source::square(direction)?);
    let (n, parts) = (a.view().rows, [a.view(), e.view()]);
    parts.iter().try_for_each(View::check_finite)?;
    let place = |order, at: usize| {
        if order == Order::RowMajor {
            at
        } else {
            at % n * n + at / n
        }
    };
    let part =
        |index: usize, at| convert::<_, f64>(parts[index].entries[place(parts[index].order, at)]);
    let largest = (0..n * n).fold(f64::MIN_POSITIVE, |most, at| part(1, at).abs().max(most));
    let step = STEP - largest.exponent();
    let mut entries = zeroed(n * n)?;
    for (at, z) in entries.iter_mut().enumerate() {
        *z = Complex64::new(part(0, at), part(1, at).times_power_of_two(step));
    }
    let (f, report) = evaluate(
        options.choose(method, Variant::TopDegree),
        function,
        n,
        entries,
    )?;

    let (mut value, mut derivative) = (Target::square(value, n)?, Target::square(derivative, n)?);
    let store = |result: ViewMut<T::Working>, part: &dyn Fn(Complex64) -> f64| {
        for (at, &z) in f.as_slice().iter().enumerate() {
            result.entries[place(result.order, at)] = convert(part(z));
        }
        result
            .entries
            .iter()
            .all(|&entry| is_finite(entry))
            .then_some(())
            .ok_or(Error::Overflow)
    };
    store(value.view(), &|z| z.re)?;
    store(derivative.view(), &|z| z.im.times_power_of_two(-step))?;
    value.finish().and(derivative.finish()).map(|()| report)
}

/// It is not generic, so that a debug build compiles it once. Any other does where it is called.
#[cfg_attr(not(debug_assertions), inline)]
fn evaluate(
    options: Options,
    function: Function,
    n: usize,
    entries: Vec<Complex64>,
) -> Result<(Matrix<Complex64>, Report), Error> {
    let z = Matrix::new(n, n, Order::RowMajor, entries)?;
    let mut f = z.blank(n)?;
    let report = options.workspace().evaluate_into(&z, function, &mut f)?;
    // The imaginary part of a tiny exponential has underflowed.
    let largest = (f.as_slice().iter()).fold(0.0, |most, z| z.re.abs().max(most));
    let least = (f64::MIN_POSITIVE / f64::EPSILON).times_power_of_two(-STEP);
    if matches!(function, Function::Exp) && n > 0 && largest < least {
        return Err(Error::PrecisionLost);
    }
    Ok((f, report))
}
