#include "cli/common/progress.h"

#include <math.h>
#include <stdio.h>
#include <time.h>

#include "cli/common/report.h"
#include "platform/hush.h"
#include "platform/paths.h"

static double now(void) {
    struct timespec time;
    timespec_get(&time, TIME_UTC);
    return (double)time.tv_sec + (double)time.tv_nsec * 1e-9;
}

progress_bar progress_start(void) {
    return (progress_bar){
        .lock = QX_MONITOR_INIT, .enabled = is_terminal(message_stream()), .started = now()};
}

static void draw(double share, long count, const char *unit, double elapsed) {
    static const char full[] = "##############################";
    const int width = sizeof full - 1;
    fputs("\r", message_stream());
    if (share >= 0)
        fprintf(message_stream(), "[%-*.*s] %3.0f%%  ", width, (int)(share * width), full,
                100 * share);
    if (count > 0)
        fprintf(message_stream(), "%ld %s  ", count, unit);
    if (share > 0) {
        const long left = lround(elapsed * (1 - share) / share);
        fprintf(message_stream(), "%ld:%02ld left", left / 60, left % 60);
    }
    fputs("\033[K", message_stream());
}

void progress_update(progress_bar *bar, double share, long count, const char *unit) {
    if (!bar->enabled)
        return;
    qx_monitor_lock(&bar->lock);
    const double time = now();
    if (time - bar->started >= 0.5 && (time - bar->drawn >= 0.1 || !bar->visible)) {
        draw(fmin(share, 1), count, unit, time - bar->started);
        bar->drawn = time;
        bar->visible = true;
    }
    qx_monitor_unlock(&bar->lock);
}

/* Leaves the lock held. */
static void lock_and_erase(progress_bar *bar) {
    qx_monitor_lock(&bar->lock);
    if (bar->visible)
        fputs("\r\033[K", message_stream());
    bar->visible = false;
}

static void show_notice(void *context, const char *message) {
    progress_bar *bar = context;
    lock_and_erase(bar);
    notify(standard_error_notices(), "%s", message);
    qx_monitor_unlock(&bar->lock);
}

notice_sink progress_notices(progress_bar *bar) {
    return (notice_sink){show_notice, bar};
}

int progress_report_error(progress_bar *bar, const app_error *error) {
    lock_and_erase(bar);
    const int status = report_error(error);
    qx_monitor_unlock(&bar->lock);
    return status;
}

void progress_finish(progress_bar *bar) {
    lock_and_erase(bar);
    qx_monitor_unlock(&bar->lock);
}
