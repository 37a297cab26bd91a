/* RDF has the properties two levels below rdf:RDF, as the elements or the attributes of a
 * description. A value is the property's text, or that of the list items in it. */
#include <expat.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "metadata/credits.h"
#include "metadata/xmp.h"
#include "metadata/xmp_names.h"
#include "support/text.h"

enum {
    SEPARATOR = '\n', /* between a namespace and a name */
    MAX_DEPTH = 64
};

typedef struct xml_name {
    const xmp_namespace *space;
    const char *local;
    const char *whole; /* which starts with the namespace */
} xml_name;

typedef struct xmp_parser {
    XML_Parser expat;
    xmp_content *content;
    extra_list *extras;
    app_error *error;
    bool failed, finished;
    int depth, rdf_depth; /* the second is 0 outside rdf:RDF */
    int last_depth;       /* of the root */

    const xmp_namespace *space; /* of the property that is open; null for none, or an unknown one */
    char property[64];
    text_buffer item;
    bool carrying, has_value;
    size_t property_start;
    text_buffer carried, authors;
    double latitude, longitude, altitude;
    bool below_sea;
} xmp_parser;

static xml_name split_name(const char *name) {
    const char *mark = strrchr(name, SEPARATOR);
    return mark ? (xml_name){xmp_find_namespace(name, (size_t)(mark - name)), mark + 1, name}
                : (xml_name){NULL, name, name};
}

static bool is_named(xml_name name, const char *prefix, const char *local) {
    return name.space && strcmp(name.space->prefix, prefix) == 0 && strcmp(name.local, local) == 0;
}

/* "39,19.5N" or "39,19,30N", or plain degrees. */
static double read_coordinate(const char *text) {
    char *end = NULL;
    double degrees = strtod(text, &end), unit = 1;
    if (end == text)
        return NAN;
    while (*end == ',')
        degrees += strtod(end + 1, &end) * (unit /= 60);
    return *end == 'S' || *end == 'W' ? -degrees : degrees;
}

static double read_fraction(const char *text) {
    char *end = NULL;
    const double top = strtod(text, &end);
    return end == text ? NAN : *end == '/' ? top / strtod(end + 1, NULL) : top;
}

static void take_credit(xmp_parser *parser, xml_name name, const char *value) {
    picture_credits *credits = &parser->content->credits;
    if (is_named(name, "dc", "creator")) {
        text_add(&parser->authors, parser->authors.size ? "; " : "");
        text_add(&parser->authors, value);
    } else if (is_named(name, "dc", "rights")) {
        parser->failed |= !credits_set_text(&credits->copyright, value, SIZE_MAX, parser->error);
    } else if (is_named(name, "exif", "DateTimeOriginal") ||
               is_named(name, "photoshop", "DateCreated")) {
        picture_credits taken = {0}; /* it outranks the date of the file */
        credits_set_date(&taken, value);
        if (*taken.date)
            memcpy(credits->date, taken.date, sizeof taken.date);
    } else if (is_named(name, "xmp", "CreateDate") || is_named(name, "dc", "date")) {
        credits_set_date(credits, value);
    } else if (is_named(name, "exif", "GPSLatitude")) {
        parser->latitude = read_coordinate(value);
    } else if (is_named(name, "exif", "GPSLongitude")) {
        parser->longitude = read_coordinate(value);
    } else if (is_named(name, "exif", "GPSAltitude")) {
        parser->altitude = read_fraction(value);
    } else if (is_named(name, "exif", "GPSImgDirection") && fabs(read_fraction(value)) <= 360) {
        tag_set_number(&parser->content->tags, TAG_DIRECTION, read_fraction(value));
    } else if (is_named(name, "exif", "GPSAltitudeRef")) {
        parser->below_sea = *value == '1';
    }
}

/* Base64. Anything outside its alphabet is white space or padding. */
static bool take_image(byte_block *image, const char *text, app_error *error) {
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    uint8_t values[256] = {0};
    for (int i = 0; i < 64; i++)
        values[(uint8_t)digits[i]] = (uint8_t)(64 + i);
    block_free(image);
    if (!(image->bytes = malloc(strlen(text))))
        return fail_memory(error);
    for (uint32_t bits = 0, count = 0; *text; text++) {
        const uint32_t value = values[(uint8_t)*text];
        if (value == 0)
            continue;
        bits = (bits & 0xff) << 6 | (value - 64);
        if ((count += 6) >= 8)
            image->bytes[image->size++] = (uint8_t)(bits >> (count -= 8));
    }
    return true;
}

static void take_gain(xmp_gain *gain, const char *name, const char *value) {
    if (strcmp(name, "BaseRenditionIsHDR") == 0)
        gain->base_is_hdr = *value == 'T' || *value == 't';
    for (int field = 0; field < GAIN_FIELD_COUNT; field++) {
        if (strcmp(name, gain_field_names[field]) != 0 || gain->counts[field] == 3)
            continue;
        char *end = NULL;
        const float number = strtof(value, &end);
        for (int c = gain->counts[field]++; c < 3; c++) /* one number is for all three */
            gain->values[field][c] = end == value ? NAN : number;
    }
}

static void take_value(xmp_parser *parser, xml_name name, const char *value) {
    value += strspn(value, " \t\r\n");
    if (!name.space || !*value)
        return;
    parser->has_value = true;
    if (strcmp(name.space->prefix, "quincunx") == 0)
        tag_set_by_name(&parser->content->tags, FAMILY_OURS, name.local, value);
    else if (strcmp(name.space->prefix, "GPano") == 0)
        tag_set_by_name(&parser->content->tags, FAMILY_GPANO, name.local, value);
    else if (strcmp(name.space->prefix, "GSpherical") == 0)
        tag_set_by_name(&parser->content->tags, FAMILY_VIDEO | FAMILY_GPANO, name.local, value);
    else if (strcmp(name.space->prefix, "hdrgm") == 0)
        take_gain(&parser->content->gain, name.local, value);
    else if (is_named(name, "GImage", "Data"))
        parser->failed |= !take_image(&parser->content->image, value, parser->error);
    else
        take_credit(parser, name, value);
}

static void note_unknown(const xmp_parser *parser, xml_name name) {
    const size_t length = name.local == name.whole ? 0 : (size_t)(name.local - name.whole - 1);
    if (name.space || xmp_is_stale(name.whole, length))
        return;
    /* Google's cameras keep whole files there. */
    if (strcmp(name.local, "Data") == 0)
        extras_add(parser->extras, EXTRA_CONTENT, "%s in XMP",
                   strstr(name.whole, "audio")   ? "sound"
                   : strstr(name.whole, "depth") ? "depth map"
                                                 : "data");
    else
        extras_add(parser->extras, EXTRA_METADATA, "XMP of the namespace %.*s",
                   length < 80 ? (int)length : 80, name.whole);
}

/* A property with a part from an unknown namespace is dropped whole. */
static void copy_name(xmp_parser *parser, const char *before, xml_name name, const char *after) {
    if (parser->carrying && !name.space) {
        note_unknown(parser, name);
        parser->carrying = false;
        text_cut(&parser->carried, parser->property_start);
    }
    if (!parser->carrying || !name.space)
        return;
    const char *const parts[] = {before, name.space->prefix, ":", name.local, after};
    for (size_t i = 0; i < sizeof parts / sizeof *parts; i++)
        text_add(&parser->carried, parts[i]);
}

static void copy_text(xmp_parser *parser, const char *text, size_t size, const char *after) {
    if (!parser->carrying)
        return;
    text_add_escaped(&parser->carried, text, size);
    text_add(&parser->carried, after);
}

static void open_property(xmp_parser *parser, xml_name name) {
    note_unknown(parser, name);
    parser->space = name.space;
    snprintf(parser->property, sizeof parser->property, "%s", name.local);
    parser->carrying = name.space && xmp_is_carried(name.space, name.local);
    parser->property_start = parser->carried.size;
    parser->has_value = false;
}

/* Editors leave empty lists, which validators object to. */
static void close_property(xmp_parser *parser) {
    copy_text(parser, "", 0, "\n");
    if (parser->carrying && !parser->has_value)
        text_cut(&parser->carried, parser->property_start);
    parser->space = NULL;
    parser->carrying = false;
}

static void read_description(xmp_parser *parser, const char **attributes) {
    for (; *attributes; attributes += 2) {
        const xml_name name = split_name(attributes[0]);
        open_property(parser, name);
        take_value(parser, name, attributes[1]);
        copy_name(parser, "<", name, ">");
        copy_text(parser, attributes[1], strlen(attributes[1]), "");
        copy_name(parser, "</", name, ">");
        close_property(parser);
    }
}

static void on_start(void *context, const char *full_name, const char **attributes) {
    xmp_parser *parser = context;
    const xml_name name = split_name(full_name);
    if (++parser->depth > MAX_DEPTH)
        XML_StopParser(parser->expat, XML_FALSE);
    if (!parser->rdf_depth && is_named(name, "rdf", "RDF"))
        parser->rdf_depth = parser->depth;
    /* This root is its own description, so it counts as the second level. */
    if (parser->depth == 1 && is_named(name, "rdf", "SphericalVideo")) {
        parser->rdf_depth = 1;
        parser->depth = parser->last_depth = 2;
    }
    const int level = parser->rdf_depth ? parser->depth - parser->rdf_depth : 0;
    if (level == 1)
        read_description(parser, attributes);
    if (level == 2)
        open_property(parser, name);
    text_cut(&parser->item, 0);
    copy_name(parser, "<", name, "");
    for (; *attributes; attributes += 2) {
        const xml_name attribute = split_name(attributes[0]);
        parser->has_value |=
            !is_named(attribute, "xml", "lang") && !is_named(attribute, "rdf", "parseType");
        copy_name(parser, " ", attribute, "=\"");
        copy_text(parser, attributes[1], strlen(attributes[1]), "\"");
    }
    copy_text(parser, "", 0, ">");
}

static void on_text(void *context, const char *text, int size) {
    xmp_parser *parser = context;
    if (parser->space)
        text_add_bytes(&parser->item, text, (size_t)size);
    copy_text(parser, text, (size_t)size, "");
}

static void on_end(void *context, const char *full_name) {
    xmp_parser *parser = context;
    if (parser->item.size)
        take_value(parser, (xml_name){.space = parser->space, .local = parser->property},
                   parser->item.text);
    text_cut(&parser->item, 0);
    copy_name(parser, "</", split_name(full_name), ">");
    if (parser->depth == parser->rdf_depth + 2)
        close_property(parser);
    /* What follows is padding, and often not XML. */
    if (parser->depth == parser->rdf_depth || parser->depth == parser->last_depth) {
        parser->finished = true;
        XML_StopParser(parser->expat, XML_FALSE);
    }
    parser->depth--;
}

/* XMP forbids a document type, and its entities could expand without end. */
static void on_doctype(void *context, const char *name, const char *system, const char *public_id,
                       int has_subset) {
    (void)name, (void)system, (void)public_id, (void)has_subset;
    XML_StopParser(((xmp_parser *)context)->expat, XML_FALSE);
}

static bool parse(xmp_parser *parser, const char *text, size_t size, notice_sink notices) {
    XML_SetUserData(parser->expat, parser);
    XML_SetElementHandler(parser->expat, on_start, on_end);
    XML_SetCharacterDataHandler(parser->expat, on_text);
    XML_SetStartDoctypeDeclHandler(parser->expat, on_doctype);
    XML_Parse(parser->expat, text, (int)size, XML_TRUE);
    const enum XML_Error fault = XML_GetErrorCode(parser->expat);
    if (fault == XML_ERROR_NO_MEMORY || parser->item.failed || parser->carried.failed ||
        parser->authors.failed)
        return fail_memory(parser->error);
    if (parser->carrying)
        text_cut(&parser->carried, parser->property_start);
    if (!parser->finished && size > 0)
        notify(notices, "its XMP is malformed (%s), so the tags after the fault are ignored",
               XML_ErrorString(fault));
    return !parser->failed;
}

static bool keep_results(xmp_parser *parser) {
    picture_credits *credits = &parser->content->credits;
    credits_set_location(credits, parser->latitude, parser->longitude);
    credits_set_altitude(credits, parser->below_sea ? -parser->altitude : parser->altitude);
    block_free(&parser->content->carried);
    return credits_set_text(&credits->author, parser->authors.text, SIZE_MAX, parser->error) &&
           block_keep(&parser->content->carried, parser->carried.text, parser->carried.size,
                      parser->error);
}

bool xmp_read(byte_block packet, xmp_content *content, extra_list *extras, notice_sink notices,
              app_error *error) {
    if (packet.size < 2)
        return true;
    const uint8_t *bytes = packet.bytes;
    /* Expat finds UTF-16 by itself. Anything else is mended, since editors write Latin-1 too. */
    const bool wide = bytes[0] >= 0xfe || (bytes[0] == 0) != (bytes[1] == 0);
    char *clean = wide ? NULL : text_clean((const char *)bytes, packet.size);
    const char *text = clean ? clean + strcspn(clean, "<") : (const char *)bytes;
    xmp_parser parser = {.expat = XML_ParserCreateNS(wide ? NULL : "UTF-8", SEPARATOR),
                         .content = content,
                         .extras = extras,
                         .error = error,
                         .last_depth = 1,
                         .latitude = NAN,
                         .longitude = NAN,
                         .altitude = NAN};
    text_add_bytes(&parser.carried, content->carried.bytes, content->carried.size);
    const bool ok = parser.expat && (wide || clean)
                        ? parse(&parser, text, wide ? packet.size : strlen(text), notices) &&
                              keep_results(&parser)
                        : fail_memory(error);
    XML_ParserFree(parser.expat);
    free(parser.item.text);
    free(parser.carried.text);
    free(parser.authors.text);
    free(clean);
    return ok;
}
