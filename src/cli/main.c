/* The quincunx program: finds the command and runs it. */
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "cli/command.h"
#include "cli/common/report.h"
#include "quincunx.h"

static const command *const commands[] = {
    &view_command,   &convert_command, &bake_command,       &info_command, &project_command,
    &shader_command, &compare_command, &distortion_command, &map_command,  NULL,
};

static const command *find_command(const char *name) {
    for (const command *const *each = commands; *each; each++)
        if (strcmp(name, (*each)->name) == 0)
            return *each;
    return NULL;
}

static void print_overview(FILE *stream) {
    fputs("Usage: quincunx COMMAND [OPTION...] [FILE...]\n"
          "       quincunx FILE...    (the same as view)\n\n"
          "Puts the whole sphere into one seamless, equal-area square.\n\nCommands:\n",
          stream);
    for (const command *const *each = commands; *each; each++)
        fprintf(stream, "  %-12s%s\n", (*each)->name, (*each)->summary);
    fputs("\n'quincunx COMMAND --help' lists a command's options, and --version the release.\n",
          stream);
}

/* A bare word that names no file is more likely a mistyped command. */
static bool looks_like_viewing(const char *argument) {
    return strpbrk(argument, "./") || argument[0] == '-' || access(argument, F_OK) == 0;
}

int main(int count, char **arguments) {
    /* A closed pipe or a file size limit then fails the write, which reports it and cleans up. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);

    if (count < 2) {
        print_overview(stderr);
        return STATUS_USAGE;
    }
    const char *first = arguments[1];
    if (strcmp(first, "--version") == 0) {
        printf("quincunx %d.%d.%d\n", QX_VERSION_MAJOR, QX_VERSION_MINOR, QX_VERSION_PATCH);
        return finish_standard_output();
    }
    if (strcmp(first, "--help") == 0 || strcmp(first, "-h") == 0 || strcmp(first, "help") == 0) {
        const command *topic = count > 2 ? find_command(arguments[2]) : NULL;
        if (topic)
            return topic->run(topic, 1, (char *[]){"--help"});
        print_overview(stdout);
        return finish_standard_output();
    }

    const command *found = find_command(first);
    if (found)
        return found->run(found, count - 2, arguments + 2);
    if (looks_like_viewing(first))
        return view_command.run(&view_command, count - 1, arguments + 1);
    return report_usage("'%s' is neither a command nor a file; see 'quincunx --help'", first);
}
