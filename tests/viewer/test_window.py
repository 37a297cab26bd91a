"""The real window under Xvfb: the pointer, the keys, and the desktop round it."""
import math
import unittest

import numpy as np
import Xlib.Xatom

import viewing
from viewing import HEIGHT, WIDTH, alike, colour_at, colours, middle, noise, save


class Moving(viewing.WindowTest):
    def test_a_drag_carries_its_point_along(self):
        save("in.png", noise())
        # From the centre of a view with odd sides, whose half width spans 45 degrees.
        size = "481x271"
        turns = {(360, 135): ("--yaw", -math.degrees(math.atan(120 / 240.5))),
                 (240, 215): ("--pitch", math.degrees(math.atan(80 / 240.5)))}
        self.open("in.png", size=size)
        self.until_shows(self.shot("in.png", size=size))
        self.point(240, 135)
        self.xdo("mousedown", 1)
        for place, turn in turns.items():
            self.point(*place)
            self.until_shows(expected := self.shot("in.png", *turn, size=size))
        self.xdo("mouseup", 1)
        self.until_asleep()
        self.until_shows(expected)

    def test_the_wheel_and_keys_zoom(self):
        save("in.png", noise())
        self.open("in.png", size="481x271")
        self.until_shows(first := self.shot("in.png", size="481x271"))
        self.press("plus", "equal", "minus")
        fov = 2 * math.degrees(math.atan(1 / 1.2))
        self.until_shows(self.shot("in.png", "--fov", fov, size="481x271"))
        self.press("0")
        self.until_shows(first)

        self.point(400, 135)
        self.xdo("click", 4)
        yaw = math.degrees(math.atan(160 / 240.5) - math.atan(160 / 240.5 / 1.2))
        self.until_shows(self.shot("in.png", "--fov", fov, "--yaw", yaw, size="481x271"))

    def test_keys_turn_and_the_view_rotates_by_itself(self):
        save("in.png", colours())
        self.open("in.png")
        self.until_shows(first := self.shot("in.png"))
        for key, channel, sign in ("Right", 0, 1), ("a", 0, -1), ("w", 1, 1), ("r", 0, 1):
            self.press(key)
            self.until(key, lambda: sign * (middle(self.pixels()) - colour_at(0, 0))[channel] > 5)
            self.press("Home")
            self.until_shows(first)

    def test_each_mode_and_the_graticule(self):
        save("in.png", noise())
        self.open("in.png")
        for mode in "planet", "square", "tiled", "equirect", "globe", "spheres", "rectilinear":
            self.press("m")
            self.until_shows(self.shot("in.png", "--mode", mode), 3)
        self.press("shift+m", "g")
        self.until_shows(self.shot("in.png", "--mode", "spheres", "--graticule"), 3)

    def test_the_spheres_follow_the_file(self):
        save("a.png", noise())
        viewing.save_flat("b.png", (200, 90, 30))
        self.open("a.png", "b.png", "--mode", "spheres")
        self.until_shows(self.shot("a.png", "--mode", "spheres"), 3)
        self.press("n")
        self.until_shows(self.shot("b.png", "--mode", "spheres"), 3)

    def test_hdr_is_exposed_by_itself_and_by_keys(self):
        viewing.save_radiance("in.hdr", np.full((32, 64, 3), 0.18 * 64))
        self.open("in.hdr")
        self.until_shows(118)  # middle grey
        self.press("e", "e", "e", "shift+e", "t", "t")
        self.until_shows(self.shot("in.hdr", "--exposure", -5, "--tonemap", "reinhard"))

    def test_the_details_and_the_keys_come_and_go(self):
        viewing.save_flat("in.png", 128)
        self.open("in.png", details=True)
        self.until("the details", lambda: alike(self.pixels()[100:150, -99:], 128) and
                   self.pixels()[:100, :200].max() > 230)
        self.press("i")
        self.until_shows(128)
        self.press("question")
        self.until("the keys", lambda: self.pixels()[100:150, 150:330].max() > 150)
        self.press("Escape")
        self.until_shows(128)

    def test_an_idle_window_sleeps(self):
        save("in.png", noise())
        self.open("in.png")
        expected = self.shot("in.png")
        self.until("the greeting to go", lambda: alike(self.pixels(), expected))
        self.until_asleep()


class Desktop(viewing.WindowTest):
    def test_resizing(self):
        save("in.png", noise())
        self.open("in.png")
        for width, height in (300, 500), (700, 200):
            self.xdo("windowsize", self.window, width, height)
            self.until_shows(self.shot("in.png", size=f"{width}x{height}"))

    def test_a_dense_screen_gets_larger_text(self):
        def panel_height():
            return np.count_nonzero(self.pixels()[:-80, 25, 0] != 128)

        viewing.save_flat("in.png", 128)
        heights = []
        for dpi in 192, 96:
            self.display.screen().root.change_property(
                Xlib.Xatom.RESOURCE_MANAGER, Xlib.Xatom.STRING, 8, f"Xft.dpi: {dpi}\n".encode())
            self.display.sync()
            self.open("in.png", details=True, size="780x580")
            self.until("the picture", lambda: alike(self.pixels()[:300, -50:], 128))
            self.until_asleep()
            heights.append(panel_height())
            self.quit()
        self.assertAlmostEqual(heights[0] / heights[1], 2, delta=0.1)

    def test_no_driver_says_what_to_install(self):
        self.assert_refused(1, ["OpenGL 3.3", "install"], "view",
                            env={**self.environment, "MESA_GL_VERSION_OVERRIDE": "2.1"})


class Managed(viewing.WindowTest):
    """With a window manager, which full screen and minimising need."""

    def setUp(self):
        super().setUp()
        self.viewer = self.start("openbox", "--sm-disable", "--startup",
                                 f"touch '{self.folder}/ready'")
        self.until("the window manager", (self.folder / "ready").exists)

    def test_full_screen_and_minimising(self):
        save("in.png", noise())
        self.open("in.png")
        self.press("f")
        self.until_shows(self.shot("in.png", size="800x600"))
        self.press("Escape")
        self.until_shows(first := self.shot("in.png", size=f"{WIDTH}x{HEIGHT}"))

        self.press("r")
        self.until("rotation", lambda: not alike(self.pixels()[:100], first[:100], 20))
        self.xdo("windowminimize", "--sync", self.window)
        self.until_asleep()
        self.xdo("windowactivate", "--sync", self.window)
        self.press("0")
        self.until_shows(first)

    def test_the_pointer_hides_in_full_screen(self):
        def is_visible():
            image = self.display.xfixes_get_cursor_image(self.display.screen().root)
            return any(image.cursor_image)

        viewing.save_flat("in.png", 128)
        self.display.xfixes_query_version()
        self.open("in.png")
        self.click("Full screen")
        self.until("full screen", lambda: self.pixels().shape[:2] == (600, 800))
        self.point(200, 200)
        self.until("no pointer", lambda: not is_visible() and alike(self.pixels(), 128))
        self.until("a pointer", lambda: self.xdo("mousemove_relative", 1, 0) or is_visible())


if __name__ == "__main__":
    unittest.main()
