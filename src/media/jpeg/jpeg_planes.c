/* A 4:2:0 JPEG's own Y, Cb and Cr, with no colour conversion or chroma scaling. libjpeg moves them
 * in bands of 16 rows of luma and 8 of chroma, always in whole blocks. Planes with full chroma are
 * written too. */
#include <string.h>

#include "media/jpeg/jpeg_shared.h"
#include "pixels/samples.h"

enum {
    BAND = 2 * DCTSIZE
};

static int band_height(int plane) {
    return plane == 0 ? BAND : BAND / 2;
}

void jpeg_read_planes(j_decompress_ptr decoder, const decode_options *options, const frame *pic) {
    JSAMPROW rows[3][BAND];
    JSAMPARRAY planes[3] = {rows[0], rows[1], rows[2]};
    for (int band = 0; decoder->output_scanline < decoder->output_height; band++) {
        for (int i = 0; i < 3; i++)
            for (int y = 0; y < band_height(i); y++)
                rows[i][y] = qx_pixel_at(&pic->planes[i], 0, band * band_height(i) + y);
        jpeg_read_raw_data(decoder, planes, BAND);
        if (band % 8 == 7 && decoder->output_scanline < decoder->output_height)
            rows_are_decoded(options, pic, (int)decoder->output_scanline);
    }
}

/* Blocks that hang over the edge repeat the last row and column: anything else there would cost
 * bits and ring into the picture. The columns go in the room that the planes keep for them. */
static JSAMPROW padded_row(const qx_image *plane, int y) {
    uint8_t *row = qx_pixel_at(plane, 0, y < plane->height ? y : plane->height - 1);
    memset(row + plane->width, row[plane->width - 1], (size_t)(-plane->width & (DCTSIZE - 1)));
    return row;
}

void jpeg_write_planes(j_compress_ptr encoder, const frame *pic) {
    JSAMPROW rows[3][BAND];
    JSAMPARRAY planes[3] = {rows[0], rows[1], rows[2]};
    for (int band = 0; encoder->next_scanline < encoder->image_height; band++) {
        for (int i = 0; i < 3; i++) {
            const int height = encoder->comp_info[i].v_samp_factor * DCTSIZE;
            for (int y = 0; y < height; y++)
                rows[i][y] = padded_row(&pic->planes[i], band * height + y);
        }
        jpeg_write_raw_data(encoder, planes, BAND);
    }
}
