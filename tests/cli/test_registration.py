"""Every sample of every plane lands where it should, to a small part of a pixel."""
import unittest

import numpy as np

import harness
import waves
from scene import ffmpeg, load, save

TURN = ["--yaw", 25, "--pitch", 50, "--roll", 160], waves.rotation(25, 50, 160)


class Registration(harness.ProgramTest):
    def test_jpeg_to_jpeg(self):
        """Half a pixel of luma gives an error above 4, and a quarter of chroma one above 2."""
        ffmpeg("-f", "rawvideo", "-pix_fmt", "yuvj420p", "-s", "512x256", "-i", "-", "-qmin", 1,
               "-q:v", 1, "in.jpg", stdin=waves.pack(waves.paint("equirect", 512, 256, (2, 2))))
        for layout, width, height in ("quincunx", 320, 320), ("equirect", 512, 256):
            for flags, turn in ([], np.eye(3)), TURN:
                for threads in 1, 2:
                    with self.subTest(layout=layout, flags=flags, threads=threads):
                        self.run_program("convert", "in.jpg", "out.jpg", "--to", layout, "--size",
                                         width, "--quality", 94, "--threads", threads, *flags)
                        found = ffmpeg("-i", "out.jpg", "-f", "rawvideo", "-")
                        planes = waves.paint(layout, width, height, (2, 2), turn=turn)
                        self.assertEqual(len(found), len(waves.pack(planes)))
                        self.assertLess(max(waves.errors(found, planes)), 1.7)

    def test_chroma_siting_in_every_y4m_sampling(self):
        centre, left, top_left = (0.5, 0.5), (0.25, 0.5), (0.25, 0.25)
        for tag, bits, step, site in [
                ("420jpeg", 8, (2, 2), centre), ("420", 8, (2, 2), centre),
                ("420mpeg2", 8, (2, 2), left), ("420paldv", 8, (2, 2), top_left),
                ("420p10", 10, (2, 2), left), ("420p12", 12, (2, 2), left),
                ("422", 8, (2, 1), left), ("422p10", 10, (2, 1), left),
                ("422p12", 12, (2, 1), left), ("444", 8, (1, 1), centre),
                ("444p10", 10, (1, 1), centre), ("444p12", 12, (1, 1), centre)]:
            video = (f"YUV4MPEG2 W512 H256 F1:1 C{tag}\nFRAME\n".encode() +
                     waves.pack(waves.paint("equirect", 512, 256, step, site), bits))
            with self.subTest(tag):
                out = self.run_program("convert", "-", "-", "--to", "equirect", *TURN[0],
                                       stdin=video).stdout
                self.assertIn(f" C{tag}".encode(), out[:80])
                planes = waves.paint("equirect", 512, 256, step, site, TURN[1])
                self.assertLess(max(waves.errors(out, planes, bits)), 0.8)

    def test_the_jpeg_decoder_does_not_shrink_far_enough_to_alias(self):
        """Stripes of 9 pixels become broad bands in a picture decoded at an eighth, and those of
        4.5 in one decoded at a quarter."""
        columns = np.arange(2048) * 2 * np.pi / 2048
        row = 128 + 60 * np.sin(232 * columns) + 60 * np.sin(450 * columns)
        save(np.tile(row.round().astype(np.uint8), (1024, 1)), "in.jpg", quality=100)
        save(load("in.jpg").astype(np.uint8), "in.png")
        for name in "jpg", "png":
            self.run_program("convert", f"in.{name}", f"{name}.png", "--to", "equirect", "--size",
                             256)
        self.assertLessEqual(np.abs(load("jpg.png") - load("png.png")).max(), 2)


if __name__ == "__main__":
    unittest.main()
