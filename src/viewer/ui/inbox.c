#include "viewer/ui/inbox.h"

#include <stdio.h>
#include <string.h>

void inbox_init(inbox *box, notice_sink log) {
    *box = (inbox){.monitor = QX_MONITOR_INIT, .log = log};
}

void inbox_set_waker(inbox *box, void (*wake)(void)) {
    qx_monitor_lock(&box->monitor);
    box->wake = wake;
    qx_monitor_unlock(&box->monitor);
}

void inbox_wake(void *box) {
    inbox *self = box;
    qx_monitor_lock(&self->monitor);
    if (self->wake)
        self->wake();
    qx_monitor_unlock(&self->monitor);
}

static void post(void *context, const char *message) {
    inbox *box = context;
    notify(box->log, "%s", message);
    qx_monitor_lock(&box->monitor);
    snprintf(box->notice, sizeof box->notice, "%s", message);
    qx_monitor_unlock(&box->monitor);
    inbox_wake(box);
}

notice_sink inbox_notices(inbox *box) {
    return (notice_sink){post, box};
}

bool inbox_take(inbox *box, char notice[NOTICE_SIZE]) {
    qx_monitor_lock(&box->monitor);
    const bool is_new = box->notice[0] != 0;
    if (is_new)
        memcpy(notice, box->notice, NOTICE_SIZE);
    box->notice[0] = 0;
    qx_monitor_unlock(&box->monitor);
    return is_new;
}
