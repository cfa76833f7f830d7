// How the caller stores an entry. MATFUN_STORED_BITS is 8 for bf16, 11 for f16, 24 or 53.

#if MATFUN_STORED_BITS == 11 || MATFUN_BITS == 11
__device__ inline float from_half(unsigned short bits) {
#ifdef __CUDACC__
    float value;
    asm("cvt.f32.f16 %0, %1;" : "=f"(value) : "h"(bits));
    return value;
#else
    return __builtin_bit_cast(_Float16, bits);
#endif
}
__device__ inline unsigned short to_half(float value) {
#ifdef __CUDACC__
    unsigned short bits;
    asm("cvt.rn.f16.f32 %0, %1;" : "=h"(bits) : "f"(value));
    return bits;
#else
    return __builtin_bit_cast(unsigned short, _Float16(value));
#endif
}
#endif

#if MATFUN_STORED_BITS == 11
typedef unsigned short word;
__device__ inline float from_word(word bits) { return from_half(bits); }
__device__ inline word to_word(float value) { return to_half(value); }
#elif MATFUN_STORED_BITS == 8
typedef unsigned short word;
__device__ inline float from_word(word bits) { return __uint_as_float(unsigned(bits) << 16); }
__device__ inline word to_word(float value) {
    // To nearest, ties to even. The carry could turn a NaN into a number.
    const unsigned bits = __float_as_uint(value);
    return value != value ? 0x7fc0 : (bits + 0x7fff + (bits >> 16 & 1)) >> 16;
}
#else
#if MATFUN_STORED_BITS == 24
typedef float word;
#else
typedef double word;
#endif
__device__ inline word from_word(word value) { return value; }
__device__ inline word to_word(word value) { return value; }
#endif

#define STORED_EPSILON (real(2) / real(1ull << MATFUN_STORED_BITS))
#define STORED_NORMAL real(MATFUN_STORED_BITS == 53 ? SMALLEST_NORMAL : MATFUN_STORED_BITS == 11 ? 0x1p-14 : 0x1p-126)

struct stored {
    word parts[MATFUN_PARTS];
};
__device__ inline entry widen(stored z) { return make(from_word(z.parts[0]), from_word(z.parts[MATFUN_PARTS - 1])); }
__device__ inline stored narrow(entry z) {
    stored value;
    value.parts[MATFUN_PARTS - 1] = to_word(im(z));
    value.parts[0] = to_word(re(z));
    return value;
}

// Every entry of a member that has no result.
__device__ inline stored failed_entry() {
    const real nan = __uint_as_float(0x7fc00000);
    return narrow(make(nan, nan));
}
