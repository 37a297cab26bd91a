/* A texture's tags, as KTX2's keys and values. A DDS file has the same bytes after its texels.
 * docs/square-format.md lists them. */
#pragma once

#include "media/codec.h"

/* Makes a block to free. */
bool keys_write(const encode_options *options, float scale, bool is_opaque, byte_block *block,
                app_error *error);

/* Reads `size` bytes at `offset`, which the file has, into the header. `*is_opaque` is set if they
 * say that alpha is not used. */
bool keys_read(input_file *file, uint64_t offset, uint64_t size, notice_sink notices,
               media_header *header, bool *is_opaque, app_error *error);
