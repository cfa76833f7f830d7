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
