"""Other programs read back what quincunx writes."""
import os
import shutil
import unittest

import numpy as np
from PIL import Image, JpegImagePlugin

from harness import BUILD, PROGRAM, SANITIZED, SOURCE
from pictures import (WRITTEN, ImageTest, as_image, decode, float_tiff, oiio, read, smooth, tool,
                      write)


def ffmpeg_pixels(path, width=64, height=32):
    data = tool("ffmpeg", "-v", "error", "-i", path, "-f", "rawvideo", "-pix_fmt", "rgb48le", "-")
    return np.frombuffer(data, "<u2").reshape(height, width, 3) / 65535


class Samples(ImageTest):
    def test_lossless_formats_keep_every_channel_count_and_depth(self):
        for channels, depth in (1, "uint16"), (2, "uint8"), (3, "uint8"), (4, "uint16"):
            oiio(float_tiff("exact.tif", smooth(channels=channels)), "-d", depth, "-o", "in.tif")
            expected = decode("in.tif")
            for name in "out.png", "out.tif":
                with self.subTest(name=name, channels=channels):
                    self.copy("in.tif", name)
                    self.assert_close(decode(name), expected, 0)

    def test_lossy_formats(self):
        as_image(smooth()).save("in.png")
        for name in "out.jpg", "out.webp", "out.avif":
            with self.subTest(name):
                self.copy("in.png", name)
                self.assertLess(np.abs(ffmpeg_pixels(name) - smooth()).mean(), 3 / 255)

    def test_quality_100_is_lossless_in_webp_and_avif(self):
        for channels in 2, 4:
            image = as_image(smooth(channels=channels))
            image.save("in.png")
            self.copy("in.png", "out.webp", "--quality", 100)
            self.copy("in.png", "out.avif", "--quality", 100)
            tool("avifdec", "out.avif", "avif.png")
            for name in "out.webp", "avif.png":
                with Image.open(name) as result:
                    self.assertEqual(result.tobytes(), image.convert("RGBA").tobytes())

    def test_avif_says_that_it_has_twelve_bits(self):
        oiio(float_tiff("exact.tif", smooth()), "-d", "uint16", "-o", "in.png")
        self.assertIn("12 bits", self.copy("in.png", "out.avif", "--quality", 100))
        self.assert_close(ffmpeg_pixels("out.avif"), smooth(), 1 / 4095)

    def test_jpeg_chroma_follows_the_quality(self):
        as_image(smooth()).save("in.png")
        for quality, sampling in (90, 0), (89, 2):
            self.copy("in.png", "out.jpg", "--quality", quality)
            with Image.open("out.jpg") as image:
                self.assertEqual(JpegImagePlugin.get_sampling(image), sampling)

    def test_float_keeps_a_sun_and_negative_values(self):
        values = smooth(40, 300) - 0.3
        values[5, 5] = 222000
        for name in "out.exr", "out.tif":
            self.assertEqual(self.copy(float_tiff("in.tif", values), name), "")
            np.testing.assert_allclose(decode(name), values, 1e-7, 1e-7)

    def test_half_clips_with_a_notice(self):
        values = smooth()
        values[5, 5] = 222000, 65504, -1e6
        for name in "out.exr", "out.tif":
            notices = self.copy(float_tiff("in.tif", values), name, "--depth", "half")
            self.assertIn(f"{name}: 2 samples were clipped to 65504", notices)
            self.assert_close(decode(name), values.clip(-65504, 65504).astype(np.float16), 1e-8)

    def test_exr_is_premultiplied(self):
        values = smooth(channels=4)
        self.copy(float_tiff("in.tif", values), "out.exr")
        self.assert_close(decode("out.exr")[..., :3], values[..., :3] * values[..., 3:], 1e-6)

    def test_radiance_rounds_without_bias_and_counts_negatives(self):
        for width in 5, 300:
            values = np.exp(smooth(width, 40) * 3 + np.linspace(-3, 12, 40)[:, None, None])
            values[0, 0, :2], values[7] = -1, 0.5
            self.assertIn("2 negative samples", self.copy(float_tiff("in.tif", values), "out.hdr"))
            errors = (decode("out.hdr") - values.clip(0)) / values.max(2, keepdims=True)
            self.assertLessEqual(np.abs(errors).max(), 1 / 255)
            self.assertLess(abs(errors.mean()), 2e-4)


class Files(ImageTest):
    def test_the_same_for_any_thread_count_and_down_a_pipe(self):
        with Image.open(SOURCE / "assets" / "sample.jpg") as sample:
            sample.resize((1536, 768)).save("large.png", compress_level=1)
            sample.resize((512, 256)).save("small.png")
        for extension in WRITTEN:
            with self.subTest(extension):
                source = "large.png" if extension in ("png", "jpg", "hdr") else "small.png"
                self.copy(source, f"one.{extension}", "--threads", 1)
                piped = self.run_program("convert", "-", "-", "--format", extension, "--threads", 3,
                                         "--to", "equirect", "--filter", "nearest",
                                         stdin=read(source))
                self.assertEqual(piped.stdout, read(f"one.{extension}"))
                self.run_program("convert", "-", "back.jpg", "--size", 32, stdin=piped.stdout)
        with Image.open("one.png") as result, Image.open("large.png") as source:
            self.assertEqual(result.tobytes(), source.tobytes())

    def test_png_is_no_larger_than_ffmpegs_by_a_tenth(self):
        for source in "sample.jpg", "chart.png":
            with self.subTest(source):
                self.run_program("convert", SOURCE / "assets" / source, "ours.png")
                tool("ffmpeg", "-v", "error", "-y", "-i", "ours.png", "theirs.png")
                self.assertLessEqual(os.path.getsize("ours.png"),
                                     1.1 * os.path.getsize("theirs.png"))

    def test_odd_paths(self):
        as_image(smooth()).save("in.png")
        os.mkdir("my 100%s föl.der")
        for name in "é %d %n.TIFF", "a%s.Exr", "x" * 251 + ".jpg", os.fsdecode(b"\xff\xfe.webp"):
            path = f"my 100%s föl.der/{name}"
            self.copy("in.png", path)
            self.assertEqual(self.info(path)["width"], 64)


class Codecs(ImageTest):
    def test_the_program_links_to_no_heavy_library(self):
        needed = tool("ldd", PROGRAM).decode()
        for name in ["tiff", "OpenEXR", "webp", "avif"] + ([] if SANITIZED else ["stdc++"]):
            self.assertNotIn(name, needed)

    def test_an_installed_program_finds_them_and_names_a_missing_one(self):
        as_image(smooth()).save("in.webp")
        tool("cmake", "--install", BUILD / "src" / "media", "--prefix", self.folder / "a prefix")
        os.mkdir("a prefix/bin")
        os.symlink(shutil.copy(PROGRAM, "a prefix/bin"), "link")
        self.run_program("convert", "in.webp", "out.tif", executable="./link")
        for name in "webp", "tiff":
            next(self.folder.glob(f"a prefix/**/{name}.so")).unlink()
        self.assert_refused(1, ["in.webp", "WebP", "libwebp-dev"], "info", "in.webp",
                            executable="./link")
        as_image(smooth()).save("in.png")
        self.assert_refused(1, ["new.tif", "TIFF", "libtiff-dev"], "convert", "in.png", "new.tif",
                            executable="./link")
        write(next(self.folder.glob("a prefix/**/avif.so")), b"not a library")
        self.assert_refused(1, ["cannot load the AVIF codec"], "convert", "in.png", "new.avif",
                            executable="./link")


if __name__ == "__main__":
    unittest.main()
