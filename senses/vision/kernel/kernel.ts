// The bridge to the WebAssembly loops, each of which is described in `assembly/`.

import { COMPILED } from "./compiled.ts";

/** What `assembly/index.ts` exports. An argument that ends in `At` is an address. */
interface Loops {
  useGrid(
    width: number,
    height: number,
    count: number,
    beforeAt: number,
    xsAt: number,
    ysAt: number,
  ): void;
  useCanvas(nearnessAt: number, ownerAt: number, colorAt: number): void;
  useMesh(
    positionsAt: number,
    normalsAt: number,
    indicesAt: number,
    pointsAt: number,
    cellsAt: number,
  ): void;
  useShading(surfaceAt: number, srgbAt: number, srgbSteps: number): void;
  useLights(lightsAt: number, suns: number): void;
  project(vertices: number, matrixAt: number, near: number): void;
  scan(
    draw: number,
    from: number,
    to: number,
    side: number,
    isPlain: boolean,
    near: number,
    spansAt: number,
  ): number;
  fill(spansAt: number, count: number, near: number): void;
  useFaces(facesAt: number): void;
  countFaces(): number;
  shadePlain(): void;
  weigh(pixelsAt: number, count: number, red: number, green: number, blue: number): void;
}

/** The loops, with a memory of their own. */
export interface Kernel extends Loops {
  /** The memory, grown to so many bytes. Growing detaches every array made on it before. */
  reserve(bytes: number): ArrayBuffer;
}

const PAGE = 65536;

let module: WebAssembly.Module | undefined;

/** A kernel with an empty memory. */
export function newKernel(): Kernel {
  module ??= new WebAssembly.Module(Uint8Array.fromBase64(COMPILED));
  const memory = new WebAssembly.Memory({ initial: 1 });
  const { exports } = new WebAssembly.Instance(module, { env: { memory } });
  let buffer = memory.buffer as ArrayBuffer;
  function reserve(bytes: number): ArrayBuffer {
    if (bytes <= buffer.byteLength) return buffer;
    try {
      memory.grow(Math.ceil((bytes - buffer.byteLength) / PAGE));
    } catch (cause) {
      const megabytes = Math.ceil(bytes / 1e6);
      throw new RangeError(
        `Cannot get the ${megabytes} MB that this picture needs; 4,294 MB is the most. ` +
          "Use a smaller picture, or meshes with fewer triangles.",
        { cause },
      );
    }
    return buffer = memory.buffer as ArrayBuffer;
  }
  return { ...exports as unknown as Loops, reserve };
}
