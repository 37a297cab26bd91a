#include "pixels/gain_map.h"

#include "pixels/between.h"
#include "pixels/parallel.h"

bool gain_rule_is_sound(const gain_rule *rule) {
    for (int c = 0; c < 3; c++)
        if (!(rule->low[c] >= -64 && rule->low[c] <= rule->high[c] && rule->high[c] <= 64 &&
              rule->gamma[c] >= 0.01f && rule->gamma[c] <= 100 &&
              fabsf(rule->base_offset[c]) <= 16 && fabsf(rule->offset[c]) <= 16))
            return false;
    return rule->headroom[0] >= 0 && rule->headroom[0] <= rule->headroom[1] &&
           rule->headroom[1] <= 64;
}

float gain_rule_neutral(const gain_rule *rule, int channel) {
    const float low = rule->low[channel], high = rule->high[channel];
    return low >= 0 ? 0 : high <= 0 ? 1 : powf(low / (low - high), rule->gamma[channel]);
}

typedef struct gain_job {
    const qx_image *map, *to;
    const gain_rule *rule;
    bool changes_primaries;
    float there[9], back[9];
} gain_job;

static void read_map(const gain_job *job, int x, int y, float values[4]) {
    const qx_image *map = job->map;
    if (map->width == job->to->width && map->height == job->to->height) {
        for (int c = 0; c < map->channels; c++)
            values[c] = qx_pixel_at(map, x, y)[c];
        return;
    }
    qx_read_between(map, (float)((x + 0.5) * map->width / job->to->width),
                    (float)((y + 0.5) * map->height / job->to->height), values);
}

static void stretch_band(void *context, int top, int bottom) {
    const gain_job *job = context;
    for (int y = top; y < bottom; y++) {
        for (int x = 0; x < job->to->width; x++) {
            float values[4] = {0};
            read_map(job, x, y, values);
            for (int c = 0; c < job->to->channels; c++)
                qx_write_sample(qx_pixel_at(job->to, x, y), c, QX_SAMPLE_U8, values[c]);
        }
    }
}

void gain_map_stretch(const qx_image *map, const qx_image *to, int threads) {
    qx_run_bands(threads, to->height, 32, stretch_band, &(gain_job){.map = map, .to = to});
}

static void apply_to_pixel(const gain_job *job, const float values[4], float *pixel) {
    const gain_rule *rule = job->rule;
    if (job->changes_primaries)
        apply_matrix(job->there, pixel);
    for (int c = 0; c < job->to->channels; c++) {
        const float stored = values[job->map->channels == 1 ? 0 : c] / 255;
        const float share = rule->gamma[c] == 1 ? stored : powf(stored, 1 / rule->gamma[c]);
        const float gain = exp2f(rule->low[c] + share * (rule->high[c] - rule->low[c]));
        const float light = (pixel[c] + rule->base_offset[c]) * gain - rule->offset[c];
        pixel[c] = light > 0 ? light : 0;
    }
    if (job->changes_primaries)
        apply_matrix(job->back, pixel);
}

static void apply_band(void *context, int top, int bottom) {
    const gain_job *job = context;
    for (int y = top; y < bottom; y++) {
        for (int x = 0; x < job->to->width; x++) {
            float values[4] = {0};
            read_map(job, x, y, values);
            apply_to_pixel(job, values, (float *)qx_pixel_at(job->to, x, y));
        }
    }
}

void gain_map_apply(const gain_rule *rule, const qx_image *map, const qx_image *light,
                    const float primaries[8], int threads) {
    gain_job job = {.map = map,
                    .to = light,
                    .rule = rule,
                    .changes_primaries = light->channels == 3 && rule->primaries[7] > 0};
    if (job.changes_primaries) {
        primaries_matrix(primaries, rule->primaries, job.there);
        primaries_matrix(rule->primaries, primaries, job.back);
    }
    qx_run_bands(threads, light->height, 32, apply_band, &job);
}
