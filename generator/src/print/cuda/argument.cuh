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
