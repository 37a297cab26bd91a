/* The window's widgets, text and file dialogs: Dear ImGui, Pango and GIO, in a module that is
 * loaded once the first picture is up. It knows nothing of panoramas. Also valid as C++.
 *
 * A pass, from `begin` to `end`, names every widget in turn, and a widget that the pointer has just
 * used returns true. Lengths are in points: pixels, on a screen of the usual density. Text may be
 * any bytes, and is never markup. */
#pragma once

#include <stdbool.h>

#include "viewer/toolkit/chooser.h"

typedef struct toolkit_input {
    int width, height; /* in pixels, as is the pointer */
    float scale;
    double now;
    bool has_pointer;
    float x, y, wheel;
    bool left, right;
} toolkit_input;

typedef struct toolkit_state {
    bool settled;     /* the pass was laid out as the one before it was */
    bool has_pointer; /* a press or the wheel would be the toolkit's */
    bool has_menu;
    /* A line for each "control", "text" and "pointer" in sight: that word, its middle in pixels,
     * and its label. */
    const char *widgets;
} toolkit_state;

typedef struct extent {
    float width, height;
} extent;

typedef struct panel_spec {
    const char *name;
    float x, y;
    float pivot_x, pivot_y; /* the point of the panel that lies there, from 0 to 1 */
    float max_height;       /* beyond which it scrolls; 0 for no limit */
    float faded;            /* from 0 to 1 */
    bool passive;           /* the pointer goes through it */
} panel_spec;

/* How a widget looks. */
enum {
    LOOK_ON = 1,
    LOOK_DISABLED = 2,
    LOOK_DIM = 4,
    LOOK_ONE_LINE = 8, /* long text is cut in its middle, and not wrapped */
    LOOK_TALL = 16,    /* a button is as high as a tile */
    LOOK_REPEATS = 32  /* a button acts again while it is held */
};

enum {
    BUTTON_SIDE = 30,
    TILE_WIDTH = 96,
    TILE_HEIGHT = 54,
    WIDGET_GAP = 4,
    PANEL_PADDING = 6
};

typedef struct toolkit {
    int release;

    /* The slow half of starting, for any thread. The rest need the OpenGL context. */
    void (*load_fonts)(void);
    bool (*start)(void (*(*find_gl_function)(const char *name))(void));
    void (*stop)(void);

    void (*begin)(const toolkit_input *input);
    toolkit_state (*end)(void);
    void (*draw)(void); /* the last pass, over the bound framebuffer */

    /* Widgets go one below another, unless these put the next beside the last. */
    void (*begin_panel)(panel_spec spec);
    extent (*end_panel)(void);
    void (*beside)(float gap);
    void (*beside_at)(float x);
    void (*rule)(void);

    void (*text)(const char *text, float max_width, int look);
    void (*caption)(const char *text, int look); /* as high as a button */
    float (*text_width)(const char *text);
    /* With an icon, as lettering.h draws them, the label and the keys are its tip. */
    bool (*button)(const char *label, const char *icon, const char *keys, int look);
    bool (*slider)(const char *label, const char *shown, double *share, float width);
    bool (*tile)(const char *label, unsigned texture, int look);
    /* The view's bearing and its field, in degrees. `mark` stands at a bearing of 0. */
    bool (*compass)(const char *label, const char *mark, double bearing, double field);

    /* If one of these returns true, items follow, and then `end_menu`. */
    bool (*begin_popup)(const char *name, bool opens);
    bool (*begin_submenu)(const char *label);
    bool (*begin_choice)(const char *label, const char *shown, float width);
    bool (*begin_list)(const char *name, extent size);
    bool (*item)(const char *label, const char *keys, int look);
    void (*end_menu)(void);
    void (*close_menus)(void); /* in the next pass */

    /* As in chooser.h. */
    chooser *(*chooser_start)(const chooser_request *request);
    chooser_answer (*chooser_poll)(chooser *c);
    void (*chooser_stop)(chooser *c);
} toolkit;
