"""What colour a file shows, judged by Little CMS or by a standard's own formula.

Every answer is linear light with sRGB's primaries, in which diffuse white is 1.
"""
import ctypes
import re
import struct
import zlib

import numpy as np
from PIL import Image

from pictures import icc_profile, icc_xyz, oiio, png_chunk, read, tool, unpack_tiff

D65 = [0.3127, 0.329]
SRGB = [0.64, 0.33, 0.3, 0.6, 0.15, 0.06, *D65]
ADOBE = [0.64, 0.33, 0.21, 0.71, 0.15, 0.06, *D65]
P3 = [0.68, 0.32, 0.265, 0.69, 0.15, 0.06, *D65]
BT2020 = [0.708, 0.292, 0.17, 0.797, 0.131, 0.046, *D65]
ACESCG = [0.713, 0.293, 0.165, 0.83, 0.128, 0.044, 0.32168, 0.33767]
PRIMARIES = {1: SRGB, 9: BT2020, 12: P3}
BRADFORD = np.array([[0.8951, 0.2664, -0.1614], [-0.7502, 1.7135, 0.0367],
                     [0.0389, -0.0685, 1.0296]])


def to_xyz(xy, white=(0.9642, 1, 0.8249)):
    """The matrix from RGB, adapted to a white."""
    points = np.array([[x, y, 1 - x - y] for x, y in np.reshape(xy, (4, 2))]).T
    own = points[:, 3] / points[1, 3]
    adapt = np.linalg.inv(BRADFORD) @ np.diag((BRADFORD @ white) / (BRADFORD @ own)) @ BRADFORD
    return adapt @ (points[:, :3] * np.linalg.solve(points[:, :3], own))


def in_srgb(light, xy):
    return np.linalg.solve(to_xyz(SRGB), to_xyz(xy) @ (light * np.ones(3)))


def srgb_to_linear(v):
    return np.where(v <= 0.04045, v / 12.92, ((np.abs(v) + 0.055) / 1.055) ** 2.4)


def linear_to_srgb(v):
    return np.where(v <= 0.0031308, v * 12.92, 1.055 * np.abs(v) ** (1 / 2.4) - 0.055)


def pq(v):
    root = v ** (32 / 2523)
    return (np.maximum(root - 107 / 128, 0) / (2413 / 128 - 2392 / 128 * root)) ** (
        8192 / 1305) * 10000 / 203


def hlg_scene(v):
    return np.where(v <= 0.5, v * v / 3, (np.exp((v - 0.55991073) / 0.17883277) + 0.28466892) / 12)


CURVES = {  # ITU-T H.273
    1: lambda v: np.where(v < 0.081, v / 4.5, ((v + 0.099) / 1.099) ** (1 / 0.45)),
    4: lambda v: v ** 2.2, 5: lambda v: v ** 2.8,
    7: lambda v: np.where(v < 0.0912, v / 4, ((v + 0.1115) / 1.1115) ** (1 / 0.45)),
    8: lambda v: v, 9: lambda v: 10 ** (2 * (v - 1)), 10: lambda v: 10 ** (2.5 * (v - 1)),
    13: srgb_to_linear, 16: pq, 17: lambda v: v ** 2.6 * 52.37 / 48,
    18: lambda v: hlg_scene(v) / hlg_scene(np.array(0.75))}


def by_codes(signal, primaries, curve):
    return in_srgb(CURVES[curve](np.asarray(signal)), PRIMARIES[primaries])


def gamma_curve(gamma):
    return b"curv" + bytes(4) + struct.pack(">IH2x", 1, round(gamma * 256))


def rgb_profile(xy, gammas, **more):
    tags = {name + b"XYZ": icc_xyz(*column)
            for name, column in zip((b"r", b"g", b"b"), to_xyz(xy).T)}
    tags.update({name + b"TRC": gamma_curve(gamma)
                 for name, gamma in zip((b"r", b"g", b"b"), np.ones(3) * gammas)})
    return icc_profile(b"mntrRGB XYZ ", {**tags, **{key.encode(): more[key] for key in more}})


def grey_profile(gamma):
    return icc_profile(b"mntrGRAYXYZ ", {b"kTRC": gamma_curve(gamma)})


def table_profile(xy):
    """A linear space with no curves or matrix, only a table of its eight corners."""
    corners = [to_xyz(xy) @ [r, g, b] for r in (0, 1) for g in (0, 1) for b in (0, 1)]
    ramps = struct.pack(">6H", *[0, 65535] * 3)
    return icc_profile(b"scnrRGB XYZ ", {b"A2B0": (
        b"mft2" + bytes(4) + bytes([3, 3, 2, 0]) + (np.eye(3) * 65536).astype(">i4").tobytes()
        + struct.pack(">2H", 2, 2) + ramps
        + np.round(np.maximum(corners, 0) * 32768).astype(">u2").tobytes() + ramps)})


def by_profile(signal, icc):
    if not icc:
        return srgb_to_linear(np.asarray(signal)) * np.ones(3)
    lcms, pointer = ctypes.CDLL("liblcms2.so.2"), ctypes.c_void_p
    for name in "cmsOpenProfileFromMem", "cmsCreateXYZProfile", "cmsCreateTransform":
        getattr(lcms, name).restype = pointer
    count = 1 if icc[16:20] == b"GRAY" else 3
    doubles = 1 << 22 | (3 if count == 1 else 4) << 16 | count << 3
    transform = lcms.cmsCreateTransform(
        pointer(lcms.cmsOpenProfileFromMem(icc, len(icc))), doubles,
        pointer(lcms.cmsCreateXYZProfile()), 1 << 22 | 9 << 16 | 3 << 3, 1, 0)
    assert transform and len(signal) == count, "the profile does not suit the samples"
    xyz = (ctypes.c_double * 3)()
    lcms.cmsDoTransform(pointer(transform), (ctypes.c_double * count)(*signal), xyz, 1)
    return np.linalg.solve(to_xyz(SRGB), list(xyz))


def flat_png(signal, *chunks, bits=8):
    """16 x 8 of one colour. Each chunk is a name and its data."""
    pixel = np.round(np.array(signal) * (2 ** bits - 1)).astype(f">u{bits // 8}").tobytes()
    head = struct.pack(">IIBB3x", 16, 8, bits, 0 if len(signal) == 1 else 2)
    return b"\x89PNG\r\n\x1a\n" + b"".join(png_chunk(*each) for each in [
        (b"IHDR", head), *chunks, (b"IDAT", zlib.compress((b"\0" + pixel * 16) * 8)),
        (b"IEND", b"")])


def png_chunks(data):
    chunks, at = {}, 8
    while at < len(data):
        size, name = struct.unpack_from(">I4s", data, at)
        chunks[name] = chunks.get(name, b"") + data[at + 8:at + 8 + size]
        at += 12 + size
    return chunks


def png_samples(path):
    """The first pixel, which no filter changes, and the profile and code points."""
    chunks = png_chunks(read(path))
    bits, kind = chunks[b"IHDR"][8:10]
    signal = np.frombuffer(zlib.decompress(chunks[b"IDAT"]), f">u{bits // 8}", 3 if kind & 2 else 1,
                           1) / (2 ** bits - 1)
    icc = b"iCCP" in chunks and zlib.decompress(chunks[b"iCCP"].split(b"\0", 1)[1][1:])
    return signal, icc, chunks.get(b"cICP")


def numbers_after(pattern, text, default):
    found = re.search(pattern, text)
    return [float(word) for word in found[1].replace(",", " ").split()] if found else default


def shown_by(path):
    """The colour of a file's first pixel."""
    kind = path.rsplit(".", 1)[1]
    if kind == "png":
        signal, icc, codes = png_samples(path)
        return by_codes(signal, *codes[:2]) if codes else by_profile(signal, icc)
    if kind == "avif":
        report = tool("avifdec", path, "avif.png").decode()
        signal, icc, _ = png_samples("avif.png")
        return by_profile(signal, icc) if icc else by_codes(signal, *(
            int(re.search(name + r"[. ]*: (\d+)", report)[1])
            for name in ("Color Primaries", "Transfer Char")))
    if kind == "jxl":
        report = tool("jxlinfo", path).decode()
        tool("djxl", path, "jxl.npy", "--icc_out=jxl.icc")
        signal = np.load("jxl.npy")[0, 0, 0].astype(float)
        curve = 16 if "PQ" in report else 18 if "HLG" in report else 0
        if curve:
            return by_codes(signal, 9 if "2100" in report else 1 if "sRGB prim" in report else 12,
                            curve)
        peak = max(signal.max(), 1) if "float" in report else 1  # and so it is linear
        return peak * by_profile(signal / peak, read("jxl.icc"))
    if kind in ("exr", "hdr", "dds"):
        report = oiio("--dumpdata", "--info", "-v", path).decode()
        values = np.array(numbers_after(r"Pixel \(0, 0\): (?:[^(\n]*\()?([^)\n]*)", report, None))
        xy = numbers_after(r"(?:PRIMARIES=|Primaries\0)([-\d. e]*)", read(path).decode("latin-1"),
                           numbers_after(r"chromaticities: (.*)", report, SRGB))
        return in_srgb(srgb_to_linear(values[:3]) if kind == "dds" else values[:3], xy)
    if kind == "tif":
        tags = Image.Exif()
        tags.load(read(path))
        signal, icc = unpack_tiff(read(path))[0, 0], tags.get(34675)
        if np.max(tags[339]) == 3:
            return signal.max() * by_profile(signal / signal.max(), icc) if icc else signal
        return by_profile(signal, icc)
    with Image.open(path) as image:
        return by_profile(np.atleast_3d(image)[0, 0] / 255, image.info.get("icc_profile"))
