#include "viewer/settings.h"

#include <jansson.h>
#include <stdlib.h>
#include <string.h>

#include "platform/file_stamp.h"
#include "platform/output_file.h"
#include "platform/paths.h"

#define FIELD(name, kind, ...)                                                                     \
    { #name, kind, offsetof(settings, name), sizeof((settings *)0)->name, __VA_ARGS__ }

static const struct field {
    const char *name;
    json_type kind;
    size_t offset, size;
    int low, high;
} fields[] = {
    FIELD(width, JSON_INTEGER, 120, 16384),  FIELD(height, JSON_INTEGER, 90, 16384),
    FIELD(maximized, JSON_TRUE, 0, 0),       FIELD(mode, JSON_STRING, 0, 0),
    FIELD(graticule, JSON_TRUE, 0, 0),       FIELD(details, JSON_TRUE, 0, 0),
    FIELD(thumbnails, JSON_TRUE, 0, 0),      FIELD(keep_view, JSON_TRUE, 0, 0),
    FIELD(volume, JSON_INTEGER, 0, 100),     FIELD(folder, JSON_STRING, 0, 0),
    FIELD(export_view, JSON_TRUE, 0, 0),     FIELD(export_metadata, JSON_TRUE, 0, 0),
    FIELD(export_layout, JSON_STRING, 0, 0), FIELD(export_format, JSON_STRING, 0, 0),
};
static const struct field *const fields_end = fields + sizeof fields / sizeof *fields;

/* A variable that is no path from the root counts as unset, as the XDG specification says. */
static bool find_path(const char *name, char path[PATH_SIZE]) {
    const char *config = getenv("XDG_CONFIG_HOME"), *home = getenv("HOME");
    const bool has_config = config && *config == '/';
    return (has_config || (home && *home == '/')) &&
           snprintf(path, PATH_SIZE, "%s%s/quincunx%s", has_config ? config : home,
                    has_config ? "" : "/.config", name) < PATH_SIZE;
}

/* Returns an object, which is empty if there is no good file; or null for lack of memory. */
static json_t *read_file(void) {
    char path[PATH_SIZE];
    const int64_t size = find_path("/viewer.json", path) ? file_stamp_of(path).size : 0;
    json_t *all = size > 0 && size < 1 << 20 ? json_load_file(path, 0, NULL) : NULL;
    if (json_is_object(all))
        return all;
    json_decref(all);
    return json_object();
}

settings settings_load(void) {
    settings found = {.width = 1280,
                      .height = 720,
                      .details = true,
                      .thumbnails = true,
                      .volume = 100,
                      .export_metadata = true,
                      .export_layout = "quincunx",
                      .export_format = "jpg"};
    json_t *all = read_file();
    for (const struct field *field = fields; field < fields_end; field++) {
        const json_t *value = json_object_get(all, field->name);
        void *to = (char *)&found + field->offset;
        if (field->kind == JSON_TRUE && json_is_boolean(value))
            *(bool *)to = json_is_true(value);
        else if (field->kind == JSON_INTEGER && json_is_integer(value) &&
                 json_integer_value(value) >= field->low &&
                 json_integer_value(value) <= field->high)
            *(int *)to = (int)json_integer_value(value);
        else if (field->kind == JSON_STRING && json_is_string(value) &&
                 json_string_length(value) < field->size)
            snprintf(to, field->size, "%s", json_string_value(value));
    }
    json_decref(all);
    return found;
}

/* Null for text that is not UTF-8, which is then not remembered. */
static json_t *value_of(const settings *from, const struct field *field) {
    const void *at = (const char *)from + field->offset;
    return field->kind == JSON_TRUE      ? json_boolean(*(const bool *)at)
           : field->kind == JSON_INTEGER ? json_integer(*(const int *)at)
                                         : json_string(at);
}

static bool write_file(const json_t *all, app_error *error) {
    char folder[PATH_SIZE], path[PATH_SIZE];
    output_file file;
    if (!find_path("", folder) || !find_path("/viewer.json", path))
        return fail(error, ERROR_WRITE, "there is no folder for them; set HOME or XDG_CONFIG_HOME");
    if (path_exists(path) && file_stamp_of(path).inode == 0)
        return fail(error, ERROR_WRITE, "%s is not a file; remove it", path);
    if (!make_folders(folder, error) || !output_open(&file, path, error))
        return false;
    json_dumpf(all, file.stream, JSON_INDENT(2) | JSON_SORT_KEYS);
    fputc('\n', file.stream);
    return output_commit(&file, error);
}

bool settings_save(const settings *now, const settings *loaded, app_error *error) {
    json_t *all = read_file();
    bool differs = false;
    for (const struct field *field = fields; field < fields_end; field++) {
        json_t *value = value_of(now, field), *old = value_of(loaded, field);
        if (value && !json_equal(value, old))
            differs |= json_object_set(all, field->name, value) == 0;
        json_decref(value);
        json_decref(old);
    }
    const bool saved = !differs || write_file(all, error);
    json_decref(all);
    return saved;
}
