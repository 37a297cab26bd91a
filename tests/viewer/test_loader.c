/* Loading in the background: a preview comes first, and only the latest request gives results. */
#include "pipeline/save.h"
#include "support/check.h"
#include "viewer/scene/loader.h"

static const char large[] = "viewer-loader.jpg", small[] = SOURCE_DIR "/assets/sample.jpg";
static const char cube[] = "viewer-loader-cube.jpg";
static const viewer_options options;
static app_error error;
static inbox box;
static loader worker;
static qx_monitor bell = QX_MONITOR_INIT;
static bool rang;

static void ring(void) {
    qx_monitor_lock(&bell);
    rang = true;
    qx_monitor_wake_all(&bell);
    qx_monitor_unlock(&bell);
}

/* Sleeps as the window does, so a result that failed to wake it would hang the test. */
static void expect(load_kind kind, int width) {
    load_result result;
    while (!loader_take(&worker, &result)) {
        qx_monitor_lock(&bell);
        while (!rang)
            qx_monitor_wait(&bell);
        rang = false;
        qx_monitor_unlock(&bell);
    }
    assert_int_equal(result.kind, kind);
    assert_int_equal(result.scene.pyramid.levels[0].planes->width, width);
    scene_free(&result.scene);
}

TEST(a_large_jpeg_gives_a_preview_and_then_the_full_picture) {
    assert_true(loader_request(&worker, large, NULL, true, &error));
    expect(LOAD_PREVIEW, 1024);
    loader_proceed(&worker);
    expect(LOAD_FULL, 4096);
    assert_true(loader_request(&worker, large, NULL, false, &error));
    expect(LOAD_FULL, 4096);
}

TEST(a_new_request_replaces_one_at_any_stage) {
    assert_true(loader_request(&worker, large, NULL, true, &error));
    expect(LOAD_PREVIEW, 1024);
    assert_true(loader_request(&worker, "missing.jpg", NULL, true, &error));
    expect(LOAD_FAILED, 0);
    for (int i = 0; i < 20; i++)
        assert_true(loader_request(&worker, large, NULL, i % 2, &error));
    assert_true(loader_request(&worker, small, NULL, true, &error));
    expect(LOAD_FULL, 1024);

    /* This leaves the loader held, which must not keep it from stopping. */
    assert_true(loader_request(&worker, large, NULL, true, &error));
    expect(LOAD_PREVIEW, 1024);
}

TEST(a_large_cube_gives_a_preview_too) {
    frame pic;
    const qx_image shape = {NULL, 0, 3072, 512, 1, QX_SAMPLE_U8, QX_LAYOUT_CUBE_6X1};
    const writer_options how = {.format = format_for_output(cube, NULL, &error)};
    assert_true(frame_allocate(&pic, shape, &error) && save_frame(&pic, cube, how, &error));
    frame_free(&pic);
    assert_true(loader_request(&worker, cube, NULL, true, &error));
    expect(LOAD_PREVIEW, 1024);
    remove(cube);
}

/* The preloader's own lock and wakes tell when it has finished. */
static void preload(const char *path) {
    preloader *p = &worker.neighbours;
    preloader_want(p, (const char *[]){path, NULL});
    qx_monitor_lock(&p->monitor);
    while (!p->files[0].tried || p->decoding)
        qx_monitor_wait(&p->monitor);
    qx_monitor_unlock(&p->monitor);
}

TEST(a_neighbour_needs_no_preview_unless_it_has_changed) {
    preload(large);
    assert_true(loader_request(&worker, large, NULL, true, &error));
    expect(LOAD_FULL, 4096);

    preload(large);
    FILE *file = fopen(large, "ab");
    assert_true(file && fputc(0, file) == 0 && fclose(file) == 0);
    assert_true(loader_request(&worker, large, NULL, true, &error));
    expect(LOAD_PREVIEW, 1024);
}

static int set_up(void **state) {
    (void)state;
    frame pic;
    const qx_image shape = {NULL, 0, 4096, 2048, 1, QX_SAMPLE_U8, QX_LAYOUT_EQUIRECT};
    const writer_options how = {.format = format_for_output(large, NULL, &error)};
    const bool saved = frame_allocate(&pic, shape, &error) && save_frame(&pic, large, how, &error);
    frame_free(&pic);
    inbox_init(&box, (notice_sink){0});
    inbox_set_waker(&box, ring);
    return saved && loader_start(&worker, &options, &box, &error) ? 0 : 1;
}

static int tear_down(void **state) {
    (void)state;
    loader_stop(&worker);
    return remove(large);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_large_jpeg_gives_a_preview_and_then_the_full_picture),
        cmocka_unit_test(a_large_cube_gives_a_preview_too),
        cmocka_unit_test(a_neighbour_needs_no_preview_unless_it_has_changed),
        cmocka_unit_test(a_new_request_replaces_one_at_any_stage),
    };
    return cmocka_run_group_tests(tests, set_up, tear_down);
}
