// Third-party packages, pinned; each engine's is in its own folder. The specifiers are written out
// in full because an import map does not reach users who import Cortex by URL.

// @ts-types="npm:@types/three@0.187.0"
export * as THREE from "npm:three@0.187.0";
// @ts-types="npm:@types/three@0.187.0/examples/jsm/math/ConvexHull.d.ts"
export { ConvexHull } from "npm:three@0.187.0/examples/jsm/math/ConvexHull.js";

// Each of the rest serves one format, and is loaded when a file of that format is met.

export type { GLTF } from "npm:@gltf-transform/core@4.5.1";

/** Reads glTF accessors. */
export const importGltf = (): Promise<typeof import("npm:@gltf-transform/core@4.5.1")> =>
  import("npm:@gltf-transform/core@4.5.1");

/** Unpacks glTF buffers that meshopt has compressed. */
export const importMeshopt = (): Promise<unknown> =>
  import("npm:three@0.187.0/examples/jsm/libs/meshopt_decoder.module.js");

/** Decodes JPEG images. */
export const importJpeg = (): Promise<typeof import("npm:jpeg-js@0.4.4")> =>
  import("npm:jpeg-js@0.4.4");

/** Parses WAV files. */
export const importWav = (): Promise<unknown> => import("npm:wavefile@11.0.0");

/** Reads and writes .npz recordings. */
export const importZip = (): Promise<typeof import("npm:@zip.js/zip.js@2.25.1")> =>
  import("npm:@zip.js/zip.js@2.25.1");
