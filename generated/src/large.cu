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

// What a group of matrices needs beside cuBLAS. The runtime's algorithms call these, with one plan for the group.
//
// Each kernel takes the same number of blocks for each member. One that works on entries takes any number, of any
// threads. One that works on columns takes a block for every COLUMNS of them, with a multiple of COLUMNS threads.

constexpr int MOST_SOURCES = 10, MOST_TARGETS = 3, COLUMNS = 8;

// An entry of a slot. Only the kernels that take this type serve matrices in f16.
#if MATFUN_BITS == 11
struct cell {
    unsigned short bits;

    __device__ operator float() const { return from_half(bits); }
    __device__ void operator=(float value) { bits = to_half(value); }
};
#else
typedef entry cell;
#endif

// A member has `rows` × `columns` entries by columns, which are fewer than 2³², and lies `stride` after the last.
struct Shape {
    unsigned long long rows, columns, stride, blocks;

    __device__ unsigned member() const { return blockIdx.x / unsigned(blocks); }
    __device__ unsigned block() const { return blockIdx.x % unsigned(blocks); }
    template <class T> __device__ T *own(T *matrices) const { return matrices + member() * stride; }
    template <class T> __device__ T *own_vector(T *vectors) const { return vectors + member() * columns; }

    __device__ unsigned lanes() const { return blockDim.x / COLUMNS; }
    __device__ unsigned column() const { return block() * COLUMNS + threadIdx.x / lanes(); }
    __device__ bool leads() const { return threadIdx.x % lanes() == 0 && column() < columns; }
};

#define EACH_INDEX(index, count) \
    for (auto index = 1ull * shape.block() * blockDim.x + threadIdx.x; index < count; index += shape.blocks * blockDim.x)
#define EACH_ENTRY(index) EACH_INDEX(index, shape.rows * shape.columns)
#define EACH_ROW(row) for (unsigned row = threadIdx.x % shape.lanes(); column < shape.columns && row < shape.rows; row += shape.lanes())

// Gives the thread that leads a column the reduction of its lanes' values.
template <class How, class T> __device__ T down(const Shape &shape, T value) {
    __shared__ T values[MOST_THREADS];
    values[threadIdx.x] = value;
    __syncthreads();
    for (unsigned lane = 1; shape.leads() && lane < shape.lanes(); ++lane) value = How::of(value, values[threadIdx.x + lane]);
    __syncthreads();
    return value;
}

// A kernel reports FACTS numbers of each member, as the bits of doubles that are not negative. They start at zero and
// only rise, so the order of the threads does not count. NaN is above all.
constexpr int FACTS = 8;
typedef unsigned long long Fact;

__device__ inline void report(const Shape &shape, Fact *facts, int which, double value) {
    if (value != 0) atomicMax(facts + 1ull * shape.member() * FACTS + which, Fact(__double_as_longlong(fabs(value))));
}
template <class How> __device__ void report_column(const Shape &shape, Fact *facts, int which, real value) {
    value = down<How>(shape, value);
    if (shape.leads()) report(shape, facts, which, value);
}

// The caller's matrices, of which the group has those in `list`, or with null the first.
struct Members {
    stored *matrices;
    const unsigned *list;

    __device__ stored *own(const Shape &shape) const {
        return matrices + (list ? list[shape.member()] : shape.member()) * shape.rows * shape.columns;
    }
};

// On columns. The facts are the norm, the number of entries from the first that is not finite to the end, the same for
// the first that is not Hermitian, whether it is no matrix of rates, how far a relative change of the entries can move an
// eigenvalue, the largest entry, and the inverse of the least on the diagonal. A rectangle has only the first two and the sixth.
extern "C" __global__ void matfun_survey(Shape shape, Members members, Fact *facts) {
    const stored *a = members.own(shape);
    const unsigned column = shape.column(), n = shape.columns, length = shape.rows * n;
    real norm = 0, sensitivity = 0, most = 0;
    unsigned fault = 0, skew = 0;
    bool has_others = false;
    EACH_ROW(row) {
        const unsigned place = row + column * unsigned(shape.rows);
        const entry z = widen(a[place]);
        norm += size(z), most = fmax(most, size(z));
        if (fault == 0 && !is_finite(z)) fault = length - place;
        if (shape.rows != n) continue;
        const entry mirror = widen(a[column + row * n]);
        if (skew == 0 && !mirrors(z, mirror, widen(a[row * (n + 1)]), widen(a[column * (n + 1)]))) skew = length - place;
        has_others |= row != column && !is_rate(z);
        sensitivity += sqrt(size(z)) * sqrt(size(mirror));
        if (row == column) report(shape, facts, 6, 1 / double(size(z)));
    }
    report_column<Sum>(shape, facts, 0, norm), report_column<Sum>(shape, facts, 4, sensitivity);
    report_column<Largest>(shape, facts, 5, most), report(shape, facts, 1, fault);
    // Most matrices have these in every column, and the first says enough.
    const Fact *known = facts + 1ull * shape.member() * FACTS;
    if (skew > __longlong_as_double(__ldcg(known + 2))) report(shape, facts, 2, skew);
    if (has_others && __ldcg(known + 3) == 0) report(shape, facts, 3, 1);
}

// On entries, for square members. The facts are whether a column does not sum to zero, and the same for a row.
extern "C" __global__ void matfun_find_sums(Shape shape, Members members, Fact *facts) {
    const unsigned n = shape.columns;
    EACH_INDEX(line, 2ull * n) {
        const unsigned k = line % n, is_row = line / n;
        entry sum{}, errors{};
        for (unsigned other = 0; other < n; ++other) {
            const entry term = widen(members.own(shape)[is_row ? k + other * n : other + k * n]);
            const entry next = sum + term, taken = next - sum;
            errors = errors + ((sum - (next - taken)) + (term - taken)), sum = next;
        }
        report(shape, facts, is_row, !closes(sum + errors, widen(members.own(shape)[k * (n + 1)]), n));
    }
}

// The changes that ready a square argument for wider arithmetic: n entries and 2n units for each member, or null.
struct Changes {
    entry *diagonals;
    int *units;

    __device__ int bits(const Shape &shape, unsigned row, unsigned column) const {
        const unsigned long long first = 2 * shape.member() * shape.columns;
        return units ? units[first + column] - units[first + row] : 0;
    }
};

// One block for each member. The fact is log₂ cond(D).
extern "C" __global__ void matfun_prepare(Shape shape, Members members, Changes changes, int keeps_sums, int balances,
                                          Fact *facts) {
    int *units = changes.units + 2 * shape.member() * shape.columns, spread = 0;
    find_diagonal(members.own(shape), shape.columns, keeps_sums, shape.own_vector(changes.diagonals));
    find_units(members.own(shape), shape.columns, balances, units);
    for (unsigned row = threadIdx.x; row < shape.columns; row += blockDim.x) {
        for (unsigned column = 0; column < shape.columns; ++column) {
            if (units[column] - units[row] > spread) spread = units[column] - units[row];
        }
    }
    report(shape, facts, 0, spread);
}

// On entries, as are all that follow but where they say otherwise. It multiplies by 2^bits.
extern "C" __global__ void matfun_load(Shape shape, cell *target, Members members, Changes changes, int bits, double nudge) {
    EACH_ENTRY(index) {
        const unsigned row = unsigned(index) % unsigned(shape.rows), column = unsigned(index) / unsigned(shape.rows);
        entry z = widen(members.own(shape)[index]);
        if (changes.units) z = row == column ? shape.own_vector(changes.diagonals)[row] : ldexp(z, changes.bits(shape, row, column));
        if (bits != 0) z = ldexp(z, bits);
        shape.own(target)[index] = nudge != 0 ? nudged(z, real(nudge), row, column) : z;
    }
}

// On columns. Writes the source, or NaN for null. The facts are whether an entry does not fit, and the norm. If it
// `compares` it writes nothing, and the third is the distance from what is there.
extern "C" __global__ void matfun_store(Shape shape, Members members, const cell *source, Changes changes, int keeps_signs,
                                        int compares, Fact *facts) {
    const unsigned column = shape.column();
    real fault = 0, norm = 0, gap = 0;
    EACH_ROW(row) {
        stored &place = members.own(shape)[row + column * shape.rows], value = failed_entry();
        if (source) {
            entry z = shape.own(source)[row + column * shape.rows];
            if (changes.units) z = ldexp(z, -changes.bits(shape, row, column));
            if (MATFUN_BITS == 11) z = real(1 / HALF_SCALE) * z;
            value = narrow(keeps_signs && is_stray(z) ? entry{} : z);
        }
        if (!is_finite(widen(value))) fault = 1;
        if (compares) gap += size(widen(value) - widen(place));
        else place = value;
        norm += size(widen(value));
    }
    report_column<Largest>(shape, facts, 0, fault), report_column<Sum>(shape, facts, 1, norm);
    if (compares) report_column<Sum>(shape, facts, 2, gap);
}

// Null stands for a matrix that is not used.
struct Sources {
    const cell *at[MOST_SOURCES];
};
struct Targets {
    cell *at[MOST_TARGETS];
};
struct Coefficients {
    real at[MOST_TARGETS][MOST_SOURCES];
};

// Forms up to three linear combinations in one pass. A target may be a source.
extern "C" __global__ void matfun_combine(Shape shape, Sources sources, Targets targets, Coefficients coefficients) {
    EACH_ENTRY(index) {
        entry sums[MOST_TARGETS] = {};
#pragma unroll
        for (int source = 0; source < MOST_SOURCES; ++source) {
            if (!sources.at[source]) continue;
            const entry value = shape.own(sources.at[source])[index];
#pragma unroll
            for (int k = 0; k < MOST_TARGETS; ++k) {
                if (coefficients.at[k][source] != 0) sums[k] = sums[k] + coefficients.at[k][source] * value;
            }
        }
#pragma unroll
        for (int k = 0; k < MOST_TARGETS; ++k) {
            if (targets.at[k]) shape.own(targets.at[k])[index] = sums[k];
        }
    }
}

// target ← left · right, plus the target with `add`, where cuBLAS is not needed or has no such arithmetic. Either factor
// may stand for its adjoint. The target is neither factor.
extern "C" __global__ void matfun_multiply(Shape shape, entry *target, const entry *left, const entry *right,
                                           unsigned inner, int left_is_adjoint, int right_is_adjoint, int add) {
    left = shape.own(left), right = shape.own(right);
    EACH_ENTRY(index) {
        const unsigned rows = shape.rows, row = unsigned(index) % rows, column = unsigned(index) / rows;
        entry sum{}, &value = shape.own(target)[index];
        for (unsigned k = 0; k < inner; ++k) {
            const entry x = left_is_adjoint ? conjugate(left[k + row * inner]) : left[row + k * rows];
            sum = sum + x * (right_is_adjoint ? conjugate(right[column + k * shape.columns]) : right[k + column * inner]);
        }
        value = add ? value + sum : sum;
    }
}

extern "C" __global__ void matfun_scale(Shape shape, entry *matrix, real factor_re, real factor_im) {
    EACH_ENTRY(index) shape.own(matrix)[index] = shape.own(matrix)[index] * make(factor_re, factor_im);
}

// matrix ← matrix + multiple · I, plus C unless `offset` is null.
extern "C" __global__ void matfun_add_diagonal(Shape shape, cell *matrix, const entry *offset, real multiple_re,
                                               real multiple_im) {
    EACH_INDEX(k, shape.columns) {
        cell &value = shape.own(matrix)[k * (shape.rows + 1)];
        value = value + make(offset ? re(shape.own_vector(offset)[k]) + multiple_re : multiple_re, multiple_im);
    }
}

// With a null matrix, C ← I.
extern "C" __global__ void matfun_move_offset(Shape shape, entry *matrix, entry *offset) {
    EACH_INDEX(k, shape.columns) {
        if (matrix) move_offset(shape.own(matrix)[k * (shape.rows + 1)], shape.own_vector(offset)[k]);
        else shape.own_vector(offset)[k] = make(1, 0);
    }
}

// Scales each column of E + C, or each row, to the sum 1.
extern "C" __global__ void matfun_keep_sums(Shape shape, entry *matrix, const entry *offset, int of_rows) {
    const unsigned n = shape.columns, step = of_rows ? n : 1;
    EACH_INDEX(k, n) {
        entry *line = shape.own(matrix) + k * (of_rows ? 1 : n), own = shape.own_vector(offset)[k], sum{};
        for (unsigned other = 0; other < n; ++other) sum = sum + line[other * step];
        const entry change = (make(1, 0) - own) - sum;
        for (unsigned other = 0; other < n; ++other) line[other * step] = line[other * step] + change * line[other * step];
        line[k * step] = line[k * step] + change * own;
    }
}

// target ← C·source + source·C.
extern "C" __global__ void matfun_cross_terms(Shape shape, entry *target, const entry *source, const entry *offset) {
    offset = shape.own_vector(offset);
    EACH_ENTRY(index) {
        const unsigned row = unsigned(index) % unsigned(shape.rows), column = unsigned(index) / unsigned(shape.rows);
        shape.own(target)[index] = (re(offset[row]) + re(offset[column])) * shape.own(source)[index];
    }
}

// One step of Gauss and Jordan's elimination with partial pivoting, on a matrix and on the right-hand sides. This
// half has one block for each member. It writes the step's column with the pivot first, as its reciprocal.
extern "C" __global__ void matfun_pivot(Shape shape, const entry *matrix, entry *factors, unsigned *rows, unsigned step) {
    __shared__ unsigned candidates[MOST_THREADS];
    const entry *pivots = shape.own(matrix) + step * shape.rows;
    unsigned best = step;
    for (unsigned k = step + threadIdx.x; k < shape.rows; k += blockDim.x) best = size(pivots[k]) > size(pivots[best]) ? k : best;
    candidates[threadIdx.x] = best;
    __syncthreads();
    best = step;
    for (unsigned k = 0; k < blockDim.x; ++k) best = size(pivots[candidates[k]]) > size(pivots[best]) ? candidates[k] : best;
    if (threadIdx.x == 0) rows[shape.member()] = best;
    EACH_INDEX(k, shape.rows) shape.own_vector(factors)[k] = k == step ? reciprocal(pivots[best]) : pivots[k == best ? step : k];
}

// The other half, on columns.
extern "C" __global__ void matfun_eliminate(Shape shape, entry *matrix, const entry *factors, const unsigned *rows,
                                            unsigned step) {
    const unsigned column = shape.column(), best = rows[shape.member()];
    factors = shape.own_vector(factors);
    entry *line = shape.own(matrix) + (column < shape.columns ? column : shape.block() * COLUMNS) * shape.rows;
    const entry top = factors[step] * line[best], displaced = line[step];
    __syncthreads();
    EACH_ROW(row) line[row] = row == step ? top : (row == best ? displaced : line[row]) - factors[row] * top;
}

// On columns. The facts are the norm, and whether an entry is not finite. Unless `units` is null, each row and each
// column counts times the root of its entry on that matrix's diagonal.
extern "C" __global__ void matfun_measure(Shape shape, const cell *matrix, const entry *units, Fact *facts) {
    const unsigned column = shape.column();
    const auto unit = [&](unsigned k) { return sqrt(size(shape.own(units)[k * (shape.rows + 1)])); };
    real norm = 0, fault = 0;
    EACH_ROW(row) {
        const entry z = shape.own(matrix)[row + column * shape.rows];
        norm += units ? unit(row) * size(z) * unit(column) : size(z);
        if (!is_finite(z)) fault = 1;
    }
    report_column<Sum>(shape, facts, 0, norm), report(shape, facts, 1, fault);
}

// On columns. The facts are the largest entry of |S| + weight·|square|, and the inverse of the least. The square is
// S·X, and may be small only as its terms cancel. So an entry below `enough` takes their sizes, as far as a thread has
// time for.
extern "C" __global__ void matfun_floor(Shape shape, const entry *s, const entry *square, const entry *x, real weight,
                                        real enough, Fact *facts) {
    const unsigned column = shape.column(), n = shape.rows;
    s = shape.own(s), square = shape.own(square), x = shape.own(x);
    real most = 0, minus_least = -LARGEST;
    unsigned terms_left = 2 * n;
    EACH_ROW(row) {
        const real own = size(s[row + column * n]), bound = own + weight * size(square[row + column * n]);
        real sum = own;
        for (unsigned k = 0; bound != 0 && fmax(sum, bound) < enough && k < n && terms_left != 0; ++k, --terms_left) {
            sum += weight * size(s[row + k * n]) * size(x[k + column * n]);
        }
        most = fmax(most, bound), minus_least = fmax(minus_least, -fmax(sum, bound));
    }
    report_column<Largest>(shape, facts, 0, most), minus_least = down<Largest>(shape, minus_least);
    if (shape.leads()) report(shape, facts, 1, 1 / double(minus_least));
}

// On columns, with one block for each member. The facts are the two parts of the diagonal's mean, with their signs.
extern "C" __global__ void matfun_mean(Shape shape, const entry *matrix, Fact *facts) {
    const unsigned column = threadIdx.x < shape.lanes() ? 0 : shape.columns;
    entry sum{};
    EACH_ROW(row) sum = sum + shape.own(matrix)[row * (shape.rows + 1)];
    sum = down<Sum>(shape, sum);
    if (threadIdx.x != 0) return;
    facts += 1ull * shape.member() * FACTS;
    facts[0] = __double_as_longlong(re(sum) / real(shape.rows)), facts[1] = __double_as_longlong(im(sum) / real(shape.rows));
}

// On columns. target ← matrixᵀ · source for vectors. If it `disturbs`, the matrix keeps only the sizes of its
// entries, and takes the signs that move an eigenvalue with this vector the most.
extern "C" __global__ void matfun_apply(Shape shape, entry *target, const entry *matrix, const entry *source, int disturbs) {
    const unsigned column = shape.column();
    source = shape.own_vector(source);
    entry sum{};
    EACH_ROW(row) {
        const entry z = shape.own(matrix)[row + column * shape.rows];
        sum = sum + (disturbs ? make(size(z) * size(source[row]), 0) : z * source[row]);
    }
    sum = down<Sum>(shape, sum);
    if (!shape.leads()) return;
    if (disturbs) sum = make(copysign(re(sum), re(source[column])), copysign(re(sum), im(source[column])));
    shape.own_vector(target)[column] = sum;
}
