/* The lighting shaders, run for real: against their C mirrors, and against the integrals. */
#include <stdlib.h>

#include "embedded/prefilter_frag.h"
#include "embedded/quincunx_glsl.h"
#include "embedded/quincunx_lighting_glsl.h"
#include "gpu/program.h"
#include "gpu/target.h"
#include "gpu/texture.h"
#include "lighting/skies.h"
#include "shaders/lighting_mirror.h"

static query queries[QUERIES];
static answers got;

static qx_image level_of(const pyramid *chain, int level) {
    const int size = chain->sizes[level];
    return (qx_image){chain->texels[level], 0, size, size, 4, QX_SAMPLE_F32, QX_LAYOUT_QUINCUNX};
}

static pyramid baked_pyramid(const qx_image *sky, int size) {
    const pyramid chain = pyramid_create(size);
    qx_image levels[QX_MAX_LEVELS];
    for (int i = 0; i < chain.levels; i++)
        levels[i] = level_of(&chain, i);
    assert_int_equal(qx_bake(sky, levels, chain.levels, NULL, NULL), QX_OK);
    return chain;
}

/* With ordinary mips. */
static pyramid plain_pyramid(const qx_image *sky, int size) {
    const pyramid chain = pyramid_create(size);
    qx_image above = *sky;
    for (int i = 0; i < chain.levels; i++) {
        const qx_image level = level_of(&chain, i);
        const qx_job job = job_between(&above, &level, QX_FILTER_AREA);
        run_job(&job, &above, &level);
        above = level;
    }
    return chain;
}

static qx_image sunny_sky(void) {
    const qx_image sky = plain_sky(512);
    add_sun(&sky, 90, -30, 0, 12); /* on a cut */
    return sky;
}

/* Sizes with two, three and more levels each blend in their own way. */
TEST(every_lookup_matches_its_mirror) {
    static answers expected;
    probe_use_lighting();
    for (int size = 32; size <= 256; size *= 2) {
        pyramid chain = pyramid_of_noise(size);
        pyramid_bind(&chain);
        for (probe_call call = CALL_ROUGH; call <= CALL_LIGHT_PDF; call++) {
            uint64_t seed = 5;
            queries_toward_the_edges(queries, call);
            for (int i = 0; i < QUERIES; i++) {
                queries[i].lod = (float)random_unit(&seed);
                for (int axis = 0; call == CALL_LIGHT && axis < 2; axis++)
                    queries[i].point[axis] = (float)random_unit(&seed);
                mirror_answer(&chain, &queries[i], expected.at[i]);
            }
            probe_run(queries, &got);
            const qx_image actual = answers_image(&got), wanted = answers_image(&expected);
            assert_pictures_match(&actual, &wanted, size * 1e-6, "lighting-%d-call-%d", size, call);
        }
        pyramid_free(&chain);
    }
}

TEST(rough_and_diffuse_lookups_match_the_sum) {
    enum {
        COUNT = 256
    };
    const qx_image sky = sunny_sky();
    const light_list lights = lights_of(&sky, 4);
    pyramid chain = baked_pyramid(&sky, 512);
    pyramid_bind(&chain);
    probe_use_lighting();
    error_sum rough = {0}, diffuse = {0};
    for (int step = 1; step <= 5; step++) {
        const double roughness = fmin(step / 4.0, 1);
        double dirs[COUNT][3];
        for (int i = 0; i < COUNT; i++) {
            even_direction(i, COUNT, dirs[i]);
            set_query(&queries[i], step == 5 ? CALL_DIFFUSE : CALL_ROUGH, dirs[i]);
            queries[i].lod = (float)roughness;
        }
        probe_run(queries, &got);
        for (int i = 0; i < COUNT; i++) {
            double expected[3];
            ggx_mean(&lights, dirs[i], roughness, expected);
            add_error(step == 5 ? &diffuse : &rough, got.at[i], expected);
        }
    }
    assert_at_most(error_of_the_light(&rough), 0.03);
    assert_at_most(error_by_direction(&rough), 0.03);
    assert_at_most(error_of_the_light(&diffuse), 0.02);
    pyramid_free(&chain);
    free(lights.items), free(sky.pixels);
}

/* Texel centres are a perfect rule for a bilinear density. The chains are a sky's, one whose levels
 * disagree, one whose side is not a power of two, and a black one. */
TEST(the_density_integrates_to_one) {
    const qx_image sky = sunny_sky();
    pyramid chains[] = {plain_pyramid(&sky, GRID), pyramid_of_noise(GRID), plain_pyramid(&sky, 100),
                        pyramid_create(GRID)};
    probe_use_lighting();
    for (int i = 0; i < QUERIES; i++) {
        const int column = i % GRID, row = i / GRID;
        double dir[3];
        qx_uv_to_dir((double[]){(column + 0.5) / GRID, (row + 0.5) / GRID}, dir);
        set_query(&queries[i], CALL_LIGHT_PDF, dir);
    }
    for (size_t k = 0; k < COUNT_OF(chains); k++) {
        pyramid_bind(&chains[k]);
        probe_run(queries, &got);
        double sum = 0;
        for (int i = 0; i < QUERIES; i++)
            sum += got.at[i][0] * 4 * QX_PI / QUERIES;
        assert_near(sum, 1, 1e-4);
        pyramid_free(&chains[k]);
    }
    free(sky.pixels);
}

typedef struct estimate {
    double mean, variance;
} estimate;

/* Green irradiance on a surface that faces right, from the samples in `got`. */
static estimate irradiance_from(const pyramid *chain) {
    double sum = 0, squares = 0;
    for (int i = 0; i < QUERIES; i++) {
        const float *sample = got.at[i];
        double uv[2];
        float radiance[4];
        qx_dir_to_uv((double[]){sample[0], sample[1], sample[2]}, uv);
        reference_trilinear(chain, uv, 0, radiance);
        const double value = radiance[1] * fmax(sample[0], 0) / sample[3];
        sum += value / QUERIES, squares += value * value / QUERIES;
    }
    return (estimate){sum, squares - sum * sum};
}

/* Uniform sampling would rarely meet the sun, so its variance is worked out from the texels. */
TEST(light_sampling_is_unbiased_and_beats_uniform_sampling) {
    const qx_image sky = sunny_sky();
    const light_list lights = lights_of(&sky, 4);
    double expected[3];
    ggx_mean(&lights, (double[]){1, 0, 0}, 1, expected);
    pyramid chain = plain_pyramid(&sky, 256);
    pyramid_bind(&chain);
    probe_use_lighting();
    for (int i = 0; i < QUERIES; i++)
        set_query(&queries[i], CALL_LIGHT,
                  (double[]){(i + 0.5) / QUERIES, fmod(i * 0.6180339887, 1), 0});
    probe_run(queries, &got);
    const estimate by_light = irradiance_from(&chain);
    assert_near(by_light.mean / (QX_PI * expected[1]), 1, 0.01);

    double squares = 0;
    for (int i = 0; i < 512 * 512; i++) {
        const int column = i % 512, row = i / 512;
        const double uv[2] = {(column + 0.5) / 512, (row + 0.5) / 512};
        double dir[3];
        float radiance[4];
        qx_uv_to_dir(uv, dir);
        reference_trilinear(&chain, uv, 0, radiance);
        squares += pow(4 * QX_PI * radiance[1] * fmax(dir[0], 0), 2) / (512 * 512);
    }
    const double gain = (squares - by_light.mean * by_light.mean) / by_light.variance;
    print_message("variance of uniform sampling over that of light sampling: %.0f\n", gain);
    assert_true(gain > 1000);
    pyramid_free(&chain);
    free(lights.items), free(sky.pixels);
}

TEST(the_prefilter_shader_matches_the_bake) {
    const qx_image sky = sunny_sky();
    pyramid plain = plain_pyramid(&sky, 256);
    const qx_image square = level_of(&plain, 0);
    pyramid baked = baked_pyramid(&square, 256), drawn = pyramid_create(256);
    pyramid_bind(&plain);
    app_error error;
    const char *const files[] = {quincunx_glsl, quincunx_lighting_glsl, prefilter_frag, NULL};
    const GLuint program = gpu_program_create(NULL, files, &error);
    assert_true(program);
    glUseProgram(program);
    for (int level = 0; baked.sizes[level] >= 16; level++) {
        const qx_image image = level_of(&drawn, level), wanted = level_of(&baked, level);
        gpu_target target;
        assert_true(gpu_target_create(&target, image.width, image.width, GL_RGBA32F, &error));
        glUniform1f(glGetUniformLocation(program, "mip"), (float)level);
        gpu_draw_fullscreen();
        gpu_read_pixels(&image, 0, 0, image.width, image.width);
        gpu_target_destroy(&target);
        error_sum sum = {0};
        for (int i = 0; i < image.width * image.width; i++) {
            const float *texel = baked.texels[level][i];
            add_error(&sum, drawn.texels[level][i], (double[]){texel[0], texel[1], texel[2]});
        }
        print_message("level %d is off by %.4f of the light, %.4f by direction\n", level,
                      error_of_the_light(&sum), error_by_direction(&sum));
        assert_at_most(error_of_the_light(&sum), 0.02);
        assert_at_most(error_by_direction(&sum), 0.02);
        assert_near(sphere_mean(&image, 1) / sphere_mean(&wanted, 1), 1, 0.02);
    }
    pyramid_free(&plain), pyramid_free(&baked), pyramid_free(&drawn);
    free(sky.pixels);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_lookup_matches_its_mirror),
        cmocka_unit_test(rough_and_diffuse_lookups_match_the_sum),
        cmocka_unit_test(the_density_integrates_to_one),
        cmocka_unit_test(light_sampling_is_unbiased_and_beats_uniform_sampling),
        cmocka_unit_test(the_prefilter_shader_matches_the_bake),
    };
    return cmocka_run_group_tests(tests, probe_open, probe_close);
}
