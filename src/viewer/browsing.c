#include "viewer/browsing.h"

#include <stdlib.h>
#include <string.h>

#include "platform/input_file.h"
#include "viewer/app.h"

/* A folder that is being filled is listed no more often than this. */
static const double relist_delay = 0.2;

typedef struct chosen_reading {
    struct chosen_reading *next;
    placement_flags flags;
    char path[];
} chosen_reading;

static chosen_reading **find_choice(browsing *files, const char *path) {
    chosen_reading **link = &files->choices;
    while (*link && strcmp((*link)->path, path) != 0)
        link = &(*link)->next;
    return link;
}

static void show_current(app *a) {
    const char *path = playlist_current(&a->files.list);
    const chosen_reading *choice = *find_choice(&a->files, path);
    saving_finish_drawing(a);
    stage_show(&a->stage, path, choice ? &choice->flags : NULL);
    a->facts = (scene_facts){0};
    a->files.has_preloaded = false;
    a->ui.strip_shift = 0;
    a->notice[0] = 0;
    app_note_motion(a);
}

static void note_change(void *context) {
    app *a = context;
    atomic_store(&a->files.has_changed, true);
    inbox_wake(&a->inbox);
}

void browsing_open(app *a, const char *const *paths, int count) {
    browsing *files = &a->files;
    playlist list;
    app_error error;
    /* A layout or span that was given for one file would misread its neighbours. */
    if (playlist_create(&list, paths, count, !flags_describe_file(&a->options->open.flags),
                        &error)) {
        playlist_free(&files->list);
        files->list = list;
        show_current(a);
        folder_watch_stop(files->watch);
        files->watch = playlist_watch(&list, note_change, a);
    } else if (files->list.count > 0) {
        notify(inbox_notices(&a->inbox), "%s", error.message);
    } else {
        stage_fail(&a->stage, &error);
        a->dirty = true;
    }
}

void browsing_go_to(app *a, int index) {
    playlist *list = &a->files.list;
    const bool has_gone = a->files.watch && !path_exists(playlist_current(list));
    list->current = index;
    if (has_gone)
        playlist_refresh(list);
    show_current(a);
}

void browsing_choose(app *a, const placement_flags *choice) {
    chosen_reading **link = find_choice(&a->files, a->stage.path), *old = *link;
    const size_t size = strlen(a->stage.path) + 1;
    if (old)
        *link = old->next;
    free(old);
    chosen_reading *fresh = choice ? malloc(sizeof *fresh + size) : NULL;
    if (fresh) {
        *fresh = (chosen_reading){a->files.choices, *choice};
        memcpy(fresh->path, a->stage.path, size);
        a->files.choices = fresh;
    }
    stage_choose(&a->stage, choice);
    a->notice[0] = 0;
}

static void preload_neighbours(app *a) {
    const playlist *list = &a->files.list;
    const char *const paths[NEIGHBOURS] = {
        list->count > 1 ? list->paths[playlist_index(list, 1)] : NULL,
        list->count > 2 ? list->paths[playlist_index(list, -1)] : NULL};
    preloader_want(&a->stage.loader.neighbours, paths);
    a->files.has_preloaded = true;
}

void browsing_update(app *a) {
    browsing *files = &a->files;
    if (atomic_exchange(&files->has_changed, false) && files->relist_at == 0)
        files->relist_at = a->now + relist_delay;
    if (files->relist_at > 0 && a->now >= files->relist_at) {
        files->relist_at = 0;
        playlist_refresh(&files->list);
        thumbnails_check(&files->thumbnails);
        files->has_preloaded = false;
        a->dirty = true;
    }
    if (!files->has_preloaded && !a->stage.loading)
        preload_neighbours(a);
    a->dirty |= thumbnails_have_news(&files->thumbnails);
}

void browsing_stop(browsing *files) {
    folder_watch_stop(files->watch);
    playlist_free(&files->list);
    while (files->choices) {
        chosen_reading *next = files->choices->next;
        free(files->choices);
        files->choices = next;
    }
}
