/* An output appears whole or not at all, with and without unnamed files. */
#include "support/scratch.h"

#include <errno.h>
#include <signal.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "pixels/parallel.h"
#include "platform/output_file.h"

static bool without_unnamed_files;

int __real_access(const char *path, int mode);
int __wrap_access(const char *path, int mode);
int __wrap_access(const char *path, int mode) {
    return without_unnamed_files && strncmp(path, "/proc/", 6) == 0 ? -1
                                                                    : __real_access(path, mode);
}

static int flush_fault;
static _Thread_local off_t flushed_size;

int __wrap_fdatasync(int descriptor);
int __wrap_fdatasync(int descriptor) {
    struct stat status;
    flushed_size = fstat(descriptor, &status) == 0 ? status.st_size : -1;
    errno = flush_fault;
    return flush_fault ? -1 : 0;
}

static output_file start(const char *path) {
    output_file file;
    app_error error;
    assert_ok(output_open(&file, path, &error));
    fputs("new", file.stream);
    fflush(file.stream);
    return file;
}

static void replace(const char *path) {
    output_file file = start(path);
    app_error error;
    assert_ok(output_commit(&file, &error));
}

static mode_t mode_of(const char *path) {
    struct stat status;
    assert_int_equal(lstat(path, &status), 0);
    return status.st_mode;
}

TEST(the_old_file_stays_until_the_commit) {
    write_text("out", "old");
    output_file file = start("out");
    assert_int_equal(count_files(), without_unnamed_files ? 2 : 1);
    output_discard(&file);
    output_discard(&file);
    assert_file_holds("out", "old");
    replace("out");
    assert_file_holds("out", "new");
    assert_int_equal(count_files(), 1);
}

TEST(permissions_are_the_old_files_or_the_umasks) {
    const mode_t mask = umask(027);
    replace("out");
    assert_int_equal(mode_of("out") & 0777, 0640);
    chmod("out", 0604);
    replace("out");
    assert_int_equal(mode_of("out") & 0777, 0604);
    umask(mask);
}

TEST(links_are_followed_even_to_a_new_file) {
    assert_int_equal(mkdir("folder", 0777) | symlink("../real", "folder/second") |
                         symlink("folder/second", "first") | symlink("loop", "loop"),
                     0);
    replace("first");
    write_text("real", "old");
    replace("first");
    assert_file_holds("real", "new");
    assert_true(S_ISLNK(mode_of("first")) && S_ISLNK(mode_of("folder/second")));
    app_error error;
    assert_false(output_check("loop", &error));
    assert_false(output_check("folder", &error));
    assert_false(output_check("", &error));
    assert_int_equal(error.kind, ERROR_WRITE);
}

TEST(a_group_that_fails_at_its_last_file_is_undone) {
    write_text("a", "old");
    output_file files[] = {start("a"), start("b"), start("c")};
    assert_int_equal(mkdir("c", 0777), 0);
    app_error error;
    assert_false(output_commit_all(files, 3, &error));
    assert_memory_equal(error.message, "c: ", 3);
    assert_file_holds("a", "old");
    assert_int_equal(count_files(), 2);
}

TEST(a_signal_leaves_nothing_behind) {
    static const int signals[] = {SIGINT, SIGTERM, SIGHUP, SIGKILL};
    write_text("out", "old");
    for (size_t i = 0; i < COUNT_OF(signals) - without_unnamed_files; i++) {
        const pid_t child = fork();
        if (child == 0) {
            start("out");
            start("other");
            raise(signals[i]);
            _exit(0);
        }
        int status = 0;
        waitpid(child, &status, 0);
        assert_true(WIFSIGNALED(status) && WTERMSIG(status) == signals[i]);
        assert_file_holds("out", "old");
        assert_int_equal(count_files(), 1);
    }
}

enum {
    WRITES = 400,
    NAMES = 40
};

static void write_one(void *context, int number, float *scratch) {
    (void)context, (void)scratch;
    char name[16];
    snprintf(name, sizeof name, "%d", number % NAMES);
    replace(name);
}

TEST(threads_write_at_once) {
    qx_run_tasks(8, WRITES, 0, write_one, NULL);
    assert_int_equal(count_files(), NAMES);
    assert_file_holds("39", "new");
}

TEST(the_data_is_on_the_disk_before_it_has_a_name) {
    output_file file = start("out");
    app_error error;
    fputs("er", file.stream);
    flush_fault = EIO;
    assert_false(output_commit(&file, &error));
    assert_int_equal(flushed_size, 5);
    assert_int_not_equal(access("out", F_OK), 0);
    flush_fault = EINVAL; /* from a file system that cannot flush */
    replace("out");
    flush_fault = 0;
}

int main(void) {
    /* A shell starts background jobs with these ignored. */
    signal(SIGINT, SIG_DFL);
    signal(SIGHUP, SIG_DFL);
    const struct CMUnitTest tests[] = {
        IN_SCRATCH(the_old_file_stays_until_the_commit),
        IN_SCRATCH(permissions_are_the_old_files_or_the_umasks),
        IN_SCRATCH(links_are_followed_even_to_a_new_file),
        IN_SCRATCH(a_group_that_fails_at_its_last_file_is_undone),
        IN_SCRATCH(a_signal_leaves_nothing_behind),
        IN_SCRATCH(the_data_is_on_the_disk_before_it_has_a_name),
        IN_SCRATCH(threads_write_at_once),
    };
    const int failures = cmocka_run_group_tests_name("unnamed files", tests, NULL, NULL);
    without_unnamed_files = true;
    return failures + cmocka_run_group_tests_name("hidden files", tests, NULL, NULL);
}
