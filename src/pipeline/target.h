/* What a request and its input make of the output's layout, size and direction. */
#pragma once

#include "pipeline/request.h"

/* Fails if the request cannot be met whatever the input is, so that a batch can stop at once. */
bool check_request(const convert_request *request, app_error *error);

bool choose_target(const convert_request *request, const qx_geometry *source, bool for_texture,
                   qx_geometry *target, app_error *error);

/* The turn that the request's own angles ask for. */
qx_rotation requested_rotation(const convert_request *request, qx_layout layout);

/* The output's pose, in which the heading and the first view have followed that turn. */
placement turned_placement(const placement *source, qx_rotation turn);
