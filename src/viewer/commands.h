/* What each action does in the running viewer. */
#pragma once

#include "viewer/app.h"

bool command_is_possible(const app *a, action_id id);

/* Of a switch, a mode or a sheet. */
bool command_is_on(const app *a, action_id id);

/* One that is not possible says why. */
void command_run(app *a, action_id id);

/* From 0 to 100. */
void command_set_volume(app *a, int volume);
