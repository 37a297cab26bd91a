/* Converting many files into one folder. */
#pragma once

#include "cli/common/progress.h"
#include "pipeline/convert.h"

typedef struct batch_options {
    const char *folder;
    bool skip_existing;
} batch_options;

/* Goes on past files that fail, and reports them. Returns the exit status. */
int convert_batch(const convert_request *request, batch_options options, char **inputs, int count,
                  progress_bar *bar);
