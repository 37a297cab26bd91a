"""What recognition costs, and a dual fisheye against v360."""
import subprocess
from typing import Iterator

from measure import Command, Row, Setting, measure, run_once


def rows(setting: Setting) -> Iterator[Row]:
    plain, out = setting.scratch / "untagged.jpg", setting.scratch / "out.jpg"
    subprocess.run(["jpegtran", "-copy", "none", "-outfile", plain, setting.photo], check=True)
    convert: Command = [setting.program, "convert", plain, out]
    yield Row("The untagged photo to a square", "with --from equirect", measure(convert).seconds,
              measure([*convert, "--from", "equirect"]).seconds, "s", at_most=1.05)

    ffmpeg: Command = ["ffmpeg", "-v", "error", "-y", "-i"]
    run_once([*ffmpeg, setting.photo, "-vf", "v360=e:dfisheye:h_fov=195:v_fov=195:w=5760:h=2880",
              "-q:v", 2, plain])
    ours = measure([*convert, "--from", "dual-fisheye", "--to", "equirect", "--size", 5760])
    peer = measure([
        *ffmpeg, plain, "-vf", "v360=dfisheye:e:ih_fov=195:iv_fov=195:interp=lanczos:w=5760:h=2880",
        "-q:v", 2, out
    ])
    yield Row("A 5760 x 2880 dual fisheye, fitted and blended", "v360 lanczos", ours.seconds,
              peer.seconds, "s")
