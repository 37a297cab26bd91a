/* Which of a file's channels are its picture, and how the rest are grouped as layers. */
#include <algorithm>
#include <set>

#include "media/openexr/exr_shared.h"

namespace {

/* A renderer's file may have only layers. Blender calls its finished picture Combined. */
std::string choose_layer(const Imf::ChannelList &channels, bool has_luminance) {
    std::set<std::string> layers;
    channels.layers(layers);
    std::string chosen;
    if (channels.findChannel("R") || has_luminance)
        return chosen;
    for (const std::string &layer : layers)
        if (channels.findChannel(layer + ".R") &&
            (chosen.empty() || layer.find("Combined") != std::string::npos))
            chosen = layer + ".";
    return chosen;
}

bool is_whole(const Imf::Channel &channel) {
    return channel.xSampling == 1 && channel.ySampling == 1;
}

/* Without colour, the picture is a vector's X, Y and Z, or else the first channel. */
std::vector<std::string> choose_data(const Imf::ChannelList &channels) {
    std::vector<std::string> first;
    for (auto each = channels.begin(); each != channels.end(); ++each) {
        const std::string name = each.name(), stem = name.substr(0, name.size() - 1);
        if (!is_whole(each.channel()))
            continue;
        if (name.back() == 'X' && channels.findChannel(stem + "Y") &&
            channels.findChannel(stem + "Z"))
            return {name, stem + "Y", stem + "Z"};
        if (first.empty())
            first = {name};
    }
    return first;
}

/* Cryptomatte's floats are the bits of hashes. */
layer_kind kind_of(const std::string &name, const Imf::Channel &channel) {
    return channel.type == Imf::UINT            ? LAYER_IDS
           : strcasestr(name.c_str(), "crypto") ? LAYER_LABELS
                                                : LAYER_VALUES;
}

void name_channel(picture_layer *layer, size_t index, const std::string &name) {
    snprintf(layer->names[index], sizeof layer->names[index], "%s", name.c_str());
}

/* A layer has one channel or three, so two leave a gap. */
bool join_layer(media_header *header, const picture_layer &single) {
    for (int i = 0; i < header->layer_count && single.kind != LAYER_IDS; i++) {
        picture_layer *layer = &header->layers[i];
        if (layer->kind == single.kind && layer->depth == single.depth && !*layer->names[2]) {
            name_channel(layer, *layer->names[1] ? 2 : 1, single.names[0]);
            layer->channels = 3;
            return true;
        }
    }
    return false;
}

} // namespace

Selection exr_choose_channels(const Imf::ChannelList &channels) {
    const bool has_luminance =
        channels.findChannel("Y") && !(channels.findChannel("X") && channels.findChannel("Z"));
    const std::string layer = choose_layer(channels, has_luminance);
    const auto has = [&](const char *name) {
        return channels.findChannel(layer + name) != nullptr;
    };
    Selection chosen;
    const bool has_rgb = has("R") || has("G") || has("B");
    chosen.has_chroma = !has_rgb && has_luminance && (has("RY") || has("BY"));
    const int count = (has_rgb || chosen.has_chroma ? 3 : has_luminance ? 1 : 0);
    for (int i = 0; count > 0 && i < count + has("A"); i++)
        chosen.names.push_back(layer + exr_channel_names[count][i]);
    chosen.is_data = count == 0;
    if (chosen.is_data)
        chosen.names = choose_data(channels);
    return chosen;
}

bool exr_list_layers(const Imf::ChannelList &channels, const Selection &chosen,
                     media_header *header, app_error *error) {
    for (size_t i = 0; chosen.is_data && i < chosen.names.size(); i++)
        name_channel(&header->own, size_t(header->own.channels++), chosen.names[i]);
    std::vector<std::string> taken = chosen.names;
    if (chosen.has_chroma)
        taken.insert(taken.end(), {"Y", "RY", "BY"});
    for (auto each = channels.begin(); each != channels.end(); ++each) {
        if (std::find(taken.begin(), taken.end(), each.name()) != taken.end())
            continue;
        picture_layer layer = {};
        layer.kind = kind_of(each.name(), each.channel());
        layer.width = header->width;
        layer.height = header->height;
        layer.channels = layer.kind == LAYER_IDS ? 3 : 1;
        layer.depth = each.channel().type == Imf::HALF ? DEPTH_HALF : DEPTH_FLOAT;
        name_channel(&layer, 0, each.name());
        /* An output's own colour and alpha take the names of one letter. */
        const bool fits = is_whole(each.channel()) &&
                          (chosen.is_data || each.name()[1] || !strchr("RGBA", *each.name()));
        if (fits && join_layer(header, layer))
            continue;
        if (!fits || header->layer_count == MAX_LAYERS)
            extras_add(&header->extras, EXTRA_CONTENT, "channel %s", each.name());
        else if (!header_add_layer(header, &layer, error))
            return false;
    }
    return true;
}
