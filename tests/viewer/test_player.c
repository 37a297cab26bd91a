/* The player, with a window's thread that is late. */
#include <glad/egl.h>
#include <stdlib.h>
#include <unistd.h>

#include "platform/headless_gl.h"
#include "support/scratch.h"
#include "viewer/video/player.h"

static void ignore_wake(void *context) {
    (void)context;
}

/* The green of the picture's first pixel, or -1 while there is none. */
static int update(player *video) {
    app_error error;
    bool changed = false;
    assert_ok(player_update(video, &changed, &error));
    uint8_t pixels[8 * 16 * 4];
    if (!player_surface(video))
        return -1;
    glBindTexture(GL_TEXTURE_2D, player_surface(video)->texture);
    glGetTexImage(GL_TEXTURE_2D, 0, GL_RGBA, GL_UNSIGNED_BYTE, pixels);
    return pixels[1];
}

/* Only a failing test waits for a minute. */
static bool comes_to_show(player *video, int grey) {
    for (int i = 0; i < 3000; i++, usleep(20000))
        if (abs(update(video) - grey) <= 2)
            return true;
    return false;
}

/* libmpv stops offering a frame that is not taken within a moment, and a paused video has no other.
 */
TEST(a_paused_frame_is_shown_however_late_it_is_fetched) {
    FILE *file = fopen("in.y4m", "w");
    assert_non_null(file);
    fputs("YUV4MPEG2 W16 H8 F1:4 C444 XCOLORRANGE=FULL\n", file);
    for (int i = 0; i < 100; i++) {
        fputs("FRAME\n", file);
        for (int sample = 0; sample < 3 * 16 * 8; sample++)
            fputc(sample >= 16 * 8 ? 128 : i == 0 ? 50 : 200, file);
    }
    fclose(file);

    app_error error;
    panorama pano;
    headless_gl gl;
    assert_ok(panorama_open(&pano, "in.y4m", &(open_options){0}, &error) &&
              player_load_library(&error) && headless_gl_open(&gl, &error));
    const footage source = footage_of(&pano);
    panorama_close(&pano);
    const player_options options = {
        .texture_limit = 64, .find_gl_function = eglGetProcAddress, .wake = ignore_wake};
    player *video = player_open("in.y4m", &source, &options, &error);
    assert_ok(video);
    player_send(video, PLAYER_TOGGLE_PAUSE);
    sleep(2);
    assert_true(comes_to_show(video, 50));
    player_send(video, PLAYER_SEEK_AHEAD);
    sleep(2);
    assert_true(comes_to_show(video, 200));
    player_close(video);
    headless_gl_close(&gl);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        IN_SCRATCH(a_paused_frame_is_shown_however_late_it_is_fetched)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
