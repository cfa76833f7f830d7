//! Real powers: T^(k + f) = T^k·exp(f·log T), for an integer k and |f| < 1.

use super::log::{Logarithm, middle_exponent};
use super::{Computed, Settings, domain};
use crate::functions::Entire;
use crate::matrix::home::AnySize;
use crate::memory::Heap;
use crate::scalar::Real;
use crate::schur::{Field, Schur, Square, blocks, scalars};
use crate::{Report, route};

/// A power of any matrix by repeated squaring, for a whole exponent that is not negative.
pub fn natural<T: Field>(a: &Square<T>, mut exponent: f64) -> Computed<T> {
    let (mut square, mut result, mut squarings, mut products) = (a.copy()?, None, 0, 0);
    while exponent >= 1.0 {
        if exponent % 2.0 == 1.0 {
            products += u32::from(result.is_some());
            result =
                Some(result.map_or_else(|| square.copy(), |part: Square<T>| part.times(&square))?);
        }
        exponent = (0.5 * exponent).floor();
        if exponent >= 1.0 {
            square = square.times(&square)?;
            square.check_range()?;
            squarings += 1;
        }
    }
    let report = Report::new("squaring", squarings, squarings + products);
    Ok((result.map_or_else(|| a.identity(), Ok)?, report))
}

/// T to this power. It may reorder the form.
pub fn evaluate<T: Field>(form: &mut Schur<T>, exponent: f64, settings: &Settings) -> Computed<T> {
    if exponent.fract() == 0.0 {
        return whole(&form.t, exponent);
    }
    let rank = domain::gather_zeros(form)?;
    if rank == form.t.n {
        return regular(&form.t, exponent, settings);
    }
    // [[B, C], [0, 0]]^t = B^(t − 1)·[[B, C], [0, 0]].
    let mut factor = form.t.blank()?;
    if rank == 0 {
        return Ok((factor, Report::new("schur", 0, 0)));
    }
    let (part, report) = regular(&form.t.part(0..rank)?, exponent - 1.0, settings)?;
    factor.place(&part, 0, 0);
    Ok((factor.times(&form.t)?, report.and_products(1)))
}

fn whole<T: Field>(t: &Square<T>, exponent: f64) -> Computed<T> {
    let mut base = t.copy()?;
    if exponent < 0.0 {
        blocks::invert(&mut base);
    }
    natural(&base, exponent.abs())
}

fn regular<T: Field>(t: &Square<T>, exponent: f64, settings: &Settings) -> Computed<T> {
    // The exponential would turn a large logarithm's rounding into relative error.
    let scale = f64::power_of_two(middle_exponent(t));
    let mut scaled = t.copy()?;
    scaled.scale(scale.recip());
    let Logarithm {
        mut value, report, ..
    } = Logarithm::new(&scaled, settings, false)?;
    value.scale(exponent.fract());
    value.check_range()?;
    let (task, mut result) = (settings.task(Entire::EXP)?, scaled);
    let exp = route::single::<T, AnySize>(
        &task,
        value.input(),
        &mut [result.output()],
        &mut Heap::new(),
    )?;
    result.scale(scale.powf(exponent.fract()));
    let mut products = exp.products();
    if exponent.abs() > 1.0 {
        let (factor, report) = whole(t, exponent.trunc())?;
        result = result.times(&factor)?;
        products += report.products() + 1;
    }
    blocks::set_diagonal(&mut result, t, &|z| scalars::power(z, exponent));
    Ok((result, report.and_products(products)))
}
