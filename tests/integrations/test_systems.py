"""The library on other systems and compilers, as scripts/check-system.sh builds and tests it."""
import re
import unittest

import harness
from outside import tool


class SystemTest(unittest.TestCase):
    def check(self, system):
        output = tool(harness.SOURCE / "scripts" / "check-system.sh", system, harness.BUILD)
        self.assertIn("100% tests passed", output)
        return output

    def test_arm64_gives_the_portable_paths_bits(self):
        self.assertIn("the same bits", self.check("arm64"))

    def test_tcc_gives_the_portable_paths_bits(self):
        self.assertIn("the same bits", self.check("tcc"))

    def test_the_librarys_tests_pass_on_windows(self):
        self.check("windows")

    def test_they_pass_there_as_plain_c(self):
        self.check("windows-plain")

    def test_plain_c_has_no_extension(self):
        """tcc and MinGW forgive attributes and built-ins, which MSVC does not."""
        source = harness.SOURCE / "src"
        files = [source / "pixels" / "parallel.c", *(
            file for folder in ("lighting", "projection", "resample")
            for file in harness.files(source / folder, "**/*.c"))]
        flags = ["-std=c11", "-DQX_PLAIN", "-DQX_ISA=portable", f"-I{source}",
                 f"-I{source}/include"]
        tool("gcc", *flags, "-pedantic-errors", "-Werror=vla", "-fsyntax-only", *files)
        # A line marker ends in a 3 where what follows comes from a system's header.
        parts = re.split(r'(?m)^# \d+ "(.*)"(.*)$', tool("gcc", *flags, "-E", *files))
        ours = "".join(text for marks, text in zip(parts[2::3], parts[3::3]) if "3" not in marks)
        self.assertIn("petroff_forward", ours)
        self.assertEqual(set(re.findall(r"\b__\w+|\btypeof\b|\basm\b", ours)), set())


if __name__ == "__main__":
    unittest.main()
