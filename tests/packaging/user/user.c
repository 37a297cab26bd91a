/* Uses the maps, and resamples between buffers with strides of its own. Valid as C and as C++. */
#include <quincunx.h>
#include <stdio.h>
#include <string.h>

enum {
    STRIDE = 37
};

int main(void) {
    const double right[3] = {2, 0, 0};
    double uv[2];
    qx_dir_to_uv(right, uv);

    /* An equirect whose rows run bottom-up: a sky of 200 over a ground of 50. */
    unsigned char source[16][STRIDE], target[16][STRIDE];
    memset(source, 200, sizeof source);
    memset(source, 50, sizeof source / 2);
    memset(target, 7, sizeof target);
    const qx_image from = {source[15], -STRIDE, 32, 16, 1, QX_SAMPLE_U8, QX_LAYOUT_EQUIRECT};
    const qx_image to = {target, STRIDE, 16, 16, 1, QX_SAMPLE_U8, QX_LAYOUT_QUINCUNX};
    const qx_status status = qx_resample(&from, &to, NULL);

    printf("right %g %g, status %d, zenith %d, nadir %d, padding %d\n", uv[0], uv[1], (int)status,
           target[8][8], target[0][0], target[0][16]);
    return 0;
}
