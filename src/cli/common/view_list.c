#include "cli/common/view_list.h"

#include <math.h>
#include <stdlib.h>

#include "cli/common/coordinate_list.h"
#include "cli/common/json.h"
#include "platform/output_file.h"
#include "platform/paths.h"
#include "support/number.h"

typedef struct view_reading {
    view_angles *views;
    int count; /* one more than fit, if there are too many */
} view_reading;

static bool add_view(void *context, const double *angles) {
    view_reading *list = context;
    if (list->count < MAX_VIEWS)
        list->views[list->count] = (view_angles){angles[0], angles[1], angles[2]};
    return list->count++ < MAX_VIEWS;
}

static bool read_views(const char *path, view_reading *list, app_error *error) {
    FILE *stream = open_input(path, error);
    bool read = stream && read_coordinates(stream, COORDINATES_VIEW, add_view, list, error);
    close_input(stream);
    if (read && list->count == 0)
        read =
            fail(error, ERROR_DAMAGED, "it lists no view; give lines of yaw, pitch and any roll");
    if (read && list->count > MAX_VIEWS)
        read = fail(error, ERROR_LIMIT, "it lists over %d views; split it", MAX_VIEWS);
    return read || fail_in(error, input_name(path));
}

bool choose_views(const char *text, view_angles views[MAX_VIEWS], convert_request *request,
                  app_error *error) {
    view_reading list = {views, 0};
    double count = 0;
    const char *rest = read_number(text, &count);
    const bool is_file = !rest || *rest;
    if (is_file && !read_views(text, &list, error))
        return false;
    if (!is_file && (count < 1 || count > MAX_VIEWS || count != floor(count)))
        return fail(error, ERROR_USAGE, "--views takes a count from 1 to %d, or a file, not '%s'",
                    MAX_VIEWS, text);
    for (; !is_file && list.count < count; list.count++)
        views[list.count] = (view_angles){.yaw = 360 * list.count / count};
    for (int i = 0; i < list.count; i++)
        views[i] = (view_angles){views[i].yaw + request->yaw, views[i].pitch + request->pitch,
                                 views[i].roll + request->roll};
    request->views = views;
    request->view_count = list.count;
    if (!request->has_layout)
        request->layout = QX_LAYOUT_RECTILINEAR;
    request->has_layout = true;
    return request->layout == QX_LAYOUT_RECTILINEAR ||
           fail(error, ERROR_USAGE, "--views makes flat views; leave --to out");
}

static json_t *describe_view(const char *path, view_angles view, const qx_geometry *made) {
    const qx_rotation turn = qx_rotation_from_angles(view.yaw, view.pitch, view.roll);
    json_t *rows[3];
    for (int i = 0; i < 3; i++)
        rows[i] = json_pack("[ooo]", json_number(turn.m[i][0]), json_number(turn.m[i][1]),
                            json_number(turn.m[i][2]));
    const double fov = qx_field_of_view(made);
    return json_pack("{so so so so s[ooo] si si sf sf s[ff]}", "file",
                     json_text(file_name_of(path)), "yaw", json_number(view.yaw), "pitch",
                     json_number(view.pitch), "roll", json_number(view.roll), "rotation", rows[0],
                     rows[1], rows[2], "width", made->width, "height", made->height, "fov", fov,
                     "focal_length", made->width / 2.0 / tan(fov / 2 * QX_RADIANS_PER_DEGREE),
                     "principal_point", made->width / 2.0, made->height / 2.0);
}

/* Returns null if there is no memory. */
static json_t *describe_views(const convert_request *request, const char *input,
                              const char *pattern) {
    json_t *views = json_array();
    for (int i = 0; views && i < request->view_count; i++) {
        char *path = view_path(pattern, i);
        if (!path ||
            json_array_append_new(views, describe_view(path, request->views[i], request->made))) {
            json_decref(views);
            views = NULL;
        }
        free(path);
    }
    return json_pack("{so so}", "input", json_text(input), "views", views);
}

static bool write_list(const convert_request *request, const char *input, const char *pattern,
                       const char *path, app_error *error) {
    output_file file;
    if (!output_open(&file, path, error))
        return false;
    if (write_json(file.stream, describe_views(request, input, pattern)))
        return output_commit(&file, error);
    output_discard(&file);
    return fail_memory(error) || fail_in(error, path);
}

bool convert_and_list(const convert_request *request, const char *input, const char *output,
                      app_error *error) {
    if (!request->views)
        return convert_file(request, input, output, error);
    if (!is_view_pattern(output))
        return fail(error, ERROR_USAGE,
                    "%s: --views needs a %%d in the file's name, as in view_%%d.jpg",
                    output_name(output));
    char *path = view_list_path(output);
    if (!path)
        return fail_memory(error);
    qx_geometry made = {0};
    convert_request telling = *request;
    telling.made = &made;
    const bool done = check_distinct(input, path, error) && output_check(path, error) &&
                      convert_file(&telling, input, output, error) &&
                      write_list(&telling, input, output, path, error);
    free(path);
    return done;
}
