//! NEON vectors.
//!
//! SAFETY, for every intrinsic here: this module is compiled only for targets that have NEON.

use super::native::{vector, vector_types};
use super::{InstructionSet, Vector};
use core::arch::aarch64::*;
use core::marker::PhantomData;
use core::mem::transmute;

pub struct Neon<R>(PhantomData<R>);

// A wide vector is two of the 32 registers. So the kernels have the shapes that they have for AVX2, and
// two independent sums for each.
vector_types!(Neon<f32>, 16, [F32x4; 2], F32x4, F32x4, [F32x4; 2]);
vector_types!(Neon<f64>, 16, [F64x2; 2], F64x2, [F64x2; 2], [F64x2; 4]);

#[inline(always)]
fn outlined<V: Vector, O>(work: impl FnOnce() -> O) -> O {
    V::Real::outlined(work)
}

macro_rules! as_on_x86 {
    ($raw:ty, $bits:ty: $fused:ident = $fma:ident, $without:ident = $bic:ident, $larger:ident = $select:ident $above:ident) => {
        #[inline(always)]
        unsafe fn $fused(a: $raw, b: $raw, c: $raw) -> $raw {
            unsafe { $fma(c, a, b) }
        }

        #[inline(always)]
        unsafe fn $without(mask: $raw, a: $raw) -> $raw {
            let bits = |x| unsafe { transmute::<$raw, $bits>(x) };
            unsafe { transmute::<$bits, $raw>($bic(bits(a), bits(mask))) }
        }

        /// NEON's own maximum gives NaN if either is.
        #[inline(always)]
        unsafe fn $larger(a: $raw, b: $raw) -> $raw {
            unsafe { $select($above(a, b), a, b) }
        }
    };
}
as_on_x86!(float64x2_t, uint64x2_t: fused_f64 = vfmaq_f64, without_f64 = vbicq_u64, larger_f64 = vbslq_f64 vcgtq_f64);
as_on_x86!(float32x4_t, uint32x4_t: fused_f32 = vfmaq_f32, without_f32 = vbicq_u32, larger_f32 = vbslq_f32 vcgtq_f32);

// NEON has no masked loads and stores, so a part of a vector goes lane by lane.
vector! {
    F64x2(float64x2_t) = [f64; 2],
    vdupq_n_f64 vaddq_f64 vsubq_f64 vmulq_f64 fused_f64 without_f64 larger_f64,
    quotient = vdivq_f64, square_root = vsqrtq_f64,
    if_below = |a, b, x, y| vbslq_f64(vcltq_f64(a, b), x, y),
    load = |from, count| transmute::<[f64; 2], float64x2_t>(Vector::load_first(from, count)),
    store = |to, v| transmute::<float64x2_t, [f64; 2]>(v).store_first(to, count),
    swap_pairs = vextq_f64::<1>(v, v),
    halves = transmute::<float64x2_t, [f64; 2]>(v)
}
vector! {
    F32x4(float32x4_t) = [f32; 4],
    vdupq_n_f32 vaddq_f32 vsubq_f32 vmulq_f32 fused_f32 without_f32 larger_f32,
    quotient = vdivq_f32, square_root = vsqrtq_f32,
    if_below = |a, b, x, y| vbslq_f32(vcltq_f32(a, b), x, y),
    load = |from, count| transmute::<[f32; 4], float32x4_t>(Vector::load_first(from, count)),
    store = |to, v| transmute::<float32x4_t, [f32; 4]>(v).store_first(to, count),
    swap_pairs = vrev64q_f32(v),
    halves = transmute::<float32x4_t, [[f32; 2]; 2]>(v)
}
