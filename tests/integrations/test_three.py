"""quincunx/three, in each of three.js's renderers, on SwiftShader."""
import unittest

import numpy

import shots
from compass import unit
from outside import save_compass, store_turned


class ThreeTest(shots.ShotTest):
    engine, peers = "three", ["three"]

    def lookups(self, reflected, normals, roughness):
        """It adds the normal's change across 2 x 2 pixels to the roughness, and bends the ray."""
        changes = [abs(numpy.diff(normals, axis=axis)).take(
            numpy.arange(normals.shape[axis]) // 2 * 2, axis).max(-1) for axis in (0, 1)]
        roughnesses = numpy.minimum(roughness + numpy.maximum(*changes), 1)
        bent = unit(reflected + (normals - reflected) * roughnesses[..., None] ** 4)
        return bent[..., ::-1] * [1, 1, -1], roughnesses

    def check_backend(self, backend):
        store_turned(self, save_compass(), "turned.exr")
        small = {"options": {"size": 32}}
        drawn = self.check(backend, {
            "exr": {"sky": "turned.exr", **small},
            "spun": {"sky": "compass.hdr", "turn": 1, **small},
            "own_spun": {"sky": "compass.hdr", "turn": 1, "own": True},
            "blurred": {"sky": "compass.hdr", "blur": 1, **small}})
        self.assert_same_view(drawn["exr"], drawn["own_view"], "exr")
        self.assert_same_view(drawn["spun"], drawn["own_spun"], "spun")
        # A cosine lobe keeps two thirds of a light that is linear in the direction.
        expected = 0.5 + (drawn["own_view"] - 0.5) * 2 / 3
        self.assertLess(shots.apart(drawn["blurred"], expected), 0.01)

    def test_webgl(self):
        self.check_backend("webgl")

    def test_webgpu(self):
        self.check_backend("webgpu")

    def test_the_webgl_fallback_of_webgpu(self):
        self.check_backend("fallback")


if __name__ == "__main__":
    unittest.main()
