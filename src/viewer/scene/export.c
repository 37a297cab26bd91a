#include "viewer/scene/export.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "pipeline/convert.h"
#include "pipeline/plan.h"
#include "pipeline/save.h"
#include "platform/folder.h"
#include "platform/paths.h"

enum {
    LONGEST_STEM = 200, /* leaves room for our suffixes in a file's name */
    FULL_SIZE = PATH_SIZE + 512
};

typedef struct export_task {
    struct export_task *next;
    exporter *owner;
    unsigned number;
    qx_thread thread;
    atomic_bool done;
    export_job job;
    panorama pano;
    const media_format *format;
    char written[FULL_SIZE]; /* the path, which may be a hidden one that is renamed afterwards */
} export_task;

static void take_folder(export_job *job, const char *path) {
    snprintf(job->folder, sizeof job->folder, "%.*s", (int)(file_name_of(path) - path), path);
}

export_job export_job_for(const char *source, const placement_flags *flags, const char *label) {
    export_job job = {.flags = *flags, .may_move = true};
    snprintf(job.source, sizeof job.source, "%s", source);
    take_folder(&job, source);
    /* The source's name without its extension, or the %s of six faces. */
    char stem[LONGEST_STEM];
    snprintf(stem, sizeof stem, "%s", strcmp(source, "-") ? file_name_of(source) : "panorama");
    char *dot = strrchr(stem, '.');
    if (dot && dot > stem)
        *dot = 0;
    char *hole = strstr(stem, "%s");
    if (hole)
        memmove(hole, hole + 2, strlen(hole + 2) + 1);
    snprintf(job.stem, sizeof job.stem, "%s-%s", stem, label);
    return job;
}

void export_job_send_to(export_job *job, const char *path, bool may_replace) {
    const char *name = file_name_of(path), *extension = extension_of(path);
    const bool has_format = format_with_extension(extension);
    take_folder(job, path);
    snprintf(job->stem, sizeof job->stem, "%.*s",
             (int)(has_format ? (size_t)(extension - 1 - name) : strlen(name)), name);
    if (has_format)
        snprintf(job->extension, sizeof job->extension, "%s", extension);
    job->replaces = may_replace && has_format;
    job->may_move = false;
}

static const char *fitting_extension(const export_job *job, const panorama *pano) {
    const qx_geometry *from = &pano->place.geometry;
    const qx_geometry to = qx_default_geometry(from, job->request.layout);
    const bool needs_alpha = pano->file.channels % 2 == 0 || qx_is_partial(from);
    const char *const choices[] = {extension_of(job->source), "png", "exr", "tif"};
    for (size_t i = 0; i < sizeof choices / sizeof *choices; i++) {
        app_error unused;
        const media_format *format = format_for_still("-", choices[i], &unused);
        if (format && format_nearest_depth(format, pano->file.depth) == pano->file.depth &&
            (!needs_alpha || format_has_alpha(format)) &&
            format_check_size(format, to.width, to.height, &unused))
            return choices[i];
    }
    return "hdr"; /* PNG holds any integers, so this is float, in a build without EXR */
}

/* A message about the file that is being written does not give its hidden name away. */
static const char *without_written_path(const export_task *task, const char *message) {
    const size_t length = strlen(task->written);
    return length > 0 && strncmp(message, task->written, length) == 0 &&
                   strncmp(message + length, ": ", 2) == 0
               ? message + length + 2
               : message;
}

static void pass_notice(void *context, const char *message) {
    const export_task *task = context;
    notify(inbox_notices(task->owner->inbox), "%s", without_written_path(task, message));
}

static void show_progress(void *context, double share, long frames) {
    (void)frames;
    exporter *e = context;
    const int percent = share > 0 && share < 1 ? (int)(100 * share) : 0;
    if (atomic_exchange(&e->percent, percent) != percent)
        inbox_wake(e->inbox);
}

static bool write_file(export_task *task, app_error *error) {
    export_job *job = &task->job;
    const viewer_options *options = task->owner->options;
    const notice_sink notices = {pass_notice, task};
    convert_request *request = &job->request;
    if (job->is_finished)
        return check_distinct(job->source, task->written, error) &&
               save_frame(
                   &job->pic, task->written,
                   (writer_options){.format = task->format,
                                    .quality = options->quality,
                                    .threads = options->threads,
                                    .carried = request->strip ? NULL : &task->pano.file.carried,
                                    .notices = notices},
                   error);
    request->open = options->open;
    request->open.file.notices = notices;
    request->has_layout = true;
    request->threads = options->threads;
    request->quality = format_is_video(task->format) ? 0 : options->quality;
    request->progress = (progress_sink){show_progress, task->owner};
    if (depth_sample_type(task->pano.file.depth) != QX_SAMPLE_F32 ||
        depth_sample_type(output_depth(request, &task->pano, task->format)) == QX_SAMPLE_F32)
        request->tones = (tonemap){0};
    if (job->drops_first_view)
        task->pano.place.view = (initial_view){0};
    return check_distinct(job->source, task->written, error) &&
           check_request_for(request, task->format, task->written, error) &&
           convert_panorama(request, &task->pano, task->written, task->format, error);
}

static void name_copy(const export_job *job, int copy, const char *suffix, char path[FULL_SIZE]) {
    snprintf(path, FULL_SIZE, "%s%s%.0d%s.%s", job->folder, job->stem, copy > 1 ? -copy : 0, suffix,
             job->extension);
}

static bool has_any_face(const char *pattern) {
    bool found = false;
    for (int face = 0; face < FACE_COUNT; face++) {
        char *path = face_output_path(pattern, face);
        found = found || (path && path_exists(path));
        free(path);
    }
    return found;
}

/* The file is written under a hidden name, then takes the first free one, so that not even another
 * viewer's is replaced. */
static bool write_as_new(export_task *task, char path[FULL_SIZE], app_error *error) {
    export_job *job = &task->job;
    snprintf(task->written, sizeof task->written, "%s.quincunx-%ld-%u.%s", job->folder,
             process_number(), task->number, job->extension);
    if (job->may_move && *job->folder && !output_check(task->written, error)) {
        *job->folder = 0;
        const char *name = file_name_of(task->written);
        memmove(task->written, name, strlen(name) + 1);
    }
    if (!write_file(task, error))
        return false;
    rename_result result = RENAME_TAKEN;
    for (int copy = 1; result == RENAME_TAKEN; copy++) {
        name_copy(job, copy, "", path);
        result = rename_without_replacing(task->written, path);
    }
    if (result == RENAME_DONE)
        return true;
    error_set(error, ERROR_WRITE, "%s: cannot write: %s", path, strerror(errno));
    remove(task->written);
    return false;
}

static bool write_named(export_task *task, char path[FULL_SIZE], app_error *error) {
    const export_job *job = &task->job;
    const bool has_six_files = !job->is_finished && job->request.layout == QX_LAYOUT_CUBE_FACES &&
                               !format_is_texture(task->format);
    if (!has_six_files && !job->replaces)
        return write_as_new(task, path, error);
    int copy = 1;
    do
        name_copy(job, copy++, has_six_files ? "-%s" : "", path);
    while (has_six_files && has_any_face(path));
    memcpy(task->written, path, FULL_SIZE);
    return write_file(task, error);
}

/* A picture that was taken from the window has the source's metadata, if that can still be read. */
static bool open_source(export_task *task, app_error *error) {
    export_job *job = &task->job;
    /* Its notices were shown when the file was. */
    open_options open = options_to_view(task->owner->options, &job->flags, (notice_sink){0});
    const media_format *format = format_with_extension(job->extension);
    open.may_wait = open.file.to_play = false;
    open.file.threads = open.threads;
    open.file.as_planes = format && format_is_video(format);
    const media_format *likely = format ? format : format_with_extension(extension_of(job->source));
    if (!job->as_shown && likely && likely->depths) {
        open.file.no_gain = !wants_gain(&job->request, likely);
        open.file.sky.keep_values = keeps_sky_values(&job->request, likely);
    }
    if (!job->pic.memory)
        return strcmp(job->source, "-") == 0
                   ? fail(error, ERROR_READ, "standard input cannot be read again; use convert")
                   : panorama_open(&task->pano, job->source, &open, error);
    if (!job->is_finished &&
        !panorama_hold(&task->pano, job->source, &job->pic, &job->place, error))
        return false;
    media_reader source;
    if (!job->request.strip && path_is_regular_file(job->source) &&
        reader_open(&source, job->source, &open.file, error)) {
        task->pano.file.carried = source.carried;
        source.carried = (carried_metadata){0};
        reader_close(&source);
    }
    return true;
}

static bool save(export_task *task, char path[FULL_SIZE], app_error *error) {
    export_job *job = &task->job;
    if (!open_source(task, error))
        return false;
    if (!*job->extension)
        snprintf(job->extension, sizeof job->extension, "%s", fitting_extension(job, &task->pano));
    task->format = job->is_finished ? format_for_still(job->stem, job->extension, error)
                                    : format_for_output(job->stem, job->extension, error);
    return task->format && write_named(task, path, error);
}

static void run(void *context) {
    export_task *task = context;
    exporter *e = task->owner;
    app_error error;
    char path[FULL_SIZE];
    const bool saved = save(task, path, &error);
    panorama_close(&task->pano);
    frame_free(&task->job.pic);
    atomic_store(&e->percent, 0);
    atomic_fetch_sub(&e->running, 1);
    if (saved)
        notify(inbox_notices(e->inbox), "Saved %s", path);
    else
        notify(inbox_notices(e->inbox), "Not saved: %s", without_written_path(task, error.message));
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

void exporter_start(exporter *e, export_job *job) {
    collect(e, false);
    export_task *task = malloc(sizeof *task);
    if (task)
        *task = (export_task){e->tasks, e, e->started++, .job = *job};
    atomic_fetch_add(&e->running, 1);
    if (task && qx_thread_start(&task->thread, run, task)) {
        e->tasks = task;
        job->pic = (frame){0};
    } else {
        atomic_fetch_sub(&e->running, 1);
        free(task);
        frame_free(&job->pic);
        notify(inbox_notices(e->inbox), "Not saved: out of memory");
    }
}

void exporter_finish(exporter *e) {
    collect(e, true);
}
