import { assert, assertClose } from "../assert.ts";
import { exec, needs, tempFolder, works } from "../tools.ts";
import { load, measure } from "./models.ts";

const SCENE = `
import bpy
bpy.ops.wm.read_factory_settings(use_empty=True)
bpy.ops.mesh.primitive_cube_add(size=1)
bpy.context.object.name = "borrowed"
bpy.ops.wm.save_as_mainfile(filepath="library.blend")

bpy.ops.wm.read_factory_settings(use_empty=True)
with bpy.data.libraries.load("library.blend", link=True) as (_, linked):
    linked.objects = ["borrowed"]
override = linked.objects[0].override_create()
override.data = override.data.override_create()
fur = bpy.data.objects.new("fur", bpy.data.hair_curves.new("fur"))
tree = bpy.data.node_groups.new("cube", "GeometryNodeTree")
if hasattr(tree, "interface"):
    tree.interface.new_socket("out", in_out="OUTPUT", socket_type="NodeSocketGeometry")
else:
    tree.outputs.new("NodeSocketGeometry", "out")
cube, output = (tree.nodes.new(kind) for kind in ("GeometryNodeMeshCube", "NodeGroupOutput"))
tree.links.new(cube.outputs[0], output.inputs[0])
fur.modifiers.new("cube", "NODES").node_group = tree
for node in (override, fur):
    bpy.context.collection.objects.link(node)
bpy.ops.wm.save_as_mainfile(filepath="scene.blend")
`;

Deno.test(
  "Blender works out library overrides, and meshes made on hair",
  needs(works("blender")),
  async () => {
    await using folder = await tempFolder();
    const script = SCENE.replace(
      /"(\w+\.blend)"/g,
      (_, name) => JSON.stringify(`${folder.path}/${name}`),
    );
    const { code, stderr } = await exec("blender", [
      ..."-b --factory-startup --python-exit-code 1 --python-expr".split(" "),
      script,
    ]);
    assert.equal(code, 0, stderr);
    const { parts } = await load(`${folder.path}/scene.blend`);
    assert.deepEqual(parts.map(({ name }) => name), ["borrowed", "fur"]);
    for (const part of parts) {
      assertClose(
        measure(part).box,
        [-0.5, -0.5, -0.5, 0.5, 0.5, 0.5],
        1e-6,
      );
    }
  },
);
