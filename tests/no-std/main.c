// Calls the static library on matrices whose functions are known.

#include <assert.h>
#include <complex.h>
#include <fenv.h>
#include <math.h>
#include <stdbool.h>
#include <stdlib.h>

bool exp_3x3(double a[3][3]);
bool expm1_2x2(float complex a[2][2]);
bool log_3x3(double a[3][3]);
bool sqrt_2x2(float a[2][2]);
bool gramian_2x2(float a[2][2], float q[2][2], float step);
bool enclose_2x2(size_t which, double a[2][2], double radius[2][2]);
bool discretise_2x2(float a[2][2], float b[2], float period);

#ifdef ALLOC
bool any_size(size_t n, const double *a, double *results);

// A has the eigenvalue 3 along the vector of ones, and 0 elsewhere.
static void check_size(size_t n) {
    double *a = malloc(4 * n * n * sizeof(double)), *results = a + n * n;
    for (size_t k = 0; k < n * n; ++k) a[k] = 3.0 / n;
    assert(any_size(n, a, results));
    double along[3] = {exp(3), 3 / pow(cosh(3), 2), cos(3)}, rest[3] = {1, 0, 1};
    for (size_t k = 0; k < 3 * n * n; ++k) {
        size_t f = k / (n * n);
        double exact = rest[f] * (k / n % n == k % n) + (along[f] - rest[f]) / n;
        assert(fabs(results[k] - exact) < 1e-13);
    }
    free(a);
}
#endif

int main(void) {
#ifdef ALLOC
    for (size_t n = 1; n < 300; n = 2 * n + 1) check_size(n);
#endif
    double rotation[3][3] = {{0, -5, 0}, {5, 0, 0}, {0, 0, 1}};
    double rotated[3][3] = {{cos(5), -sin(5), 0}, {sin(5), cos(5), 0}, {0, 0, exp(1)}};
    assert(exp_3x3(rotation));
    for (int k = 0; k < 9; ++k) assert(fabs(rotation[k / 3][k % 3] - rotated[k / 3][k % 3]) < 1e-14);

    // The principal logarithm takes the angle 5 for 5 − 2π.
    double angle = 5 - 2 * acos(-1), generator[3][3] = {{0, -angle, 0}, {angle, 0, 0}, {0, 0, 1}};
    assert(log_3x3(rotated));
    for (int k = 0; k < 9; ++k) assert(fabs(rotated[k / 3][k % 3] - generator[k / 3][k % 3]) < 1e-14);

    float square[2][2] = {{3, 5}, {-5, 8}}, root[2][2] = {{2, 1}, {-1, 3}};
    assert(sqrt_2x2(square));
    for (int k = 0; k < 4; ++k) assert(fabs(square[k / 2][k % 2] - root[k / 2][k % 2]) < 2e-6);
    float negative[2][2] = {{-2, 1}, {1, -3}}, nilpotent[2][2] = {{0, 1}, {0, 0}};
    assert(!sqrt_2x2(negative) && !sqrt_2x2(nilpotent));

    float complex flip[2][2] = {{0, I}, {I, 0}};
    double complex flipped[2][2] = {{cos(1) - 1, I * sin(1)}, {I * sin(1), cos(1) - 1}};
    assert(expm1_2x2(flip));
    for (int k = 0; k < 4; ++k) assert(cabs(flip[k / 2][k % 2] - flipped[k / 2][k % 2]) < 1e-6);

    float integrator[2][2] = {{0, 1}, {0, 0}}, force[2] = {0, 1};
    assert(discretise_2x2(integrator, force, 0.5f));
    assert(integrator[0][1] == 0.5f && force[0] == 0.125f && force[1] == 0.5f);

    float drift[2][2] = {{0, 1}, {0, 0}}, noise[2][2] = {{0, 0}, {0, 1}};
    assert(gramian_2x2(drift, noise, 3) && drift[0][1] == 3 && fabs(noise[0][0] - 9) < 1e-5);
    float stiff[2][2] = {{-1e9, 1}, {0, -1}}, unit[2][2] = {{1, 0}, {0, 1}};
    assert(gramian_2x2(stiff, unit, 1) && fabs(unit[1][1] + expm1(-2) / 2) < 1e-6);

    // Each entry of f of this matrix is (f(10) ± f(0))/2.
    long double phi = 0, term = 1.0L / 3628800;
    for (int k = 11; k < 90; term *= 10.0L / k++) phi += term;
    const long double values[3][2] = {{expl(10), 1}, {cosl(10), 1}, {phi, 1.0L / 3628800}};
    for (size_t f = 0; f < 3; ++f) {
        double a[2][2] = {{5, 5}, {5, 5}}, radius[2][2] = {{0}};
        assert(enclose_2x2(f, a, radius) && radius[0][1] < 1e-12 * fabs(a[0][1]));
        assert(fabsl(a[0][1] - (values[f][0] - values[f][1]) / 2) <= radius[0][1]);
    }
    const int modes[4] = {FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO, FE_TONEAREST};
    for (int k = 0; k < 4; ++k) {
        double a[2][2] = {{1}}, radius[2][2] = {{0}};
        assert(!fesetround(modes[k]) && enclose_2x2(0, a, radius) == (modes[k] == FE_TONEAREST));
    }

    double bad[3][3] = {{NAN}};
    assert(!exp_3x3(bad));
}
