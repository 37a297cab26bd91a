/* The functions here return false if there is no memory. */
#include <math.h>
#include <string.h>

#include "metadata/exif_tags.h"

static bool put_text(ifd_set *set, int key, const char *text) {
    return !text || !*text || ifd_put(set, key, IFD_TEXT, (uint32_t)strlen(text) + 1, text);
}

static bool put_number(ifd_set *set, int key, ifd_type type, double number) {
    return ifd_put_numbers(set, key, type, 1, &number);
}

static bool put_angle(ifd_set *set, int key, double degrees, const char *sign) {
    const double seconds = round(fabs(degrees) * 3600e4) / 1e4;
    const double parts[3] = {floor(seconds / 3600), fmod(floor(seconds / 60), 60),
                             fmod(seconds, 60)};
    return put_text(set, key - 1, sign) && ifd_put_numbers(set, key, IFD_RATIO, 3, parts);
}

static bool put_location(ifd_set *set, const picture_credits *credits) {
    return put_angle(set, EXIF_LATITUDE, credits->latitude, credits->latitude < 0 ? "S" : "N") &&
           put_angle(set, EXIF_LONGITUDE, credits->longitude, credits->longitude < 0 ? "W" : "E") &&
           (!credits->has_altitude ||
            (put_number(set, EXIF_ALTITUDE - 1, IFD_BYTE, credits->altitude < 0) &&
             put_number(set, EXIF_ALTITUDE, IFD_RATIO, fabs(credits->altitude))));
}

static bool put_date(ifd_set *set, const picture_credits *credits) {
    char date[20];
    const char *zone = credits_exif_date(credits, date);
    return put_text(set, EXIF_DATE_TAKEN, date) && put_text(set, EXIF_ZONE_TAKEN, zone);
}

static bool put_missing(ifd_set *set, const picture_credits *has, const picture_credits *credits) {
    return (ifd_find(set, EXIF_ARTIST) || put_text(set, EXIF_ARTIST, credits->author)) &&
           (has->copyright || put_text(set, EXIF_COPYRIGHT, credits->copyright)) &&
           (*has->date || !*credits->date || put_date(set, credits)) &&
           (has->has_location || !credits->has_location || put_location(set, credits));
}

static bool has_directory(const ifd_set *set, ifd_name directory) {
    for (int i = 0; i < set->count; i++)
        if (set->entries[i].key >> 16 == (int)directory)
            return true;
    return false;
}

/* A flat picture is as if from a camera whose film is 36 mm along its longer side. The whole-number
 * length that most tools read is too coarse for some, so the sensor's size is given too. */
static bool put_lens(ifd_set *set, const exif_subject *subject) {
    const double density = fmax(subject->width, subject->height) / FILM_WIDTH; /* to a mm */
    const double length = subject->width / (2 * tan(subject->pose.fov * M_PI / 360)) / density;
    ifd_remove(set, EXIF_DIGITAL_ZOOM);
    ifd_remove(set, EXIF_LENS_RANGE);
    return put_number(set, EXIF_FOCAL_LENGTH, IFD_RATIO, fmin(length, 1e9)) &&
           put_number(set, EXIF_FOCAL_LENGTH_35, IFD_SHORT, fmin(length, 65535)) &&
           put_number(set, EXIF_SENSOR_DENSITY_X, IFD_RATIO, 10 * density) &&
           put_number(set, EXIF_SENSOR_DENSITY_Y, IFD_RATIO, 10 * density) &&
           put_number(set, EXIF_SENSOR_UNIT, IFD_SHORT, 3) &&
           put_number(set, EXIF_ELEVATION, IFD_SIGNED_RATIO, subject->pose.pitch);
}

/* A sphere's heading is in its own tags, and is repeated here only beside other GPS tags. */
static bool put_gps(ifd_set *set, const exif_subject *subject) {
    const picture_pose *pose = &subject->pose;
    const ifd_entry *north = ifd_find(set, EXIF_DIRECTION - 1);
    const bool is_magnetic = north && *north->value == 'M';
    ifd_remove(set, EXIF_DIRECTION - 1);
    while (subject->no_location && has_directory(set, IFD_GPS))
        ifd_remove(set, set->entries[set->count - 1].key);
    const double bearing = fmod(round(fmod(pose->heading + 720, 360) * 1e4) / 1e4, 360);
    if (pose->has_heading &&
        (pose->fov > 0 || has_directory(set, IFD_GPS) || (north && !subject->no_location)) &&
        !(put_text(set, EXIF_DIRECTION - 1, is_magnetic ? "M" : "T") &&
          put_number(set, EXIF_DIRECTION, IFD_RATIO, bearing)))
        return false;
    return !has_directory(set, IFD_GPS) ||
           ifd_put(set, EXIF_GPS_VERSION, IFD_BYTE, 4, (uint8_t[]){2, 3, 0, 0});
}

/* What the standard asks of every block: its versions, the colour space, a resolution of 72, and
 * the order and siting of Y, Cb and Cr. Text is UTF-8 under the old type, which every reader takes.
 */
static bool put_required(ifd_set *set, const exif_subject *subject) {
    return ifd_put(set, PHOTO_TAG(0x9000), IFD_BYTES, 4, "0232") &&
           ifd_put(set, PHOTO_TAG(0xa000), IFD_BYTES, 4, "0100") &&
           put_number(set, EXIF_COLOUR_SPACE, IFD_SHORT, subject->is_srgb ? 1 : 0xffff) &&
           (subject->in_tiff ||
            (put_number(set, MAIN_TAG(0x11a), IFD_RATIO, 72) &&
             put_number(set, MAIN_TAG(0x11b), IFD_RATIO, 72) &&
             put_number(set, MAIN_TAG(0x128), IFD_SHORT, 2) &&
             put_number(set, MAIN_TAG(0x213), IFD_SHORT, 1) &&
             ifd_put(set, PHOTO_TAG(0x9101), IFD_BYTES, 4, (uint8_t[]){1, 2, 3, 0}) &&
             put_number(set, EXIF_WIDTH, IFD_LONG, subject->width) &&
             put_number(set, EXIF_HEIGHT, IFD_LONG, subject->height)));
}

bool exif_write(byte_block carried, const picture_credits *credits, const exif_subject *subject,
                byte_block *block, app_error *error) {
    *block = (byte_block){0};
    ifd_set set = {0};
    picture_credits has = {0};
    const bool ok =
        ifd_read(ifd_source_of(&carried), NULL, &set, error) &&
        exif_read_credits(&set, &has, error) &&
        ((put_missing(&set, &has, credits) && (subject->pose.fov == 0 || put_lens(&set, subject)) &&
          put_gps(&set, subject) && (set.count == 0 || put_required(&set, subject))) ||
         fail_memory(error)) &&
        ifd_write(&set, block, error);
    credits_free(&has);
    ifd_free(&set);
    return ok;
}
