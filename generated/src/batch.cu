// Emitted by `cargo xtask regen`. Do not edit.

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

// A second run takes each entry times about 1 + share or 1 − share. The signs have no pattern, but keep a Hermitian
// matrix Hermitian.
__device__ inline entry nudged(entry z, real share, unsigned row, unsigned column) {
    const unsigned mixed = (row + column + 7 * row * column + 1) * 0x9e3779b9u;
    return z + real((row == column || mixed >> 31 ? share : -share) * (1 + real(mixed >> 24 & 127) / 384)) * z;
}

// Whether a line of a matrix of rates with this sum and this diagonal entry sums to zero but for rounding.
__device__ inline bool closes(entry sum, entry own, unsigned n) {
    return size(sum) <= -real(1 + ilogb(real(n))) * STORED_EPSILON * re(own) && im(own) == 0;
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
        is_closed = closes(sum + own, own, n);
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

#define HARMLESS_NORM 24.0
#define TAME_NORM 128.0
#define TAME_RESULT 128.0
#define AGREEMENT 2.2737367544323206e-13
#define LEAST_SHARE 0.000244140625
#define SINGULAR 0.125
#define MOST_GRADING 16.0
#define BALANCED_FROM 1024.0
#define HALF_SCALE 256.0

// MATFUN_FUNCTION is one of these. MATFUN_ROUTINE_BITS chooses the routines for float or for double.
#define FUNCTION_EXP 0
#define FUNCTION_EXPM1 1
#define FUNCTION_PHI 2
#define FUNCTION_PHI_2 3
#define FUNCTION_PHI_3 4
#define FUNCTION_PHI_4 5
#define FUNCTION_PHI_5 6
#define FUNCTION_PHI_6 7
#define FUNCTION_PHI_7 8
#define FUNCTION_PHI_8 9
#define FUNCTION_PHI_9 10
#define FUNCTION_PHI_10 11
#define FUNCTION_COS 12
#define FUNCTION_SIN 13
#define FUNCTION_COSH 14
#define FUNCTION_SINH 15
#define FUNCTION_TAN 16
#define FUNCTION_TANH 17
#define FUNCTION_LOG 18
#define FUNCTION_SQRT 19
#define FUNCTION_INVERSE_SQRT 20
#define FUNCTION_POWER 21
#define FUNCTION_POLAR 22
#ifndef MATFUN_FUNCTION
#define MATFUN_FUNCTION FUNCTION_EXP
#endif
#ifndef MATFUN_DERIVATIVE
#define MATFUN_DERIVATIVE 0
#endif
#ifndef MATFUN_FLOOR
#define MATFUN_FLOOR 0
#endif
#ifndef MATFUN_ROOTS
#define MATFUN_ROOTS 0
#endif
#ifndef MATFUN_ROUTINE_BITS
#define MATFUN_ROUTINE_BITS MATFUN_BITS
#endif

// The matrices of a printed routine. With MATFUN_SIZE one thread holds a whole matrix of that size in its
// registers. Without, a block of n² threads works on one member, and each holds one entry. Either way all that
// work on a member take the same branches, as they all get the same scalars.

#ifdef MATFUN_SIZE
constexpr int OWN = MATFUN_SIZE * MATFUN_SIZE;
#else
constexpr int OWN = 1;
#endif

#define EACH_OWN(k) _Pragma("unroll") for (int k = 0; k < OWN; ++k)

// In double-double the matrices of a high φ and their derivatives exceed the registers. Calls keep them on the stack.
#if MATFUN_BITS == 106 && MATFUN_DERIVATIVE && MATFUN_FUNCTION >= FUNCTION_PHI_6 && MATFUN_FUNCTION < FUNCTION_COS
#define INLINE_IF_ROOM __attribute__((noinline))
#else
#define INLINE_IF_ROOM inline
#endif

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
__device__ INLINE_IF_ROOM Matrix operator*(real a, const Matrix &b) { return each([&](int k) { return a * b.at[k]; }); }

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
    // A member has n rows and `rank` columns, beyond which every matrix is zero.
    int rank;
    bool is_by_rows;
    real floor;
    // The second is what the first lacks by its rounding.
    double exponent[2];

    __device__ Team(int size, int rank, bool is_by_rows, real floor, double high, double low)
        : Layout(size), rank(rank ? rank : n), is_by_rows(is_by_rows), floor(floor), exponent{high, low} {}
    __device__ int index(int k) const { return is_by_rows ? column(k) + row(k) * rank : row(k) + column(k) * n; }
    __device__ bool on_diagonal(int k) const { return row(k) == column(k); }
    __device__ Matrix identity() const { return each([&](int k) { return make(on_diagonal(k) && row(k) < rank, 0); }); }

    __device__ Matrix adjoint(const Matrix &a) const {
        return from(a, a, [&](const entry *z, const entry *, int i, int j) { return conjugate(z[j + i * n]); });
    }

    __device__ INLINE_IF_ROOM Matrix product(const Matrix &a, const Matrix &b) const {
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
        const Matrix mirror = adjoint(y);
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

#if (MATFUN_FUNCTION == 0 || MATFUN_FUNCTION == FUNCTION_POWER) && MATFUN_DERIVATIVE == 0 && MATFUN_ROUTINE_BITS == 24
// exp(A).
__device__ inline bool of_exp(const Team &team, const Matrix &a, const Matrix &, Matrix &value, Matrix &) {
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
#if MATFUN_FUNCTION == 0
#define routine of_exp
#endif
#endif

#if (MATFUN_FUNCTION == 0 || MATFUN_FUNCTION == FUNCTION_POWER) && MATFUN_DERIVATIVE == 1 && MATFUN_ROUTINE_BITS == 24
// exp(A). After that comes the Frechet derivative in the direction d_a.
__device__ inline bool of_exp(const Team &team, const Matrix &a, const Matrix &d_a, Matrix &value, Matrix &derivative) {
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
#if MATFUN_FUNCTION == 0
#define routine of_exp
#endif
#endif

#if MATFUN_FUNCTION == 1 && MATFUN_DERIVATIVE == 0 && MATFUN_ROUTINE_BITS == 24
// exp(A) - I.
__device__ inline bool of_expm1(const Team &team, const Matrix &a, const Matrix &, Matrix &value, Matrix &) {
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
#if MATFUN_FUNCTION == 1
#define routine of_expm1
#endif
#endif

#if MATFUN_FUNCTION == 1 && MATFUN_DERIVATIVE == 1 && MATFUN_ROUTINE_BITS == 24
// exp(A) - I. After that comes the Frechet derivative in the direction d_a.
__device__ inline bool of_expm1(const Team &team, const Matrix &a, const Matrix &d_a, Matrix &value, Matrix &derivative) {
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
#if MATFUN_FUNCTION == 1
#define routine of_expm1
#endif
#endif

#if MATFUN_FUNCTION == 2 && MATFUN_DERIVATIVE == 0 && MATFUN_ROUTINE_BITS == 24
// phi_1(A), the sum of A^k / (k + 1)! over k >= 0.
__device__ inline bool of_phi(const Team &team, const Matrix &a, const Matrix &, Matrix &value, Matrix &) {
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
#if MATFUN_FUNCTION == 2
#define routine of_phi
#endif
#endif

#if MATFUN_FUNCTION == 2 && MATFUN_DERIVATIVE == 1 && MATFUN_ROUTINE_BITS == 24
// phi_1(A), the sum of A^k / (k + 1)! over k >= 0. After that comes the Frechet derivative in the direction d_a.
__device__ inline bool of_phi(const Team &team, const Matrix &a, const Matrix &d_a, Matrix &value, Matrix &derivative) {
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
#if MATFUN_FUNCTION == 2
#define routine of_phi
#endif
#endif

#if MATFUN_FUNCTION == 3 && MATFUN_DERIVATIVE == 0 && MATFUN_ROUTINE_BITS == 24
// phi_2(A), the sum of A^k / (k + 2)! over k >= 0.
__device__ inline bool of_phi_2(const Team &team, const Matrix &a, const Matrix &, Matrix &value, Matrix &) {
    const Matrix identity = team.identity();
    Matrix e, g1, g2, left, offset, p2, p3, p4, product, q, residual, right, unit, x, x2;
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
    const real depth = -2.6107907f * team.mean(x);
    const real extent = depth > 0.0f && depth * depth > square_norm ? depth * depth : square_norm;
    const int steps = team.halvings(extent, 27.264914f, 0.25f);
    const real scale = ldexp(real(1), -steps);
    x = scale * x;
    x2 = scale * scale * x2;

    // q = 2! phi_2(x) - I.
    // A small square does not make the odd powers as small, so the norm counts too.
    const real own_norm = team.norm(x);
    const real least_size = own_norm < 1.0f ? own_norm * own_norm : 1.0f;
    const real needed = least_size > square_norm * scale * scale ? least_size : square_norm *
        scale * scale;
    const real scaled = team.for_scheme(needed);
    if (scaled <= 0.00023346202f) {
        // The scheme taylor-2, proved up to theta = 0.015279464287878427.
        q = 0.083333336f * x2 + 0.33333334f * x;
    } else if (scaled <= 0.029303793f) {
        // The scheme taylor-4, proved up to theta = 0.17118351042787497.
        right = 0.0027777778f * x2 + 0.016666668f * x;
        q = 0.083333336f * x2 + 0.33333334f * x;
        q = q + team.product(x2, right);
    } else if (scaled <= 0.9894276f) {
        // The scheme taylor-8, proved up to theta = 0.994699770698887.
        right = 0.05f * x2 + 0.25f * x;
        p2 = team.product(x2, right);
        left = 0.052014414f * p2 + 0.125f * x2;
        right = 0.0042384127f * p2 + 0.0035891726f * x2 + 0.08370865f * x;
        q = 0.02481234f * p2 + 0.083333336f * x2 + 0.33333334f * x;
        q = q + team.product(left, right);
    } else if (scaled <= 6.924583f) {
        // The scheme order-14, proved up to theta = 2.6314602889670593.
        right = 0.03056276f * x2 + 0.125f * x;
        p2 = team.product(x2, right);
        left = 0.00774455f * p2 + 0.03125f * x2;
        right = 0.003337453f * p2 + 0.0018291469f * x2 + 0.125f * x;
        p3 = team.product(left, right);
        left = 2.0f * p3 + 0.007605849f * p2 + 0.04190884f * x2 + 0.022600995f * x;
        right = 0.2048421f * p3 + 0.0030143256f * p2 + 0.016995264f * x2 + 0.16800793f * x;
        q = 2.179052f * p3 + 0.005836932f * p2 + 0.079536185f * x2 + 0.33333334f * x;
        q = q + team.product(left, right);
    } else {
        // The scheme order-21, proved up to theta = 5.221581587076561.
        right = 0.009807212f * x2 + 0.125f * x;
        p2 = team.product(x2, right);
        left = 0.0625f * p2 - 0.016829828f * x2;
        right = 0.0025027902f * p2 - 0.0009368946f * x2 + 0.125f * x;
        p3 = team.product(left, right);
        left = 0.0067030117f * p3 + 0.003195853f * p2 + 0.023226507f * x2 + 0.125f * x;
        right = -0.11163453f * p3 - 0.024702847f * p2 + 0.03125f * x2 - 0.11462954f * x;
        p4 = team.product(left, right);
        left = -0.19737415f * p4 + 0.100912206f * p3 + 0.030192988f * p2 + 0.026363619f * x2 +
            0.125f * x;
        right = -0.2576111f * p4 + 0.12732893f * p3 + 0.03695217f * p2 + 0.027446136f * x2 +
            0.24411914f * x;
        q = -0.32951495f * p4 + 0.16174248f * p3 + 0.051186804f * p2 + 0.048096925f * x2 +
            0.33333334f * x;
        q = q + team.product(left, right);
    }

    // gj = phi_j(x) j!/2!, from phi_j = x phi_(j+1) + I/j!, and e = exp(x) - I.
    g2 = 0.5f * q + 0.5f * identity;
    g1 = team.product(x, g2);
    g1 = 0.5f * g1 + 0.5f * identity;
    right = 2.0f * g1;
    e = team.product(x, right);

    // Each halving is undone by gj = (exp(x) gj + sum of binomial(j, k) gk) / 2^j, for k = 1 to j.
    // The division comes first, as the product alone could overflow.
    offset = identity;
    #pragma unroll 1
    for (int step = 0; step < steps; ++step) {
        left = 0.25f * e + 0.25f * offset;
        product = team.product(left, g2);
        g2 = product + 0.5f * g1 + 0.25f * g2;
        left = 0.5f * e + 0.5f * offset;
        product = team.product(left, g1);
        g1 = product + 0.5f * g1;
        team.square(e, offset);
    }

    // Far from normal, products cancel and can leave no digit. Then the result no longer commutes
    // with a.
    const real norm_f = team.norm(g2);
    if (!(norm_f <= LARGEST)) return false;
    if (norm_a > 64.0f) {
        const real inverse = 1.0f / (norm_f + SMALLEST_NORMAL / EPSILON);
        unit = inverse * g2;
        residual = team.product(a, unit);
        unit = -unit;
        residual = residual + team.product(unit, a);
        const real allowed = 512.0f * EPSILON * norm_a + 0.0009765625f;
        if (!(team.norm(residual) <= allowed)) return false;
    }
    value = g2;
    return true;
}
#if MATFUN_FUNCTION == 3
#define routine of_phi_2
#endif
#endif

#if MATFUN_FUNCTION == 3 && MATFUN_DERIVATIVE == 1 && MATFUN_ROUTINE_BITS == 24
// phi_2(A), the sum of A^k / (k + 2)! over k >= 0. After that comes the Frechet derivative in the direction d_a.
__device__ inline bool of_phi_2(const Team &team, const Matrix &a, const Matrix &d_a, Matrix &value, Matrix &derivative) {
    const Matrix identity = team.identity();
    Matrix d_e, d_g1, d_g2, d_left, d_p2, d_p3, d_p4, d_product, d_q, d_right, d_x, d_x2, e, g1, g2, left, offset, p2, p3, p4, product, q, residual, right, slope, unit, whole, x, x2;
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
    const real depth = -2.3100595f * team.mean(x);
    const real extent = depth > 0.0f && depth * depth > square_norm ? depth * depth : square_norm;
    const int steps = team.halvings(extent, 21.3455f, 0.25f);
    const real scale = ldexp(real(1), -steps);
    d_x = scale * d_x;
    x = scale * x;
    d_x2 = scale * scale * d_x2;
    x2 = scale * scale * x2;

    // q = 2! phi_2(x) - I.
    // The scheme order-21, proved up to theta = 5.221581587076561.
    d_right = 0.009807212f * d_x2 + 0.125f * d_x;
    right = 0.009807212f * x2 + 0.125f * x;
    d_p2 = team.product(d_x2, right);
    d_p2 = d_p2 + team.product(x2, d_right);
    p2 = team.product(x2, right);
    d_left = 0.0625f * d_p2 - 0.016829828f * d_x2;
    left = 0.0625f * p2 - 0.016829828f * x2;
    d_right = 0.0025027902f * d_p2 - 0.0009368946f * d_x2 + 0.125f * d_x;
    right = 0.0025027902f * p2 - 0.0009368946f * x2 + 0.125f * x;
    d_p3 = team.product(d_left, right);
    d_p3 = d_p3 + team.product(left, d_right);
    p3 = team.product(left, right);
    d_left = 0.0067030117f * d_p3 + 0.003195853f * d_p2 + 0.023226507f * d_x2 + 0.125f * d_x;
    left = 0.0067030117f * p3 + 0.003195853f * p2 + 0.023226507f * x2 + 0.125f * x;
    d_right = -0.11163453f * d_p3 - 0.024702847f * d_p2 + 0.03125f * d_x2 - 0.11462954f * d_x;
    right = -0.11163453f * p3 - 0.024702847f * p2 + 0.03125f * x2 - 0.11462954f * x;
    d_p4 = team.product(d_left, right);
    d_p4 = d_p4 + team.product(left, d_right);
    p4 = team.product(left, right);
    d_left = -0.19737415f * d_p4 + 0.100912206f * d_p3 + 0.030192988f * d_p2 +
        0.026363619f * d_x2 + 0.125f * d_x;
    left = -0.19737415f * p4 + 0.100912206f * p3 + 0.030192988f * p2 + 0.026363619f * x2 +
        0.125f * x;
    d_right = -0.2576111f * d_p4 + 0.12732893f * d_p3 + 0.03695217f * d_p2 +
        0.027446136f * d_x2 + 0.24411914f * d_x;
    right = -0.2576111f * p4 + 0.12732893f * p3 + 0.03695217f * p2 + 0.027446136f * x2 +
        0.24411914f * x;
    d_q = -0.32951495f * d_p4 + 0.16174248f * d_p3 + 0.051186804f * d_p2 + 0.048096925f * d_x2 +
        0.33333334f * d_x;
    q = -0.32951495f * p4 + 0.16174248f * p3 + 0.051186804f * p2 + 0.048096925f * x2 +
        0.33333334f * x;
    d_q = d_q + team.product(d_left, right);
    d_q = d_q + team.product(left, d_right);
    q = q + team.product(left, right);

    // gj = phi_j(x) j!/2!, from phi_j = x phi_(j+1) + I/j!, and e = exp(x) - I.
    d_g2 = 0.5f * d_q;
    g2 = 0.5f * q + 0.5f * identity;
    d_g1 = team.product(d_x, g2);
    d_g1 = d_g1 + team.product(x, d_g2);
    g1 = team.product(x, g2);
    d_g1 = 0.5f * d_g1;
    g1 = 0.5f * g1 + 0.5f * identity;
    d_right = 2.0f * d_g1;
    right = 2.0f * g1;
    d_e = team.product(d_x, right);
    d_e = d_e + team.product(x, d_right);
    e = team.product(x, right);

    // Each halving is undone by gj = (exp(x) gj + sum of binomial(j, k) gk) / 2^j, for k = 1 to j.
    // The division comes first, as the product alone could overflow.
    offset = identity;
    #pragma unroll 1
    for (int step = 0; step < steps; ++step) {
        d_left = 0.25f * d_e;
        left = 0.25f * e + 0.25f * offset;
        d_product = team.product(d_left, g2);
        d_product = d_product + team.product(left, d_g2);
        product = team.product(left, g2);
        d_g2 = d_product + 0.5f * d_g1 + 0.25f * d_g2;
        g2 = product + 0.5f * g1 + 0.25f * g2;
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
    const real norm_f = team.norm(g2);
    if (!(norm_f <= LARGEST)) return false;
    if (norm_a > 64.0f) {
        const real inverse = 1.0f / (norm_f + SMALLEST_NORMAL / EPSILON);
        unit = inverse * g2;
        residual = team.product(a, unit);
        unit = -unit;
        residual = residual + team.product(unit, a);
        const real allowed = 512.0f * EPSILON * norm_a + 0.0009765625f;
        if (!(team.norm(residual) <= allowed)) return false;
    }
    if (!(team.norm(d_g2) <= LARGEST)) return false;
    value = g2;
    derivative = d_g2;
    return true;
}
#if MATFUN_FUNCTION == 3
#define routine of_phi_2
#endif
#endif

#if MATFUN_FUNCTION == 4 && MATFUN_DERIVATIVE == 0 && MATFUN_ROUTINE_BITS == 24
// phi_3(A), the sum of A^k / (k + 3)! over k >= 0.
__device__ inline bool of_phi_3(const Team &team, const Matrix &a, const Matrix &, Matrix &value, Matrix &) {
    const Matrix identity = team.identity();
    Matrix e, g1, g2, g3, left, offset, p2, p3, p4, product, q, residual, right, unit, x, x2;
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
    const real depth = -2.6999643f * team.mean(x);
    const real extent = depth > 0.0f && depth * depth > square_norm ? depth * depth : square_norm;
    const int steps = team.halvings(extent, 29.15923f, 0.25f);
    const real scale = ldexp(real(1), -steps);
    x = scale * x;
    x2 = scale * scale * x2;

    // q = 3! phi_3(x) - I.
    // A small square does not make the odd powers as small, so the norm counts too.
    const real own_norm = team.norm(x);
    const real least_size = own_norm < 1.0f ? own_norm * own_norm : 1.0f;
    const real needed = least_size > square_norm * scale * scale ? least_size : square_norm *
        scale * scale;
    const real scaled = team.for_scheme(needed);
    if (scaled <= 0.0003705475f) {
        // The scheme taylor-2, proved up to theta = 0.019249610390575825.
        q = 0.05f * x2 + 0.25f * x;
    } else if (scaled <= 0.04335142f) {
        // The scheme taylor-4, proved up to theta = 0.2082100382155248.
        right = 0.0011904762f * x2 + 0.008333334f * x;
        q = 0.05f * x2 + 0.25f * x;
        q = q + team.product(x2, right);
    } else if (scaled <= 1.3850212f) {
        // The scheme taylor-8, proved up to theta = 1.1768692760011294.
        right = 0.045454547f * x2 + 0.25f * x;
        p2 = team.product(x2, right);
        left = 0.043975525f * p2 + 0.125f * x2;
        right = 0.0016543594f * p2 + 0.0012945523f * x2 + 0.041462384f * x;
        q = 0.012602142f * p2 + 0.05f * x2 + 0.25f * x;
        q = q + team.product(left, right);
    } else if (scaled <= 8.029564f) {
        // The scheme order-14, proved up to theta = 2.833648613935167.
        right = 0.03125f * x2 + 0.09713705f * x;
        p2 = team.product(x2, right);
        left = 0.008373526f * p2 + 0.03125f * x2;
        right = 0.0021944758f * p2 + 0.0042308858f * x2 + 0.125f * x;
        p3 = team.product(left, right);
        left = 0.75179034f * p3 + 0.00091467187f * p2 + 0.007878866f * x2 + 0.125f * x;
        right = 0.16582142f * p3 + 0.0019092034f * p2 + 0.016035851f * x2 + 0.16171652f * x;
        q = 1.1296982f * p3 + 0.0066074245f * p2 + 0.029785434f * x2 + 0.25f * x;
        q = q + team.product(left, right);
    } else {
        // The scheme order-21, proved up to theta = 5.399928731008731.
        right = 0.0091027655f * x2 + 0.125f * x;
        p2 = team.product(x2, right);
        left = 0.0625f * p2 - 0.029726421f * x2;
        right = 0.0024795965f * p2 - 0.0014395828f * x2 + 0.125f * x;
        p3 = team.product(left, right);
        left = 0.0059424834f * p3 + 0.0027874974f * p2 + 0.022400413f * x2 + 0.125f * x;
        right = -0.08356126f * p3 - 0.02153609f * p2 + 0.03125f * x2 - 0.099168256f * x;
        p4 = team.product(left, right);
        left = -0.17359121f * p4 + 0.06982341f * p3 + 0.02593257f * p2 + 0.025641685f * x2 +
            0.125f * x;
        right = -0.11080409f * p4 + 0.048783172f * p3 + 0.015028594f * p2 + 0.011953056f * x2 +
            0.12628397f * x;
        q = -0.21594921f * p4 + 0.08918796f * p3 + 0.030823022f * p2 + 0.03153759f * x2 + 0.25f * x;
        q = q + team.product(left, right);
    }

    // gj = phi_j(x) j!/3!, from phi_j = x phi_(j+1) + I/j!, and e = exp(x) - I.
    g3 = 0.16666667f * q + 0.16666667f * identity;
    g2 = team.product(x, g3);
    g2 = 0.33333334f * g2 + 0.16666667f * identity;
    g1 = team.product(x, g2);
    g1 = 0.5f * g1 + 0.16666667f * identity;
    right = 6.0f * g1;
    e = team.product(x, right);

    // Each halving is undone by gj = (exp(x) gj + sum of binomial(j, k) gk) / 2^j, for k = 1 to j.
    // The division comes first, as the product alone could overflow.
    offset = identity;
    #pragma unroll 1
    for (int step = 0; step < steps; ++step) {
        left = 0.125f * e + 0.125f * offset;
        product = team.product(left, g3);
        g3 = product + 0.375f * g1 + 0.375f * g2 + 0.125f * g3;
        left = 0.25f * e + 0.25f * offset;
        product = team.product(left, g2);
        g2 = product + 0.5f * g1 + 0.25f * g2;
        left = 0.5f * e + 0.5f * offset;
        product = team.product(left, g1);
        g1 = product + 0.5f * g1;
        team.square(e, offset);
    }

    // Far from normal, products cancel and can leave no digit. Then the result no longer commutes
    // with a.
    const real norm_f = team.norm(g3);
    if (!(norm_f <= LARGEST)) return false;
    if (norm_a > 64.0f) {
        const real inverse = 1.0f / (norm_f + SMALLEST_NORMAL / EPSILON);
        unit = inverse * g3;
        residual = team.product(a, unit);
        unit = -unit;
        residual = residual + team.product(unit, a);
        const real allowed = 512.0f * EPSILON * norm_a + 0.0009765625f;
        if (!(team.norm(residual) <= allowed)) return false;
    }
    value = g3;
    return true;
}
#if MATFUN_FUNCTION == 4
#define routine of_phi_3
#endif
#endif

#if MATFUN_FUNCTION == 4 && MATFUN_DERIVATIVE == 1 && MATFUN_ROUTINE_BITS == 24
// phi_3(A), the sum of A^k / (k + 3)! over k >= 0. After that comes the Frechet derivative in the direction d_a.
__device__ inline bool of_phi_3(const Team &team, const Matrix &a, const Matrix &d_a, Matrix &value, Matrix &derivative) {
    const Matrix identity = team.identity();
    Matrix d_e, d_g1, d_g2, d_g3, d_left, d_p2, d_p3, d_p4, d_product, d_q, d_right, d_x, d_x2, e, g1, g2, g3, left, offset, p2, p3, p4, product, q, residual, right, slope, unit, whole, x, x2;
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
    const real depth = -2.398428f * team.mean(x);
    const real extent = depth > 0.0f && depth * depth > square_norm ? depth * depth : square_norm;
    const int steps = team.halvings(extent, 23.009827f, 0.25f);
    const real scale = ldexp(real(1), -steps);
    d_x = scale * d_x;
    x = scale * x;
    d_x2 = scale * scale * d_x2;
    x2 = scale * scale * x2;

    // q = 3! phi_3(x) - I.
    // The scheme order-21, proved up to theta = 5.399928731008731.
    d_right = 0.0091027655f * d_x2 + 0.125f * d_x;
    right = 0.0091027655f * x2 + 0.125f * x;
    d_p2 = team.product(d_x2, right);
    d_p2 = d_p2 + team.product(x2, d_right);
    p2 = team.product(x2, right);
    d_left = 0.0625f * d_p2 - 0.029726421f * d_x2;
    left = 0.0625f * p2 - 0.029726421f * x2;
    d_right = 0.0024795965f * d_p2 - 0.0014395828f * d_x2 + 0.125f * d_x;
    right = 0.0024795965f * p2 - 0.0014395828f * x2 + 0.125f * x;
    d_p3 = team.product(d_left, right);
    d_p3 = d_p3 + team.product(left, d_right);
    p3 = team.product(left, right);
    d_left = 0.0059424834f * d_p3 + 0.0027874974f * d_p2 + 0.022400413f * d_x2 + 0.125f * d_x;
    left = 0.0059424834f * p3 + 0.0027874974f * p2 + 0.022400413f * x2 + 0.125f * x;
    d_right = -0.08356126f * d_p3 - 0.02153609f * d_p2 + 0.03125f * d_x2 - 0.099168256f * d_x;
    right = -0.08356126f * p3 - 0.02153609f * p2 + 0.03125f * x2 - 0.099168256f * x;
    d_p4 = team.product(d_left, right);
    d_p4 = d_p4 + team.product(left, d_right);
    p4 = team.product(left, right);
    d_left = -0.17359121f * d_p4 + 0.06982341f * d_p3 + 0.02593257f * d_p2 +
        0.025641685f * d_x2 + 0.125f * d_x;
    left = -0.17359121f * p4 + 0.06982341f * p3 + 0.02593257f * p2 + 0.025641685f * x2 + 0.125f * x;
    d_right = -0.11080409f * d_p4 + 0.048783172f * d_p3 + 0.015028594f * d_p2 +
        0.011953056f * d_x2 + 0.12628397f * d_x;
    right = -0.11080409f * p4 + 0.048783172f * p3 + 0.015028594f * p2 + 0.011953056f * x2 +
        0.12628397f * x;
    d_q = -0.21594921f * d_p4 + 0.08918796f * d_p3 + 0.030823022f * d_p2 + 0.03153759f * d_x2 +
        0.25f * d_x;
    q = -0.21594921f * p4 + 0.08918796f * p3 + 0.030823022f * p2 + 0.03153759f * x2 + 0.25f * x;
    d_q = d_q + team.product(d_left, right);
    d_q = d_q + team.product(left, d_right);
    q = q + team.product(left, right);

    // gj = phi_j(x) j!/3!, from phi_j = x phi_(j+1) + I/j!, and e = exp(x) - I.
    d_g3 = 0.16666667f * d_q;
    g3 = 0.16666667f * q + 0.16666667f * identity;
    d_g2 = team.product(d_x, g3);
    d_g2 = d_g2 + team.product(x, d_g3);
    g2 = team.product(x, g3);
    d_g2 = 0.33333334f * d_g2;
    g2 = 0.33333334f * g2 + 0.16666667f * identity;
    d_g1 = team.product(d_x, g2);
    d_g1 = d_g1 + team.product(x, d_g2);
    g1 = team.product(x, g2);
    d_g1 = 0.5f * d_g1;
    g1 = 0.5f * g1 + 0.16666667f * identity;
    d_right = 6.0f * d_g1;
    right = 6.0f * g1;
    d_e = team.product(d_x, right);
    d_e = d_e + team.product(x, d_right);
    e = team.product(x, right);

    // Each halving is undone by gj = (exp(x) gj + sum of binomial(j, k) gk) / 2^j, for k = 1 to j.
    // The division comes first, as the product alone could overflow.
    offset = identity;
    #pragma unroll 1
    for (int step = 0; step < steps; ++step) {
        d_left = 0.125f * d_e;
        left = 0.125f * e + 0.125f * offset;
        d_product = team.product(d_left, g3);
        d_product = d_product + team.product(left, d_g3);
        product = team.product(left, g3);
        d_g3 = d_product + 0.375f * d_g1 + 0.375f * d_g2 + 0.125f * d_g3;
        g3 = product + 0.375f * g1 + 0.375f * g2 + 0.125f * g3;
        d_left = 0.25f * d_e;
        left = 0.25f * e + 0.25f * offset;
        d_product = team.product(d_left, g2);
        d_product = d_product + team.product(left, d_g2);
        product = team.product(left, g2);
        d_g2 = d_product + 0.5f * d_g1 + 0.25f * d_g2;
        g2 = product + 0.5f * g1 + 0.25f * g2;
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
    const real norm_f = team.norm(g3);
    if (!(norm_f <= LARGEST)) return false;
    if (norm_a > 64.0f) {
        const real inverse = 1.0f / (norm_f + SMALLEST_NORMAL / EPSILON);
        unit = inverse * g3;
        residual = team.product(a, unit);
        unit = -unit;
        residual = residual + team.product(unit, a);
        const real allowed = 512.0f * EPSILON * norm_a + 0.0009765625f;
        if (!(team.norm(residual) <= allowed)) return false;
    }
    if (!(team.norm(d_g3) <= LARGEST)) return false;
    value = g3;
    derivative = d_g3;
    return true;
}
#if MATFUN_FUNCTION == 4
#define routine of_phi_3
#endif
#endif

#if MATFUN_FUNCTION == 5 && MATFUN_DERIVATIVE == 0 && MATFUN_ROUTINE_BITS == 24
// phi_4(A), the sum of A^k / (k + 4)! over k >= 0.
__device__ inline bool of_phi_4(const Team &team, const Matrix &a, const Matrix &, Matrix &value, Matrix &) {
    const Matrix identity = team.identity();
    Matrix e, g1, g2, g3, g4, left, offset, p2, p3, p4, product, q, residual, right, unit, x, x2;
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
    const real depth = -2.805457f * team.mean(x);
    const real extent = depth > 0.0f && depth * depth > square_norm ? depth * depth : square_norm;
    const int steps = team.halvings(extent, 31.48236f, 0.25f);
    const real scale = ldexp(real(1), -steps);
    x = scale * x;
    x2 = scale * scale * x2;

    // q = 4! phi_4(x) - I.
    // A small square does not make the odd powers as small, so the norm counts too.
    const real own_norm = team.norm(x);
    const real least_size = own_norm < 1.0f ? own_norm * own_norm : 1.0f;
    const real needed = least_size > square_norm * scale * scale ? least_size : square_norm *
        scale * scale;
    const real scaled = team.for_scheme(needed);
    if (scaled <= 0.0005380539f) {
        // The scheme taylor-2, proved up to theta = 0.023195990042785025.
        q = 0.033333335f * x2 + 0.2f * x;
    } else if (scaled <= 0.059929f) {
        // The scheme taylor-4, proved up to theta = 0.24480400010397116.
        right = 0.0005952381f * x2 + 0.004761905f * x;
        q = 0.033333335f * x2 + 0.2f * x;
        q = q + team.product(x2, right);
    } else if (scaled <= 1.7974422f) {
        // The scheme taylor-8, proved up to theta = 1.3406872243717622.
        right = 0.041666668f * x2 + 0.25f * x;
        p2 = team.product(x2, right);
        left = 0.038049843f * p2 + 0.125f * x2;
        right = 0.0007584796f * p2 + 0.00054218795f * x2 + 0.023512868f * x;
        q = 0.007291185f * p2 + 0.033333335f * x2 + 0.2f * x;
        q = q + team.product(left, right);
    } else if (scaled <= 9.537125f) {
        // The scheme order-14, proved up to theta = 3.0882236150814526.
        right = 0.03125f * x2 + 0.09658674f * x;
        p2 = team.product(x2, right);
        left = 0.0080785565f * p2 + 0.03125f * x2;
        right = 0.0017037817f * p2 + 0.0049448437f * x2 + 0.125f * x;
        p3 = team.product(left, right);
        left = 0.31385407f * p3 + 0.00032706637f * p2 - 0.00024440832f * x2 + 0.125f * x;
        right = 0.13473831f * p3 + 0.0012593964f * p2 + 0.016269717f * x2 + 0.15436515f * x;
        q = 0.5641566f * p3 + 0.005820484f * p2 + 0.01403769f * x2 + 0.2f * x;
        q = q + team.product(left, right);
    } else {
        // The scheme order-21, proved up to theta = 5.610914494416165.
        right = 0.00871036f * x2 + 0.125f * x;
        p2 = team.product(x2, right);
        left = -0.044395447f * p2 + 0.03125f * x2;
        right = 0.0024270073f * p2 - 0.0018012435f * x2 + 0.125f * x;
        p3 = team.product(left, right);
        left = -0.007433476f * p3 + 0.0024189511f * p2 + 0.022402905f * x2 + 0.125f * x;
        right = 0.0868918f * p3 - 0.018308507f * p2 + 0.03125f * x2 - 0.0890137f * x;
        p4 = team.product(left, right);
        left = -0.1544582f * p4 - 0.07233609f * p3 + 0.022747131f * p2 + 0.02487601f * x2 +
            0.125f * x;
        right = -0.055288177f * p4 - 0.030762067f * p3 + 0.0070922105f * p2 +
            0.006005633f * x2 + 0.0767056f * x;
        q = -0.14645264f * p4 - 0.072954305f * p3 + 0.019674838f * p2 + 0.022115598f * x2 +
            0.2f * x;
        q = q + team.product(left, right);
    }

    // gj = phi_j(x) j!/4!, from phi_j = x phi_(j+1) + I/j!, and e = exp(x) - I.
    g4 = 0.041666668f * q + 0.041666668f * identity;
    g3 = team.product(x, g4);
    g3 = 0.25f * g3 + 0.041666668f * identity;
    g2 = team.product(x, g3);
    g2 = 0.33333334f * g2 + 0.041666668f * identity;
    g1 = team.product(x, g2);
    g1 = 0.5f * g1 + 0.041666668f * identity;
    right = 24.0f * g1;
    e = team.product(x, right);

    // Each halving is undone by gj = (exp(x) gj + sum of binomial(j, k) gk) / 2^j, for k = 1 to j.
    // The division comes first, as the product alone could overflow.
    offset = identity;
    #pragma unroll 1
    for (int step = 0; step < steps; ++step) {
        left = 0.0625f * e + 0.0625f * offset;
        product = team.product(left, g4);
        g4 = product + 0.25f * g1 + 0.375f * g2 + 0.25f * g3 + 0.0625f * g4;
        left = 0.125f * e + 0.125f * offset;
        product = team.product(left, g3);
        g3 = product + 0.375f * g1 + 0.375f * g2 + 0.125f * g3;
        left = 0.25f * e + 0.25f * offset;
        product = team.product(left, g2);
        g2 = product + 0.5f * g1 + 0.25f * g2;
        left = 0.5f * e + 0.5f * offset;
        product = team.product(left, g1);
        g1 = product + 0.5f * g1;
        team.square(e, offset);
    }

    // Far from normal, products cancel and can leave no digit. Then the result no longer commutes
    // with a.
    const real norm_f = team.norm(g4);
    if (!(norm_f <= LARGEST)) return false;
    if (norm_a > 64.0f) {
        const real inverse = 1.0f / (norm_f + SMALLEST_NORMAL / EPSILON);
        unit = inverse * g4;
        residual = team.product(a, unit);
        unit = -unit;
        residual = residual + team.product(unit, a);
        const real allowed = 512.0f * EPSILON * norm_a + 0.0009765625f;
        if (!(team.norm(residual) <= allowed)) return false;
    }
    value = g4;
    return true;
}
#if MATFUN_FUNCTION == 5
#define routine of_phi_4
#endif
#endif

#if MATFUN_FUNCTION == 5 && MATFUN_DERIVATIVE == 1 && MATFUN_ROUTINE_BITS == 24
// phi_4(A), the sum of A^k / (k + 4)! over k >= 0. After that comes the Frechet derivative in the direction d_a.
__device__ inline bool of_phi_4(const Team &team, const Matrix &a, const Matrix &d_a, Matrix &value, Matrix &derivative) {
    const Matrix identity = team.identity();
    Matrix d_e, d_g1, d_g2, d_g3, d_g4, d_left, d_p2, d_p3, d_p4, d_product, d_q, d_right, d_x, d_x2, e, g1, g2, g3, g4, left, offset, p2, p3, p4, product, q, residual, right, slope, unit, whole, x, x2;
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
    const real depth = -2.5009544f * team.mean(x);
    const real extent = depth > 0.0f && depth * depth > square_norm ? depth * depth : square_norm;
    const int steps = team.halvings(extent, 25.019093f, 0.25f);
    const real scale = ldexp(real(1), -steps);
    d_x = scale * d_x;
    x = scale * x;
    d_x2 = scale * scale * d_x2;
    x2 = scale * scale * x2;

    // q = 4! phi_4(x) - I.
    // The scheme order-21, proved up to theta = 5.610914494416165.
    d_right = 0.00871036f * d_x2 + 0.125f * d_x;
    right = 0.00871036f * x2 + 0.125f * x;
    d_p2 = team.product(d_x2, right);
    d_p2 = d_p2 + team.product(x2, d_right);
    p2 = team.product(x2, right);
    d_left = -0.044395447f * d_p2 + 0.03125f * d_x2;
    left = -0.044395447f * p2 + 0.03125f * x2;
    d_right = 0.0024270073f * d_p2 - 0.0018012435f * d_x2 + 0.125f * d_x;
    right = 0.0024270073f * p2 - 0.0018012435f * x2 + 0.125f * x;
    d_p3 = team.product(d_left, right);
    d_p3 = d_p3 + team.product(left, d_right);
    p3 = team.product(left, right);
    d_left = -0.007433476f * d_p3 + 0.0024189511f * d_p2 + 0.022402905f * d_x2 + 0.125f * d_x;
    left = -0.007433476f * p3 + 0.0024189511f * p2 + 0.022402905f * x2 + 0.125f * x;
    d_right = 0.0868918f * d_p3 - 0.018308507f * d_p2 + 0.03125f * d_x2 - 0.0890137f * d_x;
    right = 0.0868918f * p3 - 0.018308507f * p2 + 0.03125f * x2 - 0.0890137f * x;
    d_p4 = team.product(d_left, right);
    d_p4 = d_p4 + team.product(left, d_right);
    p4 = team.product(left, right);
    d_left = -0.1544582f * d_p4 - 0.07233609f * d_p3 + 0.022747131f * d_p2 +
        0.02487601f * d_x2 + 0.125f * d_x;
    left = -0.1544582f * p4 - 0.07233609f * p3 + 0.022747131f * p2 + 0.02487601f * x2 + 0.125f * x;
    d_right = -0.055288177f * d_p4 - 0.030762067f * d_p3 + 0.0070922105f * d_p2 +
        0.006005633f * d_x2 + 0.0767056f * d_x;
    right = -0.055288177f * p4 - 0.030762067f * p3 + 0.0070922105f * p2 + 0.006005633f * x2 +
        0.0767056f * x;
    d_q = -0.14645264f * d_p4 - 0.072954305f * d_p3 + 0.019674838f * d_p2 +
        0.022115598f * d_x2 + 0.2f * d_x;
    q = -0.14645264f * p4 - 0.072954305f * p3 + 0.019674838f * p2 + 0.022115598f * x2 + 0.2f * x;
    d_q = d_q + team.product(d_left, right);
    d_q = d_q + team.product(left, d_right);
    q = q + team.product(left, right);

    // gj = phi_j(x) j!/4!, from phi_j = x phi_(j+1) + I/j!, and e = exp(x) - I.
    d_g4 = 0.041666668f * d_q;
    g4 = 0.041666668f * q + 0.041666668f * identity;
    d_g3 = team.product(d_x, g4);
    d_g3 = d_g3 + team.product(x, d_g4);
    g3 = team.product(x, g4);
    d_g3 = 0.25f * d_g3;
    g3 = 0.25f * g3 + 0.041666668f * identity;
    d_g2 = team.product(d_x, g3);
    d_g2 = d_g2 + team.product(x, d_g3);
    g2 = team.product(x, g3);
    d_g2 = 0.33333334f * d_g2;
    g2 = 0.33333334f * g2 + 0.041666668f * identity;
    d_g1 = team.product(d_x, g2);
    d_g1 = d_g1 + team.product(x, d_g2);
    g1 = team.product(x, g2);
    d_g1 = 0.5f * d_g1;
    g1 = 0.5f * g1 + 0.041666668f * identity;
    d_right = 24.0f * d_g1;
    right = 24.0f * g1;
    d_e = team.product(d_x, right);
    d_e = d_e + team.product(x, d_right);
    e = team.product(x, right);

    // Each halving is undone by gj = (exp(x) gj + sum of binomial(j, k) gk) / 2^j, for k = 1 to j.
    // The division comes first, as the product alone could overflow.
    offset = identity;
    #pragma unroll 1
    for (int step = 0; step < steps; ++step) {
        d_left = 0.0625f * d_e;
        left = 0.0625f * e + 0.0625f * offset;
        d_product = team.product(d_left, g4);
        d_product = d_product + team.product(left, d_g4);
        product = team.product(left, g4);
        d_g4 = d_product + 0.25f * d_g1 + 0.375f * d_g2 + 0.25f * d_g3 + 0.0625f * d_g4;
        g4 = product + 0.25f * g1 + 0.375f * g2 + 0.25f * g3 + 0.0625f * g4;
        d_left = 0.125f * d_e;
        left = 0.125f * e + 0.125f * offset;
        d_product = team.product(d_left, g3);
        d_product = d_product + team.product(left, d_g3);
        product = team.product(left, g3);
        d_g3 = d_product + 0.375f * d_g1 + 0.375f * d_g2 + 0.125f * d_g3;
        g3 = product + 0.375f * g1 + 0.375f * g2 + 0.125f * g3;
        d_left = 0.25f * d_e;
        left = 0.25f * e + 0.25f * offset;
        d_product = team.product(d_left, g2);
        d_product = d_product + team.product(left, d_g2);
        product = team.product(left, g2);
        d_g2 = d_product + 0.5f * d_g1 + 0.25f * d_g2;
        g2 = product + 0.5f * g1 + 0.25f * g2;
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
    const real norm_f = team.norm(g4);
    if (!(norm_f <= LARGEST)) return false;
    if (norm_a > 64.0f) {
        const real inverse = 1.0f / (norm_f + SMALLEST_NORMAL / EPSILON);
        unit = inverse * g4;
        residual = team.product(a, unit);
        unit = -unit;
        residual = residual + team.product(unit, a);
        const real allowed = 512.0f * EPSILON * norm_a + 0.0009765625f;
        if (!(team.norm(residual) <= allowed)) return false;
    }
    if (!(team.norm(d_g4) <= LARGEST)) return false;
    value = g4;
    derivative = d_g4;
    return true;
}
#if MATFUN_FUNCTION == 5
#define routine of_phi_4
#endif
#endif

#if MATFUN_FUNCTION == 6 && MATFUN_DERIVATIVE == 0 && MATFUN_ROUTINE_BITS == 24
// phi_5(A), the sum of A^k / (k + 5)! over k >= 0.
__device__ inline bool of_phi_5(const Team &team, const Matrix &a, const Matrix &, Matrix &value, Matrix &) {
    const Matrix identity = team.identity();
    Matrix e, g1, g2, g3, g4, g5, left, offset, p2, p3, p4, product, q, residual, right, unit, x, x2;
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
    const real depth = -2.917795f * team.mean(x);
    const real extent = depth > 0.0f && depth * depth > square_norm ? depth * depth : square_norm;
    const int steps = team.halvings(extent, 34.054108f, 0.25f);
    const real scale = ldexp(real(1), -steps);
    x = scale * x;
    x2 = scale * scale * x2;

    // q = 5! phi_5(x) - I.
    // A small square does not make the odd powers as small, so the norm counts too.
    const real own_norm = team.norm(x);
    const real least_size = own_norm < 1.0f ? own_norm * own_norm : 1.0f;
    const real needed = least_size > square_norm * scale * scale ? least_size : square_norm *
        scale * scale;
    const real scaled = team.for_scheme(needed);
    if (scaled <= 0.0007359909f) {
        // The scheme taylor-2, proved up to theta = 0.027129152598584144.
        q = 0.023809524f * x2 + 0.16666667f * x;
    } else if (scaled <= 0.07904182f) {
        // The scheme taylor-4, proved up to theta = 0.2811437734594225.
        right = 0.00033068782f * x2 + 0.0029761905f * x;
        q = 0.023809524f * x2 + 0.16666667f * x;
        q = q + team.product(x2, right);
    } else if (scaled <= 2.2571254f) {
        // The scheme taylor-8, proved up to theta = 1.5023732710484559.
        right = 0.03846154f * x2 + 0.25f * x;
        p2 = team.product(x2, right);
        left = 0.03350731f * p2 + 0.125f * x2;
        right = 0.00038878372f * p2 + 0.0002505597f * x2 + 0.014603688f * x;
        q = 0.0046029175f * p2 + 0.023809524f * x2 + 0.16666667f * x;
        q = q + team.product(left, right);
    } else if (scaled <= 11.201366f) {
        // The scheme order-14, proved up to theta = 3.346844389422491.
        right = 0.03125f * x2 + 0.094491065f * x;
        p2 = team.product(x2, right);
        left = 0.007986493f * p2 + 0.03125f * x2;
        right = 0.0013453459f * p2 + 0.0053528515f * x2 + 0.125f * x;
        p3 = team.product(left, right);
        left = 0.18651259f * p3 + 4.9198872e-5f * p2 - 0.0031980933f * x2 + 0.125f * x;
        right = 0.08579663f * p3 + 0.00078280276f * p2 + 0.012944004f * x2 + 0.11936016f * x;
        q = 0.33194864f * p3 + 0.0046908204f * p2 + 0.008889505f * x2 + 0.16666667f * x;
        q = q + team.product(left, right);
    } else {
        // The scheme order-21, proved up to theta = 5.835590058929849.
        right = 0.008339285f * x2 + 0.125f * x;
        p2 = team.product(x2, right);
        left = -0.031883337f * p2 + 0.03125f * x2;
        right = 0.0024039433f * p2 - 0.0019827934f * x2 + 0.125f * x;
        p3 = team.product(left, right);
        left = -0.009155056f * p3 + 0.0020634881f * p2 + 0.022419447f * x2 + 0.125f * x;
        right = 0.09069647f * p3 - 0.015671283f * p2 + 0.03125f * x2 - 0.082003295f * x;
        p4 = team.product(left, right);
        left = -0.14001259f * p4 - 0.07813138f * p3 + 0.020348428f * p2 + 0.024289692f * x2 +
            0.125f * x;
        right = -0.03079346f * p4 - 0.021365743f * p3 + 0.0037682094f * p2 +
            0.0033530546f * x2 + 0.051082756f * x;
        q = -0.10375763f * p4 - 0.06294248f * p3 + 0.013311379f * p2 + 0.01636062f * x2 +
            0.16666667f * x;
        q = q + team.product(left, right);
    }

    // gj = phi_j(x) j!/5!, from phi_j = x phi_(j+1) + I/j!, and e = exp(x) - I.
    g5 = 0.008333334f * q + 0.008333334f * identity;
    g4 = team.product(x, g5);
    g4 = 0.2f * g4 + 0.008333334f * identity;
    g3 = team.product(x, g4);
    g3 = 0.25f * g3 + 0.008333334f * identity;
    g2 = team.product(x, g3);
    g2 = 0.33333334f * g2 + 0.008333334f * identity;
    g1 = team.product(x, g2);
    g1 = 0.5f * g1 + 0.008333334f * identity;
    right = 120.0f * g1;
    e = team.product(x, right);

    // Each halving is undone by gj = (exp(x) gj + sum of binomial(j, k) gk) / 2^j, for k = 1 to j.
    // The division comes first, as the product alone could overflow.
    offset = identity;
    #pragma unroll 1
    for (int step = 0; step < steps; ++step) {
        left = 0.03125f * e + 0.03125f * offset;
        product = team.product(left, g5);
        g5 = product + 0.15625f * g1 + 0.3125f * g2 + 0.3125f * g3 + 0.15625f * g4 + 0.03125f * g5;
        left = 0.0625f * e + 0.0625f * offset;
        product = team.product(left, g4);
        g4 = product + 0.25f * g1 + 0.375f * g2 + 0.25f * g3 + 0.0625f * g4;
        left = 0.125f * e + 0.125f * offset;
        product = team.product(left, g3);
        g3 = product + 0.375f * g1 + 0.375f * g2 + 0.125f * g3;
        left = 0.25f * e + 0.25f * offset;
        product = team.product(left, g2);
        g2 = product + 0.5f * g1 + 0.25f * g2;
        left = 0.5f * e + 0.5f * offset;
        product = team.product(left, g1);
        g1 = product + 0.5f * g1;
        team.square(e, offset);
    }

    // Far from normal, products cancel and can leave no digit. Then the result no longer commutes
    // with a.
    const real norm_f = team.norm(g5);
    if (!(norm_f <= LARGEST)) return false;
    if (norm_a > 64.0f) {
        const real inverse = 1.0f / (norm_f + SMALLEST_NORMAL / EPSILON);
        unit = inverse * g5;
        residual = team.product(a, unit);
        unit = -unit;
        residual = residual + team.product(unit, a);
        const real allowed = 512.0f * EPSILON * norm_a + 0.0009765625f;
        if (!(team.norm(residual) <= allowed)) return false;
    }
    value = g5;
    return true;
}
#if MATFUN_FUNCTION == 6
#define routine of_phi_5
#endif
#endif

#if MATFUN_FUNCTION == 6 && MATFUN_DERIVATIVE == 1 && MATFUN_ROUTINE_BITS == 24
// phi_5(A), the sum of A^k / (k + 5)! over k >= 0. After that comes the Frechet derivative in the direction d_a.
__device__ inline bool of_phi_5(const Team &team, const Matrix &a, const Matrix &d_a, Matrix &value, Matrix &derivative) {
    const Matrix identity = team.identity();
    Matrix d_e, d_g1, d_g2, d_g3, d_g4, d_g5, d_left, d_p2, d_p3, d_p4, d_product, d_q, d_right, d_x, d_x2, e, g1, g2, g3, g4, g5, left, offset, p2, p3, p4, product, q, residual, right, slope, unit, whole, x, x2;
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
    const real depth = -2.609697f * team.mean(x);
    const real extent = depth > 0.0f && depth * depth > square_norm ? depth * depth : square_norm;
    const int steps = team.halvings(extent, 27.242077f, 0.25f);
    const real scale = ldexp(real(1), -steps);
    d_x = scale * d_x;
    x = scale * x;
    d_x2 = scale * scale * d_x2;
    x2 = scale * scale * x2;

    // q = 5! phi_5(x) - I.
    // The scheme order-21, proved up to theta = 5.835590058929849.
    d_right = 0.008339285f * d_x2 + 0.125f * d_x;
    right = 0.008339285f * x2 + 0.125f * x;
    d_p2 = team.product(d_x2, right);
    d_p2 = d_p2 + team.product(x2, d_right);
    p2 = team.product(x2, right);
    d_left = -0.031883337f * d_p2 + 0.03125f * d_x2;
    left = -0.031883337f * p2 + 0.03125f * x2;
    d_right = 0.0024039433f * d_p2 - 0.0019827934f * d_x2 + 0.125f * d_x;
    right = 0.0024039433f * p2 - 0.0019827934f * x2 + 0.125f * x;
    d_p3 = team.product(d_left, right);
    d_p3 = d_p3 + team.product(left, d_right);
    p3 = team.product(left, right);
    d_left = -0.009155056f * d_p3 + 0.0020634881f * d_p2 + 0.022419447f * d_x2 + 0.125f * d_x;
    left = -0.009155056f * p3 + 0.0020634881f * p2 + 0.022419447f * x2 + 0.125f * x;
    d_right = 0.09069647f * d_p3 - 0.015671283f * d_p2 + 0.03125f * d_x2 - 0.082003295f * d_x;
    right = 0.09069647f * p3 - 0.015671283f * p2 + 0.03125f * x2 - 0.082003295f * x;
    d_p4 = team.product(d_left, right);
    d_p4 = d_p4 + team.product(left, d_right);
    p4 = team.product(left, right);
    d_left = -0.14001259f * d_p4 - 0.07813138f * d_p3 + 0.020348428f * d_p2 +
        0.024289692f * d_x2 + 0.125f * d_x;
    left = -0.14001259f * p4 - 0.07813138f * p3 + 0.020348428f * p2 + 0.024289692f * x2 +
        0.125f * x;
    d_right = -0.03079346f * d_p4 - 0.021365743f * d_p3 + 0.0037682094f * d_p2 +
        0.0033530546f * d_x2 + 0.051082756f * d_x;
    right = -0.03079346f * p4 - 0.021365743f * p3 + 0.0037682094f * p2 + 0.0033530546f * x2 +
        0.051082756f * x;
    d_q = -0.10375763f * d_p4 - 0.06294248f * d_p3 + 0.013311379f * d_p2 + 0.01636062f * d_x2 +
        0.16666667f * d_x;
    q = -0.10375763f * p4 - 0.06294248f * p3 + 0.013311379f * p2 + 0.01636062f * x2 +
        0.16666667f * x;
    d_q = d_q + team.product(d_left, right);
    d_q = d_q + team.product(left, d_right);
    q = q + team.product(left, right);

    // gj = phi_j(x) j!/5!, from phi_j = x phi_(j+1) + I/j!, and e = exp(x) - I.
    d_g5 = 0.008333334f * d_q;
    g5 = 0.008333334f * q + 0.008333334f * identity;
    d_g4 = team.product(d_x, g5);
    d_g4 = d_g4 + team.product(x, d_g5);
    g4 = team.product(x, g5);
    d_g4 = 0.2f * d_g4;
    g4 = 0.2f * g4 + 0.008333334f * identity;
    d_g3 = team.product(d_x, g4);
    d_g3 = d_g3 + team.product(x, d_g4);
    g3 = team.product(x, g4);
    d_g3 = 0.25f * d_g3;
    g3 = 0.25f * g3 + 0.008333334f * identity;
    d_g2 = team.product(d_x, g3);
    d_g2 = d_g2 + team.product(x, d_g3);
    g2 = team.product(x, g3);
    d_g2 = 0.33333334f * d_g2;
    g2 = 0.33333334f * g2 + 0.008333334f * identity;
    d_g1 = team.product(d_x, g2);
    d_g1 = d_g1 + team.product(x, d_g2);
    g1 = team.product(x, g2);
    d_g1 = 0.5f * d_g1;
    g1 = 0.5f * g1 + 0.008333334f * identity;
    d_right = 120.0f * d_g1;
    right = 120.0f * g1;
    d_e = team.product(d_x, right);
    d_e = d_e + team.product(x, d_right);
    e = team.product(x, right);

    // Each halving is undone by gj = (exp(x) gj + sum of binomial(j, k) gk) / 2^j, for k = 1 to j.
    // The division comes first, as the product alone could overflow.
    offset = identity;
    #pragma unroll 1
    for (int step = 0; step < steps; ++step) {
        d_left = 0.03125f * d_e;
        left = 0.03125f * e + 0.03125f * offset;
        d_product = team.product(d_left, g5);
        d_product = d_product + team.product(left, d_g5);
        product = team.product(left, g5);
        d_g5 = d_product + 0.15625f * d_g1 + 0.3125f * d_g2 + 0.3125f * d_g3 + 0.15625f * d_g4 +
            0.03125f * d_g5;
        g5 = product + 0.15625f * g1 + 0.3125f * g2 + 0.3125f * g3 + 0.15625f * g4 + 0.03125f * g5;
        d_left = 0.0625f * d_e;
        left = 0.0625f * e + 0.0625f * offset;
        d_product = team.product(d_left, g4);
        d_product = d_product + team.product(left, d_g4);
        product = team.product(left, g4);
        d_g4 = d_product + 0.25f * d_g1 + 0.375f * d_g2 + 0.25f * d_g3 + 0.0625f * d_g4;
        g4 = product + 0.25f * g1 + 0.375f * g2 + 0.25f * g3 + 0.0625f * g4;
        d_left = 0.125f * d_e;
        left = 0.125f * e + 0.125f * offset;
        d_product = team.product(d_left, g3);
        d_product = d_product + team.product(left, d_g3);
        product = team.product(left, g3);
        d_g3 = d_product + 0.375f * d_g1 + 0.375f * d_g2 + 0.125f * d_g3;
        g3 = product + 0.375f * g1 + 0.375f * g2 + 0.125f * g3;
        d_left = 0.25f * d_e;
        left = 0.25f * e + 0.25f * offset;
        d_product = team.product(d_left, g2);
        d_product = d_product + team.product(left, d_g2);
        product = team.product(left, g2);
        d_g2 = d_product + 0.5f * d_g1 + 0.25f * d_g2;
        g2 = product + 0.5f * g1 + 0.25f * g2;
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
    const real norm_f = team.norm(g5);
    if (!(norm_f <= LARGEST)) return false;
    if (norm_a > 64.0f) {
        const real inverse = 1.0f / (norm_f + SMALLEST_NORMAL / EPSILON);
        unit = inverse * g5;
        residual = team.product(a, unit);
        unit = -unit;
        residual = residual + team.product(unit, a);
        const real allowed = 512.0f * EPSILON * norm_a + 0.0009765625f;
        if (!(team.norm(residual) <= allowed)) return false;
    }
    if (!(team.norm(d_g5) <= LARGEST)) return false;
    value = g5;
    derivative = d_g5;
    return true;
}
#if MATFUN_FUNCTION == 6
#define routine of_phi_5
#endif
#endif

#if MATFUN_FUNCTION == 7 && MATFUN_DERIVATIVE == 0 && MATFUN_ROUTINE_BITS == 24
// phi_6(A), the sum of A^k / (k + 6)! over k >= 0.
__device__ inline bool of_phi_6(const Team &team, const Matrix &a, const Matrix &, Matrix &value, Matrix &) {
    const Matrix identity = team.identity();
    Matrix e, g1, g2, g3, g4, g5, g6, left, offset, p2, p3, p4, product, q, residual, right, unit, x, x2;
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
    const real depth = -3.0327098f * team.mean(x);
    const real extent = depth > 0.0f && depth * depth > square_norm ? depth * depth : square_norm;
    const int steps = team.halvings(extent, 36.789314f, 0.25f);
    const real scale = ldexp(real(1), -steps);
    x = scale * x;
    x2 = scale * scale * x2;

    // q = 6! phi_6(x) - I.
    // A small square does not make the odd powers as small, so the norm counts too.
    const real own_norm = team.norm(x);
    const real least_size = own_norm < 1.0f ? own_norm * own_norm : 1.0f;
    const real needed = least_size > square_norm * scale * scale ? least_size : square_norm *
        scale * scale;
    const real scaled = team.for_scheme(needed);
    if (scaled <= 0.0009643622f) {
        // The scheme taylor-2, proved up to theta = 0.031054181450992143.
        q = 0.017857144f * x2 + 0.14285715f * x;
    } else if (scaled <= 0.100692146f) {
        // The scheme taylor-4, proved up to theta = 0.3173202597068311.
        right = 0.0001984127f * x2 + 0.001984127f * x;
        q = 0.017857144f * x2 + 0.14285715f * x;
        q = q + team.product(x2, right);
    } else if (scaled <= 2.7642975f) {
        // The scheme taylor-8, proved up to theta = 1.6626176830145263.
        right = 0.035714287f * x2 + 0.25f * x;
        p2 = team.product(x2, right);
        left = 0.029918183f * p2 + 0.125f * x2;
        right = 0.00021642378f * p2 + 0.00012378117f * x2 + 0.009684964f * x;
        q = 0.0030940257f * p2 + 0.017857144f * x2 + 0.14285715f * x;
        q = q + team.product(left, right);
    } else if (scaled <= 14.024117f) {
        // The scheme order-14, proved up to theta = 3.7448789272817695.
        right = 0.009013889f * x2 + 0.125f * x;
        p2 = team.product(x2, right);
        left = 0.0127884f * p2 + 0.03125f * x2;
        right = -0.023350239f * p2 - 0.00918164f * x2 + 0.125f * x;
        p3 = team.product(left, right);
        left = -0.009454353f * p3 + 0.0053025736f * p2 + 0.0020714772f * x2 + 0.125f * x;
        right = -0.02981897f * p3 - 0.00033117388f * p2 + 0.005274788f * x2 + 0.18098983f * x;
        q = -0.06899638f * p3 + 0.009755034f * p2 - 0.0047665853f * x2 + 0.14285715f * x;
        q = q + team.product(left, right);
    } else {
        // The scheme order-21, proved up to theta = 6.065419703547335.
        right = 0.007977703f * x2 + 0.125f * x;
        p2 = team.product(x2, right);
        left = -0.023356928f * p2 + 0.03125f * x2;
        right = 0.0024289242f * p2 - 0.001979034f * x2 + 0.125f * x;
        p3 = team.product(left, right);
        left = -0.010916914f * p3 + 0.00170927f * p2 + 0.022342429f * x2 + 0.125f * x;
        right = 0.09323045f * p3 - 0.013494983f * p2 + 0.03125f * x2 - 0.07680501f * x;
        p4 = team.product(left, right);
        left = -0.12993182f * p4 - 0.08609471f * p3 + 0.018532017f * p2 + 0.023949914f * x2 +
            0.125f * x;
        right = -0.01883807f * p4 - 0.015754927f * p3 + 0.002214337f * p2 + 0.0020264187f * x2 +
            0.036103573f * x;
        q = -0.077323906f * p4 - 0.056568384f * p3 + 0.009510653f * p2 + 0.012601838f * x2 +
            0.14285715f * x;
        q = q + team.product(left, right);
    }

    // gj = phi_j(x) j!/6!, from phi_j = x phi_(j+1) + I/j!, and e = exp(x) - I.
    g6 = 0.0013888889f * q + 0.0013888889f * identity;
    g5 = team.product(x, g6);
    g5 = 0.16666667f * g5 + 0.0013888889f * identity;
    g4 = team.product(x, g5);
    g4 = 0.2f * g4 + 0.0013888889f * identity;
    g3 = team.product(x, g4);
    g3 = 0.25f * g3 + 0.0013888889f * identity;
    g2 = team.product(x, g3);
    g2 = 0.33333334f * g2 + 0.0013888889f * identity;
    g1 = team.product(x, g2);
    g1 = 0.5f * g1 + 0.0013888889f * identity;
    right = 720.0f * g1;
    e = team.product(x, right);

    // Each halving is undone by gj = (exp(x) gj + sum of binomial(j, k) gk) / 2^j, for k = 1 to j.
    // The division comes first, as the product alone could overflow.
    offset = identity;
    #pragma unroll 1
    for (int step = 0; step < steps; ++step) {
        left = 0.015625f * e + 0.015625f * offset;
        product = team.product(left, g6);
        g6 = product + 0.09375f * g1 + 0.234375f * g2 + 0.3125f * g3 + 0.234375f * g4 +
            0.09375f * g5 + 0.015625f * g6;
        left = 0.03125f * e + 0.03125f * offset;
        product = team.product(left, g5);
        g5 = product + 0.15625f * g1 + 0.3125f * g2 + 0.3125f * g3 + 0.15625f * g4 + 0.03125f * g5;
        left = 0.0625f * e + 0.0625f * offset;
        product = team.product(left, g4);
        g4 = product + 0.25f * g1 + 0.375f * g2 + 0.25f * g3 + 0.0625f * g4;
        left = 0.125f * e + 0.125f * offset;
        product = team.product(left, g3);
        g3 = product + 0.375f * g1 + 0.375f * g2 + 0.125f * g3;
        left = 0.25f * e + 0.25f * offset;
        product = team.product(left, g2);
        g2 = product + 0.5f * g1 + 0.25f * g2;
        left = 0.5f * e + 0.5f * offset;
        product = team.product(left, g1);
        g1 = product + 0.5f * g1;
        team.square(e, offset);
    }

    // Far from normal, products cancel and can leave no digit. Then the result no longer commutes
    // with a.
    const real norm_f = team.norm(g6);
    if (!(norm_f <= LARGEST)) return false;
    if (norm_a > 64.0f) {
        const real inverse = 1.0f / (norm_f + SMALLEST_NORMAL / EPSILON);
        unit = inverse * g6;
        residual = team.product(a, unit);
        unit = -unit;
        residual = residual + team.product(unit, a);
        const real allowed = 512.0f * EPSILON * norm_a + 0.0009765625f;
        if (!(team.norm(residual) <= allowed)) return false;
    }
    value = g6;
    return true;
}
#if MATFUN_FUNCTION == 7
#define routine of_phi_6
#endif
#endif

#if MATFUN_FUNCTION == 7 && MATFUN_DERIVATIVE == 1 && MATFUN_ROUTINE_BITS == 24
// phi_6(A), the sum of A^k / (k + 6)! over k >= 0. After that comes the Frechet derivative in the direction d_a.
__device__ inline bool of_phi_6(const Team &team, const Matrix &a, const Matrix &d_a, Matrix &value, Matrix &derivative) {
    const Matrix identity = team.identity();
    Matrix d_e, d_g1, d_g2, d_g3, d_g4, d_g5, d_g6, d_left, d_p2, d_p3, d_p4, d_product, d_q, d_right, d_x, d_x2, e, g1, g2, g3, g4, g5, g6, left, offset, p2, p3, p4, product, q, residual, right, slope, unit, whole, x, x2;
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
    const real depth = -2.7208714f * team.mean(x);
    const real extent = depth > 0.0f && depth * depth > square_norm ? depth * depth : square_norm;
    const int steps = team.halvings(extent, 29.612566f, 0.25f);
    const real scale = ldexp(real(1), -steps);
    d_x = scale * d_x;
    x = scale * x;
    d_x2 = scale * scale * d_x2;
    x2 = scale * scale * x2;

    // q = 6! phi_6(x) - I.
    // The scheme order-21, proved up to theta = 6.065419703547335.
    d_right = 0.007977703f * d_x2 + 0.125f * d_x;
    right = 0.007977703f * x2 + 0.125f * x;
    d_p2 = team.product(d_x2, right);
    d_p2 = d_p2 + team.product(x2, d_right);
    p2 = team.product(x2, right);
    d_left = -0.023356928f * d_p2 + 0.03125f * d_x2;
    left = -0.023356928f * p2 + 0.03125f * x2;
    d_right = 0.0024289242f * d_p2 - 0.001979034f * d_x2 + 0.125f * d_x;
    right = 0.0024289242f * p2 - 0.001979034f * x2 + 0.125f * x;
    d_p3 = team.product(d_left, right);
    d_p3 = d_p3 + team.product(left, d_right);
    p3 = team.product(left, right);
    d_left = -0.010916914f * d_p3 + 0.00170927f * d_p2 + 0.022342429f * d_x2 + 0.125f * d_x;
    left = -0.010916914f * p3 + 0.00170927f * p2 + 0.022342429f * x2 + 0.125f * x;
    d_right = 0.09323045f * d_p3 - 0.013494983f * d_p2 + 0.03125f * d_x2 - 0.07680501f * d_x;
    right = 0.09323045f * p3 - 0.013494983f * p2 + 0.03125f * x2 - 0.07680501f * x;
    d_p4 = team.product(d_left, right);
    d_p4 = d_p4 + team.product(left, d_right);
    p4 = team.product(left, right);
    d_left = -0.12993182f * d_p4 - 0.08609471f * d_p3 + 0.018532017f * d_p2 +
        0.023949914f * d_x2 + 0.125f * d_x;
    left = -0.12993182f * p4 - 0.08609471f * p3 + 0.018532017f * p2 + 0.023949914f * x2 +
        0.125f * x;
    d_right = -0.01883807f * d_p4 - 0.015754927f * d_p3 + 0.002214337f * d_p2 +
        0.0020264187f * d_x2 + 0.036103573f * d_x;
    right = -0.01883807f * p4 - 0.015754927f * p3 + 0.002214337f * p2 + 0.0020264187f * x2 +
        0.036103573f * x;
    d_q = -0.077323906f * d_p4 - 0.056568384f * d_p3 + 0.009510653f * d_p2 +
        0.012601838f * d_x2 + 0.14285715f * d_x;
    q = -0.077323906f * p4 - 0.056568384f * p3 + 0.009510653f * p2 + 0.012601838f * x2 +
        0.14285715f * x;
    d_q = d_q + team.product(d_left, right);
    d_q = d_q + team.product(left, d_right);
    q = q + team.product(left, right);

    // gj = phi_j(x) j!/6!, from phi_j = x phi_(j+1) + I/j!, and e = exp(x) - I.
    d_g6 = 0.0013888889f * d_q;
    g6 = 0.0013888889f * q + 0.0013888889f * identity;
    d_g5 = team.product(d_x, g6);
    d_g5 = d_g5 + team.product(x, d_g6);
    g5 = team.product(x, g6);
    d_g5 = 0.16666667f * d_g5;
    g5 = 0.16666667f * g5 + 0.0013888889f * identity;
    d_g4 = team.product(d_x, g5);
    d_g4 = d_g4 + team.product(x, d_g5);
    g4 = team.product(x, g5);
    d_g4 = 0.2f * d_g4;
    g4 = 0.2f * g4 + 0.0013888889f * identity;
    d_g3 = team.product(d_x, g4);
    d_g3 = d_g3 + team.product(x, d_g4);
    g3 = team.product(x, g4);
    d_g3 = 0.25f * d_g3;
    g3 = 0.25f * g3 + 0.0013888889f * identity;
    d_g2 = team.product(d_x, g3);
    d_g2 = d_g2 + team.product(x, d_g3);
    g2 = team.product(x, g3);
    d_g2 = 0.33333334f * d_g2;
    g2 = 0.33333334f * g2 + 0.0013888889f * identity;
    d_g1 = team.product(d_x, g2);
    d_g1 = d_g1 + team.product(x, d_g2);
    g1 = team.product(x, g2);
    d_g1 = 0.5f * d_g1;
    g1 = 0.5f * g1 + 0.0013888889f * identity;
    d_right = 720.0f * d_g1;
    right = 720.0f * g1;
    d_e = team.product(d_x, right);
    d_e = d_e + team.product(x, d_right);
    e = team.product(x, right);

    // Each halving is undone by gj = (exp(x) gj + sum of binomial(j, k) gk) / 2^j, for k = 1 to j.
    // The division comes first, as the product alone could overflow.
    offset = identity;
    #pragma unroll 1
    for (int step = 0; step < steps; ++step) {
        d_left = 0.015625f * d_e;
        left = 0.015625f * e + 0.015625f * offset;
        d_product = team.product(d_left, g6);
        d_product = d_product + team.product(left, d_g6);
        product = team.product(left, g6);
        d_g6 = d_product + 0.09375f * d_g1 + 0.234375f * d_g2 + 0.3125f * d_g3 +
            0.234375f * d_g4 + 0.09375f * d_g5 + 0.015625f * d_g6;
        g6 = product + 0.09375f * g1 + 0.234375f * g2 + 0.3125f * g3 + 0.234375f * g4 +
            0.09375f * g5 + 0.015625f * g6;
        d_left = 0.03125f * d_e;
        left = 0.03125f * e + 0.03125f * offset;
        d_product = team.product(d_left, g5);
        d_product = d_product + team.product(left, d_g5);
        product = team.product(left, g5);
        d_g5 = d_product + 0.15625f * d_g1 + 0.3125f * d_g2 + 0.3125f * d_g3 + 0.15625f * d_g4 +
            0.03125f * d_g5;
        g5 = product + 0.15625f * g1 + 0.3125f * g2 + 0.3125f * g3 + 0.15625f * g4 + 0.03125f * g5;
        d_left = 0.0625f * d_e;
        left = 0.0625f * e + 0.0625f * offset;
        d_product = team.product(d_left, g4);
        d_product = d_product + team.product(left, d_g4);
        product = team.product(left, g4);
        d_g4 = d_product + 0.25f * d_g1 + 0.375f * d_g2 + 0.25f * d_g3 + 0.0625f * d_g4;
        g4 = product + 0.25f * g1 + 0.375f * g2 + 0.25f * g3 + 0.0625f * g4;
        d_left = 0.125f * d_e;
        left = 0.125f * e + 0.125f * offset;
        d_product = team.product(d_left, g3);
        d_product = d_product + team.product(left, d_g3);
        product = team.product(left, g3);
        d_g3 = d_product + 0.375f * d_g1 + 0.375f * d_g2 + 0.125f * d_g3;
        g3 = product + 0.375f * g1 + 0.375f * g2 + 0.125f * g3;
        d_left = 0.25f * d_e;
        left = 0.25f * e + 0.25f * offset;
        d_product = team.product(d_left, g2);
        d_product = d_product + team.product(left, d_g2);
        product = team.product(left, g2);
        d_g2 = d_product + 0.5f * d_g1 + 0.25f * d_g2;
        g2 = product + 0.5f * g1 + 0.25f * g2;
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
    const real norm_f = team.norm(g6);
    if (!(norm_f <= LARGEST)) return false;
    if (norm_a > 64.0f) {
        const real inverse = 1.0f / (norm_f + SMALLEST_NORMAL / EPSILON);
        unit = inverse * g6;
        residual = team.product(a, unit);
        unit = -unit;
        residual = residual + team.product(unit, a);
        const real allowed = 512.0f * EPSILON * norm_a + 0.0009765625f;
        if (!(team.norm(residual) <= allowed)) return false;
    }
    if (!(team.norm(d_g6) <= LARGEST)) return false;
    value = g6;
    derivative = d_g6;
    return true;
}
#if MATFUN_FUNCTION == 7
#define routine of_phi_6
#endif
#endif

#if MATFUN_FUNCTION == 8 && MATFUN_DERIVATIVE == 0 && MATFUN_ROUTINE_BITS == 24
// phi_7(A), the sum of A^k / (k + 7)! over k >= 0.
__device__ inline bool of_phi_7(const Team &team, const Matrix &a, const Matrix &, Matrix &value, Matrix &) {
    const Matrix identity = team.identity();
    Matrix e, g1, g2, g3, g4, g5, g6, g7, left, offset, p2, p3, p4, product, q, residual, right, unit, x, x2;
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
    const real depth = -3.1447043f * team.mean(x);
    const real extent = depth > 0.0f && depth * depth > square_norm ? depth * depth : square_norm;
    const int steps = team.halvings(extent, 39.556664f, 0.25f);
    const real scale = ldexp(real(1), -steps);
    x = scale * x;
    x2 = scale * scale * x2;

    // q = 7! phi_7(x) - I.
    // A small square does not make the odd powers as small, so the norm counts too.
    const real own_norm = team.norm(x);
    const real least_size = own_norm < 1.0f ? own_norm * own_norm : 1.0f;
    const real needed = least_size > square_norm * scale * scale ? least_size : square_norm *
        scale * scale;
    const real scaled = team.for_scheme(needed);
    if (scaled <= 0.0012231694f) {
        // The scheme taylor-2, proved up to theta = 0.03497383996448865.
        q = 0.013888889f * x2 + 0.125f * x;
    } else if (scaled <= 0.12488107f) {
        // The scheme taylor-4, proved up to theta = 0.3533851555366588.
        right = 0.00012626263f * x2 + 0.0013888889f * x;
        q = 0.013888889f * x2 + 0.125f * x;
        q = q + team.product(x2, right);
    } else if (scaled <= 3.319077f) {
        // The scheme taylor-8, proved up to theta = 1.8218334836543344.
        right = 0.033333335f * x2 + 0.25f * x;
        p2 = team.product(x2, right);
        left = 0.027013259f * p2 + 0.125f * x2;
        right = 0.00012840929f * p2 + 6.390195e-5f * x2 + 0.0067495136f * x;
        q = 0.002180799f * p2 + 0.013888889f * x2 + 0.125f * x;
        q = q + team.product(left, right);
    } else if (scaled <= 15.07545f) {
        // The scheme order-14, proved up to theta = 3.8827116967055497.
        right = 0.03125f * x2 + 0.09850819f * x;
        p2 = team.product(x2, right);
        left = 0.0072036562f * p2 + 0.03125f * x2;
        right = 0.0009210809f * p2 + 0.0054283566f * x2 + 0.125f * x;
        p3 = team.product(left, right);
        left = 0.062887184f * p3 + 0.00074718933f * p2 + 0.01114932f * x2 + 0.125f * x;
        right = 0.05229471f * p3 - 0.00020113523f * p2 - 0.00066809787f * x2 + 0.06537571f * x;
        q = 0.14893442f * p3 + 0.0016418063f * p2 + 0.0057169255f * x2 + 0.125f * x;
        q = q + team.product(left, right);
    } else {
        // The scheme order-21, proved up to theta = 6.289408984322095.
        right = 0.0076532145f * x2 + 0.125f * x;
        p2 = team.product(x2, right);
        left = -0.016565021f * p2 + 0.03125f * x2;
        right = 0.002579194f * p2 - 0.0016995167f * x2 + 0.125f * x;
        p3 = team.product(left, right);
        left = -0.012911169f * p3 + 0.0013147794f * p2 + 0.022093836f * x2 + 0.125f * x;
        right = 0.09577276f * p3 - 0.011639613f * p2 + 0.03125f * x2 - 0.07255129f * x;
        p4 = team.product(left, right);
        left = -0.1298046f * p4 - 0.10414196f * p3 + 0.017838584f * p2 + 0.02457058f * x2 +
            0.125f * x;
        right = -0.012365776f * p4 - 0.0122192055f * p3 + 0.0014050796f * p2 +
            0.0012720253f * x2 + 0.026090298f * x;
        q = -0.060724925f * p4 - 0.054031666f * p3 + 0.0071602445f * p2 + 0.010076893f * x2 +
            0.125f * x;
        q = q + team.product(left, right);
    }

    // gj = phi_j(x) j!/7!, from phi_j = x phi_(j+1) + I/j!, and e = exp(x) - I.
    g7 = 0.0001984127f * q + 0.0001984127f * identity;
    g6 = team.product(x, g7);
    g6 = 0.14285715f * g6 + 0.0001984127f * identity;
    g5 = team.product(x, g6);
    g5 = 0.16666667f * g5 + 0.0001984127f * identity;
    g4 = team.product(x, g5);
    g4 = 0.2f * g4 + 0.0001984127f * identity;
    g3 = team.product(x, g4);
    g3 = 0.25f * g3 + 0.0001984127f * identity;
    g2 = team.product(x, g3);
    g2 = 0.33333334f * g2 + 0.0001984127f * identity;
    g1 = team.product(x, g2);
    g1 = 0.5f * g1 + 0.0001984127f * identity;
    right = 5040.0f * g1;
    e = team.product(x, right);

    // Each halving is undone by gj = (exp(x) gj + sum of binomial(j, k) gk) / 2^j, for k = 1 to j.
    // The division comes first, as the product alone could overflow.
    offset = identity;
    #pragma unroll 1
    for (int step = 0; step < steps; ++step) {
        left = 0.0078125f * e + 0.0078125f * offset;
        product = team.product(left, g7);
        g7 = product + 0.0546875f * g1 + 0.1640625f * g2 + 0.2734375f * g3 + 0.2734375f * g4 +
            0.1640625f * g5 + 0.0546875f * g6 + 0.0078125f * g7;
        left = 0.015625f * e + 0.015625f * offset;
        product = team.product(left, g6);
        g6 = product + 0.09375f * g1 + 0.234375f * g2 + 0.3125f * g3 + 0.234375f * g4 +
            0.09375f * g5 + 0.015625f * g6;
        left = 0.03125f * e + 0.03125f * offset;
        product = team.product(left, g5);
        g5 = product + 0.15625f * g1 + 0.3125f * g2 + 0.3125f * g3 + 0.15625f * g4 + 0.03125f * g5;
        left = 0.0625f * e + 0.0625f * offset;
        product = team.product(left, g4);
        g4 = product + 0.25f * g1 + 0.375f * g2 + 0.25f * g3 + 0.0625f * g4;
        left = 0.125f * e + 0.125f * offset;
        product = team.product(left, g3);
        g3 = product + 0.375f * g1 + 0.375f * g2 + 0.125f * g3;
        left = 0.25f * e + 0.25f * offset;
        product = team.product(left, g2);
        g2 = product + 0.5f * g1 + 0.25f * g2;
        left = 0.5f * e + 0.5f * offset;
        product = team.product(left, g1);
        g1 = product + 0.5f * g1;
        team.square(e, offset);
    }

    // Far from normal, products cancel and can leave no digit. Then the result no longer commutes
    // with a.
    const real norm_f = team.norm(g7);
    if (!(norm_f <= LARGEST)) return false;
    if (norm_a > 64.0f) {
        const real inverse = 1.0f / (norm_f + SMALLEST_NORMAL / EPSILON);
        unit = inverse * g7;
        residual = team.product(a, unit);
        unit = -unit;
        residual = residual + team.product(unit, a);
        const real allowed = 512.0f * EPSILON * norm_a + 0.0009765625f;
        if (!(team.norm(residual) <= allowed)) return false;
    }
    value = g7;
    return true;
}
#if MATFUN_FUNCTION == 8
#define routine of_phi_7
#endif
#endif

#if MATFUN_FUNCTION == 8 && MATFUN_DERIVATIVE == 1 && MATFUN_ROUTINE_BITS == 24
// phi_7(A), the sum of A^k / (k + 7)! over k >= 0. After that comes the Frechet derivative in the direction d_a.
__device__ inline bool of_phi_7(const Team &team, const Matrix &a, const Matrix &d_a, Matrix &value, Matrix &derivative) {
    const Matrix identity = team.identity();
    Matrix d_e, d_g1, d_g2, d_g3, d_g4, d_g5, d_g6, d_g7, d_left, d_p2, d_p3, d_p4, d_product, d_q, d_right, d_x, d_x2, e, g1, g2, g3, g4, g5, g6, g7, left, offset, p2, p3, p4, product, q, residual, right, slope, unit, whole, x, x2;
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
    const real depth = -2.8294652f * team.mean(x);
    const real extent = depth > 0.0f && depth * depth > square_norm ? depth * depth : square_norm;
    const int steps = team.halvings(extent, 32.02349f, 0.25f);
    const real scale = ldexp(real(1), -steps);
    d_x = scale * d_x;
    x = scale * x;
    d_x2 = scale * scale * d_x2;
    x2 = scale * scale * x2;

    // q = 7! phi_7(x) - I.
    // The scheme order-21, proved up to theta = 6.289408984322095.
    d_right = 0.0076532145f * d_x2 + 0.125f * d_x;
    right = 0.0076532145f * x2 + 0.125f * x;
    d_p2 = team.product(d_x2, right);
    d_p2 = d_p2 + team.product(x2, d_right);
    p2 = team.product(x2, right);
    d_left = -0.016565021f * d_p2 + 0.03125f * d_x2;
    left = -0.016565021f * p2 + 0.03125f * x2;
    d_right = 0.002579194f * d_p2 - 0.0016995167f * d_x2 + 0.125f * d_x;
    right = 0.002579194f * p2 - 0.0016995167f * x2 + 0.125f * x;
    d_p3 = team.product(d_left, right);
    d_p3 = d_p3 + team.product(left, d_right);
    p3 = team.product(left, right);
    d_left = -0.012911169f * d_p3 + 0.0013147794f * d_p2 + 0.022093836f * d_x2 + 0.125f * d_x;
    left = -0.012911169f * p3 + 0.0013147794f * p2 + 0.022093836f * x2 + 0.125f * x;
    d_right = 0.09577276f * d_p3 - 0.011639613f * d_p2 + 0.03125f * d_x2 - 0.07255129f * d_x;
    right = 0.09577276f * p3 - 0.011639613f * p2 + 0.03125f * x2 - 0.07255129f * x;
    d_p4 = team.product(d_left, right);
    d_p4 = d_p4 + team.product(left, d_right);
    p4 = team.product(left, right);
    d_left = -0.1298046f * d_p4 - 0.10414196f * d_p3 + 0.017838584f * d_p2 +
        0.02457058f * d_x2 + 0.125f * d_x;
    left = -0.1298046f * p4 - 0.10414196f * p3 + 0.017838584f * p2 + 0.02457058f * x2 + 0.125f * x;
    d_right = -0.012365776f * d_p4 - 0.0122192055f * d_p3 + 0.0014050796f * d_p2 +
        0.0012720253f * d_x2 + 0.026090298f * d_x;
    right = -0.012365776f * p4 - 0.0122192055f * p3 + 0.0014050796f * p2 + 0.0012720253f * x2 +
        0.026090298f * x;
    d_q = -0.060724925f * d_p4 - 0.054031666f * d_p3 + 0.0071602445f * d_p2 +
        0.010076893f * d_x2 + 0.125f * d_x;
    q = -0.060724925f * p4 - 0.054031666f * p3 + 0.0071602445f * p2 + 0.010076893f * x2 +
        0.125f * x;
    d_q = d_q + team.product(d_left, right);
    d_q = d_q + team.product(left, d_right);
    q = q + team.product(left, right);

    // gj = phi_j(x) j!/7!, from phi_j = x phi_(j+1) + I/j!, and e = exp(x) - I.
    d_g7 = 0.0001984127f * d_q;
    g7 = 0.0001984127f * q + 0.0001984127f * identity;
    d_g6 = team.product(d_x, g7);
    d_g6 = d_g6 + team.product(x, d_g7);
    g6 = team.product(x, g7);
    d_g6 = 0.14285715f * d_g6;
    g6 = 0.14285715f * g6 + 0.0001984127f * identity;
    d_g5 = team.product(d_x, g6);
    d_g5 = d_g5 + team.product(x, d_g6);
    g5 = team.product(x, g6);
    d_g5 = 0.16666667f * d_g5;
    g5 = 0.16666667f * g5 + 0.0001984127f * identity;
    d_g4 = team.product(d_x, g5);
    d_g4 = d_g4 + team.product(x, d_g5);
    g4 = team.product(x, g5);
    d_g4 = 0.2f * d_g4;
    g4 = 0.2f * g4 + 0.0001984127f * identity;
    d_g3 = team.product(d_x, g4);
    d_g3 = d_g3 + team.product(x, d_g4);
    g3 = team.product(x, g4);
    d_g3 = 0.25f * d_g3;
    g3 = 0.25f * g3 + 0.0001984127f * identity;
    d_g2 = team.product(d_x, g3);
    d_g2 = d_g2 + team.product(x, d_g3);
    g2 = team.product(x, g3);
    d_g2 = 0.33333334f * d_g2;
    g2 = 0.33333334f * g2 + 0.0001984127f * identity;
    d_g1 = team.product(d_x, g2);
    d_g1 = d_g1 + team.product(x, d_g2);
    g1 = team.product(x, g2);
    d_g1 = 0.5f * d_g1;
    g1 = 0.5f * g1 + 0.0001984127f * identity;
    d_right = 5040.0f * d_g1;
    right = 5040.0f * g1;
    d_e = team.product(d_x, right);
    d_e = d_e + team.product(x, d_right);
    e = team.product(x, right);

    // Each halving is undone by gj = (exp(x) gj + sum of binomial(j, k) gk) / 2^j, for k = 1 to j.
    // The division comes first, as the product alone could overflow.
    offset = identity;
    #pragma unroll 1
    for (int step = 0; step < steps; ++step) {
        d_left = 0.0078125f * d_e;
        left = 0.0078125f * e + 0.0078125f * offset;
        d_product = team.product(d_left, g7);
        d_product = d_product + team.product(left, d_g7);
        product = team.product(left, g7);
        d_g7 = d_product + 0.0546875f * d_g1 + 0.1640625f * d_g2 + 0.2734375f * d_g3 +
            0.2734375f * d_g4 + 0.1640625f * d_g5 + 0.0546875f * d_g6 + 0.0078125f * d_g7;
        g7 = product + 0.0546875f * g1 + 0.1640625f * g2 + 0.2734375f * g3 + 0.2734375f * g4 +
            0.1640625f * g5 + 0.0546875f * g6 + 0.0078125f * g7;
        d_left = 0.015625f * d_e;
        left = 0.015625f * e + 0.015625f * offset;
        d_product = team.product(d_left, g6);
        d_product = d_product + team.product(left, d_g6);
        product = team.product(left, g6);
        d_g6 = d_product + 0.09375f * d_g1 + 0.234375f * d_g2 + 0.3125f * d_g3 +
            0.234375f * d_g4 + 0.09375f * d_g5 + 0.015625f * d_g6;
        g6 = product + 0.09375f * g1 + 0.234375f * g2 + 0.3125f * g3 + 0.234375f * g4 +
            0.09375f * g5 + 0.015625f * g6;
        d_left = 0.03125f * d_e;
        left = 0.03125f * e + 0.03125f * offset;
        d_product = team.product(d_left, g5);
        d_product = d_product + team.product(left, d_g5);
        product = team.product(left, g5);
        d_g5 = d_product + 0.15625f * d_g1 + 0.3125f * d_g2 + 0.3125f * d_g3 + 0.15625f * d_g4 +
            0.03125f * d_g5;
        g5 = product + 0.15625f * g1 + 0.3125f * g2 + 0.3125f * g3 + 0.15625f * g4 + 0.03125f * g5;
        d_left = 0.0625f * d_e;
        left = 0.0625f * e + 0.0625f * offset;
        d_product = team.product(d_left, g4);
        d_product = d_product + team.product(left, d_g4);
        product = team.product(left, g4);
        d_g4 = d_product + 0.25f * d_g1 + 0.375f * d_g2 + 0.25f * d_g3 + 0.0625f * d_g4;
        g4 = product + 0.25f * g1 + 0.375f * g2 + 0.25f * g3 + 0.0625f * g4;
        d_left = 0.125f * d_e;
        left = 0.125f * e + 0.125f * offset;
        d_product = team.product(d_left, g3);
        d_product = d_product + team.product(left, d_g3);
        product = team.product(left, g3);
        d_g3 = d_product + 0.375f * d_g1 + 0.375f * d_g2 + 0.125f * d_g3;
        g3 = product + 0.375f * g1 + 0.375f * g2 + 0.125f * g3;
        d_left = 0.25f * d_e;
        left = 0.25f * e + 0.25f * offset;
        d_product = team.product(d_left, g2);
        d_product = d_product + team.product(left, d_g2);
        product = team.product(left, g2);
        d_g2 = d_product + 0.5f * d_g1 + 0.25f * d_g2;
        g2 = product + 0.5f * g1 + 0.25f * g2;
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
    const real norm_f = team.norm(g7);
    if (!(norm_f <= LARGEST)) return false;
    if (norm_a > 64.0f) {
        const real inverse = 1.0f / (norm_f + SMALLEST_NORMAL / EPSILON);
        unit = inverse * g7;
        residual = team.product(a, unit);
        unit = -unit;
        residual = residual + team.product(unit, a);
        const real allowed = 512.0f * EPSILON * norm_a + 0.0009765625f;
        if (!(team.norm(residual) <= allowed)) return false;
    }
    if (!(team.norm(d_g7) <= LARGEST)) return false;
    value = g7;
    derivative = d_g7;
    return true;
}
#if MATFUN_FUNCTION == 8
#define routine of_phi_7
#endif
#endif

#if MATFUN_FUNCTION == 9 && MATFUN_DERIVATIVE == 0 && MATFUN_ROUTINE_BITS == 24
// phi_8(A), the sum of A^k / (k + 8)! over k >= 0.
__device__ inline bool of_phi_8(const Team &team, const Matrix &a, const Matrix &, Matrix &value, Matrix &) {
    const Matrix identity = team.identity();
    Matrix e, g1, g2, g3, g4, g5, g6, g7, g8, left, offset, p2, p3, p4, product, q, residual, right, unit, x, x2;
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
    const real depth = -3.2904916f * team.mean(x);
    const real extent = depth > 0.0f && depth * depth > square_norm ? depth * depth : square_norm;
    const int steps = team.halvings(extent, 43.309338f, 0.25f);
    const real scale = ldexp(real(1), -steps);
    x = scale * x;
    x2 = scale * scale * x2;

    // q = 8! phi_8(x) - I.
    // A small square does not make the odd powers as small, so the norm counts too.
    const real own_norm = team.norm(x);
    const real least_size = own_norm < 1.0f ? own_norm * own_norm : 1.0f;
    const real needed = least_size > square_norm * scale * scale ? least_size : square_norm *
        scale * scale;
    const real scaled = team.for_scheme(needed);
    if (scaled <= 0.0015124136f) {
        // The scheme taylor-2, proved up to theta = 0.038889763266109836.
        q = 0.011111111f * x2 + 0.11111111f * x;
    } else if (scaled <= 0.15160915f) {
        // The scheme taylor-4, proved up to theta = 0.38937021009657014.
        right = 8.417508e-5f * x2 + 0.001010101f * x;
        q = 0.011111111f * x2 + 0.11111111f * x;
        q = q + team.product(x2, right);
    } else if (scaled <= 3.9215314f) {
        // The scheme taylor-8, proved up to theta = 1.9802857307536688.
        right = 0.03125f * x2 + 0.25f * x;
        p2 = team.product(x2, right);
        left = 0.024615481f * p2 + 0.125f * x2;
        right = 8.0166436e-5f * p2 + 3.382181e-5f * x2 + 0.0048901523f * x;
        q = 0.0015953279f * p2 + 0.011111111f * x2 + 0.11111111f * x;
        q = q + team.product(left, right);
    } else if (scaled <= 17.565884f) {
        // The scheme order-14, proved up to theta = 4.191167449071515.
        right = 0.026010131f * x2 + 0.125f * x;
        p2 = team.product(x2, right);
        left = 0.0050995583f * p2 + 0.03125f * x2;
        right = 0.0011275457f * p2 + 0.0045384914f * x2 + 0.125f * x;
        p3 = team.product(left, right);
        left = 0.052682128f * p3 - 0.00026800638f * p2 + 0.0049774395f * x2 + 0.125f * x;
        right = 0.048948582f * p3 + 0.00040923935f * p2 + 0.0043745707f * x2 + 0.025429035f * x;
        q = 0.07160032f * p3 + 0.00045615574f * p2 + 0.007932481f * x2 + 0.11111111f * x;
        q = q + team.product(left, right);
    } else {
        // The scheme order-21, proved up to theta = 6.580983231704931.
        right = 0.0071305404f * x2 + 0.125f * x;
        p2 = team.product(x2, right);
        left = -0.014058359f * p2 + 0.03125f * x2;
        right = 0.0023058616f * p2 - 0.0005475035f * x2 + 0.125f * x;
        p3 = team.product(left, right);
        left = -0.014973697f * p3 + 0.001203804f * p2 + 0.021237746f * x2 + 0.125f * x;
        right = 0.10665502f * p3 - 0.011073691f * p2 + 0.03125f * x2 - 0.07319176f * x;
        p4 = team.product(left, right);
        left = -0.14718418f * p4 - 0.14098994f * p3 + 0.021025082f * p2 + 0.031019527f * x2 +
            0.125f * x;
        right = -0.0057052127f * p4 - 0.006649423f * p3 + 0.0006975281f * p2 +
            0.0006918246f * x2 + 0.016489698f * x;
        q = -0.043195244f * p4 - 0.045819703f * p3 + 0.0053116935f * p2 + 0.008654707f * x2 +
            0.11111111f * x;
        q = q + team.product(left, right);
    }

    // gj = phi_j(x) j!/8!, from phi_j = x phi_(j+1) + I/j!, and e = exp(x) - I.
    g8 = 2.4801588e-5f * q + 2.4801588e-5f * identity;
    g7 = team.product(x, g8);
    g7 = 0.125f * g7 + 2.4801588e-5f * identity;
    g6 = team.product(x, g7);
    g6 = 0.14285715f * g6 + 2.4801588e-5f * identity;
    g5 = team.product(x, g6);
    g5 = 0.16666667f * g5 + 2.4801588e-5f * identity;
    g4 = team.product(x, g5);
    g4 = 0.2f * g4 + 2.4801588e-5f * identity;
    g3 = team.product(x, g4);
    g3 = 0.25f * g3 + 2.4801588e-5f * identity;
    g2 = team.product(x, g3);
    g2 = 0.33333334f * g2 + 2.4801588e-5f * identity;
    g1 = team.product(x, g2);
    g1 = 0.5f * g1 + 2.4801588e-5f * identity;
    right = 40320.0f * g1;
    e = team.product(x, right);

    // Each halving is undone by gj = (exp(x) gj + sum of binomial(j, k) gk) / 2^j, for k = 1 to j.
    // The division comes first, as the product alone could overflow.
    offset = identity;
    #pragma unroll 1
    for (int step = 0; step < steps; ++step) {
        left = 0.00390625f * e + 0.00390625f * offset;
        product = team.product(left, g8);
        g8 = product + 0.03125f * g1 + 0.109375f * g2 + 0.21875f * g3 + 0.2734375f * g4 +
            0.21875f * g5 + 0.109375f * g6 + 0.03125f * g7 + 0.00390625f * g8;
        left = 0.0078125f * e + 0.0078125f * offset;
        product = team.product(left, g7);
        g7 = product + 0.0546875f * g1 + 0.1640625f * g2 + 0.2734375f * g3 + 0.2734375f * g4 +
            0.1640625f * g5 + 0.0546875f * g6 + 0.0078125f * g7;
        left = 0.015625f * e + 0.015625f * offset;
        product = team.product(left, g6);
        g6 = product + 0.09375f * g1 + 0.234375f * g2 + 0.3125f * g3 + 0.234375f * g4 +
            0.09375f * g5 + 0.015625f * g6;
        left = 0.03125f * e + 0.03125f * offset;
        product = team.product(left, g5);
        g5 = product + 0.15625f * g1 + 0.3125f * g2 + 0.3125f * g3 + 0.15625f * g4 + 0.03125f * g5;
        left = 0.0625f * e + 0.0625f * offset;
        product = team.product(left, g4);
        g4 = product + 0.25f * g1 + 0.375f * g2 + 0.25f * g3 + 0.0625f * g4;
        left = 0.125f * e + 0.125f * offset;
        product = team.product(left, g3);
        g3 = product + 0.375f * g1 + 0.375f * g2 + 0.125f * g3;
        left = 0.25f * e + 0.25f * offset;
        product = team.product(left, g2);
        g2 = product + 0.5f * g1 + 0.25f * g2;
        left = 0.5f * e + 0.5f * offset;
        product = team.product(left, g1);
        g1 = product + 0.5f * g1;
        team.square(e, offset);
    }

    // Far from normal, products cancel and can leave no digit. Then the result no longer commutes
    // with a.
    const real norm_f = team.norm(g8);
    if (!(norm_f <= LARGEST)) return false;
    if (norm_a > 64.0f) {
        const real inverse = 1.0f / (norm_f + SMALLEST_NORMAL / EPSILON);
        unit = inverse * g8;
        residual = team.product(a, unit);
        unit = -unit;
        residual = residual + team.product(unit, a);
        const real allowed = 512.0f * EPSILON * norm_a + 0.0009765625f;
        if (!(team.norm(residual) <= allowed)) return false;
    }
    value = g8;
    return true;
}
#if MATFUN_FUNCTION == 9
#define routine of_phi_8
#endif
#endif

#if MATFUN_FUNCTION == 9 && MATFUN_DERIVATIVE == 1 && MATFUN_ROUTINE_BITS == 24
// phi_8(A), the sum of A^k / (k + 8)! over k >= 0. After that comes the Frechet derivative in the direction d_a.
__device__ inline bool of_phi_8(const Team &team, const Matrix &a, const Matrix &d_a, Matrix &value, Matrix &derivative) {
    const Matrix identity = team.identity();
    Matrix d_e, d_g1, d_g2, d_g3, d_g4, d_g5, d_g6, d_g7, d_g8, d_left, d_p2, d_p3, d_p4, d_product, d_q, d_right, d_x, d_x2, e, g1, g2, g3, g4, g5, g6, g7, g8, left, offset, p2, p3, p4, product, q, residual, right, slope, unit, whole, x, x2;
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
    const real depth = -2.9690764f * team.mean(x);
    const real extent = depth > 0.0f && depth * depth > square_norm ? depth * depth : square_norm;
    const int steps = team.halvings(extent, 35.261658f, 0.25f);
    const real scale = ldexp(real(1), -steps);
    d_x = scale * d_x;
    x = scale * x;
    d_x2 = scale * scale * d_x2;
    x2 = scale * scale * x2;

    // q = 8! phi_8(x) - I.
    // The scheme order-21, proved up to theta = 6.580983231704931.
    d_right = 0.0071305404f * d_x2 + 0.125f * d_x;
    right = 0.0071305404f * x2 + 0.125f * x;
    d_p2 = team.product(d_x2, right);
    d_p2 = d_p2 + team.product(x2, d_right);
    p2 = team.product(x2, right);
    d_left = -0.014058359f * d_p2 + 0.03125f * d_x2;
    left = -0.014058359f * p2 + 0.03125f * x2;
    d_right = 0.0023058616f * d_p2 - 0.0005475035f * d_x2 + 0.125f * d_x;
    right = 0.0023058616f * p2 - 0.0005475035f * x2 + 0.125f * x;
    d_p3 = team.product(d_left, right);
    d_p3 = d_p3 + team.product(left, d_right);
    p3 = team.product(left, right);
    d_left = -0.014973697f * d_p3 + 0.001203804f * d_p2 + 0.021237746f * d_x2 + 0.125f * d_x;
    left = -0.014973697f * p3 + 0.001203804f * p2 + 0.021237746f * x2 + 0.125f * x;
    d_right = 0.10665502f * d_p3 - 0.011073691f * d_p2 + 0.03125f * d_x2 - 0.07319176f * d_x;
    right = 0.10665502f * p3 - 0.011073691f * p2 + 0.03125f * x2 - 0.07319176f * x;
    d_p4 = team.product(d_left, right);
    d_p4 = d_p4 + team.product(left, d_right);
    p4 = team.product(left, right);
    d_left = -0.14718418f * d_p4 - 0.14098994f * d_p3 + 0.021025082f * d_p2 +
        0.031019527f * d_x2 + 0.125f * d_x;
    left = -0.14718418f * p4 - 0.14098994f * p3 + 0.021025082f * p2 + 0.031019527f * x2 +
        0.125f * x;
    d_right = -0.0057052127f * d_p4 - 0.006649423f * d_p3 + 0.0006975281f * d_p2 +
        0.0006918246f * d_x2 + 0.016489698f * d_x;
    right = -0.0057052127f * p4 - 0.006649423f * p3 + 0.0006975281f * p2 + 0.0006918246f * x2 +
        0.016489698f * x;
    d_q = -0.043195244f * d_p4 - 0.045819703f * d_p3 + 0.0053116935f * d_p2 +
        0.008654707f * d_x2 + 0.11111111f * d_x;
    q = -0.043195244f * p4 - 0.045819703f * p3 + 0.0053116935f * p2 + 0.008654707f * x2 +
        0.11111111f * x;
    d_q = d_q + team.product(d_left, right);
    d_q = d_q + team.product(left, d_right);
    q = q + team.product(left, right);

    // gj = phi_j(x) j!/8!, from phi_j = x phi_(j+1) + I/j!, and e = exp(x) - I.
    d_g8 = 2.4801588e-5f * d_q;
    g8 = 2.4801588e-5f * q + 2.4801588e-5f * identity;
    d_g7 = team.product(d_x, g8);
    d_g7 = d_g7 + team.product(x, d_g8);
    g7 = team.product(x, g8);
    d_g7 = 0.125f * d_g7;
    g7 = 0.125f * g7 + 2.4801588e-5f * identity;
    d_g6 = team.product(d_x, g7);
    d_g6 = d_g6 + team.product(x, d_g7);
    g6 = team.product(x, g7);
    d_g6 = 0.14285715f * d_g6;
    g6 = 0.14285715f * g6 + 2.4801588e-5f * identity;
    d_g5 = team.product(d_x, g6);
    d_g5 = d_g5 + team.product(x, d_g6);
    g5 = team.product(x, g6);
    d_g5 = 0.16666667f * d_g5;
    g5 = 0.16666667f * g5 + 2.4801588e-5f * identity;
    d_g4 = team.product(d_x, g5);
    d_g4 = d_g4 + team.product(x, d_g5);
    g4 = team.product(x, g5);
    d_g4 = 0.2f * d_g4;
    g4 = 0.2f * g4 + 2.4801588e-5f * identity;
    d_g3 = team.product(d_x, g4);
    d_g3 = d_g3 + team.product(x, d_g4);
    g3 = team.product(x, g4);
    d_g3 = 0.25f * d_g3;
    g3 = 0.25f * g3 + 2.4801588e-5f * identity;
    d_g2 = team.product(d_x, g3);
    d_g2 = d_g2 + team.product(x, d_g3);
    g2 = team.product(x, g3);
    d_g2 = 0.33333334f * d_g2;
    g2 = 0.33333334f * g2 + 2.4801588e-5f * identity;
    d_g1 = team.product(d_x, g2);
    d_g1 = d_g1 + team.product(x, d_g2);
    g1 = team.product(x, g2);
    d_g1 = 0.5f * d_g1;
    g1 = 0.5f * g1 + 2.4801588e-5f * identity;
    d_right = 40320.0f * d_g1;
    right = 40320.0f * g1;
    d_e = team.product(d_x, right);
    d_e = d_e + team.product(x, d_right);
    e = team.product(x, right);

    // Each halving is undone by gj = (exp(x) gj + sum of binomial(j, k) gk) / 2^j, for k = 1 to j.
    // The division comes first, as the product alone could overflow.
    offset = identity;
    #pragma unroll 1
    for (int step = 0; step < steps; ++step) {
        d_left = 0.00390625f * d_e;
        left = 0.00390625f * e + 0.00390625f * offset;
        d_product = team.product(d_left, g8);
        d_product = d_product + team.product(left, d_g8);
        product = team.product(left, g8);
        d_g8 = d_product + 0.03125f * d_g1 + 0.109375f * d_g2 + 0.21875f * d_g3 +
            0.2734375f * d_g4 + 0.21875f * d_g5 + 0.109375f * d_g6 + 0.03125f * d_g7 +
            0.00390625f * d_g8;
        g8 = product + 0.03125f * g1 + 0.109375f * g2 + 0.21875f * g3 + 0.2734375f * g4 +
            0.21875f * g5 + 0.109375f * g6 + 0.03125f * g7 + 0.00390625f * g8;
        d_left = 0.0078125f * d_e;
        left = 0.0078125f * e + 0.0078125f * offset;
        d_product = team.product(d_left, g7);
        d_product = d_product + team.product(left, d_g7);
        product = team.product(left, g7);
        d_g7 = d_product + 0.0546875f * d_g1 + 0.1640625f * d_g2 + 0.2734375f * d_g3 +
            0.2734375f * d_g4 + 0.1640625f * d_g5 + 0.0546875f * d_g6 + 0.0078125f * d_g7;
        g7 = product + 0.0546875f * g1 + 0.1640625f * g2 + 0.2734375f * g3 + 0.2734375f * g4 +
            0.1640625f * g5 + 0.0546875f * g6 + 0.0078125f * g7;
        d_left = 0.015625f * d_e;
        left = 0.015625f * e + 0.015625f * offset;
        d_product = team.product(d_left, g6);
        d_product = d_product + team.product(left, d_g6);
        product = team.product(left, g6);
        d_g6 = d_product + 0.09375f * d_g1 + 0.234375f * d_g2 + 0.3125f * d_g3 +
            0.234375f * d_g4 + 0.09375f * d_g5 + 0.015625f * d_g6;
        g6 = product + 0.09375f * g1 + 0.234375f * g2 + 0.3125f * g3 + 0.234375f * g4 +
            0.09375f * g5 + 0.015625f * g6;
        d_left = 0.03125f * d_e;
        left = 0.03125f * e + 0.03125f * offset;
        d_product = team.product(d_left, g5);
        d_product = d_product + team.product(left, d_g5);
        product = team.product(left, g5);
        d_g5 = d_product + 0.15625f * d_g1 + 0.3125f * d_g2 + 0.3125f * d_g3 + 0.15625f * d_g4 +
            0.03125f * d_g5;
        g5 = product + 0.15625f * g1 + 0.3125f * g2 + 0.3125f * g3 + 0.15625f * g4 + 0.03125f * g5;
        d_left = 0.0625f * d_e;
        left = 0.0625f * e + 0.0625f * offset;
        d_product = team.product(d_left, g4);
        d_product = d_product + team.product(left, d_g4);
        product = team.product(left, g4);
        d_g4 = d_product + 0.25f * d_g1 + 0.375f * d_g2 + 0.25f * d_g3 + 0.0625f * d_g4;
        g4 = product + 0.25f * g1 + 0.375f * g2 + 0.25f * g3 + 0.0625f * g4;
        d_left = 0.125f * d_e;
        left = 0.125f * e + 0.125f * offset;
        d_product = team.product(d_left, g3);
        d_product = d_product + team.product(left, d_g3);
        product = team.product(left, g3);
        d_g3 = d_product + 0.375f * d_g1 + 0.375f * d_g2 + 0.125f * d_g3;
        g3 = product + 0.375f * g1 + 0.375f * g2 + 0.125f * g3;
        d_left = 0.25f * d_e;
        left = 0.25f * e + 0.25f * offset;
        d_product = team.product(d_left, g2);
        d_product = d_product + team.product(left, d_g2);
        product = team.product(left, g2);
        d_g2 = d_product + 0.5f * d_g1 + 0.25f * d_g2;
        g2 = product + 0.5f * g1 + 0.25f * g2;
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
    const real norm_f = team.norm(g8);
    if (!(norm_f <= LARGEST)) return false;
    if (norm_a > 64.0f) {
        const real inverse = 1.0f / (norm_f + SMALLEST_NORMAL / EPSILON);
        unit = inverse * g8;
        residual = team.product(a, unit);
        unit = -unit;
        residual = residual + team.product(unit, a);
        const real allowed = 512.0f * EPSILON * norm_a + 0.0009765625f;
        if (!(team.norm(residual) <= allowed)) return false;
    }
    if (!(team.norm(d_g8) <= LARGEST)) return false;
    value = g8;
    derivative = d_g8;
    return true;
}
#if MATFUN_FUNCTION == 9
#define routine of_phi_8
#endif
#endif

#if MATFUN_FUNCTION == 10 && MATFUN_DERIVATIVE == 0 && MATFUN_ROUTINE_BITS == 24
// phi_9(A), the sum of A^k / (k + 9)! over k >= 0.
__device__ inline bool of_phi_9(const Team &team, const Matrix &a, const Matrix &, Matrix &value, Matrix &) {
    const Matrix identity = team.identity();
    Matrix e, g1, g2, g3, g4, g5, g6, g7, g8, g9, left, offset, p2, p3, p4, product, q, residual, right, unit, x, x2;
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
    const real depth = -3.459955f * team.mean(x);
    const real extent = depth > 0.0f && depth * depth > square_norm ? depth * depth : square_norm;
    const int steps = team.halvings(extent, 47.88515f, 0.25f);
    const real scale = ldexp(real(1), -steps);
    x = scale * x;
    x2 = scale * scale * x2;

    // q = 9! phi_9(x) - I.
    // A small square does not make the odd powers as small, so the norm counts too.
    const real own_norm = team.norm(x);
    const real least_size = own_norm < 1.0f ? own_norm * own_norm : 1.0f;
    const real needed = least_size > square_norm * scale * scale ? least_size : square_norm *
        scale * scale;
    const real scaled = team.for_scheme(needed);
    if (scaled <= 0.0018320952f) {
        // The scheme taylor-2, proved up to theta = 0.04280298213240284.
        q = 0.009090909f * x2 + 0.1f * x;
    } else if (scaled <= 0.18087675f) {
        // The scheme taylor-4, proved up to theta = 0.42529607201234304.
        right = 5.8275058e-5f * x2 + 0.00075757573f * x;
        q = 0.009090909f * x2 + 0.1f * x;
        q = q + team.product(x2, right);
    } else if (scaled <= 4.5717006f) {
        // The scheme taylor-8, proved up to theta = 2.138153568011556.
        right = 0.029411765f * x2 + 0.25f * x;
        p2 = team.product(x2, right);
        left = 0.022603733f * p2 + 0.125f * x2;
        right = 5.217617e-5f * p2 + 1.7997645e-5f * x2 + 0.003655593f * x;
        q = 0.0012025066f * p2 + 0.009090909f * x2 + 0.1f * x;
        q = q + team.product(left, right);
    } else if (scaled <= 19.801126f) {
        // The scheme order-14, proved up to theta = 4.4498458761353055.
        right = 0.029658739f * x2 + 0.125f * x;
        p2 = team.product(x2, right);
        left = 0.0050424947f * p2 + 0.03125f * x2;
        right = 0.0007867553f * p2 + 0.0047701015f * x2 + 0.125f * x;
        p3 = team.product(left, right);
        left = 0.020797431f * p3 + 7.8817465e-7f * p2 + 0.0019076659f * x2 + 0.125f * x;
        right = 0.059379835f * p3 + 0.00025009236f * p2 + 0.0061426135f * x2 - 0.13247924f * x;
        q = 0.047356293f * p3 + 0.0004599171f * p2 + 0.025650812f * x2 + 0.1f * x;
        q = q + team.product(left, right);
    } else {
        // The scheme order-21, proved up to theta = 6.919909780439789.
        right = 0.00648979f * x2 + 0.125f * x;
        p2 = team.product(x2, right);
        left = -0.012898466f * p2 + 0.03125f * x2;
        right = 0.0018123346f * p2 + 0.0006774551f * x2 + 0.125f * x;
        p3 = team.product(left, right);
        left = -0.01988489f * p3 + 0.0014066175f * p2 + 0.02171783f * x2 + 0.125f * x;
        right = 0.13370812f * p3 - 0.011972513f * p2 + 0.03125f * x2 - 0.07793857f * x;
        p4 = team.product(left, right);
        left = -0.11178249f * p4 - 0.14264183f * p3 + 0.019570947f * p2 + 0.03125f * x2 +
            0.09443724f * x;
        right = -0.0027506324f * p4 - 0.0047001494f * p3 + 0.00040480518f * p2 +
            0.0004706171f * x2 + 0.013240959f * x;
        q = -0.02891326f * p4 - 0.041436f * p3 + 0.004066106f * p2 + 0.0075587872f * x2 + 0.1f * x;
        q = q + team.product(left, right);
    }

    // gj = phi_j(x) j!/9!, from phi_j = x phi_(j+1) + I/j!, and e = exp(x) - I.
    g9 = 2.7557319e-6f * q + 2.7557319e-6f * identity;
    g8 = team.product(x, g9);
    g8 = 0.11111111f * g8 + 2.7557319e-6f * identity;
    g7 = team.product(x, g8);
    g7 = 0.125f * g7 + 2.7557319e-6f * identity;
    g6 = team.product(x, g7);
    g6 = 0.14285715f * g6 + 2.7557319e-6f * identity;
    g5 = team.product(x, g6);
    g5 = 0.16666667f * g5 + 2.7557319e-6f * identity;
    g4 = team.product(x, g5);
    g4 = 0.2f * g4 + 2.7557319e-6f * identity;
    g3 = team.product(x, g4);
    g3 = 0.25f * g3 + 2.7557319e-6f * identity;
    g2 = team.product(x, g3);
    g2 = 0.33333334f * g2 + 2.7557319e-6f * identity;
    g1 = team.product(x, g2);
    g1 = 0.5f * g1 + 2.7557319e-6f * identity;
    right = 362880.0f * g1;
    e = team.product(x, right);

    // Each halving is undone by gj = (exp(x) gj + sum of binomial(j, k) gk) / 2^j, for k = 1 to j.
    // The division comes first, as the product alone could overflow.
    offset = identity;
    #pragma unroll 1
    for (int step = 0; step < steps; ++step) {
        left = 0.001953125f * e + 0.001953125f * offset;
        product = team.product(left, g9);
        g9 = product + 0.017578125f * g1 + 0.0703125f * g2 + 0.1640625f * g3 +
            0.24609375f * g4 + 0.24609375f * g5 + 0.1640625f * g6 + 0.0703125f * g7 +
            0.017578125f * g8 + 0.001953125f * g9;
        left = 0.00390625f * e + 0.00390625f * offset;
        product = team.product(left, g8);
        g8 = product + 0.03125f * g1 + 0.109375f * g2 + 0.21875f * g3 + 0.2734375f * g4 +
            0.21875f * g5 + 0.109375f * g6 + 0.03125f * g7 + 0.00390625f * g8;
        left = 0.0078125f * e + 0.0078125f * offset;
        product = team.product(left, g7);
        g7 = product + 0.0546875f * g1 + 0.1640625f * g2 + 0.2734375f * g3 + 0.2734375f * g4 +
            0.1640625f * g5 + 0.0546875f * g6 + 0.0078125f * g7;
        left = 0.015625f * e + 0.015625f * offset;
        product = team.product(left, g6);
        g6 = product + 0.09375f * g1 + 0.234375f * g2 + 0.3125f * g3 + 0.234375f * g4 +
            0.09375f * g5 + 0.015625f * g6;
        left = 0.03125f * e + 0.03125f * offset;
        product = team.product(left, g5);
        g5 = product + 0.15625f * g1 + 0.3125f * g2 + 0.3125f * g3 + 0.15625f * g4 + 0.03125f * g5;
        left = 0.0625f * e + 0.0625f * offset;
        product = team.product(left, g4);
        g4 = product + 0.25f * g1 + 0.375f * g2 + 0.25f * g3 + 0.0625f * g4;
        left = 0.125f * e + 0.125f * offset;
        product = team.product(left, g3);
        g3 = product + 0.375f * g1 + 0.375f * g2 + 0.125f * g3;
        left = 0.25f * e + 0.25f * offset;
        product = team.product(left, g2);
        g2 = product + 0.5f * g1 + 0.25f * g2;
        left = 0.5f * e + 0.5f * offset;
        product = team.product(left, g1);
        g1 = product + 0.5f * g1;
        team.square(e, offset);
    }

    // Far from normal, products cancel and can leave no digit. Then the result no longer commutes
    // with a.
    const real norm_f = team.norm(g9);
    if (!(norm_f <= LARGEST)) return false;
    if (norm_a > 64.0f) {
        const real inverse = 1.0f / (norm_f + SMALLEST_NORMAL / EPSILON);
        unit = inverse * g9;
        residual = team.product(a, unit);
        unit = -unit;
        residual = residual + team.product(unit, a);
        const real allowed = 512.0f * EPSILON * norm_a + 0.0009765625f;
        if (!(team.norm(residual) <= allowed)) return false;
    }
    value = g9;
    return true;
}
#if MATFUN_FUNCTION == 10
#define routine of_phi_9
#endif
#endif

#if MATFUN_FUNCTION == 10 && MATFUN_DERIVATIVE == 1 && MATFUN_ROUTINE_BITS == 24
// phi_9(A), the sum of A^k / (k + 9)! over k >= 0. After that comes the Frechet derivative in the direction d_a.
__device__ inline bool of_phi_9(const Team &team, const Matrix &a, const Matrix &d_a, Matrix &value, Matrix &derivative) {
    const Matrix identity = team.identity();
    Matrix d_e, d_g1, d_g2, d_g3, d_g4, d_g5, d_g6, d_g7, d_g8, d_g9, d_left, d_p2, d_p3, d_p4, d_product, d_q, d_right, d_x, d_x2, e, g1, g2, g3, g4, g5, g6, g7, g8, g9, left, offset, p2, p3, p4, product, q, residual, right, slope, unit, whole, x, x2;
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
    const real depth = -3.130872f * team.mean(x);
    const real extent = depth > 0.0f && depth * depth > square_norm ? depth * depth : square_norm;
    const int steps = team.halvings(extent, 39.20944f, 0.25f);
    const real scale = ldexp(real(1), -steps);
    d_x = scale * d_x;
    x = scale * x;
    d_x2 = scale * scale * d_x2;
    x2 = scale * scale * x2;

    // q = 9! phi_9(x) - I.
    // The scheme order-21, proved up to theta = 6.919909780439789.
    d_right = 0.00648979f * d_x2 + 0.125f * d_x;
    right = 0.00648979f * x2 + 0.125f * x;
    d_p2 = team.product(d_x2, right);
    d_p2 = d_p2 + team.product(x2, d_right);
    p2 = team.product(x2, right);
    d_left = -0.012898466f * d_p2 + 0.03125f * d_x2;
    left = -0.012898466f * p2 + 0.03125f * x2;
    d_right = 0.0018123346f * d_p2 + 0.0006774551f * d_x2 + 0.125f * d_x;
    right = 0.0018123346f * p2 + 0.0006774551f * x2 + 0.125f * x;
    d_p3 = team.product(d_left, right);
    d_p3 = d_p3 + team.product(left, d_right);
    p3 = team.product(left, right);
    d_left = -0.01988489f * d_p3 + 0.0014066175f * d_p2 + 0.02171783f * d_x2 + 0.125f * d_x;
    left = -0.01988489f * p3 + 0.0014066175f * p2 + 0.02171783f * x2 + 0.125f * x;
    d_right = 0.13370812f * d_p3 - 0.011972513f * d_p2 + 0.03125f * d_x2 - 0.07793857f * d_x;
    right = 0.13370812f * p3 - 0.011972513f * p2 + 0.03125f * x2 - 0.07793857f * x;
    d_p4 = team.product(d_left, right);
    d_p4 = d_p4 + team.product(left, d_right);
    p4 = team.product(left, right);
    d_left = -0.11178249f * d_p4 - 0.14264183f * d_p3 + 0.019570947f * d_p2 + 0.03125f * d_x2 +
        0.09443724f * d_x;
    left = -0.11178249f * p4 - 0.14264183f * p3 + 0.019570947f * p2 + 0.03125f * x2 +
        0.09443724f * x;
    d_right = -0.0027506324f * d_p4 - 0.0047001494f * d_p3 + 0.00040480518f * d_p2 +
        0.0004706171f * d_x2 + 0.013240959f * d_x;
    right = -0.0027506324f * p4 - 0.0047001494f * p3 + 0.00040480518f * p2 +
        0.0004706171f * x2 + 0.013240959f * x;
    d_q = -0.02891326f * d_p4 - 0.041436f * d_p3 + 0.004066106f * d_p2 + 0.0075587872f * d_x2 +
        0.1f * d_x;
    q = -0.02891326f * p4 - 0.041436f * p3 + 0.004066106f * p2 + 0.0075587872f * x2 + 0.1f * x;
    d_q = d_q + team.product(d_left, right);
    d_q = d_q + team.product(left, d_right);
    q = q + team.product(left, right);

    // gj = phi_j(x) j!/9!, from phi_j = x phi_(j+1) + I/j!, and e = exp(x) - I.
    d_g9 = 2.7557319e-6f * d_q;
    g9 = 2.7557319e-6f * q + 2.7557319e-6f * identity;
    d_g8 = team.product(d_x, g9);
    d_g8 = d_g8 + team.product(x, d_g9);
    g8 = team.product(x, g9);
    d_g8 = 0.11111111f * d_g8;
    g8 = 0.11111111f * g8 + 2.7557319e-6f * identity;
    d_g7 = team.product(d_x, g8);
    d_g7 = d_g7 + team.product(x, d_g8);
    g7 = team.product(x, g8);
    d_g7 = 0.125f * d_g7;
    g7 = 0.125f * g7 + 2.7557319e-6f * identity;
    d_g6 = team.product(d_x, g7);
    d_g6 = d_g6 + team.product(x, d_g7);
    g6 = team.product(x, g7);
    d_g6 = 0.14285715f * d_g6;
    g6 = 0.14285715f * g6 + 2.7557319e-6f * identity;
    d_g5 = team.product(d_x, g6);
    d_g5 = d_g5 + team.product(x, d_g6);
    g5 = team.product(x, g6);
    d_g5 = 0.16666667f * d_g5;
    g5 = 0.16666667f * g5 + 2.7557319e-6f * identity;
    d_g4 = team.product(d_x, g5);
    d_g4 = d_g4 + team.product(x, d_g5);
    g4 = team.product(x, g5);
    d_g4 = 0.2f * d_g4;
    g4 = 0.2f * g4 + 2.7557319e-6f * identity;
    d_g3 = team.product(d_x, g4);
    d_g3 = d_g3 + team.product(x, d_g4);
    g3 = team.product(x, g4);
    d_g3 = 0.25f * d_g3;
    g3 = 0.25f * g3 + 2.7557319e-6f * identity;
    d_g2 = team.product(d_x, g3);
    d_g2 = d_g2 + team.product(x, d_g3);
    g2 = team.product(x, g3);
    d_g2 = 0.33333334f * d_g2;
    g2 = 0.33333334f * g2 + 2.7557319e-6f * identity;
    d_g1 = team.product(d_x, g2);
    d_g1 = d_g1 + team.product(x, d_g2);
    g1 = team.product(x, g2);
    d_g1 = 0.5f * d_g1;
    g1 = 0.5f * g1 + 2.7557319e-6f * identity;
    d_right = 362880.0f * d_g1;
    right = 362880.0f * g1;
    d_e = team.product(d_x, right);
    d_e = d_e + team.product(x, d_right);
    e = team.product(x, right);

    // Each halving is undone by gj = (exp(x) gj + sum of binomial(j, k) gk) / 2^j, for k = 1 to j.
    // The division comes first, as the product alone could overflow.
    offset = identity;
    #pragma unroll 1
    for (int step = 0; step < steps; ++step) {
        d_left = 0.001953125f * d_e;
        left = 0.001953125f * e + 0.001953125f * offset;
        d_product = team.product(d_left, g9);
        d_product = d_product + team.product(left, d_g9);
        product = team.product(left, g9);
        d_g9 = d_product + 0.017578125f * d_g1 + 0.0703125f * d_g2 + 0.1640625f * d_g3 +
            0.24609375f * d_g4 + 0.24609375f * d_g5 + 0.1640625f * d_g6 + 0.0703125f * d_g7 +
            0.017578125f * d_g8 + 0.001953125f * d_g9;
        g9 = product + 0.017578125f * g1 + 0.0703125f * g2 + 0.1640625f * g3 +
            0.24609375f * g4 + 0.24609375f * g5 + 0.1640625f * g6 + 0.0703125f * g7 +
            0.017578125f * g8 + 0.001953125f * g9;
        d_left = 0.00390625f * d_e;
        left = 0.00390625f * e + 0.00390625f * offset;
        d_product = team.product(d_left, g8);
        d_product = d_product + team.product(left, d_g8);
        product = team.product(left, g8);
        d_g8 = d_product + 0.03125f * d_g1 + 0.109375f * d_g2 + 0.21875f * d_g3 +
            0.2734375f * d_g4 + 0.21875f * d_g5 + 0.109375f * d_g6 + 0.03125f * d_g7 +
            0.00390625f * d_g8;
        g8 = product + 0.03125f * g1 + 0.109375f * g2 + 0.21875f * g3 + 0.2734375f * g4 +
            0.21875f * g5 + 0.109375f * g6 + 0.03125f * g7 + 0.00390625f * g8;
        d_left = 0.0078125f * d_e;
        left = 0.0078125f * e + 0.0078125f * offset;
        d_product = team.product(d_left, g7);
        d_product = d_product + team.product(left, d_g7);
        product = team.product(left, g7);
        d_g7 = d_product + 0.0546875f * d_g1 + 0.1640625f * d_g2 + 0.2734375f * d_g3 +
            0.2734375f * d_g4 + 0.1640625f * d_g5 + 0.0546875f * d_g6 + 0.0078125f * d_g7;
        g7 = product + 0.0546875f * g1 + 0.1640625f * g2 + 0.2734375f * g3 + 0.2734375f * g4 +
            0.1640625f * g5 + 0.0546875f * g6 + 0.0078125f * g7;
        d_left = 0.015625f * d_e;
        left = 0.015625f * e + 0.015625f * offset;
        d_product = team.product(d_left, g6);
        d_product = d_product + team.product(left, d_g6);
        product = team.product(left, g6);
        d_g6 = d_product + 0.09375f * d_g1 + 0.234375f * d_g2 + 0.3125f * d_g3 +
            0.234375f * d_g4 + 0.09375f * d_g5 + 0.015625f * d_g6;
        g6 = product + 0.09375f * g1 + 0.234375f * g2 + 0.3125f * g3 + 0.234375f * g4 +
            0.09375f * g5 + 0.015625f * g6;
        d_left = 0.03125f * d_e;
        left = 0.03125f * e + 0.03125f * offset;
        d_product = team.product(d_left, g5);
        d_product = d_product + team.product(left, d_g5);
        product = team.product(left, g5);
        d_g5 = d_product + 0.15625f * d_g1 + 0.3125f * d_g2 + 0.3125f * d_g3 + 0.15625f * d_g4 +
            0.03125f * d_g5;
        g5 = product + 0.15625f * g1 + 0.3125f * g2 + 0.3125f * g3 + 0.15625f * g4 + 0.03125f * g5;
        d_left = 0.0625f * d_e;
        left = 0.0625f * e + 0.0625f * offset;
        d_product = team.product(d_left, g4);
        d_product = d_product + team.product(left, d_g4);
        product = team.product(left, g4);
        d_g4 = d_product + 0.25f * d_g1 + 0.375f * d_g2 + 0.25f * d_g3 + 0.0625f * d_g4;
        g4 = product + 0.25f * g1 + 0.375f * g2 + 0.25f * g3 + 0.0625f * g4;
        d_left = 0.125f * d_e;
        left = 0.125f * e + 0.125f * offset;
        d_product = team.product(d_left, g3);
        d_product = d_product + team.product(left, d_g3);
        product = team.product(left, g3);
        d_g3 = d_product + 0.375f * d_g1 + 0.375f * d_g2 + 0.125f * d_g3;
        g3 = product + 0.375f * g1 + 0.375f * g2 + 0.125f * g3;
        d_left = 0.25f * d_e;
        left = 0.25f * e + 0.25f * offset;
        d_product = team.product(d_left, g2);
        d_product = d_product + team.product(left, d_g2);
        product = team.product(left, g2);
        d_g2 = d_product + 0.5f * d_g1 + 0.25f * d_g2;
        g2 = product + 0.5f * g1 + 0.25f * g2;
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
    const real norm_f = team.norm(g9);
    if (!(norm_f <= LARGEST)) return false;
    if (norm_a > 64.0f) {
        const real inverse = 1.0f / (norm_f + SMALLEST_NORMAL / EPSILON);
        unit = inverse * g9;
        residual = team.product(a, unit);
        unit = -unit;
        residual = residual + team.product(unit, a);
        const real allowed = 512.0f * EPSILON * norm_a + 0.0009765625f;
        if (!(team.norm(residual) <= allowed)) return false;
    }
    if (!(team.norm(d_g9) <= LARGEST)) return false;
    value = g9;
    derivative = d_g9;
    return true;
}
#if MATFUN_FUNCTION == 10
#define routine of_phi_9
#endif
#endif

#if MATFUN_FUNCTION == 11 && MATFUN_DERIVATIVE == 0 && MATFUN_ROUTINE_BITS == 24
// phi_10(A), the sum of A^k / (k + 10)! over k >= 0.
__device__ inline bool of_phi_10(const Team &team, const Matrix &a, const Matrix &, Matrix &value, Matrix &) {
    const Matrix identity = team.identity();
    Matrix e, g1, g10, g2, g3, g4, g5, g6, g7, g8, g9, left, offset, p2, p3, p4, product, q, residual, right, unit, x, x2;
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
    const real depth = -3.6257539f * team.mean(x);
    const real extent = depth > 0.0f && depth * depth > square_norm ? depth * depth : square_norm;
    const int steps = team.halvings(extent, 52.584362f, 0.25f);
    const real scale = ldexp(real(1), -steps);
    x = scale * x;
    x2 = scale * scale * x2;

    // q = 10! phi_10(x) - I.
    // A small square does not make the odd powers as small, so the norm counts too.
    const real own_norm = team.norm(x);
    const real least_size = own_norm < 1.0f ? own_norm * own_norm : 1.0f;
    const real needed = least_size > square_norm * scale * scale ? least_size : square_norm *
        scale * scale;
    const real scaled = team.for_scheme(needed);
    if (scaled <= 0.0021822145f) {
        // The scheme taylor-2, proved up to theta = 0.04671417917873442.
        q = 0.007575758f * x2 + 0.09090909f * x;
    } else if (scaled <= 0.21268402f) {
        // The scheme taylor-4, proved up to theta = 0.4611767832249636.
        right = 4.162504e-5f * x2 + 0.0005827506f * x;
        q = 0.007575758f * x2 + 0.09090909f * x;
        q = q + team.product(x2, right);
    } else if (scaled <= 5.2696095f) {
        // The scheme taylor-8, proved up to theta = 2.2955630264938036.
        right = 0.027777778f * x2 + 0.25f * x;
        p2 = team.product(x2, right);
        left = 0.02089243f * p2 + 0.125f * x2;
        right = 3.5159126e-5f * p2 + 9.386486e-6f * x2 + 0.0028039403f * x;
        q = 0.00092903216f * p2 + 0.007575758f * x2 + 0.09090909f * x;
        q = q + team.product(left, right);
    } else if (scaled <= 22.3228f) {
        // The scheme order-14, proved up to theta = 4.72470107112405.
        right = 0.028576275f * x2 + 0.125f * x;
        p2 = team.product(x2, right);
        left = 0.0048475373f * p2 + 0.03125f * x2;
        right = 0.0007061627f * p2 + 0.0046942844f * x2 + 0.125f * x;
        p3 = team.product(left, right);
        left = 0.027586421f * p3 - 6.957145e-5f * p2 + 0.002434332f * x2 + 0.125f * x;
        right = 0.026310397f * p3 + 0.00016615326f * p2 + 0.0032205249f * x2 - 0.0042834072f * x;
        q = 0.03699747f * p3 + 0.0003687268f * p2 + 0.0081111835f * x2 + 0.09090909f * x;
        q = q + team.product(left, right);
    } else {
        // The scheme order-21, proved up to theta = 7.251507646631913.
        right = 0.005932371f * x2 + 0.125f * x;
        p2 = team.product(x2, right);
        left = -0.01137199f * p2 + 0.03125f * x2;
        right = 0.0016063425f * p2 + 0.0015327372f * x2 + 0.125f * x;
        p3 = team.product(left, right);
        left = -0.02713059f * p3 + 0.0016557939f * p2 + 0.023104623f * x2 + 0.125f * x;
        right = -0.10355581f * p3 + 0.008565088f * p2 - 0.015836528f * x2 + 0.125f * x;
        p4 = team.product(left, right);
        left = 0.12459972f * p4 - 0.15296286f * p3 + 0.016124714f * p2 + 0.03125f * x2 -
            0.016482223f * x;
        right = 0.002018008f * p4 - 0.003288947f * p3 + 0.0002178995f * p2 +
            0.00031552502f * x2 + 0.011541236f * x;
        q = 0.026578648f * p4 - 0.03577591f * p3 + 0.0025675246f * p2 + 0.0073506916f * x2 +
            0.09090909f * x;
        q = q + team.product(left, right);
    }

    // gj = phi_j(x) j!/10!, from phi_j = x phi_(j+1) + I/j!, and e = exp(x) - I.
    g10 = 2.755732e-7f * q + 2.755732e-7f * identity;
    g9 = team.product(x, g10);
    g9 = 0.1f * g9 + 2.755732e-7f * identity;
    g8 = team.product(x, g9);
    g8 = 0.11111111f * g8 + 2.755732e-7f * identity;
    g7 = team.product(x, g8);
    g7 = 0.125f * g7 + 2.755732e-7f * identity;
    g6 = team.product(x, g7);
    g6 = 0.14285715f * g6 + 2.755732e-7f * identity;
    g5 = team.product(x, g6);
    g5 = 0.16666667f * g5 + 2.755732e-7f * identity;
    g4 = team.product(x, g5);
    g4 = 0.2f * g4 + 2.755732e-7f * identity;
    g3 = team.product(x, g4);
    g3 = 0.25f * g3 + 2.755732e-7f * identity;
    g2 = team.product(x, g3);
    g2 = 0.33333334f * g2 + 2.755732e-7f * identity;
    g1 = team.product(x, g2);
    g1 = 0.5f * g1 + 2.755732e-7f * identity;
    right = 3628800.0f * g1;
    e = team.product(x, right);

    // Each halving is undone by gj = (exp(x) gj + sum of binomial(j, k) gk) / 2^j, for k = 1 to j.
    // The division comes first, as the product alone could overflow.
    offset = identity;
    #pragma unroll 1
    for (int step = 0; step < steps; ++step) {
        left = 0.0009765625f * e + 0.0009765625f * offset;
        product = team.product(left, g10);
        g10 = product + 0.009765625f * g1 + 0.043945313f * g2 + 0.1171875f * g3 +
            0.20507813f * g4 + 0.24609375f * g5 + 0.20507813f * g6 + 0.1171875f * g7 +
            0.043945313f * g8 + 0.009765625f * g9 + 0.0009765625f * g10;
        left = 0.001953125f * e + 0.001953125f * offset;
        product = team.product(left, g9);
        g9 = product + 0.017578125f * g1 + 0.0703125f * g2 + 0.1640625f * g3 +
            0.24609375f * g4 + 0.24609375f * g5 + 0.1640625f * g6 + 0.0703125f * g7 +
            0.017578125f * g8 + 0.001953125f * g9;
        left = 0.00390625f * e + 0.00390625f * offset;
        product = team.product(left, g8);
        g8 = product + 0.03125f * g1 + 0.109375f * g2 + 0.21875f * g3 + 0.2734375f * g4 +
            0.21875f * g5 + 0.109375f * g6 + 0.03125f * g7 + 0.00390625f * g8;
        left = 0.0078125f * e + 0.0078125f * offset;
        product = team.product(left, g7);
        g7 = product + 0.0546875f * g1 + 0.1640625f * g2 + 0.2734375f * g3 + 0.2734375f * g4 +
            0.1640625f * g5 + 0.0546875f * g6 + 0.0078125f * g7;
        left = 0.015625f * e + 0.015625f * offset;
        product = team.product(left, g6);
        g6 = product + 0.09375f * g1 + 0.234375f * g2 + 0.3125f * g3 + 0.234375f * g4 +
            0.09375f * g5 + 0.015625f * g6;
        left = 0.03125f * e + 0.03125f * offset;
        product = team.product(left, g5);
        g5 = product + 0.15625f * g1 + 0.3125f * g2 + 0.3125f * g3 + 0.15625f * g4 + 0.03125f * g5;
        left = 0.0625f * e + 0.0625f * offset;
        product = team.product(left, g4);
        g4 = product + 0.25f * g1 + 0.375f * g2 + 0.25f * g3 + 0.0625f * g4;
        left = 0.125f * e + 0.125f * offset;
        product = team.product(left, g3);
        g3 = product + 0.375f * g1 + 0.375f * g2 + 0.125f * g3;
        left = 0.25f * e + 0.25f * offset;
        product = team.product(left, g2);
        g2 = product + 0.5f * g1 + 0.25f * g2;
        left = 0.5f * e + 0.5f * offset;
        product = team.product(left, g1);
        g1 = product + 0.5f * g1;
        team.square(e, offset);
    }

    // Far from normal, products cancel and can leave no digit. Then the result no longer commutes
    // with a.
    const real norm_f = team.norm(g10);
    if (!(norm_f <= LARGEST)) return false;
    if (norm_a > 64.0f) {
        const real inverse = 1.0f / (norm_f + SMALLEST_NORMAL / EPSILON);
        unit = inverse * g10;
        residual = team.product(a, unit);
        unit = -unit;
        residual = residual + team.product(unit, a);
        const real allowed = 512.0f * EPSILON * norm_a + 0.0009765625f;
        if (!(team.norm(residual) <= allowed)) return false;
    }
    value = g10;
    return true;
}
#if MATFUN_FUNCTION == 11
#define routine of_phi_10
#endif
#endif

#if MATFUN_FUNCTION == 11 && MATFUN_DERIVATIVE == 1 && MATFUN_ROUTINE_BITS == 24
// phi_10(A), the sum of A^k / (k + 10)! over k >= 0. After that comes the Frechet derivative in the direction d_a.
__device__ inline bool of_phi_10(const Team &team, const Matrix &a, const Matrix &d_a, Matrix &value, Matrix &derivative) {
    const Matrix identity = team.identity();
    Matrix d_e, d_g1, d_g10, d_g2, d_g3, d_g4, d_g5, d_g6, d_g7, d_g8, d_g9, d_left, d_p2, d_p3, d_p4, d_product, d_q, d_right, d_x, d_x2, e, g1, g10, g2, g3, g4, g5, g6, g7, g8, g9, left, offset, p2, p3, p4, product, q, residual, right, slope, unit, whole, x, x2;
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
    const real depth = -3.289718f * team.mean(x);
    const real extent = depth > 0.0f && depth * depth > square_norm ? depth * depth : square_norm;
    const int steps = team.halvings(extent, 43.28898f, 0.25f);
    const real scale = ldexp(real(1), -steps);
    d_x = scale * d_x;
    x = scale * x;
    d_x2 = scale * scale * d_x2;
    x2 = scale * scale * x2;

    // q = 10! phi_10(x) - I.
    // The scheme order-21, proved up to theta = 7.251507646631913.
    d_right = 0.005932371f * d_x2 + 0.125f * d_x;
    right = 0.005932371f * x2 + 0.125f * x;
    d_p2 = team.product(d_x2, right);
    d_p2 = d_p2 + team.product(x2, d_right);
    p2 = team.product(x2, right);
    d_left = -0.01137199f * d_p2 + 0.03125f * d_x2;
    left = -0.01137199f * p2 + 0.03125f * x2;
    d_right = 0.0016063425f * d_p2 + 0.0015327372f * d_x2 + 0.125f * d_x;
    right = 0.0016063425f * p2 + 0.0015327372f * x2 + 0.125f * x;
    d_p3 = team.product(d_left, right);
    d_p3 = d_p3 + team.product(left, d_right);
    p3 = team.product(left, right);
    d_left = -0.02713059f * d_p3 + 0.0016557939f * d_p2 + 0.023104623f * d_x2 + 0.125f * d_x;
    left = -0.02713059f * p3 + 0.0016557939f * p2 + 0.023104623f * x2 + 0.125f * x;
    d_right = -0.10355581f * d_p3 + 0.008565088f * d_p2 - 0.015836528f * d_x2 + 0.125f * d_x;
    right = -0.10355581f * p3 + 0.008565088f * p2 - 0.015836528f * x2 + 0.125f * x;
    d_p4 = team.product(d_left, right);
    d_p4 = d_p4 + team.product(left, d_right);
    p4 = team.product(left, right);
    d_left = 0.12459972f * d_p4 - 0.15296286f * d_p3 + 0.016124714f * d_p2 + 0.03125f * d_x2 -
        0.016482223f * d_x;
    left = 0.12459972f * p4 - 0.15296286f * p3 + 0.016124714f * p2 + 0.03125f * x2 -
        0.016482223f * x;
    d_right = 0.002018008f * d_p4 - 0.003288947f * d_p3 + 0.0002178995f * d_p2 +
        0.00031552502f * d_x2 + 0.011541236f * d_x;
    right = 0.002018008f * p4 - 0.003288947f * p3 + 0.0002178995f * p2 + 0.00031552502f * x2 +
        0.011541236f * x;
    d_q = 0.026578648f * d_p4 - 0.03577591f * d_p3 + 0.0025675246f * d_p2 +
        0.0073506916f * d_x2 + 0.09090909f * d_x;
    q = 0.026578648f * p4 - 0.03577591f * p3 + 0.0025675246f * p2 + 0.0073506916f * x2 +
        0.09090909f * x;
    d_q = d_q + team.product(d_left, right);
    d_q = d_q + team.product(left, d_right);
    q = q + team.product(left, right);

    // gj = phi_j(x) j!/10!, from phi_j = x phi_(j+1) + I/j!, and e = exp(x) - I.
    d_g10 = 2.755732e-7f * d_q;
    g10 = 2.755732e-7f * q + 2.755732e-7f * identity;
    d_g9 = team.product(d_x, g10);
    d_g9 = d_g9 + team.product(x, d_g10);
    g9 = team.product(x, g10);
    d_g9 = 0.1f * d_g9;
    g9 = 0.1f * g9 + 2.755732e-7f * identity;
    d_g8 = team.product(d_x, g9);
    d_g8 = d_g8 + team.product(x, d_g9);
    g8 = team.product(x, g9);
    d_g8 = 0.11111111f * d_g8;
    g8 = 0.11111111f * g8 + 2.755732e-7f * identity;
    d_g7 = team.product(d_x, g8);
    d_g7 = d_g7 + team.product(x, d_g8);
    g7 = team.product(x, g8);
    d_g7 = 0.125f * d_g7;
    g7 = 0.125f * g7 + 2.755732e-7f * identity;
    d_g6 = team.product(d_x, g7);
    d_g6 = d_g6 + team.product(x, d_g7);
    g6 = team.product(x, g7);
    d_g6 = 0.14285715f * d_g6;
    g6 = 0.14285715f * g6 + 2.755732e-7f * identity;
    d_g5 = team.product(d_x, g6);
    d_g5 = d_g5 + team.product(x, d_g6);
    g5 = team.product(x, g6);
    d_g5 = 0.16666667f * d_g5;
    g5 = 0.16666667f * g5 + 2.755732e-7f * identity;
    d_g4 = team.product(d_x, g5);
    d_g4 = d_g4 + team.product(x, d_g5);
    g4 = team.product(x, g5);
    d_g4 = 0.2f * d_g4;
    g4 = 0.2f * g4 + 2.755732e-7f * identity;
    d_g3 = team.product(d_x, g4);
    d_g3 = d_g3 + team.product(x, d_g4);
    g3 = team.product(x, g4);
    d_g3 = 0.25f * d_g3;
    g3 = 0.25f * g3 + 2.755732e-7f * identity;
    d_g2 = team.product(d_x, g3);
    d_g2 = d_g2 + team.product(x, d_g3);
    g2 = team.product(x, g3);
    d_g2 = 0.33333334f * d_g2;
    g2 = 0.33333334f * g2 + 2.755732e-7f * identity;
    d_g1 = team.product(d_x, g2);
    d_g1 = d_g1 + team.product(x, d_g2);
    g1 = team.product(x, g2);
    d_g1 = 0.5f * d_g1;
    g1 = 0.5f * g1 + 2.755732e-7f * identity;
    d_right = 3628800.0f * d_g1;
    right = 3628800.0f * g1;
    d_e = team.product(d_x, right);
    d_e = d_e + team.product(x, d_right);
    e = team.product(x, right);

    // Each halving is undone by gj = (exp(x) gj + sum of binomial(j, k) gk) / 2^j, for k = 1 to j.
    // The division comes first, as the product alone could overflow.
    offset = identity;
    #pragma unroll 1
    for (int step = 0; step < steps; ++step) {
        d_left = 0.0009765625f * d_e;
        left = 0.0009765625f * e + 0.0009765625f * offset;
        d_product = team.product(d_left, g10);
        d_product = d_product + team.product(left, d_g10);
        product = team.product(left, g10);
        d_g10 = d_product + 0.009765625f * d_g1 + 0.043945313f * d_g2 + 0.1171875f * d_g3 +
            0.20507813f * d_g4 + 0.24609375f * d_g5 + 0.20507813f * d_g6 + 0.1171875f * d_g7 +
            0.043945313f * d_g8 + 0.009765625f * d_g9 + 0.0009765625f * d_g10;
        g10 = product + 0.009765625f * g1 + 0.043945313f * g2 + 0.1171875f * g3 +
            0.20507813f * g4 + 0.24609375f * g5 + 0.20507813f * g6 + 0.1171875f * g7 +
            0.043945313f * g8 + 0.009765625f * g9 + 0.0009765625f * g10;
        d_left = 0.001953125f * d_e;
        left = 0.001953125f * e + 0.001953125f * offset;
        d_product = team.product(d_left, g9);
        d_product = d_product + team.product(left, d_g9);
        product = team.product(left, g9);
        d_g9 = d_product + 0.017578125f * d_g1 + 0.0703125f * d_g2 + 0.1640625f * d_g3 +
            0.24609375f * d_g4 + 0.24609375f * d_g5 + 0.1640625f * d_g6 + 0.0703125f * d_g7 +
            0.017578125f * d_g8 + 0.001953125f * d_g9;
        g9 = product + 0.017578125f * g1 + 0.0703125f * g2 + 0.1640625f * g3 +
            0.24609375f * g4 + 0.24609375f * g5 + 0.1640625f * g6 + 0.0703125f * g7 +
            0.017578125f * g8 + 0.001953125f * g9;
        d_left = 0.00390625f * d_e;
        left = 0.00390625f * e + 0.00390625f * offset;
        d_product = team.product(d_left, g8);
        d_product = d_product + team.product(left, d_g8);
        product = team.product(left, g8);
        d_g8 = d_product + 0.03125f * d_g1 + 0.109375f * d_g2 + 0.21875f * d_g3 +
            0.2734375f * d_g4 + 0.21875f * d_g5 + 0.109375f * d_g6 + 0.03125f * d_g7 +
            0.00390625f * d_g8;
        g8 = product + 0.03125f * g1 + 0.109375f * g2 + 0.21875f * g3 + 0.2734375f * g4 +
            0.21875f * g5 + 0.109375f * g6 + 0.03125f * g7 + 0.00390625f * g8;
        d_left = 0.0078125f * d_e;
        left = 0.0078125f * e + 0.0078125f * offset;
        d_product = team.product(d_left, g7);
        d_product = d_product + team.product(left, d_g7);
        product = team.product(left, g7);
        d_g7 = d_product + 0.0546875f * d_g1 + 0.1640625f * d_g2 + 0.2734375f * d_g3 +
            0.2734375f * d_g4 + 0.1640625f * d_g5 + 0.0546875f * d_g6 + 0.0078125f * d_g7;
        g7 = product + 0.0546875f * g1 + 0.1640625f * g2 + 0.2734375f * g3 + 0.2734375f * g4 +
            0.1640625f * g5 + 0.0546875f * g6 + 0.0078125f * g7;
        d_left = 0.015625f * d_e;
        left = 0.015625f * e + 0.015625f * offset;
        d_product = team.product(d_left, g6);
        d_product = d_product + team.product(left, d_g6);
        product = team.product(left, g6);
        d_g6 = d_product + 0.09375f * d_g1 + 0.234375f * d_g2 + 0.3125f * d_g3 +
            0.234375f * d_g4 + 0.09375f * d_g5 + 0.015625f * d_g6;
        g6 = product + 0.09375f * g1 + 0.234375f * g2 + 0.3125f * g3 + 0.234375f * g4 +
            0.09375f * g5 + 0.015625f * g6;
        d_left = 0.03125f * d_e;
        left = 0.03125f * e + 0.03125f * offset;
        d_product = team.product(d_left, g5);
        d_product = d_product + team.product(left, d_g5);
        product = team.product(left, g5);
        d_g5 = d_product + 0.15625f * d_g1 + 0.3125f * d_g2 + 0.3125f * d_g3 + 0.15625f * d_g4 +
            0.03125f * d_g5;
        g5 = product + 0.15625f * g1 + 0.3125f * g2 + 0.3125f * g3 + 0.15625f * g4 + 0.03125f * g5;
        d_left = 0.0625f * d_e;
        left = 0.0625f * e + 0.0625f * offset;
        d_product = team.product(d_left, g4);
        d_product = d_product + team.product(left, d_g4);
        product = team.product(left, g4);
        d_g4 = d_product + 0.25f * d_g1 + 0.375f * d_g2 + 0.25f * d_g3 + 0.0625f * d_g4;
        g4 = product + 0.25f * g1 + 0.375f * g2 + 0.25f * g3 + 0.0625f * g4;
        d_left = 0.125f * d_e;
        left = 0.125f * e + 0.125f * offset;
        d_product = team.product(d_left, g3);
        d_product = d_product + team.product(left, d_g3);
        product = team.product(left, g3);
        d_g3 = d_product + 0.375f * d_g1 + 0.375f * d_g2 + 0.125f * d_g3;
        g3 = product + 0.375f * g1 + 0.375f * g2 + 0.125f * g3;
        d_left = 0.25f * d_e;
        left = 0.25f * e + 0.25f * offset;
        d_product = team.product(d_left, g2);
        d_product = d_product + team.product(left, d_g2);
        product = team.product(left, g2);
        d_g2 = d_product + 0.5f * d_g1 + 0.25f * d_g2;
        g2 = product + 0.5f * g1 + 0.25f * g2;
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
    const real norm_f = team.norm(g10);
    if (!(norm_f <= LARGEST)) return false;
    if (norm_a > 64.0f) {
        const real inverse = 1.0f / (norm_f + SMALLEST_NORMAL / EPSILON);
        unit = inverse * g10;
        residual = team.product(a, unit);
        unit = -unit;
        residual = residual + team.product(unit, a);
        const real allowed = 512.0f * EPSILON * norm_a + 0.0009765625f;
        if (!(team.norm(residual) <= allowed)) return false;
    }
    if (!(team.norm(d_g10) <= LARGEST)) return false;
    value = g10;
    derivative = d_g10;
    return true;
}
#if MATFUN_FUNCTION == 11
#define routine of_phi_10
#endif
#endif

#if MATFUN_FUNCTION == 12 && MATFUN_DERIVATIVE == 0 && MATFUN_ROUTINE_BITS == 24
// cos(A).
__device__ inline bool of_cos(const Team &team, const Matrix &a, const Matrix &, Matrix &value, Matrix &) {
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
#if MATFUN_FUNCTION == 12
#define routine of_cos
#endif
#endif

#if MATFUN_FUNCTION == 12 && MATFUN_DERIVATIVE == 1 && MATFUN_ROUTINE_BITS == 24
// cos(A). After that comes the Frechet derivative in the direction d_a.
__device__ inline bool of_cos(const Team &team, const Matrix &a, const Matrix &d_a, Matrix &value, Matrix &derivative) {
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
#if MATFUN_FUNCTION == 12
#define routine of_cos
#endif
#endif

#if MATFUN_FUNCTION == 13 && MATFUN_DERIVATIVE == 0 && MATFUN_ROUTINE_BITS == 24
// sin(A).
__device__ inline bool of_sin(const Team &team, const Matrix &a, const Matrix &, Matrix &value, Matrix &) {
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
#if MATFUN_FUNCTION == 13
#define routine of_sin
#endif
#endif

#if MATFUN_FUNCTION == 13 && MATFUN_DERIVATIVE == 1 && MATFUN_ROUTINE_BITS == 24
// sin(A). After that comes the Frechet derivative in the direction d_a.
__device__ inline bool of_sin(const Team &team, const Matrix &a, const Matrix &d_a, Matrix &value, Matrix &derivative) {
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
#if MATFUN_FUNCTION == 13
#define routine of_sin
#endif
#endif

#if MATFUN_FUNCTION == 14 && MATFUN_DERIVATIVE == 0 && MATFUN_ROUTINE_BITS == 24
// cosh(A).
__device__ inline bool of_cosh(const Team &team, const Matrix &a, const Matrix &, Matrix &value, Matrix &) {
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
#if MATFUN_FUNCTION == 14
#define routine of_cosh
#endif
#endif

#if MATFUN_FUNCTION == 14 && MATFUN_DERIVATIVE == 1 && MATFUN_ROUTINE_BITS == 24
// cosh(A). After that comes the Frechet derivative in the direction d_a.
__device__ inline bool of_cosh(const Team &team, const Matrix &a, const Matrix &d_a, Matrix &value, Matrix &derivative) {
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
#if MATFUN_FUNCTION == 14
#define routine of_cosh
#endif
#endif

#if MATFUN_FUNCTION == 15 && MATFUN_DERIVATIVE == 0 && MATFUN_ROUTINE_BITS == 24
// sinh(A).
__device__ inline bool of_sinh(const Team &team, const Matrix &a, const Matrix &, Matrix &value, Matrix &) {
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
#if MATFUN_FUNCTION == 15
#define routine of_sinh
#endif
#endif

#if MATFUN_FUNCTION == 15 && MATFUN_DERIVATIVE == 1 && MATFUN_ROUTINE_BITS == 24
// sinh(A). After that comes the Frechet derivative in the direction d_a.
__device__ inline bool of_sinh(const Team &team, const Matrix &a, const Matrix &d_a, Matrix &value, Matrix &derivative) {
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
#if MATFUN_FUNCTION == 15
#define routine of_sinh
#endif
#endif

#if MATFUN_FUNCTION == 16 && MATFUN_DERIVATIVE == 0 && MATFUN_ROUTINE_BITS == 24
// tan(A).
__device__ inline bool of_tan(const Team &team, const Matrix &a, const Matrix &, Matrix &value, Matrix &) {
    const Matrix identity = team.identity();
    Matrix e, eliminated, es, f, inverse, left, other, p2, p3, p4, product, q, right, s, se, u, x, y, y2;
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

    // Undo each halving. Once the cosine has grown, divide the pair first.
    real growth = 0.0f;
    #pragma unroll 1
    for (int step = 0; step < steps; ++step) {
        if (team.norm(e) + growth > 8.0f) {
            growth = 16.0f;
            real weight = 0.5f;
            eliminated = 0.5f * s + e + identity;
            inverse = team.invert(eliminated);
            u = team.product(inverse, s);
            if (team.norm(u) > 64.0f) {
                eliminated = -0.375f * s + e + identity;
                inverse = team.invert(eliminated);
                other = team.product(inverse, s);
                if (team.norm(other) < team.norm(u)) {
                    weight = -0.375f;
                    u = other;
                }
            }
            s = u;
            e = -weight * u;
        }
        left = e - s;
        right = e + s;
        product = team.product(left, right);
        se = team.product(s, e);
        es = team.product(e, s);
        e = se - es + product + 2.0f * e;
        s = se + es + 2.0f * s;
    }
    eliminated = e + identity;
    inverse = team.invert(eliminated);
    f = team.product(inverse, s);
    if (!(team.norm(f) <= LARGEST)) return false;
    value = f;
    return true;
}
#if MATFUN_FUNCTION == 16
#define routine of_tan
#endif
#endif

#if MATFUN_FUNCTION == 16 && MATFUN_DERIVATIVE == 1 && MATFUN_ROUTINE_BITS == 24
// tan(A). After that comes the Frechet derivative in the direction d_a.
__device__ inline bool of_tan(const Team &team, const Matrix &a, const Matrix &d_a, Matrix &value, Matrix &derivative) {
    const Matrix identity = team.identity();
    Matrix d_e, d_eliminated, d_es, d_f, d_inverse, d_left, d_other, d_p2, d_p3, d_p4, d_product, d_q, d_right, d_s, d_se, d_u, d_x, d_y, d_y2, e, eliminated, es, f, inverse, left, other, p2, p3, p4, product, q, right, s, se, slope, u, x, y, y2;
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

    // Undo each halving. Once the cosine has grown, divide the pair first.
    real growth = 0.0f;
    #pragma unroll 1
    for (int step = 0; step < steps; ++step) {
        if (team.norm(e) + growth > 8.0f) {
            growth = 16.0f;
            real weight = 0.5f;
            d_eliminated = 0.5f * d_s + d_e;
            eliminated = 0.5f * s + e + identity;
            inverse = team.invert(eliminated);
            right = -d_eliminated;
            slope = team.product(inverse, right);
            d_inverse = team.product(slope, inverse);
            d_u = team.product(d_inverse, s);
            d_u = d_u + team.product(inverse, d_s);
            u = team.product(inverse, s);
            if (team.norm(u) > 64.0f) {
                d_eliminated = -0.375f * d_s + d_e;
                eliminated = -0.375f * s + e + identity;
                inverse = team.invert(eliminated);
                right = -d_eliminated;
                slope = team.product(inverse, right);
                d_inverse = team.product(slope, inverse);
                d_other = team.product(d_inverse, s);
                d_other = d_other + team.product(inverse, d_s);
                other = team.product(inverse, s);
                if (team.norm(other) < team.norm(u)) {
                    weight = -0.375f;
                    d_u = d_other;
                    u = other;
                }
            }
            d_s = d_u;
            s = u;
            d_e = -weight * d_u;
            e = -weight * u;
        }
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
    d_eliminated = d_e;
    eliminated = e + identity;
    inverse = team.invert(eliminated);
    right = -d_eliminated;
    slope = team.product(inverse, right);
    d_inverse = team.product(slope, inverse);
    d_f = team.product(d_inverse, s);
    d_f = d_f + team.product(inverse, d_s);
    f = team.product(inverse, s);
    if (!(team.norm(f) <= LARGEST)) return false;
    if (!(team.norm(d_f) <= LARGEST)) return false;
    value = f;
    derivative = d_f;
    return true;
}
#if MATFUN_FUNCTION == 16
#define routine of_tan
#endif
#endif

#if MATFUN_FUNCTION == 17 && MATFUN_DERIVATIVE == 0 && MATFUN_ROUTINE_BITS == 24
// tanh(A).
__device__ inline bool of_tanh(const Team &team, const Matrix &a, const Matrix &, Matrix &value, Matrix &) {
    const Matrix identity = team.identity();
    Matrix e, eliminated, f, falling, inverse, left, other, p2, p3, p4, part, q, right, rising, s, u, x, y, y2;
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

    // Undo each halving. Once the cosine has grown, divide the pair first.
    real growth = 0.0f;
    #pragma unroll 1
    for (int step = 0; step < steps; ++step) {
        if (team.norm(e) + growth > 8.0f) {
            growth = 16.0f;
            real weight = 0.5f;
            eliminated = 0.5f * s + e + identity;
            inverse = team.invert(eliminated);
            u = team.product(inverse, s);
            if (team.norm(u) > 64.0f) {
                eliminated = -0.375f * s + e + identity;
                inverse = team.invert(eliminated);
                other = team.product(inverse, s);
                if (team.norm(other) < team.norm(u)) {
                    weight = -0.375f;
                    u = other;
                }
            }
            s = u;
            e = -weight * u;
        }
        part = 0.5f * e + 0.5f * s;
        rising = team.product(part, part);
        part = 0.5f * e - 0.5f * s;
        falling = team.product(part, part);
        e = 2.0f * rising + 2.0f * falling + 2.0f * e;
        s = 2.0f * rising - 2.0f * falling + 2.0f * s;
    }
    eliminated = e + identity;
    inverse = team.invert(eliminated);
    f = team.product(inverse, s);
    if (!(team.norm(f) <= LARGEST)) return false;
    value = f;
    return true;
}
#if MATFUN_FUNCTION == 17
#define routine of_tanh
#endif
#endif

#if MATFUN_FUNCTION == 17 && MATFUN_DERIVATIVE == 1 && MATFUN_ROUTINE_BITS == 24
// tanh(A). After that comes the Frechet derivative in the direction d_a.
__device__ inline bool of_tanh(const Team &team, const Matrix &a, const Matrix &d_a, Matrix &value, Matrix &derivative) {
    const Matrix identity = team.identity();
    Matrix d_e, d_eliminated, d_f, d_falling, d_inverse, d_left, d_other, d_p2, d_p3, d_p4, d_part, d_q, d_right, d_rising, d_s, d_u, d_x, d_y, d_y2, e, eliminated, f, falling, inverse, left, other, p2, p3, p4, part, q, right, rising, s, slope, u, x, y, y2;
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

    // Undo each halving. Once the cosine has grown, divide the pair first.
    real growth = 0.0f;
    #pragma unroll 1
    for (int step = 0; step < steps; ++step) {
        if (team.norm(e) + growth > 8.0f) {
            growth = 16.0f;
            real weight = 0.5f;
            d_eliminated = 0.5f * d_s + d_e;
            eliminated = 0.5f * s + e + identity;
            inverse = team.invert(eliminated);
            right = -d_eliminated;
            slope = team.product(inverse, right);
            d_inverse = team.product(slope, inverse);
            d_u = team.product(d_inverse, s);
            d_u = d_u + team.product(inverse, d_s);
            u = team.product(inverse, s);
            if (team.norm(u) > 64.0f) {
                d_eliminated = -0.375f * d_s + d_e;
                eliminated = -0.375f * s + e + identity;
                inverse = team.invert(eliminated);
                right = -d_eliminated;
                slope = team.product(inverse, right);
                d_inverse = team.product(slope, inverse);
                d_other = team.product(d_inverse, s);
                d_other = d_other + team.product(inverse, d_s);
                other = team.product(inverse, s);
                if (team.norm(other) < team.norm(u)) {
                    weight = -0.375f;
                    d_u = d_other;
                    u = other;
                }
            }
            d_s = d_u;
            s = u;
            d_e = -weight * d_u;
            e = -weight * u;
        }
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
    d_eliminated = d_e;
    eliminated = e + identity;
    inverse = team.invert(eliminated);
    right = -d_eliminated;
    slope = team.product(inverse, right);
    d_inverse = team.product(slope, inverse);
    d_f = team.product(d_inverse, s);
    d_f = d_f + team.product(inverse, d_s);
    f = team.product(inverse, s);
    if (!(team.norm(f) <= LARGEST)) return false;
    if (!(team.norm(d_f) <= LARGEST)) return false;
    value = f;
    derivative = d_f;
    return true;
}
#if MATFUN_FUNCTION == 17
#define routine of_tanh
#endif
#endif

#if (MATFUN_FUNCTION == 18 || MATFUN_FUNCTION == FUNCTION_POWER) && MATFUN_DERIVATIVE == 0 && MATFUN_ROUTINE_BITS == 24
// the principal logarithm of A.
__device__ inline bool of_log(const Team &team, const Matrix &a, const Matrix &, Matrix &value, Matrix &) {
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
#if MATFUN_FUNCTION == 18
#define routine of_log
#endif
#endif

#if (MATFUN_FUNCTION == 18 || MATFUN_FUNCTION == FUNCTION_POWER) && MATFUN_DERIVATIVE == 1 && MATFUN_ROUTINE_BITS == 24
// the principal logarithm of A. After that comes the Frechet derivative in the direction d_a.
__device__ inline bool of_log(const Team &team, const Matrix &a, const Matrix &d_a, Matrix &value, Matrix &derivative) {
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
#if MATFUN_FUNCTION == 18
#define routine of_log
#endif
#endif

#if (MATFUN_FUNCTION == 19 || MATFUN_FUNCTION == FUNCTION_POWER) && MATFUN_DERIVATIVE == 0 && MATFUN_ROUTINE_BITS == 24
// the principal square root Y of A.
__device__ inline bool of_sqrt(const Team &team, const Matrix &a, const Matrix &, Matrix &value, Matrix &) {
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
#if MATFUN_FUNCTION == 19
#define routine of_sqrt
#endif
#endif

#if (MATFUN_FUNCTION == 19 || MATFUN_FUNCTION == FUNCTION_POWER) && MATFUN_DERIVATIVE == 1 && MATFUN_ROUTINE_BITS == 24
// the principal square root Y of A. After that comes the Frechet derivative in the direction d_a.
__device__ inline bool of_sqrt(const Team &team, const Matrix &a, const Matrix &d_a, Matrix &value, Matrix &derivative) {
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
#if MATFUN_FUNCTION == 19
#define routine of_sqrt
#endif
#endif

#if MATFUN_FUNCTION == 20 && MATFUN_DERIVATIVE == 0 && MATFUN_ROUTINE_BITS == 24
// the inverse of the principal square root Y of A.
__device__ inline bool of_inverse_sqrt(const Team &team, const Matrix &a, const Matrix &, Matrix &value, Matrix &) {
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
#if MATFUN_FUNCTION == 20
#define routine of_inverse_sqrt
#endif
#endif

#if MATFUN_FUNCTION == 20 && MATFUN_DERIVATIVE == 1 && MATFUN_ROUTINE_BITS == 24
// the inverse of the principal square root Y of A. After that comes the Frechet derivative in the direction d_a.
__device__ inline bool of_inverse_sqrt(const Team &team, const Matrix &a, const Matrix &d_a, Matrix &value, Matrix &derivative) {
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
#if MATFUN_FUNCTION == 20
#define routine of_inverse_sqrt
#endif
#endif

#if MATFUN_FUNCTION == 22 && MATFUN_DERIVATIVE == 0 && MATFUN_ROUTINE_BITS == 24
// the polar factor of A.
__device__ inline bool of_polar(const Team &team, const Matrix &a, const Matrix &, Matrix &value, Matrix &) {
    const Matrix identity = team.identity();
    Matrix adjoint, m, m2, next, rest, right, x;
    const real norm_a = team.norm(a);
    if (!(norm_a <= LARGEST)) return false;
    const real factor = 1.0f / (norm_a + SMALLEST_NORMAL);
    x = factor * a;
    adjoint = team.adjoint(x);
    m = team.product(adjoint, x);
    const real share = 1.0f / team.norm(m);
    x = sqrt(share) * x;
    m = share * m;
    real gap = 1.0f;
    #pragma unroll 1
    for (int raise = 0; raise < 117 && gap > 0.25f; ++raise) {
        m2 = team.product(m, m);
        right = 0.375f * m2 - 1.25f * m + 1.875f * identity;
        next = team.product(x, right);
        x = next;
        adjoint = team.adjoint(x);
        m = team.product(adjoint, x);
        rest = m - identity;
        gap = team.norm(rest);
    }
    if (!(gap <= 0.25f)) return false;

    // Each further step at least squares the error, also that of a derivative.
    real excess = 2.0f;
    #pragma unroll 1
    for (int finish = 0; finish < 5 && excess > 1.0f; ++finish) {
        m2 = team.product(m, m);
        right = 0.375f * m2 - 1.25f * m + 1.875f * identity;
        next = team.product(x, right);
        x = next;
        adjoint = team.adjoint(x);
        m = team.product(adjoint, x);
        gap = gap * gap;
        excess = gap / EPSILON;
    }
    value = x;
    return true;
}
#if MATFUN_FUNCTION == 22
#define routine of_polar
#endif
#endif

#if MATFUN_FUNCTION == 22 && MATFUN_DERIVATIVE == 1 && MATFUN_ROUTINE_BITS == 24
// the polar factor of A. After that comes the Frechet derivative in the direction d_a.
__device__ inline bool of_polar(const Team &team, const Matrix &a, const Matrix &d_a, Matrix &value, Matrix &derivative) {
    const Matrix identity = team.identity();
    Matrix adjoint, d_adjoint, d_m, d_m2, d_next, d_right, d_x, direction, m, m2, next, rest, right, x;
    const real norm_a = team.norm(a);
    if (!(norm_a <= LARGEST)) return false;
    const real norm_d_a = team.norm(d_a);
    if (!(norm_d_a <= LARGEST)) return false;

    // A direction of the size of a keeps each derivative in the range of its matrix.
    const real stretch = sqrt(norm_a + SMALLEST_NORMAL) / sqrt(norm_d_a + SMALLEST_NORMAL);
    const real shrink = 1.0f / stretch;
    direction = stretch * d_a;
    direction = stretch * direction;
    const real factor = 1.0f / (norm_a + SMALLEST_NORMAL);
    d_x = factor * direction;
    x = factor * a;
    d_adjoint = team.adjoint(d_x);
    adjoint = team.adjoint(x);
    d_m = team.product(d_adjoint, x);
    d_m = d_m + team.product(adjoint, d_x);
    m = team.product(adjoint, x);
    const real share = 1.0f / team.norm(m);
    d_x = sqrt(share) * d_x;
    x = sqrt(share) * x;
    d_m = share * d_m;
    m = share * m;
    real gap = 1.0f;
    #pragma unroll 1
    for (int raise = 0; raise < 117 && gap > 0.25f; ++raise) {
        d_m2 = team.product(d_m, m);
        d_m2 = d_m2 + team.product(m, d_m);
        m2 = team.product(m, m);
        d_right = 0.375f * d_m2 - 1.25f * d_m;
        right = 0.375f * m2 - 1.25f * m + 1.875f * identity;
        d_next = team.product(d_x, right);
        d_next = d_next + team.product(x, d_right);
        next = team.product(x, right);
        d_x = d_next;
        x = next;
        d_adjoint = team.adjoint(d_x);
        adjoint = team.adjoint(x);
        d_m = team.product(d_adjoint, x);
        d_m = d_m + team.product(adjoint, d_x);
        m = team.product(adjoint, x);
        rest = m - identity;
        gap = team.norm(rest);
    }
    if (!(gap <= 0.25f)) return false;

    // Each further step at least squares the error, also that of a derivative.
    real excess = 2.0f;
    #pragma unroll 1
    for (int finish = 0; finish < 5 && excess > 1.0f; ++finish) {
        d_m2 = team.product(d_m, m);
        d_m2 = d_m2 + team.product(m, d_m);
        m2 = team.product(m, m);
        d_right = 0.375f * d_m2 - 1.25f * d_m;
        right = 0.375f * m2 - 1.25f * m + 1.875f * identity;
        d_next = team.product(d_x, right);
        d_next = d_next + team.product(x, d_right);
        next = team.product(x, right);
        d_x = d_next;
        x = next;
        d_adjoint = team.adjoint(d_x);
        adjoint = team.adjoint(x);
        d_m = team.product(d_adjoint, x);
        d_m = d_m + team.product(adjoint, d_x);
        m = team.product(adjoint, x);
        gap = gap * gap;
        excess = gap / EPSILON;
    }
    d_x = shrink * d_x;
    d_x = shrink * d_x;
    if (!(team.norm(d_x) <= LARGEST)) return false;
    value = x;
    derivative = d_x;
    return true;
}
#if MATFUN_FUNCTION == 22
#define routine of_polar
#endif
#endif

#if (MATFUN_FUNCTION == 0 || MATFUN_FUNCTION == FUNCTION_POWER) && MATFUN_DERIVATIVE == 0 && MATFUN_ROUTINE_BITS > 24
// exp(A).
__device__ inline bool of_exp(const Team &team, const Matrix &a, const Matrix &, Matrix &value, Matrix &) {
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
#if MATFUN_FUNCTION == 0
#define routine of_exp
#endif
#endif

#if (MATFUN_FUNCTION == 0 || MATFUN_FUNCTION == FUNCTION_POWER) && MATFUN_DERIVATIVE == 1 && MATFUN_ROUTINE_BITS > 24
// exp(A). After that comes the Frechet derivative in the direction d_a.
__device__ inline bool of_exp(const Team &team, const Matrix &a, const Matrix &d_a, Matrix &value, Matrix &derivative) {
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
#if MATFUN_FUNCTION == 0
#define routine of_exp
#endif
#endif

#if MATFUN_FUNCTION == 1 && MATFUN_DERIVATIVE == 0 && MATFUN_ROUTINE_BITS > 24
// exp(A) - I.
__device__ inline bool of_expm1(const Team &team, const Matrix &a, const Matrix &, Matrix &value, Matrix &) {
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
#if MATFUN_FUNCTION == 1
#define routine of_expm1
#endif
#endif

#if MATFUN_FUNCTION == 1 && MATFUN_DERIVATIVE == 1 && MATFUN_ROUTINE_BITS > 24
// exp(A) - I. After that comes the Frechet derivative in the direction d_a.
__device__ inline bool of_expm1(const Team &team, const Matrix &a, const Matrix &d_a, Matrix &value, Matrix &derivative) {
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
#if MATFUN_FUNCTION == 1
#define routine of_expm1
#endif
#endif

#if MATFUN_FUNCTION == 2 && MATFUN_DERIVATIVE == 0 && MATFUN_ROUTINE_BITS > 24
// phi_1(A), the sum of A^k / (k + 1)! over k >= 0.
__device__ inline bool of_phi(const Team &team, const Matrix &a, const Matrix &, Matrix &value, Matrix &) {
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
#if MATFUN_FUNCTION == 2
#define routine of_phi
#endif
#endif

#if MATFUN_FUNCTION == 2 && MATFUN_DERIVATIVE == 1 && MATFUN_ROUTINE_BITS > 24
// phi_1(A), the sum of A^k / (k + 1)! over k >= 0. After that comes the Frechet derivative in the direction d_a.
__device__ inline bool of_phi(const Team &team, const Matrix &a, const Matrix &d_a, Matrix &value, Matrix &derivative) {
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
#if MATFUN_FUNCTION == 2
#define routine of_phi
#endif
#endif

#if MATFUN_FUNCTION == 3 && MATFUN_DERIVATIVE == 0 && MATFUN_ROUTINE_BITS > 24
// phi_2(A), the sum of A^k / (k + 2)! over k >= 0.
__device__ inline bool of_phi_2(const Team &team, const Matrix &a, const Matrix &, Matrix &value, Matrix &) {
    const Matrix identity = team.identity();
    Matrix e, g1, g2, left, offset, p2, p3, p4, product, q, residual, right, unit, x, x2;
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
    const real depth = -1.2118398334463771 * team.mean(x);
    const real extent = depth > 0.0 && depth * depth > square_norm ? depth * depth : square_norm;
    const int steps = team.halvings(extent, 5.874223127709372, 0.25);
    const real scale = ldexp(real(1), -steps);
    x = scale * x;
    x2 = scale * scale * x2;

    // q = 2! phi_2(x) - I.
    // A small square does not make the odd powers as small, so the norm counts too.
    const real own_norm = team.norm(x);
    const real least_size = own_norm < 1.0 ? own_norm * own_norm : 1.0;
    const real needed = least_size > square_norm * scale * scale ? least_size : square_norm *
        scale * scale;
    const real scaled = team.for_scheme(needed);
    if (scaled <= 3.5403001121758656e-10) {
        // The scheme taylor-2, proved up to theta = 1.881568524443334e-5.
        q = 0.08333333333333333 * x2 + 0.3333333333333333 * x;
    } else if (scaled <= 9.52044606289461e-6) {
        // The scheme taylor-4, proved up to theta = 0.003085522008168895.
        right = 0.002777777777777778 * x2 + 0.016666666666666666 * x;
        q = 0.08333333333333333 * x2 + 0.3333333333333333 * x;
        q = q + team.product(x2, right);
    } else if (scaled <= 0.011909805853400693) {
        // The scheme taylor-8, proved up to theta = 0.10913205694662176.
        right = 0.05 * x2 + 0.25 * x;
        p2 = team.product(x2, right);
        left = 0.05201441467628631 * p2 + 0.125 * x2;
        right = 0.00423841266241136 * p2 + 0.0035891726973008844 * x2 + 0.08370865008262435 * x;
        q = 0.024812341625354492 * p2 + 0.08333333333333333 * x2 + 0.3333333333333333 * x;
        q = q + team.product(left, right);
    } else if (scaled <= 0.6845274416282423) {
        // The scheme order-14, proved up to theta = 0.8273617356563224.
        right = 0.030562760617169258 * x2 + 0.125 * x;
        p2 = team.product(x2, right);
        left = 0.007744549947886246 * p2 + 0.03125 * x2;
        right = 0.0033374528451324435 * p2 + 0.0018291468976196483 * x2 + 0.125 * x;
        p3 = team.product(left, right);
        left = 2.0 * p3 + 0.007605849051226829 * p2 + 0.04190884132654794 * x2 +
            0.022600995158114902 * x;
        right = 0.20484210750791607 * p3 + 0.00301432566670429 * p2 +
            0.016995264521498268 * x2 + 0.16800793032799938 * x;
        q = 2.179052178836064 * p3 + 0.005836932065673443 * p2 + 0.07953618691346531 * x2 +
            0.3333333333333333 * x;
        q = q + team.product(left, right);
    } else {
        // The scheme order-21, proved up to theta = 2.4236796668927543.
        right = 0.00980721250210557 * x2 + 0.125 * x;
        p2 = team.product(x2, right);
        left = 0.0625 * p2 - 0.01682982713328036 * x2;
        right = 0.0025027901200766773 * p2 - 0.0009368946125260212 * x2 + 0.125 * x;
        p3 = team.product(left, right);
        left = 0.006703011744968189 * p3 + 0.0031958529489542194 * p2 +
            0.02322650607804659 * x2 + 0.125 * x;
        right = -0.11163452904230914 * p3 - 0.024702846825122367 * p2 + 0.03125 * x2 -
            0.11462953776961682 * x;
        p4 = team.product(left, right);
        left = -0.19737414984251528 * p4 + 0.10091220690962913 * p3 +
            0.030192988362557984 * p2 + 0.02636361949554717 * x2 + 0.125 * x;
        right = -0.2576111045523258 * p4 + 0.12732892682196575 * p3 + 0.03695217012928029 * p2 +
            0.027446136412744366 * x2 + 0.24411913045323774 * x;
        q = -0.3295149647205218 * p4 + 0.16174247744724624 * p3 + 0.05118680335949007 * p2 +
            0.04809692351491799 * x2 + 0.3333333333333333 * x;
        q = q + team.product(left, right);
    }

    // gj = phi_j(x) j!/2!, from phi_j = x phi_(j+1) + I/j!, and e = exp(x) - I.
    g2 = 0.5 * q + 0.5 * identity;
    g1 = team.product(x, g2);
    g1 = 0.5 * g1 + 0.5 * identity;
    right = 2.0 * g1;
    e = team.product(x, right);

    // Each halving is undone by gj = (exp(x) gj + sum of binomial(j, k) gk) / 2^j, for k = 1 to j.
    // The division comes first, as the product alone could overflow.
    offset = identity;
    #pragma unroll 1
    for (int step = 0; step < steps; ++step) {
        left = 0.25 * e + 0.25 * offset;
        product = team.product(left, g2);
        g2 = product + 0.5 * g1 + 0.25 * g2;
        left = 0.5 * e + 0.5 * offset;
        product = team.product(left, g1);
        g1 = product + 0.5 * g1;
        team.square(e, offset);
    }

    // Far from normal, products cancel and can leave no digit. Then the result no longer commutes
    // with a.
    const real norm_f = team.norm(g2);
    if (!(norm_f <= LARGEST)) return false;
    if (norm_a > 64.0) {
        const real inverse = 1.0 / (norm_f + SMALLEST_NORMAL / EPSILON);
        unit = inverse * g2;
        residual = team.product(a, unit);
        unit = -unit;
        residual = residual + team.product(unit, a);
        const real allowed = 512.0 * EPSILON * norm_a + 0.0009765625;
        if (!(team.norm(residual) <= allowed)) return false;
    }
    value = g2;
    return true;
}
#if MATFUN_FUNCTION == 3
#define routine of_phi_2
#endif
#endif

#if MATFUN_FUNCTION == 3 && MATFUN_DERIVATIVE == 1 && MATFUN_ROUTINE_BITS > 24
// phi_2(A), the sum of A^k / (k + 2)! over k >= 0. After that comes the Frechet derivative in the direction d_a.
__device__ inline bool of_phi_2(const Team &team, const Matrix &a, const Matrix &d_a, Matrix &value, Matrix &derivative) {
    const Matrix identity = team.identity();
    Matrix d_e, d_g1, d_g2, d_left, d_p2, d_p3, d_p4, d_product, d_q, d_right, d_x, d_x2, e, g1, g2, left, offset, p2, p3, p4, product, q, residual, right, slope, unit, whole, x, x2;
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
    const real depth = -1.0641075944682257 * team.mean(x);
    const real extent = depth > 0.0 && depth * depth > square_norm ? depth * depth : square_norm;
    const int steps = team.halvings(extent, 4.529299890419815, 0.25);
    const real scale = ldexp(real(1), -steps);
    d_x = scale * d_x;
    x = scale * x;
    d_x2 = scale * scale * d_x2;
    x2 = scale * scale * x2;

    // q = 2! phi_2(x) - I.
    // The scheme order-21, proved up to theta = 2.4236796668927543.
    d_right = 0.00980721250210557 * d_x2 + 0.125 * d_x;
    right = 0.00980721250210557 * x2 + 0.125 * x;
    d_p2 = team.product(d_x2, right);
    d_p2 = d_p2 + team.product(x2, d_right);
    p2 = team.product(x2, right);
    d_left = 0.0625 * d_p2 - 0.01682982713328036 * d_x2;
    left = 0.0625 * p2 - 0.01682982713328036 * x2;
    d_right = 0.0025027901200766773 * d_p2 - 0.0009368946125260212 * d_x2 + 0.125 * d_x;
    right = 0.0025027901200766773 * p2 - 0.0009368946125260212 * x2 + 0.125 * x;
    d_p3 = team.product(d_left, right);
    d_p3 = d_p3 + team.product(left, d_right);
    p3 = team.product(left, right);
    d_left = 0.006703011744968189 * d_p3 + 0.0031958529489542194 * d_p2 +
        0.02322650607804659 * d_x2 + 0.125 * d_x;
    left = 0.006703011744968189 * p3 + 0.0031958529489542194 * p2 + 0.02322650607804659 * x2 +
        0.125 * x;
    d_right = -0.11163452904230914 * d_p3 - 0.024702846825122367 * d_p2 + 0.03125 * d_x2 -
        0.11462953776961682 * d_x;
    right = -0.11163452904230914 * p3 - 0.024702846825122367 * p2 + 0.03125 * x2 -
        0.11462953776961682 * x;
    d_p4 = team.product(d_left, right);
    d_p4 = d_p4 + team.product(left, d_right);
    p4 = team.product(left, right);
    d_left = -0.19737414984251528 * d_p4 + 0.10091220690962913 * d_p3 +
        0.030192988362557984 * d_p2 + 0.02636361949554717 * d_x2 + 0.125 * d_x;
    left = -0.19737414984251528 * p4 + 0.10091220690962913 * p3 + 0.030192988362557984 * p2 +
        0.02636361949554717 * x2 + 0.125 * x;
    d_right = -0.2576111045523258 * d_p4 + 0.12732892682196575 * d_p3 +
        0.03695217012928029 * d_p2 + 0.027446136412744366 * d_x2 + 0.24411913045323774 * d_x;
    right = -0.2576111045523258 * p4 + 0.12732892682196575 * p3 + 0.03695217012928029 * p2 +
        0.027446136412744366 * x2 + 0.24411913045323774 * x;
    d_q = -0.3295149647205218 * d_p4 + 0.16174247744724624 * d_p3 + 0.05118680335949007 * d_p2 +
        0.04809692351491799 * d_x2 + 0.3333333333333333 * d_x;
    q = -0.3295149647205218 * p4 + 0.16174247744724624 * p3 + 0.05118680335949007 * p2 +
        0.04809692351491799 * x2 + 0.3333333333333333 * x;
    d_q = d_q + team.product(d_left, right);
    d_q = d_q + team.product(left, d_right);
    q = q + team.product(left, right);

    // gj = phi_j(x) j!/2!, from phi_j = x phi_(j+1) + I/j!, and e = exp(x) - I.
    d_g2 = 0.5 * d_q;
    g2 = 0.5 * q + 0.5 * identity;
    d_g1 = team.product(d_x, g2);
    d_g1 = d_g1 + team.product(x, d_g2);
    g1 = team.product(x, g2);
    d_g1 = 0.5 * d_g1;
    g1 = 0.5 * g1 + 0.5 * identity;
    d_right = 2.0 * d_g1;
    right = 2.0 * g1;
    d_e = team.product(d_x, right);
    d_e = d_e + team.product(x, d_right);
    e = team.product(x, right);

    // Each halving is undone by gj = (exp(x) gj + sum of binomial(j, k) gk) / 2^j, for k = 1 to j.
    // The division comes first, as the product alone could overflow.
    offset = identity;
    #pragma unroll 1
    for (int step = 0; step < steps; ++step) {
        d_left = 0.25 * d_e;
        left = 0.25 * e + 0.25 * offset;
        d_product = team.product(d_left, g2);
        d_product = d_product + team.product(left, d_g2);
        product = team.product(left, g2);
        d_g2 = d_product + 0.5 * d_g1 + 0.25 * d_g2;
        g2 = product + 0.5 * g1 + 0.25 * g2;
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
    const real norm_f = team.norm(g2);
    if (!(norm_f <= LARGEST)) return false;
    if (norm_a > 64.0) {
        const real inverse = 1.0 / (norm_f + SMALLEST_NORMAL / EPSILON);
        unit = inverse * g2;
        residual = team.product(a, unit);
        unit = -unit;
        residual = residual + team.product(unit, a);
        const real allowed = 512.0 * EPSILON * norm_a + 0.0009765625;
        if (!(team.norm(residual) <= allowed)) return false;
    }
    if (!(team.norm(d_g2) <= LARGEST)) return false;
    value = g2;
    derivative = d_g2;
    return true;
}
#if MATFUN_FUNCTION == 3
#define routine of_phi_2
#endif
#endif

#if MATFUN_FUNCTION == 4 && MATFUN_DERIVATIVE == 0 && MATFUN_ROUTINE_BITS > 24
// phi_3(A), the sum of A^k / (k + 3)! over k >= 0.
__device__ inline bool of_phi_3(const Team &team, const Matrix &a, const Matrix &, Matrix &value, Matrix &) {
    const Matrix identity = team.identity();
    Matrix e, g1, g2, g3, left, offset, p2, p3, p4, product, q, residual, right, unit, x, x2;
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
    const real depth = -1.2976220120559099 * team.mean(x);
    const real extent = depth > 0.0 && depth * depth > square_norm ? depth * depth : square_norm;
    const int steps = team.halvings(extent, 6.735291544688112, 0.25);
    const real scale = ldexp(real(1), -steps);
    x = scale * x;
    x2 = scale * scale * x2;

    // q = 3! phi_3(x) - I.
    // A small square does not make the odd powers as small, so the norm counts too.
    const real own_norm = team.norm(x);
    const real least_size = own_norm < 1.0 ? own_norm * own_norm : 1.0;
    const real needed = least_size > square_norm * scale * scale ? least_size : square_norm *
        scale * scale;
    const real scaled = team.for_scheme(needed);
    if (scaled <= 5.619875183217076e-10) {
        // The scheme taylor-2, proved up to theta = 2.3706275926887116e-5.
        q = 0.05 * x2 + 0.25 * x;
    } else if (scaled <= 1.4094164147427019e-5) {
        // The scheme taylor-4, proved up to theta = 0.003754219512418929.
        right = 0.0011904761904761906 * x2 + 0.008333333333333333 * x;
        q = 0.05 * x2 + 0.25 * x;
        q = q + team.product(x2, right);
    } else if (scaled <= 0.016204210208354813) {
        // The scheme taylor-8, proved up to theta = 0.1272957587995563.
        right = 0.045454545454545456 * x2 + 0.25 * x;
        p2 = team.product(x2, right);
        left = 0.043975524631565115 * p2 + 0.125 * x2;
        right = 0.0016543594047108356 * p2 + 0.0012945523643355886 * x2 + 0.04146238258056532 * x;
        q = 0.012602142043050676 * p2 + 0.05 * x2 + 0.25 * x;
        q = q + team.product(left, right);
    } else if (scaled <= 0.8301358246455888) {
        // The scheme order-14, proved up to theta = 0.9111178983235863.
        right = 0.03125 * x2 + 0.09713704840145139 * x;
        p2 = team.product(x2, right);
        left = 0.00837352611444626 * p2 + 0.03125 * x2;
        right = 0.0021944757691358054 * p2 + 0.004230885575058522 * x2 + 0.125 * x;
        p3 = team.product(left, right);
        left = 0.751790373708091 * p3 + 0.0009146718905947747 * p2 + 0.007878866253298585 * x2 +
            0.125 * x;
        right = 0.16582142356605115 * p3 + 0.0019092033493556782 * p2 +
            0.01603585168201828 * x2 + 0.161716526303774 * x;
        q = 1.1296981241519912 * p3 + 0.006607424298752574 * p2 + 0.02978543421202825 * x2 +
            0.25 * x;
        q = q + team.product(left, right);
    } else {
        // The scheme order-21, proved up to theta = 2.5952440241118198.
        right = 0.009102765898777173 * x2 + 0.125 * x;
        p2 = team.product(x2, right);
        left = 0.0625 * p2 - 0.029726422320714128 * x2;
        right = 0.0024795966208061796 * p2 - 0.0014395828358170584 * x2 + 0.125 * x;
        p3 = team.product(left, right);
        left = 0.005942483250822098 * p3 + 0.002787497460590464 * p2 +
            0.022400412572317483 * x2 + 0.125 * x;
        right = -0.0835612599693446 * p3 - 0.021536089554368167 * p2 + 0.03125 * x2 -
            0.09916825394928395 * x;
        p4 = team.product(left, right);
        left = -0.1735912185856318 * p4 + 0.0698234060642001 * p3 + 0.025932571707769816 * p2 +
            0.025641684487449686 * x2 + 0.125 * x;
        right = -0.11080409078409777 * p4 + 0.048783172943344014 * p3 +
            0.015028594526835984 * p2 + 0.011953055954809867 * x2 + 0.12628397137114636 * x;
        q = -0.21594920178576085 * p4 + 0.08918796020251082 * p3 + 0.03082302233770422 * p2 +
            0.03153759041825227 * x2 + 0.25 * x;
        q = q + team.product(left, right);
    }

    // gj = phi_j(x) j!/3!, from phi_j = x phi_(j+1) + I/j!, and e = exp(x) - I.
    g3 = 0.16666666666666666 * q + 0.16666666666666666 * identity;
    g2 = team.product(x, g3);
    g2 = 0.3333333333333333 * g2 + 0.16666666666666666 * identity;
    g1 = team.product(x, g2);
    g1 = 0.5 * g1 + 0.16666666666666666 * identity;
    right = 6.0 * g1;
    e = team.product(x, right);

    // Each halving is undone by gj = (exp(x) gj + sum of binomial(j, k) gk) / 2^j, for k = 1 to j.
    // The division comes first, as the product alone could overflow.
    offset = identity;
    #pragma unroll 1
    for (int step = 0; step < steps; ++step) {
        left = 0.125 * e + 0.125 * offset;
        product = team.product(left, g3);
        g3 = product + 0.375 * g1 + 0.375 * g2 + 0.125 * g3;
        left = 0.25 * e + 0.25 * offset;
        product = team.product(left, g2);
        g2 = product + 0.5 * g1 + 0.25 * g2;
        left = 0.5 * e + 0.5 * offset;
        product = team.product(left, g1);
        g1 = product + 0.5 * g1;
        team.square(e, offset);
    }

    // Far from normal, products cancel and can leave no digit. Then the result no longer commutes
    // with a.
    const real norm_f = team.norm(g3);
    if (!(norm_f <= LARGEST)) return false;
    if (norm_a > 64.0) {
        const real inverse = 1.0 / (norm_f + SMALLEST_NORMAL / EPSILON);
        unit = inverse * g3;
        residual = team.product(a, unit);
        unit = -unit;
        residual = residual + team.product(unit, a);
        const real allowed = 512.0 * EPSILON * norm_a + 0.0009765625;
        if (!(team.norm(residual) <= allowed)) return false;
    }
    value = g3;
    return true;
}
#if MATFUN_FUNCTION == 4
#define routine of_phi_3
#endif
#endif

#if MATFUN_FUNCTION == 4 && MATFUN_DERIVATIVE == 1 && MATFUN_ROUTINE_BITS > 24
// phi_3(A), the sum of A^k / (k + 3)! over k >= 0. After that comes the Frechet derivative in the direction d_a.
__device__ inline bool of_phi_3(const Team &team, const Matrix &a, const Matrix &d_a, Matrix &value, Matrix &derivative) {
    const Matrix identity = team.identity();
    Matrix d_e, d_g1, d_g2, d_g3, d_left, d_p2, d_p3, d_p4, d_product, d_q, d_right, d_x, d_x2, e, g1, g2, g3, left, offset, p2, p3, p4, product, q, residual, right, slope, unit, whole, x, x2;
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
    const real depth = -1.1442285163486468 * team.mean(x);
    const real extent = depth > 0.0 && depth * depth > square_norm ? depth * depth : square_norm;
    const int steps = team.halvings(extent, 5.237035590501701, 0.25);
    const real scale = ldexp(real(1), -steps);
    d_x = scale * d_x;
    x = scale * x;
    d_x2 = scale * scale * d_x2;
    x2 = scale * scale * x2;

    // q = 3! phi_3(x) - I.
    // The scheme order-21, proved up to theta = 2.5952440241118198.
    d_right = 0.009102765898777173 * d_x2 + 0.125 * d_x;
    right = 0.009102765898777173 * x2 + 0.125 * x;
    d_p2 = team.product(d_x2, right);
    d_p2 = d_p2 + team.product(x2, d_right);
    p2 = team.product(x2, right);
    d_left = 0.0625 * d_p2 - 0.029726422320714128 * d_x2;
    left = 0.0625 * p2 - 0.029726422320714128 * x2;
    d_right = 0.0024795966208061796 * d_p2 - 0.0014395828358170584 * d_x2 + 0.125 * d_x;
    right = 0.0024795966208061796 * p2 - 0.0014395828358170584 * x2 + 0.125 * x;
    d_p3 = team.product(d_left, right);
    d_p3 = d_p3 + team.product(left, d_right);
    p3 = team.product(left, right);
    d_left = 0.005942483250822098 * d_p3 + 0.002787497460590464 * d_p2 +
        0.022400412572317483 * d_x2 + 0.125 * d_x;
    left = 0.005942483250822098 * p3 + 0.002787497460590464 * p2 + 0.022400412572317483 * x2 +
        0.125 * x;
    d_right = -0.0835612599693446 * d_p3 - 0.021536089554368167 * d_p2 + 0.03125 * d_x2 -
        0.09916825394928395 * d_x;
    right = -0.0835612599693446 * p3 - 0.021536089554368167 * p2 + 0.03125 * x2 -
        0.09916825394928395 * x;
    d_p4 = team.product(d_left, right);
    d_p4 = d_p4 + team.product(left, d_right);
    p4 = team.product(left, right);
    d_left = -0.1735912185856318 * d_p4 + 0.0698234060642001 * d_p3 +
        0.025932571707769816 * d_p2 + 0.025641684487449686 * d_x2 + 0.125 * d_x;
    left = -0.1735912185856318 * p4 + 0.0698234060642001 * p3 + 0.025932571707769816 * p2 +
        0.025641684487449686 * x2 + 0.125 * x;
    d_right = -0.11080409078409777 * d_p4 + 0.048783172943344014 * d_p3 +
        0.015028594526835984 * d_p2 + 0.011953055954809867 * d_x2 + 0.12628397137114636 * d_x;
    right = -0.11080409078409777 * p4 + 0.048783172943344014 * p3 + 0.015028594526835984 * p2 +
        0.011953055954809867 * x2 + 0.12628397137114636 * x;
    d_q = -0.21594920178576085 * d_p4 + 0.08918796020251082 * d_p3 +
        0.03082302233770422 * d_p2 + 0.03153759041825227 * d_x2 + 0.25 * d_x;
    q = -0.21594920178576085 * p4 + 0.08918796020251082 * p3 + 0.03082302233770422 * p2 +
        0.03153759041825227 * x2 + 0.25 * x;
    d_q = d_q + team.product(d_left, right);
    d_q = d_q + team.product(left, d_right);
    q = q + team.product(left, right);

    // gj = phi_j(x) j!/3!, from phi_j = x phi_(j+1) + I/j!, and e = exp(x) - I.
    d_g3 = 0.16666666666666666 * d_q;
    g3 = 0.16666666666666666 * q + 0.16666666666666666 * identity;
    d_g2 = team.product(d_x, g3);
    d_g2 = d_g2 + team.product(x, d_g3);
    g2 = team.product(x, g3);
    d_g2 = 0.3333333333333333 * d_g2;
    g2 = 0.3333333333333333 * g2 + 0.16666666666666666 * identity;
    d_g1 = team.product(d_x, g2);
    d_g1 = d_g1 + team.product(x, d_g2);
    g1 = team.product(x, g2);
    d_g1 = 0.5 * d_g1;
    g1 = 0.5 * g1 + 0.16666666666666666 * identity;
    d_right = 6.0 * d_g1;
    right = 6.0 * g1;
    d_e = team.product(d_x, right);
    d_e = d_e + team.product(x, d_right);
    e = team.product(x, right);

    // Each halving is undone by gj = (exp(x) gj + sum of binomial(j, k) gk) / 2^j, for k = 1 to j.
    // The division comes first, as the product alone could overflow.
    offset = identity;
    #pragma unroll 1
    for (int step = 0; step < steps; ++step) {
        d_left = 0.125 * d_e;
        left = 0.125 * e + 0.125 * offset;
        d_product = team.product(d_left, g3);
        d_product = d_product + team.product(left, d_g3);
        product = team.product(left, g3);
        d_g3 = d_product + 0.375 * d_g1 + 0.375 * d_g2 + 0.125 * d_g3;
        g3 = product + 0.375 * g1 + 0.375 * g2 + 0.125 * g3;
        d_left = 0.25 * d_e;
        left = 0.25 * e + 0.25 * offset;
        d_product = team.product(d_left, g2);
        d_product = d_product + team.product(left, d_g2);
        product = team.product(left, g2);
        d_g2 = d_product + 0.5 * d_g1 + 0.25 * d_g2;
        g2 = product + 0.5 * g1 + 0.25 * g2;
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
    const real norm_f = team.norm(g3);
    if (!(norm_f <= LARGEST)) return false;
    if (norm_a > 64.0) {
        const real inverse = 1.0 / (norm_f + SMALLEST_NORMAL / EPSILON);
        unit = inverse * g3;
        residual = team.product(a, unit);
        unit = -unit;
        residual = residual + team.product(unit, a);
        const real allowed = 512.0 * EPSILON * norm_a + 0.0009765625;
        if (!(team.norm(residual) <= allowed)) return false;
    }
    if (!(team.norm(d_g3) <= LARGEST)) return false;
    value = g3;
    derivative = d_g3;
    return true;
}
#if MATFUN_FUNCTION == 4
#define routine of_phi_3
#endif
#endif

#if MATFUN_FUNCTION == 5 && MATFUN_DERIVATIVE == 0 && MATFUN_ROUTINE_BITS > 24
// phi_4(A), the sum of A^k / (k + 4)! over k >= 0.
__device__ inline bool of_phi_4(const Team &team, const Matrix &a, const Matrix &, Matrix &value, Matrix &) {
    const Matrix identity = team.identity();
    Matrix e, g1, g2, g3, g4, left, offset, p2, p3, p4, product, q, residual, right, unit, x, x2;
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
    const real depth = -1.3908484503050893 * team.mean(x);
    const real extent = depth > 0.0 && depth * depth > square_norm ? depth * depth : square_norm;
    const int steps = team.halvings(extent, 7.737837646864273, 0.25);
    const real scale = ldexp(real(1), -steps);
    x = scale * x;
    x2 = scale * scale * x2;

    // q = 4! phi_4(x) - I.
    // A small square does not make the odd powers as small, so the norm counts too.
    const real own_norm = team.norm(x);
    const real least_size = own_norm < 1.0 ? own_norm * own_norm : 1.0;
    const real needed = least_size > square_norm * scale * scale ? least_size : square_norm *
        scale * scale;
    const real scaled = team.for_scheme(needed);
    if (scaled <= 8.16116169411863e-10) {
        // The scheme taylor-2, proved up to theta = 2.856774701322915e-5.
        q = 0.03333333333333333 * x2 + 0.2 * x;
    } else if (scaled <= 1.9494320146254996e-5) {
        // The scheme taylor-4, proved up to theta = 0.0044152372695309364.
        right = 0.0005952380952380953 * x2 + 0.004761904761904762 * x;
        q = 0.03333333333333333 * x2 + 0.2 * x;
        q = q + team.product(x2, right);
    } else if (scaled <= 0.02105348402801438) {
        // The scheme taylor-8, proved up to theta = 0.1450981875421412.
        right = 0.041666666666666664 * x2 + 0.25 * x;
        p2 = team.product(x2, right);
        left = 0.03804984156249334 * p2 + 0.125 * x2;
        right = 0.0007584796066135766 * p2 + 0.0005421879242134357 * x2 + 0.023512867805020873 * x;
        q = 0.007291185145108611 * p2 + 0.03333333333333333 * x2 + 0.2 * x;
        q = q + team.product(left, right);
    } else if (scaled <= 1.0067445727588415) {
        // The scheme order-14, proved up to theta = 1.0033666193166093.
        right = 0.03125 * x2 + 0.09658674161984289 * x;
        p2 = team.product(x2, right);
        left = 0.008078556576840772 * p2 + 0.03125 * x2;
        right = 0.0017037816858149113 * p2 + 0.004944843574109488 * x2 + 0.125 * x;
        p3 = team.product(left, right);
        left = 0.31385405499402785 * p3 + 0.0003270663717821218 * p2 -
            0.00024440830802252783 * x2 + 0.125 * x;
        right = 0.13473831612061324 * p3 + 0.001259396465445322 * p2 +
            0.016269717055655664 * x2 + 0.15436514567683793 * x;
        q = 0.5641565952495773 * p3 + 0.005820483685425144 * p2 + 0.014037690123728594 * x2 +
            0.2 * x;
        q = q + team.product(left, right);
    } else {
        // The scheme order-21, proved up to theta = 2.7816969006101786.
        right = 0.008710360008063396 * x2 + 0.125 * x;
        p2 = team.product(x2, right);
        left = -0.04439544717600848 * p2 + 0.03125 * x2;
        right = 0.0024270072606777057 * p2 - 0.0018012434818937765 * x2 + 0.125 * x;
        p3 = team.product(left, right);
        left = -0.0074334761426641475 * p3 + 0.0024189511892146747 * p2 +
            0.02240290536478384 * x2 + 0.125 * x;
        right = 0.08689179885434 * p3 - 0.018308507459966643 * p2 + 0.03125 * x2 -
            0.08901370649996813 * x;
        p4 = team.product(left, right);
        left = -0.15445819008966036 * p4 - 0.07233609432663272 * p3 + 0.02274713066018723 * p2 +
            0.024876010451058774 * x2 + 0.125 * x;
        right = -0.05528817795039647 * p4 - 0.030762066342485166 * p3 +
            0.007092210680782425 * p2 + 0.006005633113022385 * x2 + 0.07670559740959225 * x;
        q = -0.14645263272817952 * p4 - 0.07295430372024822 * p3 + 0.019674838348765676 * p2 +
            0.022115597198907575 * x2 + 0.2 * x;
        q = q + team.product(left, right);
    }

    // gj = phi_j(x) j!/4!, from phi_j = x phi_(j+1) + I/j!, and e = exp(x) - I.
    g4 = 0.041666666666666664 * q + 0.041666666666666664 * identity;
    g3 = team.product(x, g4);
    g3 = 0.25 * g3 + 0.041666666666666664 * identity;
    g2 = team.product(x, g3);
    g2 = 0.3333333333333333 * g2 + 0.041666666666666664 * identity;
    g1 = team.product(x, g2);
    g1 = 0.5 * g1 + 0.041666666666666664 * identity;
    right = 24.0 * g1;
    e = team.product(x, right);

    // Each halving is undone by gj = (exp(x) gj + sum of binomial(j, k) gk) / 2^j, for k = 1 to j.
    // The division comes first, as the product alone could overflow.
    offset = identity;
    #pragma unroll 1
    for (int step = 0; step < steps; ++step) {
        left = 0.0625 * e + 0.0625 * offset;
        product = team.product(left, g4);
        g4 = product + 0.25 * g1 + 0.375 * g2 + 0.25 * g3 + 0.0625 * g4;
        left = 0.125 * e + 0.125 * offset;
        product = team.product(left, g3);
        g3 = product + 0.375 * g1 + 0.375 * g2 + 0.125 * g3;
        left = 0.25 * e + 0.25 * offset;
        product = team.product(left, g2);
        g2 = product + 0.5 * g1 + 0.25 * g2;
        left = 0.5 * e + 0.5 * offset;
        product = team.product(left, g1);
        g1 = product + 0.5 * g1;
        team.square(e, offset);
    }

    // Far from normal, products cancel and can leave no digit. Then the result no longer commutes
    // with a.
    const real norm_f = team.norm(g4);
    if (!(norm_f <= LARGEST)) return false;
    if (norm_a > 64.0) {
        const real inverse = 1.0 / (norm_f + SMALLEST_NORMAL / EPSILON);
        unit = inverse * g4;
        residual = team.product(a, unit);
        unit = -unit;
        residual = residual + team.product(unit, a);
        const real allowed = 512.0 * EPSILON * norm_a + 0.0009765625;
        if (!(team.norm(residual) <= allowed)) return false;
    }
    value = g4;
    return true;
}
#if MATFUN_FUNCTION == 5
#define routine of_phi_4
#endif
#endif

#if MATFUN_FUNCTION == 5 && MATFUN_DERIVATIVE == 1 && MATFUN_ROUTINE_BITS > 24
// phi_4(A), the sum of A^k / (k + 4)! over k >= 0. After that comes the Frechet derivative in the direction d_a.
__device__ inline bool of_phi_4(const Team &team, const Matrix &a, const Matrix &d_a, Matrix &value, Matrix &derivative) {
    const Matrix identity = team.identity();
    Matrix d_e, d_g1, d_g2, d_g3, d_g4, d_left, d_p2, d_p3, d_p4, d_product, d_q, d_right, d_x, d_x2, e, g1, g2, g3, g4, left, offset, p2, p3, p4, product, q, residual, right, slope, unit, whole, x, x2;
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
    const real depth = -1.231184776111402 * team.mean(x);
    const real extent = depth > 0.0 && depth * depth > square_norm ? depth * depth : square_norm;
    const int steps = team.halvings(extent, 6.063263811713933, 0.25);
    const real scale = ldexp(real(1), -steps);
    d_x = scale * d_x;
    x = scale * x;
    d_x2 = scale * scale * d_x2;
    x2 = scale * scale * x2;

    // q = 4! phi_4(x) - I.
    // The scheme order-21, proved up to theta = 2.7816969006101786.
    d_right = 0.008710360008063396 * d_x2 + 0.125 * d_x;
    right = 0.008710360008063396 * x2 + 0.125 * x;
    d_p2 = team.product(d_x2, right);
    d_p2 = d_p2 + team.product(x2, d_right);
    p2 = team.product(x2, right);
    d_left = -0.04439544717600848 * d_p2 + 0.03125 * d_x2;
    left = -0.04439544717600848 * p2 + 0.03125 * x2;
    d_right = 0.0024270072606777057 * d_p2 - 0.0018012434818937765 * d_x2 + 0.125 * d_x;
    right = 0.0024270072606777057 * p2 - 0.0018012434818937765 * x2 + 0.125 * x;
    d_p3 = team.product(d_left, right);
    d_p3 = d_p3 + team.product(left, d_right);
    p3 = team.product(left, right);
    d_left = -0.0074334761426641475 * d_p3 + 0.0024189511892146747 * d_p2 +
        0.02240290536478384 * d_x2 + 0.125 * d_x;
    left = -0.0074334761426641475 * p3 + 0.0024189511892146747 * p2 + 0.02240290536478384 * x2 +
        0.125 * x;
    d_right = 0.08689179885434 * d_p3 - 0.018308507459966643 * d_p2 + 0.03125 * d_x2 -
        0.08901370649996813 * d_x;
    right = 0.08689179885434 * p3 - 0.018308507459966643 * p2 + 0.03125 * x2 -
        0.08901370649996813 * x;
    d_p4 = team.product(d_left, right);
    d_p4 = d_p4 + team.product(left, d_right);
    p4 = team.product(left, right);
    d_left = -0.15445819008966036 * d_p4 - 0.07233609432663272 * d_p3 +
        0.02274713066018723 * d_p2 + 0.024876010451058774 * d_x2 + 0.125 * d_x;
    left = -0.15445819008966036 * p4 - 0.07233609432663272 * p3 + 0.02274713066018723 * p2 +
        0.024876010451058774 * x2 + 0.125 * x;
    d_right = -0.05528817795039647 * d_p4 - 0.030762066342485166 * d_p3 +
        0.007092210680782425 * d_p2 + 0.006005633113022385 * d_x2 + 0.07670559740959225 * d_x;
    right = -0.05528817795039647 * p4 - 0.030762066342485166 * p3 + 0.007092210680782425 * p2 +
        0.006005633113022385 * x2 + 0.07670559740959225 * x;
    d_q = -0.14645263272817952 * d_p4 - 0.07295430372024822 * d_p3 +
        0.019674838348765676 * d_p2 + 0.022115597198907575 * d_x2 + 0.2 * d_x;
    q = -0.14645263272817952 * p4 - 0.07295430372024822 * p3 + 0.019674838348765676 * p2 +
        0.022115597198907575 * x2 + 0.2 * x;
    d_q = d_q + team.product(d_left, right);
    d_q = d_q + team.product(left, d_right);
    q = q + team.product(left, right);

    // gj = phi_j(x) j!/4!, from phi_j = x phi_(j+1) + I/j!, and e = exp(x) - I.
    d_g4 = 0.041666666666666664 * d_q;
    g4 = 0.041666666666666664 * q + 0.041666666666666664 * identity;
    d_g3 = team.product(d_x, g4);
    d_g3 = d_g3 + team.product(x, d_g4);
    g3 = team.product(x, g4);
    d_g3 = 0.25 * d_g3;
    g3 = 0.25 * g3 + 0.041666666666666664 * identity;
    d_g2 = team.product(d_x, g3);
    d_g2 = d_g2 + team.product(x, d_g3);
    g2 = team.product(x, g3);
    d_g2 = 0.3333333333333333 * d_g2;
    g2 = 0.3333333333333333 * g2 + 0.041666666666666664 * identity;
    d_g1 = team.product(d_x, g2);
    d_g1 = d_g1 + team.product(x, d_g2);
    g1 = team.product(x, g2);
    d_g1 = 0.5 * d_g1;
    g1 = 0.5 * g1 + 0.041666666666666664 * identity;
    d_right = 24.0 * d_g1;
    right = 24.0 * g1;
    d_e = team.product(d_x, right);
    d_e = d_e + team.product(x, d_right);
    e = team.product(x, right);

    // Each halving is undone by gj = (exp(x) gj + sum of binomial(j, k) gk) / 2^j, for k = 1 to j.
    // The division comes first, as the product alone could overflow.
    offset = identity;
    #pragma unroll 1
    for (int step = 0; step < steps; ++step) {
        d_left = 0.0625 * d_e;
        left = 0.0625 * e + 0.0625 * offset;
        d_product = team.product(d_left, g4);
        d_product = d_product + team.product(left, d_g4);
        product = team.product(left, g4);
        d_g4 = d_product + 0.25 * d_g1 + 0.375 * d_g2 + 0.25 * d_g3 + 0.0625 * d_g4;
        g4 = product + 0.25 * g1 + 0.375 * g2 + 0.25 * g3 + 0.0625 * g4;
        d_left = 0.125 * d_e;
        left = 0.125 * e + 0.125 * offset;
        d_product = team.product(d_left, g3);
        d_product = d_product + team.product(left, d_g3);
        product = team.product(left, g3);
        d_g3 = d_product + 0.375 * d_g1 + 0.375 * d_g2 + 0.125 * d_g3;
        g3 = product + 0.375 * g1 + 0.375 * g2 + 0.125 * g3;
        d_left = 0.25 * d_e;
        left = 0.25 * e + 0.25 * offset;
        d_product = team.product(d_left, g2);
        d_product = d_product + team.product(left, d_g2);
        product = team.product(left, g2);
        d_g2 = d_product + 0.5 * d_g1 + 0.25 * d_g2;
        g2 = product + 0.5 * g1 + 0.25 * g2;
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
    const real norm_f = team.norm(g4);
    if (!(norm_f <= LARGEST)) return false;
    if (norm_a > 64.0) {
        const real inverse = 1.0 / (norm_f + SMALLEST_NORMAL / EPSILON);
        unit = inverse * g4;
        residual = team.product(a, unit);
        unit = -unit;
        residual = residual + team.product(unit, a);
        const real allowed = 512.0 * EPSILON * norm_a + 0.0009765625;
        if (!(team.norm(residual) <= allowed)) return false;
    }
    if (!(team.norm(d_g4) <= LARGEST)) return false;
    value = g4;
    derivative = d_g4;
    return true;
}
#if MATFUN_FUNCTION == 5
#define routine of_phi_4
#endif
#endif

#if MATFUN_FUNCTION == 6 && MATFUN_DERIVATIVE == 0 && MATFUN_ROUTINE_BITS > 24
// phi_5(A), the sum of A^k / (k + 5)! over k >= 0.
__device__ inline bool of_phi_5(const Team &team, const Matrix &a, const Matrix &, Matrix &value, Matrix &) {
    const Matrix identity = team.identity();
    Matrix e, g1, g2, g3, g4, g5, left, offset, p2, p3, p4, product, q, residual, right, unit, x, x2;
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
    const real depth = -1.488490252008453 * team.mean(x);
    const real extent = depth > 0.0 && depth * depth > square_norm ? depth * depth : square_norm;
    const int steps = team.halvings(extent, 8.862412921296752, 0.25);
    const real scale = ldexp(real(1), -steps);
    x = scale * x;
    x2 = scale * scale * x2;

    // q = 5! phi_5(x) - I.
    // A small square does not make the odd powers as small, so the norm counts too.
    const real own_norm = team.norm(x);
    const real least_size = own_norm < 1.0 ? own_norm * own_norm : 1.0;
    const real needed = least_size > square_norm * scale * scale ? least_size : square_norm *
        scale * scale;
    const real scaled = team.for_scheme(needed);
    if (scaled <= 1.1164311101254515e-9) {
        // The scheme taylor-2, proved up to theta = 3.3413038025977996e-5.
        q = 0.023809523809523808 * x2 + 0.16666666666666666 * x;
    } else if (scaled <= 2.5722708456383092e-5) {
        // The scheme taylor-4, proved up to theta = 0.0050717559539456445.
        right = 0.00033068783068783067 * x2 + 0.002976190476190476 * x;
        q = 0.023809523809523808 * x2 + 0.16666666666666666 * x;
        q = q + team.product(x2, right);
    } else if (scaled <= 0.02646339368440436) {
        // The scheme taylor-8, proved up to theta = 0.1626757317008421.
        right = 0.038461538461538464 * x2 + 0.25 * x;
        p2 = team.product(x2, right);
        left = 0.03350730899031469 * p2 + 0.125 * x2;
        right = 0.00038878372370025843 * p2 + 0.000250559694804926 * x2 + 0.014603688621490958 * x;
        q = 0.004602917594016426 * p2 + 0.023809523809523808 * x2 + 0.16666666666666666 * x;
        q = q + team.product(left, right);
    } else if (scaled <= 1.1971623107760203) {
        // The scheme order-14, proved up to theta = 1.0941491263881813.
        right = 0.03125 * x2 + 0.0944910649610201 * x;
        p2 = team.product(x2, right);
        left = 0.007986493573286346 * p2 + 0.03125 * x2;
        right = 0.0013453458348395262 * p2 + 0.005352851243144982 * x2 + 0.125 * x;
        p3 = team.product(left, right);
        left = 0.18651258969796852 * p3 + 4.9198871545555695e-5 * p2 -
            0.003198093270002418 * x2 + 0.125 * x;
        right = 0.08579663420160553 * p3 + 0.0007828027379717539 * p2 +
            0.012944003709573394 * x2 + 0.11936015604410068 * x;
        q = 0.33194862685329746 * p3 + 0.004690820246147436 * p2 + 0.008889504304011225 * x2 +
            0.16666666666666666 * x;
        q = q + team.product(left, right);
    } else {
        // The scheme order-21, proved up to theta = 2.976980504016906.
        right = 0.008339285230038794 * x2 + 0.125 * x;
        p2 = team.product(x2, right);
        left = -0.03188333723323422 * p2 + 0.03125 * x2;
        right = 0.002403943366670535 * p2 - 0.0019827934958365477 * x2 + 0.125 * x;
        p3 = team.product(left, right);
        left = -0.0091550565221088 * p3 + 0.0020634880276044474 * p2 +
            0.022419447377918785 * x2 + 0.125 * x;
        right = 0.09069646990102337 * p3 - 0.015671283859319846 * p2 + 0.03125 * x2 -
            0.082003294793447 * x;
        p4 = team.product(left, right);
        left = -0.14001259941037875 * p4 - 0.07813137973301683 * p3 + 0.02034842834402542 * p2 +
            0.024289692214308548 * x2 + 0.125 * x;
        right = -0.030793459848212097 * p4 - 0.021365743580767316 * p3 +
            0.0037682093089619535 * p2 + 0.0033530546371997477 * x2 + 0.0510827581500518 * x;
        q = -0.10375762602578678 * p4 - 0.06294248622877807 * p3 + 0.013311378786081867 * p2 +
            0.01636062064150973 * x2 + 0.16666666666666666 * x;
        q = q + team.product(left, right);
    }

    // gj = phi_j(x) j!/5!, from phi_j = x phi_(j+1) + I/j!, and e = exp(x) - I.
    g5 = 0.008333333333333333 * q + 0.008333333333333333 * identity;
    g4 = team.product(x, g5);
    g4 = 0.2 * g4 + 0.008333333333333333 * identity;
    g3 = team.product(x, g4);
    g3 = 0.25 * g3 + 0.008333333333333333 * identity;
    g2 = team.product(x, g3);
    g2 = 0.3333333333333333 * g2 + 0.008333333333333333 * identity;
    g1 = team.product(x, g2);
    g1 = 0.5 * g1 + 0.008333333333333333 * identity;
    right = 120.0 * g1;
    e = team.product(x, right);

    // Each halving is undone by gj = (exp(x) gj + sum of binomial(j, k) gk) / 2^j, for k = 1 to j.
    // The division comes first, as the product alone could overflow.
    offset = identity;
    #pragma unroll 1
    for (int step = 0; step < steps; ++step) {
        left = 0.03125 * e + 0.03125 * offset;
        product = team.product(left, g5);
        g5 = product + 0.15625 * g1 + 0.3125 * g2 + 0.3125 * g3 + 0.15625 * g4 + 0.03125 * g5;
        left = 0.0625 * e + 0.0625 * offset;
        product = team.product(left, g4);
        g4 = product + 0.25 * g1 + 0.375 * g2 + 0.25 * g3 + 0.0625 * g4;
        left = 0.125 * e + 0.125 * offset;
        product = team.product(left, g3);
        g3 = product + 0.375 * g1 + 0.375 * g2 + 0.125 * g3;
        left = 0.25 * e + 0.25 * offset;
        product = team.product(left, g2);
        g2 = product + 0.5 * g1 + 0.25 * g2;
        left = 0.5 * e + 0.5 * offset;
        product = team.product(left, g1);
        g1 = product + 0.5 * g1;
        team.square(e, offset);
    }

    // Far from normal, products cancel and can leave no digit. Then the result no longer commutes
    // with a.
    const real norm_f = team.norm(g5);
    if (!(norm_f <= LARGEST)) return false;
    if (norm_a > 64.0) {
        const real inverse = 1.0 / (norm_f + SMALLEST_NORMAL / EPSILON);
        unit = inverse * g5;
        residual = team.product(a, unit);
        unit = -unit;
        residual = residual + team.product(unit, a);
        const real allowed = 512.0 * EPSILON * norm_a + 0.0009765625;
        if (!(team.norm(residual) <= allowed)) return false;
    }
    value = g5;
    return true;
}
#if MATFUN_FUNCTION == 6
#define routine of_phi_5
#endif
#endif

#if MATFUN_FUNCTION == 6 && MATFUN_DERIVATIVE == 1 && MATFUN_ROUTINE_BITS > 24
// phi_5(A), the sum of A^k / (k + 5)! over k >= 0. After that comes the Frechet derivative in the direction d_a.
__device__ inline bool of_phi_5(const Team &team, const Matrix &a, const Matrix &d_a, Matrix &value, Matrix &derivative) {
    const Matrix identity = team.identity();
    Matrix d_e, d_g1, d_g2, d_g3, d_g4, d_g5, d_left, d_p2, d_p3, d_p4, d_product, d_q, d_right, d_x, d_x2, e, g1, g2, g3, g4, g5, left, offset, p2, p3, p4, product, q, residual, right, slope, unit, whole, x, x2;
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
    const real depth = -1.3223990523859699 * team.mean(x);
    const real extent = depth > 0.0 && depth * depth > square_norm ? depth * depth : square_norm;
    const int steps = team.halvings(extent, 6.9949570150052445, 0.25);
    const real scale = ldexp(real(1), -steps);
    d_x = scale * d_x;
    x = scale * x;
    d_x2 = scale * scale * d_x2;
    x2 = scale * scale * x2;

    // q = 5! phi_5(x) - I.
    // The scheme order-21, proved up to theta = 2.976980504016906.
    d_right = 0.008339285230038794 * d_x2 + 0.125 * d_x;
    right = 0.008339285230038794 * x2 + 0.125 * x;
    d_p2 = team.product(d_x2, right);
    d_p2 = d_p2 + team.product(x2, d_right);
    p2 = team.product(x2, right);
    d_left = -0.03188333723323422 * d_p2 + 0.03125 * d_x2;
    left = -0.03188333723323422 * p2 + 0.03125 * x2;
    d_right = 0.002403943366670535 * d_p2 - 0.0019827934958365477 * d_x2 + 0.125 * d_x;
    right = 0.002403943366670535 * p2 - 0.0019827934958365477 * x2 + 0.125 * x;
    d_p3 = team.product(d_left, right);
    d_p3 = d_p3 + team.product(left, d_right);
    p3 = team.product(left, right);
    d_left = -0.0091550565221088 * d_p3 + 0.0020634880276044474 * d_p2 +
        0.022419447377918785 * d_x2 + 0.125 * d_x;
    left = -0.0091550565221088 * p3 + 0.0020634880276044474 * p2 + 0.022419447377918785 * x2 +
        0.125 * x;
    d_right = 0.09069646990102337 * d_p3 - 0.015671283859319846 * d_p2 + 0.03125 * d_x2 -
        0.082003294793447 * d_x;
    right = 0.09069646990102337 * p3 - 0.015671283859319846 * p2 + 0.03125 * x2 -
        0.082003294793447 * x;
    d_p4 = team.product(d_left, right);
    d_p4 = d_p4 + team.product(left, d_right);
    p4 = team.product(left, right);
    d_left = -0.14001259941037875 * d_p4 - 0.07813137973301683 * d_p3 +
        0.02034842834402542 * d_p2 + 0.024289692214308548 * d_x2 + 0.125 * d_x;
    left = -0.14001259941037875 * p4 - 0.07813137973301683 * p3 + 0.02034842834402542 * p2 +
        0.024289692214308548 * x2 + 0.125 * x;
    d_right = -0.030793459848212097 * d_p4 - 0.021365743580767316 * d_p3 +
        0.0037682093089619535 * d_p2 + 0.0033530546371997477 * d_x2 + 0.0510827581500518 * d_x;
    right = -0.030793459848212097 * p4 - 0.021365743580767316 * p3 +
        0.0037682093089619535 * p2 + 0.0033530546371997477 * x2 + 0.0510827581500518 * x;
    d_q = -0.10375762602578678 * d_p4 - 0.06294248622877807 * d_p3 +
        0.013311378786081867 * d_p2 + 0.01636062064150973 * d_x2 + 0.16666666666666666 * d_x;
    q = -0.10375762602578678 * p4 - 0.06294248622877807 * p3 + 0.013311378786081867 * p2 +
        0.01636062064150973 * x2 + 0.16666666666666666 * x;
    d_q = d_q + team.product(d_left, right);
    d_q = d_q + team.product(left, d_right);
    q = q + team.product(left, right);

    // gj = phi_j(x) j!/5!, from phi_j = x phi_(j+1) + I/j!, and e = exp(x) - I.
    d_g5 = 0.008333333333333333 * d_q;
    g5 = 0.008333333333333333 * q + 0.008333333333333333 * identity;
    d_g4 = team.product(d_x, g5);
    d_g4 = d_g4 + team.product(x, d_g5);
    g4 = team.product(x, g5);
    d_g4 = 0.2 * d_g4;
    g4 = 0.2 * g4 + 0.008333333333333333 * identity;
    d_g3 = team.product(d_x, g4);
    d_g3 = d_g3 + team.product(x, d_g4);
    g3 = team.product(x, g4);
    d_g3 = 0.25 * d_g3;
    g3 = 0.25 * g3 + 0.008333333333333333 * identity;
    d_g2 = team.product(d_x, g3);
    d_g2 = d_g2 + team.product(x, d_g3);
    g2 = team.product(x, g3);
    d_g2 = 0.3333333333333333 * d_g2;
    g2 = 0.3333333333333333 * g2 + 0.008333333333333333 * identity;
    d_g1 = team.product(d_x, g2);
    d_g1 = d_g1 + team.product(x, d_g2);
    g1 = team.product(x, g2);
    d_g1 = 0.5 * d_g1;
    g1 = 0.5 * g1 + 0.008333333333333333 * identity;
    d_right = 120.0 * d_g1;
    right = 120.0 * g1;
    d_e = team.product(d_x, right);
    d_e = d_e + team.product(x, d_right);
    e = team.product(x, right);

    // Each halving is undone by gj = (exp(x) gj + sum of binomial(j, k) gk) / 2^j, for k = 1 to j.
    // The division comes first, as the product alone could overflow.
    offset = identity;
    #pragma unroll 1
    for (int step = 0; step < steps; ++step) {
        d_left = 0.03125 * d_e;
        left = 0.03125 * e + 0.03125 * offset;
        d_product = team.product(d_left, g5);
        d_product = d_product + team.product(left, d_g5);
        product = team.product(left, g5);
        d_g5 = d_product + 0.15625 * d_g1 + 0.3125 * d_g2 + 0.3125 * d_g3 + 0.15625 * d_g4 +
            0.03125 * d_g5;
        g5 = product + 0.15625 * g1 + 0.3125 * g2 + 0.3125 * g3 + 0.15625 * g4 + 0.03125 * g5;
        d_left = 0.0625 * d_e;
        left = 0.0625 * e + 0.0625 * offset;
        d_product = team.product(d_left, g4);
        d_product = d_product + team.product(left, d_g4);
        product = team.product(left, g4);
        d_g4 = d_product + 0.25 * d_g1 + 0.375 * d_g2 + 0.25 * d_g3 + 0.0625 * d_g4;
        g4 = product + 0.25 * g1 + 0.375 * g2 + 0.25 * g3 + 0.0625 * g4;
        d_left = 0.125 * d_e;
        left = 0.125 * e + 0.125 * offset;
        d_product = team.product(d_left, g3);
        d_product = d_product + team.product(left, d_g3);
        product = team.product(left, g3);
        d_g3 = d_product + 0.375 * d_g1 + 0.375 * d_g2 + 0.125 * d_g3;
        g3 = product + 0.375 * g1 + 0.375 * g2 + 0.125 * g3;
        d_left = 0.25 * d_e;
        left = 0.25 * e + 0.25 * offset;
        d_product = team.product(d_left, g2);
        d_product = d_product + team.product(left, d_g2);
        product = team.product(left, g2);
        d_g2 = d_product + 0.5 * d_g1 + 0.25 * d_g2;
        g2 = product + 0.5 * g1 + 0.25 * g2;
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
    const real norm_f = team.norm(g5);
    if (!(norm_f <= LARGEST)) return false;
    if (norm_a > 64.0) {
        const real inverse = 1.0 / (norm_f + SMALLEST_NORMAL / EPSILON);
        unit = inverse * g5;
        residual = team.product(a, unit);
        unit = -unit;
        residual = residual + team.product(unit, a);
        const real allowed = 512.0 * EPSILON * norm_a + 0.0009765625;
        if (!(team.norm(residual) <= allowed)) return false;
    }
    if (!(team.norm(d_g5) <= LARGEST)) return false;
    value = g5;
    derivative = d_g5;
    return true;
}
#if MATFUN_FUNCTION == 6
#define routine of_phi_5
#endif
#endif

#if MATFUN_FUNCTION == 7 && MATFUN_DERIVATIVE == 0 && MATFUN_ROUTINE_BITS > 24
// phi_6(A), the sum of A^k / (k + 6)! over k >= 0.
__device__ inline bool of_phi_6(const Team &team, const Matrix &a, const Matrix &, Matrix &value, Matrix &) {
    const Matrix identity = team.identity();
    Matrix e, g1, g2, g3, g4, g5, g6, left, offset, p2, p3, p4, product, q, residual, right, unit, x, x2;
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
    const real depth = -1.5884351239332968 * team.mean(x);
    const real extent = depth > 0.0 && depth * depth > square_norm ? depth * depth : square_norm;
    const int steps = team.halvings(extent, 10.092504571779951, 0.25);
    const real scale = ldexp(real(1), -steps);
    x = scale * x;
    x2 = scale * scale * x2;

    // q = 6! phi_6(x) - I.
    // A small square does not make the odd powers as small, so the norm counts too.
    const real own_norm = team.norm(x);
    const real least_size = own_norm < 1.0 ? own_norm * own_norm : 1.0;
    const real needed = least_size > square_norm * scale * scale ? least_size : square_norm *
        scale * scale;
    const real scaled = team.for_scheme(needed);
    if (scaled <= 1.4629385025397196e-9) {
        // The scheme taylor-2, proved up to theta = 3.8248379083821575e-5.
        q = 0.017857142857142856 * x2 + 0.14285714285714285 * x;
    } else if (scaled <= 3.278011556232472e-5) {
        // The scheme taylor-4, proved up to theta = 0.00572539217541687.
        right = 0.0001984126984126984 * x2 + 0.001984126984126984 * x;
        q = 0.017857142857142856 * x2 + 0.14285714285714285 * x;
        q = q + team.product(x2, right);
    } else if (scaled <= 0.03243668934484669) {
        // The scheme taylor-8, proved up to theta = 0.18010188601135385.
        right = 0.03571428571428571 * x2 + 0.25 * x;
        p2 = team.product(x2, right);
        left = 0.029918183114738515 * p2 + 0.125 * x2;
        right = 0.00021642378650382383 * p2 + 0.0001237811610785425 * x2 + 0.009684964446046116 * x;
        q = 0.0030940257134848786 * p2 + 0.017857142857142856 * x2 + 0.14285714285714285 * x;
        q = q + team.product(left, right);
    } else if (scaled <= 1.4924313594913057) {
        // The scheme order-14, proved up to theta = 1.2216510792739905.
        right = 0.009013889258909431 * x2 + 0.125 * x;
        p2 = team.product(x2, right);
        left = 0.012788400255955514 * p2 + 0.03125 * x2;
        right = -0.02335023968168592 * p2 - 0.009181640136920698 * x2 + 0.125 * x;
        p3 = team.product(left, right);
        left = -0.009454352434711415 * p3 + 0.005302573339842019 * p2 +
            0.002071477212981389 * x2 + 0.125 * x;
        right = -0.02981897004855129 * p3 - 0.0003311738913625302 * p2 +
            0.005274788074473512 * x2 + 0.18098982635941585 * x;
        q = -0.06899637662731305 * p3 + 0.009755034159465987 * p2 - 0.004766585437784125 * x2 +
            0.14285714285714285 * x;
        q = q + team.product(left, right);
    } else {
        // The scheme order-21, proved up to theta = 3.1768702478665936.
        right = 0.00797770279567274 * x2 + 0.125 * x;
        p2 = team.product(x2, right);
        left = -0.023356927920000735 * p2 + 0.03125 * x2;
        right = 0.002428924235733927 * p2 - 0.001979033911108968 * x2 + 0.125 * x;
        p3 = team.product(left, right);
        left = -0.010916913524887068 * p3 + 0.001709270093542303 * p2 +
            0.022342429354163452 * x2 + 0.125 * x;
        right = 0.09323044782318148 * p3 - 0.013494983314716264 * p2 + 0.03125 * x2 -
            0.07680500739530115 * x;
        p4 = team.product(left, right);
        left = -0.1299318180815147 * p4 - 0.08609470389518069 * p3 + 0.018532016763246305 * p2 +
            0.023949913335325573 * x2 + 0.125 * x;
        right = -0.01883807123440285 * p4 - 0.015754926449927854 * p3 +
            0.0022143370605825457 * p2 + 0.0020264187061197606 * x2 + 0.03610357211969602 * x;
        q = -0.07732390364138142 * p4 - 0.05656838372333624 * p3 + 0.009510652968481942 * p2 +
            0.012601838468304623 * x2 + 0.14285714285714285 * x;
        q = q + team.product(left, right);
    }

    // gj = phi_j(x) j!/6!, from phi_j = x phi_(j+1) + I/j!, and e = exp(x) - I.
    g6 = 0.001388888888888889 * q + 0.001388888888888889 * identity;
    g5 = team.product(x, g6);
    g5 = 0.16666666666666666 * g5 + 0.001388888888888889 * identity;
    g4 = team.product(x, g5);
    g4 = 0.2 * g4 + 0.001388888888888889 * identity;
    g3 = team.product(x, g4);
    g3 = 0.25 * g3 + 0.001388888888888889 * identity;
    g2 = team.product(x, g3);
    g2 = 0.3333333333333333 * g2 + 0.001388888888888889 * identity;
    g1 = team.product(x, g2);
    g1 = 0.5 * g1 + 0.001388888888888889 * identity;
    right = 720.0 * g1;
    e = team.product(x, right);

    // Each halving is undone by gj = (exp(x) gj + sum of binomial(j, k) gk) / 2^j, for k = 1 to j.
    // The division comes first, as the product alone could overflow.
    offset = identity;
    #pragma unroll 1
    for (int step = 0; step < steps; ++step) {
        left = 0.015625 * e + 0.015625 * offset;
        product = team.product(left, g6);
        g6 = product + 0.09375 * g1 + 0.234375 * g2 + 0.3125 * g3 + 0.234375 * g4 +
            0.09375 * g5 + 0.015625 * g6;
        left = 0.03125 * e + 0.03125 * offset;
        product = team.product(left, g5);
        g5 = product + 0.15625 * g1 + 0.3125 * g2 + 0.3125 * g3 + 0.15625 * g4 + 0.03125 * g5;
        left = 0.0625 * e + 0.0625 * offset;
        product = team.product(left, g4);
        g4 = product + 0.25 * g1 + 0.375 * g2 + 0.25 * g3 + 0.0625 * g4;
        left = 0.125 * e + 0.125 * offset;
        product = team.product(left, g3);
        g3 = product + 0.375 * g1 + 0.375 * g2 + 0.125 * g3;
        left = 0.25 * e + 0.25 * offset;
        product = team.product(left, g2);
        g2 = product + 0.5 * g1 + 0.25 * g2;
        left = 0.5 * e + 0.5 * offset;
        product = team.product(left, g1);
        g1 = product + 0.5 * g1;
        team.square(e, offset);
    }

    // Far from normal, products cancel and can leave no digit. Then the result no longer commutes
    // with a.
    const real norm_f = team.norm(g6);
    if (!(norm_f <= LARGEST)) return false;
    if (norm_a > 64.0) {
        const real inverse = 1.0 / (norm_f + SMALLEST_NORMAL / EPSILON);
        unit = inverse * g6;
        residual = team.product(a, unit);
        unit = -unit;
        residual = residual + team.product(unit, a);
        const real allowed = 512.0 * EPSILON * norm_a + 0.0009765625;
        if (!(team.norm(residual) <= allowed)) return false;
    }
    value = g6;
    return true;
}
#if MATFUN_FUNCTION == 7
#define routine of_phi_6
#endif
#endif

#if MATFUN_FUNCTION == 7 && MATFUN_DERIVATIVE == 1 && MATFUN_ROUTINE_BITS > 24
// phi_6(A), the sum of A^k / (k + 6)! over k >= 0. After that comes the Frechet derivative in the direction d_a.
__device__ inline bool of_phi_6(const Team &team, const Matrix &a, const Matrix &d_a, Matrix &value, Matrix &derivative) {
    const Matrix identity = team.identity();
    Matrix d_e, d_g1, d_g2, d_g3, d_g4, d_g5, d_g6, d_left, d_p2, d_p3, d_p4, d_product, d_q, d_right, d_x, d_x2, e, g1, g2, g3, g4, g5, g6, left, offset, p2, p3, p4, product, q, residual, right, slope, unit, whole, x, x2;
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
    const real depth = -1.4159909070896304 * team.mean(x);
    const real extent = depth > 0.0 && depth * depth > square_norm ? depth * depth : square_norm;
    const int steps = team.halvings(extent, 8.020120995842056, 0.25);
    const real scale = ldexp(real(1), -steps);
    d_x = scale * d_x;
    x = scale * x;
    d_x2 = scale * scale * d_x2;
    x2 = scale * scale * x2;

    // q = 6! phi_6(x) - I.
    // The scheme order-21, proved up to theta = 3.1768702478665936.
    d_right = 0.00797770279567274 * d_x2 + 0.125 * d_x;
    right = 0.00797770279567274 * x2 + 0.125 * x;
    d_p2 = team.product(d_x2, right);
    d_p2 = d_p2 + team.product(x2, d_right);
    p2 = team.product(x2, right);
    d_left = -0.023356927920000735 * d_p2 + 0.03125 * d_x2;
    left = -0.023356927920000735 * p2 + 0.03125 * x2;
    d_right = 0.002428924235733927 * d_p2 - 0.001979033911108968 * d_x2 + 0.125 * d_x;
    right = 0.002428924235733927 * p2 - 0.001979033911108968 * x2 + 0.125 * x;
    d_p3 = team.product(d_left, right);
    d_p3 = d_p3 + team.product(left, d_right);
    p3 = team.product(left, right);
    d_left = -0.010916913524887068 * d_p3 + 0.001709270093542303 * d_p2 +
        0.022342429354163452 * d_x2 + 0.125 * d_x;
    left = -0.010916913524887068 * p3 + 0.001709270093542303 * p2 + 0.022342429354163452 * x2 +
        0.125 * x;
    d_right = 0.09323044782318148 * d_p3 - 0.013494983314716264 * d_p2 + 0.03125 * d_x2 -
        0.07680500739530115 * d_x;
    right = 0.09323044782318148 * p3 - 0.013494983314716264 * p2 + 0.03125 * x2 -
        0.07680500739530115 * x;
    d_p4 = team.product(d_left, right);
    d_p4 = d_p4 + team.product(left, d_right);
    p4 = team.product(left, right);
    d_left = -0.1299318180815147 * d_p4 - 0.08609470389518069 * d_p3 +
        0.018532016763246305 * d_p2 + 0.023949913335325573 * d_x2 + 0.125 * d_x;
    left = -0.1299318180815147 * p4 - 0.08609470389518069 * p3 + 0.018532016763246305 * p2 +
        0.023949913335325573 * x2 + 0.125 * x;
    d_right = -0.01883807123440285 * d_p4 - 0.015754926449927854 * d_p3 +
        0.0022143370605825457 * d_p2 + 0.0020264187061197606 * d_x2 + 0.03610357211969602 * d_x;
    right = -0.01883807123440285 * p4 - 0.015754926449927854 * p3 + 0.0022143370605825457 * p2 +
        0.0020264187061197606 * x2 + 0.03610357211969602 * x;
    d_q = -0.07732390364138142 * d_p4 - 0.05656838372333624 * d_p3 +
        0.009510652968481942 * d_p2 + 0.012601838468304623 * d_x2 + 0.14285714285714285 * d_x;
    q = -0.07732390364138142 * p4 - 0.05656838372333624 * p3 + 0.009510652968481942 * p2 +
        0.012601838468304623 * x2 + 0.14285714285714285 * x;
    d_q = d_q + team.product(d_left, right);
    d_q = d_q + team.product(left, d_right);
    q = q + team.product(left, right);

    // gj = phi_j(x) j!/6!, from phi_j = x phi_(j+1) + I/j!, and e = exp(x) - I.
    d_g6 = 0.001388888888888889 * d_q;
    g6 = 0.001388888888888889 * q + 0.001388888888888889 * identity;
    d_g5 = team.product(d_x, g6);
    d_g5 = d_g5 + team.product(x, d_g6);
    g5 = team.product(x, g6);
    d_g5 = 0.16666666666666666 * d_g5;
    g5 = 0.16666666666666666 * g5 + 0.001388888888888889 * identity;
    d_g4 = team.product(d_x, g5);
    d_g4 = d_g4 + team.product(x, d_g5);
    g4 = team.product(x, g5);
    d_g4 = 0.2 * d_g4;
    g4 = 0.2 * g4 + 0.001388888888888889 * identity;
    d_g3 = team.product(d_x, g4);
    d_g3 = d_g3 + team.product(x, d_g4);
    g3 = team.product(x, g4);
    d_g3 = 0.25 * d_g3;
    g3 = 0.25 * g3 + 0.001388888888888889 * identity;
    d_g2 = team.product(d_x, g3);
    d_g2 = d_g2 + team.product(x, d_g3);
    g2 = team.product(x, g3);
    d_g2 = 0.3333333333333333 * d_g2;
    g2 = 0.3333333333333333 * g2 + 0.001388888888888889 * identity;
    d_g1 = team.product(d_x, g2);
    d_g1 = d_g1 + team.product(x, d_g2);
    g1 = team.product(x, g2);
    d_g1 = 0.5 * d_g1;
    g1 = 0.5 * g1 + 0.001388888888888889 * identity;
    d_right = 720.0 * d_g1;
    right = 720.0 * g1;
    d_e = team.product(d_x, right);
    d_e = d_e + team.product(x, d_right);
    e = team.product(x, right);

    // Each halving is undone by gj = (exp(x) gj + sum of binomial(j, k) gk) / 2^j, for k = 1 to j.
    // The division comes first, as the product alone could overflow.
    offset = identity;
    #pragma unroll 1
    for (int step = 0; step < steps; ++step) {
        d_left = 0.015625 * d_e;
        left = 0.015625 * e + 0.015625 * offset;
        d_product = team.product(d_left, g6);
        d_product = d_product + team.product(left, d_g6);
        product = team.product(left, g6);
        d_g6 = d_product + 0.09375 * d_g1 + 0.234375 * d_g2 + 0.3125 * d_g3 + 0.234375 * d_g4 +
            0.09375 * d_g5 + 0.015625 * d_g6;
        g6 = product + 0.09375 * g1 + 0.234375 * g2 + 0.3125 * g3 + 0.234375 * g4 +
            0.09375 * g5 + 0.015625 * g6;
        d_left = 0.03125 * d_e;
        left = 0.03125 * e + 0.03125 * offset;
        d_product = team.product(d_left, g5);
        d_product = d_product + team.product(left, d_g5);
        product = team.product(left, g5);
        d_g5 = d_product + 0.15625 * d_g1 + 0.3125 * d_g2 + 0.3125 * d_g3 + 0.15625 * d_g4 +
            0.03125 * d_g5;
        g5 = product + 0.15625 * g1 + 0.3125 * g2 + 0.3125 * g3 + 0.15625 * g4 + 0.03125 * g5;
        d_left = 0.0625 * d_e;
        left = 0.0625 * e + 0.0625 * offset;
        d_product = team.product(d_left, g4);
        d_product = d_product + team.product(left, d_g4);
        product = team.product(left, g4);
        d_g4 = d_product + 0.25 * d_g1 + 0.375 * d_g2 + 0.25 * d_g3 + 0.0625 * d_g4;
        g4 = product + 0.25 * g1 + 0.375 * g2 + 0.25 * g3 + 0.0625 * g4;
        d_left = 0.125 * d_e;
        left = 0.125 * e + 0.125 * offset;
        d_product = team.product(d_left, g3);
        d_product = d_product + team.product(left, d_g3);
        product = team.product(left, g3);
        d_g3 = d_product + 0.375 * d_g1 + 0.375 * d_g2 + 0.125 * d_g3;
        g3 = product + 0.375 * g1 + 0.375 * g2 + 0.125 * g3;
        d_left = 0.25 * d_e;
        left = 0.25 * e + 0.25 * offset;
        d_product = team.product(d_left, g2);
        d_product = d_product + team.product(left, d_g2);
        product = team.product(left, g2);
        d_g2 = d_product + 0.5 * d_g1 + 0.25 * d_g2;
        g2 = product + 0.5 * g1 + 0.25 * g2;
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
    const real norm_f = team.norm(g6);
    if (!(norm_f <= LARGEST)) return false;
    if (norm_a > 64.0) {
        const real inverse = 1.0 / (norm_f + SMALLEST_NORMAL / EPSILON);
        unit = inverse * g6;
        residual = team.product(a, unit);
        unit = -unit;
        residual = residual + team.product(unit, a);
        const real allowed = 512.0 * EPSILON * norm_a + 0.0009765625;
        if (!(team.norm(residual) <= allowed)) return false;
    }
    if (!(team.norm(d_g6) <= LARGEST)) return false;
    value = g6;
    derivative = d_g6;
    return true;
}
#if MATFUN_FUNCTION == 7
#define routine of_phi_6
#endif
#endif

#if MATFUN_FUNCTION == 8 && MATFUN_DERIVATIVE == 0 && MATFUN_ROUTINE_BITS > 24
// phi_7(A), the sum of A^k / (k + 7)! over k >= 0.
__device__ inline bool of_phi_7(const Team &team, const Matrix &a, const Matrix &, Matrix &value, Matrix &) {
    const Matrix identity = team.identity();
    Matrix e, g1, g2, g3, g4, g5, g6, g7, left, offset, p2, p3, p4, product, q, residual, right, unit, x, x2;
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
    const real depth = -1.6874129788747476 * team.mean(x);
    const real extent = depth > 0.0 && depth * depth > square_norm ? depth * depth : square_norm;
    const int steps = team.halvings(extent, 11.389450245099797, 0.25);
    const real scale = ldexp(real(1), -steps);
    x = scale * x;
    x2 = scale * scale * x2;

    // q = 7! phi_7(x) - I.
    // A small square does not make the odd powers as small, so the norm counts too.
    const real own_norm = team.norm(x);
    const real least_size = own_norm < 1.0 ? own_norm * own_norm : 1.0;
    const real needed = least_size > square_norm * scale * scale ? least_size : square_norm *
        scale * scale;
    const real scaled = team.for_scheme(needed);
    if (scaled <= 1.8556412452483367e-9) {
        // The scheme taylor-2, proved up to theta = 4.307715456304347e-5.
        q = 0.013888888888888888 * x2 + 0.125 * x;
    } else if (scaled <= 4.0666933818240155e-5) {
        // The scheme taylor-4, proved up to theta = 0.0063770631028899315.
        right = 0.00012626262626262626 * x2 + 0.001388888888888889 * x;
        q = 0.013888888888888888 * x2 + 0.125 * x;
        q = q + team.product(x2, right);
    } else if (scaled <= 0.038974842262673295) {
        // The scheme taylor-8, proved up to theta = 0.19742047072852728.
        right = 0.03333333333333333 * x2 + 0.25 * x;
        p2 = team.product(x2, right);
        left = 0.02701325881980443 * p2 + 0.125 * x2;
        right = 0.00012840929307686473 * p2 + 6.390194919718062e-5 * x2 + 0.006749513467352703 * x;
        q = 0.002180798821879204 * p2 + 0.013888888888888888 * x2 + 0.125 * x;
        q = q + team.product(left, right);
    } else if (scaled <= 1.6311429039416472) {
        // The scheme order-14, proved up to theta = 1.2771620507757218.
        right = 0.03125 * x2 + 0.09850818528238597 * x;
        p2 = team.product(x2, right);
        left = 0.007203656054344822 * p2 + 0.03125 * x2;
        right = 0.000921080862582752 * p2 + 0.005428356632505842 * x2 + 0.125 * x;
        p3 = team.product(left, right);
        left = 0.06288718596775138 * p3 + 0.0007471893492882542 * p2 +
            0.011149320099257207 * x2 + 0.125 * x;
        right = 0.052294710471413784 * p3 - 0.00020113522856386666 * p2 -
            0.0006680978895410074 * x2 + 0.06537570820267756 * x;
        q = 0.14893441725536438 * p3 + 0.0016418063102760184 * p2 + 0.005716925363554194 * x2 +
            0.125 * x;
        q = q + team.product(left, right);
    } else {
        // The scheme order-21, proved up to theta = 3.3748259577494952.
        right = 0.007653214513802559 * x2 + 0.125 * x;
        p2 = team.product(x2, right);
        left = -0.016565021775043157 * p2 + 0.03125 * x2;
        right = 0.0025791940573248588 * p2 - 0.0016995167074146539 * x2 + 0.125 * x;
        p3 = team.product(left, right);
        left = -0.012911169275303785 * p3 + 0.0013147794302881973 * p2 +
            0.02209383706684767 * x2 + 0.125 * x;
        right = 0.09577275542516517 * p3 - 0.011639612797331878 * p2 + 0.03125 * x2 -
            0.0725512861984366 * x;
        p4 = team.product(left, right);
        left = -0.12980459645954634 * p4 - 0.10414195646576081 * p3 +
            0.017838583556801006 * p2 + 0.024570580772387485 * x2 + 0.125 * x;
        right = -0.012365776187096583 * p4 - 0.012219205752819933 * p3 +
            0.0014050796123952815 * p2 + 0.0012720252513646118 * x2 + 0.02609029705062248 * x;
        q = -0.06072492500564171 * p4 - 0.05403166812867429 * p3 + 0.007160244652068011 * p2 +
            0.010076892830878216 * x2 + 0.125 * x;
        q = q + team.product(left, right);
    }

    // gj = phi_j(x) j!/7!, from phi_j = x phi_(j+1) + I/j!, and e = exp(x) - I.
    g7 = 0.0001984126984126984 * q + 0.0001984126984126984 * identity;
    g6 = team.product(x, g7);
    g6 = 0.14285714285714285 * g6 + 0.0001984126984126984 * identity;
    g5 = team.product(x, g6);
    g5 = 0.16666666666666666 * g5 + 0.0001984126984126984 * identity;
    g4 = team.product(x, g5);
    g4 = 0.2 * g4 + 0.0001984126984126984 * identity;
    g3 = team.product(x, g4);
    g3 = 0.25 * g3 + 0.0001984126984126984 * identity;
    g2 = team.product(x, g3);
    g2 = 0.3333333333333333 * g2 + 0.0001984126984126984 * identity;
    g1 = team.product(x, g2);
    g1 = 0.5 * g1 + 0.0001984126984126984 * identity;
    right = 5040.0 * g1;
    e = team.product(x, right);

    // Each halving is undone by gj = (exp(x) gj + sum of binomial(j, k) gk) / 2^j, for k = 1 to j.
    // The division comes first, as the product alone could overflow.
    offset = identity;
    #pragma unroll 1
    for (int step = 0; step < steps; ++step) {
        left = 0.0078125 * e + 0.0078125 * offset;
        product = team.product(left, g7);
        g7 = product + 0.0546875 * g1 + 0.1640625 * g2 + 0.2734375 * g3 + 0.2734375 * g4 +
            0.1640625 * g5 + 0.0546875 * g6 + 0.0078125 * g7;
        left = 0.015625 * e + 0.015625 * offset;
        product = team.product(left, g6);
        g6 = product + 0.09375 * g1 + 0.234375 * g2 + 0.3125 * g3 + 0.234375 * g4 +
            0.09375 * g5 + 0.015625 * g6;
        left = 0.03125 * e + 0.03125 * offset;
        product = team.product(left, g5);
        g5 = product + 0.15625 * g1 + 0.3125 * g2 + 0.3125 * g3 + 0.15625 * g4 + 0.03125 * g5;
        left = 0.0625 * e + 0.0625 * offset;
        product = team.product(left, g4);
        g4 = product + 0.25 * g1 + 0.375 * g2 + 0.25 * g3 + 0.0625 * g4;
        left = 0.125 * e + 0.125 * offset;
        product = team.product(left, g3);
        g3 = product + 0.375 * g1 + 0.375 * g2 + 0.125 * g3;
        left = 0.25 * e + 0.25 * offset;
        product = team.product(left, g2);
        g2 = product + 0.5 * g1 + 0.25 * g2;
        left = 0.5 * e + 0.5 * offset;
        product = team.product(left, g1);
        g1 = product + 0.5 * g1;
        team.square(e, offset);
    }

    // Far from normal, products cancel and can leave no digit. Then the result no longer commutes
    // with a.
    const real norm_f = team.norm(g7);
    if (!(norm_f <= LARGEST)) return false;
    if (norm_a > 64.0) {
        const real inverse = 1.0 / (norm_f + SMALLEST_NORMAL / EPSILON);
        unit = inverse * g7;
        residual = team.product(a, unit);
        unit = -unit;
        residual = residual + team.product(unit, a);
        const real allowed = 512.0 * EPSILON * norm_a + 0.0009765625;
        if (!(team.norm(residual) <= allowed)) return false;
    }
    value = g7;
    return true;
}
#if MATFUN_FUNCTION == 8
#define routine of_phi_7
#endif
#endif

#if MATFUN_FUNCTION == 8 && MATFUN_DERIVATIVE == 1 && MATFUN_ROUTINE_BITS > 24
// phi_7(A), the sum of A^k / (k + 7)! over k >= 0. After that comes the Frechet derivative in the direction d_a.
__device__ inline bool of_phi_7(const Team &team, const Matrix &a, const Matrix &d_a, Matrix &value, Matrix &derivative) {
    const Matrix identity = team.identity();
    Matrix d_e, d_g1, d_g2, d_g3, d_g4, d_g5, d_g6, d_g7, d_left, d_p2, d_p3, d_p4, d_product, d_q, d_right, d_x, d_x2, e, g1, g2, g3, g4, g5, g6, g7, left, offset, p2, p3, p4, product, q, residual, right, slope, unit, whole, x, x2;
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
    const real depth = -1.508997264074191 * team.mean(x);
    const real extent = depth > 0.0 && depth * depth > square_norm ? depth * depth : square_norm;
    const int steps = team.halvings(extent, 9.108290971933576, 0.25);
    const real scale = ldexp(real(1), -steps);
    d_x = scale * d_x;
    x = scale * x;
    d_x2 = scale * scale * d_x2;
    x2 = scale * scale * x2;

    // q = 7! phi_7(x) - I.
    // The scheme order-21, proved up to theta = 3.3748259577494952.
    d_right = 0.007653214513802559 * d_x2 + 0.125 * d_x;
    right = 0.007653214513802559 * x2 + 0.125 * x;
    d_p2 = team.product(d_x2, right);
    d_p2 = d_p2 + team.product(x2, d_right);
    p2 = team.product(x2, right);
    d_left = -0.016565021775043157 * d_p2 + 0.03125 * d_x2;
    left = -0.016565021775043157 * p2 + 0.03125 * x2;
    d_right = 0.0025791940573248588 * d_p2 - 0.0016995167074146539 * d_x2 + 0.125 * d_x;
    right = 0.0025791940573248588 * p2 - 0.0016995167074146539 * x2 + 0.125 * x;
    d_p3 = team.product(d_left, right);
    d_p3 = d_p3 + team.product(left, d_right);
    p3 = team.product(left, right);
    d_left = -0.012911169275303785 * d_p3 + 0.0013147794302881973 * d_p2 +
        0.02209383706684767 * d_x2 + 0.125 * d_x;
    left = -0.012911169275303785 * p3 + 0.0013147794302881973 * p2 + 0.02209383706684767 * x2 +
        0.125 * x;
    d_right = 0.09577275542516517 * d_p3 - 0.011639612797331878 * d_p2 + 0.03125 * d_x2 -
        0.0725512861984366 * d_x;
    right = 0.09577275542516517 * p3 - 0.011639612797331878 * p2 + 0.03125 * x2 -
        0.0725512861984366 * x;
    d_p4 = team.product(d_left, right);
    d_p4 = d_p4 + team.product(left, d_right);
    p4 = team.product(left, right);
    d_left = -0.12980459645954634 * d_p4 - 0.10414195646576081 * d_p3 +
        0.017838583556801006 * d_p2 + 0.024570580772387485 * d_x2 + 0.125 * d_x;
    left = -0.12980459645954634 * p4 - 0.10414195646576081 * p3 + 0.017838583556801006 * p2 +
        0.024570580772387485 * x2 + 0.125 * x;
    d_right = -0.012365776187096583 * d_p4 - 0.012219205752819933 * d_p3 +
        0.0014050796123952815 * d_p2 + 0.0012720252513646118 * d_x2 + 0.02609029705062248 * d_x;
    right = -0.012365776187096583 * p4 - 0.012219205752819933 * p3 +
        0.0014050796123952815 * p2 + 0.0012720252513646118 * x2 + 0.02609029705062248 * x;
    d_q = -0.06072492500564171 * d_p4 - 0.05403166812867429 * d_p3 +
        0.007160244652068011 * d_p2 + 0.010076892830878216 * d_x2 + 0.125 * d_x;
    q = -0.06072492500564171 * p4 - 0.05403166812867429 * p3 + 0.007160244652068011 * p2 +
        0.010076892830878216 * x2 + 0.125 * x;
    d_q = d_q + team.product(d_left, right);
    d_q = d_q + team.product(left, d_right);
    q = q + team.product(left, right);

    // gj = phi_j(x) j!/7!, from phi_j = x phi_(j+1) + I/j!, and e = exp(x) - I.
    d_g7 = 0.0001984126984126984 * d_q;
    g7 = 0.0001984126984126984 * q + 0.0001984126984126984 * identity;
    d_g6 = team.product(d_x, g7);
    d_g6 = d_g6 + team.product(x, d_g7);
    g6 = team.product(x, g7);
    d_g6 = 0.14285714285714285 * d_g6;
    g6 = 0.14285714285714285 * g6 + 0.0001984126984126984 * identity;
    d_g5 = team.product(d_x, g6);
    d_g5 = d_g5 + team.product(x, d_g6);
    g5 = team.product(x, g6);
    d_g5 = 0.16666666666666666 * d_g5;
    g5 = 0.16666666666666666 * g5 + 0.0001984126984126984 * identity;
    d_g4 = team.product(d_x, g5);
    d_g4 = d_g4 + team.product(x, d_g5);
    g4 = team.product(x, g5);
    d_g4 = 0.2 * d_g4;
    g4 = 0.2 * g4 + 0.0001984126984126984 * identity;
    d_g3 = team.product(d_x, g4);
    d_g3 = d_g3 + team.product(x, d_g4);
    g3 = team.product(x, g4);
    d_g3 = 0.25 * d_g3;
    g3 = 0.25 * g3 + 0.0001984126984126984 * identity;
    d_g2 = team.product(d_x, g3);
    d_g2 = d_g2 + team.product(x, d_g3);
    g2 = team.product(x, g3);
    d_g2 = 0.3333333333333333 * d_g2;
    g2 = 0.3333333333333333 * g2 + 0.0001984126984126984 * identity;
    d_g1 = team.product(d_x, g2);
    d_g1 = d_g1 + team.product(x, d_g2);
    g1 = team.product(x, g2);
    d_g1 = 0.5 * d_g1;
    g1 = 0.5 * g1 + 0.0001984126984126984 * identity;
    d_right = 5040.0 * d_g1;
    right = 5040.0 * g1;
    d_e = team.product(d_x, right);
    d_e = d_e + team.product(x, d_right);
    e = team.product(x, right);

    // Each halving is undone by gj = (exp(x) gj + sum of binomial(j, k) gk) / 2^j, for k = 1 to j.
    // The division comes first, as the product alone could overflow.
    offset = identity;
    #pragma unroll 1
    for (int step = 0; step < steps; ++step) {
        d_left = 0.0078125 * d_e;
        left = 0.0078125 * e + 0.0078125 * offset;
        d_product = team.product(d_left, g7);
        d_product = d_product + team.product(left, d_g7);
        product = team.product(left, g7);
        d_g7 = d_product + 0.0546875 * d_g1 + 0.1640625 * d_g2 + 0.2734375 * d_g3 +
            0.2734375 * d_g4 + 0.1640625 * d_g5 + 0.0546875 * d_g6 + 0.0078125 * d_g7;
        g7 = product + 0.0546875 * g1 + 0.1640625 * g2 + 0.2734375 * g3 + 0.2734375 * g4 +
            0.1640625 * g5 + 0.0546875 * g6 + 0.0078125 * g7;
        d_left = 0.015625 * d_e;
        left = 0.015625 * e + 0.015625 * offset;
        d_product = team.product(d_left, g6);
        d_product = d_product + team.product(left, d_g6);
        product = team.product(left, g6);
        d_g6 = d_product + 0.09375 * d_g1 + 0.234375 * d_g2 + 0.3125 * d_g3 + 0.234375 * d_g4 +
            0.09375 * d_g5 + 0.015625 * d_g6;
        g6 = product + 0.09375 * g1 + 0.234375 * g2 + 0.3125 * g3 + 0.234375 * g4 +
            0.09375 * g5 + 0.015625 * g6;
        d_left = 0.03125 * d_e;
        left = 0.03125 * e + 0.03125 * offset;
        d_product = team.product(d_left, g5);
        d_product = d_product + team.product(left, d_g5);
        product = team.product(left, g5);
        d_g5 = d_product + 0.15625 * d_g1 + 0.3125 * d_g2 + 0.3125 * d_g3 + 0.15625 * d_g4 +
            0.03125 * d_g5;
        g5 = product + 0.15625 * g1 + 0.3125 * g2 + 0.3125 * g3 + 0.15625 * g4 + 0.03125 * g5;
        d_left = 0.0625 * d_e;
        left = 0.0625 * e + 0.0625 * offset;
        d_product = team.product(d_left, g4);
        d_product = d_product + team.product(left, d_g4);
        product = team.product(left, g4);
        d_g4 = d_product + 0.25 * d_g1 + 0.375 * d_g2 + 0.25 * d_g3 + 0.0625 * d_g4;
        g4 = product + 0.25 * g1 + 0.375 * g2 + 0.25 * g3 + 0.0625 * g4;
        d_left = 0.125 * d_e;
        left = 0.125 * e + 0.125 * offset;
        d_product = team.product(d_left, g3);
        d_product = d_product + team.product(left, d_g3);
        product = team.product(left, g3);
        d_g3 = d_product + 0.375 * d_g1 + 0.375 * d_g2 + 0.125 * d_g3;
        g3 = product + 0.375 * g1 + 0.375 * g2 + 0.125 * g3;
        d_left = 0.25 * d_e;
        left = 0.25 * e + 0.25 * offset;
        d_product = team.product(d_left, g2);
        d_product = d_product + team.product(left, d_g2);
        product = team.product(left, g2);
        d_g2 = d_product + 0.5 * d_g1 + 0.25 * d_g2;
        g2 = product + 0.5 * g1 + 0.25 * g2;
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
    const real norm_f = team.norm(g7);
    if (!(norm_f <= LARGEST)) return false;
    if (norm_a > 64.0) {
        const real inverse = 1.0 / (norm_f + SMALLEST_NORMAL / EPSILON);
        unit = inverse * g7;
        residual = team.product(a, unit);
        unit = -unit;
        residual = residual + team.product(unit, a);
        const real allowed = 512.0 * EPSILON * norm_a + 0.0009765625;
        if (!(team.norm(residual) <= allowed)) return false;
    }
    if (!(team.norm(d_g7) <= LARGEST)) return false;
    value = g7;
    derivative = d_g7;
    return true;
}
#if MATFUN_FUNCTION == 8
#define routine of_phi_7
#endif
#endif

#if MATFUN_FUNCTION == 9 && MATFUN_DERIVATIVE == 0 && MATFUN_ROUTINE_BITS > 24
// phi_8(A), the sum of A^k / (k + 8)! over k >= 0.
__device__ inline bool of_phi_8(const Team &team, const Matrix &a, const Matrix &, Matrix &value, Matrix &) {
    const Matrix identity = team.identity();
    Matrix e, g1, g2, g3, g4, g5, g6, g7, g8, left, offset, p2, p3, p4, product, q, residual, right, unit, x, x2;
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
    const real depth = -1.807444966106996 * team.mean(x);
    const real extent = depth > 0.0 && depth * depth > square_norm ? depth * depth : square_norm;
    const int steps = team.halvings(extent, 13.06742922202208, 0.25);
    const real scale = ldexp(real(1), -steps);
    x = scale * x;
    x2 = scale * scale * x2;

    // q = 8! phi_8(x) - I.
    // A small square does not make the odd powers as small, so the norm counts too.
    const real own_norm = team.norm(x);
    const real least_size = own_norm < 1.0 ? own_norm * own_norm : 1.0;
    const real needed = least_size > square_norm * scale * scale ? least_size : square_norm *
        scale * scale;
    const real scaled = team.for_scheme(needed);
    if (scaled <= 2.294540849813363e-9) {
        // The scheme taylor-2, proved up to theta = 4.790136584496692e-5.
        q = 0.011111111111111112 * x2 + 0.1111111111111111 * x;
    } else if (scaled <= 4.938337779468284e-5) {
        // The scheme taylor-4, proved up to theta = 0.007027330773108865.
        right = 8.417508417508418e-5 * x2 + 0.00101010101010101 * x;
        q = 0.011111111111111112 * x2 + 0.1111111111111111 * x;
        q = q + team.product(x2, right);
    } else if (scaled <= 0.04607870568021877) {
        // The scheme taylor-8, proved up to theta = 0.21465951104066824.
        right = 0.03125 * x2 + 0.25 * x;
        p2 = team.product(x2, right);
        left = 0.024615480976789277 * p2 + 0.125 * x2;
        right = 8.016643300731604e-5 * p2 + 3.382180756687402e-5 * x2 + 0.004890152413446278 * x;
        q = 0.0015953278336809011 * p2 + 0.011111111111111112 * x2 + 0.1111111111111111 * x;
        q = q + team.product(left, right);
    } else if (scaled <= 1.914628020514476) {
        // The scheme order-14, proved up to theta = 1.383700842131158.
        right = 0.026010132027378164 * x2 + 0.125 * x;
        p2 = team.product(x2, right);
        left = 0.005099558239034768 * p2 + 0.03125 * x2;
        right = 0.001127545737836253 * p2 + 0.004538491573343211 * x2 + 0.125 * x;
        p3 = team.product(left, right);
        left = 0.0526821274492127 * p3 - 0.0002680063659759679 * p2 +
            0.004977439691278752 * x2 + 0.125 * x;
        right = 0.048948580986498715 * p3 + 0.00040923936183976306 * p2 +
            0.004374570537581777 * x2 + 0.025429034808311993 * x;
        q = 0.07160031714960684 * p3 + 0.0004561557349746812 * p2 + 0.007932481760072113 * x2 +
            0.1111111111111111 * x;
        q = q + team.product(left, right);
    } else {
        // The scheme order-21, proved up to theta = 3.614889932213992.
        right = 0.007130540252291639 * x2 + 0.125 * x;
        p2 = team.product(x2, right);
        left = -0.014058358575776177 * p2 + 0.03125 * x2;
        right = 0.0023058616254703827 * p2 - 0.0005475035387005856 * x2 + 0.125 * x;
        p3 = team.product(left, right);
        left = -0.014973697260787632 * p3 + 0.00120380409492333 * p2 +
            0.021237746664773467 * x2 + 0.125 * x;
        right = 0.1066550150299873 * p3 - 0.01107369080372235 * p2 + 0.03125 * x2 -
            0.07319175833041144 * x;
        p4 = team.product(left, right);
        left = -0.14718417951269294 * p4 - 0.14098994295127912 * p3 +
            0.021025081778535883 * p2 + 0.031019527426822915 * x2 + 0.125 * x;
        right = -0.005705212664679932 * p4 - 0.006649422709366946 * p3 +
            0.0006975281535126542 * p2 + 0.0006918245879783213 * x2 + 0.01648969697282854 * x;
        q = -0.04319524249487345 * p4 - 0.045819702328464315 * p3 + 0.005311693631876923 * p2 +
            0.008654707020794006 * x2 + 0.1111111111111111 * x;
        q = q + team.product(left, right);
    }

    // gj = phi_j(x) j!/8!, from phi_j = x phi_(j+1) + I/j!, and e = exp(x) - I.
    g8 = 2.48015873015873e-5 * q + 2.48015873015873e-5 * identity;
    g7 = team.product(x, g8);
    g7 = 0.125 * g7 + 2.48015873015873e-5 * identity;
    g6 = team.product(x, g7);
    g6 = 0.14285714285714285 * g6 + 2.48015873015873e-5 * identity;
    g5 = team.product(x, g6);
    g5 = 0.16666666666666666 * g5 + 2.48015873015873e-5 * identity;
    g4 = team.product(x, g5);
    g4 = 0.2 * g4 + 2.48015873015873e-5 * identity;
    g3 = team.product(x, g4);
    g3 = 0.25 * g3 + 2.48015873015873e-5 * identity;
    g2 = team.product(x, g3);
    g2 = 0.3333333333333333 * g2 + 2.48015873015873e-5 * identity;
    g1 = team.product(x, g2);
    g1 = 0.5 * g1 + 2.48015873015873e-5 * identity;
    right = 40320.0 * g1;
    e = team.product(x, right);

    // Each halving is undone by gj = (exp(x) gj + sum of binomial(j, k) gk) / 2^j, for k = 1 to j.
    // The division comes first, as the product alone could overflow.
    offset = identity;
    #pragma unroll 1
    for (int step = 0; step < steps; ++step) {
        left = 0.00390625 * e + 0.00390625 * offset;
        product = team.product(left, g8);
        g8 = product + 0.03125 * g1 + 0.109375 * g2 + 0.21875 * g3 + 0.2734375 * g4 +
            0.21875 * g5 + 0.109375 * g6 + 0.03125 * g7 + 0.00390625 * g8;
        left = 0.0078125 * e + 0.0078125 * offset;
        product = team.product(left, g7);
        g7 = product + 0.0546875 * g1 + 0.1640625 * g2 + 0.2734375 * g3 + 0.2734375 * g4 +
            0.1640625 * g5 + 0.0546875 * g6 + 0.0078125 * g7;
        left = 0.015625 * e + 0.015625 * offset;
        product = team.product(left, g6);
        g6 = product + 0.09375 * g1 + 0.234375 * g2 + 0.3125 * g3 + 0.234375 * g4 +
            0.09375 * g5 + 0.015625 * g6;
        left = 0.03125 * e + 0.03125 * offset;
        product = team.product(left, g5);
        g5 = product + 0.15625 * g1 + 0.3125 * g2 + 0.3125 * g3 + 0.15625 * g4 + 0.03125 * g5;
        left = 0.0625 * e + 0.0625 * offset;
        product = team.product(left, g4);
        g4 = product + 0.25 * g1 + 0.375 * g2 + 0.25 * g3 + 0.0625 * g4;
        left = 0.125 * e + 0.125 * offset;
        product = team.product(left, g3);
        g3 = product + 0.375 * g1 + 0.375 * g2 + 0.125 * g3;
        left = 0.25 * e + 0.25 * offset;
        product = team.product(left, g2);
        g2 = product + 0.5 * g1 + 0.25 * g2;
        left = 0.5 * e + 0.5 * offset;
        product = team.product(left, g1);
        g1 = product + 0.5 * g1;
        team.square(e, offset);
    }

    // Far from normal, products cancel and can leave no digit. Then the result no longer commutes
    // with a.
    const real norm_f = team.norm(g8);
    if (!(norm_f <= LARGEST)) return false;
    if (norm_a > 64.0) {
        const real inverse = 1.0 / (norm_f + SMALLEST_NORMAL / EPSILON);
        unit = inverse * g8;
        residual = team.product(a, unit);
        unit = -unit;
        residual = residual + team.product(unit, a);
        const real allowed = 512.0 * EPSILON * norm_a + 0.0009765625;
        if (!(team.norm(residual) <= allowed)) return false;
    }
    value = g8;
    return true;
}
#if MATFUN_FUNCTION == 9
#define routine of_phi_8
#endif
#endif

#if MATFUN_FUNCTION == 9 && MATFUN_DERIVATIVE == 1 && MATFUN_ROUTINE_BITS > 24
// phi_8(A), the sum of A^k / (k + 8)! over k >= 0. After that comes the Frechet derivative in the direction d_a.
__device__ inline bool of_phi_8(const Team &team, const Matrix &a, const Matrix &d_a, Matrix &value, Matrix &derivative) {
    const Matrix identity = team.identity();
    Matrix d_e, d_g1, d_g2, d_g3, d_g4, d_g5, d_g6, d_g7, d_g8, d_left, d_p2, d_p3, d_p4, d_product, d_q, d_right, d_x, d_x2, e, g1, g2, g3, g4, g5, g6, g7, g8, left, offset, p2, p3, p4, product, q, residual, right, slope, unit, whole, x, x2;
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
    const real depth = -1.6213247503754256 * team.mean(x);
    const real extent = depth > 0.0 && depth * depth > square_norm ? depth * depth : square_norm;
    const int steps = team.halvings(extent, 10.514775784719745, 0.25);
    const real scale = ldexp(real(1), -steps);
    d_x = scale * d_x;
    x = scale * x;
    d_x2 = scale * scale * d_x2;
    x2 = scale * scale * x2;

    // q = 8! phi_8(x) - I.
    // The scheme order-21, proved up to theta = 3.614889932213992.
    d_right = 0.007130540252291639 * d_x2 + 0.125 * d_x;
    right = 0.007130540252291639 * x2 + 0.125 * x;
    d_p2 = team.product(d_x2, right);
    d_p2 = d_p2 + team.product(x2, d_right);
    p2 = team.product(x2, right);
    d_left = -0.014058358575776177 * d_p2 + 0.03125 * d_x2;
    left = -0.014058358575776177 * p2 + 0.03125 * x2;
    d_right = 0.0023058616254703827 * d_p2 - 0.0005475035387005856 * d_x2 + 0.125 * d_x;
    right = 0.0023058616254703827 * p2 - 0.0005475035387005856 * x2 + 0.125 * x;
    d_p3 = team.product(d_left, right);
    d_p3 = d_p3 + team.product(left, d_right);
    p3 = team.product(left, right);
    d_left = -0.014973697260787632 * d_p3 + 0.00120380409492333 * d_p2 +
        0.021237746664773467 * d_x2 + 0.125 * d_x;
    left = -0.014973697260787632 * p3 + 0.00120380409492333 * p2 + 0.021237746664773467 * x2 +
        0.125 * x;
    d_right = 0.1066550150299873 * d_p3 - 0.01107369080372235 * d_p2 + 0.03125 * d_x2 -
        0.07319175833041144 * d_x;
    right = 0.1066550150299873 * p3 - 0.01107369080372235 * p2 + 0.03125 * x2 -
        0.07319175833041144 * x;
    d_p4 = team.product(d_left, right);
    d_p4 = d_p4 + team.product(left, d_right);
    p4 = team.product(left, right);
    d_left = -0.14718417951269294 * d_p4 - 0.14098994295127912 * d_p3 +
        0.021025081778535883 * d_p2 + 0.031019527426822915 * d_x2 + 0.125 * d_x;
    left = -0.14718417951269294 * p4 - 0.14098994295127912 * p3 + 0.021025081778535883 * p2 +
        0.031019527426822915 * x2 + 0.125 * x;
    d_right = -0.005705212664679932 * d_p4 - 0.006649422709366946 * d_p3 +
        0.0006975281535126542 * d_p2 + 0.0006918245879783213 * d_x2 + 0.01648969697282854 * d_x;
    right = -0.005705212664679932 * p4 - 0.006649422709366946 * p3 +
        0.0006975281535126542 * p2 + 0.0006918245879783213 * x2 + 0.01648969697282854 * x;
    d_q = -0.04319524249487345 * d_p4 - 0.045819702328464315 * d_p3 +
        0.005311693631876923 * d_p2 + 0.008654707020794006 * d_x2 + 0.1111111111111111 * d_x;
    q = -0.04319524249487345 * p4 - 0.045819702328464315 * p3 + 0.005311693631876923 * p2 +
        0.008654707020794006 * x2 + 0.1111111111111111 * x;
    d_q = d_q + team.product(d_left, right);
    d_q = d_q + team.product(left, d_right);
    q = q + team.product(left, right);

    // gj = phi_j(x) j!/8!, from phi_j = x phi_(j+1) + I/j!, and e = exp(x) - I.
    d_g8 = 2.48015873015873e-5 * d_q;
    g8 = 2.48015873015873e-5 * q + 2.48015873015873e-5 * identity;
    d_g7 = team.product(d_x, g8);
    d_g7 = d_g7 + team.product(x, d_g8);
    g7 = team.product(x, g8);
    d_g7 = 0.125 * d_g7;
    g7 = 0.125 * g7 + 2.48015873015873e-5 * identity;
    d_g6 = team.product(d_x, g7);
    d_g6 = d_g6 + team.product(x, d_g7);
    g6 = team.product(x, g7);
    d_g6 = 0.14285714285714285 * d_g6;
    g6 = 0.14285714285714285 * g6 + 2.48015873015873e-5 * identity;
    d_g5 = team.product(d_x, g6);
    d_g5 = d_g5 + team.product(x, d_g6);
    g5 = team.product(x, g6);
    d_g5 = 0.16666666666666666 * d_g5;
    g5 = 0.16666666666666666 * g5 + 2.48015873015873e-5 * identity;
    d_g4 = team.product(d_x, g5);
    d_g4 = d_g4 + team.product(x, d_g5);
    g4 = team.product(x, g5);
    d_g4 = 0.2 * d_g4;
    g4 = 0.2 * g4 + 2.48015873015873e-5 * identity;
    d_g3 = team.product(d_x, g4);
    d_g3 = d_g3 + team.product(x, d_g4);
    g3 = team.product(x, g4);
    d_g3 = 0.25 * d_g3;
    g3 = 0.25 * g3 + 2.48015873015873e-5 * identity;
    d_g2 = team.product(d_x, g3);
    d_g2 = d_g2 + team.product(x, d_g3);
    g2 = team.product(x, g3);
    d_g2 = 0.3333333333333333 * d_g2;
    g2 = 0.3333333333333333 * g2 + 2.48015873015873e-5 * identity;
    d_g1 = team.product(d_x, g2);
    d_g1 = d_g1 + team.product(x, d_g2);
    g1 = team.product(x, g2);
    d_g1 = 0.5 * d_g1;
    g1 = 0.5 * g1 + 2.48015873015873e-5 * identity;
    d_right = 40320.0 * d_g1;
    right = 40320.0 * g1;
    d_e = team.product(d_x, right);
    d_e = d_e + team.product(x, d_right);
    e = team.product(x, right);

    // Each halving is undone by gj = (exp(x) gj + sum of binomial(j, k) gk) / 2^j, for k = 1 to j.
    // The division comes first, as the product alone could overflow.
    offset = identity;
    #pragma unroll 1
    for (int step = 0; step < steps; ++step) {
        d_left = 0.00390625 * d_e;
        left = 0.00390625 * e + 0.00390625 * offset;
        d_product = team.product(d_left, g8);
        d_product = d_product + team.product(left, d_g8);
        product = team.product(left, g8);
        d_g8 = d_product + 0.03125 * d_g1 + 0.109375 * d_g2 + 0.21875 * d_g3 +
            0.2734375 * d_g4 + 0.21875 * d_g5 + 0.109375 * d_g6 + 0.03125 * d_g7 +
            0.00390625 * d_g8;
        g8 = product + 0.03125 * g1 + 0.109375 * g2 + 0.21875 * g3 + 0.2734375 * g4 +
            0.21875 * g5 + 0.109375 * g6 + 0.03125 * g7 + 0.00390625 * g8;
        d_left = 0.0078125 * d_e;
        left = 0.0078125 * e + 0.0078125 * offset;
        d_product = team.product(d_left, g7);
        d_product = d_product + team.product(left, d_g7);
        product = team.product(left, g7);
        d_g7 = d_product + 0.0546875 * d_g1 + 0.1640625 * d_g2 + 0.2734375 * d_g3 +
            0.2734375 * d_g4 + 0.1640625 * d_g5 + 0.0546875 * d_g6 + 0.0078125 * d_g7;
        g7 = product + 0.0546875 * g1 + 0.1640625 * g2 + 0.2734375 * g3 + 0.2734375 * g4 +
            0.1640625 * g5 + 0.0546875 * g6 + 0.0078125 * g7;
        d_left = 0.015625 * d_e;
        left = 0.015625 * e + 0.015625 * offset;
        d_product = team.product(d_left, g6);
        d_product = d_product + team.product(left, d_g6);
        product = team.product(left, g6);
        d_g6 = d_product + 0.09375 * d_g1 + 0.234375 * d_g2 + 0.3125 * d_g3 + 0.234375 * d_g4 +
            0.09375 * d_g5 + 0.015625 * d_g6;
        g6 = product + 0.09375 * g1 + 0.234375 * g2 + 0.3125 * g3 + 0.234375 * g4 +
            0.09375 * g5 + 0.015625 * g6;
        d_left = 0.03125 * d_e;
        left = 0.03125 * e + 0.03125 * offset;
        d_product = team.product(d_left, g5);
        d_product = d_product + team.product(left, d_g5);
        product = team.product(left, g5);
        d_g5 = d_product + 0.15625 * d_g1 + 0.3125 * d_g2 + 0.3125 * d_g3 + 0.15625 * d_g4 +
            0.03125 * d_g5;
        g5 = product + 0.15625 * g1 + 0.3125 * g2 + 0.3125 * g3 + 0.15625 * g4 + 0.03125 * g5;
        d_left = 0.0625 * d_e;
        left = 0.0625 * e + 0.0625 * offset;
        d_product = team.product(d_left, g4);
        d_product = d_product + team.product(left, d_g4);
        product = team.product(left, g4);
        d_g4 = d_product + 0.25 * d_g1 + 0.375 * d_g2 + 0.25 * d_g3 + 0.0625 * d_g4;
        g4 = product + 0.25 * g1 + 0.375 * g2 + 0.25 * g3 + 0.0625 * g4;
        d_left = 0.125 * d_e;
        left = 0.125 * e + 0.125 * offset;
        d_product = team.product(d_left, g3);
        d_product = d_product + team.product(left, d_g3);
        product = team.product(left, g3);
        d_g3 = d_product + 0.375 * d_g1 + 0.375 * d_g2 + 0.125 * d_g3;
        g3 = product + 0.375 * g1 + 0.375 * g2 + 0.125 * g3;
        d_left = 0.25 * d_e;
        left = 0.25 * e + 0.25 * offset;
        d_product = team.product(d_left, g2);
        d_product = d_product + team.product(left, d_g2);
        product = team.product(left, g2);
        d_g2 = d_product + 0.5 * d_g1 + 0.25 * d_g2;
        g2 = product + 0.5 * g1 + 0.25 * g2;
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
    const real norm_f = team.norm(g8);
    if (!(norm_f <= LARGEST)) return false;
    if (norm_a > 64.0) {
        const real inverse = 1.0 / (norm_f + SMALLEST_NORMAL / EPSILON);
        unit = inverse * g8;
        residual = team.product(a, unit);
        unit = -unit;
        residual = residual + team.product(unit, a);
        const real allowed = 512.0 * EPSILON * norm_a + 0.0009765625;
        if (!(team.norm(residual) <= allowed)) return false;
    }
    if (!(team.norm(d_g8) <= LARGEST)) return false;
    value = g8;
    derivative = d_g8;
    return true;
}
#if MATFUN_FUNCTION == 9
#define routine of_phi_8
#endif
#endif

#if MATFUN_FUNCTION == 10 && MATFUN_DERIVATIVE == 0 && MATFUN_ROUTINE_BITS > 24
// phi_9(A), the sum of A^k / (k + 9)! over k >= 0.
__device__ inline bool of_phi_9(const Team &team, const Matrix &a, const Matrix &, Matrix &value, Matrix &) {
    const Matrix identity = team.identity();
    Matrix e, g1, g2, g3, g4, g5, g6, g7, g8, g9, left, offset, p2, p3, p4, product, q, residual, right, unit, x, x2;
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
    const real depth = -1.944439001085712 * team.mean(x);
    const real extent = depth > 0.0 && depth * depth > square_norm ? depth * depth : square_norm;
    const int steps = team.halvings(extent, 15.123372115772804, 0.25);
    const real scale = ldexp(real(1), -steps);
    x = scale * x;
    x2 = scale * scale * x2;

    // q = 9! phi_9(x) - I.
    // A small square does not make the odd powers as small, so the norm counts too.
    const real own_norm = team.norm(x);
    const real least_size = own_norm < 1.0 ? own_norm * own_norm : 1.0;
    const real needed = least_size > square_norm * scale * scale ? least_size : square_norm *
        scale * scale;
    const real scaled = team.for_scheme(needed);
    if (scaled <= 2.7796381680045943e-9) {
        // The scheme taylor-2, proved up to theta = 5.2722273926724695e-5.
        q = 0.00909090909090909 * x2 + 0.1 * x;
    } else if (scaled <= 5.8929573241922895e-5) {
        // The scheme taylor-4, proved up to theta = 0.00767655998751543.
        right = 5.8275058275058275e-5 * x2 + 0.0007575757575757576 * x;
        q = 0.00909090909090909 * x2 + 0.1 * x;
        q = q + team.product(x2, right);
    } else if (scaled <= 0.05374880525989789) {
        // The scheme taylor-8, proved up to theta = 0.23183788573030487.
        right = 0.029411764705882353 * x2 + 0.25 * x;
        p2 = team.product(x2, right);
        left = 0.02260373285311269 * p2 + 0.125 * x2;
        right = 5.2176168734615496e-5 * p2 + 1.799764510807761e-5 * x2 + 0.003655592821968998 * x;
        q = 0.0012025066193185312 * p2 + 0.00909090909090909 * x2 + 0.1 * x;
        q = q + team.product(left, right);
    } else if (scaled <= 2.1589131762221925) {
        // The scheme order-14, proved up to theta = 1.4693240541902908.
        right = 0.029658738720648354 * x2 + 0.125 * x;
        p2 = team.product(x2, right);
        left = 0.005042494841443629 * p2 + 0.03125 * x2;
        right = 0.0007867553187027868 * p2 + 0.004770101593961221 * x2 + 0.125 * x;
        p3 = team.product(left, right);
        left = 0.020797431686623177 * p3 + 7.88174623852292e-7 * p2 + 0.00190766584562507 * x2 +
            0.125 * x;
        right = 0.05937983297266351 * p3 + 0.00025009234743592697 * p2 +
            0.006142613619190263 * x2 - 0.13247922826324476 * x;
        q = 0.04735629291578967 * p3 + 0.00045991707989784627 * p2 + 0.025650812623814686 * x2 +
            0.1 * x;
        q = q + team.product(left, right);
    } else {
        // The scheme order-21, proved up to theta = 3.888878002171424.
        right = 0.006489789881579078 * x2 + 0.125 * x;
        p2 = team.product(x2, right);
        left = -0.012898465861212564 * p2 + 0.03125 * x2;
        right = 0.0018123345931687909 * p2 + 0.0006774550844106444 * x2 + 0.125 * x;
        p3 = team.product(left, right);
        left = -0.01988489064420119 * p3 + 0.0014066174646074215 * p2 +
            0.02171782976202653 * x2 + 0.125 * x;
        right = 0.13370812268734047 * p3 - 0.011972513472866533 * p2 + 0.03125 * x2 -
            0.07793857018601208 * x;
        p4 = team.product(left, right);
        left = -0.11178249302812378 * p4 - 0.1426418260481691 * p3 + 0.019570947464936053 * p2 +
            0.03125 * x2 + 0.0944372441475892 * x;
        right = -0.0027506324095600424 * p4 - 0.004700149190366944 * p3 +
            0.0004048051880849547 * p2 + 0.0004706170983003511 * x2 + 0.013240958471675517 * x;
        q = -0.028913259342357174 * p4 - 0.04143600326838006 * p3 + 0.004066105950381018 * p2 +
            0.007558787201401297 * x2 + 0.1 * x;
        q = q + team.product(left, right);
    }

    // gj = phi_j(x) j!/9!, from phi_j = x phi_(j+1) + I/j!, and e = exp(x) - I.
    g9 = 2.7557319223985893e-6 * q + 2.7557319223985893e-6 * identity;
    g8 = team.product(x, g9);
    g8 = 0.1111111111111111 * g8 + 2.7557319223985893e-6 * identity;
    g7 = team.product(x, g8);
    g7 = 0.125 * g7 + 2.7557319223985893e-6 * identity;
    g6 = team.product(x, g7);
    g6 = 0.14285714285714285 * g6 + 2.7557319223985893e-6 * identity;
    g5 = team.product(x, g6);
    g5 = 0.16666666666666666 * g5 + 2.7557319223985893e-6 * identity;
    g4 = team.product(x, g5);
    g4 = 0.2 * g4 + 2.7557319223985893e-6 * identity;
    g3 = team.product(x, g4);
    g3 = 0.25 * g3 + 2.7557319223985893e-6 * identity;
    g2 = team.product(x, g3);
    g2 = 0.3333333333333333 * g2 + 2.7557319223985893e-6 * identity;
    g1 = team.product(x, g2);
    g1 = 0.5 * g1 + 2.7557319223985893e-6 * identity;
    right = 362880.0 * g1;
    e = team.product(x, right);

    // Each halving is undone by gj = (exp(x) gj + sum of binomial(j, k) gk) / 2^j, for k = 1 to j.
    // The division comes first, as the product alone could overflow.
    offset = identity;
    #pragma unroll 1
    for (int step = 0; step < steps; ++step) {
        left = 0.001953125 * e + 0.001953125 * offset;
        product = team.product(left, g9);
        g9 = product + 0.017578125 * g1 + 0.0703125 * g2 + 0.1640625 * g3 + 0.24609375 * g4 +
            0.24609375 * g5 + 0.1640625 * g6 + 0.0703125 * g7 + 0.017578125 * g8 + 0.001953125 * g9;
        left = 0.00390625 * e + 0.00390625 * offset;
        product = team.product(left, g8);
        g8 = product + 0.03125 * g1 + 0.109375 * g2 + 0.21875 * g3 + 0.2734375 * g4 +
            0.21875 * g5 + 0.109375 * g6 + 0.03125 * g7 + 0.00390625 * g8;
        left = 0.0078125 * e + 0.0078125 * offset;
        product = team.product(left, g7);
        g7 = product + 0.0546875 * g1 + 0.1640625 * g2 + 0.2734375 * g3 + 0.2734375 * g4 +
            0.1640625 * g5 + 0.0546875 * g6 + 0.0078125 * g7;
        left = 0.015625 * e + 0.015625 * offset;
        product = team.product(left, g6);
        g6 = product + 0.09375 * g1 + 0.234375 * g2 + 0.3125 * g3 + 0.234375 * g4 +
            0.09375 * g5 + 0.015625 * g6;
        left = 0.03125 * e + 0.03125 * offset;
        product = team.product(left, g5);
        g5 = product + 0.15625 * g1 + 0.3125 * g2 + 0.3125 * g3 + 0.15625 * g4 + 0.03125 * g5;
        left = 0.0625 * e + 0.0625 * offset;
        product = team.product(left, g4);
        g4 = product + 0.25 * g1 + 0.375 * g2 + 0.25 * g3 + 0.0625 * g4;
        left = 0.125 * e + 0.125 * offset;
        product = team.product(left, g3);
        g3 = product + 0.375 * g1 + 0.375 * g2 + 0.125 * g3;
        left = 0.25 * e + 0.25 * offset;
        product = team.product(left, g2);
        g2 = product + 0.5 * g1 + 0.25 * g2;
        left = 0.5 * e + 0.5 * offset;
        product = team.product(left, g1);
        g1 = product + 0.5 * g1;
        team.square(e, offset);
    }

    // Far from normal, products cancel and can leave no digit. Then the result no longer commutes
    // with a.
    const real norm_f = team.norm(g9);
    if (!(norm_f <= LARGEST)) return false;
    if (norm_a > 64.0) {
        const real inverse = 1.0 / (norm_f + SMALLEST_NORMAL / EPSILON);
        unit = inverse * g9;
        residual = team.product(a, unit);
        unit = -unit;
        residual = residual + team.product(unit, a);
        const real allowed = 512.0 * EPSILON * norm_a + 0.0009765625;
        if (!(team.norm(residual) <= allowed)) return false;
    }
    value = g9;
    return true;
}
#if MATFUN_FUNCTION == 10
#define routine of_phi_9
#endif
#endif

#if MATFUN_FUNCTION == 10 && MATFUN_DERIVATIVE == 1 && MATFUN_ROUTINE_BITS > 24
// phi_9(A), the sum of A^k / (k + 9)! over k >= 0. After that comes the Frechet derivative in the direction d_a.
__device__ inline bool of_phi_9(const Team &team, const Matrix &a, const Matrix &d_a, Matrix &value, Matrix &derivative) {
    const Matrix identity = team.identity();
    Matrix d_e, d_g1, d_g2, d_g3, d_g4, d_g5, d_g6, d_g7, d_g8, d_g9, d_left, d_p2, d_p3, d_p4, d_product, d_q, d_right, d_x, d_x2, e, g1, g2, g3, g4, g5, g6, g7, g8, g9, left, offset, p2, p3, p4, product, q, residual, right, slope, unit, whole, x, x2;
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
    const real depth = -1.7494921160055505 * team.mean(x);
    const real extent = depth > 0.0 && depth * depth > square_norm ? depth * depth : square_norm;
    const int steps = team.halvings(extent, 12.242890655862315, 0.25);
    const real scale = ldexp(real(1), -steps);
    d_x = scale * d_x;
    x = scale * x;
    d_x2 = scale * scale * d_x2;
    x2 = scale * scale * x2;

    // q = 9! phi_9(x) - I.
    // The scheme order-21, proved up to theta = 3.888878002171424.
    d_right = 0.006489789881579078 * d_x2 + 0.125 * d_x;
    right = 0.006489789881579078 * x2 + 0.125 * x;
    d_p2 = team.product(d_x2, right);
    d_p2 = d_p2 + team.product(x2, d_right);
    p2 = team.product(x2, right);
    d_left = -0.012898465861212564 * d_p2 + 0.03125 * d_x2;
    left = -0.012898465861212564 * p2 + 0.03125 * x2;
    d_right = 0.0018123345931687909 * d_p2 + 0.0006774550844106444 * d_x2 + 0.125 * d_x;
    right = 0.0018123345931687909 * p2 + 0.0006774550844106444 * x2 + 0.125 * x;
    d_p3 = team.product(d_left, right);
    d_p3 = d_p3 + team.product(left, d_right);
    p3 = team.product(left, right);
    d_left = -0.01988489064420119 * d_p3 + 0.0014066174646074215 * d_p2 +
        0.02171782976202653 * d_x2 + 0.125 * d_x;
    left = -0.01988489064420119 * p3 + 0.0014066174646074215 * p2 + 0.02171782976202653 * x2 +
        0.125 * x;
    d_right = 0.13370812268734047 * d_p3 - 0.011972513472866533 * d_p2 + 0.03125 * d_x2 -
        0.07793857018601208 * d_x;
    right = 0.13370812268734047 * p3 - 0.011972513472866533 * p2 + 0.03125 * x2 -
        0.07793857018601208 * x;
    d_p4 = team.product(d_left, right);
    d_p4 = d_p4 + team.product(left, d_right);
    p4 = team.product(left, right);
    d_left = -0.11178249302812378 * d_p4 - 0.1426418260481691 * d_p3 +
        0.019570947464936053 * d_p2 + 0.03125 * d_x2 + 0.0944372441475892 * d_x;
    left = -0.11178249302812378 * p4 - 0.1426418260481691 * p3 + 0.019570947464936053 * p2 +
        0.03125 * x2 + 0.0944372441475892 * x;
    d_right = -0.0027506324095600424 * d_p4 - 0.004700149190366944 * d_p3 +
        0.0004048051880849547 * d_p2 + 0.0004706170983003511 * d_x2 + 0.013240958471675517 * d_x;
    right = -0.0027506324095600424 * p4 - 0.004700149190366944 * p3 +
        0.0004048051880849547 * p2 + 0.0004706170983003511 * x2 + 0.013240958471675517 * x;
    d_q = -0.028913259342357174 * d_p4 - 0.04143600326838006 * d_p3 +
        0.004066105950381018 * d_p2 + 0.007558787201401297 * d_x2 + 0.1 * d_x;
    q = -0.028913259342357174 * p4 - 0.04143600326838006 * p3 + 0.004066105950381018 * p2 +
        0.007558787201401297 * x2 + 0.1 * x;
    d_q = d_q + team.product(d_left, right);
    d_q = d_q + team.product(left, d_right);
    q = q + team.product(left, right);

    // gj = phi_j(x) j!/9!, from phi_j = x phi_(j+1) + I/j!, and e = exp(x) - I.
    d_g9 = 2.7557319223985893e-6 * d_q;
    g9 = 2.7557319223985893e-6 * q + 2.7557319223985893e-6 * identity;
    d_g8 = team.product(d_x, g9);
    d_g8 = d_g8 + team.product(x, d_g9);
    g8 = team.product(x, g9);
    d_g8 = 0.1111111111111111 * d_g8;
    g8 = 0.1111111111111111 * g8 + 2.7557319223985893e-6 * identity;
    d_g7 = team.product(d_x, g8);
    d_g7 = d_g7 + team.product(x, d_g8);
    g7 = team.product(x, g8);
    d_g7 = 0.125 * d_g7;
    g7 = 0.125 * g7 + 2.7557319223985893e-6 * identity;
    d_g6 = team.product(d_x, g7);
    d_g6 = d_g6 + team.product(x, d_g7);
    g6 = team.product(x, g7);
    d_g6 = 0.14285714285714285 * d_g6;
    g6 = 0.14285714285714285 * g6 + 2.7557319223985893e-6 * identity;
    d_g5 = team.product(d_x, g6);
    d_g5 = d_g5 + team.product(x, d_g6);
    g5 = team.product(x, g6);
    d_g5 = 0.16666666666666666 * d_g5;
    g5 = 0.16666666666666666 * g5 + 2.7557319223985893e-6 * identity;
    d_g4 = team.product(d_x, g5);
    d_g4 = d_g4 + team.product(x, d_g5);
    g4 = team.product(x, g5);
    d_g4 = 0.2 * d_g4;
    g4 = 0.2 * g4 + 2.7557319223985893e-6 * identity;
    d_g3 = team.product(d_x, g4);
    d_g3 = d_g3 + team.product(x, d_g4);
    g3 = team.product(x, g4);
    d_g3 = 0.25 * d_g3;
    g3 = 0.25 * g3 + 2.7557319223985893e-6 * identity;
    d_g2 = team.product(d_x, g3);
    d_g2 = d_g2 + team.product(x, d_g3);
    g2 = team.product(x, g3);
    d_g2 = 0.3333333333333333 * d_g2;
    g2 = 0.3333333333333333 * g2 + 2.7557319223985893e-6 * identity;
    d_g1 = team.product(d_x, g2);
    d_g1 = d_g1 + team.product(x, d_g2);
    g1 = team.product(x, g2);
    d_g1 = 0.5 * d_g1;
    g1 = 0.5 * g1 + 2.7557319223985893e-6 * identity;
    d_right = 362880.0 * d_g1;
    right = 362880.0 * g1;
    d_e = team.product(d_x, right);
    d_e = d_e + team.product(x, d_right);
    e = team.product(x, right);

    // Each halving is undone by gj = (exp(x) gj + sum of binomial(j, k) gk) / 2^j, for k = 1 to j.
    // The division comes first, as the product alone could overflow.
    offset = identity;
    #pragma unroll 1
    for (int step = 0; step < steps; ++step) {
        d_left = 0.001953125 * d_e;
        left = 0.001953125 * e + 0.001953125 * offset;
        d_product = team.product(d_left, g9);
        d_product = d_product + team.product(left, d_g9);
        product = team.product(left, g9);
        d_g9 = d_product + 0.017578125 * d_g1 + 0.0703125 * d_g2 + 0.1640625 * d_g3 +
            0.24609375 * d_g4 + 0.24609375 * d_g5 + 0.1640625 * d_g6 + 0.0703125 * d_g7 +
            0.017578125 * d_g8 + 0.001953125 * d_g9;
        g9 = product + 0.017578125 * g1 + 0.0703125 * g2 + 0.1640625 * g3 + 0.24609375 * g4 +
            0.24609375 * g5 + 0.1640625 * g6 + 0.0703125 * g7 + 0.017578125 * g8 + 0.001953125 * g9;
        d_left = 0.00390625 * d_e;
        left = 0.00390625 * e + 0.00390625 * offset;
        d_product = team.product(d_left, g8);
        d_product = d_product + team.product(left, d_g8);
        product = team.product(left, g8);
        d_g8 = d_product + 0.03125 * d_g1 + 0.109375 * d_g2 + 0.21875 * d_g3 +
            0.2734375 * d_g4 + 0.21875 * d_g5 + 0.109375 * d_g6 + 0.03125 * d_g7 +
            0.00390625 * d_g8;
        g8 = product + 0.03125 * g1 + 0.109375 * g2 + 0.21875 * g3 + 0.2734375 * g4 +
            0.21875 * g5 + 0.109375 * g6 + 0.03125 * g7 + 0.00390625 * g8;
        d_left = 0.0078125 * d_e;
        left = 0.0078125 * e + 0.0078125 * offset;
        d_product = team.product(d_left, g7);
        d_product = d_product + team.product(left, d_g7);
        product = team.product(left, g7);
        d_g7 = d_product + 0.0546875 * d_g1 + 0.1640625 * d_g2 + 0.2734375 * d_g3 +
            0.2734375 * d_g4 + 0.1640625 * d_g5 + 0.0546875 * d_g6 + 0.0078125 * d_g7;
        g7 = product + 0.0546875 * g1 + 0.1640625 * g2 + 0.2734375 * g3 + 0.2734375 * g4 +
            0.1640625 * g5 + 0.0546875 * g6 + 0.0078125 * g7;
        d_left = 0.015625 * d_e;
        left = 0.015625 * e + 0.015625 * offset;
        d_product = team.product(d_left, g6);
        d_product = d_product + team.product(left, d_g6);
        product = team.product(left, g6);
        d_g6 = d_product + 0.09375 * d_g1 + 0.234375 * d_g2 + 0.3125 * d_g3 + 0.234375 * d_g4 +
            0.09375 * d_g5 + 0.015625 * d_g6;
        g6 = product + 0.09375 * g1 + 0.234375 * g2 + 0.3125 * g3 + 0.234375 * g4 +
            0.09375 * g5 + 0.015625 * g6;
        d_left = 0.03125 * d_e;
        left = 0.03125 * e + 0.03125 * offset;
        d_product = team.product(d_left, g5);
        d_product = d_product + team.product(left, d_g5);
        product = team.product(left, g5);
        d_g5 = d_product + 0.15625 * d_g1 + 0.3125 * d_g2 + 0.3125 * d_g3 + 0.15625 * d_g4 +
            0.03125 * d_g5;
        g5 = product + 0.15625 * g1 + 0.3125 * g2 + 0.3125 * g3 + 0.15625 * g4 + 0.03125 * g5;
        d_left = 0.0625 * d_e;
        left = 0.0625 * e + 0.0625 * offset;
        d_product = team.product(d_left, g4);
        d_product = d_product + team.product(left, d_g4);
        product = team.product(left, g4);
        d_g4 = d_product + 0.25 * d_g1 + 0.375 * d_g2 + 0.25 * d_g3 + 0.0625 * d_g4;
        g4 = product + 0.25 * g1 + 0.375 * g2 + 0.25 * g3 + 0.0625 * g4;
        d_left = 0.125 * d_e;
        left = 0.125 * e + 0.125 * offset;
        d_product = team.product(d_left, g3);
        d_product = d_product + team.product(left, d_g3);
        product = team.product(left, g3);
        d_g3 = d_product + 0.375 * d_g1 + 0.375 * d_g2 + 0.125 * d_g3;
        g3 = product + 0.375 * g1 + 0.375 * g2 + 0.125 * g3;
        d_left = 0.25 * d_e;
        left = 0.25 * e + 0.25 * offset;
        d_product = team.product(d_left, g2);
        d_product = d_product + team.product(left, d_g2);
        product = team.product(left, g2);
        d_g2 = d_product + 0.5 * d_g1 + 0.25 * d_g2;
        g2 = product + 0.5 * g1 + 0.25 * g2;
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
    const real norm_f = team.norm(g9);
    if (!(norm_f <= LARGEST)) return false;
    if (norm_a > 64.0) {
        const real inverse = 1.0 / (norm_f + SMALLEST_NORMAL / EPSILON);
        unit = inverse * g9;
        residual = team.product(a, unit);
        unit = -unit;
        residual = residual + team.product(unit, a);
        const real allowed = 512.0 * EPSILON * norm_a + 0.0009765625;
        if (!(team.norm(residual) <= allowed)) return false;
    }
    if (!(team.norm(d_g9) <= LARGEST)) return false;
    value = g9;
    derivative = d_g9;
    return true;
}
#if MATFUN_FUNCTION == 10
#define routine of_phi_9
#endif
#endif

#if MATFUN_FUNCTION == 11 && MATFUN_DERIVATIVE == 0 && MATFUN_ROUTINE_BITS > 24
// phi_10(A), the sum of A^k / (k + 10)! over k >= 0.
__device__ inline bool of_phi_10(const Team &team, const Matrix &a, const Matrix &, Matrix &value, Matrix &) {
    const Matrix identity = team.identity();
    Matrix e, g1, g10, g2, g3, g4, g5, g6, g7, g8, g9, left, offset, p2, p3, p4, product, q, residual, right, unit, x, x2;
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
    const real depth = -2.081480817157088 * team.mean(x);
    const real extent = depth > 0.0 && depth * depth > square_norm ? depth * depth : square_norm;
    const int steps = team.halvings(extent, 17.330249568771755, 0.25);
    const real scale = ldexp(real(1), -steps);
    x = scale * x;
    x2 = scale * scale * x2;

    // q = 10! phi_10(x) - I.
    // A small square does not make the odd powers as small, so the norm counts too.
    const real own_norm = team.norm(x);
    const real least_size = own_norm < 1.0 ? own_norm * own_norm : 1.0;
    const real needed = least_size > square_norm * scale * scale ? least_size : square_norm *
        scale * scale;
    const real scaled = team.for_scheme(needed);
    if (scaled <= 3.3109337097739444e-9) {
        // The scheme taylor-2, proved up to theta = 5.7540713497261613e-5.
        q = 0.007575757575757576 * x2 + 0.09090909090909091 * x;
    } else if (scaled <= 6.93055979652165e-5) {
        // The scheme taylor-4, proved up to theta = 0.008324998376289122.
        right = 4.1625041625041625e-5 * x2 + 0.0005827505827505828 * x;
        q = 0.007575757575757576 * x2 + 0.09090909090909091 * x;
        q = q + team.product(x2, right);
    } else if (scaled <= 0.06198548052233431) {
        // The scheme taylor-8, proved up to theta = 0.24896883443984372.
        right = 0.027777777777777776 * x2 + 0.25 * x;
        p2 = team.product(x2, right);
        left = 0.020892429489084652 * p2 + 0.125 * x2;
        right = 3.515912586770935e-5 * p2 + 9.38648636793771e-6 * x2 + 0.0028039402879498207 * x;
        q = 0.0009290321870274207 * p2 + 0.007575757575757576 * x2 + 0.09090909090909091 * x;
        q = q + team.product(left, right);
    } else if (scaled <= 2.4336444336620517) {
        // The scheme order-14, proved up to theta = 1.5600142414933436.
        right = 0.028576275833346685 * x2 + 0.125 * x;
        p2 = team.product(x2, right);
        left = 0.004847537123565627 * p2 + 0.03125 * x2;
        right = 0.0007061627364171165 * p2 + 0.004694284485353596 * x2 + 0.125 * x;
        p3 = team.product(left, right);
        left = 0.027586420455981853 * p3 - 6.957145011735509e-5 * p2 +
            0.0024343319638159755 * x2 + 0.125 * x;
        right = 0.026310396766784688 * p3 + 0.00016615325382142126 * p2 +
            0.0032205248090119327 * x2 - 0.004283407265179219 * x;
        q = 0.03699747048452842 * p3 + 0.00036872678210855467 * p2 + 0.008111183483904978 * x2 +
            0.09090909090909091 * x;
        q = q + team.product(left, right);
    } else {
        // The scheme order-21, proved up to theta = 4.162961634314176.
        right = 0.005932371302144678 * x2 + 0.125 * x;
        p2 = team.product(x2, right);
        left = -0.01137198977754504 * p2 + 0.03125 * x2;
        right = 0.0016063425070393276 * p2 + 0.0015327372237775533 * x2 + 0.125 * x;
        p3 = team.product(left, right);
        left = -0.027130591580779597 * p3 + 0.0016557938806563807 * p2 +
            0.023104623053474674 * x2 + 0.125 * x;
        right = -0.10355581530391156 * p3 + 0.008565087761206345 * p2 -
            0.015836526708338496 * x2 + 0.125 * x;
        p4 = team.product(left, right);
        left = 0.12459971836595585 * p4 - 0.15296285667583853 * p3 + 0.01612471421908911 * p2 +
            0.03125 * x2 - 0.0164822235569822 * x;
        right = 0.002018007827390914 * p4 - 0.003288947118077033 * p3 +
            0.0002178995041621174 * p2 + 0.0003155250120414587 * x2 + 0.01154123606440604 * x;
        q = 0.0265786483239122 * p4 - 0.0357759124183048 * p3 + 0.0025675244741401346 * p2 +
            0.0073506914286338935 * x2 + 0.09090909090909091 * x;
        q = q + team.product(left, right);
    }

    // gj = phi_j(x) j!/10!, from phi_j = x phi_(j+1) + I/j!, and e = exp(x) - I.
    g10 = 2.755731922398589e-7 * q + 2.755731922398589e-7 * identity;
    g9 = team.product(x, g10);
    g9 = 0.1 * g9 + 2.755731922398589e-7 * identity;
    g8 = team.product(x, g9);
    g8 = 0.1111111111111111 * g8 + 2.755731922398589e-7 * identity;
    g7 = team.product(x, g8);
    g7 = 0.125 * g7 + 2.755731922398589e-7 * identity;
    g6 = team.product(x, g7);
    g6 = 0.14285714285714285 * g6 + 2.755731922398589e-7 * identity;
    g5 = team.product(x, g6);
    g5 = 0.16666666666666666 * g5 + 2.755731922398589e-7 * identity;
    g4 = team.product(x, g5);
    g4 = 0.2 * g4 + 2.755731922398589e-7 * identity;
    g3 = team.product(x, g4);
    g3 = 0.25 * g3 + 2.755731922398589e-7 * identity;
    g2 = team.product(x, g3);
    g2 = 0.3333333333333333 * g2 + 2.755731922398589e-7 * identity;
    g1 = team.product(x, g2);
    g1 = 0.5 * g1 + 2.755731922398589e-7 * identity;
    right = 3628800.0 * g1;
    e = team.product(x, right);

    // Each halving is undone by gj = (exp(x) gj + sum of binomial(j, k) gk) / 2^j, for k = 1 to j.
    // The division comes first, as the product alone could overflow.
    offset = identity;
    #pragma unroll 1
    for (int step = 0; step < steps; ++step) {
        left = 0.0009765625 * e + 0.0009765625 * offset;
        product = team.product(left, g10);
        g10 = product + 0.009765625 * g1 + 0.0439453125 * g2 + 0.1171875 * g3 +
            0.205078125 * g4 + 0.24609375 * g5 + 0.205078125 * g6 + 0.1171875 * g7 +
            0.0439453125 * g8 + 0.009765625 * g9 + 0.0009765625 * g10;
        left = 0.001953125 * e + 0.001953125 * offset;
        product = team.product(left, g9);
        g9 = product + 0.017578125 * g1 + 0.0703125 * g2 + 0.1640625 * g3 + 0.24609375 * g4 +
            0.24609375 * g5 + 0.1640625 * g6 + 0.0703125 * g7 + 0.017578125 * g8 + 0.001953125 * g9;
        left = 0.00390625 * e + 0.00390625 * offset;
        product = team.product(left, g8);
        g8 = product + 0.03125 * g1 + 0.109375 * g2 + 0.21875 * g3 + 0.2734375 * g4 +
            0.21875 * g5 + 0.109375 * g6 + 0.03125 * g7 + 0.00390625 * g8;
        left = 0.0078125 * e + 0.0078125 * offset;
        product = team.product(left, g7);
        g7 = product + 0.0546875 * g1 + 0.1640625 * g2 + 0.2734375 * g3 + 0.2734375 * g4 +
            0.1640625 * g5 + 0.0546875 * g6 + 0.0078125 * g7;
        left = 0.015625 * e + 0.015625 * offset;
        product = team.product(left, g6);
        g6 = product + 0.09375 * g1 + 0.234375 * g2 + 0.3125 * g3 + 0.234375 * g4 +
            0.09375 * g5 + 0.015625 * g6;
        left = 0.03125 * e + 0.03125 * offset;
        product = team.product(left, g5);
        g5 = product + 0.15625 * g1 + 0.3125 * g2 + 0.3125 * g3 + 0.15625 * g4 + 0.03125 * g5;
        left = 0.0625 * e + 0.0625 * offset;
        product = team.product(left, g4);
        g4 = product + 0.25 * g1 + 0.375 * g2 + 0.25 * g3 + 0.0625 * g4;
        left = 0.125 * e + 0.125 * offset;
        product = team.product(left, g3);
        g3 = product + 0.375 * g1 + 0.375 * g2 + 0.125 * g3;
        left = 0.25 * e + 0.25 * offset;
        product = team.product(left, g2);
        g2 = product + 0.5 * g1 + 0.25 * g2;
        left = 0.5 * e + 0.5 * offset;
        product = team.product(left, g1);
        g1 = product + 0.5 * g1;
        team.square(e, offset);
    }

    // Far from normal, products cancel and can leave no digit. Then the result no longer commutes
    // with a.
    const real norm_f = team.norm(g10);
    if (!(norm_f <= LARGEST)) return false;
    if (norm_a > 64.0) {
        const real inverse = 1.0 / (norm_f + SMALLEST_NORMAL / EPSILON);
        unit = inverse * g10;
        residual = team.product(a, unit);
        unit = -unit;
        residual = residual + team.product(unit, a);
        const real allowed = 512.0 * EPSILON * norm_a + 0.0009765625;
        if (!(team.norm(residual) <= allowed)) return false;
    }
    value = g10;
    return true;
}
#if MATFUN_FUNCTION == 11
#define routine of_phi_10
#endif
#endif

#if MATFUN_FUNCTION == 11 && MATFUN_DERIVATIVE == 1 && MATFUN_ROUTINE_BITS > 24
// phi_10(A), the sum of A^k / (k + 10)! over k >= 0. After that comes the Frechet derivative in the direction d_a.
__device__ inline bool of_phi_10(const Team &team, const Matrix &a, const Matrix &d_a, Matrix &value, Matrix &derivative) {
    const Matrix identity = team.identity();
    Matrix d_e, d_g1, d_g10, d_g2, d_g3, d_g4, d_g5, d_g6, d_g7, d_g8, d_g9, d_left, d_p2, d_p3, d_p4, d_product, d_q, d_right, d_x, d_x2, e, g1, g10, g2, g3, g4, g5, g6, g7, g8, g9, left, offset, p2, p3, p4, product, q, residual, right, slope, unit, whole, x, x2;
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
    const real depth = -1.878164023501417 * team.mean(x);
    const real extent = depth > 0.0 && depth * depth > square_norm ? depth * depth : square_norm;
    const int steps = team.halvings(extent, 14.110000396700126, 0.25);
    const real scale = ldexp(real(1), -steps);
    d_x = scale * d_x;
    x = scale * x;
    d_x2 = scale * scale * d_x2;
    x2 = scale * scale * x2;

    // q = 10! phi_10(x) - I.
    // The scheme order-21, proved up to theta = 4.162961634314176.
    d_right = 0.005932371302144678 * d_x2 + 0.125 * d_x;
    right = 0.005932371302144678 * x2 + 0.125 * x;
    d_p2 = team.product(d_x2, right);
    d_p2 = d_p2 + team.product(x2, d_right);
    p2 = team.product(x2, right);
    d_left = -0.01137198977754504 * d_p2 + 0.03125 * d_x2;
    left = -0.01137198977754504 * p2 + 0.03125 * x2;
    d_right = 0.0016063425070393276 * d_p2 + 0.0015327372237775533 * d_x2 + 0.125 * d_x;
    right = 0.0016063425070393276 * p2 + 0.0015327372237775533 * x2 + 0.125 * x;
    d_p3 = team.product(d_left, right);
    d_p3 = d_p3 + team.product(left, d_right);
    p3 = team.product(left, right);
    d_left = -0.027130591580779597 * d_p3 + 0.0016557938806563807 * d_p2 +
        0.023104623053474674 * d_x2 + 0.125 * d_x;
    left = -0.027130591580779597 * p3 + 0.0016557938806563807 * p2 + 0.023104623053474674 * x2 +
        0.125 * x;
    d_right = -0.10355581530391156 * d_p3 + 0.008565087761206345 * d_p2 -
        0.015836526708338496 * d_x2 + 0.125 * d_x;
    right = -0.10355581530391156 * p3 + 0.008565087761206345 * p2 - 0.015836526708338496 * x2 +
        0.125 * x;
    d_p4 = team.product(d_left, right);
    d_p4 = d_p4 + team.product(left, d_right);
    p4 = team.product(left, right);
    d_left = 0.12459971836595585 * d_p4 - 0.15296285667583853 * d_p3 +
        0.01612471421908911 * d_p2 + 0.03125 * d_x2 - 0.0164822235569822 * d_x;
    left = 0.12459971836595585 * p4 - 0.15296285667583853 * p3 + 0.01612471421908911 * p2 +
        0.03125 * x2 - 0.0164822235569822 * x;
    d_right = 0.002018007827390914 * d_p4 - 0.003288947118077033 * d_p3 +
        0.0002178995041621174 * d_p2 + 0.0003155250120414587 * d_x2 + 0.01154123606440604 * d_x;
    right = 0.002018007827390914 * p4 - 0.003288947118077033 * p3 + 0.0002178995041621174 * p2 +
        0.0003155250120414587 * x2 + 0.01154123606440604 * x;
    d_q = 0.0265786483239122 * d_p4 - 0.0357759124183048 * d_p3 + 0.0025675244741401346 * d_p2 +
        0.0073506914286338935 * d_x2 + 0.09090909090909091 * d_x;
    q = 0.0265786483239122 * p4 - 0.0357759124183048 * p3 + 0.0025675244741401346 * p2 +
        0.0073506914286338935 * x2 + 0.09090909090909091 * x;
    d_q = d_q + team.product(d_left, right);
    d_q = d_q + team.product(left, d_right);
    q = q + team.product(left, right);

    // gj = phi_j(x) j!/10!, from phi_j = x phi_(j+1) + I/j!, and e = exp(x) - I.
    d_g10 = 2.755731922398589e-7 * d_q;
    g10 = 2.755731922398589e-7 * q + 2.755731922398589e-7 * identity;
    d_g9 = team.product(d_x, g10);
    d_g9 = d_g9 + team.product(x, d_g10);
    g9 = team.product(x, g10);
    d_g9 = 0.1 * d_g9;
    g9 = 0.1 * g9 + 2.755731922398589e-7 * identity;
    d_g8 = team.product(d_x, g9);
    d_g8 = d_g8 + team.product(x, d_g9);
    g8 = team.product(x, g9);
    d_g8 = 0.1111111111111111 * d_g8;
    g8 = 0.1111111111111111 * g8 + 2.755731922398589e-7 * identity;
    d_g7 = team.product(d_x, g8);
    d_g7 = d_g7 + team.product(x, d_g8);
    g7 = team.product(x, g8);
    d_g7 = 0.125 * d_g7;
    g7 = 0.125 * g7 + 2.755731922398589e-7 * identity;
    d_g6 = team.product(d_x, g7);
    d_g6 = d_g6 + team.product(x, d_g7);
    g6 = team.product(x, g7);
    d_g6 = 0.14285714285714285 * d_g6;
    g6 = 0.14285714285714285 * g6 + 2.755731922398589e-7 * identity;
    d_g5 = team.product(d_x, g6);
    d_g5 = d_g5 + team.product(x, d_g6);
    g5 = team.product(x, g6);
    d_g5 = 0.16666666666666666 * d_g5;
    g5 = 0.16666666666666666 * g5 + 2.755731922398589e-7 * identity;
    d_g4 = team.product(d_x, g5);
    d_g4 = d_g4 + team.product(x, d_g5);
    g4 = team.product(x, g5);
    d_g4 = 0.2 * d_g4;
    g4 = 0.2 * g4 + 2.755731922398589e-7 * identity;
    d_g3 = team.product(d_x, g4);
    d_g3 = d_g3 + team.product(x, d_g4);
    g3 = team.product(x, g4);
    d_g3 = 0.25 * d_g3;
    g3 = 0.25 * g3 + 2.755731922398589e-7 * identity;
    d_g2 = team.product(d_x, g3);
    d_g2 = d_g2 + team.product(x, d_g3);
    g2 = team.product(x, g3);
    d_g2 = 0.3333333333333333 * d_g2;
    g2 = 0.3333333333333333 * g2 + 2.755731922398589e-7 * identity;
    d_g1 = team.product(d_x, g2);
    d_g1 = d_g1 + team.product(x, d_g2);
    g1 = team.product(x, g2);
    d_g1 = 0.5 * d_g1;
    g1 = 0.5 * g1 + 2.755731922398589e-7 * identity;
    d_right = 3628800.0 * d_g1;
    right = 3628800.0 * g1;
    d_e = team.product(d_x, right);
    d_e = d_e + team.product(x, d_right);
    e = team.product(x, right);

    // Each halving is undone by gj = (exp(x) gj + sum of binomial(j, k) gk) / 2^j, for k = 1 to j.
    // The division comes first, as the product alone could overflow.
    offset = identity;
    #pragma unroll 1
    for (int step = 0; step < steps; ++step) {
        d_left = 0.0009765625 * d_e;
        left = 0.0009765625 * e + 0.0009765625 * offset;
        d_product = team.product(d_left, g10);
        d_product = d_product + team.product(left, d_g10);
        product = team.product(left, g10);
        d_g10 = d_product + 0.009765625 * d_g1 + 0.0439453125 * d_g2 + 0.1171875 * d_g3 +
            0.205078125 * d_g4 + 0.24609375 * d_g5 + 0.205078125 * d_g6 + 0.1171875 * d_g7 +
            0.0439453125 * d_g8 + 0.009765625 * d_g9 + 0.0009765625 * d_g10;
        g10 = product + 0.009765625 * g1 + 0.0439453125 * g2 + 0.1171875 * g3 +
            0.205078125 * g4 + 0.24609375 * g5 + 0.205078125 * g6 + 0.1171875 * g7 +
            0.0439453125 * g8 + 0.009765625 * g9 + 0.0009765625 * g10;
        d_left = 0.001953125 * d_e;
        left = 0.001953125 * e + 0.001953125 * offset;
        d_product = team.product(d_left, g9);
        d_product = d_product + team.product(left, d_g9);
        product = team.product(left, g9);
        d_g9 = d_product + 0.017578125 * d_g1 + 0.0703125 * d_g2 + 0.1640625 * d_g3 +
            0.24609375 * d_g4 + 0.24609375 * d_g5 + 0.1640625 * d_g6 + 0.0703125 * d_g7 +
            0.017578125 * d_g8 + 0.001953125 * d_g9;
        g9 = product + 0.017578125 * g1 + 0.0703125 * g2 + 0.1640625 * g3 + 0.24609375 * g4 +
            0.24609375 * g5 + 0.1640625 * g6 + 0.0703125 * g7 + 0.017578125 * g8 + 0.001953125 * g9;
        d_left = 0.00390625 * d_e;
        left = 0.00390625 * e + 0.00390625 * offset;
        d_product = team.product(d_left, g8);
        d_product = d_product + team.product(left, d_g8);
        product = team.product(left, g8);
        d_g8 = d_product + 0.03125 * d_g1 + 0.109375 * d_g2 + 0.21875 * d_g3 +
            0.2734375 * d_g4 + 0.21875 * d_g5 + 0.109375 * d_g6 + 0.03125 * d_g7 +
            0.00390625 * d_g8;
        g8 = product + 0.03125 * g1 + 0.109375 * g2 + 0.21875 * g3 + 0.2734375 * g4 +
            0.21875 * g5 + 0.109375 * g6 + 0.03125 * g7 + 0.00390625 * g8;
        d_left = 0.0078125 * d_e;
        left = 0.0078125 * e + 0.0078125 * offset;
        d_product = team.product(d_left, g7);
        d_product = d_product + team.product(left, d_g7);
        product = team.product(left, g7);
        d_g7 = d_product + 0.0546875 * d_g1 + 0.1640625 * d_g2 + 0.2734375 * d_g3 +
            0.2734375 * d_g4 + 0.1640625 * d_g5 + 0.0546875 * d_g6 + 0.0078125 * d_g7;
        g7 = product + 0.0546875 * g1 + 0.1640625 * g2 + 0.2734375 * g3 + 0.2734375 * g4 +
            0.1640625 * g5 + 0.0546875 * g6 + 0.0078125 * g7;
        d_left = 0.015625 * d_e;
        left = 0.015625 * e + 0.015625 * offset;
        d_product = team.product(d_left, g6);
        d_product = d_product + team.product(left, d_g6);
        product = team.product(left, g6);
        d_g6 = d_product + 0.09375 * d_g1 + 0.234375 * d_g2 + 0.3125 * d_g3 + 0.234375 * d_g4 +
            0.09375 * d_g5 + 0.015625 * d_g6;
        g6 = product + 0.09375 * g1 + 0.234375 * g2 + 0.3125 * g3 + 0.234375 * g4 +
            0.09375 * g5 + 0.015625 * g6;
        d_left = 0.03125 * d_e;
        left = 0.03125 * e + 0.03125 * offset;
        d_product = team.product(d_left, g5);
        d_product = d_product + team.product(left, d_g5);
        product = team.product(left, g5);
        d_g5 = d_product + 0.15625 * d_g1 + 0.3125 * d_g2 + 0.3125 * d_g3 + 0.15625 * d_g4 +
            0.03125 * d_g5;
        g5 = product + 0.15625 * g1 + 0.3125 * g2 + 0.3125 * g3 + 0.15625 * g4 + 0.03125 * g5;
        d_left = 0.0625 * d_e;
        left = 0.0625 * e + 0.0625 * offset;
        d_product = team.product(d_left, g4);
        d_product = d_product + team.product(left, d_g4);
        product = team.product(left, g4);
        d_g4 = d_product + 0.25 * d_g1 + 0.375 * d_g2 + 0.25 * d_g3 + 0.0625 * d_g4;
        g4 = product + 0.25 * g1 + 0.375 * g2 + 0.25 * g3 + 0.0625 * g4;
        d_left = 0.125 * d_e;
        left = 0.125 * e + 0.125 * offset;
        d_product = team.product(d_left, g3);
        d_product = d_product + team.product(left, d_g3);
        product = team.product(left, g3);
        d_g3 = d_product + 0.375 * d_g1 + 0.375 * d_g2 + 0.125 * d_g3;
        g3 = product + 0.375 * g1 + 0.375 * g2 + 0.125 * g3;
        d_left = 0.25 * d_e;
        left = 0.25 * e + 0.25 * offset;
        d_product = team.product(d_left, g2);
        d_product = d_product + team.product(left, d_g2);
        product = team.product(left, g2);
        d_g2 = d_product + 0.5 * d_g1 + 0.25 * d_g2;
        g2 = product + 0.5 * g1 + 0.25 * g2;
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
    const real norm_f = team.norm(g10);
    if (!(norm_f <= LARGEST)) return false;
    if (norm_a > 64.0) {
        const real inverse = 1.0 / (norm_f + SMALLEST_NORMAL / EPSILON);
        unit = inverse * g10;
        residual = team.product(a, unit);
        unit = -unit;
        residual = residual + team.product(unit, a);
        const real allowed = 512.0 * EPSILON * norm_a + 0.0009765625;
        if (!(team.norm(residual) <= allowed)) return false;
    }
    if (!(team.norm(d_g10) <= LARGEST)) return false;
    value = g10;
    derivative = d_g10;
    return true;
}
#if MATFUN_FUNCTION == 11
#define routine of_phi_10
#endif
#endif

#if MATFUN_FUNCTION == 12 && MATFUN_DERIVATIVE == 0 && MATFUN_ROUTINE_BITS > 24
// cos(A).
__device__ inline bool of_cos(const Team &team, const Matrix &a, const Matrix &, Matrix &value, Matrix &) {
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
#if MATFUN_FUNCTION == 12
#define routine of_cos
#endif
#endif

#if MATFUN_FUNCTION == 12 && MATFUN_DERIVATIVE == 1 && MATFUN_ROUTINE_BITS > 24
// cos(A). After that comes the Frechet derivative in the direction d_a.
__device__ inline bool of_cos(const Team &team, const Matrix &a, const Matrix &d_a, Matrix &value, Matrix &derivative) {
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
#if MATFUN_FUNCTION == 12
#define routine of_cos
#endif
#endif

#if MATFUN_FUNCTION == 13 && MATFUN_DERIVATIVE == 0 && MATFUN_ROUTINE_BITS > 24
// sin(A).
__device__ inline bool of_sin(const Team &team, const Matrix &a, const Matrix &, Matrix &value, Matrix &) {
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
#if MATFUN_FUNCTION == 13
#define routine of_sin
#endif
#endif

#if MATFUN_FUNCTION == 13 && MATFUN_DERIVATIVE == 1 && MATFUN_ROUTINE_BITS > 24
// sin(A). After that comes the Frechet derivative in the direction d_a.
__device__ inline bool of_sin(const Team &team, const Matrix &a, const Matrix &d_a, Matrix &value, Matrix &derivative) {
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
#if MATFUN_FUNCTION == 13
#define routine of_sin
#endif
#endif

#if MATFUN_FUNCTION == 14 && MATFUN_DERIVATIVE == 0 && MATFUN_ROUTINE_BITS > 24
// cosh(A).
__device__ inline bool of_cosh(const Team &team, const Matrix &a, const Matrix &, Matrix &value, Matrix &) {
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
#if MATFUN_FUNCTION == 14
#define routine of_cosh
#endif
#endif

#if MATFUN_FUNCTION == 14 && MATFUN_DERIVATIVE == 1 && MATFUN_ROUTINE_BITS > 24
// cosh(A). After that comes the Frechet derivative in the direction d_a.
__device__ inline bool of_cosh(const Team &team, const Matrix &a, const Matrix &d_a, Matrix &value, Matrix &derivative) {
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
#if MATFUN_FUNCTION == 14
#define routine of_cosh
#endif
#endif

#if MATFUN_FUNCTION == 15 && MATFUN_DERIVATIVE == 0 && MATFUN_ROUTINE_BITS > 24
// sinh(A).
__device__ inline bool of_sinh(const Team &team, const Matrix &a, const Matrix &, Matrix &value, Matrix &) {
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
#if MATFUN_FUNCTION == 15
#define routine of_sinh
#endif
#endif

#if MATFUN_FUNCTION == 15 && MATFUN_DERIVATIVE == 1 && MATFUN_ROUTINE_BITS > 24
// sinh(A). After that comes the Frechet derivative in the direction d_a.
__device__ inline bool of_sinh(const Team &team, const Matrix &a, const Matrix &d_a, Matrix &value, Matrix &derivative) {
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
#if MATFUN_FUNCTION == 15
#define routine of_sinh
#endif
#endif

#if MATFUN_FUNCTION == 16 && MATFUN_DERIVATIVE == 0 && MATFUN_ROUTINE_BITS > 24
// tan(A).
__device__ inline bool of_tan(const Team &team, const Matrix &a, const Matrix &, Matrix &value, Matrix &) {
    const Matrix identity = team.identity();
    Matrix e, eliminated, es, f, inverse, left, other, p2, p3, p4, p5, product, q, right, s, se, u, x, y, y2;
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

    // Undo each halving. Once the cosine has grown, divide the pair first.
    real growth = 0.0;
    #pragma unroll 1
    for (int step = 0; step < steps; ++step) {
        if (team.norm(e) + growth > 8.0) {
            growth = 16.0;
            real weight = 0.5;
            eliminated = 0.5 * s + e + identity;
            inverse = team.invert(eliminated);
            u = team.product(inverse, s);
            if (team.norm(u) > 64.0) {
                eliminated = -0.375 * s + e + identity;
                inverse = team.invert(eliminated);
                other = team.product(inverse, s);
                if (team.norm(other) < team.norm(u)) {
                    weight = -0.375;
                    u = other;
                }
            }
            s = u;
            e = -weight * u;
        }
        left = e - s;
        right = e + s;
        product = team.product(left, right);
        se = team.product(s, e);
        es = team.product(e, s);
        e = se - es + product + 2.0 * e;
        s = se + es + 2.0 * s;
    }
    eliminated = e + identity;
    inverse = team.invert(eliminated);
    f = team.product(inverse, s);
    if (!(team.norm(f) <= LARGEST)) return false;
    value = f;
    return true;
}
#if MATFUN_FUNCTION == 16
#define routine of_tan
#endif
#endif

#if MATFUN_FUNCTION == 16 && MATFUN_DERIVATIVE == 1 && MATFUN_ROUTINE_BITS > 24
// tan(A). After that comes the Frechet derivative in the direction d_a.
__device__ inline bool of_tan(const Team &team, const Matrix &a, const Matrix &d_a, Matrix &value, Matrix &derivative) {
    const Matrix identity = team.identity();
    Matrix d_e, d_eliminated, d_es, d_f, d_inverse, d_left, d_other, d_p2, d_p3, d_p4, d_p5, d_product, d_q, d_right, d_s, d_se, d_u, d_x, d_y, d_y2, e, eliminated, es, f, inverse, left, other, p2, p3, p4, p5, product, q, right, s, se, slope, u, x, y, y2;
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

    // Undo each halving. Once the cosine has grown, divide the pair first.
    real growth = 0.0;
    #pragma unroll 1
    for (int step = 0; step < steps; ++step) {
        if (team.norm(e) + growth > 8.0) {
            growth = 16.0;
            real weight = 0.5;
            d_eliminated = 0.5 * d_s + d_e;
            eliminated = 0.5 * s + e + identity;
            inverse = team.invert(eliminated);
            right = -d_eliminated;
            slope = team.product(inverse, right);
            d_inverse = team.product(slope, inverse);
            d_u = team.product(d_inverse, s);
            d_u = d_u + team.product(inverse, d_s);
            u = team.product(inverse, s);
            if (team.norm(u) > 64.0) {
                d_eliminated = -0.375 * d_s + d_e;
                eliminated = -0.375 * s + e + identity;
                inverse = team.invert(eliminated);
                right = -d_eliminated;
                slope = team.product(inverse, right);
                d_inverse = team.product(slope, inverse);
                d_other = team.product(d_inverse, s);
                d_other = d_other + team.product(inverse, d_s);
                other = team.product(inverse, s);
                if (team.norm(other) < team.norm(u)) {
                    weight = -0.375;
                    d_u = d_other;
                    u = other;
                }
            }
            d_s = d_u;
            s = u;
            d_e = -weight * d_u;
            e = -weight * u;
        }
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
    d_eliminated = d_e;
    eliminated = e + identity;
    inverse = team.invert(eliminated);
    right = -d_eliminated;
    slope = team.product(inverse, right);
    d_inverse = team.product(slope, inverse);
    d_f = team.product(d_inverse, s);
    d_f = d_f + team.product(inverse, d_s);
    f = team.product(inverse, s);
    if (!(team.norm(f) <= LARGEST)) return false;
    if (!(team.norm(d_f) <= LARGEST)) return false;
    value = f;
    derivative = d_f;
    return true;
}
#if MATFUN_FUNCTION == 16
#define routine of_tan
#endif
#endif

#if MATFUN_FUNCTION == 17 && MATFUN_DERIVATIVE == 0 && MATFUN_ROUTINE_BITS > 24
// tanh(A).
__device__ inline bool of_tanh(const Team &team, const Matrix &a, const Matrix &, Matrix &value, Matrix &) {
    const Matrix identity = team.identity();
    Matrix e, eliminated, f, falling, inverse, left, other, p2, p3, p4, p5, part, q, right, rising, s, u, x, y, y2;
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

    // Undo each halving. Once the cosine has grown, divide the pair first.
    real growth = 0.0;
    #pragma unroll 1
    for (int step = 0; step < steps; ++step) {
        if (team.norm(e) + growth > 8.0) {
            growth = 16.0;
            real weight = 0.5;
            eliminated = 0.5 * s + e + identity;
            inverse = team.invert(eliminated);
            u = team.product(inverse, s);
            if (team.norm(u) > 64.0) {
                eliminated = -0.375 * s + e + identity;
                inverse = team.invert(eliminated);
                other = team.product(inverse, s);
                if (team.norm(other) < team.norm(u)) {
                    weight = -0.375;
                    u = other;
                }
            }
            s = u;
            e = -weight * u;
        }
        part = 0.5 * e + 0.5 * s;
        rising = team.product(part, part);
        part = 0.5 * e - 0.5 * s;
        falling = team.product(part, part);
        e = 2.0 * rising + 2.0 * falling + 2.0 * e;
        s = 2.0 * rising - 2.0 * falling + 2.0 * s;
    }
    eliminated = e + identity;
    inverse = team.invert(eliminated);
    f = team.product(inverse, s);
    if (!(team.norm(f) <= LARGEST)) return false;
    value = f;
    return true;
}
#if MATFUN_FUNCTION == 17
#define routine of_tanh
#endif
#endif

#if MATFUN_FUNCTION == 17 && MATFUN_DERIVATIVE == 1 && MATFUN_ROUTINE_BITS > 24
// tanh(A). After that comes the Frechet derivative in the direction d_a.
__device__ inline bool of_tanh(const Team &team, const Matrix &a, const Matrix &d_a, Matrix &value, Matrix &derivative) {
    const Matrix identity = team.identity();
    Matrix d_e, d_eliminated, d_f, d_falling, d_inverse, d_left, d_other, d_p2, d_p3, d_p4, d_p5, d_part, d_q, d_right, d_rising, d_s, d_u, d_x, d_y, d_y2, e, eliminated, f, falling, inverse, left, other, p2, p3, p4, p5, part, q, right, rising, s, slope, u, x, y, y2;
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

    // Undo each halving. Once the cosine has grown, divide the pair first.
    real growth = 0.0;
    #pragma unroll 1
    for (int step = 0; step < steps; ++step) {
        if (team.norm(e) + growth > 8.0) {
            growth = 16.0;
            real weight = 0.5;
            d_eliminated = 0.5 * d_s + d_e;
            eliminated = 0.5 * s + e + identity;
            inverse = team.invert(eliminated);
            right = -d_eliminated;
            slope = team.product(inverse, right);
            d_inverse = team.product(slope, inverse);
            d_u = team.product(d_inverse, s);
            d_u = d_u + team.product(inverse, d_s);
            u = team.product(inverse, s);
            if (team.norm(u) > 64.0) {
                d_eliminated = -0.375 * d_s + d_e;
                eliminated = -0.375 * s + e + identity;
                inverse = team.invert(eliminated);
                right = -d_eliminated;
                slope = team.product(inverse, right);
                d_inverse = team.product(slope, inverse);
                d_other = team.product(d_inverse, s);
                d_other = d_other + team.product(inverse, d_s);
                other = team.product(inverse, s);
                if (team.norm(other) < team.norm(u)) {
                    weight = -0.375;
                    d_u = d_other;
                    u = other;
                }
            }
            d_s = d_u;
            s = u;
            d_e = -weight * d_u;
            e = -weight * u;
        }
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
    d_eliminated = d_e;
    eliminated = e + identity;
    inverse = team.invert(eliminated);
    right = -d_eliminated;
    slope = team.product(inverse, right);
    d_inverse = team.product(slope, inverse);
    d_f = team.product(d_inverse, s);
    d_f = d_f + team.product(inverse, d_s);
    f = team.product(inverse, s);
    if (!(team.norm(f) <= LARGEST)) return false;
    if (!(team.norm(d_f) <= LARGEST)) return false;
    value = f;
    derivative = d_f;
    return true;
}
#if MATFUN_FUNCTION == 17
#define routine of_tanh
#endif
#endif

#if (MATFUN_FUNCTION == 18 || MATFUN_FUNCTION == FUNCTION_POWER) && MATFUN_DERIVATIVE == 0 && MATFUN_ROUTINE_BITS > 24
// the principal logarithm of A.
__device__ inline bool of_log(const Team &team, const Matrix &a, const Matrix &, Matrix &value, Matrix &) {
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
#if MATFUN_FUNCTION == 18
#define routine of_log
#endif
#endif

#if (MATFUN_FUNCTION == 18 || MATFUN_FUNCTION == FUNCTION_POWER) && MATFUN_DERIVATIVE == 1 && MATFUN_ROUTINE_BITS > 24
// the principal logarithm of A. After that comes the Frechet derivative in the direction d_a.
__device__ inline bool of_log(const Team &team, const Matrix &a, const Matrix &d_a, Matrix &value, Matrix &derivative) {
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
#if MATFUN_FUNCTION == 18
#define routine of_log
#endif
#endif

#if (MATFUN_FUNCTION == 19 || MATFUN_FUNCTION == FUNCTION_POWER) && MATFUN_DERIVATIVE == 0 && MATFUN_ROUTINE_BITS > 24
// the principal square root Y of A.
__device__ inline bool of_sqrt(const Team &team, const Matrix &a, const Matrix &, Matrix &value, Matrix &) {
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
#if MATFUN_FUNCTION == 19
#define routine of_sqrt
#endif
#endif

#if (MATFUN_FUNCTION == 19 || MATFUN_FUNCTION == FUNCTION_POWER) && MATFUN_DERIVATIVE == 1 && MATFUN_ROUTINE_BITS > 24
// the principal square root Y of A. After that comes the Frechet derivative in the direction d_a.
__device__ inline bool of_sqrt(const Team &team, const Matrix &a, const Matrix &d_a, Matrix &value, Matrix &derivative) {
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
#if MATFUN_FUNCTION == 19
#define routine of_sqrt
#endif
#endif

#if MATFUN_FUNCTION == 20 && MATFUN_DERIVATIVE == 0 && MATFUN_ROUTINE_BITS > 24
// the inverse of the principal square root Y of A.
__device__ inline bool of_inverse_sqrt(const Team &team, const Matrix &a, const Matrix &, Matrix &value, Matrix &) {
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
#if MATFUN_FUNCTION == 20
#define routine of_inverse_sqrt
#endif
#endif

#if MATFUN_FUNCTION == 20 && MATFUN_DERIVATIVE == 1 && MATFUN_ROUTINE_BITS > 24
// the inverse of the principal square root Y of A. After that comes the Frechet derivative in the direction d_a.
__device__ inline bool of_inverse_sqrt(const Team &team, const Matrix &a, const Matrix &d_a, Matrix &value, Matrix &derivative) {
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
#if MATFUN_FUNCTION == 20
#define routine of_inverse_sqrt
#endif
#endif

#if MATFUN_FUNCTION == 22 && MATFUN_DERIVATIVE == 0 && MATFUN_ROUTINE_BITS > 24
// the polar factor of A.
__device__ inline bool of_polar(const Team &team, const Matrix &a, const Matrix &, Matrix &value, Matrix &) {
    const Matrix identity = team.identity();
    Matrix adjoint, m, m2, next, rest, right, x;
    const real norm_a = team.norm(a);
    if (!(norm_a <= LARGEST)) return false;
    const real factor = 1.0 / (norm_a + SMALLEST_NORMAL);
    x = factor * a;
    adjoint = team.adjoint(x);
    m = team.product(adjoint, x);
    const real share = 1.0 / team.norm(m);
    x = sqrt(share) * x;
    m = share * m;
    real gap = 1.0;
    #pragma unroll 1
    for (int raise = 0; raise < 117 && gap > 0.25; ++raise) {
        m2 = team.product(m, m);
        right = 0.375 * m2 - 1.25 * m + 1.875 * identity;
        next = team.product(x, right);
        x = next;
        adjoint = team.adjoint(x);
        m = team.product(adjoint, x);
        rest = m - identity;
        gap = team.norm(rest);
    }
    if (!(gap <= 0.25)) return false;

    // Each further step at least squares the error, also that of a derivative.
    real excess = 2.0;
    #pragma unroll 1
    for (int finish = 0; finish < 5 && excess > 1.0; ++finish) {
        m2 = team.product(m, m);
        right = 0.375 * m2 - 1.25 * m + 1.875 * identity;
        next = team.product(x, right);
        x = next;
        adjoint = team.adjoint(x);
        m = team.product(adjoint, x);
        gap = gap * gap;
        excess = gap / EPSILON;
    }
    value = x;
    return true;
}
#if MATFUN_FUNCTION == 22
#define routine of_polar
#endif
#endif

#if MATFUN_FUNCTION == 22 && MATFUN_DERIVATIVE == 1 && MATFUN_ROUTINE_BITS > 24
// the polar factor of A. After that comes the Frechet derivative in the direction d_a.
__device__ inline bool of_polar(const Team &team, const Matrix &a, const Matrix &d_a, Matrix &value, Matrix &derivative) {
    const Matrix identity = team.identity();
    Matrix adjoint, d_adjoint, d_m, d_m2, d_next, d_right, d_x, direction, m, m2, next, rest, right, x;
    const real norm_a = team.norm(a);
    if (!(norm_a <= LARGEST)) return false;
    const real norm_d_a = team.norm(d_a);
    if (!(norm_d_a <= LARGEST)) return false;

    // A direction of the size of a keeps each derivative in the range of its matrix.
    const real stretch = sqrt(norm_a + SMALLEST_NORMAL) / sqrt(norm_d_a + SMALLEST_NORMAL);
    const real shrink = 1.0 / stretch;
    direction = stretch * d_a;
    direction = stretch * direction;
    const real factor = 1.0 / (norm_a + SMALLEST_NORMAL);
    d_x = factor * direction;
    x = factor * a;
    d_adjoint = team.adjoint(d_x);
    adjoint = team.adjoint(x);
    d_m = team.product(d_adjoint, x);
    d_m = d_m + team.product(adjoint, d_x);
    m = team.product(adjoint, x);
    const real share = 1.0 / team.norm(m);
    d_x = sqrt(share) * d_x;
    x = sqrt(share) * x;
    d_m = share * d_m;
    m = share * m;
    real gap = 1.0;
    #pragma unroll 1
    for (int raise = 0; raise < 117 && gap > 0.25; ++raise) {
        d_m2 = team.product(d_m, m);
        d_m2 = d_m2 + team.product(m, d_m);
        m2 = team.product(m, m);
        d_right = 0.375 * d_m2 - 1.25 * d_m;
        right = 0.375 * m2 - 1.25 * m + 1.875 * identity;
        d_next = team.product(d_x, right);
        d_next = d_next + team.product(x, d_right);
        next = team.product(x, right);
        d_x = d_next;
        x = next;
        d_adjoint = team.adjoint(d_x);
        adjoint = team.adjoint(x);
        d_m = team.product(d_adjoint, x);
        d_m = d_m + team.product(adjoint, d_x);
        m = team.product(adjoint, x);
        rest = m - identity;
        gap = team.norm(rest);
    }
    if (!(gap <= 0.25)) return false;

    // Each further step at least squares the error, also that of a derivative.
    real excess = 2.0;
    #pragma unroll 1
    for (int finish = 0; finish < 5 && excess > 1.0; ++finish) {
        d_m2 = team.product(d_m, m);
        d_m2 = d_m2 + team.product(m, d_m);
        m2 = team.product(m, m);
        d_right = 0.375 * d_m2 - 1.25 * d_m;
        right = 0.375 * m2 - 1.25 * m + 1.875 * identity;
        d_next = team.product(d_x, right);
        d_next = d_next + team.product(x, d_right);
        next = team.product(x, right);
        d_x = d_next;
        x = next;
        d_adjoint = team.adjoint(d_x);
        adjoint = team.adjoint(x);
        d_m = team.product(d_adjoint, x);
        d_m = d_m + team.product(adjoint, d_x);
        m = team.product(adjoint, x);
        gap = gap * gap;
        excess = gap / EPSILON;
    }
    d_x = shrink * d_x;
    d_x = shrink * d_x;
    if (!(team.norm(d_x) <= LARGEST)) return false;
    value = x;
    derivative = d_x;
    return true;
}
#if MATFUN_FUNCTION == 22
#define routine of_polar
#endif
#endif

#if MATFUN_FLOOR && defined(MATFUN_RETRY) && MATFUN_DERIVATIVE == 0
// A, with its smaller eigenvalues raised to the floor.
__device__ inline bool raised(const Team &team, const Matrix &a, const Matrix &, Matrix &value, Matrix &) {
    const Matrix identity = team.identity();
    Matrix b, f, m2, next, right, s, s2;
    const real norm_a = team.norm(a);
    if (!(norm_a <= LARGEST)) return false;
    b = a - team.floor * identity;
    const real factor = 1.0 / (team.norm(b) + SMALLEST_NORMAL);
    s = factor * b;
    real gap = 1.0;
    #pragma unroll 1
    for (int pass = 0; pass < 13 && gap > 0.25; ++pass) {
        s2 = team.product(s, s);
        m2 = team.product(s2, s2);
        right = 8.307929207903845 * m2 - 11.446450533824102 * s2 + 4.079381890095413 * identity;
        next = team.product(s, right);
        s = next;
        s2 = team.product(s, s);
        m2 = team.product(s2, s2);
        right = 8.210733287589438 * m2 - 11.334403960969984 * s2 + 4.065221672466812 * identity;
        next = team.product(s, right);
        s = next;
        s2 = team.product(s, s);
        m2 = team.product(s2, s2);
        right = 5.925656305722861 * m2 - 8.66454268111569 * s2 + 3.6963003349998913 * identity;
        next = team.product(s, right);
        s = next;
        s2 = team.product(s, s);
        m2 = team.product(s2, s2);
        right = 1.9067190507058076 * m2 - 3.633281693622966 * s2 + 2.710470476021902 * identity;
        next = team.product(s, right);
        s = next;
        s2 = team.product(s, s);
        m2 = team.product(s2, s2);
        right = 0.375 * m2 - 1.25 * s2 + 1.875 * identity;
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
        m2 = team.product(s2, s2);
        right = 0.375 * m2 - 1.25 * s2 + 1.875 * identity;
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
    Matrix b, d_b, d_f, d_m2, d_next, d_right, d_s, d_s2, f, m2, next, right, s, s2;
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
        d_m2 = team.product(d_s2, s2);
        d_m2 = d_m2 + team.product(s2, d_s2);
        m2 = team.product(s2, s2);
        d_right = 8.307929207903845 * d_m2 - 11.446450533824102 * d_s2;
        right = 8.307929207903845 * m2 - 11.446450533824102 * s2 + 4.079381890095413 * identity;
        d_next = team.product(d_s, right);
        d_next = d_next + team.product(s, d_right);
        next = team.product(s, right);
        d_s = d_next;
        s = next;
        d_s2 = team.product(d_s, s);
        d_s2 = d_s2 + team.product(s, d_s);
        s2 = team.product(s, s);
        d_m2 = team.product(d_s2, s2);
        d_m2 = d_m2 + team.product(s2, d_s2);
        m2 = team.product(s2, s2);
        d_right = 8.210733287589438 * d_m2 - 11.334403960969984 * d_s2;
        right = 8.210733287589438 * m2 - 11.334403960969984 * s2 + 4.065221672466812 * identity;
        d_next = team.product(d_s, right);
        d_next = d_next + team.product(s, d_right);
        next = team.product(s, right);
        d_s = d_next;
        s = next;
        d_s2 = team.product(d_s, s);
        d_s2 = d_s2 + team.product(s, d_s);
        s2 = team.product(s, s);
        d_m2 = team.product(d_s2, s2);
        d_m2 = d_m2 + team.product(s2, d_s2);
        m2 = team.product(s2, s2);
        d_right = 5.925656305722861 * d_m2 - 8.66454268111569 * d_s2;
        right = 5.925656305722861 * m2 - 8.66454268111569 * s2 + 3.6963003349998913 * identity;
        d_next = team.product(d_s, right);
        d_next = d_next + team.product(s, d_right);
        next = team.product(s, right);
        d_s = d_next;
        s = next;
        d_s2 = team.product(d_s, s);
        d_s2 = d_s2 + team.product(s, d_s);
        s2 = team.product(s, s);
        d_m2 = team.product(d_s2, s2);
        d_m2 = d_m2 + team.product(s2, d_s2);
        m2 = team.product(s2, s2);
        d_right = 1.9067190507058076 * d_m2 - 3.633281693622966 * d_s2;
        right = 1.9067190507058076 * m2 - 3.633281693622966 * s2 + 2.710470476021902 * identity;
        d_next = team.product(d_s, right);
        d_next = d_next + team.product(s, d_right);
        next = team.product(s, right);
        d_s = d_next;
        s = next;
        d_s2 = team.product(d_s, s);
        d_s2 = d_s2 + team.product(s, d_s);
        s2 = team.product(s, s);
        d_m2 = team.product(d_s2, s2);
        d_m2 = d_m2 + team.product(s2, d_s2);
        m2 = team.product(s2, s2);
        d_right = 0.375 * d_m2 - 1.25 * d_s2;
        right = 0.375 * m2 - 1.25 * s2 + 1.875 * identity;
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
        d_m2 = team.product(d_s2, s2);
        d_m2 = d_m2 + team.product(s2, d_s2);
        m2 = team.product(s2, s2);
        d_right = 0.375 * d_m2 - 1.25 * d_s2;
        right = 0.375 * m2 - 1.25 * s2 + 1.875 * identity;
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

#define IS_EXPONENTIAL (MATFUN_FUNCTION < FUNCTION_COS)
#define IS_TRIGONOMETRIC (MATFUN_FUNCTION >= FUNCTION_COS && MATFUN_FUNCTION < FUNCTION_LOG)
#define IS_TANGENT (MATFUN_FUNCTION == FUNCTION_TAN || MATFUN_FUNCTION == FUNCTION_TANH)
#define IS_POLAR (MATFUN_FUNCTION == FUNCTION_POLAR)
#define IS_DEFINITE (MATFUN_FUNCTION >= FUNCTION_LOG && !IS_POLAR)
#define HAS_SCHEME (MATFUN_FUNCTION < FUNCTION_LOG)
// The ε of the working precision.
#define WORKING_EPSILON fmin(STORED_EPSILON, real(0x1p-23))

#if MATFUN_FUNCTION == FUNCTION_POWER
// MATFUN_ROOTS = ±k stands for the exponent ±2^-k. Any other takes the exponential of a logarithm, which magnifies
// the errors of that, and so only wider arithmetic serves.
__device__ inline bool routine(const Team &team, const Matrix &a, const Matrix &d_a, Matrix &f, Matrix &slope) {
#if MATFUN_ROOTS
    f = a, slope = d_a;
#pragma unroll 1
    for (int k = 0; k < (MATFUN_ROOTS < 0 ? -(MATFUN_ROOTS) : MATFUN_ROOTS); ++k) {
        if (!of_sqrt(team, Matrix(f), Matrix(slope), f, slope)) return false;
    }
    if (MATFUN_ROOTS < 0) f = team.invert(f);
    if (MATFUN_ROOTS < 0 && MATFUN_DERIVATIVE) slope = -team.product(team.product(f, slope), f);
    return true;
#else
    // A = 2^bits·X, as the rounding of a large logarithm would cost the power its digits.
    const int bits = ilogb(fmin(team.norm(a) + SMALLEST_NORMAL, LARGEST)) / 4 * 4;
    if (!of_log(team, each([&](int k) { return ldexp(a.at[k], -bits); }), d_a, f, slope)) return false;
    const auto times_exponent = [&](const Matrix &x) { return real(team.exponent[0]) * x + real(team.exponent[1]) * x; };
    if (!of_exp(team, times_exponent(f), times_exponent(slope), f, slope)) return false;
    const bool has_digits = bits == 0 || team.norm(f) >= SMALLEST_NORMAL / EPSILON;
    const double whole = fmin(fmax(rint(bits * team.exponent[0]), -1e4), 1e4);
    const real factor = real(exp2(fma(double(bits), team.exponent[0], -whole) + bits * team.exponent[1]));
    EACH_OWN(k) f.at[k] = ldexp(factor * f.at[k], int(whole)), slope.at[k] = ldexp(factor * slope.at[k], int(whole) - bits);
    return has_digits;
#endif
}
#endif

__device__ inline bool is_stored(const Team &team, int k) { return !IS_POLAR || team.column(k) < team.rank; }

__device__ inline Matrix load(const Team &team, const stored *member) {
    return each([&](int k) { return is_stored(team, k) ? widen(member[team.index(k)]) : entry{}; });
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
    EACH_OWN(k) if (is_stored(team, k)) member[team.index(k)] = stands ? narrow(result.at[k]) : failed_entry();
    return stands;
}

#ifndef MATFUN_RETRY
// Whether the working precision may serve. If small entries need more halvings than the routine plans, it sets them.
__device__ inline bool is_easy(Team &team, const Matrix &a, real norm) {
#if IS_POLAR || MATFUN_FUNCTION == FUNCTION_POWER && !MATFUN_ROOTS
    return IS_POLAR;
#elif IS_DEFINITE
    const real most = team.largest([&](int k) { return size(a.at[k]); });
    const real least = team.least([&](int k) { return team.on_diagonal(k) ? re(a.at[k]) : most; });
    // A floor must hold no eigenvalue.
    return norm <= LARGEST && most <= real(MOST_GRADING) * least && is_hermitian(team, a) &&
           (!MATFUN_FLOOR || team.floor * team.norm(team.invert(a)) <= 1);
#else
#if IS_TRIGONOMETRIC || MATFUN_DERIVATIVE
    // An entry that is d steps away starts at the power d, and in a derivative the walks are twice as long.
    if (team.evenness(a, Matrix{}) < real(0x1p-9)) {
        team.spare = MATFUN_DERIVATIVE + (IS_TRIGONOMETRIC ? ilogb(real(team.n)) + 1 : 0);
    }
#endif
    return norm <= real(MATFUN_FUNCTION == FUNCTION_EXP ? TAME_NORM : IS_TANGENT ? 2 : HARMLESS_NORM);
#endif
}

// Whether the value F of an easy argument of this norm shows that it has lost nothing.
__device__ inline bool is_sure(const Team &team, const Matrix &f, real norm) {
#if MATFUN_FUNCTION == FUNCTION_EXP
    // Far from normal, the result dwarfs its trace.
    return norm <= real(HARMLESS_NORM) || team.norm(f) <= real(TAME_RESULT) * team.n * fabs(team.mean(f));
#elif IS_TANGENT
    // The inverse of the cosine has the square I ± F², so the division has been harmless.
    return team.norm(f) <= 4;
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
    const int row = team.row(0), column = team.column(0);
    if (HAS_SCHEME) {
        find_diagonal(member, team.n, IS_EXPONENTIAL, shared_diagonal);
        find_units(member, team.n, !MATFUN_DERIVATIVE && team.norm(load(team, member)) > BALANCED_FROM, shared_units);
    }
    const int change = HAS_SCHEME ? shared_units[column] - shared_units[row] : 0;
    // The routine needs all the registers, so nothing that can be read again is kept across it.
    const auto argument = [&] {
        return Matrix{{HAS_SCHEME && row == column ? shared_diagonal[row] : ldexp(load(team, member).at[0], change)}};
    };
    const Matrix a = argument();

    const real norm = team.norm(a), spread = team.largest([&](int) { return real(change); });
    team.spare = 6 + int(fmin(spread / 12, real(64))) + (MATFUN_BITS == 106 && norm > 1 ? int(fmin(log2(norm), real(44))) : 0);
#if MATFUN_FLOOR || IS_POLAR
    bool stands = IS_POLAR || is_hermitian(team, a);
#elif IS_DEFINITE
    // A matrix that a rounding of its entries could make singular counts as that, whatever its units.
    const Matrix inverse = team.from(a, team.invert(a), [&](const entry *x, const entry *z, int i, int j) {
        const int n = team.n;
        return sqrt(size(x[i * (n + 1)])) * sqrt(size(x[j * (n + 1)])) * z[i + j * n];
    });
    bool stands = is_hermitian(team, a) && team.norm(inverse) * WORKING_EPSILON <= real(SINGULAR);
#else
    // Rounding may damp a rotation in both runs alike, so the norm must leave them digits.
    bool stands = norm * EPSILON < real(0x1p-16);
#endif
    shared_results[0][threadIdx.x] = shared_results[1][threadIdx.x] = shared_results[2][threadIdx.x] = entry{};
#pragma unroll 1
    for (int run = 0; run < 2 && stands; ++run) {
        Matrix x = argument(), dx = MATFUN_DERIVATIVE ? load(team, direction) : x, f{}, slope{};
        // This exceeds the rounding errors of the other run.
        if (run == 0) x.at[0] = nudged(x.at[0], 64 * EPSILON, row, column);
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
    least = fmax(least, team.norm(kept(2))) * team.norm(load(team, direction)) / (HAS_SCHEME ? fmax(norm, real(1)) : norm);
#endif
#if IS_TANGENT
    // At a distance d from a pole the tangent is 1/d, and rounding moves an eigenvalue by ε·‖A‖.
    const real largest = sqrt(team.n * fabs(team.mean(team.product(kept(2), kept(2)))));
    stands = stands && largest * fmin(4 * WORKING_EPSILON * norm, sqrt(WORKING_EPSILON)) < 1;
#endif
    const real extent = fmax(team.norm(found), fmax(real(LEAST_SHARE) * least, STORED_NORMAL));
    stands = stands && team.norm(found - other) <= fmax(2 * STORED_EPSILON, real(AGREEMENT)) * extent;
    return store(team, load(team, member), found, stands, result);
}
#endif

// results[k] ← f(members[k]) for `count` matrices of size n ≤ 16, back to back and all by rows or all by columns.
// With MATFUN_DERIVATIVE they get the derivatives in the `directions`. No result overlaps an argument.
// With MATFUN_FLOOR, smaller eigenvalues count as the positive `floor` in a logarithm or a root.
// A power has the `exponent` plus its `rest`. Only the polar factor reads `columns`, for members of n rows, by rows.
// A member without a result gets NaN throughout. Unless `statuses` is null, it gets 1 there, and the others 0.
//
// Launch it with n² threads in each of `count` blocks, for the longer side n, or with MATFUN_SIZE a thread for each
// member. With MATFUN_RETRY it takes n² threads in any number of blocks, and leaves alone the results that are not NaN.
extern "C" __global__ __launch_bounds__(MOST_THREADS, 1) void matfun_batch(
    const stored *members, const stored *directions, stored *results, int *statuses, unsigned long long count, int n,
    int columns, double floor, double exponent, double rest) {
#ifdef MATFUN_ROWS
    n = MATFUN_ROWS;
#endif
    // A wide matrix counts as its transpose.
    const bool is_by_rows = IS_POLAR && n > columns;
    const Team team(IS_POLAR && !is_by_rows ? columns : n, !IS_POLAR ? 0 : is_by_rows ? columns : n, is_by_rows, floor, exponent, rest);
    const auto work_on = [&](unsigned long long member) {
        const unsigned long long at = member * team.n * team.rank;
        const bool stands = compute(team, members + at, MATFUN_DERIVATIVE ? directions + at : members, results + at);
        if (statuses && team.row(0) + team.column(0) == 0) statuses[member] = !stands;
    };
#if defined(MATFUN_RETRY)
    const auto is_left = [&](unsigned long long member) { return !is_finite(widen(results[member * team.n * team.rank])); };
    bool has_work = false;
    // A thread has several reads under way at once, as this pass is all that most launches do.
    const unsigned long long step = 1ull * blockDim.x * gridDim.x;
    for (auto first = blockIdx.x + 1ull * threadIdx.x * gridDim.x; first < count; first += 8 * step) {
#pragma unroll
        for (int k = 0; k < 8; ++k) has_work |= is_left(first + k * step < count ? first + k * step : first);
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
