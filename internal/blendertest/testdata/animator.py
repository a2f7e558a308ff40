"""Does in Blender what an animator does: import, edit, export.

blender -b --factory-startup --python animator.py -- JOBS.json
"""

import json
import math
import sys

import bpy
import numpy
from mathutils import Quaternion

# Debian's Blender 3.4 predates its numpy, which dropped this alias.
numpy.__dict__.setdefault("bool", bool)


def armature():
    return next(o for o in bpy.data.objects if o.type == "ARMATURE")


def select(*objects):
    bpy.ops.object.select_all(action="DESELECT")
    for each in objects:
        each.select_set(True)
    bpy.context.view_layer.objects.active = objects[0]


def turn_bone(job):
    """Turns a bone about its own length, on top of its motion, over a range of frames."""
    scene, bone = bpy.context.scene, armature().pose.bones[job["Bone"]]
    curves = armature().animation_data.action.fcurves
    end = round(armature().animation_data.action.frame_range[1])
    before = []
    for frame in range(end + 1):
        scene.frame_set(frame)
        before.append(bone.rotation_quaternion.copy())
    for curve in [c for c in curves if c.data_path == bone.path_from_id("rotation_quaternion")]:
        curves.remove(curve)
    for frame, rotation in enumerate(before):
        degrees = job["Degrees"] if job["First"] <= frame <= job["Last"] else 0
        bone.rotation_quaternion = rotation @ Quaternion((0, 1, 0), math.radians(degrees))
        bone.keyframe_insert("rotation_quaternion", frame=frame)


def new_action(job):
    """Makes a clip from nothing, with keys on frames 0 and Last."""
    rig = armature()
    rig.animation_data_create().action = bpy.data.actions.new("nod")
    bone = rig.pose.bones[job["Bone"]]
    for frame, degrees in ((0, 0), (job["Last"], job["Degrees"])):
        bone.rotation_quaternion = Quaternion((1, 0, 0), math.radians(degrees))
        bone.keyframe_insert("rotation_quaternion", frame=frame)


def shrink(job):
    armature().scale = (0.01, 0.01, 0.01)


def move(job):
    armature().location = (3, -2, 1)
    armature().rotation_quaternion = Quaternion((1, 2, 3), 0.7)


def rename(job):
    """The new names also reverse the order of siblings."""
    bones = list(armature().data.bones)
    for number, bone in enumerate(bones):
        bone.name = f"Bone.{len(bones) - number:03}"


def add_control(job):
    select(armature())
    bpy.ops.object.mode_set(mode="EDIT")
    bone = armature().data.edit_bones.new("IK target")
    bone.head, bone.tail = (5, 5, 5), (5, 5, 9)
    bpy.ops.object.mode_set(mode="OBJECT")


def delete_meshes(job):
    for mesh in [o for o in bpy.data.objects if o.type == "MESH"]:
        bpy.data.objects.remove(mesh)


EDITS = {edit.__name__: edit for edit in (turn_bone, new_action, shrink, move, rename, add_control, delete_meshes)}

with open(sys.argv[-1], encoding="utf-8") as file:
    jobs = json.load(file)
for job in jobs:
    bpy.ops.wm.read_factory_settings(use_empty=True)
    bpy.context.scene.render.fps = job["FPS"]
    bpy.ops.import_scene.gltf(filepath=job["In"], **(job["Import"] or {}))
    for name in job["Edits"] or []:
        EDITS[name](job)
    bpy.context.view_layer.update()
    bpy.ops.export_scene.gltf(filepath=job["Out"], **(job["Export"] or {}))
