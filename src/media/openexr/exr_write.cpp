#include <ImfChannelList.h>
#include <ImfFrameBuffer.h>
#include <ImfIO.h>
#include <ImfOutputFile.h>
#include <ImfThreading.h>

#include <algorithm>
#include <cerrno>
#include <mutex>
#include <system_error>
#include <vector>

#include "media/openexr/exr_shared.h"

namespace {

const int band_height = 256; /* sixteen of the file's blocks, for its threads to share */

class Output : public Imf::OStream {
  public:
    explicit Output(FILE *stream) : Imf::OStream("output"), stream_(stream) {
    }
    void write(const char bytes[], int size) override {
        check(fwrite(bytes, 1, size_t(size), stream_) == size_t(size));
    }
    uint64_t tellp() override {
        return uint64_t(ftello(stream_));
    }
    void seekp(uint64_t position) override {
        check(fseeko(stream_, off_t(position), SEEK_SET) == 0);
    }
    int fault = 0;

  private:
    void check(bool ok) {
        if (ok)
            return;
        fault = errno;
        throw Iex::IoExc("cannot write");
    }
    FILE *stream_;
};

/* OpenEXR's colour is multiplied by its alpha. */
template <typename Sample>
void pack_row(const qx_image &image, int y, Sample *to, uint64_t *clipped) {
    const auto *pixel = reinterpret_cast<const float *>(qx_pixel_at(&image, 0, y));
    const int colours = qx_colour_count(image.channels);
    for (int x = 0; x < image.width; x++, pixel += image.channels) {
        const float alpha = qx_has_alpha(image.channels) ? pixel[colours] : 1;
        for (int i = 0; i < image.channels; i++) {
            const float value = i < colours ? pixel[i] * alpha : alpha > 2 * GLOW_ALPHA ? alpha : 0;
            if constexpr (sizeof(Sample) == 2)
                *to++ = float_to_half(value, clipped);
            else
                *to++ = value;
        }
    }
}

/* Some channels of the file, and a band of their samples as it has them. */
struct Group {
    const qx_image *image;
    Imf::PixelType type;
    std::vector<std::string> names;
    std::vector<uint32_t> band;
};

void pack_ids(const qx_image &image, int y, uint32_t *to) {
    const auto *pixel = reinterpret_cast<const float *>(qx_pixel_at(&image, 0, y));
    for (int x = 0; x < image.width; x++, pixel += 3, to += 3)
        *to = uint32_t(std::lround(pixel[0])) << 16 | uint32_t(std::lround(pixel[1]));
}

void pack_band(Group &group, int top, int count, Imf::FrameBuffer &slices, uint64_t *clipped) {
    const qx_image &image = *group.image;
    const size_t size = group.type == Imf::HALF ? 2 : 4, step = size * size_t(image.channels),
                 row = step * size_t(image.width);
    group.band.resize(row * size_t(count) / 4 + 1);
    auto *bytes = reinterpret_cast<char *>(group.band.data());
    for (int y = 0; y < count; y++) {
        char *to = bytes + size_t(y) * row;
        if (group.type == Imf::HALF)
            pack_row(image, top + y, reinterpret_cast<uint16_t *>(to), clipped);
        else if (group.type == Imf::FLOAT)
            pack_row(image, top + y, reinterpret_cast<float *>(to), clipped);
        else
            pack_ids(image, top + y, reinterpret_cast<uint32_t *>(to));
    }
    for (size_t i = 0; i < group.names.size(); i++)
        slices.insert(group.names[i], Imf::Slice::Make(group.type, bytes + i * size, {0, top},
                                                       image.width, count, step, row));
}

std::vector<Group> groups_of(const qx_image &image, const encode_options *options) {
    const auto type_of = [](sample_depth depth) {
        return depth == DEPTH_HALF ? Imf::HALF : Imf::FLOAT;
    };
    std::vector<Group> groups = {{&image, type_of(options->depth), {}, {}}};
    for (int i = 0; i < image.channels; i++)
        groups[0].names.emplace_back(options->own && i < options->own->channels
                                         ? options->own->names[i]
                                         : exr_channel_names[image.channels - 1][i]);
    for (int i = 0; i < options->layer_count; i++) {
        const picture_layer *about = options->layers[i].about;
        groups.push_back({options->layers[i].pic.planes,
                          about->kind == LAYER_IDS ? Imf::UINT : type_of(about->depth),
                          {},
                          {}});
        for (int c = 0; c < about->channels && *about->names[c]; c++)
            groups.back().names.emplace_back(about->names[c]);
    }
    return groups;
}

void write_file(const qx_image &image, const encode_options *options, Output &output) {
    std::vector<Group> groups = groups_of(image, options);
    Imf::Header header(image.width, image.height);
    header.compression() = Imf::ZIP_COMPRESSION;
    for (const Group &group : groups)
        for (const std::string &name : group.names)
            header.channels().insert(name, Imf::Channel(group.type));
    exr_write_attributes(options, header);

    Imf::OutputFile file(output, header, exr_use_threads(options->threads));
    uint64_t clipped = 0;
    for (int top = 0; top < image.height; top += band_height) {
        const int count = std::min(band_height, image.height - top);
        Imf::FrameBuffer slices;
        for (Group &group : groups)
            pack_band(group, top, count, slices, &clipped);
        file.setFrameBuffer(slices);
        file.writePixels(count);
    }
    note_half_clipping(options->notices, clipped);
}

} // namespace

int exr_use_threads(int threads) {
    static std::mutex lock;
    const std::lock_guard<std::mutex> guard(lock);
    const int wanted = threads > 0 ? threads : qx_cpu_count();
    try {
        if (wanted > 1 && Imf::globalThreadCount() == 0)
            Imf::setGlobalThreadCount(wanted);
    } catch (const std::system_error &) {
        return 0; /* without threads, the caller does the work */
    }
    return wanted > 1 ? wanted : 0;
}

bool exr_encode(const frame *pic, const encode_options *options, FILE *stream, app_error *error) {
    int fault = 0;
    try {
        Output output(stream);
        try {
            write_file(pic->planes[0], options, output);
        } catch (const Iex::BaseExc &) {
            if (!output.fault)
                throw;
        }
        fault = output.fault; /* closing the file hides its faults */
    } catch (const std::bad_alloc &) {
        return fail_memory(error);
    } catch (const std::exception &cause) {
        return fail(error, ERROR_WRITE, "cannot encode OpenEXR: %s", cause.what());
    }
    errno = fault;
    return !fault || fail(error, ERROR_WRITE, "cannot write: %s", strerror(fault));
}
