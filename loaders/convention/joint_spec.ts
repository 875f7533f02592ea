// What the properties of a joint mean, with those of its motors.

import * as check from "../../model/check.ts";
import { JOINT_AXES } from "../../model/creature/joint.ts";
import type { JointSpec, MotorSpec } from "../../model/creature/spec.ts";
import { IDENTITY, type Vec3 } from "../../model/math/vector.ts";
import { nearMiss, plainKey, type PropertyReader, propertyReader } from "../properties/reader.ts";
import { asFlag, asMap, asNames, asNumber, asNumbers, asText } from "../properties/values.ts";
import type { LoadContext, SceneNode } from "../scene.ts";
import { asAuthored, poseOf } from "./frame.ts";
import { given, JOINT_SETTINGS, settings } from "./properties.ts";

/** What the key `motor` says, or `false` if it says that there is none. */
export type MotorSettings = Partial<Omit<MotorSpec, "joint">> | false;

const MODES = ["force", "position", "velocity"] as const;

/** The entries of a map, if it has no other keys than `known`. */
function strictReader(map: Record<string, unknown>, known: readonly string[]): PropertyReader {
  const own = propertyReader(map);
  const [unknown] = own.others(known);
  if (unknown !== undefined) throw check.unknownName("It", "setting", unknown, known);
  return own;
}

function asMotor(typed: unknown): MotorSettings {
  const word = typeof typed === "object" ? "" : plainKey(String(typed));
  if (/^(false|no|off|none|0)$/.test(word)) return false;
  if (/^(true|yes|on)$/.test(word)) return {};
  const map = typeof typed === "number"
    ? { strength: typed }
    : asMap(typed, /^[a-z]+$/.test(word) ? "mode" : "strength");
  const { get } = strictReader(map, ["mode", "strength", "name", "stiffness", "damping", "range"]);
  return given({
    mode: get("mode", (mode) => check.oneOf("It", plainKey(asText(mode)), MODES)),
    strength: get("strength", asNumber),
    name: get("name", asText),
    stiffness: get("stiffness", asNumber),
    damping: get("damping", asNumber),
    range: get("range", (range) => check.range("It", asNumbers(range))),
  });
}

function asMimic(typed: unknown, unit: number): JointSpec["mimic"] {
  const { get } = strictReader(asMap(typed, "joint"), ["joint", "multiplier", "offset"]);
  const offset = unit * (get("offset", asNumber) ?? 0);
  return { joint: get("joint", asText)!, multiplier: get("multiplier", asNumber), offset };
}

/** The key `motor` of a node's joint, if it has one. */
export function motorSettings(own: PropertyReader): MotorSettings | undefined {
  return settings(own, "joint", "type").get("motor", asMotor);
}

/** A joint's motors: one on a hinge or slider, and else one for each angle that is not locked. */
export function motorsOn(joint: JointSpec, motor: MotorSettings | undefined): MotorSpec[] {
  if (!motor || joint.type === "weld") return [];
  const { strength, mode = "position" } = motor;
  if (strength === undefined) {
    throw new Error(`Its motor has no strength. Write it as {:mode :${mode} :strength 20}.`);
  }
  const spec = { ...motor, joint: joint.name, mode, strength };
  if (joint.type === "hinge" || joint.type === "slider") return [spec];
  const even = { heading: joint.limitXY, pitch: joint.limitXZ, roll: joint.twist };
  return JOINT_AXES.filter((axis) => {
    const range = joint.ranges?.[axis];
    return range ? range[0] < range[1] : even[axis] !== 0;
  }).map((axis) => ({ ...spec, axis, name: `${spec.name ?? joint.name}-${axis}` }));
}

/** What is left of a joint that Blender's own settings give, once a property changes its type. */
function inherited(base: JointSpec | undefined, type: string): Partial<JointSpec> {
  if (!base || base.type === type) return base ?? {};
  const { position, rotation, parts, collide } = base;
  return { position, rotation, parts, collide };
}

/** A node's joint. Its properties override `base`, which a constraint or a bone gives. */
export function jointSpec(
  node: SceneNode,
  own: PropertyReader,
  { warn, scale }: LoadContext,
  base?: JointSpec,
): JointSpec {
  const { get: read, has, others, map } = settings(own, "joint", "type");
  const typed = read("type", (value) => plainKey(asText(value)));
  const isLimited = ["limit-xy", "limit-xz", "twist", ...JOINT_AXES].some(has);
  const type = typed ?? (base?.type === "point" && isLimited ? "cone" : base?.type);
  if (type === undefined) {
    throw new Error(
      `The joint has no :type. Add one of :${[...JOINT_SETTINGS.keys()].join(", :")}.`,
    );
  }
  const known = JOINT_SETTINGS.get(type) ?? JOINT_SETTINGS.get("point")!;
  // Outside the map, the friction of a bone or a mesh is that of its surface.
  const hasSurface = Boolean(node.bone || node.pieces);
  const misplaced = [...new Set([...JOINT_SETTINGS.values()].flat())]
    .filter((key) => own.has(key) && !known.includes(key) && !(hasSurface && key === "friction"));
  for (const key of [...others(known), ...misplaced]) {
    const meant = nearMiss(key, known);
    const remedy = meant ? `Did you mean :${meant}?` : `It has :${known.join(", :")}.`;
    warn(`The ${type} joint "${node.name}" has no setting :${key}, which is ignored. ${remedy}`);
  }
  const get: PropertyReader["get"] = (key, convert) =>
    known.includes(key) ? read(key, convert) : undefined;
  const start = { name: node.name, ...poseOf(node.matrix), ...inherited(base, type), type };
  const axis = (value: unknown): Vec3 =>
    asAuthored(node, start.rotation ?? IDENTITY, check.direction("It", asNumbers(value)));
  const unit = type === "slider" ? scale : 1;
  const even = { heading: "limit-xy", pitch: "limit-xz", roll: "twist" };
  const ranges = given(Object.fromEntries(JOINT_AXES.map((angle) => [
    angle,
    get(angle, asNumbers) ?? (has(even[angle]) ? undefined : start.ranges?.[angle]),
  ])));
  return {
    ...start,
    ...known.includes("axis") && !start.axis && node.bone && { axis: axis([1, 0, 0]) },
    ...given({
      parts: get("parts", asNames),
      collide: get("collide", asFlag),
      stiffness: get("stiffness", asNumber),
      damping: get("damping", asNumber),
      friction: hasSurface && !propertyReader(map).has("friction")
        ? undefined
        : get("friction", asNumber),
      axis: get("axis", axis),
      limit: get("limit", asNumbers)?.map((end) => end * unit),
      mimic: get("mimic", (value) => asMimic(value, unit)),
      limitXY: get("limit-xy", asNumber),
      limitXZ: get("limit-xz", asNumber),
      twist: get("twist", asNumber),
    }),
    ...type === "cone" && { ranges: Object.keys(ranges).length > 0 ? ranges : undefined },
  } as JointSpec; // `creature` checks the type and the lengths of the lists.
}
