#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "metadata/xmp.h"
#include "metadata/xmp_names.h"
#include "support/text.h"

static void add_all(text_buffer *out, const char *const *parts) {
    for (; *parts; parts++)
        text_add(out, *parts);
}

#define ADD(out, ...) add_all(out, (const char *const[]){__VA_ARGS__, NULL})

/* Elements, one to a line, are the form that even viewers which only search the text can read. */
static void add_tags(text_buffer *out, const tag_set *tags, const char *prefix) {
    for (int id = 0; id < TAG_COUNT; id++) {
        if (!has_tag(tags, (tag_id)id))
            continue;
        ADD(out, "<", prefix, tag_kinds[id].name, ">");
        text_add_escaped(out, tags->text[id], strlen(tags->text[id]));
        ADD(out, "</", prefix, tag_kinds[id].name, ">\n");
    }
}

static void declare_namespaces(text_buffer *out, const char *properties) {
    for (const xmp_namespace *space = xmp_namespaces; space->prefix; space++) {
        char element[32], attribute[32];
        snprintf(element, sizeof element, "<%s:", space->prefix);
        snprintf(attribute, sizeof attribute, " %s:", space->prefix);
        const bool used = strstr(properties, element) || strstr(properties, attribute);
        if (used && strcmp(space->prefix, "rdf") != 0 && strcmp(space->prefix, "xml") != 0)
            ADD(out, "\n xmlns:", space->prefix, "=\"", space->uri, "\"");
    }
}

/* The text is our own: every "<" starts a tag, and each property ends a line. */
void xmp_drop(byte_block *carried, const char *starts) {
    char *text = (char *)carried->bytes;
    size_t kept = 0;
    for (size_t at = 0, end = 0; at < carried->size; at = end) {
        int depth = 0;
        for (end = at; end < carried->size && (end == at || depth > 0 || text[end - 1] != '\n');
             end++)
            depth += text[end] != '<' ? 0 : text[end + 1] == '/' ? -1 : 1;
        if (starts_with_any_word(text + at + 1, starts))
            continue;
        memmove(text + kept, text + at, end - at);
        kept += end - at;
    }
    carried->size = kept;
}

bool xmp_write(const tag_set *tags, byte_block carried, byte_block *packet, app_error *error) {
    text_buffer properties = {0}, out = {0};
    add_tags(&properties, tags, has_tag(tags, TAG_LAYOUT) ? "quincunx:" : "GPano:");
    text_add_bytes(&properties, carried.bytes, carried.size);
    if (properties.size > 0) {
        text_add(&out, "<?xpacket begin=\"\xef\xbb\xbf\" id=\"W5M0MpCehiHzreSzNTczkc9d\"?>\n"
                       "<x:xmpmeta xmlns:x=\"adobe:ns:meta/\">\n"
                       "<rdf:RDF xmlns:rdf=\"http://www.w3.org/1999/02/22-rdf-syntax-ns#\">\n"
                       "<rdf:Description rdf:about=\"\"");
        declare_namespaces(&out, properties.text);
        ADD(&out, ">\n", properties.text,
            "</rdf:Description>\n</rdf:RDF>\n</x:xmpmeta>\n<?xpacket end=\"w\"?>");
    }
    free(properties.text);
    *packet = (byte_block){(uint8_t *)out.text, out.size};
    if (!properties.failed && !out.failed)
        return true;
    block_free(packet);
    return fail_memory(error);
}

bool spherical_xml_write(const tag_set *tags, byte_block *xml, app_error *error) {
    static const tag_id angles[] = {TAG_POSE_HEADING, TAG_VIEW_HEADING, TAG_VIEW_PITCH,
                                    TAG_VIEW_ROLL};
    tag_set kept = {0};
    double degrees;
    for (size_t i = 0; i < sizeof angles / sizeof *angles; i++)
        if (tag_get_number(tags, angles[i], &degrees)) /* the first view's are integers here */
            tag_set_number(&kept, angles[i], i == 0 ? degrees : fmod(round(degrees), 360));
    tag_set_text(&kept, TAG_STEREO, tags->text[TAG_STEREO]);
    text_buffer out = {0};
    text_add(&out, "<?xml version=\"1.0\"?>\n"
                   "<rdf:SphericalVideo xmlns:rdf=\"http://www.w3.org/1999/02/22-rdf-syntax-ns#\"\n"
                   " xmlns:GSpherical=\"http://ns.google.com/videos/1.0/spherical/\">\n"
                   "<GSpherical:Spherical>true</GSpherical:Spherical>\n"
                   "<GSpherical:Stitched>true</GSpherical:Stitched>\n"
                   "<GSpherical:StitchingSoftware>quincunx</GSpherical:StitchingSoftware>\n"
                   "<GSpherical:ProjectionType>equirectangular</GSpherical:ProjectionType>\n");
    add_tags(&out, &kept, "GSpherical:");
    text_add(&out, "</rdf:SphericalVideo>");
    *xml = (byte_block){(uint8_t *)out.text, out.size};
    return !out.failed || fail_memory(error);
}
