#include "gpu/target.h"

#include "gpu/program.h"

bool gpu_target_create(gpu_target *target, int width, int height, GLint storage, app_error *error) {
    *target = (gpu_target){.width = width, .height = height};
    GLint bound = 0;
    glGetIntegerv(GL_TEXTURE_BINDING_2D, &bound);
    glGenTextures(1, &target->texture);
    glBindTexture(GL_TEXTURE_2D, target->texture);
    glTexImage2D(GL_TEXTURE_2D, 0, storage, width, height, 0, GL_RGBA, GL_FLOAT, NULL);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
    glBindTexture(GL_TEXTURE_2D, (GLuint)bound);

    glGenFramebuffers(1, &target->framebuffer);
    gpu_target_bind(target);
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, target->texture, 0);
    const bool made = gpu_check("making a surface to draw on", error);
    if (made && glCheckFramebufferStatus(GL_FRAMEBUFFER) == GL_FRAMEBUFFER_COMPLETE)
        return true;
    gpu_target_destroy(target);
    return fail(error, ERROR_GPU, "this GPU cannot draw a picture of %d x %d; try a smaller size",
                width, height);
}

void gpu_target_bind(const gpu_target *target) {
    glBindFramebuffer(GL_FRAMEBUFFER, target->framebuffer);
    glViewport(0, 0, target->width, target->height);
}

void gpu_target_destroy(gpu_target *target) {
    glDeleteFramebuffers(1, &target->framebuffer);
    glDeleteTextures(1, &target->texture);
    *target = (gpu_target){0};
}
