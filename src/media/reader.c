/* Opening: from a path to headers and metadata. reader_decode.c has the pixels. */
#include "media/reader.h"

#include <stdlib.h>
#include <string.h>

#include "media/carry.h"
#include "pixels/rearrange.h"
#include "pixels/samples.h"
#include "platform/hush.h"
#include "platform/paths.h"
#include "support/named_notices.h"
#include "support/text.h"

static header_options limits_of(const reader_options *options, notice_sink notices) {
    return (header_options){
        pixel_limit(options), notices,          options->sky.column, options->count_frames,
        options->to_play,     options->threads, options->level,      options->sky.keep_values};
}

static bool check_level(const media_format *format, int level, app_error *error) {
    return level == 0 || format_is_texture(format) ||
           fail(error, ERROR_USAGE, "--level is for KTX2 and DDS textures; leave it out for %s",
                format->name);
}

static bool read_header(open_file *source, const header_options *options, app_error *error) {
    if (source->format->is_noisy)
        hush_begin();
    const bool ok = source->codec->read_header(source->file, options, &source->header, error);
    if (source->format->is_noisy)
        hush_end();
    source->header.colour.is_video = format_is_video(source->format);
    return ok;
}

/* PQ and HLG are read as the light that they stand for. */
static sample_depth depth_as_read(const media_header *header) {
    return transfer_is_hdr(header->colour.transfer) ? DEPTH_FLOAT : header->depth;
}

static bool open_one(open_file *source, const reader_options *options, carried_metadata *carried,
                     app_error *error) {
    named_notices named = {input_name(source->path), options->notices};
    const header_options limits = limits_of(options, named_sink(&named));
    source->file = input_open(source->path, options->stream, error);
    if (!source->file)
        return fail_in(error, named.name);
    const bool ok = (source->format = format_of_file(source->file, error)) &&
                    check_level(source->format, options->level, error) &&
                    (source->codec = format_codec(source->format, error)) &&
                    read_header(source, &limits, error) &&
                    metadata_gather(source->file, &source->header, carried, limits.notices, error);
    if (ok && !format_is_video(source->format))
        input_size(source->file); /* so that the caller may close its stream */
    /* A fault of the disk's is the cause of whatever the codec made of it. */
    return (input_check(source->file, error) && ok) || fail_in(error, named.name);
}

static void close_one(open_file *source) {
    if (source->header.state)
        source->codec->close_input(source->header.state);
    header_free(&source->header);
    input_close(source->file);
    free(source->path);
}

/* Faces may differ in kind, as when an optimiser has made a plain floor grey. */
static void widen(media_reader *reader, const media_header *header) {
    const bool colour = reader->channels >= 3 || header->channels >= 3;
    const bool alpha = qx_has_alpha(reader->channels) || qx_has_alpha(header->channels);
    reader->channels = (colour ? 3 : 1) + alpha;
    const sample_depth depth = depth_as_read(header);
    if (depth != reader->depth && reader->depth != DEPTH_AUTO &&
        (depth == DEPTH_HALF || reader->depth == DEPTH_HALF))
        reader->depth = DEPTH_FLOAT;
    else if (depth > reader->depth)
        reader->depth = depth;
}

static bool open_face(media_reader *reader, int face, const reader_options *options,
                      app_error *error) {
    open_file *source = &reader->files[face];
    carried_metadata unused = {0};
    const bool ok = open_one(source, options, face == 0 ? &reader->carried : &unused, error);
    carried_free(&unused);
    if (!ok)
        return false;
    if (format_is_video(source->format))
        return fail(error, ERROR_UNSUPPORTED, "cube faces must be stills; join the videos first") ||
               fail_in(error, source->path);
    const int width = source->header.width, height = source->header.height;
    const int side = reader->files[0].header.width;
    if (width != height || width != side)
        return fail(error, ERROR_SHAPE,
                    "%d x %d is not %d x %d; cube faces must be squares of one size", width, height,
                    side, side) ||
               fail_in(error, source->path);
    widen(reader, &source->header);
    return true;
}

static bool open_faces(media_reader *reader, const reader_options *options, app_error *error) {
    char *paths[FACE_COUNT] = {0};
    bool ok = find_face_paths(reader->path, paths, error);
    reader->channels = 1;
    for (int face = 0; face < FACE_COUNT; face++) {
        reader->files[face].path = paths[face];
        ok = ok && open_face(reader, face, options, error);
    }
    if (!ok)
        return false;
    /* A face's own bearing is not the front's. */
    tag_set_text(&reader->files[0].header.tags, TAG_DIRECTION, "");
    reader->width = reader->files[0].header.width;
    reader->height = FACE_COUNT * reader->width;
    media_header stack;
    const header_options limits = limits_of(options, options->notices);
    return header_set_size(&stack, reader->width, reader->height, &limits, error) ||
           fail_in(error, reader->path);
}

static bool open_single(media_reader *reader, const reader_options *options, app_error *error) {
    if (!(reader->files[0].path = strdup(reader->path)))
        return fail_memory(error) || fail_in(error, reader->path);
    if (!open_one(reader->files, options, &reader->carried, error))
        return false;
    const media_header *header = &reader->files[0].header;
    const bool turns = orientation_turns(header->orientation);
    const bool colours_sky = header->sky_column && !options->sky.keep_values;
    reader->width = turns ? header->height : header->width;
    reader->height = turns ? header->width : header->height;
    reader->pixel_aspect =
        turns && header->pixel_aspect > 0 ? 1 / header->pixel_aspect : header->pixel_aspect;
    reader->channels = colours_sky ? 4 : header->channels;
    reader->depth = colours_sky ? DEPTH_8 : depth_as_read(header);
    /* A still's planes are worth having only while they can be used where they are decoded. */
    if (header->orientation == 1 || format_is_video(reader->files[0].format))
        reader->sampling = upright_sampling(header->sampling, header->orientation);
    return true;
}

/* A VR180 photo has its right eye inside its XMP. Other photos keep other pictures there, and have
 * no Photo Sphere tags. The two are read as one picture, with the left eye on top. */
static void open_second_eye(media_reader *reader, const reader_options *options) {
    media_header *left = &reader->files[0].header;
    if (!left->second_picture.size)
        return;
    if (!has_tag(&left->tags, TAG_CROP_WIDTH) && !has_tag(&left->tags, TAG_PROJECTION_TYPE)) {
        extras_add(&left->extras, EXTRA_CONTENT, "second picture, in XMP");
        return;
    }
    open_file *right = &reader->files[1];
    const reader_options quiet = {
        .max_pixels = options->max_pixels,
        .stream = fmemopen(left->second_picture.bytes, left->second_picture.size, "rb")};
    carried_metadata unused = {0};
    app_error error;
    const bool usable =
        quiet.stream && (right->path = strdup(reader->path)) &&
        open_one(right, &quiet, &unused, &error) && !format_is_video(right->format) &&
        right->header.width == left->width && right->header.height == left->height &&
        right->header.channels == left->channels && right->header.depth == left->depth;
    carried_free(&unused);
    if (quiet.stream)
        fclose(quiet.stream);
    block_free(&left->second_picture);
    if (!usable) {
        close_one(right);
        notify(options->notices,
               "%s: the right eye in its XMP is damaged, or unlike the left, and is ignored",
               input_name(reader->path));
        return;
    }
    right->header.orientation = left->orientation;
    reader->file_count = 2;
    reader->height *= 2;
    reader->sampling = (plane_sampling){0};
    tag_set_text(&left->tags, TAG_STEREO, "top-bottom");
}

const media_header *reader_layered(const media_reader *reader) {
    return reader->file_count == 1 ? &reader->files->header : NULL;
}

/* Half floats end just below 16 stops. */
static void apply_gain(media_reader *reader) {
    const media_header *header = reader_layered(reader);
    if (!header || !(reader->gain = header_find_layer(header, LAYER_GAIN)))
        return;
    const float *high = reader->gain->gain.high;
    reader->depth = fmaxf(fmaxf(high[0], high[1]), high[2]) < 15 ? DEPTH_HALF : DEPTH_FLOAT;
    reader->sampling = (plane_sampling){0};
}

static bool can_shrink(const media_reader *reader, int shrink) {
    for (int i = 0; i < reader->file_count; i++) {
        const media_header *header = &reader->files[i].header;
        if (reader->gain || shrink > header->max_shrink || header->width % shrink ||
            header->height % shrink)
            return false;
    }
    return true;
}

bool reader_open(media_reader *reader, const char *path, const reader_options *options,
                 app_error *error) {
    const int count = !options->stream && is_face_pattern(path) ? FACE_COUNT : 1;
    *reader = (media_reader){.path = strdup(path),
                             .max_shrink = 1,
                             .file_count = count,
                             .files = calloc(FACE_COUNT, sizeof *reader->files),
                             .as_planes = options->as_planes,
                             .sky = options->sky};
    if (!(reader->path && reader->files
              ? (count > 1 ? open_faces : open_single)(reader, options, error)
              : fail_memory(error) || fail_in(error, path))) {
        reader_close(reader);
        return false;
    }
    if (count == 1)
        open_second_eye(reader, options);
    const media_header *first = &reader->files[0].header;
    reader->format = reader->files[0].format;
    reader->colour = first->colour;
    reader->video = first->video;
    reader->texture = first->texture;
    reader->tags = first->tags;
    if (!options->no_gain)
        apply_gain(reader);
    while (can_shrink(reader, 2 * reader->max_shrink))
        reader->max_shrink *= 2;
    return true;
}

static void name_layer(const picture_layer *layer, text_buffer *channels, extra_list *lost) {
    if (layer->kind == LAYER_GAIN)
        extras_add(lost, EXTRA_CONTENT, "gain map, and so its HDR, which JPEG and OpenEXR keep");
    for (int c = 0; c < 3 && *layer->names[c]; c++) {
        text_add(channels, channels->size ? ", " : "");
        text_add(channels, layer->names[c]);
    }
}

void reader_name_losses(const media_reader *reader, const output_layer *kept, int kept_count,
                        strip_level strip, notice_sink notices) {
    extra_list lost = {.is_complete = true};
    for (int i = 0; i < reader->file_count; i++) {
        const media_header *header = &reader->files[i].header;
        text_buffer channels = {0};
        for (int k = 0; k < header->layer_count; k++) {
            bool is_kept = &header->layers[k] == reader->gain;
            for (int n = 0; n < kept_count; n++)
                is_kept |= kept[n].about == &header->layers[k];
            if (!is_kept)
                name_layer(&header->layers[k], &channels, &lost);
        }
        if (channels.size)
            extras_add(&lost, EXTRA_CONTENT, "channels %s", channels.text);
        free(channels.text);
        for (int k = 0; k < header->extras.count; k++)
            extras_add(&lost, header->extras.items[k].kind, "%s", header->extras.items[k].words);
        lost.has_more |= header->extras.has_more;
        lost.is_complete &= header->extras.is_complete && !channels.failed;
    }
    extras_notify(&lost, strip != STRIP_ALL, notices);
}

void reader_close(media_reader *reader) {
    for (int i = 0; reader->files && i < reader->file_count; i++)
        close_one(&reader->files[i]);
    frame_free(&reader->peeked);
    free(reader->files);
    free(reader->path);
    carried_free(&reader->carried);
    *reader = (media_reader){0};
}
