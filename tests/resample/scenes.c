#include "resample/scenes.h"

#include <stdlib.h>

const qx_filter all_filters[5] = {QX_FILTER_NEAREST, QX_FILTER_LINEAR, QX_FILTER_CUBIC,
                                  QX_FILTER_LANCZOS, QX_FILTER_AREA};
const qx_layout source_layouts[8] = {QX_LAYOUT_QUINCUNX,   QX_LAYOUT_EQUIRECT, QX_LAYOUT_CUBE_3X2,
                                     QX_LAYOUT_CUBE_6X1,   QX_LAYOUT_CUBE_1X6, QX_LAYOUT_CUBE_CROSS,
                                     QX_LAYOUT_CUBE_FACES, QX_LAYOUT_EAC};

qx_image new_image(qx_layout layout, int width, int height, int channels, qx_sample_type type) {
    qx_image image = {.width = width, .channels = channels, .type = type, .layout = layout};
    image.height = height ? height : qx_layout_info(layout)->height_for(width);
    image.pixels = calloc((size_t)image.height, (size_t)qx_stride(&image));
    assert_non_null(image.pixels);
    return image;
}

qx_geometry geometry_of(const qx_image *image) {
    return (qx_geometry){.layout = image->layout, .width = image->width, .height = image->height};
}

qx_job job_between(const qx_image *source, const qx_image *target, qx_filter filter) {
    return (qx_job){.from = geometry_of(source),
                    .to = geometry_of(target),
                    .rotation = QX_NO_ROTATION,
                    .filter = filter,
                    .threads = 1};
}

void run_job(const qx_job *job, const qx_image *source, const qx_image *target) {
    assert_int_equal(qx_run_job(job, source, target), QX_OK);
}

double sample_at(const qx_image *image, int x, int y, int channel) {
    return (double)qx_read_sample(qx_pixel_at(image, x, y), channel, image->type) /
           qx_white(image->type);
}

void set_sample(const qx_image *image, int x, int y, int channel, double value) {
    qx_write_sample(qx_pixel_at(image, x, y), channel, image->type,
                    (float)(value * qx_white(image->type)));
}

/* A cube's side is what a camera sees. Small letters are upright; the others say where the camera
 * is rolled: B by 180 degrees, and 1, 2 and 3 as in the lower strip of EAC. */
static qx_rotation side_camera(char side) {
    static const char names[] = "rludfbB123";
    static const double angles[][3] = {{90, 0, 0},    {-90, 0, 0}, {0, 90, 0},    {0, -90, 0},
                                       {0, 0, 0},     {180, 0, 0}, {180, 0, 180}, {0, -90, 90},
                                       {180, 0, -90}, {0, 90, 90}};
    const double *chosen = angles[strchr(names, side) - names];
    return qx_rotation_from_angles(chosen[0], chosen[1], chosen[2]);
}

static bool cube_direction(const qx_geometry *geometry, double x, double y, double dir[3]) {
    const bool cross = geometry->layout == QX_LAYOUT_CUBE_CROSS,
               wide = geometry->width > geometry->height;
    const char *sides = !cross ? "rludfb" : wide ? ".u..lfrb.d.." : ".u.lfr.d..B.";
    const int columns = cross                                    ? 3 + wide
                        : geometry->layout == QX_LAYOUT_CUBE_3X2 ? 3
                        : wide                                   ? 6
                                                                 : 1;
    x *= (double)columns / geometry->width, y *= (double)columns / geometry->width;
    const char side = sides[(int)y * columns + (int)x];
    if (side != '.')
        qx_rotate(side_camera(side), (double[]){2 * fmod(x, 1) - 1, 1 - 2 * fmod(y, 1), -1}, dir);
    return side != '.';
}

static void eac_direction(const qx_geometry *geometry, double x, double y, double dir[3]) {
    const double strip_height = geometry->height / 2.0;
    const int strip = y >= strip_height;
    const double along = 3 * (x - 2) / (geometry->width - 4);
    const double down = (y - strip * strip_height - 2) / (strip_height - 4);
    const int column = along < 1 ? 0 : along < 2 ? 1 : 2;
    qx_rotate(
        side_camera("lfr123"[3 * strip + column]),
        (double[]){tan(QX_PI / 2 * (along - column - 0.5)), tan(QX_PI / 2 * (0.5 - down)), -1},
        dir);
}

/* The pixel centres of Gorski and others (2005), with `ring` counted from the north pole in
 * sides. */
static void healpix_direction(const qx_geometry *geometry, double x, double y, double dir[3]) {
    x /= geometry->width, y /= geometry->width;
    const int face = (int)y, row = face / 4;
    const double ring = 2 + row - x - (y - face), around = fmin(fmin(ring, 4 - ring), 1);
    const double z = ring < 1   ? 1 - ring * ring / 3
                     : ring > 3 ? around * around / 3 - 1
                                : (2 - ring) * 2 / 3;
    const double phi = 45 * (2 * (face % 4) + (row != 1) + (x - (y - face)) / around);
    qx_lon_lat_to_dir(-phi, asin(z) / QX_RADIANS_PER_DEGREE, dir);
}

/* As engines decode it. */
static void octahedral_direction(double u, double v, double dir[3]) {
    const double x = 2 * u - 1, z = 1 - 2 * v, y = 1 - fabs(x) - fabs(z);
    dir[0] = x - copysign(fmax(-y, 0), x);
    dir[1] = y;
    dir[2] = z - copysign(fmax(-y, 0), z);
}

static void flat_direction(const qx_geometry *geometry, double x, double y, double dir[3]) {
    const double right = (2 * x - geometry->width) / geometry->width,
                 up = (geometry->height - 2 * y) / geometry->width;
    const double half = qx_field_of_view(geometry) / 2 * QX_RADIANS_PER_DEGREE,
                 radius = hypot(right, up);
    const double angle = geometry->layout == QX_LAYOUT_RECTILINEAR
                             ? atan(radius * tan(half))
                             : 2 * atan(radius * tan(half / 2));
    dir[0] = sin(angle) * cos(atan2(up, right));
    dir[1] = sin(angle) * sin(atan2(up, right));
    dir[2] = -cos(angle);
}

bool direction_at(const qx_geometry *geometry, double x, double y, double dir[3]) {
    const double u = (x + geometry->shift_x) / geometry->width,
                 v = (y + geometry->shift_y) / geometry->height;
    const qx_span span = qx_effective_span(geometry);
    if (geometry->layout == QX_LAYOUT_QUINCUNX)
        qx_uv_to_dir((double[]){u, v}, dir);
    else if (geometry->layout == QX_LAYOUT_COLLIGNON)
        qx_collignon_uv_to_dir((double[]){u, v}, dir);
    else if (geometry->layout == QX_LAYOUT_GRINGORTEN)
        qx_gringorten_uv_to_dir((double[]){u, v}, dir);
    else if (geometry->layout == QX_LAYOUT_OCTAHEDRAL)
        octahedral_direction(u, v, dir);
    else if (geometry->layout == QX_LAYOUT_EQUIRECT)
        qx_lon_lat_to_dir(span.west + u * span.width, span.north - v * span.height, dir);
    else if (geometry->layout == QX_LAYOUT_HEALPIX)
        healpix_direction(geometry, x, y, dir);
    else if (geometry->layout == QX_LAYOUT_EAC)
        eac_direction(geometry, x, y, dir);
    else if (!qx_is_whole_layout(geometry->layout))
        flat_direction(geometry, x, y, dir);
    else if (!cube_direction(geometry, x, y, dir))
        return false;
    const double length = distance3(dir, (double[]){0, 0, 0});
    for (int axis = 0; axis < 3; axis++)
        dir[axis] /= length;
    return true;
}

double smooth_scene(const double dir[3], int channel) {
    const double a = dir[channel % 3], b = dir[(channel + 1) % 3], c = dir[(channel + 2) % 3];
    return 0.5 + 0.4 * sin(1.6 * a + 1.1 * b - 0.7 * c + 0.5 * a * b + channel);
}

void paint_scene(const qx_image *image, const qx_geometry *geometry, qx_rotation rotation) {
    for (int y = 0; y < image->height; y++) {
        for (int x = 0; x < image->width; x++) {
            double dir[3];
            if (!direction_at(geometry, x + 0.5, y + 0.5, dir))
                continue;
            qx_rotate(rotation, dir, dir);
            for (int c = 0; c < image->channels; c++)
                set_sample(image, x, y, c, smooth_scene(dir, c));
        }
    }
}

/* Alpha stays above a half, where undoing it does not magnify rounding. */
void paint_noise(const qx_image *image, uint64_t seed) {
    for (int y = 0; y < image->height; y++)
        for (int x = 0; x < image->width; x++)
            for (int c = 0; c < image->channels; c++)
                set_sample(image, x, y, c,
                           c == qx_colour_count(image->channels) ? 1 - random_unit(&seed) / 2
                                                                 : random_unit(&seed));
}

/* The solid angle between a cube side's centre and the point (x, y) on it. */
static double corner_angle(double x, double y) {
    return atan2(x * y, sqrt(1 + x * x + y * y));
}

static double pixel_solid_angle(const qx_image *image, int x, int y) {
    if (image->layout == QX_LAYOUT_QUINCUNX)
        return 4 * QX_PI / image->width / image->height;
    if (image->layout == QX_LAYOUT_EQUIRECT)
        return 2 * QX_PI / image->width *
               (cos(QX_PI * y / image->height) - cos(QX_PI * (y + 1) / image->height));
    if (image->layout == QX_LAYOUT_OCTAHEDRAL) {
        double dir[3];
        octahedral_direction((x + 0.5) / image->width, (y + 0.5) / image->height, dir);
        return 4 / pow(distance3(dir, (double[]){0, 0, 0}), 3) / image->width / image->height;
    }
    assert_true(image->layout == QX_LAYOUT_CUBE_6X1 || image->layout == QX_LAYOUT_CUBE_FACES);
    const int side = image->width < image->height ? image->width : image->height;
    const double step = 2.0 / side, left = x % side * step - 1, top = y % side * step - 1;
    return corner_angle(left + step, top + step) - corner_angle(left, top + step) -
           corner_angle(left + step, top) + corner_angle(left, top);
}

double sphere_mean(const qx_image *image, int channel) {
    double sum = 0;
    for (int y = 0; y < image->height; y++)
        for (int x = 0; x < image->width; x++)
            if (sample_at(image, x, y, channel) != 0)
                sum += sample_at(image, x, y, channel) * pixel_solid_angle(image, x, y);
    return sum / (4 * QX_PI);
}
