import { ConvexHull, THREE } from "../../deps.ts";
import type { Part } from "../../model/creature/anatomy.ts";
import type { Material } from "../../model/scene/mesh.ts";
import { relativeTo } from "../../model/math/vector.ts";
import { solidOf } from "../../physics/solids.ts";
import type { State, WorldPart } from "../../physics/state.ts";
import type { SceneMessage, Shape } from "./messages.ts";

/** The triangles of the convex pieces that a part collides as, if it has any. */
function convexTriangles(part: Part): Float32Array | undefined {
  const corners = solidOf(part).pieces.flatMap(({ points }) => {
    const vertexAt = (_: unknown, i: number) => new THREE.Vector3().fromArray(points, 3 * i);
    const hull = new ConvexHull().setFromPoints(
      Array.from({ length: points.length / 3 }, vertexAt),
    );
    return hull.faces.flatMap(({ edge }) => [edge, edge.next, edge.prev]);
  }).flatMap((edge) => edge.head().point.toArray());
  return corners.length > 0 ? Float32Array.from(corners) : undefined;
}

function shapeOf({ body, part }: WorldPart): Shape {
  const { mesh, collider, physical, skin } = part;
  return {
    mesh,
    isScenery: body.creature.parts.every(({ mass }) => mass === 0),
    ...physical && { collider, convex: convexTriangles(part) },
    skin: skin && { origins: skin.origins, normals: skin.normals, lengths: skin.lengths },
    joints: body.creature.joints.filter(({ parts }) => parts[0] === part.name).map((joint) => ({
      ...relativeTo(part, joint),
      axis: joint.type === "hinge" ? joint.axis : undefined,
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

    const parts = state.parts.map((each) => ({
      label: each.label,
      shape: numberOf(each.part, () => shapeOf(each)),
      materials: each.materials.map((material) => numberOf(material, () => material)),
    }));
    known = inUse;
    const bodies = state.bodies.map(({ name, creature }) => ({
      name,
      muscles: creature.muscles.map(({ name, pool }) => ({ name, neurons: pool.length })),
      ears: creature.ears.map(({ name }) => name),
    })).filter(({ muscles, ears }) => muscles.length + ears.length > 0);
    return { type: "scene", parts, newAssets, bodies };
  };
}
