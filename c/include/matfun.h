/* Functions of matrices. The manual is docs/reference/c.md.
 *
 * A function's first letter names its type, as in BLAS: s for float, d for double, and c and z for their complex
 * types. It takes `count` matrices of order n, back to back. They may lie by rows or by columns, and the results lie
 * in the same way. No result may overlap another array.
 *
 * It returns 0 for success, and otherwise a status. If only some matrices fail, their results are NaN, the others
 * are right, and the status is that of the first. Any thread may call any function at any time.
 */
#ifndef MATFUN_H
#define MATFUN_H

#include <stddef.h>

#ifdef __cplusplus
#include <complex>
typedef std::complex<float> matfun_complex_float;
typedef std::complex<double> matfun_complex_double;
extern "C" {
#else
typedef float _Complex matfun_complex_float;
typedef double _Complex matfun_complex_double;
#endif

enum matfun_status {
    MATFUN_SUCCESS = 0,
    MATFUN_INVALID_ARGUMENT = 1,
    MATFUN_NOT_FINITE = 2,
    MATFUN_OVERFLOW = 3,
    MATFUN_SINGULAR = 4,
    MATFUN_NO_ROOT = 5,
    MATFUN_NOT_REAL = 6,
    MATFUN_DEFECTIVE = 7,
    MATFUN_IMAGINARY_EIGENVALUE = 8,
    MATFUN_POLE = 9,
    MATFUN_NOT_HERMITIAN = 10,
    MATFUN_PRECISION_LOST = 11,
    MATFUN_NO_CONVERGENCE = 12,
    MATFUN_OVER_LIMIT = 13,
    MATFUN_OUT_OF_MEMORY = 14,
    MATFUN_STOPPED = 15,
    MATFUN_FAULT = 16,
    MATFUN_UNPROVED = 17
};

/* For the few functions whose result depends on it. The numbers are those of CBLAS. */
enum matfun_layout { MATFUN_BY_ROWS = 101, MATFUN_BY_COLUMNS = 102 };

/* What a status means. The text stays for good. */
const char *matfun_status_message(int status);
/* The cause of this thread's last failure in full, with the index of the matrix. The text stays until the next. */
const char *matfun_last_error(void);

/* Start from zeros, which are the defaults. NULL stands for those too. */
typedef struct matfun_options {
    double tolerance;    /* The truncation error to allow. The default is the precision of the type. */
    size_t threads;      /* The most threads. The default is all cores, or OMP_NUM_THREADS. */
    const char *method;  /* A method's name, such as "lanczos", in place of the automatic choice. */
    size_t max_products; /* For an action, the most products with the operator. */
    size_t max_memory;   /* For an action, the most bytes. */
    int *statuses;       /* Gets the status of each of the `count` matrices, unless the whole call is refused. */
    size_t reserved[10];
} matfun_options;

/* Sets *value to the derivative of this order at *z. Like every callback it runs on the caller's thread, and must
 * return. Any number but 0 ends the call with MATFUN_STOPPED. */
typedef int (*matfun_derivatives)(void *context, const matfun_complex_double *z, size_t order,
                                  matfun_complex_double *value);

/* `function` is "exp", "expm1", "cos", "sin", "tan", "cosh", "sinh", "tanh", "log", "sqrt" or "sign", or has a
 * parameter as in "power(-0.5)", "root(3)" or "phi(2)". Logarithms, roots and powers are the principal ones. */
#define MATFUN_DENSE(x, T, C, R)                                                                                   \
    int matfun_##x##exp(size_t n, size_t count, const T *a, T *result);                                            \
    int matfun_##x##expm1(size_t n, size_t count, const T *a, T *result);                                          \
    int matfun_##x##cos(size_t n, size_t count, const T *a, T *result);                                            \
    int matfun_##x##sin(size_t n, size_t count, const T *a, T *result);                                            \
    int matfun_##x##tan(size_t n, size_t count, const T *a, T *result);                                            \
    int matfun_##x##cosh(size_t n, size_t count, const T *a, T *result);                                           \
    int matfun_##x##sinh(size_t n, size_t count, const T *a, T *result);                                           \
    int matfun_##x##tanh(size_t n, size_t count, const T *a, T *result);                                           \
    int matfun_##x##log(size_t n, size_t count, const T *a, T *result);                                            \
    int matfun_##x##sqrt(size_t n, size_t count, const T *a, T *result);                                           \
    int matfun_##x##inverse_sqrt(size_t n, size_t count, const T *a, T *result);                                   \
    int matfun_##x##sign(size_t n, size_t count, const T *a, T *result);                                           \
    /* Any function that has a name, with options. */                                                              \
    int matfun_##x##evaluate(const char *function, size_t n, size_t count, const T *a, T *result,                  \
                             const matfun_options *options);                                                       \
    int matfun_##x##power(size_t n, size_t count, const T *a, double exponent, T *result,                          \
                          const matfun_options *options);                                                          \
    int matfun_##x##root(size_t n, size_t count, const T *a, int degree, T *result,                                \
                         const matfun_options *options);                                                           \
    /* The sum of A^k/(k + order)! over k >= 0, for an order from 0 to 10. */                                      \
    int matfun_##x##phi(size_t n, size_t count, const T *a, int order, T *result, const matfun_options *options);  \
    /* The same for each order below `orders`. Each matrix gets that many results, one after the other. */         \
    int matfun_##x##phis(size_t n, size_t count, const T *a, size_t orders, T *results,                            \
                         const matfun_options *options);                                                           \
    int matfun_##x##sin_cos(size_t n, size_t count, const T *a, T *sine, T *cosine,                                \
                            const matfun_options *options);                                                        \
    int matfun_##x##sinh_cosh(size_t n, size_t count, const T *a, T *sine, T *cosine,                              \
                              const matfun_options *options);                                                      \
    /* cos(t sqrt(A)) and sin(t sqrt(A))/sqrt(A). */                                                               \
    int matfun_##x##wave(size_t n, size_t count, const T *a, double t, T *cosine, T *sine,                         \
                         const matfun_options *options);                                                           \
    int matfun_##x##sqrt_and_inverse(size_t n, size_t count, const T *a, T *root, T *inverse,                      \
                                     const matfun_options *options);                                               \
    /* exp(-iH) for a Hermitian H. */                                                                              \
    int matfun_##x##unitary(size_t n, size_t count, const T *h, C *result, const matfun_options *options);         \
    /* The unitary factor of matrices that have `lines` rows, or columns, of `length` entries each. */             \
    int matfun_##x##polar(size_t lines, size_t length, size_t count, const T *a, T *u,                             \
                          const matfun_options *options);                                                          \
    /* exp(tA), and the integral of exp(sA) Q exp(sA^H) over s from 0 to t, for a Hermitian Q. */                  \
    int matfun_##x##gramian(int layout, size_t n, size_t count, const T *a, const T *q, double t, T *exponential,  \
                            T *integral, const matfun_options *options);                                           \
    /* The caller's own function. For a real type it must be real on the real axis. */                             \
    int matfun_##x##analytic(matfun_derivatives f, void *context, size_t n, size_t count, const T *a, T *result,   \
                             const matfun_options *options);                                                       \
    /* f(A), and its derivative in the direction E. */                                                             \
    int matfun_##x##frechet(const char *function, size_t n, size_t count, const T *a, const T *e, T *value,        \
                            T *derivative, const matfun_options *options);                                         \
    /* Turns a gradient G with respect to f(A) into one with respect to A. */                                      \
    int matfun_##x##adjoint(const char *function, size_t n, size_t count, const T *a, const T *g, T *result,       \
                            const matfun_options *options);                                                        \
    /* f of each matrix within a_radius of A, entry by entry, is proved to lie within radius of the midpoint. */   \
    /* a_radius may be NULL. Radii over the tolerance, times the largest entry, ask for double-double. */          \
    int matfun_##x##enclose(const char *function, size_t n, size_t count, const T *a, const R *a_radius,           \
                            T *midpoint, R *radius, const matfun_options *options);                                \
    /* An estimate of each matrix's relative condition number, in the 1-norm. */                                   \
    int matfun_##x##condition(const char *function, int layout, size_t n, size_t count, const T *a,                \
                              double *result, const matfun_options *options);

MATFUN_DENSE(s, float, matfun_complex_float, float)
MATFUN_DENSE(d, double, matfun_complex_double, double)
MATFUN_DENSE(c, matfun_complex_float, matfun_complex_float, float)
MATFUN_DENSE(z, matfun_complex_double, matfun_complex_double, double)
#undef MATFUN_DENSE

/* An operator has either compressed rows or a callback. Its other fields are zero. */
#define MATFUN_ACTIONS(x, T)                                                                                       \
    typedef struct matfun_##x##operator {                                                                          \
        size_t n;                                                                                                  \
        size_t index_size;   /* 4 or 8, for indices of int32_t or int64_t. They count from 0. */                   \
        const void *starts;  /* n + 1 indices. Row i has the entries from starts[i] to before starts[i + 1]. */    \
        const void *columns; /* An index for each entry. */                                                        \
        const T *values;                                                                                           \
        int (*apply)(void *context, size_t n, const T *in, T *out);         /* Sets out to A in. */                \
        int (*apply_adjoint)(void *context, size_t n, const T *in, T *out); /* It may be NULL. */                  \
        void *context;                                                                                             \
        int is_hermitian; /* A promise about the callback, which allows quicker methods. */                        \
    } matfun_##x##operator;                                                                                        \
    /* f(tA) v for each time and vector. Vectors lie one after the other, and so do the results of the times. */   \
    int matfun_##x##action(const char *function, const matfun_##x##operator *a, size_t time_count,                 \
                           const double *times, size_t vector_count, const T *v, T *result,                        \
                           const matfun_options *options);                                                         \
    /* The sum of phi_k(tA) w_k over the vectors, from k = 0. The result is one vector. */                         \
    int matfun_##x##phi_action(const matfun_##x##operator *a, double t, size_t vector_count, const T *w,           \
                               T *result, const matfun_options *options);

MATFUN_ACTIONS(d, double)
MATFUN_ACTIONS(z, matfun_complex_double)
#undef MATFUN_ACTIONS

#ifdef __cplusplus
}
#endif
#endif
