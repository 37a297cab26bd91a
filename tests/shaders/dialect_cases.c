/* The questions that every dialect must answer, for test_dialects.py and test_browser.py.
 *
 *     dialect_cases SET                  writes queries.f32, texels.f32 and expected.f32
 *     dialect_cases SET VERTEX FRAGMENT  runs these GLSL sources on them, and writes answers.f32
 *
 * SET is "sampling" or "lighting".
 */
#include <stdio.h>
#include <string.h>

#include "projection/sphere.h"
#include "shaders/lighting_mirror.h"
#include "support/check.h"
#include "support/reference.h"

enum {
    SIZE = 13,
    LIGHTING_SIZE = 256,
    BORDER = 2,
    CALLS = CALL_BORDERED + 1
};

static query queries[QUERIES];
static answers values;

static void set_map_case(query *asked, const reference_point *point, float answer[4]) {
    const probe_call call = (probe_call)asked->call;
    if (call == CALL_DIR_TO_UV) {
        set_query(asked, call, point->dir);
        for (int c = 0; c < 2; c++)
            answer[c] = (float)point->uv[c];
    } else if (call == CALL_UV_TO_DIR) {
        set_query(asked, call, (double[]){point->uv[0], point->uv[1], 0});
        for (int c = 0; c < 3; c++)
            answer[c] = (float)point->dir[c];
    } else if (call == CALL_WRAP_UV) {
        set_query(asked, call, (double[]){3 * point->x, 3 * point->y, 0});
        qx_wrap_uvf(asked->point, answer);
    } else {
        set_query(asked, call, (double[]){5 + point->x, 0, 0});
        answer[0] = (float)(4 * QX_PI / (5 + point->x) / (5 + point->x));
    }
}

/* Samplers estimate levels differently, so a footprint is either within a texel or, in x or in y,
 * larger than the square. */
static double set_footprint(query *asked, int variant) {
    const float *dir = asked->point;
    const float across[3] = {dir[1] - 2 * dir[2], 3 * dir[2] - dir[0], 2 * dir[0] - 3 * dir[1]};
    for (int axis = 0; axis < 3; axis++) {
        asked->dx[axis] = across[axis] * (variant == 1 ? 1e3f : 1e-3f);
        asked->dy[axis] = across[axis] * (variant == 2 ? 1e3f : 1e-3f);
    }
    return variant == 1 || variant == 2 ? 30 : 0;
}

static void set_sampling_case(const pyramid *chain, query *asked, int variant, float answer[4]) {
    const probe_call call = (probe_call)asked->call;
    double uv[2];
    query_uv(asked, uv);
    if (call == CALL_BICUBIC) {
        reference_bicubic(chain, uv, answer);
    } else if (call == CALL_LOD) {
        asked->lod = 0.25f * (float)(variant % 15);
        reference_trilinear(chain, uv, asked->lod, answer);
    } else if (call == CALL_BORDERED) {
        asked->border = BORDER;
        asked->lod = (float)(variant % 2);
        for (int c = 0; c < 2; c++)
            uv[c] = (BORDER + uv[c] * (SIZE - 2 * BORDER)) / SIZE;
        reference_trilinear(chain, uv, asked->lod, answer);
    } else {
        reference_trilinear(chain, uv, set_footprint(asked, variant % 5), answer);
    }
}

static void make_cases(const pyramid *chain) {
    reference_point points[MAX_REFERENCE_POINTS];
    const size_t count = read_reference_points("quincunx", points);
    assert_true(count <= QUERIES / CALLS);
    queries_toward_the_edges(queries, CALL_SAMPLE);
    for (int i = 0; i < QUERIES; i++) {
        const probe_call call = i % CALLS;
        queries[i].call = (float)call;
        if (call >= CALL_DIR_TO_UV && call <= CALL_SOLID_ANGLE)
            set_map_case(&queries[i], &points[(size_t)(i / CALLS) % count], values.at[i]);
        else
            set_sampling_case(chain, &queries[i], i / CALLS, values.at[i]);
    }
}

/* Few queries ask for the prefilter, which is slow. */
static void make_lighting_cases(const pyramid *chain) {
    uint64_t seed = 1;
    queries_toward_the_edges(queries, CALL_ROUGH);
    for (int i = 0; i < QUERIES; i++) {
        query *asked = &queries[i];
        asked->call = (float)(i % 61 == 0 ? CALL_PREFILTER : CALL_ROUGH + i % 5 % 4);
        asked->lod = (float)(i % 23 - 1) / 20;
        if (asked->call == CALL_LIGHT || asked->call == CALL_PREFILTER)
            for (int axis = 0; axis < 2; axis++)
                asked->point[axis] = (float)random_unit(&seed);
        if (asked->call == CALL_PREFILTER) {
            asked->lod = (float)(i % 6);
            for (int axis = 0; axis < 2; axis++)
                asked->point[axis] =
                    (float)(int)(asked->point[axis] * (float)chain->sizes[i % 6]) + 0.5f;
        }
        mirror_answer(chain, asked, values.at[i]);
    }
}

static void write_file(const char *path, const char *mode, const void *bytes, size_t size) {
    FILE *file = fopen(path, mode);
    if (!file || fwrite(bytes, size, 1, file) != 1 || fclose(file) != 0)
        fail_msg("cannot write %s", path);
}

static void write_cases(const pyramid *chain) {
    write_file("queries.f32", "wb", queries, sizeof queries);
    write_file("expected.f32", "wb", &values, sizeof values);
    for (int level = 0; level < chain->levels; level++) {
        const size_t size = (size_t)chain->sizes[level];
        write_file("texels.f32", level ? "ab" : "wb", chain->texels[level],
                   size * size * sizeof(float[4]));
    }
}

static void run_cases(const pyramid *chain, const char *vertex, const char *fragment) {
    assert_int_equal(probe_open(NULL), 0);
    pyramid_bind(chain);
    probe_use_sources(vertex, fragment);
    probe_run(queries, &values);
    probe_close(NULL);
    write_file("answers.f32", "wb", &values, sizeof values);
}

int main(int count, char **arguments) {
    const bool lighting = count > 1 && strcmp(arguments[1], "lighting") == 0;
    pyramid chain = pyramid_of_noise(lighting ? LIGHTING_SIZE : SIZE);
    (lighting ? make_lighting_cases : make_cases)(&chain);
    if (count == 4)
        run_cases(&chain, arguments[2], arguments[3]);
    else
        write_cases(&chain);
    pyramid_free(&chain);
    return 0;
}
