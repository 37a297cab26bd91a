#include "map/trace.h"

#include <math.h>
#include <stdlib.h>

static const double flatness = 1e-4;    /* map units: 0.05 of an SVG unit */
static const double longest_step = 2;   /* degrees */
static const double finest_step = 1e-4; /* degrees; ends the halving at the map's slip */

typedef struct vertex {
    double x, y;
    bool starts; /* a piece: here a line begins, or comes in over an edge */
} vertex;

typedef struct tracing {
    const map_view *view;
    vertex *vertices;
    size_t count, room;
    bool failed;
} tracing;

static void add_vertex(tracing *path, const double map[2], bool starts) {
    if (path->count == path->room && !path->failed) {
        vertex *grown = realloc(path->vertices, (2 * path->room + 256) * sizeof *grown);
        path->failed = !grown;
        path->vertices = grown ? grown : path->vertices;
        path->room = grown ? 2 * path->room + 256 : path->room;
    }
    if (!path->failed)
        path->vertices[path->count++] = (vertex){map[0], map[1], starts};
}

typedef struct sample {
    lon_lat place;
    double map[2];
    int quarter; /* of the sphere, between the meridians that are cut in the south */
} sample;

static sample sample_at(const map_view *view, lon_lat place) {
    sample found = {.place = place};
    double dir[3];
    qx_lon_lat_to_dir(place.lon, place.lat, dir);
    qx_rotate(view->from_world, dir, dir);
    for (int axis = 0; axis < 3; axis++) /* so that a line along a cut stays on one side of it */
        dir[axis] = fabs(dir[axis]) < 1e-12 ? 0 : dir[axis];
    qx_dir_to_map(view->projection, dir, found.map);
    found.quarter = (dir[0] < 0) + 2 * (dir[2] < 0);
    return found;
}

static void to_svg(double x, double y, double svg[2]) {
    svg[0] = (1 + x) * MAP_SIDE / 2;
    svg[1] = (1 - y) * MAP_SIDE / 2;
}

void place_on_map(const map_view *view, lon_lat place, double svg[2]) {
    const sample found = sample_at(view, place);
    to_svg(found.map[0], found.map[1], svg);
}

static lon_lat halfway(const sample *a, const sample *b) {
    return (lon_lat){(a->place.lon + b->place.lon) / 2, (a->place.lat + b->place.lat) / 2};
}

static double degrees_between(const sample *a, const sample *b) {
    return fmax(fabs(a->place.lon - b->place.lon), fabs(a->place.lat - b->place.lat));
}

/* Adds the vertices after `a`, up to `b`. */
static void trace_edge(tracing *path, sample a, sample b) {
    while (a.quarter != b.quarter && degrees_between(&a, &b) <= longest_step) {
        sample before = a, after = b;
        while (degrees_between(&before, &after) > 1e-10) {
            const sample middle = sample_at(path->view, halfway(&before, &after));
            *(middle.quarter == a.quarter ? &before : &after) = middle;
        }
        trace_edge(path, a, before);
        if (hypot(after.map[0] - before.map[0], after.map[1] - before.map[1]) > 1e-6)
            add_vertex(path, after.map, true);
        a = after;
    }
    const double length = degrees_between(&a, &b);
    const sample middle = sample_at(path->view, halfway(&a, &b));
    const double bend =
        hypot(middle.map[0] - (a.map[0] + b.map[0]) / 2, middle.map[1] - (a.map[1] + b.map[1]) / 2);
    if (length > longest_step || (bend > flatness && length > finest_step)) {
        trace_edge(path, a, middle);
        trace_edge(path, middle, b);
    } else {
        add_vertex(path, b.map, false);
    }
}

static void trace_points(tracing *path, polyline line, bool backward) {
    sample last = {0};
    for (size_t i = 0; i < line.count; i++) {
        const sample next = sample_at(path->view, line.points[backward ? line.count - 1 - i : i]);
        if (i == 0) {
            add_vertex(path, next.map, true);
        } else {
            trace_edge(path, last, next);
        }
        last = next;
    }
}

/* Writes the vertices, and adds up the area that they enclose, counter-clockwise. */
typedef struct pen {
    FILE *out;
    vertex first, last;
    double area;
} pen;

static void pen_to(pen *ink, vertex to, bool starts) {
    if (!starts && to.x == ink->last.x && to.y == ink->last.y)
        return;
    double svg[2];
    to_svg(to.x, to.y, svg);
    fprintf(ink->out, "%c%.2f %.2f", starts ? 'M' : 'L', svg[0], svg[1]);
    ink->area += starts ? 0 : (ink->last.x * to.y - ink->last.y * to.x) / 2;
    ink->first = starts ? to : ink->first;
    ink->last = to;
}

static void pen_close(pen *ink) {
    ink->area += (ink->last.x * ink->first.y - ink->last.y * ink->first.x) / 2;
    fputc('Z', ink->out);
}

bool trace_line(const map_view *view, polyline line, FILE *out) {
    tracing path = {.view = view};
    trace_points(&path, line, false);
    pen ink = {.out = out};
    for (size_t i = 0; i < path.count; i++)
        pen_to(&ink, path.vertices[i], path.vertices[i].starts);
    free(path.vertices);
    return !path.failed;
}

/* The area that a ring encloses, in map units: positive if that is on its left. A ring that goes
 * round the axis encloses the smaller cap. */
static double enclosed_area(polyline ring) {
    double area = 0, turned = 0;
    for (size_t i = 1; i < ring.count; i++) {
        const double step = (ring.points[i].lon - ring.points[i - 1].lon) * QX_RADIANS_PER_DEGREE;
        const double from = ring.points[i - 1].lat * QX_RADIANS_PER_DEGREE,
                     to = ring.points[i].lat * QX_RADIANS_PER_DEGREE;
        const double half = (to - from) / 2;
        area -= step * sin(from + half) * (half == 0 ? 1 : sin(half) / half);
        turned += step;
    }
    return (fabs(turned) > QX_PI ? remainder(area + 2 * QX_PI, 4 * QX_PI) : area) / QX_PI;
}

/* A stretch of a ring from one edge of the square to another. */
typedef struct piece {
    size_t first, end;
    size_t tail_first, tail_end; /* a ring's last stretch runs on into its first */
    double entry;
    bool used;
} piece;

static const vertex corners[4] = {{-1, -1, false}, {1, -1, false}, {1, 1, false}, {-1, 1, false}};

/* The way round the square's edge, counter-clockwise from corners[0], with a side as 1. */
static double way_round(vertex at) {
    if (fabs(at.y) >= fabs(at.x))
        return at.y < 0 ? (1 + at.x) / 2 : 2 + (1 - at.x) / 2;
    return at.x > 0 ? 1 + (1 + at.y) / 2 : 3 + (1 - at.y) / 2;
}

static void draw_vertices(pen *ink, const tracing *path, size_t first, size_t end, bool starts) {
    for (size_t i = first; i < end; i++)
        pen_to(ink, path->vertices[i], starts && i == first);
}

/* Draws a ring that stays inside, and otherwise lists its pieces. */
static size_t split_ring(pen *ink, const tracing *path, size_t first, size_t end, piece *pieces) {
    size_t count = 0;
    for (size_t i = first + 1; i < end; i++) {
        if (!path->vertices[i].starts)
            continue;
        if (count > 0)
            pieces[count - 1].end = i;
        pieces[count++] = (piece){.first = i, .end = end, .entry = way_round(path->vertices[i])};
    }
    if (count > 0) {
        pieces[count - 1].tail_first = first;
        pieces[count - 1].tail_end = pieces[0].first;
    } else if (first < end) {
        draw_vertices(ink, path, first, end, true);
        pen_close(ink);
    }
    return count;
}

/* With the inside on the left, a piece that leaves the square goes on counter-clockwise along its
 * edge to the next piece that comes in. */
static void join_pieces(pen *ink, const tracing *path, piece *pieces, size_t count) {
    for (piece *start = pieces; start < pieces + count; start++) {
        for (piece *at = start; !at->used;) {
            at->used = true;
            draw_vertices(ink, path, at->first, at->end, at == start);
            draw_vertices(ink, path, at->tail_first, at->tail_end, false);
            const double left_at = way_round(ink->last);
            double shortest = INFINITY;
            for (piece *next = start; next < pieces + count; next++) {
                const double way = fmod(next->entry - left_at + 4, 4);
                if ((!next->used || next == start) && way < shortest)
                    shortest = way, at = next;
            }
            for (int corner = (int)left_at + 1; corner < left_at + shortest; corner++)
                pen_to(ink, corners[corner % 4], false);
            if (at == start)
                pen_close(ink);
        }
    }
}

/* However the pieces are joined, the winding number is off by the same whole number everywhere. The
 * true area tells which: for a polygon that covers all the square's edges, say. */
static void correct_winding(pen *ink, double true_area) {
    const long squares = lround((true_area - ink->area) / 4);
    for (long i = 0; i < labs(squares); i++) {
        for (int corner = 0; corner < 4; corner++)
            pen_to(ink, corners[squares > 0 ? corner : 3 - corner], corner == 0);
        pen_close(ink);
    }
}

bool trace_polygon(const map_view *view, const polyline *rings, size_t ring_count, FILE *out) {
    tracing path = {.view = view};
    pen ink = {.out = out};
    piece *pieces = NULL;
    size_t piece_count = 0;
    double true_area = 0;
    for (size_t i = 0; i < ring_count && !path.failed; i++) {
        const double area = enclosed_area(rings[i]);
        const size_t first = path.count;
        true_area += i == 0 ? fabs(area) : -fabs(area);
        trace_points(&path, rings[i], (area > 0) != (i == 0));
        size_t starts = 1;
        for (size_t k = first; k < path.count; k++)
            starts += path.vertices[k].starts;
        piece *grown = realloc(pieces, (piece_count + starts) * sizeof *grown);
        path.failed |= !grown;
        pieces = grown ? grown : pieces;
        if (!path.failed)
            piece_count += split_ring(&ink, &path, first, path.count, pieces + piece_count);
    }
    if (!path.failed && piece_count > 0)
        join_pieces(&ink, &path, pieces, piece_count);
    if (!path.failed)
        correct_winding(&ink, true_area);
    free(pieces);
    free(path.vertices);
    return !path.failed;
}
