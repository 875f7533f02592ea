// KHR_draco_mesh_compression. Each compressed primitive is given ordinary accessors.

import createDecoder from "npm:draco3d@1.5.9/draco_decoder_nodejs.js";
import type { GLTF } from "../../deps.ts";
import { instantiate } from "../wasm.ts";
import { binary } from "./draco_binary.js";
import { DRACO } from "./extensions.ts";
import { addAccessor, broken, type Container, entry, extension } from "./json.ts";

/** The extension's data on a primitive. */
interface Compressed {
  readonly bufferView: number;
  /** Draco's id of each attribute. */
  readonly attributes: Readonly<Record<string, number>>;
}

// What we use of the library, which has no types.

interface Mesh {
  num_faces(): number;
  num_points(): number;
}

interface Attribute {
  readonly ptr: number;
  num_components(): number;
}

interface Decoder {
  DecodeArrayToMesh(bytes: Uint8Array, length: number, mesh: Mesh): { ok(): boolean };
  GetAttributeByUniqueId(mesh: Mesh, id: number): Attribute;
  GetTrianglesUInt32Array(mesh: Mesh, size: number, pointer: number): boolean;
  GetAttributeDataArrayForAllPoints(...args: [Mesh, Attribute, number, number, number]): boolean;
}

interface Draco extends Record<`DT_${string}`, number> {
  readonly Decoder: new () => Decoder;
  readonly Mesh: new () => Mesh;
  readonly HEAPU8: Uint8Array;
  _malloc(size: number): number;
  _free(pointer: number): void;
  destroy(object: Mesh): void;
}

const [UNSIGNED_INT, TRIANGLES, STRIP] = [5125, 4, 5] as const;

/** Draco's name and the size of each of glTF's component types. */
const COMPONENTS: Readonly<Record<number, [`DT_${string}`, number]>> = {
  5120: ["DT_INT8", 1],
  5121: ["DT_UINT8", 1],
  5122: ["DT_INT16", 2],
  5123: ["DT_UINT16", 2],
  5125: ["DT_UINT32", 4],
  5126: ["DT_FLOAT32", 4],
};

const TYPES = ["SCALAR", "VEC2", "VEC3", "VEC4"] as const;

const unreadable = (): Error => broken("its Draco data cannot be unpacked");

/** Gives primitives their data. `spend` hears the size of each array first, and may refuse. */
export async function unpackDraco(
  file: Container,
  primitives: readonly GLTF.IMeshPrimitive[],
  spend: (bytes: number) => void,
): Promise<void> {
  const draco = await instantiate<Draco>(createDecoder, binary);
  const decoder = new draco.Decoder();

  function copyOut(size: number, write: (pointer: number) => boolean): Uint8Array {
    spend(size);
    const pointer = draco._malloc(size);
    if (!pointer || !write(pointer)) throw unreadable();
    const bytes = draco.HEAPU8.slice(pointer, pointer + size);
    draco._free(pointer);
    return bytes;
  }

  function addIndices(mesh: Mesh): number {
    const count = 3 * mesh.num_faces();
    const bytes = copyOut(4 * count, (at) => decoder.GetTrianglesUInt32Array(mesh, 4 * count, at));
    return addAccessor(file, { bytes, count, type: "SCALAR", componentType: UNSIGNED_INT });
  }

  function addAttribute(mesh: Mesh, id: number, stated: GLTF.IAccessor): number {
    const { componentType, normalized } = stated;
    const attribute = decoder.GetAttributeByUniqueId(mesh, id);
    const [count, width] = [mesh.num_points(), attribute.ptr && attribute.num_components()];
    if (!TYPES[width - 1] || !COMPONENTS[componentType]) throw unreadable();
    const [name, componentSize] = COMPONENTS[componentType];
    const size = count * width * componentSize;
    const bytes = copyOut(
      size,
      (at) => decoder.GetAttributeDataArrayForAllPoints(mesh, attribute, draco[name], size, at),
    );
    return addAccessor(file, { bytes, count, type: TYPES[width - 1], componentType, normalized });
  }

  for (const primitive of primitives) {
    const { mode = TRIANGLES } = primitive;
    if (mode !== TRIANGLES && mode !== STRIP) continue;
    const { bufferView, attributes } = extension<Compressed>(primitive, DRACO)!;
    const [packed, mesh] = [entry("buffer view", file.views, bufferView), new draco.Mesh()];
    if (!decoder.DecodeArrayToMesh(packed, packed.length, mesh).ok()) throw unreadable();
    for (const [name, id] of Object.entries(attributes)) {
      const stated = entry("accessor", file.json.accessors, primitive.attributes[name]);
      primitive.attributes[name] = addAttribute(mesh, id, stated);
    }
    primitive.indices = addIndices(mesh);
    primitive.mode = TRIANGLES;
    draco.destroy(mesh);
  }
}
