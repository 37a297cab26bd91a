"""The installed man page and completions, in the programs that read them."""
import re
import unittest

import harness
from outside import OutsideTest

DIALECTS = {"glsl", "essl", "hlsl", "msl", "wgsl", "vulkan", "godot"}

BASH = """source "$1"; shift; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _quincunx
printf '%s\\n' "${COMPREPLY[@]}"
"""

# zsh completes only at a terminal, so this types at one, and prints what Tab makes of the line.
ZSH = r"""zmodload zsh/zpty; zpty shell zsh -fi
zpty -w shell "fpath=($1 \$fpath); autoload compinit; compinit -uD; quincunx() { echo \"<\$*>\" }"
zpty -w shell "$2"$'\t'
zpty -w shell exit
while zpty -r shell line; do print -r -- $line; done
"""


class ManualTest(OutsideTest):
    def setUp(self):
        super().setUp()
        self.share = self.install() / "share"
        commands = re.findall(r"^  (\w+) ", self.tool(harness.PROGRAM, "--help"), re.MULTILINE)
        self.assertIn("convert", commands)
        self.flags = {
            command: set(re.findall(r"^  (--[\w-]+)", self.tool(harness.PROGRAM, command, "--help"),
                                    re.MULTILINE))
            for command in commands}

    def test_the_man_page_has_every_flag_under_its_command(self):
        page = self.share / "man" / "man1" / "quincunx.1"
        self.tool("mandoc", "-Tlint", "-Werror", page)
        text = re.sub(".\b", "", self.tool("mandoc", "-Tascii", page))
        for command, flags in self.flags.items():
            section = re.search(rf"^   {command}\n((?:(?: {{4}}.*)?\n)*)", text, re.MULTILINE)[1]
            self.assertLessEqual(flags, set(re.findall(r"--[\w-]+", section)))
        self.assertIn("One of: glsl, essl, vulkan, hlsl, msl, wgsl, godot.", " ".join(text.split()))

    def assert_completes(self, complete):
        self.assertLessEqual(set(self.flags), complete(""))
        for command, flags in self.flags.items():
            self.assertEqual(complete(command, "--"), flags)
        self.assertEqual(complete("shader", "--dialect", ""), DIALECTS)
        self.assertLessEqual({"quincunx", "cube-3x2", "eac"}, complete("convert", "a", "--to", ""))

    def test_bash_completes(self):
        script = self.share / "bash-completion" / "completions" / "quincunx"

        def complete(*words):
            return set(self.tool("bash", "-c", BASH, "bash", script, "quincunx", *words).split())

        self.assert_completes(complete)
        self.assertEqual(complete("shader", "--dialect", "="), DIALECTS)
        self.assertEqual(complete("shader", "--dialect", "=", "w"), {"wgsl"})
        self.assertEqual(complete("convert", ""), set())

    def test_fish_completes(self):
        script = self.share / "fish" / "vendor_completions.d" / "quincunx.fish"

        def complete(*words):
            lines = self.tool("fish", "--no-config", "-c", "source $argv[1]; complete -C $argv[2]",
                              script, " ".join(["quincunx", *words]),
                              env={"HOME": str(self.folder)}).splitlines()
            return {line.split("\t")[0] for line in lines}

        self.assert_completes(complete)

    def test_zsh_completes(self):
        folder = self.share / "zsh" / "site-functions"
        for typed, whole in [("conv", "convert"), ("shader --dialect w", "shader --dialect wgsl"),
                             ("convert a --filter=lanc", "convert a --filter=lanczos"),
                             ("view --scree", "view --screenshot")]:
            shown = self.tool("zsh", "-fc", ZSH, "zsh", folder, f"quincunx {typed}",
                              env={"TERM": "dumb"}, timeout=300)
            self.assertRegex(shown, f"<{whole}=?>")


if __name__ == "__main__":
    unittest.main()
