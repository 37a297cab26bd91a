#include "platform/hush.h"

#include <fcntl.h>
#include <pthread.h>
#include <unistd.h>

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static pthread_once_t once = PTHREAD_ONCE_INIT;
static FILE *kept; /* null if standard error cannot be copied, and then it is never hushed */
static int depth;

static void keep_standard_error(void) {
    const int copy = fcntl(STDERR_FILENO, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
    kept = copy < 0 ? NULL : fdopen(copy, "w");
    if (kept)
        setvbuf(kept, NULL, _IONBF, 0);
    else if (copy >= 0)
        close(copy);
}

FILE *message_stream(void) {
    pthread_once(&once, keep_standard_error);
    return kept ? kept : stderr;
}

void hush_begin(void) {
    pthread_mutex_lock(&lock);
    const int nowhere =
        depth++ == 0 && message_stream() != stderr ? open("/dev/null", O_WRONLY | O_CLOEXEC) : -1;
    if (nowhere >= 0) {
        dup2(nowhere, STDERR_FILENO);
        close(nowhere);
    }
    pthread_mutex_unlock(&lock);
}

void hush_end(void) {
    pthread_mutex_lock(&lock);
    if (--depth == 0 && kept)
        dup2(fileno(kept), STDERR_FILENO);
    pthread_mutex_unlock(&lock);
}
