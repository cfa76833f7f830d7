// Times V·f(Λ)·Vᵀ from Eigen's SelfAdjointEigenSolver, in f64.

#include "worker.hpp"

double run(const Job &job) {
    double (*f)(double) = nullptr;
    if (job.function == "exp-symmetric") f = [](double x) { return std::exp(x); };
    if (job.function == "log-definite") f = [](double x) { return std::log(x); };
    if (job.function == "sqrt-definite") f = [](double x) { return std::sqrt(x); };
    if (job.function == "inverse-sqrt") f = [](double x) { return 1 / std::sqrt(x); };
    if (!f || job.scalar != "f64") throw std::runtime_error("no " + job.function + " for " + job.scalar);
    Eigen::setNbThreads(job.threads);
    return route<double>(job, [f](const auto &a, auto &result) {
        Eigen::SelfAdjointEigenSolver<std::decay_t<decltype(a)>> solver(a);
        auto values = solver.eigenvalues().unaryExpr(f).eval();
        result.noalias() = solver.eigenvectors() * values.asDiagonal() * solver.eigenvectors().transpose();
    });
}
