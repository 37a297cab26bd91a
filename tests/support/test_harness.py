"""The harness itself: what counts as a pass."""
import subprocess
import sys
import unittest

import harness


class Harness(harness.ProgramTest):
    def status(self, body):
        (self.folder / "test_it.py").write_text(
            f"import unittest\nclass It(unittest.TestCase):\n    pass\n{body}")
        return subprocess.run([sys.executable, harness.SOURCE / "tests/support/run_suite.py",
                               self.folder / "test_it.py"], capture_output=True).returncode

    def test_only_a_suite_that_ran_passes(self):
        passes, skips = "    def test_a(self): pass\n", "    def test_b(self): self.skipTest('')\n"
        self.assertEqual(self.status(passes), 0)
        self.assertEqual(self.status(passes + skips), 0)
        self.assertEqual(self.status(skips), 77)
        self.assertEqual(self.status(skips + "    def test_c(self): self.fail()\n"), 1)
        self.assertEqual(self.status(""), 1)

    def test_a_loop_over_no_files_fails(self):
        self.assertRaises(AssertionError, harness.files, self.folder, "*.png")
        (self.folder / "a.png").touch()
        self.assertEqual(harness.files(self.folder, "*.png"), [self.folder / "a.png"])


if __name__ == "__main__":
    unittest.main()
