"""Where a video lies on the sphere: Spherical Video's tags, ours, pixel aspect and rotation."""
import json
import subprocess
import unittest

import numpy as np

import harness
import waves
from scene import compass, equirect_directions, ffmpeg, load, save
from videos import (BT709, box, film, first_frame, probe, set_matrix, side_data, tag_v1, tag_v2,
                    turned_copies)


class VideoTags(harness.ProgramTest):
    def setUp(self):
        super().setUp()
        save(compass(256), "in.png")

    def facts(self, path):
        result = self.run_program("info", path, "--json")
        return {**json.loads(result.stdout), "notices": result.stderr}

    def assert_is_compass(self, path, turn=np.eye(3)):
        """Both as a video and as a still. The scene at direction d is the file's at turn @ d."""
        expected = 127.5 + 120 * equirect_directions(128) @ turn.T
        for output, read in ("whole.mp4", first_frame), ("whole.png", load):
            self.run_program("convert", path, output, "--to", "equirect", "--size", 128)
            self.assertLess(np.abs(read(output) - expected).mean(), 2, output)

    def test_an_equirect_is_marked_and_a_square_has_only_our_tags(self):
        tag_v1(film("in.png", "in.mp4"), PoseHeadingDegrees=100, InitialViewHeadingDegrees=170)
        for extension in "mp4", "mov", "mkv", "webm":
            with self.subTest(extension):
                square, back = f"square.{extension}", f"back.{extension}"
                self.run_program("convert", "in.mp4", square, "--yaw", 30, "--preset", "ultrafast")
                self.run_program("convert", square, back, "--preset", "ultrafast")
                self.assertEqual(side_data(probe(square)["streams"][0]), {})
                self.assertNotRegex((self.folder / square).read_bytes(), b"GSpherical|GPano|sv3d")
                self.assertEqual(
                    side_data(probe(back)["streams"][0])["Spherical Mapping"]["projection"],
                    "equirectangular")
                for path, layout in (square, "quincunx"), (back, "equirect"):
                    facts = self.facts(path)
                    self.assertEqual(
                        [facts["layout"], facts["heading"], facts["view"]["yaw"], facts["notices"]],
                        [layout, 130, 40, ""])
        for path, tag, value in ("square.mp4", "Layout", "quincunx"), ("back.mov", "Spherical",
                                                                       "true"):
            self.assertEqual(
                subprocess.check_output(["exiftool", "-s3", f"-{tag}", path], text=True).strip(),
                value)

    def test_other_layouts_come_back_by_their_tags_and_a_view_has_none(self):
        film("in.png", "in.mp4", *BT709)
        for layout, output in ("eac", "a.mp4"), ("cube-3x2", "b.mkv"), ("collignon", "c.y4m"):
            self.run_program("convert", "in.mp4", output, "--to", layout)
            self.assertEqual(self.facts(output)["layout"], layout)
        self.assert_is_compass("b.mkv")
        self.run_program("convert", "in.mp4", "view.mp4", "--to", "rectilinear", "--size", 128)
        self.assertNotRegex((self.folder / "view.mp4").read_bytes(), b"Spherical|sv3d|Layout")

    def test_a_tagged_video_is_the_whole_sphere_whatever_its_shape(self):
        for tag in tag_v1, tag_v2:
            for size in "192:108", "128:128":
                self.assert_is_compass(
                    tag(film("in.png", "in.mp4", "-vf", f"scale={size},setsar=1")))
        ffmpeg("-i", "in.mp4", "-c", "copy", "in.mkv")
        self.assert_is_compass("in.mkv")

    def test_a_pose_is_levelled(self):
        """Version 2's angles carry the picture's front right, up, and clockwise."""
        tag_v2(film("in.png", "in.mp4"), pose=(40, 25, -15))
        self.assert_is_compass("in.mp4", waves.rotation(40, 25, -15).T)
        tag_v1(film("in.png", "in.mp4"), PosePitchDegrees=25, PoseRollDegrees=-15)
        self.assert_is_compass("in.mp4", waves.rotation(0, 25, -15).T)

    def test_bounds_give_a_span_and_version_2_comes_first(self):
        crop = dict(FullPanoWidthPixels=1024, FullPanoHeightPixels=512, CroppedAreaLeftPixels=512,
                    CroppedAreaTopPixels=128, CroppedAreaImageWidthPixels=256,
                    CroppedAreaImageHeightPixels=128)
        self.assertEqual(self.facts(tag_v1(film("in.png", "in.mp4"), **crop))["span"],
                         dict(width=90, height=45, lon=45, lat=22.5))
        self.assertEqual(self.facts(tag_v2("in.mp4", bounds=(0.25, 0, 0.125, 0.375)))["span"],
                         dict(width=180, height=135, lon=-45, lat=-22.5))

    def test_tagged_stereo_gives_its_left_eye(self):
        eyes = compass(256), np.zeros_like(compass(256))
        for name, picture, tag in [
            ("top-bottom", np.vstack(eyes), lambda path: tag_v2(path, stereo=1)),
            ("side-by-side", np.hstack(eyes), lambda path: tag_v1(path, StereoMode="left-right"))
        ]:
            facts = self.facts(tag(film(save(picture, "pair.png"), "in.mp4")))
            self.assertEqual((facts["stereo"], facts["width"], facts["height"]), (name, 256, 128))
            self.assertIn("left eye", facts["notices"])
            self.assert_is_compass("in.mp4")
        self.assert_is_compass(
            film(save(np.hstack(eyes[::-1]), "pair.png"), "in.mkv", "-metadata:s",
                 "stereo_mode=right_left"))

    def test_a_projection_that_is_not_read_is_refused_by_name(self):
        tag_v2(film("in.png", "in.mp4"), projection=box(b"mshp", bytes(12)))
        self.assert_refused(1, ["mesh", "--from"], "convert", "in.mp4", "out.mp4")
        self.run_program("info", "in.mp4", "--from", "equirect")

    def test_pixel_aspect(self):
        film("in.png", "in.mp4", "-vf", "scale=192:128,setsar=4/3")
        facts = self.facts("in.mp4")
        self.assertEqual((facts["layout"], facts["width"], facts["pixel_aspect"]),
                         ("equirect", 192, 1.333333))
        self.assert_is_compass("in.mp4")

    def test_every_turn_and_mirror_is_undone(self):
        for stored, matrix in turned_copies(compass(256)):
            with self.subTest(matrix):
                set_matrix(film(save(stored, "stored.png"), "in.mp4"), *matrix)
                self.assertEqual([self.facts("in.mp4")[key] for key in ("width", "height")],
                                 [256, 128])
                self.assert_is_compass("in.mp4")

    def test_a_turned_videos_chroma_turns_with_it(self):
        """Stored with its chroma on the left, and turned clockwise, it has that at the top."""
        planes = waves.paint("equirect", 512, 256, (2, 2), (0.5, 0.25))
        ffmpeg("-f", "rawvideo", "-s", "256x512", "-i", "-", "-qp", 0, "in.mp4",
               stdin=waves.pack([np.rot90(plane) for plane in planes]))
        set_matrix("in.mp4", 0, 1, -1, 0)
        self.assertEqual(probe("in.mp4")["streams"][0]["side_data_list"][0]["rotation"], -90)
        out = self.run_program("convert", "in.mp4", "-", "--to", "equirect").stdout
        self.assertIn(b"C420mpeg2", out[:80])
        self.assertLess(
            max(waves.errors(out, waves.paint("equirect", 512, 256, (2, 2), (0.25, 0.5)))), 0.8)


if __name__ == "__main__":
    unittest.main()
