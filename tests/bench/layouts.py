"""Measures how much of a photo each layout keeps, at equal pixels and at equal JPEG bytes.

Usage: layouts.py QUINCUNX PHOTO...

Every layout gets a quarter of the equirect photo's pixels, so that none is a plain copy of the
reference. Each is converted from the photo with the default filter, and scored against it by
`quincunx compare`. Prints Markdown tables.
"""
import dataclasses
import json
import math
import pathlib
import statistics
import subprocess
import sys
import tempfile
from typing import Dict, List, Sequence, Tuple

# Name, flags, and the shape in square cells.
LAYOUTS: List[Tuple[str, List[str], int, int]] = [
    ("equirect", ["--to", "equirect"], 2, 1),
    ("cube-3x2", ["--to", "cube-3x2"], 3, 2),
    ("eac", ["--to", "eac"], 3, 2),
    ("collignon", ["--to", "collignon"], 1, 1),
    ("gringorten", ["--to", "gringorten"], 1, 1),
    ("quincunx", [], 1, 1),
    ("quincunx --orient auto", ["--orient", "auto"], 1, 1),
]
QUALITY = 80  # equirect's, which sets the budget of bytes


@dataclasses.dataclass
class Result:
    lossless: float  # dB
    at_equal_bytes: float  # dB
    size: float  # bytes at equal quality


class Study:
    def __init__(self, program: str, photo: str, scratch: pathlib.Path) -> None:
        self.program, self.photo, self.scratch = program, photo, scratch
        info = self.ask("info", photo)
        self.pixels = info["width"] * info["height"] / 4

    def ask(self, *arguments: str) -> Dict[str, float]:
        answer: Dict[str, float] = json.loads(
            subprocess.check_output([self.program, *arguments, "--json"]))
        return answer

    def convert(self, name: str, flags: Sequence[str]) -> pathlib.Path:
        output = self.scratch / name
        subprocess.run([self.program, "convert", self.photo, output, "--strip", *flags], check=True)
        return output

    def score(self, path: pathlib.Path) -> float:
        return self.ask("compare", self.photo, str(path))["ws_psnr_luma"]

    def measure(self, flags: List[str], columns: int, rows: int, budget: float) -> Result:
        """A budget of 0 is this layout's own size. Between two qualities, dB is interpolated."""
        cell = round(math.sqrt(self.pixels / columns / rows))
        flags = [*flags, "--size", f"{cell * columns}x{cell * rows}"]
        lossless = self.convert("lossless.png", flags)

        def jpeg(quality: int) -> pathlib.Path:
            return self.convert(f"{quality}.jpg", [*flags, "--quality", str(quality)])

        size = jpeg(QUALITY).stat().st_size
        budget = budget or size
        low, high = 40, 89
        while high - low > 1:
            middle = (low + high) // 2
            low, high = (middle, high) if jpeg(middle).stat().st_size <= budget else (low, middle)
        below, above = jpeg(low), jpeg(high)
        part = (math.log(budget / below.stat().st_size)
                / math.log(above.stat().st_size / below.stat().st_size))
        return Result(self.score(lossless),
                      (1 - part) * self.score(below) + part * self.score(above), size)


def print_table(title: str, names: List[str], values: Dict[str, List[float]], form: str) -> None:
    print(f"\n{title}\n\n| Layout | {' | '.join(names)} | Mean |\n|{'---|' * (len(names) + 2)}")
    for layout, row in values.items():
        cells = " | ".join(format(value, form) for value in [*row, statistics.mean(row)])
        print(f"| {layout} | {cells} |")


def main(program: str, photos: List[str]) -> None:
    results: Dict[str, List[Result]] = {name: [] for name, *_ in LAYOUTS}
    with tempfile.TemporaryDirectory() as scratch:
        for photo in photos:
            study = Study(program, photo, pathlib.Path(scratch))
            for name, flags, columns, rows in LAYOUTS:
                budget = 0 if name == "equirect" else results["equirect"][-1].size
                results[name].append(study.measure(flags, columns, rows, budget))

    names = [pathlib.Path(photo).stem.split("-")[0] for photo in photos]
    pairs = {name: list(zip(row, results["equirect"])) for name, row in results.items()}
    print_table("Equal pixels: dB above equirect", names,
                {name: [a.lossless - b.lossless for a, b in row] for name, row in pairs.items()},
                "+.2f")
    print_table("Equal pixels and equal JPEG bytes: dB above equirect", names,
                {name: [a.at_equal_bytes - b.at_equal_bytes for a, b in row]
                 for name, row in pairs.items()}, "+.2f")
    print_table(f"Equal pixels and JPEG quality {QUALITY}: bytes against equirect", names,
                {name: [a.size / b.size - 1 for a, b in row] for name, row in pairs.items()},
                "+.1%")


if __name__ == "__main__":
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    main(sys.argv[1], sys.argv[2:])
