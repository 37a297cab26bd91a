/* Every action that has a key or a gesture, in as many columns as fit. */
#include <math.h>

#include "viewer/ui/panels.h"

void help_sheet(app *a) {
    const toolkit *kit = a->ui.kit;
    action_id listed[ACTION_COUNT];
    int count = 0;
    float label_width = 0, keys_width = 0;
    for (action_id id = 0; id < ACTION_COUNT; id++) {
        const key_names keys = action_key_names(id, true);
        if (!*keys.text)
            continue;
        listed[count++] = id;
        label_width = fmaxf(label_width, kit->text_width(actions[id].label));
        keys_width = fmaxf(keys_width, kit->text_width(keys.text));
    }
    const float room = window_extent(a).width - 44, step = label_width + keys_width + 2 * MARGIN;
    const int columns = room >= 2 * step ? 2 : 1, rows = (count + columns - 1) / columns;
    label_width = fminf(label_width, room / 2);
    keys_width = fminf(keys_width, room - label_width);
    for (int row = 0; row < rows; row++) {
        for (int column = 0; column < columns && column * rows + row < count; column++) {
            const action_id id = listed[column * rows + row];
            const key_names keys = action_key_names(id, true);
            if (column > 0)
                kit->beside_at(step);
            kit->text(actions[id].label, label_width + 1, 0);
            kit->beside_at((float)column * step + label_width);
            kit->text(keys.text, keys_width + 1, LOOK_DIM);
        }
    }
}
