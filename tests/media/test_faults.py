"""Bad input and failed output: one line, the right status, and nothing lost."""
import os
import resource
import struct
import subprocess
import unittest
import zlib

import numpy as np

from harness import PROGRAM, SANITIZED
from pictures import WRITTEN, ImageTest, as_image, encoded, png_chunk, read, with_segment, write


def limit(kind, amount):
    return lambda: resource.setrlimit(kind, (amount, amount))


# The sanitizers reserve terabytes of address space.
CAPPED = {} if SANITIZED else {"preexec_fn": limit(resource.RLIMIT_AS, 2_000_000_000)}


def noise(width=128):
    return as_image(np.random.default_rng(1).random((width // 2, width, 3)))


def patched(data, after, skip, new):
    start = data.index(after) + len(after) + skip
    return data[:start] + new + data[start + len(new):]


class FaultTest(ImageTest):
    def setUp(self):
        super().setUp()
        noise().save("in.png")

    def good(self, extension):
        if extension in ("bmp", "tga"):
            return encoded(noise(), extension)
        self.copy("in.png", f"good.{extension}")
        return read(f"good.{extension}")

    def refuse(self, data, words, *flags, **options):
        write("bad", data)
        write("out.png", b"old")
        self.assert_refused(1, ["bad: ", *words], "convert", "bad", "out.png", *flags, **options)
        self.assertEqual(read("out.png"), b"old")


class BadInput(FaultTest):
    def test_not_a_picture(self):
        self.assert_refused(1, ["absent.jpg", "No such file"], "convert", "absent.jpg", "out.png")
        os.mkdir("folder")
        self.assert_refused(1, ["folder", "directory"], "info", "folder")
        self.assert_refused(1, ["standard input", "empty"], "info", "-")
        self.assert_refused(1, ["not an image"], "info", "/dev/zero")
        self.refuse(b"", ["empty"])
        self.refuse(b"hello\n", ["not an image", "JPEG, PNG"])
        self.refuse(b"\0\0\0\x18ftypheic" + bytes(99), ["HEIC"])

    def test_kinds_that_are_not_read_are_named(self):
        self.refuse(patched(self.good("bmp"), b"BM", 28, b"\1"), ["compressed BMP"])
        self.refuse(patched(self.good("webp"), b"VP8X", 4, b"\2"), ["animated WebP"])
        self.refuse(patched(self.good("jpg"), b"\xff\xc0", 2, b"\x0c"), ["precision 12"])
        self.refuse(encoded(noise(), "TIFF", tiffinfo={50706: b"\1\4\0\0"}), ["DNG"])

    def test_truncated(self):
        files = {extension: self.good(extension) for extension in WRITTEN + ["bmp", "tga"]}
        files["tga"] = files["tga"][:-26]  # its footer is optional
        files["progressive"] = encoded(noise(), "JPEG", progressive=True)
        files["tiff with its directory first"] = encoded(noise(), "TIFF")
        files["packed tga"] = encoded(noise(), "TGA", compression="tga_rle")[:-26]
        for name, data in files.items():
            for size in 40, len(data) // 2, len(data) - 3:
                with self.subTest(name=name, size=size):
                    self.refuse(data[:size], ["truncated"])

    def test_damage_inside(self):
        jpeg, png = self.good("jpg"), self.good("png")
        self.refuse(jpeg[:len(jpeg) // 2] + b"\xff\xd9", ["JPEG"])
        write("in.jpg", jpeg[:-2] + bytes(99) + jpeg[-2:])
        self.assertIn("stray bytes", self.copy("in.jpg", "out.jpg"))
        self.refuse(patched(png, b"IDAT", 500, b"oops"), ["PNG"])
        short = png[:33] + png_chunk(b"IDAT", zlib.compress(bytes(999))) + png[-12:]
        self.refuse(short, ["PNG"])


class Limits(FaultTest):
    def test_too_many_pixels_are_refused_from_the_header(self):
        side, huge = 60000, struct.pack("<4i", 0, 0, 59999, 59999)
        tiff = encoded(noise(), "TIFF")
        for tag in 256, 257, 278:
            tiff = patched(tiff, struct.pack("<HHI", tag, 4, 1), 0, struct.pack("<I", side))
        files = [patched(self.good("jpg"), b"\xff\xc0", 3, struct.pack(">HH", side, side)),
                 patched(self.good("png"), b"IHDR", 0, struct.pack(">II", side, side)),
                 b"#?RADIANCE\n\n-Y 60000 +X 60000\n", tiff,
                 patched(self.good("exr"), b"dataWindow\0box2i\0", 4, huge),
                 patched(self.good("exr"), b"displayWindow\0box2i\0", 4, huge),
                 patched(self.good("webp"), b"VP8X", 8, (side - 1).to_bytes(3, "little") * 2),
                 patched(self.good("bmp"), b"BM", 16, struct.pack("<ii", side, -side)),
                 patched(self.good("tga"), b"", 12, struct.pack("<HH", side, side))]
        for data in files:
            with self.subTest(data[:8]):
                write("bad", data)
                os.truncate("bad", 3 << 30)  # sparse, and more than the memory cap
                self.assert_refused(1, ["60000 x 60000", "--max-pixels"], "convert", "bad",
                                    "out.png",
                                    **CAPPED)
        self.refuse(patched(self.good("avif"), b"ispe", 4, struct.pack(">II", side, side)),
                    ["limit"],
                    **CAPPED)

    def test_the_limit_is_exact_in_every_format(self):
        for extension in WRITTEN + ["bmp", "tga"]:
            self.refuse(self.good(extension), ["128 x 64", "8191"], "--max-pixels", 8191)
            self.run_program("info", "bad", "--max-pixels", 8192)

    def test_a_side_too_long(self):
        self.refuse(b"#?RADIANCE\n\n-Y 1 +X 1048577\n", ["1048576 pixels a side"])
        self.refuse(b"#?RADIANCE\n\n-Y 99999999999999999999 +X 4\n", ["pixels a side"])
        for name, size in ("out.webp", "16384x8"), ("out.jpg", "65501x8"):
            self.assert_refused(1, [name, "pixels a side"], "convert", "in.png", name, "--size",
                                size,
                                "--to", "equirect")

    def test_too_much_metadata(self):
        png, jpeg, words = self.good("png"), self.good("jpg"), ["metadata", "64 MiB"]
        bomb = png_chunk(b"zTXt", b"Comment\0\0" + zlib.compress(b"a" * (33 << 20)))
        self.refuse(png[:33] + bomb * 100 + png[33:], words, **CAPPED)
        bomb = png_chunk(b"zTXt", b"Comment\0\0" + zlib.compress(b"a" * (65 << 20), 1))
        self.refuse(png[:33] + bomb + png[33:], words, **CAPPED)
        self.refuse(png[:33] + struct.pack(">I", 1 << 30) + b"iTXt", words, **CAPPED)
        segment = with_segment(b"..", 0xe5, bytes(65000))[2:]
        self.refuse(jpeg[:2] + segment * 1040 + jpeg[2:], words, **CAPPED)
        self.refuse(patched(self.good("exr"), b"string\0", 0, struct.pack("<I", 2 ** 31 - 1)),
                    words,
                    **CAPPED)
        self.refuse(patched(self.good("webp"), b"XMP ", 0, struct.pack("<I", 1 << 30)), words,
                    **CAPPED)

    @unittest.skipIf(SANITIZED, "needs a cap on address space")
    def test_out_of_memory(self):
        self.refuse(b"#?RADIANCE\n\n-Y 16384 +X 32768\n", ["out of memory"], **CAPPED)


class BadOutput(FaultTest):
    def test_names(self):
        self.assert_refused(1, ["no/out.png", "folder"], "convert", "in.png", "no/out.png")
        self.assert_refused(2, ["out.bmp", "jpg, png"], "convert", "in.png", "out.bmp")
        self.assert_refused(2, ["--format"], "convert", "in.png", "a.folder/out")

    def test_a_full_disk_keeps_the_old_file(self):
        for extension in WRITTEN:
            size = len(self.good(extension))
            for room in 100, size // 2, size - 1:
                with self.subTest(extension=extension, room=room):
                    name = write(f"out.{extension}", b"old")
                    self.assert_refused(1, [name, "File too large"], "convert", "in.png", name,
                                        "--to", "equirect", "--filter", "nearest",
                                        preexec_fn=limit(resource.RLIMIT_FSIZE, room))
                    self.assertEqual(read(name), b"old")
            self.assert_refused(1, ["/dev/full", "No space"], "convert", "in.png", "/dev/full",
                                "--format", extension)

    def test_a_closed_pipe(self):
        for extension in WRITTEN:
            reading, writing = os.pipe()
            os.close(reading)
            result = subprocess.run([PROGRAM, "convert", "in.png", "-", "--format", extension],
                                    stdout=writing, stderr=subprocess.PIPE, text=True)
            os.close(writing)
            self.assertEqual((result.returncode, result.stderr.count("\n")), (1, 1), result.stderr)
            self.assertIn("standard output: cannot write: Broken pipe", result.stderr)


if __name__ == "__main__":
    unittest.main()
