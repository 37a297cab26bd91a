#include "metadata/ifd.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    TYPE_UTF8 = 129,
    MAX_LISTED = 4096,
    MAX_KEPT = IFD_MAX_ENTRIES - 32, /* which leaves room for what an output adds */
    HEADER_SIZE = 8
};

/* The entry that leads to each directory. */
static const int pointers[] = {[IFD_EXIF] = IFD_KEY(IFD_MAIN, 0x8769),
                               [IFD_GPS] = IFD_KEY(IFD_MAIN, 0x8825),
                               [IFD_INTEROPERABILITY] = IFD_KEY(IFD_EXIF, 0xa005)};

static bool is_ratio(ifd_type type) {
    return type == IFD_RATIO || type == IFD_SIGNED_RATIO;
}

/* 0 for a type that TIFF does not have. */
static size_t size_of(uint64_t type) {
    static const uint8_t sizes[] = {0, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8, 4, 0, 0, 8, 8, 8};
    return type < sizeof sizes ? sizes[type] : 0;
}

const ifd_entry *ifd_find(const ifd_set *set, int key) {
    for (int i = 0; i < set->count; i++)
        if (set->entries[i].key == key)
            return &set->entries[i];
    return NULL;
}

double ifd_number(const ifd_entry *entry, uint32_t index) {
    if (!entry || index >= entry->count)
        return NAN;
    const uint8_t *at = entry->value + index * size_of(entry->type);
    if (!is_ratio(entry->type))
        return entry->type == IFD_LONG                               ? little_endian_32(at)
               : entry->type == IFD_SHORT                            ? little_endian_16(at)
               : entry->type == IFD_BYTE || entry->type == IFD_BYTES ? (double)*at
                                                                     : NAN;
    const uint32_t top = little_endian_32(at), bottom = little_endian_32(at + 4);
    return bottom == 0                ? NAN
           : entry->type == IFD_RATIO ? (double)top / bottom
                                      : (double)(int32_t)top / (int32_t)bottom;
}

void ifd_remove(ifd_set *set, int key) {
    const ifd_entry *found = ifd_find(set, key);
    if (!found)
        return;
    const ptrdiff_t at = found - set->entries;
    free(found->value);
    memmove(set->entries + at, found + 1, (size_t)(--set->count - at) * sizeof *found);
}

/* Takes over the entry's value. */
static bool insert(ifd_set *set, ifd_entry entry) {
    ifd_remove(set, entry.key);
    if (!entry.value || set->count == IFD_MAX_ENTRIES) {
        free(entry.value);
        return false;
    }
    int at = set->count++;
    for (; at > 0 && set->entries[at - 1].key > entry.key; at--)
        set->entries[at] = set->entries[at - 1];
    set->entries[at] = entry;
    return true;
}

bool ifd_put(ifd_set *set, int key, ifd_type type, uint32_t count, const void *value) {
    const ifd_entry entry = {key, type, count, calloc(count * size_of(type) + 1, 1)};
    if (entry.value)
        memcpy(entry.value, value, count * size_of(type));
    return insert(set, entry);
}

bool ifd_put_numbers(ifd_set *set, int key, ifd_type type, uint32_t count, const double *numbers) {
    const size_t size = size_of(type);
    const ifd_entry entry = {key, type, count, calloc(count * size + 1, 1)};
    for (uint32_t i = 0; entry.value && i < count; i++) {
        uint32_t bottom = 1;
        while (is_ratio(type) && bottom < 1000000 && fabs(numbers[i]) * bottom < 2e8 &&
               numbers[i] * bottom != round(numbers[i] * bottom))
            bottom *= 10;
        put_little_endian(entry.value + i * size,
                          (uint64_t)bottom << 32 | (uint32_t)llround(numbers[i] * bottom),
                          (int)size);
    }
    return insert(set, entry);
}

void ifd_free(ifd_set *set) {
    while (set->count > 0)
        free(set->entries[--set->count].value);
}

static size_t read_block(void *context, uint64_t offset, void *bytes, size_t size) {
    memcpy(bytes, ((const byte_block *)context)->bytes + offset, size);
    return size;
}

ifd_source ifd_source_of(byte_block *block) {
    return (ifd_source){read_block, block, block->size};
}

typedef struct walk {
    ifd_source source;
    bool (*wants)(int key);
    ifd_set *set;
    app_error *error;
    size_t word; /* the size of a count or an offset */
    uint64_t spent, offsets[IFD_INTEROPERABILITY + 1];
} walk;

static bool is_inside(const walk *job, uint64_t offset, uint64_t size) {
    const bool inside = offset <= job->source.size && size <= job->source.size - offset;
    job->set->is_damaged |= !inside;
    return inside;
}

static bool fetch(const walk *job, uint64_t offset, void *bytes, size_t size) {
    return is_inside(job, offset, size) &&
           job->source.read(job->source.context, offset, bytes, size) == size;
}

static uint64_t number_at(const walk *job, const uint8_t *bytes, size_t size) {
    uint64_t value = 0;
    for (size_t i = 0; i < size; i++)
        value = value << 8 | bytes[job->set->was_big_endian ? i : size - 1 - i];
    return value;
}

/* An entry is a tag, a type, a count, and the value or else its offset. */
static bool read_entry(walk *job, ifd_name directory, uint64_t offset) {
    uint8_t bytes[20];
    if (!fetch(job, offset, bytes, 4 + 2 * job->word))
        return true;
    const int key = IFD_KEY((int)directory, (int)number_at(job, bytes, 2));
    const uint64_t stated = number_at(job, bytes + 2, 2),
                   type = stated == TYPE_UTF8 ? IFD_TEXT : stated,
                   count = number_at(job, bytes + 4, job->word), unit = size_of(type);
    const uint8_t *field = bytes + 4 + job->word;
    for (int other = IFD_EXIF; other <= IFD_INTEROPERABILITY; other++) {
        if (key == pointers[other]) {
            job->offsets[other] = number_at(job, field, unit == 8 ? job->word : 4);
            return true;
        }
    }
    if ((job->wants && !job->wants(key)) || count == 0 || ifd_find(job->set, key))
        return true;
    const uint64_t size = unit && count <= UINT32_MAX ? count * unit : UINT64_MAX,
                   start =
                       size > job->word ? number_at(job, field, job->word) : offset + 4 + job->word;
    job->set->is_damaged |= job->set->count == MAX_KEPT;
    if (!is_inside(job, start, size) || size > UINT32_MAX || job->set->count == MAX_KEPT)
        return true;
    if ((job->spent += size) > MAX_METADATA_SIZE)
        return fail_metadata_size(job->error);
    const ifd_entry entry = {key, (ifd_type)type, (uint32_t)count, calloc(size + 1, 1)};
    const size_t part = is_ratio(entry.type) ? 4 : unit;
    if (entry.value && fetch(job, start, entry.value, size))
        for (size_t at = 0; at < size; at += part)
            put_little_endian(entry.value + at, number_at(job, entry.value + at, part), (int)part);
    return insert(job->set, entry) || fail_memory(job->error);
}

bool ifd_read(ifd_source source, bool (*wants)(int key), ifd_set *set, app_error *error) {
    walk job = {.source = source, .wants = wants, .set = set, .error = error};
    uint8_t bytes[HEADER_SIZE];
    if (source.size == 0 || !fetch(&job, 0, bytes, sizeof bytes))
        return true;
    set->was_big_endian = *bytes == 'M';
    const uint64_t version = number_at(&job, bytes + 2, 2);
    set->is_damaged |= version != 42 && version != 43;
    job.word = version == 43 ? 8 : 4;
    if (!set->is_damaged && fetch(&job, job.word, bytes, job.word))
        job.offsets[IFD_MAIN] = number_at(&job, bytes, job.word);
    const size_t count_size = version == 43 ? 8 : 2;
    for (int directory = IFD_MAIN; directory <= IFD_INTEROPERABILITY; directory++) {
        const uint64_t offset = job.offsets[directory];
        const uint64_t count = offset && fetch(&job, offset, bytes, count_size)
                                   ? number_at(&job, bytes, count_size)
                                   : 0;
        set->is_damaged |= count > MAX_LISTED;
        for (uint64_t i = 0; count <= MAX_LISTED && i < count; i++)
            if (!read_entry(&job, (ifd_name)directory,
                            offset + count_size + i * (4 + 2 * job.word)))
                return false;
    }
    return true;
}

/* Returns its size, which is even. With a null `to`, it only measures. */
static size_t put_directory(const ifd_set *set, ifd_name directory, size_t offset, size_t word,
                            uint8_t *to) {
    const ifd_entry *first = set->entries, *end = first + set->count;
    while (first < end && first->key >> 16 != (int)directory)
        first++;
    while (end > first && end[-1].key >> 16 != (int)directory)
        end--;
    if (first == end)
        return 0;
    const size_t step = 4 + 2 * word;
    size_t at = word == 8 ? 8 : 2, size = at + (size_t)(end - first) * step + word;
    if (to)
        put_little_endian(to, (uint64_t)(end - first), (int)at);
    for (const ifd_entry *entry = first; entry < end; entry++, at += step) {
        const size_t length = entry->count * size_of(entry->type);
        if (to) {
            put_little_endian(to + at, (uint64_t)entry->key, 2);
            put_little_endian(to + at + 2, entry->type, 2);
            put_little_endian(to + at + 4, entry->count, (int)word);
            if (length > word)
                put_little_endian(to + at + 4 + word, offset + size, (int)word);
            memcpy(to + (length > word ? size : at + 4 + word), entry->value, length);
        }
        size += length > word ? length + length % 2 : 0;
    }
    return size;
}

bool ifd_write(const ifd_set *set, byte_block *block, app_error *error) {
    *block = (byte_block){0};
    if (set->count == 0)
        return true;
    /* The others lie after the main one, which points to them; its size does not depend on where.
     */
    uint8_t places[IFD_GPS + 1][4];
    ifd_set whole = *set;
    for (int other = IFD_EXIF; other <= IFD_GPS; other++) {
        if (!put_directory(set, (ifd_name)other, 0, 4, NULL) || whole.count == IFD_MAX_ENTRIES)
            continue;
        int at = whole.count++;
        for (; at > 0 && whole.entries[at - 1].key > pointers[other]; at--)
            whole.entries[at] = whole.entries[at - 1];
        whole.entries[at] = (ifd_entry){pointers[other], IFD_LONG, 1, places[other]};
    }
    size_t starts[IFD_GPS + 2] = {HEADER_SIZE};
    for (int each = IFD_MAIN; each <= IFD_GPS; each++) {
        put_little_endian(places[each], starts[each], 4);
        starts[each + 1] = starts[each] + put_directory(&whole, (ifd_name)each, 0, 4, NULL);
    }
    if (!(block->bytes = calloc(starts[IFD_GPS + 1], 1)))
        return fail_memory(error);
    block->size = starts[IFD_GPS + 1];
    memcpy(block->bytes, (uint8_t[]){'I', 'I', 42, 0, HEADER_SIZE, 0, 0, 0}, HEADER_SIZE);
    for (int each = IFD_MAIN; each <= IFD_GPS; each++)
        put_directory(&whole, (ifd_name)each, starts[each], 4, block->bytes + starts[each]);
    return true;
}

bool ifd_write_directory(const ifd_set *set, ifd_name directory, uint32_t offset, bool is_wide,
                         byte_block *block, app_error *error) {
    const size_t word = is_wide ? 8 : 4, size = put_directory(set, directory, offset, word, NULL);
    *block = (byte_block){calloc(size + 1, 1), size};
    if (!block->bytes)
        return fail_memory(error);
    put_directory(set, directory, offset, word, block->bytes);
    return true;
}
