"""What is carried from an input to its output, and what must not be."""
import io
import json
import os
import struct
import unittest

import numpy as np
from PIL import Image, ImageCms

from pictures import (WRITTEN, ImageTest, as_image, encoded, exiftool, float_tiff, icc_profile,
                      icc_xyz, jpeg_with_xmp, packet, png_chunk, read, smooth, tool, with_segment,
                      write)

AUTHOR, COPYRIGHT = "Zoë <b> & \"Co\"", "© 2020 ]]> %s"
DC = 'xmlns:dc="http://purl.org/dc/elements/1.1/"'
PHOTO_FORMATS = "jpg", "png", "tif", "webp", "avif"
P3 = [0.68, 0.32, 0.265, 0.69, 0.15, 0.06, 0.3127, 0.329]


def profile(space=b"RGB "):
    """Display P3's colorants with a gamma of 2.2, and too long for one segment of a JPEG."""
    curve = b"curv" + bytes(4) + struct.pack(">IH2x", 1, round(2.2 * 256))
    return icc_profile(b"mntr" + space + b"XYZ ", {
        b"rXYZ": icc_xyz(0.51512, 0.2412, -0.00105), b"gXYZ": icc_xyz(0.29198, 0.69225, 0.04189),
        b"bXYZ": icc_xyz(0.1571, 0.06657, 0.78407), b"rTRC": curve, b"gTRC": curve, b"bTRC": curve,
        b"kTRC": curve, b"cprt": b"text" + bytes(4) + np.random.default_rng(1).bytes(70000)})


def icc_of(path):
    return tool("exiftool", "-b", "-ICC_Profile", path)


class Credits(ImageTest):
    def camera_file(self):
        as_image(smooth(32, 64)).save("in.jpg")
        as_image(smooth(8, 8)).save("thumb.jpg")
        tool("exiftool", "-n", "-overwrite_original", f"-Artist={AUTHOR}",
             f"-Copyright={COPYRIGHT}",
             "-DateTimeOriginal=2019:07:04 10:11:12", "-OffsetTimeOriginal=-03:30", "-Make=Acme",
             "-GPSLatitude=33.8568", "-GPSLatitudeRef=S", "-GPSLongitude=70.6483",
             "-GPSLongitudeRef=W", "-GPSAltitude=12.5", "-GPSAltitudeRef=1", "-GPSImgDirection=5",
             "-Orientation=6", "-ExifImageWidth=32", "-ThumbnailImage<=thumb.jpg",
             "-XMP-dc:Title=A title", "-XMP-tiff:Orientation=6", "-XMP-exif:ExifImageWidth=32",
             "-XMP-crs:CropTop=0.1", "in.jpg")
        return "in.jpg"

    def test_every_format_keeps_them(self):
        self.camera_file()
        for extension in WRITTEN:
            with self.subTest(extension):
                notices = self.run_program("convert", "in.jpg", f"out.{extension}").stderr
                self.assertEqual("keeps only" in notices, extension in ("exr", "hdr"))
                self.run_program("convert", f"out.{extension}", f"back-{extension}.jpg")
        for tags in exiftool(*(f"out.{extension}" for extension in PHOTO_FORMATS),
                             *(f"back-{extension}.jpg" for extension in WRITTEN)):
            with self.subTest(tags["SourceFile"]):
                self.assertEqual([tags["IFD0:Artist"], tags["IFD0:Copyright"],
                                  tags["ExifIFD:DateTimeOriginal"],
                                  tags["ExifIFD:OffsetTimeOriginal"]],
                                 [AUTHOR, COPYRIGHT, "2019:07:04 10:11:12", "-03:30"])
                np.testing.assert_allclose([tags[f"Composite:GPS{name}"] for name in (
                    "Latitude", "Longitude", "Altitude")], [-33.8568, -70.6483, -12.5], 0, 1e-5)
                for stale in "Orientation", "exif:ExifImageWidth", "Thumb", "CropTop":
                    self.assertNotIn(stale, " ".join(name for name in tags if "GPano" not in name))
                self.assertNotIn("ExifTool:Warning", tags)
        tags = exiftool("back-webp.jpg")[0]
        self.assertEqual((tags["IFD0:Make"], tags["XMP-dc:Title"]), ("Acme", "A title"))

    def test_strip_drops_them_but_not_the_layout(self):
        self.camera_file()
        write("icc.icc", profile())
        tool("exiftool", "-ICC_Profile<=icc.icc", "in.jpg")
        for extension in WRITTEN:
            self.run_program("convert", "in.jpg", f"out.{extension}", "--strip")
            info = self.info(f"out.{extension}")
            self.assertEqual((info["icc"], info["notices"]), (False, ""))
            self.assertFalse({"author", "copyright", "date", "location"} & set(info))
            for word in b"Acme", b"A title":
                self.assertNotIn(word, read(f"out.{extension}"))

    def test_from_xmp_iptc_and_png_text(self):
        sources = {"xmp.jpg": ["-XMP:Creator=A", "-XMP:Creator=B", "-XMP:Rights=C",
                               "-XMP:DateCreated=2001:02:03 04:05:06+07:00",
                               "-XMP:GPSLatitude=1.5 S", "-XMP:GPSLongitude=2.25 E"],
                   "iptc.jpg": ["-IPTC:By-line=A; B", "-IPTC:CopyrightNotice=C",
                                "-IPTC:DateCreated=2001:02:03", "-IPTC:TimeCreated=04:05:06+07:00"],
                   "text.png": ["-PNG:Author=A; B", "-PNG:Copyright=C",
                                "-PNG:CreationTime=2001:02:03 04:05:06+07:00"]}
        for name, flags in sources.items():
            with self.subTest(name):
                as_image(smooth()).save(name)
                tool("exiftool", *flags, name)
                self.run_program("convert", name, f"{name}.exr")
                info = self.info(f"{name}.exr")
                self.assertEqual((info["author"], info["copyright"], info["date"]),
                                 ("A; B", "C", "2001-02-03T04:05:06+07:00"))
        self.assertEqual(self.info("xmp.jpg.exr")["location"], {"lon": 2.25, "lat": -1.5})

    def test_text_cannot_become_a_tag(self):
        text = "a&#10;&#10;Layout=eac&#10;&lt;/dc:rights&gt;&lt;q:Layout&gt;eac"
        jpeg_with_xmp("in.jpg", packet(f'<rdf:Description {DC} dc:rights="{text}"/>'))
        for name in "out.hdr", "out.png":
            self.run_program("convert", "in.jpg", name)
            info = self.info(name)
            self.assertEqual((info["layout"], info["notices"]), ("quincunx", ""))
            self.assertEqual(info["copyright"].split(),
                             ["a", "Layout=eac", "</dc:rights><q:Layout>eac"])

    def test_more_than_a_jpeg_can_hold(self):
        xmp = packet(f'<rdf:Description {DC} dc:description="{"word " * 20000}" dc:creator="A"/>')
        png = encoded(as_image(smooth()), "PNG")
        write("in.png",
              png[:33] + png_chunk(b"iTXt", b"XML:com.adobe.xmp" + bytes(5) + xmp.encode())
              + png[33:])
        self.assertIn("too large for JPEG", self.run_program("convert", "in.png", "out.jpg").stderr)
        info = self.info("out.jpg")
        self.assertEqual((info["author"], info["layout"], info["notices"]), ("A", "quincunx", ""))


class Colour(ImageTest):
    def test_the_profile_is_carried_byte_for_byte(self):
        as_image(smooth()).save("in.jpg", icc_profile=profile())
        for extension in PHOTO_FORMATS:
            with self.subTest(extension):
                self.assertEqual(self.run_program("convert", "in.jpg", f"out.{extension}").stderr,
                                 "")
                self.assertEqual(icc_of(f"out.{extension}"), profile())
                self.run_program("convert", f"out.{extension}", "back.png")
                with Image.open("back.png") as image:
                    self.assertEqual(image.info["icc_profile"], profile())

    def test_linear_output_keeps_the_primaries(self):
        as_image(smooth()).save("in.png", icc_profile=profile())
        self.assertEqual(self.copy("in.png", "out.exr"), "")
        np.testing.assert_allclose(
            np.array(exiftool("out.exr")[0]["OpenEXR:Chromaticities"].split(), float), P3, 0, 1e-3)
        self.copy("out.exr", "out.hdr")
        self.copy("out.hdr", "linear.tif")
        self.copy("linear.tif", "back.png")
        for name, middle in ("linear.tif", 188), ("back.png", 128):
            found = ImageCms.ImageCmsProfile(io.BytesIO(icc_of(name)))
            self.assertAlmostEqual(found.profile.red_colorant[0][0], 0.515, delta=0.002)
            shown = ImageCms.profileToProfile(Image.new("RGB", (1, 1), (128,) * 3), found,
                                              ImageCms.createProfile("sRGB"))
            self.assertEqual(shown.getpixel((0, 0)), (middle,) * 3)

    def test_srgb_needs_no_notice_and_no_primaries(self):
        srgb = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()
        as_image(smooth()).save("in.png", icc_profile=srgb)
        self.assertEqual(self.copy("in.png", "out.exr"), "")
        self.assertNotIn(b"chromaticities", read("out.exr"))

    def test_a_profile_that_does_not_describe_the_pixels_is_not_attached(self):
        image = as_image(smooth())
        for source, icc in [(image.convert("CMYK"), profile(b"CMYK")), (image, profile()[:500])]:
            with self.subTest(source.mode):
                source.save("in.jpg", icc_profile=icc)
                self.assertIn("ICC profile", self.copy("in.jpg", "out.webp"))
                self.assertNotIn(b"ICCP", read("out.webp"))


class Info(ImageTest):
    def test_text_and_json(self):
        float_tiff("in.tif", smooth(channels=4))
        self.assertEqual(self.run_program("info", "in.tif").stdout.decode().splitlines(), [
            "File:      in.tif", "Format:    TIFF", "Size:      64 x 32", "Samples:   RGBA, float",
            "Layout:    equirect"])
        self.assertEqual(json.loads(self.run_program("info", "-", "--json",
                                                     stdin=read("in.tif")).stdout),
                         {"file": "-", "format": "TIFF", "width": 64, "height": 32, "channels": 4,
                          "layout": "equirect", "depth": "float", "icc": False, "stereo": "mono"})
        self.assert_refused(2, ["one file"], "info")

    def test_odd_names_and_text_are_harmless(self):
        exif = Image.Exif()
        exif[0x13b] = b"Jos\xe9\x1b[2J\xc2\x9b\x7f\\\""
        name = os.fsdecode(b'a"\\\n\x1b[2J\xff\xe2\x80\xae.jpg')
        write(name, with_segment(encoded(as_image(smooth()), "JPEG"), 0xe1, exif.tobytes()))
        info = self.info(name)
        self.assertEqual((info["file"], info["author"]),
                         ('a"\\\n\x1b[2J\ufffd\u202e.jpg', 'Jos\xe9 [2J\x9b\x7f\\"'))
        for flags in [], ["--json"]:
            text = self.run_program("info", name, *flags).stdout.decode()
            self.assertTrue(text.replace("\n", "").isprintable(), text)


if __name__ == "__main__":
    unittest.main()
