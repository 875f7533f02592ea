// Reads accessors through glTF-Transform, after the checks on their sizes that it does not make.

import { type GLTF, importGltf } from "../../deps.ts";
import { budget, LIMITS } from "../../model/limits.ts";
import { broken, type Container, entry } from "./json.ts";

/** The contents of a file's accessors, by index. */
export interface Accessors {
  /** `size` numbers for each element. Any that the accessor lacks are 1, as alpha is. */
  floats(index: number, size: number): Float32Array;
  integers(index: number): Uint32Array;
}

/** Reads every accessor: plain, interleaved, sparse or normalised. */
export async function readAccessors({ json, views }: Container): Promise<Accessors> {
  const { Accessor, Logger, MathUtils, WebIO } = await importGltf();
  const spend = budget("The size of the accessors in bytes", LIMITS.unpackedBytes, "Simplify it.");

  function checkFits(index: number, stored: Omit<GLTF.IAccessor, "sparse">): void {
    const { bufferView, byteOffset = 0, count } = stored;
    const width = Accessor.getElementSize(stored.type);
    const size = width * Accessor.getComponentSize(stored.componentType);
    if (!Number.isInteger(count) || count < 0) throw broken(`accessor ${index} has no count`);
    spend(4 * width * count);
    if (bufferView === undefined) return;
    const stride = entry("buffer view", json.bufferViews, bufferView).byteStride || size;
    if (
      !(byteOffset >= 0 && byteOffset + stride * (count - 1) + size <= views[bufferView].length)
    ) {
      throw broken(`accessor ${index} runs past the end of its buffer view`);
    }
  }

  const accessors = (json.accessors ?? []).map((accessor, index) => {
    checkFits(index, accessor);
    if (!accessor.sparse) return accessor;
    // The library would let these two inherit the accessor's own offset.
    const indices = { byteOffset: 0, ...accessor.sparse.indices };
    const values = { byteOffset: 0, ...accessor.sparse.values };
    const { count } = accessor.sparse;
    checkFits(index, { ...indices, count, type: "SCALAR" });
    checkFits(index, { ...accessor, ...values, count });
    return { ...accessor, sparse: { count, indices, values } };
  });
  const document = await new WebIO().setLogger(new Logger(Logger.Verbosity.SILENT)).readJSON({
    json: {
      asset: { version: "2.0" },
      accessors,
      buffers: views.map(({ length }, i) => ({ uri: `${i}`, byteLength: length })),
      bufferViews: views.map(({ length }, i) => {
        const byteStride = json.bufferViews![i].byteStride || undefined;
        return { buffer: i, byteLength: length, byteStride };
      }),
    },
    resources: Object.fromEntries((views as Uint8Array<ArrayBuffer>[]).entries()),
  });
  const read = document.getRoot().listAccessors();

  return {
    floats(index: number, size: number): Float32Array {
      const accessor = entry("accessor", read, index);
      const [stored, width] = [accessor.getArray()!, accessor.getElementSize()];
      const type = accessor.getNormalized() && accessor.getComponentType();
      const values = new Float32Array(size * accessor.getCount());
      for (let i = 0; i < values.length; i++) {
        const value = stored[Math.floor(i / size) * width + i % size];
        if (i % size >= width) values[i] = 1;
        else values[i] = type ? MathUtils.decodeNormalizedInt(value, type) : value;
      }
      return values;
    },
    integers: (index) => new Uint32Array(entry("accessor", read, index).getArray()!),
  };
}
