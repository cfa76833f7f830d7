// Emitted by `cargo xtask regen` in table format 1. Do not edit.

//! Unrolled kernels for small matrices.
/// Up to this size a polynomial is evaluated by Cayley and Hamilton's theorem.
pub const LARGEST_REDUCED: usize = 4;

/// The constants of exp at those sizes.
pub struct ExpConstants<R: 'static> {
    /// The Taylor coefficients of exp − 1.
    pub series: &'static [R],
    /// The scaling brings ‖X²‖ below the square of this.
    pub reach: R,
    /// log 2 as a sum of two. The product of the first with any exponent is exact.
    pub log_two: [R; 2],
    /// The same for π.
    pub pi: [R; 2],
}

/// In `f32`. The certified θ of degree 25 covers the reach at every shipped tolerance.
pub const EXP_F32: ExpConstants<f32> = ExpConstants {
    series: &[
        0.0,
        1.0,
        0.5,
        0.16666667,
        0.041666668,
        0.008333334,
        0.0013888889,
        0.0001984127,
        2.4801588e-5,
        2.7557319e-6,
        2.755732e-7,
        2.5052108e-8,
        2.0876756e-9,
        1.6059044e-10,
        1.1470745e-11,
        7.6471636e-13,
        4.7794773e-14,
        2.8114574e-15,
        1.5619207e-16,
        8.220635e-18,
        4.1103176e-19,
        1.9572942e-20,
        8.896791e-22,
        3.8681703e-23,
        1.6117376e-24,
        6.4469503e-26,
        2.4795963e-27,
        9.18369e-29,
        3.279889e-30,
    ],
    reach: 2.375,
    log_two: [0.69314575, 1.4286068e-6],
    pi: [3.1416016, -8.90891e-6],
};

/// In `f64`. The certified θ of degree 25 covers the reach at every shipped tolerance.
pub const EXP_F64: ExpConstants<f64> = ExpConstants {
    series: &[
        0.0,
        1.0,
        0.5,
        0.16666666666666666,
        0.041666666666666664,
        0.008333333333333333,
        0.001388888888888889,
        0.0001984126984126984,
        2.48015873015873e-5,
        2.7557319223985893e-6,
        2.755731922398589e-7,
        2.505210838544172e-8,
        2.08767569878681e-9,
        1.6059043836821613e-10,
        1.1470745597729725e-11,
        7.647163731819816e-13,
        4.779477332387385e-14,
        2.8114572543455206e-15,
        1.5619206968586225e-16,
        8.22063524662433e-18,
        4.110317623312165e-19,
        1.9572941063391263e-20,
        8.896791392450574e-22,
        3.868170170630684e-23,
        1.6117375710961184e-24,
        6.446950284384474e-26,
        2.4795962632247976e-27,
        9.183689863795546e-29,
        3.279889237069838e-30,
    ],
    reach: 2.375,
    log_two: [0.6931471805598903, 5.497923018708371e-14],
    pi: [3.1415926535896688, 1.2446744343793227e-13],
};

/// What a kernel may do with N×N matrices. The runtime lays them in vectors.
pub trait Arithmetic<const N: usize> {
    /// A coefficient.
    type Real: Copy;
    /// A real number for each matrix that is worked on at once.
    type Weight: Copy;
    /// A real or complex number for each.
    type Entry: Copy;
    /// A column of each.
    type Column: Copy;
    /// The registers that a column takes.
    const COLUMN_REGISTERS: usize;
    /// The same value for each matrix.
    fn constant(value: Self::Real) -> Self::Entry;
    /// One row of a column.
    fn entry(column: &Self::Column, row: usize) -> Self::Entry;
    /// a + b.
    fn plus(a: Self::Entry, b: Self::Entry) -> Self::Entry;
    /// a·b.
    fn times(a: Self::Entry, b: Self::Entry) -> Self::Entry;
    /// c + a·b.
    fn times_plus(a: Self::Entry, b: Self::Entry, c: Self::Entry) -> Self::Entry;
    /// c − a·b.
    fn times_minus(a: Self::Entry, b: Self::Entry, c: Self::Entry) -> Self::Entry;
    /// a·weight.
    fn weighted(a: Self::Entry, weight: Self::Weight) -> Self::Entry;
    /// column·a.
    fn scaled(column: Self::Column, a: Self::Entry) -> Self::Column;
    /// sum + column·a.
    fn scaled_plus(
        column: Self::Column,
        a: Self::Entry,
        sum: Self::Column,
    ) -> Self::Column;
    /// The column with `a` added to one row.
    fn plus_at(column: Self::Column, row: usize, a: Self::Entry) -> Self::Column;
}

/// The kernels for N×N matrices, which are arrays of columns.
pub trait Kernels<const N: usize> {
    /// The operations of `polynomial` apart from Horner's rule, which takes N for each
    /// degree from N up. It is `None` where a scheme takes fewer.
    const REDUCTION: Option<usize> = None;
    /// Hands each column of left·right to `store`, with its index.
    fn multiply<A: Arithmetic<N>>(
        left: &[A::Column; N],
        right: &[A::Column; N],
        store: impl FnMut(usize, A::Column),
    );
    /// Σ series_k·(factor·X)^k, from X, X² and the powers of the factor from the first up. The
    /// series has at least N terms. The result is `None` if `REDUCTION` is.
    #[inline(always)]
    fn polynomial<A: Arithmetic<N>>(
        _powers: [&[A::Column; N]; 2],
        _weights: [A::Weight; N],
        _series: &[A::Real],
    ) -> Option<[A::Column; N]> {
        None
    }
}

/// It has the kernels of each size.
pub struct Emitted;

/// 2×2. A product takes 8 operations.
/// exp after X², alone and in a batch together: 120 vector instructions by its scheme, 69 reduced.
impl Kernels<2> for Emitted {
    #[inline(always)]
    fn multiply<A: Arithmetic<2>>(
        left: &[A::Column; 2],
        right: &[A::Column; 2],
        mut store: impl FnMut(usize, A::Column),
    ) {
        if const { A::COLUMN_REGISTERS <= 5 } {
            let t0 = A::entry(&right[0], 0);
            let t1 = A::scaled(left[0], t0);
            let t2 = A::entry(&right[1], 0);
            let t3 = A::scaled(left[0], t2);
            let t4 = A::entry(&right[0], 1);
            let t5 = A::scaled_plus(left[1], t4, t1);
            let t6 = A::entry(&right[1], 1);
            let t7 = A::scaled_plus(left[1], t6, t3);
            store(0, t5);
            store(1, t7);
        } else {
            for first in 0..2 {
                let right = &right[first..];
                let t0 = A::entry(&right[0], 0);
                let t1 = A::scaled(left[0], t0);
                let t2 = A::entry(&right[0], 1);
                let t3 = A::scaled_plus(left[1], t2, t1);
                store(first, t3);
            }
        }
    }
    const REDUCTION: Option<usize> = Some(12);
    #[inline(always)]
    fn polynomial<A: Arithmetic<2>>(
        [x,
        _,
        ]: [&[A::Column; 2]; 2],
        weights: [A::Weight; 2],
        series: &[A::Real],
    ) -> Option<[A::Column; 2]> {
        let (lower, highest) = series.split_last_chunk::<2>()?;
        let e = {
            let t0 = A::entry(&x[0], 0);
            let t1 = A::entry(&x[1], 1);
            let t2 = A::plus(t0, t1);
            let t3 = A::weighted(t2, weights[0]);
            let t4 = A::times(t0, t1);
            let t5 = A::entry(&x[1], 0);
            let t6 = A::entry(&x[0], 1);
            let t7 = A::times_minus(t5, t6, t4);
            let t8 = A::weighted(t7, weights[1]);
            [t3, t8]
        };
        let mut r = [A::constant(highest[0]), A::constant(highest[1])];
        for &coefficient in lower.iter().rev() {
            r = {
                let t0 = A::times_plus(r[1], e[0], r[0]);
                let t1 = A::constant(coefficient);
                let t2 = A::times_minus(r[1], e[1], t1);
                [t2, t0]
            };
        }
        Some({
            let t0 = A::weighted(r[1], weights[0]);
            let t1 = A::scaled(x[0], t0);
            let t2 = A::plus_at(t1, 0, r[0]);
            let t3 = A::scaled(x[1], t0);
            let t4 = A::plus_at(t3, 1, r[0]);
            [t2, t4]
        })
    }
}

/// 3×3. A product takes 27 operations.
/// exp after X², alone and in a batch together: 231 vector instructions by its scheme, 121 reduced.
impl Kernels<3> for Emitted {
    #[inline(always)]
    fn multiply<A: Arithmetic<3>>(
        left: &[A::Column; 3],
        right: &[A::Column; 3],
        mut store: impl FnMut(usize, A::Column),
    ) {
        if const { A::COLUMN_REGISTERS <= 3 } {
            let t0 = A::entry(&right[0], 0);
            let t1 = A::scaled(left[0], t0);
            let t2 = A::entry(&right[1], 0);
            let t3 = A::scaled(left[0], t2);
            let t4 = A::entry(&right[2], 0);
            let t5 = A::scaled(left[0], t4);
            let t6 = A::entry(&right[0], 1);
            let t7 = A::scaled_plus(left[1], t6, t1);
            let t8 = A::entry(&right[1], 1);
            let t9 = A::scaled_plus(left[1], t8, t3);
            let t10 = A::entry(&right[2], 1);
            let t11 = A::scaled_plus(left[1], t10, t5);
            let t12 = A::entry(&right[0], 2);
            let t13 = A::scaled_plus(left[2], t12, t7);
            let t14 = A::entry(&right[1], 2);
            let t15 = A::scaled_plus(left[2], t14, t9);
            let t16 = A::entry(&right[2], 2);
            let t17 = A::scaled_plus(left[2], t16, t11);
            store(0, t13);
            store(1, t15);
            store(2, t17);
        } else {
            for first in 0..3 {
                let right = &right[first..];
                let t0 = A::entry(&right[0], 0);
                let t1 = A::scaled(left[0], t0);
                let t2 = A::entry(&right[0], 1);
                let t3 = A::scaled_plus(left[1], t2, t1);
                let t4 = A::entry(&right[0], 2);
                let t5 = A::scaled_plus(left[2], t4, t3);
                store(first, t5);
            }
        }
    }
    const REDUCTION: Option<usize> = Some(43);
    #[inline(always)]
    fn polynomial<A: Arithmetic<3>>(
        [x,
        x2,
        ]: [&[A::Column; 3]; 2],
        weights: [A::Weight; 3],
        series: &[A::Real],
    ) -> Option<[A::Column; 3]> {
        let (lower, highest) = series.split_last_chunk::<3>()?;
        let e = {
            let t0 = A::entry(&x[0], 0);
            let t1 = A::entry(&x[1], 1);
            let t2 = A::entry(&x[2], 2);
            let t3 = A::plus(t1, t2);
            let t4 = A::plus(t0, t3);
            let t5 = A::weighted(t4, weights[0]);
            let t6 = A::times(t0, t1);
            let t7 = A::entry(&x[1], 0);
            let t8 = A::entry(&x[0], 1);
            let t9 = A::times_minus(t7, t8, t6);
            let t10 = A::times(t0, t2);
            let t11 = A::entry(&x[2], 0);
            let t12 = A::entry(&x[0], 2);
            let t13 = A::times_minus(t11, t12, t10);
            let t14 = A::times(t1, t2);
            let t15 = A::entry(&x[2], 1);
            let t16 = A::entry(&x[1], 2);
            let t17 = A::times_minus(t15, t16, t14);
            let t18 = A::plus(t13, t17);
            let t19 = A::plus(t9, t18);
            let t20 = A::weighted(t19, weights[1]);
            let t21 = A::times(t0, t17);
            let t22 = A::times(t8, t2);
            let t23 = A::times_minus(t15, t12, t22);
            let t24 = A::times_minus(t7, t23, t21);
            let t25 = A::times(t8, t16);
            let t26 = A::times_minus(t1, t12, t25);
            let t27 = A::times_plus(t11, t26, t24);
            let t28 = A::weighted(t27, weights[2]);
            [t5, t20, t28]
        };
        let mut r = [
            A::constant(highest[0]),
            A::constant(highest[1]),
            A::constant(highest[2]),
        ];
        for &coefficient in lower.iter().rev() {
            r = {
                let t0 = A::times_plus(r[2], e[0], r[1]);
                let t1 = A::times_minus(r[2], e[1], r[0]);
                let t2 = A::constant(coefficient);
                let t3 = A::times_plus(r[2], e[2], t2);
                [t3, t1, t0]
            };
        }
        Some({
            let t0 = A::weighted(r[2], weights[1]);
            let t1 = A::scaled(x2[0], t0);
            let t2 = A::plus_at(t1, 0, r[0]);
            let t3 = A::weighted(r[1], weights[0]);
            let t4 = A::scaled_plus(x[0], t3, t2);
            let t5 = A::scaled(x2[1], t0);
            let t6 = A::plus_at(t5, 1, r[0]);
            let t7 = A::scaled_plus(x[1], t3, t6);
            let t8 = A::scaled(x2[2], t0);
            let t9 = A::plus_at(t8, 2, r[0]);
            let t10 = A::scaled_plus(x[2], t3, t9);
            [t4, t7, t10]
        })
    }
}

/// 4×4. A product takes 64 operations.
/// exp after X², alone and in a batch together: 384 vector instructions by its scheme, 253 reduced.
impl Kernels<4> for Emitted {
    #[inline(always)]
    fn multiply<A: Arithmetic<4>>(
        left: &[A::Column; 4],
        right: &[A::Column; 4],
        mut store: impl FnMut(usize, A::Column),
    ) {
        if const { A::COLUMN_REGISTERS <= 3 } {
            let t0 = A::entry(&right[0], 0);
            let t1 = A::scaled(left[0], t0);
            let t2 = A::entry(&right[1], 0);
            let t3 = A::scaled(left[0], t2);
            let t4 = A::entry(&right[2], 0);
            let t5 = A::scaled(left[0], t4);
            let t6 = A::entry(&right[3], 0);
            let t7 = A::scaled(left[0], t6);
            let t8 = A::entry(&right[0], 1);
            let t9 = A::scaled_plus(left[1], t8, t1);
            let t10 = A::entry(&right[1], 1);
            let t11 = A::scaled_plus(left[1], t10, t3);
            let t12 = A::entry(&right[2], 1);
            let t13 = A::scaled_plus(left[1], t12, t5);
            let t14 = A::entry(&right[3], 1);
            let t15 = A::scaled_plus(left[1], t14, t7);
            let t16 = A::entry(&right[0], 2);
            let t17 = A::scaled_plus(left[2], t16, t9);
            let t18 = A::entry(&right[1], 2);
            let t19 = A::scaled_plus(left[2], t18, t11);
            let t20 = A::entry(&right[2], 2);
            let t21 = A::scaled_plus(left[2], t20, t13);
            let t22 = A::entry(&right[3], 2);
            let t23 = A::scaled_plus(left[2], t22, t15);
            let t24 = A::entry(&right[0], 3);
            let t25 = A::scaled_plus(left[3], t24, t17);
            let t26 = A::entry(&right[1], 3);
            let t27 = A::scaled_plus(left[3], t26, t19);
            let t28 = A::entry(&right[2], 3);
            let t29 = A::scaled_plus(left[3], t28, t21);
            let t30 = A::entry(&right[3], 3);
            let t31 = A::scaled_plus(left[3], t30, t23);
            store(0, t25);
            store(1, t27);
            store(2, t29);
            store(3, t31);
        } else if const { A::COLUMN_REGISTERS <= 5 } {
            for block in 0..2 {
                let first = block * 2;
                let right = &right[first..];
                let t0 = A::entry(&right[0], 0);
                let t1 = A::scaled(left[0], t0);
                let t2 = A::entry(&right[1], 0);
                let t3 = A::scaled(left[0], t2);
                let t4 = A::entry(&right[0], 1);
                let t5 = A::scaled_plus(left[1], t4, t1);
                let t6 = A::entry(&right[1], 1);
                let t7 = A::scaled_plus(left[1], t6, t3);
                let t8 = A::entry(&right[0], 2);
                let t9 = A::scaled_plus(left[2], t8, t5);
                let t10 = A::entry(&right[1], 2);
                let t11 = A::scaled_plus(left[2], t10, t7);
                let t12 = A::entry(&right[0], 3);
                let t13 = A::scaled_plus(left[3], t12, t9);
                let t14 = A::entry(&right[1], 3);
                let t15 = A::scaled_plus(left[3], t14, t11);
                store(first, t13);
                store(first + 1, t15);
            }
        } else {
            for first in 0..4 {
                let right = &right[first..];
                let t0 = A::entry(&right[0], 0);
                let t1 = A::scaled(left[0], t0);
                let t2 = A::entry(&right[0], 1);
                let t3 = A::scaled_plus(left[1], t2, t1);
                let t4 = A::entry(&right[0], 2);
                let t5 = A::scaled_plus(left[2], t4, t3);
                let t6 = A::entry(&right[0], 3);
                let t7 = A::scaled_plus(left[3], t6, t5);
                store(first, t7);
            }
        }
    }
    const REDUCTION: Option<usize> = Some(189);
    #[inline(always)]
    fn polynomial<A: Arithmetic<4>>(
        [x,
        x2,
        ]: [&[A::Column; 4]; 2],
        weights: [A::Weight; 4],
        series: &[A::Real],
    ) -> Option<[A::Column; 4]> {
        let (lower, highest) = series.split_last_chunk::<4>()?;
        let e = {
            let t0 = A::entry(&x[0], 0);
            let t1 = A::entry(&x[1], 1);
            let t2 = A::entry(&x[2], 2);
            let t3 = A::entry(&x[3], 3);
            let t4 = A::plus(t0, t1);
            let t5 = A::plus(t2, t3);
            let t6 = A::plus(t4, t5);
            let t7 = A::weighted(t6, weights[0]);
            let t8 = A::times(t0, t1);
            let t9 = A::entry(&x[1], 0);
            let t10 = A::entry(&x[0], 1);
            let t11 = A::times_minus(t9, t10, t8);
            let t12 = A::times(t0, t2);
            let t13 = A::entry(&x[2], 0);
            let t14 = A::entry(&x[0], 2);
            let t15 = A::times_minus(t13, t14, t12);
            let t16 = A::times(t1, t2);
            let t17 = A::entry(&x[2], 1);
            let t18 = A::entry(&x[1], 2);
            let t19 = A::times_minus(t17, t18, t16);
            let t20 = A::times(t0, t3);
            let t21 = A::entry(&x[3], 0);
            let t22 = A::entry(&x[0], 3);
            let t23 = A::times_minus(t21, t22, t20);
            let t24 = A::times(t1, t3);
            let t25 = A::entry(&x[3], 1);
            let t26 = A::entry(&x[1], 3);
            let t27 = A::times_minus(t25, t26, t24);
            let t28 = A::times(t2, t3);
            let t29 = A::entry(&x[3], 2);
            let t30 = A::entry(&x[2], 3);
            let t31 = A::times_minus(t29, t30, t28);
            let t32 = A::plus(t15, t19);
            let t33 = A::plus(t11, t32);
            let t34 = A::plus(t27, t31);
            let t35 = A::plus(t23, t34);
            let t36 = A::plus(t33, t35);
            let t37 = A::weighted(t36, weights[1]);
            let t38 = A::times(t0, t19);
            let t39 = A::times(t10, t2);
            let t40 = A::times_minus(t17, t14, t39);
            let t41 = A::times_minus(t9, t40, t38);
            let t42 = A::times(t10, t18);
            let t43 = A::times_minus(t1, t14, t42);
            let t44 = A::times_plus(t13, t43, t41);
            let t45 = A::times(t0, t27);
            let t46 = A::times(t10, t3);
            let t47 = A::times_minus(t25, t22, t46);
            let t48 = A::times_minus(t9, t47, t45);
            let t49 = A::times(t10, t26);
            let t50 = A::times_minus(t1, t22, t49);
            let t51 = A::times_plus(t21, t50, t48);
            let t52 = A::times(t0, t31);
            let t53 = A::times(t14, t3);
            let t54 = A::times_minus(t29, t22, t53);
            let t55 = A::times_minus(t13, t54, t52);
            let t56 = A::times(t14, t30);
            let t57 = A::times_minus(t2, t22, t56);
            let t58 = A::times_plus(t21, t57, t55);
            let t59 = A::times(t1, t31);
            let t60 = A::times(t18, t3);
            let t61 = A::times_minus(t29, t26, t60);
            let t62 = A::times_minus(t17, t61, t59);
            let t63 = A::times(t18, t30);
            let t64 = A::times_minus(t2, t26, t63);
            let t65 = A::times_plus(t25, t64, t62);
            let t66 = A::plus(t44, t51);
            let t67 = A::plus(t58, t65);
            let t68 = A::plus(t66, t67);
            let t69 = A::weighted(t68, weights[2]);
            let t70 = A::times(t0, t65);
            let t71 = A::times(t10, t31);
            let t72 = A::times_minus(t17, t54, t71);
            let t73 = A::times_plus(t25, t57, t72);
            let t74 = A::times_minus(t9, t73, t70);
            let t75 = A::times(t10, t61);
            let t76 = A::times_minus(t1, t54, t75);
            let t77 = A::times(t14, t26);
            let t78 = A::times_minus(t18, t22, t77);
            let t79 = A::times_plus(t25, t78, t76);
            let t80 = A::times_plus(t13, t79, t74);
            let t81 = A::times(t10, t64);
            let t82 = A::times_minus(t1, t57, t81);
            let t83 = A::times_plus(t17, t78, t82);
            let t84 = A::times_minus(t21, t83, t80);
            let t85 = A::weighted(t84, weights[3]);
            [t7, t37, t69, t85]
        };
        let mut r = [
            A::constant(highest[0]),
            A::constant(highest[1]),
            A::constant(highest[2]),
            A::constant(highest[3]),
        ];
        for &coefficient in lower.iter().rev() {
            r = {
                let t0 = A::times_plus(r[3], e[0], r[2]);
                let t1 = A::times_minus(r[3], e[1], r[1]);
                let t2 = A::times_plus(r[3], e[2], r[0]);
                let t3 = A::constant(coefficient);
                let t4 = A::times_minus(r[3], e[3], t3);
                [t4, t2, t1, t0]
            };
        }
        let mut x3 = *x;
        Self::multiply::<A>(x2, x, #[inline(always)] |index, column| x3[index] = column);
        Some({
            let t0 = A::weighted(r[3], weights[2]);
            let t1 = A::scaled(x3[0], t0);
            let t2 = A::weighted(r[2], weights[1]);
            let t3 = A::scaled_plus(x2[0], t2, t1);
            let t4 = A::plus_at(t3, 0, r[0]);
            let t5 = A::weighted(r[1], weights[0]);
            let t6 = A::scaled_plus(x[0], t5, t4);
            let t7 = A::scaled(x3[1], t0);
            let t8 = A::scaled_plus(x2[1], t2, t7);
            let t9 = A::plus_at(t8, 1, r[0]);
            let t10 = A::scaled_plus(x[1], t5, t9);
            let t11 = A::scaled(x3[2], t0);
            let t12 = A::scaled_plus(x2[2], t2, t11);
            let t13 = A::plus_at(t12, 2, r[0]);
            let t14 = A::scaled_plus(x[2], t5, t13);
            let t15 = A::scaled(x3[3], t0);
            let t16 = A::scaled_plus(x2[3], t2, t15);
            let t17 = A::plus_at(t16, 3, r[0]);
            let t18 = A::scaled_plus(x[3], t5, t17);
            [t6, t10, t14, t18]
        })
    }
}

/// 6×6. A product takes 216 operations.
/// exp after X², alone and in a batch together: 1176 vector instructions by its scheme, 1503 reduced.
impl Kernels<6> for Emitted {
    #[inline(always)]
    fn multiply<A: Arithmetic<6>>(
        left: &[A::Column; 6],
        right: &[A::Column; 6],
        mut store: impl FnMut(usize, A::Column),
    ) {
        if const { A::COLUMN_REGISTERS <= 2 } {
            let t0 = A::entry(&right[0], 0);
            let t1 = A::scaled(left[0], t0);
            let t2 = A::entry(&right[1], 0);
            let t3 = A::scaled(left[0], t2);
            let t4 = A::entry(&right[2], 0);
            let t5 = A::scaled(left[0], t4);
            let t6 = A::entry(&right[3], 0);
            let t7 = A::scaled(left[0], t6);
            let t8 = A::entry(&right[4], 0);
            let t9 = A::scaled(left[0], t8);
            let t10 = A::entry(&right[5], 0);
            let t11 = A::scaled(left[0], t10);
            let t12 = A::entry(&right[0], 1);
            let t13 = A::scaled_plus(left[1], t12, t1);
            let t14 = A::entry(&right[1], 1);
            let t15 = A::scaled_plus(left[1], t14, t3);
            let t16 = A::entry(&right[2], 1);
            let t17 = A::scaled_plus(left[1], t16, t5);
            let t18 = A::entry(&right[3], 1);
            let t19 = A::scaled_plus(left[1], t18, t7);
            let t20 = A::entry(&right[4], 1);
            let t21 = A::scaled_plus(left[1], t20, t9);
            let t22 = A::entry(&right[5], 1);
            let t23 = A::scaled_plus(left[1], t22, t11);
            let t24 = A::entry(&right[0], 2);
            let t25 = A::scaled_plus(left[2], t24, t13);
            let t26 = A::entry(&right[1], 2);
            let t27 = A::scaled_plus(left[2], t26, t15);
            let t28 = A::entry(&right[2], 2);
            let t29 = A::scaled_plus(left[2], t28, t17);
            let t30 = A::entry(&right[3], 2);
            let t31 = A::scaled_plus(left[2], t30, t19);
            let t32 = A::entry(&right[4], 2);
            let t33 = A::scaled_plus(left[2], t32, t21);
            let t34 = A::entry(&right[5], 2);
            let t35 = A::scaled_plus(left[2], t34, t23);
            let t36 = A::entry(&right[0], 3);
            let t37 = A::scaled_plus(left[3], t36, t25);
            let t38 = A::entry(&right[1], 3);
            let t39 = A::scaled_plus(left[3], t38, t27);
            let t40 = A::entry(&right[2], 3);
            let t41 = A::scaled_plus(left[3], t40, t29);
            let t42 = A::entry(&right[3], 3);
            let t43 = A::scaled_plus(left[3], t42, t31);
            let t44 = A::entry(&right[4], 3);
            let t45 = A::scaled_plus(left[3], t44, t33);
            let t46 = A::entry(&right[5], 3);
            let t47 = A::scaled_plus(left[3], t46, t35);
            let t48 = A::entry(&right[0], 4);
            let t49 = A::scaled_plus(left[4], t48, t37);
            let t50 = A::entry(&right[1], 4);
            let t51 = A::scaled_plus(left[4], t50, t39);
            let t52 = A::entry(&right[2], 4);
            let t53 = A::scaled_plus(left[4], t52, t41);
            let t54 = A::entry(&right[3], 4);
            let t55 = A::scaled_plus(left[4], t54, t43);
            let t56 = A::entry(&right[4], 4);
            let t57 = A::scaled_plus(left[4], t56, t45);
            let t58 = A::entry(&right[5], 4);
            let t59 = A::scaled_plus(left[4], t58, t47);
            let t60 = A::entry(&right[0], 5);
            let t61 = A::scaled_plus(left[5], t60, t49);
            let t62 = A::entry(&right[1], 5);
            let t63 = A::scaled_plus(left[5], t62, t51);
            let t64 = A::entry(&right[2], 5);
            let t65 = A::scaled_plus(left[5], t64, t53);
            let t66 = A::entry(&right[3], 5);
            let t67 = A::scaled_plus(left[5], t66, t55);
            let t68 = A::entry(&right[4], 5);
            let t69 = A::scaled_plus(left[5], t68, t57);
            let t70 = A::entry(&right[5], 5);
            let t71 = A::scaled_plus(left[5], t70, t59);
            store(0, t61);
            store(1, t63);
            store(2, t65);
            store(3, t67);
            store(4, t69);
            store(5, t71);
        } else if const { A::COLUMN_REGISTERS <= 3 } {
            for block in 0..2 {
                let first = block * 3;
                let right = &right[first..];
                let t0 = A::entry(&right[0], 0);
                let t1 = A::scaled(left[0], t0);
                let t2 = A::entry(&right[1], 0);
                let t3 = A::scaled(left[0], t2);
                let t4 = A::entry(&right[2], 0);
                let t5 = A::scaled(left[0], t4);
                let t6 = A::entry(&right[0], 1);
                let t7 = A::scaled_plus(left[1], t6, t1);
                let t8 = A::entry(&right[1], 1);
                let t9 = A::scaled_plus(left[1], t8, t3);
                let t10 = A::entry(&right[2], 1);
                let t11 = A::scaled_plus(left[1], t10, t5);
                let t12 = A::entry(&right[0], 2);
                let t13 = A::scaled_plus(left[2], t12, t7);
                let t14 = A::entry(&right[1], 2);
                let t15 = A::scaled_plus(left[2], t14, t9);
                let t16 = A::entry(&right[2], 2);
                let t17 = A::scaled_plus(left[2], t16, t11);
                let t18 = A::entry(&right[0], 3);
                let t19 = A::scaled_plus(left[3], t18, t13);
                let t20 = A::entry(&right[1], 3);
                let t21 = A::scaled_plus(left[3], t20, t15);
                let t22 = A::entry(&right[2], 3);
                let t23 = A::scaled_plus(left[3], t22, t17);
                let t24 = A::entry(&right[0], 4);
                let t25 = A::scaled_plus(left[4], t24, t19);
                let t26 = A::entry(&right[1], 4);
                let t27 = A::scaled_plus(left[4], t26, t21);
                let t28 = A::entry(&right[2], 4);
                let t29 = A::scaled_plus(left[4], t28, t23);
                let t30 = A::entry(&right[0], 5);
                let t31 = A::scaled_plus(left[5], t30, t25);
                let t32 = A::entry(&right[1], 5);
                let t33 = A::scaled_plus(left[5], t32, t27);
                let t34 = A::entry(&right[2], 5);
                let t35 = A::scaled_plus(left[5], t34, t29);
                store(first, t31);
                store(first + 1, t33);
                store(first + 2, t35);
            }
        } else if const { A::COLUMN_REGISTERS <= 5 } {
            for block in 0..3 {
                let first = block * 2;
                let right = &right[first..];
                let t0 = A::entry(&right[0], 0);
                let t1 = A::scaled(left[0], t0);
                let t2 = A::entry(&right[1], 0);
                let t3 = A::scaled(left[0], t2);
                let t4 = A::entry(&right[0], 1);
                let t5 = A::scaled_plus(left[1], t4, t1);
                let t6 = A::entry(&right[1], 1);
                let t7 = A::scaled_plus(left[1], t6, t3);
                let t8 = A::entry(&right[0], 2);
                let t9 = A::scaled_plus(left[2], t8, t5);
                let t10 = A::entry(&right[1], 2);
                let t11 = A::scaled_plus(left[2], t10, t7);
                let t12 = A::entry(&right[0], 3);
                let t13 = A::scaled_plus(left[3], t12, t9);
                let t14 = A::entry(&right[1], 3);
                let t15 = A::scaled_plus(left[3], t14, t11);
                let t16 = A::entry(&right[0], 4);
                let t17 = A::scaled_plus(left[4], t16, t13);
                let t18 = A::entry(&right[1], 4);
                let t19 = A::scaled_plus(left[4], t18, t15);
                let t20 = A::entry(&right[0], 5);
                let t21 = A::scaled_plus(left[5], t20, t17);
                let t22 = A::entry(&right[1], 5);
                let t23 = A::scaled_plus(left[5], t22, t19);
                store(first, t21);
                store(first + 1, t23);
            }
        } else {
            for first in 0..6 {
                let right = &right[first..];
                let t0 = A::entry(&right[0], 0);
                let t1 = A::scaled(left[0], t0);
                let t2 = A::entry(&right[0], 1);
                let t3 = A::scaled_plus(left[1], t2, t1);
                let t4 = A::entry(&right[0], 2);
                let t5 = A::scaled_plus(left[2], t4, t3);
                let t6 = A::entry(&right[0], 3);
                let t7 = A::scaled_plus(left[3], t6, t5);
                let t8 = A::entry(&right[0], 4);
                let t9 = A::scaled_plus(left[4], t8, t7);
                let t10 = A::entry(&right[0], 5);
                let t11 = A::scaled_plus(left[5], t10, t9);
                store(first, t11);
            }
        }
    }
}

/// 8×8. A product takes 512 operations.
/// exp after X², alone and in a batch together: 2048 vector instructions by its scheme, 9346 reduced.
impl Kernels<8> for Emitted {
    #[inline(always)]
    fn multiply<A: Arithmetic<8>>(
        left: &[A::Column; 8],
        right: &[A::Column; 8],
        mut store: impl FnMut(usize, A::Column),
    ) {
        if const { A::COLUMN_REGISTERS <= 1 } {
            let t0 = A::entry(&right[0], 0);
            let t1 = A::scaled(left[0], t0);
            let t2 = A::entry(&right[1], 0);
            let t3 = A::scaled(left[0], t2);
            let t4 = A::entry(&right[2], 0);
            let t5 = A::scaled(left[0], t4);
            let t6 = A::entry(&right[3], 0);
            let t7 = A::scaled(left[0], t6);
            let t8 = A::entry(&right[4], 0);
            let t9 = A::scaled(left[0], t8);
            let t10 = A::entry(&right[5], 0);
            let t11 = A::scaled(left[0], t10);
            let t12 = A::entry(&right[6], 0);
            let t13 = A::scaled(left[0], t12);
            let t14 = A::entry(&right[7], 0);
            let t15 = A::scaled(left[0], t14);
            let t16 = A::entry(&right[0], 1);
            let t17 = A::scaled_plus(left[1], t16, t1);
            let t18 = A::entry(&right[1], 1);
            let t19 = A::scaled_plus(left[1], t18, t3);
            let t20 = A::entry(&right[2], 1);
            let t21 = A::scaled_plus(left[1], t20, t5);
            let t22 = A::entry(&right[3], 1);
            let t23 = A::scaled_plus(left[1], t22, t7);
            let t24 = A::entry(&right[4], 1);
            let t25 = A::scaled_plus(left[1], t24, t9);
            let t26 = A::entry(&right[5], 1);
            let t27 = A::scaled_plus(left[1], t26, t11);
            let t28 = A::entry(&right[6], 1);
            let t29 = A::scaled_plus(left[1], t28, t13);
            let t30 = A::entry(&right[7], 1);
            let t31 = A::scaled_plus(left[1], t30, t15);
            let t32 = A::entry(&right[0], 2);
            let t33 = A::scaled_plus(left[2], t32, t17);
            let t34 = A::entry(&right[1], 2);
            let t35 = A::scaled_plus(left[2], t34, t19);
            let t36 = A::entry(&right[2], 2);
            let t37 = A::scaled_plus(left[2], t36, t21);
            let t38 = A::entry(&right[3], 2);
            let t39 = A::scaled_plus(left[2], t38, t23);
            let t40 = A::entry(&right[4], 2);
            let t41 = A::scaled_plus(left[2], t40, t25);
            let t42 = A::entry(&right[5], 2);
            let t43 = A::scaled_plus(left[2], t42, t27);
            let t44 = A::entry(&right[6], 2);
            let t45 = A::scaled_plus(left[2], t44, t29);
            let t46 = A::entry(&right[7], 2);
            let t47 = A::scaled_plus(left[2], t46, t31);
            let t48 = A::entry(&right[0], 3);
            let t49 = A::scaled_plus(left[3], t48, t33);
            let t50 = A::entry(&right[1], 3);
            let t51 = A::scaled_plus(left[3], t50, t35);
            let t52 = A::entry(&right[2], 3);
            let t53 = A::scaled_plus(left[3], t52, t37);
            let t54 = A::entry(&right[3], 3);
            let t55 = A::scaled_plus(left[3], t54, t39);
            let t56 = A::entry(&right[4], 3);
            let t57 = A::scaled_plus(left[3], t56, t41);
            let t58 = A::entry(&right[5], 3);
            let t59 = A::scaled_plus(left[3], t58, t43);
            let t60 = A::entry(&right[6], 3);
            let t61 = A::scaled_plus(left[3], t60, t45);
            let t62 = A::entry(&right[7], 3);
            let t63 = A::scaled_plus(left[3], t62, t47);
            let t64 = A::entry(&right[0], 4);
            let t65 = A::scaled_plus(left[4], t64, t49);
            let t66 = A::entry(&right[1], 4);
            let t67 = A::scaled_plus(left[4], t66, t51);
            let t68 = A::entry(&right[2], 4);
            let t69 = A::scaled_plus(left[4], t68, t53);
            let t70 = A::entry(&right[3], 4);
            let t71 = A::scaled_plus(left[4], t70, t55);
            let t72 = A::entry(&right[4], 4);
            let t73 = A::scaled_plus(left[4], t72, t57);
            let t74 = A::entry(&right[5], 4);
            let t75 = A::scaled_plus(left[4], t74, t59);
            let t76 = A::entry(&right[6], 4);
            let t77 = A::scaled_plus(left[4], t76, t61);
            let t78 = A::entry(&right[7], 4);
            let t79 = A::scaled_plus(left[4], t78, t63);
            let t80 = A::entry(&right[0], 5);
            let t81 = A::scaled_plus(left[5], t80, t65);
            let t82 = A::entry(&right[1], 5);
            let t83 = A::scaled_plus(left[5], t82, t67);
            let t84 = A::entry(&right[2], 5);
            let t85 = A::scaled_plus(left[5], t84, t69);
            let t86 = A::entry(&right[3], 5);
            let t87 = A::scaled_plus(left[5], t86, t71);
            let t88 = A::entry(&right[4], 5);
            let t89 = A::scaled_plus(left[5], t88, t73);
            let t90 = A::entry(&right[5], 5);
            let t91 = A::scaled_plus(left[5], t90, t75);
            let t92 = A::entry(&right[6], 5);
            let t93 = A::scaled_plus(left[5], t92, t77);
            let t94 = A::entry(&right[7], 5);
            let t95 = A::scaled_plus(left[5], t94, t79);
            let t96 = A::entry(&right[0], 6);
            let t97 = A::scaled_plus(left[6], t96, t81);
            let t98 = A::entry(&right[1], 6);
            let t99 = A::scaled_plus(left[6], t98, t83);
            let t100 = A::entry(&right[2], 6);
            let t101 = A::scaled_plus(left[6], t100, t85);
            let t102 = A::entry(&right[3], 6);
            let t103 = A::scaled_plus(left[6], t102, t87);
            let t104 = A::entry(&right[4], 6);
            let t105 = A::scaled_plus(left[6], t104, t89);
            let t106 = A::entry(&right[5], 6);
            let t107 = A::scaled_plus(left[6], t106, t91);
            let t108 = A::entry(&right[6], 6);
            let t109 = A::scaled_plus(left[6], t108, t93);
            let t110 = A::entry(&right[7], 6);
            let t111 = A::scaled_plus(left[6], t110, t95);
            let t112 = A::entry(&right[0], 7);
            let t113 = A::scaled_plus(left[7], t112, t97);
            let t114 = A::entry(&right[1], 7);
            let t115 = A::scaled_plus(left[7], t114, t99);
            let t116 = A::entry(&right[2], 7);
            let t117 = A::scaled_plus(left[7], t116, t101);
            let t118 = A::entry(&right[3], 7);
            let t119 = A::scaled_plus(left[7], t118, t103);
            let t120 = A::entry(&right[4], 7);
            let t121 = A::scaled_plus(left[7], t120, t105);
            let t122 = A::entry(&right[5], 7);
            let t123 = A::scaled_plus(left[7], t122, t107);
            let t124 = A::entry(&right[6], 7);
            let t125 = A::scaled_plus(left[7], t124, t109);
            let t126 = A::entry(&right[7], 7);
            let t127 = A::scaled_plus(left[7], t126, t111);
            store(0, t113);
            store(1, t115);
            store(2, t117);
            store(3, t119);
            store(4, t121);
            store(5, t123);
            store(6, t125);
            store(7, t127);
        } else if const { A::COLUMN_REGISTERS <= 3 } {
            for block in 0..2 {
                let first = block * 4;
                let right = &right[first..];
                let t0 = A::entry(&right[0], 0);
                let t1 = A::scaled(left[0], t0);
                let t2 = A::entry(&right[1], 0);
                let t3 = A::scaled(left[0], t2);
                let t4 = A::entry(&right[2], 0);
                let t5 = A::scaled(left[0], t4);
                let t6 = A::entry(&right[3], 0);
                let t7 = A::scaled(left[0], t6);
                let t8 = A::entry(&right[0], 1);
                let t9 = A::scaled_plus(left[1], t8, t1);
                let t10 = A::entry(&right[1], 1);
                let t11 = A::scaled_plus(left[1], t10, t3);
                let t12 = A::entry(&right[2], 1);
                let t13 = A::scaled_plus(left[1], t12, t5);
                let t14 = A::entry(&right[3], 1);
                let t15 = A::scaled_plus(left[1], t14, t7);
                let t16 = A::entry(&right[0], 2);
                let t17 = A::scaled_plus(left[2], t16, t9);
                let t18 = A::entry(&right[1], 2);
                let t19 = A::scaled_plus(left[2], t18, t11);
                let t20 = A::entry(&right[2], 2);
                let t21 = A::scaled_plus(left[2], t20, t13);
                let t22 = A::entry(&right[3], 2);
                let t23 = A::scaled_plus(left[2], t22, t15);
                let t24 = A::entry(&right[0], 3);
                let t25 = A::scaled_plus(left[3], t24, t17);
                let t26 = A::entry(&right[1], 3);
                let t27 = A::scaled_plus(left[3], t26, t19);
                let t28 = A::entry(&right[2], 3);
                let t29 = A::scaled_plus(left[3], t28, t21);
                let t30 = A::entry(&right[3], 3);
                let t31 = A::scaled_plus(left[3], t30, t23);
                let t32 = A::entry(&right[0], 4);
                let t33 = A::scaled_plus(left[4], t32, t25);
                let t34 = A::entry(&right[1], 4);
                let t35 = A::scaled_plus(left[4], t34, t27);
                let t36 = A::entry(&right[2], 4);
                let t37 = A::scaled_plus(left[4], t36, t29);
                let t38 = A::entry(&right[3], 4);
                let t39 = A::scaled_plus(left[4], t38, t31);
                let t40 = A::entry(&right[0], 5);
                let t41 = A::scaled_plus(left[5], t40, t33);
                let t42 = A::entry(&right[1], 5);
                let t43 = A::scaled_plus(left[5], t42, t35);
                let t44 = A::entry(&right[2], 5);
                let t45 = A::scaled_plus(left[5], t44, t37);
                let t46 = A::entry(&right[3], 5);
                let t47 = A::scaled_plus(left[5], t46, t39);
                let t48 = A::entry(&right[0], 6);
                let t49 = A::scaled_plus(left[6], t48, t41);
                let t50 = A::entry(&right[1], 6);
                let t51 = A::scaled_plus(left[6], t50, t43);
                let t52 = A::entry(&right[2], 6);
                let t53 = A::scaled_plus(left[6], t52, t45);
                let t54 = A::entry(&right[3], 6);
                let t55 = A::scaled_plus(left[6], t54, t47);
                let t56 = A::entry(&right[0], 7);
                let t57 = A::scaled_plus(left[7], t56, t49);
                let t58 = A::entry(&right[1], 7);
                let t59 = A::scaled_plus(left[7], t58, t51);
                let t60 = A::entry(&right[2], 7);
                let t61 = A::scaled_plus(left[7], t60, t53);
                let t62 = A::entry(&right[3], 7);
                let t63 = A::scaled_plus(left[7], t62, t55);
                store(first, t57);
                store(first + 1, t59);
                store(first + 2, t61);
                store(first + 3, t63);
            }
        } else if const { A::COLUMN_REGISTERS <= 5 } {
            for block in 0..4 {
                let first = block * 2;
                let right = &right[first..];
                let t0 = A::entry(&right[0], 0);
                let t1 = A::scaled(left[0], t0);
                let t2 = A::entry(&right[1], 0);
                let t3 = A::scaled(left[0], t2);
                let t4 = A::entry(&right[0], 1);
                let t5 = A::scaled_plus(left[1], t4, t1);
                let t6 = A::entry(&right[1], 1);
                let t7 = A::scaled_plus(left[1], t6, t3);
                let t8 = A::entry(&right[0], 2);
                let t9 = A::scaled_plus(left[2], t8, t5);
                let t10 = A::entry(&right[1], 2);
                let t11 = A::scaled_plus(left[2], t10, t7);
                let t12 = A::entry(&right[0], 3);
                let t13 = A::scaled_plus(left[3], t12, t9);
                let t14 = A::entry(&right[1], 3);
                let t15 = A::scaled_plus(left[3], t14, t11);
                let t16 = A::entry(&right[0], 4);
                let t17 = A::scaled_plus(left[4], t16, t13);
                let t18 = A::entry(&right[1], 4);
                let t19 = A::scaled_plus(left[4], t18, t15);
                let t20 = A::entry(&right[0], 5);
                let t21 = A::scaled_plus(left[5], t20, t17);
                let t22 = A::entry(&right[1], 5);
                let t23 = A::scaled_plus(left[5], t22, t19);
                let t24 = A::entry(&right[0], 6);
                let t25 = A::scaled_plus(left[6], t24, t21);
                let t26 = A::entry(&right[1], 6);
                let t27 = A::scaled_plus(left[6], t26, t23);
                let t28 = A::entry(&right[0], 7);
                let t29 = A::scaled_plus(left[7], t28, t25);
                let t30 = A::entry(&right[1], 7);
                let t31 = A::scaled_plus(left[7], t30, t27);
                store(first, t29);
                store(first + 1, t31);
            }
        } else {
            for first in 0..8 {
                let right = &right[first..];
                let t0 = A::entry(&right[0], 0);
                let t1 = A::scaled(left[0], t0);
                let t2 = A::entry(&right[0], 1);
                let t3 = A::scaled_plus(left[1], t2, t1);
                let t4 = A::entry(&right[0], 2);
                let t5 = A::scaled_plus(left[2], t4, t3);
                let t6 = A::entry(&right[0], 3);
                let t7 = A::scaled_plus(left[3], t6, t5);
                let t8 = A::entry(&right[0], 4);
                let t9 = A::scaled_plus(left[4], t8, t7);
                let t10 = A::entry(&right[0], 5);
                let t11 = A::scaled_plus(left[5], t10, t9);
                let t12 = A::entry(&right[0], 6);
                let t13 = A::scaled_plus(left[6], t12, t11);
                let t14 = A::entry(&right[0], 7);
                let t15 = A::scaled_plus(left[7], t14, t13);
                store(first, t15);
            }
        }
    }
}
