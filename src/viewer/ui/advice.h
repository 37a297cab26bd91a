/* Errors and notices are written for the command line. This words one for the window, where advice
 * names a control and not a flag. */
#pragma once

#include <stddef.h>

/* `path` is the file that is shown, or null. Where the message starts with it, only its name is
 * kept. `text` must not be `message`. */
void advice_for_window(const char *message, const char *path, char *text, size_t size);
