/* Converting one file to another: the pipeline, with a writer at its end. The output appears whole
 * or not at all. Error messages name the file. */
#pragma once

#include "pipeline/request.h"

bool convert_file(const convert_request *request, const char *input, const char *output,
                  app_error *error);

/* The same from an open input, and to a chosen format. */
bool convert_panorama(const convert_request *request, panorama *pano, const char *output,
                      const media_format *format, app_error *error);
