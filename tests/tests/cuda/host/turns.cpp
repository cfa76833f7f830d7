// Blocks of threads on the CPU. A block's threads take turns on the caller's own thread, each up to its
// next barrier, which is far quicker than a thread for each. Races are the matter of races.cpp.
#include "language.hpp"
#include "machine.hpp"

#include <mutex>
#include <ucontext.h>

__thread Index threadIdx, blockIdx, blockDim, gridDim;

namespace turns {

constexpr unsigned MOST_THREADS = 256, STACK_BYTES = 1 << 16, END_OF_BLOCK = 0;

// Where a thread goes on. The compiler's own jumps make no system call, as those between contexts do.
struct Place {
    void *saved[5];
};

// The shared memory is static too.
std::mutex one_launch;
Place caller, places[MOST_THREADS];
unsigned started;
alignas(16) char stacks[MOST_THREADS][STACK_BYTES];
host::Entry entry;
void **arguments;
int barrier_line;
bool votes, verdict;

[[gnu::noinline]] void jump(Place &to) { __builtin_longjmp(to.saved, 1); }

[[gnu::noinline]] void pass(Place &from, Place &to) {
    if (!__builtin_setjmp(from.saved)) jump(to);
}

// Each launch may come from another thread of the host, so no address of that thread's variables may outlive it.
[[gnu::noipa]] void run_blocks() {
    for (unsigned block = 0; block < gridDim.x; ++block) {
        blockIdx.x = block;
        entry(arguments);
        host::barrier(false, END_OF_BLOCK);
    }
    // Each leaves through here, and the last returns to the caller.
    const unsigned thread = threadIdx.x++;
    pass(places[thread], thread + 1 < blockDim.x ? places[thread + 1] : caller);
}

void run_thread() {
    pass(places[started], caller);
    for (;;) run_blocks();
}

[[gnu::noinline]] void start_thread() {
    static ucontext_t context;
    getcontext(&context);
    context.uc_stack = {stacks[started], 0, STACK_BYTES};
    makecontext(&context, run_thread, 0);
    if (!__builtin_setjmp(caller.saved)) setcontext(&context);
}

} // namespace turns

bool host::barrier(bool condition, int line) {
    using namespace turns;
    const unsigned thread = threadIdx.x, next = (thread + 1) % blockDim.x;
    if (thread == 0) barrier_line = line, votes = false;
    require(line == barrier_line, "the threads of a block wait at different barriers");
    votes |= condition;
    if (next == 0) verdict = votes;
    threadIdx.x = next;
    if (next != thread) pass(places[thread], places[next]);
    return verdict;
}

void host::launch(Entry entry, unsigned blocks, unsigned threads, void **arguments) {
    const std::lock_guard turn(turns::one_launch);
    for (; turns::started < threads; ++turns::started) turns::start_thread();
    turns::entry = entry, turns::arguments = arguments;
    threadIdx.x = 0, blockDim.x = threads, gridDim.x = blocks;
    turns::pass(turns::caller, turns::places[0]);
}
