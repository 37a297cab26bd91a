"""view --screenshot: every kind of input, through the viewer's own shaders, with no display."""
import io
import pathlib
import struct
import subprocess
import unittest

import numpy as np
from PIL import Image, ImageCms

import harness
import pictures
import viewing
import worlds
from viewing import colour_at, colours, load, middle, noise, save


def save_tagged(path, pixels, **tags):
    """A JPEG with Photo Sphere tags."""
    attributes = " ".join(f'GPano:{name}="{value}"' for name, value in tags.items())
    xmp = ('http://ns.adobe.com/xap/1.0/\0<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF '
           'xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#"><rdf:Description '
           'xmlns:GPano="http://ns.google.com/photos/1.0/panorama/" '
           f'GPano:ProjectionType="equirectangular" {attributes}/></rdf:RDF></x:xmpmeta>').encode()
    stream = io.BytesIO()
    save(stream, pixels, format="JPEG", quality=100, subsampling=0)
    segment = b"\xff\xe1" + struct.pack(">H", len(xmp) + 2) + xmp
    pathlib.Path(path).write_bytes(stream.getvalue()[:2] + segment + stream.getvalue()[2:])


def swapped_profile():
    """sRGB with its red and green primaries exchanged."""
    profile = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()
    return profile.replace(b"rXYZ", b"....").replace(b"gXYZ", b"rXYZ").replace(b"....", b"gXYZ")


class Views(viewing.ViewerTest):
    def test_the_default_is_what_convert_makes(self):
        save("in.png", noise())
        turn = "--yaw", 170, "--pitch", -30, "--roll", 10
        self.run_program("view", "in.png", "--screenshot", "shot.png", *turn)
        self.run_program("convert", "in.png", "flat.png", "--to", "rectilinear", "--filter",
                         "cubic", *turn)
        self.assertEqual(load("shot.png").shape, (1080, 1920, 3))
        self.assert_alike(load("shot.png"), load("flat.png"))

    def test_the_planet_is_what_convert_makes(self):
        save("in.png", colours())
        self.run_program("convert", "in.png", "planet.png", "--to", "stereographic", "--size", 200)
        self.assert_alike(self.shot("in.png", "--mode", "planet", size="200x200"),
                          load("planet.png"), 2)

    def test_flat_modes_at_full_size_show_the_files_own_pixels(self):
        save("in.png", noise())
        self.assert_alike(self.shot("in.png", "--mode", "equirect", size="128x64"), noise())
        save("square.png", noise()[:, :64])
        tiled = self.shot("square.png", "--mode", "tiled", size="192x192")
        self.assert_alike(tiled[64:128, 64:128], noise()[:, :64])
        self.assert_alike(tiled[64:128, 128:], noise()[::-1, 63::-1])

    def test_every_layout_looks_the_same(self):
        save("in.png", colours())
        expected = self.shot("in.png", "--mode", "equirect", size="200x100")
        for layout in "quincunx", "cube-3x2", "cube-1x6", "cube-cross", "cube-faces", "eac":
            with self.subTest(layout):
                name = "face-%s.png" if layout == "cube-faces" else "other.png"
                self.run_program("convert", "in.png", name, "--to", layout)
                self.assert_alike(self.shot(name, "--mode", "equirect", size="200x100"),
                                  expected, 2)
        self.assert_refused(2, ["replace an input"], "view", "face-%s.png", "--screenshot",
                            min(self.folder.glob("face-*")))

    def test_every_format_looks_the_same(self):
        save("in.png", colours())
        expected = self.shot("in.png", "--tonemap", "clip", size="96x54")
        for extension in "jpg", "tif", "webp", "avif", "exr", "hdr":
            with self.subTest(extension):
                name = f"other.{extension}"
                self.run_program("convert", "in.png", name, "--to", "equirect", "--quality", 100)
                self.assert_alike(self.shot(name, "--tonemap", "clip", size="96x54"), expected, 4)

    @harness.needs_real_data
    def test_real_files_look_as_convert_shows_them(self):
        for name, fov in ("photos/theta-resized.jpg", 20), ("hdr/blender_courtyard_dwab.exr", 60):
            with self.subTest(name):
                flags = harness.REAL_DATA / name, "--yaw", 180, "--pitch", -20, "--fov", fov
                self.run_program("convert", *flags, "flat.png", "--to", "rectilinear", "--size",
                                 480, "--filter", "cubic", "--depth", 8)
                self.assertLess(np.abs(self.shot(*flags) - load("flat.png")).mean(), 1)

    def test_a_cube_keeps_its_finest_detail(self):
        save("cube.png", noise(384)[:64])
        turn = "--yaw", 45, "--pitch", 35, "--fov", 40  # a corner, where its texels are smallest
        self.run_program("convert", "cube.png", "flat.png", "--to", "rectilinear", "--size", 480,
                         *turn)
        self.assertLess(np.std(self.shot("cube.png", *turn) - load("flat.png")),
                        0.1 * np.std(load("flat.png")))

    def test_a_large_cube_keeps_every_texel_and_has_no_seams(self):
        side = 1200
        faces = np.random.default_rng(1).integers(50, 200, (side, 6 * side, 3), np.uint8)
        save("cube.png", faces, compress_level=0)
        for yaw, pitch in (45, 35.26), (-135, -35.26):  # corners, which show all six faces
            flags = "cube.png", "--from", "cube-6x1", "--yaw", yaw, "--pitch", pitch, "--fov", 2
            self.run_program("convert", *flags, "flat.png", "--to", "rectilinear", "--size", 480,
                             "--filter", "cubic")
            self.assertLess(np.std(self.shot(*flags) - load("flat.png")),
                            0.05 * np.std(load("flat.png")))

        save("sphere.png", colours())
        self.run_program("convert", "sphere.png", "cube.jpg", "--to", "cube-cross", "--size",
                         4 * side, "--quality", 100)
        self.assert_alike(self.shot("cube.jpg", "--mode", "equirect", size="200x100"),
                          self.shot("sphere.png", "--mode", "equirect", size="200x100"), 3)

    def test_the_flat_equirect_goes_on_past_its_ends(self):
        save("in.png", noise())
        self.assert_alike(self.shot("in.png", "--mode", "equirect", size="256x64"),
                          np.hstack([noise()[:, 64:], noise(), noise()[:, :64]]))

    def test_an_ordinary_photo_is_flat_and_a_sweep_has_a_span(self):
        save("photo.png", noise()[:, :100])
        view = self.shot("photo.png", "--background", "204060", "--mode", "globe", size="120x64")
        self.assertIn("shown flat", self.said)
        self.assert_alike(view[:, 10:110], noise()[:, :100], 0)
        self.assert_alike(view[:, :10], (0x20, 0x40, 0x60), 0)
        self.assert_refused(1, ["photo.png", "does not suit"], "view", "photo.png", "--from",
                            "quincunx", "--screenshot", "out.png")

        save("sweep.png", colours(360)[70:110, 120:240])
        view = self.shot("sweep.png")
        self.assertIn("sweep of 165 degrees", self.said)
        self.assert_alike(view, self.shot("sweep.png", "--span", 165, "--fov", 74), 0)
        self.assertGreater(view.max(axis=2).min(), 0)
        save("ring.png", colours(360)[70:110])
        self.assert_alike(middle(self.shot("ring.png", "--yaw", 140)), colour_at(140, 0), 2)

    def test_grey_and_sixteen_bits(self):
        grey = noise()[..., 0]
        save("grey.png", grey)
        Image.fromarray(grey.astype(np.int32) * 257).save("deep.png")
        for name in "grey.png", "deep.png":
            self.assert_alike(self.shot(name, "--mode", "equirect", size="128x64"),
                              np.dstack([grey] * 3))

    def test_the_texture_limit_changes_nothing(self):
        save("in.png", noise(1024))
        for fov in 20, 140:
            arguments = "in.png", "--yaw", 160, "--pitch", 50, "--fov", fov
            self.assert_alike(self.shot(*arguments, "--max-texture-size", 64),
                              self.shot(*arguments))

    def test_too_many_pages_cost_detail_and_say_so(self):
        save("in.png", colours(2048))
        view = self.shot("in.png", "--max-texture-size", 16)
        self.assertIn("no room for the full size", self.said)
        self.assert_alike(middle(view), colour_at(0, 0), 2)

    def test_the_graticule_lies_on_its_lines(self):
        viewing.save_flat("in.png", 100)
        view = self.shot("in.png", "--mode", "equirect", "--graticule", size="720x360")
        lit = view[..., 0] > 110
        self.assertEqual(list(np.flatnonzero(lit[15, 1:70]) + 1), [29, 30, 59, 60])
        self.assertEqual(list(np.flatnonzero(lit[1:70, 15]) + 1), [29, 30, 59, 60])


class Metadata(viewing.ViewerTest):
    def test_the_pose_is_levelled(self):
        save_tagged("in.jpg", colours(), PosePitchDegrees=25, PoseHeadingDegrees=80)
        self.assert_alike(middle(self.shot("in.jpg")), colour_at(0, -25), 3)
        self.assert_alike(middle(self.shot("in.jpg", "--no-level")), colour_at(0, 0), 3)

    def test_it_opens_at_the_initial_view_unless_flags_say_otherwise(self):
        save_tagged("plain.jpg", colours())
        save_tagged("in.jpg", colours(), InitialViewHeadingDegrees=70, InitialViewPitchDegrees=20,
                    InitialHorizontalFOVDegrees=50)
        self.assert_alike(self.shot("in.jpg"),
                          self.shot("plain.jpg", "--yaw", 70, "--pitch", 20, "--fov", 50))
        self.assert_alike(self.shot("in.jpg", "--yaw", 0, "--fov", 90),
                          self.shot("plain.jpg", "--pitch", 20))

    def test_a_partial_panorama_sits_in_its_place_on_the_background(self):
        save("part.png", np.roll(colours(360), -300, axis=1)[30:100, :100])
        span = "--span", "100x70@170,25"
        view = self.shot("part.png", *span, "--mode", "equirect", "--background", "204060",
                         size="360x180")
        expected = np.full((180, 360, 3), (0x20, 0x40, 0x60))
        for columns in slice(300, 360), slice(0, 40):
            expected[30:100, columns] = colours(360)[30:100, columns]
        self.assert_alike(view, expected, 2)
        self.assert_alike(middle(self.shot("part.png", *span)), colour_at(170, 25), 2)

    def test_a_tagged_view_that_misses_the_picture_is_not_taken(self):
        pictures.png_with_xmp(
            "part.png", Image.fromarray(colours(360)[60:120, :100]),
            pictures.tags_packet(CroppedAreaImageWidthPixels=100, CroppedAreaImageHeightPixels=60,
                                 FullPanoWidthPixels=360, FullPanoHeightPixels=180,
                                 CroppedAreaLeftPixels=0, CroppedAreaTopPixels=60,
                                 InitialViewHeadingDegrees=40))
        self.assert_alike(middle(self.shot("part.png")), colour_at(-130, 0), 2)

    def test_lenses_look_like_the_sphere_that_they_saw(self):
        save("sphere.png", colours(512))
        save("two.png", worlds.as_bytes(worlds.two_lenses(colours(512), 256, 190)))
        save("two.jpg", load("two.png").astype(np.uint8))
        save("decoded.png", load("two.jpg").astype(np.uint8))
        save("one.png", worlds.as_bytes(worlds.lens(colours(512), 256, 180)))
        save("photo.png", worlds.v360(colours(512), "e:flat:h_fov=120:v_fov=120", 256, 256))
        self.assert_alike(self.shot("two.png", "--yaw", 90), self.shot("sphere.png", "--yaw", 90),
                          3)
        self.assert_alike(self.shot("two.jpg"), self.shot("decoded.png"), 0)
        for name, layout, field in ("one.png", "fisheye", 180), ("photo.png", "rectilinear", 120):
            flags = name, "--from", layout, "--in-fov", field
            self.assert_alike(self.shot(*flags), self.shot("sphere.png"), 3)
            self.assert_alike(self.shot(*flags, "--yaw", 180, "--background", "204060"),
                              (0x20, 0x40, 0x60))

    def test_a_dome_has_no_hole_at_its_pole_or_its_meridian(self):
        save("dome.png", np.full((32, 128, 3), 200, np.uint8))
        self.assert_alike(self.shot("dome.png", "--span", "360x90@0,45", "--pitch", 90,
                                    size="99x99"), 200)

    def test_an_icc_profile_is_honoured(self):
        pixels = np.full((32, 64, 3), (200, 60, 20), np.uint8)
        save("in.png", pixels, icc_profile=swapped_profile())
        self.assert_alike(self.shot("in.png"), (60, 200, 20))
        save("bad.jpg", pixels, icc_profile=swapped_profile()[:200], quality=100)
        self.assert_alike(self.shot("bad.jpg"), (200, 60, 20), 2)


class Light(viewing.ViewerTest):
    def test_transparent_black_leaves_no_dark_rim(self):
        pixels = np.zeros((256, 512, 4), np.uint8)
        pixels[noise(512)[..., 0] > 120] = 255
        save("in.png", pixels)
        for fov in 10, 150:
            self.assert_alike(self.shot("in.png", "--fov", fov, "--background", "white"), 255)
        self.assertLess(self.shot("in.png", "--fov", 10).min(), 5)

    def test_a_sun_beyond_half_float_keeps_its_value_and_gets_no_ring(self):
        sky = np.full((32, 64, 3), 0.25)
        sky[14:18, 30:34] = 2.0 ** 20
        viewing.save_radiance("in.hdr", sky)
        quarter = 137  # in sRGB
        self.assert_alike(middle(self.shot("in.hdr", "--exposure", -22)), quarter)
        view = self.shot("in.hdr")
        self.assert_alike(middle(view), 255)
        self.assertGreaterEqual(view.min(), quarter - 1)

    def test_light_only_falls_away_from_a_magnified_sun(self):
        y, x = np.mgrid[-63.5:64, -127.5:128]
        sky = np.repeat(2 / np.hypot(x, y)[..., None], 3, axis=2)
        sky[63:65, 127:129] = 1e5
        viewing.save_radiance("in.hdr", sky)
        view = self.shot("in.hdr", "--fov", 15, "--exposure", -1, size="300x300")[..., 0]
        for ray in view[150, 150:], np.diagonal(view)[150:], view[150:, 190]:
            self.assertLessEqual((ray - np.minimum.accumulate(ray)).max(), 1)
        # Nor is there a flat, dark frame: two texels out, it is still falling.
        self.assertGreater(view[150, 150 + 45] - view[150, 150 + 62], 10)

    def test_float_is_shown_as_convert_shows_it(self):
        viewing.save_radiance("in.hdr", 2.0 ** (colours()[..., :1] / 16 - 9) * (1, 0.7, 0.5))
        for flags in (), ("--exposure", -1.5, "--tonemap", "reinhard"):
            self.run_program("convert", "in.hdr", "flat.png", "--to", "rectilinear", "--size", 480,
                             "--filter", "cubic", "--depth", 8, *flags)
            self.assert_alike(self.shot("in.hdr", *flags), load("flat.png"), 2)


class Faults(viewing.ViewerTest):
    def setUp(self):
        super().setUp()
        save("in.png", noise())

    def test_bad_files(self):
        pathlib.Path("empty.png").touch()
        pathlib.Path("words.png").write_text("not a picture, but long enough to be one")
        pathlib.Path("cut.png").write_bytes(pathlib.Path("in.png").read_bytes()[:5000])
        pathlib.Path("bare").mkdir()
        pathlib.Path("out.png").write_text("old")
        for name in "missing.png", "empty.png", "words.png", "cut.png", "bare":
            self.assert_refused(1, [name], "view", name, "--screenshot", "out.png")
        self.assertEqual(pathlib.Path("out.png").read_text(), "old")

    def test_bad_calls(self):
        self.assert_refused(2, ["needs a file"], "view", "--screenshot", "out.png")
        self.assert_refused(2, ["replace an input"], "view", "in.png", "--screenshot", "./in.png")
        self.assert_refused(2, ["out.xyz"], "view", "in.png", "--screenshot", "out.xyz")
        self.assert_refused(2, ["--fov", "180"], "view", "in.png", "--fov", 180)
        self.assert_refused(2, ["--mode", "globe"], "view", "in.png", "--mode", "cube")
        self.assert_refused(2, ["--size"], "view", "in.png", "--size", 20000)
        self.assert_refused(1, ["no/out.png"], "view", "in.png", "--screenshot", "no/out.png")

    def test_no_display_points_to_the_screenshot(self):
        for command in ("view", "in.png"), ("in.png",), ("view",):
            self.assert_refused(1, ["--screenshot"], *command, env={"DISPLAY": ""})

    def test_wayland_without_xwayland_says_what_is_missing(self):
        said = self.assert_refused(1, ["--screenshot"], "view", env={
            "DISPLAY": "", "WAYLAND_DISPLAY": "none", "XDG_RUNTIME_DIR": str(self.folder)}).stderr
        version = subprocess.check_output(["pkg-config", "--modversion", "glfw3"], text=True)
        self.assertEqual("XWayland" in said, version.startswith("3.3"))

    def test_no_driver_says_what_to_install(self):
        self.assert_refused(1, ["OpenGL", "install"], "view", "in.png", "--screenshot", "out.png",
                            env={"__EGL_VENDOR_LIBRARY_DIRS": str(self.folder)})

    def test_pipes_and_one_pixel(self):
        result = self.run_program("view", "-", "--screenshot", "-", "--format", "png", "--size", 1,
                                  stdin=pathlib.Path("in.png").read_bytes())
        self.assert_alike(load(io.BytesIO(result.stdout)), self.shot("in.png", size="1x1"), 0)

    def test_the_program_starts_without_a_driver_or_a_player(self):
        linked = subprocess.run(["ldd", harness.PROGRAM], capture_output=True, text=True).stdout
        self.assertIn("libc.", linked)
        self.assertNotRegex(linked, "libGL|libEGL|libmpv|libavcodec|pango|cairo|glib")
        if not harness.SANITIZED:  # UBSan's own library is C++
            self.assertNotIn("stdc", linked)


if __name__ == "__main__":
    unittest.main()
