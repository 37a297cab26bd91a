/* Filling picture_credits from the many places where files keep them. The first value given for a
 * field stays, and one that makes no sense is ignored. */
#pragma once

#include "support/bytes.h"

/* Text is valid UTF-8. Null or empty means unknown. */
typedef struct picture_credits {
    char *author, *copyright;
    char date[32]; /* of capture, in ISO 8601 */
    bool has_location, has_altitude;
    double latitude, longitude, altitude; /* degrees north and east, and metres */
} picture_credits;

/* `field` is the author or the copyright. `text` ends at `size` or at a zero byte. */
bool credits_set_text(char **field, const char *text, size_t size, app_error *error);

/* Takes ISO 8601, or EXIF's "2015:12:05 17:27:47" with or without a zone after it. */
void credits_set_date(picture_credits *credits, const char *text);
void credits_set_location(picture_credits *credits, double latitude, double longitude);
void credits_set_altitude(picture_credits *credits, double altitude);

/* Moves to `credits` each field that it lacks and `other` has. */
void credits_merge(picture_credits *credits, picture_credits *other);

/* The date in EXIF's form. Returns its zone, as "+01:00", or an empty string. */
const char *credits_exif_date(const picture_credits *credits, char date[20]);

void credits_free(picture_credits *credits);
