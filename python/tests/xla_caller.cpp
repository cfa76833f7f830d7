// Calls a handler as XLA does on CUDA, with the structures of XLA's own header and the memory of the host device.
#include <cstring>
#include <string>

#include "xla/ffi/api/c_api.h"

extern "C" int cuMemAllocAsync(void **address, size_t bytes, void *stream);
extern "C" int cuMemFreeAsync(void *address, void *stream);

struct XLA_FFI_ExecutionContext {
    void *stream;
    size_t room;
};
struct XLA_FFI_Error {
    std::string message;
};

// f(A) in f64, f16 or bf16, with this many bytes to lend. Gives the message of an error, or null.
extern "C" const char *call(XLA_FFI_Handler *handler, void *stream, size_t room, const char *function, int64_t n,
                            void *a, void *result, size_t type) {
    XLA_FFI_Api api{};
    api.XLA_FFI_Error_Create = [](auto *given) { return new XLA_FFI_Error{given->message}; };
    api.XLA_FFI_Error_Destroy = [](auto *given) { delete given->error; };
    api.XLA_FFI_Stream_Get = [](auto *given) -> XLA_FFI_Error * { return given->stream = given->ctx->stream, nullptr; };
    api.XLA_FFI_DeviceOrdinal_Get = [](auto *given) -> XLA_FFI_Error * { return given->device_ordinal = 1, nullptr; };
    api.XLA_FFI_DeviceMemory_Allocate = [](auto *given) -> XLA_FFI_Error * {
        if (given->size > given->ctx->room) return new XLA_FFI_Error;
        given->ctx->room -= given->size;
        return cuMemAllocAsync(&given->data, given->size, given->ctx->stream), nullptr;
    };
    api.XLA_FFI_DeviceMemory_Free = [](auto *given) -> XLA_FFI_Error * {
        given->ctx->room += given->size;
        return cuMemFreeAsync(given->data, given->ctx->stream), nullptr;
    };

    int64_t shape[] = {n, n};
    const XLA_FFI_DataType types[] = {XLA_FFI_DataType_F64, XLA_FFI_DataType_F16, XLA_FFI_DataType_BF16};
    XLA_FFI_Buffer buffers[] = {{0, nullptr, types[type], a, 2, shape}, {0, nullptr, types[type], result, 2, shape}};
    XLA_FFI_ByteSpan name{"function", 8}, text{function, strlen(function)}, *names = &name;
    void *lists[] = {&buffers[0], &buffers[1], &text};
    XLA_FFI_AttrType kind = XLA_FFI_AttrType_STRING;
    XLA_FFI_ExecutionContext context{stream, room};
    XLA_FFI_CallFrame frame{};
    frame.api = &api, frame.ctx = &context, frame.stage = XLA_FFI_ExecutionStage_EXECUTE;
    frame.args.size = frame.rets.size = frame.attrs.size = 1;
    frame.args.args = &lists[0], frame.rets.rets = &lists[1];
    frame.attrs.types = &kind, frame.attrs.names = &names, frame.attrs.attrs = &lists[2];
    const XLA_FFI_Error *error = handler(&frame);
    return context.room != room ? "memory is lost" : error ? error->message.c_str() : nullptr;
}
