"""Baking a sunny sky, against Filament's cmgen: the time, and each one's error.

The error is the share of the light that is misplaced, against tests/lighting's brute-force sum, as
the mean over roughness 0.25, 0.5, 0.75 and 1.
"""
import itertools
import pathlib
import subprocess
from typing import Any, Iterator

import numpy as np

from measure import Command, Row, Setting, measure

SKY = pathlib.Path("/usr/share/blender/datafiles/studiolights/world/sunrise.exr")
WIDTH = 2048  # of the equirects through which cmgen's cubes are looked up


def run(*command: Any) -> str:
    return subprocess.run([str(word) for word in command], check=True, capture_output=True,
                          text=True).stdout


def error_of(found: Any, expected: Any) -> float:
    return float(100 * (abs(found - expected).sum(axis=(1, 2)) / expected.sum(axis=(1, 2))).mean())


def read_cube(setting: Setting, faces: pathlib.Path) -> Any:
    """As an equirect, filtered as a GPU's seamless bilinear lookup is."""
    path = setting.scratch / "level.dds"
    run(setting.program, "convert", faces, path, "--to", "equirect", "--size", WIDTH, "--filter",
        "linear", "--encoding", "float")
    return np.fromfile(path, "<f4", 2 * WIDTH * WIDTH, offset=148).reshape(-1, WIDTH, 4)[..., :3]


def cmgen_error(setting: Setting, folder: pathlib.Path, samples: Any) -> float:
    """By Filament's rule for the level, and on whichever level axes suit cmgen best."""
    count = len(list(folder.glob("m*_px.exr")))
    levels = np.array([read_cube(setting, folder / f"m{i}_%s.exr") for i in range(count)])
    roughness, x, y, z = np.moveaxis(samples[..., :4], 2, 0)
    lod = (count - 1) * roughness * (2 - roughness)
    lower = np.minimum(lod.astype(int), count - 2)
    share = (lod - lower)[..., None]
    row = (np.arccos(y) / np.pi * (WIDTH // 2)).astype(int)
    errors = []
    for mirror, quarters in itertools.product((1, -1), range(4)):
        turns = np.arctan2(mirror * x, -z) / (2 * np.pi) + quarters / 4 + 1
        column = (turns * WIDTH).astype(int) % WIDTH
        found = (1 - share) * levels[lower, row, column] + share * levels[lower + 1, row, column]
        errors.append(error_of(found, samples[..., 4:7]))
    return min(errors)


def rows(setting: Setting) -> Iterator[Row]:
    sky, baked = setting.scratch / "sky.hdr", setting.scratch / "sky.ktx2"
    run(setting.program, "convert", SKY, sky, "--to", "equirect")
    bake: Command = [setting.program, "bake", sky, baked]
    ours = measure(bake)
    peer = measure(["cmgen", "-q", "--size=256", "--format=exr", "--no-mirror",
                    f"--ibl-ld={setting.scratch / 'cmgen'}", sky])
    yield Row("Bake a 1024 x 512 sky", "cmgen", ours.seconds, peer.seconds, "s", at_least=20)

    printed = run(setting.build / "tests" / "lighting" / "sample_lighting", sky, baked)
    samples = np.loadtxt(printed.splitlines()).reshape(4, -1, 10)
    yield Row("Its error, on llvmpipe", "cmgen", error_of(samples[..., 7:], samples[..., 4:7]),
              cmgen_error(setting, setting.scratch / "cmgen" / "sky", samples), "%", at_least=0)
    for encoding in "bc6h", "astc":
        yield Row(f"The same as {encoding}", "cmgen",
                  measure([*bake, "--encoding", encoding]).seconds, peer.seconds, "s", at_least=0)
