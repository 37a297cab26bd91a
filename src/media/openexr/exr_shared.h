/* What the files of the OpenEXR codec share. They are C++ because the library's C interface cannot
 * read DWA compression before release 3.2. */
#pragma once

#include <ImfChannelList.h>
#include <ImfHeader.h>

#include <cmath>
#include <cstring>
#include <exception>
#include <new>
#include <string>
#include <vector>

extern "C" {
#include "media/codec.h"
#include "metadata/credits.h"
#include "pixels/alpha.h"
#include "pixels/half.h"
#include "pixels/samples.h"
#include "platform/threads.h"
}

/* The names of a picture's channels, by their count less one. */
inline constexpr const char *exr_channel_names[4][4] = {
    {"Y"}, {"Y", "A"}, {"R", "G", "B"}, {"R", "G", "B", "A"}};

/* The library has one pool of threads for the process. Returns the count to give a file. */
int exr_use_threads(int threads);

/* The channels that make the picture. */
struct Selection {
    std::vector<std::string> names; /* empty if there are none to be had */
    bool has_chroma = false;        /* Y, RY and BY, which only the library's RGBA reader joins */
    bool is_data = false;           /* they are not colour */
};

Selection exr_choose_channels(const Imf::ChannelList &channels);

/* Makes layers of the other channels, and names those of a picture that is not colour. */
bool exr_list_layers(const Imf::ChannelList &channels, const Selection &chosen,
                     media_header *header, app_error *error);

bool exr_read_attributes(const Imf::Header &from, media_header *header, app_error *error);
void exr_write_attributes(const encode_options *options, Imf::Header &to);

bool exr_encode(const frame *pic, const encode_options *options, FILE *stream, app_error *error);
