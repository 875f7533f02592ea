// Rapier's builds, and its forms of vectors and rotations.

import RAPIER from "npm:@dimforge/rapier3d-compat@0.21.0";
import type { Quat, Vec3 } from "../../model/math/vector.ts";

await RAPIER.init();

export { RAPIER };

/** The module of one of Rapier's builds. They all have the same interface. */
export type Rapier = typeof RAPIER;

const BUILDS: Record<"simd" | "deterministic", () => Promise<unknown>> = {
  simd: () => import("npm:@dimforge/rapier3d-simd-compat@0.21.0"),
  deterministic: () => import("npm:@dimforge/rapier3d-deterministic-compat@0.21.0"),
};

/** Imports and starts one of the other builds. */
export async function importBuild(name: keyof typeof BUILDS): Promise<Rapier> {
  const { default: rapier } = await BUILDS[name]() as { default: Rapier };
  await rapier.init();
  return rapier;
}

/** Our vector in Rapier's form. */
export function toRapierVector(v: Vec3): RAPIER.Vector {
  return { x: v[0], y: v[1], z: v[2] };
}

/** Our rotation in Rapier's form. */
export function toRapierRotation(q: Quat): RAPIER.Rotation {
  return { x: q[0], y: q[1], z: q[2], w: q[3] };
}

/** Rapier's vector in our form. */
export function fromRapierVector({ x, y, z }: RAPIER.Vector): Vec3 {
  return [x, y, z];
}

/** Rapier's rotation in our form. */
export function fromRapierRotation({ x, y, z, w }: RAPIER.Rotation): Quat {
  return [x, y, z, w];
}
