/* Any bytes, as XMP: what is carried from them must be well formed, and must bring no tag along. */
#include <math.h>
#include <string.h>

#include "fuzz.h"
#include "image/credits.h"
#include "image/placement.h"
#include "image/xmp.h"

static void refuse_notice(void *context, const char *message) {
    (void)context;
    require(!message);
}

static void release(xmp_content *content) {
    credits_free(&content->credits);
    block_free(&content->carried);
}

static void place(const tag_set *tags, int width, int height) {
    panorama pano = {.geometry = {.width = width, .height = height}};
    app_error error;
    if (!place_panorama(&pano, tags, &(open_options){0}, &error))
        return;
    const qx_span span = qx_effective_span(&pano.geometry);
    require(pano.geometry.width > 0 && span.height > 0 && span.north <= 90);
    require(isfinite(span.west + pano.view.yaw + pano.stored.m[1][1]));
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    app_error error;
    xmp_content first = {0}, second = {0};
    byte_block packet = {0};
    require(xmp_read((byte_block){(uint8_t *)bytes, size}, &first, (notice_sink){0}, &error));
    place(&first.tags, 120, 40);
    place(&first.tags, 32, 32);
    require(xmp_write(&(tag_set){0}, first.carried, &packet, &error));
    require(xmp_read(packet, &second, (notice_sink){.show = refuse_notice}, &error));
    for (int id = 0; id < TAG_COUNT; id++)
        require(!has_tag(&second.tags, (tag_id)id));
    release(&first);
    release(&second);
    block_free(&packet);
    return 0;
}
