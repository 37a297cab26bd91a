/* The EXIF tags that reading and writing both know by name. */
#pragma once

#include "metadata/exif.h"

#define MAIN_TAG(tag) IFD_KEY(IFD_MAIN, tag)
#define PHOTO_TAG(tag) IFD_KEY(IFD_EXIF, tag)
#define GPS_TAG(tag) IFD_KEY(IFD_GPS, tag)

enum {
    EXIF_MODEL = MAIN_TAG(0x110),
    EXIF_ORIENTATION = MAIN_TAG(0x112),
    EXIF_DATE_CHANGED = MAIN_TAG(0x132),
    EXIF_ARTIST = MAIN_TAG(0x13b),
    EXIF_COPYRIGHT = MAIN_TAG(0x8298),
    EXIF_DATE_TAKEN = PHOTO_TAG(0x9003),
    EXIF_DATE_STORED = PHOTO_TAG(0x9004),
    EXIF_ZONE_CHANGED = PHOTO_TAG(0x9010),
    EXIF_ZONE_TAKEN = PHOTO_TAG(0x9011),
    EXIF_ZONE_STORED = PHOTO_TAG(0x9012),
    EXIF_FOCAL_LENGTH = PHOTO_TAG(0x920a),
    EXIF_USER_COMMENT = PHOTO_TAG(0x9286),
    EXIF_ELEVATION = PHOTO_TAG(0x9405),
    EXIF_COLOUR_SPACE = PHOTO_TAG(0xa001),
    EXIF_WIDTH = PHOTO_TAG(0xa002),
    EXIF_HEIGHT = PHOTO_TAG(0xa003),
    EXIF_SENSOR_DENSITY_X = PHOTO_TAG(0xa20e),
    EXIF_SENSOR_DENSITY_Y = PHOTO_TAG(0xa20f),
    EXIF_SENSOR_UNIT = PHOTO_TAG(0xa210),
    EXIF_DIGITAL_ZOOM = PHOTO_TAG(0xa404),
    EXIF_FOCAL_LENGTH_35 = PHOTO_TAG(0xa405),
    EXIF_LENS_RANGE = PHOTO_TAG(0xa432),
    EXIF_PHOTOGRAPHER = PHOTO_TAG(0xa437),
    EXIF_GPS_VERSION = GPS_TAG(0),
    /* Each of these follows the tag for its sign, or for which north it counts from. */
    EXIF_LATITUDE = GPS_TAG(2),
    EXIF_LONGITUDE = GPS_TAG(4),
    EXIF_ALTITUDE = GPS_TAG(6),
    EXIF_DIRECTION = GPS_TAG(0x11),
    EXIF_GPS_METHOD = GPS_TAG(0x1b),
    EXIF_COLOUR_RULE = IFD_KEY(IFD_INTEROPERABILITY, 1)
};

enum {
    FILM_WIDTH = 36, /* mm */
    FILM_HEIGHT = 24
};

bool exif_read_credits(const ifd_set *set, picture_credits *credits, app_error *error);
