/* Any bytes, as a video. A frame that is read must be written back as one that reads the same. */
#include <string.h>

#include "fuzz.h"
#include "media/reader.h"

static bool open_video(media_reader *reader, FILE *stream, app_error *error) {
    return reader_open(reader, "input", &(reader_options){.max_pixels = 1 << 16, .stream = stream},
                       error);
}

static void check_rewritten(const media_reader *reader, const frame *pic) {
    char *bytes = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&bytes, &size);
    const media_codec *codec = reader->files->codec;
    void *state = NULL;
    app_error error;
    require(stream && codec->write_frame(&state, pic, &(encode_options){.video = reader->video},
                                         stream, &error));
    codec->close_output(state);
    fclose(stream);

    stream = open_bytes((const uint8_t *)bytes, size);
    media_reader again;
    frame copy = {0};
    require(open_video(&again, stream, &error) &&
            reader_read(&again, &(decode_options){.planes = true}, &copy, &error));
    require(again.width == reader->width && again.video.rate.top == reader->video.rate.top &&
            again.colour.range == reader->colour.range &&
            copy.sampling.shift_x == pic->sampling.shift_x &&
            copy.memory_size == pic->memory_size &&
            memcmp(copy.memory, pic->memory, pic->memory_size) == 0);
    frame_free(&copy);
    reader_close(&again);
    fclose(stream);
    free(bytes);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    if (size < 9 || memcmp(bytes, "YUV4MPEG2", 9) != 0)
        return 0;
    FILE *stream = open_bytes(bytes, size);
    media_reader reader;
    app_error error;
    if (open_video(&reader, stream, &error)) {
        frame pic = {0};
        /* As planes and as RGB, in turn. */
        for (decode_options options = {.planes = true, .threads = 1};
             reader_read(&reader, &options, &pic, &error) && pic.plane_count > 0;
             options.planes = !options.planes)
            if (options.planes)
                check_rewritten(&reader, &pic);
        frame_free(&pic);
        reader_close(&reader);
    }
    fclose(stream);
    return 0;
}
