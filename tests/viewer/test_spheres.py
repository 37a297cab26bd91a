"""The viewer's row of lit spheres, against the integrals."""
import unittest

import numpy as np

from pictures import float_tiff
from textures import equirect_directions
from viewing import ViewerTest, colours, save

WIDTH, HEIGHT = 900, 200
SPOTS = [(0, 0), (40, 10), (-30, 35), (-20, -45)]  # pixels from a sphere's centre


def srgb(light):
    return 255 * np.where(light <= 0.0031308, 12.92 * light, 1.055 * light ** (1 / 2.4) - 0.055)


def ggx_mean(sky, axis, roughness):
    dirs = equirect_directions(sky.shape[1])
    cosine, alpha2 = np.maximum(dirs @ axis, 0), max(roughness, 0.06) ** 4
    lobe = cosine / ((1 + cosine) / 2 * (alpha2 - 1) + 1) ** 2
    weights = np.hypot(dirs[..., 0], dirs[..., 2]) * lobe
    return (sky * weights[..., None]).sum(axis=(0, 1)) / weights.sum()


class Spheres(ViewerTest):
    def check(self, path, sky, *flags):
        """The camera looks right, so its X is the panorama's Z, and its -Z the panorama's X."""
        shown = self.shot(path, "--mode", "spheres", "--yaw", 90, *flags, size=f"{WIDTH}x{HEIGHT}")
        for index in range(6):
            ray = np.array([1, 0, (2 * index + 1) / 6 - 1])
            ray /= np.linalg.norm(ray)
            for right, down in SPOTS:
                x, y = np.array([right + 0.5, -down - 0.5]) / (0.9 * WIDTH / 12)
                normal = x * np.cross(ray, [0, 1, 0]) + [0, y, 0] - np.sqrt(1 - x * x - y * y) * ray
                light = ggx_mean(sky, normal, 1) if index == 5 \
                    else ggx_mean(sky, ray - 2 * (ray @ normal) * normal, index / 5)
                pixel = shown[HEIGHT // 2 + down, 75 + 150 * index + right]
                np.testing.assert_allclose(pixel, np.minimum(srgb(0.8 * light), 255), atol=6)
        plain = self.shot(path, "--yaw", 90, *flags, size=f"{WIDTH}x{HEIGHT}")
        np.testing.assert_array_equal(shown[:25], plain[:25])

    def test_a_small_sun_lights_them_with_all_its_energy(self):
        sky = 0.1 + 0.05 * equirect_directions(512)
        sky[80, 100] = 6000, 4000, 2000
        float_tiff("sky.tif", sky)
        self.check("sky.tif", sky, "--exposure", 0, "--tonemap", "clip")

    def test_a_photo_that_is_stored_turned_lights_them_in_linear_light(self):
        save("photo.png", colours())
        self.run_program("convert", "photo.png", "turned.png", "--orient", "auto")
        self.check("turned.png", ((colours() / 255 + 0.055) / 1.055) ** 2.4)

    def test_a_texture_opens_at_any_level(self):
        save("photo.png", colours())
        self.run_program("convert", "photo.png", "cube.dds", "--to", "cube-faces")
        for level in 0, 2:
            self.assert_alike(self.shot("cube.dds", "--level", level), self.shot("photo.png"), 3)


if __name__ == "__main__":
    unittest.main()
