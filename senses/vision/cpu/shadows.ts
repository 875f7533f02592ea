// Shadows, by a ray from each shaded point to each light.

import { memo } from "../../../model/memo.ts";
import type { Material, Mesh } from "../../../model/scene/mesh.ts";
import { boxOf } from "../../../physics/geometry/solid.ts";
import {
  castSurface,
  isFromBehind,
  lastMet,
  surfaceOf,
} from "../../../physics/geometry/surface.ts";
import { TRANSFORM, writeInnerRay, writeMovedBox } from "../../../physics/geometry/transform.ts";
import { BEAM, buildTree, pierces, writeBeam } from "../../../physics/geometry/tree.ts";
import type { Scene } from "../scene.ts";
import { applyTexture } from "./texture.ts";

/** Whether something lies along a ray, within `far`, that starts on the part labelled `from`. */
export type Blocked = (ray: Float64Array, far: number, from: number) => boolean;

/** How far a ray goes before a surface can block it, so that none shadows itself. */
const CLEARANCE = 1e-5;

interface Caster {
  readonly mesh: Mesh;
  readonly materials: readonly Material[];
  readonly label: number;
  /** Where its transform begins. */
  readonly at: number;
}

const castersOf = memo((parts: Scene["parts"]): Caster[] =>
  parts.map(({ part: { mesh }, label, materials }, slot) => ({
    mesh,
    materials,
    label,
    at: TRANSFORM * slot,
  }))
    .filter(({ mesh }) => mesh.indices.length > 0).filter(({ materials }) =>
      materials.some(({ alphaMode }) => alphaMode !== "blend")
    )
);

const inner = new Float64Array(6), normal = new Float64Array(3), beam = new Float64Array(BEAM);
const rgba = new Float64Array(4), uv = new Float64Array(2);

/** Whether light passes the point that was last met: through glass, or where a cut-out is open. */
function isOpen({ mesh: { groups, indices, uvs }, materials }: Caster): boolean {
  const triangle = lastMet[0];
  const group = groups.findIndex(({ start, count }) => triangle < start + count);
  const { alphaMode, alphaCutoff, opacity, texture } = materials[group];
  if (alphaMode !== "mask") return alphaMode === "blend";
  rgba[3] = opacity;
  if (!uvs || !texture) return opacity < alphaCutoff;
  for (let i = 0; i < 2; i++) {
    const [a, b, c] = [0, 1, 2].map((corner) => uvs[2 * indices[3 * triangle + corner] + i]);
    uv[i] = a + lastMet[1] * (b - a) + lastMet[2] * (c - a);
  }
  applyTexture(rgba, texture, uv);
  return rgba[3] < alphaCutoff;
}

/** Whether a caster stops the ray `inner`, which starts on it if `isOwn`. */
function stops(caster: Caster, far: number, isOwn: boolean): boolean {
  const surface = surfaceOf(caster.mesh);
  for (let met = 0;; isOwn = false) {
    met = castSurface(surface, inner, met + CLEARANCE, far, normal);
    if (met === Infinity) return false;
    // Where a smooth surface turns from the light, rays start just inside its flat facets.
    if (!(isOwn && isFromBehind(inner, normal)) && !isOpen(caster)) return true;
  }
}

/** The shadow test for a frame whose parts have these transforms. */
export function shadowsOf({ parts, transforms }: Scene): Blocked {
  const casters = castersOf(parts), own = new Float64Array(6 * casters.length);
  casters.forEach(({ mesh, at }, i) => writeMovedBox(own, i, transforms, at, boxOf(mesh), 0));
  const { boxes, skip, start, items, size } = buildTree(own, casters.length, 1);
  return (ray, far, from) => {
    writeBeam(beam, ray, CLEARANCE, far);
    for (let node = 0; node < size;) {
      if (!pierces(boxes, node, beam)) node = skip[node];
      else if (skip[node] === ++node) {
        const caster = casters[items[start[node - 1]]];
        writeInnerRay(inner, transforms, caster.at, ray);
        if (stops(caster, far, caster.label === from)) return true;
      }
    }
    return false;
  };
}
