/* Converting a still picture. */
#pragma once

#include "convert/convert.h"

bool convert_still(const convert_request *request, const char *input, const char *output,
                   app_error *error);
