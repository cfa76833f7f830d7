//! Results that come with a proof.

use super::matrix::{check_size, size};
use super::scalar::{RealOf, Storage, Working};
use super::{Input, Options, Output, Scalar};
use crate::backend::balls::{Balls, Bound, is_standard_arithmetic, planes};
use crate::base::allocation::Allocation;
use crate::base::entry::{Entry, Real, is_finite};
use crate::base::simd::Vector;
use crate::base::{Error, Order, Threads};
use crate::dispatch::Compiled;
use crate::functions::Function;
use crate::methods::enclosure::{BEST, INPUT, Request, is_circular, slots};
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
    /// The largest d up to 17 for which each radius is at most 10⁻ᵈ of the largest midpoint, or else 0.
    pub digits: u32,
}

/// f(A), with a radius around each entry that is proved to hold the true value.
///
/// The function is exp, expm1, φ, cos, sin, tan, cosh, sinh or tanh, or with `std` log, a root or a power. The radii
/// count truncation, rounding and underflow, and are 0 for the zeros that the structure of A proves.
///
/// exp and its relatives run on midpoints and radii (Rump 1999), at three products for each of the plain call's. The
/// others prove the plain result by its residual. The work is in `f64`, and again in double-double if that proves fewer
/// than three digits. Without an allocator it is on the stack, in `f64` alone.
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
/// assert!(midpoint - radius < (-1.01_f64).exp() && (-0.99_f64).exp() < midpoint + radius && radius < 0.03);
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
        let (n, _) = (size(a)?, slots(function)?);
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
        let is_entire = !matches!(function.family()?, crate::functions::Family::Spectral(_));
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
        let is_transposed = a
            .packed()
            .is_some_and(|(order, _)| order == Order::RowMajor);
        let place = move |row, column| {
            if is_transposed {
                (column, row)
            } else {
                (row, column)
            }
        };

        with_planes::<A::Allocation>(n, planes(slots, T::PARTS) + 1, &mut |exponents, memory| {
            let mut balls = Balls::<T>::new(n, slots, memory, products, threads);
            for j in 0..n {
                for i in 0..n {
                    let (row, column) = place(i, j);
                    let midpoint = widened(a.entry(row, column));
                    let radius =
                        radius.map_or(Complex64::ZERO, |radius| widened(radius.entry(row, column)));
                    if !is_finite(midpoint) {
                        return Err(Error::NotFinite { row, column });
                    } else if !(radius.re >= 0.0 && radius.re.is_finite() && radius.im == 0.0) {
                        return Err(Error::Parameter(
                            "each radius must be real, finite and not negative",
                        ));
                    }
                    balls.set(INPUT, i + j * n, (midpoint, radius.re));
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
            let (mut widest, mut largest) = (0.0, 0.0);
            for j in 0..n {
                for i in 0..n {
                    let (row, column) = place(i, j);
                    let (midpoint, radius) =
                        narrowed::<A::Scalar>(balls.get(BEST, i + j * n)).ok_or(Error::Overflow)?;
                    result.midpoint.set_entry(row, column, midpoint);
                    result.radius.set_entry(row, column, radius);
                    let (Complex64 { re, im }, radius) = (widened(midpoint), widened(radius).re);
                    (widest, largest) = (
                        radius.larger(widest),
                        re.abs().larger(im.abs()).larger(largest),
                    );
                }
            }
            let tenfold =
                core::iter::successors(Some(Bound(widest)), |&radius| Some(radius * Bound(10.0)));
            let proved = tenfold
                .skip(1)
                .take(MOST_DIGITS as usize)
                .take_while(|radius| widest == 0.0 || radius.0 <= largest);
            result.digits = proved.count() as u32;
            Ok(())
        })
    }
}

/// These tell any two `f64` apart.
const MOST_DIGITS: u32 = 17;

#[inline(always)]
fn widened<S: Scalar>(entry: S) -> Complex64 {
    let value = entry.to_working().to_complex();
    Complex64::new(value.re.widen(), value.im.widen())
}

/// A ball of the caller's type that holds this one, or for a real type its real part. `None` if it overflows.
#[inline(always)]
fn narrowed<S: Scalar>((value, radius): (Complex64, f64)) -> Option<(S, S)> {
    let nearest = |z: Complex64| {
        let entry =
            Working::<S>::from_complex(num_complex::Complex::new(Real::of(z.re), Real::of(z.im)));
        <S as Storage>::from_working(entry).filter(|_| !RealOf::<S>::IS_SINGLE || is_finite(entry))
    };
    let value = if Working::<S>::PARTS == 1 {
        value.re.into()
    } else {
        value
    };
    let midpoint = nearest(value)?;
    if !RealOf::<S>::IS_SINGLE || radius == 0.0 && widened(midpoint) == value {
        return Some((midpoint, nearest(radius.into())?));
    }
    let needed = Bound::above(radius + (widened(midpoint) - value).l1_norm()).0;
    let mut excess = (needed * S::TABLES.tolerance).max(f32::from_bits(1).into());
    loop {
        let radius = nearest((needed + excess).into())?;
        if widened(radius).re >= needed {
            return Some((midpoint, radius));
        }
        excess *= 2.0;
    }
}

type Work<'a> = &'a mut dyn FnMut(&mut [f64], &mut [f64]) -> Result<(), Error>;

/// Lends one plane and the others. Each starts a cache line, and no two the same set of the cache.
#[cfg(feature = "alloc")]
#[inline]
fn with_planes<K: Allocation>(n: usize, count: usize, work: Work) -> Result<(), Error> {
    let stride = (n * n).next_multiple_of(16) + 8;
    let mut memory = crate::base::memory::zeroed::<f64>(stride.saturating_mul(count + 1))?;
    let start = (memory.as_ptr() as usize).wrapping_neg() % 64 / size_of::<f64>();
    let (first, rest) = memory[start..][..count * stride].split_at_mut(stride);
    work(first, rest)
}

/// The same on the stack, in the least of three frames that has the room.
#[cfg(not(feature = "alloc"))]
#[inline]
fn with_planes<K: Allocation>(n: usize, count: usize, work: Work) -> Result<(), Error> {
    const EXP: usize = planes(BEST + 1, 1) + 1;
    const COS: usize = planes(BEST + 2, 2) + 1;
    const MOST: usize = planes(crate::backend::balls::MOST_BALLS, 2) + 1;
    let split = &mut |memory: &mut [f64]| {
        let (first, rest) = memory[..count * n * n].split_at_mut(n * n);
        work(first, rest)
    };
    match count {
        ..=EXP => K::with_planes::<EXP>(split),
        _ if count <= COS => K::with_planes::<COS>(split),
        _ => K::with_planes::<MOST>(split),
    }
}

/// The plain functions, for matrices of this size.
#[cfg(feature = "std")]
struct Plain(Options, usize);

#[cfg(feature = "std")]
impl<T: Scalar> crate::methods::enclosure::Oracle<T> for Plain {
    fn propose(
        &self,
        function: Function,
        a: &[T],
        direction: Option<&[T]>,
    ) -> Result<Vec<T>, Error> {
        let view = |entries| crate::base::View::square(self.1, Order::ColumnMajor, entries);
        let value = match (direction, function) {
            (Some(direction), _) => self
                .0
                .frechet(&view(a), function, &view(direction))
                .map(|both| both.1),
            (None, Function::Log) => self.0.log(&view(a)),
            (None, _) => self.0.sqrt(&view(a)),
        };
        value.map(super::Matrix::into_vec)
    }

    fn cosine_norm(&self, a: &[T], radii: &[T]) -> Result<Bound, Error> {
        let view = |entries| crate::base::View::square(self.1, Order::ColumnMajor, entries);
        let cosine = self
            .0
            .enclose_within(&view(a), &view(radii), Function::Cos)?;
        let sizes = (cosine
            .midpoint
            .as_slice()
            .iter()
            .zip(cosine.radius.as_slice()))
        .map(|(&midpoint, &radius)| Bound::above(widened(midpoint).l1_norm() + widened(radius).re));
        Ok(sizes.fold(Bound(0.0), Bound::and) * Bound(self.1 as f64))
    }
}
