/* Every dense function of one type, which check.c names by T, C, F(name) and EPS. */
static void F(check)(void) {
    /* Two triangular matrices by rows. f of one is [f(p), b (f(p) - f(q))/(p - q); 0, f(q)]. */
    const T a[8] = {P, 1, 0, 0.5, 0.25, -2, 0, P}, identity[8] = {1, 0, 0, 1, 1, 0, 0, 1};
    T x[24], y[8];
#define MATCHES(found, f)                                                                           \
    for (int k = 0; k < 2; k++) {                                                                   \
        const T *m = a + 4 * k, *r = found + 4 * k;                                                 \
        const double complex p = f(m[0]), q = f(m[3]), corner = m[1] * (p - q) / (m[0] - m[3]);     \
        CHECK(cabs(r[0] - p) + cabs(r[1] - corner) + gap(r[2], 0) + cabs(r[3] - q) < 200 * EPS);      \
    }
#define PLAIN(name, f) CHECK(!F(name)(2, 2, a, x)); MATCHES(x, f) CHECK(!F(name)(2, 1, a + 4, x + 4)); MATCHES(x, f)
    PLAIN(exp, cexp) PLAIN(expm1, minus_one) PLAIN(cos, ccos) PLAIN(sin, csin) PLAIN(tan, ctan) PLAIN(cosh, ccosh)
    PLAIN(sinh, csinh) PLAIN(tanh, ctanh) PLAIN(log, clog) PLAIN(sqrt, csqrt) PLAIN(inverse_sqrt, inverse_root)
    PLAIN(sign, one)
    CHECK(!F(evaluate)("root(3)", 2, 2, a, x, NULL)); MATCHES(x, cube_root)
    CHECK(!F(power)(2, 2, a, -0.5, x, NULL)); MATCHES(x, inverse_root)
    CHECK(!F(root)(2, 2, a, 3, x, NULL)); MATCHES(x, cube_root)
    CHECK(!F(phi)(2, 2, a, 1, x, NULL)); MATCHES(x, phi_one)
    CHECK(!F(phis)(2, 2, a, 3, x, NULL));
    memcpy(y, x + 4, sizeof y / 2), memcpy(y + 4, x + 16, sizeof y / 2); MATCHES(y, phi_one)
    CHECK(!F(sin_cos)(2, 2, a, x, y, NULL)); MATCHES(x, csin) MATCHES(y, ccos)
    CHECK(!F(sinh_cosh)(2, 2, a, x, y, NULL)); MATCHES(x, csinh) MATCHES(y, ccosh)
    CHECK(!F(wave)(2, 2, a, 2, x, y, NULL)); MATCHES(x, wave_cosine) MATCHES(y, wave_sine)
    CHECK(!F(sqrt_and_inverse)(2, 2, a, x, y, NULL)); MATCHES(x, csqrt) MATCHES(y, inverse_root)
    CHECK(!F(analytic)(exponential, NULL, 2, 2, a, x, NULL)); MATCHES(x, cexp)
    CHECK(!F(frechet)("sin", 2, 2, a, identity, x, y, NULL)); MATCHES(x, csin) MATCHES(y, ccos)
    /* The gradient of the trace of sin A is the adjoint of cos A. */
    CHECK(!F(adjoint)("sin", 2, 2, a, identity, x, NULL));
    for (int k = 0; k < 8; k++) y[k] = (T)conj(x[k % 4 % 3 ? k ^ 3 : k]);
    MATCHES(y, ccos)
    __typeof__(EPS) radii[8], around[8] = {0, 0, 0, 0, 0, 0.25, 0, 0};
    CHECK(!F(enclose)("log", 2, 2, a, NULL, x, radii, NULL)); MATCHES(x, clog)
    CHECK(radii[1] > 0 && radii[1] < 2000 * EPS && radii[2] == 0 && cabsl((long double complex)x[3] - logl(0.5)) <= radii[3]);
    CHECK(!F(enclose)("exp", 2, 2, a, around, x, radii, NULL)); MATCHES(x, cexp)
    CHECK(radii[1] < 2000 * EPS && radii[5] > gap(x[5], 0) / 8 && radii[6] == 0);
    around[4] = 1;
    FAILS(F(enclose)("sqrt", 2, 2, a, around, x, radii, NULL), MATFUN_UNPROVED, "matrix 1: no useful bound");
    CHECK(gap(x[3], sqrt(0.5)) < 10 * EPS && isnan(radii[4]) && isnan(creal(x[4])));
#undef PLAIN
#undef MATCHES

    const T flip[4] = {0, 1, 1, 0}, wide[6] = {3, 4, 0, 0, 0, 2}, numbers[2] = {-3, 2};
    C u[4];
    double conditions[2];
    CHECK(!F(unitary)(2, 1, flip, u, NULL) && cabs(u[0] - cos(1)) + cabs(u[1] + I * sin(1)) < 10 * EPS);
    CHECK(!F(polar)(2, 3, 1, wide, x, NULL) && gap(x[0], 0.6) + gap(x[1], 0.8) + gap(x[5], 1) < 10 * EPS);
    /* A position and a velocity with noise in the acceleration, and by columns its mirror image. */
    const T shifts[8] = {0, 1, 0, 0, 0, 2, 0, 0}, noises[8] = {0, 0, 0, 1, 0, 0, 0, 1};
    CHECK(!F(gramian)(MATFUN_BY_ROWS, 2, 2, shifts, noises, 3, x, y, NULL));
    CHECK(gap(x[5], 6) + gap(y[0], 9) + gap(y[4], 36) < 200 * EPS);
    CHECK(!F(gramian)(MATFUN_BY_COLUMNS, 2, 1, shifts, noises, 3, x, y, NULL) && gap(y[0], 0) + gap(y[3], 3) < 10 * EPS);
    CHECK(!F(condition)("exp", MATFUN_BY_ROWS, 1, 2, numbers, conditions, NULL));
    CHECK(fabs(conditions[0] - 3) + fabs(conditions[1] - 2) < 100 * EPS);
}
#undef T
#undef C
#undef F
#undef P
#undef EPS
