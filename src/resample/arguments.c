#include "resample/arguments.h"

#include <string.h>

#include "pixels/samples.h"
#include "projection/layout.h"

qx_status qx_check_image(const qx_image *image) {
    if (!image || image->width < 1 || image->height < 1 || image->width > QX_MAX_SIDE ||
        image->height > QX_MAX_SIDE || image->channels < 1 || image->channels > 4 ||
        (unsigned)image->type > QX_SAMPLE_F32 || (unsigned)image->layout >= QX_PUBLIC_LAYOUTS)
        return QX_ERROR_ARGUMENT;
    const ptrdiff_t row = image->width * qx_pixel_size(image);
    if (qx_stride(image) > -row && qx_stride(image) < row)
        return QX_ERROR_ARGUMENT; /* the rows would overlap */
    return qx_layout_info(image->layout)->fits(image->width, image->height) ? QX_OK
                                                                            : QX_ERROR_SHAPE;
}

bool qx_read_options(const void *given, size_t first_size, void *options, size_t size) {
    memset(options, 0, size);
    if (!given)
        return true;
    const size_t given_size = *(const size_t *)given;
    if (given_size < first_size)
        return false;
    memcpy(options, given, given_size < size ? given_size : size);
    for (size_t i = size; i < given_size; i++)
        if (((const unsigned char *)given)[i] != 0)
            return false;
    return true;
}
