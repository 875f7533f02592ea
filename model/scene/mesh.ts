import type { Image } from "../media/media.ts";
import type { Vec3 } from "../math/vector.ts";

/**
 * An image on a surface. It is sampled bilinearly unless `nearest` is set.
 *
 * @example
 * ```ts
 * import type { Texture } from "@cortex/cortex";
 *
 * const tilesAcross = (texture: Texture) => texture.wrap[0] === "repeat";
 * ```
 */
export interface Texture {
  /** Its top left corner is at u = v = 0. */
  readonly image: Image;
  /** What lies beyond 0 and 1, for u and for v. */
  readonly wrap: readonly [u: "repeat" | "clamp" | "mirror", v: "repeat" | "clamp" | "mirror"];
  /** Whether its pixels show as sharp squares. */
  readonly nearest: boolean;
}

/** How a texture continues past its edge. */
export type Wrap = Texture["wrap"][number];

/**
 * How a surface looks. Colours are linear.
 *
 * @example
 * ```ts
 * import type { Material } from "@cortex/cortex";
 *
 * const glows = (material: Material) => material.emissive.some((value) => value > 0);
 * ```
 */
export interface Material {
  /** The share of red, green and blue light that it reflects. */
  readonly color: Vec3;
  /** From 0 to 1. */
  readonly opacity: number;
  /** `"mask"` cuts away what is less opaque than `alphaCutoff`; `"opaque"` ignores alpha. */
  readonly alphaMode: "opaque" | "mask" | "blend";
  /** The least opacity that `"mask"` keeps. */
  readonly alphaCutoff: number;
  /** Multiplies `color` and `opacity`. */
  readonly texture?: Texture;
  /** The light that it gives off. */
  readonly emissive: Vec3;
  /** Multiplies `emissive`. */
  readonly emissiveTexture?: Texture;
  /** Shows its colour whatever the lights. */
  readonly unlit: boolean;
  /** Whether its back faces are drawn too. */
  readonly doubleSided: boolean;
  /** For three.js's renderers; the CPU eye shades every surface as matte. */
  readonly roughness: number;
  /** For three.js's renderers, as `roughness` is. */
  readonly metalness: number;
}

/** A light grey, matte, opaque material. */
export const PLAIN_MATERIAL: Material = {
  color: [0.8, 0.8, 0.8],
  opacity: 1,
  alphaMode: "opaque",
  alphaCutoff: 0.5,
  emissive: [0, 0, 0],
  unlit: false,
  doubleSided: false,
  roughness: 0.8,
  metalness: 0,
};

/** A run of triangles in one material. */
export type MaterialGroup = Mesh["groups"][number];

/**
 * Triangles, anticlockwise seen from outside, in their part's frame with all scale baked in.
 *
 * @example
 * ```ts
 * import type { Mesh } from "@cortex/cortex";
 *
 * const triangleCount = (mesh: Mesh) => mesh.indices.length / 3;
 * ```
 */
export interface Mesh {
  /** x, y, z for each vertex. */
  readonly positions: Float32Array;
  /** A unit x, y, z for each vertex. */
  readonly normals: Float32Array;
  /** u, v for each vertex, for the materials' textures. (0, 0) is an image's top left corner. */
  readonly uvs?: Float32Array;
  /** Linear r, g, b, a for each vertex. They multiply the material's. */
  readonly colors?: Float32Array;
  /** Three vertices for each triangle. */
  readonly indices: Uint32Array;
  /** Runs of triangles in one material each. They cover every triangle once, in order. */
  readonly groups: readonly {
    /** Both are in triangles. */
    readonly start: number;
    readonly count: number;
    readonly material: Material;
  }[];
  /**
   * Bends the mesh with the parts around it, when it is drawn. Each vertex goes to the weighted
   * mean of where up to four parts would carry it from the rest pose.
   */
  readonly skinning?: {
    /** The names of the parts that carry any of the vertices. */
    readonly parts: readonly string[];
    /** Four indices into `parts` for each vertex. */
    readonly indices: Uint16Array;
    /** Four weights for each vertex, which sum to 1. */
    readonly weights: Float32Array;
  };
}

/** How a mesh bends with the parts around it. */
export type Skinning = NonNullable<Mesh["skinning"]>;

/** The mesh of a part that is not seen. */
export const EMPTY_MESH: Mesh = {
  positions: new Float32Array(0),
  normals: new Float32Array(0),
  indices: new Uint32Array(0),
  groups: [],
};

/** An axis-aligned box. */
export interface Bounds {
  readonly min: Vec3;
  readonly max: Vec3;
}

/** The bounds of a flat list of points; for none, of the origin. */
export function boundsOf(positions: ArrayLike<number>): Bounds {
  if (positions.length === 0) return { min: [0, 0, 0], max: [0, 0, 0] };
  const min: [number, number, number] = [Infinity, Infinity, Infinity];
  const max: [number, number, number] = [-Infinity, -Infinity, -Infinity];
  for (let i = 0; i < positions.length; i++) {
    const axis = i % 3;
    if (positions[i] < min[axis]) min[axis] = positions[i];
    if (positions[i] > max[axis]) max[axis] = positions[i];
  }
  return { min, max };
}
