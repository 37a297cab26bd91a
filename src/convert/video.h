/* Converting a Y4M video, frame by frame in constant memory. */
#pragma once

#include "convert/convert.h"

/* Reads `stream`, which `input` names. */
bool convert_video(const convert_request *request, FILE *stream, const char *input,
                   const char *output, app_error *error);
