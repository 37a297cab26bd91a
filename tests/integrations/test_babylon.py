"""quincunx/babylon, in WebGL2 and WebGPU, on SwiftShader."""
import unittest

import shots

GLASS = [{"kind": "glass", "roughness": 0}] * 6


class BabylonTest(shots.ShotTest):
    engine, peers = "babylon", ["@babylonjs"]

    def check_backend(self, backend, **more_shots):
        """Its scenes are left-handed unless told, so each shot here is in the other hand."""
        pairs = {"view": {"rightHanded": True}, "glass": {"balls": GLASS}}
        drawn = self.check(backend, {
            **{name: {"sky": "compass.ktx2", **shot} for name, shot in pairs.items()},
            **{f"own_{name}2": {"sky": "compass.hdr", "own": True, **shot}
               for name, shot in pairs.items()}, **more_shots})
        self.assert_same_view(drawn["view"], drawn["own_view2"], "right-handed")
        middles = [picture[8:24].reshape(16, 6, 32, 3)[:, :, 8:24]
                   for picture in (drawn["glass"], drawn["own_glass2"])]
        self.assert_same_view(*(each.reshape(16, -1, 3) for each in middles), "glass")
        return drawn

    def test_webgl(self):
        shot = {"sky": "white.hdr", "options": {"size": 32}, "balls": shots.BALLS,
                "rightHanded": True, "interrupted": True}
        drawn = self.check_backend("webgl", restored=shot)
        self.assert_same_view(drawn["restored"], drawn["white"], "restored")

    def test_webgpu(self):
        self.check_backend("webgpu")


if __name__ == "__main__":
    unittest.main()
