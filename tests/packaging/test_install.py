"""What `cmake --install` and CPack give, used as another project would."""
import shlex
import shutil
import unittest

import harness
from outside import USER, USER_OUTPUT, OutsideTest


class InstallTest(OutsideTest):
    def test_find_package_gives_either_library(self):
        found = f"-DCMAKE_PREFIX_PATH={self.install()}"
        static = self.build_user("static", found)
        shared = self.build_user("shared", found, "-DBUILD_SHARED_LIBS=ON")
        self.assertNotIn("libquincunx", self.libraries_of(static / "user"))
        self.assertIn("libquincunx", self.libraries_of(shared / "user"))

    def test_the_skybox_example_builds_by_itself(self):
        source = shutil.copytree(harness.SOURCE / "examples" / "skybox", "skybox",
                                 ignore=shutil.ignore_patterns("build"))
        prefix = self.install()
        program = self.build(source, "build", f"-DCMAKE_PREFIX_PATH={prefix}") / "skybox"
        self.assertIn(bytes(prefix / "share/quincunx/shaders/quincunx_lighting.glsl"),
                      program.read_bytes())
        self.assertTrue((prefix / "share/quincunx/shaders/quincunx_lighting.glsl").exists())

    def test_pkg_config_builds_c_and_cpp(self):
        [pc_file] = self.install().rglob("quincunx.pc")

        def ask(*options):
            return shlex.split(self.tool("pkg-config", *options, "quincunx",
                                         env={"PKG_CONFIG_PATH": str(pc_file.parent)}))

        strict = ["-Wall", "-Wextra", "-Wpedantic", "-Werror", USER / "user.c", "-o", "user"]
        self.tool("cc", "-std=c11", *strict, "-static", *ask("--cflags", "--libs", "--static"))
        self.assertEqual(self.tool("./user"), USER_OUTPUT)
        self.tool("c++", "-std=c++11", "-x", "c++", *strict, *ask("--cflags", "--libs"))
        [libdir] = ask("--variable=libdir")
        self.assertEqual(self.tool("./user", env={"LD_LIBRARY_PATH": libdir}), USER_OUTPUT)

        [shaders] = ask("--variable=shaderdir")
        for extension in ("glsl", "hlsl", "metal", "wgsl"):
            name = f"quincunx.{extension}"
            self.assertEqual((self.folder / shaders / name).read_bytes(),
                             (harness.SOURCE / "shaders" / name).read_bytes())

    def test_the_libraries_export_only_their_own_names(self):
        prefix = self.install()
        [shared], [static] = prefix.rglob("libquincunx.so"), prefix.rglob("libquincunx.a")
        header = (prefix / "include" / "quincunx.h").read_text().splitlines()
        declared = {line.split("(")[0].split()[-1].lstrip("*")
                    for line in header if line.startswith("QX_API")}
        self.assertEqual(set(self.tool("nm", "-Dj", "--defined-only", shared).split()), declared)
        self.assertLessEqual(self.libraries_of(shared), {"libc", "libm", "libpthread"})
        linked = set(self.tool("nm", "-gj", "--defined-only", static).split())
        self.assertLessEqual(declared, linked)
        self.assertEqual([name for name in linked if not name.startswith("qx_")], [])

    def test_the_debian_package_holds_it_all_and_works(self):
        self.tool("cpack", "--config", harness.BUILD / "CPackConfig.cmake", "-B", self.folder)
        [package] = self.folder.glob("quincunx_*.deb")
        self.assertIn("libc6", self.tool("dpkg-deb", "--field", package, "Depends"))
        recommends = self.tool("dpkg-deb", "--field", package, "Recommends")
        for name in r"libegl1", r"libtiff\d", r"libheif\d", r"libastcenc\d", r"libmpv\d":
            self.assertRegex(recommends, name)
        self.tool("dpkg-deb", "--extract", package, "root")
        unpacked, installed = ({path.relative_to(root) for path in root.rglob("*")}
                               for root in (self.folder / "root" / "usr", self.install()))
        self.assertEqual(unpacked, installed)

        # Some formats are modules, which the program must find from where it is.
        for extension in ("jpg", "exr", "avif", "webp", "tif"):
            self.tool("root/usr/bin/quincunx", "convert", harness.SOURCE / "assets" / "sample.jpg",
                      f"square.{extension}", "--size", "32")
            self.assertIn("quincunx", self.tool(harness.PROGRAM, "info", f"square.{extension}"))


if __name__ == "__main__":
    unittest.main()
