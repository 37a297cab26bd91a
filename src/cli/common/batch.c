#include "cli/common/batch.h"

#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

#include "cli/common/report.h"
#include "cli/common/view_list.h"
#include "pixels/parallel.h"
#include "platform/hush.h"
#include "platform/paths.h"

typedef enum outcome {
    OUTCOME_FAILED,
    OUTCOME_CONVERTED,
    OUTCOME_SKIPPED
} outcome;

typedef struct batch_item {
    const char *input;
    char *output; /* for six faces, with %s, and for views, with %d */
    char *list;   /* of the views; else null */
    outcome outcome;
} batch_item;

typedef struct batch {
    convert_request request;
    batch_options options;
    progress_bar *bar;
    batch_item *items;
    int count;
    atomic_int finished;
} batch;

static bool writes_faces(const convert_request *request) {
    return request->has_layout && request->layout == QX_LAYOUT_CUBE_FACES;
}

/* The input's own extension if that can be written, and otherwise one that holds all it has. */
static const char *output_extension(const convert_request *request, const char *input) {
    app_error unused;
    if (request->format)
        return request->format + (*request->format == '.');
    if (format_for_output(input, NULL, &unused))
        return extension_of(input);
    const media_format *own = format_with_extension(extension_of(input));
    return own && format_is_video(own) ? "mkv" : "png";
}

static char *output_path(const batch *work, const char *input) {
    const char *name = file_name_of(input), *extension = extension_of(name);
    char *stem = strndup(name, (size_t)(extension - name) - (*extension != '\0')), *path = NULL;
    if (!stem)
        return NULL;
    file_identity unused;
    char *marker = identify_input(input, &unused) ? NULL : strstr(stem, "%s");
    if (marker) { /* six faces: room_%s.jpg becomes room.jpg */
        char *start = marker > stem && strchr("_-. ", marker[-1]) ? marker - 1 : marker;
        memmove(start, marker + 2, strlen(marker + 2) + 1);
    }
    const char *folder = work->options.folder;
    if (asprintf(&path, "%s%s%s%s.%s", folder, folder[strlen(folder) - 1] == '/' ? "" : "/",
                 *stem ? stem : "cube",
                 writes_faces(&work->request) ? "_%s"
                 : work->request.views        ? "_%d"
                                              : "",
                 output_extension(&work->request, input)) < 0)
        path = NULL;
    free(stem);
    return path;
}

/* Inputs that differ only in their extensions would share a list. */
static const char *claimed_name(const batch_item *item) {
    return item->list ? item->list : item->output;
}

static int compare_outputs(const void *a, const void *b) {
    return strcmp(claimed_name(a), claimed_name(b));
}

static bool check_names_differ(const batch *work, app_error *error) {
    batch_item *sorted = malloc((size_t)work->count * sizeof *sorted);
    if (!sorted)
        return fail(error, ERROR_MEMORY, "out of memory");
    memcpy(sorted, work->items, (size_t)work->count * sizeof *sorted);
    qsort(sorted, (size_t)work->count, sizeof *sorted, compare_outputs);
    bool differ = true;
    for (int i = 1; i < work->count && differ; i++)
        if (compare_outputs(&sorted[i - 1], &sorted[i]) == 0)
            differ = fail(error, ERROR_USAGE,
                          "%s and %s would both become %s; convert them into different folders",
                          sorted[i - 1].input, sorted[i].input, claimed_name(&sorted[i]));
    free(sorted);
    return differ;
}

/* The files that each input becomes. Views have their list, too. */
static int count_outputs(const convert_request *request) {
    return writes_faces(request) ? FACE_COUNT : request->view_count + 1;
}

/* Fails unless that one of an item's output files exists. */
static bool find_output(const batch *work, const batch_item *item, int index,
                        file_identity *found) {
    const bool is_face = writes_faces(&work->request);
    if (!is_face && index == work->request.view_count)
        return identify_output(claimed_name(item), found);
    char *path = (is_face ? face_output_path : view_path)(item->output, index);
    const bool exists = path && identify_output(path, found);
    free(path);
    return exists;
}

/* One file's output must not be another's input, whichever is converted first. */
static bool check_inputs_are_safe(const batch *work, app_error *error) {
    file_identity *inputs = malloc((size_t)work->count * sizeof *inputs);
    if (!inputs)
        return fail(error, ERROR_MEMORY, "out of memory");
    size_t known = 0;
    for (int i = 0; i < work->count; i++)
        known += identify_input(work->items[i].input, &inputs[known]);
    qsort(inputs, known, sizeof *inputs, compare_identities);
    bool safe = true;
    for (const batch_item *item = work->items; item < work->items + work->count && safe; item++) {
        file_identity output;
        for (int i = 0; i < count_outputs(&work->request) && safe; i++)
            if (find_output(work, item, i, &output) &&
                bsearch(&output, inputs, known, sizeof *inputs, compare_identities))
                safe =
                    fail(error, ERROR_USAGE,
                         "%s: the output is also an input; choose another --out-dir", item->output);
    }
    free(inputs);
    return safe;
}

static bool plan_batch(batch *work, char **inputs, app_error *error) {
    const char *format = work->request.format;
    if (format && !format_for_output("-", format, error))
        return false;
    work->items = calloc((size_t)work->count, sizeof *work->items);
    for (int i = 0; i < work->count; i++) {
        if (strcmp(inputs[i], "-") == 0)
            return fail(error, ERROR_USAGE,
                        "standard input has no name to give a file in "
                        "--out-dir; use: quincunx convert - OUT");
        if (!work->items || !(work->items[i].output = output_path(work, inputs[i])))
            return fail(error, ERROR_MEMORY, "out of memory");
        if (work->request.views && !(work->items[i].list = view_list_path(work->items[i].output)))
            return fail(error, ERROR_MEMORY, "out of memory");
        work->items[i].input = inputs[i];
    }
    return check_names_differ(work, error) && check_inputs_are_safe(work, error) &&
           make_folders(work->options.folder, error);
}

/* An output that exists is complete, since it gets its name only then. */
static outcome convert_item(batch *work, const batch_item *item) {
    bool is_there = work->options.skip_existing;
    for (int i = 0; is_there && i < count_outputs(&work->request); i++)
        is_there = find_output(work, item, i, &(file_identity){0});
    if (is_there)
        return OUTCOME_SKIPPED;
    app_error error;
    if (convert_and_list(&work->request, item->input, item->output, &error))
        return OUTCOME_CONVERTED;
    if (!strstr(error.message, item->input))
        error_name_file(&error, item->input);
    progress_report_error(work->bar, &error);
    return OUTCOME_FAILED;
}

static void convert_task(void *context, int index, float *scratch) {
    (void)scratch;
    batch *work = context;
    work->items[index].outcome = convert_item(work, &work->items[index]);
    const int finished = atomic_fetch_add(&work->finished, 1) + 1;
    progress_update(work->bar, (double)finished / work->count, finished, "files");
}

static int sum_up(const batch *work) {
    int counts[3] = {0};
    for (int i = 0; i < work->count; i++)
        counts[work->items[i].outcome]++;
    fprintf(message_stream(), "quincunx: %d converted, %d skipped, %d failed\n",
            counts[OUTCOME_CONVERTED], counts[OUTCOME_SKIPPED], counts[OUTCOME_FAILED]);
    for (int i = 0; i < work->count; i++) {
        app_error line;
        error_set(&line, ERROR_READ, "failed: %s", work->items[i].input);
        if (work->items[i].outcome == OUTCOME_FAILED)
            report_error(&line);
    }
    return counts[OUTCOME_FAILED] ? STATUS_FAILED : STATUS_OK;
}

int convert_batch(const convert_request *request, batch_options options, char **inputs, int count,
                  progress_bar *bar) {
    batch work = {.request = *request, .options = options, .bar = bar, .count = count};
    /* Whole files in parallel keep every core busy, even while a decoder works alone. The GPU is
     * one, and takes them in turn. */
    const int threads = request->threads ? request->threads : qx_cpu_count();
    const int workers = request->backend == BACKEND_GPU ? 1 : threads < count ? threads : count;
    work.request.threads = (threads + workers - 1) / workers;
    if (count > 1)
        work.request.progress = (progress_sink){0};

    app_error error;
    int status = STATUS_OK;
    if (plan_batch(&work, inputs, &error)) {
        qx_run_tasks(workers, count, 0, convert_task, &work);
        progress_finish(bar);
        status = sum_up(&work);
    } else {
        status = report_error(&error);
    }
    for (int i = 0; work.items && i < count; i++) {
        free(work.items[i].output);
        free(work.items[i].list);
    }
    free(work.items);
    return status;
}
