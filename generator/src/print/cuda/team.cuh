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
