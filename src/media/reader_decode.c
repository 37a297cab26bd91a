/* Reading: from a codec's pixels to the frame that reader.h promises. */
#include <assert.h>
#include <inttypes.h>
#include <math.h>

#include "media/reader.h"
#include "pixels/profile.h"
#include "pixels/rearrange.h"
#include "pixels/samples.h"
#include "pixels/tonemap.h"
#include "pixels/ycbcr.h"
#include "platform/hush.h"
#include "platform/paths.h"
#include "support/named_notices.h"

static bool decode(const open_file *source, const decode_options *options, const frame *pic,
                   app_error *error) {
    if (source->format->is_noisy)
        hush_begin();
    const bool ok = source->codec->decode(source->file, &source->header, options, pic, error);
    if (source->format->is_noisy)
        hush_end();
    return ok;
}

/* For a file whose pixels are not yet as `target` wants them. */
static bool decode_and_copy(const open_file *source, const decode_options *options,
                            const qx_image *target, app_error *error) {
    const media_header *header = &source->header;
    const qx_image shape = {.width = header->width / options->shrink,
                            .height = header->height / options->shrink,
                            .channels = header->channels,
                            .type = depth_sample_type(header->depth)};
    const bool is_in_place = header->orientation == 1 && shape.channels == target->channels &&
                             target->type == QX_SAMPLE_F32;
    frame stored;
    bool ok = frame_allocate(&stored, shape, error) && decode(source, options, &stored, error);
    stored.colour = header->colour;
    if (ok && is_in_place)
        ok = frame_linearise(&stored, target, options->threads, error);
    else if (ok &&
             (ok = frame_change_type(&stored, target->type, (tonemap){0}, options->threads, error)))
        copy_upright(&stored.planes[0], header->orientation, target);
    frame_free(&stored);
    return ok;
}

/* Gives it upright, at its own size. The caller frees `pic`, even after a failure. */
static bool decode_layer(const open_file *source, decode_options options, frame *pic,
                         app_error *error) {
    const picture_layer *layer = options.layer;
    named_notices named = {input_name(source->path), options.notices};
    options.notices = named_sink(&named);
    options.shrink = 1;
    options.row_count = 0;
    options.on_decoded = NULL;
    const bool ok = frame_allocate(pic,
                                   (qx_image){.width = layer->width,
                                              .height = layer->height,
                                              .channels = layer->channels,
                                              .type = depth_sample_type(layer->depth)},
                                   error) &&
                    decode(source, &options, pic, error) &&
                    frame_turn_upright(pic, source->header.orientation, error);
    return (input_check(source->file, error) && ok) || fail_in(error, named.name);
}

static bool read_layer(const media_reader *reader, const decode_options *options, frame *pic,
                       app_error *error) {
    assert(options->shrink == 1 && !options->planes);
    frame_free(pic);
    if (!decode_layer(reader->files, *options, pic, error))
        return false;
    if (options->layer->kind == LAYER_INDICES)
        pic->colour = reader->colour;
    qx_image shape = pic->planes[0];
    if (shape.width == reader->width && shape.height == reader->height)
        return true;
    frame stretched;
    shape.width = reader->width;
    shape.height = reader->height;
    if (!frame_allocate(&stretched, shape, error))
        return fail_in(error, input_name(reader->path));
    gain_map_stretch(pic->planes, stretched.planes, options->threads);
    frame_replace(pic, &stretched);
    return true;
}

static bool apply_gain(const media_reader *reader, decode_options options, const frame *pic,
                       app_error *error) {
    frame map;
    float primaries[8];
    options.layer = reader->gain;
    colour_primaries(&pic->colour, primaries);
    const bool ok = decode_layer(reader->files, options, &map, error);
    if (ok)
        gain_map_apply(&reader->gain->gain, map.planes, pic->planes, primaries, options.threads);
    frame_free(&map);
    return ok;
}

static bool decode_file(const open_file *source, decode_options options, const frame *part,
                        app_error *error) {
    const media_header *header = &source->header;
    named_notices named = {input_name(source->path), options.notices};
    options.notices = named_sink(&named);
    const qx_image *target = &part->planes[0];
    const bool as_stored =
        options.planes || (header->orientation == 1 && header->channels == target->channels &&
                           depth_sample_type(header->depth) == target->type);
    const bool ok = as_stored ? decode(source, &options, part, error)
                              : decode_and_copy(source, &options, target, error);
    return (input_check(source->file, error) && ok) || fail_in(error, named.name);
}

static bool read_picture(const media_reader *reader, const decode_options *options, frame *pic,
                         notice_sink notices, app_error *error) {
    const bool colours_sky =
        reader->file_count == 1 && reader->files->header.sky_column && !reader->sky.keep_values;
    const qx_image shape = {.width = reader->width / options->shrink,
                            .height = reader->height / options->shrink,
                            .channels = colours_sky ? 2 : reader->channels,
                            .type = colours_sky ? QX_SAMPLE_F32 : depth_sample_type(reader->depth)};
    frame_free(pic);
    if (!(options->planes
              ? frame_allocate_planes(pic, shape.width, shape.height, reader->sampling, error)
              : frame_allocate(pic, shape, error)))
        return fail_in(error, input_name(reader->path));
    pic->colour = reader->colour;
    rows_are_decoded(options, pic, 0);
    const int rows = shape.height / reader->file_count;
    for (int i = 0; i < reader->file_count; i++) {
        const frame part = frame_rows(pic, i * rows, rows);
        const bool is_wanted =
            options->row_count == 0 || (options->first_row < (i + 1) * rows &&
                                        i * rows < options->first_row + options->row_count);
        if (is_wanted && !decode_file(&reader->files[i], *options, &part, error))
            return false;
    }
    if (colours_sky && !colour_sky(pic, &reader->sky, notices, error))
        return fail_in(error, input_name(reader->path));
    return !reader->gain || apply_gain(reader, *options, pic, error);
}

/* Float rows on their way to `on_decoded`. They are mended in bands of one height, so that the
 * result does not depend on how the decoder's threads took them. */
typedef struct mending {
    const decode_options *options;
    int rows;
    uint64_t faults;
} mending;

static void mend_rows(void *context, const frame *pic, int rows) {
    enum {
        BAND = 32
    };
    mending *work = context;
    while (work->rows + BAND <= rows || (work->rows < rows && rows == pic->planes->height)) {
        const frame band = frame_rows(pic, work->rows, (int)fmin(BAND, rows - work->rows));
        work->faults += make_finite(band.planes);
        work->rows += band.planes->height;
    }
    rows_are_decoded(work->options, pic, work->rows);
}

static bool read_still(const media_reader *reader, const decode_options *options, frame *pic,
                       notice_sink notices, app_error *error) {
    mending work = {.options = options};
    decode_options own = *options;
    const bool in_bands = own.on_decoded && depth_sample_type(reader->depth) == QX_SAMPLE_F32;
    if (in_bands) {
        own.on_decoded = mend_rows;
        own.context = &work;
    }
    if (!(own.layer ? read_layer(reader, &own, pic, error)
                    : read_picture(reader, &own, pic, notices, error)))
        return false;
    if (in_bands)
        mend_rows(&work, pic, pic->planes->height);
    else if (pic->planes->type == QX_SAMPLE_F32)
        work.faults = make_finite(pic->planes);
    if (work.faults)
        notify(notices,
               "%" PRIu64 " samples were NaN or infinite, and are replaced: infinity by the "
               "brightest finite value%s, the others by 0",
               work.faults, in_bands ? " in the rows near it" : "");
    return true;
}

static bool planes_to_rgb(frame *pic, const decode_options *options, app_error *error) {
    int *matrix = &pic->colour.matrix;
    if (pic->plane_count == 3 && (*matrix == CODE_UNSTATED || !ycbcr_knows_matrix(*matrix))) {
        const int usual = ycbcr_usual_matrix(pic->planes->height);
        notify(options->notices, "its colour matrix is %s, and is taken to be %s",
               *matrix == CODE_UNSTATED ? "not stated" : "one that quincunx does not know",
               usual == MATRIX_BT709 ? "BT.709" : "BT.601");
        *matrix = usual;
    }
    return ycbcr_to_rgb(pic, options->threads, error);
}

static bool read_video(media_reader *reader, const decode_options *options, frame *pic,
                       app_error *error) {
    const open_file *source = reader->files;
    const bool read = source->codec->read_frame(source->file, &source->header, options, pic, error);
    if (!input_check(source->file, error) || !read)
        return fail(error, error->kind, "at frame %ld: %s", reader->frames_read + 1,
                    error->message);
    if (pic->plane_count == 0)
        return reader->frames_read > 0 || fail(error, ERROR_DAMAGED, "the video has no frames");
    reader->frames_read++;
    pic->colour = reader->colour;
    return frame_turn_upright(pic, source->header.orientation, error);
}

/* Returns whether the frame that was peeked at is the one that is asked for. */
static bool take_peeked(media_reader *reader, const decode_options *options, frame *pic) {
    if (!reader->peeked.plane_count)
        return false;
    const bool suits =
        format_is_video(reader->format) ||
        (!options->planes && !options->layer && options->shrink == reader->peeked_shrink);
    frame_free(suits ? pic : &reader->peeked);
    *pic = suits ? reader->peeked : *pic;
    reader->peeked = (frame){0};
    return suits;
}

bool reader_gives_rows(const media_reader *reader, const decode_options *options) {
    if (reader->file_count != 1 || !reader->format->gives_rows || reader->gain || options->layer ||
        reader->peek_error.kind)
        return false;
    const int shrink = options->shrink > 1 ? options->shrink : 1;
    const bool is_there = reader->peeked.plane_count && shrink == reader->peeked_shrink;
    return options->planes || (reader->files->header.orientation == 1 && !is_there);
}

bool reader_is_large(const media_reader *reader) {
    return (double)reader->width * reader->height * reader->channels *
               qx_sample_size(depth_sample_type(reader->depth)) >
           48e6;
}

bool reader_read(media_reader *reader, const decode_options *options, frame *pic,
                 app_error *error) {
    decode_options settled = *options;
    settled.shrink = options->shrink > 1 ? options->shrink : 1;
    assert(reader->max_shrink % settled.shrink == 0);
    assert(!options->planes || (reader->sampling.planes && settled.shrink == 1));
    named_notices named = {input_name(reader->path), options->notices};
    if (reader->peek_error.kind) {
        *error = reader->peek_error;
        return false;
    }
    const bool is_there = take_peeked(reader, &settled, pic);
    assert(!is_there || !options->planes || reader->as_planes);
    if (!format_is_video(reader->format))
        return is_there || read_still(reader, &settled, pic, named_sink(&named), error);
    settled.notices = named_sink(&named);
    return ((is_there || read_video(reader, &settled, pic, error)) &&
            (options->planes || !pic->sampling.planes || planes_to_rgb(pic, &settled, error))) ||
           fail_in(error, named.name);
}

/* A still's notices are given only if it will not be decoded again. A video's frame is left as its
 * decoder gives it. */
static bool read_ahead(media_reader *reader, decode_options options, frame *pic, app_error *error) {
    enum {
        ENOUGH = 1536 /* pixels along the longer side, to fit a pair of lenses */
    };
    while (options.shrink < reader->max_shrink &&
           fmax(reader->width, reader->height) >= 2 * ENOUGH * options.shrink)
        options.shrink *= 2;
    reader->peeked_shrink = options.shrink;
    named_notices named = {input_name(reader->path), options.notices};
    if (!format_is_video(reader->format)) {
        options.notices =
            options.shrink > 1 || reader->sampling.planes ? (notice_sink){0} : options.notices;
        return reader_read(reader, &options, pic, error);
    }
    options.planes = reader->as_planes && reader->sampling.planes;
    options.notices = named_sink(&named);
    return read_video(reader, &options, pic, error) || fail_in(error, named.name);
}

const frame *reader_peek(media_reader *reader, int threads, notice_sink notices) {
    if (!reader->peeked_shrink) {
        frame pic = {0};
        app_error error;
        if (!read_ahead(reader,
                        (decode_options){.shrink = 1, .threads = threads, .notices = notices}, &pic,
                        &error)) {
            reader->peek_error = error;
            frame_free(&pic);
        }
        reader->peeked = pic;
    }
    return reader->peeked.plane_count ? &reader->peeked : NULL;
}
