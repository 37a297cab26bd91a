/* For sanitized builds. The leak checker can suppress what an OpenGL driver keeps only while the
 * driver is loaded, so this takes the place of the call that would unload it. */
#include <dlfcn.h>

__attribute__((weak, visibility("default"))) int dlclose(void *handle) {
    (void)handle;
    return 0;
}
