#!/bin/sh
# Converts the bundled sample to a square and opens it. Usage: demo.sh BUILD_DIR
set -eu
cd "$(dirname "$0")/.."
program=$1/quincunx
square=$1/demo-square.jpg
view=$1/demo-view.png

"$program" convert assets/terrace.jpg "$square"
echo "Converted assets/terrace.jpg to the square $square"

if [ -n "${DISPLAY:-}${WAYLAND_DISPLAY:-}" ]; then
    echo "Opening it. Drag to look around, right-click for the menu, and close the window to finish."
    "$program" view "$square" && exit 0
    echo "The window did not open, so here is a view in a file."
else
    echo "There is no display, so here is a view in a file."
fi
"$program" view "$square" --size 1280x720 --fov 110 --screenshot "$view"
echo "Saved $(realpath "$view")"
