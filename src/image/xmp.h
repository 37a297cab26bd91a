/* XMP packets. */
#pragma once

#include "image/codec.h"

typedef struct xmp_content {
    tag_set tags;
    picture_credits credits;
    byte_block carried; /* as carried_metadata.xmp */
} xmp_content;

/* Adds to `content`, whose credits and block the caller frees, even after a failure. A malformed
 * packet is a notice, and gives what came before the fault. */
bool xmp_read(byte_block packet, xmp_content *content, notice_sink notices, app_error *error);

/* Makes a packet, with a zero byte after it, or none if there is nothing to say. */
bool xmp_write(const tag_set *tags, byte_block carried, byte_block *packet, app_error *error);
