"""Writes the man page and the bash, zsh and fish completions, from the program's --help."""
import argparse
import pathlib
import re
import shlex
from typing import Iterator

from read_help import Command, Flag, Program, read_program

MAN_ENDING = r""".SH EXIT STATUS
0 for success, 1 for a failed job, and 2 for a wrong call.
.SH ENVIRONMENT
.TP
.B QUINCUNX_ISA
Caps the vector code that is used: portable, avx2 or avx512.
.SH EXAMPLES
.nf
quincunx convert photo.jpg square.jpg
quincunx view square.jpg
quincunx shader \-\-dialect wgsl > quincunx.wgsl
.fi"""

BASH_START = r"""# Completion for quincunx.
_quincunx() {
    local word=${COMP_WORDS[COMP_CWORD]} flag=${COMP_WORDS[COMP_CWORD - 1]} words=
    # bash splits --flag=value into three words.
    [[ $word != = ]] || word=
    [[ $flag != = ]] || flag=${COMP_WORDS[COMP_CWORD - 2]}
    case "${COMP_WORDS[1]} $flag" in"""

BASH_END = r"""    esac
    # With no match, bash falls back on file names.
    mapfile -t COMPREPLY < <(compgen -W "$words" -- "$word")
}
complete -o default -F _quincunx quincunx"""


def roff(text: str) -> str:
    escaped = text.replace("\\", r"\e").replace("-", r"\-")
    return re.sub(r"^(?=[.'])", r"\\&", escaped, flags=re.MULTILINE)


def man_synopsis(lines: list[str]) -> str:
    return "\n".join([".nf", *map(roff, lines), ".fi"])


def man_page(program: Program) -> Iterator[str]:
    yield f'.TH QUINCUNX 1 "" "{program.version}" "User Commands"'
    yield ".SH NAME\nquincunx \\- convert and view panoramas in an equal\\-area square"
    yield f".SH SYNOPSIS\n{man_synopsis(program.synopsis)}"
    yield f".SH DESCRIPTION\n{roff(program.description)}"
    yield ".PP\nAngles are in degrees. A value follows its option after a space or an equals sign."
    yield ".SH COMMANDS"
    for command in program.commands:
        yield f".SS {command.name}\n{man_synopsis(command.synopsis)}"
        for paragraph in command.paragraphs or [f"{command.summary}."]:
            yield f".PP\n{roff(paragraph)}"
        for flag in command.flags:
            value = rf" \fI{roff(flag.placeholder)}\fR" if flag.placeholder else ""
            yield f".TP\n\\fB{roff('--' + flag.name)}\\fR{value}\n{roff(flag.help)}"
            if flag.choices:
                yield roff(f"One of: {', '.join(flag.choices)}.")
    yield MAN_ENDING


def bash_completion(program: Program) -> Iterator[str]:
    yield BASH_START
    for command in program.commands:
        for flag in command.flags:
            if flag.placeholder:
                choices = shlex.quote(" ".join(flag.choices))
                yield f"    '{command.name} --{flag.name}') words={choices} ;;"
        names = " ".join(f"--{flag.name}" for flag in command.flags)
        yield f"    '{command.name} '*) [[ $word != -* ]] || words='{names}' ;;"
    names = " ".join(command.name for command in program.commands)
    yield f"    *) ((COMP_CWORD > 1)) || words='{names} --help --version' ;;"
    yield BASH_END


def first_sentence(flag: Flag) -> str:
    return flag.help.split(". ")[0].rstrip(".")


def zsh_flag(flag: Flag) -> str:
    description = re.sub(r"([][:\\])", r"\\\1", first_sentence(flag))
    if not flag.placeholder:
        return f"--{flag.name}[{description}]"
    actions = {"file": "_files", "folder": "_files -/", "": " "}
    action = f"({' '.join(flag.choices)})" if flag.choices else actions[flag.path_kind]
    return f"--{flag.name}=[{description}]:value:{action}"


def zsh_completion(program: Program) -> Iterator[str]:
    yield "#compdef quincunx\nif ((CURRENT == 2)); then\n    local -a subcommands=("
    for command in program.commands:
        yield f"        {shlex.quote(f'{command.name}:{command.summary}')}"
    yield "    )\n    _describe command subcommands\n    _files\n    return\nfi"
    yield "shift words\n((CURRENT--))\ncase $words[1] in"
    for command in program.commands:
        specifications = [*map(zsh_flag, command.flags), "*:file:_files"]
        arguments = " \\\n        ".join(map(shlex.quote, specifications))
        yield f"{command.name})\n    _arguments {arguments} ;;"
    yield "*) _files ;;\nesac"


def fish_quote(text: str) -> str:
    return "'" + re.sub(r"(['\\])", r"\\\1", text) + "'"


def fish_flag(command: Command, flag: Flag) -> str:
    value = "" if not flag.placeholder else " -r" if flag.path_kind else " -x"
    choices = f" -a '{' '.join(flag.choices)}'" if flag.choices else ""
    return (f"complete -c quincunx -n '__fish_seen_subcommand_from {command.name}' "
            f"-l {flag.name}{value}{choices} -d {fish_quote(first_sentence(flag))}")


def fish_completion(program: Program) -> Iterator[str]:
    for command in program.commands:
        yield (f"complete -c quincunx -n __fish_use_subcommand -a {command.name} "
               f"-d {fish_quote(command.summary)}")
        yield from (fish_flag(command, flag) for flag in command.flags)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program")
    parser.add_argument("folder", type=pathlib.Path)
    arguments = parser.parse_args()
    program = read_program(arguments.program)
    for name, lines in [("quincunx.1", man_page), ("quincunx.bash", bash_completion),
                        ("_quincunx", zsh_completion), ("quincunx.fish", fish_completion)]:
        (arguments.folder / name).write_text("\n".join(lines(program)) + "\n")


if __name__ == "__main__":
    main()
