// How the parts of a scene join into smooth skins. Every renderer draws from this.

import { relativeTo } from "../../model/math/vector.ts";
import { memo } from "../../model/memo.ts";
import type { Bone } from "../../model/scene/three_scene.ts";
import type { Scene, ScenePart } from "./scene.ts";

/** How one part is drawn. */
export interface Binding {
  /** The same for all the parts of one skin, and otherwise the part's own label. */
  readonly surface: number;
  /** One for each of `Skinning.parts`, if the part's mesh has skinning. */
  readonly bones?: readonly Bone[];
}

function bindingOf(parts: Scene["parts"], { body, part, label }: ScenePart, slot: number): Binding {
  const { skinning } = part.mesh, own = body.creature.parts;
  if (!skinning) return { surface: label };
  const first = slot - own.indexOf(part);
  const bones = skinning.parts.map((name): Bone => {
    const index = own.findIndex((each) => each.name === name);
    return { slot: first + index, rest: relativeTo(own[index], part) };
  });
  return { surface: parts[first + own.findIndex(({ mesh }) => mesh.skinning)].label, bones };
}

/** The binding of each part. */
export const bindingsOf: (parts: Scene["parts"]) => readonly Binding[] = memo((
  parts: Scene["parts"],
) => parts.map((part, slot) => bindingOf(parts, part, slot)));

/** The surface of the part with a label, or 0 if there is none. */
export function surfaceOf(parts: Scene["parts"], label: number): number {
  return bindingsOf(parts)[parts.findIndex((part) => part.label === label)]?.surface ?? 0;
}
