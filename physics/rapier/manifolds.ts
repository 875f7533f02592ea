// Reads the contacts that Rapier solved. Its JavaScript API gives no friction, and no forces at all
// against a mesh. So its narrow phase is serialised alone, and parsed here. The layout is that of
// `NarrowPhase` in the pinned version, as bincode writes it.

import type { Vec3 } from "../../model/math/vector.ts";
import type { RAPIER } from "./builds.ts";

/**
 * A point that the solver was given, in Rapier's units. Impulses are those on the first collider.
 */
export interface SolvedPoint {
  /**
   * On each collider, from its moving body's centre of mass in that body's axes, or in the world.
   */
  readonly anchors: readonly [Vec3, Vec3];
  /** Along the normal, over the whole step, and in its last iteration. */
  readonly impulse: number;
  readonly lastImpulse: number;
  /** For the whole manifold, in the last iteration: across the normal, and about it. */
  readonly lastFriction: Vec3;
  readonly lastTwist: number;
}

/** Points at which two colliders meet, with one normal. */
export interface Manifold {
  /** The colliders' indices. */
  readonly colliders: readonly [number, number];
  /** From the first into the second. */
  readonly normal: Vec3;
  readonly points: readonly SolvedPoint[];
}

/** Where the narrow phase starts in a snapshot whose islands and broad phase are empty. */
const START = 365;
/** The bytes of some of Rapier's types. */
const POSE = 28, NODE = 16, TRACKED_CONTACT = 100, SOLVER_CONTACT = 48;
/** Of our shapes, only a mesh gives its pairs a workspace. */
const MESH_WORKSPACE = 0;

class Reader {
  readonly #view: DataView;
  at: number;

  constructor(bytes: Uint8Array, at: number) {
    this.#view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
    this.at = at;
  }

  /** Moves on, and returns where it was. */
  skip(bytes: number): number {
    return (this.at += bytes) - bytes;
  }

  integer(at = this.skip(4)): number {
    return this.#view.getUint32(at, true);
  }

  float(at: number): number {
    return this.#view.getFloat32(at, true);
  }

  vector(at = this.skip(12)): Vec3 {
    return [this.float(at), this.float(at + 4), this.float(at + 8)];
  }

  /** The length of a list, or the index in a handle. */
  long(): number {
    return this.integer(this.skip(8));
  }

  isSome(): boolean {
    return this.#view.getUint8(this.skip(1)) === 1;
  }

  skipOption(bytes: number): void {
    if (this.isSome()) this.skip(bytes);
  }

  /** Passes a list, and returns where its items start and how many they are. */
  list(itemBytes: number): [start: number, count: number] {
    const count = this.long();
    return [this.skip(count * itemBytes), count];
  }
}

function readManifold(reader: Reader, colliders: Manifold["colliders"]): Manifold {
  const [tracked] = reader.list(TRACKED_CONTACT);
  reader.skip(32); // Local normals and subshapes.
  if (reader.isSome()) { for (let side = 0; side < 2; side++) reader.skipOption(POSE); }
  for (let side = 0; side < 2; side++) reader.skipOption(8); // Rigid bodies.
  reader.skip(17); // Solver flags, colour, bodies and place.
  const normal = reader.vector(), [solved, count] = reader.list(SOLVER_CONTACT);
  reader.skip(14); // Dominance, user data, friction and restitution.
  const points = Array.from({ length: count }, (_, i): SolvedPoint => {
    const at = solved + i * SOLVER_CONTACT;
    const data = tracked + (reader.integer(at + 40) & 0x7fffffff) * TRACKED_CONTACT + 36;
    return {
      anchors: [reader.vector(at), reader.vector(at + 12)],
      impulse: reader.float(data),
      lastImpulse: reader.float(data + 12),
      lastTwist: reader.float(data + 24),
      lastFriction: reader.vector(data + 28),
    };
  });
  return { colliders, normal, points };
}

function skipWorkspace(reader: Reader): void {
  if (!reader.isSome()) return;
  if (reader.integer() !== MESH_WORKSPACE) throw new Error("Rapier's contacts cannot be read.");
  reader.list(4);
  reader.skip(24);
  reader.list(4);
}

/** The manifolds that bore a load in a world's last step. `empty` is a world with nothing in it. */
export function loadedManifolds(physics: RAPIER.World, empty: RAPIER.World): Manifold[] {
  const bytes = empty.serializationPipeline.serializeAll(
    empty.gravity,
    empty.integrationParameters,
    empty.islands,
    empty.broadPhase,
    physics.narrowPhase,
    empty.bodies,
    empty.colliders,
    empty.softBodies,
    empty.impulseJoints,
    empty.multibodyJoints,
  );
  const reader = new Reader(bytes, START), loaded: Manifold[] = [];
  reader.list(NODE);
  for (let pairs = reader.long(); pairs > 0; pairs--) {
    const colliders = [reader.long(), reader.long()] as const;
    reader.skip(5); // Event status, and that the pair is rigid.
    // Against a mesh, the solver's points are in the second list.
    for (let list = 0; list < 2; list++) {
      for (let count = reader.long(); count > 0; count--) {
        const manifold = readManifold(reader, colliders);
        if (manifold.points.some(({ impulse }) => impulse > 0)) loaded.push(manifold);
      }
    }
    reader.skip(9); // Solver colour and bodies.
    skipWorkspace(reader);
    reader.skip(1); // No state for recycling, which is off.
    reader.skip(24); // The graph's links.
  }
  return loaded;
}
