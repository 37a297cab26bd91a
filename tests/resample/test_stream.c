/* A source whose rows come from the top, and are taken away again. */
#include <stdlib.h>

#include "resample/scenes.h"

/* `seen` is the whole picture between those two rows, and rubbish elsewhere. */
typedef struct window {
    qx_image whole, seen;
    int first, end, tallest;
    int last_row; /* that will ever come */
} window;

static void spoil(const window *rows, int first, int end) {
    for (int y = first; y < end; y++)
        for (int i = 0; i < rows->seen.width * rows->seen.channels; i++)
            qx_write_sample(qx_pixel_at(&rows->seen, 0, y), i, rows->seen.type, 1e30f);
}

static bool await_rows(void *context, double share) {
    window *rows = context;
    for (; rows->end < share * rows->whole.height - 1e-6; rows->end++)
        memcpy(qx_pixel_at(&rows->seen, 0, rows->end), qx_pixel_at(&rows->whole, 0, rows->end),
               (size_t)qx_stride(&rows->whole));
    rows->tallest = (int)fmax(rows->tallest, rows->end - rows->first);
    return rows->end <= rows->last_row + 1;
}

static void release_rows(void *context, int end) {
    window *rows = context;
    assert_true(end >= rows->first);
    spoil(rows, rows->first, end);
    rows->first = end;
}

/* Returns the most rows that were held at once. */
static int run_streamed(qx_job job, const qx_image *source, const qx_image *target, int last_row) {
    window rows = {
        *source,
        new_image(source->layout, source->width, source->height, source->channels, source->type),
        .last_row = last_row};
    spoil(&rows, 0, source->height);
    job.supply = (qx_supply){await_rows, release_rows, &rows};
    run_job(&job, &rows.seen, target);
    free(rows.seen.pixels);
    return rows.tallest;
}

TEST(it_changes_no_bit_in_any_layout_or_turn) {
    const struct {
        qx_layout layout;
        int width;
    } targets[] = {{QX_LAYOUT_QUINCUNX, 256},     {QX_LAYOUT_QUINCUNX, 75},
                   {QX_LAYOUT_OCTAHEDRAL, 12},    {QX_LAYOUT_EQUIRECT, 300},
                   {QX_LAYOUT_CUBE_3X2, 210},     {QX_LAYOUT_EAC, 150},
                   {QX_LAYOUT_STEREOGRAPHIC, 130}};
    for (int i = 0; i < 35; i++) {
        const qx_image source = new_image(i == 34 ? QX_LAYOUT_QUINCUNX : QX_LAYOUT_EQUIRECT, 480, 0,
                                          1, i % 4 ? QX_SAMPLE_F32 : QX_SAMPLE_U8);
        const qx_image expected =
            new_image(targets[i / 5].layout, targets[i / 5].width, 0, 1, QX_SAMPLE_F32);
        const qx_image actual = new_image(expected.layout, expected.width, 0, 1, QX_SAMPLE_F32);
        paint_noise(&source, (uint64_t)i);
        qx_job job = job_between(&source, &expected, all_filters[i % 5]);
        job.rotation = qx_rotation_from_angles(i, i % 2 * 7 * i, 0);
        job.linear_light = i % 8 == 0;
        job.fit = i % 10 == 3 ? QX_FILTER_LANCZOS : QX_FILTER_DEFAULT;
        if (i % 11 == 4)
            job.from.span = (qx_span){-100, 40, 250, 70};
        run_job(&job, &source, &expected);
        job.threads = 1 + i % 3;
        run_streamed(job, &source, &actual, source.height);
        assert_pictures_match(&actual, &expected, 0, "streamed-%d", i);
        free(source.pixels), free(expected.pixels), free(actual.pixels);
    }
}

TEST(few_rows_are_held_and_a_sun_keeps_its_energy) {
    const qx_image source = new_image(QX_LAYOUT_EQUIRECT, 2048, 0, 1, QX_SAMPLE_F32);
    const qx_image target = new_image(QX_LAYOUT_QUINCUNX, 256, 0, 1, QX_SAMPLE_F32);
    paint_noise(&source, 1);
    set_sample(&source, 700, 300, 0, 1e8);
    for (qx_filter filter = QX_FILTER_LANCZOS; filter <= QX_FILTER_AREA; filter++)
        assert_at_most(
            run_streamed(job_between(&source, &target, filter), &source, &target, source.height),
            source.height / 3.0);
    assert_near(sphere_mean(&target, 0) / sphere_mean(&source, 0), 1, 0.005);
    free(source.pixels), free(target.pixels);
}

TEST(a_supply_that_stops_ends_the_job) {
    const qx_image source = new_image(QX_LAYOUT_EQUIRECT, 1024, 0, 1, QX_SAMPLE_U8);
    const qx_image target = new_image(QX_LAYOUT_QUINCUNX, 592, 0, 1, QX_SAMPLE_U8);
    memset(source.pixels, 200, (size_t)source.width * (size_t)source.height);
    run_streamed(job_between(&source, &target, QX_FILTER_CUBIC), &source, &target, 300);
    assert_int_equal(*qx_pixel_at(&target, 296, 296), 200);
    assert_int_equal(*qx_pixel_at(&target, 0, 0), 0);
    free(source.pixels), free(target.pixels);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(it_changes_no_bit_in_any_layout_or_turn),
        cmocka_unit_test(few_rows_are_held_and_a_sun_keeps_its_energy),
        cmocka_unit_test(a_supply_that_stops_ends_the_job),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
