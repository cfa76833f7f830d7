// What CUDA adds to C++, as far as the kernels use it, so that g++ compiles them unchanged.
#pragma once
#include <math.h>
#include <utility>

#define __device__
#define __global__
#define __launch_bounds__(...)
// Blocks run one after the other, and so do launches.
#define __shared__ static
#define __syncthreads() host::barrier(false, __LINE__)
#define __syncthreads_or(condition) host::barrier(condition, __LINE__)
#define __uint_as_float(bits) __builtin_bit_cast(float, unsigned(bits))
#define __float_as_uint(value) __builtin_bit_cast(unsigned, value)

struct Index {
    unsigned x;
};
extern __thread Index threadIdx, blockIdx, blockDim;

namespace host {

// Waits for the block, and says whether the condition holds in any of its threads.
bool barrier(bool condition, int line);
// The barrier on this line does nothing, which shows whether its absence would be noticed.
extern int omitted_line;

typedef void (*Entry)(void **arguments);
// Runs each CUDA thread of a block on a thread of its own.
void launch(Entry entry, unsigned blocks, unsigned threads, void **arguments);

template <class... Parameters> void call(void (*kernel)(Parameters...), void **arguments) {
    [&]<size_t... k>(std::index_sequence<k...>) {
        kernel(*static_cast<Parameters *>(arguments[k])...);
    }(std::index_sequence_for<Parameters...>{});
}

template <auto kernel> void entry(void **arguments) { call(kernel, arguments); }

} // namespace host
