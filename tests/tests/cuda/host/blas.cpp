// The part of cuBLAS that the runtime calls.
#include "machine.hpp"

#include <bit>
#include <complex>

constexpr int EXECUTION_FAILED = 13, ADJOINT = 2, TF32_TENSOR_OP_MATH = 3;

struct Handle {
    int device, mode;
    Stream *stream;
};

// Keeps ten bits after the point. TF32 does nothing to double precision.
static float to_tf32(float x) { return std::bit_cast<float>((std::bit_cast<uint32_t>(x) + 0x1000) & ~0x1fffu); }
static std::complex<float> to_tf32(std::complex<float> z) { return {to_tf32(z.real()), to_tf32(z.imag())}; }
template <class T> static T to_tf32(T x) { return x; }

template <class T> static T conjugate(T x) { return x; }
template <class T> static std::complex<T> conjugate(std::complex<T> z) { return conj(z); }

static bool attempt(Handle *handle, int transpose_a, int transpose_b) {
    require((!transpose_a || transpose_a == ADJOINT) && !transpose_b, "only an adjoint left factor is modelled");
    require(handle->stream && handle->stream->device == handle->device, "gemm has a wrong stream");
    return machine.attempt(handle->stream);
}

template <class T> static void touch(Handle *handle, const T *values, size_t count, bool writes) {
    machine.touch(handle->stream, handle->device, reinterpret_cast<uint64_t>(values), count * sizeof(T), writes);
}

template <class T>
static void gemm(Handle *handle, bool is_adjoint, int m, int n, int k, T alpha, const T *a, int lda, const T *b, int ldb,
                 T beta, T *c, int ldc) {
    require(m > 0 && n > 0 && k > 0 && lda >= (is_adjoint ? k : m) && ldb >= k && ldc >= m, "gemm has wrong sizes");
    require(c != a && c != b, "gemm writes over a factor");
    touch(handle, a, is_adjoint ? k + size_t(m - 1) * lda : m + size_t(k - 1) * lda, false);
    touch(handle, b, k + size_t(n - 1) * ldb, false);
    touch(handle, c, m + size_t(n - 1) * ldc, true);
    const bool tf32 = handle->mode == TF32_TENSOR_OP_MATH;
    machine.counts.columns[handle->device] += n;
    machine.counts.tf32_products += tf32;
    alpha *= T(1 + 1e-6 * product_error());
    std::vector<T> turned(is_adjoint ? m * k : 0);
    for (size_t at = 0; at < turned.size(); ++at) turned[at] = conjugate(a[at / m + at % m * lda]);
    if (is_adjoint) a = turned.data(), lda = m;
    for (int j = 0; j < n; ++j) {
        std::vector<T> sums(m);
        for (int l = 0; l < k; ++l) {
            const T *left = a + l * lda, right = b[l + j * ldb];
            for (int i = 0; i < m; ++i) sums[i] += tf32 ? to_tf32(left[i]) * to_tf32(right) : left[i] * right;
        }
        for (int i = 0; i < m; ++i) {
            T &target = c[i + j * ldc];
            target = beta == T{} ? alpha * sums[i] : alpha * sums[i] + beta * target;
        }
    }
}

#define GEMM(letter, T)                                                                                   \
    int cublas##letter##gemm_v2(Handle *handle, int ta, int tb, int m, int n, int k, const T *alpha,      \
                                const T *a, int lda, const T *b, int ldb, const T *beta, T *c, int ldc) { \
        if (!attempt(handle, ta, tb)) return EXECUTION_FAILED;                                            \
        return gemm(handle, ta, m, n, k, *alpha, a, lda, b, ldb, *beta, c, ldc), SUCCESS;                 \
    }                                                                                                     \
    int cublas##letter##gemmStridedBatched(Handle *handle, int ta, int tb, int m, int n, int k,           \
                                           const T *alpha, const T *a, int lda, long long sa, const T *b, \
                                           int ldb, long long sb, const T *beta, T *c, int ldc,           \
                                           long long sc, int count) {                                     \
        if (!attempt(handle, ta, tb)) return EXECUTION_FAILED;                                            \
        require(count >= 1 && count <= 65535 && sc >= 1ll * n * ldc, "a batch is too long, or overlaps"); \
        ++machine.counts.batched_calls, machine.counts.batched_products += count;                         \
        for (int i = 0; i < count; ++i) {                                                                 \
            gemm(handle, ta, m, n, k, *alpha, a + i * sa, lda, b + i * sb, ldb, *beta, c + i * sc, ldc);  \
        }                                                                                                 \
        return SUCCESS;                                                                                   \
    }

extern "C" {
int cublasGetProperty(int property, int *value) {
    return *value = property == 0 ? toolkit_version() / 1000 : toolkit_version() % 1000 / 10, SUCCESS;
}
int cublasCreate_v2(Handle **handle) {
    ++machine.counts.blas_handles;
    return *handle = new Handle{machine.current->device, 0, nullptr}, SUCCESS;
}
int cublasDestroy_v2(Handle *handle) { return delete handle, SUCCESS; }
int cublasSetStream_v2(Handle *handle, Stream *stream) { return handle->stream = stream, SUCCESS; }
int cublasSetMathMode(Handle *handle, int mode) { return handle->mode = mode, SUCCESS; }
GEMM(S, float)
GEMM(D, double)
GEMM(C, std::complex<float>)
GEMM(Z, std::complex<double>)
}
