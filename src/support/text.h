/* Text from files, which may be in any state. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "support/utf8.h"

/* A copy to free, as valid UTF-8 that XML can hold, without space at its ends. It stops at a zero
 * byte. A byte that is not UTF-8 is taken as Latin-1. Returns null if there is no memory. */
char *text_clean(const char *text, size_t size);

/* Bytes that grow. After a failed allocation, it ignores what is added. */
typedef struct text_buffer {
    char *text; /* ends with a zero byte, or is null while empty */
    size_t size, capacity;
    bool failed;
} text_buffer;

void text_add_bytes(text_buffer *buffer, const void *bytes, size_t size);
void text_add(text_buffer *buffer, const char *text);
/* As XML character data or an attribute's value. */
void text_add_escaped(text_buffer *buffer, const char *text, size_t size);
void text_cut(text_buffer *buffer, size_t size);
