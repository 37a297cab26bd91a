"""A panorama whose colour is its direction, so that any pixel of a view says where it looks."""
import numpy
from PIL import Image

import harness


def unit(vectors):
    return vectors / numpy.linalg.norm(vectors, axis=-1, keepdims=True)


def read_directions(path):
    return numpy.asarray(Image.open(path).convert("RGB"), float) / 127.5 - 1


def view_rays(shape, fov, yaw=0.0, pitch=0.0):
    """Each pixel's direction, in a view that is `fov` degrees wide."""
    height, width = shape[:2]
    row, column = numpy.mgrid[:height, :width] + 0.5
    yaw, pitch, fov = numpy.radians([yaw, pitch, fov])
    right = numpy.array([numpy.cos(yaw), 0, numpy.sin(yaw)])
    ahead = numpy.array([numpy.sin(yaw), numpy.tan(pitch), -numpy.cos(yaw)]) * numpy.cos(pitch)
    across = numpy.multiply.outer(2 * column - width, right) \
        + numpy.multiply.outer(height - 2 * row, numpy.cross(right, ahead))
    return unit(ahead + across * numpy.tan(fov / 2) / width)


def reflect_in_ball(rays, centre):
    """The rays after a mirror ball of radius 1, and each one's distance from its centre."""
    along = rays @ centre
    miss = numpy.sqrt(numpy.maximum(numpy.dot(centre, centre) - along ** 2, 0))
    normal = rays * (along - numpy.sqrt(numpy.maximum(1 - miss ** 2, 0)))[..., None] - centre
    return rays - 2 * (rays * normal).sum(axis=-1, keepdims=True) * normal, miss


class CompassTest(harness.ProgramTest):
    def make_square(self, name):
        lat, lon = numpy.radians(numpy.mgrid[89.5:-90:-1, -179.5:180:1])
        colours = numpy.dstack([numpy.cos(lat) * numpy.sin(lon), numpy.sin(lat),
                                -numpy.cos(lat) * numpy.cos(lon)])
        Image.fromarray((127.5 * colours + 128).astype(numpy.uint8)).save("compass.png")
        self.run_program("convert", "compass.png", name, "--size", 256, "--format", "png")

    def assert_directions(self, shown, expected, steps=2):
        """Allows so many 8-bit steps, each of which is under half a degree."""
        self.assertLess(abs(shown - expected).max(), steps / 127.5)
