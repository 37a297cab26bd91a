/* Every way to the same result: instruction sets, threads, formats and kept positions. */
#include <stdlib.h>

#include "resample/plan.h"
#include "resample/scenes.h"

static void use_isa(qx_isa isa) {
    setenv("QUINCUNX_ISA", qx_isa_name(isa), 1);
}

static qx_image like(const qx_image *image) {
    return new_image(image->layout, image->width, image->height, image->channels, image->type);
}

/* Only fused multiply-adds differ, so integers may be a step apart where a result is near a
 * half. */
TEST(every_instruction_set_matches_the_portable_one) {
    unsetenv("QUINCUNX_ISA");
    const qx_isa best = qx_best_isa();
    print_message("widest instruction set here: %s\n", qx_isa_name(best));
    for (int i = 0; i < 3 * 4 * 5 * 2; i++) {
        const qx_sample_type type = (qx_sample_type)(i % 3);
        const int channels = 1 + i / 3 % 4, shrinks = i / 60;
        const qx_image source = new_image(source_layouts[i % 7 % 3], 132, 0, channels, type);
        const qx_image expected =
            new_image((qx_layout)(i % 11 % 5), shrinks ? 36 : 141, 0, channels, type);
        const qx_image actual = like(&expected);
        paint_noise(&source, (uint64_t)i);
        qx_job job = job_between(&source, &expected, all_filters[i / 12 % 5]);
        job.rotation = qx_rotation_from_angles(i, 2 * i, 0);
        use_isa(QX_ISA_PORTABLE);
        run_job(&job, &source, &expected);
        for (qx_isa isa = QX_ISA_AVX2; isa <= best; isa++) {
            use_isa(isa);
            run_job(&job, &source, &actual);
            assert_pictures_match(&actual, &expected,
                                  type == QX_SAMPLE_F32 ? 2e-6 : 1.01 / qx_white(type), "%s-%d",
                                  qx_isa_name(isa), i);
        }
        free(source.pixels), free(expected.pixels), free(actual.pixels);
    }
    unsetenv("QUINCUNX_ISA");
}

/* A layout as the source or the target, with an equirect at the other end. */
static void compare_layout(qx_layout layout, bool is_source, qx_filter filter, qx_isa best) {
    const qx_layout_class *info = qx_layout_info(layout);
    const int width = info->height_for && info->height_for(96) > 96 ? 24 : 96;
    const qx_image own = new_image(layout, width, info->height_for ? 0 : 48, 1, QX_SAMPLE_F32);
    const qx_image other = new_image(QX_LAYOUT_EQUIRECT, 140, 0, 1, QX_SAMPLE_F32);
    const qx_image *source = is_source ? &own : &other, *expected = is_source ? &other : &own;
    const qx_image actual = like(expected);
    paint_noise(source, (uint64_t)layout);
    qx_job job = job_between(source, expected, filter);
    job.rotation = qx_rotation_from_angles(20, 30, 40);
    if (layout == QX_LAYOUT_CYLINDRICAL)
        job.from.span = (qx_span){-100, 40, 250, 70};
    for (int i = 0; i < 2; i++)
        job.from.lenses[i] = (qx_lens){0.25f + 0.5f * (float)i, 0.5f, 0.25f, 0.5f,
                                       .aim = qx_rotation_from_angles(181.0 * i, 2, 3)};
    use_isa(QX_ISA_PORTABLE);
    run_job(&job, source, expected);
    for (qx_isa isa = QX_ISA_AVX2; isa <= best; isa++) {
        use_isa(isa);
        run_job(&job, source, &actual);
        assert_pictures_match(&actual, expected, 2e-6, "%s-%s-%d-%d", qx_isa_name(isa),
                              qx_layout_info(layout)->name, is_source, (int)filter);
    }
    free(own.pixels), free(other.pixels), free(actual.pixels);
}

/* The accuracy tests hold the widest set to outside answers, and this holds the others to it. */
TEST(every_layout_is_the_same_on_every_instruction_set) {
    unsetenv("QUINCUNX_ISA");
    const qx_isa best = qx_best_isa();
    for (int i = 0; i < 4 * QX_LAYOUT_COUNT; i++) {
        const qx_layout layout = (qx_layout)(i / 4);
        if (i % 2 ? qx_layout_info(layout)->from_dir != NULL
                  : qx_layout_info(layout)->height_for != NULL)
            compare_layout(layout, i % 2, i / 2 % 2 ? QX_FILTER_AREA : QX_FILTER_CUBIC, best);
    }
    unsetenv("QUINCUNX_ISA");
}

TEST(threads_and_kept_positions_change_no_bit) {
    for (int i = 0; i < 15; i++) {
        const qx_image source = new_image(source_layouts[i % 2 + 1], 384, 0, 3, QX_SAMPLE_F32);
        const qx_image expected =
            new_image(QX_LAYOUT_QUINCUNX, (int[]){300, 170, 70}[i / 5], 0, 3, QX_SAMPLE_F32);
        const qx_image actual = like(&expected);
        qx_job job = job_between(&source, &expected, all_filters[i % 5]);
        job.threads = 2 + i % 4;
        qx_mapping *mapping = qx_mapping_for_job(&job, source.type, true);
        job.threads = 1;
        for (uint64_t frame = 0; frame < 2; frame++) {
            paint_noise(&source, frame);
            run_job(&job, &source, &expected);
            assert_int_equal(qx_mapping_run(mapping, &source, &actual, 1), QX_OK);
            assert_pictures_match(&actual, &expected, 0, "threads-%d", i);
        }
        qx_mapping_destroy(mapping);
        free(source.pixels), free(expected.pixels), free(actual.pixels);
    }
}

/* The slightest tilt takes the way on which every pixel is located. Positions may differ by 0.001
 * of a pixel, and by more along the rows at a pole, so the noise stops short of those. */
TEST(a_square_made_from_one_quarter_matches_one_made_whole) {
    const struct {
        int width, side;
        double yaw;
        qx_filter filter, fit;
    } cases[] = {{700, 400, 0, QX_FILTER_CUBIC, 0},
                 {702, 398, 33, QX_FILTER_LINEAR, 0},
                 {800, 410, -70, QX_FILTER_LANCZOS, 0},
                 {400, 150, 0, QX_FILTER_CUBIC, 0},
                 {200, 114, 5, QX_FILTER_LANCZOS, QX_FILTER_LINEAR},
                 {300, 170, 0, QX_FILTER_AREA, 0},
                 {512, 130, 21, QX_FILTER_AREA, 0}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const qx_image source =
            new_image(QX_LAYOUT_EQUIRECT, cases[i].width, 0, i == 3 ? 4 : 1, QX_SAMPLE_F32);
        const qx_image whole = new_image(i == 1 ? QX_LAYOUT_OCTAHEDRAL : QX_LAYOUT_QUINCUNX,
                                         cases[i].side, 0, source.channels, source.type);
        const qx_image quartered = like(&whole);
        qx_image middle = source;
        middle.pixels = qx_pixel_at(&source, 0, 8);
        middle.height -= 16;
        paint_noise(&middle, i);
        qx_job job = job_between(&source, &whole, cases[i].filter);
        job.fit = cases[i].fit;
        job.rotation = qx_rotation_from_angles(cases[i].yaw, 1e-5, 0);
        assert_int_equal(qx_plan_job(&job, source.type).turns, 1);
        run_job(&job, &source, &whole);
        job.rotation = qx_rotation_from_angles(cases[i].yaw, 0, 0);
        assert_int_equal(qx_plan_job(&job, source.type).turns, 4);
        run_job(&job, &source, &quartered);
        assert_pictures_match(&quartered, &whole, 1e-3, "quarters-%d", (int)i);
        free(source.pixels), free(whole.pixels), free(quartered.pixels);
    }
}

/* Each format has its own kernel. Here each channel must match one-channel float, which the
 * accuracy tests cover: colour as colour times alpha, over alpha. */
TEST(every_format_matches_single_float_planes) {
    for (int i = 0; i < 3 * 4 * 5; i++) {
        const int channels = 1 + i / 3 % 4, colours = qx_colour_count(channels);
        const qx_image source =
            new_image(QX_LAYOUT_EQUIRECT, 96, 0, channels, (qx_sample_type)(i % 3));
        const qx_image target = new_image(QX_LAYOUT_QUINCUNX, 64, 0, channels, QX_SAMPLE_F32);
        const qx_image from = new_image(source.layout, source.width, 0, 1, QX_SAMPLE_F32);
        const qx_image to = new_image(target.layout, target.width, 0, 1, QX_SAMPLE_F32);
        paint_noise(&source, (uint64_t)i);
        const qx_job job = job_between(&source, &target, all_filters[i / 12]);
        run_job(&job, &source, &target);
        for (int c = 0; c < channels; c++) {
            const bool weighted = c < colours && qx_has_alpha(channels);
            for (int p = 0; p < 96 * 48; p++)
                set_sample(&from, p % 96, p / 96, 0,
                           sample_at(&source, p % 96, p / 96, c) *
                               (weighted ? sample_at(&source, p % 96, p / 96, colours) : 1));
            run_job(&job, &from, &to);
            for (int p = 0; p < 64 * 64; p++) {
                const double alpha =
                    qx_has_alpha(channels) ? sample_at(&target, p % 64, p / 64, colours) : 0;
                if (alpha < 1) /* above, it was clamped */
                    assert_near(sample_at(&target, p % 64, p / 64, c) * (weighted ? alpha : 1),
                                sample_at(&to, p % 64, p / 64, 0), 2e-6);
            }
        }
        free(source.pixels), free(target.pixels), free(from.pixels), free(to.pixels);
    }
}

TEST(hidden_colour_does_not_bleed_and_the_background_shows_through) {
    const qx_image source = new_image(QX_LAYOUT_EQUIRECT, 128, 0, 4, QX_SAMPLE_U8);
    for (int p = 0; p < 128 * 64; p++) /* opaque red stripes, between clear green ones */
        memcpy(qx_pixel_at(&source, p % 128, p / 128), p % 32 < 16 ? "\xff\0\0\xff" : "\0\xff\0\0",
               4);
    for (int i = 0; i < 10; i++) {
        const qx_image clear = new_image(QX_LAYOUT_QUINCUNX, i < 5 ? 80 : 32, 0, 4, QX_SAMPLE_U8);
        const qx_image flat = new_image(QX_LAYOUT_QUINCUNX, clear.width, 0, 3, QX_SAMPLE_U8);
        qx_job job = job_between(&source, &clear, all_filters[i % 5]);
        job.background[2] = 1;
        run_job(&job, &source, &clear);
        run_job(&job, &source, &flat);
        for (int p = 0; p < clear.width * clear.height; p++) {
            const uint8_t *kept = (uint8_t *)clear.pixels + 4 * (ptrdiff_t)p,
                          *laid = (uint8_t *)flat.pixels + 3 * (ptrdiff_t)p;
            if (kept[3] > 0)
                assert_memory_equal(kept, "\xff\0\0", 3);
            assert_near(laid[0], kept[3], 1);
            assert_near(laid[1], 0, 0);
            assert_near(laid[2], 255 - kept[3], 1);
        }
        free(clear.pixels), free(flat.pixels);
    }
    free(source.pixels);
}

TEST(the_same_layout_and_size_is_a_copy) {
    for (int i = 0; i < 12; i++) {
        const qx_image source =
            new_image(source_layouts[i % 4], 120, 0, 3, (qx_sample_type)(i % 3));
        const qx_image target = like(&source);
        paint_noise(&source, (uint64_t)i);
        qx_job job = job_between(&source, &target, all_filters[i % 5]);
        job.linear_light = i >= 6;
        run_job(&job, &source, &target);
        assert_pictures_match(&target, &source, 0, "copy-%d", i);
        free(source.pixels), free(target.pixels);
    }
}

TEST(tiny_and_lopsided_pictures_keep_a_flat_colour) {
    const int sizes[][3] = {{QX_LAYOUT_QUINCUNX, 1, 1},     {QX_LAYOUT_QUINCUNX, 3, 3},
                            {QX_LAYOUT_QUINCUNX, 150, 150}, {QX_LAYOUT_EQUIRECT, 1, 1},
                            {QX_LAYOUT_EQUIRECT, 2, 1},     {QX_LAYOUT_EQUIRECT, 900, 3},
                            {QX_LAYOUT_EQUIRECT, 17, 400},  {QX_LAYOUT_CUBE_3X2, 3, 2},
                            {QX_LAYOUT_EAC, 16, 16},        {QX_LAYOUT_EAC, 48, 32}};
    const size_t n = COUNT_OF(sizes);
    for (size_t i = 0; i < n * n * 5; i++) {
        const int *from = sizes[i % n], *to = sizes[i / n % n];
        const qx_image source = new_image((qx_layout)from[0], from[1], from[2], 1, QX_SAMPLE_U8);
        const qx_image target = new_image((qx_layout)to[0], to[1], to[2], 1, QX_SAMPLE_U8);
        memset(source.pixels, 200, (size_t)from[1] * (size_t)from[2]);
        const qx_job job = job_between(&source, &target, all_filters[i / n / n]);
        run_job(&job, &source, &target);
        for (int p = 0; p < to[1] * to[2]; p++)
            assert_int_equal(((uint8_t *)target.pixels)[p], 200);
        free(source.pixels), free(target.pixels);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_instruction_set_matches_the_portable_one),
        cmocka_unit_test(every_layout_is_the_same_on_every_instruction_set),
        cmocka_unit_test(threads_and_kept_positions_change_no_bit),
        cmocka_unit_test(a_square_made_from_one_quarter_matches_one_made_whole),
        cmocka_unit_test(every_format_matches_single_float_planes),
        cmocka_unit_test(hidden_colour_does_not_bleed_and_the_background_shows_through),
        cmocka_unit_test(the_same_layout_and_size_is_a_copy),
        cmocka_unit_test(tiny_and_lopsided_pictures_keep_a_flat_colour),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
