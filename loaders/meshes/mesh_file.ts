// What the readers of mesh files are given, and what they give.

import type { THREE } from "../../deps.ts";
import type { Image } from "../../model/media/media.ts";
import type { Piece } from "../scene.ts";

/** Some triangles of a file. A piece that the file gives no material has `PLAIN_MATERIAL` itself. */
export interface MeshNode {
  /** From the pieces' frame to the file's, in metres. */
  readonly matrix: THREE.Matrix4;
  readonly pieces: readonly Piece[];
}

/** The surroundings of one mesh file. References are relative to it. */
export interface MeshContext {
  readonly warn: (message: string) => void;
  /** Without these two, only the shape is wanted. */
  readonly read?: (reference: string) => Promise<Uint8Array>;
  readonly texture?: (reference: string) => Promise<Image | undefined>;
}
