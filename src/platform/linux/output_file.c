/* The data goes to a file with no name, which even SIGKILL cannot leave behind. Where the file
 * system has none, it goes to a hidden one that cleanup.h looks after. */
#include "platform/output_file.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "platform/cleanup.h"
#include "platform/paths.h"

typedef struct output_state {
    char name[PATH_MAX];   /* for messages */
    char target[PATH_MAX]; /* after symbolic links */
    char folder[PATH_MAX];
    bool direct, replaces;
    struct stat old;
    int descriptor;
    char hidden[PATH_MAX + 64], backup[PATH_MAX + 64]; /* empty while there is no such file */
    cleanup_item entry;
    FILE *pipe; /* the real stream, while a seekable one stands in for it */
} output_state;

static bool report(const char *name, int fault, app_error *error) {
    const char *advice = "check the path";
    if (fault == ENOENT || fault == ENOTDIR)
        advice = "check that its folder exists";
    else if (fault == EACCES || fault == EPERM || fault == EROFS)
        advice = "check the permissions, or write somewhere else";
    else if (fault == ENOSPC || fault == EDQUOT || fault == EFBIG)
        advice = "make room, or write somewhere else";
    else if (fault == EISDIR)
        advice = "name a file in it";
    else if (fault == EPIPE)
        advice = "check the program that reads it";
    error_set(error, fault == ENOMEM ? ERROR_MEMORY : ERROR_WRITE, "cannot write: %s; %s",
              strerror(fault), advice);
    return fail_in(error, output_name(name));
}

/* The functions below that return an int give an errno, or 0. */

static void find_folder(output_state *state) {
    const char *slash = strrchr(state->target, '/');
    if (slash)
        snprintf(state->folder, PATH_MAX, "%.*s", (int)(slash + 1 - state->target), state->target);
    else
        strcpy(state->folder, "./");
}

/* realpath() would refuse a link to a file that is not there yet. */
static int follow_links(output_state *state) {
    for (int depth = 0; depth < 40; depth++) {
        find_folder(state);
        /* /dev/stdout and its like stand for a file that is already open. */
        state->direct =
            strncmp(state->target, "/proc/", 6) == 0 || strncmp(state->target, "/dev/fd/", 8) == 0;
        char link[PATH_MAX] = "";
        if (state->direct || readlink(state->target, link, sizeof link - 1) < 0)
            return 0;
        if (snprintf(state->target, PATH_MAX, "%s%s", *link == '/' ? "" : state->folder, link) >=
            PATH_MAX)
            return ENAMETOOLONG;
    }
    return ELOOP;
}

static int examine(output_state *state, const char *path) {
    state->descriptor = -1;
    if (snprintf(state->name, PATH_MAX, "%s", path) >= PATH_MAX)
        return ENAMETOOLONG;
    memcpy(state->target, state->name, PATH_MAX);
    state->direct = strcmp(path, "-") == 0;
    if (state->direct)
        return 0;
    state->replaces = stat(path, &state->old) == 0;
    if (!state->replaces && (errno != ENOENT || !*path))
        return errno;
    if (state->replaces && S_ISDIR(state->old.st_mode))
        return EISDIR;
    if (state->replaces && access(path, W_OK) != 0)
        return errno;
    state->direct = state->replaces && !S_ISREG(state->old.st_mode);
    const int fault = state->direct ? 0 : follow_links(state);
    if (fault || state->direct)
        return fault;
    return access(state->folder, W_OK | X_OK) == 0 ? 0 : errno;
}

/* Calls `make` with hidden names until one is free. Signals must be held. */
static int claim_name(output_state *state, char *name, int (*make)(output_state *, const char *)) {
    for (unsigned attempt = 0;; attempt++) {
        snprintf(name, sizeof state->hidden, "%s.quincunx-%ld-%u.tmp", state->folder,
                 (long)getpid(), attempt);
        if (make(state, name) >= 0)
            return 0;
        *name = '\0';
        if (errno != EEXIST)
            return errno;
    }
}

static int create_named(output_state *state, const char *name) {
    const mode_t mode = state->replaces ? 0600 : 0666;
    return state->descriptor = open(name, O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, mode);
}

static int link_unnamed(output_state *state, const char *name) {
    char self[64];
    snprintf(self, sizeof self, "/proc/self/fd/%d", state->descriptor);
    return linkat(AT_FDCWD, self, AT_FDCWD, name, AT_SYMLINK_FOLLOW);
}

static int link_old(output_state *state, const char *name) {
    return link(state->target, name);
}

static int create(output_state *state) {
#ifdef O_TMPFILE
    if (access("/proc/self/fd", X_OK) == 0)
        state->descriptor = open(state->folder, O_TMPFILE | O_RDWR | O_CLOEXEC, 0666);
#endif
    int fault = 0;
    if (state->descriptor < 0) {
        hold_signals();
        fault = claim_name(state, state->hidden, create_named);
        state->entry.path = state->hidden;
        cleanup_remember(&state->entry);
        release_signals();
    }
    if (fault || !state->replaces)
        return fault;
    /* Only root may keep another's ownership, and some file systems have neither. */
    if (fchown(state->descriptor, state->old.st_uid, state->old.st_gid) != 0)
        (void)!fchown(state->descriptor, (uid_t)-1, state->old.st_gid);
    fchmod(state->descriptor, state->old.st_mode & 0777);
    return 0;
}

static int open_stream(output_file *file) {
    output_state *state = file->state;
    if (strcmp(state->name, "-") == 0) {
        file->stream = stdout;
        return 0;
    }
    if (state->direct) {
        file->stream = fopen(state->name, "wbe");
        return file->stream ? 0 : errno;
    }
    int fault = create(state);
    if (fault)
        return fault;
    /* The stream has its own descriptor, so that it is closed, and its last faults are known,
     * before the file gets its name. */
    const int copy = fcntl(state->descriptor, F_DUPFD_CLOEXEC, 0);
    file->stream = copy < 0 ? NULL : fdopen(copy, "w+b");
    fault = file->stream ? 0 : errno;
    if (fault && copy >= 0)
        close(copy);
    return fault;
}

bool output_open(output_file *file, const char *path, app_error *error) {
    *file = (output_file){.state = calloc(1, sizeof *file->state)};
    int fault = file->state ? examine(file->state, path) : ENOMEM;
    if (!fault)
        fault = open_stream(file);
    if (!fault) {
        widen_pipe(file->stream);
        return true;
    }
    output_discard(file);
    return report(path, fault, error);
}

bool output_check(const char *path, app_error *error) {
    output_state state = {0};
    const int fault = examine(&state, path);
    return !fault || report(path, fault, error);
}

bool output_fail(const output_file *file, int fault, app_error *error) {
    return report(file->state->name, fault ? fault : EIO, error);
}

bool output_make_seekable(output_file *file, app_error *error) {
    if (!file->state->direct)
        return true;
    FILE *stand_in = open_temporary_file();
    if (!stand_in)
        return report("a temporary file", errno, error);
    file->state->pipe = file->stream;
    file->stream = stand_in;
    return true;
}

static int send_to_pipe(output_file *file) {
    FILE *pipe = file->state->pipe;
    char buffer[65536];
    if (ferror(file->stream) || fseek(file->stream, 0, SEEK_SET) != 0)
        return errno ? errno : EIO;
    for (size_t count; (count = fread(buffer, 1, sizeof buffer, file->stream)) > 0;)
        if (fwrite(buffer, 1, count, pipe) != count)
            return errno;
    if (ferror(file->stream))
        return errno;
    fclose(file->stream);
    file->stream = pipe;
    file->state->pipe = NULL;
    return 0;
}

static int close_stream(output_file *file) {
    const int unsent = file->state->pipe ? send_to_pipe(file) : 0;
    if (unsent)
        return unsent;
    FILE *stream = file->stream;
    file->stream = NULL;
    const int earlier = errno ? errno : EIO; /* a failed write is the last call, as a rule */
    int fault = fflush(stream) != 0 ? errno : ferror(stream) ? earlier : 0;
    /* After a power cut, a name must not stand for data that never reached the disk. */
    if (!fault && !file->state->direct && fdatasync(fileno(stream)) != 0 && errno != EINVAL &&
        errno != ENOSYS && errno != ENOTSUP)
        fault = errno;
    if (stream != stdout && fclose(stream) != 0 && !fault)
        fault = errno;
    return fault;
}

static int put_in_place(output_state *state, bool may_undo) {
    if (state->direct)
        return 0;
    if (!*state->hidden) {
        state->replaces = link_unnamed(state, state->target) != 0;
        const int fault = state->replaces ? claim_name(state, state->hidden, link_unnamed) : 0;
        if (fault || !state->replaces)
            return fault;
    }
    if (may_undo && state->replaces)
        claim_name(state, state->backup, link_old); /* not every file system has links */
    if (rename(state->hidden, state->target) != 0)
        return errno;
    *state->hidden = '\0';
    return 0;
}

static void undo(output_state *state) {
    if (*state->backup)
        rename(state->backup, state->target);
    else if (!state->direct && !state->replaces)
        unlink(state->target);
    *state->backup = '\0';
}

/* Signals must be held. */
static void remove_hidden(output_state *state) {
    if (*state->hidden)
        unlink(state->hidden);
    if (*state->backup)
        unlink(state->backup);
    *state->hidden = *state->backup = '\0';
    cleanup_forget(&state->entry);
    state->entry.path = NULL;
}

static bool place_all(output_file *files, int count, app_error *error) {
    hold_signals();
    int placed = 0, fault = 0;
    while (placed < count && !(fault = put_in_place(files[placed].state, placed < count - 1)))
        placed++;
    for (int i = 0; i < count; i++) {
        if (fault && i < placed)
            undo(files[i].state);
        remove_hidden(files[i].state);
    }
    release_signals();
    return !fault || output_fail(&files[placed], fault, error);
}

bool output_commit_all(output_file *files, int count, app_error *error) {
    bool ok = true;
    for (int i = 0; i < count && ok; i++) {
        const int fault = close_stream(&files[i]);
        ok = !fault || output_fail(&files[i], fault, error);
    }
    ok = ok && place_all(files, count, error);
    for (int i = 0; i < count; i++)
        output_discard(&files[i]);
    return ok;
}

bool output_commit(output_file *file, app_error *error) {
    return output_commit_all(file, 1, error);
}

void output_discard(output_file *file) {
    if (file->stream && file->stream != stdout)
        fclose(file->stream);
    output_state *state = file->state;
    if (state && state->pipe && state->pipe != stdout)
        fclose(state->pipe);
    if (state && state->descriptor >= 0)
        close(state->descriptor);
    if (state && state->entry.path) {
        hold_signals();
        remove_hidden(state);
        release_signals();
    }
    free(state);
    *file = (output_file){0};
}
