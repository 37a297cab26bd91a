/* The author, copyright and date in IPTC's older, binary form, as picture desks still write it. */
#pragma once

#include "metadata/credits.h"
#include "metadata/extras.h"

/* Both stop at the first damage, and fail only for want of memory. */
bool iptc_read(byte_block records, picture_credits *credits, extra_list *extras, app_error *error);
/* The same, from among Photoshop's image resources. */
bool iptc_read_resources(byte_block resources, picture_credits *credits, extra_list *extras,
                         app_error *error);
