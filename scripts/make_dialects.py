"""Translates the shader library to its other dialects, keeping its names and comments.

The source keeps to the part of GLSL that the languages share, so that each statement can be
translated by itself. For WGSL's sake it assigns to no parameter or swizzle, and gives min, max and
clamp arguments of one type. tests/shaders compiles and runs every result.
"""
import argparse
import dataclasses
import pathlib
import re
import sys
from typing import Callable, Iterator

from godot_dialect import to_godot
from shader_text import (GUARD, TYPE, rewrapped, rewrite_call, rewrite_conditionals, unwrapped,
                         without_macros)

ROOT = pathlib.Path(__file__).resolve().parents[1]
SHADERS = ROOT / "shaders"
SOURCES = ["quincunx", "quincunx_lighting"]


@dataclasses.dataclass(frozen=True)
class Dialect:
    extension: str
    how_to_include: str
    words: dict[str, str]
    # Templates of the built-in texture functions, over GLSL's arguments.
    calls: dict[str, str]
    # What takes the place of `sampler2D tex`.
    texture: str
    sampler: str
    size_body: str
    restyle: Callable[[str, str], str]


def restyle_hlsl(statement: str, _rest: str) -> str:
    return re.sub(r"^const ", "static const ", statement)


def restyle_msl(statement: str, _rest: str) -> str:
    statement = re.sub(rf"^({TYPE} \w+\()", r"inline \1", statement)
    statement = re.sub(r"\b\d+(\.\d+|e-\d+)", r"\g<0>f", statement)
    return re.sub(r"^const ", "constant ", statement)


def restyle_wgsl(statement: str, rest: str) -> str:
    """`rest` is the remainder of the function, which tells a `var` from a `let`."""
    if found := re.fullmatch(rf"({TYPE}) (\w+)\((.*)\) {{", statement):
        parameters = re.sub(rf"\b({TYPE}) (\w+)", r"\2: \1", found[3])
        return f"fn {found[2]}({parameters}) -> {found[1]} {{"
    if found := re.match(rf"( +){TYPE} (\w+) = ", statement):
        changes = re.search(rf"^ +{found[2]} [-+*]?= ", rest, re.MULTILINE)
        statement = f"{found[1]}{'var' if changes else 'let'} {found[2]} = " \
            + statement[found.end():]
    for pattern, replacement in [
            (rf"^const ({TYPE}) (\w+)", r"const \2: \1"),
            (r"^( +)(qx_impl_site) (\w+);", r"\1var \3: \2;"),
            (rf"^( +)({TYPE}) (\w+);", r"\1\3: \2,"),
            (r"^};", "}"),
            (r"for \((int|float) ", "for (var "),
            (r"(>>|<<) int\(", r"\1 u32("),
            (r"\bdo {", "loop {"),
            (r"^( +)} while \((\w+) != 0\);", r"\1    if \2 == 0 { break; }\n\1}")]:
        statement = re.sub(pattern, replacement, statement)
    return rewrite_conditionals(statement, "select({2}, {1}, {0})")


C_LIKE_WORDS = {"vec2": "float2", "vec3": "float3", "vec4": "float4", "inversesqrt": "rsqrt"}
DIALECTS = [
    Dialect(
        "hlsl", "Paste or #include this in HLSL, shader model 4 or later.",
        {**C_LIKE_WORDS, "ivec2": "int2", "fract": "frac", "mix": "lerp", "dFdx": "ddx",
         "dFdy": "ddy"},
        {"textureLod": "{0}.SampleLevel(smp, {1}, {2})", "texelFetch": "{0}.Load(int3({1}, {2}))",
         "textureGrad": "{0}.SampleGrad(smp, {1}, {2}, {3})"},
        "Texture2D<float4> tex", "SamplerState smp",
        "uint width, height;\n    tex.GetDimensions(width, height);\n    return int(width);",
        restyle_hlsl),
    Dialect(
        "metal", "Paste or #include this in a Metal shader. It has not been run on Metal.",
        {**C_LIKE_WORDS, "ivec2": "uint2", "dFdx": "dfdx", "dFdy": "dfdy"},
        {"textureLod": "{0}.sample(smp, {1}, level({2}))", "texelFetch": "{0}.read({1}, {2})",
         "textureGrad": "{0}.sample(smp, {1}, gradient2d({2}, {3}))"},
        "texture2d<float> tex", "sampler smp", "return int(tex.get_width());", restyle_msl),
    Dialect(
        "wgsl", "Join this to your own WGSL, once: the language has no include guards.",
        {"float": "f32", "int": "i32", "vec2": "vec2f", "vec3": "vec3f", "vec4": "vec4f",
         "ivec2": "vec2i", "inversesqrt": "inverseSqrt", "dFdx": "dpdx", "dFdy": "dpdy"},
        {"textureLod": "textureSampleLevel({0}, smp, {1}, {2})",
         "textureGrad": "textureSampleGrad({0}, smp, {1}, {2}, {3})",
         "texelFetch": "textureLoad({0}, {1}, {2})"},
        "tex: texture_2d<f32>", "smp: sampler", "return i32(textureDimensions(tex).x);",
        restyle_wgsl),
]


def pass_sampler(statement: str, dialect: Dialect) -> str:
    """Every function that takes a texture takes a sampler too, but the one that reads its size."""
    if "qx_impl_size(tex: " in statement or "qx_impl_size(sampler2D" in statement:
        return re.sub(r"sampler2D tex|tex: sampler2D", dialect.texture, statement)
    statement = re.sub(r"\b(?!qx_impl_size)(qx_\w+\(tex)\b(?!:)", r"\1, smp", statement)
    both = f"{dialect.texture}, {dialect.sampler}"
    return re.sub(r"sampler2D tex|tex: sampler2D", both, statement)


def translate_line(line: str, rest: str, dialect: Dialect) -> str:
    code, comment = re.split(r"(?= *//)|$", line, maxsplit=1)
    if code.startswith("#") or not code:
        return line
    code = pass_sampler(dialect.restyle(code, rest.split("\n}\n")[0]), dialect)
    code = code.replace("return textureSize(tex, 0).x;", dialect.size_body)
    for name, template in dialect.calls.items():
        code = rewrite_call(code, name, template)
    code = re.sub(r"\w+", lambda word: dialect.words.get(word[0], word[0]), code)
    return rewrapped(code) + comment


def translate(glsl: str, dialect: Dialect) -> str:
    lines = without_macros(glsl).split("\n")
    text = "\n".join(translate_line(line, "\n".join(lines[index + 1:]), dialect)
                     for index, line in enumerate(lines))
    if dialect.extension == "wgsl":
        return GUARD.sub("", text)
    if dialect.extension == "metal":
        guard = "#define QX_IMPL_INCLUDED\n"
        return text.replace(guard, guard + "\n#include <metal_stdlib>\nusing namespace metal;\n")
    return text


def to_vulkan(glsl: str) -> str:
    """The same GLSL, with a texture and a sampler for each sampler2D. naga refuses `highp`."""
    text = re.sub(r"(qx_\w+\(tex)\b", r"\1, smp", unwrapped(glsl.replace("highp ", "")))
    text = re.sub(r"\b(tex\w+)\(tex,", r"\1(sampler2D(tex, smp),", text)
    text = text.replace("sampler2D tex", "texture2D tex, sampler smp")
    return rewrapped(re.sub(r"// It is a macro .*", "// It is a macro: other stages reject dFdx.",
                            text))


def translations(name: str, glsl: str) -> Iterator[tuple[str, str]]:
    """Each file's name and text."""
    forms = [(each.extension, each.how_to_include, translate(glsl, each)) for each in DIALECTS] + [
        ("vulkan.glsl",
         "Paste this after #version 450, for Vulkan or naga, and before any `precision mediump`.",
         to_vulkan(glsl)),
        ("gdshaderinc", "Paste this after shader_type in Godot 3.2, or #include it in Godot 4.",
         to_godot(glsl))]
    for extension, how_to_include, text in forms:
        title, usage, rest = text.split("\n", 2)
        usage = f"// {how_to_include}" if name == SOURCES[0] else usage.replace("glsl", extension)
        origin = f"// scripts/make_dialects.py makes it from {name}.glsl."
        yield f"{name}.{extension}", "\n".join([title, usage, origin, rest])


def made_files(shaders: pathlib.Path) -> Iterator[tuple[pathlib.Path, str]]:
    for name in SOURCES:
        for file, text in translations(name, (shaders / f"{name}.glsl").read_text()):
            yield shaders / file, text
    own = ROOT / "integrations" / "js" / "shaders"
    yield own / "sky.wgsl", dict(translations("sky", (own / "sky.glsl").read_text()))["sky.wgsl"]

    # Godot's sky shaders are whole files, to drop into a project.
    library = re.sub(r"(?m) *//.*", "", to_godot((shaders / "quincunx.glsl").read_text()))
    library = re.sub(r"\n+", "\n", library).strip()
    for template in (ROOT / "integrations" / "godot").glob("*.in"):
        yield template.with_suffix(""), template.read_text().replace("@LIBRARY@", library)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--check", action="store_true", help="fail if a file is out of date")
    parser.add_argument("folder", nargs="?", type=pathlib.Path, default=SHADERS)
    arguments = parser.parse_args()
    for path, text in made_files(arguments.folder):
        if not arguments.check:
            path.write_text(text)
        elif not path.exists() or path.read_text() != text:
            sys.exit(f"{path} does not match its source; run scripts/make_dialects.py")


if __name__ == "__main__":
    main()
