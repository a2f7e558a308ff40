"""Imports a glTF file into Blender, and writes its bones and its actions' last frames as JSON.

blender -b --factory-startup --python blender_import.py -- IN.glb OUT.json
"""

import json
import sys

import bpy
import numpy

# Debian's Blender 3.4 predates its numpy, which dropped this alias.
numpy.__dict__.setdefault("bool", bool)

source, target = sys.argv[sys.argv.index("--") + 1 :]
bpy.ops.wm.read_factory_settings(use_empty=True)
bpy.context.scene.render.fps = 30
bpy.ops.import_scene.gltf(filepath=source)
(rig,) = (o for o in bpy.data.objects if o.type == "ARMATURE")
ends = {track.name: int(track.strips[0].action.frame_range[1]) for track in rig.animation_data.nla_tracks}
with open(target, "w", encoding="utf-8") as out:
    json.dump({"Bones": sorted(bone.name for bone in rig.data.bones), "Ends": ends}, out)
