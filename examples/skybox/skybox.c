/* A skybox and a rough metal ball, both from one square texture.
 * Usage: skybox SQUARE [OUT.png]    With OUT.png it saves the first frame and exits. */
#define GL_GLEXT_PROTOTYPES
#define GLFW_INCLUDE_GLCOREARB
#include <GLFW/glfw3.h>
#include <stb_image.h>
#include <stb_image_write.h>
#include <stdio.h>
#include <stdlib.h>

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

static char *read_text(const char *path, char *text, size_t size) {
    FILE *file = fopen(path, "rb");
    require(file != NULL, "cannot open", path);
    text[fread(text, 1, size - 1, file)] = '\0';
    fclose(file);
    return text;
}

/* The library goes between the #version line and the shader that uses it. */
static void attach(GLuint program, GLenum stage, const char *library, const char *source) {
    char log[1024] = "";
    GLint compiled = 0;
    const GLuint shader = glCreateShader(stage);
    glShaderSource(shader, 3, (const char *[]){"#version 330 core\n", library, source}, NULL);
    glCompileShader(shader);
    glGetShaderiv(shader, GL_COMPILE_STATUS, &compiled);
    glGetShaderInfoLog(shader, sizeof log, NULL, log);
    require(compiled, "cannot compile a shader", log);
    glAttachShader(program, shader);
}

/* No flip, clamped edges and mipmaps. sRGB storage makes the blur linear in light. */
static void load_sky(const char *path) {
    int size = 0, height = 0;
    unsigned char *pixels = stbi_load(path, &size, &height, NULL, 4);
    require(pixels && size == height, "not a square picture from 'quincunx convert'", path);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_SRGB8_ALPHA8, size, size, 0, GL_RGBA, GL_UNSIGNED_BYTE,
                 pixels);
    stbi_image_free(pixels);
    glGenerateMipmap(GL_TEXTURE_2D);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_LINEAR);
    require(glGetError() == GL_NO_ERROR, "too large for this GPU", path);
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
    static char library[65536], fragment_shader[65536];
    require(count == 2 || count == 3, "usage", "skybox SQUARE [OUT.png]");
    require(glfwInit(), "cannot open a window", "there is no display");
    glfwWindowHint(GLFW_CONTEXT_VERSION_MAJOR, 3);
    glfwWindowHint(GLFW_CONTEXT_VERSION_MINOR, 3);
    glfwWindowHint(GLFW_OPENGL_PROFILE, GLFW_OPENGL_CORE_PROFILE);
    GLFWwindow *window = glfwCreateWindow(960, 540, "quincunx skybox", NULL, NULL);
    require(window != NULL, "cannot open a window", "it needs OpenGL 3.3");
    glfwMakeContextCurrent(window);
    glfwSwapInterval(1);

    GLuint program = glCreateProgram(), no_attributes = 0;
    attach(program, GL_VERTEX_SHADER, "", vertex_shader);
    attach(program, GL_FRAGMENT_SHADER, read_text(QUINCUNX_GLSL, library, sizeof library),
           read_text(SKYBOX_FRAG, fragment_shader, sizeof fragment_shader));
    glLinkProgram(program);
    glUseProgram(program);
    glGenVertexArrays(1, &no_attributes);
    glBindVertexArray(no_attributes);
    load_sky(arguments[1]);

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
