#include "lighting/skies.h"

#include <stdlib.h>

static void add_disc(const qx_image *sky, double lon, double lat, double radius,
                     const double irradiance[3]) {
    const light_list pixels = lights_of(sky, 1);
    double centre[3], nearest = 2, area = 0;
    qx_lon_lat_to_dir(lon, lat, centre);
    for (size_t i = 0; i < pixels.count; i++)
        nearest = fmin(nearest, distance3(pixels.items[i].dir, centre));
    const double reach = fmax(2 * sin(radius * QX_RADIANS_PER_DEGREE / 2), nearest);
    for (size_t i = 0; i < pixels.count; i++)
        area += distance3(pixels.items[i].dir, centre) <= reach ? pixels.items[i].solid_angle : 0;
    for (size_t i = 0; i < pixels.count; i++)
        for (int c = 0; c < 3 && distance3(pixels.items[i].dir, centre) <= reach; c++)
            ((float *)sky->pixels)[3 * i + (size_t)c] += (float)(irradiance[c] / area);
    free(pixels.items);
}

qx_image plain_sky(int width) {
    const qx_image sky = new_image(QX_LAYOUT_EQUIRECT, width, 0, 3, QX_SAMPLE_F32);
    const qx_geometry geometry = geometry_of(&sky);
    paint_scene(&sky, &geometry, QX_NO_ROTATION);
    for (int i = 3 * width * (sky.height / 2); i < 3 * width * sky.height; i++)
        ((float *)sky.pixels)[i] *= 0.2f;
    add_disc(&sky, -120, 10, 9, (double[]){0.3, 0, 0});
    add_disc(&sky, -104, 18, 9, (double[]){0, 0, 0.3});
    return sky;
}

void add_sun(const qx_image *sky, double lon, double lat, double radius, double irradiance) {
    add_disc(sky, lon, lat, radius, (double[]){irradiance, 0.8 * irradiance, 0.5 * irradiance});
}

baked_sky empty_chain(qx_layout layout, int width) {
    baked_sky chain = {0};
    chain.used = qx_bake_levels(layout, width, chain.roughness);
    for (; width > 0; width /= 2)
        chain.levels[chain.count++] = new_image(layout, width, 0, 4, QX_SAMPLE_F32);
    return chain;
}

baked_sky bake(const qx_image *sky, qx_layout layout, int width, qx_bake_options options) {
    baked_sky chain = empty_chain(layout, width);
    options.size = sizeof options;
    assert_int_equal(qx_bake(sky, chain.levels, chain.count, &options, &chain.lighting), QX_OK);
    return chain;
}

void free_chain(baked_sky *chain) {
    for (int i = 0; i < chain->count; i++)
        free(chain->levels[i].pixels);
}
