/* RFC 7946 has every edge straight in longitude and latitude, however long, and splits shapes at
 * the 180 degree meridian. But files often step over it. */
#pragma once

#include "map/trace.h"

/* Where a line, or a polygon's rings, were plainly meant to cross, adds whole turns to their
 * longitudes so that each edge goes the short way. Returns whether it did. */
bool mend_crossings(polyline *lines, size_t count, bool are_rings);
