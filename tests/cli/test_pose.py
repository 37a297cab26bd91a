"""The heading and the first view go on pointing at the same things when the picture is turned."""
import json
import subprocess
import unittest

import numpy as np

import harness
from scene import compass, load, save


class Pose(harness.ProgramTest):
    def setUp(self):
        super().setUp()
        save(compass(512), "in.png")
        subprocess.run(["exiftool", "-q", "-overwrite_original", "-ProjectionType=equirectangular",
                        "-PoseHeadingDegrees=100", "-InitialViewHeadingDegrees=170",
                        "-InitialViewPitchDegrees=20", "in.png"], check=True)

    def facts(self, path):
        return json.loads(self.run_program("info", path, "--json").stdout)

    def first_view(self, path):
        view = self.facts(path)["view"]
        self.run_program("convert", path, "view.png", "--to", "rectilinear", "--size", 64,
                         *[f"--{angle}={view[angle]}" for angle in ("yaw", "pitch", "roll")])
        return load("view.png")

    def test_looking_right_adds_to_the_heading(self):
        for layout in "quincunx", "equirect":
            self.run_program("convert", "in.png", "out.png", "--to", layout, "--yaw", 30)
            facts = self.facts("out.png")
            np.testing.assert_allclose(
                [facts["heading"], facts["view"]["yaw"], facts["view"]["pitch"]], [130, 40, 20])

    def test_the_first_view_shows_the_same_after_any_turn(self):
        self.run_program("convert", "in.png", "out.png", "--yaw=-70", "--pitch=35", "--roll=15")
        self.assertLessEqual(
            np.abs(self.first_view("out.png") - self.first_view("in.png")).max(), 2)


if __name__ == "__main__":
    unittest.main()
