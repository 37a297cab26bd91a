#include "pipeline/panorama.h"

#include <string.h>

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
           (place->left | place->top | width | height) % shrink == 0 &&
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
        sampling.planes && (pano->is_video ? faces_hold_chroma(&place->geometry, sampling)
                                           : is_whole && pano->max_shrink > 1);
}

bool faces_hold_chroma(const qx_geometry *geometry, plane_sampling sampling) {
    const qx_rect face = qx_face_rect(geometry, 0);
    return face.width % sampling.step_x == 0 && face.height % sampling.step_y == 0;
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
    const evidence found = {file->width, file->height, file->pixel_aspect, &file->tags};
    if (!recognise(found, &flags, named_sink(&named), &pano->place, error))
        return fail_in(error, named.name);
    pano->is_video = format_is_video(file->format);
    find_shortcuts(pano);
    return true;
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

bool panorama_read(panorama *pano, const decode_options *options, frame *pic, app_error *error) {
    if (pano->held.memory) {
        frame_free(pic);
        *pic = pano->held;
        pano->held = (frame){0};
        return true;
    }
    if (!reader_read(&pano->file, options, pic, error))
        return false;
    const placement *place = &pano->place;
    const int shrink = options->shrink > 1 ? options->shrink : 1;
    if (pic->plane_count > 0)
        frame_crop(pic, place->left / shrink, place->top / shrink, place->geometry.width / shrink,
                   place->geometry.height / shrink);
    frame_set_layout(pic, place->geometry.layout);
    return true;
}

void panorama_close(panorama *pano) {
    reader_close(&pano->file);
    frame_free(&pano->held);
    *pano = (panorama){0};
}
