/* Temporary files that are removed if a signal ends the program. */
#pragma once

typedef struct litter {
    const char *path;
    struct litter *next;
} litter;

/* Between these, a signal to stop waits, on whichever thread it arrives. One thread at a time is
 * between them, and they do not nest. */
void hold_signals(void);
void release_signals(void);

/* Both need signals to be held. An item stays in place until it is forgotten. */
void litter_remember(litter *item);
void litter_forget(litter *item);
