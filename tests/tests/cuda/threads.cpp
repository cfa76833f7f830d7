// Blocks of threads on the CPU, with a thread for each, so that ThreadSanitizer sees their races.
#include "language.hpp"

#include <atomic>
#include <barrier>
#include <mutex>
#include <thread>
#include <vector>

__thread Index threadIdx, blockIdx, blockDim, gridDim;
// The barrier on this line does nothing, which shows whether its absence would be noticed.
int omitted_line = 0;

namespace {

std::atomic<bool> votes;
bool verdict;

struct Count {
    void operator()() noexcept { verdict = votes.exchange(false, std::memory_order_relaxed); }
};

std::barrier<Count> *block;
std::mutex one_launch;

} // namespace

bool host::barrier(bool condition, int line) {
    if (line == omitted_line) return condition;
    // Relaxed, or the vote itself would order the threads and hide races.
    if (condition) votes.store(true, std::memory_order_relaxed);
    block->arrive_and_wait();
    return verdict;
}

void host::launch(Entry entry, unsigned blocks, unsigned threads, void **arguments) {
    const std::lock_guard turn(one_launch);
    std::barrier<Count> meeting(threads);
    block = &meeting;
    std::vector<std::jthread> running;
    for (unsigned thread = 0; thread < threads; ++thread) {
        running.emplace_back([=] {
            threadIdx.x = thread, blockDim.x = threads, gridDim.x = blocks;
            for (blockIdx.x = 0; blockIdx.x < blocks; ++blockIdx.x) {
                entry(arguments);
                // The next block takes over the shared memory.
                block->arrive_and_wait();
            }
        });
    }
}
