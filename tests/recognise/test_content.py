"""Other programs' conventions, and what happens where a picture is no whole sphere."""
import unittest

import numpy as np
from PIL import Image

import harness
import pictures
import scene
import videos
import worlds
from pictures import tool
from scene import compass, load, save
from worlds import v360


class Conventions(pictures.ImageTest):
    def assert_compass(self, path, *flags):
        self.run_program("convert", path, "out.png", "--to", "equirect", "--size", 256, *flags)
        self.assert_close(load("out.png"), compass(256), 4)

    def test_face_orders_and_turns(self):
        for layout, width, height in ("c6x1", 768, 128), ("c1x6", 128, 768), ("c3x2", 384, 256):
            for order, turns in ("frblud", "000000"), ("lfrdbu", "000000"), ("udlrbf", "130202"):
                with self.subTest(layout=layout, order=order):
                    options = f"e:{layout}:out_forder={order}:out_frot={turns}"
                    if turns == "000000":
                        self.assert_compass(
                            save(v360(compass(512), options, width, height), "in.png"), "--faces",
                            order)
                    photo = worlds.photo("interior")
                    self.run_program("convert", save(v360(photo, options, width, height), "in.png"),
                                     "out.png", "--to", "equirect", "--size", 1024)
                    if order != "udlrbf":  # that one has no usual front
                        self.assertGreater(scene.luma_psnr(load("out.png"), photo), 24)
                    self.assertIn("faces join in the order", self.info("in.png")["notices"])
        for order in "", "frblu", "frbluu", "frbludd", "FRBLUD", "frblux":
            self.assert_refused(2, ["--faces"], "info", "in.png", f"--faces={order}")

    def test_openexr_environment_maps(self):
        """The outermost centres lie on the edges. The maps are tiny, so half a pixel shows."""
        lon, lat = np.meshgrid(np.linspace(-np.pi, np.pi, 64),
                               np.linspace(np.pi / 2, -np.pi / 2, 32))
        values = 0.5 + 0.4 * np.dstack(
            [np.cos(lat) * np.sin(lon),
             np.sin(lat), -np.cos(lat) * np.cos(lon)])
        pictures.oiio(pictures.float_tiff("in.tif", values), "-o", "plain.exr")
        for flags in ["-l", "-w", 64], ["-c", "-w", 16]:
            tool("exrenvmap", "-li", *flags, "-f", 0.1, 2, "plain.exr", "map.exr")
            said = self.run_program("convert", "map.exr", "out.tif", "--to", "equirect", "--size",
                                    64, "--filter", "cubic").stderr
            self.assertEqual(said, "")
            self.assert_close(
                pictures.decode("out.tif")[..., :3], 0.5 + 0.4 * scene.equirect_directions(64),
                0.002)

    def test_a_spherical_video_cube(self):
        """The top of its up face, and the bottom of its down face, are toward the front."""
        cube = v360(compass(512), "e:c3x2:out_frot=002200", 384, 256)
        videos.film(save(cube, "in.png"), "in.mp4", *videos.BT709, "-pix_fmt", "yuv444p", "-crf", 0)
        self.assert_compass(videos.tag_v2("in.mp4", projection=videos.box(b"cbmp", bytes(12))))

    def test_a_stitchers_layer(self):
        tags = {
            282: 150.0, 283: 150.0, 286: 56 / 150, 287: 20 / 150, 296: 2, 33300: 512, 33301: 256
        }
        Image.fromarray(compass(512)[20:220, 56:456]).save("in.tif", tiffinfo=tags)
        self.run_program("convert", "in.tif", "out.png", "--to", "equirect")
        found = load("out.png")
        self.assert_close(found[20:220, 56:456, :3], compass(512)[20:220, 56:456], 1)
        self.assertEqual(round(found[..., 3].sum() / 255, -2), 400 * 200)


class NoWholeSphere(pictures.ImageTest):
    def test_a_photo_or_a_sweep_stops_convert_but_not_info(self):
        photo = worlds.photo("courtyard")
        for pixels, words in [(v360(photo, "e:flat:d_fov=80", 400,
                                    300), ["ordinary photo", "--in-fov"]),
                              (photo[170:340, :700], ["sweep", "--span"])]:
            self.assert_refused(1, ["in.jpg", *words], "convert", save(pixels, "in.jpg"), "out.jpg")
            self.assertIn(words[0], self.run_program("info", "in.jpg").stdout.decode())
            self.assertIs(self.info("in.jpg")["placed"], False)
            self.run_program("convert", "in.jpg", "out.png", words[1], 100)

    def test_a_badly_stitched_panorama_stays_an_equirect(self):
        for name in worlds.names():
            photo = worlds.photo(name)
            for pixels in photo * np.linspace(0.5, 1, 1024)[:, None], photo[
                    64:448, :768], photo * (np.arange(512) < 400)[:, None, None]:
                info = self.info(save(worlds.as_bytes(pixels), "in.jpg"))
                self.assertEqual((info["layout"], info["stereo"], info.get("span")),
                                 ("equirect", "mono", None))

    def test_a_square_with_a_blank_ground_is_no_fisheye(self):
        for rows in 256, 312, 384:
            self.run_program(
                "convert",
                save(worlds.photo("courtyard") * (np.arange(512) < rows)[:, None, None], "in.png"),
                "out.png")
            self.assertEqual(
                self.info(save(worlds.as_bytes(load("out.png")), "in.jpg"))["layout"], "quincunx")

    def test_a_chart_goes_by_its_shape(self):
        for source in "color", "testsrc", "testsrc2", "smptebars", "smptehdbars", "rgbtestsrc":
            for size, layout in ("480x480", "quincunx"), ("640x480", "cube-cross"), ("640x320",
                                                                                     "equirect"):
                with self.subTest(source=source, size=size):
                    scene.ffmpeg("-f", "lavfi", "-i", f"{source}=s={size}", "-frames", 1, "-q:v", 4,
                                 "in.jpg")
                    info = self.info("in.jpg")
                    self.assertEqual((info["layout"], info["stereo"]), (layout, "mono"))
                    self.assertEqual("guessing" in info["notices"], layout != "equirect")

    def test_damage_is_named_and_not_the_shape(self):
        data = pictures.encoded(Image.fromarray(worlds.photo("city")[:300, :450]), "JPEG")
        self.assert_refused(1, ["truncated"], "convert",
                            pictures.write("in.jpg", data[:len(data) // 2]), "out.png")

    def test_a_tagged_file_is_not_decoded(self):
        self.run_program("convert", save(worlds.photo("city"), "in.png"), "square.jpg", "--to",
                         "cube-3x2")
        data = pictures.read("square.jpg")
        self.assertEqual(
            self.info(pictures.write("cut.jpg", data[:len(data) // 2]))["layout"], "cube-3x2")

    @harness.needs_real_data
    def test_real_files(self):
        for name, expected in {
                "cylindrical": ("cylindrical", "mono", 360), "fisheye": ("fisheye", "mono", 180),
                "stereo-180": ("equirect", "top-bottom", 180),
                "stereo-top-bottom": ("equirect", "top-bottom", 360),
                "sweep-untagged": ("cylindrical", None, 360)
        }.items():
            info = self.info(harness.REAL_DATA / "layouts" / f"{name}.jpg")
            self.assertEqual((info["layout"], info.get("stereo"),
                              round(info.get("span", {}).get("width", 360), -1)), expected)


if __name__ == "__main__":
    unittest.main()
