/* What the window remembers from one run to the next, in quincunx/viewer.json under the XDG folder
 * for configuration. */
#pragma once

#include "viewer/scene/export.h"

typedef struct settings {
    int width, height; /* in points */
    bool maximized;
    char mode[16];
    bool graticule, details, thumbnails, keep_view;
    int volume;             /* from 0 to 100 */
    char folder[PATH_SIZE]; /* that was last opened from a dialog */

    bool export_view, export_metadata;
    char export_layout[32], export_format[16];
} settings;

/* Whatever is missing, damaged or out of range has its default. Names are not checked. */
settings settings_load(void);

/* Writes what differs from `loaded` over what the file holds by now, so that two windows do not
 * undo each other's choices. With no difference it writes nothing. */
bool settings_save(const settings *now, const settings *loaded, app_error *error);
