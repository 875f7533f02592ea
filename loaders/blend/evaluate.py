"""Run by Blender: writes the open scene to standard output as a .blend of plain meshes.

Modifiers, constraints, instances and linked data are all worked out. The user's file is not saved.
"""

import os
import sys
import tempfile

import bpy

SOLIDS = {"MESH", "CURVE", "SURFACE", "FONT", "META"}
# Geometry Nodes can make meshes of these too.
SOLIDS |= {"CURVES", "POINTCLOUD", "VOLUME", "GREASEPENCIL"}


def answer(kind, data):
    sys.stdout.flush()
    sys.stdout.buffer.write(b"\nCORTEX %s %d\n" % (kind, len(data)) + data)
    sys.stdout.buffer.flush()


def check_file():
    if bpy.data.version[:2] > bpy.app.version[:2]:
        saved, own = (".".join(map(str, v[:2])) for v in (bpy.data.version, bpy.app.version))
        raise RuntimeError(f"it is version {own}, and the file is from {saved}")
    for kind in ("objects", "meshes", "curves", "armatures", "collections", "node_groups"):
        for block in getattr(bpy.data, kind):
            if block.library and getattr(block, "type", "") != "SHADER":
                path = block.library.filepath
                if not os.path.exists(bpy.path.abspath(path)):
                    raise RuntimeError(f"the linked library {path} is missing")
                if getattr(block, "is_missing", False):
                    raise RuntimeError(f'the linked library {path} has no "{block.name}"')


def reveal(scene):
    """Blender does not evaluate what is hidden."""
    for node in list(scene.objects):
        node.hide_viewport = False
        if node.name not in scene.collection.objects:
            scene.collection.objects.link(node)


def data_of(node, depsgraph):
    if node.type == "LIGHT":
        return node.original.data
    if node.type != "MESH":
        return None
    whole = node.original.evaluated_get(depsgraph)
    if whole.data == node.data:
        mesh = bpy.data.meshes.new_from_object(
            whole, preserve_all_data_layers=True, depsgraph=depsgraph
        )
    else:
        mesh = node.data.copy()  # Made by a curve, a text or geometry nodes.
    for i, slot in enumerate(list(node.material_slots)[: len(mesh.materials)]):
        mesh.materials[i] = slot.material and slot.material.original
    return mesh if mesh.polygons else None


def copy_properties(source, target):
    for key in source.keys():
        try:
            target[key] = source[key]
        except (TypeError, KeyError):
            pass  # An add-on's own kind of data.


def flatten():
    """A plain object for each that Blender shows, with the source of its name and properties."""
    depsgraph = bpy.context.evaluated_depsgraph_get()
    found = []
    for instance in depsgraph.object_instances:
        node = instance.object
        owner = instance.parent.original if instance.is_instance else None
        # A curve or a text shows as an instance of a mesh, which takes its place.
        if owner == node.original and owner.type != "MESH":
            owner = None
        elif node.type in SOLIDS - {"MESH"}:
            continue
        data = data_of(node, depsgraph)
        path = tuple(instance.persistent_id[1:]) if owner else ()
        found.append((owner, path, node.original, data, instance.matrix_world.copy()))

    made, names = {}, {}
    copies = []
    for owner, path, source, data, matrix in sorted(found, key=lambda each: each[0] is not None):
        name = source.name
        while name in names:
            names[source.name] += 1
            name = f"{source.name}.{names[source.name]:03}"
        names[name] = 0
        copy = bpy.data.objects.new("copy", data)
        if source.type == "MESH":
            copy_properties(source.data, copy)
        copy_properties(source, copy)
        columns = [value for column in matrix.transposed() for value in column]
        copy["cortex evaluated"] = {"name": name, "matrix": columns}
        made.setdefault((owner, path, source), copy)
        copies.append((copy, owner, path, source))
    for copy, owner, path, source in copies:
        copy.parent = made.get((owner, path, source.parent)) or made.get((None, (), owner))
    return {copy for copy, *_ in copies}


def main():
    check_file()
    if bpy.data.libraries:
        bpy.ops.object.make_local(type="ALL")
    reveal(bpy.context.scene)
    if sys.argv[-1] == "--rest":
        for armature in bpy.data.armatures:
            armature.pose_position = "REST"
    # Otherwise a simulation that was saved part way would move its objects.
    if bpy.context.scene.rigidbody_world:
        bpy.context.scene.rigidbody_world.enabled = False
    blocks = flatten() | {image for image in bpy.data.images if image.packed_file}
    with tempfile.TemporaryDirectory() as folder:
        path = os.path.join(folder, "evaluated.blend")
        bpy.data.libraries.write(path, blocks, path_remap="NONE")
        with open(path, "rb") as file:
            answer(b"FILE", file.read())


try:
    main()
except Exception as error:
    answer(b"FAULT", str(error).encode())
