// Turns what three.js's readers give into plain data.

import { THREE } from "../../deps.ts";
import { type Material, PLAIN_MATERIAL } from "../../model/scene/mesh.ts";
import { damaged, messageOf } from "../errors.ts";
import type { Piece } from "../scene.ts";
import type { MeshContext, MeshNode } from "./mesh_file.ts";
import { type Attribute, weld } from "./weld.ts";

/** Stands for a texture until the reader is done, since reading a file takes a promise. */
export function namedTexture(reference: string): THREE.Texture {
  return Object.assign(new THREE.Texture(), { name: reference });
}

/** Runs a reader of three.js, which writes its remarks to the console and throws no sentences. */
export function runReader<Result>(
  format: string,
  context: MeshContext,
  read: () => Result,
): Result {
  const { debug, warn, error } = console;
  const remarks: string[] = [];
  const remark = (...words: unknown[]): void => void remarks.push(words.join(" "));
  Object.assign(console, { debug: () => {}, warn: remark, error: remark });
  try {
    return read();
  } catch (thrown) {
    throw damaged(format, `it does not follow the format (${messageOf(thrown)})`);
  } finally {
    Object.assign(console, { debug, warn, error });
    if (remarks.length > 0) context.warn(remarks[0].replace(/^THREE\.\w+: /, "").slice(0, 200));
  }
}

async function materialOf(source: THREE.Material, context: MeshContext): Promise<Material> {
  const { color, emissive, map, opacity, side } = source as Partial<THREE.MeshPhongMaterial>;
  const image = map ? await context.texture?.(map.name) : undefined;
  const linear = (rgb?: THREE.Color): [number, number, number] =>
    rgb && Number.isFinite(rgb.r + rgb.g + rgb.b) ? [rgb.r, rgb.g, rgb.b] : [0, 0, 0];
  // Exporters disagree on which way transparency counts, and nobody means an invisible part.
  const shown = opacity && opacity > 0 ? Math.min(opacity, 1) : 1;
  return {
    ...PLAIN_MATERIAL,
    color: linear(color),
    emissive: linear(emissive),
    opacity: shown,
    alphaMode: shown < 1 ? "blend" : "opaque",
    doubleSided: side === THREE.DoubleSide,
    ...image && { texture: { image, wrap: ["repeat", "repeat"], nearest: false } },
  };
}

/** An attribute of some corners, padded with ones to `size`. Nothing, unless all have it. */
function cornerValues(
  attribute: THREE.BufferAttribute | THREE.InterleavedBufferAttribute | undefined,
  size: number,
  start: number,
  count: number,
): Float32Array | undefined {
  if (!attribute || attribute.count < start + count) return undefined;
  const { array, itemSize } = attribute;
  const values = new Float32Array(size * count).fill(1);
  for (let corner = 0; corner < count; corner++) {
    for (let i = 0; i < Math.min(size, itemSize); i++) {
      const value = array[itemSize * (start + corner) + i];
      if (!Number.isFinite(value)) return undefined;
      values[size * corner + i] = value;
    }
  }
  return values;
}

/** Corners `start` to `start + count` of a geometry without indices. */
export function pieceOf(
  { attributes }: THREE.BufferGeometry,
  material: Material,
  start = 0,
  count = attributes.position.count,
): Piece {
  const sizes = { position: 3, normal: 3, uv: 2, color: 4 };
  const found = new Map<string, Attribute>();
  for (const [name, size] of Object.entries(sizes)) {
    const values = cornerValues(attributes[name], size, start, count - count % 3);
    if (values) found.set(name, [values, size]);
  }
  if (!found.has("position")) throw damaged("mesh", "a vertex is missing or is not a number");
  const welded = weld([...found.values()]);
  const named = (name: string): Float32Array | undefined =>
    welded.attributes[[...found.keys()].indexOf(name)];
  return {
    positions: named("position")!,
    normals: named("normal"),
    colors: named("color"),
    // three.js counts v from the bottom of an image, and we from the top.
    uvs: named("uv")?.map((value, i) => i % 2 ? 1 - value : value),
    uvSets: [],
    indices: welded.indices,
    material,
  };
}

/** The meshes below `root`. `authored` gives the file's own material for one of theirs, if any. */
export async function nodesOf(
  root: THREE.Object3D,
  context: MeshContext,
  authored: (material: THREE.Material) => THREE.Material | undefined,
): Promise<MeshNode[]> {
  const meshes: THREE.Mesh[] = [];
  root.traverse((object) => {
    // A matrix that the reader has set may hold shear, which position and scale cannot.
    object.matrixAutoUpdate = object.matrix.equals(new THREE.Matrix4());
    if (object instanceof THREE.Mesh) meshes.push(object);
  });
  root.updateMatrixWorld(true);
  const nodes = [];
  for (const { geometry, material, matrixWorld } of meshes) {
    const all = { start: 0, count: geometry.attributes.position?.count ?? 0, materialIndex: 0 };
    const pieces = [];
    for (const group of Array.isArray(material) ? geometry.groups : [all]) {
      if (!(group.count >= 3)) continue;
      const used = [material].flat()[group.materialIndex ?? 0];
      const own = used && authored(used);
      const look = own ? await materialOf(own, context) : PLAIN_MATERIAL;
      pieces.push(pieceOf(geometry, look, group.start, group.count));
    }
    if (pieces.length > 0) nodes.push({ matrix: matrixWorld, pieces });
  }
  return nodes;
}
