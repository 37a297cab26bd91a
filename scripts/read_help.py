"""Reads the commands and flags from the program's --help, in the form that flags.c prints."""
import dataclasses
import re
import subprocess

FLAG = re.compile(r"^  --([\w-]+) (\S*) *(.*(?:\n {3,}.*)*)", re.MULTILINE)
# A flag's choices follow its help, on lines of their own.
CHOICES = re.compile(r"\n *([\w-]+(?:,\s+[\w-]+)+)\Z")
PATH_PLACEHOLDERS = {"DIR": "folder", "OUT": "file", "FILE": "file"}


@dataclasses.dataclass(frozen=True)
class Flag:
    name: str
    placeholder: str  # empty for a switch
    help: str
    choices: list[str]

    @property
    def path_kind(self) -> str:
        """Either "file" or "folder" if the value is a path, and otherwise empty."""
        return PATH_PLACEHOLDERS.get(self.placeholder.split(".")[0], "")


@dataclasses.dataclass(frozen=True)
class Command:
    name: str
    summary: str
    synopsis: list[str]
    paragraphs: list[str]
    flags: list[Flag]


@dataclasses.dataclass(frozen=True)
class Program:
    version: str
    synopsis: list[str]
    description: str
    commands: list[Command]


def read_synopsis(text: str) -> list[str]:
    return [line.strip() for line in text.removeprefix("Usage:").splitlines()]


def read_flag(name: str, placeholder: str, text: str) -> Flag:
    found = CHOICES.search(text)
    choices = re.split(r",\s+", found[1]) if found else []
    return Flag(name, placeholder, " ".join(CHOICES.sub("", text).split()), choices)


def read_command(program: str, name: str, summary: str) -> Command:
    text = subprocess.check_output([program, name, "--help"], text=True)
    usage, options = text.split("\nOptions:\n")
    synopsis, *paragraphs = usage.strip().split("\n\n")
    flags = [read_flag(*found) for found in FLAG.findall(options)]
    return Command(name, summary, read_synopsis(synopsis), paragraphs, flags)


def read_program(program: str) -> Program:
    text = subprocess.check_output([program, "--help"], text=True)
    synopsis, description, listing, *_ = text.split("\n\n")
    commands = [read_command(program, name, summary)
                for name, summary in re.findall(r"^  (\S+) +(.*)", listing, re.MULTILINE)]
    version = subprocess.check_output([program, "--version"], text=True).strip()
    return Program(version, read_synopsis(synopsis), description, commands)
