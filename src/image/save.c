#include "image/save.h"

#include <errno.h>
#include <stdlib.h>

#include "image/faces.h"
#include "image/metadata.h"
#include "image/named_notices.h"
#include "image/placement.h"
#include "image/rearrange.h"
#include "platform/output_file.h"
#include "platform/paths.h"
#include "resample/pixels.h"

typedef struct save_job {
    const image_format *format;
    const image_codec *codec;
    int count; /* of files */
    picture pic;
    picture widened; /* owned, if the format has no grey */
    encode_options encoding;
} save_job;

static bool choose_depth(save_job *job, sample_depth wanted, app_error *error) {
    const qx_image *image = &job->pic.planes[0];
    const sample_depth natural = image->type == QX_SAMPLE_U8    ? DEPTH_8
                                 : image->type == QX_SAMPLE_U16 ? DEPTH_16
                                                                : DEPTH_FLOAT;
    const sample_depth depth = job->encoding.depth = wanted == DEPTH_AUTO ? natural : wanted;
    return (depth_sample_type(depth) == image->type && job->format->depths & 1u << depth &&
            (!qx_has_alpha(image->channels) || format_has_alpha(job->format)) &&
            (job->pic.plane_count == 1 || format_takes_planes(job->format))) ||
           fail(error, ERROR_UNSUPPORTED, "%s cannot hold these samples; use another format",
                job->format->name);
}

static bool widen_grey(save_job *job, app_error *error) {
    qx_image shape = job->pic.planes[0];
    if (shape.channels >= 3 || job->format->holds & HOLDS_GREY)
        return true;
    shape.channels += 2;
    if (!picture_allocate(&job->widened, shape, error))
        return false;
    copy_upright(&job->pic.planes[0], 1, &job->widened.planes[0]);
    job->pic = job->widened;
    return true;
}

static bool prepare(save_job *job, const char *path, const save_options *options,
                    app_error *error) {
    const qx_image *image = &job->pic.planes[0];
    job->count = image->layout == QX_LAYOUT_CUBE_FACES ? FACE_COUNT : 1;
    if (job->count > 1 && !strstr(path, "%s"))
        return fail(error, ERROR_USAGE,
                    "cube-faces writes six files; put %%s in the path for each face's name");
    if (!(job->codec = format_codec(job->format, error)) ||
        !format_check_size(job->format, image->width, image->height / job->count, error) ||
        !choose_depth(job, options->depth, error) || !widen_grey(job, error))
        return false;
    qx_image described = *image;
    described.channels = job->pic.plane_count == 3 ? 3 : image->channels;
    job->encoding.tags = tags_for_output(image, options);
    return metadata_spread(options->carried ? options->carried : &(carried_metadata){0},
                           job->format, &described, &job->encoding, error);
}

static picture part_of(const save_job *job, int index) {
    picture part = job->pic;
    for (int i = 0; i < part.plane_count; i++) {
        qx_image *plane = &part.planes[i];
        plane->height /= job->count;
        plane->pixels = qx_pixel_at(plane, 0, index * plane->height);
    }
    return part;
}

static bool write_part(const save_job *job, int index, const char *path, output_file *file,
                       app_error *error) {
    if (!output_open(file, path, error) ||
        (job->format->seeks && !output_make_seekable(file, error)))
        return false;
    const picture part = part_of(job, index);
    const bool ok = job->codec->encode(&part, &job->encoding, file->stream, error);
    if (ferror(file->stream))
        return output_fail(file, errno, error);
    return ok || fail_in(error, output_name(path));
}

static bool write_all(const save_job *job, const char *path, app_error *error) {
    output_file files[FACE_COUNT] = {0};
    bool ok = true;
    for (int i = 0; ok && i < job->count; i++) {
        char *part_path = job->count > 1 ? face_output_path(path, i) : strdup(path);
        ok = part_path ? write_part(job, i, part_path, &files[i], error)
                       : fail_memory(error) || fail_in(error, path);
        free(part_path);
    }
    ok = ok && output_commit_all(files, job->count, error);
    for (int i = 0; i < job->count; i++)
        output_discard(&files[i]);
    return ok;
}

bool picture_save(const picture *pic, const char *path, const save_options *options,
                  app_error *error) {
    named_notices named = {output_name(path), options->notices};
    save_job job = {.format = options->format,
                    .pic = *pic,
                    .encoding = {.quality = options->quality ? options->quality : 90,
                                 .threads = options->threads,
                                 .notices = named_sink(&named)}};
    const bool ok = (prepare(&job, path, options, error) || fail_in(error, named.name)) &&
                    write_all(&job, path, error);
    metadata_release(&job.encoding);
    picture_free(&job.widened);
    return ok;
}
