/* quincunx info: what a file's header and tags say. */
#include <math.h>
#include <string.h>

#include "cli/command.h"
#include "cli/json.h"
#include "cli/report.h"
#include "cli/shared_flags.h"

static const char *const depth_names[] = {
    [DEPTH_8] = "8", [DEPTH_16] = "16", [DEPTH_HALF] = "half", [DEPTH_FLOAT] = "float"};

static bool is_turned(const panorama *pano) {
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++)
            if (pano->stored.m[i][j] != (i == j))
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
    const qx_span span = pano->geometry.span;
    int faults = 0;
    if (pano->border)
        faults |= json_object_set_new(root, "border", json_integer(pano->border));
    if (qx_is_partial(&pano->geometry))
        faults |= json_object_set_new(
            root, "span",
            json_pack("{sf sf sf sf}", "width", span.width, "height", span.height, "lon",
                      tidy(span.west + span.width / 2), "lat", tidy(span.north - span.height / 2)));
    if (pano->has_heading)
        faults |= json_object_set_new(root, "heading", json_number(tidy(pano->heading)));
    if (is_turned(pano))
        faults |= add_rotation(root, pano->stored);
    if (pano->view.has_direction || pano->view.fov > 0)
        faults |= add_view(root, &pano->view);
    return faults;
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

/* The height of one file, where there are six. */
static int shown_height(const panorama *pano) {
    return panorama_input_path(pano, 1) ? pano->geometry.width : pano->geometry.height;
}

static int print_as_json(const panorama *pano, const char *path) {
    json_t *root =
        json_pack("{so ss si si ss si ss sb}", "file", json_text(path), "format", pano->format,
                  "width", pano->geometry.width, "height", shown_height(pano), "layout",
                  qx_layout_info(pano->geometry.layout)->name, "channels", pano->channels, "depth",
                  depth_names[pano->depth], "icc", pano->carried.icc.size > 0);
    if (add_placement(root, pano) || add_credits(root, &pano->carried.credits)) {
        json_decref(root);
        root = NULL;
    }
    return print_json(root);
}

static void print_text(const char *label, const char *text) {
    if (!text || !*text)
        return;
    printf("%-11s", label);
    print_harmless(text, stdout);
    putchar('\n');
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
    const qx_span span = pano->geometry.span;
    print_text("Layout:", qx_layout_info(pano->geometry.layout)->name);
    if (pano->border)
        printf("Border:    %d pixels on each side, beyond the size above\n", pano->border);
    if (qx_is_partial(&pano->geometry))
        printf("Span:      %g x %g degrees, centred at lon %g, lat %g\n", span.width, span.height,
               tidy(span.west + span.width / 2), tidy(span.north - span.height / 2));
    if (pano->has_heading)
        printf("Heading:   %g degrees\n", pano->heading);
    if (is_turned(pano))
        print_rotation(pano->stored);
    if (pano->view.has_direction)
        print_angles("View:", pano->view.yaw, pano->view.pitch, pano->view.roll);
    if (pano->view.fov > 0)
        printf("Field:     %g degrees\n", pano->view.fov);
}

static int print_as_text(const panorama *pano, const char *path) {
    static const char *const channel_names[] = {"grey", "grey and alpha", "RGB", "RGBA"};
    const picture_credits *credits = &pano->carried.credits;
    print_text("File:", path);
    print_text("Format:", pano->format);
    printf("Size:      %d x %d%s\n", pano->geometry.width, shown_height(pano),
           panorama_input_path(pano, 1) ? ", each of six" : "");
    printf("Samples:   %s, %s%s%s\n", channel_names[pano->channels - 1], depth_names[pano->depth],
           pano->depth <= DEPTH_16 ? "-bit" : "",
           pano->carried.icc.size ? ", with an ICC profile" : "");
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
    open_options options = {.notices = standard_error_notices(), .sky.keep_values = true};
    bool as_json = false;
    const flag flags[] = {
        {"json", NULL, "Print one JSON object.", .value = &as_json}, INPUT_FLAGS(options), {0}};
    int status = STATUS_OK;
    if (!parse_flags(self, flags, &count, arguments, &status))
        return status;
    if (count != 1)
        return report_usage("info takes one file; see 'quincunx info --help'");
    panorama pano;
    app_error error;
    if (!panorama_open(&pano, arguments[0], &options, &error))
        return report_error(&error);
    status = as_json ? print_as_json(&pano, arguments[0]) : print_as_text(&pano, arguments[0]);
    panorama_close(&pano);
    return status;
}

const command info_command = {
    "info", "Print a panorama's size, layout and tags",
    "Usage: quincunx info FILE [--json]\n\n"
    "Prints what convert and view would make of the file, from its header and tags alone.\n",
    run};
