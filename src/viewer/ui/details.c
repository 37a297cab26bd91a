#include "viewer/ui/details.h"

#include <math.h>
#include <stdarg.h>
#include <string.h>

#include "platform/paths.h"

typedef struct writer {
    char *text;
    size_t size;
} writer;

PRINTF_LIKE(2) static void add(writer to, const char *format, ...) {
    const size_t used = strlen(to.text);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(to.text + used, to.size - used, format, arguments);
    va_end(arguments);
}

/* Rounded to tenths here, so that a small negative angle does not print as -0.0. */
static double tenths(double degrees) {
    return round(10 * degrees) / 10 + 0.0;
}

void describe_file(const playlist *list, char *text, size_t size) {
    const char *path = playlist_current(list);
    snprintf(text, size, "%s", file_name_of(input_name(path)));
    for (char *each = text; *each; each++)
        if ((unsigned char)*each < ' ' || *each == 0x7f)
            *each = '?';
    if (list->count > 1)
        add((writer){text, size}, " (%d of %d)", list->current + 1, list->count);
}

static void describe_view(writer to, const scene_facts *facts, const view_settings *view) {
    const camera *cam = &view->camera;
    static const char *const modes[MODE_COUNT] = {"rectilinear",  "little planet", "flat square",
                                                  "tiled square", "flat equirect", "globe",
                                                  "lit spheres"};
    static const char *const compass[8] = {"N", "NE", "E", "SE", "S", "SW", "W", "NW"};
    const camera_pose *pose = &cam->poses[cam->mode];
    double dir[3], lon = remainder(pose->yaw, 360), lat = pose->pitch;
    /* At a pole the direction has no longitude, but the camera still has a yaw. */
    if (pose->centre.x != 0 || pose->centre.y != 0 || cam->mode == MODE_SQUARE ||
        cam->mode == MODE_TILED) {
        camera_direction(cam, camera_middle(cam), dir);
        qx_dir_to_lon_lat(dir, &lon, &lat);
    }
    add(to, "\nMode\t%s\nDirection\tyaw %.1f°, pitch %.1f°", modes[cam->mode], tenths(lon),
        tenths(lat));
    if (facts->place.has_heading) {
        const int bearing =
            ((int)lround(remainder(facts->place.heading + view->level.yaw + lon, 360)) + 360) % 360;
        add(to, "\nHeading\t%d° %s", bearing, compass[(2 * bearing + 45) / 90 % 8]);
    } else {
        add(to, "\nHeading\tnot recorded");
    }
    if (camera_fov(cam) > 0)
        add(to, "\nField of view\t%.1f°", camera_fov(cam));
}

static void add_time(writer to, double seconds) {
    const long whole = (long)fmin(fmax(seconds, 0), 1e9);
    if (whole >= 3600)
        add(to, "%ld:%02ld:%02ld", whole / 3600, whole / 60 % 60, whole % 60);
    else
        add(to, "%ld:%02ld", whole / 60, whole % 60);
}

void describe_time(const player_status *playing, char *text, size_t size) {
    const writer to = {text, size};
    *text = 0;
    add_time(to, playing->position);
    add(to, " of ");
    add_time(to, playing->duration);
}

const char *curve_name(tonemap_curve curve) {
    static const char *const curves[TONEMAP_COUNT] = {
        [TONEMAP_NEUTRAL] = "neutral", [TONEMAP_CLIP] = "clip", [TONEMAP_REINHARD] = "reinhard"};
    return curves[curve];
}

void describe_scene(const playlist *list, const scene_facts *facts, const view_settings *view,
                    const player_status *playing, char *text, size_t size) {
    const writer to = {text, size};
    const qx_geometry *geometry = &facts->place.geometry;
    const bool is_flat = is_flat_picture(geometry);
    describe_file(list, text, size);
    add(to, "\nLayout\t%s, %d × %d",
        is_flat ? "flat photo" : qx_layout_info(geometry->layout)->name, geometry->width,
        geometry->height);
    if (!is_flat && qx_is_partial(geometry))
        add(to, "\nSpan\t%.0f° × %.0f°", qx_extent(geometry).width, qx_extent(geometry).height);
    if (!is_flat)
        describe_view(to, facts, view);
    add(to, "\nZoom\t%.0f%%", 100 * camera_magnification(&view->camera));
    if (facts->is_float)
        add(to, "\nExposure\t%+.1f, %s", tenths(view->tones.exposure),
            curve_name(view->tones.curve));
    if (playing) {
        char time[64];
        describe_time(playing, time, sizeof time);
        add(to, "\n%s\t%s%s", playing->paused ? "Paused" : "Playing", time,
            playing->muted ? ", muted" : "");
    }
}
