//! Results that come with a proof.

use super::matrix::staging::{Source, Target};
use super::matrix::{check_size, size};
use super::outward::{MOST_DIGITS, store, widened};
use super::scalar::Working;
use super::{Input, Options, Scalar};
use crate::backend::balls::{Balls, is_standard_arithmetic, planes};
use crate::base::allocation::Allocation;
use crate::base::entry::Entry;
use crate::base::{Error, Threads};
use crate::dispatch::Compiled;
use crate::functions::{Family, Function};
use crate::linalg::structure::transpose;
use crate::methods::enclosure::{BEST, INPUT, Request, is_circular, slots, with_planes};
#[cfg(feature = "std")]
use crate::{backend::balls::Bound, base::Order, base::View, methods::enclosure::Oracle};
use num_complex::Complex64;

/// A midpoint and a radius for each entry of a result, with |true entry − midpoint| ≤ radius proved.
///
/// ```
/// let e: matfun::Enclosure<_> = matfun::enclose(&[[0.0_f64, 1.0], [0.0, 1.0]], matfun::Function::Exp)?;
/// assert!((e.midpoint[1][1] - std::f64::consts::E).abs() <= e.radius[1][1]);
/// assert!(e.digits >= 14 && e.radius[1][0] == 0.0);
/// # Ok::<(), matfun::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Enclosure<M> {
    /// The midpoints.
    pub midpoint: M,
    /// The radii. A complex entry lies in a disc, whose radius is the real part here.
    pub radius: M,
    /// The largest d up to 17 for which each radius is at most 10⁻ᵈ of the largest part of a midpoint, or else 0.
    pub digits: u32,
}

/// f(A), with a radius around each entry that is proved to hold the true value.
///
/// The function is exp, expm1, φ, cos, sin, tan, cosh, sinh or tanh, or with `std` log, a root or a power. The radii
/// count truncation, rounding and underflow, and are 0 for the zeros that the structure of A proves.
///
/// exp and its relatives run on midpoints and radii (Rump 1999), at three products for each of the plain call's. The
/// others prove the plain result by its residual. The work is in `f64`, and again in double-double if that proves fewer
/// than eight digits, or beyond 64 rows three. Without an allocator it is on the stack, in `f64` alone.
///
/// # Errors
/// Those of the plain function, [`Error::Unproved`] where no useful bound can be proved, and [`Error::Parameter`] for
/// another function, or on a thread that does not round to nearest or flushes subnormal numbers.
///
/// ```
/// let root = matfun::enclose(&[[4.0_f64, 5.0], [0.0, 9.0]], matfun::Function::Sqrt)?;
/// assert!((root.midpoint[0][1] - 1.0).abs() <= root.radius[0][1] && root.digits >= 13);
/// # Ok::<(), matfun::Error>(())
/// ```
#[inline]
pub fn enclose<A: Input + ?Sized>(a: &A, function: Function) -> Result<Enclosure<A::Owned>, Error> {
    Options::new().enclose(a, function)
}

/// [`enclose`] for all matrices at once whose entries lie within these radii of those of A.
///
/// The radii are real and not negative. Around real entries they are those of intervals, and around complex ones of discs.
///
/// ```
/// let decay = matfun::enclose_within(&[[-1.0_f64]], &[[0.01]], matfun::Function::Exp)?;
/// let (midpoint, radius) = (decay.midpoint[0][0], decay.radius[0][0]);
/// assert!(midpoint - radius < (-1.01_f64).exp() && (-0.99_f64).exp() < midpoint + radius && radius < 0.004);
/// # Ok::<(), matfun::Error>(())
/// ```
#[inline]
pub fn enclose_within<A: Input + ?Sized>(
    a: &A,
    radius: &(impl Input<Scalar = A::Scalar> + ?Sized),
    function: Function,
) -> Result<Enclosure<A::Owned>, Error> {
    Options::new().enclose_within(a, radius, function)
}

impl Options {
    /// [`enclose`] with these options. It takes no named method, floor or pseudo.
    ///
    /// The [tolerance](Self::tolerance) may be any positive number. Where a radius exceeds that share of the largest
    /// entry, the work is repeated in double-double. The radii say what that has achieved.
    ///
    /// ```
    /// let a = [[0.0, -1e6], [1e6, 0.0]];
    /// let tight = matfun::Options::new().tolerance(1e-15).enclose(&a, matfun::Function::Exp)?;
    /// assert!(tight.digits >= 15 && matfun::enclose(&a, matfun::Function::Exp)?.digits < 11);
    /// # Ok::<(), matfun::Error>(())
    /// ```
    #[inline]
    pub fn enclose<A: Input + ?Sized>(
        &self,
        a: &A,
        function: Function,
    ) -> Result<Enclosure<A::Owned>, Error> {
        self.enclose_any(a, None::<&A>, function)
    }

    /// [`enclose_within`] with these options, as for [`Options::enclose`].
    ///
    /// ```
    /// let log = matfun::Options::new().threads(1).enclose_within(&[[1.0]], &[[1e-6]], matfun::Function::Log)?;
    /// assert!(log.radius[0][0] > 1e-6 && log.radius[0][0] < 3e-6);
    /// # Ok::<(), matfun::Error>(())
    /// ```
    #[inline]
    pub fn enclose_within<A: Input + ?Sized>(
        &self,
        a: &A,
        radius: &(impl Input<Scalar = A::Scalar> + ?Sized),
        function: Function,
    ) -> Result<Enclosure<A::Owned>, Error> {
        self.enclose_any(a, Some(radius), function)
    }

    #[inline]
    fn enclose_any<A: Input + ?Sized, R: Input<Scalar = A::Scalar> + ?Sized>(
        &self,
        a: &A,
        radius: Option<&R>,
        function: Function,
    ) -> Result<Enclosure<A::Owned>, Error> {
        let n = size(a)?;
        slots(function)?;
        radius.map_or(Ok(()), |radius| check_size(radius, n))?;
        #[cfg(feature = "std")]
        if self.check_automatic().and(self.check_uncut()).is_err() {
            return Err(Error::Parameter(
                "an enclosure takes no named method, floor or pseudo",
            ));
        }
        #[cfg(feature = "alloc")]
        if self
            .given_tolerance()
            .is_some_and(|tolerance| tolerance.is_nan() || tolerance <= 0.0)
        {
            return Err(Error::Parameter(
                "the tolerance of an enclosure must be positive",
            ));
        }
        if !is_standard_arithmetic() {
            return Err(Error::Parameter(
                "an enclosure needs a thread that rounds to nearest and keeps subnormal numbers",
            ));
        }
        let (midpoint, digits) = (a.blank(n)?, MOST_DIGITS);
        let mut result = Enclosure {
            midpoint,
            radius: a.blank(n)?,
            digits,
        };
        if n == 0 {
            return Ok(result);
        } else if const { Working::<A::Scalar>::PARTS == 2 } || is_circular(function) {
            self.on_balls::<Complex64, A, R>(a, radius, function, &mut result)?;
        } else {
            self.on_balls::<f64, A, R>(a, radius, function, &mut result)?;
        }
        Ok(result)
    }

    #[inline]
    fn on_balls<T, A, R>(
        &self,
        a: &A,
        radius: Option<&R>,
        function: Function,
        result: &mut Enclosure<A::Owned>,
    ) -> Result<(), Error>
    where
        T: Entry<Real = f64> + Compiled + Scalar,
        A: Input + ?Sized,
        R: Input<Scalar = A::Scalar> + ?Sized,
    {
        let (n, slots) = (a.dimensions().0, slots(function)?);
        let is_entire = !matches!(function.family()?, Family::Spectral(_));
        let solves = !is_entire || matches!(function, Function::Tan | Function::Tanh);
        let may_be_large = A::Allocation::MAY_BE_LARGE;
        let (products, large) = (
            may_be_large.then(f64::large),
            (may_be_large && solves).then(T::large),
        );
        products.map_or(Ok(()), |kernels| kernels.prepare(n, false))?;
        large.map_or(Ok(()), |kernels| kernels.prepare(n, true))?;
        #[cfg(feature = "alloc")]
        let threads = Threads(self.thread_limit());
        #[cfg(not(feature = "alloc"))]
        let threads = Threads(1);
        // As f(Aᵀ) = f(A)ᵀ, a matrix that lies by rows is read as its transpose.
        let (source, around) = (Source::square(a)?, radius.map(Source::square).transpose()?);
        let (a, around) = (source.view(), around.as_ref().map(Source::view));
        let (mut midpoints, mut radii) = (
            Target::square(&mut result.midpoint, n)?,
            Target::square(&mut result.radius, n)?,
        );

        with_planes::<A::Allocation>(n, planes(slots, T::PARTS) + 1, &mut |exponents, memory| {
            let mut balls = Balls::<T>::new(n, slots, memory, products, threads);
            balls.load(INPUT, a.entries.iter().map(|&entry| widened(entry)));
            if !balls.extent(INPUT)[1].is_finite() {
                a.check_finite()?;
            }
            if let Some(around) = around {
                let given = around.entries.iter().map(|&entry| widened(entry));
                if !given
                    .clone()
                    .all(|radius| radius.re >= 0.0 && radius.re.is_finite() && radius.im == 0.0)
                {
                    return Err(Error::Parameter(
                        "each radius must be real, finite and not negative",
                    ));
                }
                (balls.radii(INPUT).iter_mut().zip(given))
                    .for_each(|(radius, given)| *radius = given.re);
                if around.order != a.order {
                    transpose(balls.radii(INPUT), n);
                }
            }
            #[cfg(feature = "std")]
            let plain = Plain(Options::new().threads(threads.0), n);
            let mut request = Request {
                function,
                is_real: Working::<A::Scalar>::PARTS == 1,
                #[cfg(feature = "alloc")]
                tolerance: self.given_tolerance(),
                #[cfg(feature = "alloc")]
                threads,
                large,
                #[cfg(feature = "std")]
                oracle: if const { T::PARTS == Working::<A::Scalar>::PARTS } && !is_entire {
                    Some(&plain)
                } else {
                    None
                },
                exponents: &mut exponents[..n],
            };
            request.run(&mut balls)?;
            let mut views = [midpoints.view(), radii.view()];
            result.digits = store::<A::Scalar>(balls.planes(BEST), &mut views)?;
            for view in views.into_iter().filter(|view| view.order != a.order) {
                transpose(view.entries, n);
            }
            Ok(())
        })?;
        midpoints.finish().and(radii.finish())
    }
}

/// The plain functions, for matrices of this size.
#[cfg(feature = "std")]
struct Plain(Options, usize);

#[cfg(feature = "std")]
impl<T: Scalar> Oracle<T> for Plain {
    fn propose(
        &self,
        function: Function,
        a: &[T],
        direction: Option<&[T]>,
    ) -> Result<Vec<T>, Error> {
        let view = |entries| View::square(self.1, Order::ColumnMajor, entries);
        let value = match (direction, function) {
            (Some(direction), _) => self
                .0
                .frechet(&view(a), function, &view(direction))
                .map(|both| both.1),
            (None, Function::Log) => self.0.log(&view(a)),
            (None, _) => self.0.sqrt(&view(a)),
        };
        // On the branch cut, complex input has no enclosure either.
        let is_on_cut = matches!(value, Err(Error::NegativeEigenvalue | Error::Defective));
        if is_on_cut {
            Err(Error::Unproved)
        } else {
            value.map(super::Matrix::into_vec)
        }
    }

    fn cosine_norm(&self, a: &[T], radii: &[T]) -> Result<Bound, Error> {
        let view = |entries| View::square(self.1, Order::ColumnMajor, entries);
        let cosine = self
            .0
            .enclose_within(&view(a), &view(radii), Function::Cos)?;
        let size = |entry: &T| Bound::above(widened(entry.to_working()).l1_norm());
        let largest = |all: &[T]| all.iter().map(size).fold(Bound(0.0), Bound::and);
        Ok(
            (largest(cosine.midpoint.as_slice()) + largest(cosine.radius.as_slice()))
                * Bound(self.1 as f64),
        )
    }
}
