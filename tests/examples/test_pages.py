"""Sets up the web examples as examples/README.md says, and uses them in Chromium."""
import pathlib
import shutil
import subprocess
import unittest

import numpy

import harness
from compass import CompassTest, read_directions, reflect_in_ball, view_rays

HERE = pathlib.Path(__file__).resolve().parent
LEFTOVERS = shutil.ignore_patterns("node_modules", "panorama.jpg", "quincunx.glsl")


class PagesTest(CompassTest):
    def use(self, example):
        shutil.copytree(harness.SOURCE / "examples" / example, ".", dirs_exist_ok=True,
                        ignore=LEFTOVERS)
        (self.folder / "node_modules").symlink_to(harness.SOURCE / "node_modules")
        (self.folder / "quincunx.glsl").write_bytes(self.run_program("shader").stdout)
        self.make_square("panorama.jpg")
        return subprocess.run(["node", HERE / "use_page.js", example], check=True,
                              stdout=subprocess.PIPE, text=True).stdout

    def assert_view(self, name, fov, yaw, pitch):
        with self.subTest(name):
            shown = read_directions(f"{name}.png")
            self.assert_directions(shown, view_rays(shown.shape, fov, yaw, pitch))

    def test_the_webgl_page_follows_mouse_touch_and_keys(self):
        """The page is 360 pixels wide, so at a field of 90 a pixel is a quarter of a degree."""
        messages = self.use("webgl").splitlines()
        self.assert_view("first", 90, 0, 0)
        self.assert_view("dragged", 90, 40, -25)
        self.assert_view("keyed", 90, 45, -30)
        self.assert_view("swiped", 90, 25, -80)
        self.assert_view("pinched", 45, 25, -80)
        self.assert_view("wheeled", 90, 25, -80)
        self.assert_view("restored", 90, 25, -80)
        self.assertRegex(messages[0], r"panorama\.jpg is not square.*quincunx convert")
        self.assertRegex(messages[1], r"panorama\.jpg is not a picture")
        self.assertRegex(messages[2], r"panorama\.jpg.*404")

    def test_the_three_material_shows_the_sky_and_reflects_it(self):
        self.use("three")
        shown = read_directions("first.png")
        fov = 2 * numpy.degrees(numpy.arctan(numpy.tan(numpy.radians(30)) * 360 / 200))
        rays = view_rays(shown.shape, fov)
        (mirror, left), (rough, right) = (reflect_in_ball(rays, numpy.array([x, 0, -5]))
                                          for x in (-1.2, 1.2))
        sky = numpy.minimum(left, right) > 1.05
        self.assert_directions(shown[sky], rays[sky])
        self.assert_directions(shown[left < 0.8], mirror[left < 0.8], steps=4)
        # A blur of 0.1 radians moves a colour by less than that: 13 steps.
        self.assert_directions(shown[right < 0.8], rough[right < 0.8], steps=13)

    def test_the_example_asks_for_the_three_that_is_tested(self):
        versions = {line.strip(" ,") for folder in (".", "examples/three")
                    for line in (harness.SOURCE / folder / "package.json").read_text().splitlines()
                    if '"three":' in line}
        self.assertEqual(len(versions), 1)


if __name__ == "__main__":
    unittest.main()
