// Blender's rigid-body constraints as joints and motors.

import type { JointSpec, MotorSpec, PartSpec } from "../../model/creature/spec.ts";
import { dot, IDENTITY, invert, rotate } from "../../model/math/vector.ts";
import type { PropertyReader } from "../properties/reader.ts";
import { asNames } from "../properties/values.ts";
import type { Freedom, LoadContext, SceneNode } from "../scene.ts";
import { alongArrows, poseOf } from "./frame.ts";
import { angleAbout, jointAllowing, reversed } from "./freedoms.ts";
import { jointSpec } from "./joint_spec.ts";
import { settings } from "./properties.ts";

/** The joints of one constraint, in order from its first object to its second. */
export interface Chain {
  readonly joints: JointSpec[];
  /** Unseen parts between the joints. */
  readonly links: PartSpec[];
}

/** A velocity motor, and the speed that Blender would run it at. */
export interface RunningMotor {
  readonly motor: MotorSpec & { readonly name: string };
  readonly speed: number;
}

/** A link's share of the lighter part's mass: small, but not so small that a solver stalls. */
const LINK_SHARE = 0.05;
/** The cosine at which two axes count as one. */
const PARALLEL = 0.999;

/** One group of freedoms for each joint: a slider for each slide, and then one for all turns. */
function stagesOf(freedoms: readonly Freedom[]): Freedom[][] {
  const slides = freedoms.filter(({ kind }) => kind === "slide").map((slide) => [slide]);
  const turns = freedoms.filter(({ kind }) => kind === "turn");
  return turns.length > 0 || slides.length === 0 ? [...slides, turns] : slides;
}

function linkOf(name: string, node: SceneNode, ends: PartSpec[], { scale }: LoadContext): PartSpec {
  const masses = ends.map(({ mass = 1 }) => mass).filter((mass) => mass > 0);
  const mass = masses.length > 0 ? LINK_SHARE * Math.min(...masses) : 0;
  const moment = (mass || 1) * (0.3 * scale) ** 2;
  return { name, ...poseOf(node.matrix), shapes: [], mass, inertia: [moment, moment, moment] };
}

/** The joints of a node's constraint. Its properties override the settings of the last one. */
export function constraintChain(
  node: SceneNode,
  own: PropertyReader,
  parts: ReadonlyMap<string, PartSpec>,
  context: LoadContext,
): Chain {
  const { name, constraint } = node;
  const pair = settings(own, "joint", "type").get("parts", asNames) ?? constraint!.parts;
  const missing = pair.find((part) => !parts.has(part));
  if (missing !== undefined || pair.length !== 2) {
    context.warn(
      `The rigid-body constraint "${name}" is ignored: "${missing ?? pair}" is not a part.`,
    );
    return { joints: [], links: [] };
  }
  const isSwapped = pair[0] === constraint!.parts[1];
  const freedoms = constraint!.freedoms.map((freedom): Freedom => {
    const [low, high] = isSwapped ? reversed(freedom.range) : freedom.range;
    const unit = freedom.kind === "slide" ? context.scale : 1;
    return { ...freedom, range: [low * unit, high * unit] };
  });
  const stages = stagesOf(freedoms);
  const ends = pair.map((part) => parts.get(part)!);
  const links = stages.slice(1).map((_, i) => linkOf(`${name}-link-${i + 1}`, node, ends, context));
  if (links.length > 0) {
    context.warn(
      `The constraint "${name}" moves in more ways than one joint can. It becomes ${stages.length} ` +
        `joints, with an unseen part of ${
          Number(links[0].mass!.toPrecision(3))
        } kg between each two.`,
    );
  }
  const names = [pair[0], ...links.map((link) => link.name), pair[1]];
  const joints = stages.map((stage, i) => {
    const isLast = i === stages.length - 1;
    const place = {
      name: isLast ? name : `${name}-slide-${i + 1}`,
      ...poseOf(node.matrix),
      parts: [names[i], names[i + 1]] as const,
      collide: constraint!.collide,
    };
    const base = jointAllowing(node, place, stage, context.warn);
    return isLast ? { ...jointSpec(node, own, context, base), parts: base.parts } : base;
  });
  return { joints, links };
}

/** The motor on `joint` that works as `freedom` does, and its sense: 1 or −1. */
function motorFor(node: SceneNode, freedom: Freedom, joint: JointSpec) {
  if (joint.type === "weld" || (joint.type === "slider") !== (freedom.kind === "slide")) return;
  const axis = rotate(invert(joint.rotation ?? IDENTITY), alongArrows(node.matrix, freedom.axis));
  const isScalar = joint.type === "hinge" || joint.type === "slider";
  const { angle, alignment } = isScalar
    ? { angle: undefined, alignment: dot(axis, joint.axis ?? [1, 0, 0]) }
    : angleAbout(axis);
  if (Math.abs(alignment) < PARALLEL) return;
  const name = angle ? `${joint.name}-${angle}` : joint.name;
  const motor = {
    name,
    joint: joint.name,
    axis: angle,
    mode: "velocity" as const,
    strength: freedom.motor!.strength,
  };
  return { motor, sense: Math.sign(alignment) };
}

/** The motors of a Motor constraint, on the joints that other constraints make between its objects. */
export function constraintMotors(
  node: SceneNode,
  chains: readonly Chain[],
  { warn, scale }: LoadContext,
): RunningMotor[] {
  const { parts, freedoms } = node.constraint!;
  return freedoms.filter(({ motor }) => motor && motor.strength > 0).flatMap((freedom) => {
    for (const { joints } of chains) {
      const ends = [joints[0]?.parts?.[0], joints.at(-1)?.parts?.[1]];
      if (!parts.every((part) => ends.includes(part))) continue;
      const found = joints.map((joint) => motorFor(node, freedom, joint)).find(Boolean);
      if (!found) continue;
      const factor = found.sense * (ends[0] === parts[0] ? 1 : -1) *
        (freedom.kind === "slide" ? scale : 1);
      const speed = Number((factor * freedom.motor!.speed).toPrecision(7));
      warn(
        `The motor "${node.name}" is idle until it is driven. To run it as Blender does, use ` +
          `drive(body, { ${
            JSON.stringify(found.motor.name)
          }: ${speed} }), or play the clip "motors".`,
      );
      return [{ motor: found.motor, speed }];
    }
    warn(
      `The motor "${node.name}" is ignored: no other constraint lets its two objects ` +
        `${
          freedom.kind === "turn" ? "turn about" : "slide along"
        } its X axis. Add one, or turn the motor.`,
    );
    return [];
  });
}
