/* Any bytes, as a video's container. Adding a box to one must add just that much. */
#include "fuzz.h"
#include "media/video/boxes.h"

static track_boxes read_first_track(FILE *stream) {
    app_error error;
    track_boxes found;
    require(fseek(stream, 0, SEEK_SET) == 0);
    input_file *file = input_open("input", stream, &error);
    require(file);
    container_is_cut_short(file);
    require(read_track_boxes(file, 0, &found, &error));
    input_close(file);
    return found;
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    FILE *stream = fmemopen(NULL, size + 256, "w+");
    require(stream && fwrite(bytes, 1, size, stream) == size);
    track_boxes found = read_first_track(stream);
    require(found.spherical_v1.size <= size);
    block_free(&found.spherical_v1);
    uint8_t xml[] = "<xml/>";
    app_error error;
    if (add_boxes(stream, (byte_block){xml, sizeof xml}, (byte_block){0}, &error))
        require(ftello(stream) == (off_t)(size + 24 + sizeof xml));
    fclose(stream);
    return 0;
}
