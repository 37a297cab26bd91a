"""The window under Xvfb, with the mouse alone."""
import json
import math
import os
import pathlib
import subprocess
import unittest

import numpy as np
from PIL import Image

import viewing
from viewing import alike, colour_at, colours, load, middle, noise, save, save_flat

SIZE = "780x560"
RED, GREEN, BLUE = (200, 0, 0), (0, 200, 0), (0, 0, 200)


def photo():
    return np.repeat(np.repeat(noise(60)[:, :47], 5, axis=0), 5, axis=1)


class Mouse(viewing.WindowTest):
    def visit(self, *arguments):
        self.open(*arguments, size=SIZE, details=True)

    def menu(self, *labels):
        self.point(500, 20)
        self.xdo("click", 3)
        self.choose(*labels)

    def drag(self, start, end):
        self.point(*start)
        self.xdo("mousedown", 1)
        self.point(*end)
        self.xdo("mouseup", 1)

    def until_looks_like(self, *arguments, tolerance=1):
        """A part of the window that no panel covers for long."""
        part = np.s_[220:330, 100:420]
        expected = self.shot(*arguments, size=SIZE)[part]
        self.until(str(arguments), lambda: alike(self.pixels()[part], expected, tolerance))

    def until_middle_is(self, colour, tolerance=2):
        self.until(f"{colour}", lambda: alike(middle(self.pixels()), colour, tolerance))

    def save_here(self, button, name):
        self.choose(button, "Save here")
        self.until(name, pathlib.Path(name).exists)

    def facts(self, path):
        return json.loads(self.run_program("info", path, "--json").stdout)

    def test_a_whole_visit(self):
        os.mkdir("trip")
        save("trip/a.png", noise(512))
        save_flat("trip/b.png", GREEN)
        save("trip/c.png", photo())
        self.visit()
        self.until_says("Click to open")
        self.point(200, 100)
        self.xdo("click", 1)
        self.choose("trip/", "a.png")
        self.until_looks_like("trip/a.png")

        self.click("Zoom in")
        zoomed = "--fov", 2 * math.degrees(math.atan(1 / 1.2))
        self.until_looks_like("trip/a.png", *zoomed)
        self.drag((300, 300), (500, 300))
        self.until("a turn", lambda: "yaw 0.0°, pitch 0.0°" not in self.widgets())
        self.click("Face the front")
        self.until_says("yaw 0.0°")
        self.click("Reset the view")
        self.until_looks_like("trip/a.png")
        self.choose("Choose the mode", "Flat equirect", "Actual size")
        self.until("the file's pixels", lambda: alike(self.pixels()[220:330, 134:646],
                                                      noise(512)[68:178]))
        self.menu("Mode", "Little planet")
        self.until_looks_like("trip/a.png", "--mode", "planet")
        self.menu("Save the view")
        self.until("the list to follow", lambda: "of 4" in self.title())
        self.assert_alike(load("trip/a-view.png"),
                          self.shot("trip/a.png", "--mode", "planet", size=SIZE), 0)

        self.click("Next file")
        self.until_middle_is(GREEN)
        self.xdo("click", 9)
        self.assertNotIn("--", self.until_says("Choose “Layout…” in the menu"))
        self.until_looks_like("trip/c.png")
        self.xdo("click", 8)
        self.until_middle_is(GREEN)
        self.until("a green thumbnail", lambda: alike(
            self.pixels()[self.find("b.png")[::-1]], GREEN))
        self.click("a-view.png")
        self.until_says("flat photo, 780 × 560")

        self.click("Details")
        self.until("no details", lambda: "Layout" not in self.widgets())
        self.menu("Help")
        self.until_says("N, Page Down")
        self.click("Close")
        self.click("Menu")
        self.click("Quit")
        self.assertEqual(self.viewer.wait(viewing.PATIENCE), 0)

    def test_the_controls_fade_and_then_the_window_sleeps(self):
        save_flat("a.png", 128)
        save_flat("b.png", 128)
        self.open("a.png", size=SIZE)
        self.until("the controls", lambda: self.find("Menu") and not alike(
            self.pixels()[-50:], 128, 60))
        self.until("nothing but the picture", lambda: alike(self.pixels(), 128))
        self.until_asleep()

    def test_hdr_has_a_slider_and_the_value_under_the_pointer(self):
        sky = np.full((128, 256, 3), (0.5, 0.25, 0.125))
        sky[:, 140:] = 98304, 2048, 512
        viewing.save_radiance("in.hdr", sky)
        self.visit("in.hdr", "--exposure", 0)
        self.until_middle_is((188, 137, 99))
        self.point(700, 280)
        self.until_says("R 98304  G 2048  B 512")
        self.point(300, 280)
        self.until_says("R 0.5  G 0.25  B 0.125")
        self.click("Details")
        self.until("no details", lambda: "Layout" not in self.widgets())
        self.click("Exposure", -31)  # 2 of its 24 stops, in 372 pixels
        self.until_middle_is((99, 71, 49))

    def test_the_layout_span_and_eye_change_live(self):
        save("in.png", photo())
        save("pair.png", np.vstack([np.full((32, 64, 3), c, np.uint8) for c in (RED, BLUE)]))
        self.visit("in.png")
        self.until_looks_like("in.png")
        self.choose("Layout…", "Layout", "Photo with a known lens")
        self.until_looks_like("in.png", "--from", "rectilinear", "--in-fov", 65)
        self.click("Lens up")
        self.reach(*self.find("Close"))
        wider = int(self.until_says("° across").split("°")[0])  # a slow click steps more than once
        self.assertGreater(wider, 65)
        self.until_looks_like("in.png", "--from", "rectilinear", "--in-fov", wider)
        self.choose("Layout", "Equirect", "Span")
        self.until_looks_like("in.png", "--span", 185)
        self.click("Next file")
        self.choose("Stereo", "Top and bottom")
        self.until_middle_is(RED)
        self.choose("Eye", "Right")
        self.until_middle_is(BLUE)
        self.click("Previous file")
        self.until_looks_like("in.png", "--span", 185)
        self.click("As it was found")
        self.until_looks_like("in.png")

    def test_a_sweep_cannot_be_dragged_away(self):
        save("in.png", np.full((100, 300, 3), 200, np.uint8))
        self.visit("in.png", "--span", 210)
        self.until_middle_is(200)
        for _ in range(3):
            self.drag((770, 400), (10, 200))
        self.until_says("yaw 60.0°")
        self.until("no black", lambda: alike(self.pixels()[200:360, 260:770], 200))

    def test_the_view_is_kept_between_files_and_the_list_follows_the_folder(self):
        save("a.png", noise(seed=1))
        self.visit("a.png")
        self.until_looks_like("a.png")
        save("b.png", noise(seed=2))
        self.until("a second file", lambda: "1 of 2" in self.title())
        self.menu("Files", "Keep the view between files")
        self.choose("Zoom in")
        zoomed = "--fov", 2 * math.degrees(math.atan(1 / 1.2))
        self.until_looks_like("a.png", *zoomed)
        self.until_asleep()
        save("b.png", noise(seed=3))  # what was preloaded is out of date
        self.click("Next file")
        self.until_looks_like("b.png", *zoomed)
        os.remove("a.png")
        self.until("one file", lambda: self.title() == "b.png - quincunx")

    def test_a_levelled_copy_looks_as_the_window_did(self):
        save("in.png", colours())
        self.visit("in.png", "--yaw", 40)
        self.until_middle_is(colour_at(40, 0))
        self.choose("Level the horizon…", "Front is here")
        self.until_says("yaw 0.0°")
        self.click("Tilt", 46)  # half of its travel, and so a quarter of 90 degrees
        self.until("a tilt", lambda: alike(self.pixels()[276, 386], colour_at(40, 23), 3))
        self.save_here("Save a copy…", "in-level.png")
        self.until_looks_like("in-level.png", tolerance=2)
        self.assert_alike(middle(load("in-level.png")), colour_at(40, 23), 3)

    def test_exports_have_their_layout_size_format_and_metadata(self):
        def artist(path):
            return subprocess.run(["exiftool", "-s3", "-Artist", path], text=True, check=True,
                                  capture_output=True).stdout.strip()

        tags = Image.Exif()
        tags[0x13b] = "Ada"
        save("in.png", colours(), exif=tags)
        self.visit("in.png", "--yaw", 30)
        self.until_middle_is(colour_at(30, 0))
        self.choose("Export…", "Layout", "Cube, 3 × 2", "Size", "513 wide", "Format", "TIFF")
        self.save_here("Save as…", "in-cube-3x2.tif")
        self.run_program("convert", "in.png", self.private / "c.tif", "--to", "cube-3x2",
                         "--size", 513)
        self.assert_alike(load("in-cube-3x2.tif"), load(self.private / "c.tif"), 0)
        self.assertEqual(self.facts("in-cube-3x2.tif")["layout"], "cube-3x2")

        self.choose("Export…", "Layout", "Cube, as six files", "Format", "PNG", "Save as…",
                    "Save here")
        self.until("six faces", lambda: len(list(self.folder.glob("in-cube-faces-*"))) == 6)

        self.choose("Export…", "Save", "This view", "Size", "1024 wide")
        self.save_here("Save as…", "in-view.png")
        self.assert_alike(load("in-view.png"), self.shot("in.png", "--yaw", 30, size="1024x735"), 2)
        self.choose("Choose the mode", "Globe", "Export…")
        self.save_here("Save as…", "in-view-2.png")
        self.assert_alike(load("in-view-2.png"),
                          self.shot("in.png", "--mode", "globe", size="1024x735"), 0)
        self.choose("Export…", "Metadata", "Leave it out")
        self.save_here("Save as…", "in-view-3.png")
        self.assertEqual([artist(f"in-{name}") for name in (
            "cube-3x2.tif", "view.png", "view-2.png", "view-3.png")], ["Ada", "Ada", "Ada", ""])


if __name__ == "__main__":
    unittest.main()
