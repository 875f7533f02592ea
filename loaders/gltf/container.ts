// Opens a .glb or .gltf: its JSON, and the bytes of its buffer views.

import { Buffer } from "node:buffer";
import { type GLTF, importMeshopt } from "../../deps.ts";
import * as check from "../../model/check.ts";
import { budget, LIMITS } from "../../model/limits.ts";
import { awaitAt, damaged, messageOf, startsWith } from "../errors.ts";
import { readReference } from "../references.ts";
import type { LoadContext } from "../scene.ts";

/** An opened file. */
export interface Container {
  readonly json: GLTF.IGLTF;
  readonly views: readonly Uint8Array[];
}

interface MeshoptView extends GLTF.IBufferView {
  readonly count: number;
  readonly mode: string;
  readonly filter?: string;
}

interface MeshoptDecoder {
  readonly ready: Promise<void>;
  decodeGltfBuffer(...args: [Uint8Array, number, number, Uint8Array, string, string?]): void;
}

/** Extensions that are read, or that only refine a look which Cortex does not render. */
const HARMLESS =
  /^KHR_(materials_|texture_|lights_|mesh_quant)|^EXT_texture_|_meshopt_compression$/;

/** The error for a file that breaks glTF's rules. */
export const broken = (fault: string): Error => damaged("glTF", fault);

/** Entry `index` of one of the file's lists. */
export function entry<Item>(kind: string, list: readonly Item[] | undefined, index: number): Item {
  const item = Number.isInteger(index) ? list?.[index] : undefined;
  if (item === undefined || item === null) throw broken(`it has no ${kind} ${check.show(index)}`);
  return item;
}

/** The data of an extension on some part of the file. */
export function extension<Data>(owner: GLTF.IProperty | undefined, name: string): Data | undefined {
  return owner?.extensions?.[name] as Data | undefined;
}

/** The text of a .gltf, in whichever Unicode an editor saved it. */
function decodeText(bytes: Uint8Array): string {
  const isLittle = startsWith(bytes, "\xff\xfe") || bytes[1] === 0;
  const isBig = startsWith(bytes, "\xfe\xff") || bytes[0] === 0;
  try {
    const encoding = isLittle ? "utf-16le" : isBig ? "utf-16be" : "utf-8";
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    throw new Error("The text of this glTF file is not Unicode. Save it as UTF-8.");
  }
}

function parseJson(bytes: Uint8Array): GLTF.IGLTF {
  const text = decodeText(bytes);
  let json;
  try {
    json = JSON.parse(text.replace(/\0+$/, ""));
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

function checkExtensions({ extensionsRequired = [], extensionsUsed = [] }: GLTF.IGLTF): void {
  const instancing = extensionsUsed.filter((name) => name === "EXT_mesh_gpu_instancing");
  const unknown = [...extensionsRequired, ...instancing].find((name) => !HARMLESS.test(name));
  if (unknown === undefined) return;
  const remedy = unknown.includes("draco")
    ? 'Export it without Draco: in Blender, untick "Compression".'
    : "Export it without.";
  throw new Error(
    `This file needs the extension ${unknown}, which Cortex does not read. ${remedy}`,
  );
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

/** Opens a file, reading any separate buffers. */
export async function openContainer(bytes: Uint8Array, context: LoadContext): Promise<Container> {
  const [text, binary] = startsWith(bytes, "glTF") ? splitGlb(bytes) : [bytes];
  const json = parseJson(text);
  checkExtensions(json);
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
  return { json, views };
}
