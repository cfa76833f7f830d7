//! Vectors made of plain reals, which the compiler maps to whatever the target has.

use super::{HAS_VECTORS, InstructionSet, Vector};
use crate::base::entry::Real;
use core::marker::PhantomData;

/// The instruction set that every target has.
#[cfg_attr(
    target_arch = "aarch64",
    allow(dead_code, reason = "with std, NEON takes its place")
)]
pub struct Portable<R>(PhantomData<R>);

impl<R: Real> InstructionSet for Portable<R> {
    type Real = R;
    type Wide = [R; if HAS_VECTORS { 4 } else { 1 }];
    type Two = [R; 2];
    type Four = [R; 4];
    type Eight = [R; 8];
    const REGISTERS: usize = 16;
}

macro_rules! one_lane {
    ($real:ty) => {
        impl Vector for $real {
            type Real = $real;
            const LANES: usize = 1;

            #[inline(always)]
            fn splat(value: Self) -> Self {
                value
            }
            #[inline(always)]
            fn plus(self, other: Self) -> Self {
                self + other
            }
            #[inline(always)]
            fn minus(self, other: Self) -> Self {
                self - other
            }
            #[inline(always)]
            fn times(self, other: Self) -> Self {
                self * other
            }
            #[inline(always)]
            fn times_plus(self, factor: Self, addend: Self) -> Self {
                // Anywhere else `mul_add` is a slow call into the maths library.
                if cfg!(all(feature = "std", target_arch = "aarch64")) {
                    num_traits::Float::mul_add(self, factor, addend)
                } else if cfg!(target_arch = "x86_64") {
                    // The product of two f32 is exact in f64, so they round as if fused.
                    Real::of(self.widen() * factor.widen() + addend.widen())
                } else {
                    self * factor + addend
                }
            }
            #[inline(always)]
            fn magnitude(self) -> Self {
                self.abs()
            }
            #[cfg(feature = "alloc")]
            #[inline(always)]
            fn quotient(self, divisor: Self) -> Self {
                self / divisor
            }
            #[cfg(feature = "std")]
            #[inline(always)]
            fn square_root(self) -> Self {
                self.sqrt()
            }
            #[inline(always)]
            fn larger(self, other: Self) -> Self {
                if self > other { self } else { other }
            }
            #[inline(always)]
            fn if_below(self, bound: Self, below: Self, otherwise: Self) -> Self {
                if self < bound { below } else { otherwise }
            }
            #[inline(always)]
            unsafe fn load_first(values: *const Self, count: usize) -> Self {
                // SAFETY: the caller vouches for `count` reals.
                if count > 0 { unsafe { *values } } else { 0.0 }
            }
            #[inline(always)]
            unsafe fn store_first(self, values: *mut Self, count: usize) {
                if count > 0 {
                    // SAFETY: the caller vouches for `count` reals.
                    unsafe { *values = self }
                }
            }
            #[inline(always)]
            fn swap_pairs(self) -> Self {
                self
            }
            #[inline(always)]
            fn sum(self) -> Self {
                self
            }
            #[inline(always)]
            fn largest(self) -> Self {
                self
            }
            #[inline(never)]
            fn outlined<O>(work: impl FnOnce() -> O) -> O {
                work()
            }
        }
    };
}
one_lane!(f32);
one_lane!(f64);

macro_rules! part_by_part {
    ($($method:ident($($argument:ident),*);)*) => {$(
        #[inline(always)]
        fn $method(mut self, $($argument: Self),*) -> Self {
            for part in 0..N {
                self[part] = self[part].$method($($argument[part]),*);
            }
            self
        }
    )*};
}

/// Vectors side by side are a longer vector.
impl<V: Vector, const N: usize> Vector for [V; N] {
    type Real = V::Real;
    const LANES: usize = N * V::LANES;
    const REGISTERS: usize = N * V::REGISTERS;

    part_by_part! {
        plus(other);
        minus(other);
        times(other);
        times_plus(factor, addend);
        magnitude();
        larger(other);
        if_below(bound, below, otherwise);
        if_marked(marked, otherwise);
    }
    #[cfg(feature = "alloc")]
    part_by_part! {
        quotient(divisor);
    }
    #[cfg(feature = "std")]
    part_by_part! {
        square_root();
    }

    #[inline(always)]
    fn splat(value: V::Real) -> Self {
        [V::splat(value); N]
    }

    #[inline(always)]
    fn real_times_plus(real: V::Real, factor: V::Real, addend: V::Real) -> V::Real {
        V::real_times_plus(real, factor, addend)
    }

    #[inline(always)]
    unsafe fn load_first(values: *const V::Real, count: usize) -> Self {
        let mut parts = Self::zeros();
        for part in 0..N {
            let start = part * V::LANES;
            if start < count {
                // SAFETY: the part ends at or before `count`.
                parts[part] =
                    unsafe { V::load_first(values.add(start), V::LANES.min(count - start)) };
            }
        }
        parts
    }

    #[inline(always)]
    unsafe fn store_first(self, values: *mut V::Real, count: usize) {
        for part in 0..N {
            let start = part * V::LANES;
            if start < count {
                // SAFETY: the part ends at or before `count`.
                unsafe { self[part].store_first(values.add(start), V::LANES.min(count - start)) }
            }
        }
    }

    #[inline(always)]
    fn swap_pairs(self) -> Self {
        let mut swapped = self;
        for part in 0..N {
            swapped[part] = match V::LANES {
                1 => self[(part ^ 1).min(N - 1)],
                _ => self[part].swap_pairs(),
            };
        }
        swapped
    }

    #[inline(always)]
    fn sum(self) -> V::Real {
        let mut total = self[0];
        for part in 1..N {
            total = total.plus(self[part]);
        }
        total.sum()
    }

    #[inline(always)]
    fn largest(self) -> V::Real {
        let mut most = self[0];
        for part in 1..N {
            most = most.larger(self[part]);
        }
        most.largest()
    }

    #[inline(always)]
    fn outlined<O>(work: impl FnOnce() -> O) -> O {
        V::outlined(work)
    }
}
