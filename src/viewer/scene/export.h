/* Saving the view and the square, in the background. A new file goes beside its source, or into the
 * current folder if it cannot, and never replaces another. The outcome is sent as a notice. */
#pragma once

#include "viewer/viewer.h"

typedef struct exporter {
    const viewer_options *options;
    notice_sink notices; /* called from other threads */
    struct export_task *tasks;
    unsigned started;
} exporter;

/* Takes over `view`, and saves it as NAME-view.png. */
void export_view(exporter *e, const char *source, frame *view);

/* Reads `source` again, so that the square has its own pixels, depth and metadata. */
void export_square(exporter *e, const char *source);

/* The same for a video's frame, which it takes over. */
void export_frame_square(exporter *e, const char *source, frame *pic, placement place);

/* Waits until everything is saved. */
void exporter_finish(exporter *e);
