"""Videos made by ffmpeg, tagged byte by byte from the specifications, and judged by ffprobe."""
import json
import pathlib
import struct
import subprocess

import numpy as np

from scene import ffmpeg

BT709 = ["-vf", "scale=out_color_matrix=bt709", "-colorspace", "bt709", "-color_primaries", "bt709",
         "-color_trc", "bt709", "-color_range", "tv"]
SPHERICAL_ID = bytes.fromhex("ffcc8263f8554a938814587a02521fdd")


def film(still, path, *options, frames=3):
    ffmpeg("-loop", 1, "-r", 10, "-i", still, "-frames:v", frames, "-pix_fmt", "yuv420p", "-crf", 8,
           *options, path)
    return path


def probe(path, *options):
    return json.loads(
        subprocess.check_output([
            "ffprobe", "-v", "error", "-count_frames", "-show_streams", "-show_format", *options,
            "-of", "json", path
        ]))


def side_data(item):
    return {data["side_data_type"]: data for data in item.get("side_data_list", [])}


def first_frame(path):
    """As 8-bit RGB."""
    stream = probe(path)["streams"][0]
    data = ffmpeg("-i", path, "-frames", 1, "-sws_flags", "full_chroma_int+accurate_rnd", "-f",
                  "rawvideo", "-pix_fmt", "rgb24", "-")
    return np.frombuffer(data, np.uint8).reshape(stream["height"], -1, 3).astype(float)


def box(name, *parts):
    content = b"".join(parts)
    return struct.pack(">I", 8 + len(content)) + name + content


def append_to_box(path, names, content):
    """Adds to the end of the first box down a path. The file must end with its index."""
    data = bytearray(pathlib.Path(path).read_bytes())
    at = data.rindex(b"moov") - 4
    for name in names:
        at = data.index(name, at + 4) - 4
        size = struct.unpack_from(">I", data, at)[0]
        struct.pack_into(">I", data, at, size + len(content))
    data[at + size:at + size] = content
    pathlib.Path(path).write_bytes(data)


def spherical_xml(**tags):
    tags = {"Spherical": "true", "Stitched": "true", "StitchingSoftware": "a test",
            "ProjectionType": "equirectangular", **tags}
    return ('<?xml version="1.0"?><rdf:SphericalVideo '
            'xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" '
            'xmlns:GSpherical="http://ns.google.com/videos/1.0/spherical/">' +
            "".join(f"<GSpherical:{key}>{text}</GSpherical:{key}>" for key, text in tags.items()) +
            "</rdf:SphericalVideo>")


def tag_v1(path, **tags):
    content = box(b"uuid", SPHERICAL_ID, spherical_xml(**tags).encode())
    append_to_box(path, [b"moov", b"trak"], content)
    return path


def tag_v2(path, pose=(0, 0, 0), bounds=(0, 0, 0, 0), stereo=0, projection=None):
    """For H.264. The bounds are the shares cut from the top, bottom, left and right."""
    projection = projection or box(b"equi", struct.pack(">5I", 0, *(int(b * 2**32)
                                                                    for b in bounds)))
    content = box(b"st3d", bytes([0, 0, 0, 0, stereo])) + box(
        b"sv3d", box(b"svhd", bytes(4), b"a test\0"),
        box(b"proj", box(b"prhd", struct.pack(">4i", 0, *(int(a * 65536)
                                                          for a in pose))), projection))
    append_to_box(path, [b"moov", b"trak", b"mdia", b"minf", b"stbl", b"stsd", b"avc1"], content)
    return path


def set_matrix(path, a, b, c, d):
    data = bytearray(pathlib.Path(path).read_bytes())
    struct.pack_into(">5i", data, data.rindex(b"tkhd") + 44, a << 16, b << 16, 0, c << 16, d << 16)
    pathlib.Path(path).write_bytes(data)
    return path


def turned_copies(upright):
    """Each with the matrix that undoes it, by showing a stored (x, y) at (a x + c y, b x + d y)."""
    across = upright.transpose(1, 0, 2)
    return [(upright[:, ::-1], (-1, 0, 0, 1)), (upright[::-1], (1, 0, 0, -1)),
            (upright[::-1, ::-1], (-1, 0, 0, -1)), (across, (0, 1, 1, 0)),
            (across[::-1], (0, 1, -1, 0)), (across[:, ::-1], (0, -1, 1, 0)),
            (across[::-1, ::-1], (0, -1, -1, 0))]
