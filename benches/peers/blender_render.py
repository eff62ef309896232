"""Runs inside Blender: draws a glTF or STL file's Freestyle lines, or its ambient occlusion."""

import argparse
import math
import os
import sys

import bpy
import numpy
from mathutils import Vector


def z_up(text: str) -> Vector:
    x, y, z = map(float, text.split(","))
    return Vector((x, -z, y))


def flat_material(occluded: bool) -> bpy.types.Material:
    """White that needs no light, darkened by occlusion within half a metre if asked."""
    material = bpy.data.materials.new("flat")
    material.use_nodes = True
    nodes, links = material.node_tree.nodes, material.node_tree.links
    emission = nodes.new("ShaderNodeEmission")
    links.new(emission.outputs[0], nodes["Material Output"].inputs["Surface"])
    if occluded:
        occlusion = nodes.new("ShaderNodeAmbientOcclusion")
        occlusion.samples = 1
        occlusion.inputs["Distance"].default_value = 0.5
        links.new(occlusion.outputs["AO"], emission.inputs["Color"])
    return material


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("model")
    parser.add_argument("work", choices=["freestyle", "occlusion"])
    parser.add_argument("--eye", type=z_up, required=True)
    parser.add_argument("--target", type=z_up, required=True)
    parser.add_argument("--fov", type=float, required=True)
    parser.add_argument("--size", required=True)
    parser.add_argument("--up", choices=["y"], default="y")
    args = parser.parse_args(sys.argv[sys.argv.index("--") + 1 :])

    # Blender 3.4's importer uses an alias that NumPy has dropped.
    vars(numpy).setdefault("bool", bool)
    for thing in list(bpy.data.objects):
        bpy.data.objects.remove(thing)
    if args.model.endswith(".stl"):
        bpy.ops.import_mesh.stl(filepath=args.model, axis_forward="-Z", axis_up=args.up.upper())
    else:
        bpy.ops.import_scene.gltf(filepath=args.model)

    scene = bpy.context.scene
    scene.camera = bpy.data.objects.new("eye", bpy.data.cameras.new("eye"))
    scene.collection.objects.link(scene.camera)
    scene.camera.location = args.eye
    scene.camera.rotation_euler = (args.target - args.eye).to_track_quat("-Z", "Y").to_euler()
    scene.camera.data.sensor_fit = "VERTICAL"
    scene.camera.data.angle_y = math.radians(args.fov)

    occluded = args.work == "occlusion"
    scene.render.engine = "CYCLES"
    scene.cycles.samples = 16 if occluded else 1
    scene.cycles.max_bounces = 0
    scene.cycles.use_denoising = False
    scene.cycles.use_adaptive_sampling = False
    bpy.context.view_layer.material_override = flat_material(occluded)
    bpy.data.materials["flat"].cycles.sample_as_light = False
    scene.render.use_freestyle = not occluded
    scene.render.resolution_x, scene.render.resolution_y = map(int, args.size.split("x"))
    scene.render.filepath = os.path.abspath("theirs.png")
    bpy.ops.render.render(write_still=True)


main()
