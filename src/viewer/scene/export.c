#include "viewer/scene/export.h"

#include <errno.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

#include "pipeline/convert.h"
#include "pipeline/save.h"
#include "platform/folder.h"
#include "platform/paths.h"
#include "platform/threads.h"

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
    frame pic;
    placement place;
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
 * NAME-LABEL-2.EXT and so on, so that not even another viewer's is replaced. It is the square of
 * `pano`, or if that is null, the task's own frame. */
static bool save_as_new(export_task *task, panorama *pano, const char *extension,
                        app_error *error) {
    char hidden[PATH_SIZE], path[PATH_SIZE], stem[LONGEST_STEM];
    int folder = (int)(file_name_of(task->source) - task->source);
    snprintf(hidden, sizeof hidden, "%.*s.quincunx-%ld-%u.%s", folder, task->source,
             process_number(), task->number, extension);
    if (!output_check(hidden, error)) {
        memmove(hidden, file_name_of(hidden), strlen(file_name_of(hidden)) + 1);
        folder = 0;
    }
    const viewer_options *options = task->owner->options;
    const writer_options view = {.format = format_for_output(hidden, NULL, error),
                                 .threads = options->threads};
    convert_request square = {.open = options->open,
                              .has_layout = true,
                              .layout = QX_LAYOUT_QUINCUNX,
                              .threads = options->threads,
                              .quality = options->quality};
    square.open.file.notices = task->owner->notices;
    if (!view.format || !(pano ? convert_panorama(&square, pano, hidden, view.format, error)
                               : save_frame(&task->pic, hidden, view, error)))
        return false;

    const char *label = pano ? "square" : "view";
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
    return save_as_new(task, NULL, "png", error);
}

/* The source's own format if that can hold the square, or else the plainest that can. */
static const char *square_extension(const char *source, const panorama *pano) {
    const qx_geometry *from = &pano->place.geometry;
    const int side = qx_default_geometry(from, QX_LAYOUT_QUINCUNX).width;
    const bool needs_alpha = pano->file.channels % 2 == 0 || qx_is_partial(from);
    const char *const choices[] = {extension_of(source), "png", "exr", "tif"};
    for (size_t i = 0; i < sizeof choices / sizeof *choices; i++) {
        app_error unused;
        const media_format *format = format_for_still("-", choices[i], &unused);
        if (format && format_nearest_depth(format, pano->file.depth) == pano->file.depth &&
            (!needs_alpha || format_has_alpha(format)) &&
            format_check_size(format, side, side, &unused))
            return choices[i];
    }
    return "hdr"; /* PNG holds any integers, so this is float, in a build without EXR */
}

static bool save_square(export_task *task, app_error *error) {
    if (!task->pic.memory && strcmp(task->source, "-") == 0)
        return fail(error, ERROR_READ, "standard input cannot be read again; use convert");
    open_options open = task->owner->options->open;
    open.file.notices = (notice_sink){0}; /* they were shown when the file was */
    panorama pano;
    if (!(task->pic.memory ? panorama_hold(&pano, task->source, &task->pic, &task->place, error)
                           : panorama_open(&pano, task->source, &open, error)))
        return false;
    const bool saved = save_as_new(task, &pano, square_extension(task->source, &pano), error);
    panorama_close(&pano);
    return saved;
}

static void run(void *context) {
    export_task *task = context;
    app_error error;
    if (!task->work(task, &error))
        notify(task->owner->notices, "Not saved: %s", error.message);
    frame_free(&task->pic);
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
                  const char *source, frame *pic, placement place) {
    collect(e, false);
    const size_t size = strlen(source) + 1;
    export_task *task = malloc(sizeof *task + size);
    if (task) {
        *task = (export_task){e->tasks, e, e->started++, work, .pic = *pic, .place = place};
        memcpy(task->source, source, size);
    }
    if (task && qx_thread_start(&task->thread, run, task)) {
        e->tasks = task;
        *pic = (frame){0};
    } else {
        free(task);
        frame_free(pic);
        notify(e->notices, "Not saved: out of memory");
    }
}

void export_view(exporter *e, const char *source, frame *view) {
    start(e, save_view, source, view, (placement){0});
}

void export_square(exporter *e, const char *source) {
    start(e, save_square, source, &(frame){0}, (placement){0});
}

void export_frame_square(exporter *e, const char *source, frame *pic, placement place) {
    start(e, save_square, source, pic, place);
}

void exporter_finish(exporter *e) {
    collect(e, true);
}
