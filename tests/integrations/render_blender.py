"""Run by Blender. Renders the whole sphere and a lit ball for each file named after "--".

A name that starts with "equirect" goes through Blender's own Environment Texture.
"""
import json
import math
import os
import sys

import bpy
import numpy

add_on, *names = sys.argv[sys.argv.index("--") + 1:]
bpy.ops.preferences.addon_install(filepath=add_on)
bpy.ops.preferences.addon_enable(module="quincunx_world")

scene = bpy.context.scene
for each in list(bpy.data.objects):
    if each != scene.camera:
        bpy.data.objects.remove(each)
bpy.ops.mesh.primitive_uv_sphere_add(location=(0, 3, 0))
ball = bpy.context.object
scene.camera.location, scene.camera.rotation_euler = (0, 0, 0), (math.pi / 2, 0, 0)
scene.camera.data.cycles.panorama_type = "EQUIRECTANGULAR"
scene.render.engine = "CYCLES"
scene.render.image_settings.file_format = "OPEN_EXR"
scene.cycles.use_denoising = scene.cycles.use_adaptive_sampling = False
scene.cycles.filter_width = 0.01


def render(name, width, height, samples):
    scene.render.resolution_x, scene.render.resolution_y = width, height
    scene.cycles.samples = samples
    scene.render.filepath = f"//{name}.exr"
    bpy.ops.render.render(write_still=True)
    pixels = bpy.data.images.load(scene.render.filepath).pixels[:]
    numpy.save(name, numpy.reshape(pixels, (height, width, 4))[::-1, :, :3])


def use_equirect(name):
    scene.world = bpy.data.worlds.new(name)
    scene.world.use_nodes = True
    tree = scene.world.node_tree
    texture = tree.nodes.new("ShaderNodeTexEnvironment")
    texture.image = bpy.data.images.load(f"//{name}")
    tree.links.new(texture.outputs[0], tree.nodes["Background"].inputs[0])


bpy.ops.wm.save_as_mainfile(filepath=os.path.abspath("scene.blend"))
errors = {}
for name in names:
    try:
        if name.startswith("equirect"):
            use_equirect(name)
        else:
            bpy.ops.import_scene.quincunx_world(filepath=f"//{name}")
    except RuntimeError as error:
        errors[name] = str(error)
        continue
    ball.hide_render = "sunny" not in name
    scene.camera.data.type = "PANO" if ball.hide_render else "PERSP"
    render(name, *((128, 64, 1) if ball.hide_render else (24, 24, 128)))
with open("errors.json", "w") as file:
    json.dump(errors, file)
