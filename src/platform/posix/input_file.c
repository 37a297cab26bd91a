#include "platform/input_file.h"

#include <errno.h>
#include <fcntl.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "platform/paths.h"

struct input_file {
    int descriptor; /* of a regular file; otherwise -1, and what has been read so far is kept */
    uint64_t start, size;
    FILE *stream; /* null once it has ended */
    bool owns_stream;
    uint8_t *kept;
    size_t capacity;
    atomic_int fault; /* an errno */
};

static void release_stream(input_file *file) {
    if (file->stream && file->owns_stream)
        fclose(file->stream);
    file->stream = NULL;
}

/* Returns an errno. */
static int choose_access(input_file *file) {
    const int descriptor = fileno(file->stream);
    struct stat status;
    if (descriptor < 0 || fstat(descriptor, &status) != 0)
        return 0;
    if (S_ISDIR(status.st_mode))
        return EISDIR;
    const off_t start = S_ISREG(status.st_mode) ? ftello(file->stream) : -1;
    if (start < 0 || start >= status.st_size) {
        widen_pipe(file->stream);
        return 0;
    }
    file->descriptor = fcntl(descriptor, F_DUPFD_CLOEXEC, 0);
    if (file->descriptor < 0)
        return errno;
    file->start = (uint64_t)start;
    file->size = (uint64_t)(status.st_size - start);
    release_stream(file);
    return 0;
}

input_file *input_open(const char *path, FILE *stream, app_error *error) {
    input_file *file = calloc(1, sizeof *file);
    int fault = ENOMEM;
    if (file) {
        file->descriptor = -1;
        file->owns_stream = !stream && strcmp(path, "-") != 0;
        file->stream = file->owns_stream ? fopen(path, "rbe") : stream ? stream : stdin;
        fault = file->stream ? choose_access(file) : errno;
    }
    if (fault == 0)
        return file;
    input_close(file);
    error_set(error, fault == ENOMEM ? ERROR_MEMORY : ERROR_READ, "cannot open: %s; %s",
              strerror(fault),
              fault == EISDIR   ? "name a picture in it"
              : fault == EACCES ? "check its permissions"
                                : "check the path");
    return NULL;
}

static void keep_up_to(input_file *file, uint64_t end) {
    while (file->stream && file->size < end) {
        if (file->size == file->capacity) {
            const size_t capacity = file->capacity + file->capacity / 2 + 65536;
            uint8_t *larger = realloc(file->kept, capacity);
            if (!larger) {
                file->fault = ENOMEM;
                release_stream(file);
                return;
            }
            file->kept = larger;
            file->capacity = capacity;
        }
        const size_t wanted = (end < file->capacity ? end : file->capacity) - file->size;
        const size_t count = fread(file->kept + file->size, 1, wanted, file->stream);
        file->size += count;
        if (count < wanted) {
            file->fault = ferror(file->stream) ? errno : 0;
            release_stream(file);
        }
    }
}

size_t input_read(input_file *file, uint64_t offset, void *bytes, size_t size) {
    if (size == 0 || offset > UINT64_MAX - size)
        return 0;
    keep_up_to(file, offset + size);
    if (offset >= file->size)
        return 0;
    if (size > file->size - offset)
        size = file->size - offset;
    if (file->descriptor < 0) {
        memcpy(bytes, file->kept + offset, size);
        return size;
    }
    size_t done = 0;
    while (done < size) {
        const ssize_t count = pread(file->descriptor, (uint8_t *)bytes + done, size - done,
                                    (off_t)(file->start + offset + done));
        if (count < 0 && errno == EINTR)
            continue;
        if (count < 0)
            file->fault = errno;
        if (count <= 0)
            break;
        done += (size_t)count;
    }
    return done;
}

size_t input_take(input_file *file, uint64_t offset, void *bytes, size_t size) {
    if (!input_is_pipe(file))
        return input_read(file, offset, bytes, size);
    const size_t ready = offset < file->size ? file->size - offset : 0;
    size_t done = input_read(file, offset, bytes, ready < size ? ready : size);
    if (done < size && file->stream) {
        done += fread((uint8_t *)bytes + done, 1, size - done, file->stream);
        file->fault = ferror(file->stream) ? errno : 0;
    }
    return done;
}

bool input_is_pipe(const input_file *file) {
    return file->descriptor < 0;
}

bool input_spool(input_file *file, app_error *error) {
    if (!input_is_pipe(file))
        return true;
    FILE *copy = open_temporary_file();
    uint8_t buffer[65536];
    uint64_t size = 0;
    bool ok = copy;
    for (size_t count; ok && (count = input_take(file, size, buffer, sizeof buffer)) > 0;
         size += count)
        ok = fwrite(buffer, 1, count, copy) == count;
    ok = ok && fflush(copy) == 0 &&
         (file->descriptor = fcntl(fileno(copy), F_DUPFD_CLOEXEC, 0)) >= 0;
    const int fault = errno;
    if (copy)
        fclose(copy);
    release_stream(file);
    if (ok)
        file->size = size;
    return ok || fail(error, ERROR_WRITE,
                      "cannot keep the pipe's data in a temporary file: %s; read it from a file, "
                      "or set TMPDIR",
                      strerror(fault));
}

uint64_t input_size(input_file *file) {
    keep_up_to(file, UINT64_MAX);
    return file->size;
}

bool input_check(const input_file *file, app_error *error) {
    const int fault = file->fault;
    if (fault == ENOMEM)
        return fail(error, ERROR_MEMORY, "out of memory for a pipe's data; read it from a file");
    return fault == 0 ||
           fail(error, ERROR_READ, "cannot read: %s; check its source", strerror(fault));
}

void input_close(input_file *file) {
    if (!file)
        return;
    release_stream(file);
    if (file->descriptor >= 0)
        close(file->descriptor);
    free(file->kept);
    free(file);
}

bool path_exists(const char *path) {
    return access(path, F_OK) == 0;
}
