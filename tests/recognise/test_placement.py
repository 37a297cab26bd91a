"""Where a picture lands on the sphere: by its shape, GPano, our own tags and the flags."""
import os
import unittest

import numpy as np
from PIL import Image

from harness import SOURCE
from pictures import (GPANO, OURS, WRITTEN, ImageTest, as_image, exiftool, jpeg_with_xmp, packet,
                      png_with_xmp, smooth, tags_packet, tool)

FIXTURES = SOURCE / "tests" / "media" / "version-1"
CROP = dict(FullPanoWidthPixels=360, FullPanoHeightPixels=180, CroppedAreaImageWidthPixels=120,
            CroppedAreaImageHeightPixels=40, CroppedAreaLeftPixels=200, CroppedAreaTopPixels=30)
CROP_SPAN = {"width": 120, "height": 40, "lon": 80, "lat": 40}


def directions(width=256):
    """An equirect whose colour is its direction: right, front and up."""
    lat, lon = np.meshgrid(np.pi * (0.5 - (np.arange(width // 2) + 0.5) / (width // 2)),
                           2 * np.pi * ((np.arange(width) + 0.5) / width - 0.5), indexing="ij")
    return 0.5 + 0.45 * np.dstack([np.cos(lat) * np.sin(lon), np.cos(lat) * np.cos(lon),
                                   np.sin(lat)])


def turn(axis, degrees):
    matrix, (i, j) = np.eye(3), {"x": (1, 2), "y": (2, 0), "z": (0, 1)}[axis]
    matrix[i, i] = matrix[j, j] = np.cos(np.radians(degrees))
    matrix[j, i] = np.sin(np.radians(degrees))
    matrix[i, j] = -matrix[j, i]
    return matrix


def load(path):
    with Image.open(path) as image:
        return np.asarray(image) / 255


class Shapes(ImageTest):
    def test_guesses(self):
        for size, layout in {(64, 32): "equirect", (65, 32): "equirect", (32, 32): "quincunx",
                             (64, 48): "cube-cross", (48, 64): "cube-cross", (96, 16): "cube-6x1",
                             (16, 96): "cube-1x6"}.items():
            as_image(smooth(*size)).save("in.png")
            info = self.info("in.png")
            self.assertEqual((info["width"], info["height"], info["layout"]), (*size, layout))
            self.assertEqual("in.png" in info["notices"], layout != "equirect")

    def test_a_wrong_shape_or_layout(self):
        as_image(smooth(48, 32)).save("in.png")
        self.assert_refused(1, ["in.png", "48 x 32", "--from", "cube-3x2", "eac", "--span"],
                            "info", "in.png")
        self.assert_refused(1, ["in.png", "48 x 32", "quincunx"], "info", "in.png",
                            "--from=quincunx")
        self.assert_refused(2, ["--span"], "info", "in.png", "--from=eac", "--span=90")
        self.assert_refused(1, ["pole"], "info", "in.png", "--span=300")
        self.assertEqual(self.info("in.png", "--span=90@10,20")["span"],
                         {"width": 90, "height": 60, "lon": 10, "lat": 20})


class PhotoSphere(ImageTest):
    def test_every_way_to_write_it(self):
        tags = {**CROP, "PoseHeadingDegrees": "12.5"}
        attributes = tags_packet(**tags)
        elements = "".join(f"<{name}>\n  {value}\n</{name}>" for name, value in tags.items())
        described = f'<rdf:Description xmlns="{GPANO}">{elements}</rdf:Description>'
        other = '<rdf:Description xmlns:GPano="urn:other" GPano:CroppedAreaTopPixels="1"/>'
        forms = [attributes, attributes.replace('"', "'"), packet(described),
                 packet(other + described + other), attributes.replace('0"', '0.0"'),
                 attributes.replace("12.5", "12,5"), attributes.replace("12.5", "+1&#50;.5"),
                 "\ufeff<?xpacket begin='\ufeff'?>\n" + attributes + " " * 99 + "\0\0junk",
                 attributes.encode("utf-16"),
                 packet("<!-- \xa9 -->" + described).encode("latin-1"),
                 attributes[attributes.index("<rdf:RDF"):attributes.index("</x:xmpmeta")]]
        for form in forms:
            with self.subTest(form):
                info = self.info(jpeg_with_xmp("in.jpg", form, 120, 40))
                self.assertEqual((info["span"], info["heading"], info["notices"]),
                                 (CROP_SPAN, 12.5, ""))

    def test_missing_tags(self):
        def without(*words):
            tags = {name: value for name, value in CROP.items()
                    if not any(word in name for word in words)}
            return self.info(jpeg_with_xmp("in.jpg", tags_packet(**tags), 120, 40))["span"]
        self.assertEqual(without("FullPanoHeight"), CROP_SPAN)
        self.assertEqual(without("Image"), CROP_SPAN)
        self.assertEqual(without("Left", "Top"), {**CROP_SPAN, "lon": 0, "lat": 0})
        for xmp in (packet(""), tags_packet(ProjectionType="equirectangular"),
                    tags_packet(FullPanoWidthPixels=6000, FullPanoHeightPixels=3000)):
            info = self.info(jpeg_with_xmp("in.jpg", xmp))
            self.assertEqual((info["layout"], info.get("span"), info["notices"]),
                             ("equirect", None, ""))

    def test_resized_after_tagging(self):
        info = self.info(jpeg_with_xmp("in.jpg", tags_packet(**CROP), 100, 33))
        self.assertEqual((info["span"], info["notices"]), (CROP_SPAN, ""))

    def test_a_shape_that_no_longer_fits(self):
        jpeg_with_xmp("in.jpg", tags_packet(**CROP), 100, 100)
        self.assert_refused(1, ["in.jpg", "120 x 40", "100 x 100", "--span"], "info", "in.jpg")
        self.assertEqual(self.info("in.jpg", "--span", 50)["span"]["height"], 50)
        self.assertEqual(self.info("in.jpg", "--from", "quincunx")["notices"], "")
        info = self.info(jpeg_with_xmp("in.jpg", tags_packet(**CROP), 100, 50))
        self.assertIn("no longer fit", info["notices"])
        self.assertNotIn("span", info)

    def test_bad_tags_are_never_silent(self):
        for xmp, words in [(tags_packet(PosePitchDegrees="NaN"), "PosePitchDegrees"),
                           (tags_packet(PosePitchDegrees="1 & 2"), "malformed"),
                           ("<!DOCTYPE a [<!ENTITY b 'c'>]>" + packet(""), "malformed"),
                           ("<a>" * 5000, "malformed")]:
            info = self.info(jpeg_with_xmp("in.jpg", xmp))
            self.assertIn(words, info["notices"])
            self.assertNotIn("rotation", info)
        jpeg_with_xmp("in.jpg", tags_packet(ProjectionType="cylindrical"))
        self.assert_refused(1, ["cylindrical"], "info", "in.jpg")
        jpeg_with_xmp("in.jpg", tags_packet(**{**CROP, "CroppedAreaTopPixels": 170}), 120, 40)
        self.assert_refused(1, ["outside"], "info", "in.jpg")

    def test_a_partial_panorama_lands_in_its_place_across_the_seam(self):
        world = directions(360)
        part = np.roll(world, -300, 1)[30:70, :120]
        png_with_xmp("in.png", as_image(part),
                     tags_packet(**{**CROP, "CroppedAreaLeftPixels": 300}))
        self.run_program("convert", "in.png", "out.png", "--to", "equirect", "--size", 360)
        result = np.roll(load("out.png"), -300, 1)
        self.assert_close(result[31:69, 1:119, :3], part[1:-1, 1:-1], 2 / 255)
        self.assertAlmostEqual(result[..., 3].sum(), 120 * 40, delta=20)

    def test_a_large_pose_is_levelled(self):
        pose = turn("x", 50) @ turn("y", -130)
        taken = 0.5 + (directions() - 0.5) @ pose.T
        png_with_xmp("in.png", as_image(taken), tags_packet(
            PoseHeadingDegrees=100, PosePitchDegrees=50, PoseRollDegrees=-130))
        self.run_program("convert", "in.png", "out.png", "--to", "equirect")
        self.assert_close(load("out.png"), directions(), 2 / 255)
        tool("ffmpeg", "-v", "error", "-i", "in.png", "-vf",
             "v360=e:e:pitch=-50:roll=130:rorder=rpy",
             "theirs.png")
        self.assert_close(load("out.png"), load("theirs.png"), 5 / 255)
        tags = exiftool("out.png")[0]
        self.assertEqual(tags["XMP-GPano:PoseHeadingDegrees"], 100)
        self.assertEqual(tags.get("XMP-GPano:PosePitchDegrees", 0), 0)
        self.run_program("convert", "in.png", "out.png", "--to", "equirect", "--no-level")
        self.assert_close(load("out.png"), taken, 1 / 255)

    def test_the_heading_and_view_survive_a_square_in_every_format(self):
        jpeg_with_xmp("in.jpg", tags_packet(PoseHeadingDegrees=350, InitialViewHeadingDegrees=20,
                                            InitialViewPitchDegrees=-5,
                                            InitialHorizontalFOVDegrees=75.5))
        for extension in WRITTEN:
            self.run_program("convert", "in.jpg", f"square.{extension}")
            self.run_program("convert", f"square.{extension}", f"back.{extension}", "--size", 96)
            for name, layout in ("square", "quincunx"), ("back", "equirect"):
                info = self.info(f"{name}.{extension}")
                self.assertEqual((info["layout"], info["heading"], info["view"], info["notices"]),
                                 (layout, 350, {"yaw": 30, "pitch": -5, "roll": 0, "fov": 75.5},
                                  ""))
        with_xmp = "jpg", "png", "tif", "webp", "avif"
        for tags in exiftool(*(f"back.{extension}" for extension in with_xmp)):
            expected = dict(ProjectionType="equirectangular", FullPanoWidthPixels=96,
                            FullPanoHeightPixels=48, CroppedAreaImageWidthPixels=96,
                            CroppedAreaImageHeightPixels=48, CroppedAreaLeftPixels=0,
                            CroppedAreaTopPixels=0, InitialViewHeadingDegrees=20)
            self.assertEqual({name: tags[f"XMP-GPano:{name}"] for name in expected}, expected)
            self.assertNotIn("XMP-quincunx", str(tags))
        for tags in exiftool(*(f"square.{extension}" for extension in with_xmp)):
            self.assertEqual([tags[f"XMP-quincunx:{name}"] for name in
                              ("Layout", "Version", "HeadingDegrees")], ["quincunx", 1, 350])
            self.assertNotIn("GPano", str(tags))
        self.assertIn(b'Layout: "quincunx"', tool("oiiotool", "--info", "-v", "square.exr"))


class OurTags(ImageTest):
    def square(self, **tags):
        return jpeg_with_xmp("in.jpg", tags_packet(OURS, **{"Layout": "quincunx", **tags}), 32, 32)

    def test_layouts_reopen_without_flags_and_flat_views_have_no_tags(self):
        as_image(smooth()).save("in.png")
        for layout in "cube-3x2", "cube-cross", "eac":
            for name in "out.jpg", "out.hdr":
                self.run_program("convert", "in.png", name, "--to", layout)
                self.assertEqual(self.info(name)["layout"], layout)
        self.run_program("convert", "out.jpg", "flat.jpg", "--to", "rectilinear", "--size", "50x30")
        self.assertNotIn("XMP", str(exiftool("flat.jpg")))

    def test_a_newer_version_or_layout(self):
        self.assert_refused(1, ["in.jpg", "version 2", "upgrade"], "info", self.square(Version=2))
        self.assertEqual(self.info("in.jpg", "--from", "quincunx")["layout"], "quincunx")
        self.assert_refused(1, ["'hexagon'"], "info", self.square(Layout="hexagon"))
        self.assert_refused(1, ["BorderPixels"], "info", self.square(BorderPixels=16))

    def test_tags_that_another_tool_copied_to_an_equirect(self):
        info = self.info(jpeg_with_xmp("in.jpg",
                                       tags_packet(OURS, Layout="quincunx", YawDegrees=9)))
        self.assertEqual((info["layout"], info.get("rotation")), ("equirect", None))
        self.assertIn("no longer fit", info["notices"])

    def test_a_square_stored_turned_is_shown_level(self):
        stored = turn("z", -40) @ turn("x", 70) @ turn("y", 25)
        as_image(0.5 + (directions() - 0.5) @ stored).save("turned.png")
        self.run_program("convert", "turned.png", "square.png")
        with Image.open("square.png") as square:
            png_with_xmp("in.png", square, tags_packet(
                OURS, Layout="quincunx", Version=1, YawDegrees=40, PitchDegrees=70, RollDegrees=25))
        self.run_program("convert", "in.png", "out.png", "--size", 256)
        self.assert_close(load("out.png"), directions(), 3 / 255)
        to_gl = np.array([[1, 0, 0], [0, 0, 1], [0, -1, 0]])
        matrix = to_gl @ stored @ to_gl.T
        self.assert_close(np.array(self.info("in.png")["rotation"]["matrix"]), matrix, 1e-11)
        glsl = self.run_program("info", "in.png").stdout.decode().split("mat3(")[1].split(")")[0]
        self.assert_close(np.array(glsl.split(","), float).reshape(3, 3).T, matrix, 1e-8)

    def test_version_1_files_still_open(self):
        """Never make these files again: they stand for the ones that users have."""
        names = sorted(path.name for path in FIXTURES.glob("square.*"))
        self.assertEqual(names, sorted(f"square.{extension}" for extension in WRITTEN
                                       if extension != "jxl"))
        for name in names + ["bordered.png", "turned.png"]:
            with self.subTest(name):
                info = self.info(FIXTURES / name)
                self.assertEqual((info["layout"], info["width"], info["heading"], info["notices"]),
                                 ("quincunx", 32, 123.5, ""))
                self.run_program("convert", FIXTURES / name, "out.png", "--size", 64, "--depth", 8,
                                 *(["--tonemap", "clip"] if name[-3:] in ("hdr", "exr") else []))
                self.assertLess(np.abs(load("out.png") - directions(64)).mean(), 0.02)


class Faces(ImageTest):
    def make(self, names, pattern="face_%s.png"):
        for index, name in enumerate(names.split()):
            Image.new("RGB", (8, 8), (40 * index, 9, 200)).save(pattern.replace("%s", name))

    def test_each_set_of_names(self):
        for names in ("px nx py ny pz nz", "posx negx posy negy posz negz", "r l u d f b",
                      "right left up down front back", "Right Left Top Bottom Front Back"):
            pattern = f"100% {len(names)}_%s.png"
            self.make(names, pattern)
            self.run_program("convert", pattern, "out.png", "--to=cube-1x6", "--filter=nearest")
            column = load("out.png")[:, 0, 0]
            np.testing.assert_array_equal(column[::len(column) // 6] * 255, range(0, 240, 40))

    def test_faces_of_different_kinds(self):
        self.make("px nx py ny pz nz")
        Image.new("L", (8, 8), 77).save("face_px.png")
        Image.new("RGBA", (8, 8), (1, 2, 3, 100)).save("face_nz.png")
        self.run_program("convert", "face_%s.png", "out.png", "--to=cube-1x6", "--filter=nearest")
        np.testing.assert_array_equal(load("out.png")[[0, -1], 0] * 255,
                                      [[77, 77, 77, 255], [1, 2, 3, 100]])

    def test_faults_name_the_face(self):
        self.assert_refused(1, ["face_%s.png", "px"], "info", "face_%s.png")
        self.make("px nx py ny pz")
        self.assert_refused(1, ["face_nz.png", "No such file"], "info", "face_%s.png")
        Image.new("RGB", (9, 9)).save("face_nz.png")
        self.assert_refused(1, ["face_nz.png", "9 x 9", "8 x 8"], "info", "face_%s.png")
        self.make("px nx py ny pz nz")
        self.assert_refused(1, ["--max-pixels"], "info", "face_%s.png", "--max-pixels", 383)

    def test_all_six_appear_or_none(self):
        as_image(smooth()).save("in.png")
        os.mkdir("out_nz.jpg")
        self.assert_refused(1, ["out_nz.jpg"], "convert", "in.png", "out_%s.jpg", "--to=cube-faces")
        os.rmdir("out_nz.jpg")
        self.run_program("convert", "in.png", "out_%s.jpg", "--to=cube-faces")
        self.assertEqual(self.info("out_%s.jpg")["layout"], "cube-faces")
        self.assert_refused(1, ["one of six", "%s"], "info", "out_px.jpg")


if __name__ == "__main__":
    unittest.main()
