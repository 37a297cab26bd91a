"""convert on one still picture: defaults, flags and streams."""
import io
import os
import subprocess
import threading
import unittest

import numpy as np
from PIL import Image

import harness
from scene import compass, ffmpeg, load, load_radiance, save, save_radiance

FILTERS = ["nearest", "linear", "cubic", "lanczos", "area"]


def reference_directions():
    """The reference points, as texture points and as directions."""
    lon, lat, x, y = np.loadtxt(harness.SOURCE / "tests/data/quincunx.csv", delimiter=",",
                                skiprows=1).T
    lon, lat = np.radians(lon), np.radians(lat)
    dirs = np.stack([np.cos(lat) * np.sin(lon), np.sin(lat), -np.cos(lat) * np.cos(lon)], -1)
    return (x + 1) / 2, (1 - y) / 2, dirs


class Convert(harness.ProgramTest):
    def setUp(self):
        super().setUp()
        save(compass(512), "in.png")

    def assert_is_compass_square(self, path, tolerance):
        square = load(path)[..., :3]
        u, v, dirs = reference_directions()
        found = square[(v * len(square)).astype(int), (u * len(square)).astype(int)]
        self.assertLessEqual(np.abs(found - 127.5 - 120 * dirs).max(), tolerance, path)

    def test_the_square_has_each_reference_point_in_its_place(self):
        for backend in ["cpu", "gpu"]:
            for name in FILTERS:
                self.run_program("convert", "in.png", "out.png", "--filter", name,
                                 f"--backend={backend}")
                self.assert_is_compass_square("out.png", 3)

    def test_jpeg_planes_agree_with_the_rgb_path(self):
        save(compass(512), "in.jpg", quality=98, subsampling="4:2:0")
        for size in [304, 150, 151, 32]:
            self.run_program("convert", "in.jpg", "out.jpg", "--size", size, "--quality", 94)
            self.run_program("convert", "in.png", "out.png", "--size", size)
            self.assertLess(np.abs(load("out.jpg") - load("out.png")).mean(), 1 + 64 / size)

    def test_default_layouts_and_sizes(self):
        for arguments, size in [(["in.png"], (304, 304)), (["0.png"], (512, 256)),
                                (["0.png", "--to", "quincunx"], (304, 304)),
                                (["in.png", "--to", "rectilinear"], (1920, 1080)),
                                (["in.png", "--to=rectilinear", "--size=320"], (320, 180)),
                                (["in.png", "--to", "stereographic", "--size", 90], (90, 90)),
                                (["in.png", "--to", "equirect", "--size", "100x70"], (100, 70))]:
            output = "1.png" if os.path.exists("0.png") else "0.png"
            result = self.run_program("convert", *arguments, output)
            self.assertEqual((result.stdout, result.stderr), (b"", ""))
            self.assertEqual(load(output).shape[1::-1], size)

    def test_sixteen_bits_and_alpha_survive(self):
        pixel = np.array([0x1234, 0x8001, 0xfffe, 0x7001], ">u2")
        ffmpeg("-f", "rawvideo", "-pix_fmt", "rgba64be", "-s", "64x32", "-i", "-", "deep.png",
               stdin=pixel.tobytes() * 64 * 32)
        for backend in ["cpu", "gpu"]:
            self.run_program("convert", "deep.png", "out.png", "--backend", backend)
            raw = ffmpeg("-i", "out.png", "-f", "rawvideo", "-pix_fmt", "rgba64be", "-")
            self.assertEqual(raw, pixel.tobytes() * 48 * 48)

    def test_transparency_over_a_background(self):
        save(np.full((32, 64, 4), [200, 100, 0, 51], np.uint8), "clear.png")
        result = self.run_program("convert", "clear.png", "out.jpg")
        self.assertIn("--background", result.stderr)
        np.testing.assert_allclose(load("out.jpg")[9, 9], [40, 20, 0], atol=2)
        self.run_program("convert", "clear.png", "out.png", "--background", "#0000ff")
        np.testing.assert_array_equal(load("out.png")[9, 9], [40, 20, 204])
        save(np.full((32, 64, 4), 255, np.uint8), "opaque.png")
        self.assertEqual(self.run_program("convert", "opaque.png", "out.jpg").stderr, "")

    def test_a_partial_panorama_is_placed_by_its_span(self):
        save(compass(720)[120:220, 420:620], "part.jpg", quality=98)
        place = ["--span", "100@80,5", "--to", "equirect", "--size", 720]
        self.run_program("convert", "part.jpg", "out.png", *place)
        out = load("out.png")
        self.assertAlmostEqual(out[..., 3].sum() / 255, 100 * 200, delta=10)
        self.assertLess(np.abs(out[..., :3] - compass(720))[122:218, 422:618].max(), 5)
        self.run_program("convert", "part.jpg", "out.jpg", *place, "--background", "c04020")
        np.testing.assert_allclose(load("out.jpg")[300, 100], [0xc0, 0x40, 0x20], atol=2)

    def test_float_is_tone_mapped_and_the_background_is_not(self):
        save_radiance(np.full((32, 64, 3), 0.125), "grey.hdr")
        self.run_program("convert", "grey.hdr", "out.png", "--exposure", 2, "--depth", 8,
                         "--span", "180x90", "--background", "white", "--to", "equirect")
        out = load("out.png")
        np.testing.assert_allclose(out[32, 64], 188, atol=1)  # 0.5 in sRGB
        np.testing.assert_array_equal(out[0, 0], 255)

    def test_srgb_becomes_linear_in_a_float_file(self):
        save(np.full((32, 64, 3), 188, np.uint8), "grey.png")
        for flags in [[], ["--linear-light"]]:
            self.run_program("convert", "grey.png", "out.hdr", *flags)
            np.testing.assert_allclose(load_radiance("out.hdr"), 0.503, atol=0.004)

    def test_a_border_holds_the_folded_texels(self):
        self.run_program("convert", "in.png", "plain.png", "--size", 40)
        self.run_program("convert", "in.png", "out.png", "--size", 40, "--border", 3)
        plain = load("plain.png")
        turned = plain[::-1, ::-1]
        edge, middle = np.hstack([plain, turned, plain]), np.hstack([turned, plain, turned])
        tiled = np.vstack([edge, middle, edge])
        np.testing.assert_array_equal(load("out.png"), tiled[37:83, 37:83])

    def test_pipes_and_standard_streams(self):
        self.run_program("convert", "in.png", "out.png")
        data = (self.folder / "in.png").read_bytes()
        result = self.run_program("convert", "-", "-", "--format", "png", stdin=data)
        np.testing.assert_array_equal(np.asarray(Image.open(io.BytesIO(result.stdout))),
                                      load("out.png"))
        os.mkfifo("pipe")
        writer = threading.Thread(target=(self.folder / "pipe").write_bytes, args=[data])
        writer.start()
        self.run_program("convert", "pipe", "piped.png")
        writer.join()
        np.testing.assert_array_equal(load("piped.png"), load("out.png"))

    def test_the_file_is_the_same_for_any_thread_count(self):
        noise = np.random.default_rng(1).integers(0, 256, (400, 800, 3), np.uint8)
        save(noise, "noise.jpg", subsampling="4:2:0")
        for name in ["out.jpg", "out.png", "out.hdr"]:
            files = set()
            for threads in [1, 2, 5]:
                self.run_program("convert", "noise.jpg", name, "--threads", threads)
                files.add((self.folder / name).read_bytes())
            self.assertEqual(len(files), 1, name)

    def test_resampling_during_decoding_waits_for_its_rows(self):
        noise = np.random.default_rng(3).integers(0, 256, (1100, 2200, 3), np.uint8)
        save(noise, "noise.jpg", subsampling="4:2:0", quality=95)
        for flags in [[], ["--pitch", 70, "--size", 900], ["--to", "equirect", "--roll", 180],
                      ["--size", 400], ["--filter", "area"]]:
            self.run_program("convert", "noise.jpg", "after.jpg", "--threads", 1, *flags)
            self.run_program("convert", "noise.jpg", "during.jpg", "--threads", 4, *flags)
            self.assertEqual(*((self.folder / name).read_bytes()
                               for name in ["after.jpg", "during.jpg"]))
        data = (self.folder / "noise.jpg").read_bytes()
        self.assert_refused(1, ["truncated"], "convert", "-", "cut.jpg", "--threads", 4,
                            stdin=data[:len(data) // 2])

    def test_a_jpeg_joined_from_bands_equals_one_made_whole(self):
        noise = np.random.default_rng(4).integers(0, 256, (650, 1300, 3), np.uint8)
        for pixels, quality, subsampling in [(noise, 95, "4:4:4"), (noise, 60, "4:2:0"),
                                             (noise[..., 0], 80, "4:4:4")]:
            self.run_program("convert", save(pixels, "noise.png"), "ours.jpg", "--to", "equirect",
                             "--quality", quality)
            save(pixels, "whole.jpg", quality=quality, subsampling=subsampling)
            np.testing.assert_array_equal(load("ours.jpg"), load("whole.jpg"))

    def test_the_cpu_backend_needs_no_gl_driver(self):
        linked = subprocess.run(["ldd", harness.PROGRAM], capture_output=True, text=True).stdout
        self.assertIn("libc.so", linked)
        self.assertNotRegex(linked, r"lib(E?GL|GLX|OpenGL)\.")
        no_driver = {"__EGL_VENDOR_LIBRARY_FILENAMES": "/nonexistent", "DISPLAY": ""}
        self.run_program("convert", "in.png", "out.png", env=no_driver)
        self.assert_refused(1, ["OpenGL", "--backend cpu"], "convert", "in.png", "gpu.png",
                            "--backend", "gpu", env=no_driver)


if __name__ == "__main__":
    unittest.main()
