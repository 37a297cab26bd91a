/* ASTC, through Arm's encoder, whose header is C++. */
#include <astcenc.h>

#include <atomic>
#include <new>

extern "C" {
#include "media/texture/modules.h"
#include "pixels/parallel.h"
#include "platform/threads.h"
}

namespace {

struct coding {
    astcenc_context *context;
    astcenc_image image;
    uint8_t *blocks;
    size_t size;
    bool encodes;
    std::atomic<astcenc_error> status;
};

/* The library shares the blocks out among however many callers arrive. */
void take_part(void *context, int index, float *) {
    auto *work = static_cast<coding *>(context);
    const astcenc_swizzle same = {ASTCENC_SWZ_R, ASTCENC_SWZ_G, ASTCENC_SWZ_B, ASTCENC_SWZ_A};
    const auto caller = static_cast<unsigned>(index);
    const astcenc_error status =
        work->encodes ? astcenc_compress_image(work->context, &work->image, &same, work->blocks,
                                               work->size, caller)
                      : astcenc_decompress_image(work->context, work->blocks, work->size,
                                                 &work->image, &same, caller);
    if (status != ASTCENC_SUCCESS)
        work->status = status;
}

astcenc_error make_context(const texel_format *format, bool encodes, int threads,
                           astcenc_context **context) {
    const astcenc_profile profile = format->is_srgb               ? ASTCENC_PRF_LDR_SRGB
                                    : format->kind == TEXELS_ASTC ? ASTCENC_PRF_LDR
                                    : encodes                     ? ASTCENC_PRF_HDR_RGB_LDR_A
                                                                  : ASTCENC_PRF_HDR;
    astcenc_config config;
    const astcenc_error status = astcenc_config_init(
        profile, static_cast<unsigned>(format->block_width),
        static_cast<unsigned>(format->block_height), 1, ASTCENC_PRE_MEDIUM,
        encodes ? ASTCENC_FLG_SELF_DECOMPRESS_ONLY : ASTCENC_FLG_DECOMPRESS_ONLY, &config);
    try {
        return status != ASTCENC_SUCCESS
                   ? status
                   : astcenc_context_alloc(&config, static_cast<unsigned>(threads), context);
    } catch (const std::bad_alloc &) {
        return ASTCENC_ERR_OUT_OF_MEM;
    }
}

bool code_astc(void **state, const texel_format *format, bool encodes, const qx_image *rgba,
               uint8_t *blocks, int threads, app_error *error) {
    threads = threads > 0 ? threads : qx_cpu_count();
    void *pixels = rgba->pixels;
    const int across = (rgba->width + format->block_width - 1) / format->block_width;
    const int down = (rgba->height + format->block_height - 1) / format->block_height;
    coding work = {static_cast<astcenc_context *>(*state),
                   {static_cast<unsigned>(rgba->width), static_cast<unsigned>(rgba->height), 1,
                    format->is_srgb ? ASTCENC_TYPE_U8 : ASTCENC_TYPE_F32, &pixels},
                   blocks,
                   size_t{16} * static_cast<size_t>(across) * static_cast<size_t>(down),
                   encodes,
                   ASTCENC_SUCCESS};
    if (!work.context)
        work.status = make_context(format, encodes, threads, &work.context);
    if (work.status == ASTCENC_SUCCESS) {
        *state = work.context;
        if (qx_run_tasks(threads, threads, 0, take_part, &work) != QX_OK)
            work.status = ASTCENC_ERR_OUT_OF_MEM;
        (encodes ? astcenc_compress_reset : astcenc_decompress_reset)(work.context);
    }
    if (work.status == ASTCENC_ERR_OUT_OF_MEM)
        return fail_memory(error);
    return work.status == ASTCENC_SUCCESS ||
           fail(error, ERROR_UNSUPPORTED, "the ASTC library failed (%s); use another encoding",
                astcenc_get_error_string(work.status));
}

void close_astc(void *state) {
    astcenc_context_free(static_cast<astcenc_context *>(state));
}

} // namespace

const texture_module quincunx_texture_module = {QX_VERSION, nullptr, nullptr, code_astc,
                                                close_astc};
