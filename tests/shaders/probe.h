/* Runs the real shaders without a window, and reads their answers back as floats. */
#pragma once

#include <glad/gl.h>

#include "quincunx.h"

typedef enum probe_call {
    CALL_SAMPLE,
    CALL_DIR_TO_UV,
    CALL_UV_TO_DIR,
    CALL_WRAP_UV,
    CALL_SOLID_ANGLE,
    CALL_GRAD,
    CALL_LOD,
    CALL_BICUBIC,
    CALL_BORDERED,
    CALL_ROUGH, /* the roughness is in `lod` */
    CALL_DIFFUSE,
    CALL_LIGHT,
    CALL_LIGHT_PDF,
    CALL_PREFILTER
} probe_call;

/* Three texels of a texture. Each query is drawn as 2 x 2 pixels, across which qx_sample's
 * direction moves by dx and dy; the first pixel is the answer. */
typedef struct query {
    float point[3], call;
    float dx[3], lod;
    float dy[3], border;
} query;

/* Queries and answers make a picture, so that a failure can be looked at. */
enum {
    GRID = 64,
    QUERIES = GRID * GRID
};

typedef struct answers {
    float at[QUERIES][4];
} answers;

qx_image answers_image(answers *values);

/* A test group's setup and teardown. Without a driver, the group fails. */
int probe_open(void **state);
int probe_close(void **state);

/* Compiles whole shaders, each with its own #version line, and makes the program current. */
void probe_use_sources(const char *vertex, const char *fragment);

/* The same for probe.frag. If `expression` is not null, it takes the place of the query's call. */
void probe_use(const char *expression);

/* The same with the lighting library, whose calls are otherwise left out. */
void probe_use_lighting(void);

/* Runs the current program on the bound texture. */
void probe_run(const query queries[QUERIES], answers *out);

void set_query(query *out, probe_call call, const double point[3]);
