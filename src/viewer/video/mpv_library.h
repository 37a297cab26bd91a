/* libmpv's functions, found at run time. */
#pragma once

#include <mpv/client.h>
#include <mpv/render_gl.h>

#include "support/error.h"

#define MPV_FUNCTIONS(each)                                                                        \
    each(command_async) each(create) each(error_string) each(initialize) each(observe_property)    \
        each(render_context_create) each(render_context_free) each(render_context_render)          \
            each(render_context_set_update_callback) each(render_context_update)                   \
                each(set_option_string) each(set_wakeup_callback) each(terminate_destroy)          \
                    each(wait_event)

#define MPV_MEMBER(name) __typeof__(mpv_##name) *name; /* NOLINT(bugprone-macro-parentheses) */

/* mpv.create is mpv_create, and so on, once mpv_library_load has succeeded. */
extern struct mpv_functions { MPV_FUNCTIONS(MPV_MEMBER) } mpv;

/* Safe on any thread. */
bool mpv_library_load(app_error *error);
