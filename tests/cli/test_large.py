"""Pictures so large that their rows are consumed as they come, or decoded on several threads."""
import pathlib
import re
import unittest

import numpy as np

import harness
import worlds
from pictures import oiio, read, tool, write
from scene import compass, load_radiance, row_weights, save, save_radiance

WIDTH = 2944  # as float, it is just over what is held whole


def sky():
    light = (compass(WIDTH // 8) / 255.0).repeat(8, 0).repeat(8, 1)
    light[500:502, 700:702] = 30000
    return light


class Consumed(harness.ProgramTest):
    def square(self, source, *flags):
        result = self.run_program("convert", source, "out.hdr", "--size", 128, *flags)
        return load_radiance("out.hdr"), result.stderr

    def test_radiance_and_openexr_match_a_picture_that_is_held_whole(self):
        save_radiance(sky(), "in.hdr")
        oiio("in.hdr", "-d", "half", "--compression", "zips", "-o", "in.exr", "-d", "float",
             "--compression", "none", "-o", "in.tif")
        for flags in ["--pitch=40"], ["--filter=linear"]:
            whole = self.square("in.tif", *flags)[0]
            for source, threads in ("in.hdr", 1), ("in.exr", 3):
                np.testing.assert_allclose(self.square(source, "--threads", threads, *flags)[0],
                                           whole, rtol=0.02, atol=0.01)
        energy = sky().mean((1, 2)) @ row_weights(WIDTH // 2)
        self.assertAlmostEqual(self.square("in.hdr")[0].mean() / energy, 1, delta=0.01)
        write("cut.hdr", read("in.hdr")[:-100000])
        pathlib.Path("out.hdr").unlink()
        self.assert_refused(1, ["cut.hdr", "truncated"], "convert", "cut.hdr", "out.hdr",
                            "--size=64")

    def test_faults_and_transparency_are_found_in_the_last_rows(self):
        size, bottom = f"{WIDTH}x{WIDTH // 2}", WIDTH // 2 - 1
        oiio("--pattern", "constant:color=1,1,1,1", size, 4, "-d", "half", "-o", "plain.exr",
             "--fill:color=0.5,0.5,0.5,0.5", f"{WIDTH}x1+0+{bottom}",
             "--fill:color=1e9,1,1,1", f"1x1+9+{bottom - 200}", "-o", "odd.exr")
        self.assertEqual(self.square("plain.exr")[1], "")
        square, notices = self.square("odd.exr")
        self.assertIn("1 samples were NaN or infinite", notices)
        self.assertIn("no transparency", notices)
        np.testing.assert_allclose(square, 1, atol=0.02)

    def test_what_proves_to_be_no_equirect_is_read_again(self):
        photo = save(worlds.photo("courtyard")[:, 256:768].copy(), "half.png")
        oiio(photo, "--resample", f"{WIDTH // 2}x{WIDTH // 2}", "--dup", "--mosaic", "2x1",
             "-d", "half", "--compression", "none", "-o", "pair.exr", "-o", "pair.tif")
        (late, notices), (early, expected) = self.square("pair.exr"), self.square("pair.tif")
        self.assertIn("side-by-side", notices)
        self.assertEqual(re.findall(r"pair.exr: (.*)", notices),
                         re.findall(r"pair.tif: (.*)", expected))
        np.testing.assert_allclose(late, early, rtol=0.02, atol=0.01)


class RestartMarkers(harness.ProgramTest):
    def setUp(self):
        super().setUp()
        noise = np.random.default_rng(1).integers(0, 60, (900, 1800, 3), np.uint8)
        save(compass(1800) // 2 + noise, "in.ppm")

    def convert(self, output, threads, **options):
        return self.run_program("convert", "in.jpg", output, "--from=equirect", "--to=equirect",
                                "--threads", threads, **options)

    def test_threads_change_no_bit(self):
        for sampling, interval, output in [("2x2", "1", "out.jpg"), ("2x2", "7B", "out.jpg"),
                                           ("2x1", "3", "out.tif"), ("1x1", "2B", "out.tif")]:
            write("in.jpg", tool("cjpeg", "-sample", sampling, "-restart", interval, "in.ppm"))
            results = []
            for threads in 1, 3:
                self.convert(output, threads)
                results.append(read(output))
            self.assertTrue(results[0] == results[1], (sampling, interval))

    def test_damage_is_reported_as_on_one_thread(self):
        whole = tool("cjpeg", "-restart", 1, "in.ppm")
        marker = whole.rindex(b"\xff\xd3", 0, -5000)
        for data in [whole[:marker], whole[:marker] + whole[marker + 2:],
                     whole[:marker - 300] + whole[marker:],
                     whole[:marker] + bytes(range(1, 99)) + whole[marker:]]:
            write("in.jpg", data)
            one, three = (self.convert("out.jpg", threads, status=None) for threads in (1, 3))
            self.assertNotEqual(one.stderr, "")
            self.assertEqual((one.returncode, one.stderr), (three.returncode, three.stderr))


if __name__ == "__main__":
    unittest.main()
