"""Edits to the text of the shader library that several dialects need."""
import re
from typing import Iterator

COLUMNS = 100
TYPE = r"(?:bool|int|float|i?vec[234]|sampler2D|qx_impl_site)"
EXPRESSION_STARTS = ("(", ", ", " = ", " += ", " : ", "return ")
SAMPLE_MACRO = re.compile(r"// It is a macro .*\n#define qx_sample\(tex, dir\) (.*)\n")
GUARD = re.compile(r"^#(ifndef|define) QX_IMPL_\w*INCLUDED\n|^\n#endif\n", re.MULTILINE)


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


def rewrite_conditionals(statement: str, template: str) -> str:
    """Writes each `{0} ? {1} : {2}` by the template, the last one first."""
    while (mark := statement.rfind(" ? ")) >= 0:
        start, depth = mark, 0
        while depth or not statement[:start].endswith(EXPRESSION_STARTS):
            start -= 1
            depth += (statement[start] == ")") - (statement[start] == "(")
        end = closing(statement, mark)
        choice = template.format(statement[start:mark], *statement[mark + 3:end].split(" : "))
        statement = statement[:start] + choice + statement[end:]
    return statement


def unwrapped(glsl: str) -> str:
    """With each statement on one line."""
    return re.sub(r",\n +(?=\w)", ", ", glsl)


def without_macros(glsl: str) -> str:
    """For languages in which qx_sample can be a function, and that have no `highp`."""
    function = r"vec4 qx_sample(sampler2D tex, vec3 dir) {\n    return \1;\n}\n"
    return SAMPLE_MACRO.sub(function, unwrapped(glsl.replace("highp ", "")))


def wrapped(line: str) -> Iterator[str]:
    """Breaks a long line at its shallowest comma or assignment, or else at an operator."""
    if len(line) <= COLUMNS:
        yield line
        return
    marks = ", | = " if re.search(", | = ", line[:COLUMNS + 1]) else " [-+*/:] "
    breaks = [found.end() for found in re.finditer(marks, line[:COLUMNS + 1])]
    at = min(breaks, key=lambda end: (line.count("(", 0, end) - line.count(")", 0, end), -end))
    yield line[:at].rstrip()
    yield from wrapped(" " * (len(line) - len(line.lstrip()) + 4) + line[at:])


def rewrapped(text: str) -> str:
    return "\n".join(part for line in text.split("\n") for part in wrapped(line))
