/* What an input holds beside its picture and the metadata that is understood, in words. No output
 * has it, so a conversion names it. */
#pragma once

#include "support/error.h"

typedef enum extra_kind {
    EXTRA_CONTENT, /* pictures, channels, sound */
    EXTRA_METADATA /* which --strip is meant to drop */
} extra_kind;

enum {
    MAX_EXTRAS = 12
};

typedef struct extra_list {
    struct {
        extra_kind kind;
        char words[96];
    } items[MAX_EXTRAS];
    int count;
    bool has_more;
    /* A codec sets this once it has named all that it passes over. Until it does, every file of its
     * format is said to lose whatever else it holds. */
    bool is_complete;
} extra_list;

/* The words follow "the input's". The same ones are listed once. */
void extras_add(extra_list *list, extra_kind kind, const char *format, ...) PRINTF_LIKE(3);

/* Gives the one notice, if there is anything to name. */
void extras_notify(const extra_list *list, bool with_metadata, notice_sink notices);
