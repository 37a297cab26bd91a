"""Translates the shader library to HLSL, MSL and WGSL, keeping its names and comments.

The source keeps to the part of GLSL that the four languages share, so that each statement can be
translated by itself. For WGSL's sake it assigns to no parameter or swizzle, and gives min, max and
clamp arguments of one type. tests/shaders compiles and runs every result.
"""
import argparse
import dataclasses
import itertools
import pathlib
import re
import sys
from typing import Callable, Iterator

SHADERS = pathlib.Path(__file__).resolve().parents[1] / "shaders"
SOURCES = ["quincunx", "quincunx_lighting"]
COLUMNS = 100
TYPE = r"(?:bool|int|float|i?vec[234]|sampler2D|qx_impl_site)"
EXPRESSION_STARTS = ("(", ", ", " = ", " += ", " : ", "return ")
SAMPLE_MACRO = re.compile(r"// It is a macro .*\n#define qx_sample\(tex, dir\) (.*)\n")
GUARD = re.compile(r"^#(ifndef|define) QX_IMPL_\w*INCLUDED\n|^\n#endif\n", re.MULTILINE)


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


def closing(text: str, start: int) -> int:
    """The index of the first closing bracket, comma or semicolon at the depth of `start`."""
    depth = 0
    for index in range(start, len(text)):
        if depth == 0 and text[index] in ")],;":
            return index
        depth += (text[index] in "([") - (text[index] in ")]")
    raise ValueError(f"unbalanced brackets in: {text}")


def rewrite_call(statement: str, name: str, template: str) -> str:
    found = re.search(rf"\b{name}\(", statement)
    if not found:
        return statement
    arguments, end = [], found.end() - 1
    while statement[end] != ")":
        start, end = end + 1, closing(statement, end + 1)
        arguments.append(statement[start:end].strip())
    rest = rewrite_call(statement[end + 1:], name, template)
    return statement[:found.start()] + template.format(*arguments) + rest


def rewrite_conditionals(statement: str) -> str:
    """Turns each `c ? a : b` into select(b, a, c), the last one first."""
    while (mark := statement.rfind(" ? ")) >= 0:
        start, depth = mark, 0
        while depth or not statement[:start].endswith(EXPRESSION_STARTS):
            start -= 1
            depth += (statement[start] == ")") - (statement[start] == "(")
        end = closing(statement, mark)
        chosen, other = statement[mark + 3:end].split(" : ")
        choice = f"select({other}, {chosen}, {statement[start:mark]})"
        statement = statement[:start] + choice + statement[end:]
    return statement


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
    return rewrite_conditionals(statement)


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


def wrapped(line: str) -> Iterator[str]:
    """Breaks a long line at its shallowest comma or assignment."""
    if len(line) <= COLUMNS:
        yield line
        return
    breaks = [found.end() for found in re.finditer(r", | = ", line[:COLUMNS + 1])]
    at = min(breaks, key=lambda end: (line.count("(", 0, end) - line.count(")", 0, end), -end))
    yield line[:at].rstrip()
    yield from wrapped(" " * (len(line) - len(line.lstrip()) + 4) + line[at:])


def translate_line(line: str, rest: str, dialect: Dialect) -> str:
    code, comment = re.split(r"(?= *//)|$", line, maxsplit=1)
    if code.startswith("#") or not code:
        return line
    code = pass_sampler(dialect.restyle(code, rest.split("\n}\n")[0]), dialect)
    code = code.replace("return textureSize(tex, 0).x;", dialect.size_body)
    for name, template in dialect.calls.items():
        code = rewrite_call(code, name, template)
    code = re.sub(r"\w+", lambda word: dialect.words.get(word[0], word[0]), code)
    return "\n".join(part for each in code.split("\n") for part in wrapped(each)) + comment


def translate(name: str, glsl: str, dialect: Dialect) -> str:
    text = re.sub(r",\n +(?=\w)", ", ", glsl.replace("highp ", ""))
    text = SAMPLE_MACRO.sub(r"vec4 qx_sample(sampler2D tex, vec3 dir) {\n    return \1;\n}\n", text)
    lines = text.split("\n")
    lines = [translate_line(line, "\n".join(lines[index + 1:]), dialect)
             for index, line in enumerate(lines)]
    is_base = name == SOURCES[0]
    usage = lines[1].replace(".glsl", f".{dialect.extension}")
    lines[1:2] = [f"// {dialect.how_to_include}" if is_base else usage,
                  f"// scripts/make_dialects.py makes it from {name}.glsl."]
    text = "\n".join(lines)
    if dialect.extension == "wgsl":
        return GUARD.sub("", text)
    if dialect.extension == "metal":
        guard = "#define QX_IMPL_INCLUDED\n"
        return text.replace(guard, guard + "\n#include <metal_stdlib>\nusing namespace metal;\n")
    return text


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--check", action="store_true", help="fail if a file is out of date")
    parser.add_argument("folder", nargs="?", type=pathlib.Path, default=SHADERS)
    arguments = parser.parse_args()
    for name, dialect in itertools.product(SOURCES, DIALECTS):
        glsl = (arguments.folder / f"{name}.glsl").read_text()
        path = arguments.folder / f"{name}.{dialect.extension}"
        text = translate(name, glsl, dialect)
        if not arguments.check:
            path.write_text(text)
        elif not path.exists() or path.read_text() != text:
            sys.exit(f"{path} does not match {name}.glsl; run scripts/make_dialects.py")


if __name__ == "__main__":
    main()
