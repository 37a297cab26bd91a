/* Some libraries print their complaints, and cannot be asked not to. Ours are in our errors. */
#pragma once

#include <stdio.h>

/* Between these, what is written to stderr is dropped. They nest, from any thread. */
void hush_begin(void);
void hush_end(void);

/* Standard error, for the program's own lines, which are never dropped. */
FILE *message_stream(void);
