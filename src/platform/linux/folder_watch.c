#include "platform/folder_watch.h"

#include <errno.h>
#include <poll.h>
#include <stdlib.h>
#include <sys/eventfd.h>
#include <sys/inotify.h>
#include <unistd.h>

#include "platform/threads.h"

struct folder_watch {
    int events, stop;
    qx_thread thread;
    void (*changed)(void *context);
    void *context;
};

static bool names_a_visible_file(const char *events, ssize_t size) {
    for (ssize_t at = 0; at < size;) {
        const struct inotify_event *event = (const struct inotify_event *)(events + at);
        if (event->len == 0 || event->name[0] != '.')
            return true;
        at += (ssize_t)(sizeof *event + event->len);
    }
    return false;
}

static void serve(void *context) {
    const folder_watch *watch = context;
    struct pollfd waits[2] = {{watch->events, POLLIN, 0}, {watch->stop, POLLIN, 0}};
    _Alignas(struct inotify_event) char events[4096];
    while ((poll(waits, 2, -1) > 0 || errno == EINTR) && !waits[1].revents)
        if (names_a_visible_file(events, read(watch->events, events, sizeof events)))
            watch->changed(watch->context);
}

static void close_and_free(folder_watch *watch) {
    if (watch->events >= 0)
        close(watch->events);
    if (watch->stop >= 0)
        close(watch->stop);
    free(watch);
}

folder_watch *folder_watch_start(const char *const *paths, int count,
                                 void (*changed)(void *context), void *context) {
    const uint32_t wanted = IN_ONLYDIR | IN_CLOSE_WRITE | IN_MOVE | IN_DELETE;
    folder_watch *watch = malloc(sizeof *watch);
    if (!watch)
        return NULL;
    *watch = (folder_watch){inotify_init1(IN_CLOEXEC | IN_NONBLOCK), eventfd(0, EFD_CLOEXEC),
                            .changed = changed, .context = context};
    bool any = false;
    for (int i = 0; i < count; i++)
        any |= inotify_add_watch(watch->events, paths[i], wanted) >= 0;
    if (any && watch->stop >= 0 && qx_thread_start(&watch->thread, serve, watch))
        return watch;
    close_and_free(watch);
    return NULL;
}

void folder_watch_stop(folder_watch *watch) {
    if (!watch)
        return;
    eventfd_write(watch->stop, 1);
    qx_thread_join(&watch->thread);
    close_and_free(watch);
}
