// The part of the CUDA driver that the runtime and cudarc call.
#include "language.hpp"
#include "machine.hpp"

#include <chrono>
#include <cstring>
#include <dlfcn.h>
#include <string>

static Context contexts[DEVICES] = {{0}, {1}};
// The most that a reduction sends back.
constexpr size_t SUMMARY_BYTES = 64;

struct Event {
    Clock clock;
    std::chrono::steady_clock::time_point time;
};

struct Module;
struct Function {
    const Module *module;
    const host::Kernel *kernel;
};
// It is never freed, so that a late use shows.
struct Module {
    void *library;
    std::map<std::string, Function> functions;
};

static int copy(uint64_t target, int to, uint64_t source, int from, size_t bytes, Stream *stream) {
    if (!machine.attempt(stream)) return LAUNCH_FAILED;
    memcpy(machine.touch(stream, to, target, bytes, true),
           machine.touch(stream, from, source, bytes, false), bytes);
    return SUCCESS;
}

extern "C" {

Counts *host_counts() { return &machine.counts; }

int cuInit(unsigned) {
    if (const char *limit = getenv("MATFUN_HOST_MEMORY")) machine.counts.memory_limit = atoll(limit);
    const char *visible = getenv("CUDA_VISIBLE_DEVICES");
    return visible && !*visible ? NO_DEVICE : SUCCESS;
}
int cuGetErrorString(int, const char **text) { return *text = "on the host device", SUCCESS; }
int cuDeviceGetCount(int *count) { return *count = DEVICES, SUCCESS; }
int cuDeviceGet(int *device, int ordinal) { return *device = ordinal, SUCCESS; }
int cuDeviceGetAttribute(int *value, int attribute, int) {
    // The compute capability, and that there are memory pools.
    const std::map<int, int> values{{75, capability() / 10}, {76, capability() % 10}, {115, 1}};
    return *value = values.at(attribute), SUCCESS;
}
int cuDeviceGetName(char *name, int room, int) { return snprintf(name, room, "host device"), SUCCESS; }
int cuDeviceTotalMem_v2(size_t *bytes, int) {
    return *bytes = machine.counts.memory_limit ? machine.counts.memory_limit : 1ull << 32, SUCCESS;
}
int cuDriverGetVersion(int *version) { return *version = driver_version(), SUCCESS; }

int cuDeviceCanAccessPeer(int *can, int device, int peer) { return *can = device != peer, SUCCESS; }
int cuCtxEnablePeerAccess(Context *peer, unsigned flags) {
    return require(peer != machine.current && !flags, "a context is its own peer"), SUCCESS;
}
int cuDeviceGetMemPool(Context **pool, int device) { return *pool = &contexts[device], SUCCESS; }
int cuMemPoolSetAttribute(Context *, int attribute, void *) {
    return require(attribute == 4, "only a pool's release threshold is modelled"), SUCCESS;
}
int cuMemPoolSetAccess(Context *pool, const int *access, size_t count) {
    require(count == 1 && access[0] == 1 && access[1] == 1 - pool->device && access[2] == 3,
            "a pool is not opened to the other device");
    return machine.is_shared[pool->device] = true, SUCCESS;
}

int cuDevicePrimaryCtxRetain(Context **context, int device) {
    return *context = &contexts[device], SUCCESS;
}
int cuDevicePrimaryCtxRelease_v2(int) { return SUCCESS; }
int cuCtxGetCurrent(Context **context) { return *context = machine.current, SUCCESS; }
int cuCtxSetCurrent(Context *context) { return machine.current = context, SUCCESS; }
int cuCtxSynchronize() { return require(!machine.captures, "a wait for the device ruins a capture"), SUCCESS; }

int cuStreamCreate(Stream **stream, unsigned) {
    return *stream = new Stream{machine.current->device, machine.streams++, {}}, SUCCESS;
}
int cuStreamDestroy_v2(Stream *stream) { return delete stream, SUCCESS; }
int cuStreamSynchronize(Stream *stream) {
    require(!stream->capture, "a wait for a stream ruins its capture");
    return ++machine.counts.waits, merge(machine.finished, stream->clock), SUCCESS;
}
int cuStreamWaitEvent(Stream *stream, Event *event, unsigned) {
    return merge(stream->clock, event->clock), SUCCESS;
}
int cuEventCreate(Event **event, unsigned) { return *event = new Event, SUCCESS; }
int cuEventRecord(Event *event, Stream *stream) {
    return *event = {stream->clock, std::chrono::steady_clock::now()}, SUCCESS;
}
int cuEventSynchronize(Event *event) { return merge(machine.finished, event->clock), SUCCESS; }
int cuEventElapsedTime(float *milliseconds, Event *start, Event *end) {
    return *milliseconds = std::chrono::duration<float, std::milli>(end->time - start->time).count(), SUCCESS;
}
int cuEventDestroy_v2(Event *event) { return delete event, SUCCESS; }

int cuStreamBeginCapture_v2(Stream *stream, int) { return ++machine.captures, stream->capture = new Graph, SUCCESS; }
int cuStreamIsCapturing(Stream *stream, int *status) { return *status = stream->capture != nullptr, SUCCESS; }
int cuStreamEndCapture(Stream *stream, Graph **graph) {
    return --machine.captures, *graph = std::exchange(stream->capture, nullptr), SUCCESS;
}
int cuGraphInstantiateWithFlags(Graph **copy, Graph *graph, unsigned long long) { return *copy = new Graph(*graph), SUCCESS; }
int cuGraphLaunch(Graph *graph, Stream *stream) {
    for (const auto &launch : *graph) {
        if (const int status = launch(stream)) return status;
    }
    return SUCCESS;
}
int cuGraphDestroy(Graph *graph) { return delete graph, SUCCESS; }
int cuGraphExecDestroy(Graph *graph) { return delete graph, SUCCESS; }

int cuMemAllocAsync(uint64_t *address, size_t bytes, Stream *stream) {
    machine.begin(stream);
    Counts &counts = machine.counts;
    require(bytes != 0, "an allocation is empty");
    if (counts.memory_limit && counts.live_bytes + bytes > counts.memory_limit) return OUT_OF_MEMORY;
    // NaN in every type, which shows any use of what was never written.
    *address = reinterpret_cast<uint64_t>(memset(malloc(bytes), 0xff, bytes));
    machine.buffers[*address] = {*address + bytes, stream->device, stream->id, {}};
    counts.live_bytes += bytes, ++counts.allocations;
    return SUCCESS;
}
int cuMemFreeAsync(uint64_t address, Stream *stream) {
    machine.begin(stream);
    const size_t bytes = machine.buffers.at(address).end - address;
    free(machine.touch(stream, stream->device, address, bytes, true));
    machine.buffers.erase(address);
    machine.counts.live_bytes -= bytes;
    return SUCCESS;
}

int cuMemsetD8Async(uint64_t target, unsigned char value, size_t bytes, Stream *stream) {
    if (!machine.attempt(stream)) return LAUNCH_FAILED;
    return memset(machine.touch(stream, stream->device, target, bytes, true), value, bytes), SUCCESS;
}
int cuMemcpyHtoDAsync_v2(uint64_t target, const void *source, size_t bytes, Stream *stream) {
    if (!machine.attempt(stream)) return LAUNCH_FAILED;
    memcpy(machine.touch(stream, stream->device, target, bytes, true), source, bytes);
    ++machine.counts.uploads, machine.counts.uploaded_bytes += bytes;
    return SUCCESS;
}
int cuMemcpyDtoHAsync_v2(void *target, uint64_t source, size_t bytes, Stream *stream) {
    if (!machine.attempt(stream)) return LAUNCH_FAILED;
    memcpy(target, machine.touch(stream, stream->device, source, bytes, false), bytes);
    machine.counts.large_downloads += bytes > SUMMARY_BYTES;
    machine.counts.downloaded_bytes += bytes;
    return SUCCESS;
}
int cuMemcpyDtoDAsync_v2(uint64_t target, uint64_t source, size_t bytes, Stream *stream) {
    return copy(target, stream->device, source, stream->device, bytes, stream);
}
int cuMemcpyPeerAsync(uint64_t target, Context *to, uint64_t source, Context *from, size_t bytes,
                      Stream *stream) {
    ++machine.counts.peer_copies;
    machine.counts.copies_through_host += !(machine.is_shared[0] && machine.is_shared[1]);
    return copy(target, to->device, source, from->device, bytes, stream);
}

// An image of compiler.cpp is P for PTX or B for a binary, and the path of a shared library.
int cuModuleLoadData(Module **module, const char *image) {
    require(!machine.captures || driver_version() >= 12030, "this driver loads no module during a capture");
    if (image[0] == 'P' && toolkit_version() > driver_version()) return UNSUPPORTED_PTX_VERSION;
    void *library = dlopen(image + 1, RTLD_NOW);
    return library ? (*module = new Module{library, {}}, SUCCESS) : NOT_FOUND;
}
int cuModuleUnload(Module *module) { return module->library = nullptr, SUCCESS; }
int cuModuleGetFunction(Function **function, Module *module, const char *name) {
    const auto kernel = static_cast<host::Kernel *>(dlsym(module->library, ("host_" + std::string(name)).c_str()));
    return kernel ? (*function = &(module->functions[name] = {module, kernel}), SUCCESS) : NOT_FOUND;
}
int cuLaunchKernel(Function *function, unsigned blocks, unsigned blocks_y, unsigned blocks_z,
                   unsigned threads, unsigned threads_y, unsigned threads_z, unsigned shared,
                   Stream *stream, void **arguments, void **extra) {
    require(function->module->library, "a kernel's module is unloaded");
    require(blocks >= 1 && blocks < 1u << 31 && threads >= 1 && threads <= 256, "a launch is empty or too wide");
    require(blocks_y * blocks_z * threads_y * threads_z == 1 && !shared && !extra,
            "a launch uses what is not modelled");
    if (stream->capture) {
        std::vector<std::vector<char>> copies;
        for (const unsigned *size = function->kernel->sizes; *size; ++size) {
            const char *first = static_cast<char *>(*arguments++);
            copies.emplace_back(first, first + *size);
        }
        stream->capture->push_back([=](Stream *later) mutable {
            std::vector<void *> pointers;
            for (auto &copy : copies) pointers.push_back(copy.data());
            return cuLaunchKernel(function, blocks, 1, 1, threads, 1, 1, 0, later, pointers.data(), nullptr);
        });
        return SUCCESS;
    }
    if (!machine.attempt(stream)) return LAUNCH_FAILED;
    // The arguments are opaque, so a kernel counts as writing every buffer of its stream.
    for (auto &[address, buffer] : machine.buffers) {
        if (buffer.stream != stream->id) continue;
        machine.touch(stream, stream->device, address, buffer.end - address, true);
    }
    ++machine.counts.launches;
    host::launch(function->kernel->entry, blocks, threads, arguments);
    return SUCCESS;
}
}
