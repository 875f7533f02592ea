// Reads the senses, and holds their arrays to the shapes that they had at first.

import type { Senses } from "../physics/run.ts";
import type { State } from "../physics/state.ts";
import { arraysOf, isVision, type NamedArray } from "./arrays.ts";
import type { ArraySpace, EnvironmentObservation } from "./types.ts";

/** What each sense read, by its name. */
export type SenseReadings = Readonly<Record<string, unknown>>;

const REMEDY = "An observation keeps its shape in every frame and episode. Reduce a list that " +
  "varies, such as `contacts`, to a fixed count of numbers.";

/** Reads every sense. An eye that looks on every nth frame keeps its picture between them. */
export function readSenses(senses: Senses, state: State, last?: SenseReadings): SenseReadings {
  const readings: Record<string, unknown> = {};
  for (const name in senses) {
    const reading = senses[name](state), isEmpty = Array.isArray(reading) && reading.length === 0;
    readings[name] = isEmpty && isVision(last?.[name]) ? last[name] : reading;
  }
  return readings;
}

function spaceOf({ shape, data }: NamedArray): ArraySpace {
  return data instanceof Uint8Array
    ? { shape, dtype: "uint8", low: 0, high: 255 }
    : { shape, dtype: "float32", low: -Infinity, high: Infinity };
}

/** The space of each array that these readings give. */
export function spacesOf(readings: SenseReadings, fps: number): Record<string, ArraySpace> {
  const arrays = Object.keys(readings).flatMap((name) => arraysOf(name, readings[name], fps));
  const empty = arrays.find(({ data }) => data.length === 0);
  if (empty) {
    throw new Error(
      `The sense "${empty.key}" reads no numbers at frame 0. Check that the body has such ` +
        `sensors. ${REMEDY}`,
    );
  }
  return Object.fromEntries(arrays.map((array) => [array.key, spaceOf(array)]));
}

function fits({ shape, data }: NamedArray, space: ArraySpace | undefined): boolean {
  return space?.shape.length === shape.length && shape.every((n, i) => n === space.shape[i]) &&
    (data instanceof Uint8Array) === (space.dtype === "uint8");
}

function changed(key: string, state: State, was?: ArraySpace, is?: ArraySpace): RangeError {
  const [from, to] = [was, is].map((space) =>
    space ? `${space.dtype} [${space.shape.join(", ")}]` : "nothing"
  );
  return new RangeError(
    `The observation "${key}" changed shape from ${from} to ${to} at frame ${state.index}. ` +
      REMEDY,
  );
}

/** The arrays of one frame's readings. Throws if they do not fit the spaces. */
export function observationOf(
  readings: SenseReadings,
  state: State,
  spaces: Readonly<Record<string, ArraySpace>>,
): EnvironmentObservation {
  const observation: EnvironmentObservation = {};
  for (const name in readings) {
    for (const array of arraysOf(name, readings[name], state.fps)) {
      const { key, data } = array;
      if (!fits(array, spaces[key])) throw changed(key, state, spaces[key], spaceOf(array));
      observation[key] = data;
    }
  }
  for (const key in spaces) if (!observation[key]) throw changed(key, state, spaces[key]);
  return observation;
}
