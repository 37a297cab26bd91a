"""Builds from a git URL. One unoptimised build grows in three steps, to compile each file once."""
import os
import shutil
import unittest

import numpy
from PIL import Image

import harness
from outside import OutsideTest

PARTS = ["CMakeLists.txt", "LICENSE", "assets", "cmake", "integrations", "scripts", "shaders",
         "src", "third_party"]


class SourceTest(OutsideTest):
    def make_repository(self):
        repository = self.folder / "repository"
        repository.mkdir()
        self.tool("cp", "-R", *(harness.SOURCE / part for part in PARTS), repository)
        git = ["git", "-C", repository, "-c", "user.name=test", "-c", "user.email=test@localhost"]
        isolated = {"GIT_CONFIG_GLOBAL": os.devnull, "GIT_CONFIG_SYSTEM": os.devnull}
        for step in (["init", "--initial-branch=main"], ["add", "."], ["commit", "-m", "Copy"]):
            self.tool(*git, *step, env=isolated)
        return repository

    def fetch_the_library_alone(self, repository):
        # Every search for a package, a library or a header looks only in a folder that is absent.
        blind = [f"-DCMAKE_FIND_ROOT_PATH_MODE_{kind}=ONLY"
                 for kind in ("PACKAGE", "LIBRARY", "INCLUDE")]
        build = self.build_user(
            "build", f"-DREPOSITORY={repository.as_uri()}", "-DQUINCUNX_WERROR=ON", *blind,
            f"-DCMAKE_FIND_ROOT_PATH={self.folder / 'nothing'}",
            "-DCMAKE_DISABLE_FIND_PACKAGE_PkgConfig=ON")
        self.assertLessEqual(self.libraries_of(build / "user"), {"libc", "libm", "libpthread"})

        # The parent's build type and its install are its own.
        self.assertIn("CMAKE_BUILD_TYPE:STRING=\n", (build / "CMakeCache.txt").read_text())
        prefix = self.install(build).rename("parent")
        self.assertEqual([path.name for path in prefix.rglob("*")], ["bin", "user"])

    def add_the_converter(self):
        build = self.build("user", "build", "-UCMAKE_FIND_ROOT_*", "-UCMAKE_DISABLE_FIND_*",
                           "-DQUINCUNX_PROGRAM=ON", "-DQUINCUNX_INSTALL=ON",
                           "-DQUINCUNX_VIEWER=OFF")
        self.assertNotIn("glfw", (build / "CMakeCache.txt").read_text())
        converter = self.install(build).rename("converter") / "bin" / "quincunx"
        self.assertNotRegex(self.tool("ldd", converter), r"libglfw|libE?GL|libX|libwayland")
        return converter

    def add_the_viewer(self):
        return self.install(self.build("user", "build", "-DQUINCUNX_VIEWER=ON")) / "bin/quincunx"

    def test_fetched_builds_work_and_outlive_their_source(self):
        repository = self.make_repository()
        self.fetch_the_library_alone(repository)
        converter, program = self.add_the_converter(), self.add_the_viewer()
        shutil.copy(repository / "assets" / "sample.jpg", ".")
        shutil.rmtree(repository)
        shutil.rmtree("build")

        self.tool(converter, "convert", "sample.jpg", "square.tif")
        self.tool(program, "view", "square.tif", "--screenshot", "view.png", "--size", "320x180")
        self.tool(program, "convert", "sample.jpg", "flat.png", "--size", "320x180",
                  "--to", "rectilinear")
        view, flat = (numpy.asarray(Image.open(name).convert("RGB"), float)
                      for name in ("view.png", "flat.png"))
        self.assertLess(abs(view - flat).mean(), 3)
        self.assertIn("qx_sample_lod", self.tool(program, "shader", "--dialect", "wgsl"))


if __name__ == "__main__":
    unittest.main()
