// Names each setting that bears on Blender's simulation, and that Cortex does not follow.

import { kindOf, liveModifiers } from "./causes.ts";
import { type Contents, TYPES } from "./objects.ts";
import type { Struct } from "./struct.ts";

const [DEACTIVATES, STARTS_ASLEEP, HAS_MARGIN, DEFORMS] = [1 << 3, 1 << 4, 1 << 6, 1 << 7];
const [ENABLED, BREAKABLE] = [1, 1 << 3];
const [MUTED, HAS_GRAVITY] = [1, 1];
const LOCKED_AXES = 0b111111;
const GENERIC_SPRING = 6;
/** The game engine's rigid-body joint, until 2.79. */
const GAME_JOINT = 17;

const SIMULATIONS: Readonly<Record<string, string>> = {
  Cloth: "cloth",
  Softbody: "a soft body",
  Fluid: "a fluid",
  Fluidsim: "a fluid",
  Smoke: "smoke",
};

const differs = (value: number, usual: number): boolean => Math.abs(value - usual) > 1e-4;

function* ofBody(object: Struct, body: Struct, hasGroups: boolean): Generator<string> {
  const [flag, isActive] = [body.number("flag"), body.number("type") === 0];
  const isDamped = differs(body.number("lin_damping"), 0.04) && body.number("lin_damping") > 0 ||
    differs(body.number("ang_damping"), 0.1) && body.number("ang_damping") > 0;
  if (isActive && isDamped) yield "Damping";
  if (isActive && flag & DEACTIVATES && flag & STARTS_ASLEEP) yield "Start Deactivated";
  if (isActive && object.number("protectflag") & LOCKED_AXES) yield "locked axes";
  if (flag & HAS_MARGIN && body.number("margin") > 0) yield "Collision Margin";
  if (flag & DEFORMS) yield "Deforming";
  if (hasGroups && body.number("col_groups") !== 1) yield "Collision Collections";
  if (body.number("restitution") > 1) yield "Bounciness above 1";
}

function* ofConstraint(constraint: Struct): Generator<string> {
  if (!(constraint.number("flag") & ENABLED)) return;
  if (constraint.number("flag") & BREAKABLE) yield "Breakable";
  const isOldSpring = constraint.number("type") === GENERIC_SPRING &&
    constraint.number("spring_type") === 0;
  if (isOldSpring) yield "the spring type Blender 2.7 (its damping is read as that of 2.8)";
}

function* ofWorld(scene: Struct, world: Struct): Generator<string> {
  const settings = scene.inner("physics_settings");
  const weight = world.follow("effector_weights")?.number("global_gravity") ?? 1;
  const factor = (settings?.number("flag") ?? 0) & HAS_GRAVITY ? weight : 0;
  const [x, y, z] = (settings?.numbers("gravity") ?? []).map((each) => each * factor);
  if (differs(x, 0) || differs(y, 0) || differs(z, -9.81)) {
    const ours = [x, z, -y].map((each) => Number(each.toPrecision(6))).join(", ");
    yield `The scene's gravity is ignored. Give the world \`gravity: [${ours}]\`.`;
  }
  if (differs(world.number("time_scale"), 1)) yield "The Rigid Body World's Speed is ignored.";
  if (world.number("flag") & MUTED) {
    yield "The Rigid Body World is switched off, but its bodies' settings count all the same.";
  }
}

/** A sentence for each such setting of a scene. */
export function* physicsWarnings(scene: Struct, { objects }: Contents): Generator<string> {
  const members = objects.filter(({ isInScene }) => isInScene);
  const bodies = members.flatMap(({ object }) => object.follow("rigidbody_object") ?? []);
  const world = scene.follow("rigidbody_world");
  if (world && bodies.length > 0) yield* ofWorld(scene, world);
  const hasGroups = bodies.reduce((shared, body) => shared & body.number("col_groups"), -1) === 0;
  for (const { object, name } of members) {
    const [body, joint] = ["object", "constraint"].map((it) => object.follow(`rigidbody_${it}`));
    const settings = [
      ...body ? ofBody(object, body, hasGroups) : [],
      ...joint ? ofConstraint(joint) : [],
    ];
    if (settings.length > 0) {
      yield `These rigid-body settings of "${name}" are ignored: ${settings.join(", ")}.`;
    }
    if (object.follow("pd")?.number("forcefield")) {
      yield `The force field "${name}" is ignored. Push the bodies from a controller.`;
    }
    for (const modifier of object.number("type") === TYPES.mesh ? liveModifiers(object) : []) {
      const kind = SIMULATIONS[kindOf(modifier)];
      if (kind) yield `"${name}" is simulated as ${kind} in Blender, but is rigid here.`;
    }
    if (object.list("constraints").some((each) => each.number("type") === GAME_JOINT)) {
      yield `The game engine's joint on "${name}" is ignored. Use a rigid-body constraint.`;
    }
  }
}
