// Which actions a scene's objects play, and what their curves set.

import type { Block } from "./blocks.ts";
import { type Curve, readCurve } from "./fcurves.ts";
import { isLinked, type Placed, TYPES } from "./objects.ts";
import { datablocks, type Struct } from "./struct.ts";
import { channelsOf } from "./transforms.ts";

/** A curve, and the element of a field of an object or a posed bone that it sets. */
export interface Channel {
  readonly curve: Curve;
  readonly owner: Block;
  readonly bone?: string;
  readonly field: string;
  readonly index: number;
}

/** An action as one object plays it. */
export interface Binding {
  readonly action: Struct;
  readonly placed: Placed;
  /** Whether it is the object's current action, which the timeline plays. */
  readonly isActive: boolean;
  readonly channels: readonly Channel[];
}

const OF_OBJECT = new Map(Object.entries({
  location: "loc",
  rotation_euler: "rot",
  rotation_quaternion: "quat",
  rotation_axis_angle: "rotAxis",
  scale: "size",
  delta_location: "dloc",
  delta_rotation_euler: "drot",
  delta_rotation_quaternion: "dquat",
  delta_scale: "dscale",
}));

const BONE_PATH = /^pose\.bones\["(.*)"\]\.(\w+)$/s;
const TRACK_IS_MUTED = 1 << 2;

/** Since 4.4 an action has a set of curves for each slot. Without `slot`, this gives them all. */
function curvesOf(action: Struct, slot: number | undefined): Curve[] {
  const members = (owner: Struct, name: string): Struct[] =>
    owner.pointers(`${name}_array`, owner.count(`${name}_array_num`)).flatMap((it) => it ?? []);
  const bags = members(action, "strip_keyframe_data").flatMap((it) => members(it, "channelbag"));
  const curves = bags.length === 0 ? action.list("curves") : bags
    .filter((bag) => slot === undefined || bag.number("slot_handle") === slot)
    .flatMap((bag) => members(bag, "fcurve"));
  return curves.flatMap((curve) => readCurve(curve) ?? []);
}

function channelOf(curve: Curve, object: Struct, poses: Map<string, Struct>): Channel | undefined {
  const [, quoted, property = curve.path] = BONE_PATH.exec(curve.path) ?? [];
  const bone = quoted?.replace(/\\(.)/g, "$1");
  const [owner, field] = [bone === undefined ? object : poses.get(bone), OF_OBJECT.get(property)];
  if (!owner || !field) return undefined;
  const target = { curve, owner: owner.block, bone, field, index: curve.index };
  if (field === "rot" && bone !== undefined) return { ...target, field: "eul" };
  if (field !== "rotAxis") return target;
  return curve.index === 0
    ? { ...target, field: "rotAngle" }
    : { ...target, index: curve.index - 1 };
}

function warnOfOthers({ object, name }: Placed, curves: Curve[], warn: (text: string) => void) {
  const settings = curves.map(({ path }) => path)
    .filter((path) => /^(rigid_body|constraints|modifiers)|\.constraints\[/.test(path));
  if (settings.length > 0) {
    warn(`The keyframes of "${name}" on ${[...new Set(settings)].join(", ")} are ignored.`);
  }
  if (curves.some(({ isModified }) => isModified)) {
    warn(`Of the F-curve modifiers of "${name}" only Cycles counts. Bake the others into keys.`);
  }
  const animation = object.follow("adt");
  const isArranged = animation?.list("nla_tracks")
    .some((track) => !(track.number("flag") & TRACK_IS_MUTED) && track.list("strips").length > 0);
  if (isArranged) {
    warn(
      `Each NLA strip of "${name}" is a clip of its own. Their timing and blending are ignored.`,
    );
  }
  if (object.follow("ipo") || animation?.list("drivers").length) {
    warn(`"${name}" is animated by drivers or IPO curves, which are ignored. Bake them into keys.`);
  }
  if (object.follow("data")?.follow("key")?.follow("adt")?.follow("action")) {
    warn(`The keyframes on the shape keys of "${name}" are ignored: a part is rigid.`);
  }
}

/** An object's current action, those of its NLA strips, and for an armature those that fit it. */
export function bindingsOf(placed: Placed, warn: (text: string) => void): Binding[] {
  const { object } = placed;
  const [animation, poses] = [object.follow("adt"), channelsOf(object)];
  const strips = animation?.list("nla_tracks").flatMap((track) => track.list("strips")) ?? [];
  const spare = object.number("type") === TYPES.armature ? datablocks(object.file, "AC") : [];
  const candidates: { action?: Struct; slot?: number }[] = [
    { action: animation?.follow("action"), slot: animation?.number("slot_handle") },
    ...strips.map((it) => ({ action: it.follow("act"), slot: it.number("action_slot_handle") })),
    ...spare.map((action) => ({ action })),
  ];
  const [bindings, seen, own] = [[] as Binding[], new Set<Block>(), [] as Curve[]];
  candidates.forEach(({ action, slot }, i) => {
    if (!action || seen.has(action.block)) return;
    seen.add(action.block);
    if (isLinked(action)) {
      return warn(`The action "${action.name}" is in a library, and is ignored.`);
    }
    const curves = curvesOf(action, slot);
    const isSpare = i > strips.length;
    // A spare action's keys on whole objects may be meant for any other object.
    const channels = curves.flatMap((curve) => channelOf(curve, object, poses) ?? [])
      .filter(({ bone }) => !isSpare || bone !== undefined);
    if (isSpare && channels.length === 0) return;
    for (const curve of curves) own.push(curve);
    if (channels.length > 0) bindings.push({ action, placed, isActive: i === 0, channels });
  });
  warnOfOthers(placed, own, warn);
  return bindings;
}
