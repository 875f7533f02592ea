// Works out, once for each creature, what every engine needs to know of it.

import type { Creature, Inertia, Part } from "../model/creature/anatomy.ts";
import { INERTIA_ROUNDING } from "../model/creature/inertia.ts";
import { jointTreeOf, weldedGroupsOf } from "../model/creature/joint_tree.ts";
import {
  add,
  IDENTITY,
  ORIGIN,
  relativeTo,
  scale,
  subtract,
  type Vec3,
} from "../model/math/vector.ts";
import { memo } from "../model/memo.ts";
import { boundsOf } from "../model/scene/mesh.ts";
import type { Body } from "../model/scene/scene.ts";
import type { BodyModel, Link, PartModel } from "./engine.ts";
import { excludedPairs } from "./excluded_pairs.ts";
import type { CollisionShape } from "./geometry/collision_shape.ts";
import {
  combinedMass,
  filledMass,
  MASSLESS,
  type MassProperties,
  movedMass,
  principalAxes,
} from "./geometry/mass.ts";
import { sizeOf } from "./geometry/solid.ts";
import { collisionShapesOf, solidOf } from "./solids.ts";

/** The side of the cube that a bare frame's mass is taken to fill, in metres. */
const BARE_SIZE = 0.01;

/** What holds the mass of a part that has no collision shapes: the box around its look. */
function boxAroundLook({ mesh }: Part): CollisionShape {
  const { min, max } = boundsOf(mesh.positions);
  const [x, y, z] = subtract(max, min).map((side) => side || BARE_SIZE);
  return { type: "box", size: [x, y, z], position: scale(add(min, max), 0.5), rotation: IDENTITY };
}

/** MuJoCo replaces all three moments if one exceeds the other two, even just by rounding. */
function givenMoments(inertia: Inertia): ReturnType<typeof principalAxes> {
  const axes = principalAxes(inertia), total = axes.moments.reduce((a, b) => a + b);
  const [x, y, z] = axes.moments.map((moment) => {
    const most = (total - moment) * (1 - 1e-9);
    return moment > most * (1 + INERTIA_ROUNDING) ? moment : Math.min(moment, most);
  });
  return { ...axes, moments: [x, y, z] };
}

function massOf(part: Part): MassProperties {
  if (part.mass === 0) return MASSLESS;
  const shapes = collisionShapesOf(part);
  const even = filledMass(shapes.length > 0 ? shapes : [boxAroundLook(part)], part.mass);
  const centre: Vec3 = part.centreOfMass ?? even.centre;
  return { ...even, centre, ...part.inertia && givenMoments(part.inertia) };
}

const massesOf = memo(({ parts }: Creature) => parts.map(massOf));

function buildModel(creature: Creature, isPinned: boolean): BodyModel {
  const { parts } = creature, masses = massesOf(creature), linkOf = parts.map(() => 0);
  const pinned = isPinned ? jointTreeOf(creature).root : -1;
  const links = weldedGroupsOf(creature).map((group, link): Link => {
    for (const part of group) linkOf[part] = link;
    const offsets = group.map((part, i) =>
      i === 0 ? ORIGIN : relativeTo(parts[group[0]], parts[part])
    );
    return {
      parts: group,
      offsets,
      isFixed: group.some((part) => part === pinned || parts[part].mass === 0),
      mass: combinedMass(group.map((part, i) => movedMass(masses[part], offsets[i]))),
    };
  });
  return {
    parts: parts.map((part, i): PartModel => ({
      shapes: part.physical ? collisionShapesOf(part) : [],
      mass: masses[i],
      size: sizeOf(solidOf(part)),
      link: linkOf[i],
    })),
    links,
    excluded: creature.mjcf ? [] : excludedPairs(creature, links, linkOf),
  };
}

const freeModel = memo((creature: Creature) => buildModel(creature, false));
const pinnedModel = memo((creature: Creature) => buildModel(creature, true));

/** The model of a body. Bodies of one creature share it, if they are alike in being `fixed`. */
export function bodyModelOf({ creature, fixed }: Body): BodyModel {
  return (fixed ? pinnedModel : freeModel)(creature);
}
