"""KTX2 and DDS: what `convert` writes, and other programs' files, sound or not."""
import struct
import unittest

import numpy as np

from harness import REAL_DATA, SOURCE, files, needs_real_data
from pictures import (ImageTest, as_image, decode, encoded, float_tiff, oiio, pillow, read, smooth,
                      write)
from textures import (ENCODINGS, cube_directions, cube_mean, dds, equirect_directions, ktx2,
                      patched, stored_levels, sunny_sky)

RGBA = np.round(smooth(8, 4, 4) * 255).astype(np.uint8)


def linear(codes):
    return np.where(codes <= 10, codes / 255 / 12.92, ((codes / 255 + 0.055) / 1.055) ** 2.4)


def box_means(values, side):
    return values.reshape(side, len(values) // side, side, -1, values.shape[2]).mean((1, 3))


class Writing(ImageTest):
    def convert(self, *arguments):
        return self.run_program("convert", *arguments).stderr

    def test_every_encoding_comes_back_from_both_containers(self):
        sunny_sky("sky.tif")
        self.convert("sky.tif", "exact.tif", "--size", 64)
        exact = self.pixels("exact.tif")
        errors = {"half": 3e-4, "float": 0, "rgb9e5": 2e-3, "bc6h": 0.02, "astc": 0.02}
        for encoding, error in errors.items():
            for name in ["a.ktx2", "a.dds"][:1 + (encoding != "astc")]:
                with self.subTest(encoding=encoding, name=name):
                    notices = self.convert("sky.tif", name, "--size", 64, "--encoding", encoding)
                    info = self.info(name)
                    self.assertEqual(
                        (notices, info["notices"], info["layout"], info["channels"],
                         info["levels"], info["encoding"], info["scale"]),
                        ("", "", "quincunx", 3, 7, encoding, 1))
                    self.assertLessEqual(np.abs(self.pixels(name) / exact - 1).mean(), error)

    def test_the_defaults(self):
        sunny_sky("sky.tif")
        as_image(smooth(600, 300)).save("photo.png")
        for source, flags, expected in [
                ("sky.tif", [], ("rgb9e5", 128, 128, 8)),
                ("photo.png", [], ("srgb8", 256, 256, 9)),
                ("photo.png", ["--to", "cube-cross"], ("srgb8", 128, 128, 8)),
                ("photo.png", ["--to", "equirect"], ("srgb8", 600, 300, 10)),
                ("photo.png", ["--border", 8], ("srgb8", 496, 496, 10)),
                ("photo.png", ["--size", 100], ("srgb8", 100, 100, 7))]:
            self.convert(source, "a.ktx2", *flags)
            info = self.info("a.ktx2")
            self.assertEqual(tuple(info[key] for key in ("encoding", "width", "height", "levels")),
                             expected)

    def test_a_cube_map_has_opengls_faces(self):
        float_tiff("dirs.tif", equirect_directions(256))
        for layout in "cube-faces", "cube-3x2", "cube-6x1", "cube-1x6", "cube-cross":
            self.convert("dirs.tif", "a.ktx2", "--to", layout, "--encoding", "half")
            self.assert_close(stored_levels("a.ktx2")[0][..., :3], cube_directions(64), 0.01)
        self.convert("a.ktx2", "back.tif", "--to", "equirect", "--filter", "cubic")
        self.assert_close(self.pixels("back.tif"), equirect_directions(256), 0.01)

    def test_every_mip_keeps_the_energy(self):
        mean = sunny_sky("sky.tif", sun=2e4)
        for flags in ["--size", 64], ["--size", 100], ["--to", "cube-faces"]:
            self.convert("sky.tif", "a.ktx2", *flags)
            for level in stored_levels("a.ktx2"):
                found = cube_mean(level) if len(level) == 6 else level.mean(axis=(0, 1, 2))
                self.assert_close(found / mean, np.ones(3), 0.01)

    def test_mips_cross_the_cuts_and_the_edges_of_faces(self):
        square = np.zeros((27, 27, 3))
        square[3, 0] = 1
        float_tiff("square.tif", square)
        self.convert("square.tif", "a.ktx2", "--to", "quincunx", "--size", 27)
        self.assertGreater(stored_levels("a.ktx2")[1][0, -3:, 0].sum(), 0)
        cube = np.zeros((96, 16, 3))
        cube[8, 0] = 1  # the right face's edge with the front
        float_tiff("cube.tif", cube)
        self.convert("cube.tif", "a.ktx2", "--to", "cube-1x6", "--size", 16)
        self.assertGreater(stored_levels("a.ktx2")[1][4, :, -1].sum(), 0)

    def test_8_bit_mips_are_means_of_light_weighted_by_alpha(self):
        noise = np.random.default_rng(1).integers(0, 256, (32, 32, 4))
        as_image(noise / 255).save("noise.png")
        for flags in [], ["--border", 4]:
            self.convert("noise.png", "a.ktx2", "--to", "quincunx", "--size", 32, *flags)
            top, *mips = (level[0] for level in stored_levels("a.ktx2"))
            light, alpha = linear(top[..., :3]) * top[..., 3:], top[..., 3:]
            for mip in mips[:3] + mips[-1:]:
                cover = box_means(alpha, len(mip))
                self.assert_close(linear(mip[..., :3]), box_means(light, len(mip)) / cover, 0.005)
                self.assert_close(mip[..., 3:], cover, 0.51)

    def test_a_level_can_be_read(self):
        sunny_sky("sky.tif")
        self.convert("sky.tif", "a.ktx2", "--encoding", "float", "--to", "cube-faces")
        self.convert("sky.tif", "a.dds", "--encoding", "float", "--to", "cube-faces")
        expected = stored_levels("a.ktx2")[2][..., :3].reshape(-1, 16, 3)
        for name in "a.ktx2", "a.dds":
            self.assert_close(self.pixels(name, "--level", 2), expected, 0)
            self.assert_refused(2, [name, "0 to 6"], "convert", name, "b.png", "--level", 7)
        self.assert_refused(2, ["sky.tif", "--level"], "info", "sky.tif", "--level", 1)
        self.convert("sky.tif", "b.ktx2", "--border", 4)
        self.assertEqual(self.info("b.ktx2", "--level", 2)["border"], 1)
        self.assert_refused(1, ["border"], "info", "b.ktx2", "--level", 3)

    def test_a_sun_beyond_half_float_survives_by_a_scale(self):
        mean = sunny_sky("sky.tif", sun=3e6)
        for encoding in "half", "rgb9e5", "bc6h", "astc":
            notices = self.convert("sky.tif", "a.ktx2", "--encoding", encoding)
            self.assertIn("Scale", notices)
            self.assertGreaterEqual(self.info("a.ktx2")["scale"], 8)
            found = self.pixels("a.ktx2").mean(axis=(0, 1))
            self.assert_close(found / mean, np.ones(3), 0.02 if encoding in ENCODINGS[4:] else 0.01)
        self.convert("sky.tif", "a.ktx2")
        stored = stored_levels("a.ktx2")[0][0]
        self.assert_close(stored * self.info("a.ktx2")["scale"], self.pixels("a.ktx2"), 0)

    def test_losses_get_a_notice(self):
        sunny_sky("firefly.tif", sun=1e20)
        self.assertIn("too faint", self.convert("firefly.tif", "a.dds"))
        float_tiff("signed.tif", equirect_directions(32))
        self.assertIn("negative", self.convert("signed.tif", "a.dds"))
        float_tiff("glass.tif", smooth(32, 16, 4))
        self.assertIn("transparency", self.convert("glass.tif", "a.dds"))
        self.assertEqual(self.convert("glass.tif", "a.dds", "--encoding", "half"), "")
        self.assertEqual(self.info("a.dds")["channels"], 4)
        self.assertIn("multiples of 4", self.convert("signed.tif", "a.dds", "--size", 30,
                                                     "--encoding", "bc6h"))
        float_tiff("dim.tif", 1e-9 * smooth(32, 16))
        self.convert("dim.tif", "a.dds", "--to", "equirect")
        self.assert_close(self.pixels("a.dds") * 1e9, smooth(32, 16), 0.002)

    def test_tags_and_credits_come_through(self):
        as_image(smooth()).save("photo.jpg")
        oiio("photo.jpg", "--attrib", "Artist", 'A "B" \\ C', "-o", "named.jpg")
        for name in "a.ktx2", "a.dds":
            self.convert("named.jpg", name, "--to", "octahedral", "--orient", "auto")
            self.convert("named.jpg", "a.png", "--to", "octahedral", "--orient", "auto")
            info, expected = self.info(name), self.info("a.png")
            for key in "layout", "rotation", "author":
                self.assertEqual(info.get(key), expected.get(key))
            self.assertEqual(info["author"], 'A "B" \\ C')

    def test_openimageio_reads_our_dds(self):
        as_image(smooth(64, 32, 4)).save("photo.png")
        self.copy("photo.png", "a.dds")
        self.assert_close(decode("a.dds"), pillow("photo.png", "RGBA"), 1e-6)
        self.assert_close(self.pixels("a.dds"), pillow("a.dds", "RGBA"), 0)
        sunny_sky("sky.tif", sun=1e3)
        for layout, level in ("quincunx", 0), ("quincunx", 2), ("cube-faces", 0):
            self.convert("sky.tif", "b.dds", "--encoding", "bc6h", "--to", layout, "--size", 32)
            oiio("b.dds", "--selectmip", level, "--fullpixels", "-d", "float", "-o", "theirs.tif")
            ours = self.pixels("b.dds", "--level", level)
            self.assert_close(decode("theirs.tif") / ours, np.ones_like(ours), 1e-3)

    def test_threads_and_pipes_change_nothing(self):
        sunny_sky("sky.tif", sun=1e3, width=128)
        for encoding in "bc6h", "astc":
            self.convert("sky.tif", "a.ktx2", "--encoding", encoding, "--threads", 1)
            piped = self.run_program("convert", "sky.tif", "-", "--format", "ktx2", "--encoding",
                                     encoding, "--threads", 5).stdout
            self.assertEqual(piped, read("a.ktx2"))
        self.assertIn(b"astc", self.run_program("info", "-", stdin=piped).stdout)

    def test_wrong_calls(self):
        sunny_sky("sky.tif", width=16)
        for words, *arguments in [(["--encoding", "PNG"], "a.png", "--encoding", "half"),
                                  (["ASTC", ".ktx2"], "a.dds", "--encoding", "astc"),
                                  (["--encoding"], "a.dds", "--depth", "half"),
                                  (["bc7", "bc6h"], "a.dds", "--encoding", "bc7")]:
            self.assert_refused(2, words, "convert", "sky.tif", *arguments)


class Reading(ImageTest):
    def read_back(self, data):
        return self.pixels(write("theirs", data))

    def test_ktx2_in_each_order_of_bytes_and_each_compression(self):
        for scheme in 0, 2, 3:
            for vulkan, stored, shown in [(43, [0, 1, 2, 3], 4), (50, [2, 1, 0, 3], 4),
                                          (29, [0, 1, 2], 3), (36, [2, 1, 0], 3), (15, [0], 1)]:
                data = ktx2(vulkan, 8, 4, [RGBA[..., stored].tobytes()], scheme=scheme)
                self.assert_close(self.read_back(data), RGBA[..., :shown] / 255, 0)

    def test_ktx2_in_linear_light(self):
        values = smooth(8, 4)
        for vulkan, stored in [(23, np.round(values * 255).astype("u1")),
                               (84, np.round(values * 65535).astype("<u2")),
                               (90, values.astype("<f2")), (106, values.astype("<f4"))]:
            self.assert_close(self.read_back(ktx2(vulkan, 8, 4, [stored.tobytes()])), values, 0.003)
            self.assertIn(self.info("theirs")["depth"], ["half", "float"])

    def test_what_a_ktx2_says_about_its_texels(self):
        def picture(**options):
            return self.read_back(ktx2(43, 8, 4, [RGBA.tobytes()], **options))
        self.assert_close(picture(KTXorientation="ru"), RGBA[::-1] / 255, 0)
        self.assert_close(picture(KTXswizzle="rgb1"), RGBA[..., :3] / 255, 0)
        picture(KTXswizzle="bgra")
        self.assertIn("swizzle", self.info("theirs")["notices"])
        texels = np.tile(np.float32([1, 2, 3, 0.5]), 2).tobytes()
        self.assert_close(self.read_back(ktx2(109, 2, 1, [texels], colours=(1, 1, 1, 1)))[0, 0],
                          np.array([2, 4, 6, 0.5]), 0)
        self.copy(write("wide.ktx2", ktx2(109, 2, 1, [texels], colours=(1, 4, 1, 0))), "a.exr")
        self.assertIn(b"chromaticities: 0.708", oiio("--info", "-v", "a.exr"))
        self.copy("a.exr", "again.ktx2")
        self.assertEqual(read("again.ktx2")[80 + 2 * 24 + 13], 4)

    def test_other_programs_cube_maps(self):
        faces = np.dstack([cube_directions(16).reshape(96, 16, 3), np.ones((96, 16))]).astype("<f2")
        small = bytes(8 * 8 * 8)
        by_face = b"".join(face.tobytes() + small for face in np.split(faces, 6))
        for data in [ktx2(97, 16, 16, [faces.tobytes(), 6 * small], faces=6, scheme=2),
                     ktx2(97, 16, 16, [faces.tobytes() + bytes(faces.nbytes)], faces=6, layers=2),
                     dds(16, 16, by_face, struct.pack("<I", 113), levels=2, shape=0xfe00),
                     dds(16, 16, by_face, dxgi=10, levels=2, shape=0xfe00)]:
            self.run_program("convert", write("cube", data), "a.tif", "--to", "equirect",
                             "--filter", "cubic")
            self.assert_close(self.pixels("a.tif")[..., :3], equirect_directions(64), 0.02)

    def test_dds_by_its_masks_and_from_pillow(self):
        bgra, masks = RGBA[..., [2, 1, 0, 3]], (0xff0000, 0xff00, 0xff)
        for data, channels in [(dds(8, 4, bgra.tobytes(), bits=32, masks=(*masks, 0xff << 24)), 4),
                               (dds(8, 4, bgra.tobytes(), bits=32, masks=(*masks, 0)), 3),
                               (dds(8, 4, bgra.tobytes(), dxgi=88), 3),
                               (dds(8, 4, RGBA.tobytes(), dxgi=28), 4),
                               (encoded(as_image(RGBA[..., :3] / 255), "DDS"), 3)]:
            self.assert_close(self.read_back(data), RGBA[..., :channels] / 255, 0)

    def test_the_files_of_the_first_release_with_textures(self):
        for path in files(SOURCE / "tests" / "media" / "textures", "*"):
            with self.subTest(path.name):
                info = self.info(path)
                baked = path.name.startswith("baked")
                self.assertEqual(("roughness" in info, "sun" in info), (baked, baked))
                self.run_program("convert", path, "a.tif", "--to", "equirect", "--size", 32)
                scale = 1e5 if "scaled" in path.name else 1
                expected = scale * (1 + equirect_directions(32) / 2)
                self.assertLess(np.abs(self.pixels("a.tif") / expected - 1).mean(), 0.03)

    @needs_real_data
    def test_bevys_skybox_has_its_sky_up(self):
        path = REAL_DATA / "formats" / "skybox.ktx2"
        info = self.info(path)
        self.assertEqual([info[key] for key in ("layout", "width", "levels", "encoding")],
                         ["cube-faces", 128, 7, "rgb9e5"])
        self.assert_close(self.pixels(path), stored_levels(path)[0].reshape(-1, 128, 3), 1e-9)
        self.run_program("convert", path, "a.tif", "--to", "equirect", "--size", 64)
        upper, lower = np.split(self.pixels("a.tif"), 2)
        self.assertGreater(upper.mean(), 10 * lower.mean())


class Refusing(ImageTest):
    def refused(self, data, *words):
        """`info` reads only the header, and so has allocated no picture."""
        write("bad", data)
        self.assert_refused(1, ["bad", *words], "info", "bad")
        self.assert_refused(1, ["bad", *words], "convert", "bad", "a.png")

    def test_encodings_by_name(self):
        block = [bytes(16)]
        self.refused(ktx2(146, 4, 4, block), "BC7")
        self.refused(ktx2(152, 4, 4, block), "ETC2")
        self.refused(ktx2(0, 4, 4, block, colours=(166, 1, 2, 0)), "UASTC")
        self.refused(patched(ktx2(0, 4, 4, block, colours=(163, 1, 2, 0)), 44, 1), "ETC1S")
        self.refused(ktx2(127, 4, 4, block), "Vulkan format 127")
        self.refused(dds(4, 4, block[0], b"DXT5"), "BC3 (DXT5)")
        self.refused(dds(4, 4, block[0], b"DXT1"), "BC1 (DXT1)")
        self.refused(dds(4, 4, block[0], b"ATI2"), "ATI2")
        self.refused(dds(4, 4, block[0], dxgi=98), "BC7")
        self.refused(dds(4, 2, block[0], bits=16, masks=(0xf800, 0x7e0, 0x1f, 0)), "16 bits")

    def test_lying_ktx2_headers(self):
        good, packed = (ktx2(43, 8, 4, [RGBA.tobytes()], scheme=scheme) for scheme in (0, 2))
        huge = 4 * 32768 * 16384
        self.refused(patched(good, 20, 32768, 16384), "size")
        self.refused(patched(patched(good, 20, 32768, 16384), 88, huge, huge, kind="Q"),
                     "truncated")
        self.refused(patched(patched(packed, 20, 32768, 16384), 96, huge, kind="Q"), "size")
        deflated = ktx2(43, 8, 4, [RGBA.tobytes()], scheme=3)
        self.refused(patched(patched(deflated, 20, 32768, 16384), 96, huge, kind="Q"), "size")
        self.refused(patched(good, 80, 2 ** 64 - 8, kind="Q"), "truncated")
        self.refused(patched(good, 20, 0), "0 x 4")
        self.refused(patched(good, 20, 2 ** 32 - 1), "limit")
        self.refused(patched(good, 28, 2), "3D")
        self.refused(patched(good, 32, 2 ** 32 - 1), "layers")
        self.refused(patched(good, 36, 6), "six square")
        self.refused(patched(good, 40, 5), "levels")
        self.refused(patched(good, 44, 7), "scheme 7")
        self.refused(patched(good, 60, 2 ** 31), "truncated")
        self.refused(patched(ktx2(43, 8, 4, [RGBA.tobytes()], a="b"), 132, 99), "tag")
        for scale in "0", "-1", "nan", "2 3", "x":
            self.refused(ktx2(109, 2, 1, [bytes(32)], **{"quincunx:Scale": scale}), "Scale")
        write("bad", packed[:-6] + bytes(6))
        self.assert_refused(1, ["bad", "inflate"], "convert", "bad", "a.png")

    def test_lying_dds_headers(self):
        good = dds(8, 4, RGBA.tobytes(), dxgi=29)
        self.refused(patched(good, 12, 16384, 32768), "truncated")
        self.refused(patched(good, 28, 2), "truncated")
        self.refused(patched(good, 28, 99), "levels")
        self.refused(patched(good, 132, 4), "3D")
        self.refused(dds(2, 2, bytes(200), struct.pack("<I", 113), shape=0x0e00), "six")

    def test_a_file_cut_anywhere_is_refused(self):
        """A DDS that has lost only its tags has lost its scale."""
        sunny_sky("sky.tif", width=16)
        for name in "a.ktx2", "a.dds":
            self.run_program("convert", "sky.tif", name, "--size", 4)
            data = read(name)
            for length in 20, 100, 140, 170, 148 + 4 * 21, len(data) - 1:
                self.refused(data[:length], "truncated")


if __name__ == "__main__":
    unittest.main()
