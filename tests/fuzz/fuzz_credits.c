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
    byte_block input = {(uint8_t *)bytes, size};
    app_error error;
    exif_content first = {0}, second = {0};
    byte_block written = {0};
    extra_list extras = {0}, later = {0};
    if (!exif_read(ifd_source_of(&input), &first, &extras, &error))
        require(error.kind == ERROR_LIMIT); /* many entries may share one long value */
    require(iptc_read_resources(input, &first.credits, &extras, &error));
    require(first.orientation >= 0 && first.orientation <= 8);
    check_text(first.credits.author);
    check_text(first.credits.copyright);
    const exif_subject view = {.width = 4, .height = 3, .pose = {true, 10, -20, 75}};
    require(exif_write(first.carried, &first.credits, &view, &written, &error));
    require(exif_read(ifd_source_of(&written), &second, &later, &error) && second.orientation == 0);
    require(!first.credits.author == !second.credits.author &&
            first.credits.has_location == second.credits.has_location && second.heading == 10);
    credits_free(&first.credits);
    credits_free(&second.credits);
    block_free(&first.carried);
    block_free(&second.carried);
    block_free(&written);
    return 0;
}
