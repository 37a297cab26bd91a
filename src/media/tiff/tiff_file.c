/* Joins libtiff to our files and our errors. */
#include <string.h>

#include "media/tiff/tiff_shared.h"

static tmsize_t read_bytes(thandle_t handle, void *bytes, tmsize_t size) {
    tiff_file *file = handle;
    file->spent += (uint64_t)size;
    if (!file->input || (file->budget && file->spent > file->budget))
        return 0;
    const size_t count = input_read(file->input, file->position, bytes, (size_t)size);
    file->position += count;
    file->ran_out |= count < (size_t)size;
    return (tmsize_t)count;
}

static tmsize_t write_output(thandle_t handle, void *bytes, tmsize_t size) {
    tiff_file *file = handle;
    const size_t count = file->output ? fwrite(bytes, 1, (size_t)size, file->output) : 0;
    file->position += count;
    return (tmsize_t)count;
}

static toff_t seek(thandle_t handle, toff_t offset, int whence) {
    tiff_file *file = handle;
    if (file->output)
        return (toff_t)(fseeko(file->output, (off_t)offset, whence) ? -1 : ftello(file->output));
    const uint64_t base = whence == SEEK_END ? input_size(file->input) : file->position;
    return file->position = offset + (whence == SEEK_SET ? 0 : base);
}

static toff_t size_of(thandle_t handle) {
    const tiff_file *file = handle;
    return file->input ? input_size(file->input) : 0;
}

static int leave_open(thandle_t handle) {
    (void)handle;
    return 0;
}

static int on_error(TIFF *tiff, void *context, const char *module, const char *format,
                    va_list arguments) {
    (void)tiff, (void)module;
    tiff_file *file = context;
    if (!*file->cause)
        vsnprintf(file->cause, sizeof file->cause, format, arguments);
    return 1;
}

/* Most warnings are about odd tags. These are about pixels that were made up. */
static int on_warning(TIFF *tiff, void *context, const char *module, const char *format,
                      va_list arguments) {
    char text[256];
    vsnprintf(text, sizeof text, format, arguments);
    (void)tiff, (void)module;
    tiff_file *file = context;
    if (strcasestr(text, "premature") || strstr(text, "bad Huffman")) {
        file->corrupt = true;
        memcpy(file->cause, text, sizeof text);
    }
    return 1;
}

bool tiff_open(tiff_file *file, const char *mode, app_error *error) {
    TIFFOpenOptions *options = TIFFOpenOptionsAlloc();
    if (!options)
        return fail_memory(error);
    TIFFOpenOptionsSetErrorHandlerExtR(options, on_error, file);
    TIFFOpenOptionsSetWarningHandlerExtR(options, on_warning, file);
    file->tiff = TIFFClientOpenExt("TIFF", mode, file, read_bytes, write_output, seek, leave_open,
                                   size_of, NULL, NULL, options);
    TIFFOpenOptionsFree(options);
    if (!file->tiff)
        return tiff_fail(file, error);
    *file->cause = '\0';
    return true;
}

static bool over_budget(const tiff_file *file) {
    return file->budget && file->spent > file->budget;
}

bool tiff_fail(const tiff_file *file, app_error *error) {
    if (file->ran_out)
        return fail_truncated(error);
    if (over_budget(file))
        return fail_metadata_size(error);
    if (strstr(file->cause, "memory") || strstr(file->cause, "No space"))
        return fail_memory(error);
    if (file->output)
        return fail(error, ERROR_WRITE, "cannot encode TIFF: %s", file->cause);
    return fail_damaged(error, "TIFF", *file->cause ? file->cause : "cannot decode it");
}

bool tiff_check(const tiff_file *file, app_error *error) {
    return !(file->ran_out || file->corrupt || over_budget(file)) || tiff_fail(file, error);
}

void tiff_close(tiff_file *file) {
    if (file->tiff)
        TIFFCleanup(file->tiff);
    file->tiff = NULL;
}
