#include "resample/source.h"

qx_source qx_source_of(const qx_image *image, const qx_geometry *geometry, qx_isa isa) {
    qx_source source = {.image = *image, .geometry = *geometry, .partial = qx_is_partial(geometry)};
    source.image.stride = qx_stride(image);
    source.layout = QX_FOR_ISA(qx_layouts, isa)->classes[geometry->layout];
    for (int face = 0; face < source.layout->face_count; face++)
        source.faces[face] = qx_face_rect(geometry, face);
    return source;
}

static inline qx_texel read_texel(const qx_image *image, int x, int y) {
    const uint8_t *pixel = qx_pixel_at(image, x, y);
    const int colours = qx_colour_count(image->channels);
    float scale = 1 / qx_white(image->type);
    qx_texel texel = {{0}};
    if (qx_has_alpha(image->channels)) {
        texel.channel[colours] = qx_read_sample(pixel, colours, image->type) * scale;
        scale *= texel.channel[colours];
    }
    texel.channel[0] = qx_read_sample(pixel, 0, image->type) * scale;
    if (colours == 3) {
        texel.channel[1] = qx_read_sample(pixel, 1, image->type) * scale;
        texel.channel[2] = qx_read_sample(pixel, 2, image->type) * scale;
    }
    return texel;
}

/* Bilinear, with the position held inside the face's outermost pixel centres. */
static qx_texel read_between(const qx_source *source, const qx_points *points, int i) {
    const qx_rect face = source->faces[source->layout->face_count > 1 ? (int)points->face[i] : 0];
    const float x = fminf(fmaxf(points->x[i] - 0.5f - (float)face.x, 0), (float)(face.width - 1));
    const float y = fminf(fmaxf(points->y[i] - 0.5f - (float)face.y, 0), (float)(face.height - 1));
    const int left = (int)x, top = (int)y;
    qx_texel sum = {{0}};
    for (int row = top; row <= top + 1 && row < face.height; row++) {
        for (int column = left; column <= left + 1 && column < face.width; column++) {
            const float weight = (1 - fabsf(x - (float)column)) * (1 - fabsf(y - (float)row));
            const qx_texel texel = read_texel(&source->image, face.x + column, face.y + row);
            for (int c = 0; c < 4; c++)
                sum.channel[c] += weight * texel.channel[c];
        }
    }
    return sum;
}

/* Fills the rest of the last vector, so that the maps read nothing undefined. */
static void pad_points(qx_points *points, int count) {
    for (; count % 16 != 0; count++)
        points->x[count] = points->y[count] = 0;
}

void qx_read_patch(const qx_source *source, int face, qx_rect block, qx_texel *texels) {
    const qx_rect bounds = source->faces[face];
    qx_points beyond;
    int places[QX_MAX_POINTS], count = 0;
    for (int row = 0, i = 0; row < block.height; row++) {
        for (int column = 0; column < block.width; column++, i++) {
            int x = block.x + column, y = block.y + row;
            const bool outside = x < bounds.x || x >= bounds.x + bounds.width || y < bounds.y ||
                                 y >= bounds.y + bounds.height;
            if (outside && !source->layout->fold) {
                beyond.x[count] = (float)x + 0.5f;
                beyond.y[count] = (float)y + 0.5f;
                places[count++] = i;
                continue;
            }
            if (outside)
                source->layout->fold(&source->geometry, &x, &y);
            texels[i] = read_texel(&source->image, x, y);
        }
    }
    if (count == 0)
        return;

    /* The grids of neighbouring faces do not line up, so go by way of the direction. */
    pad_points(&beyond, count);
    source->layout->to_dir(&source->geometry, face, &beyond, count);
    source->layout->from_dir(&source->geometry, &beyond, count);
    for (int i = 0; i < count; i++)
        texels[places[i]] = read_between(source, &beyond, i);
}

static float brightness(const qx_texel *texel, int channels) {
    float largest = 0;
    for (int c = 0; c < qx_colour_count(channels); c++)
        largest = fmaxf(largest, fabsf(texel->channel[c]));
    return largest;
}

float qx_typical_brightness(const qx_source *source) {
    enum {
        SIDE = 48 /* a square's pixel centres are spread evenly over the sphere */
    };
    const qx_geometry square = {.layout = QX_LAYOUT_QUINCUNX, .width = SIDE, .height = SIDE};
    double total = 0;
    for (int row = 0; row < SIDE; row++) {
        qx_points points;
        for (int i = 0; i < SIDE; i++) {
            points.x[i] = (float)i + 0.5f;
            points.y[i] = (float)row + 0.5f;
        }
        qx_layout_info(QX_LAYOUT_QUINCUNX)->to_dir(&square, 0, &points, SIDE);
        source->layout->from_dir(&source->geometry, &points, SIDE);
        for (int i = 0; i < SIDE; i++) {
            const qx_texel texel = read_between(source, &points, i);
            total += brightness(&texel, source->image.channels);
        }
    }
    return (float)(total / (SIDE * SIDE));
}

float qx_brightness_so_far(const qx_source *source, int first, int end, qx_running_mean *mean) {
    enum {
        COLUMNS = 48,
        ROWS = 64
    };
    const qx_image *image = &source->image;
    const qx_span span = qx_effective_span(&source->geometry);
    for (int y = first > mean->rows ? first : mean->rows; y < end; y++) {
        if (y % (image->height / ROWS + 1) != 0)
            continue;
        const double latitude = span.north - (y + 0.5) * span.height / image->height;
        const double weight = cos(latitude * QX_RADIANS_PER_DEGREE);
        for (int i = 0; i < COLUMNS; i++) {
            const qx_texel texel = read_texel(image, (2 * i + 1) * image->width / (2 * COLUMNS), y);
            mean->total += weight * brightness(&texel, image->channels);
        }
        mean->weight += weight * COLUMNS;
    }
    mean->rows = end;
    return mean->weight > 0 ? (float)(mean->total / mean->weight) : 0;
}
