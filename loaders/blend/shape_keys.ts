// Shape keys: other positions for a mesh's vertices, mixed in by sliders.

import { broken } from "./sdna.ts";
import type { Struct } from "./struct.ts";

const [RELATIVE, MUTED, PINNED] = [1, 1, 1];

const isMixedIn = (key: Struct): boolean =>
  key.number("curval") !== 0 && !(key.number("flag") & MUTED);

/** Whether an object's shape keys do more than `applyShapeKeys` follows. */
export function hasIntricateKeys(object: Struct, mesh: Struct): boolean {
  const set = mesh.follow("key");
  const others = set?.list("block").slice(1) ?? [];
  if (others.length === 0) return false;
  const isPinned = (object.number("shapeflag") & PINNED) !== 0;
  return isPinned || set!.number("type") !== RELATIVE ||
    others.some((key) => isMixedIn(key) && key.text("vgroup") !== "");
}

/** Moves `positions` to where the mesh's sliders put them. */
export function applyShapeKeys(mesh: Struct, positions: Float64Array): void {
  const set = mesh.follow("key");
  const keys = set?.number("type") === RELATIVE ? set.list("block") : [];
  const positionsOf = (key: Struct | undefined): Float64Array => {
    const data = key?.follow("data");
    if (!data) throw broken("a shape key has no positions");
    mesh.file.spend(positions.length);
    return data.raw("float", positions.length);
  };
  if (keys.length > 0) positions.set(positionsOf(keys[0]));
  for (const key of keys.slice(1).filter(isMixedIn)) {
    const [from, to] = [positionsOf(keys[key.number("relative")]), positionsOf(key)];
    const share = key.number("curval");
    for (let i = 0; i < positions.length; i++) positions[i] += share * (to[i] - from[i]);
  }
}
