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
    """Linear RGB, decoded by ffmpeg."""
    with open(path, "rb") as file:
        size = next(line for line in file if line.startswith(b"-Y ")).split()
    raw = ffmpeg("-f", "hdr_pipe", "-i", "-", "-f", "rawvideo", "-pix_fmt", "gbrpf32le", "-",
                 stdin=plain_radiance(path))
    planes = np.frombuffer(raw, "<f4").reshape(3, int(size[1]), int(size[3]))
    return planes[[2, 0, 1]].transpose(1, 2, 0).astype(float)


def plain_radiance(path):
    """The file with the one header that ffmpeg takes."""
    with open(path, "rb") as file:
        return b"#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n" + file.read().split(b"\n\n", 1)[1]


def save_radiance(pixels, path):
    exponent = np.frexp(pixels.max(-1, keepdims=True))[1]
    rgbe = np.concatenate([pixels * 2.0 ** (8 - exponent), exponent + 128], -1).astype(np.uint8)
    with open(path, "wb") as file:
        file.write(b"#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y %d +X %d\n" % pixels.shape[:2])
        file.write(rgbe.tobytes())
    return path
