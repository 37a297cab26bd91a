/* Code that is loaded only when it is needed, so that nothing else starts slower. A library stays
 * loaded until the process ends. Any thread may call these. */
#pragma once

#include "support/error.h"

typedef struct shared_library shared_library;

/* `name` is a soname such as "libmpv.so.2", or a path. Returns null on failure, with the system's
 * reason as an ERROR_UNSUPPORTED. */
shared_library *shared_library_open(const char *name, app_error *error);

/* Stores a symbol's address in `pointer`, which points to a function or object pointer. Returns
 * false if the library has no such symbol. */
bool shared_library_find(shared_library *library, const char *symbol, void *pointer);

/* Writes the path of `relative`, counted from the running program's folder. Returns whether there
 * is such a file. */
bool find_beside_program(const char *relative, char *path, size_t size);
