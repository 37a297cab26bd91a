"""Wrong calls and bad files: one line, the right status, and an old output that survives."""
import os
import unittest

import numpy as np

import harness
from scene import compass, save


class Errors(harness.ProgramTest):
    def setUp(self):
        super().setUp()
        save(compass(128), "in.png")
        (self.folder / "out.png").write_bytes(b"old")

    def refused(self, status, words, *arguments):
        result = self.assert_refused(status, words, *arguments)
        self.assertEqual(result.stdout, b"")
        self.assertEqual((self.folder / "out.png").read_bytes(), b"old")

    def test_bad_flags(self):
        for flags, word in [
                ("--colour red", "--colour"), ("-x", "-x"), ("--size", "needs a value"),
                ("--size 0", "'0'"), ("--size -5", "'-5'"), ("--size 1e99", "1e99"),
                ("--size 10x", "10x"), ("--size 0x10", "0x10"), ("--size 6.5", "6.5"),
                ("--size 64x32", "square"), ("--to cube-3x2 --size 100", "3 square faces"),
                ("--yaw nan", "nan"), ("--yaw 1,5", "1,5"), ("--pitch=", "--pitch"),
                ("--yaw --pitch 3", "needs a value"), ("--filter best", "lanczos"),
                ("--to mercator", "equirect"), ("--from stereographic", "equirect"),
                ("--to rectilinear --fov 180", "below 180"), ("--fov 0", "--fov"),
                ("--quality 101", "1 to 100"), ("--threads 0", "--threads"),
                ("--depth float", "--depth"), ("--depth 12", "half"), ("--strip=no", "no value"),
                ("--background pink", "RRGGBB"), ("--span 400", "--span"),
                ("--span 90x90@0,80", "--span"), ("--to equirect --border 2", "--border"),
                ("--skip-existing", "--out-dir"), ("--format xyz", "xyz"),
                ("--to cube-faces", "%s"), ("extra.png", "IN OUT")]:
            with self.subTest(flags):
                self.refused(2, [word], "convert", "in.png", "out.png", *flags.split())

    def test_wrong_commands(self):
        self.refused(2, ["IN OUT"], "convert", "in.png")
        self.refused(2, ["cnovert", "--help"], "cnovert")
        self.refused(2, ["--format"], "convert", "in.png", "-")
        self.refused(2, ["out.xyz"], "convert", "in.png", "out.xyz")
        self.assertIn("Commands:", self.run_program(status=2).stderr)

    def test_help_and_version_go_to_standard_output(self):
        self.assertRegex(self.run_program("--version").stdout, rb"^quincunx \d+\.\d+\.\d+\n$")
        overview = self.run_program("--help").stdout.decode()
        commands = overview.split("Commands:\n")[1].split("\n\n")[0].splitlines()
        self.assertGreaterEqual(len(commands), 5)
        for line in commands:
            name = line.split()[0]
            text = self.run_program(name, "--help").stdout
            self.assertIn(f"Usage: quincunx {name}".encode(), text)
            self.assertEqual(self.run_program("help", name).stdout, text)

    def test_bad_inputs(self):
        save(compass(128), "in.jpg")
        (self.folder / "empty.png").touch()
        (self.folder / "words.png").write_text("You will find no picture here.\n" * 9)
        (self.folder / "folder.png").mkdir()
        for name in ["in.png", "in.jpg"]:
            data = (self.folder / name).read_bytes()
            (self.folder / f"cut-{name}").write_bytes(data[:len(data) * 2 // 3])
        save(np.zeros((50, 70, 3), np.uint8), "odd.png")
        for name, word in [("missing.png", "No such file"), ("empty.png", "empty"),
                           ("words.png", ""), ("folder.png", ""), ("cut-in.png", "truncated"),
                           ("cut-in.jpg", "truncated"), ("odd.png", "--from")]:
            with self.subTest(name):
                self.refused(1, [name, word], "convert", name, "out.png")
        self.refused(1, ["in.png"], "convert", "in.png", "out.png", "--from", "quincunx")
        self.refused(1, ["--max-pixels"], "convert", "in.png", "out.png", "--max-pixels", 100)
        self.refused(1, ["--size"], "convert", "in.png", "out.png", "--size", 1000000)

    def test_a_name_cannot_break_the_line(self):
        self.refused(1, ["a?b?[31m.png"], "convert", "a\nb\x1b[31m.png", "out.png")
        self.refused(1, ["\u00e9???.png"], "convert", "\u00e9\x9b\u202e\udcff.png", "out.png")

    def test_bad_outputs(self):
        (self.folder / "folder.png").mkdir()
        self.refused(1, ["nowhere/out.png"], "convert", "in.png", "nowhere/out.png")
        self.refused(1, ["folder.png"], "convert", "in.png", "folder.png")
        self.refused(1, ["No space"], "convert", "in.png", "/dev/full", "--format", "png")

    def test_the_output_is_never_an_input(self):
        before = (self.folder / "in.png").read_bytes()
        os.symlink("in.png", "soft.png")
        os.link("in.png", "hard.png")
        for name in ["in.png", "./in.png", "soft.png", "hard.png"]:
            self.refused(2, [name, "also an input"], "convert", "in.png", name)
        self.assertEqual((self.folder / "in.png").read_bytes(), before)


if __name__ == "__main__":
    unittest.main()
