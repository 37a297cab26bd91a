"""Timing whole processes against each other, and the rows of the benchmark's table."""
import dataclasses
import os
import pathlib
import statistics
import subprocess
import time
from typing import Optional, Sequence, Union

Command = Sequence[Union[str, int, pathlib.Path]]


@dataclasses.dataclass(frozen=True)
class Setting:
    """What every group of rows is given."""
    build: pathlib.Path
    photo: pathlib.Path  # an equirect JPEG
    scratch: pathlib.Path

    @property
    def program(self) -> pathlib.Path:
        return self.build / "quincunx"


@dataclasses.dataclass(frozen=True)
class Cost:
    seconds: float
    megabytes: float  # peak resident memory


@dataclasses.dataclass(frozen=True)
class Row:
    """One comparison. The ratio is peer / ours under `at_least`, and otherwise ours / peer."""
    job: str
    peer_name: str
    ours: float
    peer: float
    unit: str
    at_least: Optional[float] = None  # the target: so many times better than the peer; 0 for none
    at_most: Optional[float] = None  # the target: so many times the peer's cost

    def markdown(self) -> str:
        if self.at_least is not None:
            ratio, target = self.peer / self.ours, self.at_least
            result, met = f"{ratio:.1f}x better", ratio >= target
        else:
            ratio, target = self.ours / self.peer, self.at_most or 0
            result, met = f"{ratio:.2f}x the cost", ratio <= target
        verdict = f"{target:g}x: {'met' if met else 'MISSED'}" if target else ""
        ours, peer = (f"{float(f'{x:.3g}'):g} {self.unit}" for x in (self.ours, self.peer))
        return f"| {self.job} | {ours} | {self.peer_name} | {peer} | {result} | {verdict} |"


def run_once(command: Command) -> Cost:
    start = time.perf_counter()
    with subprocess.Popen([str(word) for word in command], stdin=subprocess.DEVNULL,
                          stdout=subprocess.DEVNULL) as process:
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode != 0:
        raise subprocess.CalledProcessError(process.returncode, process.args)
    return Cost(seconds, usage.ru_maxrss * 1024 / 1e6)


def measure(command: Command) -> Cost:
    """The median of up to 9 runs: at least 3, and no more once 6 seconds have gone."""
    runs = [run_once(command) for _ in range(3)]
    while len(runs) < 9 and sum(run.seconds for run in runs) < 6:
        runs.append(run_once(command))
    return Cost(statistics.median(run.seconds for run in runs),
                statistics.median(run.megabytes for run in runs))
