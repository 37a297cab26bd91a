/* The window's icon, for desktops where the .desktop entry is not installed. */
#pragma once

#include <stdint.h>

enum {
    ICON_SIDE = 64
};

/* The design of assets/quincunx.svg, as RGBA. */
void icon_draw(uint8_t pixels[ICON_SIDE * ICON_SIDE * 4]);
