// The arithmetic of one entry. MATFUN_REAL is float or double, and MATFUN_PARTS is 2 for a complex
// entry. No header is included, so NVRTC needs no include path.

typedef MATFUN_REAL real;

// No block has more threads.
constexpr int MOST_THREADS = 256;

#if MATFUN_PARTS == 2
struct entry {
    real re, im;
};
__device__ inline entry make(real re, real im) { return {re, im}; }
__device__ inline real re(entry z) { return z.re; }
__device__ inline real im(entry z) { return z.im; }
__device__ inline entry operator+(entry a, entry b) { return {a.re + b.re, a.im + b.im}; }
__device__ inline entry operator-(entry a, entry b) { return {a.re - b.re, a.im - b.im}; }
__device__ inline entry operator*(real a, entry b) { return {a * b.re, a * b.im}; }
__device__ inline entry operator*(entry a, entry b) {
    return {a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
}
__device__ inline real size(entry z) { return fabs(z.re) + fabs(z.im); }
__device__ inline entry exponential(entry z) { return exp(z.re) * make(cos(z.im), sin(z.im)); }
#else
typedef real entry;
__device__ inline entry make(real re, real) { return re; }
__device__ inline real re(entry z) { return z; }
__device__ inline real im(entry) { return 0; }
__device__ inline real size(entry z) { return fabs(z); }
__device__ inline entry exponential(entry z) { return exp(z); }
#endif

__device__ inline bool is_finite(entry z) { return isfinite(re(z)) && isfinite(im(z)); }

// The two ways to reduce. Unlike fmax, both keep a NaN.
struct Sum {
    __device__ static real of(real a, real b) { return a + b; }
};
struct Largest {
    __device__ static real of(real a, real b) { return a > b || a != a ? a : b; }
};

// Squaring works on E + C, where the diagonal offset C is at first I. Once a diagonal entry of the
// sum has fallen below 1/2, E takes that part of the offset.
__device__ inline void move_offset(entry &diagonal, real &offset) {
    if (re(diagonal) < real(-0.5)) {
        diagonal = diagonal + make(offset, 0);
        offset = 0;
    }
}
