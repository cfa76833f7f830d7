//! The scalars of operators.

use crate::api::Scalar;
use faer::c64;
use num_complex::Complex;
use num_traits::NumAssign;

/// An entry of an operator: `f32`, `f64`, `Complex<f32>` or `Complex<f64>`. The trait is sealed.
///
/// ```
/// fn decay<T: matfun::sparse::Number>(rate: T, start: T) -> Result<T, matfun::Error> {
///     Ok(matfun::exp_action(&[[rate]], -1.0, &[start])?[0])
/// }
/// assert!((decay(2.0_f32, 1.0)? - (-2.0_f32).exp()).abs() < 1e-6);
/// # Ok::<(), matfun::Error>(())
/// ```
pub trait Number: Scalar + Arithmetic {}

/// Vectors are in the caller's type, and all other numbers in double precision.
pub trait Arithmetic: Copy + NumAssign {
    const IS_REAL: bool;
    const ROUNDOFF: f64;
    const LEAST_NORMAL: f64;
    /// The time of its arithmetic over that of real numbers.
    const SLOWNESS: f64 = if Self::IS_REAL { 1.0 } else { 3.0 };

    fn to_wide(self) -> c64;
    /// A real type takes the real part.
    fn of_wide(value: c64) -> Self;
    fn conjugated(self) -> Self;
    fn times_real(self, factor: f64) -> Self;
    fn squared_size(self) -> f64;
}

macro_rules! numbers {
    ($($real:ident),*) => {$(
        impl Number for $real {}
        impl Number for Complex<$real> {}

        impl Arithmetic for $real {
            const IS_REAL: bool = true;
            const ROUNDOFF: f64 = $real::EPSILON as f64 / 2.0;
            const LEAST_NORMAL: f64 = $real::MIN_POSITIVE as f64;

            #[inline(always)]
            fn to_wide(self) -> c64 {
                f64::from(self).into()
            }
            #[inline(always)]
            fn of_wide(value: c64) -> Self {
                value.re as $real
            }
            #[inline(always)]
            fn conjugated(self) -> Self {
                self
            }
            #[inline(always)]
            fn times_real(self, factor: f64) -> Self {
                self * factor as $real
            }
            #[inline(always)]
            fn squared_size(self) -> f64 {
                f64::from(self) * f64::from(self)
            }
        }

        impl Arithmetic for Complex<$real> {
            const IS_REAL: bool = false;
            const ROUNDOFF: f64 = $real::ROUNDOFF;
            const LEAST_NORMAL: f64 = $real::LEAST_NORMAL;

            #[inline(always)]
            fn to_wide(self) -> c64 {
                c64::new(self.re.into(), self.im.into())
            }
            #[inline(always)]
            fn of_wide(value: c64) -> Self {
                Self::new(value.re as $real, value.im as $real)
            }
            #[inline(always)]
            fn conjugated(self) -> Self {
                self.conj()
            }
            #[inline(always)]
            fn times_real(self, factor: f64) -> Self {
                self * factor as $real
            }
            #[inline(always)]
            fn squared_size(self) -> f64 {
                self.re.squared_size() + self.im.squared_size()
            }
        }
    )*};
}
numbers!(f32, f64);
