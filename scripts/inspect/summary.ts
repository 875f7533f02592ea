// What `inspect` reports of a creature. Places and directions are in world space at rest.

import { type Creature, type Pose, rotate, type Vec3 } from "../../mod.ts";

/** What `--json` prints. */
export type Summary = ReturnType<typeof summarize>;

/** `point` moved along `direction`. */
export function along(point: Vec3, direction: Vec3, distance = 1): Vec3 {
  const moved = (axis: number): number => point[axis] + distance * direction[axis];
  return [moved(0), moved(1), moved(2)];
}

/** The `index`th triple of a part's array, turned as the part is. */
export function turned({ rotation }: Pose, triples: Float32Array, index: number): Vec3 {
  return rotate(rotation, [triples[3 * index], triples[3 * index + 1], triples[3 * index + 2]]);
}

/** The box around some points. */
export function boxAround(points: Iterable<Vec3>): { min: Vec3; max: Vec3 } {
  const min: [number, number, number] = [Infinity, Infinity, Infinity];
  const max: [number, number, number] = [-Infinity, -Infinity, -Infinity];
  for (const point of points) {
    point.forEach((value, axis) => {
      min[axis] = Math.min(min[axis], value);
      max[axis] = Math.max(max[axis], value);
    });
  }
  return { min, max };
}

function* corners(part: Creature["parts"][number]): Generator<Vec3> {
  const { indices, positions } = part.mesh;
  if (indices.length === 0) yield part.position;
  for (const vertex of indices) yield along(part.position, turned(part, positions, vertex));
}

function colliderOf({ physical, collider }: Creature["parts"][number]): string {
  if (!physical) return "none";
  if (collider.type !== "shapes") return collider.type;
  const kinds = Map.groupBy(collider.shapes, ({ type }) => type);
  const counts = [...kinds].map(([type, { length }]) => length > 1 ? `${length} × ${type}` : type);
  return counts.join(" + ") || "none";
}

/** A creature without its meshes and images. */
export function summarize(creature: Creature, warnings: readonly string[]) {
  return {
    name: creature.name,
    parts: creature.parts.map((part) => ({
      name: part.name,
      mass: part.mass,
      triangles: part.mesh.indices.length / 3,
      feelers: part.skin?.lengths.length ?? 0,
      ...boxAround(corners(part)),
      collider: colliderOf(part),
      centreOfMass: part.centreOfMass &&
        along(part.position, rotate(part.rotation, part.centreOfMass)),
      inertia: part.inertia,
    })),
    joints: creature.joints.map((joint) =>
      "axis" in joint ? { ...joint, axis: rotate(joint.rotation, joint.axis) } : joint
    ),
    muscles: creature.muscles.map(({ pool, ...muscle }) => ({ ...muscle, neurons: pool.length })),
    motors: creature.motors,
    clips: creature.clips.map(({ parts, motors, ...clip }) => ({
      ...clip,
      parts: parts.map(({ name }) => name),
      motors: motors.map(({ name }) => name),
    })),
    eyes: creature.eyes.map(({ retinas, rotation, ...eye }) => ({
      ...eye,
      forward: rotate(rotation, [1, 0, 0]),
      up: rotate(rotation, [0, 1, 0]),
      sensors: Object.fromEntries(
        retinas.map(({ channel, pixels }) => [channel, pixels.length / 2]),
      ),
    })),
    ears: creature.ears,
    lights: creature.lights.map(({ type, intensity, position }) => ({ type, intensity, position })),
    warnings,
  };
}
