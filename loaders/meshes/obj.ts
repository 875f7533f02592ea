import type { THREE } from "../../deps.ts";
import { messageOf } from "../errors.ts";
import { triangleBudget } from "../scene.ts";
import { decodeText } from "../text.ts";
import { importObj } from "./deps.ts";
import { namedTexture, nodesOf, runReader } from "./from_three.ts";
import type { MeshContext, MeshNode } from "./mesh_file.ts";

async function materialText(libraries: string[], { read, warn }: MeshContext): Promise<string> {
  const texts = [];
  for (const library of read ? new Set(libraries) : []) {
    try {
      texts.push(decodeText(await read!(library), () => {}).replaceAll("\t", " "));
    } catch (error) {
      warn(`The materials of "${library}" are left out. ${messageOf(error)}`);
    }
  }
  return texts.join("\n");
}

function countTriangles(text: string): number {
  let triangles = 0;
  for (const [face] of text.matchAll(/^[ \t]*f[ \t].*/gm)) {
    triangles += face.trim().split(/\s+/).length - 3;
  }
  return triangles;
}

/** A Wavefront OBJ file, with the materials of the MTL files that it names. */
export async function readObj(bytes: Uint8Array, context: MeshContext): Promise<MeshNode[]> {
  const [{ OBJLoader }, { MTLLoader }] = await importObj();
  // One stray edge or point would make three.js take all of its object's faces for such.
  const text = decodeText(bytes, () => {}).replace(/^[ \t]*[lp][ \t].*/gm, "");
  triangleBudget()(countTriangles(text));
  const group = runReader("OBJ", context, () => new OBJLoader().parse(text));
  const library = new MTLLoader().parse(
    await materialText(group.materialLibraries ?? [], context),
    "",
  );
  library.loadTexture = namedTexture;
  // Blender writes a grey called "None" where there is no material.
  const authored = ({ name }: THREE.Material): THREE.Material | undefined =>
    Object.hasOwn(library.materialsInfo, name) && name !== "None"
      ? library.create(name)
      : undefined;
  return nodesOf(group, context, authored);
}
