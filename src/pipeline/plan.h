/* From a request, an input and an output format to a plan for the pipeline. */
#pragma once

#include "pipeline/request.h"

/* Fails if a flag does not go with the format. */
bool check_request_for(const convert_request *request, const media_format *format,
                       const char *output, app_error *error);

bool plan_conversion(const convert_request *request, const panorama *pano,
                     const media_format *format, frame_plan *plan, app_error *error);

/* The depth that the output will have. */
sample_depth output_depth(const convert_request *request, const panorama *pano,
                          const media_format *format);

bool output_has_alpha(const convert_request *request, const panorama *pano,
                      const media_format *format);

/* Whether a sky map is written as its values, and not as colours. */
bool keeps_sky_values(const convert_request *request, const media_format *format);

/* Whether the output is float whatever the input is, so that a gain map is to be applied. */
bool wants_gain(const convert_request *request, const media_format *format);

/* Fails unless the format holds the encoding. `output` is its name for messages. */
bool check_encoding(texel_encoding texels, const media_format *format, const char *output,
                    app_error *error);
