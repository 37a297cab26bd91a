/* Layouts: how a picture's pixels lie on the sphere.
 *
 * A picture is made of rectangular faces, within which neighbouring pixels are neighbours on the
 * sphere. Positions are in pixels from the picture's top left corner, with centres at i + 0.5.
 *
 * A layout is one file in layouts/, which fills in a qx_layout_class, and one row in
 * layouts/layout_table.c. */
#pragma once

#include <stdbool.h>

#include "projection/isa.h"
#include "projection/sphere.h"
#include "quincunx.h"

/* These need parameters that quincunx.h has no way to give, so only the program has them. */
#define QX_LAYOUT_CYLINDRICAL ((qx_layout)QX_PUBLIC_LAYOUTS)
#define QX_LAYOUT_FISHEYE ((qx_layout)(QX_PUBLIC_LAYOUTS + 1))
#define QX_LAYOUT_DUAL_FISHEYE ((qx_layout)(QX_PUBLIC_LAYOUTS + 2))
#define QX_LAYOUT_MIRROR_BALL ((qx_layout)(QX_PUBLIC_LAYOUTS + 3))
#define QX_LAYOUT_ANGULAR ((qx_layout)(QX_PUBLIC_LAYOUTS + 4))

enum {
    QX_PUBLIC_LAYOUTS = QX_LAYOUT_OCTAHEDRAL + 1,
    QX_LAYOUT_COUNT = QX_PUBLIC_LAYOUTS + 5,
    QX_MAX_FACES = 12,
    QX_MAX_POINTS = 320 /* a multiple of every vector width */
};

/* The part of the sphere that a partial equirect picture covers, in degrees. */
typedef struct qx_span {
    double west, north;   /* its top left corner */
    double width, height; /* all zero means the whole sphere */
} qx_span;

#define QX_WHOLE_SPHERE ((qx_span){-180, 90, 360, 180})

/* A circle in a picture. Lengths are shares of the picture's width or height, so that they hold at
 * any size. */
typedef struct qx_lens {
    float x, y, radius_x, radius_y;
    qx_rotation aim; /* from the lens, which looks along -Z, to the picture's axes */
    /* Its brightness at r radii from the centre, against the scene's, is
     * gain (1 - falloff r^power). A gain of 0 means that nothing is known. */
    float gain, falloff;
    int power; /* a power of two */
} qx_lens;

/* A cube's sides, in the order right, left, up, down, front, back. */
typedef struct qx_face_order {
    bool given;
    unsigned char cells[6]; /* in reading order, gaps included */
    unsigned char turns[6]; /* the quarter turns clockwise by which each is stored */
} qx_face_order;

/* Everything about a picture that decides where its pixels lie. Zero is each option's default. */
typedef struct qx_geometry {
    qx_layout layout;
    int width, height;
    /* A pixel's width over its height, and how far its sample lies from its centre, in pixels to
     * the right and down. Anamorphic video and planes of chroma have them. */
    float pixel_aspect, shift_x, shift_y;
    /* Parameters. Each means something only to its own layouts, whose `accepts` checks it. */
    double fov;          /* flat views and discs: the degrees across */
    qx_span span;        /* equirect and cylindrical */
    qx_lens lenses[2];   /* discs */
    qx_face_order order; /* cubes */
    /* Equirect and cubes: the shares of a face's width and height that repeat what lies across its
     * edges. They are one pixel where the outermost centres lie on those edges. */
    float overlap_x, overlap_y;
} qx_geometry;

typedef struct qx_rect {
    int x, y, width, height;
} qx_rect;

/* A run of points in both forms. The maps work on whole vectors, so they also read and write the
 * entries between `count` and the next multiple of the vector width. */
typedef struct qx_points {
    _Alignas(64) float x[QX_MAX_POINTS], y[QX_MAX_POINTS];
    float face[QX_MAX_POINTS]; /* whole numbers; only layouts with several faces write it */
    float dir[3][QX_MAX_POINTS];
} qx_points;

typedef struct qx_layout_class {
    const char *name;
    const char *shape;       /* what `fits` accepts, in words */
    const char *shader_name; /* in shaders/convert/layouts.glsl; null if it has no maps there */
    bool is_square;          /* its edges fold about their midpoints, as the quincunx's do */
    int face_count;
    int padding;                      /* pixels round each face that repeat its surroundings */
    bool is_disc;                     /* each face is one of the geometry's lenses */
    double default_fov;               /* nonzero only for a layout that has a field */
    double narrowest_fov, widest_fov; /* a flat view cannot quite reach the second */
    double default_pitch;

    bool (*fits)(int width, int height);
    /* Whether its parameters are in range. Null if it has none. */
    bool (*accepts)(const qx_geometry *geometry);
    /* Whether the picture leaves out some of the sphere. Null if, as a source, it never does. */
    bool (*is_partial)(const qx_geometry *geometry);
    /* For a partial picture: how much of a pixel at each position shows the scene, from 0 to 1, or
     * only those two if `sharp`. Whole vectors are read and written. */
    void (*cover)(const qx_geometry *geometry, const float *x, const float *y, bool sharp,
                  float *shares, int count);
    /* For a partial picture: the longitudes and latitudes that bound what it shows. */
    qx_span (*extent)(const qx_geometry *geometry);
    /* Null for a layout whose one face is the whole picture. */
    qx_rect (*face)(const qx_geometry *geometry, int index);
    /* The height that goes with a width. Null for a layout that is only read. */
    int (*height_for)(int width);
    /* Density is measured as the width of the equirect picture with as much detail. A flat view
     * gives its density at the centre, where it is lowest. */
    double (*density)(const qx_geometry *geometry);
    int (*width_for)(double density);
    /* For a flat view: the density in its corners, over that at its centre. */
    double (*corner_gain)(const qx_geometry *geometry);

    /* Positions on one face, or a little beyond it, to directions of any length. */
    void (*to_dir)(const qx_geometry *geometry, int face, qx_points *points, int count);
    /* Directions of moderate length to positions and faces. Null if it is only written. */
    void (*from_dir)(const qx_geometry *geometry, qx_points *points, int count);
    /* The solid angle of a pixel at each position, up to a constant factor. Null if all are equal.
     */
    void (*solid_angle)(const qx_geometry *geometry, int face, const qx_points *points, int count,
                        float *weights);
    /* Replaces a pixel index outside the picture with the one that shows the same place. Null where
     * the grids do not line up across an edge. */
    void (*fold)(const qx_geometry *geometry, int *x, int *y);
    /* Moves each position to the copy of it, on the plane that `fold` tiles, that is nearest to its
     * partner in `near_x` and `near_y`. Null where `fold` is. */
    void (*approach)(const qx_geometry *geometry, const float *near_x, const float *near_y,
                     float *x, float *y, int count);
} qx_layout_class;

typedef struct qx_layout_table {
    const qx_layout_class *classes[QX_LAYOUT_COUNT];
} qx_layout_table;

QX_DECLARE_PER_ISA(const qx_layout_table, qx_layouts);

/* The class of a valid layout, with portable maps. */
const qx_layout_class *qx_layout_info(qx_layout layout);
bool qx_layout_from_name(const char *name, qx_layout *layout);

/* Whether a size is all that it needs to hold the whole sphere. Only these are tagged, have a
 * default size, and are sources in the public functions. */
static inline bool qx_is_whole_layout(qx_layout layout) {
    return qx_layout_info(layout)->width_for != NULL;
}

/* Whether it is such a layout, with none of its parameters set. */
bool qx_is_plain(const qx_geometry *geometry);

/* The longitudes and latitudes that bound what a source shows. */
qx_span qx_extent(const qx_geometry *geometry);

qx_rect qx_face_rect(const qx_geometry *geometry, int index);

/* Whether some pixels belong to no face, as in a cross. */
bool qx_has_gaps(const qx_geometry *geometry);

/* The geometry's field of view, or its layout's default. */
double qx_field_of_view(const qx_geometry *geometry);

/* Whether the geometry's shape suits its layout, once its pixels are square. */
bool qx_shape_fits(const qx_geometry *geometry);
bool qx_parameters_are_valid(const qx_geometry *geometry);
bool qx_is_partial(const qx_geometry *geometry);

/* A whole picture's, with every option at its default. */
static inline qx_geometry qx_geometry_of(const qx_image *image) {
    return (qx_geometry){.layout = image->layout, .width = image->width, .height = image->height};
}

/* An equirect's span, with the whole sphere spelled out. */
static inline qx_span qx_effective_span(const qx_geometry *geometry) {
    return geometry->span.width > 0 ? geometry->span : QX_WHOLE_SPHERE;
}

static inline float qx_pixel_aspect(const qx_geometry *geometry) {
    return geometry->pixel_aspect > 0 ? geometry->pixel_aspect : 1;
}

/* The width in square pixels. */
static inline int qx_display_width(const qx_geometry *geometry) {
    return (int)((double)geometry->width * qx_pixel_aspect(geometry) + 0.5);
}

/* The size at which `layout` keeps the detail of `source`. */
qx_geometry qx_default_geometry(const qx_geometry *source, qx_layout layout);
