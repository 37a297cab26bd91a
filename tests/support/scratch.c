#include "support/scratch.h"

#include <dirent.h>
#include <ftw.h>
#include <stdlib.h>
#include <unistd.h>

#include "pixels/samples.h"

int enter_scratch_folder(void **state) {
    char *folder = strdup("/tmp/quincunx-test-XXXXXX");
    *state = folder;
    return folder && mkdtemp(folder) ? chdir(folder) : -1;
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk) {
    (void)status, (void)kind, (void)walk;
    return remove(path);
}

int leave_scratch_folder(void **state) {
    const int result = chdir("/") | nftw(*state, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
    free(*state);
    return result;
}

int count_files(void) {
    DIR *folder = opendir(".");
    int count = -2;
    while (folder && readdir(folder))
        count++;
    if (folder)
        closedir(folder);
    return count;
}

void write_text(const char *path, const char *text) {
    FILE *file = fopen(path, "w");
    if (!file || fputs(text, file) < 0 || fclose(file) != 0)
        fail_msg("cannot write %s", path);
}

void assert_file_holds(const char *path, const char *text) {
    char found[64] = "";
    FILE *file = fopen(path, "r");
    if (!file)
        fail_msg("cannot read %s", path);
    assert_int_equal(fread(found, 1, sizeof found - 1, file), strlen(text));
    fclose(file);
    assert_string_equal(found, text);
}

frame make_gradient(int width, int height, qx_sample_type type, qx_layout layout) {
    frame pic;
    app_error error;
    const qx_image shape = {
        .width = width, .height = height, .channels = 3, .type = type, .layout = layout};
    assert_ok(frame_allocate(&pic, shape, &error));
    for (int y = 0; y < height; y++) {
        for (int x = 0; x < width; x++) {
            const float u = (float)x / (float)width, v = (float)y / (float)height;
            const float colour[3] = {u, v, (1 - u) * (1 - v)};
            for (int i = 0; i < 3; i++)
                qx_write_sample(qx_pixel_at(pic.planes, x, y), i, type, colour[i] * qx_white(type));
        }
    }
    return pic;
}

void save_as(const frame *pic, const char *path, save_options options) {
    app_error error;
    const media_format *format = format_for_output(path, options.format, &error);
    assert_ok(format);
    media_writer writer = writer_for(
        path,
        (writer_options){.format = format, .quality = options.quality, .carried = options.carried});
    const bool is_level = distance3(options.stored.m[0], (double[3]){0}) == 0;
    const placement place = {.border = options.border,
                             .stored = is_level ? QX_NO_ROTATION : options.stored};
    assert_ok(write_placed(&writer, pic, place, QX_FILTER_DEFAULT, &error) &&
              writer_finish(&writer, &error));
    writer_close(&writer);
}
