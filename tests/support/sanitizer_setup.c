/* What the leak checker needs in a program that loads an OpenGL driver. For sanitized builds. */
#include <dlfcn.h>

#define OVERRIDE __attribute__((weak, visibility("default")))

/* What the driver keeps can be suppressed only while the driver is loaded, so nothing unloads. */
OVERRIDE int dlclose(void *handle) {
    (void)handle;
    return 0;
}

/* GCC 12's checker guesses the bounds of a loaded library's thread-local storage, and crashes when
 * it guesses wrong. It finds that storage on the heap without guessing. */
const char *__asan_default_options(void);
OVERRIDE const char *__asan_default_options(void) {
    return "intercept_tls_get_addr=0";
}
