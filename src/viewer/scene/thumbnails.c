#include "viewer/scene/thumbnails.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "gpu/texture.h"
#include "pipeline/pipeline.h"
#include "pixels/profile.h"
#include "viewer/scene/first_view.h"
#include "viewer/scene/light.h"

/* A flat photo is given a lens, and seen through one that it just fills. */
static bool read_small(panorama *pano, frame *pic, app_error *error) {
    const qx_geometry *from = &pano->place.geometry;
    int shrink = 1;
    while (2 * shrink <= pano->max_shrink && from->width / shrink >= 8 * THUMBNAIL_WIDTH)
        shrink *= 2;
    frame_plan plan = plan_reading(pano, (decode_options){.shrink = shrink, .threads = 1});
    const camera cam =
        first_view(&(viewer_options){0}, &(scene_facts){.place = pano->place}, THUMBNAIL_WIDTH)
            .camera;
    qx_geometry to = {.layout = QX_LAYOUT_RECTILINEAR,
                      .width = THUMBNAIL_WIDTH,
                      .height = THUMBNAIL_HEIGHT,
                      .fov = camera_fov(&cam)};
    if (cam.mode == MODE_PHOTO) {
        plan.job.from.fov = 1;
        to.fov = fmin(1, (double)to.width / to.height / camera_photo_aspect(&cam));
    }
    plan_resampling(&plan, pano, to,
                    qx_rotation_multiply(pano->place.stored, camera_rotation(&cam)),
                    depth_sample_type(pano->file.depth));
    return pipeline_frame(&plan, pano, pic, error);
}

/* Gives a zeroed frame for a file that is huge, or bad. That says why when it is opened. */
static frame make(const viewer_options *options, const char *path) {
    open_options open = options_to_view(options, NULL, (notice_sink){0});
    open.threads = 1;
    panorama pano = {0};
    frame pic = {0};
    app_error error;
    const bool read = reader_open(&pano.file, path, &open.file, &error) &&
                      scene_is_light(&pano.file, pano.file.max_shrink) &&
                      panorama_place(&pano, &open, &error) &&
                      (read_small(&pano, &pic, &error) ||
                       (panorama_has_moved(&pano) && read_small(&pano, &pic, &error)));
    if (read) {
        frame_to_srgb(&pic, 1);
        const bool is_float = pic.planes->type == QX_SAMPLE_F32;
        const tonemap tones = {.exposure =
                                   is_float ? light_auto_exposure(pic.planes, QX_WHOLE_SPHERE) : 0};
        if (!frame_change_type(&pic, QX_SAMPLE_U8, tones, 1, &error))
            frame_free(&pic);
    }
    panorama_close(&pano);
    return pic;
}

/* Those that were asked for long ago have scrolled out of sight. */
static thumbnail *next_wanted(thumbnails *t) {
    for (thumbnail *each = t->kept; each < t->kept + THUMBNAILS_KEPT; each++)
        if (each->path && each->state == THUMBNAIL_WANTED &&
            t->askings - each->last_asked < THUMBNAILS_AT_ONCE)
            return each;
    return NULL;
}

static void serve(void *context) {
    thumbnails *t = context;
    qx_monitor_lock(&t->monitor);
    while (!t->stopping) {
        thumbnail *next = next_wanted(t);
        if (!next) {
            qx_monitor_wait(&t->monitor);
            continue;
        }
        next->state = THUMBNAIL_UNDER_WAY;
        qx_monitor_unlock(&t->monitor);
        /* A pipe has no stamp, and reading it would take the picture from the window. */
        const file_stamp stamp = file_stamp_of(next->path);
        const bool can_read = stamp.size > 0 || is_face_pattern(next->path);
        const frame pic = can_read ? make(t->options, next->path) : (frame){0};
        qx_monitor_lock(&t->monitor);
        frame_free(&next->pic);
        next->pic = pic;
        next->stamp = stamp;
        next->state =
            file_stamps_match(stamp, file_stamp_of(next->path)) ? THUMBNAIL_DONE : THUMBNAIL_WANTED;
        t->has_news = true;
        inbox_wake(t->inbox);
    }
    qx_monitor_unlock(&t->monitor);
}

void thumbnails_init(thumbnails *t, const viewer_options *options, inbox *box) {
    *t = (thumbnails){.options = options, .inbox = box, .monitor = QX_MONITOR_INIT};
}

static void forget(thumbnail *old) {
    free(old->path);
    frame_free(&old->pic);
    if (old->texture)
        glDeleteTextures(1, &old->texture);
    *old = (thumbnail){0};
}

static thumbnail *find_or_add(thumbnails *t, const char *path) {
    thumbnail *oldest = t->kept + (t->kept->state == THUMBNAIL_UNDER_WAY);
    for (thumbnail *each = t->kept; each < t->kept + THUMBNAILS_KEPT; each++) {
        if (each->path && strcmp(each->path, path) == 0)
            return each;
        if (each->state != THUMBNAIL_UNDER_WAY && each->last_asked < oldest->last_asked)
            oldest = each;
    }
    forget(oldest);
    oldest->path = strdup(path);
    return oldest;
}

GLuint thumbnails_get(thumbnails *t, const char *path) {
    qx_monitor_lock(&t->monitor);
    thumbnail *found = find_or_add(t, path);
    found->last_asked = ++t->askings;
    if (found->state == THUMBNAIL_WANTED) {
        t->started = t->started || qx_thread_start(&t->thread, serve, t);
        qx_monitor_wake_all(&t->monitor);
    }
    if (found->pic.plane_count > 0) {
        app_error unused;
        glDeleteTextures(1, &found->texture);
        found->texture = gpu_texture_create(found->pic.planes, false, &unused);
        frame_free(&found->pic);
    }
    const GLuint texture = found->texture;
    qx_monitor_unlock(&t->monitor);
    return texture;
}

bool thumbnails_have_news(thumbnails *t) {
    qx_monitor_lock(&t->monitor);
    const bool has_news = t->has_news;
    t->has_news = false;
    qx_monitor_unlock(&t->monitor);
    return has_news;
}

void thumbnails_check(thumbnails *t) {
    qx_monitor_lock(&t->monitor);
    for (thumbnail *each = t->kept; each < t->kept + THUMBNAILS_KEPT; each++)
        if (each->state == THUMBNAIL_DONE &&
            !file_stamps_match(each->stamp, file_stamp_of(each->path)))
            each->state = THUMBNAIL_WANTED;
    qx_monitor_unlock(&t->monitor);
}

void thumbnails_stop(thumbnails *t) {
    qx_monitor_lock(&t->monitor);
    t->stopping = true;
    qx_monitor_wake_all(&t->monitor);
    qx_monitor_unlock(&t->monitor);
    if (t->started)
        qx_thread_join(&t->thread);
    for (int i = 0; i < THUMBNAILS_KEPT; i++)
        forget(&t->kept[i]);
}
