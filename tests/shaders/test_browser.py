"""Runs ESSL in WebGL2 and WGSL in WebGPU, in Chromium on SwiftShader."""
import ctypes
import unittest

import numpy

import harness
from dialects import COVER, HERE, MEDIUMP, PROBE, DialectTest, read_floats

SIZE = 256


def directions(lon, lat):
    lon, lat = numpy.radians(lon), numpy.radians(lat)
    return numpy.stack([numpy.cos(lat) * numpy.sin(lon), numpy.sin(lat) + 0 * lon,
                        -numpy.cos(lat) * numpy.cos(lon)], axis=-1)


def bands(lat):
    return 0.5 + 0.5 * numpy.sin(numpy.radians(30 * lat))


class BrowserTest(DialectTest):
    def write_essl(self):
        header = f"#version 300 es\n{MEDIUMP}{2 * self.library('essl')}"
        (self.folder / "probe.vert").write_text(header + COVER)
        (self.folder / "probe.frag").write_text(header + PROBE)

    def assert_runs(self, api):
        self.tool("node", HERE / "run_in_browser.js", api, "1")
        (self.folder / "answers-1.f32").rename("answers.f32")
        self.assert_answers()

    def test_essl_runs_under_a_mediump_host(self):
        self.write_essl()
        self.assert_runs("webgl")

    def test_wgsl_runs(self):
        library = self.run_program("shader", "--dialect", "wgsl", "--lighting").stdout
        (self.folder / "probe.wgsl").write_bytes(library + (HERE / "probe.wgsl").read_bytes())
        self.assert_runs("webgpu")

    def test_the_lighting_runs_in_both(self):
        self.ask_about_lighting()
        self.test_essl_runs_under_a_mediump_host()
        self.test_wgsl_runs()

    def write_bands(self):
        """A square of bands of latitude, 12 degrees from crest to crest, with its mip chain."""
        uvs = (numpy.dstack(numpy.mgrid[:SIZE, :SIZE][::-1]) + 0.5).ravel() / SIZE
        dirs = numpy.empty((SIZE, SIZE, 3))
        library = ctypes.CDLL(harness.BUILD / "libquincunx.so")
        library.qx_uv_to_dir_batch(uvs.ctypes, dirs.ctypes, ctypes.c_size_t(SIZE * SIZE))
        level = bands(numpy.degrees(numpy.arcsin(dirs[:, :, 1])))
        with open("texels.f32", "wb") as file:
            while level.size:
                file.write(level.repeat(4).astype(numpy.float32).tobytes())
                half = len(level) // 2
                level = level[:2 * half, :2 * half].reshape(half, 2, half, 2).mean(axis=(1, 3))

    def test_anisotropic_filtering_keeps_detail_on_the_cuts_too(self):
        """Pixels are 4 degrees long to the east, and half a degree to the north."""
        row, column = numpy.mgrid[:64, :64]
        offset, lat = column - 31.7, -8.0 - row * 0.8
        lon = 90 * (row % 4) + offset
        queries = numpy.zeros((64, 64, 3, 4), numpy.float32)
        queries[:, :, 0, :3] = directions(lon, lat)
        queries[:, :, 1, :3] = directions(lon + 90, 0 * lat) * numpy.radians(4)
        queries[:, :, 2, :3] = directions(lon, lat + 90) * numpy.radians(0.5)
        queries.tofile("queries.f32")
        self.write_bands()
        self.write_essl()
        self.tool("node", HERE / "run_in_browser.js", "webgl", "1", "16")
        isotropic, anisotropic = (
            abs(read_floats(f"answers-{ratio}.f32", 4)[:, 0].reshape(64, 64) - bands(lat)).mean(0)
            for ratio in (1, 16))
        self.assertLess((anisotropic / isotropic).max(), 0.25)


if __name__ == "__main__":
    unittest.main()
