#include "media/byte_reader.h"

#include <string.h>

void bytes_seek(byte_reader *reader, uint64_t position) {
    if (position >= reader->offset && position - reader->offset <= reader->end) {
        reader->next = position - reader->offset;
    } else {
        reader->offset = position;
        reader->next = reader->end = 0;
    }
}

bool bytes_fill(byte_reader *reader) {
    reader->offset = bytes_position(reader);
    reader->next = 0;
    reader->end = input_read(reader->file, reader->offset, reader->buffer, sizeof reader->buffer);
    return reader->end > 0;
}

size_t bytes_read(byte_reader *reader, void *bytes, size_t size) {
    size_t done = 0;
    while (done < size && (reader->next < reader->end || bytes_fill(reader))) {
        const size_t ready = reader->end - reader->next;
        const size_t count = ready < size - done ? ready : size - done;
        memcpy((uint8_t *)bytes + done, reader->buffer + reader->next, count);
        reader->next += count;
        done += count;
    }
    return done;
}
