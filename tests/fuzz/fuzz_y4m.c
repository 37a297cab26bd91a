/* Any bytes, as a video. A header that is read must be written back as one that reads the same. */
#include "convert/y4m.h"
#include "fuzz.h"

static void check_rewritten(const y4m_header *header) {
    char line[256];
    FILE *stream = fmemopen(line, sizeof line, "w+");
    y4m_header again;
    app_error error;
    require(stream && y4m_write_header(stream, header, &error));
    require(fseek(stream, 0, SEEK_SET) == 0 && y4m_read_header(stream, &again, &error));
    require(again.width == header->width && again.height == header->height &&
            again.sampling == header->sampling && again.rate[0] == header->rate[0] &&
            again.range == header->range);
    fclose(stream);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    FILE *stream = open_bytes(bytes, size);
    y4m_header header;
    app_error error;
    if (y4m_starts(stream) && y4m_read_header(stream, &header, &error) && header.width <= 256 &&
        header.height <= 256) {
        check_rewritten(&header);
        uint8_t *frame = malloc(y4m_frame_size(&header));
        for (bool ended = false; !ended;)
            if (!y4m_read_frame(stream, &header, frame, &ended, &error))
                break;
        free(frame);
    }
    fclose(stream);
    return 0;
}
