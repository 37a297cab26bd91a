/* Reading: from a codec's pixels to the frame that reader.h promises. */
#include <assert.h>
#include <inttypes.h>

#include "media/reader.h"
#include "pixels/rearrange.h"
#include "pixels/samples.h"
#include "pixels/tonemap.h"
#include "pixels/ycbcr.h"
#include "platform/paths.h"
#include "support/named_notices.h"

/* For a file whose pixels are not yet as `target` wants them. */
static bool decode_and_copy(const open_file *source, const decode_options *options,
                            const qx_image *target, app_error *error) {
    const media_header *header = &source->header;
    const qx_image shape = {.width = header->width / options->shrink,
                            .height = header->height / options->shrink,
                            .channels = header->channels,
                            .type = depth_sample_type(header->depth)};
    frame stored;
    const bool ok = frame_allocate(&stored, shape, error) &&
                    source->codec->decode(source->file, header, options, &stored, error) &&
                    frame_change_type(&stored, target->type, (tonemap){0}, options->threads, error);
    if (ok)
        copy_upright(&stored.planes[0], header->orientation, target);
    frame_free(&stored);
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
    const bool ok = as_stored ? source->codec->decode(source->file, header, &options, part, error)
                              : decode_and_copy(source, &options, target, error);
    return (input_check(source->file, error) && ok) || fail_in(error, named.name);
}

static bool read_still(const media_reader *reader, const decode_options *options, frame *pic,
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
    if (options->on_decoded)
        options->on_decoded(options->context, pic, 0);
    const int rows = shape.height / reader->file_count;
    for (int i = 0; i < reader->file_count; i++) {
        const frame part = frame_rows(pic, i * rows, rows);
        if (!decode_file(&reader->files[i], *options, &part, error))
            return false;
    }
    if (colours_sky && !colour_sky(pic, &reader->sky, notices, error))
        return fail_in(error, input_name(reader->path));
    const uint64_t faults = pic->planes->type == QX_SAMPLE_F32 ? make_finite(pic->planes) : 0;
    if (faults)
        notify(notices,
               "%" PRIu64 " samples were NaN or infinite, and are replaced: infinity by the "
               "brightest finite value, the others by 0",
               faults);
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
    return (options->planes || !pic->sampling.planes || planes_to_rgb(pic, options, error)) &&
           frame_turn_upright(pic, source->header.orientation, error);
}

bool reader_read(media_reader *reader, const decode_options *options, frame *pic,
                 app_error *error) {
    decode_options settled = *options;
    settled.shrink = options->shrink > 1 ? options->shrink : 1;
    assert(reader->max_shrink % settled.shrink == 0);
    assert(!options->planes || (reader->sampling.planes && settled.shrink == 1));
    named_notices named = {input_name(reader->path), options->notices};
    if (!format_is_video(reader->format))
        return read_still(reader, &settled, pic, named_sink(&named), error);
    settled.notices = named_sink(&named);
    return read_video(reader, &settled, pic, error) || fail_in(error, named.name);
}
