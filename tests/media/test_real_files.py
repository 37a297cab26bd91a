"""Other people's files, where they are at hand, against other people's decoders."""
import unittest

import numpy as np

from harness import REAL_DATA, files, needs_real_data
from pictures import ImageTest, decode, exiftool, oiio, pillow


@needs_real_data
class RealFiles(ImageTest):
    def test_png_suite(self):
        for path in files(REAL_DATA, "formats/png/*.png"):
            with self.subTest(path.name):
                ours = self.pixels(path)
                if "16" in path.name or path.name == "tbbn0g04.png":  # beyond Pillow
                    theirs = decode(path)
                else:
                    theirs = pillow(path, ["L", "LA", "RGB", "RGBA"][ours.shape[2] - 1])
                seen = theirs[..., -1:] > 0 if theirs.shape[2] % 2 == 0 else 1
                self.assert_close(ours * seen, theirs * seen, 1e-6)

    def test_jpeg_kinds(self):
        for path in files(REAL_DATA, "formats/jpeg/*.jpeg"):
            with self.subTest(path.name):
                if "cmyk" in path.name:
                    passed = 1 - pillow(path, "CMYK")
                    self.assert_close(self.pixels(path), passed[..., :3] * passed[..., 3:], 0.002)
                else:
                    self.assert_close(self.pixels(path), pillow(path), 0)

    def test_float_files(self):
        for path in files(REAL_DATA, "formats/exr/*.exr") + files(REAL_DATA, "hdr/*.[eh][xd]r"):
            with self.subTest(path.name):
                self.copy(path, "ours.exr", "--depth", "float")
                self.assertTrue(np.isfinite(self.pixels(path)).all())
                if path.name not in ("BrightRingsNanInf.exr", "Rec709_YC.exr"):
                    # OpenImageIO takes a cube's display window to be one face.
                    window = [] if "Cube" in path.name else ["--croptofull", "--origin", "+0+0"]
                    oiio(path, *window, "--fullpixels", "ours.exr", "--fail", 1e-5, "--diff")

    def test_a_resized_photo_sphere(self):
        source = REAL_DATA / "photos" / "theta-resized.jpg"
        info = self.info(source)
        self.assertEqual((info["heading"], info.get("span"), info["notices"]), (337.5, None, ""))
        self.run_program("convert", source, "out.jpg", "--size", 256)
        tags = exiftool("out.jpg")[0]
        self.assertEqual((tags["IFD0:Model"], tags["ExifIFD:DateTimeOriginal"]),
                         ("RICOH THETA S", "2015:12:05 17:27:47"))
        self.assertNotIn("ExifTool:Warning", tags)


if __name__ == "__main__":
    unittest.main()
