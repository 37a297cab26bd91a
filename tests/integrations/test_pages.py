"""Sets up examples/web, and uses its pages and the viewer in Chromium."""
import json
import shutil
import unittest

import numpy
from PIL import Image

import harness
import pictures
import scene
from compass import CompassTest, read_directions, reflect_in_ball, view_rays
from outside import drive, install_package, save_compass, store_turned

WEB = harness.SOURCE / "examples" / "web"


class PagesTest(CompassTest):
    def setUp(self):
        super().setUp()
        for file in harness.files(WEB, "*.html") + harness.files(WEB, "*.js"):
            shutil.copy(file, ".")
        install_package("three")
        self.make_square("panorama.jpg")

    def assert_view(self, name, fov, yaw, pitch, steps=2):
        with self.subTest(name):
            shown = read_directions(f"shown-{name}.png")
            self.assert_directions(shown, view_rays(shown.shape, fov, yaw, pitch), steps)

    def test_the_viewer_follows_mouse_touch_and_keys(self):
        """The page is 360 pixels wide, so at a field of 90 a pixel is a quarter of a degree."""
        seen = drive("use_viewer.js", "controls")
        self.assert_view("first", 90, 0, 0)
        self.assert_view("dragged", 90, 40, -25)
        self.assert_view("keyed", 90, 45, -30)
        self.assert_view("swiped", 90, 35, -55)
        self.assert_view("pinched", 45, 35, -55)
        self.assert_view("wheeled", 90, 35, -55)
        self.assert_view("restored", 90, 35, -55)
        self.assert_view("home", 90, 0, 0)
        # 60 pixels of drag; then 40 in the last 60 ms glide on for 250 ms' worth.
        self.assertAlmostEqual(seen["glided"], (60 + 40 / 60 * 250) / 4, delta=1)
        self.assertEqual(seen["filled"], "quincunx-viewer")
        self.assertRegex(seen["spoken"], r'application "<b>Lake</b>\. .*arrow keys')

    def test_the_viewer_reads_our_tags(self):
        store_turned(self, "compass.png", "turned.png", HeadingDegrees=100,
                     InitialViewHeadingDegrees=130, InitialViewPitchDegrees=-20,
                     InitialHorizontalFOVDegrees=70)
        names = [f"bordered.{kind}" for kind in ("jpg", "png", "webp", "avif")]
        for name in names:
            self.run_program("convert", "compass.png", name, "--size", 256, "--border", 32,
                             "--quality", 100)
        self.run_program("convert", "compass.png", "rival.png", "--to", "collignon")
        pictures.jpeg_with_xmp("newer.jpg", pictures.tags_packet(
            "urn:x-quincunx:1", Layout="quincunx", Version=2), 32, 32)
        (self.folder / "text.jpg").write_text("not a picture")
        wrong = {"compass.png": "not square.*quincunx convert", "rival.png": "collignon",
                 "newer.jpg": "Update", "text.jpg": "not a picture", "<b>absent.jpg": "404"}
        seen = drive("use_viewer.js", "files", *wrong, "turned.png", *names)
        self.assert_view("turned.png", 70, 30, -20)
        for name in names:
            self.assert_view(name, 90, 0, 0, steps=4)
        for name, words in wrong.items():
            self.assertRegex(seen[name][0], f"{name}.*{words}")
            self.assertEqual(seen[name][1], seen[name][0])

    def test_the_viewer_plays_square_videos(self):
        """The sky turns a quarter in the last frames. Only its tags give a rival away."""
        frames = scene.load("compass.png").astype(numpy.uint8)
        for index in range(6):
            scene.save(numpy.roll(frames, -90 * (index > 2), axis=1), f"frame{index}.png")
        scene.ffmpeg("-r", 10, "-i", "frame%d.png", "-pix_fmt", "yuv420p", "-colorspace", "bt709",
                     "-vf", "scale=out_color_matrix=bt709", "-color_primaries", "bt709",
                     "-color_trc", "iec61966-2-1", "-crf", 0, "equirect.mp4")
        for kind in ("mp4", "webm"):
            self.run_program("convert", "equirect.mp4", f"square.{kind}", "--size", 256, "--crf", 4)
            self.run_program("convert", "equirect.mp4", f"rival.{kind}", "--to", "collignon")
        # Padding puts the MP4's tags, which are at its end, beyond the viewer's first read.
        movie = pictures.read("rival.mp4")
        at, padding = movie.rindex(b"uuid") - 4, 1 << 20
        pictures.write("rival.mp4", movie[:at] + padding.to_bytes(4, "big") + b"free"
                       + bytes(padding - 8) + movie[at:])
        names = ["square.mp4", "square.webm"]
        rivals = ["rival.mp4", "rival.mp4?no-ranges", "rival.webm"]
        seen = drive("use_viewer.js", "files", *names, *rivals, "equirect.mp4")
        for name in rivals:
            self.assertIn("collignon", seen[name][0])
        for name in names:
            self.assert_view(name, 90, 0, 0, steps=5)
            self.assert_view(f"ended-{name}", 90, 90, 0, steps=5)
        self.assertRegex(seen["equirect.mp4"][0], "not square.*quincunx convert")

    def test_the_three_page_shows_the_sky_and_reflects_it(self):
        drive("use_examples.js", "three")
        # The middle of a panorama is +X in three.js.
        x, y, z = numpy.moveaxis(read_directions("shown.png"), -1, 0)
        shown = numpy.dstack([-z, y, x])
        fov = 2 * numpy.degrees(numpy.arctan(numpy.tan(numpy.radians(30)) * 360 / 200))
        rays = view_rays(shown.shape, fov)
        (mirror, left), (_, right) = (reflect_in_ball(rays, numpy.array([x, 0, -5]))
                                      for x in (-1.2, 1.2))
        sky = numpy.minimum(left, right) > 1.05
        # Beside a bright channel, RGB9E5 holds a dark one to 3 steps of sRGB.
        self.assert_directions(shown[sky], rays[sky], steps=4)
        self.assert_directions(shown[left < 0.8], mirror[left < 0.8], steps=4)

    def test_the_converter_makes_files_that_the_program_reads(self):
        save_compass("light.hdr")
        pictures.jpeg_with_xmp("part.jpg", pictures.tags_packet(
            CroppedAreaImageWidthPixels=64, FullPanoWidthPixels=128))
        pictures.png_with_xmp("tilted.png", Image.open("compass.png"), pictures.tags_packet(
            ProjectionType="equirectangular", PosePitchDegrees=30, PoseRollDegrees=-50))
        seen = drive("use_examples.js", "convert", "part.jpg", "light.hdr", "compass.png",
                     "tilted.png")
        self.assertRegex(seen["said"][0], "part of the sphere.*quincunx convert")
        self.assertEqual([url for url in seen["requests"] if not url.startswith("blob:")], [])
        self.assert_view("compass.png", 90, 0, 0, steps=5)

        told = self.run_program("convert", "compass-square.jpg", "back.png", "--size", "360x180")
        self.assertEqual(told.stderr, "")
        self.assert_directions(read_directions("back.png"), read_directions("compass.png"), steps=8)
        self.run_program("convert", "tilted.png", "level.png", "--size", 204)
        self.assert_directions(*map(read_directions, ("tilted-square.jpg", "level.png")), steps=8)
        for name in ("light-square.hdr", "light.ktx2"):
            self.run_program("convert", name, "back.hdr", "--size", "1024x512")
            error = abs(scene.load_radiance("back.hdr") - scene.load_radiance("light.hdr"))
            self.assertLess(error.max(), 0.012)
        baked = json.loads(self.run_program("info", "--json", "compass.ktx2").stdout)
        self.assertEqual((baked["encoding"], len(baked["roughness"])), ("rgb9e5", 6))

    def test_the_example_asks_for_the_three_that_is_tested(self):
        tested, asked = (json.loads((folder / "package.json").read_text())
                         for folder in (harness.SOURCE, WEB))
        self.assertEqual(asked["dependencies"]["three"], tested["devDependencies"]["three"])


if __name__ == "__main__":
    unittest.main()
