/* A command of the program. Each has one file, and one row in main.c. */
#pragma once

#include "cli/common/flags.h"

typedef struct command {
    const char *name;
    const char *summary; /* one line, for the list of commands */
    const char *usage;   /* for --help: the synopsis, and any text that goes before the flags */
    /* `arguments` are those after the command's name. Returns the exit status. */
    int (*run)(const struct command *self, int count, char **arguments);
} command;

extern const command bake_command, compare_command, convert_command, distortion_command,
    info_command, map_command, project_command, shader_command, view_command;
