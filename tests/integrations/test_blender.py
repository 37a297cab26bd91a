"""Installs the add-on in Blender, and renders its worlds with Cycles."""
import ctypes
import json
import os
import unittest

import numpy

import harness
import scene
from outside import HERE, save_compass, save_light, store_turned, sunny_sky, tool

ADD_ON = harness.SOURCE / "integrations" / "blender" / "quincunx_world.py"


def bilinear(square, directions):
    """The library's point, filtered with the edges folded as docs/square-format.md says."""
    uvs = numpy.empty(directions.shape[:-1] + (2,))
    ctypes.CDLL(harness.BUILD / "libquincunx.so").qx_dir_to_uv_batch(
        numpy.ascontiguousarray(directions).ctypes, uvs.ctypes, ctypes.c_size_t(uvs.size // 2))
    side, turned = len(square), square[::-1, ::-1]
    rows = [numpy.hstack(row) for row in ([square, turned, square], [turned, square, turned])]
    plane = numpy.vstack([rows[0], rows[1], rows[0]])
    first, share = numpy.divmod(side * (1 + uvs) - 0.5, 1)
    (x, y), weights = numpy.moveaxis(first.astype(int), -1, 0), [1 - share, share]
    return sum(plane[y + j, x + i] * weights[i][..., :1] * weights[j][..., 1:]
               for i in (0, 1) for j in (0, 1))


class BlenderTest(harness.ProgramTest):
    def render(self, *names):
        home = {"HOME": str(self.folder), "XDG_CONFIG_HOME": str(self.folder)}
        self.log = tool("blender", "--background", "--factory-startup", "--python-exit-code", 1,
                        "--python", HERE / "render_blender.py", "--", ADD_ON, *names,
                        env={**os.environ, **home, "PATH": "/usr/bin:/bin"})
        return json.loads((self.folder / "errors.json").read_text())

    def test_a_square_faces_as_the_equirect_does_however_it_is_stored(self):
        save_compass("equirect.hdr")
        self.run_program("convert", "equirect.hdr", "square.hdr", "--size", 64)
        self.run_program("convert", "equirect.hdr", "bordered.exr", "--size", 64, "--border", 4)
        names = ["square.hdr", "bordered.exr",
                 *(store_turned(self, "equirect.hdr", f"turned.{kind}") for kind in ("hdr", "exr"))]
        self.assertEqual(self.render("equirect.hdr", *names), {})
        for name in names:
            error = abs(numpy.load(f"{name}.npy") - numpy.load("equirect.hdr.npy"))
            with self.subTest(name):
                self.assertLess(error.max(), 0.012)  # 3 steps of RGBE; half a texel gives 0.02

    def test_the_nodes_are_the_librarys_map_and_filter_across_the_cuts(self):
        noise = numpy.random.default_rng(1).integers(128, 256, (8, 8, 3)) / 256
        scene.save_radiance(noise, "noise.hdr")
        self.assertEqual(self.render("noise.hdr"), {})
        # The camera looks along +Y, which is a quarter turn left of the panorama's middle.
        expected = bilinear(noise, numpy.roll(scene.equirect_directions(128), 32, axis=1))
        self.assertLess(abs(numpy.load("noise.hdr.npy") - expected).max(), 0.004)
        self.assertIn("noise.hdr has no tags", self.log)

    def test_a_sun_lights_a_ball_as_it_does_from_the_equirect(self):
        save_light(sunny_sky(), "equirect-sunny.hdr")
        self.run_program("convert", "equirect-sunny.hdr", "sunny.exr", "--size", 256)
        self.assertEqual(self.render("equirect-sunny.hdr", "sunny.exr"), {})
        ours, own = (numpy.load(f"{name}.npy")[5:19, 5:19]
                     for name in ("sunny.exr", "equirect-sunny.hdr"))
        error = abs(ours - own).sum() / own.sum()
        print(f"\nCycles: {ours.sum() / own.sum():.3f} of the equirect's light, {error:.1%} apart")
        self.assertAlmostEqual(ours.sum() / own.sum(), 1, delta=0.01)
        self.assertLess(error, 0.03)

    def test_wrong_files_are_refused(self):
        self.run_program("convert", save_compass(), "rival.png", "--to", "collignon")
        self.run_program("convert", "compass.hdr", "square.hdr")
        square = (self.folder / "square.hdr").read_bytes()
        (self.folder / "newer.hdr").write_bytes(square.replace(b"Version=1", b"Version=2"))
        (self.folder / "text.png").write_text("not a picture")
        expected = {"compass.hdr": "quincunx convert", "rival.png": "quincunx convert",
                    "newer.hdr": "Update", "text.png": "cannot read", "absent.hdr": "No such file"}
        errors = self.render(*expected)
        for name, words in expected.items():
            self.assertRegex(errors[name], f"{name}.*{words}|{words}.*{name}")


if __name__ == "__main__":
    unittest.main()
