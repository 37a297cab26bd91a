"""The quality figures of docs/convert.md, on the bundled sample and on real files."""
import unittest

import numpy as np

import harness
from scene import load, load_radiance, luma_psnr, row_weights, save, save_radiance


class Quality(harness.ProgramTest):
    def round_trip(self, photo):
        self.run_program("convert", photo, "square.png")
        self.run_program("convert", "square.png", "back.png")
        psnr = luma_psnr(load(photo), load("back.png"))
        print(f"{photo.name}: {psnr:.2f} dB")
        return psnr

    def test_the_sample_survives_a_round_trip(self):
        self.assertGreater(self.round_trip(harness.SOURCE / "assets/sample.jpg"), 39.5)

    @harness.needs_real_data
    def test_a_detailed_photo_survives_a_round_trip(self):
        photo = harness.REAL_DATA / "photos/wyman-park-playground.jpg"
        self.assertGreater(self.round_trip(photo), 39.5)

    def check_energy(self, path, sizes):
        sky = load_radiance(path)
        energy = row_weights(len(sky)) @ sky.mean(1)
        worst = 0
        for size in sizes:
            self.run_program("convert", path, "square.hdr", "--size", size)
            square = load_radiance("square.hdr")
            self.assertGreaterEqual(square.min(), 0)
            # The brightest channel sets RGBE's exponent, so only the sum has all its digits.
            worst = max(worst, abs(square.mean((0, 1)).sum() / energy.sum() - 1))
        print(f"{path}: energy within {100 * worst:.2f}%")
        self.assertLess(worst, 0.01)

    def test_a_generated_sun_keeps_its_energy(self):
        sky = np.full((128, 256, 3), 0.25)
        sky[50:52, 150] = [200000, 150000, 90000]
        self.check_energy(save_radiance(sky, "sky.hdr"), [32, 64, 100, 160, 400])

    @harness.needs_real_data
    def test_a_real_sun_keeps_its_energy(self):
        self.check_energy(harness.REAL_DATA / "hdr/spruit_sunrise_1k.hdr",
                          [32, 33, 50, 64, 100, 128, 256, 333, 512, 577, 592, 700, 1024, 2048])

    def test_a_checkerboard_becomes_grey_in_every_format(self):
        board = (np.indices((256, 512)).sum(0) % 2 * 255).astype(np.uint8)
        board = np.dstack([board] * 3)
        save(board, "board.jpg", quality=100, subsampling="4:2:0")
        for source, output in [(save(board, "board.png"), "out.png"), ("board.jpg", "out.jpg")]:
            for flags in [["--size", 152], ["--size", 32], ["--size", 100, "--backend", "gpu"]]:
                self.run_program("convert", source, output, *flags)
                self.assertLessEqual(np.abs(load(output) - 127.5).max(), 1.5)


if __name__ == "__main__":
    unittest.main()
