"""Each kind of file, made by another program, gives the pixels that went into it."""
import struct
import unittest
import zlib

import numpy as np
from PIL import Image, ImageOps

from pictures import (ImageTest, as_image, decode, encoded, float_tiff, icc_profile, oiio, pillow,
                      png_chunk, read, smooth, tool, write)

STEP = 0.501 / 255


def plain_exr(width, height, channels, attributes=()):
    """An uncompressed file of one colour. A channel is a name, a sampling step and a value."""
    box = struct.pack("<4i", 0, 0, width - 1, height - 1)
    listed = b"".join(name + b"\0" + struct.pack("<4i", 1, 0, step, step)
                      for name, step, _ in channels) + b"\0"
    header = b"v/1\1\2\0\0\0" + b"".join(
        name + b"\0" + struct.pack("<i", len(value)) + value for name, value in [
            (b"channels\0chlist", listed), (b"compression\0compression", b"\0"),
            (b"dataWindow\0box2i", box), (b"displayWindow\0box2i", box), *attributes]) + b"\0"
    table, rows = b"", b""
    for y in range(height):
        row = b"".join(struct.pack("<e", value) * (width // step)
                       for _, step, value in channels if y % step == 0)
        table += struct.pack("<Q", len(header) + 8 * height + len(rows))
        rows += struct.pack("<ii", y, len(row)) + row
    return write("in.exr", header + table + rows)


class Jpeg(ImageTest):
    def test_kinds_match_another_decoder(self):
        image = as_image(smooth(70, 35))
        kinds = [(image, {"subsampling": kind}) for kind in range(3)]
        kinds += [(image, {"progressive": True}), (image.convert("L"), {})]
        for source, options in kinds:
            with self.subTest(mode=source.mode, **options):
                write("in.jpg", encoded(source, "JPEG", **options))
                self.assert_close(self.pixels("in.jpg"), pillow("in.jpg", source.mode), 0)

    def test_unusual_sampling_rgb_and_arithmetic_coding(self):
        as_image(smooth()).save("in.ppm")
        for flags in ("-sample 4x1", "-sample 1x2", "-sample 3x2", "-rgb", "-arithmetic",
                      "-restart 1"):
            with self.subTest(flags):
                write("in.jpg", tool("cjpeg", "-quality", 98, *flags.split(), "in.ppm"))
                self.assert_close(self.pixels("in.jpg"), pillow("in.jpg"), 0)

    def test_cmyk_becomes_rgb(self):
        inks = Image.merge("CMYK", as_image(1 - smooth(channels=4)).split())
        write("in.jpg", encoded(inks, "JPEG", quality=100))
        expected = smooth() * smooth(channels=4)[..., 3:]
        self.assert_close(self.pixels("in.jpg"), expected, 3 / 255)
        self.assertIn("CMYK", self.info("in.jpg")["notices"])

    def test_cmyk_goes_through_its_profile(self):
        """In this profile cyan is black, and the other inks are invisible."""
        ramp, unit = bytes(range(256)), struct.pack(">9i", *np.eye(3, dtype=int).ravel() << 16)
        table = (b"mft1" + bytes(4) + bytes([4, 3, 2, 0]) + unit + ramp * 4
                 + bytes([255, 128, 128]) * 8 + bytes([0, 128, 128]) * 8 + ramp * 3)
        icc = icc_profile(b"prtrCMYKLab ", {b"A2B0": table})
        for kind in "JPEG", "TIFF":
            for inks, grey in ((0, 255, 0, 255), 1), ((255, 0, 0, 0), 0):
                write("in", encoded(Image.new("CMYK", (8, 8), inks), kind, icc_profile=icc))
                self.assert_close(self.pixels("in"), np.full((8, 8, 3), grey), STEP)

    def test_ycck_matches_another_decoder(self):
        data = encoded(Image.merge("CMYK", as_image(smooth(channels=4)).split()), "JPEG")
        transform = data.index(b"Adobe") + 11
        write("in.jpg", data[:transform] + b"\2" + data[transform + 1:])
        with Image.open("in.jpg") as image:
            passed = 1 - np.asarray(image) / 255
        self.assert_close(self.pixels("in.jpg"), passed[..., :3] * passed[..., 3:], STEP)

    def test_trailing_data_and_a_wrong_extension(self):
        data = encoded(as_image(smooth()), "JPEG")
        write("in.png", data + b"\0\0\0\x18ftypmp42" + data[:200])
        self.assertEqual(self.info("in.png")["format"], "JPEG")
        self.assert_close(self.pixels("in.png"), pillow("in.png"), 0)


class Orientation(ImageTest):
    def test_all_eight(self):
        kinds = {"JPEG": {"quality": 100}, "PNG": {}, "WEBP": {"lossless": True}, "TIFF": {}}
        for kind, options in kinds.items():
            for orientation in range(1, 9) if kind in ("JPEG", "TIFF") else [6]:
                with self.subTest(kind=kind, orientation=orientation):
                    exif = Image.Exif()
                    exif[0x112] = orientation
                    image = as_image(smooth(70, 40))
                    write("in", encoded(image, kind, exif=exif, **options))
                    image.info["exif"] = exif.tobytes()
                    upright = np.asarray(ImageOps.exif_transpose(image)) / 255
                    self.assert_close(self.pixels("in"), upright, 0.03 if kind == "JPEG" else 0)

    def test_avif_turns_anticlockwise_then_mirrors(self):
        as_image(smooth()).save("in.png")
        for turns, mirror in (1, None), (0, 0), (0, 1), (1, 0), (1, 1), (2, 0), (3, 1), (3, 0):
            with self.subTest(turns=turns, mirror=mirror):
                flags = ["--irot", turns] + (["--imir", mirror] if mirror is not None else [])
                tool("avifenc", "-l", "-s", 10, *flags, "in.png", "in.avif")
                turned = np.rot90(smooth(), turns)
                expected = turned if mirror is None else np.flip(turned, mirror)
                self.assert_close(self.pixels("in.avif"), expected, STEP)


class Png(ImageTest):
    def test_every_colour_type(self):
        colour = as_image(smooth(channels=4))
        palette = colour.convert("RGB").quantize(16)
        kinds = [(colour.convert(mode), mode, {}) for mode in ("L", "LA", "RGB", "RGBA")]
        kinds += [(colour.convert("1"), "L", {}), (palette, "RGB", {"bits": 4}),
                  (palette, "RGBA", {"transparency": bytes(range(15, 256, 16))})]
        for image, mode, options in kinds:
            with self.subTest(stored=image.mode, mode=mode):
                write("in.png", encoded(image, "PNG", **options))
                self.assert_close(self.pixels("in.png"), pillow("in.png", mode), 0)

    def test_a_chunk_that_libpng_drops_is_named(self):
        png = encoded(as_image(smooth()), "PNG")
        for chunk, words in [(png_chunk(b"zTXt", b"a\0\0junk"), "text or XMP is faulty"),
                             (png_chunk(b"iCCP", b"a\0\0" + bytes(200)), "ICC profile is faulty")]:
            self.assertIn(words, self.info(write("in.png", png[:33] + chunk + png[33:]))["notices"])

    def test_sixteen_bits_interlaced(self):
        values = np.round(smooth(21, 13, 4) * 65535).astype(">u2")
        passes = [(0, 0, 8, 8), (4, 0, 8, 8), (0, 4, 4, 8), (2, 0, 4, 4), (0, 2, 2, 4),
                  (1, 0, 2, 2),
                  (0, 1, 1, 2)]
        rows = [b"\0" + row.tobytes() for x, y, dx, dy in passes for row in values[y::dy, x::dx]]
        write("in.png", b"\x89PNG\r\n\x1a\n"
              + png_chunk(b"IHDR", struct.pack(">IIBBBBB", 21, 13, 16, 6, 0, 0, 1))
              + png_chunk(b"IDAT", zlib.compress(b"".join(rows))) + png_chunk(b"IEND", b""))
        self.assert_close(self.pixels("in.png"), values / 65535, 0)


class Tiff(ImageTest):
    def test_depths_and_arrangements(self):
        tolerances = {"uint8": STEP, "uint16": 1e-5, "uint32": 1e-5, "half": 3e-4, "float": 1e-7,
                      "double": 1e-7}
        arrangements = ["", "--tile 16 16", "--planarconfig separate --compression lzw",
                        "--attrib tiff:bigtiff 1 --tile 32 16 --planarconfig separate"]
        for index, (depth, tolerance) in enumerate(tolerances.items()):
            for flags in arrangements[index % 2::2]:
                with self.subTest(depth=depth, flags=flags):
                    values = smooth(70, 35, 1 + index % 4)
                    oiio(float_tiff("exact.tif", values), "--attrib", "tiff:half", 1, "-d", depth,
                         *flags.split(), "-o", "in.tif")
                    as_picture = ["--depth", 16] if depth == "uint32" else []
                    self.assert_close(self.pixels("in.tif", *as_picture), values, tolerance)

    def test_an_extra_channel_that_is_not_alpha(self):
        write("joined.tif", encoded(as_image(smooth(channels=2)), "TIFF").replace(
            struct.pack("<HHIH", 338, 3, 1, 2), struct.pack("<HHIH", 338, 3, 1, 0)))
        tool("tiffcp", "-p", "separate", "joined.tif", "planes.tif")
        for name in "joined.tif", "planes.tif":
            self.assert_close(self.pixels(name), smooth(channels=1), STEP)
            self.assertIn("extra channels", self.copy(name, "out.png"))

    def test_ycbcr_and_logluv(self):
        write("in.tif", encoded(as_image(smooth()).convert("YCbCr"), "TIFF"))
        self.assert_close(self.pixels("in.tif"), smooth(), 4 / 255)
        xyz = smooth() @ np.array([[0.4124, 0.3576, 0.1805], [0.2126, 0.7152, 0.0722],
                                   [0.0193, 0.1192, 0.9505]]).T
        tool("tiffcp", "-c", "sgilog", float_tiff("xyz.tif", xyz), "in.tif")
        self.assert_close(self.pixels("in.tif"), smooth(), 0.03)

    def test_big_endian_bigtiff(self):
        oiio(float_tiff("exact.tif", smooth()), "-d", "uint16", "-o", "little.tif")
        tool("tiffcp", "-8", "-B", "little.tif", "in.tif")
        self.assertEqual(read("in.tif")[:4], b"MM\0+")
        self.assert_close(self.pixels("in.tif"), smooth(), 1e-5)

    def test_palette_single_bits_jpeg_and_inks(self):
        colour = as_image(smooth())
        for image, mode, options in [(colour.quantize(40), "RGB", {}),
                                     (colour.convert("1"), "L", {}),
                                     (colour.convert("CMYK"), "RGB", {}),
                                     (colour, "RGB", {"compression": "jpeg"})]:
            with self.subTest(image.mode):
                write("in.tif", encoded(image, "TIFF", **options))
                self.assert_close(self.pixels("in.tif"), pillow("in.tif", mode), 0)

    def test_premultiplied_alpha_is_divided_out(self):
        values = smooth(channels=4)
        tool("oiiotool", float_tiff("exact.tif", values), "-d", "uint16", "-o", "in.tif")
        self.assertIn(b"<assoc-alpha>", tool("tiffinfo", "in.tif"))
        self.assert_close(self.pixels("in.tif"), values, 5e-5)


class OpenExr(ImageTest):
    def make(self, values, *flags):
        tool("oiiotool", float_tiff("exact.tif", values), *flags, "-o", "in.exr")
        return "in.exr"

    def test_compressions_and_tiles(self):
        values = smooth(70, 35) * 4
        for flags in ("-d half --compression dwaa", "-d half --compression dwab --tile 16 16",
                      "-d float --compression piz --tile 32 32"):
            with self.subTest(flags):
                path = self.make(values, *flags.split())
                self.assert_close(self.pixels(path), decode(path), 1e-8)
                self.assert_close(self.pixels(path), values, 0.05)

    def test_luminance_alpha_and_layers(self):
        self.assert_close(self.pixels(self.make(smooth(channels=1))), smooth(channels=1), 1e-7)
        self.assert_close(self.pixels(self.make(smooth(channels=4))), smooth(channels=4), 1e-6)
        layers = self.make(smooth(), "--ch", "A.R=G,A.G=G,A.B=G,V.Combined.R=R,V.Combined.G=G,"
                           "V.Combined.B=B")
        self.assert_close(self.pixels(layers), smooth(), 1e-7)

    def test_luminance_and_chroma(self):
        colour = np.array([2, 1, 0.5])
        y = colour @ [0.2126, 0.7152, 0.0722]
        path = plain_exr(16, 300, [(b"BY", 2, 0.5 / y - 1), (b"RY", 2, 2 / y - 1), (b"Y", 1, y)])
        self.assert_close(self.pixels(path), np.tile(colour, (300, 16, 1)), 0.004)

    def test_data_windows(self):
        inside = np.zeros((32, 64, 3))
        inside[4:14, 8:28] = smooth()[4:14, 8:28]
        self.assert_close(self.pixels(self.make(smooth(), "--crop", "20x10+8+4")), inside, 1e-7)
        beyond = self.make(smooth(40, 600), "--origin", "-7-9", "--fullsize", "30x580-2-3")
        self.assert_close(self.pixels(beyond), smooth(40, 600)[6:586, 5:35], 1e-7)

    def test_non_finite_samples_are_replaced_and_counted(self):
        values = smooth()
        values[3, 4], values[9, 9, 0], values[20, 20, 1], values[0, 0,
                                                                 0] = np.nan, np.inf, -np.inf, 7
        self.assertIn("5 samples were NaN or infinite", self.copy(self.make(values), "out.exr"))
        self.assert_close(self.pixels("in.exr"), np.nan_to_num(values, posinf=7, neginf=0), 1e-7)


class Radiance(ImageTest):
    def test_packed_rows(self):
        oiio(float_tiff("exact.tif", smooth(300, 20) ** 8 * 1e6), "-o", "in.hdr")
        np.testing.assert_allclose(self.pixels("in.hdr"), decode("in.hdr"), 1e-7, 1e-8)

    def test_plain_rows_old_runs_and_row_order(self):
        first = bytes([128, 64, 32, 129, 1, 1, 1, 3])
        second = bytes([0, 0, 0, 0, 0, 128, 0, 130, 1, 1, 1, 2])
        rows = np.array([[[1, 0.5, 0.25]] * 4, [[0, 0, 0]] + [[0, 2, 0]] * 3])
        for size, expected in [(b"-Y 2 +X 4", rows), (b"+Y 2 +X 4", rows[::-1]),
                               (b"-Y 2 -X 4", rows[:, ::-1]),
                               (b"+X 2 +Y 4", np.rot90(rows)), (b"-X 2 -Y 4", np.rot90(rows, 3))]:
            with self.subTest(size):
                write("in.hdr", b"#?RGBE\r\n# a comment\r\n\r\n" + size + b"\r\n" + first + second)
                self.assert_close(self.pixels("in.hdr"), expected, 0)


class Others(ImageTest):
    def test_webp_bmp_and_tga(self):
        colour = as_image(smooth(67, 33, 4))
        for kind, mode, options in [("WEBP", "RGB", {}), ("WEBP", "RGBA", {}),
                                    ("WEBP", "RGBA", {"lossless": True}), ("BMP", "RGB", {}),
                                    ("TGA", "RGBA", {}), ("TGA", "L", {"orientation": 1}),
                                    ("TGA", "RGB", {"compression": "tga_rle"})]:
            with self.subTest(kind=kind, mode=mode, **options):
                write("in", encoded(colour.convert(mode), kind, **options))
                self.assert_close(self.pixels("in"), pillow("in", mode), 0)

    def test_avif_depths_and_alpha(self):
        oiio(float_tiff("exact.tif", smooth(channels=4)), "-d", "uint16", "-o", "in.png")
        for depth in 8, 10, 12:
            with self.subTest(depth):
                tool("avifenc", "-l", "-s", 10, "-d", depth, "in.png", "in.avif")
                self.assert_close(self.pixels("in.avif"), decode("in.png"), 1 / (2 ** depth - 1))

    def test_avif_in_pq_becomes_linear(self):
        """BT.2408 puts diffuse white, 203 cd/m2, at 58% of the signal, and 1000 cd/m2 at 75.2%."""
        values = np.repeat([0.5807, 0.7518], 16 * 32 * 3).reshape(32, 32, 3)
        oiio(float_tiff("exact.tif", values), "-d", "uint16", "-o", "in.png")
        tool("avifenc", "-l", "-s", 10, "-d", 12, "--cicp", "9/16/0", "in.png", "in.avif")
        np.testing.assert_allclose(self.pixels("in.avif")[::31, 0, 0], [1, 1000 / 203], 0.003)


if __name__ == "__main__":
    unittest.main()
