"""Compiles and runs what `quincunx shader` prints, in each dialect that needs no browser."""
import os
import re
import shutil
import subprocess
import sys
import unittest

import harness
from dialects import (CASES, COVER, HERE, LIGHTING_TOLERANCES, MEDIUMP, PROBE, SHADERS, TOLERANCES,
                      VULKAN_PROBE, DialectTest)

FILES = {"glsl": "quincunx.glsl", "essl": "quincunx.glsl", "hlsl": "quincunx.hlsl",
         "msl": "quincunx.metal", "wgsl": "quincunx.wgsl", "vulkan": "quincunx.vulkan.glsl",
         "godot": "quincunx.gdshaderinc"}


class CommandTest(harness.ProgramTest):
    def test_it_prints_the_files_of_the_repository(self):
        for dialect, name in FILES.items():
            printed = self.run_program("shader", f"--dialect={dialect}").stdout
            self.assertEqual(printed, (SHADERS / name).read_bytes())
            more = self.run_program("shader", f"--dialect={dialect}", "--lighting").stdout
            lighting = SHADERS / name.replace(".", "_lighting.", 1)
            self.assertEqual(more, printed + b"\n" + lighting.read_bytes())
        self.assertEqual(self.run_program("shader").stdout, (SHADERS / FILES["glsl"]).read_bytes())

    def test_wrong_calls_are_refused(self):
        self.assert_refused(2, ["cg", "wgsl"], "shader", "--dialect", "cg")
        self.assert_refused(2, ["hlsl", "--dialect"], "shader", "hlsl")

    def test_a_full_disk_is_reported(self):
        with open("/dev/full", "wb") as full:
            result = subprocess.run([harness.PROGRAM, "shader"], stdout=full,
                                    stderr=subprocess.PIPE)
        self.assertEqual(result.returncode, 1)
        self.assertIn(b"standard output", result.stderr)

    def test_no_dialect_has_drifted(self):
        check = [sys.executable, harness.SOURCE / "scripts" / "make_dialects.py", "--check"]
        subprocess.run(check, check=True)
        copy = shutil.copytree(SHADERS, self.folder / "shaders") / "quincunx.glsl"
        copy.write_text(copy.read_text().replace("0.156212884", "0.156212885"))
        self.assertEqual(subprocess.run([*check, copy.parent], capture_output=True).returncode, 1)

    def test_every_name_is_public_and_listed_or_marked_internal(self):
        text = self.run_program("shader", "--lighting").stdout.decode()
        code = re.sub(r"//.*", "", text)
        names = re.findall(r"^(?:#define (\w+)|\w[\w ]* (\w+)(?:\(| =| {))", code, re.MULTILINE)
        public = {macro or name for macro, name in names
                  if not (macro or name).lower().startswith("qx_impl_")}
        self.assertEqual(public, {*TOLERANCES, *LIGHTING_TOLERANCES})
        self.assertEqual(public, set(re.findall(r"^// .{10}(qx_\w+)  ", text, re.MULTILINE)))
        self.assertNotRegex(code, r"#version|#include|\buniform\b|\bprecision\b")

    def test_the_maps_have_no_branches(self):
        maps = (SHADERS / FILES["glsl"]).read_text().split("// ---- Sampling")[0]
        self.assertNotRegex(re.sub(r"//.*", "", maps), r"\b(if|for|while|switch)\b")


class LanguageTest(DialectTest):
    def run_glsl(self, header, library):
        # llvmpipe stops at 4.5 only for want of features that these shaders do not use.
        environment = {**os.environ, "MESA_GL_VERSION_OVERRIDE": "4.6",
                       "MESA_GLSL_VERSION_OVERRIDE": "460"}
        self.tool(CASES, self.cases, header + library + COVER, header + library + PROBE,
                  env=environment)

    def compile_to_spirv(self, source, stage, *options):
        self.tool("glslangValidator", "--stdin", "-S", stage, "-V", "--auto-map-bindings",
                  "--auto-map-locations", "-o", "shader.spv", *options, stdin=source.encode())

    def run_spirv(self):
        fragment = self.tool("spirv-cross", "shader.spv", "--version", "330", "--no-es",
                             "--no-420pack-extension")
        self.tool(CASES, self.cases, "#version 330 core\n" + COVER, fragment)

    def test_every_glsl_version_runs_with_the_file_pasted_twice(self):
        library = self.library("glsl")
        for version in (130, 140, 150, 330, 400, 410, 420, 430, 440, 450, 460):
            with self.subTest(version):
                self.run_glsl(f"#version {version}\n", library + library)
                self.assert_answers()

    def test_the_oldest_versions_pass_the_reference_compiler(self):
        for version in ("130", "300 es"):
            source = f"#version {version}\n{self.library('essl')}{PROBE}"
            self.tool("glslangValidator", "--stdin", "-S", "frag", stdin=source.encode())

    def test_a_mediump_host_changes_nothing(self):
        """llvmpipe computes mediump in 16 bits, which the control shows."""
        library = self.library("essl")
        self.run_glsl("#version 300 es\n" + MEDIUMP, library)
        self.assert_answers()
        self.run_glsl("#version 300 es\n" + MEDIUMP, library.replace("highp vec", "vec"))
        self.assertFalse(self.errors()["qx_dir_to_uv"] < 1e-4)

    def test_no_operation_takes_the_hosts_precision(self):
        probe = PROBE.replace("int call", "highp int call")
        self.compile_to_spirv(f"#version 310 es\n{MEDIUMP}{self.library('essl')}{probe}", "frag")
        self.assertNotIn(b"RelaxedPrecision", self.tool("spirv-dis", "shader.spv"))

    def test_vulkan_glsl_runs(self):
        self.compile_to_spirv(f"#version 450\n{self.library('glsl')}{PROBE}", "frag")
        self.tool("spirv-val", "--target-env", "vulkan1.0", "shader.spv")
        self.run_spirv()
        self.assert_answers()

    def test_vulkan_glsl_runs_with_a_separate_sampler(self):
        self.compile_to_spirv(f"#version 450\n{2 * self.library('vulkan')}{VULKAN_PROBE}", "frag")
        self.tool("spirv-val", "--target-env", "vulkan1.0", "shader.spv")
        self.run_spirv()
        self.assert_answers()

    def test_every_stage_can_sample_at_a_level(self):
        layouts = {"vert": "", "tesc": "layout(vertices = 3) out;", "tese": "layout(quads) in;",
                   "geom": "layout(points) in; layout(points, max_vertices = 1) out;", "comp": ""}
        for stage, layout in layouts.items():
            self.compile_to_spirv(
                f"#version 460\n{self.library('glsl')}{layout} uniform sampler2D tex;\n"
                "void main() { qx_sample_lod(tex, vec3(1.0), 1.5); }\n", stage)
            self.tool("spirv-val", "--target-env", "vulkan1.0", "shader.spv")

    def test_hlsl_runs(self):
        source = 2 * self.library("hlsl") + (HERE / "probe.hlsl").read_text()
        self.compile_to_spirv(source, "vert", "-D", "-e", "vertex_main")
        self.compile_to_spirv(source, "frag", "-D", "-e", "main")
        self.run_spirv()
        self.assert_answers()

    def test_msl_runs_as_cpp_over_a_stand_in_library(self, side="13"):
        library = self.run_program("shader", "--dialect", "msl", "--lighting").stdout
        (self.folder / "quincunx.metal").write_bytes(library)
        self.tool("clang++", "-std=c++14", "-Wall", "-Wdouble-promotion", "-Werror", "-I.",
                  f"-I{HERE / 'metal'}", HERE / "metal" / "probe.cc", "-o", "probe")
        cases = b"".join((self.folder / f"{name}.f32").read_bytes()
                         for name in ("texels", "queries"))
        (self.folder / "answers.f32").write_bytes(self.tool("./probe", side, stdin=cases))
        self.assert_answers()

    def test_the_lighting_runs_in_glsl(self):
        self.ask_about_lighting()
        for header in ("#version 130\n", "#version 300 es\n" + MEDIUMP):
            self.run_glsl(header, 2 * self.library("glsl"))
            self.assert_answers()
        self.test_the_oldest_versions_pass_the_reference_compiler()
        self.test_no_operation_takes_the_hosts_precision()
        self.test_vulkan_glsl_runs()
        self.test_vulkan_glsl_runs_with_a_separate_sampler()

    def test_the_lighting_runs_in_hlsl_and_msl(self):
        self.ask_about_lighting()
        self.test_hlsl_runs()
        self.test_msl_runs_as_cpp_over_a_stand_in_library(side="256")


if __name__ == "__main__":
    unittest.main()
