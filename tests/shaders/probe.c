#include "shaders/probe.h"

#include <stdio.h>
#include <string.h>

#include "support/check.h"

#include "embedded/probe_collignon_glsl.h"
#include "embedded/probe_frag.h"
#include "embedded/quincunx_glsl.h"
#include "embedded/quincunx_lighting_glsl.h"
#include "gpu/program.h"
#include "gpu/target.h"
#include "platform/headless_gl.h"

static headless_gl context;

qx_image answers_image(answers *values) {
    return (qx_image){values->at, 0, GRID, GRID, 4, QX_SAMPLE_F32, QX_LAYOUT_QUINCUNX};
}

int probe_open(void **state) {
    (void)state;
    app_error error;
    if (headless_gl_open(&context, &error))
        return 0;
    fprintf(stderr, "%s\n", error.message);
    return -1;
}

int probe_close(void **state) {
    (void)state;
    headless_gl_close(&context);
    return 0;
}

/* Translators rename samplers, but keep the old name within the new. */
static void use_program(GLuint program) {
    glUseProgram(program);
    GLint count = 0;
    glGetProgramiv(program, GL_ACTIVE_UNIFORMS, &count);
    for (GLuint i = 0; i < (GLuint)count; i++) {
        char name[128];
        glGetActiveUniformName(program, i, sizeof name, NULL, name);
        if (strstr(name, "queries"))
            glUniform1i(glGetUniformLocation(program, name), 1);
    }
}

static void attach(GLuint program, GLenum stage, const char *source) {
    char log[2048] = "";
    GLint compiled = 0;
    const GLuint shader = glCreateShader(stage);
    glShaderSource(shader, 1, &source, NULL);
    glCompileShader(shader);
    glGetShaderiv(shader, GL_COMPILE_STATUS, &compiled);
    glGetShaderInfoLog(shader, sizeof log, NULL, log);
    if (!compiled)
        fail_msg("%s", log);
    glAttachShader(program, shader);
    glDeleteShader(shader);
}

void probe_use_sources(const char *vertex, const char *fragment) {
    const GLuint program = glCreateProgram();
    attach(program, GL_VERTEX_SHADER, vertex);
    attach(program, GL_FRAGMENT_SHADER, fragment);
    glLinkProgram(program);
    use_program(program);
    assert_int_equal(glGetError(), GL_NO_ERROR);
}

static void use_files(const char *const *files) {
    app_error error;
    const GLuint program = gpu_program_create(NULL, files, &error);
    if (!program)
        fail_msg("%s", error.message);
    use_program(program);
}

void probe_use(const char *expression) {
    char define[512] = "";
    if (expression)
        snprintf(define, sizeof define, "#define EXPRESSION %s\n", expression);
    use_files((const char *[]){define, quincunx_glsl, probe_collignon_glsl, probe_frag, NULL});
}

void probe_use_lighting(void) {
    use_files((const char *[]){quincunx_glsl, quincunx_lighting_glsl, probe_frag, NULL});
}

static GLuint upload_queries(const query queries[QUERIES]) {
    GLuint texture = 0;
    glGenTextures(1, &texture);
    glActiveTexture(GL_TEXTURE1);
    glBindTexture(GL_TEXTURE_2D, texture);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA32F, 3 * GRID, GRID, 0, GL_RGBA, GL_FLOAT, queries);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glActiveTexture(GL_TEXTURE0);
    return texture;
}

void probe_run(const query queries[QUERIES], answers *out) {
    static float pixels[2 * GRID][2 * GRID][4];
    app_error error;
    gpu_target target;
    if (!gpu_target_create(&target, 2 * GRID, 2 * GRID, GL_RGBA32F, &error))
        fail_msg("%s", error.message);
    const GLuint texture = upload_queries(queries);
    gpu_draw_fullscreen();
    glReadPixels(0, 0, 2 * GRID, 2 * GRID, GL_RGBA, GL_FLOAT, pixels);
    for (size_t i = 0; i < QUERIES; i++)
        memcpy(out->at[i], pixels[i / GRID * 2][i % GRID * 2], sizeof out->at[i]);
    glDeleteTextures(1, &texture);
    gpu_target_destroy(&target);
    assert_int_equal(glGetError(), GL_NO_ERROR);
}

void set_query(query *out, probe_call call, const double point[3]) {
    *out =
        (query){.point = {(float)point[0], (float)point[1], (float)point[2]}, .call = (float)call};
}
