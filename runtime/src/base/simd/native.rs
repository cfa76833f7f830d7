//! Makes vectors and instruction sets of a processor's intrinsics.
//!
//! The module that uses these macros vouches for its intrinsics, and has a function `outlined`.

macro_rules! vector_types {
    ($set:ident<$real:ty>, $registers:literal, $wide:ty, $two:ty, $four:ty, $eight:ty) => {
        impl InstructionSet for $set<$real> {
            type Real = $real;
            type Wide = $wide;
            type Two = $two;
            type Four = $four;
            type Eight = $eight;
            const REGISTERS: usize = $registers;
        }
    };
}

/// The intrinsics take their arguments as x86's do: `$fma(a, b, c)` is a·b + c, `$andnot(a, b)` has the
/// bits of b that a lacks, and `$max(a, b)` is b where either is NaN.
macro_rules! vector {
    (
        $name:ident($raw:ty) = [$real:ty; $lanes:literal],
        $splat:ident $add:ident $sub:ident $mul:ident $fma:ident $andnot:ident $max:ident,
        quotient = $div:ident, square_root = $sqrt:ident,
        if_below = |$a:ident, $b:ident, $x:ident, $y:ident| $select:expr,
        $(if_marked = $blend:ident,)?
        load = |$from:ident, $count:ident| $load:expr,
        store = |$to:ident, $v:ident| $store:expr,
        swap_pairs = $swap:expr,
        halves = $halves:expr
    ) => {
        #[derive(Clone, Copy)]
        #[repr(transparent)]
        pub struct $name($raw);

        impl Vector for $name {
            type Real = $real;
            const LANES: usize = $lanes;

            #[inline(always)]
            fn splat(value: $real) -> Self {
                Self(unsafe { $splat(value) })
            }
            #[inline(always)]
            fn plus(self, other: Self) -> Self {
                Self(unsafe { $add(self.0, other.0) })
            }
            #[inline(always)]
            fn minus(self, other: Self) -> Self {
                Self(unsafe { $sub(self.0, other.0) })
            }
            #[inline(always)]
            fn times(self, other: Self) -> Self {
                Self(unsafe { $mul(self.0, other.0) })
            }
            #[inline(always)]
            fn times_plus(self, factor: Self, addend: Self) -> Self {
                Self(unsafe { $fma(self.0, factor.0, addend.0) })
            }
            #[inline(always)]
            fn real_times_plus(real: $real, factor: $real, addend: $real) -> $real {
                real.mul_add(factor, addend)
            }
            #[inline(always)]
            fn magnitude(self) -> Self {
                Self(unsafe { $andnot($splat(-0.0), self.0) })
            }
            #[inline(always)]
            fn quotient(self, divisor: Self) -> Self {
                Self(unsafe { $div(self.0, divisor.0) })
            }
            #[inline(always)]
            fn square_root(self) -> Self {
                Self(unsafe { $sqrt(self.0) })
            }
            #[inline(always)]
            fn larger(self, other: Self) -> Self {
                Self(unsafe { $max(self.0, other.0) })
            }
            #[inline(always)]
            fn if_below(self, bound: Self, below: Self, otherwise: Self) -> Self {
                let ($a, $b, $x, $y) = (self.0, bound.0, below.0, otherwise.0);
                Self(unsafe { $select })
            }
            $(#[inline(always)]
            fn if_marked(self, marked: Self, otherwise: Self) -> Self {
                Self(unsafe { $blend(otherwise.0, marked.0, self.0) })
            })?
            #[inline(always)]
            unsafe fn load_first($from: *const $real, $count: usize) -> Self {
                Self(unsafe { $load })
            }
            #[inline(always)]
            unsafe fn store_first(self, $to: *mut $real, $count: usize) {
                let $v = self.0;
                unsafe { $store }
            }
            #[inline(always)]
            fn swap_pairs(self) -> Self {
                let $v = self.0;
                Self(unsafe { $swap })
            }
            #[inline(always)]
            fn sum(self) -> $real {
                let $v = self.0;
                unsafe { $halves }.sum()
            }
            #[inline(always)]
            fn largest(self) -> $real {
                let $v = self.0;
                unsafe { $halves }.largest()
            }
            #[inline(always)]
            fn outlined<O>(work: impl FnOnce() -> O) -> O {
                outlined::<Self, O>(work)
            }
        }
    };
}

pub(super) use {vector, vector_types};
