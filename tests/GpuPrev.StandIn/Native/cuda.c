// A stand-in for NVIDIA's driver, with the calls that ILGPU makes. It runs the PTX that it is given on the host.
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

enum { MULTIPROCESSORS = 128, WARP_THREADS = 32, MOST_PARAMETER_BYTES = 4096 };

typedef struct {
    int card;
    int fault;
} context;

typedef struct {
    context *owner;
    size_t parameter_bytes;
    // Returns how many instructions the thread ran, or a negative number after an illegal address.
    int64_t (*run_thread)(const char *parameters, uint32_t block, uint32_t block_threads, uint32_t thread);
} module;

typedef struct {
    context *owner;
    // The launch that is waiting, if there is a kernel.
    const module *kernel;
    int blocks;
    int block_threads;
    _Alignas(8) char parameters[MOST_PARAMETER_BYTES];
} stream;

static _Thread_local context *current;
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
    enum { BLOCK_THREADS = 1, BLOCK_X, BLOCK_Y, BLOCK_Z, GRID_X, GRID_Y, GRID_Z, SHARED_BYTES };
    enum { WARP = 10, MULTIPROCESSOR_COUNT = 16, PCI_BUS = 33, MULTIPROCESSOR_THREADS = 39, MAJOR = 75, MINOR };
    switch (attribute) {
    case BLOCK_THREADS: case BLOCK_X: case BLOCK_Y: *value = 1024; break;
    case BLOCK_Z: *value = 64; break;
    case GRID_X: *value = INT32_MAX; break;
    case GRID_Y: case GRID_Z: *value = 65535; break;
    case SHARED_BYTES: *value = 48 << 10; break;
    case WARP: *value = WARP_THREADS; break;
    case MULTIPROCESSOR_COUNT: *value = MULTIPROCESSORS; break;
    case PCI_BUS: *value = card + 1; break;
    case MULTIPROCESSOR_THREADS: *value = 1536; break;
    case MAJOR: *value = 8; break;
    case MINOR: *value = 9; break;
    default: *value = 0;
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

int cuCtxCreate_v2(context **made, int flags, int card) {
    *made = current = calloc(1, sizeof(context));
    current->card = card;
    return SUCCESS;
}

int cuCtxDestroy_v2(context *old) { return SUCCESS; }

int cuCtxSetCurrent(context *chosen) {
    current = chosen;
    return SUCCESS;
}

int cuCtxSynchronize(void) {
    NEED_SOUND_CONTEXT;
    return SUCCESS;
}

int cuCtxGetCacheConfig(int *preference) {
    *preference = 0;
    return SUCCESS;
}

int cuCtxGetSharedMemConfig(int *bank_size) {
    *bank_size = 0;
    return SUCCESS;
}

// Launches

// A warp takes as long as its slowest thread.
static int64_t run_warp(const stream *queue, int block, int first_thread) {
    int64_t longest = 0;
    for (int thread = first_thread + WARP_THREADS - 1; thread >= first_thread; thread--) {
        int64_t instructions = queue->kernel->run_thread(queue->parameters, block, queue->block_threads, thread);
        if (instructions < 0) queue->owner->fault = ILLEGAL_ADDRESS;
        if (instructions > longest) longest = instructions;
    }
    return longest;
}

static int64_t *least_loaded(int64_t loads[MULTIPROCESSORS]) {
    int64_t *least = loads;
    for (int64_t *load = loads; load < loads + MULTIPROCESSORS; load++) {
        if (*load < *least) least = load;
    }
    return least;
}

// Writes a line that Launch.cs reads.
static void record(const stream *queue, const int64_t loads[MULTIPROCESSORS], int64_t longest_warp) {
    int64_t total = 0, busiest = 0;
    for (int each = 0; each < MULTIPROCESSORS; each++) {
        total += loads[each];
        if (loads[each] > busiest) busiest = loads[each];
    }

    FILE *log = fopen(getenv("STAND_IN_LOG"), "a");
    int threads = *(const int *)queue->parameters;
    fprintf(log, "%d %d %ld %ld %ld\n", queue->owner->card, threads, total, busiest, longest_warp);
    fclose(log);
}

// Each block goes to the multiprocessor that has had the least to do.
static void run_launch(const stream *queue) {
    int64_t loads[MULTIPROCESSORS] = {0};
    int64_t longest_warp = 0;
    for (int block = queue->blocks - 1; block >= 0; block--) {
        int64_t *load = least_loaded(loads);
        for (int thread = queue->block_threads - WARP_THREADS; thread >= 0; thread -= WARP_THREADS) {
            int64_t instructions = run_warp(queue, block, thread);
            *load += instructions;
            if (instructions > longest_warp) longest_warp = instructions;
        }
    }
    record(queue, loads, longest_warp);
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

// ILGPU passes the parameters as one buffer. `extra` holds a marker, its address, a marker, and the address of its size.
int cuLaunchKernel(const module *kernel, int blocks, int grid_y, int grid_z, int block_threads, int block_y,
                   int block_z, int shared_bytes, stream *queue, void **separate_parameters, void **extra) {
    int error = cuStreamSynchronize(queue);
    if (error) return error;
    if (kernel->owner != current) return INVALID_HANDLE;

    size_t bytes = *(size_t *)extra[3];
    int is_flat = grid_y == 1 && grid_z == 1 && block_y == 1 && block_z == 1;
    if (blocks < 1 || !is_flat || block_threads % WARP_THREADS || bytes != kernel->parameter_bytes) return INVALID_VALUE;

    queue->kernel = kernel;
    queue->blocks = blocks;
    queue->block_threads = block_threads;
    memcpy(queue->parameters, extra[1], bytes);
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

// ILGPU gives two options: a buffer for the error log, and its size.
int cuModuleLoadDataEx(module **loaded, const char *ptx, int option_count, int *options, void **values) {
    NEED_SOUND_CONTEXT;
    char answer[4096];
    if (compile(ptx, answer, sizeof answer) != SUCCESS) {
        snprintf(values[0], (size_t)values[1], "%s", answer);
        return INVALID_PTX;
    }

    void *library = dlopen(answer, RTLD_NOW);
    *loaded = malloc(sizeof(module));
    **loaded = (module){current, *(size_t *)dlsym(library, "parameter_bytes"), dlsym(library, "run_thread")};
    return SUCCESS;
}

int cuModuleGetFunction(module **kernel, module *loaded, const char *name) {
    *kernel = loaded;
    return SUCCESS;
}

int cuModuleUnload(module *loaded) { return SUCCESS; }
