#include "media/writer.h"

#include <assert.h>
#include <errno.h>
#include <stdlib.h>

#include "media/carry.h"
#include "pixels/rearrange.h"
#include "pixels/samples.h"
#include "platform/paths.h"

/* Returns memory to free, or null after a failure. */
static char *path_of_file(const char *path, int index, int count, app_error *error) {
    if (count > 1 && !strstr(path, "%s")) {
        error_set(error, ERROR_USAGE, "%s: six faces need a %%s in the name, as in face_%%s.png",
                  path);
        return NULL;
    }
    char *own = count > 1 ? face_output_path(path, index) : strdup(path);
    if (!own)
        (void)(fail_memory(error) || fail_in(error, path));
    return own;
}

bool writer_check(const char *path, const media_format *format, int width, int height, int faces,
                  const media_reader *input, app_error *error) {
    bool usable = format_check_size(format, width, height, error) || fail_in(error, path);
    faces = format_is_texture(format) ? 1 : faces;
    for (int face = 0; face < faces && usable; face++) {
        char *own = path_of_file(path, face, faces, error);
        usable = own;
        for (int i = 0; usable && input && i < input->file_count; i++)
            usable = check_distinct(input->files[i].path, own, error);
        usable = usable && output_check(own, error);
        free(own);
    }
    return usable;
}

/* Grey becomes RGB in a format that has none. */
static int channels_in(const media_format *format, const frame *pic) {
    const int channels = pic->planes[0].channels;
    return channels < 3 && !(format->holds & HOLDS_GREY) ? channels + 2 : channels;
}

/* A video's other streams go along only between formats of one codec. */
static void attach_source(media_writer *writer) {
    const media_reader *source = writer->options.source;
    encode_options *encoding = &writer->encoding;
    encoding->video = source->video;
    if (writer->options.format->holds & source->format->holds & HOLDS_STREAMS)
        encoding->others = source->files->file;
    else if (*source->video.others)
        notify(encoding->notices, "%s cannot hold the input's %s; MP4 or Matroska can",
               encoding->format, source->video.others);
}

static bool spread(media_writer *writer, const frame *pic, app_error *error) {
    const writer_options *options = &writer->options;
    frame written = *pic;
    written.planes[0].channels =
        options->own && options->own->kind == LAYER_INDICES ? 3 : channels_in(options->format, pic);
    return metadata_spread(options->carried ? options->carried : &(carried_metadata){0},
                           options->format, &written, &writer->encoding, error);
}

/* Each face is a photo that looks its own way. Straight up and down have no bearing. What there is
 * to say of the metadata has been said. */
static bool turn_to_face(media_writer *writer, int face, const frame *pic, app_error *error) {
    static const double turns[FACE_COUNT][2] = {{90, 0},  {270, 0}, {0, 90},
                                                {0, -90}, {0, 0},   {180, 0}};
    const picture_pose *front = &writer->options.pose;
    encode_options *encoding = &writer->encoding;
    metadata_release(encoding);
    encoding->pose = (picture_pose){front->has_heading && turns[face][1] == 0,
                                    front->heading + turns[face][0], turns[face][1], 90};
    encoding->notices = (notice_sink){0};
    const bool ok = spread(writer, pic, error);
    encoding->notices = named_sink(&writer->notices);
    return ok || fail_in(error, writer->notices.name);
}

static bool describe(media_writer *writer, const frame *pic, app_error *error) {
    const writer_options *options = &writer->options;
    const media_format *format = options->format;
    const qx_image *image = &pic->planes[0];
    writer->notices = (named_notices){output_name(writer->path), options->notices};
    writer->encoding =
        (encode_options){.format = format->name,
                         .depth = options->depth ? options->depth : depth_of_type(image->type),
                         .quality = options->quality ? options->quality : 90,
                         .threads = options->threads,
                         .tags = options->tags,
                         .notices = named_sink(&writer->notices),
                         .texels = options->texels,
                         .baked = options->baked,
                         .settings = options->video,
                         .pose = options->pose,
                         .own = options->own,
                         .layer_count = options->layer_count,
                         .strip = !options->carried      ? STRIP_ALL
                                  : options->no_location ? STRIP_LOCATION
                                                         : STRIP_NOTHING};
    assert(depth_sample_type(writer->encoding.depth) == image->type);
    assert(format->depths & 1u << writer->encoding.depth);
    assert(!qx_has_alpha(image->channels) || format_has_alpha(format));
    assert(pic->sampling.planes ? format->holds & HOLDS_PLANES : !format_is_video(format));
    if (options->source)
        attach_source(writer);
    return (writer->codec = format_codec(format, error)) &&
           format_check_size(format, image->width, image->height, error) &&
           spread(writer, pic, error);
}

static bool start(media_writer *writer, frame_set set, app_error *error) {
    if (!describe(writer, set.frames, error))
        return fail_in(error, writer->notices.name);
    writer->file_count = format_is_texture(writer->options.format) ? 1 : set.faces;
    bool ok = true;
    for (int i = 0; ok && i < writer->file_count; i++) {
        char *path = path_of_file(writer->path, i, writer->file_count, error);
        ok = path && output_open(&writer->files[i], path, error) &&
             (!writer->options.format->seeks || output_make_seekable(&writer->files[i], error));
        free(path);
    }
    return ok;
}

/* A fault of the disk's is the cause of whatever the codec made of it. */
static bool check_written(const media_writer *writer, int index, bool ok, app_error *error) {
    if (ferror(writer->files[index].stream))
        return output_fail(&writer->files[index], errno, error);
    return ok || fail_in(error, writer->notices.name);
}

static bool encode_still(const media_writer *writer, const frame *pic, FILE *stream,
                         app_error *error) {
    qx_image shape = pic->planes[0];
    shape.channels = channels_in(writer->options.format, pic);
    if (shape.channels == pic->planes[0].channels)
        return writer->codec->encode(pic, &writer->encoding, stream, error);
    frame coloured;
    if (!frame_allocate(&coloured, shape, error))
        return false;
    copy_upright(pic->planes, 1, coloured.planes);
    const bool ok = writer->codec->encode(&coloured, &writer->encoding, stream, error);
    const int fault = errno;
    frame_free(&coloured);
    errno = fault;
    return ok;
}

static bool write_to_file(media_writer *writer, int index, const frame *pic, app_error *error) {
    const writer_options *options = &writer->options;
    FILE *stream = writer->files[index].stream;
    if (format_is_video(options->format))
        return check_written(
            writer, index,
            writer->codec->write_frame(&writer->state, pic, &writer->encoding, stream, error),
            error);
    output_layer layers[MAX_LAYERS];
    const int rows = pic->planes->height;
    for (int i = 0; i < options->layer_count; i++)
        layers[i] = (output_layer){options->layers[i].about,
                                   frame_rows(&options->layers[i].pic, index * rows, rows)};
    writer->encoding.layers = layers;
    const bool ok = encode_still(writer, pic, stream, error);
    writer->encoding.layers = NULL;
    return check_written(writer, index, ok, error);
}

bool writer_write(media_writer *writer, frame_set set, app_error *error) {
    const bool is_video = format_is_video(writer->options.format);
    const bool is_texture = format_is_texture(writer->options.format);
    assert((set.levels == 1 || is_texture) &&
           (set.faces == 1 || (set.faces == FACE_COUNT && !is_video)));
    assert(is_video || !writer->codec);
    bool ok = writer->codec || start(writer, set, error);
    if (ok && is_texture)
        return check_written(
            writer, 0,
            writer->codec->encode_set(set, &writer->encoding, writer->files->stream, error), error);
    for (int i = 0; ok && i < set.faces; i++)
        ok = (set.faces == 1 || turn_to_face(writer, i, &set.frames[i], error)) &&
             write_to_file(writer, i, &set.frames[i], error);
    return ok;
}

bool writer_finish(media_writer *writer, app_error *error) {
    assert(writer->file_count > 0);
    return (!format_is_video(writer->options.format) || write_to_file(writer, 0, NULL, error)) &&
           output_commit_all(writer->files, writer->file_count, error);
}

void writer_close(media_writer *writer) {
    if (writer->state)
        writer->codec->close_output(writer->state);
    for (int i = 0; i < writer->file_count; i++)
        output_discard(&writer->files[i]);
    metadata_release(&writer->encoding);
    *writer = (media_writer){0};
}
