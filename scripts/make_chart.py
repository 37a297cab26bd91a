"""Draws assets/chart.png: an equirect picture with each direction named on its own colour.

The picture is a lettered cube seen from inside, so a flat view along an axis shows straight,
upright text. Needs python3-numpy, python3-pil and fonts-dejavu-core.
"""
import sys

import numpy as np
from PIL import Image, ImageDraw, ImageFont

WIDTH = 2048
SIDE = 1024
OVERSAMPLE = 2

# Name, colour, and the directions of the side's centre, right and top, on OpenGL's axes.
SIDES = [
    ("FRONT", "#2e7d32", (0, 0, -1), (1, 0, 0), (0, 1, 0)),
    ("RIGHT", "#c62828", (1, 0, 0), (0, 0, 1), (0, 1, 0)),
    ("BACK", "#6a1b9a", (0, 0, 1), (-1, 0, 0), (0, 1, 0)),
    ("LEFT", "#00838f", (-1, 0, 0), (0, 0, -1), (0, 1, 0)),
    ("UP", "#1565c0", (0, 1, 0), (1, 0, 0), (0, 0, 1)),
    ("DOWN", "#b26a00", (0, -1, 0), (1, 0, 0), (0, 0, -1)),
]


def draw_side(name: str, colour: str) -> Image.Image:
    side = Image.new("RGB", (SIDE, SIDE), colour)
    pen = ImageDraw.Draw(side)
    for step in range(9):
        at = step * SIDE // 8
        pen.line([(at, 0), (at, SIDE)], "#c0c0c0", 4)
        pen.line([(0, at), (SIDE, at)], "#c0c0c0", 4)
    font = ImageFont.truetype("DejaVuSans-Bold.ttf", SIDE // 5)
    pen.text((SIDE // 2, SIDE // 2), name, "white", font, "mm", stroke_width=20, stroke_fill=colour)
    return side


def main(path: str) -> None:
    width = WIDTH * OVERSAMPLE
    lon, lat = np.meshgrid(((np.arange(width) + 0.5) / width - 0.5) * 2 * np.pi,
                           (0.5 - (np.arange(width // 2) + 0.5) / (width // 2)) * np.pi)
    dirs = np.stack([np.cos(lat) * np.sin(lon), np.sin(lat), -np.cos(lat) * np.cos(lon)], -1)
    chart = np.zeros(dirs.shape, np.uint8)
    for name, colour, centre, right, top in SIDES:
        seen = dirs @ centre >= np.abs(dirs).max(-1)
        points = dirs[seen] / (dirs[seen] @ centre)[:, None]
        x, y = (np.clip((1 + along) * SIDE / 2, 0, SIDE - 1).astype(int)
                for along in (points @ right, -points @ top))
        chart[seen] = np.asarray(draw_side(name, colour))[y, x]
    Image.fromarray(chart).reduce(OVERSAMPLE).save(path, optimize=True)


if __name__ == "__main__":
    main(sys.argv[1])
