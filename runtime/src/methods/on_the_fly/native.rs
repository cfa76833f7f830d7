//! The table-free exponential in machine numbers.

use super::NumberSystem;
use crate::base::entry::{Real, is_finite, size, times_power_of_two};
use crate::base::memory::zeroed;
use crate::base::{Error, Report, Threads, View};
use crate::dispatch::{Compiled, Task};
use crate::linalg::large::multiply_packed;
use core::marker::PhantomData;
use num_complex::Complex;

pub fn exp<T: Compiled>(task: &Task<T>, a: View<'_, T>, result: &mut [T]) -> Result<Report, Error> {
    let (entries, report) = super::exp(
        &Native(task.threads, PhantomData),
        a.rows,
        a.entries,
        task.tolerance.log2(),
    )?;
    result.copy_from_slice(&entries);
    Ok(report)
}

struct Native<T>(Threads, PhantomData<T>);

impl<T: Compiled> NumberSystem for Native<T> {
    type Number = T;

    fn number(&self, value: f64) -> T {
        T::from_complex(T::Real::of(value).into())
    }

    fn times_plus(&self, a: &T, b: &T, c: &T) -> T {
        T::from_complex(a.to_complex() * b.to_complex() + c.to_complex())
    }

    fn scaled(&self, a: &T, divisor: f64, exponent: i32) -> T {
        times_power_of_two(
            T::from_complex(a.to_complex() / T::Real::of(divisor)),
            exponent,
        )
    }

    fn exponent(&self, a: &T) -> Option<i32> {
        (*a != T::default()).then(|| size(*a).exponent())
    }

    fn approximate(&self, a: &T) -> Complex<f64> {
        Complex::new(a.to_complex().re.widen(), a.to_complex().im.widen())
    }

    fn exp(&self, a: &T) -> Result<T, Error> {
        Ok(T::from_complex(a.to_complex().exp()))
    }

    fn product(&self, n: usize, a: &[T], b: &[T]) -> Result<Vec<T>, Error> {
        let mut product = zeroed(n * n)?;
        multiply_packed(T::large(), n, &mut product, [a, b], self.0);
        if product.iter().all(|&entry| is_finite(entry)) {
            Ok(product)
        } else {
            Err(Error::Overflow)
        }
    }
}
