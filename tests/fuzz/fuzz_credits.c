/* Any bytes, as EXIF and as IPTC: the credits must be valid text, and survive being written. */
#include <string.h>

#include "fuzz.h"
#include "media/codec.h"
#include "metadata/credits.h"
#include "metadata/exif.h"
#include "metadata/iptc.h"
#include "support/text.h"

static void check_text(const char *text) {
    uint32_t character = 0;
    for (size_t left = text ? strlen(text) : 0, length = 0; left > 0;
         left -= length, text += length)
        require((length = (size_t)utf8_read(text, left, &character)) > 0);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    const byte_block input = {(uint8_t *)bytes, size};
    app_error error;
    exif_content first = {0}, second = {0};
    byte_block written = {0};
    require(exif_read(input, &first, &error) && iptc_read_resources(input, &first.credits, &error));
    require(first.orientation >= 0 && first.orientation <= 8);
    check_text(first.credits.author);
    check_text(first.credits.copyright);
    require(exif_write(first.carried, &first.credits, &written, &error));
    require(exif_read(written, &second, &error) && second.orientation == 0);
    if (written.size < 60000) /* libexif reads no more than a JPEG's segment holds */
        require(!first.credits.author == !second.credits.author &&
                first.credits.has_location == second.credits.has_location);
    credits_free(&first.credits);
    credits_free(&second.credits);
    block_free(&first.carried);
    block_free(&second.carried);
    block_free(&written);
    return 0;
}
