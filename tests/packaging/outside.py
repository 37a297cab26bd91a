"""What the tests that use quincunx from outside its checkout share."""
import os
import pathlib
import re
import shutil
import subprocess

import harness

USER = pathlib.Path(__file__).resolve().parent / "user"
USER_OUTPUT = "right 1 0.5, status 0, zenith 200, nadir 50, padding 7\n"


class OutsideTest(harness.ProgramTest):
    def tool(self, *command, env=None, **options):
        # A parent make's flags would leak into the builds that run here.
        environment = {**os.environ, "MAKEFLAGS": "", "LC_ALL": "C.UTF-8", **(env or {})}
        result = subprocess.run(list(map(str, command)), capture_output=True, text=True,
                                env=environment, stdin=subprocess.DEVNULL, **options)
        self.assertEqual(result.returncode, 0, f"{command}: {result.stdout}{result.stderr}")
        return result.stdout

    def install(self, build=harness.BUILD):
        """Installs, and then moves the prefix, so that no path in it can be right by luck."""
        self.tool("cmake", "--install", build, "--prefix", self.folder / "first prefix")
        return (self.folder / "first prefix").rename(self.folder / "prefix")

    def build(self, source, build, *options):
        self.tool("cmake", "-S", source, "-B", build, *options)
        self.tool("cmake", "--build", build, "--parallel", "2")
        return self.folder / build

    def build_user(self, build, *options):
        source = shutil.copytree(USER, self.folder / "user", dirs_exist_ok=True)
        built = self.build(source, build, *options)
        self.assertEqual(self.tool(built / "user"), USER_OUTPUT)
        self.assertIn("qx_sample_lod", (built / "quincunx.glsl").read_text())
        return built

    def libraries_of(self, program):
        return set(re.findall(r"NEEDED +(lib[\w+-]+)", self.tool("objdump", "-p", program)))
