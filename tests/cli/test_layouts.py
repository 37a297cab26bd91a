"""Each layout and rotation sign against ffmpeg's v360, one direction at a time."""
import unittest

import numpy as np

import harness
from scene import compass, ffmpeg, load, save

V360_NAMES = {"cube-3x2": ("c3x2", 384, 256), "cube-6x1": ("c6x1", 768, 128),
              "cube-1x6": ("c1x6", 128, 768), "eac": ("eac", 384, 256)}


class Layouts(harness.ProgramTest):
    def setUp(self):
        super().setUp()
        save(compass(512), "in.png")

    def assert_like(self, ours, by_v360):
        """v360 is up to half a pixel off, where a pixel changes by up to 2. It rounds down."""
        difference = load(ours) - load(by_v360)
        self.assertLessEqual(np.abs(difference).max(), 4)
        self.assertTrue(-0.1 < difference.mean() < 0.7, difference.mean())
        self.assertLess(difference.std(), 0.7)

    def test_writing_and_reading_cubes(self):
        for layout, (name, width, height) in V360_NAMES.items():
            with self.subTest(layout):
                ffmpeg("-i", "in.png", "-vf", f"v360=e:{name}:w={width}:h={height}", "theirs.png")
                self.run_program("convert", "in.png", "ours.png", "--to", layout)
                self.assert_like("ours.png", "theirs.png")
                self.run_program("convert", "theirs.png", "back.png", "--from", layout,
                                 "--to", "equirect")
                self.assert_like("in.png", "back.png")

    def test_crosses_and_faces_hold_the_faces_of_the_strip(self):
        ffmpeg("-i", "in.png", "-vf", "v360=e:c6x1:w=768:h=128", "strip.png")
        right, left, up, down, front, back = faces = np.hsplit(load("strip.png"), 6)
        gap = np.zeros_like(up)
        for rows in [[[gap, up, gap, gap], [left, front, right, back], [gap, down, gap, gap]],
                     [[gap, up, gap], [left, front, right], [gap, down, gap],
                      [gap, back[::-1, ::-1], gap]]]:
            cross = np.vstack([np.hstack(row) for row in rows]).astype(np.uint8)
            save(cross, "theirs.png")
            self.run_program("convert", "in.png", "ours.png", "--to", "cube-cross",
                             "--size", f"{cross.shape[1]}x{cross.shape[0]}")
            self.assert_like("ours.png", "theirs.png")
            self.run_program("convert", "theirs.png", "back.png", "--to", "equirect")
            self.assert_like("in.png", "back.png")

        self.run_program("convert", "in.png", "our_%s.png", "--to", "cube-faces", "--size", 128)
        for name, face in zip(["px", "nx", "py", "ny", "pz", "nz"], faces):
            self.assert_like(f"our_{name}.png", save(face.astype(np.uint8), f"their_{name}.png"))
        self.run_program("convert", "their_%s.png", "back.png", "--to", "equirect")
        self.assert_like("in.png", "back.png")

    def test_rotations_have_the_signs_of_v360(self):
        self.run_program("convert", "in.png", "square.png")
        turn = ["--yaw", -120, "--pitch=35", "--roll", "20"]
        angles = "yaw=-120:pitch=35:roll=20"
        ffmpeg("-i", "in.png", "-vf", f"v360=e:flat:{angles}:h_fov=90:v_fov=53.13:w=200:h=100",
               "flat.png")
        ffmpeg("-i", "in.png", "-vf", f"v360=e:e:{angles}", "turned.png")
        for source in ["in.png", "square.png"]:
            self.run_program("convert", source, "ours.png", "--to", "rectilinear", "--size",
                             "200x100", *turn)
            self.assert_like("ours.png", "flat.png")
            self.run_program("convert", source, "ours.png", "--to", "equirect", *turn)
            self.assert_like("ours.png", "turned.png")

    def test_a_little_planet_looks_down_by_default(self):
        ffmpeg("-i", "in.png", "-vf", "v360=e:sg:pitch=-90:h_fov=270:v_fov=270:w=500:h=500",
               "theirs.png")
        self.run_program("convert", "in.png", "ours.png", "--to", "stereographic", "--size", 500)
        self.assert_like("ours.png", "theirs.png")


if __name__ == "__main__":
    unittest.main()
