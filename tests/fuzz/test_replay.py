"""Every prefix of every seed, and a fixed set of changes to it, through each fuzz target."""
import subprocess
import unittest

from harness import BUILD, ProgramTest, files
from seeds import write_seeds


class Replay(ProgramTest):
    def test_every_target(self):
        write_seeds(self.folder)
        for seeds in files(self.folder, "*"):
            with self.subTest(seeds.name):
                result = subprocess.run(
                    [BUILD / "tests" / "fuzz" / f"fuzz_{seeds.name}", *files(seeds, "*")],
                    capture_output=True, errors="replace", timeout=800)
                self.assertEqual(result.returncode, 0, result.stderr)


if __name__ == "__main__":
    unittest.main()
