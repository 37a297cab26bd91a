/* A progress bar on standard error. It shows only on a terminal, and only once work has taken half
 * a second. Any thread may call these. */
#pragma once

#include "platform/threads.h"
#include "support/error.h"

typedef struct progress_bar {
    qx_monitor lock;
    bool enabled, visible;
    double started, drawn; /* seconds */
} progress_bar;

progress_bar progress_start(void);

/* `share` is from 0 to 1, or negative if it is not known. A count of 0 is not shown. */
void progress_update(progress_bar *bar, double share, long count, const char *unit);

/* Notices and errors that take the bar off its line first. */
notice_sink progress_notices(progress_bar *bar);
int progress_report_error(progress_bar *bar, const app_error *error);

void progress_finish(progress_bar *bar);
