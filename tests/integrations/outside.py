"""What the integrations' tests share: the npm package as a user installs it, and known skies."""
import ctypes
import json
import pathlib
import re
import subprocess

import numpy
from PIL import Image

import harness
import pictures
import scene

HERE = pathlib.Path(__file__).resolve().parent
MODULES = harness.SOURCE / "node_modules"
TURN = {"yaw": 50, "pitch": 25, "roll": -70}
# In the order of their values in quincunx.h, each with a size that suits it.
LAYOUTS = {"quincunx": (40, 40), "equirect": (60, 30), "rectilinear": (50, 30),
           "stereographic": (40, 40), "cube-3x2": (48, 32), "cube-6x1": (96, 16),
           "cube-1x6": (16, 96), "cube-cross": (64, 48), "cube-faces": (16, 96), "eac": (48, 32),
           "collignon": (40, 40), "gringorten": (40, 40), "healpix": (8, 96),
           "octahedral": (40, 40)}
TYPES = {"Uint8Array": numpy.uint8, "Uint16Array": numpy.uint16, "Float32Array": numpy.float32}


class NativeImage(ctypes.Structure):
    _fields_ = [("pixels", ctypes.c_void_p), ("stride", ctypes.c_ssize_t), *(
        (name, ctypes.c_int) for name in ("width", "height", "channels", "type", "layout"))]

    def __init__(self, pixels, layout):
        height, width, channels = pixels.shape
        super().__init__(pixels.ctypes.data, 0, width, height, channels,
                         list(TYPES.values()).index(pixels.dtype), list(LAYOUTS).index(layout))


def tool(*command, **options):
    result = subprocess.run([str(word) for word in command], capture_output=True, text=True,
                            timeout=900, **options)
    if result.returncode != 0:
        raise AssertionError(f"{command}:\n{result.stdout[-4000:]}\n{result.stderr[-4000:]}")
    return result.stdout


def install_package(*peers):
    """Into the current folder. The engines that it is to meet are the checkout's."""
    cmake = (harness.SOURCE / "CMakeLists.txt").read_text()
    version = re.search(r"quincunx VERSION (\S+)", cmake)[1]
    pathlib.Path("package.json").write_text('{"type": "module"}')
    tool("npm", "install", "--offline", "--no-audit", "--no-fund", "--cache", "npm-cache",
         harness.BUILD / f"quincunx-{version}.tgz")
    for name in peers:
        pathlib.Path("node_modules", name).symlink_to(MODULES / name)


def drive(script, *arguments):
    """Runs one of this folder's scripts, and returns the JSON that it prints."""
    return json.loads(tool("node", HERE / script, *arguments))


def compass_light(directions):
    """Linear light that says which way it comes from."""
    return 0.5 + 0.45 * directions


def save_light(light, path):
    """Radiance HDR, with each value rounded to its nearest step."""
    step = 2.0 ** (numpy.frexp(light.max(-1, keepdims=True))[1] - 8)
    return scene.save_radiance(numpy.minimum(light + step / 2, 255.5 * step), path)


def save_compass(path="compass.hdr"):
    return save_light(compass_light(scene.equirect_directions(1024)), path)


def sunny_sky(width=256):
    """A blue sky over a brown ground, a red lamp, and a sun that no 16-bit texel can hold."""
    directions = scene.equirect_directions(width)
    sky = numpy.where(directions[..., 1:2] > 0, [20.0, 30, 60], [12.0, 8, 4])
    sky *= 1 + 0.5 * directions[..., :1]
    sky[directions @ [-0.6, 0, 0.8] > 0.98] = [400, 30, 30]
    sky[directions @ [0.48, 0.6, -0.64] > 0.9996] = [200000, 160000, 100000]
    return sky


def store_turned(test, source, name, **more_tags):
    """Makes a square that lies turned by TURN, and says so in its tags, as --orient auto would."""
    yaw, pitch, roll = numpy.radians(list(TURN.values()))

    def about(axis, angle):
        cross = numpy.cross(numpy.eye(3), numpy.eye(3)[axis])
        return numpy.eye(3) + numpy.sin(angle) * cross + (1 - numpy.cos(angle)) * cross @ cross

    back = (about(1, -yaw) @ about(0, pitch) @ about(2, -roll)).T
    angles = numpy.degrees([numpy.arctan2(-back[0, 2], back[2, 2]), numpy.arcsin(-back[1, 2]),
                            numpy.arctan2(-back[1, 0], back[1, 1])])
    flags = [f"--{key}={angle}" for key, angle in zip(TURN, angles)]
    test.run_program("convert", source, "unmarked.hdr", "--size", 64, *flags)
    tags = {f"{key.title()}Degrees": angle for key, angle in TURN.items()}
    lines = "".join(f"{key}={angle}\n" for key, angle in tags.items()).encode()
    marked = pathlib.Path("unmarked.hdr").read_bytes().replace(b"Layout", lines + b"Layout")
    if name.endswith(".hdr"):
        pathlib.Path(name).write_bytes(marked)
    elif name.endswith(".exr"):
        tool("oiiotool", "unmarked.hdr", "--attrib", "Layout", "quincunx", *(
            word for key, angle in tags.items() for word in ("--attrib:type=double", key, angle)),
            "-o", name)
    else:
        test.run_program("convert", source, "unmarked.png", "--size", 128, *flags)
        xmp = pictures.tags_packet("urn:x-quincunx:1", Layout="quincunx", **tags, **more_tags)
        pictures.png_with_xmp(name, Image.open("unmarked.png"), xmp)
    return name
