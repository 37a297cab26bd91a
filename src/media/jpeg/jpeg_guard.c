/* Turns libjpeg's faults into errors. */
#include "media/jpeg/jpeg_shared.h"

#include <jerror.h>

static void on_error(j_common_ptr common) {
    jpeg_guard *guard = (jpeg_guard *)common->err;
    char cause[JMSG_LENGTH_MAX];
    common->err->format_message(common, cause);
    switch (common->err->msg_code) {
    case JERR_OUT_OF_MEMORY:
        (void)fail_memory(guard->error);
        break;
    case JERR_INPUT_EOF:
        (void)fail_truncated(guard->error);
        break;
    case JERR_IMAGE_TOO_BIG:
        error_set(guard->error, ERROR_LIMIT,
                  "it is over JPEG's limit of %ld pixels a side; use PNG or TIFF",
                  JPEG_MAX_DIMENSION);
        break;
    case JERR_BAD_PRECISION:
    case JERR_SOF_UNSUPPORTED:
    case JERR_FRACT_SAMPLE_NOTIMPL:
        error_set(guard->error, ERROR_UNSUPPORTED,
                  "a kind of JPEG that libjpeg cannot read (%s); save it as PNG or TIFF", cause);
        break;
    default:
        if (guard->ran_out)
            (void)fail_truncated(guard->error);
        else if (common->is_decompressor)
            (void)fail_damaged(guard->error, "JPEG", cause);
        else
            error_set(guard->error, ERROR_WRITE, "cannot encode JPEG: %s", cause);
    }
    longjmp(guard->escape, 1);
}

/* After most warnings libjpeg goes on with grey or shifted blocks. These few, which cameras cause,
 * leave the picture whole. */
static void on_message(j_common_ptr common, int level) {
    const int code = common->err->msg_code;
    const bool harmless = code == JWRN_EXTRANEOUS_DATA || code == JWRN_JFIF_MAJOR ||
                          code == JWRN_ADOBE_XFORM || code == JWRN_NOT_SEQUENTIAL;
    if (code == JWRN_EXTRANEOUS_DATA)
        ((jpeg_guard *)common->err)->stray_bytes += (unsigned)common->err->msg_parm.i[0];
    if (level < 0 && !harmless)
        on_error(common);
}

struct jpeg_error_mgr *jpeg_guard_start(jpeg_guard *guard, app_error *error) {
    jpeg_std_error(&guard->manager);
    guard->manager.error_exit = on_error;
    guard->manager.emit_message = on_message;
    guard->error = error;
    guard->ran_out = false;
    guard->stray_bytes = 0;
    return &guard->manager;
}
