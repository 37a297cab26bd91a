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
            const float value = i < colours ? pixel[i] * alpha : alpha;
            if constexpr (sizeof(Sample) == 2)
                *to++ = float_to_half(value, clipped);
            else
                *to++ = value;
        }
    }
}

template <typename Sample>
void write_file(const qx_image &image, const encode_options *options, Output &output) {
    const Imf::PixelType type = sizeof(Sample) == 2 ? Imf::HALF : Imf::FLOAT;
    const auto &names = exr_channel_names[image.channels - 1];
    Imf::Header header(image.width, image.height);
    header.compression() = Imf::ZIP_COMPRESSION;
    for (int i = 0; i < image.channels; i++)
        header.channels().insert(names[i], Imf::Channel(type));
    exr_write_attributes(options, header);

    Imf::OutputFile file(output, header, exr_use_threads(options->threads));
    const size_t row = size_t(image.width) * size_t(image.channels);
    std::vector<Sample> band(row * size_t(std::min(band_height, image.height)));
    uint64_t clipped = 0;
    for (int top = 0; top < image.height; top += band_height) {
        const int count = std::min(band_height, image.height - top);
        for (int y = 0; y < count; y++)
            pack_row(image, top + y, &band[size_t(y) * row], &clipped);
        Imf::FrameBuffer slices;
        for (int i = 0; i < image.channels; i++)
            slices.insert(names[i], Imf::Slice::Make(type, &band[size_t(i)], {0, top}, image.width,
                                                     count, size_t(image.channels) * sizeof(Sample),
                                                     row * sizeof(Sample)));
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
            (options->depth == DEPTH_HALF ? write_file<uint16_t>
                                          : write_file<float>)(pic->planes[0], options, output);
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
