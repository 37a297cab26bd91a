"""Still pictures: whole processes against ffmpeg's v360, libjpeg-turbo's tools and OpenCV."""
import json
import pathlib
import subprocess
import sys
from typing import Iterator

from measure import Command, Row, Setting, measure, run_once


def size_of(setting: Setting, path: pathlib.Path) -> int:
    text = subprocess.check_output([setting.program, "info", path, "--json"])
    return int(json.loads(text)["width"])


def v360(source: pathlib.Path, options: str, output: pathlib.Path) -> Command:
    quality = ["-q:v", "2"] if output.suffix == ".jpg" else []
    return ["ffmpeg", "-v", "error", "-y", "-i", source, "-vf", f"v360={options}", *quality, output]


class Bench:
    def __init__(self, setting: Setting) -> None:
        self.setting = setting
        self.photo = setting.photo
        self.square = setting.scratch / "square.jpg"
        self.out = setting.scratch / "out.jpg"
        run_once(self.convert(self.photo, self.square))
        self.width = size_of(setting, self.photo)
        self.side = size_of(setting, self.square)
        self.to_octahedron = f"e:octahedron:interp=cubic:w={self.side}:h={self.side}"

    def convert(self, source: pathlib.Path, output: pathlib.Path, *flags: str) -> Command:
        return [self.setting.program, "convert", source, output, *flags]

    def codecs_alone(self) -> float:
        """Decoding the photo and encoding the square, with no time spent on files."""
        pixels = self.setting.scratch / "square.ppm"
        run_once(["djpeg", "-outfile", pixels, self.square])
        return (measure(["djpeg", self.photo]).seconds
                + measure(["cjpeg", "-quality", "90", pixels]).seconds)

    def opencv(self) -> float:
        script = pathlib.Path(__file__).with_name("opencv_remap.py")
        library = self.setting.build / "libquincunx.so"
        return float(subprocess.check_output(
            [sys.executable, script, library, self.photo, str(self.side), self.out]))

    def headline(self) -> Iterator[Row]:
        peer = measure(v360(self.photo, self.to_octahedron, self.out))
        cubic = measure(self.convert(self.photo, self.out, "--filter", "cubic"))
        job = "JPEG to JPEG, cubic"
        yield Row(job, "v360 cubic", cubic.seconds, peer.seconds, "s", at_least=25)
        codecs = self.codecs_alone()
        yield Row(job, "djpeg + cjpeg", cubic.seconds, codecs, "s", at_most=2)
        yield Row(job, "OpenCV remap, maps ready", cubic.seconds, self.opencv(), "s", at_least=2)
        yield Row("Its peak memory", "v360 cubic", cubic.megabytes, peer.megabytes, "MB",
                  at_least=15)
        default = measure(self.convert(self.photo, self.out))
        yield Row("JPEG to JPEG, default filter", "v360 cubic", default.seconds, peer.seconds, "s",
                  at_least=15)
        yield Row("JPEG to JPEG, default filter", "djpeg + cjpeg", default.seconds, codecs, "s",
                  at_most=0.9)
        turned = measure(self.convert(self.photo, self.out, "--orient", "auto"))
        yield Row("The same with --orient auto", "without it", turned.seconds, default.seconds, "s",
                  at_most=2)

    def png(self) -> Iterator[Row]:
        ours, theirs = (self.setting.scratch / name for name in ["ours.png", "theirs.png"])
        yield Row("JPEG to PNG, cubic", "v360 cubic",
                  measure(self.convert(self.photo, ours, "--filter", "cubic")).seconds,
                  run_once(v360(self.photo, self.to_octahedron, theirs)).seconds, "s", at_least=8)
        yield Row("That PNG's size", "ffmpeg's", ours.stat().st_size / 1e6,
                  theirs.stat().st_size / 1e6, "MB", at_most=1.1)

    def others(self) -> Iterator[Row]:
        floats, float_out = (self.setting.scratch / name for name in ["in.exr", "out.exr"])
        run_once(["ffmpeg", "-v", "error", "-i", self.photo, "-vf", "scale=iw/2:-2", "-pix_fmt",
                  "gbrpf32le", "-format", "half", "-compression", "zip16", floats])
        half = self.side // 2
        angles = "yaw=30:pitch=40:roll=10"
        cubic = ["--filter", "cubic"]
        for job, ours, theirs in [
            ("The way back, cubic", self.convert(self.square, self.out, *cubic),
             v360(self.square, f"octahedron:e:interp=cubic:w={self.width}:h={self.width // 2}",
                  self.out)),
            ("Rotated, cubic", self.convert(self.photo, self.out, *cubic, "--yaw=30", "--pitch=40",
                                            "--roll=10"),
             v360(self.photo, f"{self.to_octahedron}:{angles}", self.out)),
            ("Half-size float EXR, area", self.convert(floats, float_out),
             v360(floats, f"e:octahedron:interp=cubic:w={half}:h={half}", float_out)),
        ]:
            yield Row(job, "v360 cubic", measure(ours).seconds, run_once(theirs).seconds, "s",
                      at_least=0)
        for side in [self.side // 32 * 16, 256]:
            theirs = v360(self.photo, f"e:octahedron:interp=cubic:w={side}:h={side}", self.out)
            ours = self.convert(self.photo, self.out, "--size", str(side))
            yield Row(f"Shrunk to {side}, anti-aliased", "v360 cubic, aliased",
                      measure(ours).seconds, measure(theirs).seconds, "s", at_least=0)

    def scaling(self) -> Iterator[Row]:
        """The larger picture is the smaller one repeated, so that each pixel is as much work."""
        small, large = (self.setting.scratch / name for name in ["small.jpg", "large.jpg"])
        for path, width in [(small, 4096), (large, 12960)]:
            run_once(["ffmpeg", "-v", "error", "-loop", "1", "-i", self.photo, "-vf",
                      f"scale=4096:2048,tile=4x4,crop={width}:{width // 2}:0:0", "-frames", "1",
                      "-pix_fmt", "yuvj420p", "-q:v", "3", path])
        few, many = (measure(self.convert(path, self.out)) for path in [small, large])
        job, peer = "Ten times the pixels: 12960 wide", "4096 wide"
        yield Row(job, peer, many.seconds, few.seconds, "s", at_most=12)
        yield Row(job, peer, many.megabytes, few.megabytes, "MB", at_most=10)


def rows(setting: Setting) -> Iterator[Row]:
    bench = Bench(setting)
    for group in [bench.headline, bench.png, bench.others, bench.scaling]:
        yield from group()
