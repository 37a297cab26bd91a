#include "convert/convert.h"

#include <string.h>
#include <strings.h>

#include "convert/still.h"
#include "convert/video.h"
#include "convert/y4m.h"
#include "platform/paths.h"

bool is_video_output(const char *format, const char *path) {
    return strcasecmp(format ? format + (*format == '.') : extension_of(path), "y4m") == 0;
}

bool convert_file(const convert_request *request, const char *input, const char *output,
                  app_error *error) {
    const bool from_stdin = strcmp(input, "-") == 0;
    const char *name = from_stdin ? "standard input" : input;
    /* A path that does not open may name six faces. If it does not, convert_still says why. */
    FILE *stream = from_stdin ? stdin : fopen(input, "rb");
    const bool is_video = stream && y4m_starts(stream);
    const bool wants_video = is_video_output(request->format, output) ||
                             (is_video && !request->format && strcmp(output, "-") == 0);
    bool done = false;
    if (is_video && wants_video) {
        done = convert_video(request, stream, input, output, error);
    } else if (is_video) {
        error_set(error, ERROR_USAGE,
                  "%s: this is a video, so the output must be one too: name it .y4m, or use -", name);
    } else if (wants_video) {
        error_set(error, ERROR_FORMAT,
                  "%s: %s; a .y4m output needs a Y4M input, as from: ffmpeg -i IN -f yuv4mpegpipe -",
                  name, stream ? "this is not a Y4M video" : "cannot open it");
    } else {
        /* A pipe cannot be opened twice, since its first byte has been read. */
        convert_request still = *request;
        still.open.stream = stream && !from_stdin && stream_size(stream) == 0 ? stream : NULL;
        done = convert_still(&still, input, output, error);
    }
    if (stream && !from_stdin)
        fclose(stream);
    return done;
}
