"""The viewer: how soon its first picture shows, what a moving frame costs, and its memory."""
import contextlib
import os
import pathlib
import statistics
import subprocess
import time
from typing import Iterator

from measure import Command, Row, Setting, measure
from screen import Screen

WIDTH, HEIGHT = 1280, 720
SWITCHES = 192
EMPTY_WINDOW = (41, 43, 48)  # the viewer's colour while it has no picture


def environment(setting: Setting, screen: Screen) -> dict[str, str]:
    """With none of the user's settings."""
    return {**os.environ, "DISPLAY": screen.name, "WAYLAND_DISPLAY": "none",
            "XDG_CONFIG_HOME": str(setting.scratch)}


def seconds_to_picture(setting: Setting, screen: Screen, command: Command) -> float:
    """From starting the command until its window, which fills the screen, shows a picture."""
    probes = screen.pixels[HEIGHT // 2:HEIGHT - 100:50, 50::100]
    while probes.any():  # the last window is still there
        time.sleep(0.01)
    start = time.perf_counter()
    with subprocess.Popen([str(word) for word in command],
                          env=environment(setting, screen)) as process:
        try:
            while not ((seen := probes.copy()).any(axis=2) &
                       (seen != EMPTY_WINDOW).any(axis=2)).any():
                if process.poll() is not None or time.perf_counter() - start > 60:
                    raise RuntimeError(f"no picture from {process.args!r}")
                time.sleep(0.002)
            return time.perf_counter() - start
        finally:
            process.kill()


def first_picture(setting: Setting) -> Row:
    commands: list[Command] = [[setting.program, "view", setting.photo],
                               [setting.build / "tests" / "viewer" / "bench_empty_window"]]
    with contextlib.closing(Screen(setting.scratch, WIDTH, HEIGHT)) as screen:
        runs = [[seconds_to_picture(setting, screen, command) for command in commands]
                for _ in range(9)]
    ours, empty = (statistics.median(times) for times in zip(*runs))
    decoding = measure(["djpeg", "-outfile", os.devnull, setting.photo]).seconds
    return Row("view: first picture", "djpeg plus an empty window", ours, decoding + empty, "s",
               at_most=1)


def moving_frames(setting: Setting) -> Iterator[Row]:
    square = setting.scratch / "viewer-square.jpg"
    subprocess.run([setting.program, "convert", setting.photo, square], check=True)
    for name, shown in ("equirect", setting.photo), ("square", square):
        ours, plain, renderer = subprocess.check_output(
            [setting.build / "tests" / "viewer" / "bench_frame", setting.photo, shown],
            text=True).strip().split(maxsplit=2)
        yield Row(f"view: a moving 1920 x 1080 frame of the {name}, on {renderer}",
                  "a plain trilinear equirect shader", float(ours), float(plain), "ms", at_most=1.6)


def memory_over_videos(setting: Setting) -> Row:
    """Goes to and fro between a red video and a blue one."""
    clips = [setting.scratch / f"viewer-{colour}.mp4" for colour in ("red", "blue")]
    for clip in clips:
        subprocess.run(["ffmpeg", "-v", "error", "-y", "-f", "lavfi", "-i",
                        f"color={clip.stem[7:]}:s=1920x960:d=2:r=10", clip], check=True)
    megabytes = []
    with contextlib.closing(Screen(setting.scratch, 640, 360)) as screen, subprocess.Popen(
            [setting.program, "view", *clips], env=environment(setting, screen),
            stderr=subprocess.DEVNULL) as viewer:
        try:
            for switch in range(SWITCHES + 1):
                deadline = time.monotonic() + 60
                while screen.pixels[180, 500, 2 * (switch % 2)] < 200:
                    if viewer.poll() is not None or time.monotonic() > deadline:
                        raise RuntimeError(f"no picture after {switch} switches")
                    time.sleep(0.01)
                pages = pathlib.Path(f"/proc/{viewer.pid}/statm").read_text().split()[1]
                megabytes.append(int(pages) * os.sysconf("SC_PAGE_SIZE") / 1e6)
                subprocess.run(["xdotool", "click", "9"], env=environment(setting, screen),
                               check=True)
        finally:
            viewer.kill()
    return Row(f"view: memory after {SWITCHES} switches of video", "after 16",
               statistics.median(megabytes[-9:]), statistics.median(megabytes[12:21]), "MB",
               at_most=1.1)


def rows(setting: Setting) -> Iterator[Row]:
    if not (setting.build / "tests" / "viewer" / "bench_frame").exists():
        return  # a build without the viewer
    yield first_picture(setting)
    yield from moving_frames(setting)
    if (setting.build / "tests" / "viewer" / "test_viewer_player").exists():
        yield memory_over_videos(setting)
