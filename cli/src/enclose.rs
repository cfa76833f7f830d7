//! Midpoints above their proved radii, in place of the function itself.
//!
//! The command rounds too, where it applies `--time` and where it prints decimals. The radii cover both.

use std::time::Instant;

use matfun::{Complex, Function, Order};

use crate::arguments::Arguments;
use crate::array::{Array, Entry};
use crate::compute::{ComputeError, fill_rows, prepare, view};
use crate::failure::{Failure, tell};
use crate::formats::Format;
use crate::input;
use crate::output::Destination;

pub fn run<T: Entry>(
    mut a: Array<T>,
    function: Function,
    arguments: &Arguments,
    destination: Destination,
) -> Result<(), Failure> {
    view(&a)?;
    let (n, shape) = (a.shape.rows, a.shape.with_rows(2 * a.shape.rows));
    let format = destination.format(shape)?;
    let radii = radii_of(&a, arguments)?;
    let (options, _) = prepare(&mut a, arguments)?;
    let start = Instant::now();
    let found = options.enclose_within(&view(&a)?, &view(&radii)?, function);
    let found = found.map_err(ComputeError::from)?;
    if arguments.explain {
        tell(format_args!(
            "seconds: {:.6}",
            start.elapsed().as_secs_f64()
        ));
    }

    let mut entries = shape.zeros().map_err(ComputeError::from)?;
    fill_rows(&mut entries, n, |row, column| {
        let [midpoint, radius] = [&found.midpoint, &found.radius].map(|all| all[(row % n, column)]);
        let (value, size) = (midpoint.widen(), radius.widen().re);
        let is_exact = size == 0.0 && [Complex::ZERO, Complex::ONE].contains(&value);
        match format {
            _ if row < n => midpoint,
            // A printed number is the shortest that reads back to the same double, and is not that double.
            Format::MatrixMarket | Format::Text(_) if !is_exact => {
                above(size + value.l1_norm() * (f64::EPSILON / 2.0))
            }
            _ => radius,
        }
    });
    let order = Order::RowMajor;
    destination.write(
        format,
        &Array {
            shape,
            order,
            entries,
        },
    )?;
    tell(format_args!("proved digits: {}", found.digits));
    Ok(())
}

/// The radii of T·A as it is rounded.
fn radii_of<T: Entry>(a: &Array<T>, arguments: &Arguments) -> Result<Array<T>, Failure> {
    let mut given = a.converted::<Complex<f64>>().map_err(ComputeError::from)?;
    let argument = arguments.radius.as_deref().unwrap_or("0".as_ref());
    match argument.to_str().and_then(|text| text.parse::<f64>().ok()) {
        Some(radius) => given.entries.fill(radius.into()),
        None => {
            given = input::read_square(argument)?
                .converted()
                .map_err(ComputeError::from)?
        }
    }
    view(&given)?;
    let [expected, found] = [a.shape, given.shape].map(|shape| (shape.rows, shape.columns));
    if expected != found {
        return Err(ComputeError::from(matfun::Error::Shape { expected, found }).into());
    }
    let time = arguments.time().unwrap_or(1.0).abs();
    let mut radii = a.converted::<T>().map_err(ComputeError::from)?;
    radii.order = Order::RowMajor;
    fill_rows(&mut radii.entries, expected.1, |row, column| {
        let (radius, size) = (
            given.entry(row, column),
            a.entry(row, column).widen().l1_norm(),
        );
        let rounded = if time == 1.0 { 0.0 } else { size };
        match radius {
            // The library names what is wrong with it.
            _ if radius.im != 0.0 || radius.re < 0.0 => T::narrow(f64::NAN.into()),
            _ if time == 0.0 || radius.re == 0.0 && rounded == 0.0 => T::default(),
            _ => above(time * radius.re + time * rounded * limits::<T>().0),
        }
    });
    Ok(radii)
}

/// The spacing at 1 and the least normal number.
fn limits<T: Entry>() -> (f64, f64) {
    match size_of::<T>() >> u8::from(T::HAS_IMAGINARY_PART) {
        4 => (f32::EPSILON.into(), f32::MIN_POSITIVE.into()),
        _ => (f64::EPSILON, f64::MIN_POSITIVE),
    }
}

/// A number above this one by more than eight roundings, or an underflow, can take away.
fn above<T: Entry>(value: f64) -> T {
    let (spacing, least) = limits::<T>();
    T::narrow((value * (1.0 + 8.0 * spacing) + least).into())
}
