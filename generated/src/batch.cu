// Emitted by `cargo xtask regen`. Do not edit.

// The arithmetic of one entry. MATFUN_BITS is 24 for float, 53 for double or 106 for double-double, and
// MATFUN_PARTS is 2 for a complex entry. No header is included, so NVRTC needs no include path.

// No block has more threads.
constexpr int MOST_THREADS = 256;

// A `real` is a weight or a norm, and a `component` is the real or the imaginary part of an entry.
#if MATFUN_BITS == 24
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

// How the caller stores an entry. MATFUN_STORED_BITS is 8 for bf16, 11 for f16, 24 or 53.

#if MATFUN_STORED_BITS == 11
typedef unsigned short word;
__device__ inline float from_word(word bits) {
#ifdef __CUDACC__
    float value;
    asm("cvt.f32.f16 %0, %1;" : "=f"(value) : "h"(bits));
    return value;
#else
    return __builtin_bit_cast(_Float16, bits);
#endif
}
__device__ inline word to_word(float value) {
#ifdef __CUDACC__
    word bits;
    asm("cvt.rn.f16.f32 %0, %1;" : "=h"(bits) : "f"(value));
    return bits;
#else
    return __builtin_bit_cast(word, _Float16(value));
#endif
}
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

// What both routes ask of an argument's entries, and how they ready it for wider arithmetic.

// Off the diagonal, a matrix of rates has only these.
__device__ inline bool is_rate(entry z) { return re(z) >= 0 && im(z) == 0; }

// The exponential of a matrix of rates has no negative entry but those that underflow leaves.
__device__ inline bool is_stray(entry z) { return re(z) < 0 && -re(z) < STORED_NORMAL / STORED_EPSILON; }

// Whether an entry and its mirror are those of a Hermitian matrix to half the digits, given the two on the
// diagonal. No algorithm here needs more, as each computes the function of the matrix as it is.
__device__ inline bool mirrors(entry z, entry mirror, entry first, entry second) {
    return size(z - conjugate(mirror)) <= sqrt(STORED_EPSILON) * (size(z) + sqrt(size(first)) * sqrt(size(second)));
}

// A second run takes each entry times 1 + NUDGE or 1 − NUDGE, which exceeds the rounding errors of the first.
#define NUDGE (64 * EPSILON)

// The signs have no pattern, but keep a Hermitian matrix Hermitian.
__device__ inline entry nudged(entry z, unsigned row, unsigned column) {
    const unsigned mixed = (row + column + 7 * row * column + 1) * 0x9e3779b9u;
    return z + real((row == column || mixed >> 31 ? NUDGE : -NUDGE) * (1 + real(mixed >> 24 & 127) / 384)) * z;
}

// The next two take an n×n matrix, and all threads of a block must call them together.

// Writes the diagonal. In a matrix of rates, a row or column whose sum is zero to rounding gets the entry that makes
// it zero exactly, as the result for a long time would otherwise follow that rounding.
__device__ inline void find_diagonal(const stored *a, unsigned n, bool keeps_sums, entry *diagonal) {
    bool has_others = !keeps_sums, has_open_column = false;
    const auto rates = [&](unsigned k, unsigned first, unsigned step, bool &is_closed) {
        entry sum{};
        for (unsigned other = 0; other < n; ++other) {
            const entry z = widen(a[first + other * step]);
            if (other != k) sum = sum + z, has_others |= !is_rate(z);
        }
        const entry own = widen(a[k * (n + 1)]);
        is_closed = size(sum + own) <= -real(1 + ilogb(real(n))) * STORED_EPSILON * re(own) && im(own) == 0;
        return is_closed ? -sum : own;
    };
    for (unsigned k = threadIdx.x; k < n; k += blockDim.x) {
        bool is_closed;
        diagonal[k] = rates(k, k * n, 1, is_closed);
        has_open_column |= !is_closed;
    }
    has_others = __syncthreads_or(has_others), has_open_column = __syncthreads_or(has_open_column);
    for (unsigned k = threadIdx.x; k < n; k += blockDim.x) {
        bool is_closed;
        const entry by_row = rates(k, k, n, is_closed);
        if (has_others) diagonal[k] = widen(a[k * (n + 1)]);
        else if (has_open_column && is_closed) diagonal[k] = by_row;
    }
}

// Writes the log₂ of a diagonal D for which each row of D⁻¹AD is about as large as its column (Parlett and Reinsch
// 1969). All rows move at once, so each takes half its step. `units` has room for 2n.
__device__ inline void find_units(const stored *a, unsigned n, bool balances, int *units) {
    constexpr int MOST_SWEEPS = 64;
    for (unsigned k = threadIdx.x; k < n; k += blockDim.x) units[k] = 0;
    for (int sweep = 0; __syncthreads_or(balances) && sweep < MOST_SWEEPS; ++sweep) {
        balances = false;
        for (unsigned k = threadIdx.x; k < n; k += blockDim.x) {
            // No row or column need fall below its diagonal entry.
            real row = fmax(size(widen(a[k * (n + 1)])), real(1)), column = row;
            for (unsigned other = 0; other < n; ++other) {
                if (other == k) continue;
                row += ldexp(size(widen(a[k + other * n])), units[other] - units[k]);
                column += ldexp(size(widen(a[other + k * n])), units[k] - units[other]);
            }
            units[n + k] = isfinite(row + column) ? (ilogb(row) - ilogb(column)) / 4 : 0;
            balances |= units[n + k] != 0;
        }
        __syncthreads();
        for (unsigned k = threadIdx.x; k < n; k += blockDim.x) units[k] += units[n + k];
    }
}

// The matrices of a printed routine. With MATFUN_SIZE one thread holds a whole matrix of that size in its
// registers. Without, a block of n² threads works on one member, and each holds one entry. Either way all that
// work on a member take the same branches, as they all get the same scalars.

#ifdef MATFUN_SIZE
constexpr int OWN = MATFUN_SIZE * MATFUN_SIZE;
#else
constexpr int OWN = 1;
#endif

#define EACH_OWN(k) _Pragma("unroll") for (int k = 0; k < OWN; ++k)

struct Matrix {
    entry at[OWN];
};

// The matrix whose own entry k is value(k).
template <class F> __device__ inline Matrix each(F value) {
    Matrix result;
    EACH_OWN(k) result.at[k] = value(k);
    return result;
}
__device__ inline Matrix operator-(const Matrix &a) { return each([&](int k) { return -a.at[k]; }); }
__device__ inline Matrix operator+(const Matrix &a, const Matrix &b) { return each([&](int k) { return a.at[k] + b.at[k]; }); }
__device__ inline Matrix operator-(const Matrix &a, const Matrix &b) { return each([&](int k) { return a.at[k] - b.at[k]; }); }
__device__ inline Matrix operator*(real a, const Matrix &b) { return each([&](int k) { return a * b.at[k]; }); }

#ifdef MATFUN_SIZE
struct Layout {
    static constexpr int n = MATFUN_SIZE;

    __device__ Layout(int) {}
    __device__ int row(int k) const { return k % n; }
    __device__ int column(int k) const { return k / n; }

    template <class F> __device__ Matrix from(const Matrix &a, const Matrix &b, F value) const {
        return each([&](int k) { return value(a.at, b.at, row(k), column(k)); });
    }

    template <class Down, class Across, class F> __device__ real reduce(F value) const {
        real all = 0, line = 0;
        EACH_OWN(k) {
            line = row(k) == 0 ? value(k) : Down::of(line, value(k));
            if (row(k) == n - 1) all = column(k) == 0 ? line : Across::of(all, line);
        }
        return all;
    }

    template <class F> __device__ bool any(F holds) const {
        bool found = false;
        EACH_OWN(k) found |= holds(k);
        return found;
    }
};
#else
__shared__ entry shared_entries[2][MOST_THREADS];
__shared__ real shared_values[MOST_THREADS], shared_lines[16];

struct Layout {
    int n, own_row, own_column;

    __device__ Layout(int n) : n(n), own_row(threadIdx.x % n), own_column(threadIdx.x / n) {}
    __device__ int row(int) const { return own_row; }
    __device__ int column(int) const { return own_column; }

    // The matrix with the entries value(A, B, row, column), which may read all of A and B.
    template <class F> __device__ Matrix from(const Matrix &a, const Matrix &b, F value) const {
        shared_entries[0][threadIdx.x] = a.at[0], shared_entries[1][threadIdx.x] = b.at[0];
        __syncthreads();
        const Matrix result{{value(shared_entries[0], shared_entries[1], own_row, own_column)}};
        __syncthreads();
        return result;
    }

    // Reduces the value(k) down each column, and then across.
    template <class Down, class Across, class F> __device__ real reduce(F value) const {
        real line = shared_values[threadIdx.x] = value(0);
        __syncthreads();
        if (own_row == 0) {
#pragma unroll 1
            for (int k = 1; k < n; ++k) line = Down::of(line, shared_values[threadIdx.x + k]);
            shared_lines[own_column] = line;
        }
        __syncthreads();
        real all = shared_lines[0];
#pragma unroll 1
        for (int k = 1; k < n; ++k) all = Across::of(all, shared_lines[k]);
        return all;
    }

    template <class F> __device__ bool any(F holds) const { return __syncthreads_or(holds(0)); }
};
#endif

struct Team : Layout {
    // The halvings beyond those of the routine's plan. With any, it takes its longest scheme.
    int spare = 0;
    real floor;

    __device__ Team(int n, real floor) : Layout(n), floor(floor) {}
    __device__ int index(int k) const { return row(k) + column(k) * n; }
    __device__ bool on_diagonal(int k) const { return row(k) == column(k); }
    __device__ Matrix identity() const { return each([&](int k) { return make(on_diagonal(k), 0); }); }

    __device__ Matrix product(const Matrix &a, const Matrix &b) const {
        return from(a, b, [&](const entry *left, const entry *right, int i, int j) {
            entry sum = left[i] * right[j * n];
#if MATFUN_BITS == 106
#pragma unroll 1
#endif
            for (int k = 1; k < n; ++k) sum = sum + left[i + k * n] * right[k + j * n];
            return sum;
        });
    }

    // E ← (E + C)² − C = E² + C·E + E·C, as C² = C.
    __device__ void square(Matrix &e, Matrix &offset) const {
        EACH_OWN(k) if (on_diagonal(k)) move_offset(e.at[k], offset.at[k]);
        e = product(e, e) + from(e, offset, [&](const entry *x, const entry *c, int i, int j) {
                return (re(c[i * (n + 1)]) + re(c[j * (n + 1)])) * x[i + j * n];
            });
    }

    // By Gauss and Jordan's elimination with partial pivoting.
    __device__ Matrix invert(Matrix x) const {
        Matrix z = identity();
#pragma unroll 1
        for (int step = 0; step < n; ++step) {
            const auto eliminated = [&](const entry *matrix, const entry *side, int i, int j) {
                const entry *pivots = matrix + step * n;
                int best = step;
#pragma unroll 1
                for (int k = step + 1; k < n; ++k) best = size(pivots[k]) > size(pivots[best]) ? k : best;
                const entry top = reciprocal(pivots[best]) * side[best + j * n];
                const int source = i == best ? step : i;
                return i == step ? top : side[source + j * n] - pivots[source] * top;
            };
            z = from(x, z, eliminated), x = from(x, x, eliminated);
        }
        return z;
    }

    __device__ real norm(const Matrix &x) const { return reduce<Sum, Largest>([&](int k) { return size(x.at[k]); }); }
    template <class F> __device__ real largest(F value) const { return reduce<Largest, Largest>(value); }
    template <class F> __device__ real least(F value) const { return -largest([&](int k) { return -value(k); }); }

    // Of the real parts on the diagonal.
    __device__ real mean(const Matrix &x) const {
        return reduce<Sum, Sum>([&](int k) { return on_diagonal(k) ? re(x.at[k]) : 0; }) / n;
    }

    // The trace of |X|·|Y|.
    __device__ real overlap(const Matrix &x, const Matrix &y) const {
        const Matrix mirror = from(y, y, [&](const entry *z, const entry *, int i, int j) { return z[j + i * n]; });
        return reduce<Sum, Sum>([&](int k) { return size(x.at[k]) * size(mirror.at[k]); });
    }

    // The least entry of |X|·(2 + ‖X‖) + |X²| over the largest.
    __device__ real evenness(const Matrix &x, const Matrix &x2) const {
        const real weight = 2 + norm(x);
        const auto bound = [&](int k) { return weight * size(x.at[k]) + size(x2.at[k]); };
        const real most = largest(bound);
        return most > 0 ? least(bound) / most : 1;
    }

    __device__ real walk_length(const Matrix &x) const { return n - 1 + norm(x); }

    // How often `fall` must multiply the size to bring it within the limit, and the spare halvings.
    __device__ int halvings(real extent, real limit, real fall) const {
        int steps = spare;
        for (; extent > limit && extent <= LARGEST; extent *= fall) ++steps;
        return steps;
    }

    // The size by which a scheme is chosen.
    __device__ real for_scheme(real extent) const { return spare > 0 ? LARGEST : extent; }
};

// MATFUN_FUNCTION is one of these. MATFUN_ROUTINE_BITS chooses the routines for float or for double.
#define FUNCTION_EXP 0
#define FUNCTION_EXPM1 1
#define FUNCTION_PHI 2
#define FUNCTION_COS 3
#define FUNCTION_SIN 4
#define FUNCTION_COSH 5
#define FUNCTION_SINH 6
#define FUNCTION_LOG 7
#define FUNCTION_SQRT 8
#define FUNCTION_INVERSE_SQRT 9
#ifndef MATFUN_FUNCTION
#define MATFUN_FUNCTION FUNCTION_EXP
#endif
#ifndef MATFUN_DERIVATIVE
#define MATFUN_DERIVATIVE 0
#endif
#ifndef MATFUN_FLOOR
#define MATFUN_FLOOR 0
#endif
#ifndef MATFUN_ROUTINE_BITS
#define MATFUN_ROUTINE_BITS MATFUN_BITS
#endif
#define HARMLESS_NORM 24.0
#define TAME_NORM 128.0
#define TAME_RESULT 128.0
#define AGREEMENT 9.094947017729282e-13
#define LEAST_SHARE 0.000244140625
#define SINGULAR 0.125

#if MATFUN_FUNCTION == 0 && MATFUN_DERIVATIVE == 0 && MATFUN_ROUTINE_BITS == 24
// exp(A).
__device__ inline bool routine(const Team &team, const Matrix &a, const Matrix &, Matrix &value, Matrix &) {
    const Matrix identity = team.identity();
    Matrix e, f, left, offset, p2, p3, p4, residual, right, trial, unit, x, x2;
    const real norm_a = team.norm(a);
    if (!(norm_a <= LARGEST)) return false;
    x = a;
    // Beyond this norm, rounding the argument alone may change the first digit.
    if (!(norm_a * EPSILON <= 0.125f)) return false;

    // Shift by the mean eigenvalue only if the square falls clearly, as a shift spoils the slow
    // modes of a stiff problem.
    x2 = team.product(x, x);
    const real before = team.norm(x2);
    const real safe = 0.5f * MAX_EXPONENT;
    real shift = 0.0f;
    if (before > 2.0f) {
        const real center = team.mean(x);
        trial = x2 - 2.0f * center * x + center * center * identity;
        const real after = team.norm(trial);
        // After a negative shift exp(x) exceeds the result, and must not overflow.
        const real room = center < 0.0f ? safe * safe : before;
        const real chosen = after < 0.5f * before && after < room ? center : 0.0f;
        shift = chosen;
    }
    if (shift != 0.0f) {
        x = x - shift * identity;
        x2 = team.product(x, x);
    }

    // An entry that is d steps away in the graph of x starts at the power d. So if some entries are
    // far below the others, take a longer scheme, or scale as if the norm were the length of the
    // walks.
    const real in_norm = shift != 0.0f ? team.norm(x2) : before;
    const real share = team.evenness(x, x2);
    const real longer = share < 0.001953125f ? 4.0f * in_norm + 1.0f : in_norm;
    real square_norm = longer;
    if (share < 1.5258789e-5f) {
        const real walk = team.walk_length(x);
        square_norm = walk * walk;
    }

    // Halve x until the norm of its square is at most theta^2.
    // Far to the left the value is a small sum of large terms, so also bring the mean eigenvalue
    // above -1.25.
    const real depth = -4.5933084f * team.mean(x);
    const real extent = depth > 0.0f && depth * depth > square_norm ? depth * depth : square_norm;
    const int steps = team.halvings(extent, 32.96638f, 0.25f);
    const real scale = ldexp(real(1), -steps);
    x = scale * x;
    x2 = scale * scale * x2;

    // e = exp(x) - I.
    const real scaled = team.for_scheme(square_norm * scale * scale);
    if (scaled <= 3.574675e-7f) {
        // The scheme taylor-2, proved up to theta = 0.0005978858893805233.
        e = 0.5f * x2 + x;
    } else if (scaled <= 0.0026179792f) {
        // The scheme taylor-4, proved up to theta = 0.05116619363445086.
        right = 0.041666668f * x2 + 0.16666667f * x;
        e = 0.5f * x2 + x;
        e = e + team.product(x2, right);
    } else if (scaled <= 0.33646086f) {
        // The scheme taylor-8, proved up to theta = 0.5800524627688768.
        right = 0.0625f * x2 + 0.25f * x;
        p2 = team.product(x2, right);
        left = 0.081273496f * p2 + 0.125f * x2;
        right = 0.07812149f * p2 + 0.075151555f * x2 + 0.8593364f * x;
        e = 0.23699847f * p2 + 0.5f * x2 + x;
        e = e + team.product(left, right);
    } else if (scaled <= 6.5494037f) {
        // The scheme order-11, proved up to theta = 2.559180305096021.
        right = 0.01340383f * x2 + 0.125f * x;
        p2 = team.product(x2, right);
        left = 0.026270865f * p2 + 0.03125f * x2;
        right = 0.008711816f * p2 - 0.00050975644f * x2 + 0.125f * x;
        p3 = team.product(left, right);
        left = 0.19567339f * p3 + 0.008647218f * p2 + 0.015536942f * x2 + 0.125f * x;
        right = 47.68477f * p3 + 0.0027468011f * p2 + 0.53834206f * x2 - 0.06783872f * x;
        e = 27.461445f * p3 - 0.054746833f * p2 + 0.50847983f * x2 + x;
        e = e + team.product(left, right);
    } else {
        // The scheme order-12, proved up to theta = 5.741636016712106.
        right = 0.005893298f * x2 + 0.125f * x;
        p2 = team.product(x2, right);
        left = 0.051561583f * p2 + 0.03125f * x2;
        right = 0.0040249513f * p2 + 0.004716625f * x2 + 0.125f * x;
        p3 = team.product(left, right);
        left = 0.019552797f * p3 + 0.0071244505f * p2 + 0.02583566f * x2 + 0.125f * x;
        right = 0.074721485f * p3 + 0.0066478276f * p2 + 0.008819168f * x2 + 0.125f * x;
        p4 = team.product(left, right);
        left = 0.43694428f * p4 + 0.14890483f * p3 + 0.00825613f * p2 + 0.016210375f * x2 +
            0.125f * x;
        right = 20.610489f * p4 + 6.646656f * p3 + 0.04475748f * p2 + 0.22272237f * x2 +
            1.8372453f * x;
        e = 9.8655615f * p4 + 2.7410786f * p3 + 0.022417817f * p2 + 0.11619494f * x2 + x;
        e = e + team.product(left, right);
    }

    // Square e + offset once for each halving.
    offset = identity;
    #pragma unroll 1
    for (int step = 0; step < steps; ++step) {
        team.square(e, offset);
    }
    f = e + offset;

    // exp(shift) may leave the range where f does not, and then goes in two parts.
    if (shift != 0.0f) {
        const real part = fabs(shift) > safe ? shift * 0.5f : 0.0f;
        const real first = exp(part);
        const real second = exp(shift - part);
        f = first * f;
        f = second * f;
    }

    // Far from normal, products cancel and can leave no digit. Then the result no longer commutes
    // with a.
    const real norm_f = team.norm(f);
    if (!(norm_f <= LARGEST)) return false;
    if (norm_a > 64.0f) {
        const real inverse = 1.0f / (norm_f + SMALLEST_NORMAL / EPSILON);
        unit = inverse * f;
        residual = team.product(a, unit);
        unit = -unit;
        residual = residual + team.product(unit, a);
        const real allowed = 512.0f * EPSILON * norm_a + 0.0009765625f;
        if (!(team.norm(residual) <= allowed)) return false;
    }
    value = f;
    return true;
}
#endif

#if MATFUN_FUNCTION == 0 && MATFUN_DERIVATIVE == 1 && MATFUN_ROUTINE_BITS == 24
// exp(A). After that comes the Frechet derivative in the direction d_a.
__device__ inline bool routine(const Team &team, const Matrix &a, const Matrix &d_a, Matrix &value, Matrix &derivative) {
    const Matrix identity = team.identity();
    Matrix d_e, d_f, d_left, d_p2, d_p3, d_p4, d_right, d_x, d_x2, e, f, left, offset, p2, p3, p4, residual, right, slope, trial, unit, whole, x, x2;
    const real norm_a = team.norm(a);
    if (!(norm_a <= LARGEST)) return false;
    const real norm_d_a = team.norm(d_a);
    if (!(norm_d_a <= LARGEST)) return false;
    d_x = d_a;
    x = a;
    // Beyond this norm, rounding the argument alone may change the first digit.
    if (!(norm_a * EPSILON <= 0.125f)) return false;

    // Shift by the mean eigenvalue only if the square falls clearly, as a shift spoils the slow
    // modes of a stiff problem.
    d_x2 = team.product(d_x, x);
    d_x2 = d_x2 + team.product(x, d_x);
    x2 = team.product(x, x);
    const real before = team.norm(x2);
    const real safe = 0.5f * MAX_EXPONENT;
    real shift = 0.0f;
    if (before > 2.0f) {
        const real center = team.mean(x);
        trial = x2 - 2.0f * center * x + center * center * identity;
        const real after = team.norm(trial);
        // After a negative shift exp(x) exceeds the result, and must not overflow.
        const real room = center < 0.0f ? safe * safe : before;
        const real chosen = after < 0.5f * before && after < room ? center : 0.0f;
        shift = chosen;
    }
    if (shift != 0.0f) {
        x = x - shift * identity;
        d_x2 = team.product(d_x, x);
        d_x2 = d_x2 + team.product(x, d_x);
        x2 = team.product(x, x);
    }

    // An entry that is d steps away in the graph of x starts at the power d. So if some entries are
    // far below the others, take a longer scheme, or scale as if the norm were the length of the
    // walks.
    const real in_norm = shift != 0.0f ? team.norm(x2) : before;
    const real share = team.evenness(x, x2);
    const real longer = share < 0.001953125f ? 4.0f * in_norm + 1.0f : in_norm;
    real square_norm = longer;
    if (share < 1.5258789e-5f) {
        const real walk = team.walk_length(x);
        square_norm = walk * walk;
    }

    // Halve x until the norm of its square is at most theta^2.
    // Far to the left the value is a small sum of large terms, so also bring the mean eigenvalue
    // above -1.25.
    const real depth = -3.8215315f * team.mean(x);
    const real extent = depth > 0.0f && depth * depth > square_norm ? depth * depth : square_norm;
    const int steps = team.halvings(extent, 22.81891f, 0.25f);
    const real scale = ldexp(real(1), -steps);
    d_x = scale * d_x;
    x = scale * x;
    d_x2 = scale * scale * d_x2;
    x2 = scale * scale * x2;

    // e = exp(x) - I.
    // The scheme order-12, proved up to theta = 5.741636016712106.
    d_right = 0.005893298f * d_x2 + 0.125f * d_x;
    right = 0.005893298f * x2 + 0.125f * x;
    d_p2 = team.product(d_x2, right);
    d_p2 = d_p2 + team.product(x2, d_right);
    p2 = team.product(x2, right);
    d_left = 0.051561583f * d_p2 + 0.03125f * d_x2;
    left = 0.051561583f * p2 + 0.03125f * x2;
    d_right = 0.0040249513f * d_p2 + 0.004716625f * d_x2 + 0.125f * d_x;
    right = 0.0040249513f * p2 + 0.004716625f * x2 + 0.125f * x;
    d_p3 = team.product(d_left, right);
    d_p3 = d_p3 + team.product(left, d_right);
    p3 = team.product(left, right);
    d_left = 0.019552797f * d_p3 + 0.0071244505f * d_p2 + 0.02583566f * d_x2 + 0.125f * d_x;
    left = 0.019552797f * p3 + 0.0071244505f * p2 + 0.02583566f * x2 + 0.125f * x;
    d_right = 0.074721485f * d_p3 + 0.0066478276f * d_p2 + 0.008819168f * d_x2 + 0.125f * d_x;
    right = 0.074721485f * p3 + 0.0066478276f * p2 + 0.008819168f * x2 + 0.125f * x;
    d_p4 = team.product(d_left, right);
    d_p4 = d_p4 + team.product(left, d_right);
    p4 = team.product(left, right);
    d_left = 0.43694428f * d_p4 + 0.14890483f * d_p3 + 0.00825613f * d_p2 +
        0.016210375f * d_x2 + 0.125f * d_x;
    left = 0.43694428f * p4 + 0.14890483f * p3 + 0.00825613f * p2 + 0.016210375f * x2 + 0.125f * x;
    d_right = 20.610489f * d_p4 + 6.646656f * d_p3 + 0.04475748f * d_p2 + 0.22272237f * d_x2 +
        1.8372453f * d_x;
    right = 20.610489f * p4 + 6.646656f * p3 + 0.04475748f * p2 + 0.22272237f * x2 + 1.8372453f * x;
    d_e = 9.8655615f * d_p4 + 2.7410786f * d_p3 + 0.022417817f * d_p2 + 0.11619494f * d_x2 + d_x;
    e = 9.8655615f * p4 + 2.7410786f * p3 + 0.022417817f * p2 + 0.11619494f * x2 + x;
    d_e = d_e + team.product(d_left, right);
    d_e = d_e + team.product(left, d_right);
    e = e + team.product(left, right);

    // Square e + offset once for each halving.
    offset = identity;
    #pragma unroll 1
    for (int step = 0; step < steps; ++step) {
        whole = e + offset;
        slope = team.product(d_e, whole);
        slope = slope + team.product(whole, d_e);
        d_e = slope;
        team.square(e, offset);
    }
    d_f = d_e;
    f = e + offset;

    // exp(shift) may leave the range where f does not, and then goes in two parts.
    if (shift != 0.0f) {
        const real part = fabs(shift) > safe ? shift * 0.5f : 0.0f;
        const real first = exp(part);
        const real second = exp(shift - part);
        d_f = first * d_f;
        f = first * f;
        d_f = second * d_f;
        f = second * f;
    }

    // Far from normal, products cancel and can leave no digit. Then the result no longer commutes
    // with a.
    const real norm_f = team.norm(f);
    if (!(norm_f <= LARGEST)) return false;
    if (norm_a > 64.0f) {
        const real inverse = 1.0f / (norm_f + SMALLEST_NORMAL / EPSILON);
        unit = inverse * f;
        residual = team.product(a, unit);
        unit = -unit;
        residual = residual + team.product(unit, a);
        const real allowed = 512.0f * EPSILON * norm_a + 0.0009765625f;
        if (!(team.norm(residual) <= allowed)) return false;
    }
    if (!(team.norm(d_f) <= LARGEST)) return false;
    value = f;
    derivative = d_f;
    return true;
}
#endif

#if MATFUN_FUNCTION == 1 && MATFUN_DERIVATIVE == 0 && MATFUN_ROUTINE_BITS == 24
// exp(A) - I.
__device__ inline bool routine(const Team &team, const Matrix &a, const Matrix &, Matrix &value, Matrix &) {
    const Matrix identity = team.identity();
    Matrix e, f, left, offset, p2, p3, p4, residual, right, trial, unit, x, x2;
    const real norm_a = team.norm(a);
    if (!(norm_a <= LARGEST)) return false;
    x = a;
    // Beyond this norm, rounding the argument alone may change the first digit.
    if (!(norm_a * EPSILON <= 0.125f)) return false;

    // Shift by the mean eigenvalue only if the square falls clearly, as a shift spoils the slow
    // modes of a stiff problem.
    x2 = team.product(x, x);
    const real before = team.norm(x2);
    const real safe = 0.5f * MAX_EXPONENT;
    real shift = 0.0f;
    if (before > 2.0f) {
        const real center = team.mean(x);
        trial = x2 - 2.0f * center * x + center * center * identity;
        const real after = team.norm(trial);
        // After a negative shift exp(x) exceeds the result, and must not overflow.
        const real room = center < 0.0f ? safe * safe : before;
        const real chosen = after < 0.5f * before && after < room ? center : 0.0f;
        shift = chosen;
    }
    if (shift != 0.0f) {
        x = x - shift * identity;
        x2 = team.product(x, x);
    }

    // An entry that is d steps away in the graph of x starts at the power d. So if some entries are
    // far below the others, take a longer scheme, or scale as if the norm were the length of the
    // walks.
    const real in_norm = shift != 0.0f ? team.norm(x2) : before;
    const real share = team.evenness(x, x2);
    const real longer = share < 0.001953125f ? 4.0f * in_norm + 1.0f : in_norm;
    real square_norm = longer;
    if (share < 1.5258789e-5f) {
        const real walk = team.walk_length(x);
        square_norm = walk * walk;
    }

    // Halve x until the norm of its square is at most theta^2.
    // Far to the left the value is a small sum of large terms, so also bring the mean eigenvalue
    // above -1.25.
    const real depth = -4.5933084f * team.mean(x);
    const real extent = depth > 0.0f && depth * depth > square_norm ? depth * depth : square_norm;
    const int steps = team.halvings(extent, 32.96638f, 0.25f);
    const real scale = ldexp(real(1), -steps);
    x = scale * x;
    x2 = scale * scale * x2;

    // e = exp(x) - I.
    const real scaled = team.for_scheme(square_norm * scale * scale);
    if (scaled <= 3.574675e-7f) {
        // The scheme taylor-2, proved up to theta = 0.0005978858893805233.
        e = 0.5f * x2 + x;
    } else if (scaled <= 0.0026179792f) {
        // The scheme taylor-4, proved up to theta = 0.05116619363445086.
        right = 0.041666668f * x2 + 0.16666667f * x;
        e = 0.5f * x2 + x;
        e = e + team.product(x2, right);
    } else if (scaled <= 0.33646086f) {
        // The scheme taylor-8, proved up to theta = 0.5800524627688768.
        right = 0.0625f * x2 + 0.25f * x;
        p2 = team.product(x2, right);
        left = 0.081273496f * p2 + 0.125f * x2;
        right = 0.07812149f * p2 + 0.075151555f * x2 + 0.8593364f * x;
        e = 0.23699847f * p2 + 0.5f * x2 + x;
        e = e + team.product(left, right);
    } else if (scaled <= 6.5494037f) {
        // The scheme order-11, proved up to theta = 2.559180305096021.
        right = 0.01340383f * x2 + 0.125f * x;
        p2 = team.product(x2, right);
        left = 0.026270865f * p2 + 0.03125f * x2;
        right = 0.008711816f * p2 - 0.00050975644f * x2 + 0.125f * x;
        p3 = team.product(left, right);
        left = 0.19567339f * p3 + 0.008647218f * p2 + 0.015536942f * x2 + 0.125f * x;
        right = 47.68477f * p3 + 0.0027468011f * p2 + 0.53834206f * x2 - 0.06783872f * x;
        e = 27.461445f * p3 - 0.054746833f * p2 + 0.50847983f * x2 + x;
        e = e + team.product(left, right);
    } else {
        // The scheme order-12, proved up to theta = 5.741636016712106.
        right = 0.005893298f * x2 + 0.125f * x;
        p2 = team.product(x2, right);
        left = 0.051561583f * p2 + 0.03125f * x2;
        right = 0.0040249513f * p2 + 0.004716625f * x2 + 0.125f * x;
        p3 = team.product(left, right);
        left = 0.019552797f * p3 + 0.0071244505f * p2 + 0.02583566f * x2 + 0.125f * x;
        right = 0.074721485f * p3 + 0.0066478276f * p2 + 0.008819168f * x2 + 0.125f * x;
        p4 = team.product(left, right);
        left = 0.43694428f * p4 + 0.14890483f * p3 + 0.00825613f * p2 + 0.016210375f * x2 +
            0.125f * x;
        right = 20.610489f * p4 + 6.646656f * p3 + 0.04475748f * p2 + 0.22272237f * x2 +
            1.8372453f * x;
        e = 9.8655615f * p4 + 2.7410786f * p3 + 0.022417817f * p2 + 0.11619494f * x2 + x;
        e = e + team.product(left, right);
    }

    // Square e + offset once for each halving.
    offset = identity;
    #pragma unroll 1
    for (int step = 0; step < steps; ++step) {
        team.square(e, offset);
    }
    // Taking I from the offset is exact. After a shift that has to wait.
    if (shift == 0.0f) {
        offset = offset - identity;
    }
    f = e + offset;

    // exp(shift) may leave the range where f does not, and then goes in two parts.
    if (shift != 0.0f) {
        const real part = fabs(shift) > safe ? shift * 0.5f : 0.0f;
        const real first = exp(part);
        const real second = exp(shift - part);
        f = first * f;
        f = second * f - identity;
    }

    // Far from normal, products cancel and can leave no digit. Then the result no longer commutes
    // with a.
    const real norm_f = team.norm(f);
    if (!(norm_f <= LARGEST)) return false;
    if (norm_a > 64.0f) {
        const real inverse = 1.0f / (norm_f + 1.0f);
        unit = inverse * f;
        residual = team.product(a, unit);
        unit = -unit;
        residual = residual + team.product(unit, a);
        const real allowed = 512.0f * EPSILON * norm_a + 0.0009765625f;
        if (!(team.norm(residual) <= allowed)) return false;
    }
    value = f;
    return true;
}
#endif

#if MATFUN_FUNCTION == 1 && MATFUN_DERIVATIVE == 1 && MATFUN_ROUTINE_BITS == 24
// exp(A) - I. After that comes the Frechet derivative in the direction d_a.
__device__ inline bool routine(const Team &team, const Matrix &a, const Matrix &d_a, Matrix &value, Matrix &derivative) {
    const Matrix identity = team.identity();
    Matrix d_e, d_f, d_left, d_p2, d_p3, d_p4, d_right, d_x, d_x2, e, f, left, offset, p2, p3, p4, residual, right, slope, trial, unit, whole, x, x2;
    const real norm_a = team.norm(a);
    if (!(norm_a <= LARGEST)) return false;
    const real norm_d_a = team.norm(d_a);
    if (!(norm_d_a <= LARGEST)) return false;
    d_x = d_a;
    x = a;
    // Beyond this norm, rounding the argument alone may change the first digit.
    if (!(norm_a * EPSILON <= 0.125f)) return false;

    // Shift by the mean eigenvalue only if the square falls clearly, as a shift spoils the slow
    // modes of a stiff problem.
    d_x2 = team.product(d_x, x);
    d_x2 = d_x2 + team.product(x, d_x);
    x2 = team.product(x, x);
    const real before = team.norm(x2);
    const real safe = 0.5f * MAX_EXPONENT;
    real shift = 0.0f;
    if (before > 2.0f) {
        const real center = team.mean(x);
        trial = x2 - 2.0f * center * x + center * center * identity;
        const real after = team.norm(trial);
        // After a negative shift exp(x) exceeds the result, and must not overflow.
        const real room = center < 0.0f ? safe * safe : before;
        const real chosen = after < 0.5f * before && after < room ? center : 0.0f;
        shift = chosen;
    }
    if (shift != 0.0f) {
        x = x - shift * identity;
        d_x2 = team.product(d_x, x);
        d_x2 = d_x2 + team.product(x, d_x);
        x2 = team.product(x, x);
    }

    // An entry that is d steps away in the graph of x starts at the power d. So if some entries are
    // far below the others, take a longer scheme, or scale as if the norm were the length of the
    // walks.
    const real in_norm = shift != 0.0f ? team.norm(x2) : before;
    const real share = team.evenness(x, x2);
    const real longer = share < 0.001953125f ? 4.0f * in_norm + 1.0f : in_norm;
    real square_norm = longer;
    if (share < 1.5258789e-5f) {
        const real walk = team.walk_length(x);
        square_norm = walk * walk;
    }

    // Halve x until the norm of its square is at most theta^2.
    // Far to the left the value is a small sum of large terms, so also bring the mean eigenvalue
    // above -1.25.
    const real depth = -3.8215315f * team.mean(x);
    const real extent = depth > 0.0f && depth * depth > square_norm ? depth * depth : square_norm;
    const int steps = team.halvings(extent, 22.81891f, 0.25f);
    const real scale = ldexp(real(1), -steps);
    d_x = scale * d_x;
    x = scale * x;
    d_x2 = scale * scale * d_x2;
    x2 = scale * scale * x2;

    // e = exp(x) - I.
    // The scheme order-12, proved up to theta = 5.741636016712106.
    d_right = 0.005893298f * d_x2 + 0.125f * d_x;
    right = 0.005893298f * x2 + 0.125f * x;
    d_p2 = team.product(d_x2, right);
    d_p2 = d_p2 + team.product(x2, d_right);
    p2 = team.product(x2, right);
    d_left = 0.051561583f * d_p2 + 0.03125f * d_x2;
    left = 0.051561583f * p2 + 0.03125f * x2;
    d_right = 0.0040249513f * d_p2 + 0.004716625f * d_x2 + 0.125f * d_x;
    right = 0.0040249513f * p2 + 0.004716625f * x2 + 0.125f * x;
    d_p3 = team.product(d_left, right);
    d_p3 = d_p3 + team.product(left, d_right);
    p3 = team.product(left, right);
    d_left = 0.019552797f * d_p3 + 0.0071244505f * d_p2 + 0.02583566f * d_x2 + 0.125f * d_x;
    left = 0.019552797f * p3 + 0.0071244505f * p2 + 0.02583566f * x2 + 0.125f * x;
    d_right = 0.074721485f * d_p3 + 0.0066478276f * d_p2 + 0.008819168f * d_x2 + 0.125f * d_x;
    right = 0.074721485f * p3 + 0.0066478276f * p2 + 0.008819168f * x2 + 0.125f * x;
    d_p4 = team.product(d_left, right);
    d_p4 = d_p4 + team.product(left, d_right);
    p4 = team.product(left, right);
    d_left = 0.43694428f * d_p4 + 0.14890483f * d_p3 + 0.00825613f * d_p2 +
        0.016210375f * d_x2 + 0.125f * d_x;
    left = 0.43694428f * p4 + 0.14890483f * p3 + 0.00825613f * p2 + 0.016210375f * x2 + 0.125f * x;
    d_right = 20.610489f * d_p4 + 6.646656f * d_p3 + 0.04475748f * d_p2 + 0.22272237f * d_x2 +
        1.8372453f * d_x;
    right = 20.610489f * p4 + 6.646656f * p3 + 0.04475748f * p2 + 0.22272237f * x2 + 1.8372453f * x;
    d_e = 9.8655615f * d_p4 + 2.7410786f * d_p3 + 0.022417817f * d_p2 + 0.11619494f * d_x2 + d_x;
    e = 9.8655615f * p4 + 2.7410786f * p3 + 0.022417817f * p2 + 0.11619494f * x2 + x;
    d_e = d_e + team.product(d_left, right);
    d_e = d_e + team.product(left, d_right);
    e = e + team.product(left, right);

    // Square e + offset once for each halving.
    offset = identity;
    #pragma unroll 1
    for (int step = 0; step < steps; ++step) {
        whole = e + offset;
        slope = team.product(d_e, whole);
        slope = slope + team.product(whole, d_e);
        d_e = slope;
        team.square(e, offset);
    }
    // Taking I from the offset is exact. After a shift that has to wait.
    if (shift == 0.0f) {
        offset = offset - identity;
    }
    d_f = d_e;
    f = e + offset;

    // exp(shift) may leave the range where f does not, and then goes in two parts.
    if (shift != 0.0f) {
        const real part = fabs(shift) > safe ? shift * 0.5f : 0.0f;
        const real first = exp(part);
        const real second = exp(shift - part);
        d_f = first * d_f;
        f = first * f;
        d_f = second * d_f;
        f = second * f - identity;
    }

    // Far from normal, products cancel and can leave no digit. Then the result no longer commutes
    // with a.
    const real norm_f = team.norm(f);
    if (!(norm_f <= LARGEST)) return false;
    if (norm_a > 64.0f) {
        const real inverse = 1.0f / (norm_f + 1.0f);
        unit = inverse * f;
        residual = team.product(a, unit);
        unit = -unit;
        residual = residual + team.product(unit, a);
        const real allowed = 512.0f * EPSILON * norm_a + 0.0009765625f;
        if (!(team.norm(residual) <= allowed)) return false;
    }
    if (!(team.norm(d_f) <= LARGEST)) return false;
    value = f;
    derivative = d_f;
    return true;
}
#endif

#if MATFUN_FUNCTION == 2 && MATFUN_DERIVATIVE == 0 && MATFUN_ROUTINE_BITS == 24
// phi_1(A), the sum of A^k / (k + 1)! over k >= 0.
__device__ inline bool routine(const Team &team, const Matrix &a, const Matrix &, Matrix &value, Matrix &) {
    const Matrix identity = team.identity();
    Matrix e, g1, left, offset, p2, p3, p4, product, q, residual, right, unit, x, x2;
    const real norm_a = team.norm(a);
    if (!(norm_a <= LARGEST)) return false;
    x = a;
    // Beyond this norm, rounding the argument alone may change the first digit.
    if (!(norm_a * EPSILON <= 0.125f)) return false;
    x2 = team.product(x, x);

    // An entry that is d steps away in the graph of x starts at the power d. So if some entries are
    // far below the others, take a longer scheme, or scale as if the norm were the length of the
    // walks.
    const real in_norm = team.norm(x2);
    const real extent_x = team.norm(x);
    const real share = team.evenness(x, x2) * extent_x / (extent_x + 1.0f);
    const real longer = share < 0.001953125f ? 4.0f * in_norm + 1.0f : in_norm;
    real square_norm = longer;
    if (share < 1.5258789e-5f) {
        const real walk = team.walk_length(x);
        square_norm = walk * walk;
    }

    // Halve x until the norm of its square is at most theta^2.
    // Far to the left the value is a small sum of large terms, so also bring the mean eigenvalue
    // above -2.
    const real depth = -2.6836452f * team.mean(x);
    const real extent = depth > 0.0f && depth * depth > square_norm ? depth * depth : square_norm;
    const int steps = team.halvings(extent, 28.807808f, 0.25f);
    const real scale = ldexp(real(1), -steps);
    x = scale * x;
    x2 = scale * scale * x2;

    // q = 1! phi_1(x) - I.
    // A small square does not make the odd powers as small, so the norm counts too.
    const real own_norm = team.norm(x);
    const real least_size = own_norm < 1.0f ? own_norm * own_norm : 1.0f;
    const real needed = least_size > square_norm * scale * scale ? least_size : square_norm *
        scale * scale;
    const real scaled = team.for_scheme(needed);
    if (scaled <= 0.00012619971f) {
        // The scheme taylor-2, proved up to theta = 0.011233864735286706.
        q = 0.16666667f * x2 + 0.5f * x;
    } else if (scaled <= 0.017121386f) {
        // The scheme taylor-4, proved up to theta = 0.13084871645994703.
        right = 0.008333334f * x2 + 0.041666668f * x;
        q = 0.16666667f * x2 + 0.5f * x;
        q = q + team.product(x2, right);
    } else if (scaled <= 0.6076379f) {
        // The scheme taylor-8, proved up to theta = 0.779511337435803.
        right = 0.055555556f * x2 + 0.25f * x;
        p2 = team.product(x2, right);
        left = 0.06351403f * p2 + 0.125f * x2;
        right = 0.014057636f * p2 + 0.012749305f * x2 + 0.21174315f * x;
        q = 0.06079509f * p2 + 0.16666667f * x2 + 0.5f * x;
        q = q + team.product(left, right);
    } else if (scaled <= 6.88787f) {
        // The scheme order-15, proved up to theta = 2.6244752111580842.
        right = 0.016726086f * x2 + 0.125f * x;
        p2 = team.product(x2, right);
        left = 0.019998807f * p2 + 0.03125f * x2;
        right = 0.0065140137f * p2 - 0.0023782784f * x2 + 0.125f * x;
        p3 = team.product(left, right);
        left = 0.13633066f * p3 + 0.0054234033f * p2 + 0.012206122f * x2 + 0.125f * x;
        right = 8.829342f * p3 + 0.049687266f * p2 + 0.17011437f * x2 - 0.52595377f * x;
        q = 6.266707f * p3 + 0.018743217f * p2 + 0.2324109f * x2 + 0.5f * x;
        q = q + team.product(left, right);
    } else {
        // The scheme order-21, proved up to theta = 5.367290731589577.
        right = 0.012696272f * x2 + 0.125f * x;
        p2 = team.product(x2, right);
        left = 0.0625f * p2 + 0.016607799f * x2;
        right = 0.001953562f * p2 + 0.00038725312f * x2 + 0.125f * x;
        p3 = team.product(left, right);
        left = 0.007946633f * p3 + 0.0034788111f * p2 + 0.027407384f * x2 + 0.125f * x;
        right = 0.13884714f * p3 + 0.022520307f * p2 - 0.026436875f * x2 + 0.125f * x;
        p4 = team.product(left, right);
        left = 0.2253952f * p4 + 0.14267993f * p3 + 0.034398817f * p2 + 0.030647853f * x2 +
            0.125f * x;
        right = 0.6772477f * p4 + 0.37632835f * p3 + 0.09396069f * p2 + 0.07392451f * x2 +
            0.54208314f * x;
        q = 0.6103305f * p4 + 0.34216294f * p3 + 0.09436957f * p2 + 0.089369856f * x2 + 0.5f * x;
        q = q + team.product(left, right);
    }

    // gj = phi_j(x) j!/1!, from phi_j = x phi_(j+1) + I/j!, and e = exp(x) - I.
    g1 = q + identity;
    e = team.product(x, g1);

    // Each halving is undone by gj = (exp(x) gj + sum of binomial(j, k) gk) / 2^j, for k = 1 to j.
    // The division comes first, as the product alone could overflow.
    offset = identity;
    #pragma unroll 1
    for (int step = 0; step < steps; ++step) {
        left = 0.5f * e + 0.5f * offset;
        product = team.product(left, g1);
        g1 = product + 0.5f * g1;
        team.square(e, offset);
    }

    // Far from normal, products cancel and can leave no digit. Then the result no longer commutes
    // with a.
    const real norm_f = team.norm(g1);
    if (!(norm_f <= LARGEST)) return false;
    if (norm_a > 64.0f) {
        const real inverse = 1.0f / (norm_f + SMALLEST_NORMAL / EPSILON);
        unit = inverse * g1;
        residual = team.product(a, unit);
        unit = -unit;
        residual = residual + team.product(unit, a);
        const real allowed = 512.0f * EPSILON * norm_a + 0.0009765625f;
        if (!(team.norm(residual) <= allowed)) return false;
    }
    value = g1;
    return true;
}
#endif

#if MATFUN_FUNCTION == 2 && MATFUN_DERIVATIVE == 1 && MATFUN_ROUTINE_BITS == 24
// phi_1(A), the sum of A^k / (k + 1)! over k >= 0. After that comes the Frechet derivative in the direction d_a.
__device__ inline bool routine(const Team &team, const Matrix &a, const Matrix &d_a, Matrix &value, Matrix &derivative) {
    const Matrix identity = team.identity();
    Matrix d_e, d_g1, d_left, d_p2, d_p3, d_p4, d_product, d_q, d_right, d_x, d_x2, e, g1, left, offset, p2, p3, p4, product, q, residual, right, slope, unit, whole, x, x2;
    const real norm_a = team.norm(a);
    if (!(norm_a <= LARGEST)) return false;
    const real norm_d_a = team.norm(d_a);
    if (!(norm_d_a <= LARGEST)) return false;
    d_x = d_a;
    x = a;
    // Beyond this norm, rounding the argument alone may change the first digit.
    if (!(norm_a * EPSILON <= 0.125f)) return false;
    d_x2 = team.product(d_x, x);
    d_x2 = d_x2 + team.product(x, d_x);
    x2 = team.product(x, x);

    // An entry that is d steps away in the graph of x starts at the power d. So if some entries are
    // far below the others, take a longer scheme, or scale as if the norm were the length of the
    // walks.
    const real in_norm = team.norm(x2);
    const real extent_x = team.norm(x);
    const real share = team.evenness(x, x2) * extent_x / (extent_x + 1.0f);
    const real longer = share < 0.001953125f ? 4.0f * in_norm + 1.0f : in_norm;
    real square_norm = longer;
    if (share < 1.5258789e-5f) {
        const real walk = team.walk_length(x);
        square_norm = walk * walk;
    }

    // Halve x until the norm of its square is at most theta^2.
    // Far to the left the value is a small sum of large terms, so also bring the mean eigenvalue
    // above -2.
    const real depth = -2.3686342f * team.mean(x);
    const real extent = depth > 0.0f && depth * depth > square_norm ? depth * depth : square_norm;
    const int steps = team.halvings(extent, 22.441713f, 0.25f);
    const real scale = ldexp(real(1), -steps);
    d_x = scale * d_x;
    x = scale * x;
    d_x2 = scale * scale * d_x2;
    x2 = scale * scale * x2;

    // q = 1! phi_1(x) - I.
    // The scheme order-21, proved up to theta = 5.367290731589577.
    d_right = 0.012696272f * d_x2 + 0.125f * d_x;
    right = 0.012696272f * x2 + 0.125f * x;
    d_p2 = team.product(d_x2, right);
    d_p2 = d_p2 + team.product(x2, d_right);
    p2 = team.product(x2, right);
    d_left = 0.0625f * d_p2 + 0.016607799f * d_x2;
    left = 0.0625f * p2 + 0.016607799f * x2;
    d_right = 0.001953562f * d_p2 + 0.00038725312f * d_x2 + 0.125f * d_x;
    right = 0.001953562f * p2 + 0.00038725312f * x2 + 0.125f * x;
    d_p3 = team.product(d_left, right);
    d_p3 = d_p3 + team.product(left, d_right);
    p3 = team.product(left, right);
    d_left = 0.007946633f * d_p3 + 0.0034788111f * d_p2 + 0.027407384f * d_x2 + 0.125f * d_x;
    left = 0.007946633f * p3 + 0.0034788111f * p2 + 0.027407384f * x2 + 0.125f * x;
    d_right = 0.13884714f * d_p3 + 0.022520307f * d_p2 - 0.026436875f * d_x2 + 0.125f * d_x;
    right = 0.13884714f * p3 + 0.022520307f * p2 - 0.026436875f * x2 + 0.125f * x;
    d_p4 = team.product(d_left, right);
    d_p4 = d_p4 + team.product(left, d_right);
    p4 = team.product(left, right);
    d_left = 0.2253952f * d_p4 + 0.14267993f * d_p3 + 0.034398817f * d_p2 +
        0.030647853f * d_x2 + 0.125f * d_x;
    left = 0.2253952f * p4 + 0.14267993f * p3 + 0.034398817f * p2 + 0.030647853f * x2 + 0.125f * x;
    d_right = 0.6772477f * d_p4 + 0.37632835f * d_p3 + 0.09396069f * d_p2 + 0.07392451f * d_x2 +
        0.54208314f * d_x;
    right = 0.6772477f * p4 + 0.37632835f * p3 + 0.09396069f * p2 + 0.07392451f * x2 +
        0.54208314f * x;
    d_q = 0.6103305f * d_p4 + 0.34216294f * d_p3 + 0.09436957f * d_p2 + 0.089369856f * d_x2 +
        0.5f * d_x;
    q = 0.6103305f * p4 + 0.34216294f * p3 + 0.09436957f * p2 + 0.089369856f * x2 + 0.5f * x;
    d_q = d_q + team.product(d_left, right);
    d_q = d_q + team.product(left, d_right);
    q = q + team.product(left, right);

    // gj = phi_j(x) j!/1!, from phi_j = x phi_(j+1) + I/j!, and e = exp(x) - I.
    d_g1 = d_q;
    g1 = q + identity;
    d_e = team.product(d_x, g1);
    d_e = d_e + team.product(x, d_g1);
    e = team.product(x, g1);

    // Each halving is undone by gj = (exp(x) gj + sum of binomial(j, k) gk) / 2^j, for k = 1 to j.
    // The division comes first, as the product alone could overflow.
    offset = identity;
    #pragma unroll 1
    for (int step = 0; step < steps; ++step) {
        d_left = 0.5f * d_e;
        left = 0.5f * e + 0.5f * offset;
        d_product = team.product(d_left, g1);
        d_product = d_product + team.product(left, d_g1);
        product = team.product(left, g1);
        d_g1 = d_product + 0.5f * d_g1;
        g1 = product + 0.5f * g1;
        whole = e + offset;
        slope = team.product(d_e, whole);
        slope = slope + team.product(whole, d_e);
        d_e = slope;
        team.square(e, offset);
    }

    // Far from normal, products cancel and can leave no digit. Then the result no longer commutes
    // with a.
    const real norm_f = team.norm(g1);
    if (!(norm_f <= LARGEST)) return false;
    if (norm_a > 64.0f) {
        const real inverse = 1.0f / (norm_f + SMALLEST_NORMAL / EPSILON);
        unit = inverse * g1;
        residual = team.product(a, unit);
        unit = -unit;
        residual = residual + team.product(unit, a);
        const real allowed = 512.0f * EPSILON * norm_a + 0.0009765625f;
        if (!(team.norm(residual) <= allowed)) return false;
    }
    if (!(team.norm(d_g1) <= LARGEST)) return false;
    value = g1;
    derivative = d_g1;
    return true;
}
#endif

#if MATFUN_FUNCTION == 3 && MATFUN_DERIVATIVE == 0 && MATFUN_ROUTINE_BITS == 24
// cos(A).
__device__ inline bool routine(const Team &team, const Matrix &a, const Matrix &, Matrix &value, Matrix &) {
    const Matrix identity = team.identity();
    Matrix e, es, f, left, p2, p3, p4, product, q, residual, right, s, se, trial, unit, x, y, y2;
    const real norm_a = team.norm(a);
    if (!(norm_a <= LARGEST)) return false;
    x = a;
    // Beyond this norm, rounding the argument alone may change the first digit.
    if (!(norm_a * EPSILON <= 0.125f)) return false;

    // Shift by the mean eigenvalue only if the square falls clearly, as a shift spoils the slow
    // modes of a stiff problem.
    y = team.product(x, x);
    const real before = team.norm(y);
    real shift = 0.0f;
    if (before > 2.0f) {
        const real center = team.mean(x);
        trial = y - 2.0f * center * x + center * center * identity;
        const real after = team.norm(trial);
        const real chosen = after < 0.0625f * before ? center : 0.0f;
        shift = chosen;
    }
    if (shift != 0.0f) {
        x = x - shift * identity;
        y = team.product(x, x);
    }

    // Halve the angle until the norm of y^2 is at most theta^2.
    y2 = team.product(y, y);
    const real square_norm = team.norm(y2);
    const int steps = team.halvings(square_norm, 322.7555f, 0.0625f);
    const real scale = ldexp(real(1), -steps);
    const real scale2 = scale * scale;
    y = scale2 * y;
    y2 = scale2 * scale2 * y2;

    // e = cos(sqrt(y)) - I, and q = sin(sqrt(y))/sqrt(y) - I.
    // A small square does not make the odd powers as small, so the norm counts too.
    const real own_norm = team.norm(y);
    const real least_size = own_norm < 1.0f ? own_norm * own_norm : 1.0f;
    const real needed = least_size > square_norm * scale2 * scale2 ? least_size : square_norm *
        scale2 * scale2;
    const real scaled = team.for_scheme(needed);
    if (scaled <= 0.0012252575f) {
        // The scheme taylor-2, proved up to theta = 0.03500368006530591.
        e = 0.041666668f * y2 - 0.5f * y;
        q = 0.008333334f * y2 - 0.16666667f * y;
    } else if (scaled <= 0.2728755f) {
        // The scheme order-3, proved up to theta = 0.522374879213109.
        right = 2.4801577e-5f * y2 - 0.0013888889f * y;
        p2 = team.product(y2, right);
        e = p2 + 0.041666668f * y2 - 0.5f * y;
        q = 0.14285715f * p2 + 0.008333334f * y2 - 0.16666667f * y;
    } else if (scaled <= 12.544543f) {
        // The scheme order-5, proved up to theta = 3.5418277272514906.
        right = -0.000108506945f * y2 + 0.015625f * y;
        p2 = team.product(y2, right);
        left = 0.0009765625f * p2 - 0.00036824064f * y2;
        right = 0.0034640282f * p2 - 0.010601503f * y2 + 0.88592416f * y;
        p3 = team.product(left, right);
        e = p3 - 0.06800996f * p2 + 0.041666668f * y2 - 0.5f * y;
        q = 0.09090909f * p3 - 0.010800328f * p2 + 0.008333334f * y2 - 0.16666667f * y;
    } else {
        // The scheme order-9, proved up to theta = 17.96539712938032.
        right = -1.4361213e-5f * y2 + 0.00390625f * y;
        p2 = team.product(y2, right);
        left = 6.1035156e-5f * p2 - 1.679197e-5f * y2;
        right = -2.7167358e-5f * p2 + 3.0517578e-5f * y2 - 0.0035725075f * y;
        p3 = team.product(left, right);
        left = 0.0058571016f * p3 + 5.8475453e-6f * p2 - 5.5228857e-6f * y2 + 0.00390625f * y;
        right = 31093.629f * p3 + 0.7019832f * p2 - 0.22708452f * y2 + 4.879177f * y;
        p4 = team.product(left, right);
        e = p4 - 3227.0554f * p3 - 0.07201372f * p2 + 0.022607382f * y2 - 0.5f * y;
        q = 0.05263158f * p4 - 1035.2078f * p3 - 0.022580765f * p2 + 0.007330213f * y2 -
            0.16666667f * y;
    }

    // s = sin(x).
    x = scale * x;
    s = x;
    s = s + team.product(x, q);

    // Undo each halving by squaring cos + i sin. se and es differ by rounding, which would grow if
    // one stood for the other.
    #pragma unroll 1
    for (int step = 0; step < steps; ++step) {
        left = e - s;
        right = e + s;
        product = team.product(left, right);
        se = team.product(s, e);
        es = team.product(e, s);
        e = se - es + product + 2.0f * e;
        s = se + es + 2.0f * s;
    }

    // The addition formula undoes the shift.
    const real cosine = cos(shift);
    const real sine = sin(shift);
    f = cosine * e - sine * s + cosine * identity;

    // Far from normal, products cancel and can leave no digit. Then the result no longer commutes
    // with a.
    const real norm_f = team.norm(f);
    if (!(norm_f <= LARGEST)) return false;
    if (norm_a > 64.0f) {
        const real inverse = 1.0f / (norm_f + 1.0f);
        unit = inverse * f;
        residual = team.product(a, unit);
        unit = -unit;
        residual = residual + team.product(unit, a);
        const real allowed = 512.0f * EPSILON * norm_a + 0.0009765625f;
        if (!(team.norm(residual) <= allowed)) return false;
    }
    value = f;
    return true;
}
#endif

#if MATFUN_FUNCTION == 3 && MATFUN_DERIVATIVE == 1 && MATFUN_ROUTINE_BITS == 24
// cos(A). After that comes the Frechet derivative in the direction d_a.
__device__ inline bool routine(const Team &team, const Matrix &a, const Matrix &d_a, Matrix &value, Matrix &derivative) {
    const Matrix identity = team.identity();
    Matrix d_e, d_es, d_f, d_left, d_p2, d_p3, d_p4, d_product, d_q, d_right, d_s, d_se, d_x, d_y, d_y2, e, es, f, left, p2, p3, p4, product, q, residual, right, s, se, trial, unit, x, y, y2;
    const real norm_a = team.norm(a);
    if (!(norm_a <= LARGEST)) return false;
    const real norm_d_a = team.norm(d_a);
    if (!(norm_d_a <= LARGEST)) return false;
    d_x = d_a;
    x = a;
    // Beyond this norm, rounding the argument alone may change the first digit.
    if (!(norm_a * EPSILON <= 0.125f)) return false;

    // Shift by the mean eigenvalue only if the square falls clearly, as a shift spoils the slow
    // modes of a stiff problem.
    d_y = team.product(d_x, x);
    d_y = d_y + team.product(x, d_x);
    y = team.product(x, x);
    const real before = team.norm(y);
    real shift = 0.0f;
    if (before > 2.0f) {
        const real center = team.mean(x);
        trial = y - 2.0f * center * x + center * center * identity;
        const real after = team.norm(trial);
        const real chosen = after < 0.0625f * before ? center : 0.0f;
        shift = chosen;
    }
    if (shift != 0.0f) {
        x = x - shift * identity;
        d_y = team.product(d_x, x);
        d_y = d_y + team.product(x, d_x);
        y = team.product(x, x);
    }

    // Halve the angle until the norm of y^2 is at most theta^2.
    d_y2 = team.product(d_y, y);
    d_y2 = d_y2 + team.product(y, d_y);
    y2 = team.product(y, y);
    const real square_norm = team.norm(y2);
    const int steps = team.halvings(square_norm, 322.7555f, 0.0625f);
    const real scale = ldexp(real(1), -steps);
    const real scale2 = scale * scale;
    d_y = scale2 * d_y;
    y = scale2 * y;
    d_y2 = scale2 * scale2 * d_y2;
    y2 = scale2 * scale2 * y2;

    // e = cos(sqrt(y)) - I, and q = sin(sqrt(y))/sqrt(y) - I.
    // The scheme order-9, proved up to theta = 17.96539712938032.
    d_right = -1.4361213e-5f * d_y2 + 0.00390625f * d_y;
    right = -1.4361213e-5f * y2 + 0.00390625f * y;
    d_p2 = team.product(d_y2, right);
    d_p2 = d_p2 + team.product(y2, d_right);
    p2 = team.product(y2, right);
    d_left = 6.1035156e-5f * d_p2 - 1.679197e-5f * d_y2;
    left = 6.1035156e-5f * p2 - 1.679197e-5f * y2;
    d_right = -2.7167358e-5f * d_p2 + 3.0517578e-5f * d_y2 - 0.0035725075f * d_y;
    right = -2.7167358e-5f * p2 + 3.0517578e-5f * y2 - 0.0035725075f * y;
    d_p3 = team.product(d_left, right);
    d_p3 = d_p3 + team.product(left, d_right);
    p3 = team.product(left, right);
    d_left = 0.0058571016f * d_p3 + 5.8475453e-6f * d_p2 - 5.5228857e-6f * d_y2 + 0.00390625f * d_y;
    left = 0.0058571016f * p3 + 5.8475453e-6f * p2 - 5.5228857e-6f * y2 + 0.00390625f * y;
    d_right = 31093.629f * d_p3 + 0.7019832f * d_p2 - 0.22708452f * d_y2 + 4.879177f * d_y;
    right = 31093.629f * p3 + 0.7019832f * p2 - 0.22708452f * y2 + 4.879177f * y;
    d_p4 = team.product(d_left, right);
    d_p4 = d_p4 + team.product(left, d_right);
    p4 = team.product(left, right);
    d_e = d_p4 - 3227.0554f * d_p3 - 0.07201372f * d_p2 + 0.022607382f * d_y2 - 0.5f * d_y;
    e = p4 - 3227.0554f * p3 - 0.07201372f * p2 + 0.022607382f * y2 - 0.5f * y;
    d_q = 0.05263158f * d_p4 - 1035.2078f * d_p3 - 0.022580765f * d_p2 + 0.007330213f * d_y2 -
        0.16666667f * d_y;
    q = 0.05263158f * p4 - 1035.2078f * p3 - 0.022580765f * p2 + 0.007330213f * y2 -
        0.16666667f * y;

    // s = sin(x).
    d_x = scale * d_x;
    x = scale * x;
    d_s = d_x;
    s = x;
    d_s = d_s + team.product(d_x, q);
    d_s = d_s + team.product(x, d_q);
    s = s + team.product(x, q);

    // Undo each halving by squaring cos + i sin. se and es differ by rounding, which would grow if
    // one stood for the other.
    #pragma unroll 1
    for (int step = 0; step < steps; ++step) {
        d_left = d_e - d_s;
        left = e - s;
        d_right = d_e + d_s;
        right = e + s;
        d_product = team.product(d_left, right);
        d_product = d_product + team.product(left, d_right);
        product = team.product(left, right);
        d_se = team.product(d_s, e);
        d_se = d_se + team.product(s, d_e);
        se = team.product(s, e);
        d_es = team.product(d_e, s);
        d_es = d_es + team.product(e, d_s);
        es = team.product(e, s);
        d_e = d_se - d_es + d_product + 2.0f * d_e;
        e = se - es + product + 2.0f * e;
        d_s = d_se + d_es + 2.0f * d_s;
        s = se + es + 2.0f * s;
    }

    // The addition formula undoes the shift.
    const real cosine = cos(shift);
    const real sine = sin(shift);
    d_f = cosine * d_e - sine * d_s;
    f = cosine * e - sine * s + cosine * identity;

    // Far from normal, products cancel and can leave no digit. Then the result no longer commutes
    // with a.
    const real norm_f = team.norm(f);
    if (!(norm_f <= LARGEST)) return false;
    if (norm_a > 64.0f) {
        const real inverse = 1.0f / (norm_f + 1.0f);
        unit = inverse * f;
        residual = team.product(a, unit);
        unit = -unit;
        residual = residual + team.product(unit, a);
        const real allowed = 512.0f * EPSILON * norm_a + 0.0009765625f;
        if (!(team.norm(residual) <= allowed)) return false;
    }
    if (!(team.norm(d_f) <= LARGEST)) return false;
    value = f;
    derivative = d_f;
    return true;
}
#endif

#if MATFUN_FUNCTION == 4 && MATFUN_DERIVATIVE == 0 && MATFUN_ROUTINE_BITS == 24
// sin(A).
__device__ inline bool routine(const Team &team, const Matrix &a, const Matrix &, Matrix &value, Matrix &) {
    const Matrix identity = team.identity();
    Matrix e, es, f, left, p2, p3, p4, product, q, residual, right, s, se, trial, unit, x, y, y2;
    const real norm_a = team.norm(a);
    if (!(norm_a <= LARGEST)) return false;
    x = a;
    // Beyond this norm, rounding the argument alone may change the first digit.
    if (!(norm_a * EPSILON <= 0.125f)) return false;

    // Shift by the mean eigenvalue only if the square falls clearly, as a shift spoils the slow
    // modes of a stiff problem.
    y = team.product(x, x);
    const real before = team.norm(y);
    real shift = 0.0f;
    if (before > 2.0f) {
        const real center = team.mean(x);
        trial = y - 2.0f * center * x + center * center * identity;
        const real after = team.norm(trial);
        const real chosen = after < 0.0625f * before ? center : 0.0f;
        shift = chosen;
    }
    if (shift != 0.0f) {
        x = x - shift * identity;
        y = team.product(x, x);
    }

    // Halve the angle until the norm of y^2 is at most theta^2.
    y2 = team.product(y, y);
    const real square_norm = team.norm(y2);
    const int steps = team.halvings(square_norm, 322.7555f, 0.0625f);
    const real scale = ldexp(real(1), -steps);
    const real scale2 = scale * scale;
    y = scale2 * y;
    y2 = scale2 * scale2 * y2;

    // e = cos(sqrt(y)) - I, and q = sin(sqrt(y))/sqrt(y) - I.
    // A small square does not make the odd powers as small, so the norm counts too.
    const real own_norm = team.norm(y);
    const real least_size = own_norm < 1.0f ? own_norm * own_norm : 1.0f;
    const real needed = least_size > square_norm * scale2 * scale2 ? least_size : square_norm *
        scale2 * scale2;
    const real scaled = team.for_scheme(needed);
    if (scaled <= 0.0012252575f) {
        // The scheme taylor-2, proved up to theta = 0.03500368006530591.
        e = 0.041666668f * y2 - 0.5f * y;
        q = 0.008333334f * y2 - 0.16666667f * y;
    } else if (scaled <= 0.2728755f) {
        // The scheme order-3, proved up to theta = 0.522374879213109.
        right = 2.4801577e-5f * y2 - 0.0013888889f * y;
        p2 = team.product(y2, right);
        e = p2 + 0.041666668f * y2 - 0.5f * y;
        q = 0.14285715f * p2 + 0.008333334f * y2 - 0.16666667f * y;
    } else if (scaled <= 12.544543f) {
        // The scheme order-5, proved up to theta = 3.5418277272514906.
        right = -0.000108506945f * y2 + 0.015625f * y;
        p2 = team.product(y2, right);
        left = 0.0009765625f * p2 - 0.00036824064f * y2;
        right = 0.0034640282f * p2 - 0.010601503f * y2 + 0.88592416f * y;
        p3 = team.product(left, right);
        e = p3 - 0.06800996f * p2 + 0.041666668f * y2 - 0.5f * y;
        q = 0.09090909f * p3 - 0.010800328f * p2 + 0.008333334f * y2 - 0.16666667f * y;
    } else {
        // The scheme order-9, proved up to theta = 17.96539712938032.
        right = -1.4361213e-5f * y2 + 0.00390625f * y;
        p2 = team.product(y2, right);
        left = 6.1035156e-5f * p2 - 1.679197e-5f * y2;
        right = -2.7167358e-5f * p2 + 3.0517578e-5f * y2 - 0.0035725075f * y;
        p3 = team.product(left, right);
        left = 0.0058571016f * p3 + 5.8475453e-6f * p2 - 5.5228857e-6f * y2 + 0.00390625f * y;
        right = 31093.629f * p3 + 0.7019832f * p2 - 0.22708452f * y2 + 4.879177f * y;
        p4 = team.product(left, right);
        e = p4 - 3227.0554f * p3 - 0.07201372f * p2 + 0.022607382f * y2 - 0.5f * y;
        q = 0.05263158f * p4 - 1035.2078f * p3 - 0.022580765f * p2 + 0.007330213f * y2 -
            0.16666667f * y;
    }

    // s = sin(x).
    x = scale * x;
    s = x;
    s = s + team.product(x, q);

    // Undo each halving by squaring cos + i sin. se and es differ by rounding, which would grow if
    // one stood for the other.
    #pragma unroll 1
    for (int step = 0; step < steps; ++step) {
        left = e - s;
        right = e + s;
        product = team.product(left, right);
        se = team.product(s, e);
        es = team.product(e, s);
        e = se - es + product + 2.0f * e;
        s = se + es + 2.0f * s;
    }

    // The addition formula undoes the shift.
    const real cosine = cos(shift);
    const real sine = sin(shift);
    f = cosine * s + sine * e + sine * identity;

    // Far from normal, products cancel and can leave no digit. Then the result no longer commutes
    // with a.
    const real norm_f = team.norm(f);
    if (!(norm_f <= LARGEST)) return false;
    if (norm_a > 64.0f) {
        const real inverse = 1.0f / (norm_f + 1.0f);
        unit = inverse * f;
        residual = team.product(a, unit);
        unit = -unit;
        residual = residual + team.product(unit, a);
        const real allowed = 512.0f * EPSILON * norm_a + 0.0009765625f;
        if (!(team.norm(residual) <= allowed)) return false;
    }
    value = f;
    return true;
}
#endif

#if MATFUN_FUNCTION == 4 && MATFUN_DERIVATIVE == 1 && MATFUN_ROUTINE_BITS == 24
// sin(A). After that comes the Frechet derivative in the direction d_a.
__device__ inline bool routine(const Team &team, const Matrix &a, const Matrix &d_a, Matrix &value, Matrix &derivative) {
    const Matrix identity = team.identity();
    Matrix d_e, d_es, d_f, d_left, d_p2, d_p3, d_p4, d_product, d_q, d_right, d_s, d_se, d_x, d_y, d_y2, e, es, f, left, p2, p3, p4, product, q, residual, right, s, se, trial, unit, x, y, y2;
    const real norm_a = team.norm(a);
    if (!(norm_a <= LARGEST)) return false;
    const real norm_d_a = team.norm(d_a);
    if (!(norm_d_a <= LARGEST)) return false;
    d_x = d_a;
    x = a;
    // Beyond this norm, rounding the argument alone may change the first digit.
    if (!(norm_a * EPSILON <= 0.125f)) return false;

    // Shift by the mean eigenvalue only if the square falls clearly, as a shift spoils the slow
    // modes of a stiff problem.
    d_y = team.product(d_x, x);
    d_y = d_y + team.product(x, d_x);
    y = team.product(x, x);
    const real before = team.norm(y);
    real shift = 0.0f;
    if (before > 2.0f) {
        const real center = team.mean(x);
        trial = y - 2.0f * center * x + center * center * identity;
        const real after = team.norm(trial);
        const real chosen = after < 0.0625f * before ? center : 0.0f;
        shift = chosen;
    }
    if (shift != 0.0f) {
        x = x - shift * identity;
        d_y = team.product(d_x, x);
        d_y = d_y + team.product(x, d_x);
        y = team.product(x, x);
    }

    // Halve the angle until the norm of y^2 is at most theta^2.
    d_y2 = team.product(d_y, y);
    d_y2 = d_y2 + team.product(y, d_y);
    y2 = team.product(y, y);
    const real square_norm = team.norm(y2);
    const int steps = team.halvings(square_norm, 322.7555f, 0.0625f);
    const real scale = ldexp(real(1), -steps);
    const real scale2 = scale * scale;
    d_y = scale2 * d_y;
    y = scale2 * y;
    d_y2 = scale2 * scale2 * d_y2;
    y2 = scale2 * scale2 * y2;

    // e = cos(sqrt(y)) - I, and q = sin(sqrt(y))/sqrt(y) - I.
    // The scheme order-9, proved up to theta = 17.96539712938032.
    d_right = -1.4361213e-5f * d_y2 + 0.00390625f * d_y;
    right = -1.4361213e-5f * y2 + 0.00390625f * y;
    d_p2 = team.product(d_y2, right);
    d_p2 = d_p2 + team.product(y2, d_right);
    p2 = team.product(y2, right);
    d_left = 6.1035156e-5f * d_p2 - 1.679197e-5f * d_y2;
    left = 6.1035156e-5f * p2 - 1.679197e-5f * y2;
    d_right = -2.7167358e-5f * d_p2 + 3.0517578e-5f * d_y2 - 0.0035725075f * d_y;
    right = -2.7167358e-5f * p2 + 3.0517578e-5f * y2 - 0.0035725075f * y;
    d_p3 = team.product(d_left, right);
    d_p3 = d_p3 + team.product(left, d_right);
    p3 = team.product(left, right);
    d_left = 0.0058571016f * d_p3 + 5.8475453e-6f * d_p2 - 5.5228857e-6f * d_y2 + 0.00390625f * d_y;
    left = 0.0058571016f * p3 + 5.8475453e-6f * p2 - 5.5228857e-6f * y2 + 0.00390625f * y;
    d_right = 31093.629f * d_p3 + 0.7019832f * d_p2 - 0.22708452f * d_y2 + 4.879177f * d_y;
    right = 31093.629f * p3 + 0.7019832f * p2 - 0.22708452f * y2 + 4.879177f * y;
    d_p4 = team.product(d_left, right);
    d_p4 = d_p4 + team.product(left, d_right);
    p4 = team.product(left, right);
    d_e = d_p4 - 3227.0554f * d_p3 - 0.07201372f * d_p2 + 0.022607382f * d_y2 - 0.5f * d_y;
    e = p4 - 3227.0554f * p3 - 0.07201372f * p2 + 0.022607382f * y2 - 0.5f * y;
    d_q = 0.05263158f * d_p4 - 1035.2078f * d_p3 - 0.022580765f * d_p2 + 0.007330213f * d_y2 -
        0.16666667f * d_y;
    q = 0.05263158f * p4 - 1035.2078f * p3 - 0.022580765f * p2 + 0.007330213f * y2 -
        0.16666667f * y;

    // s = sin(x).
    d_x = scale * d_x;
    x = scale * x;
    d_s = d_x;
    s = x;
    d_s = d_s + team.product(d_x, q);
    d_s = d_s + team.product(x, d_q);
    s = s + team.product(x, q);

    // Undo each halving by squaring cos + i sin. se and es differ by rounding, which would grow if
    // one stood for the other.
    #pragma unroll 1
    for (int step = 0; step < steps; ++step) {
        d_left = d_e - d_s;
        left = e - s;
        d_right = d_e + d_s;
        right = e + s;
        d_product = team.product(d_left, right);
        d_product = d_product + team.product(left, d_right);
        product = team.product(left, right);
        d_se = team.product(d_s, e);
        d_se = d_se + team.product(s, d_e);
        se = team.product(s, e);
        d_es = team.product(d_e, s);
        d_es = d_es + team.product(e, d_s);
        es = team.product(e, s);
        d_e = d_se - d_es + d_product + 2.0f * d_e;
        e = se - es + product + 2.0f * e;
        d_s = d_se + d_es + 2.0f * d_s;
        s = se + es + 2.0f * s;
    }

    // The addition formula undoes the shift.
    const real cosine = cos(shift);
    const real sine = sin(shift);
    d_f = cosine * d_s + sine * d_e;
    f = cosine * s + sine * e + sine * identity;

    // Far from normal, products cancel and can leave no digit. Then the result no longer commutes
    // with a.
    const real norm_f = team.norm(f);
    if (!(norm_f <= LARGEST)) return false;
    if (norm_a > 64.0f) {
        const real inverse = 1.0f / (norm_f + 1.0f);
        unit = inverse * f;
        residual = team.product(a, unit);
        unit = -unit;
        residual = residual + team.product(unit, a);
        const real allowed = 512.0f * EPSILON * norm_a + 0.0009765625f;
        if (!(team.norm(residual) <= allowed)) return false;
    }
    if (!(team.norm(d_f) <= LARGEST)) return false;
    value = f;
    derivative = d_f;
    return true;
}
#endif

#if MATFUN_FUNCTION == 5 && MATFUN_DERIVATIVE == 0 && MATFUN_ROUTINE_BITS == 24
// cosh(A).
__device__ inline bool routine(const Team &team, const Matrix &a, const Matrix &, Matrix &value, Matrix &) {
    const Matrix identity = team.identity();
    Matrix e, f, falling, left, p2, p3, p4, part, q, residual, right, rising, s, unit, x, y, y2;
    const real norm_a = team.norm(a);
    if (!(norm_a <= LARGEST)) return false;
    x = a;
    // Beyond this norm, rounding the argument alone may change the first digit.
    if (!(norm_a * EPSILON <= 0.125f)) return false;
    y = team.product(x, x);

    // Halve the angle until the norm of y^2 is at most theta^2.
    y2 = team.product(y, y);
    const real square_norm = team.norm(y2);
    const int steps = team.halvings(square_norm, 322.7555f, 0.0625f);
    const real scale = ldexp(real(1), -steps);
    const real scale2 = scale * scale;
    y = -scale2 * y;
    y2 = scale2 * scale2 * y2;

    // e = cos(sqrt(y)) - I, and q = sin(sqrt(y))/sqrt(y) - I.
    // A small square does not make the odd powers as small, so the norm counts too.
    const real own_norm = team.norm(y);
    const real least_size = own_norm < 1.0f ? own_norm * own_norm : 1.0f;
    const real needed = least_size > square_norm * scale2 * scale2 ? least_size : square_norm *
        scale2 * scale2;
    const real scaled = team.for_scheme(needed);
    if (scaled <= 0.0012252575f) {
        // The scheme taylor-2, proved up to theta = 0.03500368006530591.
        e = 0.041666668f * y2 - 0.5f * y;
        q = 0.008333334f * y2 - 0.16666667f * y;
    } else if (scaled <= 0.2728755f) {
        // The scheme order-3, proved up to theta = 0.522374879213109.
        right = 2.4801577e-5f * y2 - 0.0013888889f * y;
        p2 = team.product(y2, right);
        e = p2 + 0.041666668f * y2 - 0.5f * y;
        q = 0.14285715f * p2 + 0.008333334f * y2 - 0.16666667f * y;
    } else if (scaled <= 12.544543f) {
        // The scheme order-5, proved up to theta = 3.5418277272514906.
        right = -0.000108506945f * y2 + 0.015625f * y;
        p2 = team.product(y2, right);
        left = 0.0009765625f * p2 - 0.00036824064f * y2;
        right = 0.0034640282f * p2 - 0.010601503f * y2 + 0.88592416f * y;
        p3 = team.product(left, right);
        e = p3 - 0.06800996f * p2 + 0.041666668f * y2 - 0.5f * y;
        q = 0.09090909f * p3 - 0.010800328f * p2 + 0.008333334f * y2 - 0.16666667f * y;
    } else {
        // The scheme order-9, proved up to theta = 17.96539712938032.
        right = -1.4361213e-5f * y2 + 0.00390625f * y;
        p2 = team.product(y2, right);
        left = 6.1035156e-5f * p2 - 1.679197e-5f * y2;
        right = -2.7167358e-5f * p2 + 3.0517578e-5f * y2 - 0.0035725075f * y;
        p3 = team.product(left, right);
        left = 0.0058571016f * p3 + 5.8475453e-6f * p2 - 5.5228857e-6f * y2 + 0.00390625f * y;
        right = 31093.629f * p3 + 0.7019832f * p2 - 0.22708452f * y2 + 4.879177f * y;
        p4 = team.product(left, right);
        e = p4 - 3227.0554f * p3 - 0.07201372f * p2 + 0.022607382f * y2 - 0.5f * y;
        q = 0.05263158f * p4 - 1035.2078f * p3 - 0.022580765f * p2 + 0.007330213f * y2 -
            0.16666667f * y;
    }

    // s = sinh(x).
    x = scale * x;
    s = x;
    s = s + team.product(x, q);

    // Undo each halving by squaring cosh + sinh and cosh - sinh.
    #pragma unroll 1
    for (int step = 0; step < steps; ++step) {
        part = 0.5f * e + 0.5f * s;
        rising = team.product(part, part);
        part = 0.5f * e - 0.5f * s;
        falling = team.product(part, part);
        e = 2.0f * rising + 2.0f * falling + 2.0f * e;
        s = 2.0f * rising - 2.0f * falling + 2.0f * s;
    }
    f = e + identity;

    // Far from normal, products cancel and can leave no digit. Then the result no longer commutes
    // with a.
    const real norm_f = team.norm(f);
    if (!(norm_f <= LARGEST)) return false;
    if (norm_a > 64.0f) {
        const real inverse = 1.0f / (norm_f + 1.0f);
        unit = inverse * f;
        residual = team.product(a, unit);
        unit = -unit;
        residual = residual + team.product(unit, a);
        const real allowed = 512.0f * EPSILON * norm_a + 0.0009765625f;
        if (!(team.norm(residual) <= allowed)) return false;
    }
    value = f;
    return true;
}
#endif

#if MATFUN_FUNCTION == 5 && MATFUN_DERIVATIVE == 1 && MATFUN_ROUTINE_BITS == 24
// cosh(A). After that comes the Frechet derivative in the direction d_a.
__device__ inline bool routine(const Team &team, const Matrix &a, const Matrix &d_a, Matrix &value, Matrix &derivative) {
    const Matrix identity = team.identity();
    Matrix d_e, d_f, d_falling, d_left, d_p2, d_p3, d_p4, d_part, d_q, d_right, d_rising, d_s, d_x, d_y, d_y2, e, f, falling, left, p2, p3, p4, part, q, residual, right, rising, s, unit, x, y, y2;
    const real norm_a = team.norm(a);
    if (!(norm_a <= LARGEST)) return false;
    const real norm_d_a = team.norm(d_a);
    if (!(norm_d_a <= LARGEST)) return false;
    d_x = d_a;
    x = a;
    // Beyond this norm, rounding the argument alone may change the first digit.
    if (!(norm_a * EPSILON <= 0.125f)) return false;
    d_y = team.product(d_x, x);
    d_y = d_y + team.product(x, d_x);
    y = team.product(x, x);

    // Halve the angle until the norm of y^2 is at most theta^2.
    d_y2 = team.product(d_y, y);
    d_y2 = d_y2 + team.product(y, d_y);
    y2 = team.product(y, y);
    const real square_norm = team.norm(y2);
    const int steps = team.halvings(square_norm, 322.7555f, 0.0625f);
    const real scale = ldexp(real(1), -steps);
    const real scale2 = scale * scale;
    d_y = -scale2 * d_y;
    y = -scale2 * y;
    d_y2 = scale2 * scale2 * d_y2;
    y2 = scale2 * scale2 * y2;

    // e = cos(sqrt(y)) - I, and q = sin(sqrt(y))/sqrt(y) - I.
    // The scheme order-9, proved up to theta = 17.96539712938032.
    d_right = -1.4361213e-5f * d_y2 + 0.00390625f * d_y;
    right = -1.4361213e-5f * y2 + 0.00390625f * y;
    d_p2 = team.product(d_y2, right);
    d_p2 = d_p2 + team.product(y2, d_right);
    p2 = team.product(y2, right);
    d_left = 6.1035156e-5f * d_p2 - 1.679197e-5f * d_y2;
    left = 6.1035156e-5f * p2 - 1.679197e-5f * y2;
    d_right = -2.7167358e-5f * d_p2 + 3.0517578e-5f * d_y2 - 0.0035725075f * d_y;
    right = -2.7167358e-5f * p2 + 3.0517578e-5f * y2 - 0.0035725075f * y;
    d_p3 = team.product(d_left, right);
    d_p3 = d_p3 + team.product(left, d_right);
    p3 = team.product(left, right);
    d_left = 0.0058571016f * d_p3 + 5.8475453e-6f * d_p2 - 5.5228857e-6f * d_y2 + 0.00390625f * d_y;
    left = 0.0058571016f * p3 + 5.8475453e-6f * p2 - 5.5228857e-6f * y2 + 0.00390625f * y;
    d_right = 31093.629f * d_p3 + 0.7019832f * d_p2 - 0.22708452f * d_y2 + 4.879177f * d_y;
    right = 31093.629f * p3 + 0.7019832f * p2 - 0.22708452f * y2 + 4.879177f * y;
    d_p4 = team.product(d_left, right);
    d_p4 = d_p4 + team.product(left, d_right);
    p4 = team.product(left, right);
    d_e = d_p4 - 3227.0554f * d_p3 - 0.07201372f * d_p2 + 0.022607382f * d_y2 - 0.5f * d_y;
    e = p4 - 3227.0554f * p3 - 0.07201372f * p2 + 0.022607382f * y2 - 0.5f * y;
    d_q = 0.05263158f * d_p4 - 1035.2078f * d_p3 - 0.022580765f * d_p2 + 0.007330213f * d_y2 -
        0.16666667f * d_y;
    q = 0.05263158f * p4 - 1035.2078f * p3 - 0.022580765f * p2 + 0.007330213f * y2 -
        0.16666667f * y;

    // s = sinh(x).
    d_x = scale * d_x;
    x = scale * x;
    d_s = d_x;
    s = x;
    d_s = d_s + team.product(d_x, q);
    d_s = d_s + team.product(x, d_q);
    s = s + team.product(x, q);

    // Undo each halving by squaring cosh + sinh and cosh - sinh.
    #pragma unroll 1
    for (int step = 0; step < steps; ++step) {
        d_part = 0.5f * d_e + 0.5f * d_s;
        part = 0.5f * e + 0.5f * s;
        d_rising = team.product(d_part, part);
        d_rising = d_rising + team.product(part, d_part);
        rising = team.product(part, part);
        d_part = 0.5f * d_e - 0.5f * d_s;
        part = 0.5f * e - 0.5f * s;
        d_falling = team.product(d_part, part);
        d_falling = d_falling + team.product(part, d_part);
        falling = team.product(part, part);
        d_e = 2.0f * d_rising + 2.0f * d_falling + 2.0f * d_e;
        e = 2.0f * rising + 2.0f * falling + 2.0f * e;
        d_s = 2.0f * d_rising - 2.0f * d_falling + 2.0f * d_s;
        s = 2.0f * rising - 2.0f * falling + 2.0f * s;
    }
    d_f = d_e;
    f = e + identity;

    // Far from normal, products cancel and can leave no digit. Then the result no longer commutes
    // with a.
    const real norm_f = team.norm(f);
    if (!(norm_f <= LARGEST)) return false;
    if (norm_a > 64.0f) {
        const real inverse = 1.0f / (norm_f + 1.0f);
        unit = inverse * f;
        residual = team.product(a, unit);
        unit = -unit;
        residual = residual + team.product(unit, a);
        const real allowed = 512.0f * EPSILON * norm_a + 0.0009765625f;
        if (!(team.norm(residual) <= allowed)) return false;
    }
    if (!(team.norm(d_f) <= LARGEST)) return false;
    value = f;
    derivative = d_f;
    return true;
}
#endif

#if MATFUN_FUNCTION == 6 && MATFUN_DERIVATIVE == 0 && MATFUN_ROUTINE_BITS == 24
// sinh(A).
__device__ inline bool routine(const Team &team, const Matrix &a, const Matrix &, Matrix &value, Matrix &) {
    const Matrix identity = team.identity();
    Matrix e, f, falling, left, p2, p3, p4, part, q, residual, right, rising, s, unit, x, y, y2;
    const real norm_a = team.norm(a);
    if (!(norm_a <= LARGEST)) return false;
    x = a;
    // Beyond this norm, rounding the argument alone may change the first digit.
    if (!(norm_a * EPSILON <= 0.125f)) return false;
    y = team.product(x, x);

    // Halve the angle until the norm of y^2 is at most theta^2.
    y2 = team.product(y, y);
    const real square_norm = team.norm(y2);
    const int steps = team.halvings(square_norm, 322.7555f, 0.0625f);
    const real scale = ldexp(real(1), -steps);
    const real scale2 = scale * scale;
    y = -scale2 * y;
    y2 = scale2 * scale2 * y2;

    // e = cos(sqrt(y)) - I, and q = sin(sqrt(y))/sqrt(y) - I.
    // A small square does not make the odd powers as small, so the norm counts too.
    const real own_norm = team.norm(y);
    const real least_size = own_norm < 1.0f ? own_norm * own_norm : 1.0f;
    const real needed = least_size > square_norm * scale2 * scale2 ? least_size : square_norm *
        scale2 * scale2;
    const real scaled = team.for_scheme(needed);
    if (scaled <= 0.0012252575f) {
        // The scheme taylor-2, proved up to theta = 0.03500368006530591.
        e = 0.041666668f * y2 - 0.5f * y;
        q = 0.008333334f * y2 - 0.16666667f * y;
    } else if (scaled <= 0.2728755f) {
        // The scheme order-3, proved up to theta = 0.522374879213109.
        right = 2.4801577e-5f * y2 - 0.0013888889f * y;
        p2 = team.product(y2, right);
        e = p2 + 0.041666668f * y2 - 0.5f * y;
        q = 0.14285715f * p2 + 0.008333334f * y2 - 0.16666667f * y;
    } else if (scaled <= 12.544543f) {
        // The scheme order-5, proved up to theta = 3.5418277272514906.
        right = -0.000108506945f * y2 + 0.015625f * y;
        p2 = team.product(y2, right);
        left = 0.0009765625f * p2 - 0.00036824064f * y2;
        right = 0.0034640282f * p2 - 0.010601503f * y2 + 0.88592416f * y;
        p3 = team.product(left, right);
        e = p3 - 0.06800996f * p2 + 0.041666668f * y2 - 0.5f * y;
        q = 0.09090909f * p3 - 0.010800328f * p2 + 0.008333334f * y2 - 0.16666667f * y;
    } else {
        // The scheme order-9, proved up to theta = 17.96539712938032.
        right = -1.4361213e-5f * y2 + 0.00390625f * y;
        p2 = team.product(y2, right);
        left = 6.1035156e-5f * p2 - 1.679197e-5f * y2;
        right = -2.7167358e-5f * p2 + 3.0517578e-5f * y2 - 0.0035725075f * y;
        p3 = team.product(left, right);
        left = 0.0058571016f * p3 + 5.8475453e-6f * p2 - 5.5228857e-6f * y2 + 0.00390625f * y;
        right = 31093.629f * p3 + 0.7019832f * p2 - 0.22708452f * y2 + 4.879177f * y;
        p4 = team.product(left, right);
        e = p4 - 3227.0554f * p3 - 0.07201372f * p2 + 0.022607382f * y2 - 0.5f * y;
        q = 0.05263158f * p4 - 1035.2078f * p3 - 0.022580765f * p2 + 0.007330213f * y2 -
            0.16666667f * y;
    }

    // s = sinh(x).
    x = scale * x;
    s = x;
    s = s + team.product(x, q);

    // Undo each halving by squaring cosh + sinh and cosh - sinh.
    #pragma unroll 1
    for (int step = 0; step < steps; ++step) {
        part = 0.5f * e + 0.5f * s;
        rising = team.product(part, part);
        part = 0.5f * e - 0.5f * s;
        falling = team.product(part, part);
        e = 2.0f * rising + 2.0f * falling + 2.0f * e;
        s = 2.0f * rising - 2.0f * falling + 2.0f * s;
    }
    f = s;

    // Far from normal, products cancel and can leave no digit. Then the result no longer commutes
    // with a.
    const real norm_f = team.norm(f);
    if (!(norm_f <= LARGEST)) return false;
    if (norm_a > 64.0f) {
        const real inverse = 1.0f / (norm_f + 1.0f);
        unit = inverse * f;
        residual = team.product(a, unit);
        unit = -unit;
        residual = residual + team.product(unit, a);
        const real allowed = 512.0f * EPSILON * norm_a + 0.0009765625f;
        if (!(team.norm(residual) <= allowed)) return false;
    }
    value = f;
    return true;
}
#endif

#if MATFUN_FUNCTION == 6 && MATFUN_DERIVATIVE == 1 && MATFUN_ROUTINE_BITS == 24
// sinh(A). After that comes the Frechet derivative in the direction d_a.
__device__ inline bool routine(const Team &team, const Matrix &a, const Matrix &d_a, Matrix &value, Matrix &derivative) {
    const Matrix identity = team.identity();
    Matrix d_e, d_f, d_falling, d_left, d_p2, d_p3, d_p4, d_part, d_q, d_right, d_rising, d_s, d_x, d_y, d_y2, e, f, falling, left, p2, p3, p4, part, q, residual, right, rising, s, unit, x, y, y2;
    const real norm_a = team.norm(a);
    if (!(norm_a <= LARGEST)) return false;
    const real norm_d_a = team.norm(d_a);
    if (!(norm_d_a <= LARGEST)) return false;
    d_x = d_a;
    x = a;
    // Beyond this norm, rounding the argument alone may change the first digit.
    if (!(norm_a * EPSILON <= 0.125f)) return false;
    d_y = team.product(d_x, x);
    d_y = d_y + team.product(x, d_x);
    y = team.product(x, x);

    // Halve the angle until the norm of y^2 is at most theta^2.
    d_y2 = team.product(d_y, y);
    d_y2 = d_y2 + team.product(y, d_y);
    y2 = team.product(y, y);
    const real square_norm = team.norm(y2);
    const int steps = team.halvings(square_norm, 322.7555f, 0.0625f);
    const real scale = ldexp(real(1), -steps);
    const real scale2 = scale * scale;
    d_y = -scale2 * d_y;
    y = -scale2 * y;
    d_y2 = scale2 * scale2 * d_y2;
    y2 = scale2 * scale2 * y2;

    // e = cos(sqrt(y)) - I, and q = sin(sqrt(y))/sqrt(y) - I.
    // The scheme order-9, proved up to theta = 17.96539712938032.
    d_right = -1.4361213e-5f * d_y2 + 0.00390625f * d_y;
    right = -1.4361213e-5f * y2 + 0.00390625f * y;
    d_p2 = team.product(d_y2, right);
    d_p2 = d_p2 + team.product(y2, d_right);
    p2 = team.product(y2, right);
    d_left = 6.1035156e-5f * d_p2 - 1.679197e-5f * d_y2;
    left = 6.1035156e-5f * p2 - 1.679197e-5f * y2;
    d_right = -2.7167358e-5f * d_p2 + 3.0517578e-5f * d_y2 - 0.0035725075f * d_y;
    right = -2.7167358e-5f * p2 + 3.0517578e-5f * y2 - 0.0035725075f * y;
    d_p3 = team.product(d_left, right);
    d_p3 = d_p3 + team.product(left, d_right);
    p3 = team.product(left, right);
    d_left = 0.0058571016f * d_p3 + 5.8475453e-6f * d_p2 - 5.5228857e-6f * d_y2 + 0.00390625f * d_y;
    left = 0.0058571016f * p3 + 5.8475453e-6f * p2 - 5.5228857e-6f * y2 + 0.00390625f * y;
    d_right = 31093.629f * d_p3 + 0.7019832f * d_p2 - 0.22708452f * d_y2 + 4.879177f * d_y;
    right = 31093.629f * p3 + 0.7019832f * p2 - 0.22708452f * y2 + 4.879177f * y;
    d_p4 = team.product(d_left, right);
    d_p4 = d_p4 + team.product(left, d_right);
    p4 = team.product(left, right);
    d_e = d_p4 - 3227.0554f * d_p3 - 0.07201372f * d_p2 + 0.022607382f * d_y2 - 0.5f * d_y;
    e = p4 - 3227.0554f * p3 - 0.07201372f * p2 + 0.022607382f * y2 - 0.5f * y;
    d_q = 0.05263158f * d_p4 - 1035.2078f * d_p3 - 0.022580765f * d_p2 + 0.007330213f * d_y2 -
        0.16666667f * d_y;
    q = 0.05263158f * p4 - 1035.2078f * p3 - 0.022580765f * p2 + 0.007330213f * y2 -
        0.16666667f * y;

    // s = sinh(x).
    d_x = scale * d_x;
    x = scale * x;
    d_s = d_x;
    s = x;
    d_s = d_s + team.product(d_x, q);
    d_s = d_s + team.product(x, d_q);
    s = s + team.product(x, q);

    // Undo each halving by squaring cosh + sinh and cosh - sinh.
    #pragma unroll 1
    for (int step = 0; step < steps; ++step) {
        d_part = 0.5f * d_e + 0.5f * d_s;
        part = 0.5f * e + 0.5f * s;
        d_rising = team.product(d_part, part);
        d_rising = d_rising + team.product(part, d_part);
        rising = team.product(part, part);
        d_part = 0.5f * d_e - 0.5f * d_s;
        part = 0.5f * e - 0.5f * s;
        d_falling = team.product(d_part, part);
        d_falling = d_falling + team.product(part, d_part);
        falling = team.product(part, part);
        d_e = 2.0f * d_rising + 2.0f * d_falling + 2.0f * d_e;
        e = 2.0f * rising + 2.0f * falling + 2.0f * e;
        d_s = 2.0f * d_rising - 2.0f * d_falling + 2.0f * d_s;
        s = 2.0f * rising - 2.0f * falling + 2.0f * s;
    }
    d_f = d_s;
    f = s;

    // Far from normal, products cancel and can leave no digit. Then the result no longer commutes
    // with a.
    const real norm_f = team.norm(f);
    if (!(norm_f <= LARGEST)) return false;
    if (norm_a > 64.0f) {
        const real inverse = 1.0f / (norm_f + 1.0f);
        unit = inverse * f;
        residual = team.product(a, unit);
        unit = -unit;
        residual = residual + team.product(unit, a);
        const real allowed = 512.0f * EPSILON * norm_a + 0.0009765625f;
        if (!(team.norm(residual) <= allowed)) return false;
    }
    if (!(team.norm(d_f) <= LARGEST)) return false;
    value = f;
    derivative = d_f;
    return true;
}
#endif

#if MATFUN_FUNCTION == 7 && MATFUN_DERIVATIVE == 0 && MATFUN_ROUTINE_BITS == 24
// the principal logarithm of A.
__device__ inline bool routine(const Team &team, const Matrix &a, const Matrix &, Matrix &value, Matrix &) {
    const Matrix identity = team.identity();
    Matrix above, below, divided, eliminated, f, g, inverse, p1, p2, reciprocal, remaining, residual, rest, right, root, s, s2, sandwich, series, signum, x, x_inverse, y, y_inverse, z, z_inverse, zy, zy_inverse;
    const real norm_a = team.norm(a);
    if (!(norm_a <= LARGEST)) return false;

    // Refuse a matrix that a rounding of its entries could make singular.
    eliminated = a;
    inverse = team.invert(eliminated);
    if (!(team.overlap(a, inverse) * EPSILON <= 0.125f)) return false;

    // Divide by the center of the spectrum, unless that is near 1.
    const real middle = sqrt(norm_a) / sqrt(team.norm(inverse));
    const real center = fabs(middle - 1.0f) < 0.25f ? 1.0f : middle;
    const real factor = 1.0f / center;
    x = factor * a;

    // Take roots until s = (x - I)/(x + I) has a small square.
    eliminated = x + identity;
    below = team.invert(eliminated);
    above = x - identity;
    s = team.product(above, below);
    s2 = team.product(s, s);
    real extent = team.norm(s2);
    real weight = 2.0f;
    real last_gap = 0.0f;
    real last_excess = 0.0f;
    #pragma unroll 1
    for (int take_root = 0; take_root < 20 && extent > 0.08411876f; ++take_root) {
        eliminated = x;
        x_inverse = team.invert(eliminated);

        // y tends to sqrt(x) and z to its inverse. Each step evens out the norms.
        const real norm_x = team.norm(x);
        const real first = sqrt(sqrt(team.norm(x_inverse)) / sqrt(norm_x));
        const real first_own = 0.5f * first;
        const real first_other = 0.5f / first;
        y = first_own * x + first_other * identity;
        z = first_other * x_inverse + first_own * identity;
        zy = team.product(z, y);
        g = zy - identity;
        real gap = team.norm(g);
        real room = 0.5f / EPSILON;
        #pragma unroll 1
        for (int root_step = 0; root_step < 14 && gap > 0.011048543f; ++root_step) {
            eliminated = y;
            y_inverse = team.invert(eliminated);
            eliminated = z;
            z_inverse = team.invert(eliminated);
            zy_inverse = team.product(y_inverse, z_inverse);
            const real step = sqrt(sqrt(team.norm(zy_inverse)) / sqrt(team.norm(zy)));
            const real step_own = 0.5f * step;
            const real step_other = 0.5f / step;
            y = step_own * y + step_other * z_inverse;
            z = step_own * z + step_other * y_inverse;
            // A step that cancels lets rounding carry an eigenvalue across the negative axis.
            room = room / sqrt(fabs(team.mean(zy_inverse)) + 8.0f);
            const real doubt = room > 1.0f ? 0.0f : 1.0f;
            zy = team.product(z, y);
            g = zy - identity;
            gap = team.norm(g) + doubt;
        }

        // The series of (I + g)^(-1/2) - I takes y the rest of the way.
        g = zy - identity;
        p1 = team.product(g, g);
        right = 0.2734375f * p1 - 0.3125f * g;
        rest = 0.375f * p1 - 0.5f * g;
        rest = rest + team.product(p1, right);
        root = y;
        root = root + team.product(y, rest);

        // Correct the root while its residual is more than rounding explains.
        const real norm_root = team.norm(root);
        const real growth_of_root = norm_root / norm_x * norm_root < 256.0f ? norm_root / norm_x
            * norm_root : 256.0f;
        const real unit = 16.0f * EPSILON + 5.9604645e-8f;
        residual = team.product(root, root);
        residual = x - residual;
        real excess = team.norm(residual) / norm_x / growth_of_root / unit;
        #pragma unroll 1
        for (int correct = 0; correct < 3 && excess > 0.25f; ++correct) {
            // As sign tends to I, the residual tends to twice the correction.
            signum = root;
            real distance = 1.0f;
            #pragma unroll 1
            for (int sign_step = 0; sign_step < 14 && distance > 0.002f; ++sign_step) {
                eliminated = signum;
                reciprocal = team.invert(eliminated);
                const real turn = sqrt(team.norm(reciprocal)) / sqrt(team.norm(signum));
                const real turn_own = 0.5f * turn;
                const real turn_other = 0.5f / turn;
                divided = team.product(reciprocal, residual);
                sandwich = team.product(divided, reciprocal);
                residual = turn_own * residual + turn_other * sandwich;
                signum = turn_own * signum + turn_other * reciprocal;
                remaining = signum - identity;
                distance = team.norm(remaining);
            }
            root = 0.5f * residual + root;
            residual = team.product(root, root);
            residual = x - residual;
            // Only a principal root has the sign I.
            excess = team.norm(residual) / norm_x / growth_of_root / unit + distance;
        }

        // A root that fails ends the loop.
        x = root;
        eliminated = x + identity;
        below = team.invert(eliminated);
        above = x - identity;
        s = team.product(above, below);
        s2 = team.product(s, s);
        const real next = gap <= 0.011048543f && excess <= 1.0f ? team.norm(s2) : 0.0f;
        extent = next;
        weight = weight * 2.0f;
        last_gap = gap;
        last_excess = excess;
    }
    if (!(last_gap <= 0.011048543f)) return false;
    if (!(last_excess <= 1.0f)) return false;
    if (!(extent <= 0.08411876f)) return false;

    // log(x) = 2 artanh(s), whose series is s times one in s2.
    p1 = team.product(s2, s2);
    p2 = team.product(s2, p1);
    right = 0.07692308f * p2 + 0.09090909f * p1 + 0.11111111f * s2;
    series = 0.14285715f * p2 + 0.2f * p1 + 0.33333334f * s2;
    series = series + team.product(p2, right);
    f = team.product(s, series);
    const real shift = log(center);
    f = weight * f + weight * s + shift * identity;
    if (!(team.norm(f) <= LARGEST)) return false;
    value = f;
    return true;
}
#endif

#if MATFUN_FUNCTION == 7 && MATFUN_DERIVATIVE == 1 && MATFUN_ROUTINE_BITS == 24
// the principal logarithm of A. After that comes the Frechet derivative in the direction d_a.
__device__ inline bool routine(const Team &team, const Matrix &a, const Matrix &d_a, Matrix &value, Matrix &derivative) {
    const Matrix identity = team.identity();
    Matrix above, below, d_above, d_below, d_divided, d_eliminated, d_f, d_g, d_p1, d_p2, d_reciprocal, d_residual, d_rest, d_right, d_root, d_s, d_s2, d_sandwich, d_series, d_signum, d_x, d_x_inverse, d_y, d_y_inverse, d_z, d_z_inverse, d_zy, direction, divided, eliminated, f, g, inverse, p1, p2, reciprocal, remaining, residual, rest, right, root, s, s2, sandwich, series, signum, slope, x, x_inverse, y, y_inverse, z, z_inverse, zy, zy_inverse;
    const real norm_a = team.norm(a);
    if (!(norm_a <= LARGEST)) return false;
    const real norm_d_a = team.norm(d_a);
    if (!(norm_d_a <= LARGEST)) return false;

    // A direction of the size of a keeps each derivative in the range of its matrix.
    const real stretch = sqrt(norm_a + SMALLEST_NORMAL) / sqrt(norm_d_a + SMALLEST_NORMAL);
    const real shrink = 1.0f / stretch;
    direction = stretch * d_a;
    direction = stretch * direction;

    // Refuse a matrix that a rounding of its entries could make singular.
    eliminated = a;
    inverse = team.invert(eliminated);
    if (!(team.overlap(a, inverse) * EPSILON <= 0.125f)) return false;

    // Divide by the center of the spectrum, unless that is near 1.
    const real middle = sqrt(norm_a) / sqrt(team.norm(inverse));
    const real center = fabs(middle - 1.0f) < 0.25f ? 1.0f : middle;
    const real factor = 1.0f / center;
    d_x = factor * direction;
    x = factor * a;

    // Take roots until s = (x - I)/(x + I) has a small square.
    d_eliminated = d_x;
    eliminated = x + identity;
    below = team.invert(eliminated);
    right = -d_eliminated;
    slope = team.product(below, right);
    d_below = team.product(slope, below);
    d_above = d_x;
    above = x - identity;
    d_s = team.product(d_above, below);
    d_s = d_s + team.product(above, d_below);
    s = team.product(above, below);
    d_s2 = team.product(d_s, s);
    d_s2 = d_s2 + team.product(s, d_s);
    s2 = team.product(s, s);
    real extent = team.norm(s2);
    real weight = 2.0f;
    real last_gap = 0.0f;
    real last_excess = 0.0f;
    #pragma unroll 1
    for (int take_root = 0; take_root < 20 && extent > 0.08411876f; ++take_root) {
        d_eliminated = d_x;
        eliminated = x;
        x_inverse = team.invert(eliminated);
        right = -d_eliminated;
        slope = team.product(x_inverse, right);
        d_x_inverse = team.product(slope, x_inverse);

        // y tends to sqrt(x) and z to its inverse. Each step evens out the norms.
        const real norm_x = team.norm(x);
        const real first = sqrt(sqrt(team.norm(x_inverse)) / sqrt(norm_x));
        const real first_own = 0.5f * first;
        const real first_other = 0.5f / first;
        d_y = first_own * d_x;
        y = first_own * x + first_other * identity;
        d_z = first_other * d_x_inverse;
        z = first_other * x_inverse + first_own * identity;
        d_zy = team.product(d_z, y);
        d_zy = d_zy + team.product(z, d_y);
        zy = team.product(z, y);
        g = zy - identity;
        real gap = team.norm(g);
        real room = 0.5f / EPSILON;
        #pragma unroll 1
        for (int root_step = 0; root_step < 14 && gap > 0.011048543f; ++root_step) {
            d_eliminated = d_y;
            eliminated = y;
            y_inverse = team.invert(eliminated);
            right = -d_eliminated;
            slope = team.product(y_inverse, right);
            d_y_inverse = team.product(slope, y_inverse);
            d_eliminated = d_z;
            eliminated = z;
            z_inverse = team.invert(eliminated);
            right = -d_eliminated;
            slope = team.product(z_inverse, right);
            d_z_inverse = team.product(slope, z_inverse);
            zy_inverse = team.product(y_inverse, z_inverse);
            const real step = sqrt(sqrt(team.norm(zy_inverse)) / sqrt(team.norm(zy)));
            const real step_own = 0.5f * step;
            const real step_other = 0.5f / step;
            d_y = step_own * d_y + step_other * d_z_inverse;
            y = step_own * y + step_other * z_inverse;
            d_z = step_own * d_z + step_other * d_y_inverse;
            z = step_own * z + step_other * y_inverse;
            // A step that cancels lets rounding carry an eigenvalue across the negative axis.
            room = room / sqrt(fabs(team.mean(zy_inverse)) + 8.0f);
            const real doubt = room > 1.0f ? 0.0f : 1.0f;
            d_zy = team.product(d_z, y);
            d_zy = d_zy + team.product(z, d_y);
            zy = team.product(z, y);
            g = zy - identity;
            gap = team.norm(g) + doubt;
        }

        // The series of (I + g)^(-1/2) - I takes y the rest of the way.
        d_g = d_zy;
        g = zy - identity;
        d_p1 = team.product(d_g, g);
        d_p1 = d_p1 + team.product(g, d_g);
        p1 = team.product(g, g);
        d_right = 0.2734375f * d_p1 - 0.3125f * d_g;
        right = 0.2734375f * p1 - 0.3125f * g;
        d_rest = 0.375f * d_p1 - 0.5f * d_g;
        rest = 0.375f * p1 - 0.5f * g;
        d_rest = d_rest + team.product(d_p1, right);
        d_rest = d_rest + team.product(p1, d_right);
        rest = rest + team.product(p1, right);
        d_root = d_y;
        root = y;
        d_root = d_root + team.product(d_y, rest);
        d_root = d_root + team.product(y, d_rest);
        root = root + team.product(y, rest);

        // Correct the root while its residual is more than rounding explains.
        const real norm_root = team.norm(root);
        const real growth_of_root = norm_root / norm_x * norm_root < 256.0f ? norm_root / norm_x
            * norm_root : 256.0f;
        const real unit = 16.0f * EPSILON + 5.9604645e-8f;
        d_residual = team.product(d_root, root);
        d_residual = d_residual + team.product(root, d_root);
        residual = team.product(root, root);
        d_residual = d_x - d_residual;
        residual = x - residual;
        // The derivative may be off where the root is not, so its residual counts too.
        const real defect = team.norm(d_residual);
        const real norm_slope = team.norm(d_root);
        real excess = (team.norm(residual) / norm_x / growth_of_root + defect / norm_root / (norm_slope * 2.0f + SMALLEST_NORMAL)) / unit;
        #pragma unroll 1
        for (int correct = 0; correct < 3 && excess > 0.25f; ++correct) {
            // As sign tends to I, the residual tends to twice the correction.
            d_signum = d_root;
            signum = root;
            real distance = 1.0f;
            #pragma unroll 1
            for (int sign_step = 0; sign_step < 14 && distance > 0.002f; ++sign_step) {
                d_eliminated = d_signum;
                eliminated = signum;
                reciprocal = team.invert(eliminated);
                right = -d_eliminated;
                slope = team.product(reciprocal, right);
                d_reciprocal = team.product(slope, reciprocal);
                const real turn = sqrt(team.norm(reciprocal)) / sqrt(team.norm(signum));
                const real turn_own = 0.5f * turn;
                const real turn_other = 0.5f / turn;
                d_divided = team.product(d_reciprocal, residual);
                d_divided = d_divided + team.product(reciprocal, d_residual);
                divided = team.product(reciprocal, residual);
                d_sandwich = team.product(d_divided, reciprocal);
                d_sandwich = d_sandwich + team.product(divided, d_reciprocal);
                sandwich = team.product(divided, reciprocal);
                d_residual = turn_own * d_residual + turn_other * d_sandwich;
                residual = turn_own * residual + turn_other * sandwich;
                d_signum = turn_own * d_signum + turn_other * d_reciprocal;
                signum = turn_own * signum + turn_other * reciprocal;
                remaining = signum - identity;
                distance = team.norm(remaining);
            }
            d_root = 0.5f * d_residual + d_root;
            root = 0.5f * residual + root;
            d_residual = team.product(d_root, root);
            d_residual = d_residual + team.product(root, d_root);
            residual = team.product(root, root);
            d_residual = d_x - d_residual;
            residual = x - residual;
            // The derivative may be off where the root is not, so its residual counts too.
            const real new_defect = team.norm(d_residual);
            const real new_norm_slope = team.norm(d_root);
            // Only a principal root has the sign I.
            excess = (team.norm(residual) / norm_x / growth_of_root + new_defect / norm_root / (new_norm_slope * 2.0f + SMALLEST_NORMAL)) / unit + distance;
        }

        // A root that fails ends the loop.
        d_x = d_root;
        x = root;
        d_eliminated = d_x;
        eliminated = x + identity;
        below = team.invert(eliminated);
        right = -d_eliminated;
        slope = team.product(below, right);
        d_below = team.product(slope, below);
        d_above = d_x;
        above = x - identity;
        d_s = team.product(d_above, below);
        d_s = d_s + team.product(above, d_below);
        s = team.product(above, below);
        d_s2 = team.product(d_s, s);
        d_s2 = d_s2 + team.product(s, d_s);
        s2 = team.product(s, s);
        const real next = gap <= 0.011048543f && excess <= 1.0f ? team.norm(s2) : 0.0f;
        extent = next;
        weight = weight * 2.0f;
        last_gap = gap;
        last_excess = excess;
    }
    if (!(last_gap <= 0.011048543f)) return false;
    if (!(last_excess <= 1.0f)) return false;
    if (!(extent <= 0.08411876f)) return false;

    // log(x) = 2 artanh(s), whose series is s times one in s2.
    d_p1 = team.product(d_s2, s2);
    d_p1 = d_p1 + team.product(s2, d_s2);
    p1 = team.product(s2, s2);
    d_p2 = team.product(d_s2, p1);
    d_p2 = d_p2 + team.product(s2, d_p1);
    p2 = team.product(s2, p1);
    d_right = 0.07692308f * d_p2 + 0.09090909f * d_p1 + 0.11111111f * d_s2;
    right = 0.07692308f * p2 + 0.09090909f * p1 + 0.11111111f * s2;
    d_series = 0.14285715f * d_p2 + 0.2f * d_p1 + 0.33333334f * d_s2;
    series = 0.14285715f * p2 + 0.2f * p1 + 0.33333334f * s2;
    d_series = d_series + team.product(d_p2, right);
    d_series = d_series + team.product(p2, d_right);
    series = series + team.product(p2, right);
    d_f = team.product(d_s, series);
    d_f = d_f + team.product(s, d_series);
    f = team.product(s, series);
    const real shift = log(center);
    d_f = weight * d_f + weight * d_s;
    f = weight * f + weight * s + shift * identity;
    if (!(team.norm(f) <= LARGEST)) return false;
    d_f = shrink * d_f;
    d_f = shrink * d_f;
    if (!(team.norm(d_f) <= LARGEST)) return false;
    value = f;
    derivative = d_f;
    return true;
}
#endif

#if MATFUN_FUNCTION == 8 && MATFUN_DERIVATIVE == 0 && MATFUN_ROUTINE_BITS == 24
// the principal square root Y of A.
__device__ inline bool routine(const Team &team, const Matrix &a, const Matrix &, Matrix &value, Matrix &) {
    const Matrix identity = team.identity();
    Matrix divided, eliminated, g, inverse, p1, reciprocal, remaining, residual, rest, right, root, sandwich, signum, y, y_inverse, z, z_inverse, zy, zy_inverse;
    const real norm_a = team.norm(a);
    if (!(norm_a <= LARGEST)) return false;

    // Refuse a matrix that a rounding of its entries could make singular.
    eliminated = a;
    inverse = team.invert(eliminated);
    if (!(team.overlap(a, inverse) * EPSILON <= 0.125f)) return false;

    // y tends to sqrt(x) and z to its inverse. Each step evens out the norms.
    const real norm_x = team.norm(a);
    const real first = sqrt(sqrt(team.norm(inverse)) / sqrt(norm_x));
    const real first_own = 0.5f * first;
    const real first_other = 0.5f / first;
    y = first_own * a + first_other * identity;
    z = first_other * inverse + first_own * identity;
    zy = team.product(z, y);
    g = zy - identity;
    real gap = team.norm(g);
    real room = 0.5f / EPSILON;
    #pragma unroll 1
    for (int root_step = 0; root_step < 14 && gap > 0.011048543f; ++root_step) {
        eliminated = y;
        y_inverse = team.invert(eliminated);
        eliminated = z;
        z_inverse = team.invert(eliminated);
        zy_inverse = team.product(y_inverse, z_inverse);
        const real step = sqrt(sqrt(team.norm(zy_inverse)) / sqrt(team.norm(zy)));
        const real step_own = 0.5f * step;
        const real step_other = 0.5f / step;
        y = step_own * y + step_other * z_inverse;
        z = step_own * z + step_other * y_inverse;
        // A step that cancels lets rounding carry an eigenvalue across the negative axis.
        room = room / sqrt(fabs(team.mean(zy_inverse)) + 8.0f);
        const real doubt = room > 1.0f ? 0.0f : 1.0f;
        zy = team.product(z, y);
        g = zy - identity;
        gap = team.norm(g) + doubt;
    }

    // The series of (I + g)^(-1/2) - I takes y the rest of the way.
    g = zy - identity;
    p1 = team.product(g, g);
    right = 0.2734375f * p1 - 0.3125f * g;
    rest = 0.375f * p1 - 0.5f * g;
    rest = rest + team.product(p1, right);
    root = y;
    root = root + team.product(y, rest);

    // Correct the root while its residual is more than rounding explains.
    const real norm_root = team.norm(root);
    const real growth_of_root = norm_root / norm_x * norm_root < 256.0f ? norm_root / norm_x *
        norm_root : 256.0f;
    const real unit = 16.0f * EPSILON + 5.9604645e-8f;
    residual = team.product(root, root);
    residual = a - residual;
    real excess = team.norm(residual) / norm_x / growth_of_root / unit;
    #pragma unroll 1
    for (int correct = 0; correct < 3 && excess > 0.25f; ++correct) {
        // As sign tends to I, the residual tends to twice the correction.
        signum = root;
        real distance = 1.0f;
        #pragma unroll 1
        for (int sign_step = 0; sign_step < 14 && distance > 0.002f; ++sign_step) {
            eliminated = signum;
            reciprocal = team.invert(eliminated);
            const real turn = sqrt(team.norm(reciprocal)) / sqrt(team.norm(signum));
            const real turn_own = 0.5f * turn;
            const real turn_other = 0.5f / turn;
            divided = team.product(reciprocal, residual);
            sandwich = team.product(divided, reciprocal);
            residual = turn_own * residual + turn_other * sandwich;
            signum = turn_own * signum + turn_other * reciprocal;
            remaining = signum - identity;
            distance = team.norm(remaining);
        }
        root = 0.5f * residual + root;
        residual = team.product(root, root);
        residual = a - residual;
        // Only a principal root has the sign I.
        excess = team.norm(residual) / norm_x / growth_of_root / unit + distance;
    }
    if (!(gap <= 0.011048543f)) return false;
    if (!(excess <= 1.0f)) return false;
    if (!(team.norm(root) <= LARGEST)) return false;
    value = root;
    return true;
}
#endif

#if MATFUN_FUNCTION == 8 && MATFUN_DERIVATIVE == 1 && MATFUN_ROUTINE_BITS == 24
// the principal square root Y of A. After that comes the Frechet derivative in the direction d_a.
__device__ inline bool routine(const Team &team, const Matrix &a, const Matrix &d_a, Matrix &value, Matrix &derivative) {
    const Matrix identity = team.identity();
    Matrix d_divided, d_eliminated, d_g, d_inverse, d_p1, d_reciprocal, d_residual, d_rest, d_right, d_root, d_sandwich, d_signum, d_y, d_y_inverse, d_z, d_z_inverse, d_zy, direction, divided, eliminated, g, inverse, p1, reciprocal, remaining, residual, rest, right, root, sandwich, signum, slope, y, y_inverse, z, z_inverse, zy, zy_inverse;
    const real norm_a = team.norm(a);
    if (!(norm_a <= LARGEST)) return false;
    const real norm_d_a = team.norm(d_a);
    if (!(norm_d_a <= LARGEST)) return false;

    // A direction of the size of a keeps each derivative in the range of its matrix.
    const real stretch = sqrt(norm_a + SMALLEST_NORMAL) / sqrt(norm_d_a + SMALLEST_NORMAL);
    const real shrink = 1.0f / stretch;
    direction = stretch * d_a;
    direction = stretch * direction;

    // Refuse a matrix that a rounding of its entries could make singular.
    d_eliminated = direction;
    eliminated = a;
    inverse = team.invert(eliminated);
    right = -d_eliminated;
    slope = team.product(inverse, right);
    d_inverse = team.product(slope, inverse);
    if (!(team.overlap(a, inverse) * EPSILON <= 0.125f)) return false;

    // y tends to sqrt(x) and z to its inverse. Each step evens out the norms.
    const real norm_x = team.norm(a);
    const real first = sqrt(sqrt(team.norm(inverse)) / sqrt(norm_x));
    const real first_own = 0.5f * first;
    const real first_other = 0.5f / first;
    d_y = first_own * direction;
    y = first_own * a + first_other * identity;
    d_z = first_other * d_inverse;
    z = first_other * inverse + first_own * identity;
    d_zy = team.product(d_z, y);
    d_zy = d_zy + team.product(z, d_y);
    zy = team.product(z, y);
    g = zy - identity;
    real gap = team.norm(g);
    real room = 0.5f / EPSILON;
    #pragma unroll 1
    for (int root_step = 0; root_step < 14 && gap > 0.011048543f; ++root_step) {
        d_eliminated = d_y;
        eliminated = y;
        y_inverse = team.invert(eliminated);
        right = -d_eliminated;
        slope = team.product(y_inverse, right);
        d_y_inverse = team.product(slope, y_inverse);
        d_eliminated = d_z;
        eliminated = z;
        z_inverse = team.invert(eliminated);
        right = -d_eliminated;
        slope = team.product(z_inverse, right);
        d_z_inverse = team.product(slope, z_inverse);
        zy_inverse = team.product(y_inverse, z_inverse);
        const real step = sqrt(sqrt(team.norm(zy_inverse)) / sqrt(team.norm(zy)));
        const real step_own = 0.5f * step;
        const real step_other = 0.5f / step;
        d_y = step_own * d_y + step_other * d_z_inverse;
        y = step_own * y + step_other * z_inverse;
        d_z = step_own * d_z + step_other * d_y_inverse;
        z = step_own * z + step_other * y_inverse;
        // A step that cancels lets rounding carry an eigenvalue across the negative axis.
        room = room / sqrt(fabs(team.mean(zy_inverse)) + 8.0f);
        const real doubt = room > 1.0f ? 0.0f : 1.0f;
        d_zy = team.product(d_z, y);
        d_zy = d_zy + team.product(z, d_y);
        zy = team.product(z, y);
        g = zy - identity;
        gap = team.norm(g) + doubt;
    }

    // The series of (I + g)^(-1/2) - I takes y the rest of the way.
    d_g = d_zy;
    g = zy - identity;
    d_p1 = team.product(d_g, g);
    d_p1 = d_p1 + team.product(g, d_g);
    p1 = team.product(g, g);
    d_right = 0.2734375f * d_p1 - 0.3125f * d_g;
    right = 0.2734375f * p1 - 0.3125f * g;
    d_rest = 0.375f * d_p1 - 0.5f * d_g;
    rest = 0.375f * p1 - 0.5f * g;
    d_rest = d_rest + team.product(d_p1, right);
    d_rest = d_rest + team.product(p1, d_right);
    rest = rest + team.product(p1, right);
    d_root = d_y;
    root = y;
    d_root = d_root + team.product(d_y, rest);
    d_root = d_root + team.product(y, d_rest);
    root = root + team.product(y, rest);

    // Correct the root while its residual is more than rounding explains.
    const real norm_root = team.norm(root);
    const real growth_of_root = norm_root / norm_x * norm_root < 256.0f ? norm_root / norm_x *
        norm_root : 256.0f;
    const real unit = 16.0f * EPSILON + 5.9604645e-8f;
    d_residual = team.product(d_root, root);
    d_residual = d_residual + team.product(root, d_root);
    residual = team.product(root, root);
    d_residual = direction - d_residual;
    residual = a - residual;
    // The derivative may be off where the root is not, so its residual counts too.
    const real defect = team.norm(d_residual);
    const real norm_slope = team.norm(d_root);
    real excess = (team.norm(residual) / norm_x / growth_of_root + defect / norm_root / (norm_slope * 2.0f + SMALLEST_NORMAL)) / unit;
    #pragma unroll 1
    for (int correct = 0; correct < 3 && excess > 0.25f; ++correct) {
        // As sign tends to I, the residual tends to twice the correction.
        d_signum = d_root;
        signum = root;
        real distance = 1.0f;
        #pragma unroll 1
        for (int sign_step = 0; sign_step < 14 && distance > 0.002f; ++sign_step) {
            d_eliminated = d_signum;
            eliminated = signum;
            reciprocal = team.invert(eliminated);
            right = -d_eliminated;
            slope = team.product(reciprocal, right);
            d_reciprocal = team.product(slope, reciprocal);
            const real turn = sqrt(team.norm(reciprocal)) / sqrt(team.norm(signum));
            const real turn_own = 0.5f * turn;
            const real turn_other = 0.5f / turn;
            d_divided = team.product(d_reciprocal, residual);
            d_divided = d_divided + team.product(reciprocal, d_residual);
            divided = team.product(reciprocal, residual);
            d_sandwich = team.product(d_divided, reciprocal);
            d_sandwich = d_sandwich + team.product(divided, d_reciprocal);
            sandwich = team.product(divided, reciprocal);
            d_residual = turn_own * d_residual + turn_other * d_sandwich;
            residual = turn_own * residual + turn_other * sandwich;
            d_signum = turn_own * d_signum + turn_other * d_reciprocal;
            signum = turn_own * signum + turn_other * reciprocal;
            remaining = signum - identity;
            distance = team.norm(remaining);
        }
        d_root = 0.5f * d_residual + d_root;
        root = 0.5f * residual + root;
        d_residual = team.product(d_root, root);
        d_residual = d_residual + team.product(root, d_root);
        residual = team.product(root, root);
        d_residual = direction - d_residual;
        residual = a - residual;
        // The derivative may be off where the root is not, so its residual counts too.
        const real new_defect = team.norm(d_residual);
        const real new_norm_slope = team.norm(d_root);
        // Only a principal root has the sign I.
        excess = (team.norm(residual) / norm_x / growth_of_root + new_defect / norm_root / (new_norm_slope * 2.0f + SMALLEST_NORMAL)) / unit + distance;
    }
    if (!(gap <= 0.011048543f)) return false;
    if (!(excess <= 1.0f)) return false;
    if (!(team.norm(root) <= LARGEST)) return false;
    d_root = shrink * d_root;
    d_root = shrink * d_root;
    if (!(team.norm(d_root) <= LARGEST)) return false;
    value = root;
    derivative = d_root;
    return true;
}
#endif

#if MATFUN_FUNCTION == 9 && MATFUN_DERIVATIVE == 0 && MATFUN_ROUTINE_BITS == 24
// the inverse of the principal square root Y of A.
__device__ inline bool routine(const Team &team, const Matrix &a, const Matrix &, Matrix &value, Matrix &) {
    const Matrix identity = team.identity();
    Matrix divided, eliminated, f, g, inverse, p1, reciprocal, remaining, residual, rest, right, root, sandwich, signum, y, y_inverse, z, z_inverse, zy, zy_inverse;
    const real norm_a = team.norm(a);
    if (!(norm_a <= LARGEST)) return false;

    // Refuse a matrix that a rounding of its entries could make singular.
    eliminated = a;
    inverse = team.invert(eliminated);
    if (!(team.overlap(a, inverse) * EPSILON <= 0.125f)) return false;

    // y tends to sqrt(x) and z to its inverse. Each step evens out the norms.
    const real norm_x = team.norm(a);
    const real first = sqrt(sqrt(team.norm(inverse)) / sqrt(norm_x));
    const real first_own = 0.5f * first;
    const real first_other = 0.5f / first;
    y = first_own * a + first_other * identity;
    z = first_other * inverse + first_own * identity;
    zy = team.product(z, y);
    g = zy - identity;
    real gap = team.norm(g);
    real room = 0.5f / EPSILON;
    #pragma unroll 1
    for (int root_step = 0; root_step < 14 && gap > 0.011048543f; ++root_step) {
        eliminated = y;
        y_inverse = team.invert(eliminated);
        eliminated = z;
        z_inverse = team.invert(eliminated);
        zy_inverse = team.product(y_inverse, z_inverse);
        const real step = sqrt(sqrt(team.norm(zy_inverse)) / sqrt(team.norm(zy)));
        const real step_own = 0.5f * step;
        const real step_other = 0.5f / step;
        y = step_own * y + step_other * z_inverse;
        z = step_own * z + step_other * y_inverse;
        // A step that cancels lets rounding carry an eigenvalue across the negative axis.
        room = room / sqrt(fabs(team.mean(zy_inverse)) + 8.0f);
        const real doubt = room > 1.0f ? 0.0f : 1.0f;
        zy = team.product(z, y);
        g = zy - identity;
        gap = team.norm(g) + doubt;
    }

    // The series of (I + g)^(-1/2) - I takes y the rest of the way.
    g = zy - identity;
    p1 = team.product(g, g);
    right = 0.2734375f * p1 - 0.3125f * g;
    rest = 0.375f * p1 - 0.5f * g;
    rest = rest + team.product(p1, right);
    root = y;
    root = root + team.product(y, rest);

    // Correct the root while its residual is more than rounding explains.
    const real norm_root = team.norm(root);
    const real growth_of_root = norm_root / norm_x * norm_root < 256.0f ? norm_root / norm_x *
        norm_root : 256.0f;
    const real unit = 16.0f * EPSILON + 5.9604645e-8f;
    residual = team.product(root, root);
    residual = a - residual;
    real excess = team.norm(residual) / norm_x / growth_of_root / unit;
    #pragma unroll 1
    for (int correct = 0; correct < 3 && excess > 0.25f; ++correct) {
        // As sign tends to I, the residual tends to twice the correction.
        signum = root;
        real distance = 1.0f;
        #pragma unroll 1
        for (int sign_step = 0; sign_step < 14 && distance > 0.002f; ++sign_step) {
            eliminated = signum;
            reciprocal = team.invert(eliminated);
            const real turn = sqrt(team.norm(reciprocal)) / sqrt(team.norm(signum));
            const real turn_own = 0.5f * turn;
            const real turn_other = 0.5f / turn;
            divided = team.product(reciprocal, residual);
            sandwich = team.product(divided, reciprocal);
            residual = turn_own * residual + turn_other * sandwich;
            signum = turn_own * signum + turn_other * reciprocal;
            remaining = signum - identity;
            distance = team.norm(remaining);
        }
        root = 0.5f * residual + root;
        residual = team.product(root, root);
        residual = a - residual;
        // Only a principal root has the sign I.
        excess = team.norm(residual) / norm_x / growth_of_root / unit + distance;
    }
    if (!(gap <= 0.011048543f)) return false;
    if (!(excess <= 1.0f)) return false;
    eliminated = root;
    f = team.invert(eliminated);
    if (!(team.norm(f) <= LARGEST)) return false;
    value = f;
    return true;
}
#endif

#if MATFUN_FUNCTION == 9 && MATFUN_DERIVATIVE == 1 && MATFUN_ROUTINE_BITS == 24
// the inverse of the principal square root Y of A. After that comes the Frechet derivative in the direction d_a.
__device__ inline bool routine(const Team &team, const Matrix &a, const Matrix &d_a, Matrix &value, Matrix &derivative) {
    const Matrix identity = team.identity();
    Matrix d_divided, d_eliminated, d_f, d_g, d_inverse, d_p1, d_reciprocal, d_residual, d_rest, d_right, d_root, d_sandwich, d_signum, d_y, d_y_inverse, d_z, d_z_inverse, d_zy, direction, divided, eliminated, f, g, inverse, p1, reciprocal, remaining, residual, rest, right, root, sandwich, signum, slope, y, y_inverse, z, z_inverse, zy, zy_inverse;
    const real norm_a = team.norm(a);
    if (!(norm_a <= LARGEST)) return false;
    const real norm_d_a = team.norm(d_a);
    if (!(norm_d_a <= LARGEST)) return false;

    // A direction of the size of a keeps each derivative in the range of its matrix.
    const real stretch = sqrt(norm_a + SMALLEST_NORMAL) / sqrt(norm_d_a + SMALLEST_NORMAL);
    const real shrink = 1.0f / stretch;
    direction = stretch * d_a;
    direction = stretch * direction;

    // Refuse a matrix that a rounding of its entries could make singular.
    d_eliminated = direction;
    eliminated = a;
    inverse = team.invert(eliminated);
    right = -d_eliminated;
    slope = team.product(inverse, right);
    d_inverse = team.product(slope, inverse);
    if (!(team.overlap(a, inverse) * EPSILON <= 0.125f)) return false;

    // y tends to sqrt(x) and z to its inverse. Each step evens out the norms.
    const real norm_x = team.norm(a);
    const real first = sqrt(sqrt(team.norm(inverse)) / sqrt(norm_x));
    const real first_own = 0.5f * first;
    const real first_other = 0.5f / first;
    d_y = first_own * direction;
    y = first_own * a + first_other * identity;
    d_z = first_other * d_inverse;
    z = first_other * inverse + first_own * identity;
    d_zy = team.product(d_z, y);
    d_zy = d_zy + team.product(z, d_y);
    zy = team.product(z, y);
    g = zy - identity;
    real gap = team.norm(g);
    real room = 0.5f / EPSILON;
    #pragma unroll 1
    for (int root_step = 0; root_step < 14 && gap > 0.011048543f; ++root_step) {
        d_eliminated = d_y;
        eliminated = y;
        y_inverse = team.invert(eliminated);
        right = -d_eliminated;
        slope = team.product(y_inverse, right);
        d_y_inverse = team.product(slope, y_inverse);
        d_eliminated = d_z;
        eliminated = z;
        z_inverse = team.invert(eliminated);
        right = -d_eliminated;
        slope = team.product(z_inverse, right);
        d_z_inverse = team.product(slope, z_inverse);
        zy_inverse = team.product(y_inverse, z_inverse);
        const real step = sqrt(sqrt(team.norm(zy_inverse)) / sqrt(team.norm(zy)));
        const real step_own = 0.5f * step;
        const real step_other = 0.5f / step;
        d_y = step_own * d_y + step_other * d_z_inverse;
        y = step_own * y + step_other * z_inverse;
        d_z = step_own * d_z + step_other * d_y_inverse;
        z = step_own * z + step_other * y_inverse;
        // A step that cancels lets rounding carry an eigenvalue across the negative axis.
        room = room / sqrt(fabs(team.mean(zy_inverse)) + 8.0f);
        const real doubt = room > 1.0f ? 0.0f : 1.0f;
        d_zy = team.product(d_z, y);
        d_zy = d_zy + team.product(z, d_y);
        zy = team.product(z, y);
        g = zy - identity;
        gap = team.norm(g) + doubt;
    }

    // The series of (I + g)^(-1/2) - I takes y the rest of the way.
    d_g = d_zy;
    g = zy - identity;
    d_p1 = team.product(d_g, g);
    d_p1 = d_p1 + team.product(g, d_g);
    p1 = team.product(g, g);
    d_right = 0.2734375f * d_p1 - 0.3125f * d_g;
    right = 0.2734375f * p1 - 0.3125f * g;
    d_rest = 0.375f * d_p1 - 0.5f * d_g;
    rest = 0.375f * p1 - 0.5f * g;
    d_rest = d_rest + team.product(d_p1, right);
    d_rest = d_rest + team.product(p1, d_right);
    rest = rest + team.product(p1, right);
    d_root = d_y;
    root = y;
    d_root = d_root + team.product(d_y, rest);
    d_root = d_root + team.product(y, d_rest);
    root = root + team.product(y, rest);

    // Correct the root while its residual is more than rounding explains.
    const real norm_root = team.norm(root);
    const real growth_of_root = norm_root / norm_x * norm_root < 256.0f ? norm_root / norm_x *
        norm_root : 256.0f;
    const real unit = 16.0f * EPSILON + 5.9604645e-8f;
    d_residual = team.product(d_root, root);
    d_residual = d_residual + team.product(root, d_root);
    residual = team.product(root, root);
    d_residual = direction - d_residual;
    residual = a - residual;
    // The derivative may be off where the root is not, so its residual counts too.
    const real defect = team.norm(d_residual);
    const real norm_slope = team.norm(d_root);
    real excess = (team.norm(residual) / norm_x / growth_of_root + defect / norm_root / (norm_slope * 2.0f + SMALLEST_NORMAL)) / unit;
    #pragma unroll 1
    for (int correct = 0; correct < 3 && excess > 0.25f; ++correct) {
        // As sign tends to I, the residual tends to twice the correction.
        d_signum = d_root;
        signum = root;
        real distance = 1.0f;
        #pragma unroll 1
        for (int sign_step = 0; sign_step < 14 && distance > 0.002f; ++sign_step) {
            d_eliminated = d_signum;
            eliminated = signum;
            reciprocal = team.invert(eliminated);
            right = -d_eliminated;
            slope = team.product(reciprocal, right);
            d_reciprocal = team.product(slope, reciprocal);
            const real turn = sqrt(team.norm(reciprocal)) / sqrt(team.norm(signum));
            const real turn_own = 0.5f * turn;
            const real turn_other = 0.5f / turn;
            d_divided = team.product(d_reciprocal, residual);
            d_divided = d_divided + team.product(reciprocal, d_residual);
            divided = team.product(reciprocal, residual);
            d_sandwich = team.product(d_divided, reciprocal);
            d_sandwich = d_sandwich + team.product(divided, d_reciprocal);
            sandwich = team.product(divided, reciprocal);
            d_residual = turn_own * d_residual + turn_other * d_sandwich;
            residual = turn_own * residual + turn_other * sandwich;
            d_signum = turn_own * d_signum + turn_other * d_reciprocal;
            signum = turn_own * signum + turn_other * reciprocal;
            remaining = signum - identity;
            distance = team.norm(remaining);
        }
        d_root = 0.5f * d_residual + d_root;
        root = 0.5f * residual + root;
        d_residual = team.product(d_root, root);
        d_residual = d_residual + team.product(root, d_root);
        residual = team.product(root, root);
        d_residual = direction - d_residual;
        residual = a - residual;
        // The derivative may be off where the root is not, so its residual counts too.
        const real new_defect = team.norm(d_residual);
        const real new_norm_slope = team.norm(d_root);
        // Only a principal root has the sign I.
        excess = (team.norm(residual) / norm_x / growth_of_root + new_defect / norm_root / (new_norm_slope * 2.0f + SMALLEST_NORMAL)) / unit + distance;
    }
    if (!(gap <= 0.011048543f)) return false;
    if (!(excess <= 1.0f)) return false;
    d_eliminated = d_root;
    eliminated = root;
    f = team.invert(eliminated);
    right = -d_eliminated;
    slope = team.product(f, right);
    d_f = team.product(slope, f);
    if (!(team.norm(f) <= LARGEST)) return false;
    d_f = shrink * d_f;
    d_f = shrink * d_f;
    if (!(team.norm(d_f) <= LARGEST)) return false;
    value = f;
    derivative = d_f;
    return true;
}
#endif

#if MATFUN_FUNCTION == 0 && MATFUN_DERIVATIVE == 0 && MATFUN_ROUTINE_BITS > 24
// exp(A).
__device__ inline bool routine(const Team &team, const Matrix &a, const Matrix &, Matrix &value, Matrix &) {
    const Matrix identity = team.identity();
    Matrix e, f, left, offset, p2, p3, p4, residual, right, trial, unit, x, x2;
    const real norm_a = team.norm(a);
    if (!(norm_a <= LARGEST)) return false;
    x = a;
    // Beyond this norm, rounding the argument alone may change the first digit.
    if (!(norm_a * EPSILON <= 0.125)) return false;

    // Shift by the mean eigenvalue only if the square falls clearly, as a shift spoils the slow
    // modes of a stiff problem.
    x2 = team.product(x, x);
    const real before = team.norm(x2);
    const real safe = 0.5 * MAX_EXPONENT;
    real shift = 0.0;
    if (before > 2.0) {
        const real center = team.mean(x);
        trial = x2 - 2.0 * center * x + center * center * identity;
        const real after = team.norm(trial);
        // After a negative shift exp(x) exceeds the result, and must not overflow.
        const real room = center < 0.0 ? safe * safe : before;
        const real chosen = after < 0.5 * before && after < room ? center : 0.0;
        shift = chosen;
    }
    if (shift != 0.0) {
        x = x - shift * identity;
        x2 = team.product(x, x);
    }

    // An entry that is d steps away in the graph of x starts at the power d. So if some entries are
    // far below the others, take a longer scheme, or scale as if the norm were the length of the
    // walks.
    const real in_norm = shift != 0.0 ? team.norm(x2) : before;
    const real share = team.evenness(x, x2);
    const real longer = share < 6.103515625e-5 ? 4.0 * in_norm + 1.0 : in_norm;
    real square_norm = longer;
    if (share < 4.76837158203125e-7) {
        const real walk = team.walk_length(x);
        square_norm = walk * walk;
    }

    // Halve x until the norm of its square is at most theta^2.
    const int steps = team.halvings(square_norm, 7.104585235493586, 0.25);
    const real scale = ldexp(real(1), -steps);
    x = scale * x;
    x2 = scale * scale * x2;

    // e = exp(x) - I.
    const real scaled = team.for_scheme(square_norm * scale * scale);
    if (scaled <= 6.661338018806244e-16) {
        // The scheme taylor-2, proved up to theta = 2.580956802971767e-8.
        e = 0.5 * x2 + x;
    } else if (scaled <= 1.1540756127310415e-7) {
        // The scheme taylor-4, proved up to theta = 0.00033971688399769617.
        right = 0.041666666666666664 * x2 + 0.16666666666666666 * x;
        e = 0.5 * x2 + x;
        e = e + team.product(x2, right);
    } else if (scaled <= 0.0024912365643855136) {
        // The scheme taylor-8, proved up to theta = 0.049912288711153226.
        right = 0.0625 * x2 + 0.25 * x;
        p2 = team.product(x2, right);
        left = 0.08127349258892086 * p2 + 0.125 * x2;
        right = 0.07812149013111155 * p2 + 0.07515155817801711 * x2 + 0.8593363914422272 * x;
        e = 0.2369984709455531 * p2 + 0.5 * x2 + x;
        e = e + team.product(left, right);
    } else if (scaled <= 0.45754638325407065) {
        // The scheme order-15, proved up to theta = 0.6764217495424513.
        right = 0.017054484443983085 * x2 + 0.125 * x;
        p2 = team.product(x2, right);
        left = 0.022792847558611745 * p2 + 0.03125 * x2;
        right = 0.007331627285945746 * p2 - 0.0027096820830317804 * x2 + 0.125 * x;
        p3 = team.product(left, right);
        left = 0.18674230721279164 * p3 + 0.00763990062349163 * p2 + 0.01469582992481781 * x2 +
            0.125 * x;
        right = 59.12538055656077 * p3 - 0.009800253932547175 * p2 + 0.4161185812805133 * x2 -
            0.7349278862436809 * x;
        e = 34.58408916775507 * p3 - 0.07713503265358189 * p2 + 0.5918659857804601 * x2 + x;
        e = e + team.product(left, right);
    } else {
        // The scheme order-20, proved up to theta = 2.665442784134296.
        right = 0.012323236947818157 * x2 + 0.125 * x;
        p2 = team.product(x2, right);
        left = 0.0625 * p2 + 0.011930654173527656 * x2;
        right = 0.00230905212741713 * p2 + 0.001216639545776235 * x2 + 0.125 * x;
        p3 = team.product(left, right);
        left = 0.009136133328925848 * p3 + 0.004248302803457657 * p2 +
            0.027297595084115115 * x2 + 0.125 * x;
        right = 0.1643476901356253 * p3 + 0.023619261987474143 * p2 -
            0.015772805959568675 * x2 + 0.125 * x;
        p4 = team.product(left, right);
        left = 0.3268891587969008 * p4 + 0.22239799953576797 * p3 + 0.04112738421381259 * p2 +
            0.03125 * x2 + 0.09693391595482735 * x;
        right = 4.559513788655082 * p4 + 2.6711936714425293 * p3 + 0.5093867634794772 * p2 +
            0.37000899324221764 * x2 + 2.2465966347460933 * x;
        e = 2.2407161374910713 * p4 + 1.3617372288542477 * p3 + 0.29563766118474966 * p2 +
            0.24721740097482622 * x2 + x;
        e = e + team.product(left, right);
    }

    // Square e + offset once for each halving.
    offset = identity;
    #pragma unroll 1
    for (int step = 0; step < steps; ++step) {
        team.square(e, offset);
    }
    f = e + offset;

    // exp(shift) may leave the range where f does not, and then goes in two parts.
    if (shift != 0.0) {
        const real part = fabs(shift) > safe ? shift * 0.5 : 0.0;
        const real first = exp(part);
        const real second = exp(shift - part);
        f = first * f;
        f = second * f;
    }

    // Far from normal, products cancel and can leave no digit. Then the result no longer commutes
    // with a.
    const real norm_f = team.norm(f);
    if (!(norm_f <= LARGEST)) return false;
    if (norm_a > 64.0) {
        const real inverse = 1.0 / (norm_f + SMALLEST_NORMAL / EPSILON);
        unit = inverse * f;
        residual = team.product(a, unit);
        unit = -unit;
        residual = residual + team.product(unit, a);
        const real allowed = 512.0 * EPSILON * norm_a + 0.0009765625;
        if (!(team.norm(residual) <= allowed)) return false;
    }
    value = f;
    return true;
}
#endif

#if MATFUN_FUNCTION == 0 && MATFUN_DERIVATIVE == 1 && MATFUN_ROUTINE_BITS > 24
// exp(A). After that comes the Frechet derivative in the direction d_a.
__device__ inline bool routine(const Team &team, const Matrix &a, const Matrix &d_a, Matrix &value, Matrix &derivative) {
    const Matrix identity = team.identity();
    Matrix d_e, d_f, d_left, d_p2, d_p3, d_p4, d_right, d_x, d_x2, e, f, left, offset, p2, p3, p4, residual, right, slope, trial, unit, whole, x, x2;
    const real norm_a = team.norm(a);
    if (!(norm_a <= LARGEST)) return false;
    const real norm_d_a = team.norm(d_a);
    if (!(norm_d_a <= LARGEST)) return false;
    d_x = d_a;
    x = a;
    // Beyond this norm, rounding the argument alone may change the first digit.
    if (!(norm_a * EPSILON <= 0.125)) return false;

    // Shift by the mean eigenvalue only if the square falls clearly, as a shift spoils the slow
    // modes of a stiff problem.
    d_x2 = team.product(d_x, x);
    d_x2 = d_x2 + team.product(x, d_x);
    x2 = team.product(x, x);
    const real before = team.norm(x2);
    const real safe = 0.5 * MAX_EXPONENT;
    real shift = 0.0;
    if (before > 2.0) {
        const real center = team.mean(x);
        trial = x2 - 2.0 * center * x + center * center * identity;
        const real after = team.norm(trial);
        // After a negative shift exp(x) exceeds the result, and must not overflow.
        const real room = center < 0.0 ? safe * safe : before;
        const real chosen = after < 0.5 * before && after < room ? center : 0.0;
        shift = chosen;
    }
    if (shift != 0.0) {
        x = x - shift * identity;
        d_x2 = team.product(d_x, x);
        d_x2 = d_x2 + team.product(x, d_x);
        x2 = team.product(x, x);
    }

    // An entry that is d steps away in the graph of x starts at the power d. So if some entries are
    // far below the others, take a longer scheme, or scale as if the norm were the length of the
    // walks.
    const real in_norm = shift != 0.0 ? team.norm(x2) : before;
    const real share = team.evenness(x, x2);
    const real longer = share < 6.103515625e-5 ? 4.0 * in_norm + 1.0 : in_norm;
    real square_norm = longer;
    if (share < 4.76837158203125e-7) {
        const real walk = team.walk_length(x);
        square_norm = walk * walk;
    }

    // Halve x until the norm of its square is at most theta^2.
    const int steps = team.halvings(square_norm, 5.407682896519158, 0.25);
    const real scale = ldexp(real(1), -steps);
    d_x = scale * d_x;
    x = scale * x;
    d_x2 = scale * scale * d_x2;
    x2 = scale * scale * x2;

    // e = exp(x) - I.
    // The scheme order-20, proved up to theta = 2.665442784134296.
    d_right = 0.012323236947818157 * d_x2 + 0.125 * d_x;
    right = 0.012323236947818157 * x2 + 0.125 * x;
    d_p2 = team.product(d_x2, right);
    d_p2 = d_p2 + team.product(x2, d_right);
    p2 = team.product(x2, right);
    d_left = 0.0625 * d_p2 + 0.011930654173527656 * d_x2;
    left = 0.0625 * p2 + 0.011930654173527656 * x2;
    d_right = 0.00230905212741713 * d_p2 + 0.001216639545776235 * d_x2 + 0.125 * d_x;
    right = 0.00230905212741713 * p2 + 0.001216639545776235 * x2 + 0.125 * x;
    d_p3 = team.product(d_left, right);
    d_p3 = d_p3 + team.product(left, d_right);
    p3 = team.product(left, right);
    d_left = 0.009136133328925848 * d_p3 + 0.004248302803457657 * d_p2 +
        0.027297595084115115 * d_x2 + 0.125 * d_x;
    left = 0.009136133328925848 * p3 + 0.004248302803457657 * p2 + 0.027297595084115115 * x2 +
        0.125 * x;
    d_right = 0.1643476901356253 * d_p3 + 0.023619261987474143 * d_p2 -
        0.015772805959568675 * d_x2 + 0.125 * d_x;
    right = 0.1643476901356253 * p3 + 0.023619261987474143 * p2 - 0.015772805959568675 * x2 +
        0.125 * x;
    d_p4 = team.product(d_left, right);
    d_p4 = d_p4 + team.product(left, d_right);
    p4 = team.product(left, right);
    d_left = 0.3268891587969008 * d_p4 + 0.22239799953576797 * d_p3 +
        0.04112738421381259 * d_p2 + 0.03125 * d_x2 + 0.09693391595482735 * d_x;
    left = 0.3268891587969008 * p4 + 0.22239799953576797 * p3 + 0.04112738421381259 * p2 +
        0.03125 * x2 + 0.09693391595482735 * x;
    d_right = 4.559513788655082 * d_p4 + 2.6711936714425293 * d_p3 + 0.5093867634794772 * d_p2 +
        0.37000899324221764 * d_x2 + 2.2465966347460933 * d_x;
    right = 4.559513788655082 * p4 + 2.6711936714425293 * p3 + 0.5093867634794772 * p2 +
        0.37000899324221764 * x2 + 2.2465966347460933 * x;
    d_e = 2.2407161374910713 * d_p4 + 1.3617372288542477 * d_p3 + 0.29563766118474966 * d_p2 +
        0.24721740097482622 * d_x2 + d_x;
    e = 2.2407161374910713 * p4 + 1.3617372288542477 * p3 + 0.29563766118474966 * p2 +
        0.24721740097482622 * x2 + x;
    d_e = d_e + team.product(d_left, right);
    d_e = d_e + team.product(left, d_right);
    e = e + team.product(left, right);

    // Square e + offset once for each halving.
    offset = identity;
    #pragma unroll 1
    for (int step = 0; step < steps; ++step) {
        whole = e + offset;
        slope = team.product(d_e, whole);
        slope = slope + team.product(whole, d_e);
        d_e = slope;
        team.square(e, offset);
    }
    d_f = d_e;
    f = e + offset;

    // exp(shift) may leave the range where f does not, and then goes in two parts.
    if (shift != 0.0) {
        const real part = fabs(shift) > safe ? shift * 0.5 : 0.0;
        const real first = exp(part);
        const real second = exp(shift - part);
        d_f = first * d_f;
        f = first * f;
        d_f = second * d_f;
        f = second * f;
    }

    // Far from normal, products cancel and can leave no digit. Then the result no longer commutes
    // with a.
    const real norm_f = team.norm(f);
    if (!(norm_f <= LARGEST)) return false;
    if (norm_a > 64.0) {
        const real inverse = 1.0 / (norm_f + SMALLEST_NORMAL / EPSILON);
        unit = inverse * f;
        residual = team.product(a, unit);
        unit = -unit;
        residual = residual + team.product(unit, a);
        const real allowed = 512.0 * EPSILON * norm_a + 0.0009765625;
        if (!(team.norm(residual) <= allowed)) return false;
    }
    if (!(team.norm(d_f) <= LARGEST)) return false;
    value = f;
    derivative = d_f;
    return true;
}
#endif

#if MATFUN_FUNCTION == 1 && MATFUN_DERIVATIVE == 0 && MATFUN_ROUTINE_BITS > 24
// exp(A) - I.
__device__ inline bool routine(const Team &team, const Matrix &a, const Matrix &, Matrix &value, Matrix &) {
    const Matrix identity = team.identity();
    Matrix e, f, left, offset, p2, p3, p4, residual, right, trial, unit, x, x2;
    const real norm_a = team.norm(a);
    if (!(norm_a <= LARGEST)) return false;
    x = a;
    // Beyond this norm, rounding the argument alone may change the first digit.
    if (!(norm_a * EPSILON <= 0.125)) return false;

    // Shift by the mean eigenvalue only if the square falls clearly, as a shift spoils the slow
    // modes of a stiff problem.
    x2 = team.product(x, x);
    const real before = team.norm(x2);
    const real safe = 0.5 * MAX_EXPONENT;
    real shift = 0.0;
    if (before > 2.0) {
        const real center = team.mean(x);
        trial = x2 - 2.0 * center * x + center * center * identity;
        const real after = team.norm(trial);
        // After a negative shift exp(x) exceeds the result, and must not overflow.
        const real room = center < 0.0 ? safe * safe : before;
        const real chosen = after < 0.5 * before && after < room ? center : 0.0;
        shift = chosen;
    }
    if (shift != 0.0) {
        x = x - shift * identity;
        x2 = team.product(x, x);
    }

    // An entry that is d steps away in the graph of x starts at the power d. So if some entries are
    // far below the others, take a longer scheme, or scale as if the norm were the length of the
    // walks.
    const real in_norm = shift != 0.0 ? team.norm(x2) : before;
    const real share = team.evenness(x, x2);
    const real longer = share < 6.103515625e-5 ? 4.0 * in_norm + 1.0 : in_norm;
    real square_norm = longer;
    if (share < 4.76837158203125e-7) {
        const real walk = team.walk_length(x);
        square_norm = walk * walk;
    }

    // Halve x until the norm of its square is at most theta^2.
    const int steps = team.halvings(square_norm, 7.104585235493586, 0.25);
    const real scale = ldexp(real(1), -steps);
    x = scale * x;
    x2 = scale * scale * x2;

    // e = exp(x) - I.
    const real scaled = team.for_scheme(square_norm * scale * scale);
    if (scaled <= 6.661338018806244e-16) {
        // The scheme taylor-2, proved up to theta = 2.580956802971767e-8.
        e = 0.5 * x2 + x;
    } else if (scaled <= 1.1540756127310415e-7) {
        // The scheme taylor-4, proved up to theta = 0.00033971688399769617.
        right = 0.041666666666666664 * x2 + 0.16666666666666666 * x;
        e = 0.5 * x2 + x;
        e = e + team.product(x2, right);
    } else if (scaled <= 0.0024912365643855136) {
        // The scheme taylor-8, proved up to theta = 0.049912288711153226.
        right = 0.0625 * x2 + 0.25 * x;
        p2 = team.product(x2, right);
        left = 0.08127349258892086 * p2 + 0.125 * x2;
        right = 0.07812149013111155 * p2 + 0.07515155817801711 * x2 + 0.8593363914422272 * x;
        e = 0.2369984709455531 * p2 + 0.5 * x2 + x;
        e = e + team.product(left, right);
    } else if (scaled <= 0.45754638325407065) {
        // The scheme order-15, proved up to theta = 0.6764217495424513.
        right = 0.017054484443983085 * x2 + 0.125 * x;
        p2 = team.product(x2, right);
        left = 0.022792847558611745 * p2 + 0.03125 * x2;
        right = 0.007331627285945746 * p2 - 0.0027096820830317804 * x2 + 0.125 * x;
        p3 = team.product(left, right);
        left = 0.18674230721279164 * p3 + 0.00763990062349163 * p2 + 0.01469582992481781 * x2 +
            0.125 * x;
        right = 59.12538055656077 * p3 - 0.009800253932547175 * p2 + 0.4161185812805133 * x2 -
            0.7349278862436809 * x;
        e = 34.58408916775507 * p3 - 0.07713503265358189 * p2 + 0.5918659857804601 * x2 + x;
        e = e + team.product(left, right);
    } else {
        // The scheme order-20, proved up to theta = 2.665442784134296.
        right = 0.012323236947818157 * x2 + 0.125 * x;
        p2 = team.product(x2, right);
        left = 0.0625 * p2 + 0.011930654173527656 * x2;
        right = 0.00230905212741713 * p2 + 0.001216639545776235 * x2 + 0.125 * x;
        p3 = team.product(left, right);
        left = 0.009136133328925848 * p3 + 0.004248302803457657 * p2 +
            0.027297595084115115 * x2 + 0.125 * x;
        right = 0.1643476901356253 * p3 + 0.023619261987474143 * p2 -
            0.015772805959568675 * x2 + 0.125 * x;
        p4 = team.product(left, right);
        left = 0.3268891587969008 * p4 + 0.22239799953576797 * p3 + 0.04112738421381259 * p2 +
            0.03125 * x2 + 0.09693391595482735 * x;
        right = 4.559513788655082 * p4 + 2.6711936714425293 * p3 + 0.5093867634794772 * p2 +
            0.37000899324221764 * x2 + 2.2465966347460933 * x;
        e = 2.2407161374910713 * p4 + 1.3617372288542477 * p3 + 0.29563766118474966 * p2 +
            0.24721740097482622 * x2 + x;
        e = e + team.product(left, right);
    }

    // Square e + offset once for each halving.
    offset = identity;
    #pragma unroll 1
    for (int step = 0; step < steps; ++step) {
        team.square(e, offset);
    }
    // Taking I from the offset is exact. After a shift that has to wait.
    if (shift == 0.0) {
        offset = offset - identity;
    }
    f = e + offset;

    // exp(shift) may leave the range where f does not, and then goes in two parts.
    if (shift != 0.0) {
        const real part = fabs(shift) > safe ? shift * 0.5 : 0.0;
        const real first = exp(part);
        const real second = exp(shift - part);
        f = first * f;
        f = second * f - identity;
    }

    // Far from normal, products cancel and can leave no digit. Then the result no longer commutes
    // with a.
    const real norm_f = team.norm(f);
    if (!(norm_f <= LARGEST)) return false;
    if (norm_a > 64.0) {
        const real inverse = 1.0 / (norm_f + 1.0);
        unit = inverse * f;
        residual = team.product(a, unit);
        unit = -unit;
        residual = residual + team.product(unit, a);
        const real allowed = 512.0 * EPSILON * norm_a + 0.0009765625;
        if (!(team.norm(residual) <= allowed)) return false;
    }
    value = f;
    return true;
}
#endif

#if MATFUN_FUNCTION == 1 && MATFUN_DERIVATIVE == 1 && MATFUN_ROUTINE_BITS > 24
// exp(A) - I. After that comes the Frechet derivative in the direction d_a.
__device__ inline bool routine(const Team &team, const Matrix &a, const Matrix &d_a, Matrix &value, Matrix &derivative) {
    const Matrix identity = team.identity();
    Matrix d_e, d_f, d_left, d_p2, d_p3, d_p4, d_right, d_x, d_x2, e, f, left, offset, p2, p3, p4, residual, right, slope, trial, unit, whole, x, x2;
    const real norm_a = team.norm(a);
    if (!(norm_a <= LARGEST)) return false;
    const real norm_d_a = team.norm(d_a);
    if (!(norm_d_a <= LARGEST)) return false;
    d_x = d_a;
    x = a;
    // Beyond this norm, rounding the argument alone may change the first digit.
    if (!(norm_a * EPSILON <= 0.125)) return false;

    // Shift by the mean eigenvalue only if the square falls clearly, as a shift spoils the slow
    // modes of a stiff problem.
    d_x2 = team.product(d_x, x);
    d_x2 = d_x2 + team.product(x, d_x);
    x2 = team.product(x, x);
    const real before = team.norm(x2);
    const real safe = 0.5 * MAX_EXPONENT;
    real shift = 0.0;
    if (before > 2.0) {
        const real center = team.mean(x);
        trial = x2 - 2.0 * center * x + center * center * identity;
        const real after = team.norm(trial);
        // After a negative shift exp(x) exceeds the result, and must not overflow.
        const real room = center < 0.0 ? safe * safe : before;
        const real chosen = after < 0.5 * before && after < room ? center : 0.0;
        shift = chosen;
    }
    if (shift != 0.0) {
        x = x - shift * identity;
        d_x2 = team.product(d_x, x);
        d_x2 = d_x2 + team.product(x, d_x);
        x2 = team.product(x, x);
    }

    // An entry that is d steps away in the graph of x starts at the power d. So if some entries are
    // far below the others, take a longer scheme, or scale as if the norm were the length of the
    // walks.
    const real in_norm = shift != 0.0 ? team.norm(x2) : before;
    const real share = team.evenness(x, x2);
    const real longer = share < 6.103515625e-5 ? 4.0 * in_norm + 1.0 : in_norm;
    real square_norm = longer;
    if (share < 4.76837158203125e-7) {
        const real walk = team.walk_length(x);
        square_norm = walk * walk;
    }

    // Halve x until the norm of its square is at most theta^2.
    const int steps = team.halvings(square_norm, 5.407682896519158, 0.25);
    const real scale = ldexp(real(1), -steps);
    d_x = scale * d_x;
    x = scale * x;
    d_x2 = scale * scale * d_x2;
    x2 = scale * scale * x2;

    // e = exp(x) - I.
    // The scheme order-20, proved up to theta = 2.665442784134296.
    d_right = 0.012323236947818157 * d_x2 + 0.125 * d_x;
    right = 0.012323236947818157 * x2 + 0.125 * x;
    d_p2 = team.product(d_x2, right);
    d_p2 = d_p2 + team.product(x2, d_right);
    p2 = team.product(x2, right);
    d_left = 0.0625 * d_p2 + 0.011930654173527656 * d_x2;
    left = 0.0625 * p2 + 0.011930654173527656 * x2;
    d_right = 0.00230905212741713 * d_p2 + 0.001216639545776235 * d_x2 + 0.125 * d_x;
    right = 0.00230905212741713 * p2 + 0.001216639545776235 * x2 + 0.125 * x;
    d_p3 = team.product(d_left, right);
    d_p3 = d_p3 + team.product(left, d_right);
    p3 = team.product(left, right);
    d_left = 0.009136133328925848 * d_p3 + 0.004248302803457657 * d_p2 +
        0.027297595084115115 * d_x2 + 0.125 * d_x;
    left = 0.009136133328925848 * p3 + 0.004248302803457657 * p2 + 0.027297595084115115 * x2 +
        0.125 * x;
    d_right = 0.1643476901356253 * d_p3 + 0.023619261987474143 * d_p2 -
        0.015772805959568675 * d_x2 + 0.125 * d_x;
    right = 0.1643476901356253 * p3 + 0.023619261987474143 * p2 - 0.015772805959568675 * x2 +
        0.125 * x;
    d_p4 = team.product(d_left, right);
    d_p4 = d_p4 + team.product(left, d_right);
    p4 = team.product(left, right);
    d_left = 0.3268891587969008 * d_p4 + 0.22239799953576797 * d_p3 +
        0.04112738421381259 * d_p2 + 0.03125 * d_x2 + 0.09693391595482735 * d_x;
    left = 0.3268891587969008 * p4 + 0.22239799953576797 * p3 + 0.04112738421381259 * p2 +
        0.03125 * x2 + 0.09693391595482735 * x;
    d_right = 4.559513788655082 * d_p4 + 2.6711936714425293 * d_p3 + 0.5093867634794772 * d_p2 +
        0.37000899324221764 * d_x2 + 2.2465966347460933 * d_x;
    right = 4.559513788655082 * p4 + 2.6711936714425293 * p3 + 0.5093867634794772 * p2 +
        0.37000899324221764 * x2 + 2.2465966347460933 * x;
    d_e = 2.2407161374910713 * d_p4 + 1.3617372288542477 * d_p3 + 0.29563766118474966 * d_p2 +
        0.24721740097482622 * d_x2 + d_x;
    e = 2.2407161374910713 * p4 + 1.3617372288542477 * p3 + 0.29563766118474966 * p2 +
        0.24721740097482622 * x2 + x;
    d_e = d_e + team.product(d_left, right);
    d_e = d_e + team.product(left, d_right);
    e = e + team.product(left, right);

    // Square e + offset once for each halving.
    offset = identity;
    #pragma unroll 1
    for (int step = 0; step < steps; ++step) {
        whole = e + offset;
        slope = team.product(d_e, whole);
        slope = slope + team.product(whole, d_e);
        d_e = slope;
        team.square(e, offset);
    }
    // Taking I from the offset is exact. After a shift that has to wait.
    if (shift == 0.0) {
        offset = offset - identity;
    }
    d_f = d_e;
    f = e + offset;

    // exp(shift) may leave the range where f does not, and then goes in two parts.
    if (shift != 0.0) {
        const real part = fabs(shift) > safe ? shift * 0.5 : 0.0;
        const real first = exp(part);
        const real second = exp(shift - part);
        d_f = first * d_f;
        f = first * f;
        d_f = second * d_f;
        f = second * f - identity;
    }

    // Far from normal, products cancel and can leave no digit. Then the result no longer commutes
    // with a.
    const real norm_f = team.norm(f);
    if (!(norm_f <= LARGEST)) return false;
    if (norm_a > 64.0) {
        const real inverse = 1.0 / (norm_f + 1.0);
        unit = inverse * f;
        residual = team.product(a, unit);
        unit = -unit;
        residual = residual + team.product(unit, a);
        const real allowed = 512.0 * EPSILON * norm_a + 0.0009765625;
        if (!(team.norm(residual) <= allowed)) return false;
    }
    if (!(team.norm(d_f) <= LARGEST)) return false;
    value = f;
    derivative = d_f;
    return true;
}
#endif

#if MATFUN_FUNCTION == 2 && MATFUN_DERIVATIVE == 0 && MATFUN_ROUTINE_BITS > 24
// phi_1(A), the sum of A^k / (k + 1)! over k >= 0.
__device__ inline bool routine(const Team &team, const Matrix &a, const Matrix &, Matrix &value, Matrix &) {
    const Matrix identity = team.identity();
    Matrix e, g1, left, offset, p2, p3, p4, product, q, residual, right, unit, x, x2;
    const real norm_a = team.norm(a);
    if (!(norm_a <= LARGEST)) return false;
    x = a;
    // Beyond this norm, rounding the argument alone may change the first digit.
    if (!(norm_a * EPSILON <= 0.125)) return false;
    x2 = team.product(x, x);

    // An entry that is d steps away in the graph of x starts at the power d. So if some entries are
    // far below the others, take a longer scheme, or scale as if the norm were the length of the
    // walks.
    const real in_norm = team.norm(x2);
    const real extent_x = team.norm(x);
    const real share = team.evenness(x, x2) * extent_x / (extent_x + 1.0);
    const real longer = share < 6.103515625e-5 ? 4.0 * in_norm + 1.0 : in_norm;
    real square_norm = longer;
    if (share < 4.76837158203125e-7) {
        const real walk = team.walk_length(x);
        square_norm = walk * walk;
    }

    // Halve x until the norm of its square is at most theta^2.
    // Far to the left the value is a small sum of large terms, so also bring the mean eigenvalue
    // above -2.
    const real depth = -1.2136123915865993 * team.mean(x);
    const real extent = depth > 0.0 && depth * depth > square_norm ? depth * depth : square_norm;
    const int steps = team.halvings(extent, 5.89142014805018, 0.25);
    const real scale = ldexp(real(1), -steps);
    x = scale * x;
    x2 = scale * scale * x2;

    // q = 1! phi_1(x) - I.
    // A small square does not make the odd powers as small, so the norm counts too.
    const real own_norm = team.norm(x);
    const real least_size = own_norm < 1.0 ? own_norm * own_norm : 1.0;
    const real needed = least_size > square_norm * scale * scale ? least_size : square_norm *
        scale * scale;
    const real scaled = team.for_scheme(needed);
    if (scaled <= 1.921960405893041e-10) {
        // The scheme taylor-2, proved up to theta = 1.3863478661191213e-5.
        q = 0.16666666666666666 * x2 + 0.5 * x;
    } else if (scaled <= 5.76420728586206e-6) {
        // The scheme taylor-4, proved up to theta = 0.0024008763578872738.
        right = 0.008333333333333333 * x2 + 0.041666666666666664 * x;
        q = 0.16666666666666666 * x2 + 0.5 * x;
        q = q + team.product(x2, right);
    } else if (scaled <= 0.008024146785845187) {
        // The scheme taylor-8, proved up to theta = 0.08957760203223342.
        right = 0.05555555555555555 * x2 + 0.25 * x;
        p2 = team.product(x2, right);
        left = 0.0635140294068797 * p2 + 0.125 * x2;
        right = 0.014057636575651277 * p2 + 0.012749304701965022 * x2 + 0.21174315092074736 * x;
        q = 0.060795091206292985 * p2 + 0.16666666666666666 * x2 + 0.5 * x;
        q = q + team.product(left, right);
    } else if (scaled <= 0.6781493314317393) {
        // The scheme order-15, proved up to theta = 0.8234982279469333.
        right = 0.016726085581573527 * x2 + 0.125 * x;
        p2 = team.product(x2, right);
        left = 0.019998807693776415 * p2 + 0.03125 * x2;
        right = 0.0065140139025140365 * p2 - 0.0023782784159658743 * x2 + 0.125 * x;
        p3 = team.product(left, right);
        left = 0.1363306642551845 * p3 + 0.00542340323312641 * p2 + 0.012206121857692437 * x2 +
            0.125 * x;
        right = 8.829341943288693 * p3 + 0.04968726802141565 * p2 + 0.1701143709085462 * x2 -
            0.5259537882532447 * x;
        q = 6.266707027440742 * p3 + 0.01874321606473649 * p2 + 0.23241089019832226 * x2 + 0.5 * x;
        q = q + team.product(left, right);
    } else {
        // The scheme order-21, proved up to theta = 2.4272247831731986.
        right = 0.01269627130257498 * x2 + 0.125 * x;
        p2 = team.product(x2, right);
        left = 0.0625 * p2 + 0.016607799403206145 * x2;
        right = 0.0019535619813693173 * p2 + 0.0003872531332061495 * x2 + 0.125 * x;
        p3 = team.product(left, right);
        left = 0.007946632836894016 * p3 + 0.0034788110068202202 * p2 +
            0.02740738274522387 * x2 + 0.125 * x;
        right = 0.13884714009938734 * p3 + 0.022520307768269212 * p2 -
            0.026436874206983874 * x2 + 0.125 * x;
        p4 = team.product(left, right);
        left = 0.22539520101714233 * p4 + 0.14267993014537622 * p3 + 0.03439881550268192 * p2 +
            0.030647853711973067 * x2 + 0.125 * x;
        right = 0.6772477223587967 * p4 + 0.3763283505795358 * p3 + 0.09396068968413421 * p2 +
            0.07392451262820002 * x2 + 0.5420831663226057 * x;
        q = 0.6103304933156222 * p4 + 0.3421629337341195 * p3 + 0.09436956804210866 * p2 +
            0.08936985691828436 * x2 + 0.5 * x;
        q = q + team.product(left, right);
    }

    // gj = phi_j(x) j!/1!, from phi_j = x phi_(j+1) + I/j!, and e = exp(x) - I.
    g1 = q + identity;
    e = team.product(x, g1);

    // Each halving is undone by gj = (exp(x) gj + sum of binomial(j, k) gk) / 2^j, for k = 1 to j.
    // The division comes first, as the product alone could overflow.
    offset = identity;
    #pragma unroll 1
    for (int step = 0; step < steps; ++step) {
        left = 0.5 * e + 0.5 * offset;
        product = team.product(left, g1);
        g1 = product + 0.5 * g1;
        team.square(e, offset);
    }

    // Far from normal, products cancel and can leave no digit. Then the result no longer commutes
    // with a.
    const real norm_f = team.norm(g1);
    if (!(norm_f <= LARGEST)) return false;
    if (norm_a > 64.0) {
        const real inverse = 1.0 / (norm_f + SMALLEST_NORMAL / EPSILON);
        unit = inverse * g1;
        residual = team.product(a, unit);
        unit = -unit;
        residual = residual + team.product(unit, a);
        const real allowed = 512.0 * EPSILON * norm_a + 0.0009765625;
        if (!(team.norm(residual) <= allowed)) return false;
    }
    value = g1;
    return true;
}
#endif

#if MATFUN_FUNCTION == 2 && MATFUN_DERIVATIVE == 1 && MATFUN_ROUTINE_BITS > 24
// phi_1(A), the sum of A^k / (k + 1)! over k >= 0. After that comes the Frechet derivative in the direction d_a.
__device__ inline bool routine(const Team &team, const Matrix &a, const Matrix &d_a, Matrix &value, Matrix &derivative) {
    const Matrix identity = team.identity();
    Matrix d_e, d_g1, d_left, d_p2, d_p3, d_p4, d_product, d_q, d_right, d_x, d_x2, e, g1, left, offset, p2, p3, p4, product, q, residual, right, slope, unit, whole, x, x2;
    const real norm_a = team.norm(a);
    if (!(norm_a <= LARGEST)) return false;
    const real norm_d_a = team.norm(d_a);
    if (!(norm_d_a <= LARGEST)) return false;
    d_x = d_a;
    x = a;
    // Beyond this norm, rounding the argument alone may change the first digit.
    if (!(norm_a * EPSILON <= 0.125)) return false;
    d_x2 = team.product(d_x, x);
    d_x2 = d_x2 + team.product(x, d_x);
    x2 = team.product(x, x);

    // An entry that is d steps away in the graph of x starts at the power d. So if some entries are
    // far below the others, take a longer scheme, or scale as if the norm were the length of the
    // walks.
    const real in_norm = team.norm(x2);
    const real extent_x = team.norm(x);
    const real share = team.evenness(x, x2) * extent_x / (extent_x + 1.0);
    const real longer = share < 6.103515625e-5 ? 4.0 * in_norm + 1.0 : in_norm;
    real square_norm = longer;
    if (share < 4.76837158203125e-7) {
        const real walk = team.walk_length(x);
        square_norm = walk * walk;
    }

    // Halve x until the norm of its square is at most theta^2.
    // Far to the left the value is a small sum of large terms, so also bring the mean eigenvalue
    // above -2.
    const real depth = -1.0620170821391173 * team.mean(x);
    const real extent = depth > 0.0 && depth * depth > square_norm ? depth * depth : square_norm;
    const int steps = team.halvings(extent, 4.511521131021138, 0.25);
    const real scale = ldexp(real(1), -steps);
    d_x = scale * d_x;
    x = scale * x;
    d_x2 = scale * scale * d_x2;
    x2 = scale * scale * x2;

    // q = 1! phi_1(x) - I.
    // The scheme order-21, proved up to theta = 2.4272247831731986.
    d_right = 0.01269627130257498 * d_x2 + 0.125 * d_x;
    right = 0.01269627130257498 * x2 + 0.125 * x;
    d_p2 = team.product(d_x2, right);
    d_p2 = d_p2 + team.product(x2, d_right);
    p2 = team.product(x2, right);
    d_left = 0.0625 * d_p2 + 0.016607799403206145 * d_x2;
    left = 0.0625 * p2 + 0.016607799403206145 * x2;
    d_right = 0.0019535619813693173 * d_p2 + 0.0003872531332061495 * d_x2 + 0.125 * d_x;
    right = 0.0019535619813693173 * p2 + 0.0003872531332061495 * x2 + 0.125 * x;
    d_p3 = team.product(d_left, right);
    d_p3 = d_p3 + team.product(left, d_right);
    p3 = team.product(left, right);
    d_left = 0.007946632836894016 * d_p3 + 0.0034788110068202202 * d_p2 +
        0.02740738274522387 * d_x2 + 0.125 * d_x;
    left = 0.007946632836894016 * p3 + 0.0034788110068202202 * p2 + 0.02740738274522387 * x2 +
        0.125 * x;
    d_right = 0.13884714009938734 * d_p3 + 0.022520307768269212 * d_p2 -
        0.026436874206983874 * d_x2 + 0.125 * d_x;
    right = 0.13884714009938734 * p3 + 0.022520307768269212 * p2 - 0.026436874206983874 * x2 +
        0.125 * x;
    d_p4 = team.product(d_left, right);
    d_p4 = d_p4 + team.product(left, d_right);
    p4 = team.product(left, right);
    d_left = 0.22539520101714233 * d_p4 + 0.14267993014537622 * d_p3 +
        0.03439881550268192 * d_p2 + 0.030647853711973067 * d_x2 + 0.125 * d_x;
    left = 0.22539520101714233 * p4 + 0.14267993014537622 * p3 + 0.03439881550268192 * p2 +
        0.030647853711973067 * x2 + 0.125 * x;
    d_right = 0.6772477223587967 * d_p4 + 0.3763283505795358 * d_p3 +
        0.09396068968413421 * d_p2 + 0.07392451262820002 * d_x2 + 0.5420831663226057 * d_x;
    right = 0.6772477223587967 * p4 + 0.3763283505795358 * p3 + 0.09396068968413421 * p2 +
        0.07392451262820002 * x2 + 0.5420831663226057 * x;
    d_q = 0.6103304933156222 * d_p4 + 0.3421629337341195 * d_p3 + 0.09436956804210866 * d_p2 +
        0.08936985691828436 * d_x2 + 0.5 * d_x;
    q = 0.6103304933156222 * p4 + 0.3421629337341195 * p3 + 0.09436956804210866 * p2 +
        0.08936985691828436 * x2 + 0.5 * x;
    d_q = d_q + team.product(d_left, right);
    d_q = d_q + team.product(left, d_right);
    q = q + team.product(left, right);

    // gj = phi_j(x) j!/1!, from phi_j = x phi_(j+1) + I/j!, and e = exp(x) - I.
    d_g1 = d_q;
    g1 = q + identity;
    d_e = team.product(d_x, g1);
    d_e = d_e + team.product(x, d_g1);
    e = team.product(x, g1);

    // Each halving is undone by gj = (exp(x) gj + sum of binomial(j, k) gk) / 2^j, for k = 1 to j.
    // The division comes first, as the product alone could overflow.
    offset = identity;
    #pragma unroll 1
    for (int step = 0; step < steps; ++step) {
        d_left = 0.5 * d_e;
        left = 0.5 * e + 0.5 * offset;
        d_product = team.product(d_left, g1);
        d_product = d_product + team.product(left, d_g1);
        product = team.product(left, g1);
        d_g1 = d_product + 0.5 * d_g1;
        g1 = product + 0.5 * g1;
        whole = e + offset;
        slope = team.product(d_e, whole);
        slope = slope + team.product(whole, d_e);
        d_e = slope;
        team.square(e, offset);
    }

    // Far from normal, products cancel and can leave no digit. Then the result no longer commutes
    // with a.
    const real norm_f = team.norm(g1);
    if (!(norm_f <= LARGEST)) return false;
    if (norm_a > 64.0) {
        const real inverse = 1.0 / (norm_f + SMALLEST_NORMAL / EPSILON);
        unit = inverse * g1;
        residual = team.product(a, unit);
        unit = -unit;
        residual = residual + team.product(unit, a);
        const real allowed = 512.0 * EPSILON * norm_a + 0.0009765625;
        if (!(team.norm(residual) <= allowed)) return false;
    }
    if (!(team.norm(d_g1) <= LARGEST)) return false;
    value = g1;
    derivative = d_g1;
    return true;
}
#endif

#if MATFUN_FUNCTION == 3 && MATFUN_DERIVATIVE == 0 && MATFUN_ROUTINE_BITS > 24
// cos(A).
__device__ inline bool routine(const Team &team, const Matrix &a, const Matrix &, Matrix &value, Matrix &) {
    const Matrix identity = team.identity();
    Matrix e, es, f, left, p2, p3, p4, p5, product, q, residual, right, s, se, trial, unit, x, y, y2;
    const real norm_a = team.norm(a);
    if (!(norm_a <= LARGEST)) return false;
    x = a;
    // Beyond this norm, rounding the argument alone may change the first digit.
    if (!(norm_a * EPSILON <= 0.125)) return false;

    // Shift by the mean eigenvalue only if the square falls clearly, as a shift spoils the slow
    // modes of a stiff problem.
    y = team.product(x, x);
    const real before = team.norm(y);
    real shift = 0.0;
    if (before > 2.0) {
        const real center = team.mean(x);
        trial = y - 2.0 * center * x + center * center * identity;
        const real after = team.norm(trial);
        const real chosen = after < 0.0625 * before ? center : 0.0;
        shift = chosen;
    }
    if (shift != 0.0) {
        x = x - shift * identity;
        y = team.product(x, x);
    }

    // Halve the angle until the norm of y^2 is at most theta^2.
    y2 = team.product(y, y);
    const real square_norm = team.norm(y2);
    const int steps = team.halvings(square_norm, 215.74314901693762, 0.0625);
    const real scale = ldexp(real(1), -steps);
    const real scale2 = scale * scale;
    y = scale2 * y;
    y2 = scale2 * scale2 * y2;

    // e = cos(sqrt(y)) - I, and q = sin(sqrt(y))/sqrt(y) - I.
    // A small square does not make the odd powers as small, so the norm counts too.
    const real own_norm = team.norm(y);
    const real least_size = own_norm < 1.0 ? own_norm * own_norm : 1.0;
    const real needed = least_size > square_norm * scale2 * scale2 ? least_size : square_norm *
        scale2 * scale2;
    const real scaled = team.for_scheme(needed);
    if (scaled <= 1.855645138233819e-9) {
        // The scheme taylor-2, proved up to theta = 4.307719974921558e-5.
        e = 0.041666666666666664 * y2 - 0.5 * y;
        q = 0.008333333333333333 * y2 - 0.16666666666666666 * y;
    } else if (scaled <= 1.187400670149653e-5) {
        // The scheme order-3, proved up to theta = 0.0034458680621138895.
        right = 2.4801576038765135e-5 * y2 - 0.001388888888888889 * y;
        p2 = team.product(y2, right);
        e = p2 + 0.041666666666666664 * y2 - 0.5 * y;
        q = 0.14285714285714285 * p2 + 0.008333333333333333 * y2 - 0.16666666666666666 * y;
    } else if (scaled <= 0.01560195947972769) {
        // The scheme order-5, proved up to theta = 0.12490780391844095.
        right = -0.00010850694444444444 * y2 + 0.015625 * y;
        p2 = team.product(y2, right);
        left = 0.0009765625 * p2 - 0.0003688629431812935 * y2;
        right = 0.003463406772194608 * p2 - 0.010600929002918324 * y2 + 0.885722798925666 * y;
        p3 = team.product(left, right);
        e = p3 - 0.06797942850780125 * p2 + 0.041666666666666664 * y2 - 0.5 * y;
        q = 0.09090909090909091 * p3 - 0.010797552663768369 * p2 + 0.008333333333333333 * y2 -
            0.16666666666666666 * y;
    } else if (scaled <= 8.787586585700708) {
        // The scheme order-9, proved up to theta = 2.964386375913354.
        right = -1.4361213235294117e-5 * y2 + 0.00390625 * y;
        p2 = team.product(y2, right);
        left = 6.103515625e-5 * p2 - 1.679196909862931e-5 * y2;
        right = -2.7167357268014783e-5 * p2 + 3.0517578125e-5 * y2 - 0.0035725074807439437 * y;
        p3 = team.product(left, right);
        left = 0.005856098182858635 * p3 + 5.849961055031836e-6 * p2 -
            5.528188060602413e-6 * y2 + 0.00390625 * y;
        right = 31082.459716422967 * p3 + 0.7003813694580757 * p2 - 0.22578734369770914 * y2 +
            5.483810301617177 * y;
        p4 = team.product(left, right);
        e = p4 - 3238.1657819985176 * p3 - 0.07227796646880172 * p2 + 0.02024553267597457 * y2 -
            0.5 * y;
        q = 0.05263157894736842 * p4 - 1035.79246159369 * p3 - 0.02259467362511986 * p2 +
            0.007205905228560065 * y2 - 0.16666666666666666 * y;
    } else {
        // The scheme order-13, proved up to theta = 14.688197609541398.
        right = 1.9150556533016213e-6 * y2 + 0.001953125 * y;
        p2 = team.product(y2, right);
        left = 5.624468214684771e-6 * p2 + 7.62939453125e-6 * y2;
        right = 1.410788744912596e-7 * p2 - 1.4325255681115594e-6 * y2 + 0.001953125 * y;
        p3 = team.product(left, right);
        left = 2.0 * p3 - 1.3669969055762018e-5 * p2 - 1.39585435642684e-7 * y2 +
            2.8874589210356455e-6 * y;
        right = 2.0 * p3 - 1.432912160616933e-5 * p2 - 3.4915231000522735e-7 * y2 +
            4.811182069230826e-5 * y;
        p4 = team.product(left, right);
        left = 0.03508436909009546 * p4 + 0.814084549481081 * p3 - 3.2337725603932412e-6 * p2 +
            2.124002650321616e-7 * y2 + 0.001953125 * y;
        right = -539203707.2825496 * p4 + 1139910.4961738861 * p3 - 6.240610101444553 * p2 +
            0.006745826778925104 * y2 + 6.95754972507998 * y;
        p5 = team.product(left, right);
        e = p5 + 39101738.59776587 * p4 - 63582.298878710775 * p3 - 0.003979848656113285 * p2 +
            0.02264565341296109 * y2 - 0.5 * y;
        q = 0.03582175865408188 * p5 + 10854390.371542767 * p4 - 7108.228214096957 * p3 -
            0.0020162690024628474 * p2 + 0.006338650990546307 * y2 - 0.16666666666666666 * y;
    }

    // s = sin(x).
    x = scale * x;
    s = x;
    s = s + team.product(x, q);

    // Undo each halving by squaring cos + i sin. se and es differ by rounding, which would grow if
    // one stood for the other.
    #pragma unroll 1
    for (int step = 0; step < steps; ++step) {
        left = e - s;
        right = e + s;
        product = team.product(left, right);
        se = team.product(s, e);
        es = team.product(e, s);
        e = se - es + product + 2.0 * e;
        s = se + es + 2.0 * s;
    }

    // The addition formula undoes the shift.
    const real cosine = cos(shift);
    const real sine = sin(shift);
    f = cosine * e - sine * s + cosine * identity;

    // Far from normal, products cancel and can leave no digit. Then the result no longer commutes
    // with a.
    const real norm_f = team.norm(f);
    if (!(norm_f <= LARGEST)) return false;
    if (norm_a > 64.0) {
        const real inverse = 1.0 / (norm_f + 1.0);
        unit = inverse * f;
        residual = team.product(a, unit);
        unit = -unit;
        residual = residual + team.product(unit, a);
        const real allowed = 512.0 * EPSILON * norm_a + 0.0009765625;
        if (!(team.norm(residual) <= allowed)) return false;
    }
    value = f;
    return true;
}
#endif

#if MATFUN_FUNCTION == 3 && MATFUN_DERIVATIVE == 1 && MATFUN_ROUTINE_BITS > 24
// cos(A). After that comes the Frechet derivative in the direction d_a.
__device__ inline bool routine(const Team &team, const Matrix &a, const Matrix &d_a, Matrix &value, Matrix &derivative) {
    const Matrix identity = team.identity();
    Matrix d_e, d_es, d_f, d_left, d_p2, d_p3, d_p4, d_p5, d_product, d_q, d_right, d_s, d_se, d_x, d_y, d_y2, e, es, f, left, p2, p3, p4, p5, product, q, residual, right, s, se, trial, unit, x, y, y2;
    const real norm_a = team.norm(a);
    if (!(norm_a <= LARGEST)) return false;
    const real norm_d_a = team.norm(d_a);
    if (!(norm_d_a <= LARGEST)) return false;
    d_x = d_a;
    x = a;
    // Beyond this norm, rounding the argument alone may change the first digit.
    if (!(norm_a * EPSILON <= 0.125)) return false;

    // Shift by the mean eigenvalue only if the square falls clearly, as a shift spoils the slow
    // modes of a stiff problem.
    d_y = team.product(d_x, x);
    d_y = d_y + team.product(x, d_x);
    y = team.product(x, x);
    const real before = team.norm(y);
    real shift = 0.0;
    if (before > 2.0) {
        const real center = team.mean(x);
        trial = y - 2.0 * center * x + center * center * identity;
        const real after = team.norm(trial);
        const real chosen = after < 0.0625 * before ? center : 0.0;
        shift = chosen;
    }
    if (shift != 0.0) {
        x = x - shift * identity;
        d_y = team.product(d_x, x);
        d_y = d_y + team.product(x, d_x);
        y = team.product(x, x);
    }

    // Halve the angle until the norm of y^2 is at most theta^2.
    d_y2 = team.product(d_y, y);
    d_y2 = d_y2 + team.product(y, d_y);
    y2 = team.product(y, y);
    const real square_norm = team.norm(y2);
    const int steps = team.halvings(square_norm, 215.40892360277394, 0.0625);
    const real scale = ldexp(real(1), -steps);
    const real scale2 = scale * scale;
    d_y = scale2 * d_y;
    y = scale2 * y;
    d_y2 = scale2 * scale2 * d_y2;
    y2 = scale2 * scale2 * y2;

    // e = cos(sqrt(y)) - I, and q = sin(sqrt(y))/sqrt(y) - I.
    // The scheme order-13, proved up to theta = 14.688197609541398.
    d_right = 1.9150556533016213e-6 * d_y2 + 0.001953125 * d_y;
    right = 1.9150556533016213e-6 * y2 + 0.001953125 * y;
    d_p2 = team.product(d_y2, right);
    d_p2 = d_p2 + team.product(y2, d_right);
    p2 = team.product(y2, right);
    d_left = 5.624468214684771e-6 * d_p2 + 7.62939453125e-6 * d_y2;
    left = 5.624468214684771e-6 * p2 + 7.62939453125e-6 * y2;
    d_right = 1.410788744912596e-7 * d_p2 - 1.4325255681115594e-6 * d_y2 + 0.001953125 * d_y;
    right = 1.410788744912596e-7 * p2 - 1.4325255681115594e-6 * y2 + 0.001953125 * y;
    d_p3 = team.product(d_left, right);
    d_p3 = d_p3 + team.product(left, d_right);
    p3 = team.product(left, right);
    d_left = 2.0 * d_p3 - 1.3669969055762018e-5 * d_p2 - 1.39585435642684e-7 * d_y2 +
        2.8874589210356455e-6 * d_y;
    left = 2.0 * p3 - 1.3669969055762018e-5 * p2 - 1.39585435642684e-7 * y2 +
        2.8874589210356455e-6 * y;
    d_right = 2.0 * d_p3 - 1.432912160616933e-5 * d_p2 - 3.4915231000522735e-7 * d_y2 +
        4.811182069230826e-5 * d_y;
    right = 2.0 * p3 - 1.432912160616933e-5 * p2 - 3.4915231000522735e-7 * y2 +
        4.811182069230826e-5 * y;
    d_p4 = team.product(d_left, right);
    d_p4 = d_p4 + team.product(left, d_right);
    p4 = team.product(left, right);
    d_left = 0.03508436909009546 * d_p4 + 0.814084549481081 * d_p3 -
        3.2337725603932412e-6 * d_p2 + 2.124002650321616e-7 * d_y2 + 0.001953125 * d_y;
    left = 0.03508436909009546 * p4 + 0.814084549481081 * p3 - 3.2337725603932412e-6 * p2 +
        2.124002650321616e-7 * y2 + 0.001953125 * y;
    d_right = -539203707.2825496 * d_p4 + 1139910.4961738861 * d_p3 - 6.240610101444553 * d_p2 +
        0.006745826778925104 * d_y2 + 6.95754972507998 * d_y;
    right = -539203707.2825496 * p4 + 1139910.4961738861 * p3 - 6.240610101444553 * p2 +
        0.006745826778925104 * y2 + 6.95754972507998 * y;
    d_p5 = team.product(d_left, right);
    d_p5 = d_p5 + team.product(left, d_right);
    p5 = team.product(left, right);
    d_e = d_p5 + 39101738.59776587 * d_p4 - 63582.298878710775 * d_p3 -
        0.003979848656113285 * d_p2 + 0.02264565341296109 * d_y2 - 0.5 * d_y;
    e = p5 + 39101738.59776587 * p4 - 63582.298878710775 * p3 - 0.003979848656113285 * p2 +
        0.02264565341296109 * y2 - 0.5 * y;
    d_q = 0.03582175865408188 * d_p5 + 10854390.371542767 * d_p4 - 7108.228214096957 * d_p3 -
        0.0020162690024628474 * d_p2 + 0.006338650990546307 * d_y2 - 0.16666666666666666 * d_y;
    q = 0.03582175865408188 * p5 + 10854390.371542767 * p4 - 7108.228214096957 * p3 -
        0.0020162690024628474 * p2 + 0.006338650990546307 * y2 - 0.16666666666666666 * y;

    // s = sin(x).
    d_x = scale * d_x;
    x = scale * x;
    d_s = d_x;
    s = x;
    d_s = d_s + team.product(d_x, q);
    d_s = d_s + team.product(x, d_q);
    s = s + team.product(x, q);

    // Undo each halving by squaring cos + i sin. se and es differ by rounding, which would grow if
    // one stood for the other.
    #pragma unroll 1
    for (int step = 0; step < steps; ++step) {
        d_left = d_e - d_s;
        left = e - s;
        d_right = d_e + d_s;
        right = e + s;
        d_product = team.product(d_left, right);
        d_product = d_product + team.product(left, d_right);
        product = team.product(left, right);
        d_se = team.product(d_s, e);
        d_se = d_se + team.product(s, d_e);
        se = team.product(s, e);
        d_es = team.product(d_e, s);
        d_es = d_es + team.product(e, d_s);
        es = team.product(e, s);
        d_e = d_se - d_es + d_product + 2.0 * d_e;
        e = se - es + product + 2.0 * e;
        d_s = d_se + d_es + 2.0 * d_s;
        s = se + es + 2.0 * s;
    }

    // The addition formula undoes the shift.
    const real cosine = cos(shift);
    const real sine = sin(shift);
    d_f = cosine * d_e - sine * d_s;
    f = cosine * e - sine * s + cosine * identity;

    // Far from normal, products cancel and can leave no digit. Then the result no longer commutes
    // with a.
    const real norm_f = team.norm(f);
    if (!(norm_f <= LARGEST)) return false;
    if (norm_a > 64.0) {
        const real inverse = 1.0 / (norm_f + 1.0);
        unit = inverse * f;
        residual = team.product(a, unit);
        unit = -unit;
        residual = residual + team.product(unit, a);
        const real allowed = 512.0 * EPSILON * norm_a + 0.0009765625;
        if (!(team.norm(residual) <= allowed)) return false;
    }
    if (!(team.norm(d_f) <= LARGEST)) return false;
    value = f;
    derivative = d_f;
    return true;
}
#endif

#if MATFUN_FUNCTION == 4 && MATFUN_DERIVATIVE == 0 && MATFUN_ROUTINE_BITS > 24
// sin(A).
__device__ inline bool routine(const Team &team, const Matrix &a, const Matrix &, Matrix &value, Matrix &) {
    const Matrix identity = team.identity();
    Matrix e, es, f, left, p2, p3, p4, p5, product, q, residual, right, s, se, trial, unit, x, y, y2;
    const real norm_a = team.norm(a);
    if (!(norm_a <= LARGEST)) return false;
    x = a;
    // Beyond this norm, rounding the argument alone may change the first digit.
    if (!(norm_a * EPSILON <= 0.125)) return false;

    // Shift by the mean eigenvalue only if the square falls clearly, as a shift spoils the slow
    // modes of a stiff problem.
    y = team.product(x, x);
    const real before = team.norm(y);
    real shift = 0.0;
    if (before > 2.0) {
        const real center = team.mean(x);
        trial = y - 2.0 * center * x + center * center * identity;
        const real after = team.norm(trial);
        const real chosen = after < 0.0625 * before ? center : 0.0;
        shift = chosen;
    }
    if (shift != 0.0) {
        x = x - shift * identity;
        y = team.product(x, x);
    }

    // Halve the angle until the norm of y^2 is at most theta^2.
    y2 = team.product(y, y);
    const real square_norm = team.norm(y2);
    const int steps = team.halvings(square_norm, 215.74314901693762, 0.0625);
    const real scale = ldexp(real(1), -steps);
    const real scale2 = scale * scale;
    y = scale2 * y;
    y2 = scale2 * scale2 * y2;

    // e = cos(sqrt(y)) - I, and q = sin(sqrt(y))/sqrt(y) - I.
    // A small square does not make the odd powers as small, so the norm counts too.
    const real own_norm = team.norm(y);
    const real least_size = own_norm < 1.0 ? own_norm * own_norm : 1.0;
    const real needed = least_size > square_norm * scale2 * scale2 ? least_size : square_norm *
        scale2 * scale2;
    const real scaled = team.for_scheme(needed);
    if (scaled <= 1.855645138233819e-9) {
        // The scheme taylor-2, proved up to theta = 4.307719974921558e-5.
        e = 0.041666666666666664 * y2 - 0.5 * y;
        q = 0.008333333333333333 * y2 - 0.16666666666666666 * y;
    } else if (scaled <= 1.187400670149653e-5) {
        // The scheme order-3, proved up to theta = 0.0034458680621138895.
        right = 2.4801576038765135e-5 * y2 - 0.001388888888888889 * y;
        p2 = team.product(y2, right);
        e = p2 + 0.041666666666666664 * y2 - 0.5 * y;
        q = 0.14285714285714285 * p2 + 0.008333333333333333 * y2 - 0.16666666666666666 * y;
    } else if (scaled <= 0.01560195947972769) {
        // The scheme order-5, proved up to theta = 0.12490780391844095.
        right = -0.00010850694444444444 * y2 + 0.015625 * y;
        p2 = team.product(y2, right);
        left = 0.0009765625 * p2 - 0.0003688629431812935 * y2;
        right = 0.003463406772194608 * p2 - 0.010600929002918324 * y2 + 0.885722798925666 * y;
        p3 = team.product(left, right);
        e = p3 - 0.06797942850780125 * p2 + 0.041666666666666664 * y2 - 0.5 * y;
        q = 0.09090909090909091 * p3 - 0.010797552663768369 * p2 + 0.008333333333333333 * y2 -
            0.16666666666666666 * y;
    } else if (scaled <= 8.787586585700708) {
        // The scheme order-9, proved up to theta = 2.964386375913354.
        right = -1.4361213235294117e-5 * y2 + 0.00390625 * y;
        p2 = team.product(y2, right);
        left = 6.103515625e-5 * p2 - 1.679196909862931e-5 * y2;
        right = -2.7167357268014783e-5 * p2 + 3.0517578125e-5 * y2 - 0.0035725074807439437 * y;
        p3 = team.product(left, right);
        left = 0.005856098182858635 * p3 + 5.849961055031836e-6 * p2 -
            5.528188060602413e-6 * y2 + 0.00390625 * y;
        right = 31082.459716422967 * p3 + 0.7003813694580757 * p2 - 0.22578734369770914 * y2 +
            5.483810301617177 * y;
        p4 = team.product(left, right);
        e = p4 - 3238.1657819985176 * p3 - 0.07227796646880172 * p2 + 0.02024553267597457 * y2 -
            0.5 * y;
        q = 0.05263157894736842 * p4 - 1035.79246159369 * p3 - 0.02259467362511986 * p2 +
            0.007205905228560065 * y2 - 0.16666666666666666 * y;
    } else {
        // The scheme order-13, proved up to theta = 14.688197609541398.
        right = 1.9150556533016213e-6 * y2 + 0.001953125 * y;
        p2 = team.product(y2, right);
        left = 5.624468214684771e-6 * p2 + 7.62939453125e-6 * y2;
        right = 1.410788744912596e-7 * p2 - 1.4325255681115594e-6 * y2 + 0.001953125 * y;
        p3 = team.product(left, right);
        left = 2.0 * p3 - 1.3669969055762018e-5 * p2 - 1.39585435642684e-7 * y2 +
            2.8874589210356455e-6 * y;
        right = 2.0 * p3 - 1.432912160616933e-5 * p2 - 3.4915231000522735e-7 * y2 +
            4.811182069230826e-5 * y;
        p4 = team.product(left, right);
        left = 0.03508436909009546 * p4 + 0.814084549481081 * p3 - 3.2337725603932412e-6 * p2 +
            2.124002650321616e-7 * y2 + 0.001953125 * y;
        right = -539203707.2825496 * p4 + 1139910.4961738861 * p3 - 6.240610101444553 * p2 +
            0.006745826778925104 * y2 + 6.95754972507998 * y;
        p5 = team.product(left, right);
        e = p5 + 39101738.59776587 * p4 - 63582.298878710775 * p3 - 0.003979848656113285 * p2 +
            0.02264565341296109 * y2 - 0.5 * y;
        q = 0.03582175865408188 * p5 + 10854390.371542767 * p4 - 7108.228214096957 * p3 -
            0.0020162690024628474 * p2 + 0.006338650990546307 * y2 - 0.16666666666666666 * y;
    }

    // s = sin(x).
    x = scale * x;
    s = x;
    s = s + team.product(x, q);

    // Undo each halving by squaring cos + i sin. se and es differ by rounding, which would grow if
    // one stood for the other.
    #pragma unroll 1
    for (int step = 0; step < steps; ++step) {
        left = e - s;
        right = e + s;
        product = team.product(left, right);
        se = team.product(s, e);
        es = team.product(e, s);
        e = se - es + product + 2.0 * e;
        s = se + es + 2.0 * s;
    }

    // The addition formula undoes the shift.
    const real cosine = cos(shift);
    const real sine = sin(shift);
    f = cosine * s + sine * e + sine * identity;

    // Far from normal, products cancel and can leave no digit. Then the result no longer commutes
    // with a.
    const real norm_f = team.norm(f);
    if (!(norm_f <= LARGEST)) return false;
    if (norm_a > 64.0) {
        const real inverse = 1.0 / (norm_f + 1.0);
        unit = inverse * f;
        residual = team.product(a, unit);
        unit = -unit;
        residual = residual + team.product(unit, a);
        const real allowed = 512.0 * EPSILON * norm_a + 0.0009765625;
        if (!(team.norm(residual) <= allowed)) return false;
    }
    value = f;
    return true;
}
#endif

#if MATFUN_FUNCTION == 4 && MATFUN_DERIVATIVE == 1 && MATFUN_ROUTINE_BITS > 24
// sin(A). After that comes the Frechet derivative in the direction d_a.
__device__ inline bool routine(const Team &team, const Matrix &a, const Matrix &d_a, Matrix &value, Matrix &derivative) {
    const Matrix identity = team.identity();
    Matrix d_e, d_es, d_f, d_left, d_p2, d_p3, d_p4, d_p5, d_product, d_q, d_right, d_s, d_se, d_x, d_y, d_y2, e, es, f, left, p2, p3, p4, p5, product, q, residual, right, s, se, trial, unit, x, y, y2;
    const real norm_a = team.norm(a);
    if (!(norm_a <= LARGEST)) return false;
    const real norm_d_a = team.norm(d_a);
    if (!(norm_d_a <= LARGEST)) return false;
    d_x = d_a;
    x = a;
    // Beyond this norm, rounding the argument alone may change the first digit.
    if (!(norm_a * EPSILON <= 0.125)) return false;

    // Shift by the mean eigenvalue only if the square falls clearly, as a shift spoils the slow
    // modes of a stiff problem.
    d_y = team.product(d_x, x);
    d_y = d_y + team.product(x, d_x);
    y = team.product(x, x);
    const real before = team.norm(y);
    real shift = 0.0;
    if (before > 2.0) {
        const real center = team.mean(x);
        trial = y - 2.0 * center * x + center * center * identity;
        const real after = team.norm(trial);
        const real chosen = after < 0.0625 * before ? center : 0.0;
        shift = chosen;
    }
    if (shift != 0.0) {
        x = x - shift * identity;
        d_y = team.product(d_x, x);
        d_y = d_y + team.product(x, d_x);
        y = team.product(x, x);
    }

    // Halve the angle until the norm of y^2 is at most theta^2.
    d_y2 = team.product(d_y, y);
    d_y2 = d_y2 + team.product(y, d_y);
    y2 = team.product(y, y);
    const real square_norm = team.norm(y2);
    const int steps = team.halvings(square_norm, 215.40892360277394, 0.0625);
    const real scale = ldexp(real(1), -steps);
    const real scale2 = scale * scale;
    d_y = scale2 * d_y;
    y = scale2 * y;
    d_y2 = scale2 * scale2 * d_y2;
    y2 = scale2 * scale2 * y2;

    // e = cos(sqrt(y)) - I, and q = sin(sqrt(y))/sqrt(y) - I.
    // The scheme order-13, proved up to theta = 14.688197609541398.
    d_right = 1.9150556533016213e-6 * d_y2 + 0.001953125 * d_y;
    right = 1.9150556533016213e-6 * y2 + 0.001953125 * y;
    d_p2 = team.product(d_y2, right);
    d_p2 = d_p2 + team.product(y2, d_right);
    p2 = team.product(y2, right);
    d_left = 5.624468214684771e-6 * d_p2 + 7.62939453125e-6 * d_y2;
    left = 5.624468214684771e-6 * p2 + 7.62939453125e-6 * y2;
    d_right = 1.410788744912596e-7 * d_p2 - 1.4325255681115594e-6 * d_y2 + 0.001953125 * d_y;
    right = 1.410788744912596e-7 * p2 - 1.4325255681115594e-6 * y2 + 0.001953125 * y;
    d_p3 = team.product(d_left, right);
    d_p3 = d_p3 + team.product(left, d_right);
    p3 = team.product(left, right);
    d_left = 2.0 * d_p3 - 1.3669969055762018e-5 * d_p2 - 1.39585435642684e-7 * d_y2 +
        2.8874589210356455e-6 * d_y;
    left = 2.0 * p3 - 1.3669969055762018e-5 * p2 - 1.39585435642684e-7 * y2 +
        2.8874589210356455e-6 * y;
    d_right = 2.0 * d_p3 - 1.432912160616933e-5 * d_p2 - 3.4915231000522735e-7 * d_y2 +
        4.811182069230826e-5 * d_y;
    right = 2.0 * p3 - 1.432912160616933e-5 * p2 - 3.4915231000522735e-7 * y2 +
        4.811182069230826e-5 * y;
    d_p4 = team.product(d_left, right);
    d_p4 = d_p4 + team.product(left, d_right);
    p4 = team.product(left, right);
    d_left = 0.03508436909009546 * d_p4 + 0.814084549481081 * d_p3 -
        3.2337725603932412e-6 * d_p2 + 2.124002650321616e-7 * d_y2 + 0.001953125 * d_y;
    left = 0.03508436909009546 * p4 + 0.814084549481081 * p3 - 3.2337725603932412e-6 * p2 +
        2.124002650321616e-7 * y2 + 0.001953125 * y;
    d_right = -539203707.2825496 * d_p4 + 1139910.4961738861 * d_p3 - 6.240610101444553 * d_p2 +
        0.006745826778925104 * d_y2 + 6.95754972507998 * d_y;
    right = -539203707.2825496 * p4 + 1139910.4961738861 * p3 - 6.240610101444553 * p2 +
        0.006745826778925104 * y2 + 6.95754972507998 * y;
    d_p5 = team.product(d_left, right);
    d_p5 = d_p5 + team.product(left, d_right);
    p5 = team.product(left, right);
    d_e = d_p5 + 39101738.59776587 * d_p4 - 63582.298878710775 * d_p3 -
        0.003979848656113285 * d_p2 + 0.02264565341296109 * d_y2 - 0.5 * d_y;
    e = p5 + 39101738.59776587 * p4 - 63582.298878710775 * p3 - 0.003979848656113285 * p2 +
        0.02264565341296109 * y2 - 0.5 * y;
    d_q = 0.03582175865408188 * d_p5 + 10854390.371542767 * d_p4 - 7108.228214096957 * d_p3 -
        0.0020162690024628474 * d_p2 + 0.006338650990546307 * d_y2 - 0.16666666666666666 * d_y;
    q = 0.03582175865408188 * p5 + 10854390.371542767 * p4 - 7108.228214096957 * p3 -
        0.0020162690024628474 * p2 + 0.006338650990546307 * y2 - 0.16666666666666666 * y;

    // s = sin(x).
    d_x = scale * d_x;
    x = scale * x;
    d_s = d_x;
    s = x;
    d_s = d_s + team.product(d_x, q);
    d_s = d_s + team.product(x, d_q);
    s = s + team.product(x, q);

    // Undo each halving by squaring cos + i sin. se and es differ by rounding, which would grow if
    // one stood for the other.
    #pragma unroll 1
    for (int step = 0; step < steps; ++step) {
        d_left = d_e - d_s;
        left = e - s;
        d_right = d_e + d_s;
        right = e + s;
        d_product = team.product(d_left, right);
        d_product = d_product + team.product(left, d_right);
        product = team.product(left, right);
        d_se = team.product(d_s, e);
        d_se = d_se + team.product(s, d_e);
        se = team.product(s, e);
        d_es = team.product(d_e, s);
        d_es = d_es + team.product(e, d_s);
        es = team.product(e, s);
        d_e = d_se - d_es + d_product + 2.0 * d_e;
        e = se - es + product + 2.0 * e;
        d_s = d_se + d_es + 2.0 * d_s;
        s = se + es + 2.0 * s;
    }

    // The addition formula undoes the shift.
    const real cosine = cos(shift);
    const real sine = sin(shift);
    d_f = cosine * d_s + sine * d_e;
    f = cosine * s + sine * e + sine * identity;

    // Far from normal, products cancel and can leave no digit. Then the result no longer commutes
    // with a.
    const real norm_f = team.norm(f);
    if (!(norm_f <= LARGEST)) return false;
    if (norm_a > 64.0) {
        const real inverse = 1.0 / (norm_f + 1.0);
        unit = inverse * f;
        residual = team.product(a, unit);
        unit = -unit;
        residual = residual + team.product(unit, a);
        const real allowed = 512.0 * EPSILON * norm_a + 0.0009765625;
        if (!(team.norm(residual) <= allowed)) return false;
    }
    if (!(team.norm(d_f) <= LARGEST)) return false;
    value = f;
    derivative = d_f;
    return true;
}
#endif

#if MATFUN_FUNCTION == 5 && MATFUN_DERIVATIVE == 0 && MATFUN_ROUTINE_BITS > 24
// cosh(A).
__device__ inline bool routine(const Team &team, const Matrix &a, const Matrix &, Matrix &value, Matrix &) {
    const Matrix identity = team.identity();
    Matrix e, f, falling, left, p2, p3, p4, p5, part, q, residual, right, rising, s, unit, x, y, y2;
    const real norm_a = team.norm(a);
    if (!(norm_a <= LARGEST)) return false;
    x = a;
    // Beyond this norm, rounding the argument alone may change the first digit.
    if (!(norm_a * EPSILON <= 0.125)) return false;
    y = team.product(x, x);

    // Halve the angle until the norm of y^2 is at most theta^2.
    y2 = team.product(y, y);
    const real square_norm = team.norm(y2);
    const int steps = team.halvings(square_norm, 215.74314901693762, 0.0625);
    const real scale = ldexp(real(1), -steps);
    const real scale2 = scale * scale;
    y = -scale2 * y;
    y2 = scale2 * scale2 * y2;

    // e = cos(sqrt(y)) - I, and q = sin(sqrt(y))/sqrt(y) - I.
    // A small square does not make the odd powers as small, so the norm counts too.
    const real own_norm = team.norm(y);
    const real least_size = own_norm < 1.0 ? own_norm * own_norm : 1.0;
    const real needed = least_size > square_norm * scale2 * scale2 ? least_size : square_norm *
        scale2 * scale2;
    const real scaled = team.for_scheme(needed);
    if (scaled <= 1.855645138233819e-9) {
        // The scheme taylor-2, proved up to theta = 4.307719974921558e-5.
        e = 0.041666666666666664 * y2 - 0.5 * y;
        q = 0.008333333333333333 * y2 - 0.16666666666666666 * y;
    } else if (scaled <= 1.187400670149653e-5) {
        // The scheme order-3, proved up to theta = 0.0034458680621138895.
        right = 2.4801576038765135e-5 * y2 - 0.001388888888888889 * y;
        p2 = team.product(y2, right);
        e = p2 + 0.041666666666666664 * y2 - 0.5 * y;
        q = 0.14285714285714285 * p2 + 0.008333333333333333 * y2 - 0.16666666666666666 * y;
    } else if (scaled <= 0.01560195947972769) {
        // The scheme order-5, proved up to theta = 0.12490780391844095.
        right = -0.00010850694444444444 * y2 + 0.015625 * y;
        p2 = team.product(y2, right);
        left = 0.0009765625 * p2 - 0.0003688629431812935 * y2;
        right = 0.003463406772194608 * p2 - 0.010600929002918324 * y2 + 0.885722798925666 * y;
        p3 = team.product(left, right);
        e = p3 - 0.06797942850780125 * p2 + 0.041666666666666664 * y2 - 0.5 * y;
        q = 0.09090909090909091 * p3 - 0.010797552663768369 * p2 + 0.008333333333333333 * y2 -
            0.16666666666666666 * y;
    } else if (scaled <= 8.787586585700708) {
        // The scheme order-9, proved up to theta = 2.964386375913354.
        right = -1.4361213235294117e-5 * y2 + 0.00390625 * y;
        p2 = team.product(y2, right);
        left = 6.103515625e-5 * p2 - 1.679196909862931e-5 * y2;
        right = -2.7167357268014783e-5 * p2 + 3.0517578125e-5 * y2 - 0.0035725074807439437 * y;
        p3 = team.product(left, right);
        left = 0.005856098182858635 * p3 + 5.849961055031836e-6 * p2 -
            5.528188060602413e-6 * y2 + 0.00390625 * y;
        right = 31082.459716422967 * p3 + 0.7003813694580757 * p2 - 0.22578734369770914 * y2 +
            5.483810301617177 * y;
        p4 = team.product(left, right);
        e = p4 - 3238.1657819985176 * p3 - 0.07227796646880172 * p2 + 0.02024553267597457 * y2 -
            0.5 * y;
        q = 0.05263157894736842 * p4 - 1035.79246159369 * p3 - 0.02259467362511986 * p2 +
            0.007205905228560065 * y2 - 0.16666666666666666 * y;
    } else {
        // The scheme order-13, proved up to theta = 14.688197609541398.
        right = 1.9150556533016213e-6 * y2 + 0.001953125 * y;
        p2 = team.product(y2, right);
        left = 5.624468214684771e-6 * p2 + 7.62939453125e-6 * y2;
        right = 1.410788744912596e-7 * p2 - 1.4325255681115594e-6 * y2 + 0.001953125 * y;
        p3 = team.product(left, right);
        left = 2.0 * p3 - 1.3669969055762018e-5 * p2 - 1.39585435642684e-7 * y2 +
            2.8874589210356455e-6 * y;
        right = 2.0 * p3 - 1.432912160616933e-5 * p2 - 3.4915231000522735e-7 * y2 +
            4.811182069230826e-5 * y;
        p4 = team.product(left, right);
        left = 0.03508436909009546 * p4 + 0.814084549481081 * p3 - 3.2337725603932412e-6 * p2 +
            2.124002650321616e-7 * y2 + 0.001953125 * y;
        right = -539203707.2825496 * p4 + 1139910.4961738861 * p3 - 6.240610101444553 * p2 +
            0.006745826778925104 * y2 + 6.95754972507998 * y;
        p5 = team.product(left, right);
        e = p5 + 39101738.59776587 * p4 - 63582.298878710775 * p3 - 0.003979848656113285 * p2 +
            0.02264565341296109 * y2 - 0.5 * y;
        q = 0.03582175865408188 * p5 + 10854390.371542767 * p4 - 7108.228214096957 * p3 -
            0.0020162690024628474 * p2 + 0.006338650990546307 * y2 - 0.16666666666666666 * y;
    }

    // s = sinh(x).
    x = scale * x;
    s = x;
    s = s + team.product(x, q);

    // Undo each halving by squaring cosh + sinh and cosh - sinh.
    #pragma unroll 1
    for (int step = 0; step < steps; ++step) {
        part = 0.5 * e + 0.5 * s;
        rising = team.product(part, part);
        part = 0.5 * e - 0.5 * s;
        falling = team.product(part, part);
        e = 2.0 * rising + 2.0 * falling + 2.0 * e;
        s = 2.0 * rising - 2.0 * falling + 2.0 * s;
    }
    f = e + identity;

    // Far from normal, products cancel and can leave no digit. Then the result no longer commutes
    // with a.
    const real norm_f = team.norm(f);
    if (!(norm_f <= LARGEST)) return false;
    if (norm_a > 64.0) {
        const real inverse = 1.0 / (norm_f + 1.0);
        unit = inverse * f;
        residual = team.product(a, unit);
        unit = -unit;
        residual = residual + team.product(unit, a);
        const real allowed = 512.0 * EPSILON * norm_a + 0.0009765625;
        if (!(team.norm(residual) <= allowed)) return false;
    }
    value = f;
    return true;
}
#endif

#if MATFUN_FUNCTION == 5 && MATFUN_DERIVATIVE == 1 && MATFUN_ROUTINE_BITS > 24
// cosh(A). After that comes the Frechet derivative in the direction d_a.
__device__ inline bool routine(const Team &team, const Matrix &a, const Matrix &d_a, Matrix &value, Matrix &derivative) {
    const Matrix identity = team.identity();
    Matrix d_e, d_f, d_falling, d_left, d_p2, d_p3, d_p4, d_p5, d_part, d_q, d_right, d_rising, d_s, d_x, d_y, d_y2, e, f, falling, left, p2, p3, p4, p5, part, q, residual, right, rising, s, unit, x, y, y2;
    const real norm_a = team.norm(a);
    if (!(norm_a <= LARGEST)) return false;
    const real norm_d_a = team.norm(d_a);
    if (!(norm_d_a <= LARGEST)) return false;
    d_x = d_a;
    x = a;
    // Beyond this norm, rounding the argument alone may change the first digit.
    if (!(norm_a * EPSILON <= 0.125)) return false;
    d_y = team.product(d_x, x);
    d_y = d_y + team.product(x, d_x);
    y = team.product(x, x);

    // Halve the angle until the norm of y^2 is at most theta^2.
    d_y2 = team.product(d_y, y);
    d_y2 = d_y2 + team.product(y, d_y);
    y2 = team.product(y, y);
    const real square_norm = team.norm(y2);
    const int steps = team.halvings(square_norm, 215.40892360277394, 0.0625);
    const real scale = ldexp(real(1), -steps);
    const real scale2 = scale * scale;
    d_y = -scale2 * d_y;
    y = -scale2 * y;
    d_y2 = scale2 * scale2 * d_y2;
    y2 = scale2 * scale2 * y2;

    // e = cos(sqrt(y)) - I, and q = sin(sqrt(y))/sqrt(y) - I.
    // The scheme order-13, proved up to theta = 14.688197609541398.
    d_right = 1.9150556533016213e-6 * d_y2 + 0.001953125 * d_y;
    right = 1.9150556533016213e-6 * y2 + 0.001953125 * y;
    d_p2 = team.product(d_y2, right);
    d_p2 = d_p2 + team.product(y2, d_right);
    p2 = team.product(y2, right);
    d_left = 5.624468214684771e-6 * d_p2 + 7.62939453125e-6 * d_y2;
    left = 5.624468214684771e-6 * p2 + 7.62939453125e-6 * y2;
    d_right = 1.410788744912596e-7 * d_p2 - 1.4325255681115594e-6 * d_y2 + 0.001953125 * d_y;
    right = 1.410788744912596e-7 * p2 - 1.4325255681115594e-6 * y2 + 0.001953125 * y;
    d_p3 = team.product(d_left, right);
    d_p3 = d_p3 + team.product(left, d_right);
    p3 = team.product(left, right);
    d_left = 2.0 * d_p3 - 1.3669969055762018e-5 * d_p2 - 1.39585435642684e-7 * d_y2 +
        2.8874589210356455e-6 * d_y;
    left = 2.0 * p3 - 1.3669969055762018e-5 * p2 - 1.39585435642684e-7 * y2 +
        2.8874589210356455e-6 * y;
    d_right = 2.0 * d_p3 - 1.432912160616933e-5 * d_p2 - 3.4915231000522735e-7 * d_y2 +
        4.811182069230826e-5 * d_y;
    right = 2.0 * p3 - 1.432912160616933e-5 * p2 - 3.4915231000522735e-7 * y2 +
        4.811182069230826e-5 * y;
    d_p4 = team.product(d_left, right);
    d_p4 = d_p4 + team.product(left, d_right);
    p4 = team.product(left, right);
    d_left = 0.03508436909009546 * d_p4 + 0.814084549481081 * d_p3 -
        3.2337725603932412e-6 * d_p2 + 2.124002650321616e-7 * d_y2 + 0.001953125 * d_y;
    left = 0.03508436909009546 * p4 + 0.814084549481081 * p3 - 3.2337725603932412e-6 * p2 +
        2.124002650321616e-7 * y2 + 0.001953125 * y;
    d_right = -539203707.2825496 * d_p4 + 1139910.4961738861 * d_p3 - 6.240610101444553 * d_p2 +
        0.006745826778925104 * d_y2 + 6.95754972507998 * d_y;
    right = -539203707.2825496 * p4 + 1139910.4961738861 * p3 - 6.240610101444553 * p2 +
        0.006745826778925104 * y2 + 6.95754972507998 * y;
    d_p5 = team.product(d_left, right);
    d_p5 = d_p5 + team.product(left, d_right);
    p5 = team.product(left, right);
    d_e = d_p5 + 39101738.59776587 * d_p4 - 63582.298878710775 * d_p3 -
        0.003979848656113285 * d_p2 + 0.02264565341296109 * d_y2 - 0.5 * d_y;
    e = p5 + 39101738.59776587 * p4 - 63582.298878710775 * p3 - 0.003979848656113285 * p2 +
        0.02264565341296109 * y2 - 0.5 * y;
    d_q = 0.03582175865408188 * d_p5 + 10854390.371542767 * d_p4 - 7108.228214096957 * d_p3 -
        0.0020162690024628474 * d_p2 + 0.006338650990546307 * d_y2 - 0.16666666666666666 * d_y;
    q = 0.03582175865408188 * p5 + 10854390.371542767 * p4 - 7108.228214096957 * p3 -
        0.0020162690024628474 * p2 + 0.006338650990546307 * y2 - 0.16666666666666666 * y;

    // s = sinh(x).
    d_x = scale * d_x;
    x = scale * x;
    d_s = d_x;
    s = x;
    d_s = d_s + team.product(d_x, q);
    d_s = d_s + team.product(x, d_q);
    s = s + team.product(x, q);

    // Undo each halving by squaring cosh + sinh and cosh - sinh.
    #pragma unroll 1
    for (int step = 0; step < steps; ++step) {
        d_part = 0.5 * d_e + 0.5 * d_s;
        part = 0.5 * e + 0.5 * s;
        d_rising = team.product(d_part, part);
        d_rising = d_rising + team.product(part, d_part);
        rising = team.product(part, part);
        d_part = 0.5 * d_e - 0.5 * d_s;
        part = 0.5 * e - 0.5 * s;
        d_falling = team.product(d_part, part);
        d_falling = d_falling + team.product(part, d_part);
        falling = team.product(part, part);
        d_e = 2.0 * d_rising + 2.0 * d_falling + 2.0 * d_e;
        e = 2.0 * rising + 2.0 * falling + 2.0 * e;
        d_s = 2.0 * d_rising - 2.0 * d_falling + 2.0 * d_s;
        s = 2.0 * rising - 2.0 * falling + 2.0 * s;
    }
    d_f = d_e;
    f = e + identity;

    // Far from normal, products cancel and can leave no digit. Then the result no longer commutes
    // with a.
    const real norm_f = team.norm(f);
    if (!(norm_f <= LARGEST)) return false;
    if (norm_a > 64.0) {
        const real inverse = 1.0 / (norm_f + 1.0);
        unit = inverse * f;
        residual = team.product(a, unit);
        unit = -unit;
        residual = residual + team.product(unit, a);
        const real allowed = 512.0 * EPSILON * norm_a + 0.0009765625;
        if (!(team.norm(residual) <= allowed)) return false;
    }
    if (!(team.norm(d_f) <= LARGEST)) return false;
    value = f;
    derivative = d_f;
    return true;
}
#endif

#if MATFUN_FUNCTION == 6 && MATFUN_DERIVATIVE == 0 && MATFUN_ROUTINE_BITS > 24
// sinh(A).
__device__ inline bool routine(const Team &team, const Matrix &a, const Matrix &, Matrix &value, Matrix &) {
    const Matrix identity = team.identity();
    Matrix e, f, falling, left, p2, p3, p4, p5, part, q, residual, right, rising, s, unit, x, y, y2;
    const real norm_a = team.norm(a);
    if (!(norm_a <= LARGEST)) return false;
    x = a;
    // Beyond this norm, rounding the argument alone may change the first digit.
    if (!(norm_a * EPSILON <= 0.125)) return false;
    y = team.product(x, x);

    // Halve the angle until the norm of y^2 is at most theta^2.
    y2 = team.product(y, y);
    const real square_norm = team.norm(y2);
    const int steps = team.halvings(square_norm, 215.74314901693762, 0.0625);
    const real scale = ldexp(real(1), -steps);
    const real scale2 = scale * scale;
    y = -scale2 * y;
    y2 = scale2 * scale2 * y2;

    // e = cos(sqrt(y)) - I, and q = sin(sqrt(y))/sqrt(y) - I.
    // A small square does not make the odd powers as small, so the norm counts too.
    const real own_norm = team.norm(y);
    const real least_size = own_norm < 1.0 ? own_norm * own_norm : 1.0;
    const real needed = least_size > square_norm * scale2 * scale2 ? least_size : square_norm *
        scale2 * scale2;
    const real scaled = team.for_scheme(needed);
    if (scaled <= 1.855645138233819e-9) {
        // The scheme taylor-2, proved up to theta = 4.307719974921558e-5.
        e = 0.041666666666666664 * y2 - 0.5 * y;
        q = 0.008333333333333333 * y2 - 0.16666666666666666 * y;
    } else if (scaled <= 1.187400670149653e-5) {
        // The scheme order-3, proved up to theta = 0.0034458680621138895.
        right = 2.4801576038765135e-5 * y2 - 0.001388888888888889 * y;
        p2 = team.product(y2, right);
        e = p2 + 0.041666666666666664 * y2 - 0.5 * y;
        q = 0.14285714285714285 * p2 + 0.008333333333333333 * y2 - 0.16666666666666666 * y;
    } else if (scaled <= 0.01560195947972769) {
        // The scheme order-5, proved up to theta = 0.12490780391844095.
        right = -0.00010850694444444444 * y2 + 0.015625 * y;
        p2 = team.product(y2, right);
        left = 0.0009765625 * p2 - 0.0003688629431812935 * y2;
        right = 0.003463406772194608 * p2 - 0.010600929002918324 * y2 + 0.885722798925666 * y;
        p3 = team.product(left, right);
        e = p3 - 0.06797942850780125 * p2 + 0.041666666666666664 * y2 - 0.5 * y;
        q = 0.09090909090909091 * p3 - 0.010797552663768369 * p2 + 0.008333333333333333 * y2 -
            0.16666666666666666 * y;
    } else if (scaled <= 8.787586585700708) {
        // The scheme order-9, proved up to theta = 2.964386375913354.
        right = -1.4361213235294117e-5 * y2 + 0.00390625 * y;
        p2 = team.product(y2, right);
        left = 6.103515625e-5 * p2 - 1.679196909862931e-5 * y2;
        right = -2.7167357268014783e-5 * p2 + 3.0517578125e-5 * y2 - 0.0035725074807439437 * y;
        p3 = team.product(left, right);
        left = 0.005856098182858635 * p3 + 5.849961055031836e-6 * p2 -
            5.528188060602413e-6 * y2 + 0.00390625 * y;
        right = 31082.459716422967 * p3 + 0.7003813694580757 * p2 - 0.22578734369770914 * y2 +
            5.483810301617177 * y;
        p4 = team.product(left, right);
        e = p4 - 3238.1657819985176 * p3 - 0.07227796646880172 * p2 + 0.02024553267597457 * y2 -
            0.5 * y;
        q = 0.05263157894736842 * p4 - 1035.79246159369 * p3 - 0.02259467362511986 * p2 +
            0.007205905228560065 * y2 - 0.16666666666666666 * y;
    } else {
        // The scheme order-13, proved up to theta = 14.688197609541398.
        right = 1.9150556533016213e-6 * y2 + 0.001953125 * y;
        p2 = team.product(y2, right);
        left = 5.624468214684771e-6 * p2 + 7.62939453125e-6 * y2;
        right = 1.410788744912596e-7 * p2 - 1.4325255681115594e-6 * y2 + 0.001953125 * y;
        p3 = team.product(left, right);
        left = 2.0 * p3 - 1.3669969055762018e-5 * p2 - 1.39585435642684e-7 * y2 +
            2.8874589210356455e-6 * y;
        right = 2.0 * p3 - 1.432912160616933e-5 * p2 - 3.4915231000522735e-7 * y2 +
            4.811182069230826e-5 * y;
        p4 = team.product(left, right);
        left = 0.03508436909009546 * p4 + 0.814084549481081 * p3 - 3.2337725603932412e-6 * p2 +
            2.124002650321616e-7 * y2 + 0.001953125 * y;
        right = -539203707.2825496 * p4 + 1139910.4961738861 * p3 - 6.240610101444553 * p2 +
            0.006745826778925104 * y2 + 6.95754972507998 * y;
        p5 = team.product(left, right);
        e = p5 + 39101738.59776587 * p4 - 63582.298878710775 * p3 - 0.003979848656113285 * p2 +
            0.02264565341296109 * y2 - 0.5 * y;
        q = 0.03582175865408188 * p5 + 10854390.371542767 * p4 - 7108.228214096957 * p3 -
            0.0020162690024628474 * p2 + 0.006338650990546307 * y2 - 0.16666666666666666 * y;
    }

    // s = sinh(x).
    x = scale * x;
    s = x;
    s = s + team.product(x, q);

    // Undo each halving by squaring cosh + sinh and cosh - sinh.
    #pragma unroll 1
    for (int step = 0; step < steps; ++step) {
        part = 0.5 * e + 0.5 * s;
        rising = team.product(part, part);
        part = 0.5 * e - 0.5 * s;
        falling = team.product(part, part);
        e = 2.0 * rising + 2.0 * falling + 2.0 * e;
        s = 2.0 * rising - 2.0 * falling + 2.0 * s;
    }
    f = s;

    // Far from normal, products cancel and can leave no digit. Then the result no longer commutes
    // with a.
    const real norm_f = team.norm(f);
    if (!(norm_f <= LARGEST)) return false;
    if (norm_a > 64.0) {
        const real inverse = 1.0 / (norm_f + 1.0);
        unit = inverse * f;
        residual = team.product(a, unit);
        unit = -unit;
        residual = residual + team.product(unit, a);
        const real allowed = 512.0 * EPSILON * norm_a + 0.0009765625;
        if (!(team.norm(residual) <= allowed)) return false;
    }
    value = f;
    return true;
}
#endif

#if MATFUN_FUNCTION == 6 && MATFUN_DERIVATIVE == 1 && MATFUN_ROUTINE_BITS > 24
// sinh(A). After that comes the Frechet derivative in the direction d_a.
__device__ inline bool routine(const Team &team, const Matrix &a, const Matrix &d_a, Matrix &value, Matrix &derivative) {
    const Matrix identity = team.identity();
    Matrix d_e, d_f, d_falling, d_left, d_p2, d_p3, d_p4, d_p5, d_part, d_q, d_right, d_rising, d_s, d_x, d_y, d_y2, e, f, falling, left, p2, p3, p4, p5, part, q, residual, right, rising, s, unit, x, y, y2;
    const real norm_a = team.norm(a);
    if (!(norm_a <= LARGEST)) return false;
    const real norm_d_a = team.norm(d_a);
    if (!(norm_d_a <= LARGEST)) return false;
    d_x = d_a;
    x = a;
    // Beyond this norm, rounding the argument alone may change the first digit.
    if (!(norm_a * EPSILON <= 0.125)) return false;
    d_y = team.product(d_x, x);
    d_y = d_y + team.product(x, d_x);
    y = team.product(x, x);

    // Halve the angle until the norm of y^2 is at most theta^2.
    d_y2 = team.product(d_y, y);
    d_y2 = d_y2 + team.product(y, d_y);
    y2 = team.product(y, y);
    const real square_norm = team.norm(y2);
    const int steps = team.halvings(square_norm, 215.40892360277394, 0.0625);
    const real scale = ldexp(real(1), -steps);
    const real scale2 = scale * scale;
    d_y = -scale2 * d_y;
    y = -scale2 * y;
    d_y2 = scale2 * scale2 * d_y2;
    y2 = scale2 * scale2 * y2;

    // e = cos(sqrt(y)) - I, and q = sin(sqrt(y))/sqrt(y) - I.
    // The scheme order-13, proved up to theta = 14.688197609541398.
    d_right = 1.9150556533016213e-6 * d_y2 + 0.001953125 * d_y;
    right = 1.9150556533016213e-6 * y2 + 0.001953125 * y;
    d_p2 = team.product(d_y2, right);
    d_p2 = d_p2 + team.product(y2, d_right);
    p2 = team.product(y2, right);
    d_left = 5.624468214684771e-6 * d_p2 + 7.62939453125e-6 * d_y2;
    left = 5.624468214684771e-6 * p2 + 7.62939453125e-6 * y2;
    d_right = 1.410788744912596e-7 * d_p2 - 1.4325255681115594e-6 * d_y2 + 0.001953125 * d_y;
    right = 1.410788744912596e-7 * p2 - 1.4325255681115594e-6 * y2 + 0.001953125 * y;
    d_p3 = team.product(d_left, right);
    d_p3 = d_p3 + team.product(left, d_right);
    p3 = team.product(left, right);
    d_left = 2.0 * d_p3 - 1.3669969055762018e-5 * d_p2 - 1.39585435642684e-7 * d_y2 +
        2.8874589210356455e-6 * d_y;
    left = 2.0 * p3 - 1.3669969055762018e-5 * p2 - 1.39585435642684e-7 * y2 +
        2.8874589210356455e-6 * y;
    d_right = 2.0 * d_p3 - 1.432912160616933e-5 * d_p2 - 3.4915231000522735e-7 * d_y2 +
        4.811182069230826e-5 * d_y;
    right = 2.0 * p3 - 1.432912160616933e-5 * p2 - 3.4915231000522735e-7 * y2 +
        4.811182069230826e-5 * y;
    d_p4 = team.product(d_left, right);
    d_p4 = d_p4 + team.product(left, d_right);
    p4 = team.product(left, right);
    d_left = 0.03508436909009546 * d_p4 + 0.814084549481081 * d_p3 -
        3.2337725603932412e-6 * d_p2 + 2.124002650321616e-7 * d_y2 + 0.001953125 * d_y;
    left = 0.03508436909009546 * p4 + 0.814084549481081 * p3 - 3.2337725603932412e-6 * p2 +
        2.124002650321616e-7 * y2 + 0.001953125 * y;
    d_right = -539203707.2825496 * d_p4 + 1139910.4961738861 * d_p3 - 6.240610101444553 * d_p2 +
        0.006745826778925104 * d_y2 + 6.95754972507998 * d_y;
    right = -539203707.2825496 * p4 + 1139910.4961738861 * p3 - 6.240610101444553 * p2 +
        0.006745826778925104 * y2 + 6.95754972507998 * y;
    d_p5 = team.product(d_left, right);
    d_p5 = d_p5 + team.product(left, d_right);
    p5 = team.product(left, right);
    d_e = d_p5 + 39101738.59776587 * d_p4 - 63582.298878710775 * d_p3 -
        0.003979848656113285 * d_p2 + 0.02264565341296109 * d_y2 - 0.5 * d_y;
    e = p5 + 39101738.59776587 * p4 - 63582.298878710775 * p3 - 0.003979848656113285 * p2 +
        0.02264565341296109 * y2 - 0.5 * y;
    d_q = 0.03582175865408188 * d_p5 + 10854390.371542767 * d_p4 - 7108.228214096957 * d_p3 -
        0.0020162690024628474 * d_p2 + 0.006338650990546307 * d_y2 - 0.16666666666666666 * d_y;
    q = 0.03582175865408188 * p5 + 10854390.371542767 * p4 - 7108.228214096957 * p3 -
        0.0020162690024628474 * p2 + 0.006338650990546307 * y2 - 0.16666666666666666 * y;

    // s = sinh(x).
    d_x = scale * d_x;
    x = scale * x;
    d_s = d_x;
    s = x;
    d_s = d_s + team.product(d_x, q);
    d_s = d_s + team.product(x, d_q);
    s = s + team.product(x, q);

    // Undo each halving by squaring cosh + sinh and cosh - sinh.
    #pragma unroll 1
    for (int step = 0; step < steps; ++step) {
        d_part = 0.5 * d_e + 0.5 * d_s;
        part = 0.5 * e + 0.5 * s;
        d_rising = team.product(d_part, part);
        d_rising = d_rising + team.product(part, d_part);
        rising = team.product(part, part);
        d_part = 0.5 * d_e - 0.5 * d_s;
        part = 0.5 * e - 0.5 * s;
        d_falling = team.product(d_part, part);
        d_falling = d_falling + team.product(part, d_part);
        falling = team.product(part, part);
        d_e = 2.0 * d_rising + 2.0 * d_falling + 2.0 * d_e;
        e = 2.0 * rising + 2.0 * falling + 2.0 * e;
        d_s = 2.0 * d_rising - 2.0 * d_falling + 2.0 * d_s;
        s = 2.0 * rising - 2.0 * falling + 2.0 * s;
    }
    d_f = d_s;
    f = s;

    // Far from normal, products cancel and can leave no digit. Then the result no longer commutes
    // with a.
    const real norm_f = team.norm(f);
    if (!(norm_f <= LARGEST)) return false;
    if (norm_a > 64.0) {
        const real inverse = 1.0 / (norm_f + 1.0);
        unit = inverse * f;
        residual = team.product(a, unit);
        unit = -unit;
        residual = residual + team.product(unit, a);
        const real allowed = 512.0 * EPSILON * norm_a + 0.0009765625;
        if (!(team.norm(residual) <= allowed)) return false;
    }
    if (!(team.norm(d_f) <= LARGEST)) return false;
    value = f;
    derivative = d_f;
    return true;
}
#endif

#if MATFUN_FUNCTION == 7 && MATFUN_DERIVATIVE == 0 && MATFUN_ROUTINE_BITS > 24
// the principal logarithm of A.
__device__ inline bool routine(const Team &team, const Matrix &a, const Matrix &, Matrix &value, Matrix &) {
    const Matrix identity = team.identity();
    Matrix above, below, divided, eliminated, f, g, inverse, p1, p2, p3, p4, reciprocal, remaining, residual, rest, right, root, s, s2, sandwich, series, signum, x, x_inverse, y, y_inverse, z, z_inverse, zy, zy_inverse;
    const real norm_a = team.norm(a);
    if (!(norm_a <= LARGEST)) return false;

    // Refuse a matrix that a rounding of its entries could make singular.
    eliminated = a;
    inverse = team.invert(eliminated);
    if (!(team.overlap(a, inverse) * EPSILON <= 0.125)) return false;

    // Divide by the center of the spectrum, unless that is near 1.
    const real middle = sqrt(norm_a) / sqrt(team.norm(inverse));
    const real center = fabs(middle - 1.0) < 0.25 ? 1.0 : middle;
    const real factor = 1.0 / center;
    x = factor * a;

    // Take roots until s = (x - I)/(x + I) has a small square.
    eliminated = x + identity;
    below = team.invert(eliminated);
    above = x - identity;
    s = team.product(above, below);
    s2 = team.product(s, s);
    real extent = team.norm(s2);
    real weight = 2.0;
    real last_gap = 0.0;
    real last_excess = 0.0;
    #pragma unroll 1
    for (int take_root = 0; take_root < 20 && extent > 0.056178185824721366; ++take_root) {
        eliminated = x;
        x_inverse = team.invert(eliminated);

        // y tends to sqrt(x) and z to its inverse. Each step evens out the norms.
        const real norm_x = team.norm(x);
        const real first = sqrt(sqrt(team.norm(x_inverse)) / sqrt(norm_x));
        const real first_own = 0.5 * first;
        const real first_other = 0.5 / first;
        y = first_own * x + first_other * identity;
        z = first_other * x_inverse + first_own * identity;
        zy = team.product(z, y);
        g = zy - identity;
        real gap = team.norm(g);
        real room = 0.5 / EPSILON;
        #pragma unroll 1
        for (int root_step = 0; root_step < 28 && gap > 0.0017400365588678501; ++root_step) {
            eliminated = y;
            y_inverse = team.invert(eliminated);
            eliminated = z;
            z_inverse = team.invert(eliminated);
            zy_inverse = team.product(y_inverse, z_inverse);
            const real step = sqrt(sqrt(team.norm(zy_inverse)) / sqrt(team.norm(zy)));
            const real step_own = 0.5 * step;
            const real step_other = 0.5 / step;
            y = step_own * y + step_other * z_inverse;
            z = step_own * z + step_other * y_inverse;
            // A step that cancels lets rounding carry an eigenvalue across the negative axis.
            room = room / sqrt(fabs(team.mean(zy_inverse)) + 8.0);
            const real doubt = room > 1.0 ? 0.0 : 1.0;
            zy = team.product(z, y);
            g = zy - identity;
            gap = team.norm(g) + doubt;
        }

        // The series of (I + g)^(-1/2) - I takes y the rest of the way.
        g = zy - identity;
        p1 = team.product(g, g);
        p2 = team.product(g, p1);
        right = 0.2255859375 * p2 - 0.24609375 * p1 + 0.2734375 * g;
        rest = -0.3125 * p2 + 0.375 * p1 - 0.5 * g;
        rest = rest + team.product(p2, right);
        root = y;
        root = root + team.product(y, rest);

        // Correct the root while its residual is more than rounding explains.
        const real norm_root = team.norm(root);
        const real growth_of_root = norm_root / norm_x * norm_root < 256.0 ? norm_root / norm_x
            * norm_root : 256.0;
        const real unit = 16.0 * EPSILON + 1.1102230246251565e-16;
        residual = team.product(root, root);
        residual = x - residual;
        real excess = team.norm(residual) / norm_x / growth_of_root / unit;
        #pragma unroll 1
        for (int correct = 0; correct < 3 && excess > 0.25; ++correct) {
            // As sign tends to I, the residual tends to twice the correction.
            signum = root;
            real distance = 1.0;
            #pragma unroll 1
            for (int sign_step = 0; sign_step < 28 && distance > 1e-6; ++sign_step) {
                eliminated = signum;
                reciprocal = team.invert(eliminated);
                const real turn = sqrt(team.norm(reciprocal)) / sqrt(team.norm(signum));
                const real turn_own = 0.5 * turn;
                const real turn_other = 0.5 / turn;
                divided = team.product(reciprocal, residual);
                sandwich = team.product(divided, reciprocal);
                residual = turn_own * residual + turn_other * sandwich;
                signum = turn_own * signum + turn_other * reciprocal;
                remaining = signum - identity;
                distance = team.norm(remaining);
            }
            root = 0.5 * residual + root;
            residual = team.product(root, root);
            residual = x - residual;
            // Only a principal root has the sign I.
            excess = team.norm(residual) / norm_x / growth_of_root / unit + distance;
        }

        // A root that fails ends the loop.
        x = root;
        eliminated = x + identity;
        below = team.invert(eliminated);
        above = x - identity;
        s = team.product(above, below);
        s2 = team.product(s, s);
        const real next = gap <= 0.0017400365588678501 && excess <= 1.0 ? team.norm(s2) : 0.0;
        extent = next;
        weight = weight * 2.0;
        last_gap = gap;
        last_excess = excess;
    }
    if (!(last_gap <= 0.0017400365588678501)) return false;
    if (!(last_excess <= 1.0)) return false;
    if (!(extent <= 0.056178185824721366)) return false;

    // log(x) = 2 artanh(s), whose series is s times one in s2.
    p1 = team.product(s2, s2);
    p2 = team.product(s2, p1);
    p3 = team.product(s2, p2);
    right = 0.04 * p3 + 0.043478260869565216 * p2 + 0.047619047619047616 * p1 +
        0.05263157894736842 * s2;
    p4 = team.product(p3, right);
    right = p4 + 0.058823529411764705 * p3 + 0.06666666666666667 * p2 +
        0.07692307692307693 * p1 + 0.09090909090909091 * s2;
    series = 0.1111111111111111 * p3 + 0.14285714285714285 * p2 + 0.2 * p1 +
        0.3333333333333333 * s2;
    series = series + team.product(p3, right);
    f = team.product(s, series);
    const real shift = log(center);
    f = weight * f + weight * s + shift * identity;
    if (!(team.norm(f) <= LARGEST)) return false;
    value = f;
    return true;
}
#endif

#if MATFUN_FUNCTION == 7 && MATFUN_DERIVATIVE == 1 && MATFUN_ROUTINE_BITS > 24
// the principal logarithm of A. After that comes the Frechet derivative in the direction d_a.
__device__ inline bool routine(const Team &team, const Matrix &a, const Matrix &d_a, Matrix &value, Matrix &derivative) {
    const Matrix identity = team.identity();
    Matrix above, below, d_above, d_below, d_divided, d_eliminated, d_f, d_g, d_p1, d_p2, d_p3, d_p4, d_reciprocal, d_residual, d_rest, d_right, d_root, d_s, d_s2, d_sandwich, d_series, d_signum, d_x, d_x_inverse, d_y, d_y_inverse, d_z, d_z_inverse, d_zy, direction, divided, eliminated, f, g, inverse, p1, p2, p3, p4, reciprocal, remaining, residual, rest, right, root, s, s2, sandwich, series, signum, slope, x, x_inverse, y, y_inverse, z, z_inverse, zy, zy_inverse;
    const real norm_a = team.norm(a);
    if (!(norm_a <= LARGEST)) return false;
    const real norm_d_a = team.norm(d_a);
    if (!(norm_d_a <= LARGEST)) return false;

    // A direction of the size of a keeps each derivative in the range of its matrix.
    const real stretch = sqrt(norm_a + SMALLEST_NORMAL) / sqrt(norm_d_a + SMALLEST_NORMAL);
    const real shrink = 1.0 / stretch;
    direction = stretch * d_a;
    direction = stretch * direction;

    // Refuse a matrix that a rounding of its entries could make singular.
    eliminated = a;
    inverse = team.invert(eliminated);
    if (!(team.overlap(a, inverse) * EPSILON <= 0.125)) return false;

    // Divide by the center of the spectrum, unless that is near 1.
    const real middle = sqrt(norm_a) / sqrt(team.norm(inverse));
    const real center = fabs(middle - 1.0) < 0.25 ? 1.0 : middle;
    const real factor = 1.0 / center;
    d_x = factor * direction;
    x = factor * a;

    // Take roots until s = (x - I)/(x + I) has a small square.
    d_eliminated = d_x;
    eliminated = x + identity;
    below = team.invert(eliminated);
    right = -d_eliminated;
    slope = team.product(below, right);
    d_below = team.product(slope, below);
    d_above = d_x;
    above = x - identity;
    d_s = team.product(d_above, below);
    d_s = d_s + team.product(above, d_below);
    s = team.product(above, below);
    d_s2 = team.product(d_s, s);
    d_s2 = d_s2 + team.product(s, d_s);
    s2 = team.product(s, s);
    real extent = team.norm(s2);
    real weight = 2.0;
    real last_gap = 0.0;
    real last_excess = 0.0;
    #pragma unroll 1
    for (int take_root = 0; take_root < 20 && extent > 0.056178185824721366; ++take_root) {
        d_eliminated = d_x;
        eliminated = x;
        x_inverse = team.invert(eliminated);
        right = -d_eliminated;
        slope = team.product(x_inverse, right);
        d_x_inverse = team.product(slope, x_inverse);

        // y tends to sqrt(x) and z to its inverse. Each step evens out the norms.
        const real norm_x = team.norm(x);
        const real first = sqrt(sqrt(team.norm(x_inverse)) / sqrt(norm_x));
        const real first_own = 0.5 * first;
        const real first_other = 0.5 / first;
        d_y = first_own * d_x;
        y = first_own * x + first_other * identity;
        d_z = first_other * d_x_inverse;
        z = first_other * x_inverse + first_own * identity;
        d_zy = team.product(d_z, y);
        d_zy = d_zy + team.product(z, d_y);
        zy = team.product(z, y);
        g = zy - identity;
        real gap = team.norm(g);
        real room = 0.5 / EPSILON;
        #pragma unroll 1
        for (int root_step = 0; root_step < 28 && gap > 0.0017400365588678501; ++root_step) {
            d_eliminated = d_y;
            eliminated = y;
            y_inverse = team.invert(eliminated);
            right = -d_eliminated;
            slope = team.product(y_inverse, right);
            d_y_inverse = team.product(slope, y_inverse);
            d_eliminated = d_z;
            eliminated = z;
            z_inverse = team.invert(eliminated);
            right = -d_eliminated;
            slope = team.product(z_inverse, right);
            d_z_inverse = team.product(slope, z_inverse);
            zy_inverse = team.product(y_inverse, z_inverse);
            const real step = sqrt(sqrt(team.norm(zy_inverse)) / sqrt(team.norm(zy)));
            const real step_own = 0.5 * step;
            const real step_other = 0.5 / step;
            d_y = step_own * d_y + step_other * d_z_inverse;
            y = step_own * y + step_other * z_inverse;
            d_z = step_own * d_z + step_other * d_y_inverse;
            z = step_own * z + step_other * y_inverse;
            // A step that cancels lets rounding carry an eigenvalue across the negative axis.
            room = room / sqrt(fabs(team.mean(zy_inverse)) + 8.0);
            const real doubt = room > 1.0 ? 0.0 : 1.0;
            d_zy = team.product(d_z, y);
            d_zy = d_zy + team.product(z, d_y);
            zy = team.product(z, y);
            g = zy - identity;
            gap = team.norm(g) + doubt;
        }

        // The series of (I + g)^(-1/2) - I takes y the rest of the way.
        d_g = d_zy;
        g = zy - identity;
        d_p1 = team.product(d_g, g);
        d_p1 = d_p1 + team.product(g, d_g);
        p1 = team.product(g, g);
        d_p2 = team.product(d_g, p1);
        d_p2 = d_p2 + team.product(g, d_p1);
        p2 = team.product(g, p1);
        d_right = 0.2255859375 * d_p2 - 0.24609375 * d_p1 + 0.2734375 * d_g;
        right = 0.2255859375 * p2 - 0.24609375 * p1 + 0.2734375 * g;
        d_rest = -0.3125 * d_p2 + 0.375 * d_p1 - 0.5 * d_g;
        rest = -0.3125 * p2 + 0.375 * p1 - 0.5 * g;
        d_rest = d_rest + team.product(d_p2, right);
        d_rest = d_rest + team.product(p2, d_right);
        rest = rest + team.product(p2, right);
        d_root = d_y;
        root = y;
        d_root = d_root + team.product(d_y, rest);
        d_root = d_root + team.product(y, d_rest);
        root = root + team.product(y, rest);

        // Correct the root while its residual is more than rounding explains.
        const real norm_root = team.norm(root);
        const real growth_of_root = norm_root / norm_x * norm_root < 256.0 ? norm_root / norm_x
            * norm_root : 256.0;
        const real unit = 16.0 * EPSILON + 1.1102230246251565e-16;
        d_residual = team.product(d_root, root);
        d_residual = d_residual + team.product(root, d_root);
        residual = team.product(root, root);
        d_residual = d_x - d_residual;
        residual = x - residual;
        // The derivative may be off where the root is not, so its residual counts too.
        const real defect = team.norm(d_residual);
        const real norm_slope = team.norm(d_root);
        real excess = (team.norm(residual) / norm_x / growth_of_root + defect / norm_root / (norm_slope * 2.0 + SMALLEST_NORMAL)) / unit;
        #pragma unroll 1
        for (int correct = 0; correct < 3 && excess > 0.25; ++correct) {
            // As sign tends to I, the residual tends to twice the correction.
            d_signum = d_root;
            signum = root;
            real distance = 1.0;
            #pragma unroll 1
            for (int sign_step = 0; sign_step < 28 && distance > 1e-6; ++sign_step) {
                d_eliminated = d_signum;
                eliminated = signum;
                reciprocal = team.invert(eliminated);
                right = -d_eliminated;
                slope = team.product(reciprocal, right);
                d_reciprocal = team.product(slope, reciprocal);
                const real turn = sqrt(team.norm(reciprocal)) / sqrt(team.norm(signum));
                const real turn_own = 0.5 * turn;
                const real turn_other = 0.5 / turn;
                d_divided = team.product(d_reciprocal, residual);
                d_divided = d_divided + team.product(reciprocal, d_residual);
                divided = team.product(reciprocal, residual);
                d_sandwich = team.product(d_divided, reciprocal);
                d_sandwich = d_sandwich + team.product(divided, d_reciprocal);
                sandwich = team.product(divided, reciprocal);
                d_residual = turn_own * d_residual + turn_other * d_sandwich;
                residual = turn_own * residual + turn_other * sandwich;
                d_signum = turn_own * d_signum + turn_other * d_reciprocal;
                signum = turn_own * signum + turn_other * reciprocal;
                remaining = signum - identity;
                distance = team.norm(remaining);
            }
            d_root = 0.5 * d_residual + d_root;
            root = 0.5 * residual + root;
            d_residual = team.product(d_root, root);
            d_residual = d_residual + team.product(root, d_root);
            residual = team.product(root, root);
            d_residual = d_x - d_residual;
            residual = x - residual;
            // The derivative may be off where the root is not, so its residual counts too.
            const real new_defect = team.norm(d_residual);
            const real new_norm_slope = team.norm(d_root);
            // Only a principal root has the sign I.
            excess = (team.norm(residual) / norm_x / growth_of_root + new_defect / norm_root / (new_norm_slope * 2.0 + SMALLEST_NORMAL)) / unit + distance;
        }

        // A root that fails ends the loop.
        d_x = d_root;
        x = root;
        d_eliminated = d_x;
        eliminated = x + identity;
        below = team.invert(eliminated);
        right = -d_eliminated;
        slope = team.product(below, right);
        d_below = team.product(slope, below);
        d_above = d_x;
        above = x - identity;
        d_s = team.product(d_above, below);
        d_s = d_s + team.product(above, d_below);
        s = team.product(above, below);
        d_s2 = team.product(d_s, s);
        d_s2 = d_s2 + team.product(s, d_s);
        s2 = team.product(s, s);
        const real next = gap <= 0.0017400365588678501 && excess <= 1.0 ? team.norm(s2) : 0.0;
        extent = next;
        weight = weight * 2.0;
        last_gap = gap;
        last_excess = excess;
    }
    if (!(last_gap <= 0.0017400365588678501)) return false;
    if (!(last_excess <= 1.0)) return false;
    if (!(extent <= 0.056178185824721366)) return false;

    // log(x) = 2 artanh(s), whose series is s times one in s2.
    d_p1 = team.product(d_s2, s2);
    d_p1 = d_p1 + team.product(s2, d_s2);
    p1 = team.product(s2, s2);
    d_p2 = team.product(d_s2, p1);
    d_p2 = d_p2 + team.product(s2, d_p1);
    p2 = team.product(s2, p1);
    d_p3 = team.product(d_s2, p2);
    d_p3 = d_p3 + team.product(s2, d_p2);
    p3 = team.product(s2, p2);
    d_right = 0.04 * d_p3 + 0.043478260869565216 * d_p2 + 0.047619047619047616 * d_p1 +
        0.05263157894736842 * d_s2;
    right = 0.04 * p3 + 0.043478260869565216 * p2 + 0.047619047619047616 * p1 +
        0.05263157894736842 * s2;
    d_p4 = team.product(d_p3, right);
    d_p4 = d_p4 + team.product(p3, d_right);
    p4 = team.product(p3, right);
    d_right = d_p4 + 0.058823529411764705 * d_p3 + 0.06666666666666667 * d_p2 +
        0.07692307692307693 * d_p1 + 0.09090909090909091 * d_s2;
    right = p4 + 0.058823529411764705 * p3 + 0.06666666666666667 * p2 +
        0.07692307692307693 * p1 + 0.09090909090909091 * s2;
    d_series = 0.1111111111111111 * d_p3 + 0.14285714285714285 * d_p2 + 0.2 * d_p1 +
        0.3333333333333333 * d_s2;
    series = 0.1111111111111111 * p3 + 0.14285714285714285 * p2 + 0.2 * p1 +
        0.3333333333333333 * s2;
    d_series = d_series + team.product(d_p3, right);
    d_series = d_series + team.product(p3, d_right);
    series = series + team.product(p3, right);
    d_f = team.product(d_s, series);
    d_f = d_f + team.product(s, d_series);
    f = team.product(s, series);
    const real shift = log(center);
    d_f = weight * d_f + weight * d_s;
    f = weight * f + weight * s + shift * identity;
    if (!(team.norm(f) <= LARGEST)) return false;
    d_f = shrink * d_f;
    d_f = shrink * d_f;
    if (!(team.norm(d_f) <= LARGEST)) return false;
    value = f;
    derivative = d_f;
    return true;
}
#endif

#if MATFUN_FUNCTION == 8 && MATFUN_DERIVATIVE == 0 && MATFUN_ROUTINE_BITS > 24
// the principal square root Y of A.
__device__ inline bool routine(const Team &team, const Matrix &a, const Matrix &, Matrix &value, Matrix &) {
    const Matrix identity = team.identity();
    Matrix divided, eliminated, g, inverse, p1, p2, reciprocal, remaining, residual, rest, right, root, sandwich, signum, y, y_inverse, z, z_inverse, zy, zy_inverse;
    const real norm_a = team.norm(a);
    if (!(norm_a <= LARGEST)) return false;

    // Refuse a matrix that a rounding of its entries could make singular.
    eliminated = a;
    inverse = team.invert(eliminated);
    if (!(team.overlap(a, inverse) * EPSILON <= 0.125)) return false;

    // y tends to sqrt(x) and z to its inverse. Each step evens out the norms.
    const real norm_x = team.norm(a);
    const real first = sqrt(sqrt(team.norm(inverse)) / sqrt(norm_x));
    const real first_own = 0.5 * first;
    const real first_other = 0.5 / first;
    y = first_own * a + first_other * identity;
    z = first_other * inverse + first_own * identity;
    zy = team.product(z, y);
    g = zy - identity;
    real gap = team.norm(g);
    real room = 0.5 / EPSILON;
    #pragma unroll 1
    for (int root_step = 0; root_step < 28 && gap > 0.0017400365588678501; ++root_step) {
        eliminated = y;
        y_inverse = team.invert(eliminated);
        eliminated = z;
        z_inverse = team.invert(eliminated);
        zy_inverse = team.product(y_inverse, z_inverse);
        const real step = sqrt(sqrt(team.norm(zy_inverse)) / sqrt(team.norm(zy)));
        const real step_own = 0.5 * step;
        const real step_other = 0.5 / step;
        y = step_own * y + step_other * z_inverse;
        z = step_own * z + step_other * y_inverse;
        // A step that cancels lets rounding carry an eigenvalue across the negative axis.
        room = room / sqrt(fabs(team.mean(zy_inverse)) + 8.0);
        const real doubt = room > 1.0 ? 0.0 : 1.0;
        zy = team.product(z, y);
        g = zy - identity;
        gap = team.norm(g) + doubt;
    }

    // The series of (I + g)^(-1/2) - I takes y the rest of the way.
    g = zy - identity;
    p1 = team.product(g, g);
    p2 = team.product(g, p1);
    right = 0.2255859375 * p2 - 0.24609375 * p1 + 0.2734375 * g;
    rest = -0.3125 * p2 + 0.375 * p1 - 0.5 * g;
    rest = rest + team.product(p2, right);
    root = y;
    root = root + team.product(y, rest);

    // Correct the root while its residual is more than rounding explains.
    const real norm_root = team.norm(root);
    const real growth_of_root = norm_root / norm_x * norm_root < 256.0 ? norm_root / norm_x *
        norm_root : 256.0;
    const real unit = 16.0 * EPSILON + 1.1102230246251565e-16;
    residual = team.product(root, root);
    residual = a - residual;
    real excess = team.norm(residual) / norm_x / growth_of_root / unit;
    #pragma unroll 1
    for (int correct = 0; correct < 3 && excess > 0.25; ++correct) {
        // As sign tends to I, the residual tends to twice the correction.
        signum = root;
        real distance = 1.0;
        #pragma unroll 1
        for (int sign_step = 0; sign_step < 28 && distance > 1e-6; ++sign_step) {
            eliminated = signum;
            reciprocal = team.invert(eliminated);
            const real turn = sqrt(team.norm(reciprocal)) / sqrt(team.norm(signum));
            const real turn_own = 0.5 * turn;
            const real turn_other = 0.5 / turn;
            divided = team.product(reciprocal, residual);
            sandwich = team.product(divided, reciprocal);
            residual = turn_own * residual + turn_other * sandwich;
            signum = turn_own * signum + turn_other * reciprocal;
            remaining = signum - identity;
            distance = team.norm(remaining);
        }
        root = 0.5 * residual + root;
        residual = team.product(root, root);
        residual = a - residual;
        // Only a principal root has the sign I.
        excess = team.norm(residual) / norm_x / growth_of_root / unit + distance;
    }
    if (!(gap <= 0.0017400365588678501)) return false;
    if (!(excess <= 1.0)) return false;
    if (!(team.norm(root) <= LARGEST)) return false;
    value = root;
    return true;
}
#endif

#if MATFUN_FUNCTION == 8 && MATFUN_DERIVATIVE == 1 && MATFUN_ROUTINE_BITS > 24
// the principal square root Y of A. After that comes the Frechet derivative in the direction d_a.
__device__ inline bool routine(const Team &team, const Matrix &a, const Matrix &d_a, Matrix &value, Matrix &derivative) {
    const Matrix identity = team.identity();
    Matrix d_divided, d_eliminated, d_g, d_inverse, d_p1, d_p2, d_reciprocal, d_residual, d_rest, d_right, d_root, d_sandwich, d_signum, d_y, d_y_inverse, d_z, d_z_inverse, d_zy, direction, divided, eliminated, g, inverse, p1, p2, reciprocal, remaining, residual, rest, right, root, sandwich, signum, slope, y, y_inverse, z, z_inverse, zy, zy_inverse;
    const real norm_a = team.norm(a);
    if (!(norm_a <= LARGEST)) return false;
    const real norm_d_a = team.norm(d_a);
    if (!(norm_d_a <= LARGEST)) return false;

    // A direction of the size of a keeps each derivative in the range of its matrix.
    const real stretch = sqrt(norm_a + SMALLEST_NORMAL) / sqrt(norm_d_a + SMALLEST_NORMAL);
    const real shrink = 1.0 / stretch;
    direction = stretch * d_a;
    direction = stretch * direction;

    // Refuse a matrix that a rounding of its entries could make singular.
    d_eliminated = direction;
    eliminated = a;
    inverse = team.invert(eliminated);
    right = -d_eliminated;
    slope = team.product(inverse, right);
    d_inverse = team.product(slope, inverse);
    if (!(team.overlap(a, inverse) * EPSILON <= 0.125)) return false;

    // y tends to sqrt(x) and z to its inverse. Each step evens out the norms.
    const real norm_x = team.norm(a);
    const real first = sqrt(sqrt(team.norm(inverse)) / sqrt(norm_x));
    const real first_own = 0.5 * first;
    const real first_other = 0.5 / first;
    d_y = first_own * direction;
    y = first_own * a + first_other * identity;
    d_z = first_other * d_inverse;
    z = first_other * inverse + first_own * identity;
    d_zy = team.product(d_z, y);
    d_zy = d_zy + team.product(z, d_y);
    zy = team.product(z, y);
    g = zy - identity;
    real gap = team.norm(g);
    real room = 0.5 / EPSILON;
    #pragma unroll 1
    for (int root_step = 0; root_step < 28 && gap > 0.0017400365588678501; ++root_step) {
        d_eliminated = d_y;
        eliminated = y;
        y_inverse = team.invert(eliminated);
        right = -d_eliminated;
        slope = team.product(y_inverse, right);
        d_y_inverse = team.product(slope, y_inverse);
        d_eliminated = d_z;
        eliminated = z;
        z_inverse = team.invert(eliminated);
        right = -d_eliminated;
        slope = team.product(z_inverse, right);
        d_z_inverse = team.product(slope, z_inverse);
        zy_inverse = team.product(y_inverse, z_inverse);
        const real step = sqrt(sqrt(team.norm(zy_inverse)) / sqrt(team.norm(zy)));
        const real step_own = 0.5 * step;
        const real step_other = 0.5 / step;
        d_y = step_own * d_y + step_other * d_z_inverse;
        y = step_own * y + step_other * z_inverse;
        d_z = step_own * d_z + step_other * d_y_inverse;
        z = step_own * z + step_other * y_inverse;
        // A step that cancels lets rounding carry an eigenvalue across the negative axis.
        room = room / sqrt(fabs(team.mean(zy_inverse)) + 8.0);
        const real doubt = room > 1.0 ? 0.0 : 1.0;
        d_zy = team.product(d_z, y);
        d_zy = d_zy + team.product(z, d_y);
        zy = team.product(z, y);
        g = zy - identity;
        gap = team.norm(g) + doubt;
    }

    // The series of (I + g)^(-1/2) - I takes y the rest of the way.
    d_g = d_zy;
    g = zy - identity;
    d_p1 = team.product(d_g, g);
    d_p1 = d_p1 + team.product(g, d_g);
    p1 = team.product(g, g);
    d_p2 = team.product(d_g, p1);
    d_p2 = d_p2 + team.product(g, d_p1);
    p2 = team.product(g, p1);
    d_right = 0.2255859375 * d_p2 - 0.24609375 * d_p1 + 0.2734375 * d_g;
    right = 0.2255859375 * p2 - 0.24609375 * p1 + 0.2734375 * g;
    d_rest = -0.3125 * d_p2 + 0.375 * d_p1 - 0.5 * d_g;
    rest = -0.3125 * p2 + 0.375 * p1 - 0.5 * g;
    d_rest = d_rest + team.product(d_p2, right);
    d_rest = d_rest + team.product(p2, d_right);
    rest = rest + team.product(p2, right);
    d_root = d_y;
    root = y;
    d_root = d_root + team.product(d_y, rest);
    d_root = d_root + team.product(y, d_rest);
    root = root + team.product(y, rest);

    // Correct the root while its residual is more than rounding explains.
    const real norm_root = team.norm(root);
    const real growth_of_root = norm_root / norm_x * norm_root < 256.0 ? norm_root / norm_x *
        norm_root : 256.0;
    const real unit = 16.0 * EPSILON + 1.1102230246251565e-16;
    d_residual = team.product(d_root, root);
    d_residual = d_residual + team.product(root, d_root);
    residual = team.product(root, root);
    d_residual = direction - d_residual;
    residual = a - residual;
    // The derivative may be off where the root is not, so its residual counts too.
    const real defect = team.norm(d_residual);
    const real norm_slope = team.norm(d_root);
    real excess = (team.norm(residual) / norm_x / growth_of_root + defect / norm_root / (norm_slope * 2.0 + SMALLEST_NORMAL)) / unit;
    #pragma unroll 1
    for (int correct = 0; correct < 3 && excess > 0.25; ++correct) {
        // As sign tends to I, the residual tends to twice the correction.
        d_signum = d_root;
        signum = root;
        real distance = 1.0;
        #pragma unroll 1
        for (int sign_step = 0; sign_step < 28 && distance > 1e-6; ++sign_step) {
            d_eliminated = d_signum;
            eliminated = signum;
            reciprocal = team.invert(eliminated);
            right = -d_eliminated;
            slope = team.product(reciprocal, right);
            d_reciprocal = team.product(slope, reciprocal);
            const real turn = sqrt(team.norm(reciprocal)) / sqrt(team.norm(signum));
            const real turn_own = 0.5 * turn;
            const real turn_other = 0.5 / turn;
            d_divided = team.product(d_reciprocal, residual);
            d_divided = d_divided + team.product(reciprocal, d_residual);
            divided = team.product(reciprocal, residual);
            d_sandwich = team.product(d_divided, reciprocal);
            d_sandwich = d_sandwich + team.product(divided, d_reciprocal);
            sandwich = team.product(divided, reciprocal);
            d_residual = turn_own * d_residual + turn_other * d_sandwich;
            residual = turn_own * residual + turn_other * sandwich;
            d_signum = turn_own * d_signum + turn_other * d_reciprocal;
            signum = turn_own * signum + turn_other * reciprocal;
            remaining = signum - identity;
            distance = team.norm(remaining);
        }
        d_root = 0.5 * d_residual + d_root;
        root = 0.5 * residual + root;
        d_residual = team.product(d_root, root);
        d_residual = d_residual + team.product(root, d_root);
        residual = team.product(root, root);
        d_residual = direction - d_residual;
        residual = a - residual;
        // The derivative may be off where the root is not, so its residual counts too.
        const real new_defect = team.norm(d_residual);
        const real new_norm_slope = team.norm(d_root);
        // Only a principal root has the sign I.
        excess = (team.norm(residual) / norm_x / growth_of_root + new_defect / norm_root / (new_norm_slope * 2.0 + SMALLEST_NORMAL)) / unit + distance;
    }
    if (!(gap <= 0.0017400365588678501)) return false;
    if (!(excess <= 1.0)) return false;
    if (!(team.norm(root) <= LARGEST)) return false;
    d_root = shrink * d_root;
    d_root = shrink * d_root;
    if (!(team.norm(d_root) <= LARGEST)) return false;
    value = root;
    derivative = d_root;
    return true;
}
#endif

#if MATFUN_FUNCTION == 9 && MATFUN_DERIVATIVE == 0 && MATFUN_ROUTINE_BITS > 24
// the inverse of the principal square root Y of A.
__device__ inline bool routine(const Team &team, const Matrix &a, const Matrix &, Matrix &value, Matrix &) {
    const Matrix identity = team.identity();
    Matrix divided, eliminated, f, g, inverse, p1, p2, reciprocal, remaining, residual, rest, right, root, sandwich, signum, y, y_inverse, z, z_inverse, zy, zy_inverse;
    const real norm_a = team.norm(a);
    if (!(norm_a <= LARGEST)) return false;

    // Refuse a matrix that a rounding of its entries could make singular.
    eliminated = a;
    inverse = team.invert(eliminated);
    if (!(team.overlap(a, inverse) * EPSILON <= 0.125)) return false;

    // y tends to sqrt(x) and z to its inverse. Each step evens out the norms.
    const real norm_x = team.norm(a);
    const real first = sqrt(sqrt(team.norm(inverse)) / sqrt(norm_x));
    const real first_own = 0.5 * first;
    const real first_other = 0.5 / first;
    y = first_own * a + first_other * identity;
    z = first_other * inverse + first_own * identity;
    zy = team.product(z, y);
    g = zy - identity;
    real gap = team.norm(g);
    real room = 0.5 / EPSILON;
    #pragma unroll 1
    for (int root_step = 0; root_step < 28 && gap > 0.0017400365588678501; ++root_step) {
        eliminated = y;
        y_inverse = team.invert(eliminated);
        eliminated = z;
        z_inverse = team.invert(eliminated);
        zy_inverse = team.product(y_inverse, z_inverse);
        const real step = sqrt(sqrt(team.norm(zy_inverse)) / sqrt(team.norm(zy)));
        const real step_own = 0.5 * step;
        const real step_other = 0.5 / step;
        y = step_own * y + step_other * z_inverse;
        z = step_own * z + step_other * y_inverse;
        // A step that cancels lets rounding carry an eigenvalue across the negative axis.
        room = room / sqrt(fabs(team.mean(zy_inverse)) + 8.0);
        const real doubt = room > 1.0 ? 0.0 : 1.0;
        zy = team.product(z, y);
        g = zy - identity;
        gap = team.norm(g) + doubt;
    }

    // The series of (I + g)^(-1/2) - I takes y the rest of the way.
    g = zy - identity;
    p1 = team.product(g, g);
    p2 = team.product(g, p1);
    right = 0.2255859375 * p2 - 0.24609375 * p1 + 0.2734375 * g;
    rest = -0.3125 * p2 + 0.375 * p1 - 0.5 * g;
    rest = rest + team.product(p2, right);
    root = y;
    root = root + team.product(y, rest);

    // Correct the root while its residual is more than rounding explains.
    const real norm_root = team.norm(root);
    const real growth_of_root = norm_root / norm_x * norm_root < 256.0 ? norm_root / norm_x *
        norm_root : 256.0;
    const real unit = 16.0 * EPSILON + 1.1102230246251565e-16;
    residual = team.product(root, root);
    residual = a - residual;
    real excess = team.norm(residual) / norm_x / growth_of_root / unit;
    #pragma unroll 1
    for (int correct = 0; correct < 3 && excess > 0.25; ++correct) {
        // As sign tends to I, the residual tends to twice the correction.
        signum = root;
        real distance = 1.0;
        #pragma unroll 1
        for (int sign_step = 0; sign_step < 28 && distance > 1e-6; ++sign_step) {
            eliminated = signum;
            reciprocal = team.invert(eliminated);
            const real turn = sqrt(team.norm(reciprocal)) / sqrt(team.norm(signum));
            const real turn_own = 0.5 * turn;
            const real turn_other = 0.5 / turn;
            divided = team.product(reciprocal, residual);
            sandwich = team.product(divided, reciprocal);
            residual = turn_own * residual + turn_other * sandwich;
            signum = turn_own * signum + turn_other * reciprocal;
            remaining = signum - identity;
            distance = team.norm(remaining);
        }
        root = 0.5 * residual + root;
        residual = team.product(root, root);
        residual = a - residual;
        // Only a principal root has the sign I.
        excess = team.norm(residual) / norm_x / growth_of_root / unit + distance;
    }
    if (!(gap <= 0.0017400365588678501)) return false;
    if (!(excess <= 1.0)) return false;
    eliminated = root;
    f = team.invert(eliminated);
    if (!(team.norm(f) <= LARGEST)) return false;
    value = f;
    return true;
}
#endif

#if MATFUN_FUNCTION == 9 && MATFUN_DERIVATIVE == 1 && MATFUN_ROUTINE_BITS > 24
// the inverse of the principal square root Y of A. After that comes the Frechet derivative in the direction d_a.
__device__ inline bool routine(const Team &team, const Matrix &a, const Matrix &d_a, Matrix &value, Matrix &derivative) {
    const Matrix identity = team.identity();
    Matrix d_divided, d_eliminated, d_f, d_g, d_inverse, d_p1, d_p2, d_reciprocal, d_residual, d_rest, d_right, d_root, d_sandwich, d_signum, d_y, d_y_inverse, d_z, d_z_inverse, d_zy, direction, divided, eliminated, f, g, inverse, p1, p2, reciprocal, remaining, residual, rest, right, root, sandwich, signum, slope, y, y_inverse, z, z_inverse, zy, zy_inverse;
    const real norm_a = team.norm(a);
    if (!(norm_a <= LARGEST)) return false;
    const real norm_d_a = team.norm(d_a);
    if (!(norm_d_a <= LARGEST)) return false;

    // A direction of the size of a keeps each derivative in the range of its matrix.
    const real stretch = sqrt(norm_a + SMALLEST_NORMAL) / sqrt(norm_d_a + SMALLEST_NORMAL);
    const real shrink = 1.0 / stretch;
    direction = stretch * d_a;
    direction = stretch * direction;

    // Refuse a matrix that a rounding of its entries could make singular.
    d_eliminated = direction;
    eliminated = a;
    inverse = team.invert(eliminated);
    right = -d_eliminated;
    slope = team.product(inverse, right);
    d_inverse = team.product(slope, inverse);
    if (!(team.overlap(a, inverse) * EPSILON <= 0.125)) return false;

    // y tends to sqrt(x) and z to its inverse. Each step evens out the norms.
    const real norm_x = team.norm(a);
    const real first = sqrt(sqrt(team.norm(inverse)) / sqrt(norm_x));
    const real first_own = 0.5 * first;
    const real first_other = 0.5 / first;
    d_y = first_own * direction;
    y = first_own * a + first_other * identity;
    d_z = first_other * d_inverse;
    z = first_other * inverse + first_own * identity;
    d_zy = team.product(d_z, y);
    d_zy = d_zy + team.product(z, d_y);
    zy = team.product(z, y);
    g = zy - identity;
    real gap = team.norm(g);
    real room = 0.5 / EPSILON;
    #pragma unroll 1
    for (int root_step = 0; root_step < 28 && gap > 0.0017400365588678501; ++root_step) {
        d_eliminated = d_y;
        eliminated = y;
        y_inverse = team.invert(eliminated);
        right = -d_eliminated;
        slope = team.product(y_inverse, right);
        d_y_inverse = team.product(slope, y_inverse);
        d_eliminated = d_z;
        eliminated = z;
        z_inverse = team.invert(eliminated);
        right = -d_eliminated;
        slope = team.product(z_inverse, right);
        d_z_inverse = team.product(slope, z_inverse);
        zy_inverse = team.product(y_inverse, z_inverse);
        const real step = sqrt(sqrt(team.norm(zy_inverse)) / sqrt(team.norm(zy)));
        const real step_own = 0.5 * step;
        const real step_other = 0.5 / step;
        d_y = step_own * d_y + step_other * d_z_inverse;
        y = step_own * y + step_other * z_inverse;
        d_z = step_own * d_z + step_other * d_y_inverse;
        z = step_own * z + step_other * y_inverse;
        // A step that cancels lets rounding carry an eigenvalue across the negative axis.
        room = room / sqrt(fabs(team.mean(zy_inverse)) + 8.0);
        const real doubt = room > 1.0 ? 0.0 : 1.0;
        d_zy = team.product(d_z, y);
        d_zy = d_zy + team.product(z, d_y);
        zy = team.product(z, y);
        g = zy - identity;
        gap = team.norm(g) + doubt;
    }

    // The series of (I + g)^(-1/2) - I takes y the rest of the way.
    d_g = d_zy;
    g = zy - identity;
    d_p1 = team.product(d_g, g);
    d_p1 = d_p1 + team.product(g, d_g);
    p1 = team.product(g, g);
    d_p2 = team.product(d_g, p1);
    d_p2 = d_p2 + team.product(g, d_p1);
    p2 = team.product(g, p1);
    d_right = 0.2255859375 * d_p2 - 0.24609375 * d_p1 + 0.2734375 * d_g;
    right = 0.2255859375 * p2 - 0.24609375 * p1 + 0.2734375 * g;
    d_rest = -0.3125 * d_p2 + 0.375 * d_p1 - 0.5 * d_g;
    rest = -0.3125 * p2 + 0.375 * p1 - 0.5 * g;
    d_rest = d_rest + team.product(d_p2, right);
    d_rest = d_rest + team.product(p2, d_right);
    rest = rest + team.product(p2, right);
    d_root = d_y;
    root = y;
    d_root = d_root + team.product(d_y, rest);
    d_root = d_root + team.product(y, d_rest);
    root = root + team.product(y, rest);

    // Correct the root while its residual is more than rounding explains.
    const real norm_root = team.norm(root);
    const real growth_of_root = norm_root / norm_x * norm_root < 256.0 ? norm_root / norm_x *
        norm_root : 256.0;
    const real unit = 16.0 * EPSILON + 1.1102230246251565e-16;
    d_residual = team.product(d_root, root);
    d_residual = d_residual + team.product(root, d_root);
    residual = team.product(root, root);
    d_residual = direction - d_residual;
    residual = a - residual;
    // The derivative may be off where the root is not, so its residual counts too.
    const real defect = team.norm(d_residual);
    const real norm_slope = team.norm(d_root);
    real excess = (team.norm(residual) / norm_x / growth_of_root + defect / norm_root / (norm_slope * 2.0 + SMALLEST_NORMAL)) / unit;
    #pragma unroll 1
    for (int correct = 0; correct < 3 && excess > 0.25; ++correct) {
        // As sign tends to I, the residual tends to twice the correction.
        d_signum = d_root;
        signum = root;
        real distance = 1.0;
        #pragma unroll 1
        for (int sign_step = 0; sign_step < 28 && distance > 1e-6; ++sign_step) {
            d_eliminated = d_signum;
            eliminated = signum;
            reciprocal = team.invert(eliminated);
            right = -d_eliminated;
            slope = team.product(reciprocal, right);
            d_reciprocal = team.product(slope, reciprocal);
            const real turn = sqrt(team.norm(reciprocal)) / sqrt(team.norm(signum));
            const real turn_own = 0.5 * turn;
            const real turn_other = 0.5 / turn;
            d_divided = team.product(d_reciprocal, residual);
            d_divided = d_divided + team.product(reciprocal, d_residual);
            divided = team.product(reciprocal, residual);
            d_sandwich = team.product(d_divided, reciprocal);
            d_sandwich = d_sandwich + team.product(divided, d_reciprocal);
            sandwich = team.product(divided, reciprocal);
            d_residual = turn_own * d_residual + turn_other * d_sandwich;
            residual = turn_own * residual + turn_other * sandwich;
            d_signum = turn_own * d_signum + turn_other * d_reciprocal;
            signum = turn_own * signum + turn_other * reciprocal;
            remaining = signum - identity;
            distance = team.norm(remaining);
        }
        d_root = 0.5 * d_residual + d_root;
        root = 0.5 * residual + root;
        d_residual = team.product(d_root, root);
        d_residual = d_residual + team.product(root, d_root);
        residual = team.product(root, root);
        d_residual = direction - d_residual;
        residual = a - residual;
        // The derivative may be off where the root is not, so its residual counts too.
        const real new_defect = team.norm(d_residual);
        const real new_norm_slope = team.norm(d_root);
        // Only a principal root has the sign I.
        excess = (team.norm(residual) / norm_x / growth_of_root + new_defect / norm_root / (new_norm_slope * 2.0 + SMALLEST_NORMAL)) / unit + distance;
    }
    if (!(gap <= 0.0017400365588678501)) return false;
    if (!(excess <= 1.0)) return false;
    d_eliminated = d_root;
    eliminated = root;
    f = team.invert(eliminated);
    right = -d_eliminated;
    slope = team.product(f, right);
    d_f = team.product(slope, f);
    if (!(team.norm(f) <= LARGEST)) return false;
    d_f = shrink * d_f;
    d_f = shrink * d_f;
    if (!(team.norm(d_f) <= LARGEST)) return false;
    value = f;
    derivative = d_f;
    return true;
}
#endif

#if MATFUN_FLOOR && defined(MATFUN_RETRY) && MATFUN_DERIVATIVE == 0
// A, with its smaller eigenvalues raised to the floor.
__device__ inline bool raised(const Team &team, const Matrix &a, const Matrix &, Matrix &value, Matrix &) {
    const Matrix identity = team.identity();
    Matrix b, f, next, right, s, s2, s4;
    const real norm_a = team.norm(a);
    if (!(norm_a <= LARGEST)) return false;
    b = a - team.floor * identity;
    const real factor = 1.0 / (team.norm(b) + SMALLEST_NORMAL);
    s = factor * b;
    real gap = 1.0;
    #pragma unroll 1
    for (int pass = 0; pass < 13 && gap > 0.25; ++pass) {
        s2 = team.product(s, s);
        s4 = team.product(s2, s2);
        right = 8.307929207903845 * s4 - 11.446450533824102 * s2 + 4.079381890095413 * identity;
        next = team.product(s, right);
        s = next;
        s2 = team.product(s, s);
        s4 = team.product(s2, s2);
        right = 8.210733287589438 * s4 - 11.334403960969984 * s2 + 4.065221672466812 * identity;
        next = team.product(s, right);
        s = next;
        s2 = team.product(s, s);
        s4 = team.product(s2, s2);
        right = 5.925656305722861 * s4 - 8.66454268111569 * s2 + 3.6963003349998913 * identity;
        next = team.product(s, right);
        s = next;
        s2 = team.product(s, s);
        s4 = team.product(s2, s2);
        right = 1.9067190507058076 * s4 - 3.633281693622966 * s2 + 2.710470476021902 * identity;
        next = team.product(s, right);
        s = next;
        s2 = team.product(s, s);
        s4 = team.product(s2, s2);
        right = 0.375 * s4 - 1.25 * s2 + 1.875 * identity;
        next = team.product(s, right);
        s = next;
        s2 = team.product(s, s);
        s2 = s2 - identity;
        gap = team.norm(s2);
    }
    const real always = 1.0;
    #pragma unroll 1
    for (int finish = 0; finish < 5 && always > 0.0; ++finish) {
        s2 = team.product(s, s);
        s4 = team.product(s2, s2);
        right = 0.375 * s4 - 1.25 * s2 + 1.875 * identity;
        next = team.product(s, right);
        s = next;
    }
    f = b;
    f = f + team.product(b, s);
    f = 0.5 * f + team.floor * identity;
    value = f;
    return true;
}
#endif

#if MATFUN_FLOOR && defined(MATFUN_RETRY) && MATFUN_DERIVATIVE == 1
// A, with its smaller eigenvalues raised to the floor. After that comes the Frechet derivative in the direction d_a.
__device__ inline bool raised(const Team &team, const Matrix &a, const Matrix &d_a, Matrix &value, Matrix &derivative) {
    const Matrix identity = team.identity();
    Matrix b, d_b, d_f, d_next, d_right, d_s, d_s2, d_s4, f, next, right, s, s2, s4;
    const real norm_a = team.norm(a);
    if (!(norm_a <= LARGEST)) return false;
    const real norm_d_a = team.norm(d_a);
    if (!(norm_d_a <= LARGEST)) return false;
    d_b = d_a;
    b = a - team.floor * identity;
    const real factor = 1.0 / (team.norm(b) + SMALLEST_NORMAL);
    d_s = factor * d_b;
    s = factor * b;
    real gap = 1.0;
    #pragma unroll 1
    for (int pass = 0; pass < 13 && gap > 0.25; ++pass) {
        d_s2 = team.product(d_s, s);
        d_s2 = d_s2 + team.product(s, d_s);
        s2 = team.product(s, s);
        d_s4 = team.product(d_s2, s2);
        d_s4 = d_s4 + team.product(s2, d_s2);
        s4 = team.product(s2, s2);
        d_right = 8.307929207903845 * d_s4 - 11.446450533824102 * d_s2;
        right = 8.307929207903845 * s4 - 11.446450533824102 * s2 + 4.079381890095413 * identity;
        d_next = team.product(d_s, right);
        d_next = d_next + team.product(s, d_right);
        next = team.product(s, right);
        d_s = d_next;
        s = next;
        d_s2 = team.product(d_s, s);
        d_s2 = d_s2 + team.product(s, d_s);
        s2 = team.product(s, s);
        d_s4 = team.product(d_s2, s2);
        d_s4 = d_s4 + team.product(s2, d_s2);
        s4 = team.product(s2, s2);
        d_right = 8.210733287589438 * d_s4 - 11.334403960969984 * d_s2;
        right = 8.210733287589438 * s4 - 11.334403960969984 * s2 + 4.065221672466812 * identity;
        d_next = team.product(d_s, right);
        d_next = d_next + team.product(s, d_right);
        next = team.product(s, right);
        d_s = d_next;
        s = next;
        d_s2 = team.product(d_s, s);
        d_s2 = d_s2 + team.product(s, d_s);
        s2 = team.product(s, s);
        d_s4 = team.product(d_s2, s2);
        d_s4 = d_s4 + team.product(s2, d_s2);
        s4 = team.product(s2, s2);
        d_right = 5.925656305722861 * d_s4 - 8.66454268111569 * d_s2;
        right = 5.925656305722861 * s4 - 8.66454268111569 * s2 + 3.6963003349998913 * identity;
        d_next = team.product(d_s, right);
        d_next = d_next + team.product(s, d_right);
        next = team.product(s, right);
        d_s = d_next;
        s = next;
        d_s2 = team.product(d_s, s);
        d_s2 = d_s2 + team.product(s, d_s);
        s2 = team.product(s, s);
        d_s4 = team.product(d_s2, s2);
        d_s4 = d_s4 + team.product(s2, d_s2);
        s4 = team.product(s2, s2);
        d_right = 1.9067190507058076 * d_s4 - 3.633281693622966 * d_s2;
        right = 1.9067190507058076 * s4 - 3.633281693622966 * s2 + 2.710470476021902 * identity;
        d_next = team.product(d_s, right);
        d_next = d_next + team.product(s, d_right);
        next = team.product(s, right);
        d_s = d_next;
        s = next;
        d_s2 = team.product(d_s, s);
        d_s2 = d_s2 + team.product(s, d_s);
        s2 = team.product(s, s);
        d_s4 = team.product(d_s2, s2);
        d_s4 = d_s4 + team.product(s2, d_s2);
        s4 = team.product(s2, s2);
        d_right = 0.375 * d_s4 - 1.25 * d_s2;
        right = 0.375 * s4 - 1.25 * s2 + 1.875 * identity;
        d_next = team.product(d_s, right);
        d_next = d_next + team.product(s, d_right);
        next = team.product(s, right);
        d_s = d_next;
        s = next;
        s2 = team.product(s, s);
        s2 = s2 - identity;
        gap = team.norm(s2);
    }
    const real always = 1.0;
    #pragma unroll 1
    for (int finish = 0; finish < 5 && always > 0.0; ++finish) {
        d_s2 = team.product(d_s, s);
        d_s2 = d_s2 + team.product(s, d_s);
        s2 = team.product(s, s);
        d_s4 = team.product(d_s2, s2);
        d_s4 = d_s4 + team.product(s2, d_s2);
        s4 = team.product(s2, s2);
        d_right = 0.375 * d_s4 - 1.25 * d_s2;
        right = 0.375 * s4 - 1.25 * s2 + 1.875 * identity;
        d_next = team.product(d_s, right);
        d_next = d_next + team.product(s, d_right);
        next = team.product(s, right);
        d_s = d_next;
        s = next;
    }
    d_f = d_b;
    f = b;
    d_f = d_f + team.product(d_b, s);
    d_f = d_f + team.product(b, d_s);
    f = f + team.product(b, s);
    d_f = 0.5 * d_f;
    f = 0.5 * f + team.floor * identity;
    if (!(team.norm(d_f) <= LARGEST)) return false;
    value = f;
    derivative = d_f;
    return true;
}
#endif

// The kernel for members up to 16×16, around the routine that MATFUN_FUNCTION selects.
//
// In the working precision it keeps only the results that rounding cannot have harmed, and leaves NaN for the
// others. Compiled with more MATFUN_BITS and with MATFUN_RETRY, it computes those again.

#define IS_DEFINITE (MATFUN_FUNCTION >= FUNCTION_LOG)
#define IS_TRIGONOMETRIC (MATFUN_FUNCTION >= FUNCTION_COS && !IS_DEFINITE)
#define IS_EXPONENTIAL (MATFUN_FUNCTION < FUNCTION_COS)

__device__ inline Matrix load(const Team &team, const stored *member) {
    return each([&](int k) { return widen(member[team.index(k)]); });
}

// Whether logarithms and roots take it.
__device__ inline bool is_hermitian(const Team &team, const Matrix &a) {
    const Matrix faults = team.from(a, a, [&](const entry *x, const entry *, int i, int j) {
        const int n = team.n;
        return make(!mirrors(x[i + j * n], x[j + i * n], x[i * (n + 1)], x[j * (n + 1)]), 0);
    });
    return !team.any([&](int k) { return re(faults.at[k]) != 0; });
}

// Writes the result if it `stands` and fits, and says whether it did.
__device__ inline bool store(const Team &team, const Matrix &a, Matrix result, bool stands, stored *member) {
#if IS_EXPONENTIAL && MATFUN_FUNCTION != FUNCTION_EXPM1 && !MATFUN_DERIVATIVE
    if (team.any([&](int k) { return is_stray(result.at[k]); }) &&
        !team.any([&](int k) { return !team.on_diagonal(k) && !is_rate(a.at[k]); })) {
        EACH_OWN(k) if (is_stray(result.at[k])) result.at[k] = entry{};
    }
#endif
    stands = stands && !team.any([&](int k) { return !is_finite(widen(narrow(result.at[k]))); });
    EACH_OWN(k) member[team.index(k)] = stands ? narrow(result.at[k]) : failed_entry();
    return stands;
}

#ifndef MATFUN_RETRY
// Whether the working precision may serve. If small entries need more halvings than the routine plans, it sets them.
__device__ inline bool is_easy(Team &team, const Matrix &a, real norm) {
#if IS_DEFINITE
    // Mixed units need more than an error that is small in norm.
    constexpr real MOST_GRADING = 16;
    const real most = team.largest([&](int k) { return size(a.at[k]); });
    const real least = team.least([&](int k) { return team.on_diagonal(k) ? re(a.at[k]) : most; });
    // A floor must hold no eigenvalue.
    return norm <= LARGEST && most <= MOST_GRADING * least && is_hermitian(team, a) &&
           (!MATFUN_FLOOR || team.floor * team.norm(team.invert(a)) <= 1);
#else
#if IS_TRIGONOMETRIC || MATFUN_DERIVATIVE
    // An entry that is d steps away starts at the power d, and in a derivative the walks are twice as long.
    if (team.evenness(a, Matrix{}) < real(0x1p-9)) {
        team.spare = MATFUN_DERIVATIVE + (IS_TRIGONOMETRIC ? ilogb(real(team.n)) + 1 : 0);
    }
#endif
    return norm <= real(MATFUN_FUNCTION == FUNCTION_EXP ? TAME_NORM : HARMLESS_NORM);
#endif
}

// Whether the value F of an easy argument of this norm shows that it has lost nothing.
__device__ inline bool is_sure(const Team &team, const Matrix &f, real norm) {
#if MATFUN_FUNCTION == FUNCTION_EXP
    // Far from normal, the result dwarfs its trace.
    return norm <= real(HARMLESS_NORM) || team.norm(f) <= real(TAME_RESULT) * team.n * fabs(team.mean(f));
#elif IS_TRIGONOMETRIC
    // Near a peak the condition is small, yet each doubling doubles the error. F² ∓ I has the squares of the slopes.
    const real peak = MATFUN_FUNCTION == FUNCTION_SINH ? -1 : 1;
    return norm <= 2 || fabs(team.mean(team.product(f, f)) - peak) > real(0.0625);
#else
    return true;
#endif
}

__device__ inline bool compute(Team team, const stored *member, const stored *direction, stored *result) {
    const Matrix a = load(team, member);
    const real norm = team.norm(a);
    Matrix f{}, slope{};
    const bool stands = is_easy(team, a, norm) &&
                        routine(team, a, MATFUN_DERIVATIVE ? load(team, direction) : a, f, slope) && is_sure(team, f, norm);
    return store(team, a, MATFUN_DERIVATIVE ? slope : f, stands, result);
}

#else
__shared__ entry shared_diagonal[16];
__shared__ int shared_units[32];
// Those of the two runs, and the value beside a derivative.
__shared__ entry shared_results[3][MOST_THREADS];

// The result stands if a second run on a nudged argument agrees. The schemes have coefficients of 53 bits, and
// further halvings make their errors as small as those of rounding.
__device__ inline bool compute(Team team, const stored *member, const stored *direction, stored *result) {
    constexpr real BALANCED_FROM = 1024;
    const int row = team.row(0), column = team.column(0);
    find_diagonal(member, team.n, IS_EXPONENTIAL, shared_diagonal);
    find_units(member, team.n, !IS_DEFINITE && !MATFUN_DERIVATIVE && team.norm(load(team, member)) > BALANCED_FROM, shared_units);
    const int change = shared_units[column] - shared_units[row];
    // The routine needs all the registers, so nothing that can be read again is kept across it.
    const auto argument = [&] {
        return Matrix{{row == column ? shared_diagonal[row] : ldexp(load(team, member).at[0], change)}};
    };
    const Matrix a = argument();

    const real norm = team.norm(a), spread = team.largest([&](int) { return real(change); });
    team.spare = 6 + int(fmin(spread / 12, real(64))) + (MATFUN_BITS == 106 && norm > 1 ? int(fmin(log2(norm), real(44))) : 0);
#if MATFUN_FLOOR
    bool stands = is_hermitian(team, a);
#elif IS_DEFINITE
    // A matrix that a rounding of its entries could make singular counts as that, whatever its units.
    const Matrix inverse = team.from(a, team.invert(a), [&](const entry *x, const entry *z, int i, int j) {
        const int n = team.n;
        return sqrt(size(x[i * (n + 1)])) * sqrt(size(x[j * (n + 1)])) * z[i + j * n];
    });
    bool stands = is_hermitian(team, a) && team.norm(inverse) * fmin(STORED_EPSILON, real(0x1p-23)) <= real(SINGULAR);
#else
    // Rounding may damp a rotation in both runs alike, so the norm must leave them digits.
    bool stands = norm * EPSILON < real(0x1p-16);
#endif
    shared_results[0][threadIdx.x] = shared_results[1][threadIdx.x] = shared_results[2][threadIdx.x] = entry{};
#pragma unroll 1
    for (int run = 0; run < 2 && stands; ++run) {
        Matrix x = argument(), dx = MATFUN_DERIVATIVE ? load(team, direction) : x, f{}, slope{};
        if (run == 0) x.at[0] = nudged(x.at[0], row, column);
#if MATFUN_FLOOR
        stands = raised(team, Matrix(x), Matrix(dx), x, dx);
#endif
        stands = stands && routine(team, x, dx, f, slope);
        shared_results[run][threadIdx.x] = ldexp(MATFUN_DERIVATIVE ? slope.at[0] : f.at[0], -change);
        shared_results[2][threadIdx.x] = f.at[0];
    }
    const auto kept = [&](int which) { return Matrix{{shared_results[which][threadIdx.x]}}; };
    const Matrix other = kept(0), found = kept(1);

    // Near a zero of the function, or of its slope, the error is small beside the terms that cancel.
    const bool has_zeros = IS_TRIGONOMETRIC || MATFUN_FUNCTION == FUNCTION_EXPM1 || MATFUN_FUNCTION == FUNCTION_LOG;
    real least = !has_zeros ? 0 : IS_DEFINITE ? 1 : fmin(norm, real(1));
#if MATFUN_DERIVATIVE
    least = fmax(least, team.norm(kept(2))) * team.norm(load(team, direction)) / (IS_DEFINITE ? norm : fmax(norm, real(1)));
#endif
    const real extent = fmax(team.norm(found), fmax(real(LEAST_SHARE) * least, STORED_NORMAL));
    stands = stands && team.norm(found - other) <= fmax(2 * STORED_EPSILON, real(AGREEMENT)) * extent;
    return store(team, load(team, member), found, stands, result);
}
#endif

// results[k] ← f(members[k]) for `count` matrices of size n ≤ 16, back to back and all by rows or all by columns.
// With MATFUN_DERIVATIVE they get the derivatives in the `directions`. No result overlaps an argument.
// With MATFUN_FLOOR, smaller eigenvalues count as the positive `floor` in a logarithm or a root.
// A member without a result gets NaN throughout. Unless `statuses` is null, it gets 1 there, and the others 0.
//
// Launch it with n² threads in each of `count` blocks, or with MATFUN_SIZE a thread for each member. With
// MATFUN_RETRY it takes n² threads in any number of blocks, and leaves alone the results that are not NaN.
extern "C" __global__ __launch_bounds__(MOST_THREADS, 1) void matfun_batch(
    const stored *members, const stored *directions, stored *results, int *statuses, unsigned long long count, int n,
    double floor) {
    const Team team(n, floor);
    const auto work_on = [&](unsigned long long member) {
        const unsigned long long at = member * team.n * team.n;
        const bool stands = compute(team, members + at, MATFUN_DERIVATIVE ? directions + at : members, results + at);
        if (statuses && team.index(0) == 0) statuses[member] = !stands;
    };
#if defined(MATFUN_RETRY)
    const auto is_left = [&](unsigned long long member) { return !is_finite(widen(results[member * n * n])); };
    bool has_work = false;
    for (auto member = blockIdx.x + 1ull * threadIdx.x * gridDim.x; member < count; member += 1ull * blockDim.x * gridDim.x) {
        has_work |= is_left(member);
    }
    if (!__syncthreads_or(has_work)) return;
    for (unsigned long long member = blockIdx.x; member < count; member += gridDim.x) {
        if (is_left(member)) work_on(member);
    }
#else
    const unsigned long long member = OWN == 1 ? blockIdx.x : 1ull * blockIdx.x * blockDim.x + threadIdx.x;
    if (member < count) work_on(member);
#endif
}
