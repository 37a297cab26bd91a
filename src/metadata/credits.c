#include "metadata/credits.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "support/text.h"

bool credits_set_text(char **field, const char *text, size_t size, app_error *error) {
    if (*field || !text)
        return true;
    if (strnlen(text, size) > MAX_METADATA_SIZE)
        return fail_metadata_size(error);
    char *clean = text_clean(text, size);
    if (!clean)
        return fail_memory(error);
    if (*clean)
        *field = clean;
    else
        free(clean);
    return true;
}

/* In a pattern, 0 is a digit. Returns the length that matches. */
static size_t matching_length(const char *text, const char *pattern) {
    size_t i = 0;
    while (pattern[i] && (pattern[i] == '0' ? isdigit((uint8_t)text[i]) : text[i] == pattern[i]))
        i++;
    return i;
}

void credits_set_date(picture_credits *credits, const char *text) {
    static const char iso[] = "0000-00-00T00:00:00";
    size_t length = matching_length(text, iso);
    const size_t as_exif = matching_length(text, "0000:00:00 00:00:00");
    length = as_exif > length ? as_exif : length;
    if (*credits->date || length < 4 || strncmp(text, "0000", 4) == 0)
        return;
    if (length == 4 && text[4]) /* not a year alone, but some other form */
        return;
    length -= (length - 4) % 3; /* whole fields */
    length = length == 13 ? 10 : length;
    for (size_t i = 0; i < length; i++)
        credits->date[i] = (char)(iso[i] == '0' ? text[i] : iso[i]);
    credits->date[length] = '\0';
    if (length < 16)
        return;
    const char *zone = text + length + strspn(text + length, ".0123456789");
    const bool has_offset =
        (*zone == '+' || *zone == '-') && matching_length(zone + 1, "00:00") == 5;
    if (has_offset || *zone == 'Z')
        snprintf(credits->date + length, 7, "%.6s", has_offset ? zone : "+00:00");
}

void credits_set_location(picture_credits *credits, double latitude, double longitude) {
    if (credits->has_location || !(fabs(latitude) <= 90 && fabs(longitude) <= 360))
        return;
    credits->has_location = true;
    credits->latitude = latitude;
    credits->longitude = remainder(longitude, 360);
}

void credits_set_altitude(picture_credits *credits, double altitude) {
    if (credits->has_altitude || !(fabs(altitude) < 1e6))
        return;
    credits->has_altitude = true;
    credits->altitude = altitude;
}

static void move_text(char **to, char **from) {
    if (*to)
        return;
    *to = *from;
    *from = NULL;
}

void credits_merge(picture_credits *credits, picture_credits *other) {
    move_text(&credits->author, &other->author);
    move_text(&credits->copyright, &other->copyright);
    credits_set_date(credits, other->date);
    if (other->has_location)
        credits_set_location(credits, other->latitude, other->longitude);
    if (other->has_altitude)
        credits_set_altitude(credits, other->altitude);
}

const char *credits_exif_date(const picture_credits *credits, char date[20]) {
    const char *iso = credits->date;
    memcpy(date, "0000:01:01 00:00:00", 20);
    size_t i = 0;
    for (; i < 19 && iso[i] && (i != 16 || iso[i] == ':'); i++)
        if (isdigit((uint8_t)iso[i]))
            date[i] = iso[i];
    return iso + i;
}

void credits_free(picture_credits *credits) {
    free(credits->author);
    free(credits->copyright);
    *credits = (picture_credits){0};
}
