/* Gathers what a file's EXIF, XMP and own fields say, and spreads it over those of an output. */
#pragma once

#include "media/format.h"
#include "metadata/carried.h"

/* Completes the header's orientation, colour and tags, and fills a zeroed `carried`, which the
 * caller frees even after a failure. */
bool metadata_gather(input_file *file, media_header *header, carried_metadata *carried,
                     notice_sink notices, app_error *error);
void carried_free(carried_metadata *carried);

/* Fills in the metadata of `encoding`, whose tags, pose, strip and notices are set, and notes what
 * the format cannot hold. The caller calls metadata_release, even after a failure. */
bool metadata_spread(const carried_metadata *carried, const media_format *format, const frame *pic,
                     encode_options *encoding, app_error *error);
void metadata_release(encode_options *encoding);
