"""Runs the C example in a real window, under Xvfb."""
import subprocess
import unittest

import numpy
from PIL import Image

import harness
from compass import CompassTest, read_directions, reflect_in_ball, view_rays
from pictures import float_tiff

SKYBOX = harness.BUILD / "examples" / "skybox" / "skybox"
BALL = numpy.array([0, 0, -2.5])


class SkyboxTest(CompassTest):
    def draw(self, sky):
        self.run_program("bake", sky, "sky.ktx2", "--size", 256)
        subprocess.run(["xvfb-run", "--auto-servernum", SKYBOX, "sky.ktx2", "frame.png"],
                       check=True)
        return read_directions("frame.png")

    def assert_directions(self, shown, expected, steps=2):
        """RGB9E5's channels share an exponent, so one that is nearly black has coarse steps."""
        super().assert_directions(shown.clip(-0.7), expected.clip(-0.7), steps)

    def test_the_sky_and_its_reflection_look_the_right_way(self):
        self.make_square("square.png")
        shown = self.draw("square.png")
        rays = view_rays(shown.shape, 90)
        reflected, miss = reflect_in_ball(rays, BALL)
        self.assert_directions(shown[miss > 1.01], rays[miss > 1.01])
        smooth = (miss < 0.9) & (rays[..., 0] < -0.15)
        self.assert_directions(shown[smooth], reflected[smooth], steps=4)

    def test_the_ball_grows_rougher_to_the_right(self):
        noise = numpy.random.default_rng(1).integers(0, 256, (128, 128), numpy.uint8)
        Image.fromarray(noise).save("noise.png")
        shown = self.draw("noise.png")[..., 0]
        rays = view_rays(shown.shape, 90)
        on_ball = reflect_in_ball(rays, BALL)[1] < 0.9
        left, right = (shown[on_ball & (side * rays[..., 0] > 0.15)].std() for side in (-1, 1))
        self.assertLess(right, left / 4)

    def test_the_stored_scale_is_applied(self):
        sky = numpy.full((32, 64, 3), 0.2159)  # sRGB's 128
        sky[16, 0] = 1e6  # behind the camera
        float_tiff("sky.tif", sky)
        self.assertAlmostEqual(self.draw("sky.tif")[0, 0, 0], 128 / 127.5 - 1, delta=0.01)


if __name__ == "__main__":
    unittest.main()
