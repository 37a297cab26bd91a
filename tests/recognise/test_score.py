"""Untagged pictures of real places in every layout: a table of how many are recognised."""
import collections
import json
import unittest

import numpy as np

import pictures
import scene
import worlds
from worlds import v360

# Each is a change to the samples, and a JPEG quality.
TREATMENTS = {
    "clean": (lambda values, random: values, 92),
    "noisy": (lambda values, random: values + random.normal(0, 10, values.shape), 85),
    "dark": (lambda values, random: values * 0.15 + random.normal(0, 1, values.shape), 80),
    "recompressed": (lambda values, random: values, 25),
}


def cross(strip):
    right, left, up, down, front, back = np.hsplit(strip, 6)
    blank = 0 * up
    return np.vstack([
        np.hstack(row) for row in [(blank, up, blank, blank), (left, front, right,
                                                               back), (blank, down, blank, blank)]
    ])


class Score(pictures.ImageTest):
    def square_of(self, photo):
        self.run_program("convert", scene.save(photo, "in.png", compress_level=1), "out.png",
                         "--from", "equirect", "--size", 448)
        return scene.load("out.png")

    def cases(self, photo, random):
        """Gives the kind, the pixels, and what `verdict` should say of them."""
        photo = np.roll(photo, random.integers(1024), 1)
        small, strip = v360(photo, "e:e", 640, 320), v360(photo, "e:c6x1", 1152, 192)
        eyes = [small, worlds.other_eye(small)]
        halves = [eye[:, 160:480] for eye in eyes]
        flat = f"e:flat:pitch={random.integers(-15, 15)}:d_fov=80"
        yield "Equirect", small, "equirect"
        yield "Equirect, a few rows off", v360(photo, "e:e", 640, 323), "equirect"
        yield "Quincunx", self.square_of(photo), "quincunx"
        yield "Cube cross", cross(strip), "cube-cross"
        yield "Cube strip", strip, "cube-6x1"
        yield "Cube strip", v360(photo, "e:c1x6", 160, 960), "cube-1x6"
        yield "Cube 3 x 2", v360(photo, "e:c3x2", 576, 384), "cube-3x2"
        yield "Cube strip, reordered", v360(photo, "e:c6x1:out_forder=frblud", 1152,
                                            192), "cube-6x1 frblud"
        yield "EAC", v360(photo, "e:eac", 576, 384), "eac"
        yield "Stereo 360", np.vstack(eyes), "equirect top-bottom"
        yield "Stereo 360", np.hstack(eyes), "equirect side-by-side"
        yield "Stereo 180", np.hstack(halves), "equirect side-by-side 180"
        yield "Dual fisheye", worlds.two_lenses(photo, 320, random.uniform(188, 205),
                                                random.uniform(0.96, 1.03),
                                                random.uniform(-2, 2, 3), 1.05, 0.2), "dual-fisheye"
        yield "Fisheye", np.pad(worlds.lens(photo, 400, 180, random.uniform(0.9, 1)),
                                ((0, 0), (100, 100), (0, 0))), "fisheye"
        yield "Mirror ball", worlds.in_circle(v360(photo, "e:ball", 448, 448)), "mirror-ball"
        yield "Angular probe", worlds.lens(photo, 448, 360), "angular"
        yield "Ordinary photo", v360(photo, flat, 400, 300), "rectilinear unplaced"
        yield "Ordinary photo", v360(photo, flat, 320, 320), "rectilinear unplaced"
        yield "Ordinary photo", v360(photo, flat, 480, 320), "rectilinear unplaced"
        yield "Sweep", v360(photo, "e:cylindrical:h_fov=200:v_fov=55", 900,
                            270), "cylindrical unplaced"

    def verdict(self, path):
        """What info makes of it, and whether it said that this was a guess."""
        result = self.run_program("info", "--json", path, status=None)
        if result.returncode:
            return "refused", True
        info = json.loads(result.stdout)
        order = result.stderr.partition("in the order ")[2].partition(",")[0]
        words = [
            info["layout"], order,
            info.get("stereo", "").replace("mono", ""),
            "180" * (info["layout"] == "equirect" and info.get("span", {}).get("width") == 180),
            "unplaced" * ("placed" in info)
        ]
        return " ".join(filter(None, words)), bool(result.stderr)

    def test_nearly_all_are_right_and_none_is_wrong_in_silence(self):
        random = np.random.default_rng(1)
        right, total, silent = collections.Counter(), collections.Counter(), []
        for name in worlds.names():
            for kind, pixels, expected in self.cases(worlds.photo(name), random):
                for treatment, (change, quality) in TREATMENTS.items():
                    scene.save(worlds.as_bytes(change(pixels, random)), "case.jpg", quality=quality)
                    found, noticed = self.verdict("case.jpg")
                    total[kind] += 1
                    right[kind] += found == expected
                    if found != expected:
                        print(f"{kind}, {name}, {treatment}: {found}")
                        silent += [] if noticed else [(kind, name, treatment)]
        for kind in total:
            print(f"| {kind} | {right[kind]} of {total[kind]} |")
        self.assertEqual(silent, [])
        self.assertGreaterEqual(sum(total.values()), 600)
        self.assertGreaterEqual(sum(right.values()), 0.98 * sum(total.values()))


if __name__ == "__main__":
    unittest.main()
