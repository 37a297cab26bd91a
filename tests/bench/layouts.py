"""Measures how much of a photo each layout keeps, at equal pixels and at equal bytes.

Usage: layouts.py BUILD PHOTO...

Each layout is made from an equirect photo, and scored against it by `quincunx compare --turned`,
with a bilinear and a Lanczos reader. Prints Markdown tables of dB above a plain EAC.
"""
import collections
import ctypes
import dataclasses
import functools
import json
import math
import pathlib
import statistics
import subprocess
import sys
import tempfile
from typing import Dict, List, Optional, Tuple

from PIL import Image, PngImagePlugin

READERS = {"linear": 2, "lanczos": 4}  # and their values of qx_filter
BASELINE = "eac"


@dataclasses.dataclass(frozen=True)
class Layout:
    name: str
    columns: int = 1  # its shape, in square cells
    rows: int = 1
    is_turned: bool = False
    is_fitted: bool = False
    is_compressed: bool = True  # it is also measured at equal bytes

    def __str__(self) -> str:
        return self.name + ", turned" * self.is_turned + ", fitted" * self.is_fitted


LAYOUTS = [Layout("eac", 3, 2),
           Layout("equirect", 2, 1),
           Layout("cube-3x2", 3, 2, is_compressed=False),
           Layout("collignon", is_compressed=False),
           Layout("gringorten", is_compressed=False),
           Layout("quincunx"),
           Layout("quincunx", is_turned=True),
           Layout("quincunx", is_fitted=True, is_compressed=False),
           Layout("quincunx", is_turned=True, is_fitted=True),
           Layout("eac", 3, 2, is_fitted=True)]


@dataclasses.dataclass(frozen=True)
class Codec:
    """One 4:2:0 picture by ffmpeg. A higher `setting` gives fewer bytes."""
    name: str
    suffix: str
    flags: str
    setting: int  # the baseline's, which sets the budget of bytes
    step: int


CODECS = [Codec("JPEG", ".jpg", "-pix_fmt yuvj420p -q:v {}", 5, 1),
          Codec("AVIF", ".avif", "-pix_fmt yuv420p -still-picture 1 -cpu-used 8 -crf {}", 24, 4),
          Codec("H.264", ".h264", "-pix_fmt yuv420p -c:v libx264 -crf {}", 24, 2)]


class NativeImage(ctypes.Structure):
    _fields_ = [("pixels", ctypes.c_char_p), ("stride", ctypes.c_ssize_t),
                ("shape", ctypes.c_int * 5)]


class NativeOptions(ctypes.Structure):
    _fields_ = [("size", ctypes.c_size_t), ("angles", ctypes.c_double * 4),
                ("choices", ctypes.c_int * 6)]


def ffmpeg(*arguments: object) -> None:
    subprocess.run(["ffmpeg", "-v", "error", "-y", *map(str, arguments)], check=True,
                   stdin=subprocess.DEVNULL)


class Study:
    """One photo, in layouts that have `share` of its pixels."""

    def __init__(self, build: pathlib.Path, photo: str, share: float, scratch: str) -> None:
        self.build, self.scratch = build, pathlib.Path(scratch)
        self.photo = self.scratch / "photo.tif"  # with no pose, which the library would not level
        with Image.open(photo) as image:
            Image.frombytes("RGB", image.size, image.convert("RGB").tobytes()).save(self.photo)
            self.pixels = image.width * image.height * share

    def fit_eac(self, size: Tuple[int, int], reader: str, output: pathlib.Path) -> None:
        """The program fits only squares, but the library takes any layout."""
        with Image.open(self.photo) as image:
            source = NativeImage(image.tobytes(), 0, (*image.size, 3, 0, 1))
        pixels = ctypes.create_string_buffer(3 * size[0] * size[1])
        target = NativeImage(ctypes.cast(pixels, ctypes.c_char_p), 0, (*size, 3, 0, 9))
        options = NativeOptions(ctypes.sizeof(NativeOptions), choices=(0, 0, 0, 0, READERS[reader]))
        library = ctypes.CDLL(str(self.build / "libquincunx.so"))
        if library.qx_resample(*map(ctypes.byref, (source, target, options))) != 0:
            raise RuntimeError("qx_resample failed")
        Image.frombytes("RGB", size, pixels.raw).save(output, compress_level=1)

    @functools.cache
    def lossless(self, layout: Layout, fit: Optional[str]) -> pathlib.Path:
        cell = 2 * round(math.sqrt(self.pixels / layout.columns / layout.rows) / 2)
        size = (cell * layout.columns, cell * layout.rows)
        output = self.scratch / f"{layout} {fit}.png"
        if fit and layout.name == "eac":
            self.fit_eac(size, fit, output)
        else:
            subprocess.run(
                [self.build / "quincunx", "convert", self.photo, output, "--from", "equirect",
                 "--to", layout.name, "--size", f"{size[0]}x{size[1]}",
                 *(["--fit", fit] if fit else []),
                 *(["--orient", "auto"] if layout.is_turned else [])], check=True)
        return output

    @functools.cache
    def encoded(self, picture: pathlib.Path, codec: Codec, setting: int) -> pathlib.Path:
        output = picture.with_name(f"{picture.stem} {setting}{codec.suffix}")
        ffmpeg("-i", picture, *codec.flags.format(setting).split(), output)
        return output

    def decoded(self, picture: pathlib.Path, encoded: pathlib.Path) -> pathlib.Path:
        """With the picture's own tags, which hold its turn."""
        plain, output = self.scratch / "decoded.ppm", self.scratch / "decoded.png"
        ffmpeg("-i", encoded, "-sws_flags", "accurate_rnd+full_chroma_int", plain)
        tags = PngImagePlugin.PngInfo()
        with Image.open(picture) as tagged, Image.open(plain) as image:
            if "XML:com.adobe.xmp" in tagged.info:
                tags.add_itxt("XML:com.adobe.xmp", tagged.info["XML:com.adobe.xmp"])
            image.save(output, pnginfo=tags, compress_level=0)
        return output

    def score(self, layout: Layout, reader: str, picture: pathlib.Path) -> float:
        return float(json.loads(subprocess.check_output(
            [self.build / "quincunx", "compare", self.photo, picture, "--turned", "--json",
             "--from-a", "equirect", "--from-b", layout.name, "--filter", reader]))["ws_psnr_luma"])

    def measure(self, layout: Layout, reader: str, codec: Optional[Codec]) -> float:
        """Between the two settings that lie round the budget, dB is interpolated."""
        picture = self.lossless(layout, reader if layout.is_fitted else None)
        if not codec:
            return self.score(layout, reader, picture)
        budget = self.encoded(self.lossless(LAYOUTS[0], None), codec, codec.setting).stat().st_size

        def excess(setting: int) -> float:
            return math.log(self.encoded(picture, codec, setting).stat().st_size / budget)

        def score_at(setting: int) -> float:
            return self.score(layout, reader,
                              self.decoded(picture, self.encoded(picture, codec, setting)))

        near = codec.setting
        if excess(near) == 0:
            return score_at(near)
        step = codec.step if excess(near) > 0 else -codec.step
        while excess(near) * excess(near + step) > 0:
            near += step
        part = excess(near) / (excess(near) - excess(near + step))
        return (1 - part) * score_at(near) + part * score_at(near + step)


Table = Dict[str, Dict[str, List[float]]]  # for each layout and column, a gain for each photo


def print_table(title: str, table: Table) -> None:
    columns = list(table[BASELINE])
    print(f"\n{title}\n\n| Layout | {' | '.join(columns)} |\n|{'---|' * (len(columns) + 1)}")
    for layout, row in table.items():
        cells = [f"{statistics.mean(gains):+.2f} ({min(gains):+.1f} to {max(gains):+.1f})"
                 for gains in row.values()]
        if layout != BASELINE:
            print(f"| {layout} | {' | '.join(cells)} |", flush=True)


def study(build: pathlib.Path, photos: List[str], share: float,
          codecs: List[Optional[Codec]]) -> Dict[str, Table]:
    """A table for each reader."""
    tables: Dict[str, Table] = {reader: collections.defaultdict(dict) for reader in READERS}
    for photo in photos:
        with tempfile.TemporaryDirectory() as scratch:
            one = Study(build, photo, share, scratch)
            for reader in READERS:
                for codec in codecs:
                    scores = {str(layout): one.measure(layout, reader, codec)
                              for layout in LAYOUTS if layout.is_compressed or not codec}
                    for name, score in scores.items():
                        row = tables[reader][name]
                        row.setdefault(codec.name if codec else "Lossless", []).append(
                            score - scores[BASELINE])
    return tables


def main(build: pathlib.Path, photos: List[str]) -> None:
    parts: List[Tuple[str, float, List[Optional[Codec]]]] = [
        ("The default size", 2 / math.pi, [None]),
        ("A quarter of the photo's pixels", 1 / 4, [None]),
        ("A quarter of the photo's pixels, and equal bytes", 1 / 4, [*CODECS])]
    for title, share, codecs in parts:
        for reader, table in study(build, photos, share, codecs).items():
            print_table(f"{title}, read by {reader}: mean dB above EAC, and its range", table)


if __name__ == "__main__":
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    main(pathlib.Path(sys.argv[1]).resolve(), sys.argv[2:])
