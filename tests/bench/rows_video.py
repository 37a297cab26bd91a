"""Video and batches."""
import shutil
from typing import Iterator

from measure import Command, Row, Setting, measure, run_once

FFMPEG = ["ffmpeg", "-v", "error", "-y"]


def mp4_rows(setting: Setting) -> Iterator[Row]:
    """A slow pan with a sensor's grain, and sound. The peer decodes it, and encodes the square's
    frames with the same libraries and settings. Its time for reading those frames is taken off."""
    def film(frames: int) -> Command:
        clip = setting.scratch / f"{frames}.mp4"
        run_once([*FFMPEG, "-i", setting.photo, "-f", "lavfi", "-i", "sine", "-vf",
                  "scale=3840:1920,format=yuv420p,loop=-1:1,scroll=h=0.001,noise=c0s=4:c0f=t",
                  "-t", str(frames / 25), "-preset", "veryfast", "-crf", 20, clip])
        return [setting.program, "convert", clip, setting.scratch / "square.mp4"]

    convert, squares = film(25), setting.scratch / "square.y4m"
    run_once([*convert[:3], squares])
    decode = measure([*FFMPEG, "-i", convert[2], "-an", "-f", "null", "-"]).seconds
    read = measure([*FFMPEG, "-i", squares, "-f", "null", "-"]).seconds
    for preset in "medium", "veryfast":
        flags = [] if preset == "medium" else ["--preset", preset]
        encode = measure([*FFMPEG, "-i", squares, "-crf", 18, "-preset", preset,
                          setting.scratch / "peer.mp4"]).seconds
        yield Row(f"25 frames of 3840 x 1920, MP4 to MP4, x264 {preset}", "decoding plus encoding",
                  measure([*convert, *flags]).seconds, decode + encode - read, "s",
                  at_most=None if flags else 1.1)
    squares.unlink()
    fast = ["--preset", "ultrafast"]
    yield Row("The peak memory of 100 such frames, ultrafast", "25 frames",
              run_once([*film(100), *fast]).megabytes, run_once([*convert, *fast]).megabytes, "MB",
              at_most=1.05)


def rows(setting: Setting) -> Iterator[Row]:
    yield from mp4_rows(setting)
    yield from y4m_and_batch_rows(setting)


def y4m_and_batch_rows(setting: Setting) -> Iterator[Row]:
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
              "s", at_least=7)
    yield Row("Their peak memory", "6 frames", ours.megabytes, short.megabytes, "MB", at_most=1.05)

    copies = [shutil.copy(setting.photo, setting.scratch / f"copy{i}.jpg") for i in range(8)]
    batch: Command = [setting.program, "convert", *copies, "--out-dir", setting.scratch / "batch"]
    yield Row("A batch of 8 files", "on one thread", measure(batch).seconds,
              measure([*batch, "--threads", "1"]).seconds, "s", at_least=0)
