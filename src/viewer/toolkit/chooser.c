#include "viewer/toolkit/chooser.h"

#include <gio/gio.h>
#include <stdbool.h>

#define PORTAL "org.freedesktop.portal.Desktop"
#define PORTAL_PATH "/org/freedesktop/portal/desktop"
#define REQUEST "org.freedesktop.portal.Request"

enum {
    PORTAL_PATIENCE = 10000 /* milliseconds for it to start and take the call */
};

struct chooser {
    chooser_request request; /* whose strings are copies */
    GThread *thread;
    GMainContext *events;
    GCancellable *stopping;
    GPtrArray *paths;
    bool has_ended, has_failed; /* the dialog that is being waited for */
    int state;                  /* atomic */
};

static void wait_for_end(chooser *c) {
    while (!c->has_ended && !g_cancellable_is_cancelled(c->stopping))
        g_main_context_iteration(c->events, TRUE);
}

/* Without an address, GIO would start a bus of its own, which has no portal. */
static GDBusConnection *join_session_bus(chooser *c) {
    g_autofree char *socket = g_build_filename(g_get_user_runtime_dir(), "bus", NULL);
    if (!g_getenv("DBUS_SESSION_BUS_ADDRESS") && !g_file_test(socket, G_FILE_TEST_EXISTS))
        return NULL;
    g_autofree char *address = g_dbus_address_get_for_bus_sync(G_BUS_TYPE_SESSION, NULL, NULL);
    return address ? g_dbus_connection_new_for_address_sync(
                         address,
                         G_DBUS_CONNECTION_FLAGS_AUTHENTICATION_CLIENT |
                             G_DBUS_CONNECTION_FLAGS_MESSAGE_BUS_CONNECTION,
                         NULL, c->stopping, NULL)
                   : NULL;
}

/* The code is 0 for a choice, 1 if the user cancelled, and 2 for anything else. GTK's portal gives
 * that for a dialog that was closed, so it is no failure. */
static void on_response(GDBusConnection *bus, const char *sender, const char *path,
                        const char *interface, const char *signal, GVariant *values,
                        void *context) {
    (void)bus, (void)sender, (void)path, (void)interface, (void)signal;
    chooser *c = context;
    if (c->has_ended || !g_variant_is_of_type(values, G_VARIANT_TYPE("(ua{sv})")))
        return;
    guint32 code = 0;
    g_autoptr(GVariant) results = NULL;
    g_autofree const char **uris = NULL;
    g_variant_get(values, "(u@a{sv})", &code, &results);
    if (code == 0 && g_variant_lookup(results, "uris", "^a&s", &uris)) {
        for (const char **uri = uris; *uri; uri++) {
            char *file = g_filename_from_uri(*uri, NULL, NULL);
            if (file)
                g_ptr_array_add(c->paths, file);
        }
    }
    c->has_ended = true;
}

static void on_portal_gone(GDBusConnection *bus, const char *name, void *context) {
    (void)bus, (void)name;
    chooser *c = context;
    c->has_failed = !c->has_ended;
    c->has_ended = true;
}

static GVariant *portal_arguments(const chooser_request *request) {
    GVariantDict options;
    g_variant_dict_init(&options, NULL);
    g_variant_dict_insert(&options, "current_folder", "^ay", request->folder);
    if (request->kind == CHOOSE_NEW_FILE) {
        g_autofree char *name = g_utf8_make_valid(request->name, -1);
        g_variant_dict_insert(&options, "current_name", "s", name);
    } else {
        g_variant_dict_insert(&options, request->kind == CHOOSE_FOLDER ? "directory" : "multiple",
                              "b", TRUE);
    }
    return g_variant_new("(ss@a{sv})", "", request->title, g_variant_dict_end(&options));
}

/* The connection is this dialog's alone, so any response on it is the one. Closing it closes the
 * dialog. */
static bool ask_portal(chooser *c) {
    g_autoptr(GDBusConnection) bus = join_session_bus(c);
    if (!bus)
        return false;
    const guint responses =
        g_dbus_connection_signal_subscribe(bus, PORTAL, REQUEST, "Response", NULL, NULL,
                                           G_DBUS_SIGNAL_FLAGS_NONE, on_response, c, NULL);
    g_autoptr(GVariant) reply = g_dbus_connection_call_sync(
        bus, PORTAL, PORTAL_PATH, "org.freedesktop.portal.FileChooser",
        c->request.kind == CHOOSE_NEW_FILE ? "SaveFile" : "OpenFile", portal_arguments(&c->request),
        G_VARIANT_TYPE("(o)"), G_DBUS_CALL_FLAGS_NONE, PORTAL_PATIENCE, c->stopping, NULL);
    if (reply) {
        const guint watch = g_bus_watch_name_on_connection(
            bus, PORTAL, G_BUS_NAME_WATCHER_FLAGS_NONE, NULL, on_portal_gone, c, NULL);
        wait_for_end(c);
        g_bus_unwatch_name(watch);
    }
    g_dbus_connection_signal_unsubscribe(bus, responses);
    g_dbus_connection_close_sync(bus, NULL, NULL);
    return reply && !c->has_failed;
}

/* No path from the root holds the separator, and the newline at the end is zenity's. */
static void take_zenity_paths(chooser *c, GBytes *output) {
    gsize size = 0;
    const char *bytes = g_bytes_get_data(output, &size);
    g_autofree char *text = size > 1 ? g_strndup(bytes, size - 1) : g_strdup("");
    g_auto(GStrv) paths = g_strsplit(text, "//", -1);
    for (char **path = paths; *path; path++)
        if (**path)
            g_ptr_array_add(c->paths, g_strdup(*path));
}

/* There is no shell, and the user's text is only ever the value of an option. */
static bool ask_zenity(chooser *c) {
    const chooser_request *request = &c->request;
    g_autofree char *title = g_strconcat("--title=", request->title, NULL);
    g_autofree char *start = g_strconcat("--filename=", request->folder, "/", request->name, NULL);
    const bool saves = request->kind == CHOOSE_NEW_FILE;
    const char *kind = saves                            ? "--save"
                       : request->kind == CHOOSE_FOLDER ? "--directory"
                                                        : "--multiple";
    g_autoptr(GSubprocess) zenity =
        g_subprocess_new(G_SUBPROCESS_FLAGS_STDOUT_PIPE | G_SUBPROCESS_FLAGS_STDERR_SILENCE, NULL,
                         "zenity", "--file-selection", title, start, kind,
                         saves ? "--confirm-overwrite" : "--separator=//", NULL);
    g_autoptr(GBytes) output = NULL;
    if (!zenity)
        return false;
    if (!g_subprocess_communicate(zenity, NULL, c->stopping, &output, NULL, NULL)) {
        g_subprocess_force_exit(zenity);
        g_subprocess_wait(zenity, NULL, NULL);
        return false;
    }
    const int status =
        g_subprocess_get_if_exited(zenity) ? g_subprocess_get_exit_status(zenity) : -1;
    if (status == 0)
        take_zenity_paths(c, output);
    return status == 0 || status == 1;
}

static void *ask(void *context) {
    chooser *c = context;
    g_main_context_push_thread_default(c->events);
    const bool shown = ask_portal(c) || g_cancellable_is_cancelled(c->stopping) || ask_zenity(c);
    while (g_main_context_iteration(c->events, FALSE)) {
    }
    g_main_context_pop_thread_default(c->events);
    g_atomic_int_set(&c->state, shown ? CHOOSER_ANSWERED : CHOOSER_ABSENT);
    c->request.wake(c->request.context);
    return NULL;
}

chooser *chooser_start(const chooser_request *request) {
    chooser *c = g_new(chooser, 1);
    *c = (chooser){*request, .events = g_main_context_new(), .stopping = g_cancellable_new(),
                   .paths = g_ptr_array_new_with_free_func(g_free)};
    c->request.title = g_strdup(request->title);
    c->request.folder = g_strdup(request->folder);
    c->request.name = g_strdup(request->name ? request->name : "");
    c->thread = g_thread_try_new("chooser", ask, c, NULL);
    if (!c->thread)
        c->state = CHOOSER_ABSENT;
    return c;
}

chooser_answer chooser_poll(chooser *c) {
    const chooser_state state = (chooser_state)g_atomic_int_get(&c->state);
    if (state != CHOOSER_ANSWERED)
        return (chooser_answer){.state = state};
    return (chooser_answer){state, (const char *const *)c->paths->pdata, (int)c->paths->len};
}

void chooser_stop(chooser *c) {
    g_cancellable_cancel(c->stopping);
    g_main_context_wakeup(c->events);
    if (c->thread)
        g_thread_join(c->thread);
    g_free((char *)c->request.title);
    g_free((char *)c->request.folder);
    g_free((char *)c->request.name);
    g_ptr_array_unref(c->paths);
    g_object_unref(c->stopping);
    g_main_context_unref(c->events);
    g_free(c);
}
