#include "pipeline/save.h"

#include "pixels/tonemap.h"
#include "platform/paths.h"
#include "recognise/recognise.h"

bool write_placed(media_writer *writer, const frame *pic, placement place, app_error *error) {
    const qx_image *image = pic->planes;
    place.geometry =
        (qx_geometry){.layout = image->layout, .width = image->width, .height = image->height};
    if (!writer->codec)
        writer->options.tags = tags_for_output(&place);
    const int count = faces_in_files(image->layout), rows = image->height / count;
    frame faces[FACE_COUNT];
    for (int i = 0; i < count; i++)
        faces[i] = frame_rows(pic, i * rows, rows);
    return writer_write(writer, (frame_set){faces, count, 1}, error);
}

bool save_frame(frame *pic, const char *path, writer_options options, app_error *error) {
    options.depth = format_nearest_depth(options.format, depth_of_type(pic->planes->type));
    if (!frame_change_type(pic, depth_sample_type(options.depth), (tonemap){0}, options.threads,
                           error))
        return fail_in(error, output_name(path));
    media_writer writer = writer_for(path, options);
    const bool saved = write_placed(&writer, pic, (placement){.stored = QX_NO_ROTATION}, error) &&
                       writer_finish(&writer, error);
    writer_close(&writer);
    return saved;
}
