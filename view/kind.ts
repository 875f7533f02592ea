import type { Creature } from "../model/creature/anatomy.ts";
import type { Image, Sound } from "../model/media/media.ts";
import type * as Readings from "../model/scene/readings.ts";
import type { Body, World } from "../model/scene/scene.ts";
import type { State } from "../physics/state.ts";

interface Entries {
  touch: Readings.TouchEntry;
  vision: Readings.VisionEntry;
  hearing: Readings.HearingEntry;
  cochlea: Readings.CochleaEntry;
  proprioception: Readings.ProprioceptionEntry;
  movement: Readings.MovementEntry;
  pose: Readings.PoseEntry;
  vestibular: Readings.VestibularEntry;
}

interface Things {
  image: Image;
  sound: Sound;
  frame: Readings.Frame;
  state: State;
  world: World;
  body: Body;
  creature: Creature;
}

/** A value with its kind. A lone entry of a reading has become a list of one. */
export type Known =
  | { [K in keyof Entries]: { kind: K; value: readonly Entries[K][] } }[keyof Entries]
  | { [K in keyof Things]: { kind: K; value: Things[K] } }[keyof Things]
  | { kind: "other"; value: unknown };

// Our data has no classes and no tags, so each kind is known by the types of its fields.
const ENTRY_FIELDS: Record<keyof Entries, Record<string, string>> = {
  touch: { distance: "array", length: "array", pixels: "array" },
  vision: { channel: "string", values: "array", pixels: "array" },
  hearing: { samples: "array", rate: "number" },
  cochlea: { frequencies: "array", values: "array" },
  proprioception: { heading: "number", pitch: "number", roll: "number" },
  movement: { tension: "number" },
  vestibular: { acceleration: "array", angularVelocity: "array" },
  pose: { position: "array", rotation: "array" },
};

const THING_FIELDS: Record<keyof Things, Record<string, string>> = {
  image: { width: "number", height: "number", data: "array" },
  sound: { rate: "number", samples: "array", name: "undefined" },
  frame: { index: "number", time: "number", senses: "object" },
  state: { index: "number", bodies: "array", castRay: "function" },
  world: { bodies: "array", fps: "number", substeps: "number" },
  body: { creature: "object", position: "array" },
  creature: { parts: "array", joints: "array", muscles: "array" },
};

function has(value: unknown, fields: Record<string, string>): boolean {
  if (typeof value !== "object" || value === null) return false;
  return Object.entries(fields).every(([name, type]) => {
    const field = (value as Record<string, unknown>)[name];
    const isArray = Array.isArray(field) || ArrayBuffer.isView(field);
    return field !== null && (isArray ? "array" : typeof field) === type;
  });
}

/** Tells which of the library's kinds of data a value is. */
export function recognise(value: unknown): Known {
  for (const [kind, fields] of Object.entries(THING_FIELDS)) {
    if (has(value, fields)) return { kind, value } as Known;
  }
  const list = Array.isArray(value) ? value : [value];
  for (const [kind, fields] of Object.entries(ENTRY_FIELDS)) {
    const named = { ...fields, name: "string" };
    if (list.length > 0 && list.every((entry) => has(entry, named))) {
      return { kind, value: list } as Known;
    }
  }
  return { kind: "other", value };
}
