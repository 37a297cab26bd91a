#include "viewer/scene/preloader.h"

#include <stdlib.h>
#include <string.h>

static void forget(preloaded *file) {
    free(file->path);
    scene_free(&file->scene);
    free(file->notices.text);
    *file = (preloaded){0};
}

static preloaded *find(preloader *p, const char *path) {
    for (int i = 0; i < NEIGHBOURS; i++)
        if (p->files[i].path && strcmp(p->files[i].path, path) == 0)
            return &p->files[i];
    return NULL;
}

static void keep_notice(void *notices, const char *message) {
    text_add(notices, message);
    text_add(notices, "\n");
}

/* One thread leaves the rest to the window. A failure is left for the loader to meet again. */
static void decode(const viewer_options *options, preloaded *file) {
    const notice_sink notices = {keep_notice, &file->notices};
    open_options open = options_to_view(options, NULL, notices);
    open.threads = 1;
    panorama pano = {0};
    app_error unused;
    file->stamp = file_stamp_of(file->path);
    if (file->stamp.size > 0 && reader_open(&pano.file, file->path, &open.file, &unused) &&
        !format_is_video(pano.file.format) && scene_is_light(&pano.file, 1) &&
        panorama_place(&pano, &open, &unused))
        scene_load(&file->scene, &pano, &(decode_options){.threads = 1, .notices = notices},
                   &unused);
    panorama_close(&pano);
}

/* The lock is held, except while it decodes. */
static void preload(preloader *p, preloaded *wanted) {
    preloaded file = {.path = strdup(wanted->path), .tried = true};
    wanted->tried = true;
    if (!file.path)
        return;
    p->decoding = file.path;
    qx_monitor_unlock(&p->monitor);
    decode(p->options, &file);
    qx_monitor_lock(&p->monitor);
    p->decoding = NULL;
    wanted = find(p, file.path);
    forget(wanted ? wanted : &file);
    if (wanted)
        *wanted = file;
    qx_monitor_wake_all(&p->monitor);
}

static void serve(void *context) {
    preloader *p = context;
    qx_monitor_lock(&p->monitor);
    while (!p->stopping) {
        int next = 0;
        while (next < NEIGHBOURS && (!p->files[next].path || p->files[next].tried))
            next++;
        if (next < NEIGHBOURS)
            preload(p, &p->files[next]);
        else
            qx_monitor_wait(&p->monitor);
    }
    qx_monitor_unlock(&p->monitor);
}

void preloader_init(preloader *p, const viewer_options *options) {
    *p = (preloader){.options = options, .monitor = QX_MONITOR_INIT};
}

void preloader_want(preloader *p, const char *const paths[NEIGHBOURS]) {
    preloaded files[NEIGHBOURS] = {0};
    qx_monitor_lock(&p->monitor);
    for (int i = 0; i < NEIGHBOURS; i++) {
        preloaded *known = paths[i] ? find(p, paths[i]) : NULL;
        if (known) {
            files[i] = *known;
            *known = (preloaded){0};
        } else if (paths[i]) {
            files[i].path = strdup(paths[i]);
        }
    }
    for (int i = 0; i < NEIGHBOURS; i++) {
        forget(&p->files[i]);
        p->files[i] = files[i];
    }
    p->started = p->started || (paths[0] && qx_thread_start(&p->thread, serve, p));
    qx_monitor_wake_all(&p->monitor);
    qx_monitor_unlock(&p->monitor);
}

bool preloader_take(preloader *p, const char *path, scene *out, notice_sink notices) {
    preloaded file = {0};
    qx_monitor_lock(&p->monitor);
    while (p->decoding && strcmp(p->decoding, path) == 0)
        qx_monitor_wait(&p->monitor);
    preloaded *known = find(p, path);
    if (known) {
        file = *known;
        *known = (preloaded){0};
    }
    qx_monitor_unlock(&p->monitor);

    const bool good =
        file.scene.pyramid.count > 0 && file_stamps_match(file.stamp, file_stamp_of(path));
    if (good) {
        *out = file.scene;
        file.scene = (scene){0};
        for (const char *line = file.notices.text, *end; line && (end = strchr(line, '\n'));
             line = end + 1)
            notify(notices, "%.*s", (int)(end - line), line);
    }
    forget(&file);
    return good;
}

void preloader_stop(preloader *p) {
    qx_monitor_lock(&p->monitor);
    p->stopping = true;
    qx_monitor_wake_all(&p->monitor);
    qx_monitor_unlock(&p->monitor);
    if (p->started)
        qx_thread_join(&p->thread);
    for (int i = 0; i < NEIGHBOURS; i++)
        forget(&p->files[i]);
}
