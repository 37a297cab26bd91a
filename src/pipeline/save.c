#include "pipeline/save.h"

#include "pipeline/mips.h"
#include "pixels/tonemap.h"
#include "platform/paths.h"
#include "recognise/recognise.h"

bool write_levels(media_writer *writer, const frame *levels, int count, placement place,
                  app_error *error) {
    place.geometry = qx_geometry_of(levels->planes);
    if (!writer->codec) {
        writer->options.tags = tags_for_output(&place);
        writer->options.pose.has_heading = place.has_heading;
        writer->options.pose.heading = place.heading;
    }
    const int faces = faces_in_files(place.geometry.layout);
    frame parts[MAX_TEXTURE_LEVELS * FACE_COUNT];
    for (int i = 0; i < count * faces; i++) {
        const int rows = levels[i / faces].planes->height / faces;
        parts[i] = frame_rows(&levels[i / faces], i % faces * rows, rows);
    }
    return writer_write(writer, (frame_set){parts, faces, count}, error);
}

bool write_placed(media_writer *writer, const frame *pic, placement place, qx_filter fit,
                  app_error *error) {
    if (!format_is_texture(writer->options.format))
        return write_levels(writer, pic, 1, place, error);
    const qx_layout_class *layout = qx_layout_info(pic->planes->layout);
    const bool on_sphere = layout->from_dir && layout->padding == 0 && place.border == 0;
    if (fit && !on_sphere)
        notify(writer->options.notices,
               "%s: with --border only the first level is fitted, and its mips are plain",
               output_name(writer->path));
    mip_chain chain;
    const bool written = (mips_build(pic, on_sphere, fit, writer->options.threads, &chain, error) ||
                          fail_in(error, output_name(writer->path))) &&
                         write_levels(writer, chain.levels, chain.count, place, error);
    mips_free(&chain);
    return written;
}

bool save_frame(frame *pic, const char *path, writer_options options, app_error *error) {
    options.depth = format_nearest_depth(options.format, depth_of_type(pic->planes->type));
    if (!frame_change_type(pic, depth_sample_type(options.depth), (tonemap){0}, options.threads,
                           error))
        return fail_in(error, output_name(path));
    media_writer writer = writer_for(path, options);
    const bool saved = write_placed(&writer, pic, (placement){.stored = QX_NO_ROTATION},
                                    QX_FILTER_DEFAULT, error) &&
                       writer_finish(&writer, error);
    writer_close(&writer);
    return saved;
}
