"""convert --views: many flat views from one read, and the list of their cameras."""
import json
import pathlib
import unittest

import numpy as np

import harness
from pictures import jpeg_with_xmp, read, tags_packet, tool
from scene import compass, ffmpeg, load, save


def listed(path):
    return json.loads(pathlib.Path(path).read_text())["views"]


def seen_by(view):
    """The compass, as a pinhole camera with the listed pose and focal length sees it."""
    x, y = np.meshgrid(np.arange(view["width"]) + 0.5, np.arange(view["height"]) + 0.5)
    centre_x, centre_y = view["principal_point"]
    rays = np.dstack([x - centre_x, centre_y - y, np.full_like(x, -view["focal_length"])])
    rays = rays @ np.transpose(view["rotation"])
    return 127.5 + 120 * rays / np.linalg.norm(rays, axis=-1, keepdims=True)


class Views(harness.ProgramTest):
    def setUp(self):
        super().setUp()
        save(compass(), "in.png")

    def test_a_ring_starts_in_front_and_goes_right(self):
        self.run_program("convert", "in.png", "room_%d.png", "--views", 4, "--size", 33)
        views = listed("room.json")
        self.assertEqual([view["file"] for view in views], [f"room_{i}.png" for i in range(4)])
        for view, ahead in zip(views, [(0, 0, -1), (1, 0, 0), (0, 0, 1), (-1, 0, 0)]):
            np.testing.assert_allclose(load(view["file"])[9, 16], 127.5 + 120 * np.array(ahead),
                                       atol=1.5)

    def test_the_list_describes_the_pictures(self):
        pathlib.Path("poses.txt").write_text("# yaw pitch roll\n20 -35\n\n-100.5 60 25\n")
        self.run_program("convert", "in.png", "%03d.png", "--views", "poses.txt", "--size", "40x30",
                         "--fov", 70, "--yaw", 5)
        views = listed("views.json")
        self.assertEqual([(one["file"], one["yaw"], one["pitch"], one["roll"]) for one in views],
                         [("000.png", 25, -35, 0), ("001.png", -95.5, 60, 25)])
        for view in views:
            np.testing.assert_allclose(load(view["file"]), seen_by(view), atol=1.3)

    def test_a_spreadsheet_names_its_columns(self):
        pathlib.Path("poses.csv").write_text("Name;Pitch;Yaw\nup;12,5;3\n", encoding="utf-16")
        self.run_program("convert", "in.png", "%d_a.png", "--views", "poses.csv", "--size", 8)
        self.assertEqual([listed("a.json")[0][key] for key in ("yaw", "pitch", "roll")],
                         [3, 12.5, 0])

    def test_each_is_the_file_that_a_run_of_its_own_makes(self):
        """So it has the same EXIF too."""
        noise = np.random.default_rng(1).integers(0, 60, (128, 256, 3), np.uint8)
        save(compass() // 2 + noise, "in.jpg")
        save(np.vstack([compass(), compass() // 2]), "pair.png")
        for source, *flags in [("in.jpg", "--size=96"), ("in.jpg", "--size=32"),
                               ("in.png", "--size=32", "--linear-light"),
                               ("pair.png", "--size=32", "--stereo=top-bottom", "--eye=both"),
                               ("in.png", "--size=48", "--from=dual-fisheye", "--in-fov=190")]:
            flags += ["--pitch=10", "--fov=80"]
            self.run_program("convert", source, "v%d.jpg", "--views=3", *flags)
            for i in 0, 2:
                self.run_program("convert", source, "one.jpg", "--to=rectilinear", "--yaw", 120 * i,
                                 *flags)
                self.assertEqual(read(f"v{i}.jpg"), read("one.jpg"), (source, flags, i))

    def test_each_has_its_focal_length_and_bearing(self):
        source = tags_packet(ProjectionType="equirectangular", PoseHeadingDegrees=300)
        self.run_program("convert", jpeg_with_xmp("in.jpg", source), "v%d.jpg", "--views=4",
                         "--size=40x30")
        for view, bearing in zip(listed("v.json"), [300, 30, 120, 210], strict=True):
            tags = json.loads(tool("exiftool", "-json", "-n", view["file"]))[0]
            self.assertAlmostEqual(tags["GPSImgDirection"], bearing, 2)
            self.assertAlmostEqual(tags["FocalLengthIn35mmFormat"], 17.5, delta=0.6)

    def test_a_video_becomes_a_video_for_each_view(self):
        ffmpeg("-loop", 1, "-i", "in.png", "-vf", "scroll=h=0.1", "-frames", 3, "-pix_fmt",
               "yuv420p", "in.y4m")
        flags = ["--from=equirect", "--size=30"]
        self.run_program("convert", "-", "v%d.y4m", "--views=3", *flags, stdin=read("in.y4m"))
        for i in range(3):
            self.run_program("convert", "in.y4m", "one.y4m", "--to=rectilinear", "--yaw", 120 * i,
                             *flags)
            self.assertEqual(read(f"v{i}.y4m"), read("one.y4m"))
        self.assertEqual(listed("v.json")[2]["height"], 18)  # rounded up for the chroma
        self.assert_refused(2, ["64"], "convert", "in.y4m", "w%d.y4m", "--views=65", *flags)

    def test_each_mp4_has_the_sound(self):
        ffmpeg("-loop", 1, "-i", "in.png", "-f", "lavfi", "-i", "sine", "-t", 0.2, "-pix_fmt",
               "yuv420p", "in.mp4")
        self.run_program("convert", "in.mp4", "v%d.mp4", "--views=2", "--size=64",
                         "--from=equirect")
        for name in "v0.mp4", "v1.mp4":
            self.assertEqual(len(ffmpeg("-i", name, "-f", "rawvideo", "-")), 5 * 64 * 36 * 3 // 2)
            self.assertEqual(*(ffmpeg("-i", each, "-vn", "-c", "copy", "-f", "adts", "-")
                               for each in (name, "in.mp4")))

    def test_a_batch_resumes(self):
        odd = save(compass(), 'a "%d\\.png')
        batch = ["convert", "in.png", odd, "--out-dir=out", "--views=2", "--size=16"]
        self.run_program(*batch)
        self.assertEqual(listed('out/a "%d\\.json')[1]["file"], 'a "%d\\_1.png')
        self.assertEqual(len(harness.files(self.folder, "out/*")), 6)
        for lost in "out/in_1.png", "out/in.json":
            pathlib.Path(lost).unlink()
            self.assertIn("1 converted, 1 skipped",
                          self.run_program(*batch, "--skip-existing").stderr)

    def test_refusals(self):
        def refused(status, words, views, *flags, output="v%d.png"):
            self.assert_refused(status, words, "convert", "in.png", output, "--views", views,
                                *flags)
        for count in "0", "2.5", "1001":
            refused(2, ["--views", count], count)
        refused(2, ["%d"], 2, output="v.png")
        refused(2, ["--to"], 2, "--to=eac")
        refused(1, ["gone.txt"], "gone.txt")
        refused(1, ["folder"], 2, output="gone/v%d.png")
        for text, words in [("", ["no view"]), ("1 2\n3\n", ["line 2", "pitch"]),
                            ("1 2 3 4\n", ["line 1"]), ("1 2 x\n", ["roll"]),
                            ("0 0\n" * 1001, ["1000"])]:
            pathlib.Path("bad.txt").write_text(text)
            refused(1, ["bad.txt", *words], "bad.txt")
        self.assert_refused(2, ["input"], "convert", save(compass(), "v1.png"), "v%d.png",
                            "--views=2")
        self.assert_refused(2, ["in.json"], "convert", "in.png", save(compass(), "in.jpg"),
                            "--out-dir=out", "--views=2")
        self.assert_refused(2, ["input"], "convert", "in.png", save(compass(), "in_1.png"),
                            "--out-dir=.", "--views=2")


if __name__ == "__main__":
    unittest.main()
