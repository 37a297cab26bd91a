/* Temporary files that are removed if a signal ends the program. */
#pragma once

typedef struct cleanup_item {
    const char *path;
    struct cleanup_item *next;
} cleanup_item;

/* Between these, a signal to stop waits, on whichever thread it arrives. One thread at a time is
 * between them, and they do not nest. */
void hold_signals(void);
void release_signals(void);

/* Both need signals to be held. An item stays in place until it is forgotten. */
void cleanup_remember(cleanup_item *item);
void cleanup_forget(cleanup_item *item);
