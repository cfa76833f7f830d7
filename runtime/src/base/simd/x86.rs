//! AVX2 and AVX-512 vectors.
//!
//! SAFETY, for every intrinsic here: the vector types are reached only through the
//! [`InstructionSet`] that [`dispatch`] hands to a kernel after it has detected the features.

use super::native::{vector, vector_types};
use super::{InstructionSet, Kernel, Vector};
use crate::base::entry::Real;
use core::arch::x86_64::*;
use core::marker::PhantomData;
use core::sync::atomic::{AtomicU8, Ordering};

pub struct Avx2<R>(PhantomData<R>);
pub struct Avx512<R>(PhantomData<R>);

vector_types!(Avx2<f32>, 16, F32x8, F32x4, F32x4, F32x8);
vector_types!(Avx2<f64>, 16, F64x4, F64x2, F64x4, [F64x4; 2]);
vector_types!(Avx512<f32>, 32, F32x16, F32x4, F32x4, F32x8);
vector_types!(Avx512<f64>, 32, F64x8, F64x2, F64x4, F64x8);

const UNKNOWN: u8 = 0;
const BASELINE: u8 = 1;
const AVX2: u8 = 2;
const AVX512: u8 = 3;
static LEVEL: AtomicU8 = AtomicU8::new(UNKNOWN);

#[cold]
fn detect() -> u8 {
    let avx2 = is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma");
    let avx512 = is_x86_feature_detected!("avx512f")
        && is_x86_feature_detected!("avx512vl")
        && is_x86_feature_detected!("avx512dq");
    let found = BASELINE + u8::from(avx2) + u8::from(avx2 && avx512);
    // The cap lets one machine test the code of older processors.
    let level = found.min(match std::env::var("MATFUN_SIMD").as_deref() {
        Ok("portable") => BASELINE,
        Ok("avx2") => AVX2,
        _ => AVX512,
    });
    LEVEL.store(level, Ordering::Relaxed);
    level
}

#[inline(always)]
fn level() -> u8 {
    match LEVEL.load(Ordering::Relaxed) {
        UNKNOWN => detect(),
        level => level,
    }
}

/// Runs the kernel with AVX-512 or AVX2, or gives it back where the processor has neither.
#[inline(always)]
pub fn dispatch<R: Real, K: Kernel<R>>(kernel: K) -> Result<K::Output, K> {
    // SAFETY: the level was detected on this processor.
    match level() {
        AVX512 => Ok(unsafe { kernel.run_avx512() }),
        AVX2 => Ok(unsafe { kernel.run_avx2() }),
        _ => Err(kernel),
    }
}

/// The same with AVX2 alone.
#[inline(always)]
pub fn dispatch_narrow<R: Real, K: Kernel<R>>(kernel: K) -> Option<K::Output> {
    // SAFETY: the level was detected on this processor.
    (level() >= AVX2).then(
        #[inline(always)]
        || unsafe { kernel.run_avx2() },
    )
}

/// The entries into code with wider instructions.
///
/// They are methods, as the compiler puts each with the module of its type. As plain functions they
/// would all fall into one unit of compilation, which one core would finish long after the others.
trait Widened<R: Real>: Kernel<R> + Sized {
    #[target_feature(enable = "avx2,fma")]
    unsafe fn run_avx2(self) -> Self::Output {
        // Assembly code, such as faer's products, may leave the upper halves of the registers in use.
        // A kernel with only 128-bit vectors would not clear them. Intel's processors would then save
        // and restore them around each call, which takes five times as long as a 2×2 exp.
        if Self::HAS_SHORT_VECTORS {
            _mm256_zeroupper();
        }
        self.run::<R::Avx2>()
    }

    #[target_feature(enable = "avx2,fma,avx512f,avx512vl,avx512dq")]
    unsafe fn run_avx512(self) -> Self::Output {
        self.run::<R::Avx512>()
    }
}

impl<R: Real, K: Kernel<R>> Widened<R> for K {}

/// The same for a part of a kernel.
trait Outlined<O>: FnOnce() -> O + Sized {
    #[inline(never)]
    #[target_feature(enable = "avx2,fma")]
    unsafe fn outlined_avx2(self) -> O {
        align_stack();
        self()
    }

    #[inline(never)]
    #[target_feature(enable = "avx2,fma,avx512f,avx512vl,avx512dq")]
    unsafe fn outlined_avx512(self) -> O {
        align_stack();
        self()
    }
}

impl<O, F: FnOnce() -> O> Outlined<O> for F {}

/// The compiler does not align a frame for spilled vectors alone. They would then straddle cache
/// lines for some callers, which slows a product of complex 8×8 matrices by a quarter.
#[inline(always)]
fn align_stack() {
    #[repr(align(64))]
    struct Line(#[expect(dead_code, reason = "only its place counts")] core::mem::MaybeUninit<u8>);
    core::hint::black_box(&mut Line(core::mem::MaybeUninit::uninit()));
}

/// A mask for AVX whose first `bytes` bytes are set.
#[inline(always)]
fn leading_bytes<M>(bytes: usize) -> M {
    const WINDOW: [[u8; 32]; 2] = [[0xff; 32], [0; 32]];
    let window = &WINDOW.as_flattened()[32 - bytes..][..size_of::<M>()];
    // SAFETY: the slice is as long as the mask, and any bits are a valid mask.
    unsafe { window.as_ptr().cast::<M>().read_unaligned() }
}

#[inline(always)]
fn outlined<V, O>(work: impl FnOnce() -> O) -> O {
    if const { size_of::<V>() == 64 } {
        unsafe { work.outlined_avx512() }
    } else {
        unsafe { work.outlined_avx2() }
    }
}

vector! {
    F64x2(__m128d) = [f64; 2],
    _mm_set1_pd _mm_add_pd _mm_sub_pd _mm_mul_pd _mm_fmadd_pd _mm_andnot_pd _mm_max_pd,
    quotient = _mm_div_pd, square_root = _mm_sqrt_pd,
    if_below = |a, b, x, y| _mm_blendv_pd(y, x, _mm_cmp_pd::<_CMP_LT_OQ>(a, b)),
    if_marked = _mm_blendv_pd,
    load = |from, count| _mm_maskload_pd(from, leading_bytes(8 * count)),
    store = |to, v| _mm_maskstore_pd(to, leading_bytes(8 * count), v),
    swap_pairs = _mm_permute_pd::<0b01>(v),
    halves = core::mem::transmute::<__m128d, [f64; 2]>(v)
}
vector! {
    F64x4(__m256d) = [f64; 4],
    _mm256_set1_pd _mm256_add_pd _mm256_sub_pd _mm256_mul_pd _mm256_fmadd_pd _mm256_andnot_pd
    _mm256_max_pd,
    quotient = _mm256_div_pd, square_root = _mm256_sqrt_pd,
    if_below = |a, b, x, y| _mm256_blendv_pd(y, x, _mm256_cmp_pd::<_CMP_LT_OQ>(a, b)),
    if_marked = _mm256_blendv_pd,
    load = |from, count| _mm256_maskload_pd(from, leading_bytes(8 * count)),
    store = |to, v| _mm256_maskstore_pd(to, leading_bytes(8 * count), v),
    swap_pairs = _mm256_permute_pd::<0b0101>(v),
    halves = core::mem::transmute::<__m256d, [F64x2; 2]>(v)
}
vector! {
    F64x8(__m512d) = [f64; 8],
    _mm512_set1_pd _mm512_add_pd _mm512_sub_pd _mm512_mul_pd _mm512_fmadd_pd _mm512_andnot_pd
    _mm512_max_pd,
    quotient = _mm512_div_pd, square_root = _mm512_sqrt_pd,
    if_below = |a, b, x, y| _mm512_mask_blend_pd(_mm512_cmp_pd_mask::<_CMP_LT_OQ>(a, b), y, x),
    load = |from, count| _mm512_maskz_loadu_pd(((1u32 << count) - 1) as u8, from),
    store = |to, v| _mm512_mask_storeu_pd(to, ((1u32 << count) - 1) as u8, v),
    swap_pairs = _mm512_permute_pd::<0b0101_0101>(v),
    halves = core::mem::transmute::<__m512d, [F64x4; 2]>(v)
}
vector! {
    F32x4(__m128) = [f32; 4],
    _mm_set1_ps _mm_add_ps _mm_sub_ps _mm_mul_ps _mm_fmadd_ps _mm_andnot_ps _mm_max_ps,
    quotient = _mm_div_ps, square_root = _mm_sqrt_ps,
    if_below = |a, b, x, y| _mm_blendv_ps(y, x, _mm_cmp_ps::<_CMP_LT_OQ>(a, b)),
    if_marked = _mm_blendv_ps,
    load = |from, count| _mm_maskload_ps(from, leading_bytes(4 * count)),
    store = |to, v| _mm_maskstore_ps(to, leading_bytes(4 * count), v),
    swap_pairs = _mm_permute_ps::<0b1011_0001>(v),
    halves = core::mem::transmute::<__m128, [[f32; 2]; 2]>(v)
}
vector! {
    F32x8(__m256) = [f32; 8],
    _mm256_set1_ps _mm256_add_ps _mm256_sub_ps _mm256_mul_ps _mm256_fmadd_ps _mm256_andnot_ps
    _mm256_max_ps,
    quotient = _mm256_div_ps, square_root = _mm256_sqrt_ps,
    if_below = |a, b, x, y| _mm256_blendv_ps(y, x, _mm256_cmp_ps::<_CMP_LT_OQ>(a, b)),
    if_marked = _mm256_blendv_ps,
    load = |from, count| _mm256_maskload_ps(from, leading_bytes(4 * count)),
    store = |to, v| _mm256_maskstore_ps(to, leading_bytes(4 * count), v),
    swap_pairs = _mm256_permute_ps::<0b1011_0001>(v),
    halves = core::mem::transmute::<__m256, [F32x4; 2]>(v)
}
vector! {
    F32x16(__m512) = [f32; 16],
    _mm512_set1_ps _mm512_add_ps _mm512_sub_ps _mm512_mul_ps _mm512_fmadd_ps _mm512_andnot_ps
    _mm512_max_ps,
    quotient = _mm512_div_ps, square_root = _mm512_sqrt_ps,
    if_below = |a, b, x, y| _mm512_mask_blend_ps(_mm512_cmp_ps_mask::<_CMP_LT_OQ>(a, b), y, x),
    load = |from, count| _mm512_maskz_loadu_ps(((1u32 << count) - 1) as u16, from),
    store = |to, v| _mm512_mask_storeu_ps(to, ((1u32 << count) - 1) as u16, v),
    swap_pairs = _mm512_permute_ps::<0b1011_0001>(v),
    halves = core::mem::transmute::<__m512, [F32x8; 2]>(v)
}
