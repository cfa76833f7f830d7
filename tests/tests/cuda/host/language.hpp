// What CUDA adds to C++, as far as the kernels use it, so that g++ compiles them unchanged.
#ifndef MATFUN_LANGUAGE
#define MATFUN_LANGUAGE
#include <math.h>
#include <utility>

#define __device__
#define __global__
#define __launch_bounds__(...)
// Blocks run one after the other, and so do launches.
#define __shared__ static
#define __syncthreads() host::barrier(false, __LINE__)
#define __syncthreads_or(condition) host::barrier(condition, __LINE__)
#define __ldcg(address) __atomic_load_n(address, __ATOMIC_RELAXED)
#define __double_as_longlong(value) __builtin_bit_cast(long long, double(value))
#define __longlong_as_double(bits) __builtin_bit_cast(double, bits)
#define __uint_as_float(bits) __builtin_bit_cast(float, unsigned(bits))
#define __float_as_uint(value) __builtin_bit_cast(unsigned, value)

struct Index {
    unsigned x;
};
extern __thread Index threadIdx, blockIdx, blockDim, gridDim;

// No compiler may fuse this product with a sum.
inline double __dmul_rn(double a, double b) {
    const volatile double product = a * b;
    return product;
}

inline void atomicMax(unsigned long long *address, unsigned long long value) {
    auto old = __ldcg(address);
    while (old < value && !__atomic_compare_exchange_n(address, &old, value, true, __ATOMIC_RELAXED, __ATOMIC_RELAXED)) {}
}

namespace host {

// Waits for the block, and says whether the condition holds in any of its threads.
bool barrier(bool condition, int line);

typedef void (*Entry)(void **arguments);
// Runs the blocks one after the other. turns.cpp and threads.cpp each define these two functions.
void launch(Entry entry, unsigned blocks, unsigned threads, void **arguments);

template <class... Parameters> void call(void (*kernel)(Parameters...), void **arguments) {
    [&]<size_t... k>(std::index_sequence<k...>) {
        kernel(*static_cast<Parameters *>(arguments[k])...);
    }(std::index_sequence_for<Parameters...>{});
}

template <auto kernel> void entry(void **arguments) { call(kernel, arguments); }

// What a driver knows of a kernel. The sizes of its parameters end with a zero.
struct Kernel {
    Entry entry;
    unsigned sizes[16];
};
template <class... Parameters> constexpr Kernel describe(Entry entry, void (*)(Parameters...)) {
    return {entry, {sizeof(Parameters)..., 0}};
}

} // namespace host
#endif
