/* quincunx info: what a file is. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "cli/command.h"
#include "cli/common/json.h"
#include "cli/common/report.h"
#include "cli/common/shared_flags.h"
#include "support/utf8.h"

static const char *const depth_names[] = {
    [DEPTH_8] = "8", [DEPTH_16] = "16", [DEPTH_HALF] = "half", [DEPTH_FLOAT] = "float"};

/* A video's are those of its planes, which may be PQ or HLG and so float once they are RGB. */
static const char *depth_name(const panorama *pano) {
    return depth_names[pano->is_video ? (pano->file.sampling.bits > 8 ? DEPTH_16 : DEPTH_8)
                                      : pano->file.depth];
}

static bool is_turned(const panorama *pano) {
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++)
            if (pano->place.stored.m[i][j] != (i == j))
                return true;
    return false;
}

/* Without the last digits, which the trip through a matrix leaves. */
static double tidy(double value) {
    return round(value * 1e12) / 1e12 + 0.0;
}

static json_t *angles_json(double yaw, double pitch, double roll) {
    return json_pack("{sf sf sf}", "yaw", tidy(yaw), "pitch", tidy(pitch), "roll", tidy(roll));
}

/* These return nonzero on failure, as Jansson does. */
static int add_rotation(json_t *root, qx_rotation stored) {
    double yaw, pitch, roll;
    qx_rotation_to_angles(stored, &yaw, &pitch, &roll);
    json_t *rotation = angles_json(yaw, pitch, roll), *rows = json_array();
    int faults = 0;
    for (int i = 0; i < 3; i++)
        faults |=
            json_array_append_new(rows, json_pack("[fff]", tidy(stored.m[i][0]),
                                                  tidy(stored.m[i][1]), tidy(stored.m[i][2])));
    faults |= json_object_set_new(rotation, "matrix", rows);
    return faults | json_object_set_new(root, "rotation", rotation);
}

static int add_view(json_t *root, const initial_view *view) {
    json_t *object =
        view->has_direction ? angles_json(view->yaw, view->pitch, view->roll) : json_object();
    const int faults =
        view->fov > 0 ? json_object_set_new(object, "fov", json_number(view->fov)) : 0;
    return faults | json_object_set_new(root, "view", object);
}

/* The span is given as --span takes it: by its centre. */
static int add_placement(json_t *root, const panorama *pano) {
    const qx_geometry *geometry = &pano->place.geometry;
    if (pano->place.seems)
        return json_object_set_new(root, "placed", json_false());
    const qx_span span = qx_extent(geometry);
    int faults = 0;
    if (qx_field_of_view(geometry) > 0)
        faults |= json_object_set_new(root, "in_fov",
                                      json_number(round(qx_field_of_view(geometry) * 100) / 100));
    faults |= json_object_set_new(root, "stereo", json_string(stereo_names[pano->place.stereo]));
    if (pano->place.geometry.pixel_aspect > 0 && pano->place.geometry.pixel_aspect != 1)
        faults |=
            json_object_set_new(root, "pixel_aspect",
                                json_number(round(pano->place.geometry.pixel_aspect * 1e6) / 1e6));
    if (pano->place.border)
        faults |= json_object_set_new(root, "border", json_integer(pano->place.border));
    if (qx_is_partial(&pano->place.geometry))
        faults |= json_object_set_new(
            root, "span",
            json_pack("{sf sf sf sf}", "width", span.width, "height", span.height, "lon",
                      tidy(span.west + span.width / 2), "lat", tidy(span.north - span.height / 2)));
    if (pano->place.has_heading)
        faults |= json_object_set_new(root, "heading", json_number(tidy(pano->place.heading)));
    if (is_turned(pano))
        faults |= add_rotation(root, pano->place.stored);
    if (pano->place.view.has_direction || pano->place.view.fov > 0)
        faults |= add_view(root, &pano->place.view);
    return faults;
}

/* A pipe of Y4M does not say how long it is. */
static int add_video(json_t *root, const panorama *pano) {
    const video_facts *video = &pano->file.video;
    if (!pano->is_video)
        return 0;
    return json_object_set_new(root, "bits", json_integer(pano->file.sampling.bits)) |
           json_object_set_new(root, "frames",
                               video->frames ? json_integer(video->frames) : json_null()) |
           json_object_set_new(root, "duration",
                               video->duration > 0 ? json_real(tidy(video->duration))
                                                   : json_null());
}

/* With no more digits than a float has. */
static json_t *float_json(float value) {
    char text[32];
    snprintf(text, sizeof text, "%.7g", value);
    return json_number(strtod(text, NULL));
}

static json_t *floats_json(const float *values, int count) {
    json_t *list = json_array();
    int faults = 0;
    for (int i = 0; i < count; i++)
        faults |= json_array_append_new(list, float_json(values[i]));
    if (faults)
        json_decref(list);
    return faults ? NULL : list;
}

static int add_bake(json_t *root, const baked_light *baked) {
    const qx_lighting *light = &baked->lighting;
    json_t *harmonics = json_array();
    int faults =
        json_object_set_new(root, "roughness", floats_json(baked->roughness, baked->levels));
    for (int i = 0; i < 9; i++)
        faults |= json_array_append_new(harmonics, floats_json(light->sh[i], 3));
    faults |= json_object_set_new(root, "sh", harmonics);
    if (light->sun_radius > 0)
        faults |= json_object_set_new(root, "sun",
                                      json_pack("{so so so}", "direction",
                                                floats_json(light->sun_direction, 3), "irradiance",
                                                floats_json(light->sun_irradiance, 3), "radius",
                                                float_json(light->sun_radius)));
    return faults;
}

static int add_texture(json_t *root, const texture_facts *texture) {
    if (!texture->levels)
        return 0;
    int faults = json_object_set_new(root, "levels", json_integer(texture->levels));
    faults |= json_object_set_new(root, "encoding", json_string(texture->encoding));
    faults |= json_object_set_new(root, "scale", json_number(texture->scale));
    return faults | (texture->baked.levels ? add_bake(root, &texture->baked) : 0);
}

static int add_text(json_t *root, const char *key, const char *text) {
    return text && *text ? json_object_set_new(root, key, json_text(text)) : 0;
}

static int add_credits(json_t *root, const picture_credits *credits) {
    int faults = add_text(root, "date", credits->date);
    faults |= add_text(root, "author", credits->author);
    faults |= add_text(root, "copyright", credits->copyright);
    if (!credits->has_location)
        return faults;
    json_t *place =
        json_pack("{sf sf}", "lon", tidy(credits->longitude), "lat", tidy(credits->latitude));
    if (credits->has_altitude)
        faults |= json_object_set_new(place, "altitude", json_number(credits->altitude));
    return faults | json_object_set_new(root, "location", place);
}

static bool has_six_faces(const panorama *pano) {
    return pano->file.file_count == FACE_COUNT || pano->file.texture.faces > 1;
}

/* The height of one face, where they are stored apart. */
static int shown_height(const panorama *pano) {
    return has_six_faces(pano) ? pano->place.geometry.width : pano->place.geometry.height;
}

static bool has_gain_map(const panorama *pano) {
    const media_header *header = reader_layered(&pano->file);
    return header && header_find_layer(header, LAYER_GAIN);
}

static int print_as_json(const panorama *pano, const char *path) {
    json_t *root = json_pack(
        "{so ss si si ss si ss sb}", "file", json_text(path), "format", pano->file.format->name,
        "width", pano->place.geometry.width, "height", shown_height(pano), "layout",
        qx_layout_info(pano->place.geometry.layout)->name, "channels", pano->file.channels, "depth",
        depth_name(pano), "icc", pano->file.colour.icc.size > 0);
    if ((has_gain_map(pano) && json_object_set_new(root, "gain_map", json_true())) ||
        add_placement(root, pano) || add_video(root, pano) ||
        add_texture(root, &pano->file.texture) || add_credits(root, &pano->file.carried.credits)) {
        json_decref(root);
        root = NULL;
    }
    return print_json(root);
}

static void print_text(const char *label, const char *text) {
    if (!text || !*text)
        return;
    char *safe = strdup(text);
    if (safe)
        make_harmless(safe);
    printf("%-11s%s\n", label, safe ? safe : "?");
    free(safe);
}

static void print_angles(const char *label, double yaw, double pitch, double roll) {
    printf("%-11syaw %g, pitch %g, roll %g\n", label, tidy(yaw), tidy(pitch), tidy(roll));
}

/* GLSL lists a matrix by columns. */
static void print_rotation(qx_rotation stored) {
    double yaw, pitch, roll;
    qx_rotation_to_angles(stored, &yaw, &pitch, &roll);
    print_angles("Rotation:", yaw, pitch, roll);
    printf("GLSL:      dir = mat3(");
    for (int i = 0; i < 9; i++)
        printf("%.8f%s", tidy(stored.m[i % 3][i / 3]),
               i == 8       ? ") * dir;\n"
               : i % 3 == 2 ? ",\n                      "
                            : ", ");
}

static void print_placement(const panorama *pano) {
    print_text("Layout:", qx_layout_info(pano->place.geometry.layout)->name);
    print_text("Seems:", pano->place.seems);
    if (pano->place.seems)
        return;
    const qx_span span = qx_extent(&pano->place.geometry);
    if (qx_field_of_view(&pano->place.geometry) > 0)
        printf("Lens:      %.4g degrees across\n", qx_field_of_view(&pano->place.geometry));
    if (pano->place.stereo)
        printf("Stereo:    %s; the size above is one eye's\n", stereo_names[pano->place.stereo]);
    if (qx_pixel_aspect(&pano->place.geometry) != 1)
        printf("Pixels:    %g times as wide as high\n", pano->place.geometry.pixel_aspect);
    if (pano->place.border)
        printf("Border:    %d pixels on each side, beyond the size above\n", pano->place.border);
    if (qx_is_partial(&pano->place.geometry))
        printf("Span:      %g x %g degrees, centred at lon %g, lat %g\n", span.width, span.height,
               tidy(span.west + span.width / 2), tidy(span.north - span.height / 2));
    if (pano->place.has_heading)
        printf("Heading:   %g degrees\n", pano->place.heading);
    if (is_turned(pano))
        print_rotation(pano->place.stored);
    if (pano->place.view.has_direction)
        print_angles("View:", pano->place.view.yaw, pano->place.view.pitch, pano->place.view.roll);
    if (pano->place.view.fov > 0)
        printf("Field:     %g degrees\n", pano->place.view.fov);
}

static void print_samples(const panorama *pano) {
    static const char *const channel_names[] = {"grey", "grey and alpha", "RGB", "RGBA"};
    const media_reader *file = &pano->file;
    printf("Samples:   %s, ", channel_names[file->channels - 1]);
    if (pano->is_video)
        printf("%d-bit%s", file->sampling.bits, file->depth == DEPTH_FLOAT ? " HDR" : "");
    else
        printf("%s%s", depth_name(pano), file->depth <= DEPTH_16 ? "-bit" : "");
    fputs(has_gain_map(pano) ? ", with a gain map" : "", stdout);
    puts(file->colour.icc.size ? ", with an ICC profile" : "");
    if (file->video.frames)
        printf("Frames:    %lld\n", (long long)file->video.frames);
    if (file->video.duration > 0)
        printf("Duration:  %.3f s\n", file->video.duration);
    print_text("Streams:", file->video.others);
}

static void print_texture(const texture_facts *texture) {
    const qx_lighting *light = &texture->baked.lighting;
    if (!texture->levels)
        return;
    printf("Texture:   %s, %d level%s\n", texture->encoding, texture->levels,
           texture->levels > 1 ? "s" : "");
    if (texture->scale != 1)
        printf("Scale:     light is the stored value times %g\n", texture->scale);
    for (int i = 0; i < texture->baked.levels; i++)
        printf("%s%.3g%s", i ? ", " : "Roughness: ", texture->baked.roughness[i],
               i + 1 < texture->baked.levels ? "" : "\n");
    if (light->sun_radius > 0)
        printf("Sun:       toward %.4f, %.4f, %.4f; irradiance %.4g, %.4g, %.4g; radius %.2f "
               "degrees\n",
               light->sun_direction[0], light->sun_direction[1], light->sun_direction[2],
               light->sun_irradiance[0], light->sun_irradiance[1], light->sun_irradiance[2],
               light->sun_radius);
}

static int print_as_text(const panorama *pano, const char *path) {
    const picture_credits *credits = &pano->file.carried.credits;
    print_text("File:", path);
    print_text("Format:", pano->file.format->name);
    printf("Size:      %d x %d%s\n", pano->place.geometry.width, shown_height(pano),
           has_six_faces(pano) ? ", each of six" : "");
    print_samples(pano);
    print_texture(&pano->file.texture);
    print_placement(pano);
    print_text("Date:", credits->date);
    print_text("Author:", credits->author);
    print_text("Copyright:", credits->copyright);
    if (credits->has_location) {
        printf("Location:  lon %.6f, lat %.6f", credits->longitude, credits->latitude);
        printf(credits->has_altitude ? ", %g m\n" : "\n", credits->altitude);
    }
    return finish_standard_output();
}

static int run(const command *self, int count, char **arguments) {
    open_options options = {.file = {.notices = standard_error_notices(),
                                     .sky.keep_values = true,
                                     .no_gain = true,
                                     .count_frames = true,
                                     .threads = 1}};
    bool as_json = false;
    const flag flags[] = {
        {"json", NULL, "Print one JSON object.", .value = &as_json}, INPUT_FLAGS(options), {0}};
    int status = STATUS_OK;
    if (!parse_flags(self, flags, &count, arguments, &status))
        return status;
    if (count != 1)
        return report_usage("info takes one file; see 'quincunx info --help'");
    panorama pano = {0};
    app_error error;
    const bool placed = reader_open(&pano.file, arguments[0], &options.file, &error) &&
                        panorama_place(&pano, &options, &error);
    if (!placed && pano.place.seems)
        notify(options.file.notices, "%s", error.message);
    status = !placed && !pano.place.seems ? report_error(&error)
             : as_json                    ? print_as_json(&pano, arguments[0])
                                          : print_as_text(&pano, arguments[0]);
    panorama_close(&pano);
    return status;
}

const command info_command = {
    "info", "Print a panorama's size, layout and tags",
    "Usage: quincunx info FILE [--json]\n\n"
    "Prints what convert and view would make of the file. It decodes a file only\n"
    "if the tags leave its layout open.\n",
    run};
