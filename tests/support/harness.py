"""What the tests that drive the built program share."""
import os
import pathlib
import subprocess
import tempfile
import unittest

PROGRAM = os.environ["QUINCUNX"]
BUILD = pathlib.Path(os.environ["QUINCUNX_BUILD"])
SOURCE = pathlib.Path(__file__).resolve().parents[2]
SANITIZED = "QUINCUNX_SANITIZED" in os.environ

# Other people's photos, not part of the project. Tests of them skip where they are absent.
REAL_DATA = pathlib.Path(os.environ.get("QUINCUNX_DATA", SOURCE.parent / "shared" / "data"))
needs_real_data = unittest.skipUnless(REAL_DATA.is_dir(), "QUINCUNX_DATA names no folder")


def files(folder, pattern):
    """What matches, in order. It fails if nothing does, since a loop over that would pass."""
    found = sorted(folder.glob(pattern))
    if not found:
        raise AssertionError(f"nothing in {folder} matches {pattern}")
    return found


class ProgramTest(unittest.TestCase):
    """Runs each test in a new, empty folder, `self.folder`."""

    def setUp(self):
        folder = tempfile.TemporaryDirectory(prefix="quincunx-test-")
        self.addCleanup(folder.cleanup)
        self.addCleanup(os.chdir, os.getcwd())
        self.folder = pathlib.Path(folder.name)
        os.chdir(self.folder)

    def run_program(self, *arguments, status=0, stdin=b"", env=None, **options):
        """Runs quincunx and checks its exit status; None allows 0 and 1. stderr becomes text."""
        result = subprocess.run(
            [PROGRAM, *map(str, arguments)], input=stdin, capture_output=True, timeout=600,
            env={**os.environ, **(env or {})}, **options)
        result.stderr = result.stderr.decode(errors="replace")
        self.assertIn(result.returncode, (0, 1) if status is None else (status, ),
                      f"{arguments}: {result.stderr}")
        return result

    def assert_refused(self, status, words, *arguments, **options):
        """Checks for a one-line error that has all of `words`, and that no file came or went."""
        before = sorted(self.folder.rglob("*"))
        result = self.run_program(*arguments, status=status, **options)
        errors = [line for line in result.stderr.splitlines()
                  if not line.startswith("quincunx: note: ")]
        self.assertEqual(len(errors), 1, result.stderr)
        for word in words:
            self.assertIn(word, errors[0])
        self.assertEqual(sorted(self.folder.rglob("*")), before)
        return result
