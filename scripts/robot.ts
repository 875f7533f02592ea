// Any robot, with senses that its file never had.

import {
  drive,
  floor,
  hearing,
  jointState,
  loadCreature,
  loadEngine,
  type Posture,
  pressure,
  touch,
  vision,
  world,
} from "../mod.ts";
import { UsageError } from "./lib/flags.ts";
import { simulationScript } from "./lib/simulation.ts";
import { studio } from "./lib/studio.ts";
import {
  countFeelers,
  hasFloor,
  standing,
  startingPosture,
  withFeelers,
  withHead,
} from "./robot/outfit.ts";

/** The pairs of a flag such as `--posture knee=0.5,hip=0.2`. */
function pairsOf(flag: string, typed = ""): [string, string][] {
  return typed.split(",").filter(Boolean).map((pair) => {
    const [, name, value] = /^(.+?):?=(.*)$/.exec(pair.trim()) ?? [];
    if (!name) throw new UsageError(`--${flag} takes NAME=VALUE pairs, but got "${pair}".`);
    return [name, value];
  });
}

function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

await simulationScript({
  about: "Puts a URDF, Xacro, MJCF, glTF or .blend model on a floor, with skin, an eye and ears.",
  args: ["FILE"],
  frames: 180,
  flags: {
    feelers: {
      type: "integer",
      min: 1,
      default: 5000,
      help: "About how many feelers its skin gets",
    },
    posture: { type: "string", value: "JOINT=N,…", help: "Where joints start, and are held" },
    fixed: { type: "boolean", help: "Pin its root, as an arm's is" },
    engine: {
      type: "string",
      choices: ["default", "mujoco"],
      help: "The engine, unless it is MJCF",
    },
    packages: {
      type: "string",
      value: "FOLDER",
      help: "A folder that holds the packages of package://",
    },
    rig: { type: "boolean", help: "Make a jointed body of each armature" },
    scale: { type: "number", help: "Multiplies every length" },
    arg: { type: "string", value: "NAME=VALUE,…", help: "The arguments of a Xacro file" },
  },
}, async ({ args: [file], feelers, fixed, packages, rig, scale, ...flags }, show) => {
  const args = flags.arg ? Object.fromEntries(pairsOf("arg", flags.arg)) : undefined;
  const given = pairsOf("posture", flags.posture).map((
    [name, value],
  ) => [name, Number(value || NaN)]);
  const engine = flags.engine && await loadEngine(flags.engine);
  const model = withHead(
    withFeelers(await loadCreature(file, { packages, args, rig, scale }), feelers),
    1,
    128,
  );
  const posture: Posture = { ...startingPosture(model), ...Object.fromEntries(given) };
  const robot = standing(model, { posture, fixed });
  const options = { engine, impactSounds: true, background: "#b4d3f2" };
  // Some models have a floor that is not drawn.
  const isUnseen = model.parts.every(({ collider, mesh }) =>
    collider.type !== "ground" || mesh.indices.length === 0
  );
  const backdrop = isUnseen ? [floor({ physical: false })] : [];
  const setting = hasFloor(model) ? world([robot, ...backdrop], options) : studio([robot], options);

  const held = model.motors.filter(({ mode }) => mode === "position" || mode === "velocity")
    .map(({ name, joint, mode }) => [name, mode === "position" && Number(posture[joint!]) || 0]);
  const frames = show(setting, {
    title: model.name,
    senses: {
      touch: touch(robot),
      pressure: pressure(robot),
      sight: vision(robot),
      hearing: hearing(robot),
      joints: jointState(robot),
    },
    act: ({ index }) => index === 0 && drive(robot, Object.fromEntries(held)),
  });

  let [loaded, newtons] = [0, 0];
  for await (const { senses } of frames) {
    const forces = senses.pressure.flatMap((
      { normal },
    ) => [...normal.filter((force) => force > 0)]);
    [loaded, newtons] = [forces.length, forces.reduce((sum, force) => sum + force, 0)];
  }
  console.log(
    `${model.name} has ${counted(model.motors.length, "motor")}, ${countFeelers(model)} feelers, ` +
      `${counted(model.eyes.length, "eye")} and ${counted(model.ears.length, "ear")}. ` +
      `At the end, ${loaded} feelers bear ${newtons.toFixed(1)} N.`,
  );
});
