#include "viewer/scene/playlist.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "media/format.h"
#include "platform/folder.h"
#include "platform/paths.h"

/* Takes over `path`. Null stands for a failed allocation. */
static bool append(playlist *list, char *path) {
    if (path && list->count == list->capacity) {
        char **paths = realloc(list->paths, (2 * (size_t)list->count + 8) * sizeof *paths);
        if (paths) {
            list->paths = paths;
            list->capacity = 2 * list->count + 8;
        }
    }
    if (!path || list->count == list->capacity) {
        free(path);
        return false;
    }
    list->paths[list->count++] = path;
    return true;
}

typedef struct listing {
    playlist *list;
    const char *prefix; /* empty, or a folder with or without its last separator */
    const char *chosen; /* a name to list whatever its extension, and to start at; or null */
} listing;

static bool add_entry(void *context, const char *name) {
    const listing *job = context;
    const bool chosen = job->chosen && strcmp(name, job->chosen) == 0;
    /* Names only pick files out of a folder. What a file is, its content decides. */
    if (!chosen && !format_with_extension(extension_of(name)))
        return true;
    char *path = NULL;
    if (asprintf(&path, "%s%s%s", job->prefix, *file_name_of(job->prefix) ? "/" : "", name) < 0)
        return false;
    if (!path_is_regular_file(path)) {
        free(path);
        return true;
    }
    if (chosen)
        job->list->current = job->list->count;
    return append(job->list, path);
}

/* The folder's path, empty or with its last separator. Returns memory to free, or null. */
static char *folder_of(const char *path) {
    return strndup(path, (size_t)(file_name_of(path) - path));
}

/* Returns whether the file was found in its folder, and then makes it the current one. */
static bool list_neighbours(playlist *list, const char *path) {
    char *prefix = folder_of(path);
    listing job = {list, prefix, file_name_of(path)};
    app_error unused;
    list->current = -1;
    const bool listed = prefix && folder_visit(*prefix ? prefix : ".", add_entry, &job, &unused);
    free(prefix);
    return listed && list->current >= 0;
}

static bool add_path(playlist *list, const char *path, app_error *error) {
    if (path_is_folder(path))
        return folder_visit(path, add_entry, &(listing){list, path, NULL}, error);
    return append(list, strdup(path)) || fail(error, ERROR_MEMORY, "out of memory");
}

static bool keep_given(playlist *list, const char *const *paths, int count) {
    list->given = calloc((size_t)count + 1, sizeof *list->given);
    while (list->given && list->given_count < count &&
           (list->given[list->given_count] = strdup(paths[list->given_count])))
        list->given_count++;
    return list->given_count == count;
}

bool playlist_create(playlist *list, const char *const *paths, int count, bool neighbours,
                     app_error *error) {
    *list = (playlist){0};
    list->neighbours =
        neighbours && count == 1 && path_is_regular_file(*paths) && list_neighbours(list, *paths);
    if (!list->neighbours)
        playlist_free(list);
    bool well = keep_given(list, paths, count) || fail(error, ERROR_MEMORY, "out of memory");
    for (int i = 0; well && !list->neighbours && i < count; i++)
        well = add_path(list, paths[i], error);
    if (well && count > 0 && list->count == 0)
        well = fail(error, ERROR_READ,
                    "%s: this folder has no pictures or videos; name one that has", paths[0]);
    if (!well)
        playlist_free(list);
    return well;
}

const char *playlist_current(const playlist *list) {
    return list->count > 0 ? list->paths[list->current] : NULL;
}

int playlist_index(const playlist *list, int step) {
    return list->count > 0 ? ((list->current + step) % list->count + list->count) % list->count : 0;
}

folder_watch *playlist_watch(const playlist *list, void (*changed)(void *context), void *context) {
    if (!list->neighbours)
        return folder_watch_start((const char *const *)list->given, list->given_count, changed,
                                  context);
    char *folder = folder_of(*list->given);
    folder_watch *watch =
        folder ? folder_watch_start((const char *[]){*folder ? folder : "."}, 1, changed, context)
               : NULL;
    free(folder);
    return watch;
}

/* The index of `path` that is nearest to `near`, as a file may be listed twice; or -1. */
static int find_near(const playlist *list, const char *path, int near) {
    int found = -1;
    for (int i = 0; i < list->count; i++)
        if (strcmp(list->paths[i], path) == 0 && (found < 0 || abs(i - near) < abs(found - near)))
            found = i;
    return found;
}

void playlist_refresh(playlist *list) {
    playlist fresh = {
        .given = list->given, .given_count = list->given_count, .neighbours = list->neighbours};
    const char *current = playlist_current(list);
    if (!current)
        return;
    app_error unused; /* a folder that has gone has no files */
    if (list->neighbours)
        list_neighbours(&fresh, *list->given);
    for (int i = 0; !list->neighbours && i < list->given_count; i++)
        if (path_exists(list->given[i]) || find_near(list, list->given[i], 0) >= 0)
            add_path(&fresh, list->given[i], &unused);

    fresh.current = find_near(&fresh, current, list->current);
    if (fresh.current < 0 && append(&fresh, strdup(current))) {
        fresh.current = list->current < fresh.count ? list->current : fresh.count - 1;
        char **place = fresh.paths + fresh.current, *gone = fresh.paths[fresh.count - 1];
        memmove(place + 1, place, (size_t)(fresh.count - 1 - fresh.current) * sizeof *place);
        *place = gone;
    }
    playlist unwanted = fresh.current < 0 ? fresh : *list;
    if (fresh.current >= 0)
        *list = fresh;
    unwanted.given = NULL;
    unwanted.given_count = 0;
    playlist_free(&unwanted);
}

void playlist_free(playlist *list) {
    for (int i = 0; i < list->count; i++)
        free(list->paths[i]);
    for (int i = 0; i < list->given_count; i++)
        free(list->given[i]);
    free(list->paths);
    free(list->given);
    *list = (playlist){0};
}
