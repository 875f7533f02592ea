// Tells what a value is, so that it can be drawn and described. Readings are plain data with no
// tag, and come back from files and workers as copies. So a value counts as one of our readings only
// if our sense could have given it: the same fields, of the same types, within the same ranges.

import type { Creature } from "../model/creature/anatomy.ts";
import type { Image, Sound } from "../model/media/media.ts";
import type * as Readings from "../model/scene/readings.ts";
import type { Body, World } from "../model/scene/scene.ts";
import type { State } from "../physics/state.ts";
import { isEmptyContacts } from "../senses/contacts.ts";
import { type Drawing, drawingOf } from "./with_picture.ts";

/** The entries of each of our senses' readings. */
export interface Entries {
  touch: Readings.TouchEntry;
  pressure: Readings.PressureEntry;
  contacts: Readings.ContactEntry;
  vision: Readings.VisionEntry;
  hearing: Readings.HearingEntry;
  cochlea: Readings.CochleaEntry;
  proprioception: Readings.ProprioceptionEntry;
  jointState: Readings.JointStateEntry;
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
  | { kind: "pictured"; value: { reading: unknown; draw: Drawing } }
  | { kind: "other"; value: unknown };

type Test = (field: unknown) => boolean;
type Fields = Readonly<Record<string, Test>>;

const isNumber: Test = (field) => typeof field === "number";
const isText: Test = (field) => typeof field === "string";
const isList: Test = (field) => Array.isArray(field) || ArrayBuffer.isView(field);
const isRecord: Test = (field) => typeof field === "object" && field !== null && !isList(field);
const within = (low: number, high: number): Test => (field) =>
  typeof field === "number" && field >= low && field <= high;
const numbers = (count: number): Test => (field) =>
  Array.isArray(field) && field.length === count && field.every(isNumber);
/** π, as 32-bit floats round it up. */
const isAngle = within(-3.1416, 3.1416);
const isUnit = (count: number): Test => (field) =>
  numbers(count)(field) && Math.abs(Math.hypot(...field as number[]) - 1) < 1e-3;

const ENTRY_FIELDS: Record<keyof Entries, Fields> = {
  touch: { distance: isList, length: isList, pixels: isList },
  pressure: { normal: isList, shear: isList, pixels: isList },
  contacts: { body: isText, part: isText, point: numbers(3), normal: isUnit(3), force: numbers(3) },
  vision: { channel: isText, values: isList, pixels: isList },
  hearing: { samples: isList, rate: isNumber },
  cochlea: { frequencies: isList, values: isList },
  proprioception: { heading: isAngle, pitch: isAngle, roll: isAngle },
  jointState: { position: isNumber, velocity: isNumber },
  movement: { tension: within(0, 1) },
  vestibular: { acceleration: numbers(3), angularVelocity: numbers(3) },
  pose: { position: numbers(3), rotation: isUnit(4) },
};

/** What an entry with `pixels` may have besides. */
const SHEET_FIELDS = ["width", "height", "topology", "labels"];

const THING_FIELDS: Record<keyof Things, Fields> = {
  image: { width: isNumber, height: isNumber, data: isList },
  sound: { rate: isNumber, samples: isList, name: (field) => field === undefined },
  frame: { index: isNumber, time: isNumber, senses: isRecord },
  state: { index: isNumber, bodies: isList, castRay: (field) => typeof field === "function" },
  world: { bodies: isList, fps: isNumber, substeps: isNumber },
  body: { creature: isRecord, position: isList },
  creature: { parts: isList, joints: isList, muscles: isList },
};

function has(value: unknown, fields: Fields): boolean {
  return isRecord(value) &&
    Object.entries(fields).every(([name, test]) => test((value as Record<string, unknown>)[name]));
}

function isEntry(value: unknown, fields: Fields): boolean {
  const isOurs = (key: string): boolean =>
    key === "name" || Object.hasOwn(fields, key) ||
    "pixels" in fields && SHEET_FIELDS.includes(key);
  return has(value, { ...fields, name: isText }) && Object.keys(value as object).every(isOurs);
}

/** Whether a list has a sense's fields, in any range and with any others. */
export function hasFieldsOf(kind: keyof Entries, list: readonly unknown[]): boolean {
  return list.every((entry) =>
    isRecord(entry) && Object.keys(ENTRY_FIELDS[kind]).every((key) => key in (entry as object))
  );
}

/** Tells which of the library's kinds of data a value is. */
export function recognise(value: unknown): Known {
  const draw = drawingOf(value);
  if (draw) return { kind: "pictured", value: { reading: value, draw } };
  if (isEmptyContacts(value)) return { kind: "contacts", value: [] };
  for (const [kind, fields] of Object.entries(THING_FIELDS)) {
    if (has(value, fields)) return { kind, value } as Known;
  }
  const list = Array.isArray(value) ? value : [value];
  for (const [kind, fields] of Object.entries(ENTRY_FIELDS)) {
    if (list.length > 0 && list.every((entry) => isEntry(entry, fields))) {
      return { kind, value: list } as Known;
    }
  }
  return { kind: "other", value };
}
