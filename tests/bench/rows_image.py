"""Writing a PNG, and how soon a JPEG job starts."""
import subprocess
from typing import Iterator

from measure import Row, Setting, measure


def rows(setting: Setting) -> Iterator[Row]:
    square, ours, theirs = (setting.scratch / name for name in ("square.jpg", "a.png", "b.png"))
    subprocess.run([setting.program, "convert", setting.photo, square], check=True)
    yield Row("A square JPEG saved as PNG", "ffmpeg",
              measure([setting.program, "convert", square, ours, "--to", "quincunx"]).seconds,
              measure(["ffmpeg", "-v", "error", "-y", "-i", square, theirs]).seconds, "s",
              at_least=0)
    yield Row("The size of that PNG", "ffmpeg", ours.stat().st_size / 1e6,
              theirs.stat().st_size / 1e6, "MB", at_most=1.1)

    tiny, output = setting.scratch / "tiny.jpg", setting.scratch / "tiny-out.jpg"
    subprocess.run([setting.program, "convert", square, tiny, "--size", "64"], check=True)
    yield Row("A 64-pixel JPEG, from start to exit", "jpegtran",
              1e3 * measure([setting.program, "convert", tiny, output]).seconds,
              1e3 * measure(["jpegtran", "-outfile", output, tiny]).seconds, "ms")
