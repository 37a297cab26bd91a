/* Saving views and spheres, in the background. The outcome is sent as a notice. */
#pragma once

#include <stdatomic.h>

#include "pipeline/request.h"
#include "viewer/ui/inbox.h"
#include "viewer/viewer.h"

enum {
    PATH_SIZE = 4096 + 256
};

typedef struct export_job {
    char source[PATH_SIZE];
    placement_flags flags; /* with which the source is shown */

    /* Unless it `replaces`, a name that is taken gets -2, -3 and so on. A name with no extension
     * gets that of the source if it can hold the result, or else the plainest that can. */
    char folder[PATH_SIZE]; /* empty, or with its last slash */
    char stem[256], extension[16];
    bool replaces;
    bool may_move; /* to the current folder, if its own cannot be written */

    /* The layout, size, turn, tones, background and `strip`. Tones act only where they can. */
    convert_request request;
    bool as_shown; /* with the window's colours, where convert would keep a gain map or values */
    bool drops_first_view; /* the front has been moved */

    /* The source is read again, for its own pixels and depth, unless there is a picture here. */
    frame pic;
    bool is_finished; /* the picture is written as it is; otherwise it lies at `place` */
    placement place;
} export_job;

typedef struct exporter {
    const viewer_options *options;
    inbox *inbox;
    struct export_task *tasks;
    unsigned started;
    atomic_int running, percent; /* the second is of the latest to say, or 0 */
} exporter;

/* A job that makes NAME-LABEL beside the source. */
export_job export_job_for(const char *source, const placement_flags *flags, const char *label);

/* Sends the job to a path that the user has chosen. An extension that is a format's is obeyed, and
 * only then may the file replace another. */
void export_job_send_to(export_job *job, const char *path, bool may_replace);

/* Takes over the job's picture. */
void exporter_start(exporter *e, export_job *job);

/* Waits until everything is saved. */
void exporter_finish(exporter *e);
