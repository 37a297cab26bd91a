"""Draws pages/shot.js's shots in an engine, and holds them to brute force and to the engine."""
import ctypes
import json

import numpy
from PIL import Image

import harness
from compass import reflect_in_ball, unit, view_rays
from outside import (NativeImage, drive, install_package, save_compass, save_light, store_turned,
                     sunny_sky, tool)

SHAPE, DISTANCE = (32, 192), 40
BALLS = [*({"kind": "metal", "roughness": each} for each in (0.25, 0.5, 0.75, 1)),
         {"kind": "matte", "roughness": 1}, {"kind": "coated", "roughness": 0.5}]
NAMES = ["0.25", "0.5", "0.75", "1", "diffuse", "coat"]


class Lights(ctypes.Structure):
    _fields_ = [("items", ctypes.c_void_p), ("count", ctypes.c_size_t)]


def brute_force(sky):
    """tests/lighting/reference.c, as a function of directions and their roughnesses."""
    tests = harness.SOURCE / "tests"
    tool("cc", "-O2", "-shared", "-fPIC", f"-I{tests}", f"-I{harness.SOURCE}/src/include",
         tests / "lighting" / "reference.c", "-lcmocka", "-lm", "-o", "reference.so")
    library = ctypes.CDLL("./reference.so", mode=1)  # lazily, as it never calls the rest of tests/
    library.lights_of.restype = Lights
    pixels = sky.astype(numpy.float32)
    lights = library.lights_of(ctypes.byref(NativeImage(pixels, "equirect")), 2)

    def mean(directions, roughnesses):
        means = numpy.zeros(directions.shape)
        for direction, roughness, result in zip(directions.copy(), roughnesses, means):
            library.ggx_mean(ctypes.byref(lights), direction.ctypes, ctypes.c_double(roughness),
                             result.ctypes)
        return means
    return mean


def apart(actual, expected):
    return abs(actual - expected).sum() / expected.sum()


def save_contact_sheet(shots, name):
    light = numpy.vstack([each / each.mean() for each in shots if not isinstance(each, str)])
    folder = harness.BUILD / "shots"
    folder.mkdir(exist_ok=True)
    Image.fromarray((255 * (light / (1 + light)) ** 0.7).astype(numpy.uint8)).save(folder / name)


class ShotTest(harness.ProgramTest):
    """A subclass names the engine, and says how it aims its lookups."""
    engine, peers = "", ()

    def lookups(self, reflected, normals, roughness):
        """What the engine asks at each pixel: a direction on our axes, and a roughness."""
        return reflected, numpy.full(SHAPE, roughness)

    def draw(self, backend, **shots):
        (self.folder / "shots.json").write_text(json.dumps(shots))
        results = drive("draw_shots.js", self.engine, backend)
        drawn = {name: each if isinstance(each, str) else
                 numpy.reshape(each["pixels"], (*SHAPE, 4))[..., :3].astype(float)
                 for name, each in results.items()}
        save_contact_sheet(drawn.values(), f"{self.engine}-{backend}.png")
        return drawn

    def balls(self, sky):
        """For each ball: its pixels away from the rim, and the light that they should read."""
        mean = brute_force(sky)
        rays = view_rays(SHAPE, 2 * numpy.degrees(numpy.arctan(6 * 1.1 / DISTANCE)))
        for index, ball in enumerate(BALLS):
            centre = numpy.array([2.2 * (index - 2.5), 0, -DISTANCE])
            reflected, miss = reflect_in_ball(rays, centre)
            inside = miss < 0.85
            normals = unit(reflected - rays + 1e-12)
            directions, roughnesses = self.lookups(
                normals if ball["kind"] == "matte" else reflected, normals, ball["roughness"])
            yield inside, mean(directions[inside], roughnesses[inside])

    def check(self, backend, more_shots=None):
        """Returns all that was drawn."""
        install_package(*self.peers)
        # The engines' own light is kept in half floats, so only ours is given the whole sun.
        save_light(sunny_sky() / 16, "sunny.hdr")
        save_light(sunny_sky(), "bright.hdr")
        save_light(numpy.ones((16, 32, 3)), "white.hdr")
        self.run_program("bake", "bright.hdr", "bright.ktx2")
        self.run_program("bake", "sunny.hdr", "sunless.ktx2", "--sun", "extract", "--size", 64)
        self.run_program("bake", save_compass(), "compass.ktx2", "--size", 128, "--encoding=half")
        self.run_program("bake", "compass.hdr", "cube.ktx2", "--size", 16, "--to", "cube")
        self.run_program("convert", "compass.hdr", "plain.ktx2", "--size", 64)
        self.run_program("convert", "compass.hdr", "bordered.hdr", "--size", 64, "--border", 2)
        views = ["compass.hdr", "compass.ktx2", "plain.ktx2", "bordered.hdr",
                 store_turned(self, "compass.hdr", "turned.hdr")]
        lit, small = {"balls": BALLS, "rightHanded": True}, {"options": {"size": 32}}
        drawn = self.draw(
            backend, white={"sky": "white.hdr", **lit, **small},
            baked={"sky": "bright.ktx2", "intensity": 1 / 16, **lit},
            on_the_spot={"sky": "bright.hdr", "intensity": 1 / 16, **lit},
            sunless={"sky": "sunless.ktx2", **lit},
            own={"sky": "sunny.hdr", "own": True, **lit},
            ours_turned={"sky": "compass.ktx2", "turn": 1, **lit},
            own_turned={"sky": "compass.hdr", "own": True, "turn": 1, **lit},
            own_view={"sky": "compass.hdr", "own": True}, cube={"sky": "cube.ktx2"},
            **{name: {"sky": name, **small} for name in views}, **(more_shots or {}))
        self.assertRegex(drawn.pop("cube"), "cube.ktx2 is a cube map.*quincunx bake")
        self.assertEqual([each for each in drawn.values() if isinstance(each, str)], [])
        for name in views:
            self.assert_same_view(drawn[name], drawn["own_view"], name)
        self.check_light(backend, drawn, sunny_sky() / 16)
        return drawn

    def assert_same_view(self, ours, own, name):
        self.assertGreater(own.std(axis=(0, 1)).max(), 0.05)
        self.assertLess(abs(ours - own).max(), 0.012, name)  # 3 steps of RGBE

    def check_light(self, backend, drawn, sky):
        """A white sky shows what the material does, and dividing by that leaves the light."""
        print(f"\n{self.engine}, {backend}: error against brute force, and against its own light")
        ours = []
        for name, (inside, expected) in zip(NAMES, self.balls(sky)):
            light = {shot: drawn[shot][inside] / drawn["white"][inside] for shot in (
                "baked", "on_the_spot", "sunless", "own", "ours_turned", "own_turned")}
            errors = {shot: apart(light[shot], expected)
                      for shot in ("baked", "on_the_spot", "own")}
            print(f"  {name:8}", *(f"{shot} {error:.1%}," for shot, error in errors.items()),
                  f"baked to own {apart(light['baked'], light['own']):.1%}")
            ours.append(max(errors["baked"], errors["on_the_spot"]))
            with self.subTest(name):
                self.assertLess(max(errors["baked"], errors["on_the_spot"]), 0.1)
                self.assertLess(apart(light["ours_turned"], light["own_turned"]), 0.08)
                if name == "diffuse":
                    self.assertLess(apart(light["sunless"], expected), 0.03)
        self.assertLess(numpy.mean(ours), 0.04)
