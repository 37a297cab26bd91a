/* Ultra HDR: a JPEG that is followed by another, its gain map. The map's own XMP, or a segment as
 * ISO 21496-1 defines it, says how to apply it. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "media/jpeg/jpeg_shared.h"
#include "metadata/xmp.h"
#include "pixels/profile.h"
#include "support/text.h"

/* Where each of the XMP's fields is in a rule, and how many numbers it has there. */
static float *field_in(gain_rule *rule, int field, int *count) {
    float *const places[GAIN_FIELD_COUNT] = {rule->low,         rule->high,   rule->gamma,
                                             rule->base_offset, rule->offset, rule->headroom,
                                             rule->headroom + 1};
    *count = field < GAIN_LEAST_HEADROOM ? 3 : 1;
    return places[field];
}

static bool read_xmp_rule(byte_block packet, gain_rule *rule) {
    static const float defaults[GAIN_FIELD_COUNT] = {0, NAN, 1, 1.0f / 64, 1.0f / 64, 0, NAN};
    xmp_content xmp = {0};
    app_error unused;
    xmp_read(packet, &xmp, &(extra_list){0}, (notice_sink){0}, &unused);
    credits_free(&xmp.credits);
    block_free(&xmp.carried);
    block_free(&xmp.image);
    bool is_stated = false;
    for (int field = 0, count; field < GAIN_FIELD_COUNT; field++) {
        float *place = field_in(rule, field, &count);
        for (int c = 0; c < count; c++)
            place[c] = xmp.gain.counts[field] ? xmp.gain.values[field][c] : defaults[field];
        is_stated |= xmp.gain.counts[field] > 0;
    }
    if (isnan(rule->headroom[1]))
        rule->headroom[1] = fmaxf(rule->high[1], rule->headroom[0]);
    if (xmp.gain.base_is_hdr)
        rule->headroom[1] = NAN;
    return is_stated;
}

static float take_ratio(const uint8_t **at) {
    const float ratio = (float)(int32_t)big_endian_32(*at) / (float)big_endian_32(*at + 4);
    *at += 8;
    return ratio;
}

/* Two versions, flags, and then fractions: the headrooms, and five for each channel. */
static bool read_iso_rule(byte_block iso, const media_header *map, gain_rule *rule) {
    enum {
        HAS_THREE = 0x80,
        IN_BASE_COLOURS = 0x40
    };
    const int flags = iso.size > 4 ? iso.bytes[4] : 0;
    if (iso.size < 21 + (flags & HAS_THREE ? 120u : 40u) || big_endian_16(iso.bytes) != 0 ||
        flags & ~(HAS_THREE | IN_BASE_COLOURS))
        return false;
    const uint8_t *at = iso.bytes + 5;
    rule->headroom[0] = take_ratio(&at);
    rule->headroom[1] = take_ratio(&at);
    for (int c = 0, count; c < 3; c++) {
        at = flags & HAS_THREE ? at : iso.bytes + 21;
        for (int field = 0; field < GAIN_LEAST_HEADROOM; field++)
            field_in(rule, field, &count)[c] = take_ratio(&at);
    }
    colour_description colour = {0};
    if (!(flags & IN_BASE_COLOURS) && colour_take_profile(&colour, map->icc))
        colour_primaries(&colour, rule->primaries);
    return true;
}

bool jpeg_read_gain_rule(byte_block iso, const media_header *map, gain_rule *rule) {
    return read_iso_rule(iso, map, rule) || read_xmp_rule(map->xmp, rule) || iso.size > 0;
}

/* Ultra HDR's readers want these as attributes, so they are a description of their own, which goes
 * before any other. */
static bool add_description(byte_block xmp, const text_buffer *description, byte_block *packet,
                            app_error *error) {
    static const char empty[] =
        "<x:xmpmeta xmlns:x=\"adobe:ns:meta/\">\n"
        "<rdf:RDF "
        "xmlns:rdf=\"http://www.w3.org/1999/02/22-rdf-syntax-ns#\">\n</rdf:RDF>\n</x:xmpmeta>";
    const char *text = xmp.size ? (const char *)xmp.bytes : empty;
    const char *rest = strchr(strstr(text, "<rdf:RDF"), '\n') + 1;
    text_buffer out = {0};
    text_add_bytes(&out, text, (size_t)(rest - text));
    text_add(&out, "<rdf:Description rdf:about=\"\"\n"
                   " xmlns:hdrgm=\"http://ns.adobe.com/hdr-gain-map/1.0/\" hdrgm:Version=\"1.0\"");
    text_add_bytes(&out, description->text, description->size);
    text_add(&out, "</rdf:Description>\n");
    text_add(&out, rest);
    free(description->text);
    *packet = (byte_block){(uint8_t *)out.text, out.size};
    return !(out.failed || description->failed) || fail_memory(error);
}

bool jpeg_announce_gain_map(byte_block xmp, size_t map_size, byte_block *packet, app_error *error) {
    text_buffer out = {0};
    char length[24];
    snprintf(length, sizeof length, "%zu", map_size);
    text_add(&out,
             "\n xmlns:Container=\"http://ns.google.com/photos/1.0/container/\"\n"
             " xmlns:Item=\"http://ns.google.com/photos/1.0/container/item/\">\n"
             "<Container:Directory><rdf:Seq>\n<rdf:li rdf:parseType=\"Resource\">"
             "<Container:Item Item:Semantic=\"Primary\" Item:Mime=\"image/jpeg\"/></rdf:li>\n"
             "<rdf:li rdf:parseType=\"Resource\">"
             "<Container:Item Item:Semantic=\"GainMap\" Item:Mime=\"image/jpeg\" Item:Length=\"");
    text_add(&out, length);
    text_add(&out, "\"/></rdf:li>\n</rdf:Seq></Container:Directory>\n");
    return add_description(xmp, &out, packet, error);
}

bool jpeg_state_gain_rule(const gain_rule *rule, byte_block *packet, app_error *error) {
    gain_rule copy = *rule;
    text_buffer out = {0}, lists = {0};
    for (int field = 0, count; field < GAIN_FIELD_COUNT; field++) {
        const float *values = field_in(&copy, field, &count);
        const char *name = gain_field_names[field];
        char line[256];
        const bool is_one = count == 1 || (values[0] == values[1] && values[1] == values[2]);
        if (is_one)
            snprintf(line, sizeof line, "\n hdrgm:%s=\"%.7f\"", name, values[0]);
        else
            snprintf(line, sizeof line,
                     "<hdrgm:%s><rdf:Seq><rdf:li>%.7f</rdf:li><rdf:li>%.7f</rdf:li>"
                     "<rdf:li>%.7f</rdf:li></rdf:Seq></hdrgm:%s>\n",
                     name, values[0], values[1], values[2], name);
        text_add(is_one ? &out : &lists, line);
    }
    text_add(&out, "\n hdrgm:BaseRenditionIsHDR=\"False\">\n");
    text_add_bytes(&out, lists.text, lists.size);
    out.failed |= lists.failed;
    free(lists.text);
    return add_description((byte_block){0}, &out, packet, error);
}

/* A small TIFF directory with a version, a count, and for each picture its kind, size and offset.
 * Offsets count from that directory's header. */
void jpeg_make_index(uint8_t index[JPEG_INDEX_SIZE], size_t index_at, size_t size,
                     size_t map_size) {
    enum {
        LIST = 54,
        PRIMARY = 0x030000
    };
    static const uint8_t start[LIST] = "MPF\0II*\0\x08\0\0\0\x03\0"
                                       "\x00\xb0\x07\0\x04\0\0\0"
                                       "0100"
                                       "\x01\xb0\x04\0\x01\0\0\0\x02\0\0\0"
                                       "\x02\xb0\x07\0\x20\0\0\0\x32\0\0\0";
    memset(index, 0, JPEG_INDEX_SIZE);
    memcpy(index, start, LIST);
    put_little_endian(index + LIST, PRIMARY, 4);
    put_little_endian(index + LIST + 4, size, 4);
    put_little_endian(index + LIST + 20, map_size, 4);
    put_little_endian(index + LIST + 24, size - index_at - 4, 4);
}
