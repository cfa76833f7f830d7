// The part of cuBLAS that the runtime calls.
#include "machine.hpp"

#include <bit>
#include <complex>

constexpr int EXECUTION_FAILED = 13, ADJOINT = 2, DISALLOW_REDUCED_PRECISION_REDUCTION = 16;
constexpr int R_32F = 0, R_64F = 1, R_16F = 2, C_32F = 4, C_64F = 5, COMPUTE_32F = 68, COMPUTE_64F = 70, FAST_TF32 = 77;

struct Handle {
    int device, mode;
    Stream *stream;
};

// Keeps ten bits after the point.
static float to_tf32(float x) { return std::bit_cast<float>((std::bit_cast<uint32_t>(x) + 0x1000) & ~0x1fffu); }
static std::complex<float> to_tf32(std::complex<float> z) { return {to_tf32(z.real()), to_tf32(z.imag())}; }
template <class T> static T to_tf32(T x) { return x; }

template <class T> static T conjugate(T x) { return x; }
template <class T> static std::complex<T> conjugate(std::complex<T> z) { return conj(z); }

template <class T> static void touch(Handle *handle, const T *values, size_t count, bool writes) {
    machine.touch(handle->stream, handle->device, reinterpret_cast<uint64_t>(values), count * sizeof(T), writes);
}

// The matrices hold S, and the sums are formed in T and rounded once.
template <class S, class T>
static void gemm(Handle *handle, bool ta, bool tb, bool tf32, int m, int n, int k, T alpha, const S *a, int lda, const S *b,
                 int ldb, T beta, S *c, int ldc) {
    require(m > 0 && n > 0 && k > 0 && lda >= (ta ? k : m) && ldb >= (tb ? n : k) && ldc >= m, "gemm has wrong sizes");
    require(c != a && c != b, "gemm writes over a factor");
    touch(handle, a, ta ? k + size_t(m - 1) * lda : m + size_t(k - 1) * lda, false);
    touch(handle, b, tb ? n + size_t(k - 1) * ldb : k + size_t(n - 1) * ldb, false);
    touch(handle, c, m + size_t(n - 1) * ldc, true);
    machine.counts.columns[handle->device] += n;
    machine.counts.tf32_products += tf32, machine.counts.half_products += sizeof(S) == 2;
    alpha *= T(1 + 1e-6 * product_error());
    const auto factor = [&](S x) { return tf32 ? to_tf32(T(x)) : T(x); };
    std::vector<T> left(m * k);
    for (int at = 0; at < m * k; ++at) {
        left[at] = ta ? conjugate(factor(a[at / m + at % m * lda])) : factor(a[at % m + at / m * lda]);
    }
    for (int j = 0; j < n; ++j) {
        std::vector<T> sums(m);
        for (int l = 0; l < k; ++l) {
            const T right = tb ? conjugate(factor(b[j + l * ldb])) : factor(b[l + j * ldb]);
            for (int i = 0; i < m; ++i) sums[i] += left[i + l * m] * right;
        }
        for (int i = 0; i < m; ++i) {
            S &target = c[i + j * ldc];
            target = S(beta == T{} ? alpha * sums[i] : alpha * sums[i] + beta * T(target));
        }
    }
}

extern "C" {
int cublasGemmStridedBatchedEx(Handle *handle, int ta, int tb, int m, int n, int k, const void *alpha, const void *a, int type,
                               int lda, long long sa, const void *b, int b_type, int ldb, long long sb, const void *beta,
                               void *c, int c_type, int ldc, long long sc, int count, int compute, int algorithm) {
    require((!ta || ta == ADJOINT) && (!tb || tb == ADJOINT) && algorithm == -1, "only adjoints and the default algorithm are modelled");
    require(handle->stream && handle->stream->device == handle->device, "gemm has a wrong stream");
    require(count >= 1 && count <= 65535 && (count == 1 || sc >= 1ll * n * ldc), "a batch is too long, or overlaps");
    const bool is_double = type == R_64F || type == C_64F, tf32 = compute == FAST_TF32 && (type == R_32F || type == C_32F);
    require(b_type == type && c_type == type && (tf32 || compute == (is_double ? COMPUTE_64F : COMPUTE_32F)), "gemm has wrong types");
    require(type != R_16F || handle->mode == DISALLOW_REDUCED_PRECISION_REDUCTION, "cuBLAS may round a partial sum to f16");
    if (!machine.attempt(handle->stream)) return EXECUTION_FAILED;
    if (count > 1) ++machine.counts.batched_calls, machine.counts.batched_products += count;
    const auto run = [&]<class S, class T>(S, T) {
        for (int i = 0; i < count; ++i) {
            gemm(handle, ta, tb, tf32, m, n, k, *(const T *)alpha, (const S *)a + i * sa, lda, (const S *)b + i * sb, ldb,
                 *(const T *)beta, (S *)c + i * sc, ldc);
        }
        return SUCCESS;
    };
    if (type == R_16F) return run(_Float16(), 0.f);
    if (type == R_32F) return run(0.f, 0.f);
    if (type == R_64F) return run(0., 0.);
    if (type == C_32F) return run(std::complex<float>(), std::complex<float>());
    return require(type == C_64F, "gemm has an unknown type"), run(std::complex<double>(), std::complex<double>());
}
int cublasGemmEx(Handle *handle, int ta, int tb, int m, int n, int k, const void *alpha, const void *a, int a_type, int lda,
                 const void *b, int b_type, int ldb, const void *beta, void *c, int c_type, int ldc, int compute, int algorithm) {
    return cublasGemmStridedBatchedEx(handle, ta, tb, m, n, k, alpha, a, a_type, lda, 0, b, b_type, ldb, 0, beta, c, c_type, ldc,
                                      0, 1, compute, algorithm);
}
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
}
