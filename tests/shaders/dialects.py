"""What the tests of the dialects share: dialect_cases.c's questions, and the check of answers."""
import pathlib
import subprocess

import numpy

import harness

HERE = pathlib.Path(__file__).resolve().parent
CASES = harness.BUILD / "tests" / "shaders" / "dialect_cases"
SHADERS = harness.SOURCE / "shaders"
COVER = (SHADERS / "common" / "fullscreen.vert").read_text()
PROBE = (HERE / "probe.frag").read_text()
VULKAN_PROBE = (
    PROBE.replace("highp ", "").replace("(tex, ", "(tex, smp, ")
    .replace("(queries,", "(sampler2D(queries, smp),")
    .replace("uniform sampler2D tex;", "layout(binding = 0) uniform texture2D tex;")
    .replace("uniform sampler2D queries;", "layout(binding = 2) uniform texture2D queries;")
    .replace("\nout", "\nlayout(binding = 1) uniform sampler smp;\nlayout(location = 0) out"))
MEDIUMP = "precision mediump float;\nprecision mediump int;\n"

# In the order of probe_call. Maps are good to 1e-6 in map units, and a texture's side is 2 of
# them. A filter turns that into 1e-6 for each of the 13 texels along a side.
TOLERANCES = {"qx_sample": 14e-6, "qx_dir_to_uv": 0.5e-6, "qx_uv_to_dir": 1e-6, "qx_wrap_uv": 0,
              "qx_texel_solid_angle": 1e-6, "qx_sample_grad": 14e-6, "qx_sample_lod": 14e-6,
              "qx_sample_bicubic": 14e-6, "qx_sample_bordered": 14e-6}
# Their texture has 256 texels along a side. A density is about 0.08, but a product of noise from
# each level, so it can be 30 times that. The prefilter averages its errors away.
LIGHTING_TOLERANCES = {"qx_sample_rough": 256e-6, "qx_sample_diffuse": 16e-6,
                       "qx_sample_light": 256e-6, "qx_light_pdf": 256e-6, "qx_prefilter": 256e-6}


def read_floats(name, width):
    return numpy.fromfile(name, numpy.float32).reshape(-1, width)


class DialectTest(harness.ProgramTest):
    cases = "sampling"

    def setUp(self):
        super().setUp()
        self.tool(CASES, self.cases)

    def ask_about_lighting(self):
        """From here on, the library has its lighting part, and the questions are about that."""
        self.cases = "lighting"
        self.tool(CASES, self.cases)

    def tool(self, *command, stdin=b"", **options):
        result = subprocess.run(command, input=stdin, capture_output=True, **options)
        self.assertEqual(result.returncode, 0,
                         (result.stdout[:2000] + result.stderr).decode(errors="replace"))
        return result.stdout

    def library(self, dialect):
        more = ["--lighting"] if self.cases == "lighting" else []
        return self.run_program("shader", "--dialect", dialect, *more).stdout.decode()

    def errors(self):
        """The worst error of each function in answers.f32, which it then removes."""
        calls = read_floats("queries.f32", 12)[:, 3]
        errors = abs(read_floats("answers.f32", 4) - read_floats("expected.f32", 4))
        (self.folder / "answers.f32").unlink()
        names = list(enumerate({**TOLERANCES, **LIGHTING_TOLERANCES}))
        asked = names[len(TOLERANCES):] if self.cases == "lighting" else names[:len(TOLERANCES)]
        return {name: errors[calls == call].max() for call, name in asked}

    def assert_answers(self):
        wrong = {name: error for name, error in self.errors().items()
                 if not error <= {**TOLERANCES, **LIGHTING_TOLERANCES}[name]}
        self.assertEqual(wrong, {})
