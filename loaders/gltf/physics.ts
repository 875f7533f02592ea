// The physics extensions of glTF, none of which is ratified, and none of which Cortex reads.

import type { GLTF } from "../../deps.ts";
import * as check from "../../model/check.ts";
import type { SceneNode } from "../scene.ts";

const PHYSICS = /physics|rigid_?bod|collision|collider|implicit_shapes|spring_?bone/i;

/** Warns of each physics extension of a file, and names the nodes that it is on. */
export function warnOfPhysics(
  json: GLTF.IGLTF,
  nodes: ReadonlyMap<number | undefined, SceneNode>,
  warn: (message: string) => void,
): void {
  const extensionsOf = (owner?: GLTF.IProperty): string[] => Object.keys(owner?.extensions ?? {});
  const used = [
    json.extensionsUsed ?? [],
    extensionsOf(json),
    ...json.nodes?.map(extensionsOf) ?? [],
  ];
  for (const name of new Set(used.flat().filter((name) => PHYSICS.test(name)))) {
    const owners = [...nodes].filter(([index]) => json.nodes![index!].extensions?.[name]);
    const place = owners.length ? ` on ${check.listed(owners.map(([, node]) => node.name))}` : "";
    warn(
      `The physics extension ${name}${place} is ignored. Give masses, shapes and joints as custom ` +
        "properties, or load the .blend, whose rigid bodies count.",
    );
  }
}
