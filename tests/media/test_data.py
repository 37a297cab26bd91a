"""Pictures whose samples are not colour: passes, heights, labels, and light with no alpha."""
import re
import struct
import unittest

import numpy as np
from PIL import Image

from pictures import (ImageTest, decode, float_tiff, oiio, pillow, read, smooth, tool, unpack_tiff,
                      write)


def exr(path, values, names, *flags):
    float_tiff("values.tif", values)
    oiio("values.tif", "--chnames", names, *flags, "-o", path)
    return path


def channels_of(path):
    line = re.search(r"channel list: (.*)", oiio("--info", "-v", path).decode())[1]
    names = re.findall(r"([\w.]+)(?: \(\w+\))?(?:,|$)", line)
    return dict(zip(names, np.moveaxis(decode(path), 2, 0)))


def whole_tiff(path, values):
    data = values.astype(values.dtype.newbyteorder("<")).tobytes()
    tags = {256: values.shape[1], 257: values.shape[0], 258: 8 * values.itemsize, 262: 1, 273: 8,
            277: 1, 279: len(data), 339: 2 if values.dtype.kind == "i" else 1}
    return write(path, b"II*\0" + struct.pack("<I", 8 + len(data)) + data + struct.pack("<H", 8)
                 + b"".join(struct.pack("<HHII", tag, 4, 1, tags[tag]) for tag in tags) + bytes(4))


class Channels(ImageTest):
    def passes(self):
        exr("colour.exr", smooth(), "R,G,B", "-d", "half")
        exr("normal.exr", smooth()[::-1] - 0.5, "N.X,N.Y,N.Z")
        exr("depth.exr", 1e6 * smooth(channels=1), "Z")
        oiio("colour.exr", "normal.exr", "--chappend", "depth.exr", "--chappend", "-d", "float",
             "-d", "R=half", "-d", "G=half", "-d", "B=half", "-o", "in.exr")

    def test_they_move_as_the_colour_does(self):
        self.passes()
        for flags in [], ["--to", "cube-cross", "--yaw", 30], ["--border", 2, "--pitch", 20]:
            with self.subTest(flags):
                result = self.run_program("convert", "in.exr", "out.exr", *flags)
                self.assertEqual(result.stderr, "")
                found = channels_of("out.exr")
                self.assertEqual(set(found), {"R", "G", "B", "Z", "N.X", "N.Y", "N.Z"})
                np.testing.assert_allclose(found["Z"], 1e6 * found["R"], 2e-3)
                self.run_program("convert", "normal.exr", "alone.exr", *flags)
                for name, values in channels_of("alone.exr").items():
                    self.assert_close(found[name], values, 1e-5)

    def test_other_formats_name_them_in_one_notice(self):
        self.passes()
        notices = self.run_program("convert", "in.exr", "out.hdr").stderr
        self.assertEqual(len(notices.splitlines()), 1)
        for name in "N.X", "N.Y", "N.Z", " Z":
            self.assertIn(name, notices)
        self.assertIn("N.X", self.run_program("bake", "in.exr", "out.ktx2", "--size", 32).stderr)

    def test_x_y_z_is_not_luminance(self):
        exr("in.exr", smooth() - 0.3, "X,Y,Z")
        self.copy("in.exr", "out.exr")
        found = channels_of("out.exr")
        self.assert_close(np.dstack([found[name] for name in "XYZ"]), smooth() - 0.3, 1e-6)
        self.assertIn("X, Y, Z", self.copy("in.exr", "out.tif"))
        self.assert_close(unpack_tiff(read("out.tif")), smooth() - 0.3, 1e-6)

    def test_ids_are_never_mixed(self):
        ids = np.where(smooth(channels=1)[..., 0] > 0.5, 4000000001, 17).astype(np.uint32)
        write("in.exr", with_ids(smooth(), ids))
        self.run_program("convert", "in.exr", "out.exr", "--size", 20)
        report = oiio("--info", "-v", "out.exr").decode()
        self.assertIn("id (uint)", report)
        tool("exrmaketiled", "-z", "none", "-t", 20, 20, "out.exr", "plain.exr")
        rows = np.frombuffer(read("plain.exr")[-20 * 20 * 8:], "<u4").reshape(20, 2, 20)
        self.assertEqual(set(rows[:, 1].flat), {17, 4000000001})


def with_ids(colour, ids):
    """An uncompressed OpenEXR with Y and id, since oiiotool takes whole numbers through float."""
    height, width = ids.shape
    window = struct.pack("<4i", 0, 0, width - 1, height - 1)
    channels = b"".join(name + struct.pack("<xi4x2i", kind, 1, 1)
                        for name, kind in ((b"Y", 2), (b"id", 0))) + b"\0"
    head = struct.pack("<2i", 20000630, 2) + b"".join(
        b"%s\0%s\0" % (name, kind) + struct.pack("<i", len(value)) + value
        for name, kind, value in [
            (b"channels", b"chlist", channels), (b"compression", b"compression", b"\0"),
            (b"dataWindow", b"box2i", window), (b"displayWindow", b"box2i", window),
            (b"lineOrder", b"lineOrder", b"\0")]) + b"\0"
    rows = [struct.pack("<2i", y, 8 * width) + colour[y, :, 0].astype("<f4").tobytes()
            + ids[y].astype("<u4").tobytes() for y in range(height)]
    starts = len(head) + 8 * height + len(rows[0]) * np.arange(height)
    return head + starts.astype("<u8").tobytes() + b"".join(rows)


class Glow(ImageTest):
    def setUp(self):
        super().setUp()
        self.values = np.zeros((32, 64, 4))
        self.values[:, :16] = 0.1, 0.2, 0.3, 0
        self.values[:, 16:32] = 0.5, 0.25, 0, 1
        self.values[:, 32:48] = 1, 2, 3, 0
        exr("in.exr", self.values, "R,G,B,A")

    def test_openexr_keeps_it(self):
        self.assertEqual(self.copy("in.exr", "out.exr"), "")
        self.assert_close(decode("out.exr"), self.values, 1e-6)
        self.run_program("convert", "in.exr", "out.exr", "--size", 64)
        np.testing.assert_allclose(decode("out.exr").mean((0, 1)), self.values.mean((0, 1)), 0.01)

    def test_over_a_background(self):
        self.copy("in.exr", "out.exr", "--background", "white")
        self.assert_close(decode("out.exr"), self.values[..., :3] + 1 - self.values[..., 3:], 1e-4)
        self.copy("in.exr", "out.png", "--background", "black")
        self.assert_close(pillow("out.png")[0, 0] * 255, np.array([89, 124, 149]), 1)

    def test_straight_alpha_rises_to_hold_it(self):
        self.assertIn("no alpha", self.copy("in.exr", "out.tif"))
        found = unpack_tiff(read("out.tif"))
        self.assert_close(found[..., :3] * found[..., 3:], self.values[..., :3], 1e-5)
        self.assert_close(found[0, ::16, 3], np.array([0.3, 1, 1, 0]), 1e-5)


class Numbers(ImageTest):
    def test_signed_and_32_bit_tiffs_keep_their_values(self):
        ramp = np.round(smooth(channels=1)[..., 0] * 100)
        for kind, values in [("i1", ramp - 70), ("i2", ramp * 90 - 1300), ("i4", ramp * -1e5),
                             ("u4", ramp * 1e5)]:
            with self.subTest(kind):
                whole_tiff("in.tif", values.astype(kind))
                for name in "out.exr", "out.tif":
                    self.assertEqual(self.copy("in.tif", name), "")
                    self.assert_close(decode(name)[..., 0], values, 0)
                self.assertIn("keep the", self.copy("in.tif", "out.png"))
        self.copy(whole_tiff("in.tif", (ramp - 70).astype("i2")), "out.png")
        self.assert_close(decode("out.png")[..., 0], (ramp - 10) / 80, 1e-4)
        whole_tiff("in.tif", (ramp * 1e7).astype("u4"))
        self.assertIn("rounded", self.copy("in.tif", "out.exr"))


class Palette(ImageTest):
    def labels(self, path, **options):
        """Index 2 has the colour of index 3, so the colours cannot give the indices back."""
        image = Image.fromarray((np.mgrid[:32, :64][1] // 16).astype(np.uint8), "P")
        image.putpalette([0, 0, 0, 255, 0, 0, 9, 99, 9, 9, 99, 9])
        image.save(path, **options)
        return np.asarray(image)

    def test_nearest_keeps_the_indices(self):
        for source, target in ("in.png", "out.png"), ("in.tif", "out.png"), ("in.png", "out.tif"):
            with self.subTest(source=source, target=target):
                indices = self.labels(source)
                Image.fromarray(indices).save("grey.png")
                for each, name in (source, target), ("grey.png", "wanted.png"):
                    self.run_program("convert", each, name, "--filter", "nearest", "--yaw", 20,
                                     "--size", 12, "--from", "equirect")
                with Image.open(target) as found, Image.open("wanted.png") as wanted:
                    self.assertEqual((found.mode, found.getpalette()[3:6]), ("P", [255, 0, 0]))
                    np.testing.assert_array_equal(found, wanted)
                    self.assertEqual(set(np.asarray(found).flat), {0, 1, 2, 3})

    def test_what_is_not_covered_gets_a_clear_entry(self):
        self.labels("in.png", transparency=bytes([255, 128]))
        self.run_program("convert", "in.png", "out.png", "--filter", "nearest", "--span", "90x45")
        with Image.open("out.png") as found:
            self.assertEqual(set(np.asarray(found).flat), {0, 1, 2, 3, 4})
            self.assertEqual(found.info["transparency"], bytes([255, 128, 255, 255, 0]))

    def test_where_they_cannot_be_kept(self):
        self.labels("in.png")
        self.assertIn("indices", self.copy("in.png", "out.webp"))
        self.assertEqual(self.run_program("convert", "in.png", "out.png", "--from",
                                          "equirect").stderr, "")
        with Image.open("out.png") as found:
            self.assertEqual(found.mode, "RGB")


if __name__ == "__main__":
    unittest.main()
