/* The menu of every action, and the toolbar's menu of modes. */
#include "viewer/ui/panels.h"

int action_look(const app *a, action_id id) {
    return (command_is_on(a, id) ? LOOK_ON : 0) | (command_is_possible(a, id) ? 0 : LOOK_DISABLED);
}

static void show_item(app *a, action_id id) {
    const key_names keys = action_key_names(id, false);
    if (a->ui.kit->item(actions[id].label, keys.text, action_look(a, id)))
        command_run(a, id);
}

static void fill_submenu(app *a, action_menu menu) {
    for (action_id id = 0; id < ACTION_COUNT; id++)
        if (actions[id].menu == menu)
            show_item(a, id);
    a->ui.kit->end_menu();
}

/* A submenu stands where its first action does, unless that cannot be used on this file. */
static void fill_top_menu(app *a) {
    const toolkit *kit = a->ui.kit;
    bool seen[MENU_COUNT] = {0};
    for (action_id id = 0; id < ACTION_COUNT; id++) {
        const action_menu menu = actions[id].menu;
        if (actions[id].starts_group && menu != IN_NO_MENU)
            kit->rule();
        if (menu == IN_TOP_MENU)
            show_item(a, id);
        else if (menu && !seen[menu] && command_is_possible(a, id) &&
                 kit->begin_submenu(menu_names[menu]))
            fill_submenu(a, menu);
        seen[menu] = true;
    }
    kit->end_menu();
}

void menus_show(app *a) {
    const action_menu opens = a->ui.menu_to_open;
    a->ui.menu_to_open = IN_NO_MENU;
    if (a->ui.kit->begin_popup("menu", opens == IN_TOP_MENU))
        fill_top_menu(a);
    if (a->ui.kit->begin_popup("modes", opens == IN_MODES))
        fill_submenu(a, IN_MODES);
}
