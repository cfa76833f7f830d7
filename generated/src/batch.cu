// Emitted by `cargo xtask regen`. Do not edit.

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

// A team of n² threads works on one matrix, and each keeps its own entry of every intermediate
// matrix in registers. A block holds whole teams.
//
// The methods below have barriers, so every thread of the block must call them together. Where
// teams differ, all go on while any has work, and the others discard what they compute.

struct Exchange {
    entry left[MOST_THREADS], right[MOST_THREADS];
    real values[MOST_THREADS], columns[MOST_THREADS];
};

__device__ inline bool any_thread(bool condition) { return __syncthreads_or(condition); }

struct Team {
    Exchange &shared;
    // `first` is the team's first thread.
    int n, first, row, column;

    __device__ bool on_diagonal() const { return row == column; }

    // This thread's entry of multiple · I.
    __device__ entry identity(entry multiple) const { return on_diagonal() ? multiple : entry{}; }

    __device__ entry product(entry left, entry right) const {
        shared.left[threadIdx.x] = left;
        shared.right[threadIdx.x] = right;
        __syncthreads();
        entry sum{};
        for (int k = 0; k < n; ++k) {
            sum = sum + shared.left[first + row + k * n] * shared.right[first + k + column * n];
        }
        __syncthreads();
        return sum;
    }

    // Reduces values that are not negative down each column, and takes the largest result.
    template <class Down> __device__ real reduce(real value) const {
        shared.values[threadIdx.x] = value;
        __syncthreads();
        if (row == 0) {
            for (int k = 1; k < n; ++k) value = Down::of(value, shared.values[threadIdx.x + k]);
            shared.columns[first + column] = value;
        }
        __syncthreads();
        real largest = 0;
        for (int k = 0; k < n; ++k) largest = Largest::of(largest, shared.columns[first + k]);
        return largest;
    }

    // The largest sum of |re| + |im| down a column.
    __device__ real norm(entry x) const { return reduce<Sum>(size(x)); }

    // Another barrier must come before the next product.
    __device__ entry mean_diagonal(entry x) const {
        shared.left[threadIdx.x] = x;
        __syncthreads();
        entry trace{};
        for (int k = 0; k < n; ++k) trace = trace + shared.left[first + k * (n + 1)];
        return make(re(trace) / n, im(trace) / n);
    }
};

// The choice of a scheme and its evaluation. MATFUN_EXP, MATFUN_COS, MATFUN_SINC and MATFUN_WAVE
// list the rungs of each ladder.

constexpr int MOST_PRODUCTS = 5;

// A scheme starts from the basis I, X. Step k, counted from 0, multiplies two combinations of the
// k + 2 matrices so far and appends the product. `coefficients` lists the left and the right factor
// of each step, then the outputs. The first step is X·X, and every coefficient of I is zero.
struct Rung {
    int products;
    real theta;
    real coefficients[MOST_PRODUCTS * (MOST_PRODUCTS + 3) + 2 * (MOST_PRODUCTS + 2)];
};

// A rung with no products ends a ladder.
__device__ const Rung EXP[] = {MATFUN_EXP {}};
__device__ const Rung COS[] = {MATFUN_COS {}};
__device__ const Rung SINC[] = {MATFUN_SINC {}};
__device__ const Rung WAVE[] = {MATFUN_WAVE {}};

struct Plan {
    const Rung *rung;
    int squarings;
    // 2^-squarings.
    real factor;
};

// Scales for the top rung, and then takes the lowest rung that covers the scaled matrix.
// `square_norm` is finite, and each squaring multiplies it by `fall`. A lower rung also needs a θ of
// `least_theta`: where θ bounds a forward error, that is the norm of the variable, up to 1.
__device__ inline Plan choose(const Rung *ladder, real square_norm, real fall, bool top_only, real least_theta) {
    // In single precision the terms of cos and sin would cancel at a wider angle.
    constexpr real WIDEST_ANGLE = 5;
    const auto serves = [&](const Rung &rung) {
        const bool is_wide = sizeof(real) == 4 && fall < real(0.25) && rung.theta > WIDEST_ANGLE * WIDEST_ANGLE;
        const real theta = is_wide ? WIDEST_ANGLE * WIDEST_ANGLE : rung.theta;
        return !(square_norm > theta * theta);
    };
    Plan plan{ladder, 0, 1};
    while (plan.rung[1].products != 0) ++plan.rung;
    for (; !serves(*plan.rung); ++plan.squarings) {
        square_norm *= fall;
        plan.factor *= real(0.5);
    }
    while (!top_only && plan.rung != ladder && serves(plan.rung[-1]) && plan.rung[-1].theta >= least_theta) {
        --plan.rung;
    }
    return plan;
}

// X and the products. The loops over it are unrolled, so that it stays in registers.
struct Basis {
    entry at[MOST_PRODUCTS + 1];

    // Combines the first `terms` matrices after I.
    __device__ entry combine(const real *coefficients, int terms) const {
        entry sum{};
#pragma unroll
        for (int k = 0; k <= MOST_PRODUCTS; ++k) {
            if (k < terms) sum = sum + coefficients[k + 1] * at[k];
        }
        return sum;
    }

    __device__ entry output(const Rung &rung, int index) const {
        const int p = rung.products;
        return combine(rung.coefficients + p * (p + 3) + index * (p + 2), p + 1);
    }
};

// Takes the steps of a scheme at factor · X.
__device__ inline Basis evaluate(const Team &team, const Rung &rung, entry x, entry square,
                                 real factor) {
    Basis basis{{factor * x, (factor * factor) * square}};
#pragma unroll
    for (int step = 1; step < MOST_PRODUCTS; ++step) {
        const int terms = step < rung.products ? step + 1 : 0;
        const real *left = rung.coefficients + step * (step + 3), *right = left + step + 2;
        if (any_thread(terms != 0)) {
            basis.at[step + 1] = team.product(basis.combine(left, terms), basis.combine(right, terms));
        }
    }
    return basis;
}

// Plans, evaluates and recovers each matrix of a batch, by the rules of the Rust runtime.

enum Function { FUNCTION_EXP, FUNCTION_COS, FUNCTION_SIN, FUNCTION_COSH, FUNCTION_SINH };

// Every finite real is below 2 to this power.
constexpr int MAX_EXPONENT = sizeof(real) == 4 ? 128 : 1024;
// A shift is taken where it leaves at most this much of the norm, and is at least this large.
constexpr real REMAINING_NORM = 0.7, LEAST_SHIFT = 0.5;
// The same for cos and sin, where a shift makes either need the other.
constexpr real REMAINING_ANGLE = 0.25, LEAST_ANGLE = 4;
// Single precision scales X until its mean eigenvalue is above minus this.
constexpr real DEEPEST_MEAN = 1.25;
// How many doublings the cosine's own formula may take, if they are all. After others it takes one.
constexpr int OWN_DOUBLINGS = 2;

// The exponential of anything smaller is well in range.
__device__ inline real safe_exponent() { return real(0.9) * MAX_EXPONENT * log(real(2)); }

// Shifts X by `mean` if that is at least `least`, and leaves at most the `remaining` share of ‖X‖ or
// of the root of ‖X²‖. After a negative shift that root must be below `safe`. Returns the shift,
// and keeps `square` the square of X.
__device__ inline entry shift_if_it_pays(const Team &team, entry &x, entry &square, entry mean,
                                         real remaining, real least, real safe) {
    if (!any_thread(size(mean) > least)) return entry{};
    const entry shifted = x - team.identity(mean), shifted_square = team.product(shifted, shifted);
    const real before[] = {team.norm(x), sqrt(team.norm(square))};
    const real after[] = {team.norm(shifted), sqrt(team.norm(shifted_square))};
    const bool falls = after[0] < remaining * before[0] || after[1] < remaining * before[1];
    if (size(mean) <= least || !falls || (re(mean) < 0 && after[1] >= safe)) return entry{};
    x = shifted, square = shifted_square;
    return mean;
}

// exp(2^halvings · X).
__device__ inline entry exp_of(const Team &team, entry x, int halvings) {
    // After a negative shift exp(X) is larger than the result. It must not overflow first.
    entry square = team.product(x, x);
    const entry mean = real(halvings == 0) * team.mean_diagonal(x);
    const entry shift =
        shift_if_it_pays(team, x, square, mean, REMAINING_NORM, LEAST_SHIFT, safe_exponent());
    Plan plan = choose(EXP, team.norm(square), real(0.25), halvings > 0, 0);
    while (sizeof(real) == 4 && plan.factor * re(mean - shift) < -DEEPEST_MEAN) {
        plan.factor *= real(0.5), ++plan.squarings;
    }
    entry e = evaluate(team, *plan.rung, x, square, plan.factor).output(*plan.rung, 0);

    // E ← (E + C)² − C = E² + C·E + E·C, as C² = C.
    real offset = 1, *offsets = team.shared.values + team.first;
    for (int remaining = plan.squarings + halvings; any_thread(remaining > 0); --remaining) {
        if (team.on_diagonal()) {
            if (remaining > 0) move_offset(e, offset);
            offsets[team.row] = offset;
        }
        const entry product = team.product(e, e);
        if (remaining > 0) e = (offsets[team.row] + offsets[team.column]) * e + product;
    }
    e = e + team.identity(make(offset, 0));

    // e^shift may leave the range where the result does not, so a large one goes in two halves.
    const bool halves = fabs(re(shift)) > safe_exponent();
    const entry factor = exponential(real(halves ? 0.5 : 1) * shift);
    return halves ? factor * (factor * e) : factor * e;
}

// The cosine or the sine of 2^halvings · X. `sign` is −1 for them, and 1 for the hyperbolic pair.
__device__ inline entry trig_of(const Team &team, entry x, int halvings, bool sine, real sign) {
    // The shift is along the axis on which the function oscillates.
    entry y = team.product(x, x);
    const entry mean = real(halvings == 0) * team.mean_diagonal(x);
    const entry shift = shift_if_it_pays(team, x, y, sign < 0 ? make(re(mean), 0) : make(0, im(mean)),
                                         REMAINING_ANGLE, LEAST_ANGLE, exp(2 * safe_exponent()));
    const entry square = team.product(y, y);
    const real square_norm = team.norm(square), fall = real(1) / 16;
    const real norm = team.norm(y), least_theta = norm < 1 ? norm : real(1);
    const bool keeps_sine = sine || size(shift) > 0;
    int own = keeps_sine ? 0 : OWN_DOUBLINGS;
    Plan plan = choose(sine ? SINC : COS, square_norm, fall, halvings > 0, least_theta);
    const bool both = plan.squarings + halvings > own || size(shift) > 0;
    if (both) plan = choose(WAVE, square_norm, fall, halvings > 0, least_theta), own = !keeps_sine;
    const Basis basis = evaluate(team, *plan.rung, y, square, -sign * plan.factor * plan.factor);

    // E = cos X − I and S = sin X, each where it is needed.
    entry e = basis.output(*plan.rung, 0), s = plan.factor * x;
    if (any_thread(both || sine)) s = s + team.product(s, basis.output(*plan.rung, both));
    for (int remaining = plan.squarings + halvings; any_thread(remaining > 0); --remaining) {
        // E ← 2E + E² ∓ S² and S ← 2S + S·E + E·S, or at the end E ← 2E² + 4E.
        const entry square = team.product(e, e);
        entry rest = real(2) * e + square;
        if (any_thread(remaining > own)) {
            const entry other = team.product(s, s), left = team.product(s, e), right = team.product(e, s);
            if (remaining > own) rest = sign * other, s = real(2) * s + (left + right);
        }
        if (remaining > 0) e = real(2) * e + (square + rest);
    }
    const entry c = e + team.identity(make(1, 0));
    if (size(shift) == 0) return sine ? s : c;
    const real angle = re(shift) + im(shift);
    const entry turn = sign < 0 ? make(sin(angle), 0) : make(0, sin(angle));
    return sine ? cos(angle) * s + turn * c : cos(angle) * c + sign * (turn * s);
}

// Asking for only two blocks lets the widest entries have the registers that they need. 0 asks nothing.
constexpr int LEAST_BLOCKS = sizeof(entry) == 16 ? 2 : 0;

// results[k] ← function(members[k]) for `count` matrices of size n ≤ 16, back to back and all by
// rows or all by columns. Launch it with t·n² ≤ 256 threads in each of ⌈count / t⌉ blocks.
//
// statuses[k] is 0 for success, −1 for overflow, or 1 + the index of the member's first entry that
// is not finite. A member that fails gets NaN throughout.
extern "C" __global__ __launch_bounds__(MOST_THREADS, LEAST_BLOCKS) void matfun_batch(
    const stored *members, stored *results, int *statuses, unsigned long long count, int n,
    int function) {
    __shared__ Exchange shared;
    const int length = n * n, index = threadIdx.x % length;
    const Team team{shared, n, int(threadIdx.x) - index, index % n, index / n};
    const unsigned long long at = 1ull * blockIdx.x * blockDim.x + threadIdx.x;
    const bool present = at < count * length;

    entry x = present ? widen(members[at]) : entry{};
    int status = 0;
    if (any_thread(!is_finite(x))) {
        const int from_end = int(team.reduce<Largest>(is_finite(x) ? 0 : length - index));
        if (from_end != 0) status = length - from_end + 1, x = entry{};
    }

    // Halve X until the square of the scheme's variable is well in range.
    const real norm = team.norm(x);
    const int exponent = !isfinite(norm) ? MAX_EXPONENT + 6 : norm < 1 ? 0 : ilogb(norm);
    const int excess = exponent + 8 - MAX_EXPONENT / (function == FUNCTION_EXP ? 2 : 4);
    const int halvings = excess > 0 ? excess : 0;
    x = ldexp(real(1), -halvings) * x;

    const bool sine = function == FUNCTION_SIN || function == FUNCTION_SINH;
    const real sign = function == FUNCTION_COSH || function == FUNCTION_SINH ? 1 : -1;
    const stored result = narrow(function == FUNCTION_EXP ? exp_of(team, x, halvings)
                                                          : trig_of(team, x, halvings, sine, sign));

    const bool overflow = !is_finite(widen(result));
    if (any_thread(overflow) && team.reduce<Largest>(overflow) != 0) status = -1;
    if (present) {
        const real nan = __uint_as_float(0x7fc00000);
        results[at] = status == 0 ? result : narrow(make(nan, nan));
        if (index == 0) statuses[at / length] = status;
    }
}
