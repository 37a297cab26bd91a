/* Sampling at a given level, against filters that fold texel indices. */
#include <math.h>

#include "shaders/pyramid.h"
#include "support/check.h"
#include "support/compare.h"

static const int sizes[] = {1, 2, 3, 5, 16, 37, 100};

static query queries[QUERIES];
static answers actual, expected;

/* The map's error of 1e-6 is this much of a texel, and neighbouring texels differ by up to 1. */
static double tolerance(int size) {
    return 1e-6 * (size + 1);
}

static void run_trilinear(const pyramid *chain, double lod) {
    queries_toward_the_edges(queries, CALL_LOD);
    for (int i = 0; i < QUERIES; i++) {
        double uv[2];
        query_uv(&queries[i], uv);
        queries[i].lod = (float)lod;
        reference_trilinear(chain, uv, lod, expected.at[i]);
    }
    probe_run(queries, &actual);
}

TEST(lod_is_trilinear_on_the_tiled_plane) {
    const qx_image got = answers_image(&actual), wanted = answers_image(&expected);
    probe_use(NULL);
    for (size_t s = 0; s < COUNT_OF(sizes); s++) {
        pyramid chain = pyramid_of_noise(sizes[s]);
        pyramid_bind(&chain);
        const int last = chain.levels - 1;
        for (int step = -1; step <= 3 * last + 2; step++) {
            const double lod = step < 0 ? -INFINITY : step == 3 * last + 2 ? INFINITY : step / 3.0;
            run_trilinear(&chain, lod);
            assert_pictures_match(&got, &wanted, tolerance(sizes[s]), "lod-%d-%.2f", sizes[s], lod);
        }
        pyramid_free(&chain);
    }
}

/* The test above can fail: no wrap mode lets a plain fetch pass it at any level but the last. */
TEST(a_plain_fetch_has_seams) {
    const qx_image got = answers_image(&actual), wanted = answers_image(&expected);
    const GLint modes[] = {GL_CLAMP_TO_EDGE, GL_REPEAT, GL_MIRRORED_REPEAT};
    pyramid chain = pyramid_of_noise(37);
    pyramid_bind(&chain);
    probe_use("textureLod(tex, qx_dir_to_uv(point.xyz), dx.w)");
    for (size_t m = 0; m < COUNT_OF(modes); m++) {
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, modes[m]);
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, modes[m]);
        for (int level = 0; chain.sizes[level] > 2; level++) {
            run_trilinear(&chain, level);
            assert_true(largest_difference(&got, &wanted) > 0.1);
        }
    }
    pyramid_free(&chain);
}

/* llvmpipe, for one, gives all four pixels of a query the first one's level. */
TEST(lod_may_cross_a_level_between_neighbouring_pixels) {
    const qx_image got = answers_image(&actual), wanted = answers_image(&expected);
    pyramid chain = pyramid_of_noise(16);
    pyramid_bind(&chain);
    probe_use("dFdx(qx_sample_lod(tex, point.xyz, dx.w + 0.002 * float(pixel.x & 1)))");
    for (int level = 1; level < 4; level++) {
        run_trilinear(&chain, level - 0.001);
        expected = (answers){0};
        assert_pictures_match(&got, &wanted, 0.002, "lod-crossing-%d", level);
    }
    pyramid_free(&chain);
}

TEST(bicubic_is_catmull_rom_on_the_tiled_plane) {
    const qx_image got = answers_image(&actual), wanted = answers_image(&expected);
    probe_use(NULL);
    queries_toward_the_edges(queries, CALL_BICUBIC);
    for (size_t s = 0; s < COUNT_OF(sizes); s++) {
        pyramid chain = pyramid_of_noise(sizes[s]);
        pyramid_bind(&chain);
        for (int i = 0; i < QUERIES; i++) {
            double uv[2];
            query_uv(&queries[i], uv);
            reference_bicubic(&chain, uv, expected.at[i]);
        }
        probe_run(queries, &actual);
        assert_pictures_match(&got, &wanted, tolerance(sizes[s]), "bicubic-%d", sizes[s]);
        pyramid_free(&chain);
    }
}

TEST(a_zero_direction_samples_a_finite_colour) {
    pyramid chain = pyramid_of_noise(16);
    pyramid_bind(&chain);
    const probe_call calls[] = {CALL_SAMPLE, CALL_GRAD, CALL_LOD, CALL_BICUBIC, CALL_BORDERED};
    for (size_t i = 0; i < QUERIES; i++)
        queries[i] = (query){.call = (float)calls[i % 5], .dx = {(float)(i % 2)}};
    probe_use(NULL);
    probe_run(queries, &actual);
    for (size_t i = 0; i < QUERIES; i++)
        assert_near(actual.at[i][0], 0.5, 1);
    pyramid_free(&chain);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(lod_is_trilinear_on_the_tiled_plane),
        cmocka_unit_test(a_plain_fetch_has_seams),
        cmocka_unit_test(lod_may_cross_a_level_between_neighbouring_pixels),
        cmocka_unit_test(bicubic_is_catmull_rom_on_the_tiled_plane),
        cmocka_unit_test(a_zero_direction_samples_a_finite_colour),
    };
    return cmocka_run_group_tests(tests, probe_open, probe_close);
}
