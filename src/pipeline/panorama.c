#include "pipeline/panorama.h"

#include <string.h>

#include "pixels/samples.h"
#include "pixels/tonemap.h"
#include "platform/paths.h"
#include "support/named_notices.h"

const char *panorama_name(const panorama *pano) {
    return input_name(pano->file.path);
}

/* A shrunk picture must still have its layout's shape, with every face on whole pixels. A padding
 * is a fixed number of pixels, so a layout with one has no shrunk form. */
static bool can_shrink(const panorama *pano, int shrink) {
    const placement *place = &pano->place;
    const qx_layout_class *layout = qx_layout_info(place->geometry.layout);
    const int width = place->geometry.width, height = place->geometry.height;
    return shrink <= pano->file.max_shrink && layout->padding == 0 &&
           (place->left | place->top | place->to_other_x | place->to_other_y | width | height) %
                   shrink ==
               0 &&
           layout->fits(width / shrink, height / shrink);
}

static void find_shortcuts(panorama *pano) {
    const placement *place = &pano->place;
    const plane_sampling sampling = pano->file.sampling;
    pano->max_shrink = 1;
    while (can_shrink(pano, 2 * pano->max_shrink))
        pano->max_shrink *= 2;
    const bool is_whole =
        place->geometry.width == pano->file.width && place->geometry.height == pano->file.height;
    /* A still's chroma planes are the picture shrunk by 2. */
    pano->has_planes =
        sampling.planes &&
        (pano->is_video ? faces_hold_chroma(&place->geometry, sampling) &&
                              (place->left | place->to_other_x) % sampling.step_x == 0 &&
                              (place->top | place->to_other_y) % sampling.step_y == 0
                        : is_whole && pano->max_shrink > 1);
}

qx_geometry chroma_of(qx_geometry luma, plane_sampling sampling) {
    luma.width /= sampling.step_x;
    luma.height /= sampling.step_y;
    luma.pixel_aspect = qx_pixel_aspect(&luma) * (float)sampling.step_x / (float)sampling.step_y;
    luma.shift_x = sampling.shift_x;
    luma.shift_y = sampling.shift_y;
    return luma;
}

bool faces_hold_chroma(const qx_geometry *geometry, plane_sampling sampling) {
    const qx_rect face = qx_face_rect(geometry, 0);
    return face.width % sampling.step_x == 0 && face.height % sampling.step_y == 0;
}

static const frame *peek(void *context) {
    panorama *pano = context;
    return reader_peek(&pano->file, pano->options.threads, pano->options.file.notices);
}

/* What was peeked at is kept for the read, but a decoder that has shortcuts would run twice, and a
 * large picture could not be consumed as it comes. */
static evidence evidence_of(panorama *pano) {
    const media_reader *file = &pano->file;
    return (evidence){file->width,
                      file->height,
                      file->pixel_aspect,
                      &file->tags,
                      peek,
                      pano,
                      pano->options.may_wait && !pano->is_video &&
                          (file->max_shrink > 1 || file->sampling.planes ||
                           (file->format->gives_rows && reader_is_large(file)))};
}

/* A picture that cannot be decoded cannot be recognised either, and the first is the cause. */
static bool settle(panorama *pano, bool recognised, app_error *error) {
    if (recognised)
        find_shortcuts(pano);
    else if (pano->file.peek_error.kind && error->kind == ERROR_SHAPE)
        *error = pano->file.peek_error;
    else
        error_name_file(error, panorama_name(pano));
    return recognised;
}

bool panorama_place(panorama *pano, const open_options *options, app_error *error) {
    const media_reader *file = &pano->file;
    named_notices named = {panorama_name(pano), options->file.notices};
    placement_flags flags = options->flags;
    if (file->file_count == FACE_COUNT) {
        if (flags.has_layout && flags.layout != QX_LAYOUT_CUBE_FACES)
            return fail(error, ERROR_USAGE, "%%s names cube-faces, not %s; leave --from out",
                        qx_layout_info(flags.layout)->name) ||
                   fail_in(error, named.name);
        flags.has_layout = true;
        flags.layout = QX_LAYOUT_CUBE_FACES;
    }
    pano->options = *options;
    pano->is_video = format_is_video(file->format);
    return settle(
        pano, recognise(evidence_of(pano), &flags, named_sink(&named), &pano->place, error), error);
}

bool panorama_open(panorama *pano, const char *path, const open_options *options,
                   app_error *error) {
    *pano = (panorama){0};
    if (reader_open(&pano->file, path, &options->file, error) &&
        panorama_place(pano, options, error))
        return true;
    panorama_close(pano);
    return false;
}

bool panorama_hold(panorama *pano, const char *name, frame *pic, const placement *place,
                   app_error *error) {
    *pano = (panorama){.file = {.path = strdup(name),
                                .channels = pic->planes->channels,
                                .depth = depth_of_type(pic->planes->type),
                                .colour = pic->colour},
                       .place = *place,
                       .max_shrink = 1,
                       .held = *pic};
    *pic = (frame){0};
    if (pano->file.path)
        return true;
    panorama_close(pano);
    return fail_memory(error) || fail_in(error, name);
}

static const frame *look_at(void *pic) {
    return pic;
}

static void keep_notice(void *kept, const char *message) {
    error_set(kept, ERROR_NONE, "%s", message);
}

/* Fails if the picture is not the equirect that it was taken for. It is then placed from a peek, so
 * that the result does not depend on how it happened to be read. */
static bool confirm(panorama *pano, frame *pic, app_error *error) {
    named_notices named = {panorama_name(pano), pano->options.file.notices};
    evidence found = evidence_of(pano);
    found.look = look_at;
    found.context = pic;
    placement seen = pano->place;
    app_error remark = {0};
    if (recognise_content(found, &pano->options.flags, (notice_sink){keep_notice, &remark}, &seen,
                          error) &&
        seen.geometry.layout == QX_LAYOUT_EQUIRECT && !seen.stereo) {
        if (*remark.message)
            notify(named_sink(&named), "%s", remark.message);
        pano->place.unseen = false;
        return true;
    }
    pano->has_moved = settle(pano,
                             recognise_content(evidence_of(pano), &pano->options.flags,
                                               named_sink(&named), &pano->place, error),
                             error);
    return pano->has_moved &&
           fail(error, ERROR_SHAPE, "%s: it is no equirect; give --from", named.name);
}

static bool change_to_light(const panorama *pano, const decode_options *options, frame *pic,
                            app_error *error) {
    return !options->as_light ||
           frame_change_type(pic, QX_SAMPLE_F32, (tonemap){0}, options->threads, error) ||
           fail_in(error, panorama_name(pano));
}

bool panorama_gives_rows(const panorama *pano, const decode_options *options) {
    const qx_geometry *part = &pano->place.geometry;
    return !options->as_light && part->width == pano->file.width &&
           part->height == pano->file.height && reader_gives_rows(&pano->file, options);
}

/* Every few pixels of a picture whose rows are dropped, which is enough to recognise it by. */
typedef struct glimpse {
    const decode_options *options;
    frame pic;
    int step, rows;
} glimpse;

static void take_glimpse(void *context, const frame *pic, int rows) {
    glimpse *kept = context;
    const qx_image *small = kept->pic.planes;
    const int step = kept->step;
    for (; kept->rows < small->height && kept->rows * step + step / 2 < rows; kept->rows++)
        for (int x = 0; x < small->width; x++)
            memcpy(qx_pixel_at(small, x, kept->rows),
                   qx_pixel_at(pic->planes, x * step + step / 2, kept->rows * step + step / 2),
                   (size_t)qx_pixel_size(small));
    rows_are_decoded(kept->options, pic, rows);
}

static bool read_and_confirm(panorama *pano, const decode_options *options, frame *pic,
                             app_error *error) {
    const media_reader *file = &pano->file;
    if (!options->drops_rows)
        return reader_read(&pano->file, options, pic, error) && confirm(pano, pic, error);
    const int shrink = options->shrink > 1 ? options->shrink : 1;
    glimpse kept = {options, .step = file->width / shrink / 1024 + 1};
    const qx_image shape = {.width = file->width / shrink / kept.step,
                            .height = file->height / shrink / kept.step,
                            .channels = file->channels,
                            .type = depth_sample_type(file->depth)};
    decode_options watched = *options;
    watched.on_decoded = take_glimpse;
    watched.context = &kept;
    bool ok = (frame_allocate(&kept.pic, shape, error) || fail_in(error, panorama_name(pano))) &&
              reader_read(&pano->file, &watched, pic, error);
    if (ok)
        take_glimpse(&kept, pic, pic->planes->height);
    ok = ok && confirm(pano, &kept.pic, error);
    frame_free(&kept.pic);
    return ok;
}

bool panorama_read(panorama *pano, const decode_options *options, frame *pic, app_error *error) {
    if (pano->held.memory) {
        frame_free(pic);
        *pic = pano->held;
        pano->held = (frame){0};
        return change_to_light(pano, options, pic, error);
    }
    const placement *place = &pano->place;
    const int shrink = options->shrink > 1 ? options->shrink : 1;
    const qx_rect part = {place->left / shrink, place->top / shrink, place->geometry.width / shrink,
                          place->geometry.height / shrink};
    decode_options reading = *options;
    reading.first_row = part.y;
    reading.row_count = place->both_eyes ? 0 : part.height;
    if (!(place->unseen ? read_and_confirm(pano, &reading, pic, error)
                        : reader_read(&pano->file, &reading, pic, error)) ||
        !change_to_light(pano, options, pic, error))
        return false;
    if (pic->plane_count > 0)
        frame_crop(pic, part.x, part.y, part.width, part.height);
    frame_set_layout(pic, place->geometry.layout);
    return true;
}

frame panorama_other_eye(const panorama *pano, const decode_options *options, const frame *pic) {
    const int shrink = options->shrink > 1 ? options->shrink : 1;
    frame other = frame_rows(pic, 0, pic->planes->height);
    for (int i = 0; i < other.plane_count; i++)
        other.planes[i].pixels = qx_pixel_at(
            &other.planes[i], pano->place.to_other_x / shrink / (i ? pic->sampling.step_x : 1),
            pano->place.to_other_y / shrink / (i ? pic->sampling.step_y : 1));
    return other;
}

bool panorama_has_moved(panorama *pano) {
    const bool has_moved = pano->has_moved;
    pano->has_moved = false;
    return has_moved;
}

void panorama_close(panorama *pano) {
    reader_close(&pano->file);
    frame_free(&pano->held);
    *pano = (panorama){0};
}
