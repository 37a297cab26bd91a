#include <math.h>
#include <stdio.h>
#include <string.h>

#include "metadata/exif_tags.h"

/* A run of tags of one type and count; a count of 0 is any. */
typedef struct tag_run {
    int first, last;
    ifd_type type;
    uint32_t count;
} tag_run;

#define MAIN(first, last, type, count)                                                             \
    { MAIN_TAG(first), MAIN_TAG(last), IFD_##type, count }
#define PHOTO(first, last, type, count)                                                            \
    { PHOTO_TAG(first), PHOTO_TAG(last), IFD_##type, count }
#define GPS(first, last, type, count)                                                              \
    { GPS_TAG(first), GPS_TAG(last), IFD_##type, count }

/* The tags of Exif 3.0, and Windows' own, that stay true when the pixels are moved and encoded
 * anew. The rest of the main directory is about the pixels. */
/* clang-format off */
static const tag_run lasting[] = {
    MAIN(0x10e, 0x110, TEXT, 0), MAIN(0x131, 0x132, TEXT, 0), MAIN(0x13b, 0x13c, TEXT, 0),
    MAIN(0x8298, 0x8298, TEXT, 0), MAIN(0x9c9b, 0x9c9f, BYTE, 0),
    PHOTO(0x829a, 0x829a, RATIO, 1), PHOTO(0x829d, 0x829d, RATIO, 1), PHOTO(0x8822, 0x8822, SHORT, 1),
    PHOTO(0x8824, 0x8824, TEXT, 0), PHOTO(0x8827, 0x8827, SHORT, 0), PHOTO(0x8830, 0x8830, SHORT, 1),
    PHOTO(0x8831, 0x8835, LONG, 1), PHOTO(0x9003, 0x9004, TEXT, 0), PHOTO(0x9010, 0x9012, TEXT, 0),
    PHOTO(0x9201, 0x9201, SIGNED_RATIO, 1), PHOTO(0x9202, 0x9202, RATIO, 1),
    PHOTO(0x9203, 0x9204, SIGNED_RATIO, 1), PHOTO(0x9205, 0x9206, RATIO, 1),
    PHOTO(0x9207, 0x9209, SHORT, 1), PHOTO(0x920a, 0x920a, RATIO, 1), PHOTO(0x9286, 0x9286, BYTES, 0),
    PHOTO(0x9290, 0x9292, TEXT, 0), PHOTO(0x9400, 0x9400, SIGNED_RATIO, 1),
    PHOTO(0x9401, 0x9402, RATIO, 1), PHOTO(0x9403, 0x9403, SIGNED_RATIO, 1),
    PHOTO(0x9404, 0x9404, RATIO, 1), PHOTO(0xa004, 0xa004, TEXT, 0), PHOTO(0xa20b, 0xa20b, RATIO, 1),
    PHOTO(0xa215, 0xa215, RATIO, 1), PHOTO(0xa217, 0xa217, SHORT, 1), PHOTO(0xa300, 0xa301, BYTES, 1),
    PHOTO(0xa401, 0xa403, SHORT, 1), PHOTO(0xa404, 0xa404, RATIO, 1), PHOTO(0xa405, 0xa40a, SHORT, 1),
    PHOTO(0xa40c, 0xa40c, SHORT, 1), PHOTO(0xa420, 0xa420, TEXT, 0), PHOTO(0xa430, 0xa431, TEXT, 0),
    PHOTO(0xa432, 0xa432, RATIO, 4), PHOTO(0xa433, 0xa43c, TEXT, 0), PHOTO(0xa460, 0xa460, SHORT, 1),
    PHOTO(0xa461, 0xa461, SHORT, 2),
    GPS(1, 1, TEXT, 2), GPS(2, 2, RATIO, 3), GPS(3, 3, TEXT, 2), GPS(4, 4, RATIO, 3), GPS(5, 5, BYTE, 1),
    GPS(6, 6, RATIO, 1), GPS(7, 7, RATIO, 3), GPS(8, 8, TEXT, 0), GPS(9, 10, TEXT, 2),
    GPS(11, 11, RATIO, 1), GPS(12, 12, TEXT, 2), GPS(13, 13, RATIO, 1), GPS(14, 14, TEXT, 2),
    GPS(15, 15, RATIO, 1), GPS(16, 16, TEXT, 2), GPS(18, 18, TEXT, 0), GPS(19, 19, TEXT, 2),
    GPS(20, 20, RATIO, 3), GPS(21, 21, TEXT, 2), GPS(22, 22, RATIO, 3), GPS(23, 23, TEXT, 2),
    GPS(24, 24, RATIO, 1), GPS(25, 25, TEXT, 2), GPS(26, 26, RATIO, 1), GPS(27, 28, BYTES, 0),
    GPS(29, 29, TEXT, 11), GPS(30, 30, SHORT, 1), GPS(31, 31, RATIO, 1)};

/* What an output states anew, or would state falsely. A maker's note holds previews and the
 * camera's own record of its pose. */
static const int stale_photo_tags[] = {
    0x8828, 0x9000, 0x9101, 0x9102, 0x9214, 0x927c, 0x9405, 0xa000, 0xa001, 0xa002, 0xa003, 0xa20c,
    0xa20e, 0xa20f, 0xa210, 0xa214, 0xa302, 0xa40b, 0xa462, 0xa500, 0xea1c, 0xea1d};
/* clang-format on */

static const tag_run *run_of(int key) {
    for (size_t i = 0; i < sizeof lasting / sizeof *lasting; i++)
        if (key >= lasting[i].first && key <= lasting[i].last)
            return &lasting[i];
    return NULL;
}

static bool is_stale(int key) {
    for (size_t i = 0; i < sizeof stale_photo_tags / sizeof *stale_photo_tags; i++)
        if (key == PHOTO_TAG(stale_photo_tags[i]))
            return true;
    return key == EXIF_ORIENTATION || key == EXIF_GPS_VERSION || key == EXIF_DIRECTION ||
           key == EXIF_COLOUR_RULE;
}

static bool is_wanted(int key) {
    const int directory = key >> 16, makers_note = PHOTO_TAG(0x927c);
    return directory == IFD_EXIF || directory == IFD_GPS
               ? key != makers_note
               : run_of(key) || key == EXIF_ORIENTATION || key == EXIF_COLOUR_RULE;
}

static const char *text_of(const ifd_set *set, int key) {
    const ifd_entry *entry = ifd_find(set, key);
    return entry ? (const char *)entry->value : "";
}

/* Zero if there is none. */
static double number_of(const ifd_set *set, int key) {
    const double number = ifd_number(ifd_find(set, key), 0);
    return isnan(number) ? 0 : number;
}

/* Adds up to three numbers, each worth a sixtieth of the last. NaN if there are none. */
static double read_gps(const ifd_set *set, int key, char negative) {
    const ifd_entry *entry = ifd_find(set, key);
    double sum = ifd_number(entry, 0);
    for (uint32_t i = 1; i < 3; i++)
        sum += isnan(ifd_number(entry, i)) ? 0 : ifd_number(entry, i) / pow(60, i);
    return *text_of(set, key - 1) == negative ? -sum : sum;
}

static void read_date(const ifd_set *set, int key, int zone_key, picture_credits *credits) {
    char text[32];
    snprintf(text, sizeof text, "%.19s%.6s", text_of(set, key), text_of(set, zone_key));
    credits_set_date(credits, text);
}

bool exif_read_credits(const ifd_set *set, picture_credits *credits, app_error *error) {
    read_date(set, EXIF_DATE_TAKEN, EXIF_ZONE_TAKEN, credits);
    read_date(set, EXIF_DATE_STORED, EXIF_ZONE_STORED, credits);
    read_date(set, EXIF_DATE_CHANGED, EXIF_ZONE_CHANGED, credits);
    credits_set_location(credits, read_gps(set, EXIF_LATITUDE, 'S'),
                         read_gps(set, EXIF_LONGITUDE, 'W'));
    credits_set_altitude(credits, read_gps(set, EXIF_ALTITUDE, 1));
    return credits_set_text(&credits->author, text_of(set, EXIF_ARTIST), SIZE_MAX, error) &&
           credits_set_text(&credits->author, text_of(set, EXIF_PHOTOGRAPHER), SIZE_MAX, error) &&
           credits_set_text(&credits->copyright, text_of(set, EXIF_COPYRIGHT), SIZE_MAX, error);
}

/* A camera may give its sensor's size, as pixels and their count to an inch, a centimetre or a
 * millimetre. That is trusted where no equivalent length is stated, and where it is the size of
 * film, as in the flat views that we write. */
static double read_focal_length(const ifd_set *set) {
    const double stated = number_of(set, EXIF_FOCAL_LENGTH_35),
                 real = number_of(set, EXIF_FOCAL_LENGTH), unit = number_of(set, EXIF_SENSOR_UNIT);
    const double density = number_of(set, EXIF_SENSOR_DENSITY_X) / (unit == 3   ? 10
                                                                    : unit == 4 ? 1
                                                                                : 25.4);
    const double width = number_of(set, EXIF_WIDTH), height = number_of(set, EXIF_HEIGHT);
    const bool is_film = fabs(fmax(width, height) - FILM_WIDTH * density) < 0.01 * density;
    if ((stated > 0 && !is_film) || width + height == 0)
        return stated;
    return real * hypot(FILM_WIDTH, FILM_HEIGHT) * density / hypot(width, height);
}

static void read_camera(const ifd_set *set, exif_content *content) {
    const double orientation = number_of(set, EXIF_ORIENTATION),
                 space = number_of(set, EXIF_COLOUR_SPACE);
    content->orientation = orientation >= 1 && orientation <= 8 ? (int)orientation : 0;
    content->focal_length = read_focal_length(set);
    content->heading = ifd_number(ifd_find(set, EXIF_DIRECTION), 0);
    content->has_heading = fabs(content->heading) <= 360;
    /* DCF's option file, or the number that some cameras made up for it. */
    content->is_adobe_rgb =
        space == 2 || (space != 1 && strcmp(text_of(set, EXIF_COLOUR_RULE), "R03") == 0);
    snprintf(content->camera, sizeof content->camera, "%s", text_of(set, EXIF_MODEL));
}

static bool is_sound_date(const char *text) {
    picture_credits read = {0};
    char again[20];
    credits_set_date(&read, text);
    credits_exif_date(&read, again);
    return *read.date && strcmp(text, again) == 0 && strncmp(text + 5, "00", 2) != 0;
}

/* After the eight bytes that name its character set. */
static bool is_known_method(const ifd_entry *entry) {
    const char *name = (const char *)entry->value + (entry->count > 8 ? 8 : entry->count);
    return !strcmp(name, "GPS") || !strcmp(name, "CELLID") || !strcmp(name, "WLAN") ||
           !strcmp(name, "MANUAL");
}

/* Puts the entry in `to` in its standard form, and returns whether it has one. */
static bool carry(const ifd_entry *entry, ifd_set *to, bool *has_room) {
    const tag_run *run = run_of(entry->key);
    const char *text = (const char *)entry->value;
    if (!run || (entry->key == EXIF_GPS_METHOD && !is_known_method(entry)))
        return false;
    if (run->type == IFD_TEXT) {
        const bool is_date = entry->key == EXIF_DATE_TAKEN || entry->key == EXIF_DATE_STORED ||
                             entry->key == EXIF_DATE_CHANGED;
        /* A copyright may be two texts. */
        const uint32_t count = entry->key == EXIF_COPYRIGHT && entry->type == IFD_TEXT
                                   ? entry->count + (text[entry->count - 1] != 0)
                                   : (uint32_t)strlen(text) + 1;
        if (count == 1 || (is_date && !is_sound_date(text)))
            return true; /* cameras leave blanks, and the credits have any date that can be read */
        if (run->count && count != run->count)
            return false;
        *has_room &= ifd_put(to, entry->key, IFD_TEXT, count, text);
        return true;
    }
    const bool is_bytes =
                   entry->type == IFD_BYTE || entry->type == IFD_BYTES || entry->type == IFD_TEXT,
               wants_bytes = run->type == IFD_BYTE || run->type == IFD_BYTES;
    if ((entry->type == run->type || (is_bytes && wants_bytes)) &&
        (!run->count || entry->count == run->count)) {
        *has_room &= ifd_put(to, entry->key, run->type, entry->count, entry->value);
        return true;
    }
    const double number = ifd_number(entry, 0), most = wants_bytes              ? 255
                                                       : run->type == IFD_SHORT ? 65535
                                                                                : 2e9;
    if (run->count > 1 || entry->count > 1 || !(fabs(number) <= most) ||
        (number < 0 && run->type != IFD_SIGNED_RATIO))
        return false;
    *has_room &= ifd_put_numbers(to, entry->key, run->type, 1, &number);
    return true;
}

/* A comment's UTF-16 is in its block's byte order. */
static void mend_comment(const ifd_set *set) {
    const ifd_entry *entry = ifd_find(set, EXIF_USER_COMMENT);
    if (!set->was_big_endian || !entry || strcmp((const char *)entry->value, "UNICODE") != 0)
        return;
    for (uint32_t at = 8; at + 1 < entry->count; at += 2)
        put_little_endian(entry->value + at, big_endian_16(entry->value + at), 2);
}

bool exif_read(ifd_source source, exif_content *content, extra_list *extras, app_error *error) {
    ifd_set set = {0}, carried = {0};
    bool ok = ifd_read(source, is_wanted, &set, error), has_room = true;
    read_camera(&set, content);
    mend_comment(&set);
    for (const ifd_entry *entry = set.entries; entry < set.entries + set.count; entry++)
        if (!is_stale(entry->key) && !carry(entry, &carried, &has_room))
            extras_add(extras, EXTRA_METADATA, "EXIF tags that are not standard");
    if (set.is_damaged)
        extras_add(extras, EXTRA_METADATA, "EXIF where it is damaged");
    ok = ok && (has_room || fail_memory(error)) &&
         exif_read_credits(&set, &content->credits, error) &&
         ifd_write(&carried, &content->carried, error);
    ifd_free(&set);
    ifd_free(&carried);
    return ok;
}
