/* What a codec finds in a file before it decodes any pixels. */
#pragma once

#include "media/layer.h"
#include "metadata/exif.h"
#include "metadata/tags.h"

typedef struct rational {
    int top, bottom;
} rational;

/* Zero for what is not known. */
typedef struct video_facts {
    rational rate; /* frames a second; the usual number, if it varies */
    rational tick; /* in seconds: the unit of a frame's time */
    int64_t frames;
    double duration;    /* in seconds */
    char others[256];   /* the streams beside the picture, in words */
    char obstacle[160]; /* why only its first frame can be converted, and what to do */
} video_facts;

/* What a bake made, beside its texels. */
typedef struct baked_light {
    int levels; /* that lookups use; 0 if it is no bake */
    float roughness[QX_MAX_LEVELS];
    qx_lighting lighting;
} baked_light;

/* Zero for a file that is no GPU texture. */
typedef struct texture_facts {
    int levels, faces;
    int level; /* that is read, and whose size the header gives */
    char encoding[16];
    float scale; /* light = stored value * scale; decoding applies it */
    baked_light baked;
} texture_facts;

typedef struct media_header {
    int width, height, channels; /* as stored, before any orientation */
    sample_depth depth;
    plane_sampling sampling; /* if it can be decoded as planes too */
    float pixel_aspect;      /* 0 means 1 */
    int max_shrink;          /* 0 if it offers none */
    int orientation;         /* as in EXIF; 0 leaves it to the EXIF block */
    int sky_column;          /* nonzero for a sky map, whose channels are a value and alpha */
    bool is_cmyk;            /* the pixels are decoded to sRGB, and `icc` describes the inks */
    video_facts video;
    texture_facts texture;

    picture_layer *layers;
    int layer_count;
    picture_layer own; /* with channels, it names those of a picture that is not colour */
    extra_list extras;

    byte_block icc, exif, xmp; /* `exif` starts at its TIFF header */
    bool is_exif;              /* the file itself has EXIF's structure */
    byte_block more_xmp;       /* JPEG's extended packet */
    byte_block second_picture; /* a whole file that was in that */
    byte_block spherical;      /* Spherical Video V1's XML */
    colour_description colour; /* but for the profile, which outranks all but PQ and HLG */
    /* From the format's own fields. Those in the blocks are found later. */
    picture_credits credits;
    tag_set tags;

    uint64_t end;   /* of the picture's data, if its codec needs to know */
    bool lacks_end; /* nothing there marks it */
    void *state;    /* what a video's codec keeps between frames */
} media_header;

typedef struct header_options {
    int64_t max_pixels;
    notice_sink notices;
    const char *column; /* of a sky map; null for the first */
    bool count_frames;  /* even if that means reading the whole file */
    bool to_play;       /* a video that is cut short will do */
    int threads;
    int level;        /* of a texture */
    bool keep_values; /* as in sky_options */
} header_options;

/* Checks a size against the limits, and stores it. A codec calls this as soon as it knows it. */
bool header_set_size(media_header *header, int64_t width, int64_t height,
                     const header_options *options, app_error *error);
/* Copies a layer into the header. There are fewer than MAX_LAYERS so far. */
bool header_add_layer(media_header *header, const picture_layer *layer, app_error *error);
/* The first of that kind, or null. */
const picture_layer *header_find_layer(const media_header *header, layer_kind kind);
/* An aspect that no real video has is ignored. */
void header_set_aspect(media_header *header, rational aspect);
void header_set_interlaced(media_header *header);
/* Fails if two readings of one file disagree about its pixels. */
bool header_check_same(const media_header *first, const media_header *second, app_error *error);
void header_free(media_header *header);
