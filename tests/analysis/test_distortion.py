"""distortion, against the paper's table."""
import json
import math
import unittest

import numpy as np

import harness
from scene import load


class Distortion(harness.ProgramTest):
    def measure(self, *flags):
        return json.loads(self.run_program("distortion", "--json", *flags).stdout)

    def test_the_papers_table(self):
        # Gringorten's maximum is sharp, and this lattice's phase does not meet the paper's 1.05.
        for name, table in [("quincunx", [0.539, 0.270, 0.948]),
                            ("collignon", [0.681, 0.176, 1.044]),
                            ("gringorten", [0.519, 0.306, 1.028])]:
            found = self.measure("--projection", name)
            np.testing.assert_allclose([found["mean"], found["std"], found["max"]], table,
                                       atol=5e-4)
            self.assertAlmostEqual(found["area_scale"], 1 / math.pi, 9)
            self.assertEqual("phi0" in found, name == "quincunx")

    def test_a_lattice_with_a_point_on_the_equator(self):
        found = self.measure("--points", 101, "--projection", "collignon")
        self.assertAlmostEqual(found["area_scale"], 1 / math.pi, 8)
        self.assertLess(found["max"], math.pi / 3 + 1e-6)

    def test_the_dividing_point_moves_and_areas_stay(self):
        published = self.measure()
        self.assertAlmostEqual(published["phi0"], 3 * math.pi / 8, 12)
        for degrees in [1, 35.26, 89]:
            found = self.measure("--phi0", degrees)
            self.assertAlmostEqual(found["phi0"], math.radians(degrees), 12)
            self.assertAlmostEqual(found["area_scale"], 1 / math.pi, 7)
            self.assertGreater(found["mean"], published["mean"] + 0.005)
        best = self.measure("--optimize")
        self.assertAlmostEqual(best["phi0"], 1.189, delta=0.005)
        self.assertLess(best["mean"], published["mean"])

    def test_the_map_reads_true_against_its_bar(self):
        result = self.run_program("distortion", "--map", "map.png", "--size", 200)
        self.assertIn(b"0.5386 rad", result.stdout)
        picture = load("map.png")
        bar = picture[20:194, 210]
        nearest = np.abs(picture[:, :200, None] - bar).sum(-1).argmin(-1)
        angles = 1.1 * (1 - (nearest + 0.5) / len(bar))
        self.assertAlmostEqual(angles.mean(), 0.539, delta=0.005)
        self.assertLess(angles[100, 100], 0.05)
        self.assertLess(picture[:, 219:].min(), 100)  # the labels

    def test_wrong_calls(self):
        for flags in ["--phi0 90", "--points 0", "--optimize --phi0 60", "file.png",
                      "--projection collignon --optimize", "--map out.hdr"]:
            self.assert_refused(2, [], "distortion", *flags.split())
        self.assert_refused(1, ["no/map.png"], "distortion", "--map", "no/map.png", "--size", 100)


if __name__ == "__main__":
    unittest.main()
