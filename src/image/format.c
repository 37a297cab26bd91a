#include "image/format.h"

#include <limits.h>
#include <string.h>
#include <strings.h>

#include "platform/paths.h"
#include "platform/shared_library.h"

extern const image_codec jpeg_codec, png_codec, radiance_codec, stb_codec;

static bool is_jpeg(const uint8_t *start) {
    return memcmp(start, "\xff\xd8\xff", 3) == 0;
}

static bool is_png(const uint8_t *start) {
    return memcmp(start, "\x89PNG", 4) == 0;
}

static bool is_radiance(const uint8_t *start) {
    return memcmp(start, "#?", 2) == 0;
}

static bool is_tiff(const uint8_t *start) {
    const uint32_t version = *start == 'I' ? little_endian_16(start + 2) : big_endian_16(start + 2);
    return (*start == 'I' || *start == 'M') && start[1] == *start &&
           (version == 42 || version == 43);
}

static bool is_exr(const uint8_t *start) {
    return little_endian_32(start) == 20000630;
}

static bool is_webp(const uint8_t *start) {
    return memcmp(start, "RIFF", 4) == 0 && memcmp(start + 8, "WEBP", 4) == 0;
}

/* The brand may be the main one, or among the compatible ones. */
static bool is_avif(const uint8_t *start) {
    if (memcmp(start + 4, "ftyp", 4) != 0)
        return false;
    for (uint32_t i = 8; i < SIGNATURE_SIZE && i < big_endian_32(start); i += 4)
        if (memcmp(start + i, "avif", 4) == 0 || memcmp(start + i, "avis", 4) == 0)
            return true;
    return false;
}

/* FITS is the one format that people keep gzipped. */
static bool is_fits(const uint8_t *start) {
    return memcmp(start, "SIMPLE  =", 9) == 0 || memcmp(start, "\x1f\x8b", 2) == 0;
}

static bool is_bmp(const uint8_t *start) {
    const uint32_t header_size = little_endian_32(start + 14);
    return memcmp(start, "BM", 2) == 0 && header_size >= 12 && header_size <= 124;
}

/* TGA has no signature, only a header with few valid values, so it is tried last. */
static bool is_tga(const uint8_t *start) {
    const int kind = start[2] & ~8, bits = start[16];
    return start[1] <= 1 && kind >= 1 && kind <= 3 && (kind != 1 || start[1] == 1) &&
           little_endian_16(start + 12) > 0 && little_endian_16(start + 14) > 0 &&
           (bits == 8 || bits == 15 || bits == 16 || bits == 24 || bits == 32) && start[17] < 64;
}

enum {
    BITS_8 = 1 << DEPTH_8,
    BITS_16 = 1 << DEPTH_16,
    HALF = 1 << DEPTH_HALF,
    FLOAT = 1 << DEPTH_FLOAT,
    PHOTO_METADATA = HOLDS_ICC | HOLDS_EXIF | HOLDS_XMP
};

/* clang-format off */
static const image_format formats[] = {
    {"JPEG", {"jpg", "jpeg", "jpe", "jfif"}, is_jpeg, .codec = &jpeg_codec,
     .holds = HOLDS_GREY | HOLDS_PLANES | PHOTO_METADATA, .depths = BITS_8, .max_side = 65500,
     .max_block = 65500},
    {"PNG", {"png"}, is_png, .codec = &png_codec,
     .holds = HOLDS_ALPHA | HOLDS_GREY | PHOTO_METADATA, .depths = BITS_8 | BITS_16,
     .max_side = QX_MAX_SIDE},
    {"Radiance HDR", {"hdr", "pic", "rgbe"}, is_radiance, .codec = &radiance_codec,
     .depths = FLOAT, .max_side = QX_MAX_SIDE},
    {"TIFF", {"tif", "tiff"}, is_tiff, .module = "tiff", .package = "libtiff-dev",
     .holds = HOLDS_ALPHA | HOLDS_GREY | HOLDS_ICC | HOLDS_XMP,
     .depths = BITS_8 | BITS_16 | HALF | FLOAT, .max_side = QX_MAX_SIDE,
     .seeks = true},
    {"OpenEXR", {"exr"}, is_exr, .module = "openexr", .package = "libopenexr-dev",
     .holds = HOLDS_ALPHA | HOLDS_GREY, .depths = HALF | FLOAT, .max_side = QX_MAX_SIDE,
     .seeks = true},
    {"WebP", {"webp"}, is_webp, .module = "webp", .package = "libwebp-dev",
     .holds = HOLDS_ALPHA | PHOTO_METADATA, .depths = BITS_8, .max_side = 16383},
    {"AVIF", {"avif"}, is_avif, .module = "avif", .package = "libavif-dev",
     .holds = HOLDS_ALPHA | PHOTO_METADATA, .depths = BITS_8 | BITS_16, .max_side = 16384},
    {"FITS", {0}, is_fits, .module = "fits", .package = "libcfitsio-dev"},
    {"BMP", {0}, is_bmp, .codec = &stb_codec},
    {"TGA", {0}, is_tga, .codec = &stb_codec},
};
/* clang-format on */

static const image_format *const formats_end = formats + sizeof formats / sizeof *formats;

/* Lists the formats that are read, by name, or else those that are written, by extension. */
static void list_formats(bool written, char *list, size_t size) {
    size_t used = 0;
    for (const image_format *format = formats; format < formats_end && used < size; format++) {
        const char *word = written ? format->extensions[0] : format->name;
        if (word)
            used += (size_t)snprintf(list + used, size - used, "%s%s", used ? ", " : "", word);
    }
}

/* What people are likely to offer in place of a picture that we read. */
static const char *describe_stranger(const uint8_t *start) {
    static const char video[] = "a video (convert takes Y4M, from ffmpeg -f yuv4mpegpipe)";
    static const struct {
        size_t offset;
        const char *signature, *description;
    } strangers[] = {
        {4, "ftyphei", "a HEIC picture"},
        {4, "ftypmif1", "a HEIF picture"},
        {4, "ftyp", video},
        {0, "\x1a\x45\xdf\xa3", video},
        {0, "\xff\x0a", "a JPEG XL picture"},
        {4, "JXL ", "a JPEG XL picture"},
        {0, "GIF8", "a GIF picture"},
        {0, "8BPS", "a Photoshop document"},
        {0, "DDS ", "a DDS texture"},
        {0, "\xabKTX", "a KTX texture"},
        {0, "<!DOCTYPE html", "a web page"},
        {0, "version https://git-lfs", "a Git LFS pointer"},
    };
    for (size_t i = 0; i < sizeof strangers / sizeof *strangers; i++)
        if (!memcmp(start + strangers[i].offset, strangers[i].signature,
                    strlen(strangers[i].signature)))
            return strangers[i].description;
    return NULL;
}

const image_format *format_of_file(input_file *file, app_error *error) {
    uint8_t start[SIGNATURE_SIZE] = {0};
    if (input_read(file, 0, start, sizeof start) == 0) {
        error_set(error, ERROR_FORMAT, "the file is empty; check what made it");
        return NULL;
    }
    for (const image_format *format = formats; format < formats_end; format++)
        if (format->recognise(start))
            return format;
    char list[256];
    list_formats(false, list, sizeof list);
    const char *stranger = describe_stranger(start);
    error_set(error, ERROR_FORMAT,
              "%s%snot an image in a format that quincunx reads; use one of %s",
              stranger ? stranger : "", stranger ? ", " : "", list);
    return NULL;
}

static bool find_module(const char *name, char *path, size_t size) {
    static const char *const folders[] = {CODECS_IN_BUILD, CODECS_INSTALLED};
    for (size_t i = 0; i < sizeof folders / sizeof *folders; i++) {
        char relative[PATH_MAX];
        snprintf(relative, sizeof relative, "%s/%s%s", folders[i], name, CODEC_SUFFIX);
        if (find_beside_program(relative, path, size))
            return true;
    }
    return false;
}

/* The system counts a library's openings, so there is nothing to remember here. */
const image_codec *format_codec(const image_format *format, app_error *error) {
    if (format->codec)
        return format->codec;
    char path[PATH_MAX];
    if (!find_module(format->module, path, sizeof path)) {
        error_set(error, ERROR_UNSUPPORTED,
                  "this build has no %s codec; install %s and build quincunx again", format->name,
                  format->package);
        return NULL;
    }
    shared_library *library = shared_library_open(path, error);
    const codec_module *module = NULL;
    if (!library)
        error_set(error, ERROR_UNSUPPORTED, "cannot load the %s codec (%s); install %s",
                  format->name, error->message, format->package);
    else if (!shared_library_find(library, "quincunx_codec_module", &module) ||
             module->release != CODEC_RELEASE)
        error_set(error, ERROR_UNSUPPORTED,
                  "the %s codec %s is from another release; install quincunx again", format->name,
                  path);
    else
        return &module->codec;
    return NULL;
}

static const image_format *format_with_extension(const char *extension) {
    for (const image_format *format = formats; format < formats_end; format++)
        for (size_t i = 0; i < sizeof format->extensions / sizeof *format->extensions; i++)
            if (format->extensions[i] && strcasecmp(extension, format->extensions[i]) == 0)
                return format;
    return NULL;
}

const image_format *format_for_output(const char *path, const char *name, app_error *error) {
    const char *dot = path ? strrchr(path, '.') : NULL;
    const char *extension = name ? name + (*name == '.') : dot && !strchr(dot, '/') ? dot + 1 : "";
    const image_format *format = format_with_extension(extension);
    if (format && format_codec(format, error))
        return format;
    if (!format) {
        char list[256];
        list_formats(true, list, sizeof list);
        if (*extension)
            error_set(error, ERROR_USAGE,
                      "'%s' is not a format that quincunx writes; use one of %s", extension, list);
        else
            error_set(error, ERROR_USAGE,
                      "no extension says which format to write; add one, or --format, from %s",
                      list);
    }
    if (path && *path)
        error_name_file(error, output_name(path));
    return NULL;
}

bool format_has_alpha(const image_format *format) {
    return format->holds & HOLDS_ALPHA;
}

bool format_takes_planes(const image_format *format) {
    return format->holds & HOLDS_PLANES;
}

sample_depth format_nearest_depth(const image_format *format, sample_depth wanted) {
    /* Half keeps every 8-bit value apart, but not every 16-bit one. */
    static const sample_depth choices[][4] = {
        [DEPTH_AUTO] = {DEPTH_8, DEPTH_16, DEPTH_HALF, DEPTH_FLOAT},
        [DEPTH_8] = {DEPTH_8, DEPTH_16, DEPTH_HALF, DEPTH_FLOAT},
        [DEPTH_16] = {DEPTH_16, DEPTH_FLOAT, DEPTH_HALF, DEPTH_8},
        [DEPTH_HALF] = {DEPTH_HALF, DEPTH_FLOAT, DEPTH_16, DEPTH_8},
        [DEPTH_FLOAT] = {DEPTH_FLOAT, DEPTH_HALF, DEPTH_16, DEPTH_8}};
    int i = 0;
    while (i < 3 && !(format->depths & 1u << choices[wanted][i]))
        i++;
    return choices[wanted][i];
}

bool format_check_size(const image_format *format, int width, int height, app_error *error) {
    return (width <= format->max_side && height <= format->max_side) ||
           fail(error, ERROR_LIMIT,
                "%d x %d is over %s's limit of %d pixels a side; use a smaller --size, or PNG or "
                "TIFF",
                width, height, format->name, format->max_side);
}
