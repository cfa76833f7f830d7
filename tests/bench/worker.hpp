// What Eigen's workers share. driver/worker.py describes the protocol.

#include <algorithm>
#include <chrono>
#include <complex>
#include <fstream>
#include <iostream>
#include <limits>
#include <stdexcept>
#include <string>
#include <vector>

#include <Eigen/Dense>

// A sample lasts at least this many seconds, so that reading the clock does not count.
constexpr double SHORTEST_SAMPLE = 2e-4;

struct Job {
    std::string function, scalar, mode;
    long n, count;
    int threads;
    double budget;
};

double now() {
    return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

// The least time a matrix, where `pass` treats each of the job's matrices once.
template <class Pass> double least_time(const Job &job, Pass pass) {
    double begun = now(), least = std::numeric_limits<double>::infinity();
    for (long repeats = 1, samples = 0; samples < 2 || now() - begun < job.budget;) {
        double start = now();
        for (long repeat = 0; repeat < repeats; ++repeat) pass();
        double seconds = now() - start;
        if (seconds < SHORTEST_SAMPLE) {
            repeats *= 2;
        } else {
            least = std::min(least, seconds / repeats);
            ++samples;
        }
    }
    return least / job.count;
}

template <class T, int N, class Call> double time_size(const Job &job, Call call) {
    using Stored = Eigen::Map<Eigen::Matrix<T, N, N, Eigen::RowMajor>>;
    std::vector<T> entries(job.count * job.n * job.n);
    auto member = [&](long k) { return Stored(&entries[k * job.n * job.n], job.n, job.n); };
    char *bytes = reinterpret_cast<char *>(entries.data());
    if (!std::ifstream("input", std::ios::binary).read(bytes, entries.size() * sizeof(T)))
        throw std::runtime_error("cannot read the input");

    std::vector<Eigen::Matrix<T, N, N>> inputs;
    for (long k = 0; k < job.count; ++k) inputs.emplace_back(member(k));
    auto results = inputs;
    double seconds = least_time(job, [&] {
        for (long k = 0; k < job.count; ++k) call(inputs[k], results[k]);
        // Keeps the compiler from merging passes.
        asm volatile("" : : "r"(inputs.data()), "r"(results.data()) : "memory");
    });

    for (long k = 0; k < job.count; ++k) member(k) = results[k];
    std::ofstream("output", std::ios::binary).write(bytes, entries.size() * sizeof(T));
    return seconds;
}

// `call` takes a matrix and its result. Sizes up to 8 are fixed.
template <class T, class Call> double route(const Job &job, Call call) {
    switch (job.n) {
    case 2: return time_size<T, 2>(job, call);
    case 3: return time_size<T, 3>(job, call);
    case 4: return time_size<T, 4>(job, call);
    case 6: return time_size<T, 6>(job, call);
    case 8: return time_size<T, 8>(job, call);
    default: return time_size<T, Eigen::Dynamic>(job, call);
    }
}

// Each worker defines it.
double run(const Job &job);

int main() {
    std::cout << EIGEN_VERSION_STRING << std::endl;
    Job job;
    while (std::cin >> job.function >> job.scalar >> job.mode >> job.n >> job.count >> job.threads >> job.budget)
        std::cout << "seconds=" << run(job) << std::endl;
}
