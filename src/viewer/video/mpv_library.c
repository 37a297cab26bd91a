#include "viewer/video/mpv_library.h"

#include <stdio.h>

#include "platform/shared_library.h"
#include "platform/threads.h"

struct mpv_functions mpv;

static bool find_functions(app_error *error) {
    /* The major version of the headers is that of the library which matches them. */
    const int major = (int)(MPV_CLIENT_API_VERSION >> 16);
    char name[32];
    snprintf(name, sizeof name, "libmpv.so.%d", major);
    shared_library *library = shared_library_open(name, error);
    bool found = library;
#define FIND(member) found = found && shared_library_find(library, "mpv_" #member, &mpv.member);
    MPV_FUNCTIONS(FIND)
    return found || fail(error, ERROR_UNSUPPORTED,
                         "video needs %s, which cannot be loaded (on Debian: apt install libmpv%d)",
                         name, major);
}

bool mpv_library_load(app_error *error) {
    static qx_monitor monitor = QX_MONITOR_INIT;
    static bool loaded;
    qx_monitor_lock(&monitor);
    loaded = loaded || find_functions(error);
    const bool result = loaded;
    qx_monitor_unlock(&monitor);
    return result;
}
