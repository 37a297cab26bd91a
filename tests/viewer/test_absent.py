"""A build with QUINCUNX_VIEWER off."""
import unittest

import harness


class Absent(harness.ProgramTest):
    def test_view_says_that_it_was_left_out(self):
        for flags in (), ("--screenshot", "out.png"):
            self.assert_refused(1, ["left out", "QUINCUNX_VIEWER"], "view",
                                harness.SOURCE / "assets" / "sample.jpg", *flags)


if __name__ == "__main__":
    unittest.main()
