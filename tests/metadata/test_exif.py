"""Headings, lenses and the form of EXIF, as ExifTool reads them."""
import math
import struct
import unittest

from PIL import Image

from colours import flat_png
from gain_maps import RULE, as_xmp, gain_jpeg
from pictures import (ImageTest, as_image, encoded, exiftool, packet, png_with_xmp, read, smooth,
                      tool, with_segment, write)
from videos import film

WITH_EXIF = "jpg", "png", "tif", "webp", "avif", "jxl"


def street(*more):
    as_image(smooth()).save("in.jpg")
    tool("exiftool", "-n", "-overwrite_original", "-GPSLatitude=1.5", "-GPSLatitudeRef=N",
         "-GPSLongitude=2.5", "-GPSLongitudeRef=E", "-GPSImgDirection=123", "-GPSImgDirectionRef=M",
         "-GPSProcessingMethod=GPS", "-FocalLength=1.3", "-FocalLengthIn35mmFormat=7", "-Artist=A",
         "-ExposureTime=0.008", "-XMP-exif:FocalLength=1.3", "-XMP-GPano:CaptureSoftware=Sweeper",
         "-XMP-GPano:SourcePhotosCount=9", "-XMP-GPano:ProjectionType=equirectangular", *more,
         "in.jpg")
    return "in.jpg"


def block(order, *entries):
    """One directory. Each entry is a tag, a type, a count and bytes."""
    table, values = b"", b""
    for tag, kind, count, data in entries:
        field = struct.pack(order + "I", 14 + 12 * len(entries) + len(values))
        table += struct.pack(order + "HHI", tag, kind, count) + (
            field if len(data) > 4 else data.ljust(4, b"\0"))
        values += data if len(data) > 4 else b""
    return ((b"II" if order == "<" else b"MM") + struct.pack(order + "HIH", 42, 8, len(entries))
            + table + bytes(4) + values)


class Direction(ImageTest):
    def test_the_heading_is_read_and_follows_a_turn(self):
        self.assertEqual(self.info(street())["heading"], 123)
        for kind in WITH_EXIF:
            self.run_program("convert", "in.jpg", f"out.{kind}", "--yaw", -130)
            self.assertEqual(self.info(f"out.{kind}")["heading"], 353)
        for tags in exiftool(*(f"out.{kind}" for kind in WITH_EXIF)):
            self.assertEqual([tags[name] for name in (
                "GPS:GPSImgDirection", "GPS:GPSImgDirectionRef", "ExifIFD:ExposureTime",
                "XMP-GPano:CaptureSoftware", "XMP-GPano:SourcePhotosCount")],
                [353, "M", 0.008, "Sweeper", 9], tags["SourceFile"])
        self.run_program("convert", "out.tif", "back.jpg")
        self.assertEqual(exiftool("back.jpg")[0]["ExifIFD:ExposureTime"], 0.008)
        self.assertEqual(self.info(street("-XMP-GPano:PoseHeadingDegrees=7"))["heading"], 7)
        self.assertEqual(self.info(street("-XMP:all="))["heading"], 123)

    def test_a_flat_view_is_a_photo_of_its_own(self):
        for size, length in ("160x90", 23.458), ("90x160", 13.195):
            self.run_program("convert", street(), "out.jpg", "--to", "rectilinear", "--fov", 75,
                             "--size", size, "--yaw", 30, "--pitch", -10)
            tags = exiftool("out.jpg")[0]
            self.assertEqual([tags[name] for name in (
                "ExifIFD:FocalLengthIn35mmFormat", "GPS:GPSImgDirection",
                "ExifIFD:CameraElevationAngle")], [round(length), 153, -10])
            pixels = tags["ExifIFD:FocalLength"] * tags["ExifIFD:FocalPlaneXResolution"] / 10
            half = math.atan(tags["File:ImageWidth"] / 2 / pixels)
            self.assertAlmostEqual(2 * math.degrees(half), 75, 3)
            self.assertFalse([name for name in tags if name.startswith("XMP-")
                              and ("Focal" in name or "GPano" in name)])
            self.assertAlmostEqual(self.info("out.jpg", "--from", "rectilinear")["in_fov"], 75, 2)

    def test_each_face_looks_its_own_way(self):
        self.run_program("convert", street(), "%s.jpg", "--to", "cube-faces")
        found = [(tags["ExifIFD:FocalLengthIn35mmFormat"], tags.get("GPS:GPSImgDirection"),
                  tags["ExifIFD:CameraElevationAngle"])
                 for tags in exiftool(*(f"{name}.jpg" for name in "pz px nz nx py ny".split()))]
        self.assertEqual(found, [(18, 123, 0), (18, 213, 0), (18, 303, 0), (18, 33, 0),
                                 (18, None, 90), (18, None, -90)])
        self.assertEqual(self.info("%s.jpg")["heading"], 123)

    def test_the_first_view_is_in_whole_degrees(self):
        street("-XMP-GPano:InitialViewHeadingDegrees=10", "-XMP-GPano:InitialViewPitchDegrees=5")
        self.run_program("convert", "in.jpg", "out.jpg", "--to", "equirect", "--pitch", 7.3)
        tags = exiftool("out.jpg")[0]
        for name in "Heading", "Pitch", "Roll":
            self.assertIsInstance(tags[f"XMP-GPano:InitialView{name}Degrees"], int)


class Location(ImageTest):
    def test_it_alone_is_stripped(self):
        street("-XMP:GPSLatitude=1.5", "-XMP-photoshop:City=Oslo", "-XMP-dc:Title=Kept",
               "-XMP-iptcExt:LocationShownCity=Oslo", "-XMP-dc:Subject=Also")
        for kind in *WITH_EXIF, "exr", "hdr", "ktx2":
            with self.subTest(kind):
                self.run_program("convert", "in.jpg", f"out.{kind}", "--strip-location")
                info = self.info(f"out.{kind}")
                self.assertEqual((info.get("location"), info["author"], info["heading"]),
                                 (None, "A", 123))
                self.assertNotIn(b"Oslo", read(f"out.{kind}"))
        for tags in exiftool(*(f"out.{kind}" for kind in WITH_EXIF)):
            self.assertFalse([name for name in tags if "GPS" in name])
            self.assertEqual((tags["XMP-dc:Title"], tags["XMP-dc:Subject"]), ("Kept", "Also"))
        self.run_program("bake", "in.jpg", "baked.ktx2", "--size", 32, "--strip-location")
        self.assertEqual({"author", "location"} & set(self.info("baked.ktx2")), {"author"})

    def test_from_a_video_too(self):
        film(street(), "in.mp4", "-metadata", "location=+01.5000+002.5000/",
             "-metadata", "title=Kept")
        self.assertIn("location", self.info("in.mp4"))
        for name in "out.mp4", "out.mkv":
            self.run_program("convert", "in.mp4", name, "--strip-location")
            self.assertNotIn("location", self.info(name))
            self.assertIn(b"Kept", read(name))


class Form(ImageTest):
    def test_utf8_text(self):
        name = "Zoë 写真\0".encode()
        for order in "<>":
            exif = block(order, (0x10e, 129, len(name), name), (0x13b, 129, len(name), name))
            write("in.jpg", with_segment(encoded(as_image(smooth()), "JPEG"), 0xe1,
                                         b"Exif\0\0" + exif))
            self.assertEqual(self.run_program("convert", "in.jpg", "out.jpg").stderr, "")
            tags = exiftool("out.jpg")[0]
            self.assertEqual([tags["IFD0:Artist"], tags["IFD0:ImageDescription"]], ["Zoë 写真"] * 2)

    def test_more_than_64_kb_in_a_png(self):
        long = b"word " * 30000 + b"end\0"
        exif = block(">", (0x10e, 2, len(long), long), (0x13b, 2, 6, b"After\0"))
        write("in.png", flat_png([0.5], (b"eXIf", exif)))
        self.assertEqual(self.copy("in.png", "out.png"), "")
        tags = exiftool("out.png")[0]
        self.assertEqual((tags["IFD0:ImageDescription"], tags["IFD0:Artist"]),
                         (long[:-1].decode(), "After"))
        self.assertIn("too large", self.copy("in.png", "out.jpg"))
        self.assertEqual(self.info("out.jpg")["author"], "After")

    def test_a_comment_outlasts_the_change_of_byte_order(self):
        street("-ExifByteOrder=MM", "-UserComment=Zoë")
        self.run_program("convert", "in.jpg", "out.jpg")
        self.assertEqual(exiftool("out.jpg")[0]["ExifIFD:UserComment"], "Zoë")

    def test_exiftool_has_no_complaint(self):
        careless = Image.Exif()
        careless.update({0x132: "2020-01-02 03:04:05",
                         0x8769: {0x829a: 1, 0x9999: 5, 0x9003: " " * 19},
                         0x8825: {1: "N", 2: (1.0, 2.0, 3.0), 3: "E", 4: (1.0, 2.0, 3.0),
                                  27: b"ASCII\0\0\0GPS"}})
        write("careless.jpg", gain_jpeg(smooth(), smooth(16, 8), as_xmp(RULE), exif=careless))
        png_with_xmp("bare.png", as_image(smooth()), packet(
            '<rdf:Description xmlns:d="http://purl.org/dc/elements/1.1/"><d:subject><rdf:Seq/>'
            '</d:subject></rdf:Description>'))
        names = []
        for i, (source, flags) in enumerate([
                (street("-XMP-GPano:InitialViewPitchDegrees=5"), ["--to", "equirect", "--roll", 3]),
                ("in.jpg", []), ("in.jpg", ["--to", "rectilinear", "--size", 40]),
                ("in.jpg", ["--strip"]), ("careless.jpg", []), ("bare.png", [])]):
            for kind in *WITH_EXIF, "exr", "hdr":
                names.append(f"{i}.{kind}")
                self.run_program("convert", source, names[-1], *flags)
        lines = tool("exiftool", "-validate", "-warning", "-a", "-s", *names).decode().splitlines()
        self.assertEqual(sum(line.startswith("Validate") for line in lines), len(names))
        # It holds TIFFs to the compressions of 1992, and so objects to every deflated one.
        self.assertEqual([line for line in lines if line.startswith("Warning")
                          and "0x0103 Compression" not in line], [], "\n".join(lines))


if __name__ == "__main__":
    unittest.main()
