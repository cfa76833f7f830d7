// Two devices in host memory. Work is done at once, but each access is checked as if streams ran
// freely: it must lie in a buffer of the right device, and be ordered after those it conflicts with.
// Each host thread has a machine of its own, so tests do not disturb each other.
#pragma once
#include <algorithm>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <functional>
#include <map>
#include <vector>

constexpr int DEVICES = 2;
// Status codes of the driver.
constexpr int SUCCESS = 0, OUT_OF_MEMORY = 2, NO_DEVICE = 100, NOT_FOUND = 500, LAUNCH_FAILED = 719;
constexpr int UNSUPPORTED_PTX_VERSION = 222;

// `Counts` in mod.rs mirrors this.
struct Counts {
    uint64_t uploads, uploaded_bytes, large_downloads, downloaded_bytes, peer_copies, copies_through_host, launches;
    uint64_t columns[DEVICES], tf32_products, half_products, live_bytes;
    uint64_t waits, allocations, batched_calls, batched_products, blas_handles, compilations;
    // Zero for no limit, and for no failure.
    uint64_t memory_limit, failing_operation;
};

// For each stream, how many of its operations are known to be complete.
typedef std::map<int, uint64_t> Clock;

struct Context {
    int device;
};

struct Stream;
// The launches that a capture has recorded.
typedef std::vector<std::function<int(Stream *)>> Graph;

struct Stream {
    int device, id;
    Clock clock;
    Graph *capture = nullptr;
};

struct Access {
    int stream;
    uint64_t time, begin, end;
    bool writes;
};

struct Buffer {
    uint64_t end;
    int device, stream;
    std::vector<Access> history;
};

inline void require(bool condition, const char *rule) {
    if (condition) return;
    fprintf(stderr, "host device: %s\n", rule);
    abort();
}

// Tests of the command change the machine through the environment.
inline int setting(const char *name, int usual) { return getenv(name) ? atoi(getenv(name)) : usual; }
inline int driver_version() { return setting("MATFUN_HOST_DRIVER", 13000); }
// Newer than the driver, which therefore refuses its PTX.
inline int toolkit_version() { return setting("MATFUN_HOST_TOOLKIT", 13020); }
inline int capability() { return setting("MATFUN_HOST_CAPABILITY", 90); }
// Every product of cuBLAS is then this many parts in a million too large.
inline int product_error() { return setting("MATFUN_HOST_PRODUCT_ERROR", 0); }

inline void merge(Clock &clock, const Clock &other) {
    for (auto [stream, time] : other) clock[stream] = std::max(clock[stream], time);
}

struct Machine {
    Counts counts{};
    Context *current = nullptr;
    // What the host has waited for.
    Clock finished;
    std::map<uint64_t, Buffer> buffers;
    int streams = 0, captures = 0;
    // Whether the other device may reach the memory pool of each.
    bool is_shared[DEVICES]{};

    void begin(Stream *stream) {
        require(current && current->device == stream->device, "the stream's context is not current");
        require(!stream->capture, "a capture gets more than launches");
        merge(stream->clock, finished);
        ++stream->clock[stream->id];
    }

    // Begins an operation, unless it is the one that the test wants to fail.
    bool attempt(Stream *stream) {
        begin(stream);
        return counts.failing_operation == 0 || --counts.failing_operation != 0;
    }

    void *touch(Stream *stream, int device, uint64_t begin, uint64_t bytes, bool writes) {
        auto after = buffers.upper_bound(begin);
        require(after != buffers.begin(), "an address lies in no buffer");
        Buffer &buffer = (--after)->second;
        const uint64_t end = begin + bytes;
        require(end <= buffer.end, "an access overruns its buffer");
        require(buffer.device == device, "a buffer is on another device");
        for (const Access &old : buffer.history) {
            const bool conflicts = (writes || old.writes) && begin < old.end && old.begin < end;
            require(!conflicts || stream->clock[old.stream] >= old.time, "two streams race");
        }
        // What is ordered after this access is then ordered after all of those.
        if (writes && begin == after->first && end == buffer.end) buffer.history.clear();
        buffer.history.push_back({stream->id, stream->clock[stream->id], begin, end, writes});
        return reinterpret_cast<void *>(begin);
    }
};

inline thread_local Machine machine;
