/* Puts a file's name before notices, as fail_in does for errors. */
#pragma once

#include "support/error.h"

typedef struct named_notices {
    const char *name;
    notice_sink sink;
} named_notices;

static inline void show_named_notice(void *context, const char *message) {
    const named_notices *named = context;
    notify(named->sink, "%s: %s", named->name, message);
}

/* The sink lasts as long as `named` does. */
static inline notice_sink named_sink(named_notices *named) {
    return (notice_sink){show_named_notice, named};
}
