"""The C batch maps, against the paper's equations written out with libm."""
from typing import Iterator

from measure import Row, Setting
from timings import read_timings


def rows(setting: Setting) -> Iterator[Row]:
    instruction_set, ns = read_timings(setting, "bench_maps")
    for way in ("forward", "inverse"):
        for number in ("float", "double"):
            yield Row(f"Batch {way} map, {number}, {instruction_set}, a point",
                      "the paper's equations", ns[f"{way}_{number}"], ns[f"{way}_paper"], "ns",
                      at_least=20)
