/* The installed C library against closed forms, and its answers to bad input. */
#define _POSIX_C_SOURCE 200809L
#include <complex.h>
#include <float.h>
#include <math.h>
#include <matfun.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

static void check(int holds, const char *file, int line, const char *text) {
    if (holds) return;
    fprintf(stderr, "%s:%d: %s\nlast error: %s\n", file, line, text, matfun_last_error());
    exit(1);
}
#define CHECK(condition) check(!!(condition), __FILE__, __LINE__, #condition)
#define FAILS(call, status, cause) CHECK((call) == status && strstr(matfun_last_error(), cause))

static double gap(double complex x, double complex y) { return cabs(x - y); }
static double complex one(double complex z) { return z / z; }
static double complex minus_one(double complex z) { return cexp(z) - 1; }
static double complex phi_one(double complex z) { return (cexp(z) - 1) / z; }
static double complex inverse_root(double complex z) { return 1 / csqrt(z); }
static double complex cube_root(double complex z) { return cpow(z, 1.0 / 3); }
static double complex wave_cosine(double complex z) { return ccos(2 * csqrt(z)); }
static double complex wave_sine(double complex z) { return csin(2 * csqrt(z)) / csqrt(z); }

static int exponential(void *stop, const double complex *z, size_t order, double complex *value) {
    (void)order;
    *value = cexp(*z);
    return stop ? 7 : 0;
}

#define T float
#define C float complex
#define F(name) matfun_s##name
#define P 1
#define EPS FLT_EPSILON
#include "dense.inc"
#define T double
#define C double complex
#define F(name) matfun_d##name
#define P 1
#define EPS DBL_EPSILON
#include "dense.inc"
#define T float complex
#define C float complex
#define F(name) matfun_c##name
#define P (1 + 0.5f * I)
#define EPS FLT_EPSILON
#include "dense.inc"
#define T double complex
#define C double complex
#define F(name) matfun_z##name
#define P (1 + 0.5 * I)
#define EPS DBL_EPSILON
#include "dense.inc"

static void failures(void) {
    double a[4] = {1, 0, -1, NAN}, x[4];
    int statuses[4];
    matfun_options options = {.statuses = statuses};
    FAILS(matfun_devaluate("log", 1, 4, a, x, &options), MATFUN_SINGULAR, "matrix 1: the matrix is singular");
    CHECK(x[0] == 0 && isnan(x[1]) && isnan(x[2]) && isnan(x[3]));
    CHECK(!statuses[0] && statuses[1] == MATFUN_SINGULAR && statuses[2] == MATFUN_NOT_REAL);
    CHECK(statuses[3] == MATFUN_NOT_FINITE);
    FAILS(matfun_dexp(1, 1, (double[]){1e3}, x), MATFUN_OVERFLOW, "overflows");
    CHECK(isnan(x[0]));
    FAILS(matfun_dsqrt(2, 1, (double[]){0, 1, 0, 0}, x), MATFUN_NO_ROOT, "Jordan");
    FAILS(matfun_dsign(2, 1, (double[]){0, 1, -1, 0}, x), MATFUN_IMAGINARY_EIGENVALUE, "imaginary");
    FAILS(matfun_dunitary(2, 1, (double[]){0, 1, 0, 0}, (double complex[4]){0}, NULL), MATFUN_NOT_HERMITIAN, "row");
    FAILS(matfun_danalytic(exponential, a, 1, 1, a, x, NULL), MATFUN_STOPPED, "returned 7");

#define REFUSED(call, cause) FAILS(call, MATFUN_INVALID_ARGUMENT, cause)
    CHECK(!matfun_dexp(0, 5, NULL, NULL) && !matfun_dlog(5, 0, NULL, NULL) && !matfun_dsqrt(0, 1, NULL, NULL));
    REFUSED(matfun_dexp(1, 1, NULL, x), "NULL");
    REFUSED(matfun_dexp(1, 2, a, a + 1), "overlaps");
    REFUSED(matfun_dsin_cos(1, 1, a, x, x, NULL), "overlaps");
    REFUSED(matfun_dexp(-1, 1, a, x), "too large");
    REFUSED(matfun_devaluate("exq", 1, 1, a, x, NULL), "must be exp");
    REFUSED(matfun_devaluate(NULL, 1, 1, a, x, NULL), "must be exp");
    REFUSED(matfun_droot(1, 1, a, -1, x, NULL), "degree");
    REFUSED(matfun_dphi(1, 1, a, -1, x, NULL), "order");
    REFUSED(matfun_dcondition("exp", 0, 1, 1, a, x, NULL), "layout");
    REFUSED(matfun_danalytic(NULL, NULL, 1, 1, a, x, NULL), "NULL");
    REFUSED(matfun_devaluate("exp", 1, 1, a, x, &(matfun_options){.tolerance = 2}), "tolerance");
    REFUSED(matfun_devaluate("exp", 1, 1, a, x, &(matfun_options){.method = "none"}), "method");
    REFUSED(matfun_devaluate("exp", 1, 1, a, x, &(matfun_options){.reserved = {1}}), "zeros");
    CHECK(strstr(matfun_status_message(MATFUN_FAULT), "fault") && strstr(matfun_status_message(-1), "no such"));
    CHECK(strstr(matfun_status_message(MATFUN_UNPROVED), "proved"));
    CHECK(strstr(matfun_status_message(MATFUN_OUT_OF_MEMORY), "out of memory"));
}

enum { N = 200 };

/* A shift, whose exponential takes the last unit vector to the terms of the series. */
static int shift(void *stop, size_t n, const double *in, double *out) {
    for (size_t i = 0; i < n; i++) out[i] = i + 1 < n ? in[i + 1] : 0;
    return stop != NULL;
}

static void actions(void) {
    int32_t starts[N + 1], columns[N];
    int64_t long_starts[N + 1], long_columns[N];
    double ones[N], v[2 * N] = {0}, y[4 * N];
    double complex turns[N], w[N] = {0}, z[N];
    const double times[2] = {1, 2};
    for (int i = 0; i < N; i++) {
        starts[i] = long_starts[i] = i, columns[i] = long_columns[i] = i + 1;
        ones[i] = 1, turns[i] = I;
    }
    starts[N] = long_starts[N] = N - 1, w[N - 1] = v[N - 1] = 1, v[2 * N - 1] = 3;

    matfun_doperator rows = {N, 4, starts, columns, ones, NULL, NULL, NULL, 0}, product = {.n = N, .apply = shift};
    for (int k = 0; k < 2; k++) {
        const matfun_doperator *a = k ? &product : &rows;
        CHECK(!matfun_daction("exp", a, 2, times, 2, v, y, NULL));
        CHECK(fabs(y[N - 3] - 0.5) + fabs(y[2 * N - 3] - 1.5) + fabs(y[4 * N - 4] - 4) < 1e-13);
        CHECK(!matfun_dphi_action(a, 1, 2, v, y, NULL) && fabs(y[N - 2] - 2.5) < 1e-13);
    }
    const matfun_zoperator turned = {N, 8, long_starts, long_columns, turns, NULL, NULL, NULL, 0};
    CHECK(!matfun_zaction("exp", &turned, 1, times, 1, w, z, NULL) && cabs(z[N - 4] + I / 6.0) < 1e-14);
    CHECK(!matfun_zphi_action(&turned, 2, 1, w, z, NULL) && cabs(z[N - 2] - 2 * I) < 1e-13);

    const matfun_options few = {.max_products = 2, .method = "taylor-action"};
    FAILS(matfun_daction("exp", &product, 1, times, 1, v, y, &few), MATFUN_OVER_LIMIT, "budget");
    product.context = v;
    FAILS(matfun_daction("exp", &product, 1, times, 1, v, y, NULL), MATFUN_STOPPED, "callback");
    columns[5] = N;
    REFUSED(matfun_daction("exp", &rows, 1, times, 1, v, y, NULL), "outside");
    starts[N] = -1;
    REFUSED(matfun_daction("exp", &rows, 1, times, 1, v, y, NULL), "entries");
    REFUSED(matfun_daction("exp", &(matfun_doperator){.n = N}, 1, times, 1, v, y, NULL), "either");
    REFUSED(matfun_daction("exp", NULL, 1, times, 1, v, y, NULL), "NULL");
}

/* The child has the pool without its threads. The alarm ends it if it waits for them. */
static void after_a_fork(void) {
    enum { COUNT = 50000 };
    static double a[4 * COUNT], x[4 * COUNT];
    int outcome;
    CHECK(!matfun_dexp(2, COUNT, a, x));
    if (fork() == 0) {
        alarm(60);
        /* At an exit, valgrind would count the memory of the parent's threads as lost. */
        if (!matfun_dcos(2, COUNT, a, x) && x[4 * COUNT - 1] == 1) execlp("true", "true", (char *)NULL);
        _exit(1);
    }
    CHECK(wait(&outcome) > 0 && outcome == 0);
}

int main(void) {
    matfun_scheck(), matfun_dcheck(), matfun_ccheck(), matfun_zcheck();
    failures(), actions(), after_a_fork();
    return 0;
}
