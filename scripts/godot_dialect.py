"""The shader library in Godot's language, keeping to what both Godot 3.2 and Godot 4 accept."""
import re

from shader_text import GUARD, TYPE, rewrapped, rewrite_conditionals, without_macros

STRUCT = re.compile(r"struct qx_impl_site {\n(.*?)};\n\n", re.DOTALL)


def without_struct(text: str) -> str:
    """Godot 3 has none, so a site's members become variables, and `out` parameters."""
    if not (found := STRUCT.search(text)):
        return text
    members = re.findall(rf"({TYPE}) (\w+);", found[1])
    names = ", ".join(f"at_{name}" for _, name in members)
    typed = [f"{kind} at_{name}" for kind, name in members]
    variables = "".join(f"    {each};\n" for each in typed)
    for old, new in [
            (found[0], ""),
            ("qx_impl_site qx_impl_locate(vec3 dir)",
             f"void qx_impl_locate(vec3 dir, out {', out '.join(typed)})"),
            ("    qx_impl_site at;\n", ""),
            ("    return at;\n", ""),
            ("    return qx_impl_locate(dir).uv;",
             "    qx_impl_site at = qx_impl_locate(dir);\n    return at.uv;"),
            ("    qx_impl_site at = qx_impl_locate(dir);",
             f"{variables}    qx_impl_locate(dir, {names});"),
            ("(qx_impl_site at,", f"({', '.join(typed)},"),
            ("(at,", f"({names},")]:
        assert old in text, old
        text = text.replace(old, new)
    return re.sub(r"\bat\.(?=\w)", "at_", text)


def keep_digits(number: re.Match[str]) -> str:
    """Godot 3 hands the GPU only six digits of a number, so the rest are a second term."""
    rough = float(f"{float(number[0]):.6g}")
    rest = float(number[0]) - rough
    return f"({rough} {'-' if rest < 0 else '+'} {abs(rest):.2e})" if rest else number[0]


def translate_line(line: str, variables: str) -> str:
    code, comment = re.split(r"(?= *//)|$", line, maxsplit=1)
    code = re.sub(r"\b\d+\.\d{6,}\b", keep_digits, code)
    # A vector takes no variable index.
    code = re.sub(r"(\w+)\[([ij])\]", r"dot(\1, vec4(equal(ivec4(\2), ivec4(0, 1, 2, 3))))", code)
    # No variable may have the name of one of the user's uniforms or varyings.
    code = re.sub(rf"(?<![.\w])({variables})\b", r"qx_\1", code)
    # Nested conditionals need parentheses. The marks keep one from being found twice.
    code = rewrite_conditionals(code, "({0}\0{1}\1{2})")
    return rewrapped(code.replace("\0", " ? ").replace("\1", " : ")) + comment


def to_godot(glsl: str) -> str:
    text = without_struct(GUARD.sub("", without_macros(glsl)))
    code = re.sub("//.*", "", text)
    variables = "|".join(re.findall(rf"\b{TYPE} ([a-z]\w*)\b(?!\()", code))
    return "\n".join(translate_line(line, variables) for line in text.split("\n"))
