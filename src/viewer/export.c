#include "viewer/export.h"

#include <errno.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

#include "platform/folder.h"
#include "platform/output_file.h"
#include "platform/paths.h"
#include "platform/threads.h"
#include "resample/job.h"

enum {
    PATH_SIZE = 4096 + 256,
    LONGEST_STEM = 200 /* leaves room for our suffix in a file's name */
};

typedef struct export_task {
    struct export_task *next;
    const exporter *owner;
    unsigned number;
    bool (*work)(struct export_task *task, app_error *error);
    qx_thread thread;
    atomic_bool done;
    picture pic;
    qx_geometry geometry;
    char source[];
} export_task;

/* The source's name without its extension, or the %s of six faces. */
static void stem_of(const char *source, char stem[LONGEST_STEM]) {
    snprintf(stem, LONGEST_STEM, "%s", strcmp(source, "-") ? file_name_of(source) : "panorama");
    char *dot = strrchr(stem, '.');
    if (dot && dot > stem)
        *dot = 0;
    char *hole = strstr(stem, "%s");
    if (hole)
        memmove(hole, hole + 2, strlen(hole + 2) + 1);
}

/* The file is written under a hidden name, then takes the first free one of NAME-LABEL.EXT,
 * NAME-LABEL-2.EXT and so on, so that not even another viewer's is replaced. */
static bool save_as_new(const export_task *task, const picture *pic, const char *label,
                        const char *extension, save_options how, app_error *error) {
    char hidden[PATH_SIZE], path[PATH_SIZE], stem[LONGEST_STEM];
    int folder = (int)(file_name_of(task->source) - task->source);
    snprintf(hidden, sizeof hidden, "%.*s.quincunx-%ld-%u.%s", folder, task->source,
             process_number(), task->number, extension);
    if (!output_check(hidden, error)) {
        memmove(hidden, file_name_of(hidden), strlen(file_name_of(hidden)) + 1);
        folder = 0;
    }
    how.format = format_for_output(hidden, NULL, error);
    how.quality = task->owner->options->quality;
    how.threads = task->owner->options->threads;
    how.notices = task->owner->notices;
    if (!how.format || !picture_save(pic, hidden, &how, error))
        return false;

    stem_of(task->source, stem);
    rename_result result = RENAME_TAKEN;
    for (int copy = 1; result == RENAME_TAKEN; copy++) {
        snprintf(path, sizeof path, "%.*s%s-%s%.0d.%s", folder, task->source, stem, label,
                 copy > 1 ? -copy : 0, extension);
        result = rename_without_replacing(hidden, path);
    }
    if (result == RENAME_FAILED) {
        error_set(error, ERROR_WRITE, "%s: cannot write: %s", path, strerror(errno));
        remove(hidden);
        return false;
    }
    notify(task->owner->notices, "Saved %s", path);
    return true;
}

static bool save_view(export_task *task, app_error *error) {
    return save_as_new(task, &task->pic, "view", "png", (save_options){.depth = DEPTH_8}, error);
}

/* The source's own format if that can hold the square, or else the plainest that can. */
static const char *square_extension(const char *source, const qx_image *square,
                                    sample_depth *depth) {
    const char *const choices[] = {extension_of(source), "png", "exr", "tif"};
    for (size_t i = 0; i < sizeof choices / sizeof *choices; i++) {
        app_error unused;
        const image_format *format = format_for_output("-", choices[i], &unused);
        if (format && format_nearest_depth(format, *depth) == *depth &&
            (square->channels % 2 || format_has_alpha(format)) &&
            format_check_size(format, square->width, square->height, &unused))
            return choices[i];
    }
    *depth = DEPTH_FLOAT; /* PNG holds any integers, so this is float, in a build without EXR */
    return "hdr";
}

static bool save_square_of(export_task *task, const panorama *pano, app_error *error) {
    const qx_job job = {.from = pano->geometry,
                        .to = qx_default_geometry(&pano->geometry, QX_LAYOUT_QUINCUNX),
                        .rotation = pano->stored,
                        .threads = task->owner->options->threads};
    qx_image shape = task->pic.planes[0];
    shape.layout = job.to.layout;
    shape.width = job.to.width;
    shape.height = job.to.height;
    shape.channels += qx_is_partial(&job.from) && shape.channels % 2;
    picture square;
    if (!picture_allocate(&square, shape, error))
        return fail_in(error, task->source);

    const qx_status status = qx_run_job(&job, task->pic.planes, square.planes);
    save_options how = {.depth = pano->depth,
                        .has_heading = pano->has_heading,
                        .heading = pano->heading,
                        .view = pano->view,
                        .carried = &pano->carried};
    const char *extension = square_extension(task->source, &shape, &how.depth);
    const bool saved = status == QX_OK ? save_as_new(task, &square, "square", extension, how, error)
                                       : fail(error, ERROR_MEMORY, "%s: %s", task->source,
                                              qx_status_message(status));
    picture_free(&square);
    return saved;
}

static bool save_file_square(export_task *task, app_error *error) {
    if (strcmp(task->source, "-") == 0)
        return fail(error, ERROR_READ, "standard input cannot be read again; use convert");
    open_options open = task->owner->options->open;
    open.notices = (notice_sink){0}; /* they were shown when the file was */
    panorama pano;
    if (!panorama_open(&pano, task->source, &open, error))
        return false;
    const decode_options how = {.threads = task->owner->options->threads};
    const bool saved =
        panorama_decode(&pano, &how, &task->pic, error) && save_square_of(task, &pano, error);
    panorama_close(&pano);
    return saved;
}

static bool save_frame_square(export_task *task, app_error *error) {
    const panorama pano = {.geometry = task->geometry, .depth = DEPTH_8, .stored = QX_NO_ROTATION};
    return save_square_of(task, &pano, error);
}

static void run(void *context) {
    export_task *task = context;
    app_error error;
    if (!task->work(task, &error))
        notify(task->owner->notices, "Not saved: %s", error.message);
    picture_free(&task->pic);
    atomic_store(&task->done, true);
}

static void collect(exporter *e, bool wait) {
    for (export_task **link = &e->tasks; *link;) {
        export_task *task = *link;
        if (wait || atomic_load(&task->done)) {
            qx_thread_join(&task->thread);
            *link = task->next;
            free(task);
        } else {
            link = &task->next;
        }
    }
}

static void start(exporter *e, bool (*work)(export_task *task, app_error *error),
                  const char *source, picture *pic, qx_geometry geometry) {
    collect(e, false);
    const size_t size = strlen(source) + 1;
    export_task *task = malloc(sizeof *task + size);
    if (task) {
        *task = (export_task){e->tasks, e, e->started++, work, .pic = *pic, .geometry = geometry};
        memcpy(task->source, source, size);
    }
    if (task && qx_thread_start(&task->thread, run, task)) {
        e->tasks = task;
        *pic = (picture){0};
    } else {
        free(task);
        picture_free(pic);
        notify(e->notices, "Not saved: out of memory");
    }
}

void export_view(exporter *e, const char *source, picture *view) {
    start(e, save_view, source, view, (qx_geometry){0});
}

void export_square(exporter *e, const char *source) {
    start(e, save_file_square, source, &(picture){0}, (qx_geometry){0});
}

void export_frame_square(exporter *e, const char *source, picture *frame, qx_geometry geometry) {
    start(e, save_frame_square, source, frame, geometry);
}

void exporter_finish(exporter *e) {
    collect(e, true);
}
