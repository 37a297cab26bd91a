/* Asking the user for files: in the desktop's own dialog, or if it has none, in a plain one within
 * the window. */
#pragma once

#include "viewer/saving.h"
#include "viewer/toolkit/chooser.h"

typedef struct dialog {
    bool is_open;
    chooser_kind kind;
    save_kind saves; /* if it is for a new file */
    char folder[PATH_SIZE], name[300];
    chooser *desktop; /* null for the plain one */

    /* The plain one's folders, each with a slash, and then its files. */
    char **entries;
    int count, capacity;
    app_error error; /* of kind ERROR_NONE if the folder could be listed */
} dialog;

void dialog_open(struct app *a, chooser_kind kind);
void dialog_save(struct app *a, save_kind kind);
void dialog_update(struct app *a);
void dialog_close(struct app *a);

/* Its part of a pass. */
void dialog_panel(struct app *a);
