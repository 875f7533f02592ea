// A file's animations of its nodes.

import { type GLTF, THREE } from "../../deps.ts";
import { memo } from "../../model/memo.ts";
import { countUpTo } from "../keyframes.ts";
import type { Animation, SceneNode } from "../scene.ts";
import type { Accessors } from "./accessors.ts";
import { entry, extension } from "./json.ts";
import { localMatrix, type Placed } from "./nodes.ts";

/** The keys of one node's translation, rotation or scale. */
interface Channel {
  readonly node: number;
  readonly path: string;
  readonly times: Float32Array;
  valueAt(time: number): number[];
}

const SIZES = new Map([["translation", 3], ["rotation", 4], ["scale", 3]]);

function targetOf({ target }: GLTF.IAnimationChannel): { node?: number; path: string } {
  const { pointer = "" } = extension<{ pointer: string }>(target, "KHR_animation_pointer") ?? {};
  const [, node, path] = /^\/nodes\/(\d+)\/(\w+)$/.exec(pointer) ?? [];
  return path ? { node: Number(node), path } : target;
}

/** The value of some keys at any time, unless they are malformed. */
function interpolator(
  times: Float32Array,
  values: Float32Array,
  size: number,
  interpolation = "LINEAR",
): Channel["valueAt"] | undefined {
  // A spline has an in-tangent, a value and an out-tangent for each key.
  const perKey = interpolation === "CUBICSPLINE" ? 3 : 1;
  const isRising = times.every((time, i) => Number.isFinite(time) && !(time < times[i - 1]));
  const isWhole = times.length > 0 && values.length === times.length * perKey * size;
  if (!isRising || !isWhole || !values.every(Number.isFinite)) return undefined;
  const row = (i: number): number[] => Array.from(values.subarray(size * i, size * (i + 1)));
  const valueOf = (key: number): number[] => row(perKey * key + (perKey >> 1));
  return (time) => {
    const next = countUpTo(times, time);
    const from = valueOf(Math.max(0, next - 1));
    if (next === 0 || next === times.length || interpolation === "STEP") return from;
    const [to, span] = [valueOf(next), times[next] - times[next - 1]];
    const t = (time - times[next - 1]) / span;
    if (perKey === 3) {
      const [leaving, arriving] = [row(3 * next - 1), row(3 * next)];
      return from.map((value, i) =>
        value + (to[i] - value) * t * t * (3 - 2 * t) +
        span * t * (1 - t) * ((1 - t) * leaving[i] - t * arriving[i])
      );
    }
    if (size === 3) return from.map((value, i) => value + t * (to[i] - value));
    const [a, b] = [from, to].map((turn) => new THREE.Quaternion().fromArray(turn).normalize());
    return a.slerp(b, t).toArray();
  };
}

function animationOf(
  name: string,
  channels: readonly Channel[],
  json: GLTF.IGLTF,
  placed: ReadonlyMap<number, Placed>,
  nodes: ReadonlyMap<number | undefined, SceneNode>,
): Animation {
  const byNode = Map.groupBy(channels, ({ node }) => node);
  const moved = new Map<SceneNode | undefined, number>();
  for (const [index, node] of nodes) {
    if (byNode.has(index!) || moved.has(node.parent)) moved.set(node, index!);
  }

  function motionAt(time: number): (node: SceneNode) => THREE.Matrix4 {
    const matrixAt: (node: SceneNode) => THREE.Matrix4 = memo((node: SceneNode) => {
      const index = moved.get(node)!;
      const keyed = (byNode.get(index) ?? []).map(({ path, valueAt }) => [path, valueAt(time)]);
      const own = localMatrix({ ...json.nodes![index], ...Object.fromEntries(keyed) });
      if (!node.parent) return own;
      const above = placed.get(placed.get(index)!.parent!)!;
      return own.premultiply(moved.has(node.parent) ? matrixAt(node.parent) : above.matrix);
    });
    return (node) =>
      placed.get(moved.get(node)!)!.matrix.clone().invert().premultiply(matrixAt(node));
  }

  const keyTimes = [...new Set(channels.flatMap(({ times }) => Array.from(times)))];
  const duration = keyTimes.reduce((a, b) => Math.max(a, b), 0);
  return {
    name,
    duration,
    keyTimes,
    nodes: new Set(moved.keys() as Iterable<SceneNode>),
    motionAt,
  };
}

/**
 * The animations that move nodes of the scene, which has parents first. Blender exports one for each
 * object, so where no two key the same node, one that plays them all comes first.
 */
export function animationsOf(
  json: GLTF.IGLTF,
  accessors: Accessors,
  placed: ReadonlyMap<number, Placed>,
  nodes: ReadonlyMap<number | undefined, SceneNode>,
  warn: (message: string) => void,
): Animation[] {
  const all = (json.animations ?? []).flatMap((animation, i) => {
    const channels = animation.channels.flatMap((channel): Channel[] => {
      const { node, path } = targetOf(channel);
      if (node === undefined || !nodes.has(node)) return [];
      if (path === "weights") {
        warn(
          `The keyframes on the morph targets of "${
            nodes.get(node)!.name
          }" are ignored: a part is rigid.`,
        );
      }
      const size = SIZES.get(path);
      if (!size) return [];
      const { input, output, interpolation } = entry(
        "sampler",
        animation.samplers,
        channel.sampler,
      );
      const [times, values] = [accessors.floats(input, 1), accessors.floats(output, size)];
      const valueAt = interpolator(times, values, size, interpolation);
      if (valueAt) return [{ node, path, times, valueAt }];
      warn(
        `The ${path} keys of "${
          nodes.get(node)!.name
        }" are out of order or lack values, and are ignored.`,
      );
      return [];
    });
    const name = String(animation.name || `animation-${i}`);
    return channels.length > 0 ? [{ name, channels }] : [];
  });
  const keyed = all.flatMap(({ channels }) => [...new Set(channels.map(({ node }) => node))]);
  if (all.length > 1 && new Set(keyed).size === keyed.length) {
    const name = String(json.scenes?.[json.scene ?? 0]?.name || "Scene");
    all.unshift({ name, channels: all.flatMap(({ channels }) => channels) });
  }
  return all.map(({ name, channels }) => animationOf(name, channels, json, placed, nodes));
}
