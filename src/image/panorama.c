#include "image/panorama.h"

#include <stdlib.h>
#include <string.h>

#include "image/metadata.h"
#include "image/named_notices.h"
#include "image/placement.h"
#include "image/rearrange.h"
#include "image/source.h"
#include "resample/pixels.h"

static header_options limits_of(const open_options *options, notice_sink notices) {
    return (header_options){pixel_limit(options), notices, options->sky.column};
}

static bool open_file(source_file *source, const open_options *options, carried_metadata *carried,
                      app_error *error) {
    named_notices named = {input_name(source->path), options->notices};
    const header_options limits = limits_of(options, named_sink(&named));
    source->file = input_open(source->path, options->stream, error);
    if (!source->file)
        return fail_in(error, named.name);
    const bool ok = (source->format = format_of_file(source->file, error)) &&
                    (source->codec = format_codec(source->format, error)) &&
                    source->codec->read_header(source->file, &limits, &source->header, error) &&
                    metadata_gather(&source->header, carried, limits.notices, error);
    if (ok)
        input_size(source->file); /* so that the caller may close its stream */
    /* A fault of the disk's is the cause of whatever the codec made of it. */
    return (input_check(source->file, error) && ok) || fail_in(error, named.name);
}

static qx_geometry upright_size(const image_header *header) {
    const bool turns = orientation_turns(header->orientation);
    return (qx_geometry){.width = turns ? header->height : header->width,
                         .height = turns ? header->width : header->height};
}

/* Faces may differ in kind, as when an optimiser has made a plain floor grey. */
static void widen(panorama *pano, const image_header *header) {
    const bool colour = pano->channels >= 3 || header->channels >= 3;
    const bool alpha = qx_has_alpha(pano->channels) || qx_has_alpha(header->channels);
    pano->channels = (colour ? 3 : 1) + alpha;
    if (header->depth != pano->depth && pano->depth != DEPTH_AUTO &&
        (header->depth == DEPTH_HALF || pano->depth == DEPTH_HALF))
        pano->depth = DEPTH_FLOAT;
    else if (header->depth > pano->depth)
        pano->depth = header->depth;
}

static bool open_face(panorama *pano, int face, const open_options *options, app_error *error) {
    source_file *source = &pano->source->files[face];
    const source_file *first = &pano->source->files[0];
    carried_metadata unused = {0};
    const bool ok = open_file(source, options, face == 0 ? &pano->carried : &unused, error);
    carried_free(&unused);
    if (!ok)
        return false;
    const int width = source->header.width, height = source->header.height;
    if (width != height || width != first->header.width) {
        error_set(error, ERROR_SHAPE,
                  "%d x %d is not %d x %d; cube faces must be squares of one size", width, height,
                  first->header.width, first->header.width);
        return fail_in(error, source->path);
    }
    widen(pano, &source->header);
    return true;
}

static bool open_faces(panorama *pano, const open_options *options, app_error *error) {
    struct panorama_source *source = pano->source;
    char *paths[FACE_COUNT] = {0};
    bool ok = find_face_paths(source->path, paths, error);
    source->count = FACE_COUNT;
    pano->channels = 1;
    for (int face = 0; face < FACE_COUNT; face++) {
        source->files[face].path = paths[face];
        ok = ok && open_face(pano, face, options, error);
    }
    if (!ok)
        return false;
    const int side = source->files[0].header.width;
    pano->geometry = (qx_geometry){.width = side, .height = FACE_COUNT * side};
    image_header stack;
    const header_options limits = limits_of(options, options->notices);
    return header_set_size(&stack, side, pano->geometry.height, &limits, error) ||
           fail_in(error, source->path);
}

static bool open_single(panorama *pano, const open_options *options, app_error *error) {
    source_file *source = &pano->source->files[0];
    pano->source->count = 1;
    if (!(source->path = strdup(pano->source->path)))
        return fail_memory(error) || fail_in(error, pano->source->path);
    if (!open_file(source, options, &pano->carried, error))
        return false;
    pano->geometry = upright_size(&source->header);
    pano->source->sky = options->sky;
    pano->source->colours_sky = source->header.sky_column && !options->sky.keep_values;
    pano->channels = pano->source->colours_sky ? 4 : source->header.channels;
    pano->depth = pano->source->colours_sky ? DEPTH_8 : source->header.depth;
    return true;
}

static bool place(panorama *pano, const open_options *options, app_error *error) {
    named_notices named = {input_name(pano->source->path), options->notices};
    open_options placing = *options;
    placing.notices = named_sink(&named);
    if (pano->source->count == FACE_COUNT) {
        if (options->has_layout && options->layout != QX_LAYOUT_CUBE_FACES) {
            error_set(error, ERROR_USAGE, "%%s names cube-faces, not %s; leave --from out",
                      qx_layout_info(options->layout)->name);
            return fail_in(error, named.name);
        }
        placing.has_layout = true;
        placing.layout = QX_LAYOUT_CUBE_FACES;
    }
    return place_panorama(pano, &pano->source->files[0].header.tags, &placing, error) ||
           fail_in(error, named.name);
}

/* A shrunk picture must still have its layout's shape, with every face on whole pixels. The padding
 * of eac is a fixed number of pixels, so it has none. */
static bool can_shrink(const panorama *pano, int shrink) {
    const qx_geometry *geometry = &pano->geometry;
    for (int i = 0; i < pano->source->count; i++) {
        const image_header *header = &pano->source->files[i].header;
        if (shrink > header->max_shrink || header->width % shrink || header->height % shrink)
            return false;
    }
    return pano->border % shrink == 0 && geometry->layout != QX_LAYOUT_EAC &&
           qx_layout_info(geometry->layout)
               ->fits(geometry->width / shrink, geometry->height / shrink);
}

static void find_shortcuts(panorama *pano) {
    const image_header *header = &pano->source->files[0].header;
    pano->max_shrink = 1;
    while (can_shrink(pano, 2 * pano->max_shrink))
        pano->max_shrink *= 2;
    /* Chroma planes are the picture shrunk by 2. */
    pano->has_planes = pano->source->count == 1 && header->has_planes && header->orientation == 1 &&
                       pano->border == 0 && pano->max_shrink > 1;
}

bool panorama_open(panorama *pano, const char *path, const open_options *options,
                   app_error *error) {
    *pano = (panorama){.source = calloc(1, sizeof *pano->source)};
    bool ok = pano->source && (pano->source->path = strdup(path));
    if (!ok)
        (void)(fail_memory(error) || fail_in(error, path));
    else if (!options->stream && is_face_pattern(path))
        ok = open_faces(pano, options, error);
    else
        ok = open_single(pano, options, error);
    if (!ok || !place(pano, options, error)) {
        panorama_close(pano);
        return false;
    }
    pano->format = pano->source->files[0].format->name;
    find_shortcuts(pano);
    return true;
}

const char *panorama_input_path(const panorama *pano, int index) {
    return index < pano->source->count ? pano->source->files[index].path : NULL;
}

void panorama_close(panorama *pano) {
    struct panorama_source *source = pano->source;
    for (int i = 0; source && i < source->count; i++) {
        free(source->files[i].path);
        input_close(source->files[i].file);
        header_free(&source->files[i].header);
    }
    if (source)
        free(source->path);
    free(source);
    carried_free(&pano->carried);
    *pano = (panorama){0};
}
