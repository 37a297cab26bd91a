#include <stdlib.h>
#include <string.h>

#include "media/byte_reader.h"
#include "media/png/png_shared.h"
#include "pixels/samples.h"

typedef struct png_input {
    png_structp png;
    png_infop info;
    app_error *error;
    notice_sink notices;
    uint64_t metadata_size;
    png_findings found;
    byte_reader reader;
} png_input;

static void on_error(png_structp png, png_const_charp cause) {
    app_error *error = png_get_error_ptr(png);
    if (error->kind == ERROR_NONE)
        (void)fail_damaged(error, "PNG", cause);
    png_longjmp(png, 1);
}

static void on_warning(png_structp png, png_const_charp cause) {
    (void)png, (void)cause;
}

/* libpng only warns when it drops a chunk for want of memory, and the chunk may be the one that
 * places the picture on the sphere. So callers look at the error even after it has returned. */
static png_voidp allocate(png_structp png, png_alloc_size_t size) {
    void *memory = malloc(size);
    if (!memory)
        (void)fail_memory(png_get_mem_ptr(png));
    return memory;
}

static void release(png_structp png, png_voidp memory) {
    (void)png;
    free(memory);
}

png_structp png_start(bool to_read, app_error *error) {
    error->kind = ERROR_NONE;
    return (to_read ? png_create_read_struct_2 : png_create_write_struct_2)(
        PNG_LIBPNG_VER_STRING, error, on_error, on_warning, error, allocate, release);
}

static void refuse_metadata(png_input *input) {
    (void)fail_metadata_size(input->error);
    png_longjmp(input->png, 1);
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
    png_count_chunk(&input->found, bytes);
    if (memcmp(bytes + 4, "fdAT", 4) != 0) /* an animation's later frames */
        input->metadata_size += 12 + (uint64_t)big_endian_32(bytes);
    if (input->metadata_size > MAX_METADATA_SIZE)
        refuse_metadata(input);
}

static bool create(png_input *input) {
    input->png = png_start(true, input->error);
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

static bool read_chunks(png_input *input, media_header *header) {
    if (setjmp(png_jmpbuf(input->png)))
        return false;
    png_set_read_fn(input->png, input, read_header_bytes);
    input->found.extras = &header->extras;
    png_watch_chunks(input->png, &input->found);
    png_read_info(input->png, input->info);
    describe(input, header);
    return input->error->kind == ERROR_NONE &&
           png_keep_metadata(input->png, input->info, &input->found, input->notices, header,
                             input->error);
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

/* From video's range, of 16 to 235. */
static void widen_range(const qx_image *image) {
    const float white = qx_white(image->type), step = (white + 1) / 256;
    for (int y = 0; y < image->height; y++)
        for (int x = 0; x < image->width; x++)
            for (int c = 0; c < qx_colour_count(image->channels); c++) {
                uint8_t *pixel = qx_pixel_at(image, x, y);
                qx_write_sample(pixel, c, image->type,
                                (qx_read_sample(pixel, c, image->type) / step - 16) / 219 * white);
            }
}

static bool read_pixels(png_input *input, const media_header *header, bool as_indices,
                        const qx_image *image) {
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
    if (as_indices)
        png_set_packing(png);
    else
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
    if (header->colour.range == RANGE_LIMITED)
        widen_range(image);
    return input->error->kind == ERROR_NONE;
}

static bool decode(input_file *file, const media_header *header, const decode_options *options,
                   const frame *pic, app_error *error) {
    png_input input = {.error = error, .reader.file = file};
    const bool ok = create(&input) && read_pixels(&input, header, options->layer, &pic->planes[0]);
    png_destroy_read_struct(&input.png, &input.info, NULL);
    return ok;
}

const media_codec png_codec = {.read_header = read_header, .decode = decode, .encode = png_encode};
