// The arithmetic of one entry. MATFUN_BITS is 24 for float, 53 for double, 106 for double-double, or 11 for float with
// matrices in f16. MATFUN_PARTS is 2 for a complex entry. No header is included, so NVRTC needs no include path.

// No block has more threads.
constexpr int MOST_THREADS = 256;

// A `real` is a weight or a norm, and a `component` is the real or the imaginary part of an entry.
#if MATFUN_BITS <= 24
typedef float real;
#define EPSILON 0x1p-23f
#define SMALLEST_NORMAL 0x1p-126f
#define LARGEST 0x1.fffffep127f
#define MAX_EXPONENT 128
#else
typedef double real;
#define EPSILON (MATFUN_BITS == 53 ? 0x1p-52 : 0x1p-104)
#define SMALLEST_NORMAL 0x1p-1022
#define LARGEST 0x1.fffffffffffffp1023
#define MAX_EXPONENT 1024
#endif

#if MATFUN_BITS == 106
// An unevaluated sum (Dekker 1971). The error of a sum is small beside its terms, as that of a product of
// matrices is anyway.
struct component {
    double high, low;
};
__device__ inline component exactly(double x) { return {x, 0}; }
__device__ inline double rounded(component x) { return x.high; }
__device__ inline component normalised(double high, double low) {
    const double sum = high + low;
    return {sum, low - (sum - high)};
}
__device__ inline component operator-(component a) { return {-a.high, -a.low}; }
__device__ inline component operator+(component a, component b) {
    const double sum = a.high + b.high, taken = sum - a.high;
    return normalised(sum, ((a.high - (sum - taken)) + (b.high - taken)) + (a.low + b.low));
}
__device__ inline component operator-(component a, component b) { return a + -b; }
__device__ inline component operator*(component a, component b) {
    // The compiler must not fuse this product with a later sum.
    const double product = __dmul_rn(a.high, b.high);
    return normalised(product, fma(a.high, b.high, -product) + (a.high * b.low + a.low * b.high));
}
__device__ inline component operator*(double a, component b) { return exactly(a) * b; }
__device__ inline component reciprocal(component x) {
    const component guess = exactly(1 / x.high);
    return guess + guess * (exactly(1) - x * guess);
}
__device__ inline component ldexp(component x, int bits) { return {ldexp(x.high, bits), ldexp(x.low, bits)}; }
#else
typedef real component;
__device__ inline component exactly(real x) { return x; }
__device__ inline real rounded(component x) { return x; }
__device__ inline component reciprocal(component x) { return 1 / x; }
#endif

#if MATFUN_PARTS == 2
struct entry {
    component re, im;
};
__device__ inline entry make(real re, real im) { return {exactly(re), exactly(im)}; }
__device__ inline real re(entry z) { return rounded(z.re); }
__device__ inline real im(entry z) { return rounded(z.im); }
__device__ inline real size(entry z) { return fabs(re(z)) + fabs(im(z)); }
__device__ inline entry conjugate(entry z) { return {z.re, -z.im}; }
__device__ inline entry operator-(entry a) { return {-a.re, -a.im}; }
__device__ inline entry operator+(entry a, entry b) { return {a.re + b.re, a.im + b.im}; }
__device__ inline entry operator-(entry a, entry b) { return {a.re - b.re, a.im - b.im}; }
__device__ inline entry operator*(real a, entry b) { return {a * b.re, a * b.im}; }
__device__ inline entry operator*(entry a, entry b) {
    return {a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
}
__device__ inline entry ldexp(entry z, int bits) { return {ldexp(z.re, bits), ldexp(z.im, bits)}; }
__device__ inline entry reciprocal(entry z) {
    // The first division keeps the squares in range.
    const real scale = 1 / size(z);
    z = scale * z;
    const component inverse = reciprocal(z.re * z.re + z.im * z.im);
    return scale * entry{z.re * inverse, -z.im * inverse};
}
#else
typedef component entry;
__device__ inline entry make(real re, real) { return exactly(re); }
__device__ inline real re(entry z) { return rounded(z); }
__device__ inline real im(entry) { return 0; }
__device__ inline real size(entry z) { return fabs(re(z)); }
__device__ inline entry conjugate(entry z) { return z; }
#endif

__device__ inline bool is_finite(entry z) { return isfinite(re(z)) && isfinite(im(z)); }

// The two ways to reduce. Unlike fmax, both keep a NaN.
struct Sum {
    template <class T> __device__ static T of(T a, T b) { return a + b; }
};
struct Largest {
    __device__ static real of(real a, real b) { return a > b || a != a ? a : b; }
};

// Squaring works on E + C, where the diagonal offset C is at first I. Once a diagonal entry of the
// sum has fallen below 1/2, E takes that part of the offset.
__device__ inline void move_offset(entry &diagonal, entry &offset) {
    if (re(diagonal) < real(-0.5)) diagonal = diagonal + offset, offset = entry{};
}
