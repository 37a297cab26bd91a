"""convert --orient auto: the square is stored turned, and everything else shows it level."""
import json
import unittest

import numpy as np

import harness
from scene import compass, load, luma_psnr, save


class Orient(harness.ProgramTest):
    def setUp(self):
        super().setUp()
        # Fine detail along the horizon only, as in a landscape.
        grain = np.random.default_rng(2).integers(0, 256, (56, 512, 1))
        picture = compass(512).astype(int)
        picture[100:156] = grain
        save(picture.astype(np.uint8), "in.png")

    def round_trip(self, *flags):
        self.run_program("convert", "in.png", "square.png", *flags)
        self.run_program("convert", "square.png", "back.png")
        return luma_psnr(load("in.png"), load("back.png"))

    def test_it_keeps_more_detail_and_comes_back_level(self):
        upright = self.round_trip()
        self.assertGreater(self.round_trip("--orient", "auto"), upright + 0.5)
        scores = json.loads(self.run_program("compare", "in.png", "square.png", "--json").stdout)
        self.assertGreater(scores["ws_psnr"], upright)

    def test_the_viewer_shows_it_level_and_flags_are_baked_in(self):
        self.run_program("convert", "in.png", "square.png", "--orient=auto", "--yaw", 40)
        view = ["--size", "160x90", "--pitch", 60]
        self.run_program("view", "square.png", "--screenshot", "seen.png", *view)
        self.run_program("convert", "in.png", "expected.png", "--to", "rectilinear", "--yaw", 40,
                         *view)
        self.assertLess(np.abs(load("seen.png")[..., :3] - load("expected.png")).mean(), 1)

    def test_infos_matrix_finds_a_direction_in_the_square(self):
        self.run_program("convert", "in.png", "square.png", "--orient", "auto")
        info = json.loads(self.run_program("info", "square.png", "--json").stdout)
        matrix = np.array(info["rotation"]["matrix"])
        self.assertGreater(np.abs(matrix - np.eye(3)).max(), 0.3)
        level = np.array([0.48, 0.8, -0.36])
        x, y, z = matrix @ level
        line = f"{np.degrees(np.arctan2(x, -z))} {np.degrees(np.arcsin(y))}"
        across, up = map(float, self.run_program("project", stdin=line.encode()).stdout.split())
        found = load("square.png")[int(152 * (1 - up)), int(152 * (1 + across))]
        np.testing.assert_allclose(found, 127.5 + 120 * level, atol=2)

    def test_a_picture_with_no_detail_stays_upright(self):
        save(np.full((64, 128, 3), 90, np.uint8), "flat.png")
        self.run_program("convert", "flat.png", "auto.png", "--orient", "auto")
        self.run_program("convert", "flat.png", "plain.png")
        self.assertEqual((self.folder / "auto.png").read_bytes(),
                         (self.folder / "plain.png").read_bytes())

    def test_it_is_for_squares(self):
        self.assert_refused(2, ["--orient"], "convert", "in.png", "out.png", "--orient", "auto",
                            "--to", "eac")


if __name__ == "__main__":
    unittest.main()
