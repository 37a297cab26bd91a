"""A private X server whose pixels can be read, for the window's tests and benchmark."""
import os
import pathlib
import struct
import subprocess
from typing import Any

import numpy as np


class Screen:
    """Xvfb on a free display, with no cursor or key repeat. Its pixels are a file in `folder`."""

    def __init__(self, folder: pathlib.Path, width: int, height: int) -> None:
        readable, writable = os.pipe()
        self.server = subprocess.Popen(
            ["Xvfb", "-displayfd", str(writable), "-screen", "0", f"{width}x{height}x24",
             "-fbdir", str(folder), "-nolisten", "tcp", "-noreset", "-nocursor", "-r"],
            pass_fds=[writable], stderr=subprocess.DEVNULL)
        os.close(writable)
        with open(readable) as pipe:
            number = pipe.readline().strip()
        if not number:
            raise RuntimeError(f"Xvfb did not start: exit status {self.server.wait()}")
        self.name = f":{number}"

        # The file is an XWD picture: a header, a colour map, then rows of B, G, R and a spare byte.
        path = folder / "Xvfb_screen0"
        with open(path, "rb") as file:
            header = struct.unpack(">25I", file.read(100))
        self.pixels: Any = np.memmap(path, np.uint8, "r", header[0] + 12 * header[19],
                                     (height, width, 4))[..., 2::-1]

    def close(self) -> None:
        self.server.terminate()
        self.server.wait()
