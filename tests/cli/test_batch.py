"""Many files at once: --out-dir, resuming, and the examples for schedulers."""
import os
import pty
import subprocess
import time
import unittest

import numpy as np

import harness
from scene import compass, load, save

EXAMPLES = harness.SOURCE / "examples/batch"


class Batch(harness.ProgramTest):
    def make_photos(self, names):
        os.makedirs("in", exist_ok=True)
        return [save(np.full((32, 64, 3), 10 * i, np.uint8), f"in/{name}")
                for i, name in enumerate(names)]

    def assert_squares(self, names, folder="out"):
        self.assertEqual(sorted(os.listdir(folder)), sorted(names))
        for i, name in enumerate(names):
            np.testing.assert_allclose(load(f"{folder}/{name}"), np.full((48, 48, 3), 10 * i),
                                       atol=1)

    def test_names_and_formats(self):
        inputs = self.make_photos(["a.jpg", "b c.v2.PNG", "\u00e9 100%s.png", "d.bmp"])
        self.run_program("convert", *inputs, "--out-dir", "new/out")
        self.assert_squares(["a.jpg", "b c.v2.PNG", "\u00e9 100%s.png", "d.png"], "new/out")
        self.run_program("convert", *inputs[:2], "--out-dir", "out/", "--format", "png")
        self.assert_squares(["a.png", "b c.v2.png"])

    def test_six_faces_in_and_out(self):
        self.run_program("convert", *self.make_photos(["a.png"]), "--out-dir", "faces", "--to",
                         "cube-faces")
        self.assertEqual(len(os.listdir("faces")), 6)
        self.run_program("convert", "faces/a_%s.png", "--out-dir", "out", "--size", 48)
        self.assert_squares(["a.png"])

    def test_it_goes_on_after_a_bad_file_and_sums_up(self):
        first, second = self.make_photos(["a.png", "b.png"])
        (self.folder / "in/bad.png").write_text("no picture")
        result = self.run_program("convert", "in/bad.png", first, "in/gone.png", second,
                                  "--out-dir", "out", status=1)
        self.assert_squares(["a.png", "b.png"])
        self.assertEqual(result.stderr.splitlines()[2:],
                         ["quincunx: 2 converted, 0 skipped, 2 failed",
                          "quincunx: failed: in/bad.png", "quincunx: failed: in/gone.png"])

    def test_clashes_are_refused_before_any_work(self):
        inputs = self.make_photos(["a.png", "b.png", "a.jpg"])
        self.assert_refused(2, ["in/a.png", "in/a.jpg", "out/a.jpg"], "convert", *inputs,
                            "--out-dir", "out", "--format", "jpg")
        self.assert_refused(2, ["also an input"], "convert", *inputs, "--out-dir", "in")
        os.mkdir("out")
        os.symlink("../in/b.png", "out/a.png")
        self.assert_refused(2, ["out/a.png", "also an input"], "convert", *inputs,
                            "--out-dir", "out")
        self.assert_refused(2, ["standard input"], "convert", "-", "--out-dir", "out")
        self.assert_refused(1, ["in/a.png", "folder"], "convert", inputs[1],
                            "--out-dir", "in/a.png")

    def start_stalled_video(self, *arguments, **options):
        """Starts a conversion that has written a frame, and waits for more from a pipe."""
        os.mkfifo("in/slow.y4m")
        process = subprocess.Popen([harness.PROGRAM, "convert", *arguments], **options)
        self.addCleanup(process.wait)
        self.addCleanup(process.kill)
        pipe = open("in/slow.y4m", "wb", buffering=0)
        self.addCleanup(pipe.close)
        self.frame = b"FRAME\n" + bytes(1024 * 512 * 3 // 2)
        pipe.write(b"YUV4MPEG2 W1024 H512 F1:1\n" + self.frame * 5)
        return process, pipe

    def test_resuming_after_a_kill(self):
        first, last = self.make_photos(["a.png", "b.png"])
        arguments = [first, "in/slow.y4m", last, "--out-dir", "out", "--threads", "1"]
        process, _ = self.start_stalled_video(*arguments)
        process.kill()
        process.wait()
        self.assertEqual([name for name in os.listdir("out") if name[0] != "."], ["a.png"])

        os.remove("in/slow.y4m")
        (self.folder / "in/slow.y4m").write_bytes(b"YUV4MPEG2 W1024 H512 F1:1\n" + self.frame)
        before = os.stat("out/a.png").st_ino
        result = self.run_program("convert", *arguments, "--skip-existing")
        self.assertIn("2 converted, 1 skipped, 0 failed", result.stderr)
        self.assertEqual(os.stat("out/a.png").st_ino, before)

    def test_long_work_shows_progress_on_a_terminal(self):
        os.mkdir("in")
        screen, terminal = pty.openpty()
        self.addCleanup(os.close, screen)
        process, pipe = self.start_stalled_video("in/slow.y4m", "out.y4m", stderr=terminal)
        os.close(terminal)
        time.sleep(0.6)  # the bar waits half a second
        pipe.close()
        self.assertEqual(process.wait(), 0)
        shown = os.read(screen, 4096)
        self.assertRegex(shown, rb"\d frames")
        self.assertTrue(shown.endswith(b"\r\x1b[K"))

    def run_example(self, name, *arguments, **variables):
        path = f"{harness.BUILD}:{os.environ['PATH']}"
        subprocess.run([EXAMPLES / name, *arguments], check=True, stdin=subprocess.DEVNULL,
                       env={**os.environ, "PATH": path, "HOME": str(self.folder), **variables})

    def test_the_gnu_parallel_example(self):
        names = [f"it's $HOME {i:02};.jpg" for i in range(20)]
        self.make_photos(names)
        self.run_example("parallel.sh", "in", "my squares")
        self.assert_squares(names, "my squares")

    def test_the_slurm_example_shares_out_every_file(self):
        names = [f"it's {i}.jpg" for i in range(5)]
        (self.folder / "list.txt").write_text("\n".join(self.make_photos(names)) + "\n")
        for task in [1, 2, 3]:
            self.run_example("slurm.sbatch", "list.txt", "out", SLURM_ARRAY_TASK_ID=str(task),
                             SLURM_ARRAY_TASK_MIN="1", SLURM_ARRAY_TASK_COUNT="3",
                             SLURM_CPUS_PER_TASK="2")
            self.assertEqual(len(os.listdir("out")), min(2 * task, 5))
        self.assert_squares(names)

    def test_a_batch_equals_single_conversions(self):
        os.mkdir("in")
        inputs = [save(np.roll(compass(256), 40 * i, 1), f"in/{i}.jpg") for i in range(4)]
        self.run_program("convert", *inputs, "--out-dir", "out", "--pitch", 30, "--threads", 3)
        for i, name in enumerate(inputs):
            self.run_program("convert", name, "one.jpg", "--pitch", 30)
            self.assertEqual((self.folder / "one.jpg").read_bytes(),
                             (self.folder / f"out/{i}.jpg").read_bytes())


if __name__ == "__main__":
    unittest.main()
