/* The picture is the display window of the first part. Where the data window leaves some of it out,
 * it is black, and transparent if there is alpha. */
#include <ImfChannelList.h>
#include <ImfFrameBuffer.h>
#include <ImfIO.h>
#include <ImfInputFile.h>
#include <ImfPartType.h>
#include <ImfRgbaFile.h>
#include <ImfVersion.h>

#include <algorithm>
#include <string>
#include <vector>

#include "media/openexr/exr_shared.h"

extern "C" {
#include "media/byte_reader.h"
}

namespace {

const int magic_size = 8; /* with the version */
const int band_height = 256;

class Input : public Imf::IStream {
  public:
    Input(input_file *file, bool &ran_out) : Imf::IStream("input"), ran_out_(ran_out) {
        reader_.file = file;
    }
    bool read(char bytes[], int size) override {
        if (size >= 0 && bytes_read(&reader_, bytes, size_t(size)) == size_t(size))
            return true;
        ran_out_ = true;
        throw Iex::InputExc("Early end of file.");
    }
    uint64_t tellg() override {
        return bytes_position(&reader_);
    }
    void seekg(uint64_t position) override {
        bytes_seek(&reader_, position);
    }

  private:
    byte_reader reader_ = {};
    bool &ran_out_;
};

/* Runs `work(input)`, and turns what it throws into an error. */
template <typename Work> bool guarded(input_file *file, app_error *error, Work work) {
    bool ran_out = false;
    try {
        Input input(file, ran_out);
        return work(input);
    } catch (const std::bad_alloc &) {
        return fail_memory(error);
    } catch (const std::exception &cause) {
        const char *text = cause.what(), *after_name = strstr(text, "\"input\". ");
        if (strstr(text, "bad_alloc")) /* as its threads pass it on */
            return fail_memory(error);
        return ran_out ? fail_truncated(error)
                       : fail_damaged(error, "OpenEXR", after_name ? after_name + 9 : text);
    }
}

/* Skips a string. Returns its length. */
size_t skip_name(byte_reader *reader) {
    size_t length = 0;
    while (length < 256 && bytes_next(reader) > 0)
        length++;
    return length;
}

/* The library allocates whatever size an attribute claims, so the sizes are checked first. An
 * attribute is a name, a type, a size and a value; an empty name ends a header. */
bool check_attribute_sizes(input_file *file, bool has_parts, app_error *error) {
    byte_reader reader = {};
    reader.file = file;
    bytes_seek(&reader, magic_size);
    for (bool at_start = true;;) {
        const bool ended = skip_name(&reader) == 0;
        if (ended && (at_start || !has_parts))
            return true;
        at_start = ended;
        uint8_t size[4];
        if (ended)
            continue;
        if (skip_name(&reader) == 0 || bytes_read(&reader, size, 4) != 4)
            return fail_damaged(error, "OpenEXR", "its header breaks off");
        bytes_seek(&reader, bytes_position(&reader) + little_endian_32(size));
        if (bytes_position(&reader) > MAX_METADATA_SIZE)
            return fail_metadata_size(error);
    }
}

int64_t width_of(const Imath::Box2i &box) {
    return int64_t(box.max.x) - box.min.x + 1;
}

int64_t height_of(const Imath::Box2i &box) {
    return int64_t(box.max.y) - box.min.y + 1;
}

bool check_sizes(const Imf::Header &from, const header_options *options, media_header *header,
                 app_error *error) {
    for (const Imath::Box2i &box : {from.dataWindow(), from.displayWindow()})
        if (!header_set_size(header, width_of(box), height_of(box), options, error))
            return false;
    if (!from.hasTileDescription())
        return true;
    const Imath::Box2i &data = from.dataWindow();
    const double tile = double(from.tileDescription().xSize) * from.tileDescription().ySize;
    return tile <= 4.0 * double(width_of(data) * height_of(data)) + (1 << 22) ||
           fail_damaged(error, "OpenEXR", "its tiles have an impossible size");
}

bool describe(const Imf::Header &from, const header_options *options, media_header *header,
              app_error *error) {
    if (!check_sizes(from, options, header, error))
        return false;
    if (from.hasType() && Imf::isDeepData(from.type()))
        return fail(error, ERROR_UNSUPPORTED, "a deep OpenEXR picture; flatten it first");
    const Selection chosen = exr_choose_channels(from.channels());
    if (chosen.names.empty())
        return fail(error, ERROR_UNSUPPORTED,
                    "it has no channel with a sample for every pixel; save it as RGB");
    header->channels = int(chosen.names.size());
    header->depth = DEPTH_HALF;
    for (const std::string &name : chosen.names) {
        const Imf::Channel *channel = from.channels().findChannel(name);
        if (channel && channel->type != Imf::HALF)
            header->depth = DEPTH_FLOAT;
    }
    if (!chosen.is_data && chosen.names[0].size() > 1)
        notify(options->notices, "reading the layer of channel %s", chosen.names[0].c_str());
    return true;
}

bool load_header(Input &input, input_file *file, Imf::Header &header, extra_list *extras,
                 app_error *error) {
    uint8_t magic[magic_size];
    input.read(reinterpret_cast<char *>(magic), magic_size);
    int version = int(little_endian_32(magic + 4));
    if (!check_attribute_sizes(file, Imf::isMultiPart(version), error))
        return false;
    header.readFrom(input, version);
    char next = 0; /* an empty header ends the list */
    if (Imf::isMultiPart(version) && input.read(&next, 1) && next)
        extras_add(extras, EXTRA_CONTENT, "parts after the first");
    input.seekg(0);
    return true;
}

bool read_header(input_file *file, const header_options *options, media_header *header,
                 app_error *error) {
    return guarded(file, error, [&](Input &input) {
        Imf::Header from;
        return load_header(input, file, from, &header->extras, error) &&
               describe(from, options, header, error) &&
               exr_list_layers(from.channels(), exr_choose_channels(from.channels()), header,
                               error) &&
               exr_read_attributes(from, header, error);
    });
}

/* Calls `read(first, count)` for bands of the rows that both windows have. It returns the band's
 * samples, as wide as the data window. */
template <typename Read>
void copy_bands(const Imf::Header &from, const qx_image &image, Read read) {
    const Imath::Box2i &data = from.dataWindow(), &display = from.displayWindow();
    const int left = std::max(data.min.x, display.min.x),
              right = std::min(data.max.x, display.max.x);
    const int bottom = std::min(data.max.y, display.max.y);
    for (int top = std::max(data.min.y, display.min.y); left <= right && top <= bottom;
         top += band_height) {
        const int count = std::min(band_height, bottom - top + 1);
        const float *band = read(top, count);
        for (int y = 0; y < count; y++)
            memcpy(qx_pixel_at(&image, left - display.min.x, top + y - display.min.y),
                   band + (y * width_of(data) + left - data.min.x) * image.channels,
                   size_t((right - left + 1) * qx_pixel_size(&image)));
    }
}

size_t band_pixels(const Imath::Box2i &data) {
    return size_t(width_of(data) * std::min<int64_t>(band_height, height_of(data)));
}

/* An empty name leaves its channel alone. `type` is of the four bytes that each sample gets. It
 * calls `on_rows(count)` as the rows at the top are read, if `in_bands` and the windows allow. */
template <typename OnRows>
void read_channels(Input &input, const std::vector<std::string> &names, Imf::PixelType type,
                   const qx_image &image, int threads, bool in_bands, OnRows on_rows) {
    Imf::InputFile file(input, threads);
    const Imath::Box2i &data = file.header().dataWindow();
    const auto read_into = [&](float *pixels, int top, int count) {
        const size_t step = size_t(qx_pixel_size(&image));
        Imf::FrameBuffer slices;
        for (size_t i = 0; i < names.size(); i++)
            if (!names[i].empty())
                slices.insert(names[i],
                              Imf::Slice::Make(type, pixels + i, {data.min.x, top}, width_of(data),
                                               count, step, step * size_t(width_of(data))));
        file.setFrameBuffer(slices);
        file.readPixels(top, top + count - 1);
        return pixels;
    };
    if (data == file.header().displayWindow() && width_of(data) == image.width &&
        height_of(data) == image.height) {
        /* A band has a block or two for each thread. */
        const int block = file.header().compression() == Imf::DWAB_COMPRESSION ? 256 : 32;
        const int rows = in_bands ? block * std::clamp(threads, 2, 16) : image.height;
        for (int top = 0; top < image.height; top += rows) {
            const int count = std::min(rows, image.height - top);
            read_into(reinterpret_cast<float *>(qx_pixel_at(&image, 0, top)), data.min.y + top,
                      count);
            on_rows(top + count);
        }
        return;
    }
    std::vector<float> band(band_pixels(data) * names.size());
    copy_bands(file.header(), image,
               [&](int top, int count) { return read_into(band.data(), top, count); });
}

void read_layer(Input &input, const picture_layer &layer, const qx_image &image, int threads) {
    read_channels(input, {layer.names, layer.names + layer.channels},
                  layer.kind == LAYER_IDS ? Imf::UINT : Imf::FLOAT, image, threads, false,
                  [](int) {});
    auto *pixel = static_cast<float *>(image.pixels);
    for (int64_t i = 0; layer.kind == LAYER_IDS && i < int64_t(image.width) * image.height;
         i++, pixel += 3) {
        uint32_t id = 0;
        memcpy(&id, pixel, sizeof id);
        pixel[0] = float(id >> 16);
        pixel[1] = float(id & 0xffff);
    }
}

void read_luminance_and_chroma(Input &input, const qx_image &image, int threads) {
    Imf::RgbaInputFile file(input, threads);
    const Imath::Box2i &data = file.dataWindow();
    std::vector<Imf::Rgba> halves(band_pixels(data));
    std::vector<float> band(halves.size() * size_t(image.channels));
    copy_bands(file.header(), image, [&](int top, int count) {
        file.setFrameBuffer(
            Imf::ComputeBasePointer(halves.data(), {data.min.x, top}, width_of(data)), 1,
            size_t(width_of(data)));
        file.readPixels(top, top + count - 1);
        float *to = band.data();
        for (const Imf::Rgba &pixel : halves) {
            const float samples[4] = {pixel.r, pixel.g, pixel.b, pixel.a};
            to = std::copy_n(samples, image.channels, to);
        }
        return band.data();
    });
}

bool decode(input_file *file, const media_header *header, const decode_options *options,
            const frame *pic, app_error *error) {
    const qx_image &image = pic->planes[0];
    return guarded(file, error, [&](Input &input) {
        Imf::Header from;
        media_header now = {};
        header_options unlimited = {};
        unlimited.max_pixels = INT64_MAX;
        if (!load_header(input, file, from, &now.extras, error) ||
            !describe(from, &unlimited, &now, error) || !header_check_same(header, &now, error))
            return false;
        const Selection chosen = exr_choose_channels(from.channels());
        /* In pieces of one height, so that the threads change nothing. */
        const int piece = options->on_decoded ? 32 : image.height;
        int done = 0;
        const auto finish_rows = [&](int rows) {
            for (; done < rows && qx_has_alpha(image.channels); done += piece) {
                const frame part = frame_rows(pic, done, std::min(piece, rows - done));
                divide_by_alpha(part.planes, options->notices);
            }
            rows_are_decoded(options, pic, rows);
        };
        if (options->layer)
            read_layer(input, *options->layer, image, exr_use_threads(options->threads));
        else if (chosen.has_chroma)
            read_luminance_and_chroma(input, image, exr_use_threads(options->threads));
        else
            read_channels(input, chosen.names, Imf::FLOAT, image, exr_use_threads(options->threads),
                          options->on_decoded != nullptr, finish_rows);
        finish_rows(image.height);
        return true;
    });
}

constexpr media_codec make_codec() {
    media_codec codec = {};
    codec.read_header = read_header;
    codec.decode = decode;
    codec.encode = exr_encode;
    return codec;
}

} // namespace

const codec_module quincunx_codec_module = {QX_VERSION, make_codec()};
