/* XMP packets, and the XML of Spherical Video V1, which is like a small one. */
#pragma once

#include "metadata/credits.h"
#include "metadata/extras.h"
#include "metadata/tags.h"

/* The numbers of a gain map's own packet, for red, green and blue. */
typedef enum gain_field {
    GAIN_LOW,
    GAIN_HIGH,
    GAIN_GAMMA,
    GAIN_BASE_OFFSET,
    GAIN_OFFSET,
    GAIN_LEAST_HEADROOM,
    GAIN_HEADROOM,
    GAIN_FIELD_COUNT
} gain_field;

extern const char *const gain_field_names[GAIN_FIELD_COUNT];

typedef struct xmp_gain {
    float values[GAIN_FIELD_COUNT][3];
    int counts[GAIN_FIELD_COUNT];
    bool base_is_hdr;
} xmp_gain;

typedef struct xmp_content {
    tag_set tags;
    picture_credits credits;
    byte_block carried; /* as carried_metadata.xmp */
    byte_block image;   /* a whole file: in a VR180 photo, the right eye */
    xmp_gain gain;
} xmp_content;

/* Adds to `content`, whose credits and blocks the caller frees, even after a failure. A malformed
 * packet is a notice, and gives what came before the fault. */
bool xmp_read(byte_block packet, xmp_content *content, extra_list *extras, notice_sink notices,
              app_error *error);

/* Removes from carried properties those whose names, prefix and all, start as one of these words.
 * Each word has a space after it. */
void xmp_drop(byte_block *carried, const char *starts);

/* Makes a packet, with a zero byte after it, or none if there is nothing to say. */
bool xmp_write(const tag_set *tags, byte_block carried, byte_block *packet, app_error *error);

/* Marks a video as a whole equirect, with the heading and first view that `tags` give. */
bool spherical_xml_write(const tag_set *tags, byte_block *xml, app_error *error);
