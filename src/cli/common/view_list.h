/* The views that --views asks for, and the JSON file that describes them once they are made. */
#pragma once

#include "pipeline/convert.h"

/* `text` is a count of views round the horizon, or a file of their angles. The request's own angles
 * are added to each. It is left pointing at `views`. */
bool choose_views(const char *text, view_angles views[MAX_VIEWS], convert_request *request,
                  app_error *error);

/* As convert_file. After any views it writes their list, which so shows that all are there. */
bool convert_and_list(const convert_request *request, const char *input, const char *output,
                      app_error *error);
