// Every third-party package that `mod.ts` can reach, pinned. The specifiers are written out in
// full because an import map does not reach users who import Cortex by URL.

export { default as RAPIER } from "npm:@dimforge/rapier3d-compat@0.21.0";

// @ts-types="npm:@types/three@0.187.0"
export * as THREE from "npm:three@0.187.0";
// @ts-types="npm:@types/three@0.187.0/examples/jsm/math/ConvexHull.d.ts"
export { ConvexHull } from "npm:three@0.187.0/examples/jsm/math/ConvexHull.js";

/** Rapier's other builds, loaded only when a world asks for one. */
export const importRapierBuild: Record<"simd" | "deterministic", () => Promise<unknown>> = {
  simd: () => import("npm:@dimforge/rapier3d-simd-compat@0.21.0"),
  deterministic: () => import("npm:@dimforge/rapier3d-deterministic-compat@0.21.0"),
};

export { decode as decodePngData, encode as encodePngData } from "npm:fast-png@8.0.0";
