/* One fetch from what `convert --border` writes, against the folded filter on a plain square. */
#include <png.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

#include "shaders/pyramid.h"
#include "support/check.h"
#include "support/compare.h"

static void convert_sample(char *path, char *border) {
    char *program = getenv("QUINCUNX"), sample[] = SOURCE_DIR "/assets/sample.jpg";
    char *arguments[] = {program, "convert", sample, path, "--size=64", border, NULL};
    pid_t child = 0;
    int status = -1;
    if (!program || posix_spawn(&child, program, NULL, NULL, arguments, environ) != 0)
        fail_msg("QUINCUNX does not name the program");
    waitpid(child, &status, 0);
    assert_int_equal(status, 0);
}

/* Each level is the mean of 2 x 2 texels of the one before. */
static void fill_levels(pyramid *chain) {
    for (int level = 1; level < chain->levels; level++) {
        const int size = chain->sizes[level];
        for (int i = 0; i < 4 * size * size; i++) {
            const int column = i / 4 % size, row = i / 4 / size;
            float sum = 0;
            for (int k = 0; k < 4; k++)
                sum += folded_texel(chain, level - 1, 2 * column + k % 2, 2 * row + k / 2)[i % 4];
            chain->texels[level][i / 4][i % 4] = sum / 4;
        }
    }
}

/* `border` is the flag, or null for none. */
static pyramid converted_sample(char *border, int size) {
    static uint8_t bytes[72 * 72 * 4];
    char path[] = "border-test.png";
    png_image png = {.version = PNG_IMAGE_VERSION};
    convert_sample(path, border);
    assert_true(png_image_begin_read_from_file(&png, path));
    assert_int_equal(png.width, size);
    assert_int_equal(png.height, size);
    png.format = PNG_FORMAT_RGBA;
    assert_true(png_image_finish_read(&png, NULL, bytes, 0, NULL));
    remove(path);

    pyramid chain = pyramid_of_noise(size);
    for (int i = 0; i < 4 * size * size; i++)
        chain.texels[0][i / 4][i % 4] = (float)bytes[i] / 255;
    fill_levels(&chain);
    return chain;
}

TEST(a_border_of_four_is_seamless_up_to_level_two) {
    static query queries[QUERIES];
    static answers actual, expected;
    const qx_image got = answers_image(&actual), wanted = answers_image(&expected);
    pyramid plain = converted_sample(NULL, 64), bordered = converted_sample("--border=4", 72);
    pyramid_bind(&bordered);
    probe_use(NULL);
    queries_toward_the_edges(queries, CALL_BORDERED);
    for (int halves = 0; halves <= 6; halves++) {
        for (int i = 0; i < QUERIES; i++) {
            double uv[2];
            query_uv(&queries[i], uv);
            queries[i].border = 4;
            queries[i].lod = (float)halves / 2;
            reference_trilinear(&plain, uv, queries[i].lod, expected.at[i]);
        }
        probe_run(queries, &actual);
        if (halves <= 4)
            assert_pictures_match(&got, &wanted, 72e-6, "border-%d", halves);
        else
            assert_true(largest_difference(&got, &wanted) > 0.01);
    }
    pyramid_free(&plain);
    pyramid_free(&bordered);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_border_of_four_is_seamless_up_to_level_two),
    };
    return cmocka_run_group_tests(tests, probe_open, probe_close);
}
