/* Telling a video from a picture. */
#include <string.h>

#include "platform/folder.h"
#include "viewer/video.h"

/* AVIF and HEIF pictures share MP4's container, and are known by a brand in its first box. */
static bool has_picture_brand(const uint8_t *head, size_t size) {
    static const char brands[][5] = {"avif", "avis", "heic", "heix", "mif1", "msf1"};
    for (size_t at = 8; at + 4 <= size && at < head[3]; at += 4)
        for (size_t i = 0; i < sizeof brands / sizeof *brands; i++)
            if (memcmp(head + at, brands[i], 4) == 0)
                return true;
    return false;
}

bool file_is_video(const char *path) {
    static const struct {
        size_t offset;
        const char *bytes;
    } signatures[] = {
        {4, "ftyp"}, {4, "moov"}, {4, "mdat"},     {4, "wide"}, {0, "\x1a\x45\xdf\xa3"},
        {8, "AVI "}, {0, "OggS"}, {0, "YUV4MPEG2"}};
    /* Reading from a pipe would take the bytes from whoever opens it next. */
    FILE *file = path_is_regular_file(path) ? fopen(path, "rb") : NULL;
    if (!file)
        return false;
    uint8_t head[64] = {0};
    const size_t size = fread(head, 1, sizeof head, file);
    fclose(file);
    for (size_t i = 0; i < sizeof signatures / sizeof *signatures; i++)
        if (!memcmp(head + signatures[i].offset, signatures[i].bytes, strlen(signatures[i].bytes)))
            return !has_picture_brand(head, size);
    return false;
}
