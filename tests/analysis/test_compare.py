"""compare, against scores that are worked out here."""
import json
import math
import unittest

import numpy as np

import harness
from scene import compass, luma_psnr, row_weights, save, save_radiance


class Compare(harness.ProgramTest):
    def setUp(self):
        super().setUp()
        save(compass(), "a.png")

    def scores(self, *arguments):
        return json.loads(self.run_program("compare", "--json", *arguments).stdout)

    def test_identical_pictures(self):
        self.assertIsNone(self.scores("a.png", "a.png")["ws_psnr"])
        self.assertEqual(self.run_program("compare", "a.png", "a.png").stdout, b"identical\n")

    def test_rows_count_by_their_solid_angle(self):
        changed = compass()
        changed[:20, :, 0] += 5
        found = self.scores("a.png", save(changed, "b.png"))
        error = 25 / 3 * row_weights(128)[:20].sum()
        self.assertAlmostEqual(found["ws_psnr"], 10 * math.log10(255 ** 2 / error), 3)
        self.assertAlmostEqual(found["ws_psnr_luma"], luma_psnr(compass() * 1.0, changed), 3)

    def test_a_cap_weighs_the_same_in_every_layout(self):
        cap = np.zeros((256, 512), np.uint8)
        cap[:64] = 255
        save(cap, "cap.png")
        save(np.zeros((32, 64, 3), np.uint8), "black.png")
        expected = -10 * math.log10((1 - math.sqrt(0.5)) / 2)
        for layout in ["quincunx", "collignon", "gringorten", "cube-3x2", "cube-cross", "eac"]:
            self.run_program("convert", "cap.png", "b.png", "--to", layout, "--filter", "nearest")
            self.assertAlmostEqual(self.scores("b.png", "black.png")["ws_psnr"], expected,
                                   delta=0.03, msg=layout)

    def test_layouts_are_lined_up(self):
        self.run_program("convert", "a.png", "b.png")
        self.run_program("convert", "a.png", "c.png", "--to", "eac")
        self.run_program("convert", "a.png", "turned.png", "--yaw", 2)
        for pair in [("a.png", "b.png"), ("b.png", "a.png"), ("c.png", "b.png")]:
            self.assertGreater(self.scores(*pair)["ws_psnr"], 54)
        self.assertLess(self.scores("a.png", "turned.png")["ws_psnr"], 45)

    def test_a_turned_grid_weighs_the_sphere_evenly(self):
        changed = compass()
        changed[:40, :, 0] += 5
        expected = 10 * math.log10(255 ** 2 / (25 / 3 * row_weights(128)[:40].sum()))
        self.assertAlmostEqual(self.scores("a.png", save(changed, "b.png"), "--turned")["ws_psnr"],
                               expected, delta=0.05)
        self.assertIsNone(self.scores("a.png", "a.png", "--turned")["ws_psnr"])

    def test_a_turned_grid_sees_what_the_reader_does_between_pixels(self):
        wave = 128 + 100 * np.sin(2 * np.pi * (np.arange(256) + 0.5) / 4)
        save(np.tile(wave.round().astype(np.uint8), (128, 1)), "wave.png")
        linear = ["wave.png", "wave.png", "--filter", "linear"]
        self.assertIsNone(self.scores(*linear)["ws_psnr"])
        distance = np.linspace(8, 12, 400, endpoint=False)[:, None] - np.arange(256)
        lanczos = np.sinc(distance) * np.sinc(distance / 3) * (abs(distance) < 3)
        weights = lanczos / lanczos.sum(1, keepdims=True) - np.maximum(1 - abs(distance), 0)
        error = np.mean((weights @ wave.round()) ** 2)
        self.assertAlmostEqual(self.scores(*linear, "--turned")["ws_psnr"],
                               10 * math.log10(255 ** 2 / error), delta=0.05)

    def test_a_turned_grid_levels_both(self):
        rings = compass()
        rings[52:76:2] //= 2
        save(rings, "rings.png")
        scores = []
        for orient in "upright", "auto":
            self.run_program("convert", "rings.png", "b.png", "--orient", orient)
            scores.append(self.scores("rings.png", "b.png", "--turned")["ws_psnr"])
        self.assertGreater(scores[1], scores[0])
        self.assertAlmostEqual(self.scores("b.png", "rings.png", "--turned")["ws_psnr"], scores[1])

    def test_float_has_a_peak_of_one(self):
        save_radiance(np.full((2, 4, 3), 4.0), "a.hdr")
        save_radiance(np.full((2, 4, 3), 4.5), "b.hdr")
        self.assertAlmostEqual(self.scores("a.hdr", "b.hdr")["ws_psnr"], 20 * math.log10(2), 4)
        self.run_program("convert", "a.png", "linear.hdr", "--to", "equirect")
        self.assertGreater(self.scores("a.png", "linear.hdr")["ws_psnr"], 45)

    def test_refusals(self):
        self.assert_refused(2, ["two files"], "compare", "a.png")
        self.assert_refused(1, ["gone.png"], "compare", "a.png", "gone.png")
        self.assert_refused(1, ["a.png", "quincunx"], "compare", "a.png", "a.png", "--from-b",
                            "quincunx")


if __name__ == "__main__":
    unittest.main()
