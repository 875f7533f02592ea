// Opens a .glb or .gltf: its JSON, and the bytes of its buffer views.

import { Buffer } from "node:buffer";
import { type GLTF, importMeshopt } from "../../deps.ts";
import * as check from "../../model/check.ts";
import { budget, LIMITS } from "../../model/limits.ts";
import { awaitAt, messageOf, startsWith } from "../errors.ts";
import { readReference } from "../references.ts";
import type { LoadContext } from "../scene.ts";
import { decodeText } from "../text.ts";
import { checkExtensions, DRACO } from "./extensions.ts";
import { expandInstances } from "./instances.ts";
import { broken, type Container, entry, extension } from "./json.ts";
import { namePointers } from "./pointers.ts";
import { dequantize } from "./quantization.ts";

interface MeshoptView extends GLTF.IBufferView {
  readonly count: number;
  readonly mode: string;
  readonly filter?: string;
}

interface MeshoptDecoder {
  readonly ready: Promise<void>;
  decodeGltfBuffer(...args: [Uint8Array, number, number, Uint8Array, string, string?]): void;
}

function parseJson(bytes: Uint8Array): GLTF.IGLTF {
  const text = decodeText(bytes, () => {
    throw new Error("The text of this glTF file is not Unicode. Save it as UTF-8.");
  });
  let json;
  try {
    json = JSON.parse(text);
  } catch (error) {
    throw broken(`its JSON is malformed (${messageOf(error).replace(/\s+/g, " ")})`);
  }
  if (!/^2(\.|$)/.test(json?.asset?.version)) {
    throw check.invalid(
      "The version of a glTF file",
      "2.x (export it again)",
      json?.asset?.version,
    );
  }
  return json;
}

function splitGlb(bytes: Uint8Array): Uint8Array[] {
  const file = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  if (file.length < 20 || file.readUInt32LE(8) > file.length) throw broken("it is cut short");
  if (file[4] !== 2) throw check.invalid("The version of a .glb", "2 (export it again)", file[4]);
  const chunks = [];
  for (let at = 12; at + 8 <= file.readUInt32LE(8) && chunks.length < 2;) {
    const end = at + 8 + file.readUInt32LE(at);
    if (end > file.length) throw broken("it is cut short");
    chunks.push(bytes.subarray(at + 8, at = end));
  }
  if (chunks.length === 0) throw broken("it has no JSON");
  return chunks;
}

/** A URI of the file as a reference. Exporters differ on whether they escape a space or a `%`. */
export function uriReference(uri: string): string {
  try {
    return /^(data|https?|file):/i.test(uri) ? uri : decodeURIComponent(uri);
  } catch {
    return uri;
  }
}

function slice(buffer: Uint8Array, { byteOffset = 0, byteLength }: GLTF.IBufferView): Uint8Array {
  const isInside = byteOffset >= 0 && byteLength >= 0 && byteOffset + byteLength <= buffer.length;
  if (!isInside) throw broken("a buffer is shorter than its views");
  return buffer.subarray(byteOffset, byteOffset + byteLength);
}

async function unpackMeshopt(packed: Uint8Array, view: MeshoptView): Promise<Uint8Array> {
  const { MeshoptDecoder: decoder } = await importMeshopt() as { MeshoptDecoder: MeshoptDecoder };
  await decoder.ready;
  try {
    const bytes = new Uint8Array(view.count * view.byteStride!);
    decoder.decodeGltfBuffer(bytes, view.count, view.byteStride!, packed, view.mode, view.filter);
    return bytes;
  } catch {
    throw broken("its meshopt data cannot be unpacked");
  }
}

/**
 * Opens a file, reading any separate buffers. What extensions and optimisers have made of its
 * meshes and nodes is turned back into plain glTF, in which the file's own indices still hold.
 */
export async function openContainer(bytes: Uint8Array, context: LoadContext): Promise<Container> {
  const [text, binary] = startsWith(bytes, "glTF") ? splitGlb(bytes) : [bytes];
  const json = parseJson(text);
  checkExtensions(json, context.warn);
  const spend = budget(
    "The size of the buffers in bytes",
    LIMITS.unpackedBytes,
    "Split the model.",
  );
  const buffers = new Map<number, Uint8Array>();

  async function bufferOf({ buffer: index }: GLTF.IBufferView): Promise<Uint8Array> {
    if (buffers.has(index)) return buffers.get(index)!;
    const { uri } = entry("buffer", json.buffers, index);
    const data = uri === undefined ? binary : await awaitAt(
      `buffer ${index}`,
      () => readReference(context.location, uriReference(uri), context.warn),
    );
    if (!data) throw broken(`buffer ${index} has no data`);
    spend(data.length);
    buffers.set(index, data);
    return data;
  }

  const views = [];
  for (const view of json.bufferViews ?? []) {
    const packed = extension<MeshoptView>(view, "EXT_meshopt_compression") ??
      extension<MeshoptView>(view, "KHR_meshopt_compression");
    const stored = slice(await bufferOf(packed ?? view), packed ?? view);
    if (packed) spend(Math.abs(packed.count * packed.byteStride!));
    views.push(packed ? await unpackMeshopt(stored, packed) : stored);
  }
  const file = { json, views };
  const compressed = (json.meshes ?? []).flatMap((mesh) => mesh.primitives)
    .filter((primitive) => extension(primitive, DRACO));
  if (compressed.length > 0) {
    await (await import("./draco.ts")).unpackDraco(file, compressed, spend);
  }
  await dequantize(file, context.warn);
  await expandInstances(file, context.warn);
  namePointers(json);
  return file;
}
