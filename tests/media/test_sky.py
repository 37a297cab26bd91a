"""HEALPix FITS, with healpy as the writer of the files and the judge of the pictures."""
import gzip
import json
import pathlib
import subprocess
import unittest

import healpy
import numpy as np
from astropy.io import fits
from PIL import Image

import harness
from scene import equirect_directions, load

WMAP = pathlib.Path("/usr/share/healpy/test/data")
W_BAND = WMAP / "wmap_band_iqumap_r9_7yr_W_v4_udgraded32.fits"
MASKED = WMAP / "wmap_band_iqumap_r9_7yr_W_v4_udgraded32_masked.fits"
WIDTH = 250  # few pixel centres of this width fall on the edge of a HEALPix pixel


def look_up(sky):
    """The value at each pixel centre of an equirect, for a RING map seen from inside."""
    x, y, z = np.moveaxis(equirect_directions(WIDTH), -1, 0)
    return sky[healpy.vec2pix(healpy.get_nside(sky), -z, -x, y)]


def load_channel(path, channel):
    subprocess.run(["oiiotool", "--no-autopremult", path, "--ch", str(channel), "-d", "float",
                    "--compression", "none", "-o", "channel.tif"], check=True)
    with Image.open("channel.tif") as image:
        return np.asarray(image).astype(float)


class Sky(harness.ProgramTest):
    def nearest(self, path, output, *flags):
        return self.run_program("convert", path, output, "--to", "equirect", "--size", WIDTH,
                                "--filter", "nearest", *flags)

    def assert_values(self, path, sky, *flags):
        """A centre on a pixel's edge may fall to either side."""
        self.nearest(path, "out.exr", *flags)
        expected = look_up(np.asarray(sky, np.float32))
        seen = np.isfinite(expected) & (expected != np.float32(healpy.UNSEEN))
        same = (load_channel("out.exr", 0) == np.where(seen, expected, 0))
        self.assertGreater((same & (load_channel("out.exr", 1) == seen)).mean(), 0.995)

    def test_wmap_by_column(self):
        columns = healpy.read_map(W_BAND, field=None)
        self.assert_values(W_BAND, columns[0])
        self.assert_values(W_BAND, columns[1], "--column", "q_stokes")
        self.assert_values(W_BAND, columns[2], "--column", 3, "--backend", "gpu")
        self.assert_values(MASKED, healpy.read_map(MASKED))
        info = json.loads(self.run_program("info", W_BAND, "--json").stdout)
        self.assertEqual([info["format"], info["layout"], info["width"]], ["FITS", "healpix", 32])

    def test_orderings_types_and_packing(self):
        for nside, nested, dtype, name, partial in [
                (1, False, "f4", "a.fits", False), (16, True, "f8", "b.fits.gz", False),
                (5, False, "f8", "c.fits", False), (8, True, "f4", "d.fits", True),
                (4, False, "f4", "e.fits.gz", True)]:
            with self.subTest(name):
                sky = np.random.default_rng(nside).normal(size=12 * nside ** 2)
                sky[3::7] = healpy.UNSEEN
                sky[5] = np.nan
                stored = healpy.reorder(sky, r2n=True) if nested else sky
                healpy.write_map(name, stored, nest=nested, dtype=dtype, partial=partial)
                self.assert_values(name, sky)

    def test_float_squares_keep_the_mean_and_the_negative_values(self):
        sky = healpy.read_map(W_BAND).astype(float)
        worst = 0
        for flags in [[], ["--size", 32], ["--size", 300]]:
            self.run_program("convert", W_BAND, "out.exr", *flags)
            square = load_channel("out.exr", 0)
            worst = max(worst, abs(square.mean() / sky.mean() - 1))
            self.assertLess(square.min(), -0.05)
        print(f"the mean is within {100 * worst:.3f}%")
        self.assertLess(worst, 0.002)

    def test_unseen_pixels_are_transparent_and_do_not_spread(self):
        sky = healpy.read_map(MASKED)
        self.run_program("convert", MASKED, "out.exr")
        self.assertAlmostEqual(load_channel("out.exr", 1).mean(), healpy.mask_good(sky).mean(),
                               delta=0.002)
        self.assertLess(np.abs(load_channel("out.exr", 0)).max(), 1)
        self.nearest(MASKED, "out.png")
        self.assertGreater(((load("out.png")[..., 3] > 0) == healpy.mask_good(look_up(sky))).mean(),
                           0.995)

    def test_scales(self):
        """Green rises through the colours, and is 152 half way."""
        healpy.write_map("sky.fits", 10 ** np.linspace(0, 4, 3072), dtype="f4")
        values = look_up(healpy.read_map("sky.fits"))
        for flags, middle in [(["--range", "0,1e4"], 5000), (["--scale", "log"], 100),
                              (["--scale=log", "--range=10,1e4"], 316),
                              (["--scale", "histogram"], 100),
                              (["--scale", "histogram", "--range", "100,1e4"], 1000)]:
            self.assertIn("colours run from", self.nearest("sky.fits", "out.png", *flags).stderr)
            green = load("out.png")[..., 1]
            self.assertAlmostEqual(np.median(values[abs(green - 152) < 2]) / middle, 1, delta=0.06)
            self.assertEqual(green.max(), 240)
        self.assert_refused(2, ["--range"], "convert", "sky.fits", "x.png", "--scale", "log",
                            "--range", "-1,1")

    def test_the_viewer_shows_the_same_colours(self):
        view = ["--size", "160x90", "--yaw", 20, "--scale", "histogram", "--column", "2"]
        self.run_program("view", W_BAND, "--screenshot", "seen.png", *view)
        self.run_program("convert", W_BAND, "flat.png", "--to", "rectilinear", *view)
        self.assertLess(np.abs(load("seen.png")[..., :3] - load("flat.png")[..., :3]).mean(), 3)

    def test_other_fits_files_are_named_for_what_they_are(self):
        def table(name, column, **keys):
            hdu = fits.BinTableHDU.from_columns([column])
            hdu.header.update(keys)
            hdu.writeto(name)

        twelve = fits.Column("T", "E", array=np.zeros(12))
        fits.PrimaryHDU(np.zeros((20, 30))).writeto("image.fits")
        fits.HDUList([fits.PrimaryHDU(), fits.ImageHDU(np.zeros((4, 5, 6)))]).writeto("cube.fits")
        fits.PrimaryHDU().writeto("nothing.fits")
        table("stars.fits", fits.Column("MAGNITUDE", "E", array=[1]))
        table("moc.fits", twelve, ORDERING="NUNIQ")
        table("order.fits", twelve, PIXTYPE="HEALPIX")
        table("count.fits", twelve, ORDERING="RING", NSIDE=2)
        table("text.fits", fits.Column("T", "1A", array=["a"] * 12), ORDERING="RING")
        whole = W_BAND.read_bytes()
        packed = gzip.compress(whole)
        for name, data in [("cut.fits", whole[:-4000]), ("cut.fits.gz", packed[:-6]),
                           ("sum.fits.gz", packed[:-8] + bytes(8)), ("head.fits", whole[:4000]),
                           ("other.gz", gzip.compress(b"words"))]:
            (self.folder / name).write_bytes(data)
        for name, words in [("image.fits", "image of 30 x 20"), ("cube.fits", "image of 6 x 5"),
                            ("nothing.fits", "no data"), ("stars.fits", "MAGNITUDE"),
                            ("moc.fits", "multi-order"), ("order.fits", "ORDERING"),
                            ("count.fits", "NSIDE 2"), ("text.fits", "numbers"),
                            ("cut.fits", "truncated"), ("cut.fits.gz", "truncated"),
                            ("sum.fits.gz", "damaged"), ("head.fits", "truncated"),
                            ("other.gz", "not FITS")]:
            with self.subTest(name):
                self.assert_refused(1, [name, words], "convert", name, "out.png")
        self.assert_refused(1, ["Q_STOKES"], "convert", W_BAND, "out.png", "--column", "V")
        self.assert_refused(1, ["--max-pixels"], "info", W_BAND, "--max-pixels", 1000)


if __name__ == "__main__":
    unittest.main()
