"""Our KTX2 files, in two readers that we did not write: ktx-parse and three.js's loader."""
import hashlib
import json
import pathlib
import struct
import unittest

from pictures import ImageTest, read, tool
from textures import sunny_sky

SCRIPT = pathlib.Path(__file__).with_name("read_ktx2.js")

# From Vulkan and the data format specification: the format, its type's size, its colour model, its
# curve, its block's bytes, and each sample's first bit, bits and channel with its flags.
FLOATS = [0xc0, 0xc1, 0xc2, 0xcf]
EXPECTED = {
    "srgb8": (43, 1, 1, 2, 4, [(8 * i, 8, kind) for i, kind in enumerate([0, 1, 2, 0x1f])]),
    "half": (97, 2, 1, 1, 8, [(16 * i, 16, kind) for i, kind in enumerate(FLOATS)]),
    "float": (109, 4, 1, 1, 16, [(32 * i, 32, kind) for i, kind in enumerate(FLOATS)]),
    "rgb9e5": (123, 4, 1, 1, 4,
               [each for c in range(3) for each in [(9 * c, 9, c), (27, 5, 0x20 + c)]]),
    "bc6h": (143, 1, 133, 1, 16, [(0, 128, 0x80)]),
    "astc": (1000066000, 1, 162, 1, 16, [(0, 128, 0xc0)])}


class Readers(ImageTest):
    def test_every_encoding(self):
        sunny_sky("sky.tif", width=64)
        for name in EXPECTED:
            self.run_program("bake", "sky.tif", name, "--format", "ktx2", "--size", 32,
                             "--encoding", name)
        findings = json.loads(tool("node", SCRIPT, *EXPECTED))
        for (name, expected), found in zip(EXPECTED.items(), findings, strict=True):
            with self.subTest(name):
                parsed, data = found["parsed"], read(name)
                descriptor, = parsed["dataFormatDescriptor"]
                samples = [(each["bitOffset"], each["bitLength"] + 1, each["channelType"])
                           for each in descriptor["samples"]]
                self.assertEqual((parsed["vkFormat"], parsed["typeSize"], descriptor["colorModel"],
                                  descriptor["transferFunction"], descriptor["bytesPlane"][0],
                                  samples), expected)
                keys = dict(parsed["keys"])
                self.assertEqual(list(keys), sorted(keys))
                self.assertEqual(
                    [keys[f"quincunx:{key}"] for key in ("Layout", "Scale", "Roughness")],
                    ["quincunx", "1", "0 1"])
                index = [struct.unpack_from("<2Q", data, 80 + 24 * level) for level in range(6)]
                self.assertEqual([offset % expected[4] for offset, _ in index], [0] * 6)
                digests = [hashlib.sha1(data[offset:offset + length]).hexdigest()
                           for offset, length in index]
                self.assertEqual(parsed["levels"], digests)
                if name == "bc6h":
                    self.assertIn("Unsupported vkFormat", found["three"])
                else:
                    self.assertEqual(found["three"], {
                        "colorSpace": "srgb" if name == "srgb8" else "srgb-linear",
                        "widths": [32, 16, 8, 4, 2, 1], "levels": digests})

    def test_a_cube_map(self):
        sunny_sky("sky.tif", width=64)
        self.run_program("convert", "sky.tif", "cube.ktx2", "--to", "cube-faces", "--size", 16)
        parsed = json.loads(tool("node", SCRIPT, "cube.ktx2"))[0]["parsed"]
        self.assertEqual([parsed[key] for key in ("faceCount", "pixelWidth", "pixelHeight",
                                                  "pixelDepth", "layerCount")], [6, 16, 16, 0, 0])


if __name__ == "__main__":
    unittest.main()
