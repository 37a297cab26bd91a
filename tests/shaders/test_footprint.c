/* qx_sample and qx_sample_grad: the footprint that they find, and the level that follows. */
#include <math.h>
#include <string.h>

#include "projection/sphere.h"
#include "shaders/pyramid.h"
#include "support/check.h"
#include "support/compare.h"

static const char plain_texture[] = "texture(tex, qx_dir_to_uv(moving))";
static const char footprint[] = "vec4(qx_impl_derivative(qx_impl_locate(point.xyz), point.xyz,"
                                "                        dx.xyz), 0.0, 0.0)";

static query queries[QUERIES];
static answers actual, expected;

/* The C map's derivative along `change`, by a difference too short to reach a cut. */
static void reference_derivative(const query *asked, const float change[3], double out[2]) {
    const double step = 1e-8 / hypotf(hypotf(change[0], change[1]), change[2]);
    double moved[3], here[2];
    for (int axis = 0; axis < 3; axis++)
        moved[axis] = asked->point[axis] + step * change[axis];
    query_uv(asked, here);
    qx_dir_to_uv(moved, out);
    for (int c = 0; c < 2; c++)
        out[c] = (out[c] - here[c]) / step;
}

/* A query at (lon, lat), whose pixels are `east` and `north` degrees apart. */
static query query_at(probe_call call, double lon, double lat, double east, double north) {
    double dir[3], right[3], up[3];
    qx_lon_lat_to_dir(lon, lat, dir);
    qx_lon_lat_to_dir(lon + 90, 0, right);
    qx_lon_lat_to_dir(lon, lat + 90, up);
    query asked;
    set_query(&asked, call, dir);
    for (int axis = 0; axis < 3; axis++) {
        asked.dx[axis] = (float)(right[axis] * east * QX_RADIANS_PER_DEGREE);
        asked.dy[axis] = (float)(up[axis] * north * QX_RADIANS_PER_DEGREE);
    }
    return asked;
}

/* Each level holds its own number, so a sample is the level that was chosen. */
static void bind_numbered_levels(int size) {
    pyramid chain = pyramid_of_noise(size);
    for (int level = 0; level < chain.levels; level++)
        for (int i = 0; i < chain.sizes[level] * chain.sizes[level]; i++)
            memcpy(chain.texels[level][i], (float[4]){(float)level}, sizeof(float[4]));
    pyramid_bind(&chain);
    pyramid_free(&chain);
}

/* Samplers may estimate a level from a footprint in several ways, so the right level is the one
 * that this sampler takes from the C map's derivatives. */
static void expect_the_true_footprints_level(void) {
    static query footprints[QUERIES];
    for (int i = 0; i < QUERIES; i++) {
        double dx[2], dy[2];
        reference_derivative(&queries[i], queries[i].dx, dx);
        reference_derivative(&queries[i], queries[i].dy, dy);
        footprints[i] =
            (query){.dx = {(float)dx[0], (float)dx[1]}, .dy = {(float)dy[0], (float)dy[1]}};
    }
    probe_use("textureGrad(tex, vec2(0.5), dx.xy, dy.xy)");
    probe_run(footprints, &expected);
}

/* qx_sample must take the true level, where a plain fetch is off by `plain_error` or more. */
static void assert_true_levels(double plain_error, const char *name) {
    const qx_image got = answers_image(&actual), wanted = answers_image(&expected);
    expect_the_true_footprints_level();
    probe_use(plain_texture);
    probe_run(queries, &actual);
    assert_true(largest_difference(&got, &wanted) > plain_error);
    probe_use(NULL);
    probe_run(queries, &actual);
    assert_pictures_match(&got, &wanted, 1e-3, "level-%s", name);
}

TEST(the_footprint_is_the_maps_derivative) {
    uint64_t seed = 1;
    for (int i = 0; i < QUERIES; i++) {
        double dir[3], change[3], slope[2];
        random_direction(&seed, dir);
        random_direction(&seed, change);
        const double length = 0.5 + i % 5;
        set_query(&queries[i], CALL_GRAD,
                  (double[]){dir[0] * length, dir[1] * length, dir[2] * length});
        for (int axis = 0; axis < 3; axis++)
            queries[i].dx[axis] = (float)change[axis];
        reference_derivative(&queries[i], queries[i].dx, slope);
        memcpy(expected.at[i], (float[4]){(float)slope[0], (float)slope[1]}, sizeof(float[4]));
    }
    probe_use(footprint);
    probe_run(queries, &actual);
    const qx_image got = answers_image(&actual), wanted = answers_image(&expected);
    assert_pictures_match(&got, &wanted, 1e-5, "footprint");
}

/* Pixels straddle each cut, from the horizon to the nadir, and lie on both sides of it. */
TEST(the_level_on_a_cut_is_the_level_beside_it) {
    for (int i = 0; i < QUERIES; i++) {
        const int column = i % GRID, row = i / GRID;
        const double lon = 90 * (row % 4) + 0.25 * (column - 32.5);
        queries[i] = query_at(CALL_SAMPLE, lon, -0.3 - 89.2 * row / (GRID - 1), 3, 3);
    }
    bind_numbered_levels(256);
    assert_true_levels(4, "cuts");
}

TEST(the_level_holds_at_the_apexes) {
    const double apexes[][2] = {{0, 90}, {0, -90}, {0, 0}, {90, 0}, {180, 0}, {-90, 0}};
    for (int i = 0; i < QUERIES; i++)
        queries[i] = query_at(CALL_SAMPLE, apexes[i % 6][0], apexes[i % 6][1], 3, 3);
    bind_numbered_levels(256);
    probe_use(NULL);
    probe_run(queries, &actual);
    const double level = log2(3 * QX_RADIANS_PER_DEGREE * 256 / sqrt(4 * QX_PI));
    for (int i = 0; i < QUERIES; i++)
        assert_near(actual.at[i][0], level, 1);
}

/* The slip is 1e-4 of the side, so it takes a square of 16384 to raise the level. The sampler is
 * told to act as if this one were that large. */
TEST(the_slip_does_not_blur) {
    for (int i = 0; i < QUERIES; i++) {
        const double lon = 20 + 20.0 * i / QUERIES;
        const double slope = (1 - sqrt(0.5)) / cos(lon * QX_RADIANS_PER_DEGREE);
        const double lat = 90 - atan(slope) / QX_RADIANS_PER_DEGREE;
        queries[i] = query_at(CALL_SAMPLE, lon, lat - 0.001, 0.002, 0.002);
    }
    bind_numbered_levels(256);
    glTexParameterf(GL_TEXTURE_2D, GL_TEXTURE_LOD_BIAS, 6);
    assert_true_levels(0.4, "slip");
}

/* Rows hold pairs of directions, a hair apart on the two sides of a cut. */
static double largest_step_across_the_cuts(const char *expression, double pixel) {
    for (int i = 0; i < QUERIES; i++) {
        const int side = i % 2 ? 1 : -1, cut = i / 2 % 4, place = i / 8;
        queries[i] = query_at(CALL_SAMPLE, 90 * cut + side * 1e-4, -0.01 - 89.9 * place / 511,
                              -side * pixel, pixel);
    }
    probe_use(expression);
    probe_run(queries, &actual);
    double worst = 0;
    for (int i = 0; i < QUERIES; i += 2)
        worst = fmax(worst, fabsf(actual.at[i][0] - actual.at[i + 1][0]));
    return worst;
}

TEST(no_seam_shows_at_any_footprint) {
    const double pixels[] = {0.01, 2, 5, 13, 30, 70, 200};
    pyramid chain = pyramid_of_noise(75);
    pyramid_bind(&chain);
    for (size_t i = 0; i < COUNT_OF(pixels); i++)
        assert_at_most(largest_step_across_the_cuts(NULL, pixels[i]), 1e-3);
    assert_true(largest_step_across_the_cuts(plain_texture, 0.01) > 0.1);
    pyramid_free(&chain);
}

TEST(magnification_is_bilinear_on_the_tiled_plane) {
    const qx_image got = answers_image(&actual), wanted = answers_image(&expected);
    pyramid chain = pyramid_of_noise(37);
    pyramid_bind(&chain);
    probe_use(NULL);
    for (int given = 0; given < 2; given++) {
        queries_toward_the_edges(queries, given ? CALL_GRAD : CALL_SAMPLE);
        for (int i = 0; i < QUERIES; i++) {
            double uv[2];
            query_uv(&queries[i], uv);
            queries[i].dx[0] = queries[i].dy[1] = 0.01f;
            reference_trilinear(&chain, uv, 0, expected.at[i]);
        }
        probe_run(queries, &actual);
        assert_pictures_match(&got, &wanted, 38e-6, "magnified-%d", given);
    }
    pyramid_free(&chain);
}

/* Binds a square of `paint`, with mipmaps. */
static void bind_painted(int size, double (*paint)(const double dir[3])) {
    pyramid chain = pyramid_of_noise(size);
    for (int i = 0; i < size * size; i++) {
        const int column = i % size, row = i / size;
        double dir[3];
        qx_uv_to_dir((double[]){(column + 0.5) / size, (row + 0.5) / size}, dir);
        chain.texels[0][i][0] = (float)paint(dir);
    }
    pyramid_bind(&chain);
    pyramid_free(&chain);
    glGenerateMipmap(GL_TEXTURE_2D);
}

/* The mean difference between the samples and the paint at their centres. */
static double mean_blur(double (*paint)(const double dir[3])) {
    probe_run(queries, &actual);
    double sum = 0;
    for (int i = 0; i < QUERIES; i++) {
        const float *dir = queries[i].point;
        sum += fabs(actual.at[i][0] - paint((double[]){dir[0], dir[1], dir[2]}));
    }
    return sum / QUERIES;
}

/* Bands of latitude, 12 degrees from crest to crest. */
static double bands(const double dir[3]) {
    return 0.5 + 0.5 * sin(30 * asin(dir[1]));
}

/* Pixels that are long to the east and short to the north need not blur the bands. The cuts are
 * tested in the browser: Mesa 22's llvmpipe ignores given gradients when it is anisotropic. */
TEST(anisotropic_filtering_keeps_detail) {
    uint64_t seed = 2;
    for (int i = 0; i < QUERIES; i++) {
        const double lon = 360 * random_unit(&seed), lat = 2 + 50 * random_unit(&seed);
        queries[i] = query_at(CALL_SAMPLE, lon, lat, 6, 0.75);
    }
    bind_painted(256, bands);
    probe_use(NULL);
    const double isotropic = mean_blur(bands);
    glTexParameterf(GL_TEXTURE_2D, GL_TEXTURE_MAX_ANISOTROPY_EXT, 16);
    assert_at_most(mean_blur(bands), isotropic / 4);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_footprint_is_the_maps_derivative),
        cmocka_unit_test(the_level_on_a_cut_is_the_level_beside_it),
        cmocka_unit_test(the_level_holds_at_the_apexes),
        cmocka_unit_test(the_slip_does_not_blur),
        cmocka_unit_test(no_seam_shows_at_any_footprint),
        cmocka_unit_test(magnification_is_bilinear_on_the_tiled_plane),
        cmocka_unit_test(anisotropic_filtering_keeps_detail),
    };
    return cmocka_run_group_tests(tests, probe_open, probe_close);
}
