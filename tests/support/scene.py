"""Pictures with a known answer, and ffmpeg as an outside judge, for tests of the program."""
import subprocess

import numpy as np
from PIL import Image


def equirect_directions(width):
    lon, lat = np.meshgrid(((np.arange(width) + 0.5) / width - 0.5) * 2 * np.pi,
                           (0.5 - (np.arange(width // 2) + 0.5) / (width // 2)) * np.pi)
    return np.stack([np.cos(lat) * np.sin(lon), np.sin(lat), -np.cos(lat) * np.cos(lon)], -1)


def compass(width=256):
    """An 8-bit equirect whose red, green and blue grow along +X, +Y and +Z."""
    return np.round(127.5 + 120 * equirect_directions(width)).astype(np.uint8)


def save(pixels, path, **options):
    Image.fromarray(pixels).save(path, **options)
    return path


def load(path):
    with Image.open(path) as image:
        return np.asarray(image).astype(float)


def ffmpeg(*arguments, stdin=None):
    return subprocess.run(["ffmpeg", "-v", "error", "-y", *map(str, arguments)], input=stdin or b"",
                          stdout=subprocess.PIPE, check=True).stdout


def row_weights(height):
    """Each equirect row's share of the sphere."""
    return -np.diff(np.cos(np.linspace(0, np.pi, height + 1))) / 2


def luma_psnr(a, b):
    """Between two 8-bit equirects, weighted by solid angle."""
    error = (a - b) @ [0.299, 0.587, 0.114]
    return 10 * np.log10(255 ** 2 / ((error ** 2).mean(1) @ row_weights(len(error))))


def load_radiance(path):
    """Linear RGB from a top-down RGBE file, with each value at the middle of its step."""
    with open(path, "rb") as file:
        size, data = file.read().split(b"\n\n", 1)[1].split(b"\n", 1)
    height, width = map(int, size.split()[1::2])
    if data[:2] == b"\2\2":
        rgbe = np.frombuffer(expand_runs(data, width), np.uint8)
        rgbe = rgbe.reshape(height, 4, width).transpose(0, 2, 1)
    else:
        rgbe = np.frombuffer(data, np.uint8).reshape(height, width, 4)
    return (rgbe[..., :3] + 0.5) * 2.0 ** (rgbe[..., 3:] - 136.0) * (rgbe[..., 3:] > 0)


def expand_runs(data, width):
    out, at = bytearray(), 0
    while at < len(data):
        at += 4 * (len(out) % (4 * width) == 0)  # a row's header
        count = data[at]
        out += data[at + 1:at + 2] * (count - 128) if count > 128 else data[at + 1:at + 1 + count]
        at += 2 if count > 128 else 1 + count
    return out


def save_radiance(pixels, path):
    exponent = np.frexp(pixels.max(-1, keepdims=True))[1]
    rgbe = np.concatenate([pixels * 2.0 ** (8 - exponent), exponent + 128], -1).astype(np.uint8)
    with open(path, "wb") as file:
        file.write(b"#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y %d +X %d\n" % pixels.shape[:2])
        file.write(rgbe.tobytes())
    return path
