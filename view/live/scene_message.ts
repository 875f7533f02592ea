import type { Material } from "../../model/scene/mesh.ts";
import { relativeTo } from "../../model/math/vector.ts";
import { collisionShapesOf } from "../../physics/solids.ts";
import type { State, WorldPart } from "../../physics/state.ts";
import { bindingsOf } from "../../senses/vision/skins.ts";
import type { SceneMessage, Shape } from "./messages.ts";

function shapeOf({ body, part }: WorldPart): Shape {
  const { mesh, physical, skin } = part;
  return {
    mesh,
    isScenery: body.creature.parts.every(({ mass }) => mass === 0),
    colliders: physical ? collisionShapesOf(part) : [],
    skin: skin && { origins: skin.origins, normals: skin.normals, lengths: skin.lengths },
    joints: body.creature.joints.filter(({ parts }) => parts[0] === part.name).map((joint) => ({
      ...relativeTo(part, joint),
      axis: "axis" in joint ? joint.axis : undefined,
    })),
  };
}

/**
 * A function that tells one page who is in the world, whenever that has changed. The page keeps
 * the shapes and materials of the last scene message and no others, so only new ones are sent.
 */
export function sceneTracker(): (state: State) => SceneMessage | undefined {
  let lastParts: State["parts"] | undefined;
  let known = new Map<object, number>();
  let nextNumber = 0;

  return (state) => {
    if (state.parts === lastParts) return;
    lastParts = state.parts;
    const inUse = new Map<object, number>();
    const newAssets: Record<number, Shape | Material> = {};

    function numberOf(key: object, asset: () => Shape | Material): number {
      let number = inUse.get(key) ?? known.get(key);
      if (number === undefined) newAssets[number = nextNumber++] = asset();
      inUse.set(key, number);
      return number;
    }

    const parts = state.parts.map((each, slot) => ({
      label: each.label,
      bones: bindingsOf(state.parts)[slot].bones,
      shape: numberOf(each.part, () => shapeOf(each)),
      materials: each.materials.map((material) => numberOf(material, () => material)),
    }));
    known = inUse;
    const bodies = state.bodies.map(({ name, creature }) => ({
      name,
      muscles: creature.muscles.map(({ name, pool }) => ({ name, neurons: pool.length })),
      motors: creature.motors.map(({ name, range }) => ({ name, range })),
      ears: creature.ears.map(({ name }) => name),
    })).filter(({ muscles, motors, ears }) => muscles.length + motors.length + ears.length > 0);
    return { type: "scene", parts, newAssets, bodies };
  };
}
