"""What follows or lies beside a picture: it does not stop the picture opening, and it is named."""
import struct
import unittest

import numpy as np
from PIL import Image

from colours import flat_png
from pictures import (XMP_LABEL, ImageTest, as_image, decode, encoded, float_tiff, oiio, pillow,
                      read, smooth, tags_packet, tool, with_segment, write)

IMAGE = as_image(smooth())
JPEG = encoded(IMAGE, "JPEG", quality=95)
VIDEO = struct.pack(">I", 24) + b"ftypisom" + bytes(12) + bytes(range(200)) * 9 + b"\xff\xd9 more"


def by_djxl(path):
    tool("djxl", path, "theirs.npy")
    return np.load("theirs.npy")[0]


class EndMarker(ImageTest):
    def test_all_the_pixels_are_enough(self):
        for options in {}, {"progressive": True}, {"subsampling": 0}:
            whole = encoded(IMAGE, "JPEG", **options)
            for rest in b"", VIDEO, b"\0\0\1\x0aImage_UTC_Data\xff\xc0\0\1SEFT":
                with self.subTest(options=options, rest=rest[:9]):
                    self.assertIn("no end marker", self.copy(write("in.jpg", whole[:-2] + rest),
                                                             "out.png"))
                    self.assert_close(pillow("out.png"), pillow(write("whole.jpg", whole)), 0)
                    self.run_program("convert", "in.jpg", "out.jpg")

    def test_any_less_is_an_error(self):
        progressive = encoded(IMAGE, "JPEG", progressive=True)
        write("scans.txt", b"0; 1; 2;")
        apart = tool("jpegtran", "-scans", "scans.txt", write("plain.jpg", JPEG))
        cut = [JPEG[:-4], JPEG[:-40], progressive[:-4],
               tool("jpegtran", "-arithmetic", "plain.jpg")[:-9]]
        cut += [data[:data.rindex(b"\xff\xda")] for data in (progressive, apart)]
        for i, data in enumerate(cut):
            for rest in b"", VIDEO:
                with self.subTest(i=i, rest=rest[:9]):
                    self.assert_refused(1, ["truncated"], "convert", write("in.jpg", data + rest),
                                        "out.png")


class Named(ImageTest):
    def sources(self):
        """Yields a file, words of the notice, and whether --strip is meant to drop that."""
        yield write("a.jpg", JPEG + VIDEO), ["video"], False
        yield write("b.jpg", JPEG + JPEG + b"some notes" * 9), [
            "second picture", "data after"], False
        yield write("c.jpg", with_segment(with_segment(JPEG, 0xfe, b"Hi"), 0xeb, b"JP")), [
            "comment", "APP11"], True
        yield write("d.jpg", with_segment(JPEG, 0xe1, XMP_LABEL + tags_packet(
            "urn:drone", Speed=3).encode())), ["urn:drone"], True
        yield write("e.jpg", with_segment(JPEG, 0xe1, XMP_LABEL + tags_packet(
            "http://ns.google.com/photos/1.0/audio/", Data="AAAA").encode())), ["sound"], False
        tool("exiftool", "-IPTC:Keywords=x", write("f.jpg", JPEG))
        yield "f.jpg", ["IPTC"], True
        yield write("g.png", flat_png([0.5], (b"tEXt", b"Title\0x"), (b"prVt", b""))), [
            "'Title'", "prVt"], True
        for name in "h.png", "i.tif":
            IMAGE.save(name, save_all=True, append_images=[IMAGE.rotate(9)])
            yield name, ["after the first"], False
        oiio("i.tif", "--ch", "R,G,B,mask=0.5", "-o", "j.tif")
        yield "j.tif", ["extra channels"], False
        float_tiff("float.tif", smooth())
        oiio("float.tif", "--attrib", "camera", "left", "-o", "k.exr")
        yield "k.exr", ["'camera'"], True
        oiio("float.tif", "float.tif", "--siappend", "-o", "l.exr")
        yield "l.exr", ["parts after"], False
        self.copy("float.tif", "m.hdr")
        yield write("m.hdr", read("m.hdr").replace(b"\n", b"\nVIEW=-vta\n", 1)), ["VIEW"], True
        yield write("n.webp", encoded(IMAGE, "WEBP") + VIDEO), ["data after"], False
        IMAGE.save("plain.png")
        tool("heif-enc", "-o", "o.heic", "plain.png", "plain.png")
        yield "o.heic", ["pictures after"], False
        tool("avifenc", "-s", 10, "plain.png", "plain.png", "p.avif")
        yield "p.avif", ["frames after"], False
        tool("cjxl", "h.png", "q.jxl")
        yield "q.jxl", ["frames after"], False

    def test_in_one_notice(self):
        for source, words, is_metadata in self.sources():
            with self.subTest(source):
                notices = self.copy(source, "out.tif")
                self.assertEqual(len(notices.splitlines()), 1, notices)
                for word in "out.tif", "lacks", *words:
                    self.assertIn(word, notices)
                self.assertEqual(self.copy(source, "out.tif", "--strip") == "", is_metadata)
                self.assertNotIn("lacks", self.info(source)["notices"])


class NewerFormats(ImageTest):
    def test_heic_as_its_own_tools_read_it(self):
        oiio(float_tiff("float.tif", smooth(128, 64, 4)), "-d", "uint16", "-o", "deep.png")
        as_image(smooth(128, 64)).save("plain.png")
        for source, flags, depth in ("plain.png", [], "8"), ("deep.png", ["-b", 10], "16"):
            with self.subTest(source):
                tool("heif-enc", "-q", 95, *flags, "-o", "in.heic", source)
                tool("exiftool", "-Artist=A", "-XMP-GPano:PoseHeadingDegrees=40", "in.heic")
                info = self.info("in.heic")
                self.assertEqual([info[key] for key in ("format", "depth", "author", "heading")],
                                 ["HEIC", depth, "A", 40])
                self.assert_close(self.pixels("in.heic"), decode(source), 0.03)
        self.assert_refused(2, ["not a format that quincunx writes"],
                            "convert", "in.heic", "a.heic")

    def test_jpeg_xl_both_ways(self):
        for channels in 1, 2, 3, 4:
            for kind in "uint8", "uint16":
                with self.subTest(channels=channels, kind=kind):
                    oiio(float_tiff("float.tif", smooth(channels=channels)), "-d", kind, "-o",
                         "a.png")
                    tool("cjxl", "-d", 0, "-e", 1, "a.png", "in.jxl")
                    self.assert_close(self.pixels("in.jxl"), by_djxl("in.jxl"), 1e-6)
                    values = self.pixels("a.png")
                    for quality, tolerance in (100, 1e-7), (90, 0.01):
                        self.copy("a.png", "out.jxl", "--quality", quality)
                        self.assertLess(abs(by_djxl("out.jxl") - values).mean(), tolerance)

    def test_a_jpeg_inside_jpeg_xl_keeps_its_tags(self):
        exif = Image.Exif()
        exif.update({0x112: 6, 0x13b: "A"})
        IMAGE.transpose(Image.ROTATE_90).save("in.jpg", exif=exif, quality=98)
        tool("cjxl", "in.jpg", "in.jxl")
        self.assertEqual(self.info("in.jxl")["author"], "A")
        self.assert_close(self.pixels("in.jxl"), smooth(), 0.04)

    def test_float_data_is_not_ruined_by_the_lossy_mode(self):
        self.copy(float_tiff("in.tif", 900 * smooth() - 400), "out.jxl")
        self.assert_close(self.pixels("out.jxl"), 900 * smooth() - 400, 1e-4)

    def test_damage_is_one_line_of_ours(self):
        as_image(smooth(256, 128)).save("plain.png")
        tool("heif-enc", "-o", "in.heic", "plain.png")
        for name in "in.avif", "in.jxl", "in.exr":
            self.copy("plain.png", name)
        for name in "in.heic", "in.avif", "in.jxl", "in.exr":
            with self.subTest(name):
                data = read(name)
                self.assert_refused(1, [name], "convert", write(name, data[:-50]), "out.png")
        self.copy("plain.png", "in.avif", "--strip")
        data = read("in.avif")
        start = data.rindex(b"\x12\x00\x0a") + 4
        write("in.avif", data[:start] + b"\xff" * 20 + data[start + 20:])
        self.assert_refused(1, ["damaged"], "convert", "in.avif", "out.png")


if __name__ == "__main__":
    unittest.main()
