// The part of cuBLAS that the runtime calls.
#include "machine.hpp"

#include <complex>

constexpr int EXECUTION_FAILED = 13, TF32_TENSOR_OP_MATH = 3;

struct Handle {
    int device, mode;
    Stream *stream;
};

template <class T>
static int gemm(Handle *handle, int transpose_a, int transpose_b, int m, int n, int k,
                const T *alpha, const T *a, int lda, const T *b, int ldb, const T *beta, T *c,
                int ldc) {
    require(!transpose_a && !transpose_b, "transposed products are not modelled");
    require(m > 0 && n > 0 && k > 0 && lda >= m && ldb >= k && ldc >= m, "gemm has wrong sizes");
    require(handle->stream && handle->stream->device == handle->device, "gemm has a wrong stream");
    require(c != a && c != b, "gemm writes over a factor");
    if (!machine.attempt(handle->stream)) return EXECUTION_FAILED;
    const auto touch = [&](const T *matrix, int rows, int columns, int stride, bool writes) {
        machine.touch(handle->stream, handle->device, reinterpret_cast<uint64_t>(matrix),
                      (rows + size_t(columns - 1) * stride) * sizeof(T), writes);
    };
    touch(a, m, k, lda, false), touch(b, k, n, ldb, false), touch(c, m, n, ldc, true);
    machine.counts.columns[handle->device] += n;
    machine.counts.tf32_products += handle->mode == TF32_TENSOR_OP_MATH;
    for (int j = 0; j < n; ++j) {
        for (int i = 0; i < m; ++i) {
            T sum{}, &target = c[i + j * ldc];
            for (int l = 0; l < k; ++l) sum += a[i + l * lda] * b[l + j * ldb];
            target = *beta == T{} ? *alpha * sum : *alpha * sum + *beta * target;
        }
    }
    return SUCCESS;
}

#define GEMM(name, T)                                                                              \
    int name(Handle *handle, int ta, int tb, int m, int n, int k, const T *alpha, const T *a,      \
             int lda, const T *b, int ldb, const T *beta, T *c, int ldc) {                         \
        return gemm(handle, ta, tb, m, n, k, alpha, a, lda, b, ldb, beta, c, ldc);                 \
    }

extern "C" {
int cublasGetProperty(int property, int *value) {
    return *value = property == 0 ? toolkit_version() / 1000 : toolkit_version() % 1000 / 10, SUCCESS;
}
int cublasCreate_v2(Handle **handle) {
    return *handle = new Handle{machine.current->device, 0, nullptr}, SUCCESS;
}
int cublasDestroy_v2(Handle *handle) { return delete handle, SUCCESS; }
int cublasSetStream_v2(Handle *handle, Stream *stream) { return handle->stream = stream, SUCCESS; }
int cublasSetMathMode(Handle *handle, int mode) { return handle->mode = mode, SUCCESS; }
GEMM(cublasSgemm_v2, float)
GEMM(cublasDgemm_v2, double)
GEMM(cublasCgemm_v2, std::complex<float>)
GEMM(cublasZgemm_v2, std::complex<double>)
}
