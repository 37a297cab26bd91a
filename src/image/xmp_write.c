#include <stdlib.h>
#include <string.h>

#include "image/text.h"
#include "image/xmp.h"
#include "image/xmp_names.h"

static void add_all(text_buffer *out, const char *const *parts) {
    for (; *parts; parts++)
        text_add(out, *parts);
}

#define ADD(out, ...) add_all(out, (const char *const[]){__VA_ARGS__, NULL})

/* Elements, one to a line, are the form that even viewers which only search the text can read. */
static void add_tags(text_buffer *out, const tag_set *tags) {
    const char *prefix = has_tag(tags, TAG_LAYOUT) ? "quincunx:" : "GPano:";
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

bool xmp_write(const tag_set *tags, byte_block carried, byte_block *packet, app_error *error) {
    text_buffer properties = {0}, out = {0};
    add_tags(&properties, tags);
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
