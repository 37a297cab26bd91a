"""The jobs beside the headline: each against the default conversion, or against its own floor."""
import pathlib
from typing import Iterator

from measure import Command, Row, Setting, measure, run_once

FFMPEG = ["ffmpeg", "-v", "error", "-y"]


def convert(setting: Setting, source: pathlib.Path, output: str, *flags: str) -> Command:
    return [setting.program, "convert", source, setting.scratch / output, *flags]


def flag_rows(setting: Setting) -> Iterator[Row]:
    for flag, target in [("--size 4096", 1.3), ("--quality 95", 1.25), ("--linear-light", 1.4),
                         ("--fit linear", 2), ("--fit lanczos", 2)]:
        plain = convert(setting, setting.photo, "out.jpg")
        yield Row(f"JPEG to JPEG with {flag}", "without it",
                  measure([*plain, *flag.split()]).seconds, measure(plain).seconds, "s",
                  at_most=target)


def view_rows(setting: Setting) -> Iterator[Row]:
    for size in "1600", "1600x1600":
        ours = convert(setting, setting.photo, "view_%d.jpg", "--views", "12", "--size", size)
        single = convert(setting, setting.photo, "view.jpg", "--to", "rectilinear", "--size", size)
        yield Row(f"Twelve views by --views, of --size {size}", "twelve runs",
                  measure(ours).seconds,
                  sum(measure([*single, f"--yaw={30 * i}"]).seconds for i in range(12)), "s",
                  at_most=0.4)


def interval_rows(setting: Setting) -> Iterator[Row]:
    """The program's own squares have restart markers, as many cameras' files do."""
    marked, plain = setting.scratch / "marked.jpg", setting.scratch / "plain.jpg"
    run_once(convert(setting, setting.photo, marked.name))
    run_once(["jpegtran", "-copy", "all", "-outfile", plain, marked])
    ours, peer = (measure(convert(setting, path, "view.jpg", "--to", "rectilinear")).seconds
                  for path in (marked, plain))
    yield Row("A view of a square JPEG with restart markers", "without them", ours, peer, "s",
              at_least=0)


def hdri_rows(setting: Setting) -> Iterator[Row]:
    source, job = setting.scratch / "8k.exr", "An 8K half-float ZIP EXR to a 2048 square"
    run_once([*FFMPEG, "-i", setting.photo, "-vf", "scale=8192:4096", "-pix_fmt", "gbrpf32le",
              "-format", "half", "-compression", "zip16", source])
    decode = measure([setting.build / "bench_decode", source])
    for name, output in ("EXR", "out.exr"), ("Radiance", "out.hdr"):
        ours = measure(convert(setting, source, output, "--size", "2048"))
        yield Row(f"{job} {name}", "only decoding it", ours.seconds, decode.seconds, "s",
                  at_most=1.4)
    yield Row("Its peak memory", "only decoding it", ours.megabytes, decode.megabytes, "MB",
              at_least=3)
    source.unlink()
    source = setting.scratch / "16k.hdr"
    run_once(convert(setting, setting.photo, source.name, "--to=equirect", "--size=16384",
                     "--filter=linear"))
    for side in 2048, 1024:
        large = run_once(convert(setting, source, "out.hdr", "--size", str(side)))
        yield Row(f"The peak memory from a 16K Radiance file, to a {side} square",
                  "its pixels as float", large.megabytes, 16384 * 8192 * 12 / 1e6, "MB",
                  at_least=0)
    source.unlink()


def rows(setting: Setting) -> Iterator[Row]:
    for group in flag_rows, view_rows, interval_rows, hdri_rows:
        yield from group(setting)
