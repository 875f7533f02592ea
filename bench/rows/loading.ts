// Whether loading is linear: ten hands in one file against one hand.

import { loadCreature } from "../../mod.ts";
import { median, type Row } from "../row.ts";

const HAND = `${import.meta.dirname}/../../fixtures/hand`;

/** Saves the open hand, and then ten side by side, each with its own meshes and names. */
const MULTIPLY = `
import bpy, re, sys
folder = sys.argv[-1]
def save(name):
    bpy.ops.export_scene.gltf(filepath=f"{folder}/{name}.glb", export_extras=True)
    bpy.data.libraries.write(f"{folder}/{name}.blend", {bpy.context.scene}, compress=True)
save("1")
hand = list(bpy.context.scene.objects)
parts = "|".join(re.escape(node.name) for node in hand if node.type == "MESH")
for n in range(1, 10):
    copies = {node: node.copy() for node in hand}
    for node, copy in copies.items():
        copy.name = f"{node.name}.{n:03}"
        copy.data = node.data and node.data.copy()
        copy.parent = copies.get(node.parent)
        copy.location.x += 0 if node.parent else 10 * n
        for key in {"part", "against", "joint"} & set(node.keys()):
            copy[key] = re.sub(f'(?<![^"])({parts})(?![^"])', rf"\\1.{n:03}", node[key])
        bpy.context.collection.objects.link(copy)
save("10")
`;

async function multiplyHand(folder: string): Promise<void> {
  for await (const { name } of Deno.readDir(HAND)) {
    if (name.endsWith(".png")) await Deno.copyFile(`${HAND}/${name}`, `${folder}/${name}`);
  }
  const script = ["--python-exit-code", "1", "--python-expr", MULTIPLY, "--", folder];
  const args = ["--background", "--factory-startup", `${HAND}/hand.blend`, ...script];
  const { success, stderr } = await new Deno.Command("blender", { args, stdin: "null" }).output();
  if (!success) {
    throw new Error(`Blender could not copy the hand: ${new TextDecoder().decode(stderr)}`);
  }
}

async function compare(folder: string, format: string): Promise<Row> {
  const times: number[][] = [[], []];
  const feelers = [0, 0];
  for (let round = 0; round < 10; round++) {
    for (const [i, hands] of [1, 10].entries()) {
      const start = performance.now();
      const { parts } = await loadCreature(`${folder}/${hands}.${format}`);
      if (round > 0) times[i].push(performance.now() - start);
      feelers[i] = parts.reduce((sum, { skin }) => sum + (skin?.lengths.length ?? 0), 0);
    }
  }
  const [one, ten] = times.map(median);
  return {
    work: `Loading ten hands ÷ one hand, .${format}`,
    detail: `${ten.toFixed(0)} ms for ${feelers[1]} feelers, ${one.toFixed(0)} ms for ${
      feelers[0]
    }`,
    value: ten / one,
    unit: "×",
    atMost: 12,
  };
}

/** It needs Blender, to make the files. */
export default async function loading(): Promise<Row[]> {
  const folder = await Deno.makeTempDir({ prefix: "cortex-" });
  try {
    await multiplyHand(folder);
    return [await compare(folder, "glb"), await compare(folder, "blend")];
  } catch (error) {
    if (!(error instanceof Deno.errors.NotFound && error.message.includes("blender"))) throw error;
    console.warn("Loading is not measured: there is no `blender` on the PATH.");
    return [];
  } finally {
    await Deno.remove(folder, { recursive: true });
  }
}
