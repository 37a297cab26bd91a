"""Passes the dialects through naga and Filament's matc."""
import unittest

from dialects import (CASES, COVER, HERE, LIGHTING_TOLERANCES, TOLERANCES, VULKAN_PROBE,
                      DialectTest)
from outside import drive, tool

MATERIAL = """
material { name : Probe, shadingModel : unlit,
           parameters : [ { type : sampler2d, name : sky, precision : high } ] }
fragment {
%s
void material(inout MaterialInputs material) {
    prepareMaterial(material);
    vec3 d = -getWorldViewVector();
    material.baseColor = qx_sample(materialParams_sky, d)
        + qx_sample_lod(materialParams_sky, d, d.x)
        + qx_sample_bicubic(materialParams_sky, d) + qx_sample_rough(materialParams_sky, d, d.x)
        + qx_sample_bordered(materialParams_sky, d, 2.0, 0.0)
        + qx_sample_diffuse(materialParams_sky, d) + qx_sample_light(materialParams_sky, d.xy)
        + qx_prefilter(materialParams_sky, d.xy, 1.0);
}
}
"""


class CompilerTest(DialectTest):
    def assert_naga_is_right(self, language, source, entry):
        """Its SPIR-V is run, and must give the library's answers."""
        (self.folder / "source").write_text(source)
        for text in drive("through_naga.js", language, "source").values():
            for name in {**TOLERANCES, **LIGHTING_TOLERANCES}.keys() - {"qx_sample"}:
                self.assertIn(name, text)
        tool("spirv-val", "--target-env", "vulkan1.0", "shader.spv")
        fragment = tool("spirv-cross", "shader.spv", "--version", 330, "--no-es", "--entry", entry,
                        "--stage", "frag", "--no-420pack-extension")
        if "    main();" in fragment:  # naga wraps GLSL's main in another
            fragment = fragment.replace("main()", "inner()", 1).replace("  main();", "  inner();")
        self.tool(CASES, self.cases, "#version 330 core\n" + COVER, fragment)
        self.assert_answers()

    def test_naga_translates_wgsl_and_vulkan_glsl(self):
        self.ask_about_lighting()
        wgsl = self.library("wgsl") + (HERE / "probe.wgsl").read_text()
        glsl = f"#version 450\n{self.library('vulkan')}{VULKAN_PROBE}"
        for self.cases in ("lighting", "sampling"):
            self.tool(CASES, self.cases)
            self.assert_naga_is_right("wgsl", wgsl, "answer")
            self.assert_naga_is_right("glsl", glsl, "main")

    def test_matc_compiles_a_material_for_opengl_vulkan_and_metal(self):
        self.ask_about_lighting()
        (self.folder / "probe.mat").write_text(MATERIAL % self.library("glsl"))
        tool("matc", "--api", "all", "--platform", "all", "--output", "probe.filamat", "probe.mat")
        listed = tool("matinfo", "probe.filamat")
        for language in ("GLSL", "Vulkan", "Metal"):
            self.assertRegex(listed, rf"{language} shaders:\n(.*\n)?.*#\d+ +\w+ +fs")


if __name__ == "__main__":
    unittest.main()
