"""A quincunx square as Blender's world. MIT licence.

Install this file as an add-on, and choose File > Import > Quincunx Square as World. The world is
made of ordinary nodes, so the saved scene renders without the add-on.
"""
from __future__ import annotations

import math
import os
import re
import struct
from typing import Any, Callable, Union

import bpy
from bpy_extras.io_utils import ImportHelper
from mathutils import Matrix

bl_info = {
    "name": "Quincunx square as world",
    "description": "Lights a scene with the whole sphere in one seamless, equal-area square",
    "blender": (3, 4, 0),
    "location": "File > Import",
    "category": "Import-Export",
}

MAP_GROUP = "Quincunx Map"
NAMESPACE = "urn:x-quincunx:1"

Operand = Union["Value", float]


class Group:
    """A node group that is being built, from a vector to one result."""

    def __init__(self, name: str, result: str, result_type: str) -> None:
        self.tree = bpy.data.node_groups.new(name, "ShaderNodeTree")
        for socket, kind, side in [("Vector", "NodeSocketVector", "INPUT"),
                                   (result, result_type, "OUTPUT")]:
            if hasattr(self.tree, "interface"):  # from Blender 4
                self.tree.interface.new_socket(socket, in_out=side, socket_type=kind)
            else:
                getattr(self.tree, f"{side.lower()}s").new(kind, socket)
        self.vector = self.add("NodeGroupInput")[0]

    def add(self, kind: str, *inputs: Any, **settings: Any) -> Any:
        """Returns the new node's outputs."""
        column, row = divmod(len(self.tree.nodes), 8)
        node = self.tree.nodes.new(kind)
        node.location = (200 * column, -200 * row)
        for name, setting in settings.items():
            setattr(node, name, setting)
        for socket, given in zip((each for each in node.inputs if each.enabled), inputs):
            source = given.socket if isinstance(given, Value) else given
            if isinstance(source, bpy.types.NodeSocket):
                self.tree.links.new(source, socket)
            else:
                socket.default_value = source
        return node.outputs

    def math(self, operation: str, *inputs: Operand) -> Value:
        return Value(self, self.add("ShaderNodeMath", *inputs, operation=operation)[0])

    def vector_math(self, operation: str, *inputs: Any) -> Any:
        outputs = self.add("ShaderNodeVectorMath", *inputs, operation=operation)
        return next(each for each in outputs if each.enabled)

    def split(self, vector: Any) -> list[Value]:
        return [Value(self, each) for each in self.add("ShaderNodeSeparateXYZ", vector)]

    def join(self, *parts: Operand) -> Any:
        return self.add("ShaderNodeCombineXYZ", *parts)[0]


def operator(name: str, reverse: bool = False) -> Callable[[Value, Operand], Value]:
    return lambda a, b: a.group.math(name, *((b, a) if reverse else (a, b)))


class Value:
    """A number in a group. Arithmetic on it adds nodes, and comparisons give 1 or 0."""

    def __init__(self, group: Group, socket: Any) -> None:
        self.group, self.socket = group, socket

    __add__ = __radd__ = operator("ADD")
    __mul__ = __rmul__ = operator("MULTIPLY")
    __sub__, __rsub__ = operator("SUBTRACT"), operator("SUBTRACT", reverse=True)
    __truediv__ = operator("DIVIDE")  # 0 / 0 is 0, as the map needs at each apex
    __lt__, __gt__ = operator("LESS_THAN"), operator("GREATER_THAN")
    min, max = operator("MINIMUM"), operator("MAXIMUM")

    def apply(self, function: str) -> Value:
        return self.group.math(function, self)

    def choose(self, yes: Operand, no: Operand) -> Value:
        return self.group.math("MULTIPLY_ADD", self, yes, (1 - self) * no)


def map_first_part(x: Value, y: Value, z: Value) -> tuple[Value, Value]:
    """Petroff's map where x >= y >= 0 and z >= 0, by the steps and names of quincunx.glsl."""
    slope, d, e = 0.292893219, 0.156212884, 0.161161156
    polar = slope * z > x
    equator = 1 - (slope * z > y)

    def pick(in_polar: Operand, in_middle: Operand, in_equator: Operand) -> Value:
        return polar.choose(in_polar, equator.choose(in_equator, in_middle))

    f, a, n = polar.choose(z, x), pick(x, z, y), equator.choose(z, y)
    versine = pick(0.0403170177, 0.718915362, 0.292893219)
    sine2 = versine * (2 - versine)
    reach = (a * a + n * n * sine2).apply("SQRT")
    area = pick(0.0395455026, 0.205833121, 0.540019539)
    t = 2 * (versine * n / (a + reach)).apply("ARCTANGENT") / area
    s = (reach * (reach + a * (1 - versine)) / ((1 + f) * sine2)).apply("SQRT")
    apex, foot_p, foot_q = 1 - polar, equator.choose(0.5, e), 0.5 * equator
    return apex + s * (foot_p - apex + t * (d - foot_p)), s * (foot_q + t * (d - foot_q))


def map_group() -> Any:
    """From a direction on OpenGL's axes to a point of the square, with v up as Blender has it."""
    if MAP_GROUP in bpy.data.node_groups:
        return bpy.data.node_groups[MAP_GROUP]
    group = Group(MAP_GROUP, "UV", "NodeSocketVector")
    unit = group.vector_math("NORMALIZE", group.vector)
    x, y, z = group.split(unit)
    east, up, south = group.split(group.vector_math("ABSOLUTE", unit))
    p, q = map_first_part(east.max(south), east.min(south), up)
    southern, swapped = y < 0, east > south
    p, q = southern.choose(1 - q, p), southern.choose(1 - p, q)
    u = 0.5 + (0.5 - (x < 0)) * swapped.choose(p, q)
    v = 0.5 + (0.5 - (z < 0)) * swapped.choose(q, p)
    group.add("NodeGroupOutput", group.join(u, v))
    return group.tree


def sky_group(image: Any, turn: Any, border: int) -> Any:
    """From a direction in the world to the square's colour, with no seam.

    Within half a texel of an edge, the filter also needs that edge's own texels in reverse order.
    """
    group = Group(f"Quincunx {image.name}", "Color", "NodeSocketColor")
    # The middle of an Environment Texture is +X, and its right is -Y.
    rows = turn @ Matrix([(0, -1, 0), (0, 0, 1), (-1, 0, 0)])
    stored = group.join(*(group.vector_math("DOT_PRODUCT", group.vector, row) for row in rows))
    u, v, _ = group.split(group.add("ShaderNodeGroup", stored, node_tree=map_group())[0])

    side = image.size[0] - 2 * border
    beyond_u, beyond_v = ((0.5 - side * each.min(1 - each)).max(0) for each in (u, v))
    u, v = ((border + (side * each).max(0.5).min(side - 0.5)) / image.size[0] for each in (u, v))

    def fetch(*point: Value) -> Any:
        return group.add("ShaderNodeTexImage", group.join(*point), image=image,
                         extension="EXTEND")[0]

    def mix(share: Value, first: Any, second: Any) -> Any:
        return group.add("ShaderNodeMixRGB", share, first, second)[0]

    group.add("NodeGroupOutput", mix(beyond_v, mix(beyond_u, fetch(u, v), fetch(u, 1 - v)),
                                     mix(beyond_u, fetch(1 - u, v), fetch(1 - u, 1 - v))))
    return group.tree


def read_tags(data: bytes) -> dict[str, str]:
    """From Radiance's header lines, OpenEXR's attributes, or XMP."""
    text = data.decode("latin-1")
    if text.startswith("#?"):
        return dict(re.findall(r"^(\w+)=(.*?)\s*$", text.split("\n\n")[0], re.MULTILINE))
    if text.startswith("v/1\x01"):
        tags, at = {}, 8
        while found := re.compile(r"([^\0]+)\0([^\0]+)\0(.{4})", re.DOTALL).match(text, at):
            at = found.end() + int.from_bytes(data[found.start(3):found.end()], "little")
            value = data[found.end():at]
            code = {("double", 8): "<d", ("int", 4): "<i"}.get((found[2], len(value)))
            tags[found[1]] = str(struct.unpack(code, value)[0]) if code else text[found.end():at]
        return tags
    if not (declared := re.search(rf"xmlns:([\w-]+)\s*=\s*[\"']{NAMESPACE}[\"']", text)):
        return {}
    return dict(re.findall(rf"[<\s]{declared[1]}:(\w+)\s*(?:=\s*[\"']|>)\s*([^\"'<\s]*)", text))


def placement(name: str, tags: dict[str, str], size: tuple[int, ...]) -> tuple[Any, int]:
    """The stored turn, on OpenGL's axes, and the border. A ValueError says what is wrong."""
    def number(key: str) -> float:
        if not re.fullmatch(r"[-+]?\d+(\.\d*)?(e[-+]?\d\d?)?", tags.get(key, "0")):
            raise ValueError(f"{name} has a {key} tag that is not a number. Convert it again.")
        return float(tags.get(key, 0))

    if size[0] == 0:
        raise ValueError(f"Blender cannot read {name}. Convert it to OpenEXR, HDR, PNG or JPEG.")
    if number("Version") > 1:
        raise ValueError(f"{name} is from a newer release of quincunx. Update this add-on.")
    border = int(number("BorderPixels"))
    if tags.get("Layout", "quincunx") != "quincunx" or not 0 <= 2 * border < size[0] == size[1]:
        raise ValueError(f'{name} is not a quincunx square. Make one with "quincunx convert".')
    yaw, pitch, roll = (math.radians(number(f"{key}Degrees")) for key in ("Yaw", "Pitch", "Roll"))
    turn = Matrix.Rotation(-yaw, 3, "Y") @ Matrix.Rotation(pitch, 3, "X")
    return turn @ Matrix.Rotation(-roll, 3, "Z"), border


def make_world(image: Any, turn: Any, border: int) -> Any:
    world = bpy.data.worlds.new(image.name)
    world.use_nodes = True
    nodes, links = world.node_tree.nodes, world.node_tree.links
    source, mapping, sky = (nodes.new(f"ShaderNode{kind}")
                            for kind in ("TexCoord", "Mapping", "Group"))
    sky.node_tree = sky_group(image, turn, border)
    for index, node in enumerate([sky, mapping, source]):
        node.location = (-220 * (index + 1), 300)
    background = next(node for node in nodes if node.type == "BACKGROUND")
    links.new(source.outputs["Generated"], mapping.inputs[0])
    links.new(mapping.outputs[0], sky.inputs[0])
    links.new(sky.outputs[0], background.inputs[0])
    if hasattr(world, "cycles"):
        # Cycles sizes its table of lights by Environment Textures alone, and could miss a sun.
        world.cycles.sampling_method = "MANUAL"
        world.cycles.sample_map_resolution = min(2 * image.size[0], 4096)
    return world


class ImportSquare(bpy.types.Operator, ImportHelper):  # type: ignore[misc]
    """Make a quincunx square the scene's background and light"""

    bl_idname = "import_scene.quincunx_world"
    bl_label = "Quincunx Square as World"
    bl_options = {"REGISTER", "UNDO"}

    def execute(self, context: Any) -> set[str]:
        name, image = os.path.basename(self.filepath), None
        try:
            with open(bpy.path.abspath(self.filepath), "rb") as file:
                tags = read_tags(file.read())
            image = bpy.data.images.load(self.filepath)
            turn, border = placement(name, tags if "Layout" in tags else {}, tuple(image.size))
        except (OSError, RuntimeError, ValueError) as error:
            if image:
                bpy.data.images.remove(image)
            self.report({"ERROR"}, str(error))
            return {"CANCELLED"}
        if "Layout" not in tags:
            self.report({"WARNING"}, f"{name} has no tags; taking it as a quincunx square.")
        if context.scene.world:
            context.scene.world.use_fake_user = True  # or saving would drop it
        context.scene.world = make_world(image, turn, border)
        return {"FINISHED"}


def add_to_menu(menu: Any, _context: Any) -> None:
    menu.layout.operator(ImportSquare.bl_idname)


def register() -> None:
    bpy.utils.register_class(ImportSquare)
    bpy.types.TOPBAR_MT_file_import.append(add_to_menu)


def unregister() -> None:
    bpy.types.TOPBAR_MT_file_import.remove(add_to_menu)
    bpy.utils.unregister_class(ImportSquare)
