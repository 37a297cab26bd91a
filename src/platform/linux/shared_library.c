#include "platform/shared_library.h"

#include <dlfcn.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

shared_library *shared_library_open(const char *name, app_error *error) {
    void *handle = dlopen(name, RTLD_LAZY | RTLD_LOCAL);
    if (!handle)
        error_set(error, ERROR_UNSUPPORTED, "%s", dlerror());
    return handle;
}

bool shared_library_find(shared_library *library, const char *symbol, void *pointer) {
    void *address = dlsym(library, symbol);
    memcpy(pointer, &address, sizeof address); /* ISO C has no cast to a function pointer */
    return address != NULL;
}

bool find_beside_program(const char *relative, char *path, size_t size) {
    char program[PATH_MAX] = "";
    if (readlink("/proc/self/exe", program, sizeof program - 1) <= 0)
        return false;
    const char *slash = strrchr(program, '/');
    const int folder = slash ? (int)(slash - program) : 0;
    return (size_t)snprintf(path, size, "%.*s/%s", folder, program, relative) < size &&
           access(path, F_OK) == 0;
}
