/* XMP packets, and the XML of Spherical Video V1, which is like a small one. */
#pragma once

#include "metadata/credits.h"
#include "metadata/tags.h"

typedef struct xmp_content {
    tag_set tags;
    picture_credits credits;
    byte_block carried; /* as carried_metadata.xmp */
    byte_block image;   /* a whole file: in a VR180 photo, the right eye */
} xmp_content;

/* Adds to `content`, whose credits and blocks the caller frees, even after a failure. A malformed
 * packet is a notice, and gives what came before the fault. */
bool xmp_read(byte_block packet, xmp_content *content, notice_sink notices, app_error *error);

/* Makes a packet, with a zero byte after it, or none if there is nothing to say. */
bool xmp_write(const tag_set *tags, byte_block carried, byte_block *packet, app_error *error);

/* Marks a video as a whole equirect, with the heading and first view that `tags` give. */
bool spherical_xml_write(const tag_set *tags, byte_block *xml, app_error *error);
