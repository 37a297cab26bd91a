#include "image/save.h"

#include <errno.h>

#include "image/format.h"
#include "platform/output_file.h"

bool picture_save(const picture *pic, const char *path, const save_options *options,
                  app_error *error) {
    const image_codec *codec = format_codec(options->format, error);
    const encode_options encoding = {.depth = options->depth,
                                     .quality = options->quality ? options->quality : 90,
                                     .threads = options->threads,
                                     .notices = options->notices};
    output_file file;
    if (!codec || !output_open(&file, path, error))
        return false;
    if (codec->encode(pic, &encoding, file.stream, error))
        return output_commit(&file, error);
    if (ferror(file.stream))
        output_fail(&file, errno, error);
    else
        error_name_file(error, path);
    output_discard(&file);
    return false;
}
