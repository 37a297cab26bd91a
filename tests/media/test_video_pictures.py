"""The picture of a video file: codecs, samples, colour tags and times."""
import json
import os
import pty
import subprocess
import time
import unittest

import numpy as np

import harness
import waves
from pictures import decode
from scene import compass, ffmpeg, load, save
from videos import BT709, film, first_frame, probe, side_data

FAST = "--preset", "ultrafast"
COLOUR_KEYS = "pix_fmt", "color_range", "color_space", "color_transfer", "color_primaries"


def picture(path, keys):
    stream = probe(path)["streams"][0]
    return [stream.get(key) for key in keys]


def frames(path):
    return probe(path, "-select_streams", "v", "-show_frames")["frames"]


class Pictures(harness.ProgramTest):
    def setUp(self):
        super().setUp()
        save(compass(256), "in.png")

    def test_every_codec_and_container_gives_the_still_and_goes_back(self):
        self.run_program("convert", "in.png", "still.png", "--yaw", 50)
        for codec, extension, pixels in [
                ("h264", "mp4", "yuv420p"), ("h264", "mov", "yuv422p10le"),
                ("hevc", "mp4", "yuv420p10le"), ("hevc", "mkv", "yuv420p"),
                ("vp9", "webm", "yuv420p10le"), ("vp9", "mp4", "yuv420p"),
                ("av1", "webm", "yuv420p"), ("av1", "mkv", "yuv444p10le")]:
            with self.subTest(codec=codec, extension=extension):
                film("in.png", "in.mkv", *BT709, "-pix_fmt", pixels)
                square, back = f"square.{extension}", f"back.{extension}"
                said = self.run_program("convert", "in.mkv", square, "--codec", codec, "--yaw", 50,
                                        "--crf", 6, *FAST).stderr
                said += self.run_program("convert", square, back, "--yaw", -50, "--crf", 6,
                                         *FAST).stderr
                self.assertEqual(said, "")
                for path, expected in (square, load("still.png")), (back, compass(256)):
                    self.assertEqual(picture(path, ["codec_name", "nb_read_frames", *COLOUR_KEYS]),
                                     [codec, "3", pixels, "tv", "bt709", "bt709", "bt709"])
                    self.assertLess(np.abs(first_frame(path) - expected).mean(), 1.5)

    def test_the_default_codec_is_the_inputs_where_it_fits(self):
        for source, encoder, output, codec, notice in [
                ("in.mov", "prores_ks", "out.mov", "prores", False),
                ("in.mkv", "ffv1", "out.mkv", "ffv1", False),
                ("in.mkv", "ffv1", "out.mp4", "h264", True),
                ("in.avi", "mjpeg", "out.mkv", "h264", True),
                ("in.mp4", "libx264", "out.webm", "vp9", True)]:
            with self.subTest(encoder):
                ffmpeg("-i", "in.png", "-c:v", encoder, source)
                said = self.run_program("convert", source, output).stderr
                self.assertEqual((picture(output, ["codec_name"]), "--codec" in said),
                                 ([codec], notice))
                self.run_program("convert", "in.png", "still.png")
                self.assertLess(np.abs(first_frame(output) - load("still.png")).mean(), 2.5)

    def test_crf_and_preset_reach_the_encoder(self):
        film("in.png", "in.mp4")
        self.run_program("convert", "in.mp4", "out.mp4", "--crf", 31.5, "--preset", "veryfast")
        data = (self.folder / "out.mp4").read_bytes()
        self.assertIn(b"crf=31.5", data)
        self.assertIn(b"subme=2", data)
        for output, *flags in [("bad.mp4", "--preset", "brisk"), ("bad.mp4", "--crf", 60),
                               ("bad.webm", "--codec", "h264"), ("bad.mov", "--codec", "av1"),
                               ("bad.jpg", "--codec", "hevc")]:
            self.assert_refused(2, [output, flags[0]], "convert", "in.mp4", output, *flags)

    def test_chroma_siting_is_used_and_stated(self):
        sites = {"left": (0.25, 0.5), "center": (0.5, 0.5), "topleft": (0.25, 0.25)}
        turn = waves.rotation(25, 50, 160)
        for given, codec, stated in [("left", "h264", "left"), ("center", "h264", "center"),
                                     ("topleft", "hevc", "topleft"), ("center", "vp9", "left")]:
            with self.subTest(given=given, codec=codec):
                ffmpeg("-f", "rawvideo", "-s", "512x256", "-i", "-", "-c:v", "ffv1",
                       "-chroma_sample_location", given, "in.mkv",
                       stdin=waves.pack(waves.paint("equirect", 512, 256, (2, 2), sites[given])))
                self.run_program("convert", "in.mkv", "out.mp4", "--to", "equirect", "--yaw", 25,
                                 "--pitch", 50, "--roll", 160, "--codec", codec, "--crf", 1, *FAST)
                self.assertEqual(picture("out.mp4", ["chroma_location"])[0] or "left", stated)
                planes = waves.paint("equirect", 512, 256, (2, 2), sites[stated], turn)
                found = ffmpeg("-i", "out.mp4", "-f", "rawvideo", "-")
                self.assertLess(max(waves.errors(found, planes)), 1.2)

    def test_hdr_tags_come_through(self):
        film(
            "in.png", "in.mp4", "-c:v", "libx265", "-pix_fmt", "yuv420p10le", "-colorspace",
            "bt2020nc", "-color_primaries", "bt2020", "-color_trc", "smpte2084", "-color_range",
            "pc", "-x265-params", "log-level=none:max-cll=1000,400:master-display="
            "G(13250,34500)B(7500,3000)R(34000,16000)WP(15635,16450)L(10000000,50)")
        for output, codec in ("a.mp4", "hevc"), ("b.mkv", "h264"), ("c.webm", "vp9"), ("d.mp4",
                                                                                       "av1"):
            with self.subTest(output):
                self.run_program("convert", "in.mp4", output, "--codec", codec, *FAST)
                self.assertEqual(picture(output, COLOUR_KEYS), picture("in.mp4", COLOUR_KEYS))
                places = [probe(output)["streams"][0], *frames(output)[:codec in ("hevc", "av1")]]
                for data in map(side_data, places):
                    display = data["Mastering display metadata"]
                    found = [
                        np.divide(*map(int, display[key].split("/"))) for key in [
                            "red_x", "green_y", "blue_x", "white_point_y", "max_luminance",
                            "min_luminance"
                        ]
                    ]
                    np.testing.assert_allclose(found, [0.68, 0.69, 0.15, 0.329, 1000, 0.005],
                                               rtol=0.002)
                    levels = data["Content light level metadata"]
                    self.assertEqual((levels["max_content"], levels["max_average"]), (1000, 400))

    def test_a_variable_rate_keeps_every_time(self):
        def times(path):
            return [float(frame["pts_time"]) for frame in frames(path)]

        ffmpeg("-f", "lavfi", "-i",
               "testsrc2=s=128x64:r=100:d=3,select='not(mod(n*n,7)*mod(n,23))'", "-fps_mode", "vfr",
               "-pix_fmt", "yuv420p", "in.mp4")
        self.assertGreater(np.ptp(np.diff(times("in.mp4"))), 0.04)
        for output, codec in ("a.mp4", "h264"), ("b.mov", "hevc"), ("c.webm", "vp9"), ("d.mkv",
                                                                                       "av1"):
            self.run_program("convert", "in.mp4", output, "--codec", codec, *FAST)
            np.testing.assert_allclose(times(output), times("in.mp4"), atol=1e-4, err_msg=output)
        self.assertIn("timing", self.run_program("convert", "in.mp4", "out.y4m").stderr)

    def test_a_steady_rate_and_length_stay(self):
        keys = "r_frame_rate", "avg_frame_rate", "duration", "nb_frames"
        ffmpeg("-f", "lavfi", "-i", "testsrc2=s=128x64:r=30000/1001", "-frames", 20, "in.y4m")
        ffmpeg("-i", "in.y4m", "in.mp4", "in.mkv")
        for source in "in.y4m", "in.mp4":
            self.run_program("convert", source, "out.mp4")
            self.assertEqual(picture("out.mp4", keys), picture("in.mp4", keys))
        for name in "in.y4m", "in.mp4", "in.mkv":
            facts = json.loads(self.run_program("info", name, "--json").stdout)
            self.assertEqual((facts["frames"], facts["stereo"]), (20, "mono"))
            self.assertAlmostEqual(facts["duration"], 0.667, delta=0.002)

    def test_a_still_is_the_first_frame_in_its_own_colours(self):
        save(np.full((64, 128, 3), [29, 188, 59], np.uint8), "1.png")
        save(np.zeros((64, 128, 3), np.uint8), "2.png")
        full = ["-vf", "scale=out_range=pc", "-color_range", "pc", "-colorspace", "bt470bg"]
        wide = ["-vf", "scale=out_color_matrix=bt2020", "-colorspace", "bt2020nc"]
        for options in BT709, full, wide + ["-pix_fmt", "yuv422p10le"], ["-pix_fmt", "bgr0"], []:
            ffmpeg("-i", "%d.png", "-c:v", "ffv1", "-pix_fmt", "yuv420p", *options, "in.mkv")
            said = self.run_program("convert", "in.mkv", "out.png", "--depth", 8).stderr
            self.assertEqual(("first frame" in said, "BT.601" in said), (True, not options))
            np.testing.assert_allclose(load("out.png")[9, 9], [29, 188, 59], atol=1.5)

    def test_a_still_has_its_chroma_where_the_video_says(self):
        planes = waves.paint("equirect", 512, 256, (2, 2), (0.25, 0.25))
        self.run_program(
            "convert", "-", "out.png", "--to", "equirect",
            stdin=b"YUV4MPEG2 W512 H256 C420paldv XCOLORRANGE=FULL\nFRAME\n" + waves.pack(planes))
        rgb = load("out.png")
        red = 128 + (rgb[..., 0] - rgb @ [0.299, 0.587, 0.114]) / 1.402
        inside = (rgb.min(-1) > 0) & (rgb.max(-1) < 255)
        self.assertLess((red - waves.paint("equirect", 512, 256)[2])[inside].std(), 1.2)

    def test_a_pq_frame_is_light_in_a_float_file(self):
        """Code 723 of 10 limited bits is 1004 cd/m2, and white is 203."""
        ffmpeg("-f", "rawvideo", "-s", "128x64", "-pix_fmt", "yuv420p10le", "-i", "-", "-c:v",
               "ffv1", "-color_trc", "smpte2084", "-colorspace", "bt2020nc", "in.mkv",
               stdin=np.repeat(np.array([723, 723, 512], "<u2"), 4096).tobytes())
        self.run_program("convert", "in.mkv", "out.exr")
        np.testing.assert_allclose(decode("out.exr"), 1004 / 203, rtol=0.003)

    def test_the_background_follows_the_matrix(self):
        film("in.png", "in.mp4", *BT709)
        self.run_program("convert", "in.mp4", "out.mp4", "--span", 90, "--background", "c04020",
                         "--size", 128)
        np.testing.assert_allclose(first_frame("out.mp4")[4, 4], [0xc0, 0x40, 0x20], atol=2)

    def test_pipes_and_batches(self):
        data = (self.folder / film("in.png", "in.mp4")).read_bytes()
        self.assertTrue(
            self.run_program("convert", "-", "-", stdin=data).stdout.startswith(b"YUV4MPEG2 W160"))
        self.run_program("convert", "in.mp4", film("in.png", "clip.avi"), "--out-dir", "all")
        self.assertEqual(sorted(os.listdir("all")), ["clip.mkv", "in.mp4"])
        (self.folder / "piped.mp4").write_bytes(
            self.run_program("convert", "-", "-", "--format", "mp4", stdin=data).stdout)
        np.testing.assert_allclose(first_frame("piped.mp4"), first_frame("all/in.mp4"), atol=6)

    def test_a_terminal_shows_progress_and_the_time_left(self):
        """The output is held up until the bar is due."""
        film("in.png", "in.mp4", frames=60)
        terminal, far_end = pty.openpty()
        self.addCleanup(os.close, terminal)
        with subprocess.Popen([harness.PROGRAM, "convert", "in.mp4", "-"], stdout=subprocess.PIPE,
                              stderr=far_end) as process:
            os.close(far_end)
            process.stdout.read(1)
            time.sleep(0.6)
            process.stdout.read()
        self.assertRegex(os.read(terminal, 65536), rb"\d+% +\d+ frames +\d+:\d\d left")

    def test_bad_videos_leave_the_old_output(self):
        (self.folder / "out.mp4").write_bytes(b"old")
        for name, options in [("a.mp4", []), ("b.mp4", ["-movflags", "faststart"]), ("c.mkv", []),
                              ("d.mp4", ["-movflags", "frag_keyframe+empty_moov"]), ("e.avi", []),
                              ("f.mkv", ["-live", 1]), ("h.mkv", ["-c:v", "ffv1", "-level", 3]),
                              ("g.webm", ["-deadline", "realtime"])]:
            ffmpeg("-f", "lavfi", "-i", "testsrc2=s=256x128:d=2", "-g", 10, *options, name)
            whole = (self.folder / name).read_bytes()
            half = len(whole) // 2
            for kind, data in [("cut", whole[:half]), ("cut late", whole[:len(whole) * 9 // 10]),
                               ("zeroed", whole[:half] + bytes(4096) + whole[half + 4096:])]:
                with self.subTest(name=name, kind=kind):
                    (self.folder / name).write_bytes(data)
                    self.assert_refused(1, [name, "truncated"], "convert", name, "out.mp4", *FAST)
        ffmpeg("-f", "lavfi", "-i", "sine=d=0.2", "sound.mp4")
        film("in.png", "fields.mp4", "-flags", "+ildct")
        for name, word in ("sound.mp4", "no picture"), ("fields.mp4", "yadif"), ("in.png", "still"):
            self.assert_refused(1, [name, word], "convert", name, "out.mp4")
        self.assertEqual((self.folder / "out.mp4").read_bytes(), b"old")
        self.assert_refused(2, ["also an input"], "convert", film("in.png", "in.mp4"), "in.mp4")

    def test_a_clip_cut_from_a_longer_one_is_not_damaged(self):
        ffmpeg("-f", "lavfi", "-i", "testsrc2=s=128x64:d=2", "-g", 10, "-x264-params", "open-gop=1",
               "long.mp4")
        ffmpeg("-ss", 0.9, "-i", "long.mp4", "-c", "copy", "in.mp4")
        self.run_program("convert", "in.mp4", "out.y4m", "--to", "equirect")
        self.assertEqual(*(ffmpeg("-i", path, "-fps_mode", "passthrough", "-f", "rawvideo", "-")
                           for path in ("in.mp4", "out.y4m")))
        self.assertEqual(
            json.loads(self.run_program("info", "in.mp4", "--json").stdout)["frames"],
            len(frames("in.mp4")))

    def test_a_full_disk_is_an_error(self):
        film("in.png", "in.mp4")
        self.assert_refused(1, ["No space"], "convert", "in.mp4", "/dev/full", "--format", "mkv")

    def test_a_jpeg_job_does_not_load_the_libraries(self):
        def loads_them(*paths):
            return "libavcodec" in self.run_program("convert", *paths,
                                                    env={"LD_DEBUG": "files"}).stderr

        self.assertFalse(loads_them("in.png", "out.jpg"))
        self.assertTrue(loads_them(film("in.png", "in.mp4"), "out.jpg"))


if __name__ == "__main__":
    unittest.main()
