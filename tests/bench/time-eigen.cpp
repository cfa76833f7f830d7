// Times Eigen's exponential.

#include "worker.hpp"

#include <unsupported/Eigen/MatrixFunctions>

double run(const Job &job) {
    Eigen::setNbThreads(job.threads);
    auto exp = [](const auto &a, auto &result) { result = a.exp(); };
    if (job.function == "exp" && job.scalar == "f64") return route<double>(job, exp);
    if (job.function == "exp" && job.scalar == "f32") return route<float>(job, exp);
    if (job.function == "exp" && job.scalar == "complex-f64") return route<std::complex<double>>(job, exp);
    throw std::runtime_error("no " + job.function + " for " + job.scalar);
}
