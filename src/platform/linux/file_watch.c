#include "platform/file_watch.h"

#include <errno.h>
#include <libgen.h>
#include <stdlib.h>
#include <string.h>
#include <sys/inotify.h>
#include <unistd.h>

#include "platform/folder.h"
#include "platform/paths.h"
#include "platform/threads.h"

struct file_watch {
    int events, folder;
    char *name;
    qx_thread thread;
    void (*changed)(void *context);
    void *context;
};

static bool matches(const char *pattern, const char *name) {
    const char *hole = strstr(pattern, "%s");
    if (!hole)
        return strcmp(pattern, name) == 0;
    const size_t before = (size_t)(hole - pattern), after = strlen(hole + 2), size = strlen(name);
    return size >= before + after && strncmp(pattern, name, before) == 0 &&
           strcmp(hole + 2, name + size - after) == 0;
}

/* IN_IGNORED is the watch's last event, whether it was stopped or its folder has gone. */
static void read_events(void *context) {
    const file_watch *watch = context;
    _Alignas(struct inotify_event) char buffer[4096];
    ssize_t size;
    while ((size = read(watch->events, buffer, sizeof buffer)) > 0 || errno == EINTR) {
        for (const char *at = buffer; at < buffer + (size > 0 ? size : 0);) {
            const struct inotify_event *event = (const struct inotify_event *)at;
            if (event->mask & IN_IGNORED)
                return;
            if (event->len > 0 && matches(watch->name, event->name))
                watch->changed(watch->context);
            at += sizeof *event + event->len;
        }
    }
}

static void release(file_watch *watch) {
    if (watch->events >= 0)
        close(watch->events);
    free(watch->name);
    free(watch);
}

/* The folder is watched and not the file, since most programs save by replacing the file. */
static bool watch_folder_of(file_watch *watch, const char *path) {
    char *real = path_resolve(path);
    if (!real && !(real = strdup(path)))
        return false;
    watch->name = strdup(file_name_of(real));
    watch->folder = inotify_add_watch(watch->events, dirname(real), IN_CLOSE_WRITE | IN_MOVED_TO);
    free(real);
    return watch->name && watch->folder >= 0;
}

file_watch *file_watch_start(const char *path, void (*changed)(void *context), void *context) {
    file_watch *watch = malloc(sizeof *watch);
    if (!watch)
        return NULL;
    *watch =
        (file_watch){.events = inotify_init1(IN_CLOEXEC), .changed = changed, .context = context};
    if (watch->events >= 0 && watch_folder_of(watch, path) &&
        qx_thread_start(&watch->thread, read_events, watch))
        return watch;
    release(watch);
    return NULL;
}

void file_watch_stop(file_watch *watch) {
    if (!watch)
        return;
    inotify_rm_watch(watch->events, watch->folder);
    qx_thread_join(&watch->thread);
    release(watch);
}
