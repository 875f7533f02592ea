import * as check from "../model/check.ts";
import { creature } from "../model/creature/creature.ts";
import type { Image } from "../model/media/media.ts";
import { memo } from "../model/memo.ts";
import type { Body } from "../model/scene/scene.ts";
import type { PartSpec } from "../model/creature/spec.ts";
import type { Vec3 } from "../model/math/vector.ts";
import { body, type BodyOptions } from "./body.ts";

const PART_OPTIONS: readonly (keyof PropOptions)[] = [
  "mass",
  "color",
  "texture",
  "emissive",
  "opacity",
  "friction",
  "restitution",
  "physical",
  "tags",
];

/**
 * Options of `box`, `sphere`, `capsule`, `cylinder` and `floor`.
 *
 * @example
 * ```ts
 * import type { PropOptions } from "@cortex/cortex";
 *
 * const rubber: PropOptions = { position: [0, 2, 0], color: "red", restitution: 0.9 };
 * ```
 */
export type PropOptions =
  & Omit<BodyOptions, "posture">
  & Pick<
    PartSpec,
    | "mass"
    | "color"
    | "texture"
    | "emissive"
    | "opacity"
    | "friction"
    | "restitution"
    | "physical"
    | "tags"
  >;

const OPTIONS = ["name", "position", "rotation", "velocity", "fixed", ...PART_OPTIONS];
const FLOOR_SIZE: Vec3 = [1000, 10, 1000];

const hashOf = memo(({ data }: Image) =>
  data.reduce((hash, byte) => Math.imul(hash, 31) + byte | 0, 0)
);

/** A name drawn from what a prop is, since a counter would be state that outlives a run. */
function fingerprint(description: unknown): string {
  const text = JSON.stringify(description, (key, value) => {
    if (key !== "texture" || !value) return value;
    return hashOf(value);
  });
  let low = 0x811c9dc5, high = 0x9e3779b9;
  for (let i = 0; i < text.length; i++) {
    low = Math.imul(low ^ text.charCodeAt(i), 0x01000193);
    high = Math.imul((high << 5 | high >>> 27) ^ low, 0x85ebca6b);
  }
  return ((high >>> 12) * 2 ** 32 + (low >>> 0)).toString(36);
}

function prop(
  kind: string,
  shape: Pick<PartSpec, "box" | "sphere" | "capsule" | "cylinder">,
  options: PropOptions,
): Body {
  check.knownOptions(kind, options, OPTIONS);
  const { name, position, rotation, velocity, fixed, ...looks } = options;
  const made = creature({ name: kind, parts: [{ ...looks, ...shape, name: name ?? kind }] });
  const placed = body(made, { name, position, rotation, velocity, fixed });
  if (name !== undefined) return placed;
  return { ...placed, name: `${kind}-${fingerprint([shape, options])}`, unnamed: true };
}

/**
 * A box of the given full extents, of 1 kg unless `mass` says otherwise. Mass 0 fixes it.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { box, simulate, world } from "@cortex/cortex";
 *
 * const wall = box([4, 2, 0.2], { mass: 0, position: [0, 1, -3], color: "teal" });
 * using simulation = simulate(world([wall]));
 * assert.equal(simulation.state.castRay([0, 1, 0], [0, 0, -1])?.distance.toFixed(3), "2.900");
 * ```
 */
export function box(size: Vec3, options: PropOptions = {}): Body {
  return prop("box", { box: check.vec3("The size of a box", size) }, options);
}

/**
 * A ball, of 1 kg unless `mass` says otherwise. Mass 0 fixes it.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { simulate, sphere, world } from "@cortex/cortex";
 *
 * const thrown = sphere(0.1, { position: [0, 1, 0], velocity: [3, 2, 0], tags: ["food"] });
 * using simulation = simulate(world([thrown]));
 * assert.deepEqual(simulation.state.castRay([0, 0, 0], [0, 1, 0])?.tags, ["food"]);
 * ```
 */
export function sphere(radius: number, options: PropOptions = {}): Body {
  return prop("sphere", { sphere: check.positive("The radius of a sphere", radius) }, options);
}

/**
 * A capsule along Y, of 1 kg unless `mass` says otherwise. `length` is that of the straight part.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { capsule, simulate, world } from "@cortex/cortex";
 *
 * using simulation = simulate(world([capsule(0.25, 1)]));
 * assert.equal(simulation.state.castRay([0, 2, 0], [0, -1, 0])?.distance, 1.25);
 * ```
 */
export function capsule(radius: number, length: number, options: PropOptions = {}): Body {
  return prop("capsule", { capsule: [radius, length] }, options);
}

/**
 * A cylinder along Y, of 1 kg unless `mass` says otherwise.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { cylinder, simulate, world } from "@cortex/cortex";
 *
 * using simulation = simulate(world([cylinder(0.25, 1)]));
 * assert.equal(simulation.state.castRay([0, 2, 0], [0, -1, 0])?.distance, 1.5);
 * ```
 */
export function cylinder(radius: number, length: number, options: PropOptions = {}): Body {
  return prop("cylinder", { cylinder: [radius, length] }, options);
}

/**
 * Fixed ground with its top at y = 0 or at `position`. It is solid without end, and drawn 1 km
 * across. A `texture` repeats every 2 m.
 *
 * @example
 * ```ts
 * import assert from "node:assert/strict";
 * import { floor, simulate, world } from "@cortex/cortex";
 *
 * using simulation = simulate(world([floor({ friction: 0, color: "aliceblue" })]));
 * assert.equal(simulation.state.castRay([9000, 2, 0], [0, -1, 0])?.distance, 2);
 * ```
 */
export function floor(options: PropOptions = {}): Body {
  const slab = prop("floor", { box: FLOOR_SIZE }, { mass: 0, color: 0x8b9098, ...options });
  const [part] = slab.creature.parts;
  const positions = part.mesh.positions.map((at, i) => i % 3 === 1 ? at - FLOOR_SIZE[1] / 2 : at);
  const mesh = { ...part.mesh, positions, uvs: part.mesh.uvs?.map((uv) => uv * FLOOR_SIZE[0] / 2) };
  const parts = [{ ...part, mesh, collider: { type: part.mass > 0 ? "hull" : "ground" } as const }];
  return { ...slab, creature: { ...slab.creature, parts } };
}
