#include "platform/headless_gl.h"

#include <glad/egl.h>
#include <glad/gl.h>
#include <stdio.h>
#include <string.h>

enum {
    MAX_DEVICES = 16
};

static void describe(headless_gl *gl) {
    static const char *const software[] = {"llvmpipe", "softpipe", "swrast", "SwiftShader",
                                           "Software"};
    const char *name = (const char *)glGetString(GL_RENDERER);
    snprintf(gl->renderer, sizeof gl->renderer, "%s", name ? name : "");
    for (size_t i = 0; i < sizeof software / sizeof *software; i++)
        gl->is_software |= strstr(gl->renderer, software[i]) != NULL;
}

/* Makes a context on `display` current, or leaves the display closed. */
static bool try_display(headless_gl *gl, EGLDisplay display) {
    static const EGLint any_config[] = {EGL_SURFACE_TYPE, 0, EGL_RENDERABLE_TYPE, EGL_OPENGL_BIT,
                                        EGL_NONE};
    static const EGLint core_3_3[] = {EGL_CONTEXT_MAJOR_VERSION,
                                      3,
                                      EGL_CONTEXT_MINOR_VERSION,
                                      3,
                                      EGL_CONTEXT_OPENGL_PROFILE_MASK,
                                      EGL_CONTEXT_OPENGL_CORE_PROFILE_BIT,
                                      EGL_NONE};
    if (display == EGL_NO_DISPLAY || !eglInitialize(display, NULL, NULL))
        return false;
    *gl = (headless_gl){.display = display};
    EGLConfig config = NULL;
    EGLint configs = 0;
    if (gladLoaderLoadEGL(display) && eglBindAPI && eglBindAPI(EGL_OPENGL_API) &&
        eglChooseConfig(display, any_config, &config, 1, &configs) && configs > 0)
        gl->context = eglCreateContext(display, config, EGL_NO_CONTEXT, core_3_3);
    if (gl->context && eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, gl->context) &&
        gladLoadGL(eglGetProcAddress)) {
        describe(gl);
        return true;
    }
    headless_gl_close(gl);
    return false;
}

/* The devices' displays, and then Mesa's own. They are all found first, since loading a display's
 * functions makes glad forget what the system as a whole offers. */
static int list_displays(EGLDisplay displays[MAX_DEVICES + 1], int *device_count) {
    EGLDeviceEXT devices[MAX_DEVICES];
    EGLint count = 0;
    if (!gladLoaderLoadEGL(EGL_NO_DISPLAY) || !eglGetPlatformDisplayEXT)
        return 0;
    if (!GLAD_EGL_EXT_platform_device || !eglQueryDevicesEXT ||
        !eglQueryDevicesEXT(MAX_DEVICES, devices, &count))
        count = 0;
    for (int i = 0; i < count; i++)
        displays[i] = eglGetPlatformDisplayEXT(EGL_PLATFORM_DEVICE_EXT, devices[i], NULL);
    *device_count = count;
    if (GLAD_EGL_MESA_platform_surfaceless)
        displays[count++] = eglGetPlatformDisplayEXT(EGL_PLATFORM_SURFACELESS_MESA, NULL, NULL);
    return count;
}

static bool is_wanted(const headless_gl *gl, int number, const char *wanted) {
    char digits[16];
    snprintf(digits, sizeof digits, "%d", number);
    return strspn(wanted, "0123456789") == strlen(wanted) && strlen(wanted) < 3
               ? strcmp(wanted, digits) == 0
               : strcasestr(gl->renderer, wanted) != NULL;
}

bool headless_gl_open_device(headless_gl *gl, const char *wanted, app_error *error) {
    *gl = (headless_gl){0};
    EGLDisplay displays[MAX_DEVICES + 1], software = EGL_NO_DISPLAY;
    int devices = 0, answered = 0;
    const int count = list_displays(displays, &devices);
    char list[768] = "";
    for (int i = 0; i < count && (i < devices || answered == 0); i++) {
        if (!try_display(gl, displays[i]))
            continue;
        if (wanted ? is_wanted(gl, answered, wanted) : !gl->is_software || i >= devices - 1)
            return true;
        const size_t used = strlen(list);
        snprintf(list + used, sizeof list - used, "%s%d for %.80s", used ? ", " : "", answered++,
                 gl->renderer);
        software = software ? software : displays[i];
        headless_gl_close(gl);
    }
    if (wanted && answered > 0)
        return fail(error, ERROR_GPU, "no device is '%s'; give --device %s", wanted, list);
    return try_display(gl, software) ||
           fail(error, ERROR_GPU,
                "no OpenGL 3.3 driver answers through EGL; install one (on Debian: apt install "
                "libegl1 libegl-mesa0 libgl1-mesa-dri)");
}

bool headless_gl_open(headless_gl *gl, app_error *error) {
    return headless_gl_open_device(gl, NULL, error);
}

void headless_gl_close(headless_gl *gl) {
    if (gl->context) {
        eglMakeCurrent(gl->display, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
        eglDestroyContext(gl->display, gl->context);
    }
    if (gl->display)
        eglTerminate(gl->display);
    *gl = (headless_gl){0};
}
