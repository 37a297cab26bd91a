#include "media/texture/keys.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define OURS "quincunx:"

typedef struct entry {
    char key[64];
    char text[27 * 16];
    byte_block bytes; /* in place of the text */
} entry;

typedef struct entry_list {
    entry entries[TAG_COUNT + 8];
    size_t count;
} entry_list;

static entry *add_text(entry_list *list, const char *prefix, const char *name, const char *text) {
    entry *added = &list->entries[list->count++];
    snprintf(added->key, sizeof added->key, "%s%s", prefix, name);
    snprintf(added->text, sizeof added->text, "%s", text);
    return added;
}

static void add_numbers(entry_list *list, const char *name, const float *numbers, int count) {
    entry *added = add_text(list, OURS, name, "");
    for (int i = 0; i < count; i++) {
        const size_t used = strlen(added->text);
        snprintf(added->text + used, sizeof added->text - used, "%s%.9g", i ? " " : "",
                 numbers[i] + 0.0);
    }
}

static void add_bake(entry_list *list, const baked_light *baked) {
    const qx_lighting *light = &baked->lighting;
    float numbers[27];
    add_numbers(list, "Roughness", baked->roughness, baked->levels);
    memcpy(numbers, light->sh, sizeof light->sh);
    add_numbers(list, "Harmonics", numbers, 27);
    if (light->sun_radius > 0) {
        add_numbers(list, "SunDirection", light->sun_direction, 3);
        add_numbers(list, "SunIrradiance", light->sun_irradiance, 3);
        add_numbers(list, "SunRadiusDegrees", &light->sun_radius, 1);
    }
}

static int by_key(const void *a, const void *b) {
    return strcmp(((const entry *)a)->key, ((const entry *)b)->key);
}

/* Returns the entry's size, with its length and its padding. With no `to`, that is all it does. */
static size_t put_entry(const entry *each, uint8_t *to) {
    const size_t key_size = strlen(each->key) + 1;
    const size_t value_size = each->bytes.size ? each->bytes.size : strlen(each->text) + 1;
    if (to) {
        put_little_endian(to, key_size + value_size, 4);
        memcpy(to + 4, each->key, key_size);
        memcpy(to + 4 + key_size, each->bytes.size ? (const void *)each->bytes.bytes : each->text,
               value_size);
    }
    return (4 + key_size + value_size + 3) / 4 * 4;
}

bool keys_write(const encode_options *options, float scale, bool is_opaque, byte_block *block,
                app_error *error) {
    entry_list list = {0};
    add_text(&list, "KTX", "writer", "quincunx");
    if (is_opaque)
        add_text(&list, "KTX", "swizzle", "rgb1");
    for (int id = 0; id < TAG_COUNT; id++)
        if (has_tag(&options->tags, (tag_id)id))
            add_text(&list, OURS, tag_kinds[id].name, options->tags.text[id]);
    add_numbers(&list, "Scale", &scale, 1);
    if (options->has_primaries)
        add_numbers(&list, "Primaries", options->primaries, 8);
    if (options->baked)
        add_bake(&list, options->baked);
    if (options->exif.size)
        add_text(&list, OURS, "Exif", "")->bytes = options->exif;
    qsort(list.entries, list.count, sizeof *list.entries, by_key);

    size_t size = 0;
    for (size_t i = 0; i < list.count; i++)
        size += put_entry(&list.entries[i], NULL);
    *block = (byte_block){calloc(size + 1, 1), 0};
    for (size_t i = 0; block->bytes && i < list.count; i++)
        block->size += put_entry(&list.entries[i], block->bytes + block->size);
    return block->bytes || fail_memory(error);
}

/* Returns how many there are, or 0 if there are more than `most`, or anything else. */
static int read_numbers(const char *text, float *numbers, int most) {
    for (int count = 0; count < most;) {
        char *end = NULL;
        numbers[count] = strtof(text, &end);
        if (end == text || !isfinite(numbers[count++]))
            return 0;
        if (!*(text = end))
            return count;
    }
    return 0;
}

static bool read_ours(const char *name, const char *text, media_header *header, app_error *error) {
    texture_facts *facts = &header->texture;
    qx_lighting *light = &facts->baked.lighting;
    const struct {
        const char *name;
        void *numbers;
        int count;
    } lists[] = {{"Scale", &facts->scale, 1},
                 {"Primaries", header->colour.primaries, 8},
                 {"Harmonics", light->sh, 27},
                 {"SunDirection", light->sun_direction, 3},
                 {"SunIrradiance", light->sun_irradiance, 3},
                 {"SunRadiusDegrees", &light->sun_radius, 1}};
    bool sound = true;
    for (size_t i = 0; i < sizeof lists / sizeof *lists; i++)
        if (strcmp(name, lists[i].name) == 0)
            sound = read_numbers(text, lists[i].numbers, lists[i].count) == lists[i].count;
    if (strcmp(name, "Roughness") == 0) {
        facts->baked.levels = read_numbers(text, facts->baked.roughness, QX_MAX_LEVELS);
        sound = facts->baked.levels > 0;
    }
    tag_set_by_name(&header->tags, FAMILY_EITHER, name, text);
    return (sound && facts->scale > 0) ||
           fail(error, ERROR_DAMAGED, "its tag %s has no usable numbers; make the file again",
                name);
}

/* `value` has a zero after it. */
static bool read_entry(const char *key, const char *value, size_t size, notice_sink notices,
                       media_header *header, bool *is_opaque, app_error *error) {
    if (strcmp(key, OURS "Exif") == 0)
        return block_keep_exif(&header->exif, value, size, error);
    if (strncmp(key, OURS, strlen(OURS)) == 0)
        return read_ours(key + strlen(OURS), value, header, error);
    if (strcmp(key, "KTXorientation") == 0 && size >= 2) {
        static const int by_flips[2][2] = {{1, 2}, {4, 3}};
        header->orientation = by_flips[value[1] == 'u'][value[0] == 'l'];
    } else if (strcmp(key, "KTXswizzle") == 0) {
        *is_opaque = strcmp(value, "rgb1") == 0;
        if (!*is_opaque && strcmp(value, "rgba") != 0 && strcmp(value, "rrr1") != 0)
            notify(notices, "its swizzle, %.4s, is ignored", value);
    } else if (strncmp(key, "KTX", 3) != 0) {
        extras_add(&header->extras, EXTRA_METADATA, "tag %s", key);
    }
    return true;
}

bool keys_read(input_file *file, uint64_t offset, uint64_t size, notice_sink notices,
               media_header *header, bool *is_opaque, app_error *error) {
    if (size > MAX_METADATA_SIZE)
        return fail_metadata_size(error);
    char *bytes = calloc(size + 1, 1);
    bool ok = (bytes || fail_memory(error)) &&
              (input_read(file, offset, bytes, size) == size || fail_truncated(error));
    for (size_t at = 0; ok && at + 4 <= size;) {
        const size_t length = little_endian_32((uint8_t *)bytes + at);
        char *key = bytes + at + 4,
             *key_end = length <= size - at - 4 ? memchr(key, 0, length) : NULL;
        if (!key_end) {
            ok = fail_damaged(error, "texture", "a tag runs past its end");
            break;
        }
        const char next = key[length];
        key[length] = '\0';
        ok = read_entry(key, key_end + 1, (size_t)(key + length - key_end - 1), notices, header,
                        is_opaque, error);
        key[length] = next;
        at += (4 + length + 3) / 4 * 4;
    }
    free(bytes);
    return ok;
}
