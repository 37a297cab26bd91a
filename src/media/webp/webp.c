#include <stdlib.h>
#include <webp/decode.h>
#include <webp/encode.h>
#include <webp/mux.h>

#include "media/byte_reader.h"
#include "media/codec.h"
#include "pixels/samples.h"

enum {
    RIFF_START = 12,
    CHUNK_START = 8,
    FEATURES_SIZE = 30 /* as far as the size and the flags, in each of the three first chunks */
};

static bool report(VP8StatusCode status, app_error *error) {
    if (status == VP8_STATUS_OUT_OF_MEMORY)
        return fail_memory(error);
    if (status == VP8_STATUS_NOT_ENOUGH_DATA)
        return fail_truncated(error);
    return fail_damaged(error, "WebP", "libwebp cannot decode it");
}

static bool describe(byte_block start, media_header *header, app_error *error) {
    WebPBitstreamFeatures features;
    const VP8StatusCode status = WebPGetFeatures(start.bytes, start.size, &features);
    if (status != VP8_STATUS_OK)
        return report(status, error);
    if (features.has_animation)
        return fail(error, ERROR_UNSUPPORTED, "an animated WebP; save one frame as a picture");
    header->width = features.width;
    header->height = features.height;
    header->channels = features.has_alpha ? 4 : 3;
    header->depth = DEPTH_8;
    return true;
}

static bool keep_chunk(byte_reader *reader, const uint8_t *name, size_t size, media_header *header,
                       app_error *error) {
    byte_block *block = memcmp(name, "ICCP", 4) == 0   ? &header->icc
                        : memcmp(name, "EXIF", 4) == 0 ? &header->exif
                        : memcmp(name, "XMP ", 4) == 0 ? &header->xmp
                                                       : NULL;
    if (!block && memcmp(name, "VP8", 3) != 0 && memcmp(name, "ALPH", 4) != 0)
        extras_add(&header->extras, EXTRA_METADATA, "chunk %.4s", (const char *)name);
    if (!block || block->size || size == 0)
        return true;
    if (size > MAX_METADATA_SIZE)
        return fail_metadata_size(error);
    uint8_t *bytes = malloc(size);
    if (!bytes)
        return fail_memory(error);
    const bool ok = bytes_read(reader, bytes, size) != size ? fail_truncated(error)
                    : block == &header->exif ? block_keep_exif(block, bytes, size, error)
                                             : block_keep(block, bytes, size, error);
    free(bytes);
    return ok;
}

/* libwebp's own reader of chunks wants the whole file in memory. */
static bool read_metadata(input_file *file, uint64_t end, media_header *header, app_error *error) {
    byte_reader reader = {.file = file};
    uint64_t count = 0;
    for (uint64_t at = RIFF_START; at + CHUNK_START <= end;) {
        uint8_t chunk[CHUNK_START];
        bytes_seek(&reader, at);
        if (bytes_read(&reader, chunk, sizeof chunk) != sizeof chunk)
            return fail_truncated(error);
        if (++count > MAX_METADATA_SIZE / CHUNK_START)
            return fail_metadata_size(error);
        const uint64_t size = little_endian_32(chunk + 4);
        if (!keep_chunk(&reader, chunk, size, header, error))
            return false;
        at += CHUNK_START + size + size % 2;
    }
    if (input_size(file) > end + 1)
        extras_add(&header->extras, EXTRA_CONTENT, "data after the picture");
    header->extras.is_complete = true;
    return input_size(file) >= end || fail_truncated(error);
}

static bool read_header(input_file *file, const header_options *options, media_header *header,
                        app_error *error) {
    uint8_t start[FEATURES_SIZE] = {0};
    const size_t size = input_read(file, 0, start, sizeof start);
    return describe((byte_block){start, size}, header, error) &&
           header_set_size(header, header->width, header->height, options, error) &&
           read_metadata(file, (uint64_t)little_endian_32(start + 4) + CHUNK_START, header, error);
}

static bool decode_bytes(byte_block data, const media_header *header, const qx_image *image,
                         int threads, app_error *error) {
    media_header now = {0};
    WebPDecoderConfig config;
    if (!describe((byte_block){data.bytes, data.size < FEATURES_SIZE ? data.size : FEATURES_SIZE},
                  &now, error) ||
        !header_check_same(header, &now, error))
        return false;
    if (!WebPInitDecoderConfig(&config))
        return report(VP8_STATUS_INVALID_PARAM, error);
    config.options.use_threads = threads != 1;
    config.output.colorspace = image->channels == 4 ? MODE_RGBA : MODE_RGB;
    config.output.is_external_memory = 1;
    config.output.u.RGBA = (WebPRGBABuffer){image->pixels, (int)qx_stride(image),
                                            (size_t)(qx_stride(image) * image->height)};
    const VP8StatusCode status = WebPDecode(data.bytes, data.size, &config);
    return status == VP8_STATUS_OK || report(status, error);
}

static bool decode(input_file *file, const media_header *header, const decode_options *options,
                   const frame *pic, app_error *error) {
    byte_block data = {0};
    const bool ok = block_from_file(&data, file, error) &&
                    decode_bytes(data, header, &pic->planes[0], options->threads, error);
    block_free(&data);
    return ok;
}

static bool compress(const qx_image *image, const encode_options *options, WebPMemoryWriter *writer,
                     app_error *error) {
    WebPConfig config;
    WebPPicture source;
    if (!WebPConfigPreset(&config, WEBP_PRESET_PHOTO, (float)options->quality) ||
        !WebPPictureInit(&source) ||
        (options->quality == 100 && !WebPConfigLosslessPreset(&config, 2)))
        return fail(error, ERROR_UNSUPPORTED, "libwebp has changed; build quincunx again");
    config.thread_level = options->threads != 1;
    config.exact = config.lossless;
    source.use_argb = config.lossless;
    source.width = image->width;
    source.height = image->height;
    source.writer = WebPMemoryWrite;
    source.custom_ptr = writer;
    const bool ok = (image->channels == 4 ? WebPPictureImportRGBA : WebPPictureImportRGB)(
                        &source, image->pixels, (int)qx_stride(image)) &&
                    WebPEncode(&config, &source);
    const WebPEncodingError fault = source.error_code;
    WebPPictureFree(&source);
    if (!ok && fault >= VP8_ENC_ERROR_BAD_DIMENSION && fault != VP8_ENC_ERROR_BAD_WRITE)
        return fail(error, ERROR_LIMIT,
                    "it has more detail than a WebP file can hold; use a smaller --size or "
                    "--quality, or another format");
    return ok || fail_memory(error);
}

static bool add_chunk(WebPMux *mux, const char *name, byte_block block) {
    return block.size == 0 ||
           WebPMuxSetChunk(mux, name, &(WebPData){block.bytes, block.size}, 0) == WEBP_MUX_OK;
}

static bool assemble(WebPData pixels, const encode_options *options, WebPData *whole) {
    WebPMux *mux = WebPMuxCreate(&pixels, 0);
    const bool ok = mux && add_chunk(mux, "ICCP", options->icc) &&
                    add_chunk(mux, "EXIF", options->exif) && add_chunk(mux, "XMP ", options->xmp) &&
                    WebPMuxAssemble(mux, whole) == WEBP_MUX_OK;
    WebPMuxDelete(mux);
    return ok;
}

static bool encode(const frame *pic, const encode_options *options, FILE *stream,
                   app_error *error) {
    WebPMemoryWriter writer;
    WebPMemoryWriterInit(&writer);
    WebPData whole = {0};
    const bool ok =
        compress(&pic->planes[0], options, &writer, error) &&
        (assemble((WebPData){writer.mem, writer.size}, options, &whole) || fail_memory(error)) &&
        write_bytes(stream, whole.bytes, whole.size, error);
    WebPDataClear(&whole);
    WebPMemoryWriterClear(&writer);
    return ok;
}

const codec_module quincunx_codec_module = {
    QX_VERSION, {.read_header = read_header, .decode = decode, .encode = encode}};
