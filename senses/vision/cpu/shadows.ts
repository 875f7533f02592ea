// Shadows, by a ray from each shaded point to each light.

import { memo } from "../../../model/memo.ts";
import { castSurface, isFromBehind, surfaceOf } from "../../../physics/geometry/surface.ts";
import { TRANSFORM, writeInnerRay, writeMovedBox } from "../../../physics/geometry/transform.ts";
import { buildTree, pierces } from "../../../physics/geometry/tree.ts";
import type { Roster, Stage } from "../../../physics/stage.ts";
import { boxOf } from "./view.ts";

/** Whether something lies along a ray, within `far`, that starts on the part labelled `from`. */
export type Blocked = (ray: Float64Array, far: number, from: number) => boolean;

/** How far a ray goes before a surface can block it, so that none shadows itself. */
const CLEARANCE = 1e-5;

const castersOf = memo(({ parts }: Roster) =>
  parts.flatMap(({ part, label, materials }, slot) => {
    const isClear = materials.every(({ alphaMode }) => alphaMode === "blend");
    return isClear ? [] : [{ mesh: part.mesh, label, at: TRANSFORM * slot }];
  })
);

const inner = new Float64Array(6), normal = new Float64Array(3);

/** The shadow test for a stage whose parts have these transforms. */
export function shadowsOf({ roster }: Stage, transforms: Float64Array): Blocked {
  const casters = castersOf(roster), own = new Float64Array(6 * casters.length);
  casters.forEach(({ mesh, at }, i) => writeMovedBox(own, i, transforms, at, boxOf(mesh), 0));
  const { boxes, skip, start, items, size } = buildTree(own, casters.length, 1);
  return (ray, far, from) => {
    for (let node = 0; node < size;) {
      if (!pierces(boxes, node, ray, CLEARANCE, far)) node = skip[node];
      else if (skip[node] === ++node) {
        const { mesh, label, at } = casters[items[start[node - 1]]], surface = surfaceOf(mesh);
        writeInnerRay(inner, transforms, at, ray);
        let met = castSurface(surface, inner, CLEARANCE, far, normal);
        // Where a smooth surface turns from the light, rays start just inside its flat facets.
        if (met < Infinity && label === from && isFromBehind(inner, normal)) {
          met = castSurface(surface, inner, met + CLEARANCE, far, normal);
        }
        if (met < Infinity) return true;
      }
    }
    return false;
  };
}
