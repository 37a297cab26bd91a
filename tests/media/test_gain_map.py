"""Ultra HDR: the map is applied for float output, and carried from JPEG to JPEG."""
import unittest

import numpy as np

from gain_maps import HDRGM, RULE, as_iso, as_xmp, gain_jpeg, light_of
from harness import REAL_DATA, needs_real_data
from pictures import (XMP_LABEL, ImageTest, exiftool, pillow, read, smooth, tags_packet, tool,
                      unpack_tiff, write)

BASE = smooth(128, 64)


def gains(width, channels=3):
    return smooth(width, width // 2, channels)[::-1, :, ::-1]


def split(data):
    start = data.index(b"\xff\xd9\xff\xd8") + 2
    return data[:start], data[start:]


class GainMap(ImageTest):
    def light(self, source, *flags):
        self.run_program("convert", source, "light.tif", "--depth", "float", *flags)
        return unpack_tiff(read("light.tif"))

    def test_it_is_applied_by_the_formula(self):
        for segment in as_xmp(RULE), as_iso(RULE):
            for width, channels in (128, 3), (32, 1), (50, 3):
                with self.subTest(segment=segment[0], width=width):
                    data = gain_jpeg(BASE, gains(width, channels), segment)
                    found = self.pixels(write("in.jpg", data), "--depth", "float")
                    np.testing.assert_allclose(found, light_of(*split(data), RULE), 1e-3, 1e-4)

    def test_the_defaults(self):
        data = gain_jpeg(BASE, gains(32),
                         (0xe1, XMP_LABEL + tags_packet(HDRGM, GainMapMax=2).encode()))
        rule = dict(zip(RULE, [0, 2, 1, 1 / 64, 1 / 64]))
        np.testing.assert_allclose(self.pixels(write("in.jpg", data), "--depth", "float"),
                                   light_of(*split(data), rule), 1e-3)

    def test_it_turns_with_the_picture(self):
        upright = gain_jpeg(BASE, gains(32), as_xmp(RULE))
        exif = b"Exif\0\0II*\0\x08\0\0\0\1\0\x12\1\3\0\1\0\0\0\6\0\0\0\0\0\0\0"
        write("in.jpg", gain_jpeg(np.rot90(BASE), np.rot90(gains(32)), as_xmp(RULE), exif=exif))
        np.testing.assert_allclose(self.pixels("in.jpg", "--depth", "float"),
                                   light_of(*split(upright), RULE), 0.12, 0.02)

    def test_jpeg_to_jpeg(self):
        write("in.jpg", gain_jpeg(BASE, gains(32), as_iso(RULE)))
        for flags in [], ["--to", "cube-3x2", "--yaw", 40], ["--orient", "auto", "--border", 2]:
            with self.subTest(flags):
                self.assertEqual(self.run_program("convert", "in.jpg", "out.jpg", "--quality", 99,
                                                  *flags).stderr, "")
                write("map.jpg", tool("exiftool", "-b", "-MPImage2", "out.jpg"))
                first, second = exiftool("out.jpg", "map.jpg")
                self.assertEqual(first["XMP-hdrgm:Version"], 1)
                self.assertIn(f'Item:Length="{len(read("map.jpg"))}"'.encode(), read("out.jpg"))
                rule = {name: second[f"XMP-hdrgm:{name}"] for name in RULE}
                found = light_of(read("out.jpg"), read("map.jpg"), rule)
                if "auto" not in flags:
                    wanted = self.light("in.jpg", *flags)
                    self.assertLess(np.median(np.abs(found / wanted - 1)), 0.02)
                back = self.light("out.jpg", "--to", "equirect", "--size", 128)
                wanted = self.light("in.jpg", "--to", "equirect", "--size", 128,
                                    *(flags[2:] if "--yaw" in flags else []))
                self.assertLess(np.median(np.abs(back / wanted - 1)), 0.02)
                self.assertEqual(tool("exiftool", "-validate", "-s3", "out.jpg"), b"OK\n")

    def test_six_faces_each_get_theirs(self):
        write("in.jpg", gain_jpeg(BASE, gains(32), as_xmp(RULE)))
        self.run_program("convert", "in.jpg", "%s.jpg", "--to", "cube-faces", "--size", 32)
        wanted = self.light("in.jpg", "--to", "cube-1x6", "--size", 32)
        for i, name in enumerate(["px", "nx", "py", "ny", "pz", "nz"]):
            found = light_of(*split(read(f"{name}.jpg")), RULE)
            self.assertLess(np.median(np.abs(found / wanted[32 * i:32 * i + 32] - 1)), 0.04)
        self.assertIn("gain map", self.run_program("convert", "%s.jpg", "out.exr").stderr)

    def test_other_outputs_get_the_base_and_a_notice(self):
        data = gain_jpeg(BASE, gains(32), as_xmp(RULE))
        self.assertIn("gain map", self.copy(write("in.jpg", data), "out.png"))
        self.assert_close(pillow("out.png"), pillow(write("base.jpg", split(data)[0])), 0)
        info = self.info("in.jpg")
        self.assertEqual((info["depth"], info["gain_map"]), ("8", True))

    def test_a_bad_map_leaves_the_base_and_a_notice(self):
        whole = gain_jpeg(BASE, gains(32), as_xmp(RULE))
        for data in [split(whole)[0], whole[:-40],
                     gain_jpeg(BASE, gains(32), as_xmp({**RULE, "Gamma": [0]})),
                     gain_jpeg(BASE, gains(32), as_xmp({**RULE, "GainMapMax": ["x"]})),
                     gain_jpeg(BASE, gains(32), as_xmp({**RULE, "BaseRenditionIsHDR": ["True"]}))]:
            self.assertIn("no HDR", self.copy(write("in.jpg", data), "out.exr"))
            self.assertLessEqual(self.pixels("out.exr").max(), 1)

    @needs_real_data
    def test_a_real_one_matches_its_sky(self):
        found, wanted = (self.light(REAL_DATA / "hdr" / name, "--size", 32) for name in (
            "spruit_sunrise_gain_map.jpg", "spruit_sunrise_1k.hdr"))
        self.assertLess(np.median(np.abs(found / wanted - 1)), 0.03)
        # Its encoder clipped the sun, which is at 222,000 in the other, to a half float.
        sharp = self.light(REAL_DATA / "hdr" / "spruit_sunrise_gain_map.jpg", "--filter", "nearest")
        self.assertAlmostEqual(sharp.max() / 65504, 1, delta=0.02)


if __name__ == "__main__":
    unittest.main()
