// What every format's reader gives: a scene in our axes that knows nothing of creatures.

import type { THREE } from "../deps.ts";
import type { LightSpec } from "../model/scene/light.ts";
import { budget, checkLimit, LIMITS } from "../model/limits.ts";
import type { Vec3 } from "../model/math/vector.ts";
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

/** The least and greatest value of an angle or a distance. */
export type Range = readonly [low: number, high: number];

/** The ranges of what cannot move, and of what has no limit. */
export const [LOCKED, FREE]: Range[] = [[0, 0], [-Infinity, Infinity]];

/** One of the six ways in which a constraint may let its second object move. */
export interface Freedom {
  readonly kind: "slide" | "turn";
  /** In the node's frame. A turn is right-handed about it. */
  readonly axis: Vec3;
  readonly range: Range;
  readonly spring?: { readonly stiffness: number; readonly damping: number };
  readonly motor?: { readonly strength: number; readonly speed: number };
}

/** A rigid-body constraint between two objects, by name. */
export interface Constraint {
  readonly parts: readonly [first: string, second: string];
  readonly collide: boolean;
  /** Whether it only drives what another constraint joins. */
  readonly isMotor: boolean;
  /** Those that are not locked. */
  readonly freedoms: readonly Freedom[];
}

/** An object's rigid-body settings. Its centre of mass and of any simple shape is its origin. */
export interface RigidBody {
  /** 0 if it is passive or animated. */
  readonly mass: number;
  readonly friction: number;
  readonly restitution: number;
  readonly shape: "box" | "sphere" | "capsule" | "cylinder" | "cone" | "hull" | "mesh" | "compound";
}

/** An object of the scene, or a bone. */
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
  /** Set on a bone. It may turn so far from rest about its own X, Y and Z. Its length is along Y. */
  readonly bone?: { readonly ranges: readonly Range[]; readonly length?: number };
  readonly rigidBody?: RigidBody;
  readonly constraint?: Constraint;
}

/** Four entries for each vertex of a piece: indices into its skin's bones, and their weights. */
export interface Influences {
  readonly bones: Uint16Array;
  readonly weights: Float32Array;
}

/** How an armature deforms a mesh. */
export interface Skin {
  readonly bones: readonly SceneNode[];
  /** For each of the mesh's pieces. */
  readonly influences: readonly Influences[];
}

/** Keyframes that play together. Times are in seconds from their start. */
export interface Animation {
  readonly name: string;
  readonly duration: number;
  /** The times of the keys, where the motion may have a corner or a jump. */
  readonly keyTimes: readonly number[];
  /** The nodes that have keys, and all that they carry. */
  readonly nodes: ReadonlySet<SceneNode>;
  /** For each of `nodes`, the matrix in the scene's frame from where it rests to where it then is. */
  motionAt(time: number): (node: SceneNode) => THREE.Matrix4;
}

/** What a reader gives. */
export interface Scene {
  /** Parents come before their children. */
  readonly nodes: readonly SceneNode[];
  /** Of the meshes that bones deform. Read only for a rig. */
  readonly skins: ReadonlyMap<SceneNode, Skin>;
  readonly animations: readonly Animation[];
}

type MotorChoice = "force" | "position" | "velocity" | "none";

/** What a reader is given beside the bytes. */
export interface LoadContext {
  readonly location: Location;
  readonly images: ModelImages;
  readonly warn: (message: string) => void;
  /** What every length of the file is multiplied by. Readers leave that to the convention. */
  readonly scale: number;
  /** Whether armatures become jointed bodies. */
  readonly rig: boolean;
  /** The mode of all the motors that a rig gets, or of some by their joints' names. */
  readonly motors?: MotorChoice | Readonly<Record<string, MotorChoice>>;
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

/** The four strongest bones of each of `count` vertices, whose weights `of` lists. */
export function strongestInfluences(
  count: number,
  of: (vertex: number) => [bone: number, weight: number][],
): Influences {
  const [bones, weights] = [new Uint16Array(4 * count), new Float32Array(4 * count)];
  for (let vertex = 0; vertex < count; vertex++) {
    const kept = of(vertex).filter(([, weight]) => weight > 0 && weight < Infinity)
      .sort((a, b) => b[1] - a[1] || a[0] - b[0]).slice(0, 4);
    const total = kept.reduce((sum, [, weight]) => sum + weight, 0);
    kept.forEach(([bone, weight], i) => {
      bones[4 * vertex + i] = bone;
      weights[4 * vertex + i] = weight / total;
    });
  }
  return { bones, weights };
}

/** The warning for a mesh that bones deform, when no rig is asked for. */
export function rigidSkinWarning(name: string): string {
  return `"${name}" is deformed by an armature, but loads as one rigid part. The option ` +
    "`rig: true` (for inspect, --rig) makes a jointed body of it.";
}
