/* What the files of the JPEG XL codec share. */
#pragma once

#include <jxl/color_encoding.h>
#include <jxl/thread_parallel_runner.h>
#include <jxl/types.h>

#include "media/codec.h"
#include "pixels/samples.h"
#include "platform/threads.h"

static inline JxlPixelFormat jxl_format_of(const qx_image *image) {
    static const JxlDataType types[] = {[QX_SAMPLE_U8] = JXL_TYPE_UINT8,
                                        [QX_SAMPLE_U16] = JXL_TYPE_UINT16,
                                        [QX_SAMPLE_F32] = JXL_TYPE_FLOAT};
    return (JxlPixelFormat){(uint32_t)image->channels, types[image->type], JXL_NATIVE_ENDIAN,
                            (size_t)qx_stride(image)};
}

/* Null if the caller's thread is to do the work. */
static inline void *jxl_start_threads(int threads) {
    const int count = threads > 0 ? threads : qx_cpu_count();
    return count > 1 ? JxlThreadParallelRunnerCreate(NULL, (size_t)count) : NULL;
}

/* JPEG XL numbers its curves as H.273 does. */
JxlColorEncoding jxl_encoding_of(const float primaries[8], int transfer, bool grey);

bool jxl_encode(const frame *pic, const encode_options *options, FILE *stream, app_error *error);
