// Runs every kernel of a file that has a barrier, for ThreadSanitizer to watch. KERNELS names the file.
// Usage: races OMITTED_LINE
#include "threads.cpp"

#include <unistd.h>

#include KERNELS

template <auto kernel, class... Arguments>
void launch(unsigned blocks, unsigned threads, Arguments... arguments) {
    void *pointers[] = {&arguments...};
    host::launch(host::entry<kernel>, blocks, threads, pointers);
}

// A matrix whose entries fall by this factor from each row to the next, and rise likewise along the columns.
std::vector<stored> graded(int n, real factor) {
    std::vector<stored> a;
    for (int k = 0; k < n * n; ++k) a.push_back(narrow(make(pow(factor, k / n - k % n) * (k % (n + 1) ? 1 : -4), 0)));
    return a;
}

#ifdef MATFUN_FUNCTION
// An easy member, one that needs balancing, and one that is not finite.
bool run() {
    const int n = 3;
    std::vector<stored> members = graded(n, 1), hard = graded(n, 256), results(3 * n * n, failed_entry());
    members.insert(members.end(), hard.begin(), hard.end());
    members.resize(3 * n * n, failed_entry());
    int statuses[3] = {};
#ifdef MATFUN_RETRY
    const int blocks = 2, of_hard = 0;
#else
    const int blocks = 3, of_hard = 1;
#endif
    launch<matfun_batch>(blocks, n * n, members.data(), members.data(), results.data(), &statuses[0], 3ull, n, n, 0.0, 0.0, 0.0);
    return statuses[0] == 0 && statuses[1] == of_hard && statuses[2] == 1;
}
#else
bool run() {
    const unsigned n = 7, threads = 2 * COLUMNS;
    const Shape shape{n, n, n * n, 1};
    std::vector<stored> given = graded(n, 16), result(n * n);
    std::vector<entry> matrices(2 * n * n), vectors(3 * n);
    std::vector<int> units(2 * n);
    entry *a = matrices.data(), *b = a + n * n, *factors = vectors.data(), *product = factors + n;
    const Members members{given.data(), nullptr};
    const Changes changes{product + n, units.data()};
    Fact facts[FACTS] = {};
    unsigned row;
    launch<matfun_survey>(1, threads, shape, members, &facts[0]);
    launch<matfun_prepare>(1, threads, shape, members, changes, 1, 1, &facts[0]);
    for (entry *target : {a, b}) launch<matfun_load>(1, threads, shape, target, members, changes, 0, 0.0);
    launch<matfun_measure>(1, threads, shape, a, b, &facts[0]);
    launch<matfun_floor>(1, threads, shape, a, b, a, real(1), real(1), &facts[0]);
    // This leaves A⁻¹·A.
    for (unsigned step = 0; step < n; ++step) {
        launch<matfun_pivot>(1, threads, shape, a, factors, &row, step);
        for (entry *matrix : {a, b}) launch<matfun_eliminate>(1, threads, shape, matrix, factors, &row, step);
    }
    launch<matfun_apply>(1, threads, shape, product, b, factors, 0);
    launch<matfun_store>(1, threads, shape, Members{result.data(), nullptr}, b, changes, 0, 1, &facts[0]);
    launch<matfun_mean>(1, threads, shape, b, &facts[0]);
    return fabs(__longlong_as_double(facts[0]) - 1) < 1e-4;
}
#endif

int main(int, char **words) {
    // Without a barrier, threads could disagree on how many more there are.
    alarm(300);
    omitted_line = atoi(words[1]);
    return run() ? 0 : 1;
}
