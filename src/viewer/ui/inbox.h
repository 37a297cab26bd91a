/* How other threads reach the window's: they wake it, and leave it notices to show. */
#pragma once

#include "platform/threads.h"
#include "support/error.h"

enum {
    NOTICE_SIZE = sizeof(((app_error *)0)->message)
};

typedef struct inbox {
    qx_monitor monitor;
    void (*wake)(void);
    notice_sink log;
    char notice[NOTICE_SIZE]; /* the latest; empty once taken */
} inbox;

/* Each notice also goes to `log`. */
void inbox_init(inbox *box, notice_sink log);

/* Null while there is no window. */
void inbox_set_waker(inbox *box, void (*wake)(void));

/* For any thread. `box` is an inbox; the type suits callbacks. */
void inbox_wake(void *box);
notice_sink inbox_notices(inbox *box);

/* Returns false, and leaves `notice` alone, if there is no new one. */
bool inbox_take(inbox *box, char notice[NOTICE_SIZE]);
