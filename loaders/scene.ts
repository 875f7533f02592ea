// What every format's reader gives: a scene in our axes that knows nothing of creatures.

import type { THREE } from "../deps.ts";
import type { LightSpec } from "../model/scene/light.ts";
import { budget, checkLimit, LIMITS } from "../model/limits.ts";
import type { Material } from "../model/scene/mesh.ts";
import type { ModelImages } from "./model_images.ts";
import type { Location } from "./source.ts";

/** Triangles of one material, in their node's frame. The arrays are as in `Mesh`. */
export interface Piece {
  readonly positions: Float32Array;
  /** Without them it is shaded flat. */
  readonly normals?: Float32Array;
  readonly colors?: Float32Array;
  /** Those of the material's textures. */
  readonly uvs?: Float32Array;
  /** Every UV set, for a touch map to choose from. */
  readonly uvSets: readonly { readonly name: string; readonly uvs: Float32Array }[];
  readonly indices: Uint32Array;
  readonly material: Material;
}

/** An object of the scene. */
export interface SceneNode {
  readonly name: string;
  readonly parent?: SceneNode;
  /** From the node's frame to the scene's, with any scale, mirroring and shear. */
  readonly matrix: THREE.Matrix4;
  /** Custom properties, as the author typed them. */
  readonly properties: Readonly<Record<string, unknown>>;
  /** Set on a mesh, even one without faces. */
  readonly pieces?: readonly Piece[];
  /** In the node's frame. */
  readonly light?: LightSpec;
}

/** What a reader gives. */
export interface Scene {
  /** Parents come before their children. */
  readonly nodes: readonly SceneNode[];
}

/** What a reader is given beside the bytes. */
export interface LoadContext {
  readonly location: Location;
  readonly images: ModelImages;
  readonly warn: (message: string) => void;
  /** What every length of the file is multiplied by. Readers leave that to the convention. */
  readonly scale: number;
  /** Whether armatures become jointed bodies. */
  readonly rig: boolean;
  /** The mode of the motors that a rig gets. Default `"position"`. */
  readonly motors?: "force" | "position" | "velocity";
}

/** Counts the triangles of one model, and refuses too many. */
export function triangleBudget(): (triangles: number) => void {
  return budget("The number of triangles", LIMITS.triangles, "Decimate the meshes.");
}

/** `depth`, if nodes may nest so deep. */
export function checkNodeDepth(depth: number): number {
  checkLimit("The nesting of nodes", depth, LIMITS.nodeDepth, "Clear some parents.");
  return depth;
}
