/* The controls over the picture: loading their toolkit, giving it the pointer, and fading them. */
#pragma once

#include <stdatomic.h>

#include "platform/threads.h"
#include "support/error.h"
#include "viewer/toolkit/toolkit.h"
#include "viewer/ui/actions.h"

struct app;

/* A panel that stays until it is closed. */
typedef enum sheet {
    SHEET_NONE,
    SHEET_HELP,
    SHEET_LAYOUT,
    SHEET_LEVEL,
    SHEET_EXPORT
} sheet;

typedef struct interface {
    const toolkit *kit; /* null until it has started */
    struct toolkit_loading {
        bool has_begun, is_running;
        qx_thread thread;
        atomic_bool is_done;
        const toolkit *kit;
        app_error error;
    } loading;

    toolkit_input input;
    toolkit_state state; /* after the last pass */
    double awake_until;
    float faded; /* from 0 to 1 */
    sheet sheet;
    action_menu menu_to_open;
    int strip_shift;    /* files, from those round the current one */
    int saving_percent; /* as last drawn */
    char light[64];     /* the HDR value under the pointer, or empty */
} interface;

void interface_init(interface *ui);

/* Waits for the toolkit. Returns false if there is none to be had. */
bool interface_need_toolkit(struct app *a);

void interface_show_sheet(struct app *a, sheet which);

/* The pointer has moved, in pixels; or it has left, or a key has taken over from it. */
void interface_point(struct app *a, point2 pixel);
void interface_rest(struct app *a);

/* These return whether the controls took the event, which is otherwise the picture's. */
bool interface_press(struct app *a, bool is_right, bool down);
bool interface_wheel(struct app *a, double notches);

void interface_update(struct app *a);

/* When time alone will next change the controls, or 0. */
double interface_next_change(const struct app *a);

/* The two halves of a frame: before the picture is drawn, and after. */
void interface_lay_out(struct app *a);
void interface_draw(struct app *a);

/* The toolkit is loaded only once the first picture is on the screen, so as not to delay it. */
void interface_frame_shown(struct app *a);

void interface_stop(struct app *a);
