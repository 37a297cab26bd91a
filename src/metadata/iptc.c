#include "metadata/iptc.h"

#include <stdio.h>
#include <string.h>

enum {
    IPTC_RESOURCE = 0x0404,
    RECORD_VERSION = 0x0200,
    DATE_CREATED = 0x0237, /* a record's number, and a data set's */
    TIME_CREATED = 0x023c,
    DATE_STORED = 0x023e,
    TIME_STORED = 0x023f,
    BY_LINE = 0x0250,
    COPYRIGHT_NOTICE = 0x0274
};

bool iptc_read(byte_block records, picture_credits *credits, extra_list *extras, app_error *error) {
    char day[9] = "", time[12] = ""; /* CCYYMMDD and HHMMSS+HHMM */
    for (size_t at = 0; at + 5 <= records.size && records.bytes[at] == 0x1c;) {
        const uint32_t kind = big_endian_16(records.bytes + at + 1);
        const size_t size = big_endian_16(records.bytes + at + 3);
        const char *text = (const char *)records.bytes + at + 5;
        at += 5 + size;
        if (size > 0x7fff || at > records.size)
            break;
        if (kind == DATE_CREATED && size < sizeof day)
            memcpy(day, text, size);
        if (kind == TIME_CREATED && size < sizeof time)
            memcpy(time, text, size);
        const bool is_credit = kind == BY_LINE || kind == COPYRIGHT_NOTICE;
        if (kind > RECORD_VERSION && size > 0 && !is_credit && kind != DATE_CREATED &&
            kind != TIME_CREATED && kind != DATE_STORED && kind != TIME_STORED)
            extras_add(extras, EXTRA_METADATA, "IPTC fields other than the date and the credits");
        if (is_credit && !credits_set_text(kind == BY_LINE ? &credits->author : &credits->copyright,
                                           text, size, error))
            return false;
    }
    char date[32];
    snprintf(date, sizeof date, "%.4s-%.2s-%.2sT%.2s:%.2s:%.2s%.3s:%.2s", day, day + 4, day + 6,
             time, time + 2, time + 4, time + 6, time + 9);
    credits_set_date(credits, date);
    return true;
}

/* Each is "8BIM", a number, a counted name and counted data. The last two are padded to even. */
bool iptc_read_resources(byte_block resources, picture_credits *credits, extra_list *extras,
                         app_error *error) {
    uint8_t *bytes = resources.bytes;
    for (size_t at = 0; at + 12 <= resources.size && memcmp(bytes + at, "8BIM", 4) == 0;) {
        const size_t start = at + 6 + (size_t)(bytes[at + 6] + 2) / 2 * 2 + 4;
        if (start > resources.size)
            break;
        const size_t size = big_endian_32(bytes + start - 4);
        if (size > resources.size - start)
            break;
        if (big_endian_16(bytes + at + 4) == IPTC_RESOURCE)
            return iptc_read((byte_block){bytes + start, size}, credits, extras, error);
        at = start + size + size % 2;
    }
    return true;
}
