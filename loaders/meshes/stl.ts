import { THREE } from "../../deps.ts";
import { PLAIN_MATERIAL } from "../../model/scene/mesh.ts";
import { damaged } from "../errors.ts";
import { triangleBudget } from "../scene.ts";
import { decodeText } from "../text.ts";
import { importStl } from "./deps.ts";
import { pieceOf, runReader } from "./from_three.ts";
import type { MeshContext, MeshNode } from "./mesh_file.ts";

const HEADER_BYTES = 84, TRIANGLE_BYTES = 50;

/** The file as three.js can tell it: binary to the byte, or ASCII that begins with "solid". */
function normalized(bytes: Uint8Array): Uint8Array<ArrayBuffer> {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const triangles = bytes.length < HEADER_BYTES ? Infinity : view.getUint32(80, true);
  const size = HEADER_BYTES + TRIANGLE_BYTES * triangles;
  // Binary files may begin with "solid" too. But text in the count's place claims gigabytes.
  const start = decodeText(bytes.subarray(0, 1024), () => {});
  if (size === bytes.length || size < bytes.length && !/^\s*solid[^]*facet/i.test(start)) {
    triangleBudget()(triangles);
    return bytes.slice(0, size);
  }
  if (!/^\s*solid[^]*facet/i.test(start)) throw damaged("STL", "it is shorter than it says");
  const text = decodeText(bytes, () => {}).trimStart().toLowerCase();
  if (!text.includes("endsolid")) throw damaged("STL", 'it does not end in "endsolid"');
  return new TextEncoder().encode(text.padEnd(HEADER_BYTES));
}

/** A binary or ASCII STL file. It is shaded flat, since its stored normals are often wrong. */
export async function readStl(bytes: Uint8Array, context: MeshContext): Promise<MeshNode[]> {
  const { STLLoader } = await importStl();
  const { buffer } = normalized(bytes);
  const geometry = runReader("STL", context, () => new STLLoader().parse(buffer));
  if (geometry.attributes.position.count === 0) return [];
  geometry.deleteAttribute("normal").deleteAttribute("color");
  return [{ matrix: new THREE.Matrix4(), pieces: [pieceOf(geometry, PLAIN_MATERIAL)] }];
}
