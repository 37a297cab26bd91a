"""Two eyes in one file. The right one is darker, so that a swap shows."""
import base64
import hashlib
import struct
import unittest

import numpy as np
from PIL import Image

import pictures
import videos
import worlds
from pictures import GPANO, XMP_LABEL, with_segment
from scene import load, save

PACKINGS = {"top-bottom": (np.vstack, np.vsplit), "side-by-side": (np.hstack, np.hsplit)}
GIMAGE = "http://ns.google.com/photos/1.0/image/"


def vr180(left, right_jpeg, area=True):
    """As Google's format has it: the right eye is a JPEG in the extended XMP."""
    more = pictures.tags_packet(GIMAGE, Data=base64.b64encode(right_jpeg).decode()).encode()
    digest = hashlib.md5(more).hexdigest().upper()
    jpeg = pictures.encoded(Image.fromarray(left), "JPEG", quality=95)
    for start in range(0, len(more), 3000):  # so they are stored last first
        jpeg = with_segment(
            jpeg, 0xe1, b"http://ns.adobe.com/xmp/extension/\0" + digest.encode() +
            struct.pack(">II", len(more), start) + more[start:start + 3000])
    tags = {
        "CroppedAreaImageWidthPixels": 256, "CroppedAreaImageHeightPixels": 256,
        "FullPanoWidthPixels": 512, "FullPanoHeightPixels": 256, "CroppedAreaLeftPixels": 128,
        "CroppedAreaTopPixels": 0
    } if area else {}
    main = pictures.packet(
        f'<rdf:Description xmlns:p="{GPANO}" xmlns:n="http://ns.adobe.com/xmp/note/" '
        f'n:HasExtendedXMP="{digest}" '
        + " ".join(f'p:{name}="{value}"' for name, value in tags.items()) + "/>")
    return pictures.write("in.jpg", with_segment(jpeg, 0xe1, XMP_LABEL + main.encode()))


class Stereo(pictures.ImageTest):
    def setUp(self):
        super().setUp()
        left = worlds.photo("interior")[::2, ::2]
        self.eyes = left, worlds.as_bytes(worlds.other_eye(left) * 0.8)

    def convert(self, *arguments):
        return self.run_program("convert", *arguments).stderr

    def test_each_eye_and_both(self):
        for i, eye in enumerate(self.eyes):
            self.convert(save(eye, "eye.png"), f"{i}.png")
        squares = [load("0.png"), load("1.png")]
        for packing, (join, split) in PACKINGS.items():
            save(join(self.eyes), "in.png")
            self.assertIn("left eye", self.convert("in.png", "out.png"))
            self.assert_close(load("out.png"), squares[0], 0)
            self.assertEqual(
                self.convert("in.png", "out.png", "--stereo", packing, "--eye", "right"), "")
            self.assert_close(load("out.png"), squares[1], 0)
            self.convert("in.png", "both.png", "--eye", "both")
            self.assert_close(load("both.png"), join(squares), 0)

            info = self.info("both.png")
            self.assertEqual((info["layout"], info["stereo"], info["width"]),
                             ("quincunx", packing, len(squares[0])))
            self.convert("both.png", "back.png", "--eye", "both", "--size", 512)
            for ours, eye in zip(split(load("back.png"), 2), self.eyes):
                self.assertLess(np.abs(ours - eye).mean(), 4)

    def test_release_0_1_refuses_a_pair(self):
        """It refuses a layout that it does not know, and would trust GPano."""
        save(np.vstack(self.eyes), "in.png")
        for layout in "quincunx", "equirect":
            self.convert("in.png", "out.jpg", "--to", layout, "--eye", "both")
            tags = pictures.exiftool("out.jpg")[0]
            self.assertEqual(tags["XMP-quincunx:Layout"], f"{layout}-top-bottom")
            self.assertEqual([name for name in tags if "GPano" in name], [])

    def test_flags(self):
        save(np.vstack(self.eyes), "in.png")
        self.assertEqual(
            self.info("in.png", "--stereo", "mono", "--from", "equirect")["height"], 512)
        self.assert_refused(2, ["one eye"], "convert", "in.png", "%s.png", "--to", "cube-faces",
                            "--eye", "both")
        self.assert_refused(2, ["one eye"], "convert", "in.png", "out.ktx2", "--eye", "both")
        self.assertIn("no effect",
                      self.convert(save(self.eyes[0], "one.png"), "out.png", "--eye", "both"))

    def test_180_degrees(self):
        halves = [eye[:, 128:384] for eye in self.eyes]
        for packing, (join, _) in PACKINGS.items():
            Image.fromarray(join(halves)).save("in.jpg", quality=95)
            self.assertIn("180",
                          self.convert("in.jpg", "out.png", "--to", "equirect", "--eye", "right"))
            found = load("out.png")
            self.assertLess(np.abs(found[:, 128:384, :3] - halves[1]).mean(), 3, packing)
            self.assertEqual(found[128, [120, 136, 376, 392], 3].tolist(), [0, 255, 255, 0])

    def test_a_video_keeps_both_eyes(self):
        videos.film(save(np.vstack(self.eyes), "in.png"), "in.mp4", *videos.BT709)
        self.convert("in.mp4", "square.mkv", "--eye", "both", "--crf", 4)
        self.assertEqual(self.info("square.mkv")["stereo"], "top-bottom")
        self.convert("square.mkv", "out.mp4", "--eye", "both", "--size", 512, "--crf", 4)
        self.assertLess(np.abs(videos.first_frame("out.mp4") - np.vstack(self.eyes)).mean(), 5)
        stream = videos.probe("out.mp4")["streams"][0]
        self.assertEqual((stream["nb_read_frames"], videos.side_data(stream)["Stereo 3D"]["type"]),
                         ("3", "top and bottom"))

    def test_a_vr180_photo(self):
        left, right = (eye[:, 128:384] for eye in self.eyes)
        second = pictures.encoded(Image.fromarray(right), "JPEG", quality=95)
        for eye, expected in ("left", [left]), ("right", [right]), ("both", [left, right]):
            self.convert(vr180(left, second), "out.png", "--to", "equirect", "--eye", eye)
            self.assertLess(np.abs(load("out.png")[:, 128:384, :3] - np.vstack(expected)).mean(), 3)
        self.assertIn("left eye", self.convert("in.jpg", "out.png"))
        self.assertIn("right eye in its XMP is damaged",
                      self.convert(vr180(left, second[:100]), "out.png"))
        self.assertEqual(
            self.info(vr180(left, second, area=False), "--from", "quincunx")["stereo"], "mono")


if __name__ == "__main__":
    unittest.main()
