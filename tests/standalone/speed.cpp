// Times emitted functions and Eigen's in turn, on 3x3 matrices.

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <random>
#include <string>
#include <vector>

#include <Eigen/Dense>
#include <unsupported/Eigen/MatrixFunctions>

#include "matfun_exp.h"
#include "matfun_log.h"
#include "matfun_sqrt.h"

using Matrix = Eigen::Matrix3d;
constexpr int COUNT = 1000, ROUNDS = 200;

// Nanoseconds a matrix.
template <class Step> double time_pass(Step step) {
    const auto start = std::chrono::steady_clock::now();
    for (int k = 0; k < COUNT; ++k) step(k);
    return std::chrono::duration<double, std::nano>(std::chrono::steady_clock::now() - start).count() / COUNT;
}

// `make` turns a Gaussian matrix of 2-norm 1 into an argument.
template <class Make, class Theirs>
void compare(const char *label, Make make, Theirs function, int (*emitted)(const double *, double *)) {
    std::mt19937 random(1);
    std::normal_distribution<double> normal;
    std::vector<Matrix> inputs(COUNT), theirs(COUNT), ours(COUNT);
    for (auto &a : inputs) {
        for (int i = 0; i < 9; ++i) a(i) = normal(random);
        a = make(Matrix(a / a.operatorNorm()));
    }
    double eigen = 1e9, own = 1e9;
    int status = 0;
    for (int round = 0; round < ROUNDS; ++round) {
        eigen = std::min(eigen, time_pass([&](int k) { theirs[k] = function(inputs[k]); }));
        own = std::min(own, time_pass([&](int k) { status |= emitted(inputs[k].data(), ours[k].data()); }));
    }
    for (int k = 0; k < COUNT; ++k) {
        if (status != 0 || !((ours[k] - theirs[k]).norm() <= 1e-11 * theirs[k].norm())) {
            std::fprintf(stderr, "the results differ for %s\n", label);
            std::exit(1);
        }
    }
    std::printf("%-24s Eigen %4.0f ns, emitted %4.0f ns, ratio %.2f\n", label, eigen, own, eigen / own);
}

template <class Make> void compare_log_and_sqrt(const std::string &kind, Make make) {
    compare(("log, " + kind).c_str(), make, [](const Matrix &a) -> Matrix { return a.log(); }, matfun_log);
    compare(("sqrt, " + kind).c_str(), make, [](const Matrix &a) -> Matrix { return a.sqrt(); }, matfun_sqrt);
}

int main() {
    for (double norm : {0.1, 1.0, 8.0, 100.0}) {
        char label[32];
        std::snprintf(label, sizeof label, "exp, norm %g", norm);
        const auto scaled = [=](const Matrix &g) -> Matrix { return norm * g; };
        compare(label, scaled, [](const Matrix &a) -> Matrix { return a.exp(); }, matfun_exp);
    }
    compare_log_and_sqrt("exp(G)", [](const Matrix &g) -> Matrix { return g.exp(); });
    compare_log_and_sqrt("rotation", [](const Matrix &g) -> Matrix { return (1.5 * (g - g.transpose())).exp(); });
    compare_log_and_sqrt("covariance", [](const Matrix &g) -> Matrix { return g * g.transpose() + Matrix::Identity() / 100; });
}
