/* Usage: sample_lighting SKY BAKED
 *
 * For roughness 0.25, 0.5, 0.75 and 1, or for ROUGHNESS... after the files, prints a line for each
 * of 1024 directions: the roughness, the direction, the brute-force sum over SKY, which is a float
 * equirect, and what qx_sample_rough gives from BAKED. */
#include <stdio.h>
#include <stdlib.h>

#include "lighting/reference.h"
#include "media/reader.h"
#include "shaders/pyramid.h"
#include "support/check.h"

enum {
    DIRECTIONS = 1024
};

/* Into `channels` floats a pixel. Returns memory to free. */
static qx_image read_level(const char *path, int level, int channels) {
    media_reader reader;
    frame pic = {0};
    app_error error;
    if (!reader_open(&reader, path, &(reader_options){.level = level}, &error) ||
        !reader_read(&reader, &(decode_options){0}, &pic, &error))
        fail_msg("%s", error.message);
    qx_image image = pic.planes[0];
    assert_true(image.type == QX_SAMPLE_F32 && image.channels >= 3);
    const size_t count = (size_t)image.width * (size_t)image.height;
    float *values = calloc(count, (size_t)channels * sizeof *values);
    assert_non_null(values);
    for (size_t i = 0; i < 3 * count; i++)
        values[i / 3 * (size_t)channels + i % 3] =
            ((const float *)image.pixels)[i / 3 * (size_t)image.channels + i % 3];
    frame_free(&pic);
    reader_close(&reader);
    return (qx_image){values, 0, image.width, image.height, channels, QX_SAMPLE_F32, image.layout};
}

static void print_samples(const light_list *lights, double roughness) {
    static query queries[QUERIES];
    static answers got;
    static double dirs[DIRECTIONS][3];
    for (int i = 0; i < DIRECTIONS; i++) {
        even_direction(i, DIRECTIONS, dirs[i]);
        set_query(&queries[i], CALL_ROUGH, dirs[i]);
        queries[i].lod = (float)roughness;
    }
    probe_run(queries, &got);
    for (int i = 0; i < DIRECTIONS; i++) {
        double sum[3];
        ggx_mean(lights, dirs[i], roughness, sum);
        printf("%g %g %g %g %g %g %g %g %g %g\n", roughness, dirs[i][0], dirs[i][1], dirs[i][2],
               sum[0], sum[1], sum[2], got.at[i][0], got.at[i][1], got.at[i][2]);
    }
}

int main(int count, char **arguments) {
    if (count < 3 || probe_open(NULL) != 0)
        return 1;
    const qx_image sky = read_level(arguments[1], 0, 3);
    const light_list lights = lights_of(&sky, sky.width > 256 ? sky.width / 256 : 1);
    pyramid chain = {0};
    do {
        const qx_image level = read_level(arguments[2], chain.levels, 4);
        chain.sizes[chain.levels] = level.width;
        chain.texels[chain.levels] = level.pixels;
    } while (chain.sizes[chain.levels++] > 1);
    pyramid_bind(&chain);
    probe_use_lighting();
    for (int i = 3; i < (count > 3 ? count : 7); i++)
        print_samples(&lights, count > 3 ? strtod(arguments[i], NULL) : (i - 2) / 4.0);
    pyramid_free(&chain);
    free(lights.items), free(sky.pixels);
    return probe_close(NULL);
}
