/* Any bytes, as a KTX2 or DDS texture: the header, the tags and each level's texels. */
#include <string.h>

#include "fuzz.h"
#include "media/reader.h"
#include "media/signatures.h"

/* Returns how many levels there are. */
static int read_level(const uint8_t *bytes, size_t size, int level) {
    FILE *stream = open_bytes(bytes, size);
    const reader_options options = {.max_pixels = 1 << 14, .level = level, .stream = stream};
    media_reader reader;
    frame pic = {0};
    app_error error = {0};
    int levels = 0;
    if (reader_open(&reader, "input", &options, &error)) {
        levels = reader.texture.levels;
        require(level < levels && reader.texture.scale > 0 &&
                reader.texture.baked.levels <= levels);
        if (reader_read(&reader, &(decode_options){.threads = 1}, &pic, &error))
            require(pic.planes->width == reader.width && pic.planes->height == reader.height);
        reader_close(&reader);
    }
    require(error.kind != ERROR_USAGE && error.kind != ERROR_MEMORY);
    frame_free(&pic);
    fclose(stream);
    return levels;
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    if (size < 12 || !(is_ktx2(bytes) || is_dds(bytes)))
        return 0;
    const int levels = read_level(bytes, size, 0);
    if (levels > 1)
        read_level(bytes, size, levels - 1);
    return 0;
}
