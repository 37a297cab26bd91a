/* Each allocation of ours fails in turn. The job fails cleanly, or else makes the same file. */
#include "support/scratch.h"

#include <errno.h>
#include <string.h>

#include "media/codec.h"
#include "pipeline/convert.h"

static int countdown; /* 0 lets every allocation through */

static bool should_fail(void) {
    if (countdown == 0 || --countdown > 0)
        return false;
    errno = ENOMEM;
    return true;
}

#define FAILING(type, name, parameters, arguments)                                                 \
    type __real_##name parameters;                                                                 \
    type __wrap_##name parameters;                                                                 \
    type __wrap_##name parameters {                                                                \
        return should_fail() ? NULL : __real_##name arguments;                                     \
    }

FAILING(void *, malloc, (size_t size), (size))
FAILING(void *, calloc, (size_t count, size_t size), (count, size))
FAILING(void *, realloc, (void *old, size_t size), (old, size))
FAILING(char *, strdup, (const char *text), (text))

static bool copy(const char *from, const char *to, app_error *error) {
    return convert_file(
        &(convert_request){.has_layout = true,
                           .layout = strstr(to, "%s") ? QX_LAYOUT_CUBE_FACES : QX_LAYOUT_CUBE_1X6,
                           .threads = 1},
        from, to, error);
}

static byte_block contents(const char *path) {
    app_error error;
    byte_block block = {0};
    input_file *file = input_open(path, NULL, &error);
    assert_ok(file && block_from_file(&block, file, &error));
    input_close(file);
    return block;
}

/* `first` is the first of the files that `to` names. */
static void fail_each_in_turn(const char *from, const char *to, const char *first) {
    app_error error;
    assert_ok(copy(from, to, &error));
    byte_block expected = contents(first);
    const int files = count_files();
    int failures = 0;
    for (int turn = 1, left = 0; left == 0; turn++) {
        write_text(first, "old");
        countdown = turn;
        const bool ok = copy(from, to, &error);
        left = countdown;
        countdown = 0;
        assert_int_equal(count_files(), files);
        if (ok) {
            byte_block found = contents(first);
            assert_int_equal(found.size, expected.size);
            assert_memory_equal(found.bytes, expected.bytes, found.size);
            block_free(&found);
        } else {
            failures++;
            assert_int_equal(error.kind, ERROR_MEMORY);
            assert_file_holds(first, "old");
        }
    }
    assert_true(failures >= 10);
    block_free(&expected);
}

TEST(no_failure_loses_anything) {
    char title[] = "<dc:title>A title</dc:title>\n";
    const carried_metadata carried = {
        .credits = {"An author", "A copyright", "2020-01-02", true, true, 1, 2, 3},
        .xmp = {(uint8_t *)title, strlen(title)}};
    frame pic = make_gradient(16, 96, QX_SAMPLE_U8, QX_LAYOUT_CUBE_1X6);
    pic.colour = (colour_description){
        .primaries = {0.68f, 0.32f, 0.265f, 0.69f, 0.15f, 0.06f, 0.3127f, 0.329f}};
    save_as(&pic, "in.jpg", (save_options){.carried = &carried});
    pic.planes[0].layout = QX_LAYOUT_CUBE_FACES;
    save_as(&pic, "in_%s.png", (save_options){.carried = &carried});
    frame_free(&pic);
    fail_each_in_turn("in.jpg", "a.png", "a.png");
    fail_each_in_turn("a.png", "b.hdr", "b.hdr");
    fail_each_in_turn("b.hdr", "c.jpg", "c.jpg");
    fail_each_in_turn("in_%s.png", "out_%s.jpg", "out_px.jpg");
}

int main(void) {
    const struct CMUnitTest tests[] = {IN_SCRATCH(no_failure_loses_anything)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
