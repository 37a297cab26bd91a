#include "viewer/ui/dialog.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "platform/folder.h"
#include "platform/paths.h"
#include "viewer/ui/panels.h"

static const char *const titles[] = {[CHOOSE_FILES] = "Open pictures or videos",
                                     [CHOOSE_FOLDER] = "Open a folder",
                                     [CHOOSE_NEW_FILE] = "Save"};

/* Returns false, and leaves `folder` alone, unless the first `length` bytes of `path` name one. */
static bool take_folder(char folder[PATH_SIZE], const char *path, size_t length) {
    char *part = strndup(path, length), *whole = part ? path_resolve(*part ? part : ".") : NULL;
    const bool found = whole && path_is_folder(whole);
    if (found)
        snprintf(folder, PATH_SIZE, "%s", whole);
    free(part);
    free(whole);
    return found;
}

static bool take_folder_of(char folder[PATH_SIZE], const char *path) {
    return take_folder(folder, path, (size_t)(file_name_of(path) - path));
}

static void begin(app *a, chooser_kind kind) {
    dialog *d = &a->dialog;
    const char *last = a->settings.folder;
    if (!interface_need_toolkit(a))
        return;
    if (!(a->stage.path && take_folder_of(d->folder, a->stage.path)) &&
        !take_folder(d->folder, last, strlen(last)) && !take_folder(d->folder, ".", 1))
        memcpy(d->folder, "/", 2);
    d->is_open = a->dirty = true;
    d->kind = kind;
    d->desktop = a->ui.kit->chooser_start(
        &(chooser_request){kind, titles[kind], d->folder, d->name, inbox_wake, &a->inbox});
}

void dialog_open(app *a, chooser_kind kind) {
    dialog_close(a);
    begin(a, kind);
}

void dialog_save(app *a, save_kind kind) {
    dialog_close(a);
    a->dialog.saves = kind;
    saving_name(a, kind, a->dialog.name, sizeof a->dialog.name);
    begin(a, CHOOSE_NEW_FILE);
}

static void forget_entries(dialog *d) {
    while (d->count > 0)
        free(d->entries[--d->count]);
}

void dialog_close(app *a) {
    dialog *d = &a->dialog;
    if (d->desktop)
        a->ui.kit->chooser_stop(d->desktop);
    forget_entries(d);
    free(d->entries);
    *d = (dialog){0};
    a->dirty = true;
}

/* Only the desktop's dialog asks before a file is replaced. */
static void answer(app *a, const char *const *paths, int count) {
    const dialog *d = &a->dialog;
    if (count > 0 && d->kind == CHOOSE_NEW_FILE) {
        saving_start(a, d->saves, *paths, d->desktop != NULL);
        interface_show_sheet(a, SHEET_NONE);
    } else if (count > 0) {
        browsing_open(a, paths, count);
        if (!take_folder(a->settings.folder, *paths, strlen(*paths)))
            take_folder_of(a->settings.folder, *paths);
    }
    dialog_close(a);
}

typedef struct full_path {
    char text[PATH_SIZE + 512];
} full_path;

static full_path path_of(const dialog *d, const char *name) {
    full_path path;
    snprintf(path.text, sizeof path.text, "%s%s%s", d->folder, d->folder[1] ? "/" : "", name);
    return path;
}

static bool add_entry(dialog *d, const char *name, const char *suffix) {
    if (d->count == d->capacity) {
        char **more = realloc(d->entries, (2 * (size_t)d->capacity + 16) * sizeof *more);
        if (!more)
            return false;
        d->entries = more;
        d->capacity = 2 * d->capacity + 16;
    }
    if (asprintf(&d->entries[d->count], "%s%s", name, suffix) < 0)
        return false;
    d->count++;
    return true;
}

static bool add_folder(void *d, const char *name) {
    const full_path path = path_of(d, name);
    return !path_is_folder(path.text) || add_entry(d, name, "/");
}

static bool add_file(void *d, const char *name) {
    const full_path path = path_of(d, name);
    return !format_with_extension(extension_of(name)) || !path_is_regular_file(path.text) ||
           add_entry(d, name, "");
}

static void enter(dialog *d, const char *path) {
    take_folder(d->folder, path, strlen(path));
    forget_entries(d);
    d->error.kind = ERROR_NONE;
    if (folder_visit(d->folder, add_folder, d, &d->error))
        folder_visit(d->folder, add_file, d, &d->error);
}

void dialog_update(app *a) {
    dialog *d = &a->dialog;
    if (!d->desktop)
        return;
    const chooser_answer found = a->ui.kit->chooser_poll(d->desktop);
    if (found.state == CHOOSER_ANSWERED) {
        answer(a, found.paths, found.count);
    } else if (found.state == CHOOSER_ABSENT) {
        a->ui.kit->chooser_stop(d->desktop);
        d->desktop = NULL;
        enter(d, d->folder);
        a->dirty = true;
    }
}

/* Returns the entry that was clicked, or null. */
static const char *list_entries(const app *a, extent size) {
    const toolkit *kit = a->ui.kit;
    const dialog *d = &a->dialog;
    const char *chosen = NULL;
    kit->begin_list(d->folder, size);
    if (d->error.kind || d->count == 0)
        kit->text(d->error.kind ? d->error.message : "No folders, pictures or videos",
                  size.width - 24, LOOK_DIM);
    for (int i = 0; i < d->count; i++) {
        const bool is_folder = !*file_name_of(d->entries[i]);
        if (kit->item(d->entries[i], NULL,
                      is_folder || d->kind == CHOOSE_FILES ? 0 : LOOK_DISABLED))
            chosen = d->entries[i];
    }
    kit->end_menu();
    return chosen;
}

/* Returns whether a path has been chosen. */
static bool browse(app *a, extent window, full_path *path) {
    const toolkit *kit = a->ui.kit;
    dialog *d = &a->dialog;
    const bool saves = d->kind == CHOOSE_NEW_FILE;
    const extent size = {fmaxf(fminf(window.width - 40, 520), 120),
                         fmaxf(fminf(window.height - (saves ? 150.0f : 130.0f), 380), 40)};
    const char *home = getenv("HOME");
    const bool up = kit->button("Up", NULL, NULL, d->folder[1] ? 0 : LOOK_DISABLED);
    kit->beside(WIDGET_GAP);
    if (kit->button("Home", NULL, NULL, home ? 0 : LOOK_DISABLED) && home)
        enter(d, home);
    kit->beside(WIDGET_GAP);
    kit->caption(titles[d->kind], 0);
    kit->text(d->folder, size.width, LOOK_DIM | LOOK_ONE_LINE);
    const char *entry = list_entries(a, size);
    if (saves)
        kit->text(d->name, size.width, LOOK_ONE_LINE);
    const bool here = kit->button(saves ? "Save here" : "Open this folder", NULL, NULL, LOOK_ON);
    kit->beside(WIDGET_GAP);
    *path = path_of(d, up ? ".." : entry ? entry : d->name);
    if (up || (entry && !*file_name_of(entry)))
        enter(d, path->text);
    else if (entry)
        return true;
    return here;
}

void dialog_panel(app *a) {
    const toolkit *kit = a->ui.kit;
    const extent window = window_extent(a);
    full_path path;
    bool chosen = false;
    kit->begin_panel((panel_spec){a->dialog.desktop ? "waiting" : "files", window.width / 2,
                                  window.height / 2, 0.5f, 0.5f, .max_height = window.height});
    if (a->dialog.desktop) {
        kit->caption("Choose in the dialog", 0);
        kit->beside(WIDGET_GAP);
    } else {
        chosen = browse(a, window, &path);
    }
    const bool cancelled = kit->button("Cancel", NULL, NULL, 0);
    kit->end_panel();
    if (chosen || cancelled)
        answer(a, (const char *[]){path.text}, chosen);
}
