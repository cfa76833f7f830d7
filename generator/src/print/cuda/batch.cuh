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
