#include "metadata/exif.h"

#include <libexif/exif-data.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))

/* libexif starts a block with this, as JPEG does. */
static const char label[6] = "Exif\0";

/* Returns null if there is no memory. */
static ExifData *load(byte_block block) {
    uint8_t *labelled = malloc(sizeof label + block.size);
    ExifData *data = labelled ? exif_data_new() : NULL;
    if (data)
        exif_data_unset_option(data, EXIF_DATA_OPTION_FOLLOW_SPECIFICATION); /* it invents tags */
    if (data && block.size) {
        memcpy(labelled, label, sizeof label);
        memcpy(labelled + sizeof label, block.bytes, block.size);
        exif_data_load_data(data, labelled, (unsigned)(sizeof label + block.size));
    }
    free(labelled);
    return data;
}

static bool store(ExifData *data, byte_block *block, app_error *error) {
    if (data->ifd[EXIF_IFD_0]->count + data->ifd[EXIF_IFD_EXIF]->count +
            data->ifd[EXIF_IFD_GPS]->count ==
        0)
        return true;
    unsigned char *bytes = NULL;
    unsigned size = 0;
    exif_data_save_data(data, &bytes, &size);
    const bool ok = bytes && size ? block_keep_exif(block, bytes, size, error) : fail_memory(error);
    free(bytes);
    return ok;
}

static const ExifEntry *find(const ExifData *data, ExifIfd ifd, int tag) {
    const ExifEntry *entry = exif_content_get_entry(data->ifd[ifd], (ExifTag)tag);
    return entry && entry->data && entry->size ? entry : NULL;
}

static int first_byte(const ExifData *data, int gps_tag) {
    const ExifEntry *entry = find(data, EXIF_IFD_GPS, gps_tag);
    return entry ? *entry->data : 0;
}

/* Adds up to three fractions, each worth a sixtieth of the last. NaN if there are none. */
static double read_sexagesimal(ExifData *data, int gps_tag) {
    const ExifEntry *entry = find(data, EXIF_IFD_GPS, gps_tag);
    if (!entry || entry->size < 8 ||
        (entry->format != EXIF_FORMAT_RATIONAL && entry->format != EXIF_FORMAT_SRATIONAL))
        return NAN;
    double sum = 0, unit = 1;
    for (size_t at = 0; at < 24 && at + 8 <= entry->size; at += 8) {
        const ExifRational part =
            exif_get_rational(entry->data + at, exif_data_get_byte_order(data));
        if (at == 0 || part.denominator)
            sum += part.denominator ? unit * part.numerator / part.denominator : NAN;
        unit /= 60;
    }
    return sum;
}

static void read_date(const ExifData *data, ExifIfd ifd, int tag, int zone_tag,
                      picture_credits *credits) {
    const ExifEntry *date = find(data, ifd, tag), *zone = find(data, EXIF_IFD_EXIF, zone_tag);
    if (!date)
        return;
    char text[32];
    snprintf(text, sizeof text, "%.*s%.*s", date->size < 19 ? (int)date->size : 19, date->data,
             zone && zone->size >= 6 ? 6 : 0, zone ? (const char *)zone->data : "");
    credits_set_date(credits, text);
}

static bool read_text(const ExifData *data, int tag, char **field, app_error *error) {
    const ExifEntry *entry = find(data, EXIF_IFD_0, tag);
    return !entry || credits_set_text(field, (const char *)entry->data, entry->size, error);
}

static bool read_credits(ExifData *data, picture_credits *credits, app_error *error) {
    read_date(data, EXIF_IFD_EXIF, EXIF_TAG_DATE_TIME_ORIGINAL, EXIF_TAG_OFFSET_TIME_ORIGINAL,
              credits);
    read_date(data, EXIF_IFD_EXIF, EXIF_TAG_DATE_TIME_DIGITIZED, EXIF_TAG_OFFSET_TIME_DIGITIZED,
              credits);
    read_date(data, EXIF_IFD_0, EXIF_TAG_DATE_TIME, EXIF_TAG_OFFSET_TIME, credits);
    const double north = first_byte(data, EXIF_TAG_GPS_LATITUDE_REF) == 'S' ? -1 : 1;
    const double east = first_byte(data, EXIF_TAG_GPS_LONGITUDE_REF) == 'W' ? -1 : 1;
    const double up = first_byte(data, EXIF_TAG_GPS_ALTITUDE_REF) == 1 ? -1 : 1;
    credits_set_location(credits, north * read_sexagesimal(data, EXIF_TAG_GPS_LATITUDE),
                         east * read_sexagesimal(data, EXIF_TAG_GPS_LONGITUDE));
    credits_set_altitude(credits, up * read_sexagesimal(data, EXIF_TAG_GPS_ALTITUDE));
    return read_text(data, EXIF_TAG_ARTIST, &credits->author, error) &&
           read_text(data, EXIF_TAG_COPYRIGHT, &credits->copyright, error);
}

/* Zero if there is none. */
static double read_number(ExifData *data, ExifIfd ifd, int tag) {
    const ExifEntry *entry = find(data, ifd, tag);
    const ExifByteOrder order = exif_data_get_byte_order(data);
    if (entry && entry->format == EXIF_FORMAT_RATIONAL && entry->size >= 8) {
        const ExifRational value = exif_get_rational(entry->data, order);
        return value.denominator ? (double)value.numerator / value.denominator : 0;
    }
    if (entry && entry->format == EXIF_FORMAT_LONG && entry->size >= 4)
        return exif_get_long(entry->data, order);
    return entry && entry->size >= 2 ? exif_get_short(entry->data, order) : 0;
}

/* A camera that does not state the equivalent length often gives its sensor's size, as pixels and
 * their count to an inch, a centimetre or a millimetre. */
static double read_focal_length(ExifData *data) {
    const double stated = read_number(data, EXIF_IFD_EXIF, EXIF_TAG_FOCAL_LENGTH_IN_35MM_FILM);
    const double unit = read_number(data, EXIF_IFD_EXIF, EXIF_TAG_FOCAL_PLANE_RESOLUTION_UNIT);
    const double density =
        read_number(data, EXIF_IFD_EXIF, EXIF_TAG_FOCAL_PLANE_X_RESOLUTION) / (unit == 3   ? 10
                                                                               : unit == 4 ? 1
                                                                                           : 25.4);
    const double diagonal = hypot(read_number(data, EXIF_IFD_EXIF, EXIF_TAG_PIXEL_X_DIMENSION),
                                  read_number(data, EXIF_IFD_EXIF, EXIF_TAG_PIXEL_Y_DIMENSION));
    if (stated > 0 || diagonal == 0)
        return stated;
    return read_number(data, EXIF_IFD_EXIF, EXIF_TAG_FOCAL_LENGTH) * hypot(36, 24) * density /
           diagonal;
}

static void read_camera(ExifData *data, exif_content *content) {
    const double orientation = read_number(data, EXIF_IFD_0, EXIF_TAG_ORIENTATION);
    const ExifEntry *model = find(data, EXIF_IFD_0, EXIF_TAG_MODEL);
    content->orientation = orientation <= 8 ? (int)orientation : 0;
    content->focal_length = read_focal_length(data);
    if (model)
        snprintf(content->camera, sizeof content->camera, "%.*s", (int)model->size, model->data);
}

static bool is_among(int tag, const int *tags, size_t count) {
    while (count > 0 && tags[count - 1] != tag)
        count--;
    return count > 0;
}

/* The first directory is mostly about the pixels, and the second is the thumbnail. A maker's note
 * holds previews and the camera's own record of its pose. */
static bool stays_true(ExifIfd ifd, int tag) {
    static const int kept[] = {
        EXIF_TAG_IMAGE_DESCRIPTION, EXIF_TAG_MAKE,      EXIF_TAG_MODEL,       EXIF_TAG_SOFTWARE,
        EXIF_TAG_DATE_TIME,         EXIF_TAG_ARTIST,    EXIF_TAG_COPYRIGHT,   EXIF_TAG_XP_TITLE,
        EXIF_TAG_XP_COMMENT,        EXIF_TAG_XP_AUTHOR, EXIF_TAG_XP_KEYWORDS, EXIF_TAG_XP_SUBJECT};
    static const int dropped[] = {EXIF_TAG_PIXEL_X_DIMENSION,
                                  EXIF_TAG_PIXEL_Y_DIMENSION,
                                  EXIF_TAG_COMPONENTS_CONFIGURATION,
                                  EXIF_TAG_COMPRESSED_BITS_PER_PIXEL,
                                  EXIF_TAG_FOCAL_PLANE_X_RESOLUTION,
                                  EXIF_TAG_FOCAL_PLANE_Y_RESOLUTION,
                                  EXIF_TAG_SUBJECT_AREA,
                                  EXIF_TAG_SUBJECT_LOCATION,
                                  EXIF_TAG_MAKER_NOTE,
                                  EXIF_TAG_FOCAL_PLANE_RESOLUTION_UNIT};
    switch (ifd) {
    case EXIF_IFD_0:
        return is_among(tag, kept, COUNT(kept));
    case EXIF_IFD_EXIF:
        return !is_among(tag, dropped, COUNT(dropped));
    case EXIF_IFD_GPS:
        return tag != EXIF_TAG_GPS_IMG_DIRECTION && tag != EXIF_TAG_GPS_IMG_DIRECTION_REF;
    case EXIF_IFD_INTEROPERABILITY:
        return tag == EXIF_TAG_INTEROPERABILITY_INDEX || tag == EXIF_TAG_INTEROPERABILITY_VERSION;
    default:
        return false;
    }
}

static void drop_stale_tags(ExifData *data) {
    for (int ifd = 0; ifd < EXIF_IFD_COUNT; ifd++) {
        ExifContent *content = data->ifd[ifd];
        for (unsigned i = content->count; i-- > 0;)
            if (!stays_true((ExifIfd)ifd, (int)content->entries[i]->tag))
                exif_content_remove_entry(content, content->entries[i]);
    }
    free(data->data); /* the thumbnail */
    data->data = NULL;
    data->size = 0;
}

bool exif_read(byte_block block, exif_content *content, app_error *error) {
    if (block.size == 0)
        return true;
    ExifData *data = load(block);
    if (!data)
        return fail_memory(error);
    read_camera(data, content);
    drop_stale_tags(data);
    const bool ok =
        read_credits(data, &content->credits, error) && store(data, &content->carried, error);
    exif_data_unref(data);
    return ok;
}

/* These return false if there is no memory. */
static bool put(ExifData *data, ExifIfd ifd, int tag, ExifFormat format, const void *bytes,
                size_t size) {
    exif_content_remove_entry(data->ifd[ifd], exif_content_get_entry(data->ifd[ifd], (ExifTag)tag));
    ExifEntry *entry = exif_entry_new();
    if (entry && (entry->data = malloc(size))) {
        memcpy(entry->data, bytes, size);
        entry->tag = (ExifTag)tag;
        entry->format = format;
        entry->size = (unsigned)size;
        entry->components = size / exif_format_get_size(format);
        exif_content_add_entry(data->ifd[ifd], entry);
    }
    exif_entry_unref(entry);
    return find(data, ifd, tag) != NULL;
}

static bool put_text(ExifData *data, ExifIfd ifd, int tag, const char *text) {
    return !text || !*text || put(data, ifd, tag, EXIF_FORMAT_ASCII, text, strlen(text) + 1);
}

/* A GPS value's tag follows the one for its sign. */
static bool put_angle(ExifData *data, int tag, double degrees, const char *sign) {
    const uint64_t steps = (uint64_t)llround(fabs(degrees) * 3600e4);
    const ExifRational parts[3] = {{(ExifLong)(steps / 36000000), 1},
                                   {(ExifLong)(steps / 600000 % 60), 1},
                                   {(ExifLong)(steps % 600000), 10000}};
    uint8_t bytes[24];
    for (size_t i = 0; i < 3; i++)
        exif_set_rational(bytes + 8 * i, exif_data_get_byte_order(data), parts[i]);
    return put_text(data, EXIF_IFD_GPS, tag - 1, sign) &&
           put(data, EXIF_IFD_GPS, tag, EXIF_FORMAT_RATIONAL, bytes, sizeof bytes);
}

static bool put_location(ExifData *data, const picture_credits *credits) {
    const uint8_t version[4] = {2, 3, 0, 0}, below = credits->altitude < 0;
    uint8_t height[8];
    exif_set_rational(height, exif_data_get_byte_order(data),
                      (ExifRational){(ExifLong)lround(fabs(credits->altitude) * 1000), 1000});
    return put(data, EXIF_IFD_GPS, EXIF_TAG_GPS_VERSION_ID, EXIF_FORMAT_BYTE, version, 4) &&
           put_angle(data, EXIF_TAG_GPS_LATITUDE, credits->latitude,
                     credits->latitude < 0 ? "S" : "N") &&
           put_angle(data, EXIF_TAG_GPS_LONGITUDE, credits->longitude,
                     credits->longitude < 0 ? "W" : "E") &&
           (!credits->has_altitude ||
            (put(data, EXIF_IFD_GPS, EXIF_TAG_GPS_ALTITUDE_REF, EXIF_FORMAT_BYTE, &below, 1) &&
             put(data, EXIF_IFD_GPS, EXIF_TAG_GPS_ALTITUDE, EXIF_FORMAT_RATIONAL, height, 8)));
}

static bool put_date(ExifData *data, const picture_credits *credits) {
    char date[20];
    const char *zone = credits_exif_date(credits, date);
    return put_text(data, EXIF_IFD_EXIF, EXIF_TAG_DATE_TIME_ORIGINAL, date) &&
           put_text(data, EXIF_IFD_EXIF, EXIF_TAG_OFFSET_TIME_ORIGINAL, zone);
}

static bool put_missing(ExifData *data, const picture_credits *has,
                        const picture_credits *credits) {
    return (has->author || put_text(data, EXIF_IFD_0, EXIF_TAG_ARTIST, credits->author)) &&
           (has->copyright || put_text(data, EXIF_IFD_0, EXIF_TAG_COPYRIGHT, credits->copyright)) &&
           (*has->date || !*credits->date || put_date(data, credits)) &&
           (has->has_location || !credits->has_location || put_location(data, credits));
}

bool exif_write(byte_block carried, const picture_credits *credits, byte_block *block,
                app_error *error) {
    *block = (byte_block){0};
    ExifData *data = load(carried);
    if (!data)
        return fail_memory(error);
    picture_credits has = {0};
    const bool ok = read_credits(data, &has, error) &&
                    (put_missing(data, &has, credits) || fail_memory(error)) &&
                    store(data, block, error);
    credits_free(&has);
    exif_data_unref(data);
    return ok;
}
