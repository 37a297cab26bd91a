#include <inttypes.h>
#include <stdlib.h>

#include "media/bands.h"
#include "media/radiance/radiance.h"
#include "metadata/credits.h"
#include "pixels/samples.h"

enum {
    BAND_PIXELS = 1 << 17,
    SHORTEST_RUN = 4,
    LONGEST_RUN = 127,
    /* OpenCV and older readers take a header in pieces of 127 bytes, and would see the end of a
     * line of just that length as the empty line that ends the header. */
    OLD_LINE = 127
};

typedef struct radiance_job {
    const qx_image *image;
    uint64_t negatives;
    FILE *stream;
} radiance_job;

/* A line break in the text would start a variable of its own. */
static void write_text(FILE *stream, const char *name, const char *text) {
    if (!text || !*text)
        return;
    size_t length = (size_t)fprintf(stream, "%s=", name);
    for (; *text; text++, length++)
        fputc(*text == '\n' ? ' ' : *text, stream);
    fputs(length % OLD_LINE == 0 ? " \n" : "\n", stream);
}

static void write_header(const qx_image *image, const encode_options *options, FILE *stream) {
    const picture_credits *credits = &options->credits;
    fputs("#?RADIANCE\n", stream);
    for (int id = 0; id < TAG_COUNT; id++)
        write_text(stream, tag_kinds[id].name, options->tags.text[id]);
    write_text(stream, "AUTHOR", credits->author);
    write_text(stream, "OWNER", credits->copyright);
    if (*credits->date) {
        char date[20];
        const char *zone = credits_exif_date(credits, date);
        fprintf(stream, "CAPDATE=%s%s\n", date, zone);
    }
    if (credits->has_location)
        fprintf(stream, "LATLONG=%.8f %.8f\n", credits->latitude, credits->longitude);
    if (credits->has_altitude)
        fprintf(stream, "ALTITUDE=%.3f\n", credits->altitude);
    for (int i = 0; options->has_primaries && i < 8; i++)
        fprintf(stream, "%s%.5f%s", i ? " " : "PRIMARIES=", options->primaries[i],
                i == 7 ? "\n" : "");
    fprintf(stream, "FORMAT=32-bit_rle_rgbe\n\n-Y %d +X %d\n", image->height, image->width);
}

/* Rounds to nearest, since most readers add no half step and cutting off would lose 0.3% of the
 * light. Writes the four bytes `step` apart, and returns the count of negative samples. */
static unsigned pack_pixel(const float *pixel, uint8_t *to, size_t step) {
    const float largest = 0x1.fep126f;
    float colour[3], peak = 0;
    unsigned negatives = 0;
    for (int i = 0; i < 3; i++) {
        const float value = pixel[i];
        negatives += value < 0;
        colour[i] = value > largest ? largest : value > 0 ? value : 0;
        peak = colour[i] > peak ? colour[i] : peak;
    }
    uint32_t bits;
    memcpy(&bits, &peak, sizeof bits);
    const uint32_t exponent = (bits + 0x8000) >> 23; /* of the peak, once rounded to 8 bits */
    const bool visible = exponent > 16;
    float scale = 0;
    bits = visible ? (261 - exponent) << 23 : 0;
    memcpy(&scale, &bits, sizeof scale);
    for (size_t i = 0; i < 3; i++) {
        const int mantissa = (int)(colour[i] * scale + 0.5f);
        to[i * step] = (uint8_t)(mantissa < 255 ? mantissa : 255);
    }
    to[3 * step] = (uint8_t)(visible ? exponent + 2 : 0);
    return negatives;
}

static size_t run_length(const uint8_t *from, const uint8_t *end) {
    size_t length = 1;
    while (length < LONGEST_RUN && from + length < end && from[length] == *from)
        length++;
    return length;
}

static uint8_t *pack_runs(const uint8_t *from, const uint8_t *end, uint8_t *to) {
    while (from < end) {
        size_t plain = 0, run = 0;
        while (from + plain < end && plain < LONGEST_RUN &&
               (run = run_length(from + plain, end)) < SHORTEST_RUN)
            plain++;
        if (plain > 0) {
            *to++ = (uint8_t)plain;
            memcpy(to, from, plain);
            to += plain;
            from += plain;
        }
        if (run >= SHORTEST_RUN) {
            *to++ = (uint8_t)(128 + run);
            *to++ = *from;
            from += run;
        }
    }
    return to;
}

static bool encode_band(void *context, encoded_band *band) {
    const qx_image *image = ((const radiance_job *)context)->image;
    const size_t width = (size_t)image->width, room = 4 * (width + width / LONGEST_RUN + 2);
    const bool packed = radiance_packs_rows(image->width);
    uint8_t *to = band->data.bytes = malloc(room * ((size_t)band->row_count + 1));
    if (!to)
        return false;
    uint8_t *parts = to + room * (size_t)band->row_count;
    for (int y = band->first_row; y < band->first_row + band->row_count; y++) {
        const float *pixel = (const float *)qx_pixel_at(image, 0, y);
        for (size_t x = 0; x < width; x++, pixel += 3)
            band->note +=
                packed ? pack_pixel(pixel, parts + x, width) : pack_pixel(pixel, to + 4 * x, 1);
        if (packed)
            memcpy(to, (uint8_t[]){2, 2, (uint8_t)(width >> 8), (uint8_t)width}, 4);
        to += packed ? 4 : 4 * width;
        for (size_t i = 0; packed && i < 4; i++)
            to = pack_runs(parts + i * width, parts + (i + 1) * width, to);
    }
    band->data.size = (size_t)(to - band->data.bytes);
    return true;
}

static bool write_band(void *context, const encoded_band *band, app_error *error) {
    radiance_job *job = context;
    job->negatives += band->note;
    return write_bytes(job->stream, band->data.bytes, band->data.size, error);
}

bool radiance_encode(const frame *pic, const encode_options *options, FILE *stream,
                     app_error *error) {
    radiance_job job = {.image = &pic->planes[0], .stream = stream};
    write_header(job.image, options, stream);
    const band_plan plan = {job.image->height, BAND_PIXELS / job.image->width + 1,
                            options->threads,  encode_band,
                            write_band,        &job};
    if (!encode_in_bands(&plan, error))
        return false;
    if (job.negatives)
        notify(options->notices,
               "%" PRIu64 " negative samples became 0, since Radiance HDR has no sign; OpenEXR "
               "keeps them",
               job.negatives);
    return true;
}
