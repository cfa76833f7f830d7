// Times the emitted matfun_exp and Eigen's exp in turn, on Gaussian matrices of several 2-norms.

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <random>
#include <vector>

#include <Eigen/Dense>
#include <unsupported/Eigen/MatrixFunctions>

extern "C" int matfun_exp(const double *a, double *result);

constexpr int COUNT = 1000, ROUNDS = 500;

// Nanoseconds a matrix.
template <class Step> double time_pass(Step step) {
    const auto start = std::chrono::steady_clock::now();
    for (int k = 0; k < COUNT; ++k) step(k);
    return std::chrono::duration<double, std::nano>(std::chrono::steady_clock::now() - start).count() / COUNT;
}

int main() {
    std::mt19937 random(1);
    std::normal_distribution<double> normal;
    for (double norm : {0.1, 1.0, 8.0, 100.0}) {
        std::vector<Eigen::Matrix3d> inputs(COUNT), theirs(COUNT), ours(COUNT);
        for (auto &a : inputs) {
            for (int i = 0; i < 9; ++i) a(i) = normal(random);
            a *= norm / a.operatorNorm();
        }
        double eigen = 1e9, emitted = 1e9;
        int status = 0;
        for (int round = 0; round < ROUNDS; ++round) {
            eigen = std::min(eigen, time_pass([&](int k) { theirs[k] = inputs[k].exp(); }));
            emitted = std::min(emitted, time_pass([&](int k) { status |= matfun_exp(inputs[k].data(), ours[k].data()); }));
        }
        for (int k = 0; k < COUNT; ++k) {
            if (status != 0 || !((ours[k] - theirs[k]).norm() <= 1e-11 * theirs[k].norm())) {
                std::fprintf(stderr, "the results differ at norm %g\n", norm);
                return 1;
            }
        }
        std::printf("norm %5g: Eigen %4.0f ns, emitted %4.0f ns, ratio %.2f\n", norm, eigen, emitted, eigen / emitted);
    }
}
