// The part of NVRTC that the runtime calls. g++ does the work, into a shared library in FOLDER.
#include "machine.hpp"

#include <cstring>
#include <string>
#include <unistd.h>

// The options with which g++ fuses products with sums, as NVRTC does.
#ifndef FUSING
#define FUSING ""
#endif

constexpr int INVALID_OPTION = 5, NEWEST_KNOWN_DEVICE = 90;

struct Program {
    std::string source, library;
    bool is_binary;
};

static thread_local std::string last_source;

// An entry for each kernel, which takes its arguments as the driver does.
static std::string entries(const std::string &source) {
    std::string text;
    for (size_t at = 0; (at = source.find(" void matfun_", at)) != source.npos;) {
        at += strlen(" void ");
        const std::string name = source.substr(at, source.find('(', at) - at);
        text += "extern \"C\" const auto host_" + name + " = host::describe(host::entry<" + name + ">, " + name + ");\n";
    }
    return text;
}

extern "C" {

const char *host_last_source() { return last_source.c_str(); }

int nvrtcVersion(int *major, int *minor) {
    return *major = toolkit_version() / 1000, *minor = toolkit_version() % 1000 / 10, SUCCESS;
}
int nvrtcCreateProgram(Program **program, const char *source, const char *, int headers,
                       const char **, const char **) {
    require(headers == 0, "headers are not modelled");
    return *program = new Program{last_source = source, "", false}, SUCCESS;
}
int nvrtcDestroyProgram(Program **program) { return delete *program, SUCCESS; }

int nvrtcCompileProgram(Program *program, int count, const char **options) {
    program->is_binary = options[0] == "--gpu-architecture=sm_" + std::to_string(capability());
    require(count == 1 && (program->is_binary || !strcmp(options[0], "--gpu-architecture=compute_80")),
            "the options are not those that CI compiles with");
    if (program->is_binary && capability() > NEWEST_KNOWN_DEVICE) return INVALID_OPTION;
    ++machine.counts.compilations;
    const std::string stem = FOLDER "/" + std::to_string(std::hash<std::string>{}(program->source));
    program->library = stem + ".so";
    if (access(program->library.c_str(), F_OK) == 0) return SUCCESS;

    // Another thread or process may be at the same work.
    const std::string draft = stem + "-" + std::to_string(gettid());
    FILE *file = fopen((draft + ".cpp").c_str(), "w");
    require(file && fputs((program->source + entries(program->source)).c_str(), file) >= 0 &&
                fclose(file) == 0,
            "cannot write a kernel");
    // A unique symbol would give all modules one shared array of a template, though their entries differ in size.
    const std::string command = "g++ -std=c++20 -O1 " FUSING " -fno-gnu-unique -pthread -shared -fPIC -include '" FOLDER
                                "/language.hpp' '" + draft + ".cpp' '" FOLDER "/libcuda.so' -o '" +
                                draft + ".so'";
    require(system(command.c_str()) == 0, "g++ cannot compile a kernel");
    require(rename((draft + ".so").c_str(), program->library.c_str()) == 0, "cannot keep a kernel");
    unlink((draft + ".cpp").c_str());
    return SUCCESS;
}

int nvrtcGetPTXSize(Program *program, size_t *size) {
    return *size = program->library.size() + 2, SUCCESS;
}
int nvrtcGetPTX(Program *program, char *text) {
    return strcpy(text, ("P" + program->library).c_str()), SUCCESS;
}
int nvrtcGetCUBINSize(Program *program, size_t *size) { return nvrtcGetPTXSize(program, size); }
int nvrtcGetCUBIN(Program *program, char *image) {
    require(program->is_binary, "a virtual architecture has no binary");
    return strcpy(image, ("B" + program->library).c_str()), SUCCESS;
}
}
