/* Any bytes, as XMP: what is carried from them must be well formed, and must bring no tag along. */
#include <math.h>
#include <string.h>

#include "fuzz.h"
#include "metadata/credits.h"
#include "metadata/xmp.h"
#include "recognise/recognise.h"

static void refuse_notice(void *context, const char *message) {
    (void)context;
    require(!message);
}

static void release(xmp_content *content) {
    credits_free(&content->credits);
    block_free(&content->carried);
    block_free(&content->image);
}

static void place(const tag_set *tags, int width, int height) {
    placement place;
    app_error error;
    if (!recognise((evidence){.width = width, .height = height, .tags = tags},
                   &(placement_flags){0}, (notice_sink){0}, &place, &error))
        return;
    const qx_span span = qx_extent(&place.geometry);
    require(place.geometry.width > 0 && span.height > 0 && span.north <= 90);
    require(isfinite(span.west + place.view.yaw + place.stored.m[1][1]));
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    app_error error;
    xmp_content first = {0}, second = {0};
    byte_block packet = {0};
    require(xmp_read((byte_block){(uint8_t *)bytes, size}, &first, &(extra_list){0},
                     (notice_sink){0}, &error));
    place(&first.tags, 120, 40);
    place(&first.tags, 32, 32);
    xmp_drop(&first.carried, "exif:GPS ");
    require(xmp_write(&(tag_set){0}, first.carried, &packet, &error));
    require(
        xmp_read(packet, &second, &(extra_list){0}, (notice_sink){.show = refuse_notice}, &error));
    for (int id = 0; id < TAG_COUNT; id++)
        require(!has_tag(&second.tags, (tag_id)id));
    release(&first);
    release(&second);
    block_free(&packet);
    return 0;
}
