// How a batch is stored: as it is computed, or in 16 bits with MATFUN_F16 or MATFUN_BF16.

#if defined(MATFUN_F16)
typedef unsigned short stored;
__device__ inline entry widen(stored bits) {
#ifdef __CUDACC__
    float value;
    asm("cvt.f32.f16 %0, %1;" : "=f"(value) : "h"(bits));
    return value;
#else
    return __builtin_bit_cast(_Float16, bits);
#endif
}
__device__ inline stored narrow(entry value) {
#ifdef __CUDACC__
    stored bits;
    asm("cvt.rn.f16.f32 %0, %1;" : "=h"(bits) : "f"(value));
    return bits;
#else
    return __builtin_bit_cast(stored, _Float16(value));
#endif
}
#elif defined(MATFUN_BF16)
typedef unsigned short stored;
__device__ inline entry widen(stored bits) { return __uint_as_float(unsigned(bits) << 16); }
__device__ inline stored narrow(entry value) {
    // To nearest, ties to even. The carry could turn a NaN into a number.
    const unsigned bits = __float_as_uint(value);
    return value != value ? 0x7fc0 : (bits + 0x7fff + (bits >> 16 & 1)) >> 16;
}
#else
typedef entry stored;
__device__ inline entry widen(stored value) { return value; }
__device__ inline stored narrow(entry value) { return value; }
#endif
