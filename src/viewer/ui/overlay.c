#include "viewer/ui/overlay.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "embedded/viewer_overlay_frag.h"
#include "gpu/program.h"
#include "gpu/texture.h"
#include "viewer/ui/text.h"

/* In pixels at the usual density. */
static const float margin = 10, corner_radius = 6, longest_line = 760, smallest_font = 7;
static const float font_sizes[PANEL_COUNT] = {15, 15, 17};

/* In a small window the font shrinks until the panel fits. */
static bool typeset(const char *text, panel_place place, overlay_frame frame, text_bitmap *bitmap) {
    const float edges = 2 * margin * frame.scale;
    text_style style = {.size = font_sizes[place] * frame.scale,
                        .max_width =
                            (int)fminf((float)frame.width - edges, longest_line * frame.scale)};
    for (;;) {
        style.padding = (int)(0.6f * style.size);
        if (!text_draw(text, style, bitmap))
            return false;
        if ((float)bitmap->height <= (float)frame.height - edges || style.size <= smallest_font)
            return true;
        free(bitmap->pixels);
        style.size *= 0.92f;
    }
}

static bool rebuild(overlay *o, panel_place place, const char *text, app_error *error) {
    struct panel *panel = &o->panels[place];
    glDeleteTextures(1, &panel->texture);
    *panel = (struct panel){0};
    text_bitmap bitmap;
    if (!typeset(text, place, o->frame, &bitmap))
        return fail(error, ERROR_MEMORY, "out of memory for the overlay");
    const qx_image image = {
        .pixels = bitmap.pixels, .width = bitmap.width, .height = bitmap.height, .channels = 1};
    *panel = (struct panel){gpu_texture_create(&image, false, error), image.width, image.height};
    free(bitmap.pixels);
    memcpy(o->drawn.text[place], text, strlen(text) + 1);
    return panel->texture != 0;
}

static void draw_panel(const overlay *o, panel_place place) {
    const struct panel *panel = &o->panels[place];
    const int edge = (int)(margin * o->frame.scale);
    const int spare_x = o->frame.width - panel->width, spare_y = o->frame.height - panel->height;
    const int x = place == PANEL_TOP_LEFT ? edge : spare_x / 2;
    const int y = place == PANEL_TOP_LEFT ? spare_y - edge
                  : place == PANEL_BOTTOM ? edge
                                          : spare_y / 2;
    glUseProgram(o->program);
    glUniform2f(glGetUniformLocation(o->program, "corner"), (GLfloat)x, (GLfloat)y);
    glUniform1f(glGetUniformLocation(o->program, "radius"), corner_radius * o->frame.scale);
    glBindTexture(GL_TEXTURE_2D, panel->texture);
    glViewport(x, y, panel->width, panel->height);
    glEnable(GL_BLEND);
    glBlendFunc(GL_ONE, GL_ONE_MINUS_SRC_ALPHA);
    gpu_draw_fullscreen();
    glDisable(GL_BLEND);
}

bool overlay_draw(overlay *o, const captions *texts, overlay_frame frame, app_error *error) {
    if (frame.width != o->frame.width || frame.height != o->frame.height ||
        frame.scale != o->frame.scale)
        o->drawn = (captions){0};
    o->frame = frame;
    if (!o->program && !(o->program = gpu_program_create(
                             NULL, (const char *[]){viewer_overlay_frag, NULL}, error)))
        return false;
    for (int place = 0; place < PANEL_COUNT; place++) {
        const char *text = texts->text[place];
        if (!*text)
            continue;
        if (strcmp(text, o->drawn.text[place]) != 0 && !rebuild(o, (panel_place)place, text, error))
            return false;
        draw_panel(o, (panel_place)place);
    }
    return true;
}

void overlay_destroy(overlay *o) {
    for (int place = 0; place < PANEL_COUNT; place++)
        glDeleteTextures(1, &o->panels[place].texture);
    glDeleteProgram(o->program);
    *o = (overlay){0};
}
