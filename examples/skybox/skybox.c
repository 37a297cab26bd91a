/* A skybox and a metal ball that it lights, both from one file that `quincunx bake` made.
 * Usage: skybox SKY.ktx2 [OUT.png]    With OUT.png it saves the first frame and exits. */
#define GL_GLEXT_PROTOTYPES
#define GLFW_INCLUDE_GLCOREARB
#include <GLFW/glfw3.h>
#include <stb_image_write.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char vertex_shader[] =
    "uniform float aspect; out vec2 screen;"
    "void main() {"
    "    gl_Position = vec4(4.0 * vec2(gl_VertexID & 1, gl_VertexID >> 1) - 1.0, 0.0, 1.0);"
    "    screen = gl_Position.xy * vec2(1.0, aspect);"
    "}";

static void require(int condition, const char *problem, const char *detail) {
    if (!condition) {
        fprintf(stderr, "skybox: %s: %s\n", problem, detail);
        exit(1);
    }
}

/* Returns the bytes with a zero after them, to free. */
static char *read_file(const char *path, size_t *size) {
    FILE *file = fopen(path, "rb");
    const long length = file && fseek(file, 0, SEEK_END) == 0 ? ftell(file) : -1;
    require(length >= 0 && fseek(file, 0, SEEK_SET) == 0, "cannot open", path);
    char *bytes = calloc((size_t)length + 1, 1);
    require(bytes != NULL, "no memory for", path);
    *size = fread(bytes, 1, (size_t)length, file);
    fclose(file);
    return bytes;
}

static void attach(GLuint program, GLenum stage, const char *const *sources, int count) {
    char log[1024] = "";
    GLint compiled = 0;
    const GLuint shader = glCreateShader(stage);
    glShaderSource(shader, count, sources, NULL);
    glCompileShader(shader);
    glGetShaderiv(shader, GL_COMPILE_STATUS, &compiled);
    glGetShaderInfoLog(shader, sizeof log, NULL, log);
    require(compiled, "cannot compile a shader", log);
    glAttachShader(program, shader);
}

/* The library goes between the #version line and the shader that uses it. */
static GLuint build_program(void) {
    const char *version = "#version 330 core\n";
    const GLuint program = glCreateProgram();
    size_t size;
    char *library = read_file(SHADER_DIR "/quincunx.glsl", &size);
    char *lighting = read_file(SHADER_DIR "/quincunx_lighting.glsl", &size);
    char *own = read_file(SKYBOX_FRAG, &size);
    attach(program, GL_VERTEX_SHADER, (const char *[]){version, vertex_shader}, 2);
    attach(program, GL_FRAGMENT_SHADER, (const char *[]){version, library, lighting, own}, 4);
    glLinkProgram(program);
    free(library), free(lighting), free(own);
    return program;
}

/* The little-endian word at an offset of the file, or 0 past its end. */
static size_t word_at(const char *file, size_t size, size_t offset) {
    size_t word = 0;
    for (size_t i = 0; i < 4 && offset + i < size; i++)
        word |= (size_t)(uint8_t)file[offset + i] << 8 * i;
    return word;
}

/* KTX2's keys each have a length, a name, a value and padding. Returns "" for a missing one. */
static const char *find_key(const char *file, size_t size, const char *name) {
    const size_t end = word_at(file, size, 56) + word_at(file, size, 60);
    for (size_t at = word_at(file, size, 56); end < size && at + 4 + strlen(name) < end;
         at += (word_at(file, size, at) + 7) / 4 * 4)
        if (strcmp(file + at + 4, name) == 0)
            return file + at + 4 + strlen(name) + 1;
    return "";
}

/* The levels go up as they are: no flip, and no new mipmaps. Returns the light's scale. */
static float load_sky(const char *path) {
    enum {
        VK_FORMAT_RGB9E5 = 123
    };
    size_t size;
    char *file = read_file(path, &size);
    const size_t side = word_at(file, size, 20), levels = word_at(file, size, 40);
    require(word_at(file, size, 12) == VK_FORMAT_RGB9E5 && side <= 16384 && levels <= 15 &&
                strcmp(find_key(file, size, "quincunx:Layout"), "quincunx") == 0 &&
                *find_key(file, size, "quincunx:Roughness"),
            "not a .ktx2 from 'quincunx bake' with its default layout and encoding", path);
    for (size_t level = 0; level < levels; level++) {
        const size_t offset = word_at(file, size, 80 + 24 * level), width = side >> level;
        require(offset + 4 * width * width <= size, "truncated", path);
        glTexImage2D(GL_TEXTURE_2D, (GLint)level, GL_RGB9_E5, (GLsizei)width, (GLsizei)width, 0,
                     GL_RGB, GL_UNSIGNED_INT_5_9_9_9_REV, file + offset);
    }
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_LINEAR);
    require(glGetError() == GL_NO_ERROR, "too large for this GPU", path);
    const float scale = strtof(find_key(file, size, "quincunx:Scale"), NULL);
    free(file);
    return scale;
}

static void save_frame(const char *path, int width, int height) {
    unsigned char *pixels = calloc((size_t)width * (size_t)height, 4);
    require(pixels != NULL, "no memory for", path);
    glReadPixels(0, 0, width, height, GL_RGBA, GL_UNSIGNED_BYTE, pixels);
    stbi_flip_vertically_on_write(1);
    require(stbi_write_png(path, width, height, 4, pixels, 0), "cannot write", path);
    free(pixels);
}

int main(int count, char **arguments) {
    require(count == 2 || count == 3, "usage", "skybox SKY.ktx2 [OUT.png]");
    require(glfwInit(), "cannot open a window", "there is no display");
    glfwWindowHint(GLFW_CONTEXT_VERSION_MAJOR, 3);
    glfwWindowHint(GLFW_CONTEXT_VERSION_MINOR, 3);
    glfwWindowHint(GLFW_OPENGL_PROFILE, GLFW_OPENGL_CORE_PROFILE);
    GLFWwindow *window = glfwCreateWindow(960, 540, "quincunx skybox", NULL, NULL);
    require(window != NULL, "cannot open a window", "it needs OpenGL 3.3");
    glfwMakeContextCurrent(window);
    glfwSwapInterval(1);

    GLuint program = build_program(), no_attributes = 0;
    glUseProgram(program);
    glGenVertexArrays(1, &no_attributes);
    glBindVertexArray(no_attributes);
    glUniform1f(glGetUniformLocation(program, "scale"), load_sky(arguments[1]));

    for (int width, height; !glfwWindowShouldClose(window); glfwPollEvents()) {
        glfwGetFramebufferSize(window, &width, &height);
        glViewport(0, 0, width, height);
        glUniform1f(glGetUniformLocation(program, "aspect"), (float)height / (float)width);
        glUniform1f(glGetUniformLocation(program, "yaw"),
                    count == 3 ? 0 : (float)glfwGetTime() / 5);
        glDrawArrays(GL_TRIANGLES, 0, 3);
        if (count == 3) {
            save_frame(arguments[2], width, height);
            break;
        }
        glfwSwapBuffers(window);
    }
    glfwTerminate();
    return 0;
}
