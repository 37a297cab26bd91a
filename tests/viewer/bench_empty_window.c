/* The least that an OpenGL window can do: it opens, and turns white. */
#include <glad/gl.h>

#include <GLFW/glfw3.h>

int main(void) {
    if (!glfwInit())
        return 1;
    glfwWindowHint(GLFW_CONTEXT_VERSION_MAJOR, 3);
    glfwWindowHint(GLFW_CONTEXT_VERSION_MINOR, 3);
    glfwWindowHint(GLFW_OPENGL_PROFILE, GLFW_OPENGL_CORE_PROFILE);
    GLFWwindow *window = glfwCreateWindow(1280, 720, "empty", NULL, NULL);
    glfwMakeContextCurrent(window);
    if (!window || !gladLoadGL(glfwGetProcAddress))
        return 1;
    while (!glfwWindowShouldClose(window)) {
        glClearColor(1, 1, 1, 1);
        glClear(GL_COLOR_BUFFER_BIT);
        glfwSwapBuffers(window);
        glfwWaitEvents();
    }
    glfwTerminate();
    return 0;
}
