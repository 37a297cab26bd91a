#include "resample/fit.h"

#include <math.h>

#include "resample/plan.h"

enum {
    STEPS = 16,  /* of each integral, to a texel or to a cycle */
    CYCLES = 4,  /* beyond which a reader's spectrum is taken as 0 */
    LONGEST = 3, /* radius of a reader */
    FREQUENCIES = CYCLES * STEPS
};

/* Readers scale their weights to a sum of 1, which Lanczos' do not quite have. */
static double reader_weight(qx_filter reader, double distance) {
    double total = 0;
    for (int texel = -2 * LONGEST; texel <= LONGEST; texel++)
        total += qx_filter_weight(reader, distance + texel);
    return qx_filter_weight(reader, distance) / total;
}

static double middle_of(int step) {
    return (step + 0.5) / STEPS;
}

static void find_spectrum(qx_filter reader, double spectrum[FREQUENCIES]) {
    for (int i = 0; i < STEPS * qx_filter_radius(reader); i++) {
        const double weight = reader_weight(reader, middle_of(i));
        for (int v = 0; v < FREQUENCIES; v++)
            spectrum[v] += weight * cos(2 * QX_PI * middle_of(v) * middle_of(i));
    }
}

int qx_fit_margin(qx_filter reader) {
    return reader == QX_FILTER_LINEAR ? 3 : reader == QX_FILTER_CUBIC ? 4 : QX_WIDEST_FIT_MARGIN;
}

/* The samples hold no frequency above half their density. H fades out about there, since a sharp
 * cut would lengthen its kernel. */
static double fade(double frequency, double density) {
    return 0.5 - 0.5 * sin(QX_PI * fmin(fmax((frequency - density / 2) / 0.4, -0.5), 0.5));
}

void qx_fit_weights(qx_filter reader, double start, double density, int count, double *weights) {
    double spectrum[FREQUENCIES] = {0}, folded[STEPS] = {0};
    find_spectrum(reader, spectrum);
    for (int v = 0; v < FREQUENCIES; v++) {
        folded[v % STEPS] += spectrum[v] * spectrum[v];
        folded[STEPS - 1 - v % STEPS] += spectrum[v] * spectrum[v];
    }
    for (int i = 0; i < count; i++) {
        const double distance = start + i / density;
        weights[i] = 0;
        for (int v = 0; v < FREQUENCIES; v++)
            weights[i] += fade(middle_of(v), density) * spectrum[v] / folded[v % STEPS] *
                          cos(2 * QX_PI * middle_of(v) * distance);
    }
}
