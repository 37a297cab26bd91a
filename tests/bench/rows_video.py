"""Video and batches."""
import shutil
from typing import Iterator

from measure import Command, Row, Setting, measure, run_once


def rows(setting: Setting) -> Iterator[Row]:
    """Both programs read a Y4M file and write Y4M to a discarded standard output."""
    def convert(frames: int) -> Command:
        clip = setting.scratch / f"{frames}.y4m"
        run_once(["ffmpeg", "-v", "error", "-i", setting.photo, "-vf",
                  "scale=3840:1920,format=yuv420p,loop=-1:1", "-frames", frames, clip])
        return [setting.program, "convert", clip, "-", "--filter", "cubic"]

    short, ours = measure(convert(6)), measure(convert(60))
    peer = measure(["ffmpeg", "-v", "error", "-i", setting.scratch / "60.y4m", "-vf",
                    "v360=e:octahedron:interp=cubic:w=2176:h=2176", "-f", "yuv4mpegpipe", "-"])
    (setting.scratch / "60.y4m").unlink()
    yield Row("60 frames of 3840 x 1920 4:2:0, cubic", "v360 cubic", ours.seconds, peer.seconds,
              "s", at_least=3)
    yield Row("Their peak memory", "6 frames", ours.megabytes, short.megabytes, "MB", at_most=1.05)

    copies = [shutil.copy(setting.photo, setting.scratch / f"copy{i}.jpg") for i in range(8)]
    batch: Command = [setting.program, "convert", *copies, "--out-dir", setting.scratch / "batch"]
    yield Row("A batch of 8 files", "on one thread", measure(batch).seconds,
              measure([*batch, "--threads", "1"]).seconds, "s", at_least=0)
