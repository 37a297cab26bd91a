#include "platform/cleanup.h"

#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <unistd.h>

/* The handler sets `stopping` and then reads `held`; a holder does the opposite. So at least one
 * sees the other, and the list is never walked while it changes. */
static atomic_int stopping;
static atomic_bool held;
static cleanup_item *items;
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;

static void sweep_and_stop(int number) {
    for (const cleanup_item *item = items; item; item = item->next)
        unlink(item->path);
    signal(number, SIG_DFL);
    kill(getpid(), number);
}

static void on_signal(int number) {
    stopping = number;
    if (!held)
        sweep_and_stop(number);
}

/* A signal that is ignored, as under nohup, or that the program handles itself, is left alone. */
static void install_handlers(void) {
    static const int numbers[] = {SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGXCPU};
    for (size_t i = 0; i < sizeof numbers / sizeof *numbers; i++) {
        struct sigaction old, ours = {.sa_handler = on_signal, .sa_flags = SA_RESTART};
        sigemptyset(&ours.sa_mask);
        if (sigaction(numbers[i], NULL, &old) == 0 && old.sa_handler == SIG_DFL)
            sigaction(numbers[i], &ours, NULL);
    }
}

static void stop_if_asked(void) {
    if (!stopping)
        return;
    sweep_and_stop(stopping);
    for (;;)
        pause();
}

void hold_signals(void) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, install_handlers);
    pthread_mutex_lock(&lock);
    held = true;
    stop_if_asked();
}

void release_signals(void) {
    held = false;
    stop_if_asked();
    pthread_mutex_unlock(&lock);
}

void cleanup_remember(cleanup_item *item) {
    item->next = items;
    items = item;
}

void cleanup_forget(cleanup_item *item) {
    cleanup_item **link = &items;
    while (*link && *link != item)
        link = &(*link)->next;
    if (*link)
        *link = item->next;
}
