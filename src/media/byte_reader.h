/* Reads an input_file in order, through a buffer. */
#pragma once

#include "platform/input_file.h"

/* Set `file`, and zero the rest. */
typedef struct byte_reader {
    input_file *file;
    uint64_t offset; /* of the buffer's first byte */
    size_t next, end;
    uint8_t buffer[32768];
} byte_reader;

static inline uint64_t bytes_position(const byte_reader *reader) {
    return reader->offset + reader->next;
}

void bytes_seek(byte_reader *reader, uint64_t position);

/* Replaces the buffer with what follows the position. Returns false at the end of the file. */
bool bytes_fill(byte_reader *reader);

/* Returns -1 at the end of the file. */
static inline int bytes_next(byte_reader *reader) {
    return reader->next < reader->end || bytes_fill(reader) ? reader->buffer[reader->next++] : -1;
}

/* Returns the number of bytes read, which is below `size` only at the end of the file. */
size_t bytes_read(byte_reader *reader, void *bytes, size_t size);
