"""A scene fine enough that a quarter of a pixel shows, painted on planes with any siting."""
import functools
import subprocess

import numpy as np

import harness


def rotation(yaw=0, pitch=0, roll=0):
    """On OpenGL's axes: source direction = rotation @ output direction."""
    def about(i, j, degrees):
        matrix, cos, sin = np.eye(3), np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
        matrix[[i, i, j, j], [i, j, i, j]] = cos, -sin, sin, cos
        return matrix
    return about(0, 2, yaw) @ about(1, 2, pitch) @ about(1, 0, roll)


@functools.cache
def directions(layout, columns, rows, site):
    u, v = np.meshgrid((np.arange(columns) + site[0]) / columns, (np.arange(rows) + site[1]) / rows)
    if layout == "equirect":
        lon, lat = (u - 0.5) * 2 * np.pi, (0.5 - v) * np.pi
    else:  # `project` has its own tests, against the reference points
        points = "".join(f"{2 * a - 1} {1 - 2 * b}\n" for a, b in zip(u.flat, v.flat))
        text = subprocess.check_output([harness.PROGRAM, "project", "--inverse"], input=points,
                                       text=True)
        lon, lat = np.radians(np.array(text.split(), float)).reshape(-1, 2).T.reshape(2, *u.shape)
    return np.stack([np.cos(lat) * np.sin(lon), np.sin(lat), -np.cos(lat) * np.cos(lon)], -1)


def paint(layout, width, height, step=(1, 1), site=(0.5, 0.5), turn=np.eye(3)):
    """Y, Cb and Cr on a scale of 255. `site` is where in its pixel a chroma sample lies."""
    planes = []
    for index in range(3):
        columns, rows = (width // step[0], height // step[1]) if index else (width, height)
        dirs = directions(layout, columns, rows, site if index else (0.5, 0.5)) @ turn.T
        planes.append(128 + 32 * np.sin((16 if index else 32) * dirs + index).sum(-1))
    return planes


def pack(planes, bits=8):
    return b"".join(np.round(plane * 2 ** (bits - 8)).astype("<u2" if bits > 8 else "u1").tobytes()
                    for plane in planes)


def errors(data, planes, bits=8):
    """The RMS difference of each plane from the end of `data`, on a scale of 255."""
    found = np.frombuffer(data[-len(pack(planes, bits)):], "<u2" if bits > 8 else "u1")
    parts = np.split(found / 2 ** (bits - 8), np.cumsum([plane.size for plane in planes[:-1]]))
    return [np.sqrt(np.mean((part - plane.ravel()) ** 2)) for part, plane in zip(parts, planes)]
