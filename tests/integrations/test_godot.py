"""Runs the Godot dialect and the sky shader in Godot 3, on llvmpipe under Xvfb."""
import json
import os
import re
import shutil
import subprocess
import unittest

import numpy

import harness
from dialects import PROBE, DialectTest, read_floats
from outside import HERE, save_compass, store_turned

GODOT = harness.SOURCE / "integrations" / "godot"
PROJECT = '[display]\nwindow/size/width=64\nwindow/size/height=64\n'
# A viewport holds only half floats, so the shader itself subtracts the answer, and scales that up.
GAIN = 1024


def godot_probe(library, lighting):
    body = PROBE.split("void main() {")[1].split("#ifdef EXPRESSION")[0]
    body = re.sub(r"#.*" if lighting else r"(?s)#ifdef.*#endif", "", body)
    body = body.replace("gl_FragCoord", "FRAGCOORD").replace("answer =", "vec4 answer =", 1)
    return (f"shader_type canvas_item;\nrender_mode blend_disabled;\n{library}"
            "uniform sampler2D tex;\nuniform sampler2D queries;\nuniform sampler2D expected;\n"
            f"void fragment() {{{body}"
            "vec4 error = abs(answer - texelFetch(expected, pixel / 2, 0));\n"
            "float worst = max(max(error.x, error.y), max(error.z, error.w));\n"
            "// The sum keeps a NaN, which max may drop.\n"
            f"COLOR = vec4({GAIN}.0 * worst + 1e-9 * length(error), 0.5, 0.25, 1.0);\n}}\n")


class GodotTest(DialectTest):
    def render(self, **jobs):
        (self.folder / "project.godot").write_text(PROJECT)
        (self.folder / "job.json").write_text(json.dumps(jobs))
        shutil.copy(HERE / "render.gd", ".")
        result = subprocess.run(
            ["xvfb-run", "--auto-servernum", "timeout", "--signal=KILL", "300", "godot3",
             "--audio-driver", "Dummy", "--script", "render.gd"], text=True,
            stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
            env={**os.environ, "HOME": str(self.folder)})
        self.assertNotRegex(result.stdout, "SHADER ERROR|SCRIPT ERROR|Compilation Failed")
        self.assertIn("OpenGL ES 3.0", result.stdout)

    def assert_runs(self, side):
        probe = godot_probe(self.library("godot"), self.cases == "lighting")
        (self.folder / "probe.shader").write_text(probe)
        self.render(errors={"shader": "probe.shader", "side": side})
        drawn = read_floats("errors.f32", 4).reshape(128, 128, 4)[::2, ::2].reshape(-1, 4)
        numpy.testing.assert_array_equal(drawn[:, 1:3], numpy.tile([0.5, 0.25], (4096, 1)))
        numpy.zeros_like(drawn).tofile("expected.f32")
        (drawn[:, :1].repeat(4, axis=1) / GAIN).tofile("answers.f32")
        self.assert_answers()

    def test_every_function_gives_the_librarys_answers(self):
        self.assert_runs(13)

    def test_the_lighting_does_too(self):
        self.ask_about_lighting()
        self.assert_runs(256)

    def test_the_sky_is_that_of_godots_own_panorama(self):
        self.run_program("convert", save_compass(), "square.hdr", "--size", 64)
        told = self.run_program("info", store_turned(self, "compass.hdr", "turned.hdr")).stdout
        turn = json.loads(b"[%s]" % re.search(rb"mat3\(([^)]*)", told)[1])
        shutil.copy(GODOT / "quincunx_sky.shader", "sky.shader")
        skies = {"own": {"picture": "compass.hdr"},
                 "ours": {"picture": "square.hdr", "shader": "sky.shader"},
                 "turned": {"picture": "turned.hdr", "shader": "sky.shader", "turn": turn}}
        self.render(**{f"{name}{yaw}": {**sky, "yaw": yaw}
                       for name, sky in skies.items() for yaw in (100, 250)})
        for name in ("ours100", "ours250", "turned100", "turned250"):
            own = read_floats(f"own{name[-3:]}.f32", 4)[:, :3]
            with self.subTest(name):
                self.assertGreater(own.std(axis=0).min(), 0.05)
                self.assertLess(abs(read_floats(f"{name}.f32", 4)[:, :3] - own).max(), 0.012)


if __name__ == "__main__":
    unittest.main()
