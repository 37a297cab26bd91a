/* A TIFF keeps its EXIF as directories of its own, so the credits are moved field by field. */
#include <math.h>
#include <string.h>

#include "media/tiff/tiff_shared.h"
#include "metadata/credits.h"
#include "metadata/iptc.h"

static byte_block get_block(TIFF *tiff, uint32_t tag) {
    uint32_t size = 0;
    uint8_t *bytes = NULL;
    return TIFFGetField(tiff, tag, &size, &bytes) && bytes ? (byte_block){bytes, size}
                                                           : (byte_block){0};
}

static const char *get_text(TIFF *tiff, uint32_t tag) {
    const char *text = NULL;
    return TIFFGetField(tiff, tag, &text) && text ? text : "";
}

static void read_date(TIFF *tiff, uint32_t tag, uint32_t zone_tag, picture_credits *credits) {
    char date[32];
    snprintf(date, sizeof date, "%.19s%.6s", get_text(tiff, tag), get_text(tiff, zone_tag));
    credits_set_date(credits, date);
}

static double get_angle(TIFF *tiff, uint32_t tag, char negative) {
    const double *parts = NULL;
    if (!TIFFGetField(tiff, tag, &parts) || !parts)
        return NAN;
    const double degrees = parts[0] + parts[1] / 60 + parts[2] / 3600;
    return *get_text(tiff, tag - 1) == negative ? -degrees : degrees; /* the sign's tag is before */
}

static void read_location(TIFF *tiff, picture_credits *credits) {
    credits_set_location(credits, get_angle(tiff, GPSTAG_LATITUDE, 'S'),
                         get_angle(tiff, GPSTAG_LONGITUDE, 'W'));
    double altitude = 0;
    uint8_t below = 0;
    TIFFGetField(tiff, GPSTAG_ALTITUDEREF, &below);
    if (TIFFGetField(tiff, GPSTAG_ALTITUDE, &altitude))
        credits_set_altitude(credits, below == 1 ? -altitude : altitude);
}

/* A stitcher saves a cropped layer with its canvas's size, and its offset in the units of its
 * resolution. Nothing says what the canvas shows, so only a 2:1 one is taken as the sphere. */
static void read_canvas(TIFF *tiff, media_header *header) {
    uint32_t width = 0, height = 0;
    float offset[2] = {0, 0}, resolution[2] = {0, 0};
    TIFFGetField(tiff, TIFFTAG_PIXAR_IMAGEFULLWIDTH, &width);
    TIFFGetField(tiff, TIFFTAG_PIXAR_IMAGEFULLLENGTH, &height);
    if (height == 0 || width / 2 != height || header->orientation != 1 ||
        (width == (uint32_t)header->width && height == (uint32_t)header->height))
        return;
    TIFFGetField(tiff, TIFFTAG_XPOSITION, &offset[0]);
    TIFFGetField(tiff, TIFFTAG_YPOSITION, &offset[1]);
    TIFFGetField(tiff, TIFFTAG_XRESOLUTION, &resolution[0]);
    TIFFGetField(tiff, TIFFTAG_YRESOLUTION, &resolution[1]);
    tag_set_number(&header->tags, TAG_FULL_WIDTH, width);
    tag_set_number(&header->tags, TAG_FULL_HEIGHT, height);
    tag_set_number(&header->tags, TAG_CROP_WIDTH, header->width);
    tag_set_number(&header->tags, TAG_CROP_HEIGHT, header->height);
    for (int i = 0; i < 2; i++)
        tag_set_number(&header->tags, i ? TAG_CROP_TOP : TAG_CROP_LEFT,
                       round(fmin(fmax((double)offset[i] * resolution[i], 0), 1e8)));
}

bool tiff_read_metadata(tiff_file *file, media_header *header, app_error *error) {
    TIFF *tiff = file->tiff;
    picture_credits *credits = &header->credits, from_iptc = {0};
    const byte_block icc = get_block(tiff, TIFFTAG_ICCPROFILE);
    const byte_block xmp = get_block(tiff, TIFFTAG_XMLPACKET);
    const bool ok =
        block_keep(&header->icc, icc.bytes, icc.size, error) &&
        block_keep(&header->xmp, xmp.bytes, xmp.size, error) &&
        credits_set_text(&credits->author, get_text(tiff, TIFFTAG_ARTIST), SIZE_MAX, error) &&
        credits_set_text(&credits->copyright, get_text(tiff, TIFFTAG_COPYRIGHT), SIZE_MAX, error) &&
        iptc_read(get_block(tiff, TIFFTAG_RICHTIFFIPTC), &from_iptc, error);
    credits_set_date(&from_iptc, get_text(tiff, TIFFTAG_DATETIME));
    read_canvas(tiff, header);
    uint64_t exif = 0, gps = 0;
    TIFFGetField(tiff, TIFFTAG_EXIFIFD, &exif);
    TIFFGetField(tiff, TIFFTAG_GPSIFD, &gps);
    if (exif && TIFFReadEXIFDirectory(tiff, exif)) {
        read_date(tiff, EXIFTAG_DATETIMEORIGINAL, EXIFTAG_OFFSETTIMEORIGINAL, credits);
        read_date(tiff, EXIFTAG_DATETIMEDIGITIZED, EXIFTAG_OFFSETTIMEDIGITIZED, credits);
    }
    if (gps && TIFFReadGPSDirectory(tiff, gps))
        read_location(tiff, credits);
    credits_merge(credits, &from_iptc);
    credits_free(&from_iptc);
    return ok;
}

static bool set_text(TIFF *tiff, uint32_t tag, const char *text) {
    return !text || !*text || TIFFSetField(tiff, tag, text);
}

static bool set_block(TIFF *tiff, uint32_t tag, byte_block block) {
    return block.size == 0 || TIFFSetField(tiff, tag, (uint32_t)block.size, block.bytes);
}

/* Starting a directory does not free the fields of the last. */
static bool write_date(TIFF *tiff, const picture_credits *credits, uint64_t *offset) {
    char date[20];
    const char *zone = credits_exif_date(credits, date);
    TIFFFreeDirectory(tiff);
    return TIFFCreateEXIFDirectory(tiff) == 0 && set_text(tiff, EXIFTAG_DATETIMEORIGINAL, date) &&
           set_text(tiff, EXIFTAG_OFFSETTIMEORIGINAL, zone) &&
           TIFFWriteCustomDirectory(tiff, offset);
}

static bool set_angle(TIFF *tiff, uint32_t tag, double degrees, const char *sign) {
    const double seconds = round(fabs(degrees) * 3600e4) / 1e4;
    const double parts[3] = {floor(seconds / 3600), fmod(floor(seconds / 60), 60),
                             fmod(seconds, 60)};
    return set_text(tiff, tag - 1, sign) && TIFFSetField(tiff, tag, parts);
}

static bool write_location(TIFF *tiff, const picture_credits *credits, uint64_t *offset) {
    TIFFFreeDirectory(tiff);
    return TIFFCreateGPSDirectory(tiff) == 0 &&
           TIFFSetField(tiff, GPSTAG_VERSIONID, (uint8_t[]){2, 3, 0, 0}) &&
           set_angle(tiff, GPSTAG_LATITUDE, credits->latitude, credits->latitude < 0 ? "S" : "N") &&
           set_angle(tiff, GPSTAG_LONGITUDE, credits->longitude,
                     credits->longitude < 0 ? "W" : "E") &&
           (!credits->has_altitude ||
            (TIFFSetField(tiff, GPSTAG_ALTITUDEREF, credits->altitude < 0) &&
             TIFFSetField(tiff, GPSTAG_ALTITUDE, fabs(credits->altitude)))) &&
           TIFFWriteCustomDirectory(tiff, offset);
}

bool tiff_write_metadata(TIFF *tiff, const encode_options *options) {
    const picture_credits *credits = &options->credits;
    uint64_t exif = 0, gps = 0;
    if ((*credits->date && !write_date(tiff, credits, &exif)) ||
        (credits->has_location && !write_location(tiff, credits, &gps)))
        return false;
    TIFFFreeDirectory(tiff);
    return TIFFCreateDirectory(tiff) == 0 && (!exif || TIFFSetField(tiff, TIFFTAG_EXIFIFD, exif)) &&
           (!gps || TIFFSetField(tiff, TIFFTAG_GPSIFD, gps)) &&
           set_text(tiff, TIFFTAG_ARTIST, credits->author) &&
           set_text(tiff, TIFFTAG_COPYRIGHT, credits->copyright) &&
           set_block(tiff, TIFFTAG_ICCPROFILE, options->icc) &&
           set_block(tiff, TIFFTAG_XMLPACKET, options->xmp);
}
