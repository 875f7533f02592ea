// Gives any model senses and a place to start, with no knowledge of its build.

import {
  type Body,
  body,
  type Creature,
  fullRetina,
  type Pose,
  type Posture,
  rotate,
  simulate,
  type Vec3,
  withSenses,
  world,
} from "../../mod.ts";

type Part = Creature["parts"][number];

/** How many feelers a creature has. */
export function countFeelers({ parts }: Creature): number {
  return parts.reduce((sum, { skin }) => sum + (skin?.lengths.length ?? 0), 0);
}

/** The parts of the robot, without the scenery that its file may hold. */
function ownParts({ parts, joints }: Creature): Part[] {
  const joined = new Set(joints.flatMap((joint) => joint.parts));
  const own = parts.filter(({ name, mass }) => joined.size > 0 ? joined.has(name) : mass > 0);
  return own.length > 0 ? own : [...parts];
}

/** The point of a part's look that lies furthest along `way`, when the part is at `pose`. */
function furthest(
  { mesh: { positions } }: Part,
  pose: Pose,
  way: Vec3,
): { point: Vec3; reach: number } {
  const [qx, qy, qz, qw] = pose.rotation, [a, b, c] = rotate([-qx, -qy, -qz, qw], way);
  let [best, most]: [Vec3, number] = [[0, 0, 0], -Infinity];
  for (let i = 0; i < positions.length; i += 3) {
    const along = a * positions[i] + b * positions[i + 1] + c * positions[i + 2];
    if (along > most) [best, most] = [[positions[i], positions[i + 1], positions[i + 2]], along];
  }
  const [x, y, z] = rotate(pose.rotation, best).map((value, i) => value + pose.position[i]);
  return { point: [x, y, z], reach: x * way[0] + y * way[1] + z * way[2] };
}

/** How far the robot reaches along `way` at rest. */
function reachOf(creature: Creature, way: Vec3): number {
  return Math.max(...ownParts(creature).map((part) => furthest(part, part, way).reach));
}

/** The creature with about this many feelers on its skin. */
export function withFeelers(creature: Creature, feelers: number): Creature {
  const ways: Vec3[] = [[1, 0, 0], [-1, 0, 0], [0, 1, 0], [0, -1, 0], [0, 0, 1], [0, 0, -1]];
  let spacing = ways.reduce((sum, way) => sum + reachOf(creature, way), 0.01) / 50;
  const parts = ownParts(creature).filter(({ physical }) => physical).map(({ name }) => name);
  const grow = (): Creature =>
    withSenses(creature, { skin: { spacing, parts } }, { onWarning: () => {} });
  // Feelers go with the inverse square of their spacing, but for those on very small parts.
  for (let round = 0; round < 3; round++) {
    spacing *= Math.sqrt((countFeelers(grow()) || feelers / 4) / feelers);
  }
  return grow();
}

/** The cameras of a model that are named as eyes. Others tend to watch it from afar. */
export function ownEyes({ eyes }: Creature): Creature["eyes"] {
  return eyes.filter(({ name }) => /eye/i.test(name));
}

/**
 * The creature with two more ears, and with eyes of `side` × `side` that look along X until it has
 * `count`. They go on its head, or else on the part that is highest and furthest forward.
 */
export function withHead(creature: Creature, count: number, side: number): Creature {
  const eyes = Math.max(0, count - ownEyes(creature).length);
  const height = (part: Part): number => furthest(part, part, [1, 1, 0]).reach;
  const seen = ownParts(creature).filter(({ mesh }) => mesh.indices.length > 0);
  const head = seen.find(({ name }) => /^head$/i.test(name)) ??
    seen.toSorted((a, b) => height(b) - height(a))[0] ?? creature.parts[0];
  const [front, top, left, right] = ([[1, 0, 0], [0, 1, 0], [0, 0, -1], [0, 0, 1]] as const)
    .map((way) => furthest(head, head, way).point);
  const retina = fullRetina(side, side), part = head.name;
  return withSenses(creature, {
    eyes: Array.from({ length: eyes }, (_, i) => ({
      name: `${part}-eye${eyes > 1 ? `-${i}` : ""}`,
      part,
      position: [front[0], top[1], left[2] + (right[2] - left[2]) * (i + 1) / (eyes + 1)],
      fov: Math.PI / 2,
      retinas: { red: retina, green: retina, blue: retina },
    })),
    ears: [
      { name: `${part}-left-ear`, part, position: left },
      { name: `${part}-right-ear`, part, position: right },
    ],
  });
}

/** Each joint whose limits leave out 0, a little inside the nearer one. */
export function startingPosture({ joints, mjcf }: Creature): Posture {
  // An MJCF model starts as MuJoCo would start it.
  if (mjcf) return {};
  return Object.fromEntries(joints.flatMap((joint) => {
    if (!("limit" in joint) || !joint.limit || joint.mimic) return [];
    const [low, high] = joint.limit, margin = (high - low) / 20;
    return low > 0 ? [[joint.name, low + margin]] : high < 0 ? [[joint.name, high - margin]] : [];
  }));
}

/** Whether a model brings a floor of its own. */
export function hasFloor({ parts }: Creature): boolean {
  return parts.some(({ collider }) => collider.type === "ground");
}

/** The creature as a body, raised if it would otherwise reach below the floor. */
export function standing(creature: Creature, options: Pick<Body, "posture" | "fixed">): Body {
  const placed = body(creature, options);
  if (hasFloor(creature)) return placed;
  using simulation = simulate(world([placed]));
  const depths = creature.parts.map((part) =>
    furthest(part, simulation.state.pose(placed, part.name), [0, -1, 0]).reach
  );
  return body(creature, { ...options, position: [0, Math.max(0, ...depths), 0] });
}
