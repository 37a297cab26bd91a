"""Fisheyes, probes, cylinders and photos, each made by other code from a known sphere."""
import unittest

import numpy as np
from PIL import Image

import pictures
import scene
import videos
import worlds
from scene import compass, load, luma_psnr, save
from worlds import as_bytes, v360


class Placed(pictures.ImageTest):
    def unwrap(self, path, *flags, size=512):
        self.said = self.run_program("convert", path, "out.png", "--to", "equirect", "--size", size,
                                     *flags).stderr
        return load("out.png")

    def assert_compass(self, pixels, share, tolerance=2.5):
        """It covers that share of the sphere, and a pixel is worth 1.5 steps."""
        alpha = pixels[..., 3] / 255 if pixels.shape[2] == 4 else np.ones(pixels.shape[:2])
        self.assertAlmostEqual(alpha.mean(1) @ scene.row_weights(len(alpha)), share, delta=0.004)
        error = (pixels[..., :3] - compass(512))[alpha == 1]
        self.assertLessEqual(np.percentile(np.abs(error), 99), tolerance)


class OneLens(Placed):
    def test_fisheye(self):
        for field in 120, 180, 230:
            made = v360(compass(1024), f"e:fisheye:h_fov={field}:v_fov={field}", 500, 500)
            save(np.pad(as_bytes(worlds.in_circle(made)), ((20, 10), (150, 90), (0, 0))), "in.png")
            self.assert_compass(self.unwrap("in.png", "--in-fov", field),
                                (1 - np.cos(np.radians(field / 2))) / 2)
            self.assertIn("guessing fisheye", self.said)

    def test_probes(self):
        for layout, options in ("mirror-ball", "e:ball"), ("angular",
                                                           "e:fisheye:h_fov=360:v_fov=360"):
            save(as_bytes(worlds.in_circle(v360(compass(1024), options, 800, 800))), "in.png")
            found = self.unwrap("in.png", "--from", layout)
            self.assertEqual(self.said, "")
            self.assertLess(np.abs(found - compass(512))[:, 48:-48].max(), 5)
            self.assertLess(np.abs(found - compass(512)).max(), 20)  # no black rim at the back

    def test_no_detail_is_moved_by_half_a_pixel(self):
        photo = worlds.photo("forest")
        small = np.asarray(Image.fromarray(photo).resize((256, 128), Image.LANCZOS))
        save(as_bytes(worlds.lens(photo, 512, 360)), "in.png")
        self.assertGreater(luma_psnr(self.unwrap("in.png", "--from", "angular", size=256), small),
                           38)

    def test_a_photo_by_its_field_or_its_focal_length(self):
        """28 mm on 36 x 24 has a diagonal of 75.4 degrees, and so a 4:3 photo is 63.4 across."""
        Image.fromarray(v360(compass(1024), "e:flat:d_fov=75.38", 400, 300)).save("in.png")
        share = np.arcsin(
            np.prod(np.sin(np.arctan(np.array([0.8, 0.6]) * np.tan(np.radians(37.69)))))) / np.pi
        self.assert_refused(1, ["focal length", "--in-fov"], "convert", "in.png", "out.png",
                            "--from", "rectilinear")
        self.assert_compass(self.unwrap("in.png", "--from", "rectilinear", "--in-fov", 63.44),
                            share)
        pictures.tool("exiftool", "-overwrite_original", "-EXIF:FocalLengthIn35mmFormat=28",
                      "in.png")
        self.assert_compass(self.unwrap("in.png", "--from", "rectilinear"), share)

    def test_a_cylinder_by_flags_or_tags(self):
        made = v360(compass(1024),
                    f"e:cylindrical:h_fov=180:v_fov={2 * np.degrees(np.arctan(np.pi / 6))}", 600,
                    200)
        share = np.sin(np.arctan(np.pi / 6)) / 2
        self.assert_compass(
            self.unwrap(save(made, "in.png"), "--from", "cylindrical", "--in-fov", 180), share)
        pictures.png_with_xmp(
            "in.png", Image.fromarray(made),
            pictures.tags_packet(ProjectionType="cylindrical", CroppedAreaImageWidthPixels=600,
                                 CroppedAreaImageHeightPixels=200, FullPanoWidthPixels=1200,
                                 FullPanoHeightPixels=600, CroppedAreaLeftPixels=300,
                                 CroppedAreaTopPixels=200))
        self.assert_compass(self.unwrap("in.png"), share)
        self.assertEqual(self.said, "")
        # With its lowest 50 rows cut off, the horizon is found in each of the three ways.
        share = (np.sin(np.arctan(np.pi / 6)) + np.sin(np.arctan(np.pi / 12))) / 4
        for top, rows, full in (-100, 150, {}), (200, 150, {"FullPanoHeightPixels": 600}), (
                208, 141, {"FullPanoHeightPixels": 600}):
            pictures.png_with_xmp("in.png", Image.fromarray(made[:150]), pictures.tags_packet(
                ProjectionType="cylindrical", CroppedAreaImageWidthPixels=600,
                FullPanoWidthPixels=1200, CroppedAreaLeftPixels=300, CroppedAreaTopPixels=top,
                CroppedAreaImageHeightPixels=rows, **full))
            self.assert_compass(self.unwrap("in.png"), share)

    def test_bad_lens_values(self):
        save(compass(64), "in.png")
        for flags in [
                "fisheye 0", "fisheye -5", "fisheye 361", "fisheye nan", "fisheye 0.5",
                "dual-fisheye 170", "dual-fisheye 300", "rectilinear 180", "angular 200",
                "mirror-ball 180", "cylindrical 400"
        ]:
            layout, field = flags.split()
            with self.subTest(flags):
                self.assert_refused(2, ["--in-fov"], "convert", "in.png", "out.png", "--from",
                                    layout, f"--in-fov={field}")
        self.assertIn("no effect",
                      self.info("in.png", "--from", "equirect", "--in-fov", 90)["notices"])

    def test_the_smallest_pictures(self):
        for size in (1, 1), (2, 1), (2, 9), (14, 3):
            Image.new("RGB", size, (9, 99, 199)).save("in.png")
            for flags in [
                    "fisheye", "angular", "mirror-ball", "rectilinear --in-fov 179",
                    "cylindrical --in-fov 360"
            ] + ["dual-fisheye"] * (size[0] > 1):
                with self.subTest(size=size, flags=flags):
                    found = self.unwrap("in.png", "--from", *flags.split(), size=16)
                    self.assertEqual(found[4, 8, :3].tolist(), [9, 99, 199])


class TwoLenses(Placed):
    def test_the_lenses_lie_as_in_v360_once_the_front_is_on_the_left(self):
        made = v360(compass(1024), "e:dfisheye:h_fov=190:v_fov=190", 800, 400)
        save(np.hstack([as_bytes(worlds.in_circle(half)) for half in np.hsplit(made, 2)[::-1]]),
             "in.png")
        self.assert_compass(self.unwrap("in.png", "--in-fov", 190), 1)

    def test_a_tilted_pair_is_3_db_better_than_with_v360(self):
        """v360 is told the true field, and we are told nothing."""
        for name in worlds.names():
            photo = worlds.photo(name)
            pair = as_bytes(worlds.two_lenses(photo, 512, 195, 1.02, (0.8, -1.2, 1.5)))
            ours = luma_psnr(self.unwrap(save(pair, "in.png"), size=1024), photo)
            theirs = luma_psnr(
                v360(np.roll(pair, 512, 1), f"dfisheye:e:ih_fov={195 / 1.02}:iv_fov={195 / 1.02}",
                     1024, 512) * 1.0, photo)
            print(f"{name}: {ours:.1f} dB, and v360 {theirs:.1f}")
            self.assertGreater(ours, theirs + 3, name)
            self.assertAlmostEqual(self.info("in.png")["in_fov"], 195, delta=1.5)

    def test_exposure_and_a_dark_rim_are_evened_out(self):
        photo = worlds.photo("courtyard") * 0.8
        save(as_bytes(worlds.two_lenses(photo, 512, 200, 0.98, (1, 0, -1), gain=1.1, falloff=0.4)),
             "in.png")
        ratio = self.unwrap("in.png", size=1024)[128:384].sum(
            (0, 2)).reshape(-1, 16).sum(1) / photo[128:384].sum((0, 2)).reshape(-1, 16).sum(1)
        self.assertLess(np.abs(ratio - 1).max(), 0.04)

    def test_every_path_gives_the_same_sphere(self):
        """A JPEG is first taken for an equirect, and a video is mended in planes."""
        photo = worlds.photo("city") * 0.8
        save(as_bytes(worlds.two_lenses(photo, 512, 195, 1, (2, 1, -1), gain=1.1, falloff=0.2)),
             "in.png")
        expected = self.unwrap("in.png")
        Image.open("in.png").save("in.jpg", quality=97)
        self.run_program("convert", "in.jpg", "out.jpg", "--to", "equirect", "--size", 512,
                         "--quality", 94)
        self.assertGreater(luma_psnr(load("out.jpg"), expected), 38)
        self.assertGreater(luma_psnr(self.unwrap("in.jpg"), expected), 40)
        self.assertEqual(self.said.count("\n"), 1)
        self.run_program("convert", videos.film("in.png", "in.mp4", *videos.BT709), "out.mp4",
                         "--to", "equirect", "--size", 512, "--crf", 4)
        self.assertEqual(videos.probe("out.mp4")["streams"][0]["nb_read_frames"], "3")
        self.assertGreater(luma_psnr(videos.first_frame("out.mp4"), expected), 38)
        self.assertLess(
            np.abs((videos.first_frame("out.mp4") - expected)[:, 128:384].mean((0, 1))).max(), 1.5)
        for threads in 1, 3:
            np.testing.assert_array_equal(self.unwrap("in.png", "--threads", threads), expected)


if __name__ == "__main__":
    unittest.main()
