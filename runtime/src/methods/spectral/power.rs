//! Real powers: T^(k + f) = T^k·exp(f·log T), for an integer k and |f| < 1.

use super::log::{Logarithm, middle_exponent};
use super::options::{Computed, Estimated, WideOptions};
use super::{whole, zeros};
use crate::base::Report;
use crate::base::entry::Real;
use crate::base::memory::{Heap, collected};
use crate::dispatch::{self, Compiled};
use crate::functions::SchemeFunction;
use crate::linalg::closed_forms::Exponent;
use crate::linalg::schur::{Field, Schur, Square, blocks, scalars, sylvester};
use faer::MatMut;

/// A product cancels if it falls this far below its factors, times √n. Those of a normal T fall by √n at most.
const CANCELLATION: f64 = 16.0;

/// T to a power that is not whole. It may reorder the form. The error is that of cancellation, or zero.
pub fn evaluate<T: Field + Compiled>(
    form: &mut Schur<T>,
    exponent: Exponent,
    settings: &WideOptions,
) -> Estimated<T> {
    let rank = zeros::gather(form)?;
    if rank == form.t.n {
        return regular(&form.t, exponent, settings);
    }
    // [[B, C], [0, 0]]^t = [[F, F·B⁻¹·C], [0, 0]] with F = B^t.
    let mut result = form.t.blank()?;
    if rank == 0 {
        return Ok((result, Report::new("schur", 0, 0), 0.0));
    }
    let (part, report, error) = regular(&form.t.part(0..rank)?, exponent, settings)?;
    result.place(&part, 0, 0);
    let (b, c, _, null) = form.t.view().split_at(rank, rank);
    let mut corner = result.view_mut().split_at_mut(rank, rank).1;
    let mut entries = collected((0..rank * c.ncols()).map(|at| c[(at % rank, at / rank)]))?;
    let mut solved = MatMut::from_column_major_slice_mut(&mut entries, rank, c.ncols());
    sylvester::solve([b, null], 1.0, solved.as_mut(), part.par());
    T::product(
        corner.as_mut(),
        false,
        1.0,
        [part.view(), solved.as_ref()],
        part.par(),
    );
    Ok((result, report.and_products(1), error))
}

fn whole_part<T: Field + Compiled>(t: &Square<T>, exponent: f64) -> Computed<T> {
    let mut base = t.copy()?;
    if exponent < 0.0 {
        blocks::invert(&mut base)?;
    }
    let (power, report, _) = whole::raise(&base, exponent.abs(), None)?;
    Ok((power, report))
}

fn regular<T: Field + Compiled>(
    t: &Square<T>,
    exponent: Exponent,
    settings: &WideOptions,
) -> Estimated<T> {
    // The exponential would turn a large logarithm's rounding into relative error.
    let scale = f64::power_of_two(middle_exponent(t));
    let mut scaled = t.copy()?;
    scaled.scale(scale.recip());
    let Logarithm {
        mut value, report, ..
    } = Logarithm::new(&scaled, settings, false)?;
    let fraction = Exponent {
        value: exponent.value.fract(),
        ..exponent
    };
    value.scale(fraction.value);
    value.check_range()?;
    let (task, mut result) = (settings.task(SchemeFunction::EXP)?, scaled);
    let exp = dispatch::any_size(
        &task,
        value.input(),
        &mut [result.output()],
        &mut Heap::new(),
    )?;
    result.scale(scalars::power(scale.into(), fraction).re);
    let (mut products, mut error) = (exp.products(), 0.0);
    if exponent.value.abs() > 1.0 {
        let (factor, report) = whole_part(t, exponent.value.trunc())?;
        let product = result.times(&factor)?;
        // Beside close eigenvalues near zero T^f is huge, though T^(k + f) is not.
        let fall = result.length() / product.length() * factor.length();
        // What underflows has not cancelled.
        if fall > CANCELLATION * (t.n as f64).sqrt() && product.length().is_normal() {
            error = f64::EPSILON * fall;
        }
        result = product;
        products += report.products() + 1;
    }
    blocks::set_diagonal(&mut result, t, &|z| scalars::power(z, exponent));
    Ok((result, report.and_products(products), error))
}
