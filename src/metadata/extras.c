#include "metadata/extras.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

void extras_add(extra_list *list, extra_kind kind, const char *format, ...) {
    char words[sizeof list->items->words];
    va_list arguments;
    va_start(arguments, format);
    const int length = vsnprintf(words, sizeof words, format, arguments);
    va_end(arguments);
    if (length >= (int)sizeof words)
        memcpy(words + sizeof words - 4, "...", 4);
    for (char *each = words; *each; each++) /* names come from the file, and may be cut anywhere */
        *each = (char)(*each >= ' ' && *each <= '~' ? *each : '?');
    for (int i = 0; i < list->count; i++)
        if (strcmp(list->items[i].words, words) == 0)
            return;
    list->has_more |= list->count == MAX_EXTRAS;
    /* In a full list, content takes the place of metadata. */
    int at = list->count < MAX_EXTRAS ? list->count++ : MAX_EXTRAS;
    for (int i = 0; list->has_more && kind == EXTRA_CONTENT && i < MAX_EXTRAS; i++)
        at = list->items[i].kind == EXTRA_METADATA ? i : at;
    if (at == MAX_EXTRAS)
        return;
    list->items[at].kind = kind;
    memcpy(list->items[at].words, words, sizeof words);
}

void extras_notify(const extra_list *list, bool with_metadata, notice_sink notices) {
    char text[sizeof list->items + 64] = "";
    size_t used = 0;
    for (extra_kind kind = EXTRA_CONTENT; kind <= (with_metadata ? EXTRA_METADATA : EXTRA_CONTENT);
         kind++)
        for (int i = 0; i < list->count; i++)
            if (list->items[i].kind == kind)
                used += (size_t)snprintf(text + used, sizeof text - used, "%s%s", used ? "; " : "",
                                         list->items[i].words);
    if (!list->is_complete || (list->has_more && used))
        notify(notices, "it lacks the input's %s%sother parts, if it has any", text,
               used ? "; and " : "");
    else if (used)
        notify(notices, "it lacks the input's %s", text);
}
