/* What a PNG says beside its pixels. The colour chunks are read here and not by libpng, whose
 * releases differ in which they know and in how they rank them. */
#include <string.h>

#include "media/png/png_shared.h"
#include "metadata/xmp_names.h"

static const char own_chunks[] = "cICP\0sRGB\0gAMA\0cHRM\0acTL\0fcTL\0fdAT";

static int on_chunk(png_structp png, png_unknown_chunkp chunk) {
    png_findings *found = png_get_user_chunk_ptr(png);
    const char *name = (const char *)chunk->name;
    if (strcmp(name, "cICP") == 0 && chunk->size == 4) {
        found->has_codes = true;
        memcpy(found->codes, chunk->data, 4);
    } else if (strcmp(name, "sRGB") == 0) {
        found->is_srgb = true;
    } else if (strcmp(name, "gAMA") == 0 && chunk->size == 4) {
        found->gamma = big_endian_32(chunk->data);
    } else if (strcmp(name, "cHRM") == 0 && chunk->size == 32) {
        for (size_t i = 0; i < 8; i++) /* it has white first */
            found->primaries[(i + 6) % 8] = (float)big_endian_32(chunk->data + 4 * i) / 100000;
    } else if (strcmp(name, "fdAT") == 0) {
        extras_add(found->extras, EXTRA_CONTENT, "frames after the first");
    } else if (*name < 'a') {
        return 0; /* it is critical, and libpng refuses it */
    } else if (strcmp(name, "acTL") != 0 && strcmp(name, "fcTL") != 0 &&
               strcmp(name, "iDOT") != 0) { /* the last only speeds up Apple's decoder */
        extras_add(found->extras, EXTRA_METADATA, "chunk %s", name);
    }
    return 1;
}

void png_watch_chunks(png_structp png, png_findings *found) {
    png_set_keep_unknown_chunks(png, PNG_HANDLE_CHUNK_IF_SAFE, (png_const_bytep)own_chunks,
                                sizeof own_chunks / 5);
    png_set_read_user_chunk_fn(png, found, on_chunk);
}

void png_count_chunk(png_findings *found, const uint8_t head[8]) {
    const char *name = (const char *)head + 4;
    const bool is_text =
        !memcmp(name, "tEXt", 4) || !memcmp(name, "zTXt", 4) || !memcmp(name, "iTXt", 4);
    found->texts += is_text;
    found->has_profile |= memcmp(name, "iCCP", 4) == 0;
    found->has_exif |= memcmp(name, "eXIf", 4) == 0;
    /* Deflate packs 1032 to 1. */
    found->may_overflow |=
        (is_text || memcmp(name, "iCCP", 4) == 0) && big_endian_32(head) > MAX_METADATA_SIZE / 1032;
}

/* The standard's order is cICP, iCCP, sRGB, and then gAMA with cHRM. Writers put a gamma of 2.2 to
 * mean sRGB, as the standard tells them to. */
static void describe_colours(const png_findings *found, notice_sink notices, media_header *header) {
    colour_description *colour = &header->colour;
    if (found->has_codes) {
        colour_set_codes(colour, found->codes[0], found->codes[1], notices);
        colour->range = found->codes[3] ? RANGE_FULL : RANGE_LIMITED;
        if (colour->transfer)
            block_free(&header->icc);
    } else if (found->is_srgb) {
        colour->transfer = TRANSFER_SRGB;
    } else {
        memcpy(colour->primaries, found->primaries, sizeof found->primaries);
        const bool is_usual = found->gamma >= 45000 && found->gamma <= 46000 &&
                              !primaries_are_special(found->primaries);
        if (found->gamma >= 10000 && found->gamma <= 1000000)
            colour->gamma = is_usual ? 0 : 100000 / (float)found->gamma;
        else if (found->gamma && !header->icc.size)
            notify(notices, "its gamma makes no sense, and its samples are taken as sRGB");
    }
}

/* ImageMagick's form: a name and a length, each on a line, and then hexadecimal digits. They are
 * decoded in place. */
static size_t decode_raw_profile(char *text) {
    static const char digits[] = "0123456789abcdef";
    const char *from = text;
    for (int line = 0; line < 3 && from; line++)
        from = (from = strchr(from, '\n')) ? from + 1 : NULL;
    size_t count = 0;
    for (; from && *from; from++) {
        const char *digit = strchr(digits, *from);
        if (!digit)
            continue;
        const int high = count % 2 ? (uint8_t)text[count / 2] << 4 : 0;
        text[count++ / 2] = (char)(high | (int)(digit - digits));
    }
    return count / 2;
}

static bool keep_text(const char *key, char *text, media_header *header, app_error *error) {
    if (strcmp(key, PNG_XMP_KEYWORD) == 0)
        return block_keep(&header->xmp, text, strlen(text), error);
    if (strcmp(key, "Raw profile type xmp") == 0)
        return block_keep(&header->xmp, text, decode_raw_profile(text), error);
    if (strcmp(key, "Raw profile type exif") == 0 || strcmp(key, "Raw profile type APP1") == 0)
        return block_keep_exif(&header->exif, text, decode_raw_profile(text), error);
    if (strcmp(key, "Author") == 0)
        return credits_set_text(&header->credits.author, text, strlen(text), error);
    if (strcmp(key, "Copyright") == 0)
        return credits_set_text(&header->credits.copyright, text, strlen(text), error);
    if (strcmp(key, "Creation Time") == 0)
        credits_set_date(&header->credits, text);
    else if (!starts_with_any_word(key, "Software date: exif: oiio: ")) /* what wrote it; copies */
        extras_add(&header->extras, EXTRA_METADATA, "text '%s'", key);
    return true;
}

static bool keep_palette(png_structp png, png_infop info, media_header *header, app_error *error) {
    picture_layer layer = {.kind = LAYER_INDICES,
                           .width = header->width,
                           .height = header->height,
                           .channels = 1,
                           .depth = DEPTH_8};
    png_colorp colours = NULL;
    png_bytep alphas = NULL;
    int alpha_count = 0;
    if (png_get_color_type(png, info) != PNG_COLOR_TYPE_PALETTE ||
        header->colour.range == RANGE_LIMITED ||
        !png_get_PLTE(png, info, &colours, &layer.palette_size))
        return true;
    png_get_tRNS(png, info, &alphas, &alpha_count, NULL);
    for (int i = 0; i < layer.palette_size; i++)
        memcpy(layer.palette[i],
               (uint8_t[]){colours[i].red, colours[i].green, colours[i].blue,
                           i < alpha_count ? alphas[i] : 255},
               4);
    return header_add_layer(header, &layer, error);
}

/* libpng drops a chunk that it dislikes with only a warning, in words that change from release to
 * release. So what it delivers is counted against what went by. */
bool png_keep_metadata(png_structp png, png_infop info, const png_findings *found,
                       notice_sink notices, media_header *header, app_error *error) {
    png_bytep bytes = NULL;
    png_uint_32 size = 0;
    png_charp name = NULL;
    int compression = 0;
    if (png_get_iCCP(png, info, &name, &compression, &bytes, &size) &&
        !block_keep(&header->icc, bytes, size, error))
        return false;
    if (png_get_eXIf_1(png, info, &size, &bytes) &&
        !block_keep_exif(&header->exif, bytes, size, error))
        return false;
    png_textp texts = NULL;
    const int count = png_get_text(png, info, &texts, NULL);
    const char *dropped = found->has_profile && !header->icc.size ? "ICC profile"
                          : found->has_exif && !header->exif.size ? "EXIF"
                          : count < found->texts                  ? "text or XMP"
                                                                  : NULL;
    if (count < found->texts && found->may_overflow)
        return fail_metadata_size(error);
    if (dropped)
        notify(notices, "its %s is faulty, and is lost", dropped);
    for (int i = 0; i < count; i++)
        if (!keep_text(texts[i].key, texts[i].text, header, error))
            return false;
    describe_colours(found, notices, header);
    header->extras.is_complete = true;
    return keep_palette(png, info, header, error);
}
