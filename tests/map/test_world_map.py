"""map: the SVG is drawn by librsvg, and checked against the shapes on the sphere."""
import json
import re
import subprocess
import unittest
from xml.etree import ElementTree

import numpy as np

import harness
from scene import load

PROJECTIONS = ["quincunx", "collignon", "gringorten"]
TURNS = [[], ["--yaw", 90], ["--pitch", -90], ["--yaw", 30, "--pitch", 50, "--roll", -70]]


def box(west, south, east, north):
    return [[west, south], [east, south], [east, north], [west, north], [west, south]]


def box_share(west, south, east, north):
    return (east - west) / 720 * (np.sin(np.radians(north)) - np.sin(np.radians(south)))


def polygon(*rings):
    return {"type": "Polygon", "coordinates": rings}


def ring_share(ring):
    """By the trapezoid rule on a cylindrical equal-area map."""
    lon, lat = np.radians(ring).T
    return abs(np.diff(lon) @ (np.sin(lat[1:]) + np.sin(lat[:-1])) / 2) / (4 * np.pi)


class WorldMap(harness.ProgramTest):
    def draw(self, shapes, *flags):
        (self.folder / "in.json").write_text(json.dumps(shapes))
        self.run_program("map", "in.json", "out.svg", "--graticule", 0, *flags)

    def land(self):
        """How much of each pixel is land, from 0 to 1."""
        subprocess.run(["rsvg-convert", "-w", "400", "-o", "out.png", "out.svg"], check=True)
        return (255 - load("out.png")[..., 1]) / (255 - 0x3b)

    def paths(self, kind):
        """Each run of points of a class, in map units."""
        for element in ElementTree.parse("out.svg").iter():
            if element.get("class") == kind:
                for run in element.get("d").split("M")[1:]:
                    points = np.array(re.findall(r"[-\d.]+", run), float).reshape(-1, 2)
                    if "Z" in run:
                        points = np.vstack([points, points[:1]])
                    yield (points / 500 - 1) * [1, -1]

    def assert_no_streaks(self, kind):
        """A long step may only run along an edge of the square."""
        for points in self.paths(kind):
            along_edge = (np.abs(points[1:] + points[:-1]) > 1.9999).any(1)
            self.assertLess(np.hypot(*np.diff(points, axis=0).T)[~along_edge].max(initial=0), 0.06)

    def test_polygons_cover_their_share_of_the_sphere(self):
        cap = [[lon, -60] for lon in range(-170, 191, 20)]
        cap = [[(lon + 180) % 360 - 180, lat] for lon, lat in cap]
        cases = [(polygon(box(*edges)), box_share(*edges)) for edges in [
            (-30, -50, 120, 20), (0, -90, 90, 0), (-90, -40, 0, -10), (-180, -90, 180, -55),
            (-180, -90, 180, 90), (-180, -90, 180, 40), (-180, -20, 180, 90), (-120, 10, 120, 50),
            (-170, 10, 170, 60)]]
        cases += [(polygon(box(-30, -50, 120, 20)[::-1]), box_share(-30, -50, 120, 20)),
                  (polygon(box(160, -50, -150, 20)), box_share(160, -50, 210, 20)),
                  (polygon(cap), box_share(-180, -90, 180, -60)),
                  (polygon(box(-180, -90, 180, 90), box(-20, -30, 40, 30), box(100, 10, 120, 50)),
                   1 - box_share(-20, -30, 40, 30) - box_share(100, 10, 120, 50))]
        for i, (shape, share) in enumerate(cases):
            for k, turn in enumerate(TURNS):
                with self.subTest(shape=shape, turn=turn):
                    self.draw(shape, "--projection", PROJECTIONS[(i + k) % 3], *turn)
                    self.assertAlmostEqual(self.land().mean(), share, delta=0.0015)
                    self.assert_no_streaks("land")

    def test_only_a_plain_crossing_goes_the_short_way(self):
        island = [[172, 0], [178, 0], [-176, 0], [-176, 20], [178, 20], [172, 20], [172, 0]]
        barrel = [[-170, 0], [170, 0], [175, 0], [175, 30], [170, 30], [-170, 30], [-170, 0]]
        for rings, share, crosses in [
                ([island], box_share(172, 0, 184, 20), True),
                ([island[::-1]], box_share(172, 0, 184, 20), True),
                ([barrel], box_share(-170, 0, 175, 30), False),
                ([box(-170, -40, 170, 40), box(-160, -9, 160, 9)[::-1]],
                 box_share(-170, -40, 170, 40) - box_share(-160, -9, 160, 9), False),
                ([box(150, -40, -150, 40), box(170, -9, -170, 9)[::-1]],
                 box_share(150, -40, 210, 40) - box_share(170, -9, 190, 9), True)]:
            with self.subTest(rings):
                self.draw(polygon(*rings))
                self.assertAlmostEqual(self.land().mean(), share, delta=0.0015)
                notices = self.run_program("map", "-", "again.svg",
                                           stdin=json.dumps(polygon(*rings)).encode()).stderr
                self.assertEqual("180 degree" in notices, crosses)

    def test_shapes_are_in_their_places(self):
        places = {"type": "MultiPoint", "coordinates": [[0, 90], [0, 0, 120], [90, 0]]}
        features = [{"type": "Feature", "properties": {"name": "</svg>&"}, "geometry": geometry}
                    for geometry in [polygon(box(0, 0, 90, 90)), None, polygon(),
                                     {"type": "GeometryCollection", "geometries": [places]}]]
        self.draw({"type": "FeatureCollection", "features": features})
        land = self.land()
        np.testing.assert_allclose([land[250, 250], land[150, 250], land[350, 350]], [1, 0, 0])
        circles = [(float(each.get("cx")), float(each.get("cy")))
                   for each in ElementTree.parse("out.svg").iter() if each.get("cx")]
        self.assertEqual(circles, [(500, 500), (500, 1000), (1000, 500)])
        self.draw({"type": "Point", "coordinates": [40, 25]}, "--yaw", 40, "--pitch", -65)
        self.assertIn('cx="500.00" cy="500.00"', (self.folder / "out.svg").read_text())

    def test_a_line_follows_its_parallel_and_breaks_at_each_cut(self):
        self.draw({"type": "LineString", "coordinates": [[-135, -30], [0, -30], [135, -30]]})
        runs = list(self.paths("line"))
        self.assertEqual(len(runs), 4)
        middles = np.vstack([(run[1:] + run[:-1]) / 2 for run in runs])
        text = "\n".join(f"{x} {y}" for x, y in middles)
        lines = self.run_program("project", "--inverse", stdin=text.encode()).stdout.splitlines()
        np.testing.assert_allclose([float(line.split()[1]) for line in lines], -30, atol=0.03)

    def test_graticule_ellipses_and_tiles(self):
        for turn in TURNS:
            self.run_program("map", "out.svg", "--graticule", 30, "--tissot", *turn)
            self.assert_no_streaks("graticule")
            self.assert_no_streaks("tissot")
            areas = [np.cross(run[:-1], run[1:]).sum() / 2 for run in self.paths("tissot")]
            self.assertAlmostEqual(sum(areas) / 96 / np.radians(3) ** 2, 1, delta=0.01)
        self.draw(polygon(box(-30, -50, 120, 20)), "--tile", 2)
        land = self.land()
        np.testing.assert_allclose(land[:200, 200:], land[199::-1, 199::-1], atol=0.1)
        np.testing.assert_allclose(land[200:, 200:], land[:200, :200], atol=0.1)

    @harness.needs_real_data
    def test_the_real_world(self):
        path = harness.REAL_DATA / "earth/ne_110m_land.geojson"
        share = 0
        for feature in json.loads(path.read_text())["features"]:
            outline, *holes = feature["geometry"]["coordinates"]
            share += ring_share(outline) - sum(map(ring_share, holes))
        for name in PROJECTIONS:
            for turn in TURNS[::-1]:
                self.run_program("map", path, "out.svg", "--graticule=0", "--projection", name,
                                 *turn)
                self.assertAlmostEqual(self.land().mean(), share, delta=0.001)
                self.assert_no_streaks("land")
            self.assertEqual(self.land()[::399, ::399].min(), 1)  # Antarctica
        print(f"land is {share:.4f} of the sphere, and {self.land().mean():.4f} of the square")

    def test_bad_input_leaves_the_old_map(self):
        (self.folder / "out.svg").write_text("old")
        for text, word in [
                ("", "JSON"), ('{"type":\n"Point",', "line 2"), ("[]", "type"),
                ("[" * 9999, "JSON"),
                ('{"type": "Topology"}', "Topology"), ('{"type": "Polygon"}', "coordinates"),
                ('{"type": "Polygon", "coordinates": [[1, 2]]}', "position"),
                ('{"type": "Point", "coordinates": [500000, 4649776]}', "EPSG:4326")]:
            (self.folder / "in.json").write_text(text)
            self.assert_refused(1, ["in.json", word], "map", "in.json", "out.svg")
        self.assert_refused(1, ["gone.json"], "map", "gone.json", "out.svg")
        self.assert_refused(2, [".svg"], "map", "in.json")
        self.assert_refused(2, ["also an input"], "map", "out.svg", "out.svg")
        self.assert_refused(2, ["--graticule"], "map", "out.svg", "--graticule", 1e-9)
        self.assertEqual((self.folder / "out.svg").read_text(), "old")
        with_mark = b'\xef\xbb\xbf{"type": "Point", "coordinates": [0, 90]}'
        self.assertIn(b"<circle", self.run_program("map", "-", "-", stdin=with_mark).stdout)


if __name__ == "__main__":
    unittest.main()
