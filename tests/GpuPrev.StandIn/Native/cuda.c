// A stand-in for NVIDIA's driver, with the calls that CudaDriver.cs makes. It runs the PTX that it is given on the host.
// It is as strict as a card where that is cheap: fresh memory is dirty, a launch is put off until its stream is used
// again, threads run backwards, and after a fault every call on that card fails. CudaStandIn.cs has its settings.
#include <dlfcn.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
    SUCCESS = 0,
    INVALID_VALUE = 1,
    OUT_OF_MEMORY = 2,
    NOT_INITIALIZED = 3,
    INVALID_CONTEXT = 201,
    INVALID_PTX = 218,
    INVALID_HANDLE = 400,
    ILLEGAL_ADDRESS = 700,
    LAUNCH_TIMEOUT = 702,
};

enum { PARAMETERS = 6, MOST_PARAMETER_BYTES = 4096, MOST_CONTEXTS = 4 };

typedef struct {
    int card;
    int fault;
} context;

typedef struct {
    context *owner;
    // The offset and the length of each parameter.
    const size_t (*parameters)[2];
    // Returns 0, or a negative number after an illegal address.
    int (*run_thread)(const char *parameters, uint32_t block, uint32_t block_threads, uint32_t thread);
} module;

typedef struct {
    context *owner;
    // The launch that is waiting, if there is a kernel.
    const module *kernel;
    int blocks;
    int block_threads;
    _Alignas(8) char parameters[MOST_PARAMETER_BYTES];
} stream;

static _Thread_local context *current, *earlier[MOST_CONTEXTS];
static _Thread_local int depth;
static _Atomic int launches;

static long setting(const char *name, long otherwise) {
    const char *text = getenv(name);
    return text ? atol(text) : otherwise;
}

#define NEED_SOUND_CONTEXT \
    if (!current) return INVALID_CONTEXT; \
    if (current->fault) return current->fault

// Cards

int cuInit(int flags) { return setting("STAND_IN_INIT_ERROR", SUCCESS); }

int cuDriverGetVersion(int *version) {
    *version = 13000;
    return SUCCESS;
}

int cuDeviceGetCount(int *count) {
    *count = setting("STAND_IN_CARDS", 1);
    return cuInit(0) == SUCCESS ? SUCCESS : NOT_INITIALIZED;
}

int cuDeviceGet(int *card, int number) {
    *card = number;
    return SUCCESS;
}

int cuDeviceGetName(char *name, int length, int card) {
    snprintf(name, length, "Stand-in %d", card);
    return SUCCESS;
}

int cuDeviceTotalMem_v2(size_t *bytes, int card) {
    *bytes = (size_t)24 << 30;
    return SUCCESS;
}

int cuDeviceGetAttribute(int *value, int attribute, int card) {
    enum { CLOCK_KILOHERTZ = 13, MULTIPROCESSORS = 16, MAJOR = 75, MINOR, SINGLE_TO_DOUBLE_RATIO = 87 };
    switch (attribute) {
    case CLOCK_KILOHERTZ: *value = 2520000; break;
    case MULTIPROCESSORS: *value = setting("STAND_IN_MULTIPROCESSORS", 128); break;
    case MAJOR: *value = 8; break;
    case MINOR: *value = 9; break;
    case SINGLE_TO_DOUBLE_RATIO: *value = 64; break;
    default: return INVALID_VALUE;
    }
    return SUCCESS;
}

int cuGetErrorString(int error, const char **text) {
    switch (error) {
    case OUT_OF_MEMORY: *text = "out of memory"; break;
    case INVALID_CONTEXT: *text = "no context is current"; break;
    case INVALID_PTX: *text = "the PTX did not compile"; break;
    case INVALID_HANDLE: *text = "the handle is another card's"; break;
    case ILLEGAL_ADDRESS: *text = "an illegal address was used"; break;
    case LAUNCH_TIMEOUT: *text = "the launch timed out"; break;
    default: *text = "some other error";
    }
    return SUCCESS;
}

// Contexts

int cuCtxPushCurrent_v2(context *chosen) {
    if (depth == MOST_CONTEXTS) return INVALID_VALUE;
    earlier[depth++] = current;
    current = chosen;
    return SUCCESS;
}

int cuCtxPopCurrent_v2(context **old) {
    if (depth == 0) return INVALID_CONTEXT;
    *old = current;
    current = earlier[--depth];
    return SUCCESS;
}

int cuCtxCreate_v2(context **made, int flags, int card) {
    *made = calloc(1, sizeof(context));
    (*made)->card = card;
    return cuCtxPushCurrent_v2(*made);
}

// Launches

static void run_launch(const stream *queue) {
    for (int block = queue->blocks - 1; block >= 0; block--) {
        for (int thread = queue->block_threads - 1; thread >= 0; thread--) {
            if (queue->kernel->run_thread(queue->parameters, block, queue->block_threads, thread) < 0) {
                queue->owner->fault = ILLEGAL_ADDRESS;
            }
        }
    }

    // CudaStandIn.cs reads this: the card, and the count of indices.
    FILE *log = fopen(getenv("STAND_IN_LOG"), "a");
    fprintf(log, "%d %d\n", queue->owner->card, *(const int *)queue->parameters);
    fclose(log);
}

int cuOccupancyMaxActiveBlocksPerMultiprocessor(int *blocks, const module *kernel, int block_threads, size_t shared) {
    NEED_SOUND_CONTEXT;
    *blocks = setting("STAND_IN_RESIDENT_GROUPS", 4);
    return SUCCESS;
}

int cuStreamSynchronize(stream *queue) {
    NEED_SOUND_CONTEXT;
    if (queue && queue->owner != current) return INVALID_HANDLE;
    if (queue && queue->kernel) {
        if (++launches == setting("STAND_IN_FAULT_AT_LAUNCH", 0)) {
            current->fault = LAUNCH_TIMEOUT;
        } else {
            run_launch(queue);
        }
        queue->kernel = NULL;
    }
    return current->fault;
}

int cuStreamCreate(stream **made, int flags) {
    NEED_SOUND_CONTEXT;
    *made = calloc(1, sizeof(stream));
    (*made)->owner = current;
    return SUCCESS;
}

int cuStreamDestroy_v2(stream *old) {
    NEED_SOUND_CONTEXT;
    free(old);
    return SUCCESS;
}

int cuLaunchKernel(const module *kernel, int blocks, int grid_y, int grid_z, int block_threads, int block_y,
                   int block_z, int shared_bytes, stream *queue, void **parameters, void **extra) {
    int error = cuStreamSynchronize(queue);
    if (error) return error;
    if (kernel->owner != current) return INVALID_HANDLE;

    int is_flat = grid_y == 1 && grid_z == 1 && block_y == 1 && block_z == 1;
    if (blocks < 1 || !is_flat || block_threads > 128 || extra) return INVALID_VALUE;

    queue->kernel = kernel;
    queue->blocks = blocks;
    queue->block_threads = block_threads;
    for (int each = 0; each < PARAMETERS; each++) {
        memcpy(queue->parameters + kernel->parameters[each][0], parameters[each], kernel->parameters[each][1]);
    }
    return SUCCESS;
}

// Memory

int cuMemAlloc_v2(void **address, size_t bytes) {
    NEED_SOUND_CONTEXT;
    if (bytes > (size_t)setting("STAND_IN_LARGEST_BUFFER", INT64_MAX)) return OUT_OF_MEMORY;
    *address = memset(malloc(bytes), 0xff, bytes);
    return SUCCESS;
}

int cuMemFree_v2(void *address) {
    NEED_SOUND_CONTEXT;
    free(address);
    return SUCCESS;
}

int cuMemcpyAsync(void *target, const void *source, size_t bytes, stream *queue) {
    int error = cuStreamSynchronize(queue);
    if (!error) memcpy(target, source, bytes);
    return error;
}

// Modules

// FNV-1a.
static unsigned long hash(const char *text) {
    unsigned long value = 0xcbf29ce484222325;
    for (; *text; text++) value = (value ^ *text) * 0x100000001b3;
    return value;
}

// Leaves in `answer` the library's path, or the compiler's complaint.
static int compile(const char *ptx, char *answer, size_t length) {
    char path[4096];
    snprintf(path, sizeof path, "%s/kernel-XXXXXX", getenv("STAND_IN_CACHE"));
    FILE *file = fdopen(mkstemp(path), "w");
    fputs(ptx, file);
    if (setting("STAND_IN_SPOILS_PTX", 0)) fputs("spoilt.s32 %r1;", file);
    fclose(file);

    char command[8192];
    snprintf(command, sizeof command, "dotnet \"$STAND_IN_COMPILER\" \"$STAND_IN_CACHE\"%s \"$STAND_IN_CACHE\"",
             strrchr(path, '/'));
    FILE *compiler = popen(command, "r");
    answer[fread(answer, 1, length - 1, compiler)] = '\0';
    pclose(compiler);
    unlink(path);
    return answer[0] == '/' ? SUCCESS : INVALID_PTX;
}

// As a real driver does, it keeps what it has assembled under a hash of the text.
static int assemble(const char *ptx, char *answer, size_t length) {
    char kept[4096];
    snprintf(kept, sizeof kept, "%s/%lx.so", getenv("STAND_IN_CACHE"), hash(ptx));
    if (access(kept, R_OK) == 0 && !setting("STAND_IN_SPOILS_PTX", 0)) {
        snprintf(answer, length, "%s", kept);
        return SUCCESS;
    }

    int error = compile(ptx, answer, length);
    if (!error) symlink(answer, kept);
    return error;
}

// There are two options: a buffer for the error log, and its size.
int cuModuleLoadDataEx(module **loaded, const char *ptx, int option_count, int *options, void **values) {
    NEED_SOUND_CONTEXT;
    char answer[4096];
    if (assemble(ptx, answer, sizeof answer) != SUCCESS) {
        snprintf(values[0], (size_t)values[1], "%s", answer);
        return INVALID_PTX;
    }

    void *library = dlopen(answer, RTLD_NOW);
    *loaded = malloc(sizeof(module));
    **loaded = (module){current, dlsym(library, "parameter_places"), dlsym(library, "run_thread")};
    return SUCCESS;
}

int cuModuleGetFunction(module **kernel, module *loaded, const char *name) {
    *kernel = loaded;
    return strcmp(name, "Kernel_Run") == 0 ? SUCCESS : INVALID_VALUE;
}
