"""Y4M video, alone and between two ffmpeg processes."""
import os
import re
import subprocess
import unittest

import numpy as np

import harness
from scene import compass, ffmpeg, load, save
from videos import probe


def y4m(header, frames):
    return b"YUV4MPEG2 " + header + b"\n" + b"".join(b"FRAME\n" + frame for frame in frames)


class Video(harness.ProgramTest):
    def setUp(self):
        super().setUp()
        save(compass(256), "in.png")

    def test_every_sampling_keeps_its_picture_rate_and_range(self):
        self.run_program("convert", "in.png", "still.png", "--yaw", 50)
        for pixels in ["yuv420p", "yuv422p", "yuv444p", "yuv420p10le", "yuv422p10le",
                       "yuv444p10le"]:
            with self.subTest(pixels):
                colour_range = "pc" if "422" in pixels else "tv"
                ffmpeg("-loop", 1, "-r", "30000/1001", "-i", "in.png", "-frames", 3, "-vf",
                       f"scale=out_range={colour_range}", "-pix_fmt", pixels, "-color_range",
                       colour_range, "-strict", -1, "in.y4m")
                self.run_program("convert", "in.y4m", "out.y4m", "--yaw", 50)
                stream = probe("out.y4m")["streams"][0]
                self.assertEqual(
                    [stream[key] for key in ["width", "height", "pix_fmt", "r_frame_rate",
                                             "color_range", "nb_read_frames"]],
                    [160, 160, pixels, "30000/1001", colour_range, "3"])
                ffmpeg("-i", "out.y4m", "-frames", 1, "-sws_flags", "full_chroma_int+accurate_rnd",
                       "-pix_fmt", "rgb24", "frame.png")
                self.assertLess(np.abs(load("frame.png") - load("still.png")).mean(), 1.2)

    def test_frames_stay_in_order_through_pipes(self):
        for count in [1, 2, 7]:
            data = y4m(b"W64 H32 F25:1", [bytes([20 + i]) * 3072 for i in range(count)])
            self.assertEqual(
                self.run_program("convert", "-", "-", stdin=data).stdout,
                y4m(b"W48 H48 F25:1 Ip A1:1 C420jpeg XLayout=quincunx",
                    [bytes([20 + i]) * 3456 for i in range(count)]))

    def test_chroma_keeps_its_siting(self):
        """Turning the sphere over mirrors the columns, so a wrong siting is half a pixel off."""
        for tag, offset in [(b"420jpeg", 0.5), (b"420mpeg2", 0.25)]:
            wave = 128 + 100 * np.sin((np.arange(32) + offset) * 2 * np.pi / 16)
            chroma = np.tile(np.round(wave).astype(np.uint8), 16).tobytes()
            data = y4m(b"W64 H32 F1:1 C" + tag, [bytes(2048) + chroma * 2])
            out = self.run_program("convert", "-", "-", "--to", "equirect", "--roll", 180,
                                   stdin=data).stdout
            self.assertIn(b"C" + tag, out[:80])
            np.testing.assert_allclose(np.frombuffer(out[-32:], np.uint8), 256 - wave, atol=2)

    def test_the_background_is_coded_in_each_range_and_depth(self):
        """BT.601's codes for C04020 and for black, behind a picture that covers only the front."""
        for tags, bits, colour, codes in [
                (b"C420jpeg", 8, "c04020", [101, 95, 186]), (b"C444", 8, "black", [16, 128, 128]),
                (b"C422 XCOLORRANGE=FULL", 8, "c04020", [99, 90, 195]),
                (b"C420p10", 10, "c04020", [403, 380, 746]),
                (b"C444p12", 12, "white", [3760, 2048, 2048])]:
            chroma = 512 if b"420" in tags else 1024 if b"422" in tags else 2048
            kind = np.dtype("<u2" if bits > 8 else "u1")
            frame = np.full(2048 + 2 * chroma, 60, kind).tobytes()
            out = self.run_program("convert", "-", "-", "--to", "equirect", "--size", 64, "--span",
                                   90, "--background", colour,
                                   stdin=y4m(b"W64 H32 F1:1 " + tags, [frame])).stdout
            samples = np.frombuffer(out[-len(frame):], kind)
            np.testing.assert_allclose(samples[[0, 2048, 2048 + chroma]], codes, atol=1)
            self.assertEqual(samples[16 * 64 + 32], 60)

    def test_ten_bits_do_not_overshoot(self):
        stripes = (np.arange(64 * 32 * 3) // 4 % 2 * 1023).astype("<u2").tobytes()
        out = self.run_program("convert", "-", "-", stdin=y4m(b"W64 H32 F1:1 C444p10", [stripes]))
        self.assertEqual(np.frombuffer(out.stdout[-48 * 48 * 6:], "<u2").max(), 1023)

    def test_a_square_goes_back_and_other_layouts_work(self):
        square = self.run_program("convert", "-", "-", stdin=y4m(b"W64 H32 F1:1", [bytes(3072)]))
        for flags, start in [([], b"W64 H32"), (["--to", "rectilinear", "--size", 66], b"W66 H38"),
                             (["--to", "cube-3x2"], b"W96 H64")]:
            result = self.run_program("convert", "-", "-", *flags, stdin=square.stdout)
            self.assertEqual(result.stderr, "")
            self.assertTrue(result.stdout.startswith(b"YUV4MPEG2 " + start), result.stdout[:30])

    def test_the_documented_line_makes_a_square_mp4_with_sound(self):
        ffmpeg("-loop", 1, "-r", 24, "-i", "in.png", "-f", "lavfi", "-i", "sine", "-t", 0.5,
               "-pix_fmt", "yuv420p", "in.mp4")
        manual = (harness.SOURCE / "docs/video.md").read_text()
        line = re.search(r"```sh\n(ffmpeg .*?)```", manual, re.S)[1]
        path = f"{harness.BUILD}:{os.environ['PATH']}"
        subprocess.run(["bash", "-o", "pipefail", "-c", line], check=True, capture_output=True,
                       stdin=subprocess.DEVNULL, env={**os.environ, "PATH": path})
        video, _ = probe("square.mp4")["streams"]
        self.assertEqual([video[key] for key in ["width", "height", "nb_read_frames"]],
                         [160, 160, "12"])
        sounds = [ffmpeg("-i", name, "-vn", "-c", "copy", "-f", "md5", "-")
                  for name in ["in.mp4", "square.mp4"]]
        self.assertEqual(*sounds)

    def test_bad_videos_leave_the_old_output(self):
        (self.folder / "out.y4m").write_bytes(b"old")
        good = y4m(b"W64 H32 F1:1", [bytes(3072)] * 3)
        for data, word in [
                (good[:-1], "frame 3"), (good[:20], "truncated"), (good + b"junk\n", "FRAME"),
                (y4m(b"W64 H32", []), "no frames"), (y4m(b"H32", []), "no size"),
                (y4m(b"W-4 H2", []), "W-4"), (y4m(b"W64 H32 F1", []), "F1"),
                (y4m(b"W64 H32 It", []), "yadif"), (y4m(b"W64 H32 C411", []), "411"),
                (y4m(b"W66 H33", []), "odd"), (y4m(b"W64 H20", [bytes(1920)]), "--from"),
                (y4m(b"W99999999999 H2", []), "W9"), (y4m(b"W200000 H100000", []), "--max-pixels"),
                (y4m(b"W64 H32 XLayout=rectilinear", []), "rectilinear"),
                (y4m(b"X" * 2000, []), "Y4M"), ((self.folder / "in.png").read_bytes(), "still")]:
            with self.subTest(word):
                self.assert_refused(1, ["standard input", word], "convert", "-", "out.y4m",
                                    stdin=data)
        for flags in [["--size", 33], ["--backend", "gpu"], ["--depth", 16]]:
            self.assert_refused(2, [flags[0]], "convert", "-", "out.y4m", *flags, stdin=good)
        self.assert_refused(2, ["--crf"], "convert", "-", "out.y4m", "--crf", 20, stdin=good)
        self.assertEqual((self.folder / "out.y4m").read_bytes(), b"old")

    def test_wide_pixels_count_but_a_stale_aspect_does_not(self):
        for header, size, start in [(b"W160 H90 A9:8", 21600, b"W112 H112"),
                                    (b"W96 H96 A2:1", 13824, b"W112 H112"),
                                    (b"W128 H64 A2:3", 12288, b"W80 H80"),
                                    (b"W64 H64 A7:5", 6144, b"W96 H48")]:
            out = self.run_program("convert", "-", "-", stdin=y4m(header, [bytes(size)])).stdout
            self.assertTrue(out.startswith(b"YUV4MPEG2 " + start), out[:30])

    def test_a_closed_pipe_is_an_error(self):
        (self.folder / "in.y4m").write_bytes(y4m(b"W64 H32 F1:1", [bytes(3072)] * 3))
        reader, writer = os.pipe()
        os.close(reader)
        result = subprocess.run([harness.PROGRAM, "convert", "in.y4m", "-"], stdout=writer,
                                stderr=subprocess.PIPE)
        os.close(writer)
        self.assertEqual(result.returncode, 1)
        self.assertIn(b"Broken pipe", result.stderr)


if __name__ == "__main__":
    unittest.main()
