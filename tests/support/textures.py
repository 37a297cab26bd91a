"""KTX2 and DDS files, made and taken apart from their specifications alone."""
import struct
import zlib

import numpy as np

from pictures import float_tiff, read, tool

KTX2_MARK = b"\xabKTX 20\xbb\r\n\x1a\n"
ENCODINGS = ["srgb8", "half", "float", "rgb9e5", "bc6h", "astc"]


def patched(data, offset, *numbers, kind="I"):
    """With little-endian numbers written over it."""
    new = struct.pack(f"<{len(numbers)}{kind}", *numbers)
    return data[:offset] + new + data[offset + len(new):]


def zstandard(data):
    with open("level.raw", "wb") as file:
        file.write(data)
    return tool("zstd", "--stdout", "level.raw")


def ktx2(vulkan, width, height, levels, faces=1, layers=0, scheme=0, colours=(1, 1, 1, 0), **keys):
    """`colours` is the descriptor's model, primaries, curve and flags."""
    packed = [{0: bytes, 2: zstandard, 3: zlib.compress}[scheme](level) for level in levels]
    descriptor = struct.pack("<IIHH4B12x", 28, 0, 2, 24, *colours)
    entries = [f"{key}\0{value}\0".encode() for key, value in keys.items()]
    block = b"".join(struct.pack("<I", len(each)) + each + bytes(-len(each) % 4)
                     for each in entries)
    start = 80 + 24 * len(levels)
    offset = start + len(descriptor) + len(block)
    index = b"".join(struct.pack("<3Q", offset + sum(map(len, packed[i + 1:])), len(packed[i]),
                                 len(levels[i])) for i in range(len(levels)))
    header = struct.pack("<13I16x", vulkan, 1, width, height, 0, layers, faces, len(levels), scheme,
                         start, len(descriptor), start + len(descriptor), len(block))
    return KTX2_MARK + header + index + descriptor + block + b"".join(reversed(packed))


def dds(width, height, data, code=b"", bits=0, masks=(0, 0, 0, 0), levels=1, shape=0, dxgi=None):
    flags = 4 if code or dxgi else 0x40 | bool(masks[3])
    header = struct.pack("<4s7I44x2I4s5I2I12x", b"DDS ", 124, 0x21007, height, width, 0, 0, levels,
                         32, flags, b"DX10" if dxgi else code, bits, *masks, 0x1000, shape)
    return header + (struct.pack("<5I", dxgi, 3, 4 * bool(shape), 1, 0) if dxgi else b"") + data


def stored_levels(path):
    """The stored RGB or RGBA of a plain KTX2, each level as [face, row, column, channel]."""
    data = read(path)
    vulkan, _, width, height, _, _, faces, count = struct.unpack_from("<8I", data, 12)
    levels = []
    for level in range(count):
        offset, length = struct.unpack_from("<2Q", data, 80 + 24 * level)
        kind = {43: "u1", 97: "<f2", 109: "<f4", 123: "<u4"}[vulkan]
        values = np.frombuffer(data[offset:offset + length], kind)
        values = values.reshape(faces, max(height >> level, 1), max(width >> level, 1), -1)
        if vulkan == 123:
            values = (values >> np.array([0, 9, 18]) & 511) * 2.0 ** ((values >> 27) - 24.0)
        levels.append(values.astype(float))
    return levels


def equirect_directions(width):
    lat, lon = np.meshgrid(np.pi * (0.5 - (np.arange(width // 2) + 0.5) / (width // 2)),
                           2 * np.pi * ((np.arange(width) + 0.5) / width - 0.5), indexing="ij")
    return np.dstack([np.cos(lat) * np.sin(lon), np.sin(lat), -np.cos(lat) * np.cos(lon)])


def cube_directions(side):
    """OpenGL's table, for [face, row, column], with Z turned to point back as ours does."""
    t, s = np.meshgrid(*2 * [(2 * np.arange(side) + 1) / side - 1], indexing="ij")
    one = np.ones_like(s)
    faces = [(one, -t, -s), (-one, -t, s), (s, one, t), (s, -one, -t), (s, -t, one), (-s, -t, -one)]
    dirs = np.array([np.dstack(face) for face in faces]) * [1, 1, -1]
    return dirs / np.linalg.norm(dirs, axis=-1, keepdims=True)


def cube_mean(level):
    """Over the sphere, by each texel's exact solid angle."""
    x, y = np.meshgrid(*2 * [np.linspace(-1, 1, level.shape[1] + 1)])
    areas = np.diff(np.diff(np.arctan2(x * y, np.sqrt(1 + x * x + y * y)), axis=0), axis=1)
    return (level * areas[:, :, None]).sum(axis=(0, 1, 2)) / (4 * np.pi)


def sunny_sky(path, sun=0.0, width=256):
    """Its colour is 1 + direction / 2, with a sun at lon 30, lat 20. Returns the sphere's mean."""
    dirs = equirect_directions(width)
    sky = 1 + dirs / 2
    sky[int(70 / 180 * width / 2), int(210 / 360 * width)] += sun
    float_tiff(path, sky)
    weights = np.hypot(dirs[..., :1], dirs[..., 2:])
    return (sky * weights).sum(axis=(0, 1)) / weights.sum()
