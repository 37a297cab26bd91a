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

/* Returns false, with an empty list, if the file is not to be found in its folder. */
static bool list_neighbours(playlist *list, const char *path) {
    const char *name = file_name_of(path);
    char *prefix = strndup(path, (size_t)(name - path));
    listing job = {list, prefix, name};
    app_error unused;
    list->current = -1;
    if (!prefix || !folder_visit(*prefix ? prefix : ".", add_entry, &job, &unused) ||
        list->current < 0)
        playlist_free(list);
    free(prefix);
    return list->count > 0;
}

static bool add_path(playlist *list, const char *path, app_error *error) {
    if (path_is_folder(path))
        return folder_visit(path, add_entry, &(listing){list, path, NULL}, error);
    return append(list, strdup(path)) || fail(error, ERROR_MEMORY, "out of memory");
}

bool playlist_create(playlist *list, const char *const *paths, int count, bool neighbours,
                     app_error *error) {
    *list = (playlist){0};
    if (neighbours && count == 1 && path_is_regular_file(*paths) && list_neighbours(list, *paths))
        return true;
    for (int i = 0; i < count; i++) {
        if (!add_path(list, paths[i], error)) {
            playlist_free(list);
            return false;
        }
    }
    return count == 0 || list->count > 0 ||
           fail(error, ERROR_READ, "%s: this folder has no pictures or videos; name one that has",
                paths[0]);
}

const char *playlist_current(const playlist *list) {
    return list->count > 0 ? list->paths[list->current] : NULL;
}

void playlist_step(playlist *list, int step) {
    if (list->count > 0)
        list->current = ((list->current + step) % list->count + list->count) % list->count;
}

void playlist_free(playlist *list) {
    for (int i = 0; i < list->count; i++)
        free(list->paths[i]);
    free(list->paths);
    *list = (playlist){0};
}
