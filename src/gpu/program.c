#include "gpu/program.h"

#include "embedded/fullscreen_vert.h"

static bool attach_stage(GLuint program, GLenum stage, const char *const *files, app_error *error) {
    enum {
        MAX_PARTS = 16
    };
    const char *parts[MAX_PARTS] = {"#version 330 core\n"};
    GLsizei count = 1;
    while (*files && count < MAX_PARTS)
        parts[count++] = *files++;

    const GLuint shader = glCreateShader(stage);
    glShaderSource(shader, count, parts, NULL);
    glCompileShader(shader);
    GLint compiled = 0;
    char log[512] = "";
    glGetShaderiv(shader, GL_COMPILE_STATUS, &compiled);
    glGetShaderInfoLog(shader, sizeof log, NULL, log);
    glAttachShader(program, shader);
    glDeleteShader(shader);
    return compiled || fail(error, ERROR_GPU, "the OpenGL driver rejected a shader: %s", log);
}

static bool link_program(GLuint program, app_error *error) {
    GLint linked = 0;
    char log[512] = "";
    glLinkProgram(program);
    glGetProgramiv(program, GL_LINK_STATUS, &linked);
    glGetProgramInfoLog(program, sizeof log, NULL, log);
    return linked || fail(error, ERROR_GPU, "the OpenGL driver could not link a shader: %s", log);
}

GLuint gpu_program_create(const char *const *vertex, const char *const *fragment,
                          app_error *error) {
    const char *const fullscreen[] = {fullscreen_vert, NULL};
    const GLuint program = glCreateProgram();
    if (attach_stage(program, GL_VERTEX_SHADER, vertex ? vertex : fullscreen, error) &&
        attach_stage(program, GL_FRAGMENT_SHADER, fragment, error) && link_program(program, error))
        return program;
    glDeleteProgram(program);
    return 0;
}

void gpu_draw_fullscreen(void) {
    GLuint no_attributes = 0; /* the core profile draws nothing without a vertex array */
    glGenVertexArrays(1, &no_attributes);
    glBindVertexArray(no_attributes);
    glDrawArrays(GL_TRIANGLES, 0, 3);
    glDeleteVertexArrays(1, &no_attributes);
}

void gpu_set_rotation(GLuint program, const char *name, qx_rotation rotation) {
    GLfloat rows[9];
    for (int i = 0; i < 9; i++)
        rows[i] = (GLfloat)rotation.m[i / 3][i % 3];
    glUniformMatrix3fv(glGetUniformLocation(program, name), 1, GL_TRUE, rows);
}

bool gpu_check(const char *doing, app_error *error) {
    /* A driver may keep several flags; a lost context gives one for ever. */
    GLenum code = GL_NO_ERROR;
    for (GLenum next, i = 0; i < 32 && (next = glGetError()) != GL_NO_ERROR; i++)
        code = code == GL_NO_ERROR || next == GL_OUT_OF_MEMORY ? next : code;
    if (code == GL_OUT_OF_MEMORY)
        return fail(error, ERROR_MEMORY, "the GPU ran out of memory while %s", doing);
    return code == GL_NO_ERROR ||
           fail(error, ERROR_GPU, "the GPU failed while %s (OpenGL error 0x%04x)", doing, code);
}
