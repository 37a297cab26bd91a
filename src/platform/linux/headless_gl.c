#include "platform/headless_gl.h"

#include <glad/egl.h>
#include <glad/gl.h>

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
        gladLoadGL(eglGetProcAddress))
        return true;
    headless_gl_close(gl);
    return false;
}

/* Drivers list real GPUs before software ones. */
static bool try_devices(headless_gl *gl) {
    EGLDeviceEXT devices[16];
    EGLint count = 0;
    if (!GLAD_EGL_EXT_platform_device || !eglQueryDevicesEXT ||
        !eglQueryDevicesEXT(16, devices, &count))
        return false;
    for (int i = 0; i < count; i++)
        if (try_display(gl, eglGetPlatformDisplayEXT(EGL_PLATFORM_DEVICE_EXT, devices[i], NULL)))
            return true;
    return false;
}

static bool try_surfaceless(headless_gl *gl) {
    return GLAD_EGL_MESA_platform_surfaceless &&
           try_display(gl, eglGetPlatformDisplayEXT(EGL_PLATFORM_SURFACELESS_MESA, NULL, NULL));
}

bool headless_gl_open(headless_gl *gl, app_error *error) {
    *gl = (headless_gl){0};
    if (gladLoaderLoadEGL(EGL_NO_DISPLAY) && eglGetPlatformDisplayEXT &&
        (try_devices(gl) || try_surfaceless(gl)))
        return true;
    return fail(error, ERROR_GPU,
                "no OpenGL 3.3 driver answers through EGL; install one (on Debian: apt install "
                "libegl1 libegl-mesa0 libgl1-mesa-dri)");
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
