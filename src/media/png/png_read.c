#include <stdlib.h>
#include <string.h>

#include "media/byte_reader.h"
#include "media/png/png_shared.h"
#include "metadata/credits.h"
#include "pixels/samples.h"

typedef struct png_input {
    png_structp png;
    png_infop info;
    app_error *error;
    notice_sink notices;
    uint64_t metadata_size;
    uint32_t chunk_size; /* of the one being read */
    byte_reader reader;
} png_input;

void png_on_error(png_structp png, png_const_charp cause) {
    app_error *error = png_get_error_ptr(png);
    if (error->kind == ERROR_NONE && strstr(cause, "emory"))
        (void)fail_memory(error);
    else if (error->kind == ERROR_NONE)
        (void)fail_damaged(error, "PNG", cause);
    png_longjmp(png, 1);
}

/* libpng only warns when it drops a chunk for want of room, and the chunk may be the one that
 * places the picture on the sphere. */
void png_on_warning(png_structp png, png_const_charp cause) {
    if (strstr(cause, "emory"))
        png_on_error(png, cause);
}

static void refuse_metadata(png_input *input) {
    (void)fail_metadata_size(input->error);
    png_longjmp(input->png, 1);
}

static void on_header_warning(png_structp png, png_const_charp cause) {
    png_on_warning(png, cause);
    png_input *input = png_get_io_ptr(png);
    /* libpng calls text truncated when it stops unpacking at our limit. Deflate packs 1032 to 1. */
    if (strstr(cause, "application limits") ||
        (strstr(cause, "truncated") && input->chunk_size > MAX_METADATA_SIZE / 1032))
        refuse_metadata(input);
    static const char *const kept[] = {"iCCP", "eXIf", "iTXt", "zTXt"};
    for (size_t i = 0; i < sizeof kept / sizeof *kept; i++)
        if (strncmp(cause, kept[i], 4) == 0 && !strstr(cause, "sRGB"))
            notify(input->notices, "some of its metadata is faulty, and may be lost (%s)", cause);
}

static void read_bytes(png_structp png, png_bytep bytes, size_t size) {
    png_input *input = png_get_io_ptr(png);
    if (bytes_read(&input->reader, bytes, size) == size)
        return;
    (void)fail_truncated(input->error);
    png_longjmp(png, 1);
}

/* Metadata may follow the pixels, where libpng looks only after decoding them. So for the header it
 * is shown the file without its IDAT chunks, and an empty one in place of IEND. */
static void read_bytes_but_pixels(png_structp png, png_bytep bytes, size_t size) {
    png_input *input = png_get_io_ptr(png);
    read_bytes(png, bytes, size);
    if (!(png_get_io_state(png) & PNG_IO_CHUNK_HDR))
        return;
    while (memcmp(bytes + 4, "IDAT", 4) == 0) {
        bytes_seek(&input->reader, bytes_position(&input->reader) + big_endian_32(bytes) + 4);
        read_bytes(png, bytes, size);
    }
    if (memcmp(bytes + 4, "IEND", 4) == 0)
        memcpy(bytes, "\0\0\0\0IDAT", size);
    input->chunk_size = big_endian_32(bytes);
    if (memcmp(bytes + 4, "fdAT", 4) != 0) /* an animation's later frames */
        input->metadata_size += 12 + (uint64_t)input->chunk_size;
    if (input->metadata_size > MAX_METADATA_SIZE)
        refuse_metadata(input);
}

static bool create(png_input *input) {
    input->error->kind = ERROR_NONE;
    input->png =
        png_create_read_struct(PNG_LIBPNG_VER_STRING, input->error, png_on_error, png_on_warning);
    input->info = png_create_info_struct(input->png);
    if (!input->info)
        return fail_memory(input->error);
    png_set_user_limits(input->png, QX_MAX_SIDE, QX_MAX_SIDE);
    png_set_chunk_malloc_max(input->png, MAX_METADATA_SIZE);
    png_set_option(input->png, PNG_SKIP_sRGB_CHECK_PROFILE, PNG_OPTION_ON);
    return true;
}

static void describe(png_input *input, media_header *header) {
    const int colour = png_get_color_type(input->png, input->info);
    const bool has_alpha =
        colour & PNG_COLOR_MASK_ALPHA || png_get_valid(input->png, input->info, PNG_INFO_tRNS);
    header->width = (int)png_get_image_width(input->png, input->info);
    header->height = (int)png_get_image_height(input->png, input->info);
    header->channels = (colour & PNG_COLOR_MASK_COLOR ? 3 : 1) + has_alpha;
    header->depth = png_get_bit_depth(input->png, input->info) == 16 ? DEPTH_16 : DEPTH_8;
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
    return true;
}

static bool keep_metadata(png_input *input, media_header *header) {
    png_bytep bytes = NULL;
    png_uint_32 size = 0;
    png_charp name = NULL;
    int compression = 0;
    if (png_get_iCCP(input->png, input->info, &name, &compression, &bytes, &size) &&
        !block_keep(&header->icc, bytes, size, input->error))
        return false;
    if (png_get_eXIf_1(input->png, input->info, &size, &bytes) &&
        !block_keep_exif(&header->exif, bytes, size, input->error))
        return false;
    double xy[8];
    if (png_get_cHRM(input->png, input->info, xy + 6, xy + 7, xy, xy + 1, xy + 2, xy + 3, xy + 4,
                     xy + 5))
        for (int i = 0; i < 8; i++)
            header->colour.primaries[i] = (float)xy[i];
    png_textp texts = NULL;
    const int count = png_get_text(input->png, input->info, &texts, NULL);
    for (int i = 0; i < count; i++)
        if (!keep_text(texts[i].key, texts[i].text, header, input->error))
            return false;
    return true;
}

/* Compressed text is limited as it unpacks too. libpng has a limit only for each chunk. */
static void limit_unpacked_text(png_input *input) {
    png_textp texts = NULL;
    size_t size = 0;
    for (int i = png_get_text(input->png, input->info, &texts, NULL); i-- > 0;)
        size += texts[i].text_length + texts[i].itxt_length;
    if (size > MAX_METADATA_SIZE)
        refuse_metadata(input);
}

static void read_header_bytes(png_structp png, png_bytep bytes, size_t size) {
    if (png_get_io_state(png) & PNG_IO_CHUNK_HDR)
        limit_unpacked_text(png_get_io_ptr(png));
    read_bytes_but_pixels(png, bytes, size);
}

static void note_unusual_gamma(const png_input *input) {
    double gamma = 0;
    if (!png_get_valid(input->png, input->info, PNG_INFO_iCCP | PNG_INFO_sRGB) &&
        png_get_gAMA(input->png, input->info, &gamma) && fabs(gamma - 1 / 2.2) > 0.02)
        notify(input->notices, "its gamma of %.3g is ignored, and its samples taken as sRGB",
               1 / gamma);
}

static bool read_chunks(png_input *input, media_header *header) {
    if (setjmp(png_jmpbuf(input->png)))
        return false;
    png_set_read_fn(input->png, input, read_header_bytes);
    png_set_error_fn(input->png, input->error, png_on_error, on_header_warning);
    png_read_info(input->png, input->info);
    describe(input, header);
    note_unusual_gamma(input);
    return keep_metadata(input, header);
}

static bool read_header(input_file *file, const header_options *options, media_header *header,
                        app_error *error) {
    uint8_t start[24]; /* the signature, and IHDR as far as the size */
    if (input_read(file, 0, start, sizeof start) != sizeof start)
        return fail_truncated(error);
    if (memcmp(start + 12, "IHDR", 4) != 0)
        return fail_damaged(error, "PNG", "it does not start with IHDR");
    png_input input = {.error = error, .notices = options->notices, .reader.file = file};
    const bool ok = header_set_size(header, big_endian_32(start + 16), big_endian_32(start + 20),
                                    options, error) &&
                    create(&input) && read_chunks(&input, header);
    png_destroy_read_struct(&input.png, &input.info, NULL);
    return ok;
}

static bool read_pixels(png_input *input, const media_header *header, const qx_image *image) {
    png_structp png = input->png;
    if (setjmp(png_jmpbuf(png)))
        return false;
    png_set_read_fn(png, input, read_bytes);
    png_set_keep_unknown_chunks(png, PNG_HANDLE_CHUNK_NEVER, NULL, -1);
    png_read_info(png, input->info);
    media_header now = {0};
    describe(input, &now);
    if (!header_check_same(header, &now, input->error))
        return false;
    png_set_expand(png);
    if (__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__)
        png_set_swap(png);
    const int passes = png_set_interlace_handling(png);
    png_read_update_info(png, input->info);
    if (png_get_rowbytes(png, input->info) != (size_t)qx_stride(image))
        png_error(png, "rows of an unexpected size");
    for (int pass = 0; pass < passes; pass++)
        for (int y = 0; y < image->height; y++)
            png_read_row(png, qx_pixel_at(image, 0, y), NULL);
    png_read_end(png, NULL);
    return true;
}

static bool decode(input_file *file, const media_header *header, const decode_options *options,
                   const frame *pic, app_error *error) {
    (void)options;
    png_input input = {.error = error, .reader.file = file};
    const bool ok = create(&input) && read_pixels(&input, header, &pic->planes[0]);
    png_destroy_read_struct(&input.png, &input.info, NULL);
    return ok;
}

const media_codec png_codec = {.read_header = read_header, .decode = decode, .encode = png_encode};
