// Lets ILGPU use PoCL 3.1, a real OpenCL for processors, which lacks only the generic address space. The host's memory
// is flat, and our kernels point only into global memory, so "generic" can mean "global". Other calls go to the loader.
#include <dlfcn.h>
#include <stddef.h>

enum { GENERIC_ADDRESS_SPACE_SUPPORT = 0x1069 };

static const char *const PRELUDE =
    "#define __generic __global\n"
    "#define atomic_int __global int\n"
    "#undef atomic_fetch_add\n"
    "#define atomic_fetch_add atomic_add\n";

#define IN_LOADER(function) ((__typeof__(&function))dlsym(dlopen("libOpenCL.so.1", RTLD_NOW), #function))

int clGetDeviceInfo(void *device, int query, size_t bytes, void *value, size_t *written) {
    if (query == GENERIC_ADDRESS_SPACE_SUPPORT && value) {
        *(int *)value = 1;
        return 0;
    }
    return IN_LOADER(clGetDeviceInfo)(device, query, bytes, value, written);
}

// ILGPU gives one string. A length of zero means that a string ends at its NUL.
void *clCreateProgramWithSource(void *context, int count, const char **sources, const size_t *lengths, int *error) {
    const char *both[] = {PRELUDE, sources[0]};
    size_t both_lengths[] = {0, lengths ? lengths[0] : 0};
    return IN_LOADER(clCreateProgramWithSource)(context, 2, both, both_lengths, error);
}
