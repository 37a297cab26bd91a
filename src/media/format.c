#include "media/format.h"

#include <limits.h>
#include <string.h>
#include <strings.h>

#include "media/signatures.h"
#include "platform/paths.h"
#include "platform/shared_library.h"

extern const media_codec dds_codec, jpeg_codec, ktx2_codec, png_codec, radiance_codec, stb_codec,
    y4m_codec;

enum {
    BITS_8 = 1 << DEPTH_8,
    BITS_16 = 1 << DEPTH_16,
    HALF = 1 << DEPTH_HALF,
    FLOAT = 1 << DEPTH_FLOAT,
    PHOTO_METADATA = HOLDS_ICC | HOLDS_EXIF | HOLDS_XMP,
    TEXTURE = HOLDS_LEVELS | HOLDS_ALPHA | HOLDS_GREY | HOLDS_EXIF,
    VIDEO = HOLDS_FRAMES | HOLDS_PLANES | HOLDS_GREY
};

/* clang-format off */
#define THROUGH_LIBAV .module = "video", .package = "libavformat-dev, libswscale-dev and libswresample-dev", \
    .holds = VIDEO | HOLDS_STREAMS | HOLDS_XMP
#define WRITTEN_BY_LIBAV THROUGH_LIBAV, .depths = BITS_8 | BITS_16, .max_side = 65535, .seeks = true

static const media_format formats[] = {
    {"JPEG", {"jpg", "jpeg", "jpe", "jfif"}, is_jpeg, .codec = &jpeg_codec,
     .holds = HOLDS_GREY | HOLDS_PLANES | HOLDS_GAIN_MAP | PHOTO_METADATA, .depths = BITS_8,
     .max_side = 65500, .max_block = 64800,
     .gives_rows = true},
    {"PNG", {"png"}, is_png, .codec = &png_codec,
     .holds = HOLDS_ALPHA | HOLDS_GREY | HOLDS_HDR_CURVES | HOLDS_PALETTE | HOLDS_PALETTE_ALPHA |
              PHOTO_METADATA, .depths = BITS_8 | BITS_16, .max_side = QX_MAX_SIDE},
    {"Radiance HDR", {"hdr", "pic", "rgbe"}, is_radiance, .codec = &radiance_codec,
     .depths = FLOAT, .max_side = QX_MAX_SIDE,
     .gives_rows = true},
    {"TIFF", {"tif", "tiff"}, is_tiff, .module = "tiff", .package = "libtiff-dev",
     .holds = HOLDS_ALPHA | HOLDS_GREY | HOLDS_PALETTE | PHOTO_METADATA | HOLDS_EXIF_INSIDE,
     .depths = BITS_8 | BITS_16 | HALF | FLOAT, .max_side = QX_MAX_SIDE,
     .seeks = true},
    {"OpenEXR", {"exr"}, is_exr, .module = "openexr", .package = "libopenexr-dev",
     .holds = HOLDS_ALPHA | HOLDS_GREY | HOLDS_CHANNELS, .depths = HALF | FLOAT,
     .max_side = QX_MAX_SIDE, .seeks = true, .is_noisy = true,
     .gives_rows = true},
    {"WebP", {"webp"}, is_webp, .module = "webp", .package = "libwebp-dev",
     .holds = HOLDS_ALPHA | PHOTO_METADATA, .depths = BITS_8, .max_side = 16383},
    {"AVIF", {"avif"}, is_avif, .module = "avif", .package = "libavif-dev",
     .holds = HOLDS_ALPHA | HOLDS_HDR_CURVES | PHOTO_METADATA, .depths = BITS_8 | BITS_16,
     .max_side = 16384, .is_noisy = true},
    {"HEIC", {"heic", "heif"}, is_heif, .module = "heif", .package = "libheif-dev", .is_noisy = true},
    {"JPEG XL", {"jxl"}, is_jxl, .module = "jxl", .package = "libjxl-dev",
     .holds = HOLDS_ALPHA | HOLDS_GREY | HOLDS_HDR_CURVES | PHOTO_METADATA,
     .depths = BITS_8 | BITS_16 | HALF | FLOAT, .max_side = 1 << 18, .is_noisy = true},
    {"KTX2", {"ktx2"}, is_ktx2, .codec = &ktx2_codec, .holds = TEXTURE | HOLDS_ASTC,
     .depths = BITS_8 | HALF | FLOAT, .max_side = QX_MAX_SIDE},
    {"DDS", {"dds"}, is_dds, .codec = &dds_codec, .holds = TEXTURE,
     .depths = BITS_8 | HALF | FLOAT, .max_side = QX_MAX_SIDE},
    {"FITS", {"fits"}, is_fits, .module = "fits", .package = "libcfitsio-dev"},
    {"QuickTime", {"mov"}, is_quicktime, WRITTEN_BY_LIBAV},
    {"MP4", {"mp4", "m4v"}, is_mp4, WRITTEN_BY_LIBAV},
    {"WebM", {"webm"}, is_webm, WRITTEN_BY_LIBAV},
    {"Matroska", {"mkv"}, is_matroska, WRITTEN_BY_LIBAV},
    {"AVI", {"avi"}, is_avi, THROUGH_LIBAV},
    {"Ogg", {"ogv"}, is_ogg, THROUGH_LIBAV},
    {"Y4M", {"y4m"}, is_y4m, .codec = &y4m_codec, .holds = VIDEO, .depths = BITS_8 | BITS_16,
     .max_side = QX_MAX_SIDE},
    {"BMP", {"bmp"}, is_bmp, .codec = &stb_codec},
    {"TGA", {"tga"}, is_tga, .codec = &stb_codec},
};
/* clang-format on */

static const media_format *const formats_end = formats + sizeof formats / sizeof *formats;

/* Lists the formats that are read, by name, or else those that are written, by extension. */
static void list_formats(bool written, char *list, size_t size) {
    size_t used = 0;
    for (const media_format *format = formats; format < formats_end && used < size; format++) {
        const char *word = written ? format->extensions[0] : format->name;
        if (!written || format->depths)
            used += (size_t)snprintf(list + used, size - used, "%s%s", used ? ", " : "", word);
    }
}

/* What people are likely to offer in place of a picture that we read. */
static const char *describe_stranger(const uint8_t *start) {
    static const struct {
        size_t offset;
        const char *signature, *description;
    } strangers[] = {
        {4, "ftypcrx", "a raw photo"},       {0, "GIF8", "a GIF picture"},
        {0, "8BPS", "a Photoshop document"}, {0, "\xabKTX", "a KTX 1 texture"},
        {0, "<!DOCTYPE html", "a web page"}, {0, "version https://git-lfs", "a Git LFS pointer"},
    };
    for (size_t i = 0; i < sizeof strangers / sizeof *strangers; i++)
        if (!memcmp(start + strangers[i].offset, strangers[i].signature,
                    strlen(strangers[i].signature)))
            return strangers[i].description;
    return NULL;
}

const media_format *format_of_file(input_file *file, app_error *error) {
    uint8_t start[SIGNATURE_SIZE] = {0};
    if (input_read(file, 0, start, sizeof start) == 0) {
        error_set(error, ERROR_FORMAT, "the file is empty; check what made it");
        return NULL;
    }
    for (const media_format *format = formats; format < formats_end; format++)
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
const void *load_module(const char *name, const char *symbol, const char *title,
                        const char *package, app_error *error) {
    char path[PATH_MAX];
    if (!find_module(name, path, sizeof path)) {
        error_set(error, ERROR_UNSUPPORTED,
                  "this build has no %s codec; install %s and build quincunx again", title,
                  package);
        return NULL;
    }
    shared_library *library = shared_library_open(path, error);
    const int *release = NULL;
    if (!library)
        error_set(error, ERROR_UNSUPPORTED, "cannot load the %s codec (%s); install %s", title,
                  error->message, package);
    else if (!shared_library_find(library, symbol, &release) || *release != QX_VERSION)
        error_set(error, ERROR_UNSUPPORTED,
                  "the %s codec %s is from another release; install quincunx again", title, path);
    else
        return release;
    return NULL;
}

const media_codec *format_codec(const media_format *format, app_error *error) {
    if (format->codec)
        return format->codec;
    const codec_module *module =
        load_module(format->module, "quincunx_codec_module", format->name, format->package, error);
    return module ? &module->codec : NULL;
}

const media_format *format_with_extension(const char *extension) {
    for (const media_format *format = formats; format < formats_end; format++)
        for (size_t i = 0; i < sizeof format->extensions / sizeof *format->extensions; i++)
            if (format->extensions[i] && strcasecmp(extension, format->extensions[i]) == 0)
                return format;
    return NULL;
}

const media_format *format_for_output(const char *path, const char *name, app_error *error) {
    const char *dot = path ? strrchr(path, '.') : NULL;
    const char *extension = name ? name + (*name == '.') : dot && !strchr(dot, '/') ? dot + 1 : "";
    const media_format *format = format_with_extension(extension);
    if (format && !format->depths)
        format = NULL;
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

const media_format *format_for_still(const char *path, const char *name, app_error *error) {
    const media_format *format = format_for_output(path, name, error);
    if (!format || !format_is_video(format))
        return format;
    error_set(error, ERROR_USAGE,
              "%s: this makes one picture, and %s is a video format; use png or jpg",
              output_name(path), format->name);
    return NULL;
}

sample_depth format_nearest_depth(const media_format *format, sample_depth wanted) {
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

bool format_check_size(const media_format *format, int width, int height, app_error *error) {
    return (width <= format->max_side && height <= format->max_side) ||
           fail(error, ERROR_LIMIT,
                "%d x %d is over %s's limit of %d pixels a side; use a smaller --size, or PNG or "
                "TIFF",
                width, height, format->name, format->max_side);
}
