/* The tags that place a picture on the sphere: Google's GPano and Spherical Video, and our own.
 * They travel as XML, or as header attributes of the same names. */
#pragma once

#include <stdbool.h>

typedef enum tag_id {
    TAG_LAYOUT,
    TAG_VERSION,
    TAG_HEADING,
    TAG_YAW,
    TAG_PITCH,
    TAG_ROLL,
    TAG_BORDER,
    TAG_PROJECTION_TYPE,
    TAG_USE_VIEWER,
    TAG_CROP_WIDTH,
    TAG_CROP_HEIGHT,
    TAG_CROP_LEFT,
    TAG_CROP_TOP,
    TAG_FULL_WIDTH,
    TAG_FULL_HEIGHT,
    TAG_POSE_HEADING,
    TAG_POSE_PITCH,
    TAG_POSE_ROLL,
    TAG_VIEW_HEADING,
    TAG_VIEW_PITCH,
    TAG_VIEW_ROLL,
    TAG_VIEW_FOV,
    TAG_SPHERICAL, /* "true": the picture is stretched over its span, whatever its shape */
    TAG_STEREO,
    TAG_POSE_YAW,     /* of Spherical Video V2, where it is no compass bearing */
    TAG_ENVMAP,       /* OpenEXR's: "latlong" or "cube" */
    TAG_CAMERA,       /* its model */
    TAG_FOCAL_LENGTH, /* in mm, as on 35 mm film */
    TAG_DIRECTION,    /* the compass bearing of its middle */
    TAG_COUNT
} tag_id;

typedef enum tag_family {
    FAMILY_OURS = 1,
    FAMILY_GPANO = 2,
    FAMILY_VIDEO = 4, /* those that Spherical Video has beside GPano's */
    FAMILY_OTHER = 8, /* what a format's own fields say; never read or written by name */
    FAMILY_EITHER = FAMILY_OURS | FAMILY_GPANO
} tag_family;

typedef struct tag_kind {
    const char *name;
    tag_family family;
    bool is_number;
} tag_kind;

extern const tag_kind tag_kinds[TAG_COUNT];

/* An empty string is a missing tag. */
typedef struct tag_set {
    char text[TAG_COUNT][48];
} tag_set;

static inline bool has_tag(const tag_set *tags, tag_id id) {
    return tags->text[id][0] != '\0';
}

/* Stores the value, without the space round it, if `family` has a tag of this name. */
bool tag_set_by_name(tag_set *tags, tag_family family, const char *name, const char *value);
void tag_set_text(tag_set *tags, tag_id id, const char *text);
void tag_set_number(tag_set *tags, tag_id id, double value);

/* Fails, and leaves `value` alone, if the tag is missing or is not a number of sensible size. */
bool tag_get_number(const tag_set *tags, tag_id id, double *value);
