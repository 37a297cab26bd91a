#include "viewer/ui/interface.h"

#include <math.h>
#include <stdlib.h>

#include "platform/output_file.h"
#include "viewer/ui/panels.h"

static const double rest_seconds = 2.5, first_rest_seconds = 5, fade_seconds = 0.25;
/* By this time the toolkit is wanted even with no picture, to say that one is loading. */
static const double latest_start = 1;

enum {
    MOST_PASSES = 5
};

void interface_init(interface *ui) {
    *ui = (interface){.awake_until = INFINITY};
}

static void load_toolkit(void *context) {
    app *a = context;
    struct toolkit_loading *work = &a->ui.loading;
    work->kit = load_module("controls", "quincunx_toolkit", "controls",
                            "libpangocairo-1.0-0 and libstb0", &work->error);
    if (work->kit)
        work->kit->load_fonts();
    atomic_store(&work->is_done, true);
    inbox_wake(&a->inbox);
}

static void begin_loading(app *a) {
    struct toolkit_loading *work = &a->ui.loading;
    if (work->has_begun)
        return;
    work->has_begun = true;
    work->is_running = qx_thread_start(&work->thread, load_toolkit, a);
    if (!work->is_running)
        notify(a->inbox.log, "only the keys will work, as no thread can be started");
}

bool interface_need_toolkit(app *a) {
    interface *ui = &a->ui;
    struct toolkit_loading *work = &ui->loading;
    begin_loading(a);
    if (!work->is_running)
        return ui->kit;
    qx_thread_join(&work->thread);
    work->is_running = false;
    if (work->kit && work->kit->start(a->stage.player_options.find_gl_function))
        ui->kit = work->kit;
    else
        notify(a->inbox.log, "only the keys will work: %s",
               work->kit ? "the OpenGL driver cannot draw the controls" : work->error.message);
    if (isinf(ui->awake_until))
        ui->awake_until = a->now + first_rest_seconds;
    a->dirty = true;
    return ui->kit;
}

void interface_show_sheet(app *a, sheet which) {
    if (a->ui.sheet == SHEET_LEVEL || which == SHEET_LEVEL)
        app_note_motion(a); /* it has the graticule */
    a->ui.sheet = which && interface_need_toolkit(a) ? which : SHEET_NONE;
    a->dirty = true;
}

static bool is_held_awake(const app *a) {
    const interface *ui = &a->ui;
    return ui->sheet || ui->state.has_menu || a->dialog.is_open ||
           (ui->input.has_pointer && ui->state.has_pointer) ||
           (!stage_surface(&a->stage) && !a->stage.loading);
}

static void update_fading(app *a) {
    const double past = (a->now - a->ui.awake_until) / fade_seconds;
    const float faded = is_held_awake(a) ? 0 : (float)fmin(fmax(past, 0), 1);
    a->dirty |= faded != a->ui.faded;
    a->ui.faded = faded;
}

static void run_pass(app *a) {
    interface *ui = &a->ui;
    ui->input.width = a->controls.view.camera.width;
    ui->input.height = a->controls.view.camera.height;
    ui->input.scale = a->scale;
    ui->input.now = a->now;
    ui->kit->begin(&ui->input);
    panels_show(a);
    ui->state = ui->kit->end();
    ui->input.wheel = 0;
}

/* A panel finds its size in one pass, its place in the next, and the pointer after that. */
static void settle(app *a) {
    int passes = 0;
    do
        run_pass(a);
    while ((!a->ui.state.settled || a->ui.menu_to_open) && ++passes < MOST_PASSES);
}

static void wake(app *a) {
    a->ui.awake_until = fmax(a->ui.awake_until, a->now + rest_seconds);
    update_fading(a);
    a->dirty = true;
}

void interface_point(app *a, point2 pixel) {
    toolkit_input *input = &a->ui.input;
    input->x = (float)pixel.x;
    input->y = (float)pixel.y;
    input->has_pointer = !a->controls.motion.dragging;
    if (input->has_pointer)
        wake(a);
    else
        a->ui.awake_until = fmin(a->ui.awake_until, a->now);
}

void interface_rest(app *a) {
    if (a->ui.input.left)
        return;
    a->ui.input.has_pointer = false;
    a->ui.awake_until = fmin(a->ui.awake_until, a->now);
    a->dirty |= a->ui.faded < 1 || *a->ui.light;
}

/* Each press and release has a pass of its own, so that none is lost between two frames. */
bool interface_press(app *a, bool is_right, bool down) {
    interface *ui = &a->ui;
    if (!ui->kit)
        return false;
    ui->input.has_pointer = !a->controls.motion.dragging;
    settle(a);
    const bool is_taken = ui->state.has_pointer;
    *(is_right ? &ui->input.right : &ui->input.left) = down;
    run_pass(a);
    if (is_taken || !down)
        wake(a);
    return is_taken;
}

bool interface_wheel(app *a, double notches) {
    interface *ui = &a->ui;
    if (!ui->kit)
        return false;
    settle(a);
    if (!ui->state.has_pointer)
        return false;
    ui->input.wheel = (float)notches;
    run_pass(a);
    a->dirty = true;
    return true;
}

/* A button that is held acts again as time goes by. */
static bool is_pressing(const interface *ui) {
    return ui->input.left && ui->state.has_pointer && ui->sheet;
}

void interface_update(app *a) {
    interface *ui = &a->ui;
    if (a->now >= latest_start)
        begin_loading(a);
    if (ui->loading.is_running && atomic_load(&ui->loading.is_done))
        interface_need_toolkit(a);
    const int percent = atomic_load(&a->saving.exporter.percent);
    a->dirty |= percent != ui->saving_percent || is_pressing(ui);
    ui->saving_percent = percent;
    update_fading(a);
}

double interface_next_change(const app *a) {
    const interface *ui = &a->ui;
    if (!ui->loading.has_begun)
        return latest_start;
    if (is_pressing(ui))
        return a->now + 0.03;
    return ui->kit && ui->faded < 1 && !is_held_awake(a) ? fmax(ui->awake_until, a->now) : 0;
}

void interface_lay_out(app *a) {
    if (!a->ui.kit)
        return;
    measure_light(a);
    settle(a);
}

/* For programs that drive the window, as the tests do. */
static void list_widgets(const interface *ui) {
    const char *path = getenv("QUINCUNX_WIDGETS");
    output_file file;
    app_error unused;
    if (!path || !output_open(&file, path, &unused))
        return;
    fputs(ui->state.widgets, file.stream);
    output_commit(&file, &unused);
}

void interface_draw(app *a) {
    if (a->ui.kit) {
        a->ui.kit->draw();
        list_widgets(&a->ui);
    }
}

void interface_frame_shown(app *a) {
    if (stage_surface(&a->stage) || !a->stage.loading)
        begin_loading(a);
}

void interface_stop(app *a) {
    if (a->ui.loading.has_begun && interface_need_toolkit(a))
        a->ui.kit->stop();
    a->ui.kit = NULL;
}
