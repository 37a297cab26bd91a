"""Real panoramas, from Debian's blender-data, and what cameras and other programs make of them."""
import functools
import pathlib
import tempfile

import numpy as np

import scene
from harness import files
from pictures import oiio

FOLDER = pathlib.Path("/usr/share/blender/datafiles/studiolights/world")


def names():
    return [path.stem for path in files(FOLDER, "*.exr")]


@functools.lru_cache(maxsize=None)
def photo(name):
    """An 8-bit equirect of 1024 x 512, exposed as a camera would."""
    with tempfile.TemporaryDirectory() as folder:
        oiio(FOLDER / f"{name}.exr", "--ch", "R,G,B", "--clamp:min=0", "-o", f"{folder}/world.hdr")
        light = scene.load_radiance(f"{folder}/world.hdr")
    return np.round(255 * (light / (light + 3 * np.median(light)))**(1 / 2.2)).astype(np.uint8)


def v360(pixels, options, width, height):
    data = scene.ffmpeg("-f", "rawvideo", "-pix_fmt", "rgb24", "-s",
                        "{1}x{0}".format(*pixels.shape), "-i", "-", "-vf",
                        f"v360={options}:w={width}:h={height}:interp=cubic", "-f", "rawvideo",
                        "-pix_fmt", "rgb24", "-", stdin=pixels.astype(np.uint8).tobytes())
    return np.frombuffer(data, np.uint8).reshape(height, width, 3)


def look_up(pixels, directions):
    """Bilinear, in an equirect."""
    height, width = pixels.shape[:2]
    x, y, z = np.moveaxis(directions / np.linalg.norm(directions, axis=-1, keepdims=True), -1, 0)
    u = (np.arctan2(x, -z) / (2 * np.pi) + 0.5) * width - 0.5
    v = np.clip(np.arccos(np.clip(y, -1, 1)) / np.pi * height - 0.5, 0, height - 1.001)
    left, top = np.floor(u).astype(int), v.astype(int)
    across, down = (u - left)[..., None], (v - top)[..., None]
    rows = [
        pixels[top + i, left % width] * (1 - across) + pixels[top + i, (left + 1) % width] * across
        for i in (0, 1)
    ]
    return rows[0] * (1 - down) + rows[1] * down


def camera(yaw=0, pitch=0, roll=0):
    """Looks right, looks up, and lowers its right side."""
    (cy, cp, cr), (sy, sp, sr) = (f(np.radians([yaw, pitch, roll])) for f in (np.cos, np.sin))
    return (np.array([[cy, 0, -sy], [0, 1, 0], [sy, 0, cy]]) @ np.array(
        [[1, 0, 0], [0, cp, -sp], [0, sp, cp]]) @ np.array([[cr, sr, 0], [-sr, cr, 0], [0, 0, 1]]))


def radii(side, radius=1.0):
    """Each pixel's place in a circle of that many half sides, with y up."""
    x, y = np.meshgrid(*[((np.arange(side) + 0.5) / side * 2 - 1) / radius] * 2)
    return x, -y, np.hypot(x, y)


def in_circle(pixels, radius=1.0):
    side = len(pixels)
    return pixels * np.clip((1 - radii(side, radius)[2]) * radius * side / 2 + 0.5, 0, 1)[..., None]


def lens(pixels, side, field, radius=1.0, aim=camera(), gain=1.0, falloff=0.0):
    """An equidistant fisheye."""
    x, y, r = radii(side, radius)
    angle = r * np.radians(field / 2)
    directions = np.stack([np.sin(angle) * x / r, np.sin(angle) * y / r, -np.cos(angle)], -1)
    brightness = gain * (1 - falloff * np.minimum(r, 1)**8)
    return in_circle(look_up(pixels, directions @ aim.T) * brightness[..., None], radius)


def two_lenses(pixels, side, field=195, radius=1.0, tilt=(0, 0, 0), gain=1.0, falloff=0.0):
    back = camera(180 + tilt[0], *tilt[1:])
    return np.hstack([lens(pixels, side, field, radius, camera(), gain, falloff),
                      lens(pixels, side, field, radius, back, 1 / gain, falloff)])


def other_eye(pixels):
    """Things shift sideways, and more so on the ground, which is near."""
    height, width = pixels.shape[:2]
    rows, columns = np.mgrid[:height, :width]
    shift = (2 + 7 * np.sin(np.pi * rows / height) * rows / height) * (
        1 + 0.5 * np.sin(columns * 6 * np.pi / width))
    return pixels[rows, (columns + np.round(shift * width / 1024).astype(int)) % width]


def as_bytes(values):
    return np.round(np.clip(values, 0, 255)).astype(np.uint8)
