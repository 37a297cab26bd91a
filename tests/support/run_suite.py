"""Runs one file of tests for CTest. A suite that ran nothing must not look like one that passed."""
import importlib
import pathlib
import sys
import unittest

SKIPPED = 77  # the SKIP_RETURN_CODE of tests/CMakeLists.txt

if __name__ == "__main__":
    path = pathlib.Path(sys.argv[1])
    sys.path.insert(0, str(path.parent))
    suite = unittest.defaultTestLoader.loadTestsFromModule(importlib.import_module(path.stem))
    count = suite.countTestCases()
    result = unittest.TextTestRunner(verbosity=2).run(suite)
    if count == 0 or not result.wasSuccessful():
        sys.exit(1)
    sys.exit(SKIPPED if len(result.skipped) >= result.testsRun else 0)
