"""Each kind of colour description, to each output and to the viewer, gives the same colour."""
import struct
import unittest
import zlib

import numpy as np
from PIL import Image

from colours import (ACESCG, ADOBE, BT2020, CURVES, P3, SRGB, by_codes, by_profile, flat_png,
                     grey_profile, in_srgb, linear_to_srgb, rgb_profile, shown_by, table_profile)
from pictures import WRITTEN, ImageTest, float_tiff, oiio, read, tool, write

SIGNAL = np.array([140, 115, 90]) / 255  # in sRGB's gamut, and below any tone curve's knee
BRIGHT = np.array([0.8, 0.77, 0.74])  # beyond white in PQ and in HLG


def iccp(icc):
    return b"iCCP", b"a\0\0" + zlib.compress(icc, 0)  # libpng takes a short chunk for a bad one


def gama(gamma):
    return b"gAMA", struct.pack(">I", round(100000 / gamma))


def chrm(xy):
    return b"cHRM", struct.pack(">8I", *(round(100000 * value) for value in xy[6:] + xy[:6]))


def cicp(primaries, curve, full=1):
    return b"cICP", bytes([primaries, curve, 0, full])


def avif(name, signal, primaries, curve, *flags):
    write("source.png", flat_png(signal, bits=16))
    tool("avifenc", "-d", 12, "--min", 0, "--max", 0, "--cicp", f"{primaries}/{curve}/0", "-s", 10,
         *flags, "source.png", name)
    return name


def radiance(name, pixel, *lines):
    return write(name, "\n".join(["#?RADIANCE", *lines, "", "-Y 2 +X 4\n"]).encode()
                 + bytes(pixel) * 8)


def video(name, primaries, curve):
    write("source.png", flat_png(SIGNAL, bits=16))
    tool("ffmpeg", "-y", "-i", "source.png", "-vf", "scale=out_color_matrix=bt709", "-pix_fmt",
         "yuv444p12", "-colorspace", 1, "-color_primaries", primaries, "-color_trc", curve,
         "-color_range", "tv", "-c:v", "ffv1", name)
    return name


def ordinary_sources():
    """Yields each file's name and its colour."""
    uneven, adobe = rgb_profile(P3, [1.8, 2.0, 2.4]), in_srgb(SIGNAL ** (563 / 256), ADOBE)
    for name, signal, chunks, colour in [
            ("profile", SIGNAL, [iccp(uneven), gama(1)], by_profile(SIGNAL, uneven)),
            ("table", SIGNAL, [iccp(table_profile(P3))], by_profile(SIGNAL, table_profile(P3))),
            ("grey", SIGNAL[:1], [iccp(grey_profile(1.5))], SIGNAL[:1] ** 1.5),
            ("gamma", SIGNAL, [gama(1)], SIGNAL),
            ("grey-gamma", SIGNAL[:1], [gama(3)], SIGNAL[:1] ** 3),
            ("chrm", SIGNAL, [gama(2.2), chrm(ADOBE)], in_srgb(SIGNAL ** 2.2, ADOBE)),
            ("srgb", SIGNAL, [(b"sRGB", b"\0"), gama(1), chrm(P3)], by_profile(SIGNAL, None)),
            ("cicp", SIGNAL, [cicp(12, 5), iccp(uneven)], by_codes(SIGNAL, 12, 5)),
            ("narrow", SIGNAL, [cicp(1, 13, 0)], by_codes((SIGNAL * 255 - 16) / 219, 1, 13))]:
        yield write(f"{name}.png", flat_png(signal, *chunks)), colour * np.ones(3)
    yield write("deep.png", flat_png(SIGNAL / 20, gama(1), bits=16)), SIGNAL / 20
    write("plain.png", flat_png(SIGNAL))
    exif = Image.Exif()
    exif[0x8769] = {0xa001: 0xffff}
    with Image.open("plain.png") as image:
        image.save("exif.jpg", quality=100, exif=exif)
    tool("exiftool", "-overwrite_original", "-InteropIndex#=R03", "exif.jpg")
    yield "exif.jpg", adobe
    yield avif("codes.avif", SIGNAL, 9, 1), by_codes(SIGNAL, 9, 1)
    yield video("codes.mkv", 12, 5), by_codes(SIGNAL, 12, 5)
    tool("heif-enc", "-L", "-p", "chroma=444", "--matrix_coefficients=0", "-o", "profile.heic",
         "profile.png")
    yield "profile.heic", by_profile(SIGNAL, uneven)
    for name, distance in ("exact.jxl", 0), ("lossy.jxl", 0.1):
        tool("cjxl", "-d", distance, "profile.png", name)
        yield name, by_profile(SIGNAL, uneven)
    light = SIGNAL ** 2
    float_tiff("float.tif", np.tile(light, (8, 16, 1)))
    oiio("float.tif", "--attrib:type=float[8]", "chromaticities", ",".join(map(str, ACESCG)), "-o",
         "aces.exr")
    yield "aces.exr", in_srgb(light, ACESCG)
    write("curved.icc", rgb_profile(BT2020, 2.2))
    tool("exiftool", "-overwrite_original", "-ICC_Profile<=curved.icc", "float.tif")
    yield "float.tif", in_srgb(light, BT2020)
    yield radiance("exposed.hdr", [128, 192, 160, 130], "EXPOSURE=2", "EXPOSURE= 4e0",
                   "COLORCORR=1 2 4", "PRIMARIES=" + " ".join(map(str, P3))
                   ), in_srgb(np.array([2, 3, 2.5]) / 8 / [1, 2, 4], P3)
    yield radiance("xyze.hdr", [179, 179, 179, 134], "FORMAT=32-bit_rle_xyze"), np.full(3, 0.25)


def hdr_sources():
    yield write("pq.png", flat_png(BRIGHT, cicp(9, 16), bits=16)), by_codes(BRIGHT, 9, 16)
    yield avif("pq.avif", BRIGHT, 12, 16), by_codes(BRIGHT, 12, 16)
    yield avif("hlg.avif", BRIGHT, 9, 18), by_codes(BRIGHT, 9, 18)
    tagged = rgb_profile(SRGB, 2.2, cicp=b"cicp" + bytes([0, 0, 0, 0, 9, 16, 0, 1]))
    yield write("tagged.png", flat_png(BRIGHT, iccp(tagged), bits=16)), by_codes(BRIGHT, 9, 16)


class Table(ImageTest):
    def assert_shows(self, found, colour, steps=1.5):
        np.testing.assert_allclose(255 * linear_to_srgb(found * np.ones(3)),
                                   255 * linear_to_srgb(colour), 0, steps)

    def convert(self, source, target, *flags):
        return self.run_program("convert", source, target, "--from", "equirect", "--size", 8,
                                "--quality", 100, *flags).stderr

    def test_every_description_to_every_output(self):
        for source, colour in ordinary_sources():
            for kind in *WRITTEN, "dds":
                for flags in [[], ["--strip"]][:1 + (kind in ("jpg", "png", "hdr"))]:
                    with self.subTest(source=source, kind=kind, flags=flags):
                        self.convert(source, f"out.{kind}", *flags,
                                     *(["--encoding", "srgb8"] if kind == "dds" else []))
                        self.assert_shows(shown_by(f"out.{kind}"), colour)
            with self.subTest(source=source, flags="--linear-light"):
                for name in "out.png", "out.tif":
                    self.convert(source, name, "--linear-light",
                                 *(["--depth", "float"] if name == "out.tif" else []))
                    self.assert_shows(shown_by(name), colour)

    def test_the_viewer_bake_and_compare(self):
        has_viewer = b"--screenshot" in self.run_program("view", "--help", status=None).stdout
        for source, colour in ordinary_sources():
            with self.subTest(source):
                self.run_program("bake", source, "baked.dds", "--from", "equirect", "--size", 32,
                                 "--encoding", "float")
                self.assert_shows(self.pixels_of_square("baked.dds"), colour)
                write("same.png", flat_png(linear_to_srgb(colour), bits=16))
                for pair in (source, "same.png"), ("same.png", source):
                    words = self.run_program("compare", *pair).stdout.split()
                    self.assertTrue(words == [b"identical"] or float(words[1]) > 44, words)
                if has_viewer:
                    self.run_program("view", source, "--from", "equirect", "--size", "16x16",
                                     "--exposure", 0, "--screenshot", "shot.png")
                    self.assert_shows(shown_by("shot.png"), colour)

    def pixels_of_square(self, path):
        self.run_program("convert", path, "light.tif", "--size", 2)
        return shown_by("light.tif")

    def test_every_curve(self):
        for curve in CURVES:
            with self.subTest(curve):
                self.convert(avif("in.avif", SIGNAL, 1, curve), "out.tif", "--depth", "float")
                np.testing.assert_allclose(shown_by("out.tif"), CURVES[curve](SIGNAL), 0.005)

    def test_video_is_shown_as_players_show_it(self):
        self.convert(video("in.mkv", 1, 1), "out.png")
        self.assert_shows(shown_by("out.png"), by_profile(SIGNAL, None))

    def test_hdr_stays_hdr_where_it_can(self):
        for source, colour in hdr_sources():
            self.assertGreater(colour.max(), 1.3)
            for kind in "png", "avif", "jxl", "tif", "exr", "hdr":
                for flags in [], ["--strip"]:
                    with self.subTest(source=source, kind=kind, flags=flags):
                        self.assertEqual(self.convert(source, f"out.{kind}", *flags), "")
                        np.testing.assert_allclose(shown_by(f"out.{kind}"), colour, 0.01)
                        self.convert(f"out.{kind}", "back.tif")
                        np.testing.assert_allclose(shown_by("back.tif"), colour, 0.01)
            for name, flags in ("out.jpg", []), ("out.png", ["--depth", 8]):
                self.assertIn("tone", self.convert(source, name, *flags))
            self.convert(source, "dim.png", "--exposure", -5)
            self.assertNotIn(b"cICP", read("dim.png"))
            self.assert_shows(shown_by("dim.png"), colour / 32)

    def test_float_with_a_profile_is_not_clipped(self):
        float_tiff("in.tif", np.full((8, 16, 3), 8.0))
        write("curved.icc", rgb_profile(P3, 2.2))
        tool("exiftool", "-overwrite_original", "-ICC_Profile<=curved.icc", "in.tif")
        self.run_program("bake", "in.tif", "baked.dds", "--size", 32)
        np.testing.assert_allclose(self.pixels_of_square("baked.dds"), 8, 0.01)

    def test_nonsense_is_a_notice(self):
        for name, data, word in [
                ("a.png", flat_png(SIGNAL, gama(1e4)), "gamma"),
                ("b.png", flat_png(SIGNAL, chrm([0.3] * 8)), "primaries"),
                ("c.png", flat_png(SIGNAL, cicp(77, 99)), "number 99"),
                ("d.png", flat_png(SIGNAL, iccp(grey_profile(1))), "ICC profile")]:
            with self.subTest(name):
                self.assertIn(word, self.convert(write(name, data), "out.png"))
                self.assert_shows(shown_by("out.png"), by_profile(SIGNAL, None), 0.1)
        radiance("e.hdr", [128, 128, 128, 128], "EXPOSURE=0")
        self.assertIn("EXPOSURE", self.convert("e.hdr", "out.exr"))
        np.testing.assert_allclose(shown_by("out.exr"), 0.5)

    def test_strip_says_when_it_narrows_the_gamut(self):
        write("in.png", flat_png([1, 0, 0], iccp(rgb_profile(P3, 2.2))))
        self.assertIn("sRGB", self.convert("in.png", "out.png", "--strip"))


if __name__ == "__main__":
    unittest.main()
