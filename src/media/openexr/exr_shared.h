/* What the files of the OpenEXR codec share. They are C++ because the library's C interface cannot
 * read DWA compression before release 3.2. */
#pragma once

#include <ImfHeader.h>

#include <cmath>
#include <cstring>
#include <exception>
#include <new>

extern "C" {
#include "media/codec.h"
#include "metadata/credits.h"
#include "pixels/half.h"
#include "pixels/rearrange.h"
#include "pixels/samples.h"
#include "platform/threads.h"
}

/* The names of a picture's channels, by their count less one. */
inline constexpr const char *exr_channel_names[4][4] = {
    {"Y"}, {"Y", "A"}, {"R", "G", "B"}, {"R", "G", "B", "A"}};

/* The library has one pool of threads for the process. Returns the count to give a file. */
int exr_use_threads(int threads);

bool exr_read_attributes(const Imf::Header &from, media_header *header, app_error *error);
void exr_write_attributes(const encode_options *options, Imf::Header &to);

bool exr_encode(const frame *pic, const encode_options *options, FILE *stream, app_error *error);
