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
    const char *name = input_name(input);
    /* A path that does not open may name six faces. If it does not, convert_still says why. */
    FILE *stream = open_input(input, error);
    const bool is_video = stream && y4m_starts(stream);
    const bool wants_video = is_video_output(request->format, output) ||
                             (is_video && !request->format && strcmp(output, "-") == 0);
    bool done = false;
    if (is_video && wants_video) {
        done = convert_video(request, stream, input, output, error);
    } else if (is_video) {
        error_set(error, ERROR_USAGE,
                  "%s: this is a video, so the output must be one too: name it .y4m, or use -",
                  name);
    } else if (wants_video && !stream) {
        error_name_file(error, name);
    } else if (wants_video) {
        error_set(error, ERROR_FORMAT,
                  "%s: not a Y4M video, which a .y4m output needs; make one with: ffmpeg -i IN -f "
                  "yuv4mpegpipe -",
                  name);
    } else {
        /* A pipe cannot be opened twice, since its first byte has been read. */
        convert_request still = *request;
        still.open.stream = stream && stream != stdin && stream_size(stream) == 0 ? stream : NULL;
        done = convert_still(&still, input, output, error);
    }
    close_input(stream);
    return done;
}
