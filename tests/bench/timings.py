"""Reads what a benchmark program that times itself prints."""
import subprocess

from measure import Setting


def read_timings(setting: Setting, program: str) -> tuple[str, dict[str, float]]:
    """What the program ran on, and its time for each name."""
    output = subprocess.check_output([setting.build / "tests" / "bench" / program], text=True)
    device, *lines = output.splitlines()
    return device, {name: float(time) for name, time in map(str.split, lines)}
