"""`quincunx bake`, as a user runs it, and on photographed skies."""
import io
import json
import pathlib
import unittest

import numpy as np

from harness import BUILD, REAL_DATA, SANITIZED, files, needs_real_data
from pictures import ImageTest, as_image, float_tiff, read, smooth, tool
from textures import cube_directions, cube_mean, equirect_directions, stored_levels, sunny_sky

SAMPLER = BUILD / "tests" / "lighting" / "sample_lighting"
WORLDS = pathlib.Path("/usr/share/blender/datafiles/studiolights/world")


def octahedral_directions(side):
    z, x = np.meshgrid(*2 * [(2 * np.arange(side) + 1) / side - 1], indexing="ij")
    z, y = -z, 1 - abs(x) - abs(z)
    dirs = np.dstack([x - np.sign(x) * np.maximum(-y, 0), y, z - np.sign(z) * np.maximum(-y, 0)])
    return dirs[None] / np.linalg.norm(dirs, axis=-1, keepdims=True)


class BakeTest(ImageTest):
    def bake(self, *arguments):
        result = self.run_program("bake", *arguments, "--json")
        return {**json.loads(result.stdout), "notices": result.stderr}


class Command(BakeTest):
    def test_the_default_file(self):
        mean = sunny_sky("sky.tif", sun=2e5)
        baked = self.bake("sky.tif", "a.ktx2")
        self.assertEqual({**self.info("a.ktx2"), "notices": ""}, {**baked, "notices": ""})
        self.assertEqual([baked[key] for key in ("layout", "width", "encoding", "levels")],
                         ["quincunx", 512, "rgb9e5", 10])
        self.assert_close(np.array(baked["roughness"]), np.arange(6) / (10 - np.arange(6)), 1e-6)
        self.assertNotIn("sun", baked)
        self.assertEqual(read("a.ktx2")[44], 0)
        self.assert_close(np.array(baked["sh"][0]) * 0.282095 / mean, np.ones(3), 0.01)
        for level in stored_levels("a.ktx2"):
            self.assert_close(level.mean(axis=(0, 1, 2)) * baked["scale"] / mean, np.ones(3), 0.01)

    def test_the_other_layouts_have_a_linear_rule_and_the_stated_axes(self):
        """A cosine lobe keeps two thirds of a sky that is linear in the direction."""
        sunny_sky("sky.tif")
        for layout, directions, count in [("cube", cube_directions, 4),
                                          ("octahedral", octahedral_directions, 3)]:
            baked = self.bake("sky.tif", "a.ktx2", "--to", layout, "--size", 64)
            self.assert_close(np.array(baked["roughness"]), np.linspace(0, 1, count), 1e-6)
            top, *_, last = stored_levels("a.ktx2")
            self.assertEqual(baked["levels"], count)
            self.assert_close(top, 1 + directions(64) / 2, 0.015)
            self.assert_close(last, 1 + directions(last.shape[1]) / 3, 0.005)

    def test_an_extracted_sun_and_its_sky_keep_the_total(self):
        mean = sunny_sky("sky.tif", sun=2e5)
        baked = self.bake("sky.tif", "a.ktx2", "--sun", "extract", "--to", "cube", "--size", 32,
                          "--yaw", 30)
        sun = baked["sun"]
        self.assert_close(np.array(sun["direction"]), np.array([0, 0.3484, -0.9373]), 0.015)
        self.assertAlmostEqual(sun["radius"], 0.8, delta=0.3)
        self.assertEqual(baked["scale"], 1)
        for level in stored_levels("a.ktx2"):
            self.assertLess(level.max(), 1.51)
            total = cube_mean(level) + np.array(sun["irradiance"]) / (4 * np.pi)
            self.assert_close(total / mean, np.ones(3), 0.01)
        self.assertIn("sun", self.run_program("convert", "a.ktx2", "b.exr").stderr)
        self.assertIn("plain mips", self.run_program("convert", "a.ktx2", "b.dds").stderr)

    def test_a_turned_square_is_levelled_and_a_photo_is_linearised(self):
        as_image(0.5 + 0.3 * equirect_directions(128)).save("photo.png")
        self.run_program("convert", "photo.png", "turned.png", "--orient", "auto")
        plain, turned = (self.bake(name, "a.dds", "--size", 32)
                         for name in ("photo.png", "turned.png"))
        self.assert_close(np.array(turned["sh"]), np.array(plain["sh"]), 0.005)
        self.assertNotIn("rotation", turned)
        expected = (((np.linspace(0.2, 0.8, 999) + 0.055) / 1.055) ** 2.4).mean()
        self.assert_close(np.array(plain["sh"][0]) * 0.282095, np.full(3, expected), 0.002)

    def test_threads_change_nothing(self):
        sunny_sky("sky.tif", sun=1e4)
        results = {self.run_program("bake", "sky.tif", "-", "--format", "dds", "--size", 64,
                                    "--sun", "extract", "--threads", count).stdout
                   for count in (1, 2, 7)}
        self.assertEqual(len(results), 1)

    def test_guesses_and_losses_get_a_notice(self):
        sunny_sky("sky.tif", width=32)
        float_tiff("glass.tif", smooth(32, 16, 4))
        for word, source, *flags in [("no sun", "sky.tif", "--sun", "extract"),
                                     ("clips", "sky.tif", "--encoding", "srgb8"),
                                     ("no light", "sky.tif", "--span", "180x90"),
                                     ("no light", "glass.tif")]:
            self.assertIn(word, self.bake(source, "a.ktx2", "--size", 32, *flags)["notices"])

    def test_wrong_calls_and_bad_input(self):
        sunny_sky("sky.tif", width=32)
        for words, *arguments in [(["IN OUT"],), (["a.png", ".ktx2"], "a.png"),
                                  (["power of two"], "a.dds", "--size", 500),
                                  (["from 32"], "a.dds", "--size", 16),
                                  (["eac", "cube"], "a.dds", "--to", "eac"),
                                  (["ASTC"], "a.dds", "--encoding", "astc"),
                                  (["--json"], "-", "--format", "dds", "--json")]:
            self.assert_refused(2, words, "bake", "sky.tif", *arguments)
        self.assert_refused(1, ["none.hdr"], "bake", "none.hdr", "a.dds")
        self.assert_refused(1, ["no/a.dds"], "bake", "sky.tif", "no/a.dds")
        sunny_sky("wild.tif", sun=1e38, width=32)
        self.assert_refused(1, ["wild.tif", "1e30"], "bake", "wild.tif", "a.dds")


class Skies(BakeTest):
    def check_skies(self, skies):
        """By two measures: the share of the light that is misplaced, and the mean by direction."""
        for sky in skies[:1] if SANITIZED else skies:
            with self.subTest(sky.name):
                self.bake(sky, "a.ktx2")
                rows = np.loadtxt(io.BytesIO(tool(SAMPLER, sky, "a.ktx2"))).reshape(4, -1, 10)
                expected, miss = rows[..., 4:7], abs(rows[..., 7:] - rows[..., 4:7])
                of_light = (miss.sum(axis=(1, 2)) / expected.sum(axis=(1, 2))).mean()
                by_direction = (miss / expected).mean()
                print(f"{sky.name}: {of_light:.2%} of the light, {by_direction:.2%} by direction")
                self.assertLessEqual(max(of_light, by_direction), 0.03)

    def test_a_rough_highlight_has_no_dent(self):
        sunny_sky("sky.tif", sun=2e5)
        for size in 256, 512:
            self.bake("sky.tif", "a.ktx2", "--size", size)
            rows = np.loadtxt(io.BytesIO(tool(SAMPLER, "sky.tif", "a.ktx2", 0.8)))
            core = rows[rows[:, 4] > 0.8 * rows[:, 4].max()]
            self.assertGreater((core[:, 7] / core[:, 4]).min(), 0.85, size)

    def test_blenders_worlds(self):
        self.check_skies(files(WORLDS, "*.exr"))

    @unittest.skipIf(SANITIZED, "slow here, and media.texels runs the same encoders")
    def test_the_block_encodings(self):
        for name in "sunrise", "courtyard":
            self.run_program("convert", WORLDS / f"{name}.exr", "exact.dds", "--encoding", "float")
            exact = self.pixels("exact.dds").clip(0)
            for encoding in "bc6h", "astc":
                self.run_program("convert", "exact.dds", "a.ktx2", "--to", "quincunx", "--encoding",
                                 encoding)
                found = self.pixels("a.ktx2")
                error = (abs(found - exact).sum(axis=2) / (exact.sum(axis=2) + 1e-4)).mean()
                energy = found.sum() / exact.sum()
                print(f"{name} as {encoding}: {error:.2%} off, with {energy:.2%} of the energy")
                self.assertLessEqual(error, 0.025 if encoding == "bc6h" else 0.03)
                self.assertAlmostEqual(energy, 1, delta=0.01)

    @needs_real_data
    def test_a_sun_beyond_half_float_and_a_courtyard(self):
        self.check_skies([REAL_DATA / "hdr" / name
                          for name in ("spruit_sunrise_1k.hdr", "blender_courtyard_dwab.exr")])


if __name__ == "__main__":
    unittest.main()
