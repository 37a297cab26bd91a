"""Test pictures, made and read back by other people's tools."""
import io
import json
import pathlib
import struct
import subprocess
import zlib

import numpy as np
from PIL import Image

from harness import ProgramTest

GPANO = "http://ns.google.com/photos/1.0/panorama/"
OURS = "urn:x-quincunx:1"
WRITTEN = ["jpg", "png", "hdr", "tif", "exr", "webp", "avif", "jxl"]
XMP_LABEL = b"http://ns.adobe.com/xap/1.0/\0"


def tool(*command):
    result = subprocess.run([str(word) for word in command], capture_output=True, timeout=300)
    if result.returncode:
        raise AssertionError(f"{command}: {result.stderr.decode(errors='replace')}")
    return result.stdout


def smooth(width=64, height=32, channels=3):
    """Values from 0.1 to 0.9, unlike in every channel and under every flip."""
    y, x = np.mgrid[0:1:height * 1j, 0:1:width * 1j]
    planes = [x, y, (1 - x) * (1 - y * y), 1 - 0.5 * x * y]
    return 0.1 + 0.8 * np.dstack(planes[:channels])


def as_image(values):
    return Image.fromarray(np.round(values * 255).astype(np.uint8).squeeze())


def encoded(image, kind, **options):
    buffer = io.BytesIO()
    image.save(buffer, kind, **options)
    return buffer.getvalue()


def write(path, data):
    pathlib.Path(path).write_bytes(data)
    return path


def read(path):
    return pathlib.Path(path).read_bytes()


def float_tiff(path, values):
    """An uncompressed float TIFF, with straight alpha: the way to hand exact values to a tool."""
    height, width, channels = values.shape
    data = values.astype("<f4").tobytes()
    tags = {256: width, 257: height, 258: 32, 262: 1 if channels < 3 else 2, 273: 8, 277: channels,
            279: len(data), 339: 3, **({338: 2} if channels % 2 == 0 else {})}
    entries = b"".join(struct.pack("<HHII", tag, 4, 1, tags[tag]) for tag in sorted(tags))
    return write(path, b"II*\0" + struct.pack("<I", 8 + len(data)) + data
                 + struct.pack("<H", len(tags)) + entries + bytes(4))


def oiio(*arguments):
    return tool("oiiotool", "--no-autopremult", *arguments)


def decode(path):
    """The stored samples as OpenImageIO reads them, with 1 for white."""
    lines = oiio("--dumpdata", "--info", path).decode().splitlines()
    rows = [line.split(": ")[1] for line in lines if line.lstrip().startswith("Pixel")]
    rows = [row[row.index("(") + 1:-1] if "(" in row else row for row in rows]
    width = int(lines[0].split(" : ")[-1].split("x")[0])
    values = np.array([row.split() for row in rows], float)
    return values.reshape(-1, width, values.shape[1])


def pillow(path, mode="RGB"):
    with Image.open(path) as image:
        return np.atleast_3d(np.asarray(image.convert(mode))) / 255


def icc_xyz(*values):
    return b"XYZ " + bytes(4) + struct.pack(">3i", *(round(value * 65536) for value in values))


def icc_profile(kind, tags):
    """`kind` is the class, the colour space and the connection space."""
    tags = {b"wtpt": icc_xyz(0.9642, 1, 0.8249), **tags}
    table, body, start = b"", b"", 132 + 12 * len(tags)
    for name, data in tags.items():
        table += name + struct.pack(">II", start + len(body), len(data))
        body += data
    header = (struct.pack(">I", start + len(body)) + bytes(4) + b"\2\x10\0\0" + kind + bytes(12)
              + b"acsp" + bytes(28) + tags[b"wtpt"][8:] + bytes(48))
    return header + struct.pack(">I", len(tags)) + table + body


def png_chunk(kind, data):
    return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))


def with_segment(jpeg, marker, data):
    return jpeg[:2] + struct.pack(">BBH", 0xff, marker, len(data) + 2) + data + jpeg[2:]


def packet(description):
    return ('<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF '
            f'xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">{description}'
            '</rdf:RDF></x:xmpmeta>')


def tags_packet(namespace=GPANO, **tags):
    attributes = " ".join(f'p:{name}="{value}"' for name, value in tags.items())
    return packet(f'<rdf:Description xmlns:p="{namespace}" {attributes}/>')


def jpeg_with_xmp(path, xmp, width=64, height=32):
    xmp = xmp.encode() if isinstance(xmp, str) else xmp
    jpeg = encoded(as_image(smooth(width, height)), "JPEG", quality=95)
    return write(path, with_segment(jpeg, 0xe1, XMP_LABEL + xmp))


def png_with_xmp(path, image, xmp):
    """The packet goes after the pixels, as ImageMagick puts it."""
    png = encoded(image, "PNG")
    chunk = png_chunk(b"iTXt", b"XML:com.adobe.xmp" + bytes(5) + xmp.encode())
    return write(path, png[:-12] + chunk + png[-12:])


def exiftool(*paths):
    """Each file's tags, by group and name."""
    return json.loads(tool("exiftool", "-json", "-n", "-G1", "-a", *paths))


class ImageTest(ProgramTest):
    def info(self, *arguments):
        result = self.run_program("info", "--json", *arguments)
        return {**json.loads(result.stdout), "notices": result.stderr}

    def copy(self, source, target, *flags):
        """Converts without moving a pixel, whatever the picture's shape. Returns the notices."""
        return self.run_program("convert", source, target, "--from", "equirect", "--to", "equirect",
                                "--filter", "nearest", *flags).stderr

    def pixels(self, source, *flags):
        """The samples that quincunx reads from a file, with 1 for white."""
        self.copy(source, "read.tif", *flags)
        data = read("read.tif")
        pathlib.Path("read.tif").unlink()
        return unpack_tiff(data)

    def assert_close(self, actual, expected, tolerance):
        self.assertEqual(actual.shape, expected.shape)
        self.assertLessEqual(np.abs(actual - expected).max(), tolerance)


def unpack_tiff(data):
    """Reads the kind of TIFF that quincunx writes, without the cost of starting a tool."""
    tags = Image.Exif()
    tags.load(data)
    width, height, channels, size = tags[256], tags[257], tags[277], np.max(tags[258]) // 8
    strips = zip(np.atleast_1d(tags[273]), np.atleast_1d(tags[279]))
    raw = b"".join(zlib.decompress(data[start:start + count]) for start, count in strips)
    if tags[262] == 3:
        return np.reshape(tags[320], (3, -1)).T[np.frombuffer(raw, np.uint8)].reshape(
            height, width, 3) / 65535
    if tags[317] == 2:
        steps = np.frombuffer(raw, f"u{size}").reshape(height, width, channels)
        return steps.cumsum(1, dtype=steps.dtype) / (256 ** size - 1)
    steps = np.frombuffer(raw, np.uint8).reshape(height, -1, channels)
    planes = steps.cumsum(1, dtype=np.uint8).reshape(height, size, width, channels)
    return np.moveaxis(planes, 1, 3).copy().view(f">f{size}")[..., 0].astype(float)
