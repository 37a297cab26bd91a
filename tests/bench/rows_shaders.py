"""The cost of a 1080p frame of sky, against the equirect lookup that it replaces."""
from typing import Iterator

from measure import Row, Setting
from timings import read_timings


def rows(setting: Setting) -> Iterator[Row]:
    renderer, ms = read_timings(setting, "bench_shaders")
    frame = f"1080p frame on {renderer}"
    yield Row(f"{frame}: one fetch", "equirect lookup", ms["one_fetch"], ms["equirect"], "ms",
              at_most=1.15)
    yield Row(f"{frame}: one fetch", "Collignon's map", ms["one_fetch"], ms["collignon"], "ms")
    yield Row(f"{frame}: qx_sample", "trilinear equirect lookup", ms["qx_sample"], ms["trilinear"],
              "ms", at_most=1.6)
