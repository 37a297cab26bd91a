#include "cli/common/coordinate_list.h"

#include <ctype.h>
#include <math.h>
#include <string.h>
#include <strings.h>

#include "cli/common/text_records.h"
#include "support/number.h"

typedef struct axis {
    const char *name;
    const char *headings[5]; /* the better ones first */
    double limit;
} axis;

static const axis axes[3][3] = {
    [COORDINATES_LON_LAT] = {{"longitude", {"longitude", "lon", "long", "lng", "x"}, 1e6},
                             {"latitude", {"latitude", "lat", "y"}, 90}},
    [COORDINATES_MAP] = {{"x", {"x"}, 1}, {"y", {"y"}, 1}},
    [COORDINATES_VIEW] = {{"yaw", {"yaw"}, 1e6},
                          {"pitch", {"pitch"}, 360},
                          {"roll", {"roll"}, 360}},
};

typedef struct list {
    const axis *axes;
    char separator; /* the header's; 0 lets each line have its own */
    int columns[3], column_count;
    bool started; /* a header or a pair has been read */
    long title;   /* the first line of text before either */
} list;

/* A heading may go on after the name, as in "Lat (deg)" or "lon_dd". */
static int find_column(const axis *wanted, char *const *fields, int count) {
    for (int i = 0; i < 5 && wanted->headings[i]; i++) {
        const size_t length = strlen(wanted->headings[i]);
        for (int column = 0; column < count; column++)
            if (strncasecmp(fields[column], wanted->headings[i], length) == 0 &&
                !isalnum(fields[column][length]))
                return column;
    }
    return -1;
}

static bool read_header(list *state, char separator, char *const *fields, int count) {
    const int first = find_column(&state->axes[0], fields, count);
    const int second = find_column(&state->axes[1], fields, count);
    if (first < 0 || second < 0)
        return false;
    state->separator = (char)(separator == ' ' ? 0 : separator);
    state->columns[0] = first;
    state->columns[1] = second;
    state->columns[2] = find_column(&state->axes[2], fields, count);
    state->column_count = count;
    return true;
}

/* No coordinate reaches a thousand, so a comma inside a field is always a decimal one. */
static bool read_value(const char *field, double *value) {
    char text[128];
    if (snprintf(text, sizeof text, "%s", field) >= (int)sizeof text)
        return false;
    char *comma = strchr(text, ',');
    if (comma)
        *comma = '.';
    const char *rest = read_number(text, value);
    return rest && !*rest;
}

static bool read_pair(const list *state, char *const *fields, int count, double pair[3],
                      app_error *error) {
    if (count > state->column_count)
        return fail(
            error, ERROR_DAMAGED,
            "%d values where %d belong; use decimal points, and name any other columns in a header",
            count, state->column_count);
    for (int i = 0; i < 3; i++) {
        const axis *wanted = &state->axes[i];
        const int column = state->columns[i];
        const char *field = column >= 0 && column < count ? fields[column] : "";
        if (i == 2 && !*field)
            break;
        if (!*field)
            return fail(error, ERROR_DAMAGED, "the %s is missing", wanted->name);
        if (!read_value(field, &pair[i]))
            return fail(error, ERROR_DAMAGED, "the %s '%.40s' is not a decimal number",
                        wanted->name, field);
        if (fabs(pair[i]) > wanted->limit)
            return fail(error, ERROR_DAMAGED,
                        "the %s %.40s is outside -%g to %g; the order is %s, then %s", wanted->name,
                        field, wanted->limit, wanted->limit, state->axes[0].name,
                        state->axes[1].name);
    }
    return true;
}

static bool fail_on_title(const list *state, app_error *error) {
    return fail(error, ERROR_DAMAGED,
                "line %ld: neither two numbers nor a header that names %s and %s", state->title,
                state->axes[0].name, state->axes[1].name);
}

bool read_coordinates(FILE *stream, coordinate_kind kind,
                      bool (*each)(void *context, const double *values), void *context,
                      app_error *error) {
    record_reader reader = {.stream = stream};
    list state = {
        .axes = axes[kind], .columns = {0, 1, 2}, .column_count = axes[kind][2].name ? 3 : 2};
    while (read_record(&reader, error)) {
        if (reader.ended)
            return state.started || !state.title || fail_on_title(&state, error);
        char *fields[MOST_FIELDS];
        const char separator =
            (char)(state.separator ? state.separator : find_separator(reader.text));
        const int count = split_record(reader.text, separator, fields);
        double pair[3] = {0};
        if (count == 0 || strncmp(fields[0], "sep=", 4) == 0)
            continue;
        /* Text is passed over only where a header follows it, so that no point is lost unseen. */
        if (!state.started && !read_value(fields[0], pair)) {
            state.started = read_header(&state, separator, fields, count);
            state.title = state.title ? state.title : reader.line;
            continue;
        }
        if (!state.started && state.title)
            return fail_on_title(&state, error);
        state.started = true;
        if (!read_pair(&state, fields, count, pair, error))
            return fail(error, error->kind, "line %ld: %s", reader.line, error->message);
        if (!each(context, pair))
            return true;
    }
    return false;
}
