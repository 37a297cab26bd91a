/* A TIFF's tags other than those of its pixels. Its EXIF directories are metadata/ifd.h's job. */
#include <math.h>
#include <string.h>

#include "media/tiff/tiff_shared.h"
#include "metadata/iptc.h"

static byte_block get_block(TIFF *tiff, uint32_t tag) {
    uint32_t size = 0;
    uint8_t *bytes = NULL;
    return TIFFGetField(tiff, tag, &size, &bytes) && bytes ? (byte_block){bytes, size}
                                                           : (byte_block){0};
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

static void read_primaries(TIFF *tiff, notice_sink notices, media_header *header) {
    const float *corners = NULL, *white = srgb_primaries + 6;
    const uint16_t *curves[3] = {NULL};
    TIFFGetField(tiff, TIFFTAG_WHITEPOINT, &white);
    if (TIFFGetField(tiff, TIFFTAG_PRIMARYCHROMATICITIES, &corners) && corners && white) {
        memcpy(header->colour.primaries, corners, 6 * sizeof *corners);
        memcpy(header->colour.primaries + 6, white, 2 * sizeof *white);
    }
    if (!header->icc.size &&
        TIFFGetField(tiff, TIFFTAG_TRANSFERFUNCTION, curves, curves + 1, curves + 2))
        notify(notices, "its TransferFunction is ignored, and its samples are taken as sRGB");
}

/* The private tags start at 32768. Those up to 33400 are about pixels, and Photoshop's resources
 * repeat what other tags say. */
static void list_extras(TIFF *tiff, extra_list *extras) {
    for (int i = 0; i < TIFFGetTagListCount(tiff); i++) {
        const uint32_t tag = TIFFGetTagListEntry(tiff, i);
        if (tag == TIFFTAG_IMAGESOURCEDATA)
            extras_add(extras, EXTRA_CONTENT, "Photoshop layers");
        else if (tag > 33400 && tag != TIFFTAG_COPYRIGHT && tag != TIFFTAG_RICHTIFFIPTC &&
                 tag != TIFFTAG_PHOTOSHOP && tag != TIFFTAG_EXIFIFD && tag != TIFFTAG_ICCPROFILE &&
                 tag != TIFFTAG_GPSIFD && (tag < 0x9c9b || tag > 0x9c9f))
            extras_add(extras, EXTRA_METADATA, "tag %u", (unsigned)tag);
    }
    uint32_t width = 0, first_width = 0, kind = 0;
    TIFFGetField(tiff, TIFFTAG_IMAGEWIDTH, &first_width);
    if (!TIFFLastDirectory(tiff) &&
        !(TIFFReadDirectory(tiff) && TIFFGetField(tiff, TIFFTAG_IMAGEWIDTH, &width) &&
          TIFFGetField(tiff, TIFFTAG_SUBFILETYPE, &kind) && kind & FILETYPE_REDUCEDIMAGE &&
          width < first_width))
        extras_add(extras, EXTRA_CONTENT, "pages after the first");
    extras->is_complete = true;
}

bool tiff_read_metadata(tiff_file *file, notice_sink notices, media_header *header,
                        app_error *error) {
    TIFF *tiff = file->tiff;
    const byte_block icc = get_block(tiff, TIFFTAG_ICCPROFILE);
    const byte_block xmp = get_block(tiff, TIFFTAG_XMLPACKET);
    const bool ok =
        block_keep(&header->icc, icc.bytes, icc.size, error) &&
        block_keep(&header->xmp, xmp.bytes, xmp.size, error) &&
        iptc_read(get_block(tiff, TIFFTAG_RICHTIFFIPTC), &header->credits, &header->extras, error);
    header->is_exif = true;
    read_canvas(tiff, header);
    read_primaries(tiff, notices, header);
    list_extras(tiff, &header->extras);
    return ok;
}

static bool set_block(TIFF *tiff, uint32_t tag, byte_block block) {
    return block.size == 0 || TIFFSetField(tiff, tag, (uint32_t)block.size, block.bytes);
}

/* It goes at the end of the file so far, which libtiff then writes after. */
static bool write_directory(tiff_file *file, const ifd_set *set, ifd_name directory, uint32_t tag,
                            app_error *error) {
    const off_t offset = fseeko(file->output, 0, SEEK_END) == 0 ? ftello(file->output) : 0;
    byte_block block;
    const bool ok = ifd_write_directory(set, directory, (uint32_t)offset, TIFFIsBigTIFF(file->tiff),
                                        &block, error) &&
                    write_bytes(file->output, block.bytes, block.size, error) &&
                    (block.size == 0 || TIFFSetField(file->tiff, tag, (uint64_t)offset) ||
                     tiff_fail(file, error));
    block_free(&block);
    return ok;
}

bool tiff_write_metadata(tiff_file *file, const encode_options *options, app_error *error) {
    TIFF *tiff = file->tiff;
    ifd_set set = {0};
    byte_block exif = options->exif;
    bool ok = ifd_read(ifd_source_of(&exif), NULL, &set, error) &&
              write_directory(file, &set, IFD_EXIF, TIFFTAG_EXIFIFD, error) &&
              write_directory(file, &set, IFD_GPS, TIFFTAG_GPSIFD, error);
    bool drops = false;
    for (const ifd_entry *entry = set.entries; ok && entry < set.entries + set.count; entry++)
        if (entry->key >> 16 == IFD_MAIN)
            drops |=
                entry->type != IFD_TEXT || !TIFFSetField(tiff, (uint32_t)entry->key, entry->value);
    ifd_free(&set);
    if (drops)
        notify(options->notices,
               "it lacks the title, keywords or comment that Windows put in the EXIF");
    return ok && ((TIFFSetField(tiff, TIFFTAG_XRESOLUTION, 72.0) &&
                   TIFFSetField(tiff, TIFFTAG_YRESOLUTION, 72.0) &&
                   set_block(tiff, TIFFTAG_ICCPROFILE, options->icc) &&
                   set_block(tiff, TIFFTAG_XMLPACKET, options->xmp)) ||
                  tiff_fail(file, error));
}
