// A scene's actions as animations of its nodes.

import type { THREE } from "../../deps.ts";
import { memo } from "../../model/memo.ts";
import type { Animation, LoadContext, SceneNode } from "../scene.ts";
import { type Binding, bindingsOf } from "./actions.ts";
import { creatureObjects, ofPlace } from "./causes.ts";
import { type Contents, matrixOf, parentBone, type Placed, restingBones } from "./objects.ts";
import { datablocks, type Struct } from "./struct.ts";
import { bonesOf, STORED, type Values, withYUp } from "./transforms.ts";

/** The object that a node stands for, or one of whose bones. */
export interface Source {
  readonly placed: Placed;
  readonly bone?: string;
}

const HAS_FRAME_RANGE = 1 << 12;

/** The first and last frame of some actions that play together. */
function frameRange(bindings: readonly Binding[], render: Struct): [number, number] {
  const curves = bindings.flatMap(({ channels }) => channels.map(({ curve }) => curve));
  const [{ action }] = bindings;
  const isSet = action.number("flag") & HAS_FRAME_RANGE &&
    bindings.every((each) => each.action.block === action.block);
  if (isSet) return [action.number("frame_start"), action.number("frame_end")];
  const first = curves.reduce((least, { frames }) => Math.min(least, frames[0]), Infinity);
  const last = curves.reduce((most, { frames }) => Math.max(most, frames.at(-1)!), -Infinity);
  const isOnTimeline = bindings.some(({ isActive }) => isActive);
  const start = isOnTimeline ? Math.min(first, render.number("sfra")) : first;
  if (!curves.some(({ continues }) => continues)) return [start, last];
  // An even number of periods lets a mirrored cycle loop without a jump too.
  const [twice, end] = [2 * (last - first), Math.max(last, render.number("efra"))];
  return [start, start + twice * Math.ceil((end - start) / twice)];
}

/** The stored values, with those that curves set at a frame. */
function valuesAt(bindings: readonly Binding[]): (frame: number) => Values {
  const byOwner = Map.groupBy(bindings.flatMap(({ channels }) => channels), ({ owner }) => owner);
  return (frame) => (owner, field) => {
    const values = STORED(owner, field);
    for (const channel of byOwner.get(owner.block) ?? []) {
      if (channel.field === field && channel.index < values.length) {
        values[channel.index] = channel.curve.valueAt(frame);
      }
    }
    return values;
  };
}

/** Whether keys move an object, or one of its bones: their own, or those of what carries them. */
function keyed(bindings: readonly Binding[]): (source: Source) => boolean {
  const byObject = Map.groupBy(bindings, ({ placed }) => placed);
  const bonesWithKeys = memo((placed: Placed) =>
    new Set(byObject.get(placed)?.flatMap(({ channels }) => channels.map(({ bone }) => bone)))
  );
  return function isMoved({ placed, bone }: Source): boolean {
    if (bonesWithKeys(placed).has(bone)) return true;
    if (bone !== undefined) {
      return isMoved({ placed, bone: restingBones(placed.object).get(bone)?.parent });
    }
    return !!placed.parent && isMoved({ placed: placed.parent, bone: parentBone(placed.object) });
  };
}

function animationOf(
  name: string,
  bindings: readonly Binding[],
  render: Struct,
  sources: ReadonlyMap<SceneNode, Source>,
): Animation {
  const rate = (render.number("frs_sec") || 24) / (render.number("frs_sec_base") || 1);
  const [start, end] = frameRange(bindings, render);
  const [keyedAt, isMoved] = [valuesAt(bindings), keyed(bindings)];
  const frames = bindings.flatMap(({ channels }) => channels.flatMap(({ curve }) => curve.frames));

  function motionAt(time: number): (node: SceneNode) => THREE.Matrix4 {
    // Rounded, so that the time of a key gives that key and not the moment before it.
    const values = keyedAt(Math.round(1e6 * (start + time * rate)) / 1e6);
    const posed = memo((placed: Placed) => bonesOf(placed.object, values));
    const matrixAt: (placed: Placed) => THREE.Matrix4 = memo(({ object, parent }: Placed) => {
      const carrier = parent && { object: parent.object, matrix: matrixAt(parent) };
      return matrixOf(object, carrier, () => posed(parent!), values);
    });
    return (node) => {
      const { placed, bone } = sources.get(node)!;
      const [now, rest] = [matrixAt(placed).clone(), placed.matrix.clone()];
      if (bone !== undefined) {
        now.multiply(posed(placed).get(bone)!.end(0));
        rest.multiply(restingBones(placed.object).get(bone)!.end(0));
      }
      return withYUp(now.multiply(rest.invert()));
    };
  }

  return {
    name,
    duration: (end - start) / rate,
    keyTimes: [...new Set(frames)].map((frame) => (frame - start) / rate),
    nodes: new Set(sources.keys().filter((node) => isMoved(sources.get(node)!))),
    motionAt,
  };
}

/** One animation for each action. Where the timeline plays several at once, it comes first. */
export function animationsOf(
  scene: Struct,
  { objects }: Contents,
  sources: ReadonlyMap<SceneNode, Source>,
  { warn, rig }: LoadContext,
): Animation[] {
  const render = scene.inner("r");
  const body = creatureObjects(objects);
  for (const { placed, bone } of sources.values()) if (bone !== undefined) body.add(placed);
  for (const placed of datablocks(scene.file, "AC").length > 0 ? body : []) {
    const [cause] = ofPlace(placed, rig);
    if (cause) warn(`"${placed.name}" ${cause}, which no clip follows. Bake its motion into keys.`);
  }
  const bindings = objects.filter((it) => body.has(it)).flatMap((it) => bindingsOf(it, warn));
  const active = bindings.filter(({ isActive }) => isActive);
  const byAction = Map.groupBy([...new Set([...active, ...bindings])], ({ action }) => action.name);
  const isEnsemble = new Set(active.map(({ action }) => action.name)).size > 1;
  const timeline = byAction.has(scene.name) ? `${scene.name} timeline` : scene.name;
  const groups = [...isEnsemble ? [[timeline, active] as const] : [], ...byAction];
  return render ? groups.map(([name, group]) => animationOf(name, group, render, sources)) : [];
}
