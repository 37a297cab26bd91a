/* Our texel decoders against the OpenGL driver's, on random bits, and our encoders through both. */
#include <stdlib.h>

#include "media/texture/texels.h"
#include "resample/scenes.h"
#include "shaders/probe.h"

enum {
    SIDE = 128,
    BC6H_SIGNED = 0x8e8e, /* OpenGL's numbers */
    BC6H_UNSIGNED = 0x8e8f,
    ASTC_4X4 = 0x93b0
};

static uint8_t bytes[4 * SIDE * SIDE];

static texel_coder coder_for(uint32_t vulkan) {
    texel_coder coder = {.scale = 1};
    app_error error;
    assert_true(texel_format_from_vulkan(vulkan, &coder.format, &error));
    return coder;
}

/* `packing` is 0 for a format with blocks. Free the pixels. */
static qx_image decoded_by_the_driver(GLenum storage, GLenum packing) {
    const qx_image image = new_image(QX_LAYOUT_QUINCUNX, SIDE, 0, 3, QX_SAMPLE_F32);
    if (packing)
        glTexImage2D(GL_TEXTURE_2D, 0, (GLint)storage, SIDE, SIDE, 0, GL_RGB, packing, bytes);
    else
        glCompressedTexImage2D(GL_TEXTURE_2D, 0, storage, SIDE, SIDE, 0, SIDE * SIDE, bytes);
    glGetTexImage(GL_TEXTURE_2D, 0, GL_RGB, GL_FLOAT, image.pixels);
    assert_int_equal(glGetError(), GL_NO_ERROR);
    return image;
}

static void check_decoder(uint32_t vulkan, GLenum storage, GLenum packing) {
    uint64_t seed = vulkan;
    for (size_t i = 0; i < sizeof bytes; i++)
        bytes[i] = (uint8_t)(256 * random_unit(&seed));
    /* No exponent of all ones, which is infinite or no number. */
    for (size_t i = 0; storage == GL_R11F_G11F_B10F && i < sizeof bytes; i += 4)
        put_little_endian(bytes + i, little_endian_32(bytes + i) & ~0x08020040u, 4);
    texel_coder coder = coder_for(vulkan);
    const qx_image ours = new_image(QX_LAYOUT_QUINCUNX, SIDE, 0, 3, QX_SAMPLE_F32);
    const qx_image theirs = decoded_by_the_driver(storage, packing);
    app_error error;
    assert_true(texels_decode(&coder, bytes, &ours, &error));
    /* Drivers may round a line's last bit either way. */
    for (int i = 0; i < 3 * SIDE * SIDE; i++) {
        const double expected = ((const float *)theirs.pixels)[i];
        assert_near(((const float *)ours.pixels)[i], expected,
                    packing ? 0 : fabs(expected) / 1024 + 0x1p-24);
    }
    free(ours.pixels), free(theirs.pixels);
}

TEST(random_bits_decode_as_the_driver_decodes_them) {
    check_decoder(123, GL_RGB9_E5, GL_UNSIGNED_INT_5_9_9_9_REV);
    check_decoder(122, GL_R11F_G11F_B10F, GL_UNSIGNED_INT_10F_11F_11F_REV);
    check_decoder(143, BC6H_UNSIGNED, 0);
    check_decoder(144, BC6H_SIGNED, 0);
}

static void encode(uint32_t vulkan, const qx_image *image) {
    texel_coder coder = coder_for(vulkan);
    app_error error;
    if (!texels_encode(&coder, image, bytes, &error))
        fail_msg("%s", error.message);
    texel_coder_close(&coder);
}

/* Values from 2^-14 to 2^16, with some just below each power of two, where the exponent turns. */
TEST(rgb9e5_rounds_to_nearest) {
    const qx_image image = new_image(QX_LAYOUT_QUINCUNX, SIDE, 0, 3, QX_SAMPLE_F32);
    float *values = image.pixels;
    uint64_t seed = 2;
    for (int i = 0; i < 3 * SIDE * SIDE; i++)
        values[i] = ldexpf(1 - (float)pow(random_unit(&seed), 4), i / 3 % 30 - 14);
    encode(123, &image);
    const qx_image decoded = decoded_by_the_driver(GL_RGB9_E5, GL_UNSIGNED_INT_5_9_9_9_REV);
    for (int i = 0; i < 3 * SIDE * SIDE; i++) {
        const float *colour = values + (i - i % 3);
        const float peak = fmaxf(fmaxf(colour[0], colour[1]), colour[2]);
        assert_near(((const float *)decoded.pixels)[i], values[i], peak / 511 + 0x1p-25);
    }
    free(image.pixels), free(decoded.pixels);
}

/* A smooth scene over 12 stops, with sharp edges between colours, a little noise, and a sun. */
static qx_image hard_picture(void) {
    const qx_image image = new_image(QX_LAYOUT_QUINCUNX, SIDE, 0, 3, QX_SAMPLE_F32);
    const qx_geometry geometry = geometry_of(&image);
    uint64_t seed = 4;
    for (int y = 0; y < SIDE; y++) {
        for (int x = 0; x < SIDE; x++) {
            double dir[3];
            direction_at(&geometry, x + 0.5, y + 0.5, dir);
            const int patch = (x + y / 3) / 21 + (y - x / 5 + 99) / 27;
            const double sun = 5e4 * exp(-(pow(x - 40.3, 2) + pow(y - 61.6, 2)) / 2);
            const double gain = exp2(y * 8.0 / SIDE - 6) * (1 + 0.05 * random_unit(&seed));
            for (int c = 0; c < 3; c++)
                set_sample(&image, x, y, c, smooth_scene(dir, c + patch) * gain + sun / (c + 1));
        }
    }
    return image;
}

static void check_lossy(const qx_image *decoded, const qx_image *image, double mean_error) {
    double error = 0;
    for (int i = 0; i < 3 * SIDE * SIDE; i++)
        error += fabsf(((const float *)decoded->pixels)[i] / ((const float *)image->pixels)[i] - 1);
    assert_at_most(error / (3 * SIDE * SIDE), mean_error);
    for (int c = 0; c < 3; c++)
        assert_near(sphere_mean(decoded, c) / sphere_mean(image, c), 1, 0.02);
}

TEST(bc6h_is_close_and_keeps_a_suns_energy) {
    const qx_image image = hard_picture();
    encode(143, &image);
    const qx_image decoded = decoded_by_the_driver(BC6H_UNSIGNED, 0);
    check_lossy(&decoded, &image, 0.025);
    free(image.pixels), free(decoded.pixels);
}

/* The driver has no HDR ASTC, so this goes back through the library. */
TEST(hdr_astc_is_close_and_keeps_a_suns_energy) {
    const qx_image image = hard_picture(), decoded = hard_picture();
    encode(1000066000, &image);
    texel_coder coder = coder_for(1000066000);
    app_error error;
    paint_noise(&decoded, 1);
    assert_true(texels_decode(&coder, bytes, &decoded, &error));
    texel_coder_close(&coder);
    check_lossy(&decoded, &image, 0.025);
    free(image.pixels), free(decoded.pixels);
}

TEST(srgb_astc_decodes_in_the_driver) {
    const qx_image image = new_image(QX_LAYOUT_QUINCUNX, SIDE, 0, 3, QX_SAMPLE_U8);
    const qx_geometry geometry = geometry_of(&image);
    paint_scene(&image, &geometry, QX_NO_ROTATION);
    encode(158, &image);
    const qx_image decoded = decoded_by_the_driver(ASTC_4X4, 0);
    assert_pictures_match(&decoded, &image, 8 / 255.0, "astc");
    free(image.pixels), free(decoded.pixels);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(random_bits_decode_as_the_driver_decodes_them),
        cmocka_unit_test(rgb9e5_rounds_to_nearest),
        cmocka_unit_test(bc6h_is_close_and_keeps_a_suns_energy),
        cmocka_unit_test(hdr_astc_is_close_and_keeps_a_suns_energy),
        cmocka_unit_test(srgb_astc_decodes_in_the_driver),
    };
    return cmocka_run_group_tests(tests, probe_open, probe_close);
}
