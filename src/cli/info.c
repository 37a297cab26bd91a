#include "cli/command.h"
#include "cli/report.h"

static int run(const command *self, int count, char **arguments) {
    (void)count, (void)arguments;
    return report_usage("%s is not built yet", self->name);
}

const command info_command = {"info", "Not built yet", "", run};
