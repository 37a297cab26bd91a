"""What the viewer's tests share: generated panoramas, screenshots, and a window to drive."""
import math
import os
import pathlib
import subprocess
import sys
import tempfile
import time

import numpy as np
import Xlib.display
from PIL import Image

import harness

sys.path.append(str(harness.SOURCE / "tests" / "bench"))
from screen import Screen  # noqa: E402

WIDTH, HEIGHT = 480, 270
PATIENCE = 120  # seconds; only a failing test waits this long


def colours(width=256):
    """An equirect whose red, green and blue follow the direction's X, Y and Z."""
    lon = np.radians((np.arange(width) + 0.5) * 360 / width - 180)
    lat = np.radians(90 - (np.arange(width // 2) + 0.5) * 360 / width)[:, None]
    axes = np.cos(lat) * np.sin(lon), np.sin(lat) + 0 * lon, -np.cos(lat) * np.cos(lon)
    return np.round(128 + 100 * np.dstack(axes)).astype(np.uint8)


def colour_at(lon, lat):
    lon, lat = math.radians(lon), math.radians(lat)
    return 128 + 100 * np.array(
        [math.cos(lat) * math.sin(lon), math.sin(lat), -math.cos(lat) * math.cos(lon)])


def noise(width=128, seed=1):
    return np.random.default_rng(seed).integers(50, 200, (width // 2, width, 3), np.uint8)


def save(path, pixels, **options):
    Image.fromarray(pixels).save(path, **options)


def save_flat(path, colour, width=64):
    save(path, np.full((width // 2, width, 3), colour, np.uint8))


def save_radiance(path, pixels):
    exponent = np.frexp(pixels.max(axis=2, keepdims=True))[1]
    coded = np.dstack([np.ldexp(pixels, 8 - exponent), exponent + 128]).astype(np.uint8)
    header = f"#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y {len(pixels)} +X {len(pixels[0])}\n"
    pathlib.Path(path).write_bytes(header.encode() + coded.tobytes())


def load(path):
    with Image.open(path) as image:
        return np.asarray(image).astype(int)


def middle(pixels):
    return pixels[len(pixels) // 2, len(pixels[0]) // 2]


def alike(actual, expected, tolerance=1):
    """`expected` may be one colour."""
    expected = np.asarray(expected)
    if expected.ndim == 3 and expected.shape != actual.shape:
        return False
    return np.abs(actual - expected).max() <= tolerance


class ViewerTest(harness.ProgramTest):
    def shot(self, *arguments, size=f"{WIDTH}x{HEIGHT}"):
        """The pixels of a screenshot, taken with no display."""
        with tempfile.TemporaryDirectory() as folder:
            self.said = self.run_program("view", *arguments, "--size", size, "--screenshot",
                                         f"{folder}/shot.png", env={"DISPLAY": ""}).stderr
            return load(f"{folder}/shot.png")

    def keep(self, pixels):
        """Saves a picture that explains a failure, and returns its path."""
        path = harness.BUILD / "differences" / f"viewer-{self._testMethodName}.png"
        path.parent.mkdir(exist_ok=True)
        save(path, np.clip(pixels, 0, 255).astype(np.uint8))
        return path

    def assert_alike(self, actual, expected, tolerance=1):
        if not alike(actual, expected, tolerance):
            off = np.abs(actual - expected)
            where = f"see {self.keep(16 * off)}" if off.ndim == 3 else f"{actual}, {expected}"
            self.fail(f"off by {off.max()}: {where}")


class WindowTest(ViewerTest):
    """Drives a real window with xdotool. Nothing waits for a fixed time: all poll for a state."""

    SCREEN = 800, 600

    @classmethod
    def setUpClass(cls):
        folder = tempfile.TemporaryDirectory(prefix="quincunx-screen-")
        cls.addClassCleanup(folder.cleanup)
        cls.screen = Screen(pathlib.Path(folder.name), *cls.SCREEN)
        cls.addClassCleanup(cls.screen.close)
        cls.display = Xlib.display.Display(cls.screen.name)
        cls.addClassCleanup(cls.display.close)
        # No setting, sound server or session of the user's is in reach of what the tests start.
        cls.environment = {
            **{name: value for name, value in os.environ.items() if not name.startswith(
                ("XDG_", "DBUS_", "PULSE_", "PIPEWIRE_", "SESSION_", "WAYLAND_"))},
            "DISPLAY": cls.screen.name, "HOME": folder.name, "XDG_RUNTIME_DIR": folder.name,
            "PIPEWIRE_REMOTE": f"{folder.name}/none", "PULSE_SERVER": f"unix:{folder.name}/none",
            "LC_ALL": "C.UTF-8"}

    def setUp(self):
        super().setUp()
        self.log = tempfile.TemporaryFile("a+")
        self.addCleanup(self.log.close)
        private = tempfile.TemporaryDirectory(prefix="quincunx-home-")
        self.addCleanup(private.cleanup)
        self.private = pathlib.Path(private.name)
        self.settings = self.private / "config" / "quincunx" / "viewer.json"
        (self.private / "bin").mkdir()
        self.environment = {**self.environment, "XDG_CONFIG_HOME": str(self.private / "config"),
                            "QUINCUNX_WIDGETS": str(self.private / "widgets")}

    def start(self, *command, **changes):
        process = subprocess.Popen(command, env={**self.environment, **changes}, stdout=self.log,
                                   stderr=self.log)
        self.addCleanup(process.wait)
        self.addCleanup(process.kill)
        return process

    def xdo(self, *words):
        return subprocess.run(["xdotool", *map(str, words)], env=self.environment, text=True,
                              capture_output=True, timeout=PATIENCE).stdout.strip()

    def open(self, *arguments, details=False, size=f"{WIDTH}x{HEIGHT}"):
        """Starts the viewer. When the test ends it must quit at Q, with exit status 0. It finds
        no zenity but what the test has put in its private `bin`."""
        (self.private / "widgets").unlink(missing_ok=True)
        self.viewer = self.start(harness.PROGRAM, "view", *(["--size", size] if size else []),
                                 *map(str, arguments), PATH=str(self.private / "bin"))
        self.window = self.until("a window", lambda: self.xdo(
            "search", "--onlyvisible", "--class", "^quincunx$"))
        self.addCleanup(self.quit)
        self.until("a first frame", lambda: self.pixels().any())
        self.point(10, 10)
        self.xdo("windowfocus", self.window)
        if not details:
            self.press("i")

    def quit(self):
        if self.viewer.poll() is None:
            self.xdo("mouseup", 1, "windowfocus", self.window, "key", "q")
        self.assertEqual(self.viewer.wait(PATIENCE), 0, self.said_so_far())

    def said_so_far(self):
        return os.pread(self.log.fileno(), 1 << 20, 0).decode(errors="replace")

    def press(self, *keys):
        self.xdo("key", *keys)

    def point(self, x, y):
        self.xdo("mousemove", "--window", self.window, x, y)

    def widgets(self, kind="text"):
        """The middle of each text, control or pointer in the last frame, by its label."""
        path = self.private / "widgets"
        lines = path.read_text(errors="replace").split("\n")[:-1] if path.exists() else []
        return {label: (int(x), int(y))
                for word, x, y, label in (line.split(" ", 3) for line in lines) if word == kind}

    def find(self, label):
        """Stirs the pointer, as a user would, until the control shows."""
        def stirred():
            if label not in (shown := self.widgets("control")):
                self.xdo("mousemove_relative", 1, 0, "mousemove_relative", "--", -1, 0)
            return shown.get(label)
        return self.until(f"'{label}'", stirred)

    def reach(self, x, y):
        """Moves the pointer until a frame has seen it there, and so all that came before."""
        for place in (x, y + 1), (x, y):
            self.until("the pointer", lambda: self.point(*place) or
                       self.widgets("pointer").get("") == place)

    def click(self, label, offset=0):
        def arrived():
            x, y = self.find(label)
            self.reach(x + offset, y)
            return self.widgets("control").get(label) == (x, y)
        self.until(f"'{label}' to hold still", arrived)
        self.xdo("click", 1)

    def choose(self, *labels):
        """Clicks each in turn."""
        for label in labels:
            self.click(label)

    def until_says(self, words):
        return self.until(f"'{words}'", lambda: next(
            (label for label in self.widgets() if words in label), None))

    def title(self):
        return self.xdo("getwindowname", self.window)

    def pixels(self):
        """All of the window, which must lie on the screen."""
        window = self.display.create_resource_object("window", int(self.window))
        corner = self.display.screen().root.translate_coords(window, 0, 0)
        size = window.get_geometry()
        return self.screen.pixels[corner.y:corner.y + size.height,
                                  corner.x:corner.x + size.width].astype(int)

    def until(self, what, condition):
        deadline = time.monotonic() + PATIENCE
        while not (result := condition()):
            if self.viewer.poll() is not None or time.monotonic() > deadline:
                self.fail(f"gave up on {what}; see {self.keep(self.screen.pixels)}. "
                          f"The viewer said: {self.said_so_far()}")
            time.sleep(0.02)
        return result

    def until_shows(self, expected, tolerance=1):
        """Waits for a picture or a colour. Notices lie over the bottom rows, which are left out."""
        expected = np.asarray(expected)
        upper = expected[:-80] if expected.ndim == 3 else expected
        self.until("the right picture", lambda: alike(self.pixels()[:-80], upper, tolerance))

    def until_asleep(self):
        """Waits for half a second in which no thread of the viewer runs at all."""
        def switches():
            return [line for task in pathlib.Path(f"/proc/{self.viewer.pid}/task").iterdir()
                    for line in (task / "status").read_text().splitlines()
                    if "ctxt_switches" in line or line.startswith("State")]

        def asleep():
            try:
                before = switches()
                time.sleep(0.5)
                return before == switches() and not any("running" in line for line in before)
            except (FileNotFoundError, ProcessLookupError):  # a thread has just ended
                return False
        self.until("sleep", asleep)
