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
