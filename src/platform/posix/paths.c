#include "platform/paths.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static bool identify(const char *path, int standard_stream, file_identity *identity) {
    struct stat status;
    if ((strcmp(path, "-") == 0 ? fstat(standard_stream, &status) : stat(path, &status)) != 0 ||
        !S_ISREG(status.st_mode))
        return false;
    *identity = (file_identity){status.st_dev, status.st_ino};
    return true;
}

bool identify_input(const char *path, file_identity *identity) {
    return identify(path, STDIN_FILENO, identity);
}

bool identify_output(const char *path, file_identity *identity) {
    return identify(path, STDOUT_FILENO, identity);
}

int compare_identities(const void *a, const void *b) {
    return memcmp(a, b, sizeof(file_identity));
}

bool paths_are_one_file(const char *input, const char *output) {
    file_identity read, written;
    return identify_input(input, &read) && identify_output(output, &written) &&
           compare_identities(&read, &written) == 0;
}

bool check_distinct(const char *input, const char *output, app_error *error) {
    return !paths_are_one_file(input, output) ||
           fail(error, ERROR_USAGE, "%s: the output is also an input; give it another name",
                output);
}

const char *input_name(const char *path) {
    return strcmp(path, "-") == 0 ? "standard input" : path;
}

const char *output_name(const char *path) {
    return strcmp(path, "-") == 0 ? "standard output" : path;
}

FILE *open_input(const char *path, app_error *error) {
    FILE *stream = strcmp(path, "-") == 0 ? stdin : fopen(path, "rb");
    if (!stream)
        error_set(error, ERROR_READ, "cannot open: %s; check the path", strerror(errno));
    return stream;
}

void close_input(FILE *stream) {
    if (stream && stream != stdin)
        fclose(stream);
}

FILE *open_temporary_file(void) {
    const char *folder = getenv("TMPDIR");
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/quincunx-XXXXXX", folder && *folder ? folder : "/tmp");
    const int descriptor = mkstemp(path);
    if (descriptor < 0)
        return NULL;
    unlink(path);
    FILE *stream = fdopen(descriptor, "w+b");
    if (!stream)
        close(descriptor);
    return stream;
}

void widen_pipe(FILE *stream) {
#ifdef F_SETPIPE_SZ
    fcntl(fileno(stream), F_SETPIPE_SZ, 1 << 20); /* fails harmlessly on anything else */
#else
    (void)stream;
#endif
}

bool make_folders(const char *path, app_error *error) {
    char *part = strdup(path);
    if (!part)
        return fail(error, ERROR_MEMORY, "out of memory");
    for (char *slash = strchr(part + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        mkdir(part, 0777); /* a failure here shows in the last step */
        *slash = '/';
    }
    free(part);
    const int cause = mkdir(path, 0777) == 0 ? 0 : errno;
    struct stat status;
    if (stat(path, &status) == 0 && S_ISDIR(status.st_mode))
        return true;
    return fail(error, ERROR_WRITE, "%s: cannot make this folder: %s; choose another", path,
                strerror(cause));
}

bool is_terminal(FILE *stream) {
    return isatty(fileno(stream));
}

const char *file_name_of(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

const char *extension_of(const char *path) {
    const char *name = file_name_of(path), *dot = strrchr(name, '.');
    return dot && dot != name ? dot + 1 : name + strlen(name);
}
